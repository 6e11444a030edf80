//! `⎕` and `⍞` input.
//!
//! `⎕` only leaves a level that waits: the session reads the answer, since it may be a
//! command. `⍞` is read here and now.

use std::time::Duration;

use super::system::text;
use super::{Entry, Machine, Manner, Prompt, PromptKind, Typed};
use crate::array::{Data, Value};
use crate::charset::{BAD, CONTINUATION, NEWLINE};
use crate::dialect::vocabulary::Setting;
use crate::dialect::{BareOutput, InputEscape};
use crate::error::{ErrorKind, Result};
use crate::workspace::{Activity, Level, Operand};

const TIMEOUT: ErrorKind = ErrorKind::Event(1006);

impl Machine {
    /// How long `⎕RTL` allows for input.
    pub fn response_limit(&self) -> Option<Duration> {
        let seconds = self.workspace.whole_setting(Setting::ResponseLimit)?;
        (seconds > 0 && self.dialect().is_nested()).then(|| Duration::from_secs(seconds as u64))
    }

    pub(super) fn await_input(&mut self) -> Result<()> {
        self.push_level(Activity::Input)
    }

    pub(super) fn answer(&mut self, answer: Operand) -> Result<()> {
        let answer = match answer {
            Operand::Variable(slot) => Operand::Value(self.read(slot)?),
            answer => answer,
        };
        self.pop_level();
        if self
            .top()
            .and_then(Level::call)
            .is_some_and(|caller| caller.damaged)
        {
            return self.leave();
        }
        self.deliver(answer, false)
    }

    /// Gives up the `⎕` that waits, and suspends the function that asked.
    pub fn interrupt_input(&mut self) {
        while self.workspace.indicator.awaits_input() {
            self.pop_level();
            self.report(&ErrorKind::Interrupt.because("the request for input was given up"));
        }
    }

    /// Prints the prompt of `⎕`, and gives the row on which the answer is typed.
    pub fn prompt_for_answer(&mut self) -> (String, PromptKind) {
        let has_own = self
            .dialect()
            .system_name(Setting::Prompt.spelling())
            .is_known();
        let own = self.setting(Setting::Prompt).ok().filter(|_| has_own);
        let text = own.and_then(|own| text::vector(&own).ok());
        let text = text.map_or("⎕:\n      ".into(), |text| text.replace("\r\u{b}", "\n"));
        let mut lines = text.split(NEWLINE);
        let last = lines.next_back().unwrap_or_default();
        lines.for_each(|line| self.console.line(line));
        if last.trim().is_empty() {
            return (last.to_owned(), PromptKind::Plain);
        }
        drop(self.console.bare(usize::MAX / 2, |sheet| sheet.put(last)));
        let columns = self.console.take_bare_columns().unwrap_or(0);
        (" ".repeat(columns), PromptKind::Continued)
    }

    pub(super) fn character_input(&mut self) -> Result<()> {
        self.input_as(false)
    }

    /// `⍞`, or if it is raw `⍔`.
    pub(super) fn input_as(&mut self, raw: bool) -> Result<()> {
        let has_limit = self
            .dialect()
            .system_name(Setting::TimeLimit.spelling())
            .is_known();
        // A limit of ¯1 asks for type-ahead, which is always taken.
        let limit = self
            .workspace
            .whole_setting(Setting::TimeLimit)
            .filter(|&own| has_limit && own > 0);
        let limit = limit.map(|milliseconds| Duration::from_millis(milliseconds as u64));
        let response_limit = self.response_limit();
        let limit = limit.or(response_limit);
        let stored = self.console.stored_prompt.take();
        loop {
            let (row, kind) = match (&stored, self.console.take_bare_columns()) {
                (Some(stored), _) => {
                    let mut lines = stored.split(NEWLINE);
                    let last = lines.next_back().unwrap_or_default();
                    lines.for_each(|line| self.console.line(line));
                    (last.to_owned(), PromptKind::Output)
                }
                (_, Some(columns)) => (" ".repeat(columns), PromptKind::Continued),
                _ => (String::new(), PromptKind::Plain),
            };
            let carrier = row.chars().count();
            let unpadded = std::mem::take(&mut self.console.held_by_lamp);
            let prompt = Prompt {
                row: &row,
                carrier,
                kind,
                literal: true,
            };
            self.console.manner = Manner { raw, limit };
            let typed = self.read_row(&prompt);
            self.console.manner = Manner::default();
            match typed {
                Typed::Row(Entry {
                    mut row, timed_out, ..
                }) => {
                    self.console.timed_out = timed_out;
                    if timed_out && response_limit.is_some() {
                        return Err(TIMEOUT.because("no line came within ⎕RTL seconds"));
                    }
                    if raw && row.iter().all(|&own| own == ' ') {
                        row.clear();
                    }
                    row.drain(..if unpadded { carrier.min(row.len()) } else { 0 });
                    let echoes = self.dialect().evaluation.bare_output == BareOutput::Echoed;
                    let prompted = row.iter_mut().take(if echoes { carrier } else { 0 }).rev();
                    for (column, printed) in prompted.zip(self.console.bare_text.chars().rev()) {
                        *column = if *column == ' ' { printed } else { *column };
                    }
                    self.push(match row[..] {
                        [only] if !echoes => Value::Char(only),
                        _ => Value::vector(Data::Chars(row)),
                    });
                }
                Typed::Rejected => continue,
                Typed::Out => match self.dialect().evaluation.input_escape {
                    InputEscape::Interrupts => {
                        return Err(ErrorKind::Interrupt.because("O-U-T was struck"));
                    }
                    InputEscape::Leaves => self.unwind(),
                    InputEscape::Suspends => self.suspend(),
                },
                Typed::Gone => self.abandon_line(),
            }
            return Ok(());
        }
    }

    /// Reads one row, and reports any error of entry. One that ends in APL*STAR's `$CO` goes on in the next.
    pub fn read_row(&mut self, prompt: &Prompt) -> Typed {
        let (dialect, width) = (self.dialect(), self.width());
        let mut entry = match self.console.read(prompt, dialect, width) {
            Typed::Row(entry)
                if dialect.typing.repertoire.has(CONTINUATION)
                    && !dialect.typing.repertoire.is_unicode() =>
            {
                entry
            }
            other => return other,
        };
        let ending = |row: &[char]| {
            row.iter()
                .rposition(|&own| own != ' ')
                .filter(|&last| row[last] == CONTINUATION)
        };
        let (row, kind) = ("      ", PromptKind::Plain);
        while let Some(end) = ending(&entry.row) {
            self.console.line(&CONTINUATION.to_string());
            let next = Prompt {
                row,
                carrier: row.len(),
                kind,
                ..*prompt
            };
            let more = match self.console.read(&next, dialect, width) {
                Typed::Row(more) => more,
                other => return other,
            };
            for (whole, more) in [
                (&mut entry.row, more.row),
                (&mut entry.as_typed, more.as_typed),
            ] {
                whole.truncate(end);
                whole.extend(more.into_iter().skip(row.len()));
            }
        }
        entry
            .row
            .iter_mut()
            .filter(|own| **own == CONTINUATION)
            .for_each(|own| *own = BAD);
        Typed::Row(entry)
    }
}
