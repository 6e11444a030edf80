//! The del editor.
//!
//! The prompt is part of the typed line, so every line starts with a bracket group, and a
//! group that the user adds simply overrides it. A draft changes nothing in the workspace
//! until it is closed.

mod characters;
mod closing;
mod draft;
mod listing;
mod opening;
mod request;

pub(super) use draft::Draft;
use draft::Number;
use listing::Search;
use request::{Range, Request};

use super::Session;
use super::commands::{Refused, Reply};
use super::entry::Line;
use crate::dialect::{Calls, Complaint, EditorRules, ErasedEntry, TwoNumbers};
use crate::machine::PromptKind;
use crate::syntax::{Token, open_braces};

impl Session {
    pub(super) fn editor_rules(&self) -> &'static EditorRules {
        &self.dialect().session.editor
    }

    pub(super) fn take_editor_line(&mut self) {
        let Some(prompt) = self.draft.as_ref().map(Draft::prompt) else {
            return;
        };
        if let Some(line) = self.read_line(&prompt) {
            self.edit(line, 0);
        }
    }

    /// Acts on a line of an open definition, from a column on.
    pub(super) fn edit(&mut self, mut line: Line, from: usize) {
        let rules = self.editor_rules();
        let (request, start) = request::parse(&line, from, rules);
        let Some(draft) = &mut self.draft else { return };
        match request {
            Err(cause) => {
                return self.refuse_entry(Refused::new(Complaint::Edit, cause), &line, start);
            }
            Ok(None) => {}
            Ok(Some(Request::Go(number))) => draft.current = number,
            Ok(Some(request)) => return self.obey_request(request, &line, start),
        }
        let start = line.skip_blanks(start);
        match (line.row.get(start), rules.erased_entry) {
            (None, ErasedEntry::DeletesLine) if line.corrected => match self.delete_lines(1) {
                Ok(()) => self.draft.iter_mut().for_each(Draft::advance),
                Err(refused) => self.refuse_entry(refused, &line, line.row.len()),
            },
            (None, ErasedEntry::Quits) if line.corrected => {
                self.draft = None;
                self.machine
                    .console
                    .terminal
                    .hint("the definition is given up");
            }
            (None, _) => {}
            (Some(')'), _) if rules.takes_commands => self.command(&line, start + 1),
            (Some(_), _) => {
                let Some((text, closing)) = self.read_text(&mut line, start) else {
                    return;
                };
                match self.replace_current(text) {
                    Ok(()) => self.close_with(closing),
                    Err(refused) => {
                        self.refuse_entry(refused, &line, line.row.len());
                        self.offer_again(&line);
                    }
                }
            }
        }
    }

    /// Lets a header that was refused be mended. A script could only add to it.
    fn offer_again(&mut self, line: &Line) {
        if self.editor_rules().warns && self.machine.console.terminal.has_typist() {
            self.mending = Some(line.text(..));
        }
    }

    pub(super) fn take_mended_line(&mut self, row: &str) {
        if let Some(line) = self.read_over(row, row.chars().count(), PromptKind::Output) {
            self.edit(line, 0);
        }
    }

    /// Gives the text from a column on, and the del that closes the definition after it.
    fn read_text(&mut self, line: &mut Line, start: usize) -> Option<(String, Option<char>)> {
        let tokens = self.complete(line, start)?;
        let del = if self.dialect().is_nested() {
            // Within braces a del is the dfn itself.
            let depth = self.draft.as_ref().map_or(0, Draft::open_braces)
                + open_braces(&line.text(start..));
            let last = tokens.last().filter(|last| {
                matches!(line.row[start + last.start..start + last.end], ['∇' | '⍫'])
            });
            last.filter(|_| depth <= 0 || tokens.len() == 1)
                .map(|_| tokens.len() - 1)
        } else {
            tokens.iter().position(Token::is_del)
        };
        if !self.enter_names(line, start, &tokens[..del.unwrap_or(tokens.len())]) {
            return None;
        }
        let Some(del) = del else {
            return Some((line.text(start..), None));
        };
        match (tokens.get(del + 1), self.editor_rules().past_del) {
            (Some(_), Some(remark)) => self.say(remark),
            (Some(extra), None) => {
                self.definition_error(
                    line,
                    start + extra.start,
                    "nothing may follow the closing ∇",
                );
                return None;
            }
            (None, _) => {}
        }
        let end = start + tokens[del].start;
        Some((line.text(start..end), Some(line.row[end])))
    }

    fn replace_current(&mut self, mut text: String) -> Reply {
        let Some(draft) = self.draft.as_ref().filter(|_| !text.is_empty()) else {
            return Ok(());
        };
        let (rules, number) = (draft.rules, draft.current);
        let original = draft
            .original
            .as_ref()
            .and_then(|(_, own)| own.function().cloned());
        if number.is_zero() {
            text = self.checked_header(&text)?;
            let original = original.filter(|_| rules.calls == Calls::FollowFromTop);
            let damaged = original.is_some_and(|own| self.machine.workspace.indicator.damage(&own));
            self.report_damage(damaged);
        } else {
            self.check_line(&text)?;
        }
        if let Some(draft) = &mut self.draft {
            draft.replace(number, text);
            draft.advance();
        }
        Ok(())
    }

    fn check_line(&mut self, text: &str) -> Reply {
        let tokens = self.machine.reader().tokenize(text).tokens;
        let count = |symbol| tokens.iter().filter(|token| token.is(symbol)).count();
        if self.editor_rules().refuses_two_labels && count(':') > 1 {
            return Err(Refused::new(
                Complaint::Label,
                "a line has at most one label",
            ));
        }
        self.caution(count('(') != count(')'), "unmatched parentheses");
        self.caution(count('[') != count(']'), "unmatched brackets");
        Ok(())
    }

    /// Gives a warning if it applies, in a system that has them.
    fn caution(&mut self, applies: bool, warning: &str) {
        if applies && self.editor_rules().warns {
            self.say(&format!("warning {warning}"));
        }
    }

    /// Deletes the current line, or so many lines from there on.
    fn delete_lines(&mut self, count: usize) -> Reply {
        let Some(draft) = &mut self.draft else {
            return Ok(());
        };
        if draft.current == Number::ZERO {
            return Err(Refused::new(
                Complaint::Definition,
                "the header cannot be deleted",
            ));
        }
        let range = if count == 1 {
            Range::One(draft.current)
        } else {
            Range::From(draft.current)
        };
        draft
            .numbers_in(range)
            .into_iter()
            .take(count)
            .for_each(|number| draft.delete(number));
        Ok(())
    }

    /// Acts on a request with `⎕` or `∆` in it, which ended at this column.
    fn obey_request(&mut self, request: Request, line: &Line, end: usize) {
        let Some(draft) = &mut self.draft else { return };
        draft.current = request.number().unwrap_or(draft.current);
        if draft.locked && !matches!(request, Request::Delete(..)) {
            return self.definition_error(line, end, "a definition opened with ⍫ cannot be listed");
        }
        let mut rest = line.skip_blanks(end);
        let mut closing = line
            .row
            .get(rest)
            .copied()
            .filter(|del| matches!(del, '∇' | '⍫'));
        let mut search = None;
        if closing.is_some() && !matches!(request, Request::Edit(..)) {
            rest = line.skip_blanks(rest + 1);
        } else if draft.rules.two_numbers == TwoNumbers::Range
            && let Some((own, del)) = Search::parse(&line.text(rest..))
        {
            (search, closing, rest) = (Some(own), del, line.row.len());
        }
        if rest < line.row.len() {
            return self.refuse_entry(
                Refused::new(Complaint::Edit, "that cannot follow this request"),
                line,
                rest,
            );
        }
        let done = match (request, search) {
            (Request::Edit(number, column), _) => {
                return self.edit_characters(number, column, line);
            }
            (Request::List(range), Some(search)) => self.search(range, &search),
            (Request::List(range), None) => {
                self.list_request(range, closing.unwrap_or('∇'));
                Ok(())
            }
            (Request::Delete(_, count), _) => self.delete_lines(count.unwrap_or(1)),
            (Request::Go(_), _) => Ok(()),
        };
        match done {
            Ok(()) => self.close_with(closing),
            Err(refused) => self.refuse_entry(refused, line, end),
        }
    }
}
