//! The interpreter's end of the line to the terminal: where the carrier stands, errors of
//! entry, and whether the user is still there.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use super::paging::Pager;
use super::{Entry, Manner, Model, Prompt, PromptKind, Reading, Terminal};
use crate::attention::Attention;
use crate::charset::{NEWLINE, aplsf_signal};
use crate::dialect::{BareOutput, Dialect, ReportStyle};
use crate::display::Sheet;
use crate::error::{Error, ErrorKind, Result};

/// The number of the error for a line that is too long, where errors have numbers.
const TOO_LONG: u16 = 48;

/// APLSF's second codes for the controls are sent as the controls themselves.
fn print(terminal: &mut dyn Terminal, text: &str) {
    let control = |own| aplsf_signal(own).filter(char::is_ascii_control);
    if text.is_ascii() || !text.chars().any(|own| control(own).is_some()) {
        return terminal.print(text);
    }
    let sent: String = text
        .chars()
        .map(|own| control(own).unwrap_or(own))
        .collect();
    terminal.print(&sent.replace("\r\u{b}", "\n"));
}

/// In bytes. A longer line of bare output is no prompt, and is not remembered.
const LONGEST_PROMPT: usize = 1 << 16;

pub struct Console {
    pub terminal: Box<dyn Terminal>,
    pub attention: Attention,
    pub departure: Option<Departure>,
    /// Some error has been reported.
    pub failed: bool,
    /// How long the keyboard has been unlocked.
    pub keying: Duration,
    /// The processor and connect times that `⎕AI` last gave.
    pub(super) clocks: Cell<Option<[Duration; 2]>>,
    /// The lines of a command's reply, while a program is to have them and the paper is not.
    pub captured: Option<Vec<String>>,
    /// The carrier's column, while bare output has left it unreturned.
    bare: Option<usize>,
    /// What bare output has left on the line, while the carrier is unreturned.
    pub(super) bare_text: String,
    /// A trailing lamp left the carrier there, so what is typed next is not padded.
    pub(super) held_by_lamp: bool,
    /// What APL*STAR's `⍞←` has stored for the next `⍞`.
    pub(super) stored_prompt: Option<String>,
    /// The last `⍞` ran out of time.
    pub(super) timed_out: bool,
    /// How the row that `⍞` or `⍔` waits for is to be read.
    pub(super) manner: Manner,
    pub pager: Pager,
    /// The system whose rules of output are in force.
    pub(super) dialect: &'static Dialect,
}

/// Why no more will be typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Departure {
    EndOfInput,
    HangUp,
    SignOff,
}

pub enum Typed {
    Row(Entry),
    /// An error of entry has been reported.
    Rejected,
    Out,
    Gone,
}

impl Console {
    pub fn new(terminal: Box<dyn Terminal>) -> Self {
        Self {
            attention: terminal.attention(),
            terminal,
            departure: None,
            failed: false,
            keying: Duration::ZERO,
            clocks: Cell::new(None),
            captured: None,
            bare: None,
            bare_text: String::new(),
            held_by_lamp: false,
            stored_prompt: None,
            timed_out: false,
            manner: Manner::default(),
            pager: Pager::default(),
            dialect: Dialect::default(),
        }
    }

    fn end_bare_line(&mut self) {
        if self.bare.take().is_some() {
            self.terminal.print("\n");
        }
    }

    /// The columns that bare output has used, if `⍞` input is to go on from there.
    pub(super) fn take_bare_columns(&mut self) -> Option<usize> {
        self.bare.take()
    }

    /// Prints one line, whatever its length.
    pub fn line(&mut self, text: &str) {
        if let Some(lines) = &mut self.captured {
            return lines.push(text.to_owned());
        }
        self.end_bare_line();
        self.pager.count_line();
        print(&mut *self.terminal, text);
        self.terminal.print("\n");
    }

    /// Whether mnemonics count at their full width, and `-` stands for `¯` in numbers.
    pub(super) fn is_adapted(&self) -> bool {
        self.dialect.evaluation.adapts_to_teletype && self.terminal.model() == Model::Teletype
    }

    /// The line that puts a caret under the end of this text.
    pub fn caret_under(&self, text: &str) -> String {
        format!(
            "{}{}",
            " ".repeat(self.terminal.columns(text)),
            self.terminal.caret()
        )
    }

    /// Prints through a sheet. A single ATTN abandons the printing, and is no error.
    pub fn sheet(
        &mut self,
        width: usize,
        write: impl FnOnce(&mut Sheet) -> Result<()>,
    ) -> Result<()> {
        if self.dialect.evaluation.bare_output != BareOutput::Joined {
            self.end_bare_line();
        }
        let rest = self.write(width, write)?;
        if !rest.is_empty() && !self.attention.is_pending() {
            self.line(rest.trim_end_matches(' '));
        }
        Ok(())
    }

    /// The same, but the carrier stays where the text ends.
    pub(super) fn bare(
        &mut self,
        width: usize,
        write: impl FnOnce(&mut Sheet) -> Result<()>,
    ) -> Result<()> {
        let rest = self.write(width, write)?;
        print(&mut *self.terminal, &rest);
        self.held_by_lamp = false;
        if self.bare.is_none() || self.bare_text.len() > LONGEST_PROMPT {
            self.bare_text.clear();
        }
        self.bare_text += &rest;
        self.bare = Some(self.bare.unwrap_or(0) + rest.chars().count());
        Ok(())
    }

