//! What a terminal can do besides printing, if it fills a screen.
//!
//! The screen only shows pictures and passes on keys. The editor and the forms run in the
//! session, so whatever has been typed is still in its hands when the line drops.

use std::time::Instant;

pub trait Screen {
    /// Rows and columns.
    fn size(&self) -> [usize; 2];

    /// Hides the paper, until the next printing or reading.
    fn show(&mut self, picture: Picture);

    /// Waits for a key. There is none after the deadline or a hang-up.
    fn key(&mut self, deadline: Option<Instant>) -> Option<Keystroke>;

    /// Sets what a function key types. Nothing gives it its usual meaning again.
    fn program(&mut self, key: u8, keystrokes: Vec<Keystroke>);

    /// The width of the panel that compares each line, if it is open.
    fn panel_width(&self) -> Option<usize>;

    fn fill_panel(&mut self, lines: Vec<String>);
}

#[derive(Clone, Debug, Default)]
pub struct Picture {
    /// Each character has its video attributes: the sum of 1 bold, 2 reverse and 4 underlined.
    pub rows: Vec<Vec<(char, u8)>>,
    /// A picture that has a cursor takes the keys.
    pub cursor: Option<[usize; 2]>,
    /// It gets the function keys as they are, even if they are programmed.
    pub takes_function_keys: bool,
    /// For the status line.
    pub advice: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keystroke {
    Character(char),
    Enter,
    Exit,
    Quit,
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Tab,
    BackTab,
    Backspace,
    Delete,
    DeleteLine,
    Insert,
    Function(u8),
}

/// Dyalog's codes, and the labels of the keys that give them here.
const CODES: [(Keystroke, &str, &str); 17] = [
    (Keystroke::Enter, "ER", "Enter"),
    (Keystroke::Exit, "EP", "Esc"),
    // A terminal cannot tell Dyalog's Shift-Esc from Esc.
    (Keystroke::Quit, "QT", "Ctrl-C"),
    (Keystroke::Left, "LC", "Left"),
    (Keystroke::Right, "RC", "Right"),
    (Keystroke::Up, "UC", "Up"),
    (Keystroke::Down, "DC", "Down"),
    (Keystroke::Home, "LL", "Home"),
    (Keystroke::End, "RL", "End"),
    (Keystroke::PageUp, "US", "PgUp"),
    (Keystroke::PageDown, "DS", "PgDn"),
    (Keystroke::Tab, "TB", "Tab"),
    (Keystroke::BackTab, "BT", "Shift-Tab"),
    (Keystroke::Backspace, "DB", "Backspace"),
    (Keystroke::Delete, "DI", "Delete"),
    (Keystroke::DeleteLine, "DK", "Ctrl-U"),
    (Keystroke::Insert, "IN", "Insert"),
];

/// The function keys of a keyboard. With Shift they give as many more.
pub const FUNCTION_KEYS: u8 = 12;

impl Keystroke {
    pub fn coded(code: &str) -> Option<Self> {
        let function = code
            .strip_prefix('F')
            .and_then(|number| number.parse().ok());
        let listed = CODES.iter().find(|row| row.1 == code).map(|row| row.0);
        listed.or(function.map(Self::Function))
    }

    pub fn code(self) -> String {
        match (self, CODES.iter().find(|row| row.0 == self)) {
            (Self::Character(character), _) => character.into(),
            (Self::Function(number), _) => format!("F{number}"),
            (_, row) => row.map_or("", |row| row.1).into(),
        }
    }

    /// Empty if no key gives it.
    pub fn label(self) -> String {
        match (self, CODES.iter().find(|row| row.0 == self)) {
            (Self::Function(1..=FUNCTION_KEYS), _) => self.code(),
            (Self::Function(number @ 1..), _) if number <= 2 * FUNCTION_KEYS => {
                format!("Shift-F{}", number - FUNCTION_KEYS)
            }
            (_, row) => row.map_or("", |row| row.2).into(),
        }
    }
}
