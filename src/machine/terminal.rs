//! What the interpreter asks of a terminal. A pipe, the screen and a test all implement it.

use std::time::Duration;

use super::Screen;
use crate::attention::Attention;
use crate::dialect::Dialect;

/// All text that crosses this trait is in the inner characters of `charset`.
pub trait Terminal {
    /// Prints from the carrier's position. Besides glyphs, the text may hold `NEWLINE`,
    /// `BACKSPACE` and `LINE_FEED`. It may wait, while the printer catches up.
    fn print(&mut self, text: &str);

    /// Prints the prompt, unlocks the keyboard, and waits for RETURN. The carrier is then at
    /// the start of a new line.
    fn read(&mut self, prompt: &Prompt) -> Reading;

    /// The same, in a manner that a terminal may be unable to follow.
    fn read_as(&mut self, prompt: &Prompt, _manner: Manner) -> Reading {
        self.read(prompt)
    }

    /// The signal that this terminal's ATTN key raises.
    fn attention(&self) -> Attention;

    /// Tells the terminal which system and workspace it now faces. This comes before the
    /// first `read`, and again whenever they may have changed.
    fn set_status(&mut self, status: &Status);

    /// Explains something on the status line. Without a screen it goes nowhere.
    fn hint(&mut self, text: &str);

    /// Tells what the paper cannot: on the status line, or else on standard error.
    fn warn(&mut self, text: &str);

    /// Makes sure that what was printed can be seen. The interpreter is about to wait.
    fn flush(&mut self);

    /// How many columns the text takes, which is more than its length in mnemonics.
    fn columns(&self, text: &str) -> usize {
        text.chars().count()
    }

    /// The character that points at an error. DEC's mnemonics spell `∧` as `&`, so there it is `↑`.
    fn caret(&self) -> char {
        '∧'
    }

    /// Whether somebody is there to answer a question that the program did not ask.
    fn has_typist(&self) -> bool {
        false
    }

    fn model(&self) -> Model;

    /// Which keys to press for a glyph, if the terminal has a keyboard.
    fn keys_for(&self, _glyph: char) -> Option<String> {
        None
    }

    fn screen(&mut self) -> Option<&mut dyn Screen> {
        None
    }

    /// Becomes the terminal of this name, if it is one that can.
    fn change_to(&mut self, _name: &str) {}
}

/// A class of terminal, as far as a program can ask (`⌶28`, `⎕TT`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Correspondence,
    Pttc,
    BitPaired,
    KeyPaired,
    /// Key-paired, with a font that the computer switches.
    FontSwitching,
    /// No APL font: glyphs are spelled in mnemonics.
    Teletype,
    Unicode,
}

#[derive(Clone, Debug)]
pub struct Status {
    pub dialect: &'static Dialect,
    /// The identification, as `)WSID` gives it.
    pub workspace: String,
    /// `)MODE ESCAPE`: mnemonics are printed in their short form where they have one.
    pub escapes: bool,
}

/// The row on which typing starts.
#[derive(Clone, Copy, Debug)]
pub struct Prompt<'a> {
    /// It is part of the entry: the typist can backspace into it and strike over it.
    pub row: &'a str,
    /// The column in which the carrier waits. It may be inside the row, or past its end.
    pub carrier: usize,
    pub kind: PromptKind,
    /// The entry starts as data and not as code: `⍞` input, or the rest of an open quote.
    pub literal: bool,
}

/// What APLSF can ask of character input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Manner {
    /// Overstrikes are not merged, and mnemonics are not decoded.
    pub raw: bool,
    /// After so long, what has been typed is the entry.
    pub limit: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptKind {
    /// Six blanks, or the editor's `[n]`. A pipe without `--echo` leaves it out.
    Plain,
    /// Output that is typed over, such as a line opened up for editing. A pipe without
    /// `--echo` prints it as a line of its own.
    Output,
    /// Blanks that stand for the bare output just printed: the terminal prints nothing, and
    /// typing goes on from the carrier. A pipe without `--echo` ends the line.
    Continued,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reading {
    Entry(Entry),
    /// O, U and T were struck in one column, and nothing else was typed.
    Out,
    /// A script has run out, or the reader of the output has gone. Nothing is saved.
    End,
    /// The line has dropped, or the user has closed the terminal. CONTINUE is saved.
    HangUp,
}

/// A typed line, as it looks on the paper.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// One character for each column, the prompt's included, with overstrikes merged and
    /// look-alikes and lower case folded. Trailing blanks are kept.
    pub row: Vec<char>,
    /// The same columns with lower case kept, for a command that takes the name of a file.
    pub as_typed: Vec<char>,
    /// The leftmost column whose strikes make no character of the dialect in force. The
    /// terminal has already warned of it.
    pub bad: Option<usize>,
    /// The column from which ATTN last erased, if it was pressed.
    pub erased_from: Option<usize>,
    /// The time ran out before RETURN was pressed.
    pub timed_out: bool,
}