    /// Gives the unfinished last line.
    fn write(
        &mut self,
        width: usize,
        write: impl FnOnce(&mut Sheet) -> Result<()>,
    ) -> Result<String> {
        let is_adapted = self.is_adapted();
        let is_joined = self.dialect.evaluation.bare_output == BareOutput::Joined;
        let start = self.bare.filter(|_| is_joined && self.captured.is_none());
        let terminal = RefCell::new(&mut *self.terminal);
        let measure = |own: char| terminal.borrow().columns(own.encode_utf8(&mut [0; 4]));
        let mut sink = |line: &str| {
            if self.attention.is_pending() {
                return Err(ErrorKind::Interrupt.because("ATTN was pressed"));
            }
            if let Some(lines) = &mut self.captured {
                lines.push(line.to_owned());
                return Ok(());
            }
            self.bare = None;
            let terminal = &mut **terminal.borrow_mut();
            self.pager.make_room(terminal)?;
            print(terminal, line);
            terminal.print("\n");
            Ok(())
        };
        let mut sheet = Sheet::new(width, &mut sink)
            .continuing(start.unwrap_or(0))
            .measured(is_adapted.then_some(&measure));
        match write(&mut sheet) {
            Ok(()) => Ok(sheet.into_rest()),
            Err(error) if error.kind() == ErrorKind::Interrupt => {
                self.attention.poll().map(|()| String::new())
            }
            Err(error) => Err(error),
        }
    }

    /// Passes the cause of an error on to the status line.
    pub fn explain(&mut self, error: &Error) {
        self.failed = true;
        if error.is_notable() {
            self.terminal.warn(error.cause());
        } else {
            self.terminal.hint(error.cause());
        }
    }

    /// Reports an error of entry: the row as far as the fault, and a caret after it.
    pub fn entry_error(&mut self, message: &str, echo: &[char], width: usize) {
        self.failed = true;
        self.line(message);
        let mut rest = echo
            .rsplit(|&character| character == NEWLINE)
            .next()
            .unwrap_or(echo);
        while rest.len() > width {
            self.line(String::from_iter(&rest[..width]).trim_end_matches(' '));
            rest = &rest[width..];
        }
        let rest = String::from_iter(rest);
        self.line(rest.trim_end_matches(' '));
        self.line(&self.caret_under(&rest));
    }

    pub(super) fn read(&mut self, prompt: &Prompt, dialect: &Dialect, width: usize) -> Typed {
        let mut retyped: Option<String> = None;
        loop {
            let reading = match &retyped {
                None => self.unlock(prompt),
                Some(row) => self.unlock(&Prompt {
                    row,
                    carrier: row.chars().count(),
                    kind: PromptKind::Output,
                    ..*prompt
                }),
            };
            let entry = match reading {
                Reading::Entry(entry) => entry,
                Reading::Out if prompt.literal => return Typed::Out,
                Reading::Out => Entry {
                    row: prompt.row.chars().collect(),
                    bad: Some(prompt.carrier),
                    ..Entry::default()
                },
                Reading::End | Reading::HangUp => {
                    let dropped = reading == Reading::HangUp;
                    self.departure = Some(if dropped {
                        Departure::HangUp
                    } else {
                        Departure::EndOfInput
                    });
                    return Typed::Gone;
                }
            };
            let longest = dialect.typing.longest_entry;
            let is_numbered = dialect.evaluation.report == ReportStyle::Numbered;
            let prompted = if is_numbered { prompt.carrier } else { 0 };
            if entry.row.len() > longest + prompted {
                if is_numbered {
                    self.failed = true;
                    self.line(&format!(
                        "{TOO_LONG:3} {}",
                        (dialect.evaluation.messages)(ErrorKind::Event(TOO_LONG))
                    ));
                } else {
                    self.entry_error("RESEND", &entry.row[..longest], width);
                }
                self.terminal.warn(&format!(
                    "a line of {} holds at most {longest} characters",
                    dialect.title
                ));
                return Typed::Rejected;
            }
            let Some(bad) = entry.bad else {
                return Typed::Row(entry);
            };
            let good = &entry.row[..bad.min(entry.row.len())];
            if !dialect.evaluation.retypes_bad_line {
                self.entry_error("CHARACTER ERROR", good, width);
                return Typed::Rejected;
            }
            self.failed = true;
            self.line(if is_numbered { "?" } else { "CHARACTER ERROR" });
            retyped = Some(good.iter().collect());
        }
    }

    fn unlock(&mut self, prompt: &Prompt) -> Reading {
        match self.departure {
            Some(Departure::HangUp) => return Reading::HangUp,
            Some(_) => return Reading::End,
            None => self.end_bare_line(),
        }
        self.pager.start_page();
        let start = Instant::now();
        let reading = self.terminal.read_as(prompt, self.manner);
        self.keying += start.elapsed();
        reading
    }

    /// Waits, or until ATTN is pressed.
    pub fn delay(&mut self, time: Duration) {
        const GLANCE: Duration = Duration::from_millis(20);
        self.terminal.flush();
        let start = Instant::now();
        while let Some(left) = time.checked_sub(start.elapsed())
            && !self.attention.is_pending()
        {
            std::thread::sleep(left.min(GLANCE));
        }
    }
}
