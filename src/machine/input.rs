//! `⎕` and `⍞` input.
//!
//! `⎕` only leaves a level that waits: the session reads the answer, since it may be a
//! command. `⍞` is read here and now.

use super::{Machine, Prompt, PromptKind, Typed};
use crate::array::{Data, Value};
use crate::error::{ErrorKind, Result};
use crate::workspace::{Activity, Level, Operand};

impl Machine {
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

    pub(super) fn character_input(&mut self) -> Result<()> {
        loop {
            let carrier = self.console.take_bare_columns();
            let prompt = Prompt {
                row: &" ".repeat(carrier.unwrap_or(0)),
                carrier: carrier.unwrap_or(0),
                kind: if carrier.is_some() {
                    PromptKind::Continued
                } else {
                    PromptKind::Plain
                },
                literal: true,
            };
            match self.read_row(&prompt) {
                Typed::Row(entry) => self.push(match entry.row[..] {
                    [only] => Value::Char(only),
                    _ => Value::vector(Data::Chars(entry.row)),
                }),
                Typed::Rejected => continue,
                Typed::Out if self.dialect().evaluation.out_interrupts => {
                    return Err(ErrorKind::Interrupt.because("O-U-T was struck"));
                }
                Typed::Out => self.unwind(),
                Typed::Gone => self.abandon_line(),
            }
            return Ok(());
        }
    }

    /// Reads one row, and reports any error of entry.
    pub fn read_row(&mut self, prompt: &Prompt) -> Typed {
        let (dialect, width) = (self.dialect(), self.width());
        self.console.read(prompt, dialect, width)
    }
}
