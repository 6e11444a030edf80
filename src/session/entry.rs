//! Typed lines, and the errors that are found before a line runs.

use std::slice::SliceIndex;

use super::Session;
use super::commands::Refused;
use crate::charset::NEWLINE;
use crate::dialect::Complaint;
use crate::machine::{Prompt, PromptKind, Typed};
use crate::syntax::Token;

/// A line as it stands on the paper, with its prompt.
pub(super) struct Line {
    pub row: Vec<char>,
    /// The row before its lower case was folded.
    as_typed: Vec<char>,
    /// ATTN was pressed while it was typed.
    pub corrected: bool,
}

impl Line {
    /// A line that a program supplies.
    pub fn of(text: &str) -> Self {
        Self {
            row: text.chars().collect(),
            as_typed: Vec::new(),
            corrected: false,
        }
    }

    pub fn skip_blanks(&self, from: usize) -> usize {
        from + self.row[from..]
            .iter()
            .take_while(|&&character| character == ' ')
            .count()
    }

    /// The text from a column on, in the case in which it was typed.
    pub fn unfolded(&self, from: usize) -> String {
        self.as_typed
            .get(from..)
            .unwrap_or(&self.row[from..])
            .iter()
            .collect()
    }

    pub fn text(&self, columns: impl SliceIndex<[char], Output = [char]>) -> String {
        self.row[columns].iter().collect()
    }
}

impl Session {
    /// `None` if the line was rejected, or the user has gone.
    pub(super) fn read_line(&mut self, prompt: &str) -> Option<Line> {
        self.read_over(prompt, prompt.chars().count(), PromptKind::Plain)
    }

    /// Reads a line that is typed over a row, from a column.
    pub(super) fn read_over(
        &mut self,
        row: &str,
        carrier: usize,
        kind: PromptKind,
    ) -> Option<Line> {
        self.read(&Prompt {
            row,
            carrier,
            kind,
            literal: false,
        })
    }

    fn read(&mut self, prompt: &Prompt) -> Option<Line> {
        match self.machine.read_row(prompt) {
            Typed::Row(entry) => Some(Line {
                row: entry.row,
                as_typed: entry.as_typed,
                corrected: entry.erased_from.is_some(),
            }),
            Typed::Rejected | Typed::Out | Typed::Gone => None,
        }
    }

    /// Reads on until no quote is open, and gives the tokens from a column on.
    pub(super) fn complete(&mut self, line: &mut Line, start: usize) -> Option<Vec<Token>> {
        loop {
            let read = self.machine.reader().tokenize(&line.text(start..));
            if !read.open_quote || !self.dialect().evaluation.quotes_span_lines {
                return Some(read.tokens);
            }
            if self.service.is_some() {
                self.refuse_edit(
                    Refused::new(Complaint::Unbalanced, "a quote is not closed"),
                    None,
                );
                return None;
            }
            self.machine
                .console
                .terminal
                .hint("a quote is open: the text goes on until you close it");
            let more = if self.dialect().evaluation.closes_quotes {
                self.read_over("'", 1, PromptKind::Output)
            } else {
                self.read(&Prompt {
                    row: "",
                    carrier: 0,
                    kind: PromptKind::Plain,
                    literal: true,
                })
            };
            if more.is_none() && self.machine.console.departure.is_some() {
                self.machine.console.failed = true;
                self.warn("the input ended inside a quote");
            }
            line.row.push(NEWLINE);
            line.row.extend(more?.row);
        }
    }

    /// Gives each new name its place in the symbol table, and says whether there was room.
    pub(super) fn enter_names(&mut self, line: &Line, start: usize, tokens: &[Token]) -> bool {
        let dialect = self.dialect();
        let Err((token, error)) = self.machine.workspace.names.enter_all(tokens, dialect) else {
            return true;
        };
        self.refuse_entry(error.into(), line, start + token.end);
        false
    }

    pub(super) fn definition_error(&mut self, line: &Line, end: usize, cause: &str) {
        self.refuse_entry(Refused::new(Complaint::Definition, cause), line, end);
    }

    /// Reports an error that was found at a column of a line.
    pub(super) fn refuse_entry(&mut self, refused: Refused, line: &Line, column: usize) {
        let echo = self
            .editor_rules()
            .echoes_errors
            .then_some((&line.row[..], column));
        self.refuse_edit(refused, echo);
    }

    /// The error of a line that a program has supplied is that program's.
    pub(super) fn refuse_edit(&mut self, refused: Refused, echo: Option<(&[char], usize)>) {
        if let Some(draft) = &mut self.draft {
            draft.errors += 1;
        }
        match &mut self.service {
            Some(service) => _ = service.refused.get_or_insert(refused),
            None => self.complain(&refused, echo),
        }
    }
}
