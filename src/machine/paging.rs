//! APL*STAR's pages: output waits after so many lines, lest it roll off a screen.

use super::{Prompt, PromptKind, Reading, Terminal};
use crate::error::{ErrorKind, Result};

#[derive(Debug, Default)]
pub struct Pager {
    /// The lines of a page, or 0 if there are no pages.
    pub lines: usize,
    /// How many have been printed since the keyboard was last unlocked.
    printed: usize,
}

impl Pager {
    pub(super) fn start_page(&mut self) {
        self.printed = 0;
    }

    pub(super) fn count_line(&mut self) {
        self.printed += 1;
    }

    /// Asks before a line that would start a new page, and fails if the display is abandoned.
    pub(super) fn make_room(&mut self, terminal: &mut dyn Terminal) -> Result<()> {
        const QUESTION: &str = "MORE??";
        if (1..=self.printed).contains(&self.lines) {
            self.start_page();
            let reading = terminal.read(&Prompt {
                row: QUESTION,
                carrier: QUESTION.len(),
                kind: PromptKind::Output,
                literal: true,
            });
            let abandons = match reading {
                Reading::Entry(entry) => String::from_iter(entry.row).trim_end().ends_with("$A."),
                Reading::HangUp => true,
                Reading::Out | Reading::End => false,
            };
            if abandons {
                return Err(ErrorKind::Interrupt.because("the display was abandoned"));
            }
        }
        self.count_line();
        Ok(())
    }
}
