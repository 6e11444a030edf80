//! The interpreter's end of the line to the terminal: where the carrier stands, errors of
//! entry, and whether the user is still there.

use std::time::{Duration, Instant};

use super::{Entry, Prompt, PromptKind, Reading, Terminal};
use crate::attention::Attention;
use crate::charset::NEWLINE;
use crate::dialect::Dialect;
use crate::display::Sheet;
use crate::error::{Error, ErrorKind, Result};

pub struct Console {
    pub terminal: Box<dyn Terminal>,
    pub attention: Attention,
    pub departure: Option<Departure>,
    /// Some error has been reported.
    pub failed: bool,
    /// How long the keyboard has been unlocked.
    pub keying: Duration,
    /// The lines of a command's reply, while a program is to have them and the paper is not.
    pub captured: Option<Vec<String>>,
    /// The carrier's column, while bare output has left it unreturned.
    bare: Option<usize>,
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
            captured: None,
            bare: None,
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
        self.terminal.print(text);
        self.terminal.print("\n");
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
        self.end_bare_line();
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
        self.terminal.print(&rest);
        self.bare = Some(self.bare.unwrap_or(0) + rest.chars().count());
        Ok(())
    }

    /// Gives the unfinished last line.
    fn write(
        &mut self,
        width: usize,
        write: impl FnOnce(&mut Sheet) -> Result<()>,
    ) -> Result<String> {
        let mut sink = |line: &str| {
            if self.attention.is_pending() {
                return Err(ErrorKind::Interrupt.because("ATTN was pressed"));
            }
            if let Some(lines) = &mut self.captured {
                lines.push(line.to_owned());
                return Ok(());
            }
            self.bare = None;
            self.terminal.print(line);
            self.terminal.print("\n");
            Ok(())
        };
        let mut sheet = Sheet::new(width, &mut sink);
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
            if entry.row.len() > longest {
                self.entry_error("RESEND", &entry.row[..longest], width);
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
            self.line("CHARACTER ERROR");
            retyped = Some(good.iter().collect());
        }
    }

    fn unlock(&mut self, prompt: &Prompt) -> Reading {
        match self.departure {
            Some(Departure::HangUp) => return Reading::HangUp,
            Some(_) => return Reading::End,
            None => self.end_bare_line(),
        }
        let start = Instant::now();
        let reading = self.terminal.read(prompt);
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
