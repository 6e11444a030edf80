//! The del editor.
//!
//! The prompt is part of the typed line, so every line starts with a bracket group, and a
//! group that the user adds simply overrides it. A draft changes nothing in the workspace
//! until it is closed.

mod characters;
mod closing;
mod draft;
mod request;

pub(super) use draft::Draft;
use draft::{Number, prompt};
use request::Request;

use super::Session;
use super::entry::Line;
use crate::syntax::{Fold, Header, Listing, Token};
use crate::workspace::Binding;

/// The indent of a listed line's later segments.
const CONTINUATION: usize = 6;

impl Session {
    /// Acts on a line that has `∇` or `⍫` in this column.
    pub(super) fn open_definition(&mut self, mut line: Line, del: usize) {
        let (start, locked) = (del + 1, line.row[del] == '⍫');
        let tokens = self.machine.reader().tokenize(&line.text(start..)).tokens;
        let Some(name) = tokens.first().and_then(Token::name) else {
            return self.definition_error(&line, line.skip_blanks(start), "a name must follow ∇");
        };
        let workspace = &self.machine.workspace;
        let meaning = workspace
            .names
            .find(name)
            .map_or(&Binding::Free, |slot| workspace.global(slot));
        let edits = match tokens.get(1) {
            Some(next) => next.is('[') || next.is_del() && !meaning.is_free(),
            None => !meaning.is_free(),
        };
        if !edits {
            let Some((text, closing)) = self.read_text(&mut line, start) else {
                return;
            };
            if let Some(header) = self.new_header(&line, &text) {
                self.draft = Some(Draft::new(&header, locked));
                self.close_with(closing);
            }
            return;
        }
        let rest = line.skip_blanks(start + tokens[0].end);
        let is_pendent = |function| {
            workspace
                .indicator
                .calls_of(function)
                .any(|call| !call.suspended)
        };
        match meaning.function() {
            Some(function) if function.locked => {
                self.definition_error(&line, rest, "the function is locked")
            }
            Some(function) if is_pendent(function) => {
                self.definition_error(
                    &line,
                    rest,
                    "the function is pendent; → clears the state indicator",
                );
            }
            Some(function) => {
                self.draft = Some(Draft::of(function, locked));
                self.edit(line, rest);
            }
            None => self.definition_error(&line, rest, "there is no function of that name"),
        }
    }

    pub(super) fn take_editor_line(&mut self) {
        let Some(current) = self.draft.as_ref().map(|draft| draft.current) else {
            return;
        };
        if let Some(line) = self.read_line(&prompt(current)) {
            self.edit(line, 0);
        }
    }

    /// Acts on a line of an open definition, from a column on.
    pub(super) fn edit(&mut self, mut line: Line, from: usize) {
        let (request, start) = request::parse(&line, from);
        let Some(draft) = &mut self.draft else { return };
        let number = match request {
            Err(cause) => return self.definition_error(&line, start, cause),
            Ok(None) => draft.current,
            Ok(Some(Request::Go(number))) => number,
            Ok(Some(request)) => return self.display_request(request, &line, start),
        };
        draft.current = number;
        let start = line.skip_blanks(start);
        match line.row.get(start) {
            None if line.corrected && number.is_zero() => {
                self.definition_error(&line, line.row.len(), "the header cannot be deleted");
            }
            None if line.corrected => draft.delete_current(),
            None => {}
            Some(')') if self.machine.dialect().session.commands_in_editor => {
                self.command(&line, start + 1);
            }
            Some(_) => {
                let Some((text, closing)) = self.read_text(&mut line, start) else {
                    return;
                };
                if text.is_empty() || self.replace_current(&line, text) {
                    self.close_with(closing);
                }
            }
        }
    }

    /// Gives the text from a column on, and the del that closes the definition after it.
    fn read_text(&mut self, line: &mut Line, start: usize) -> Option<(String, Option<char>)> {
        let tokens = self.complete(line, start)?;
        let del = tokens.iter().position(Token::is_del);
        if !self.enter_names(line, start, &tokens[..del.unwrap_or(tokens.len())]) {
            return None;
        }
        let Some(del) = del else {
            return Some((line.text(start..), None));
        };
        if let Some(extra) = tokens.get(del + 1) {
            self.definition_error(
                line,
                start + extra.start,
                "nothing may follow the closing ∇",
            );
            return None;
        }
        let end = start + tokens[del].start;
        Some((line.text(start..end), Some(line.row[end])))
    }

    /// A header, if it is well formed and its name is free or is the open function's own.
    fn new_header(&mut self, line: &Line, text: &str) -> Option<Header> {
        let workspace = &self.machine.workspace;
        let is_taken = |header: &Header| {
            let Some(slot) = workspace.names.find(&header.name) else {
                return false;
            };
            !workspace.global(slot).is_free()
                && !self.draft.as_ref().is_some_and(|own| own.replaces(slot))
        };
        let text = crate::syntax::canonical(text, self.machine.reader());
        let cause = match Header::parse(&text).filter(|header| header.suits(self.dialect())) {
            Some(header) if !is_taken(&header) => return Some(header),
            Some(header) => format!(
                "{0} is in use; ∇{0} edits a function, and )ERASE {0} frees the name",
                header.name
            ),
            None => "a header is like Z←A NAME B;LOCAL".to_owned(),
        };
        self.definition_error(line, line.row.len(), &cause);
        None
    }

    /// Says whether the text was accepted.
    fn replace_current(&mut self, line: &Line, mut text: String) -> bool {
        if self
            .draft
            .as_ref()
            .is_some_and(|draft| draft.current.is_zero())
        {
            let Some(header) = self.new_header(line, &text) else {
                return false;
            };
            text = header.to_string();
            let original = self.draft.as_ref().and_then(|draft| draft.original.clone());
            let damaged = original.is_some_and(|own| self.machine.workspace.indicator.damage(&own));
            self.report_damage(damaged);
        }
        if let Some(draft) = &mut self.draft {
            draft.replace_current(text);
        }
        true
    }

    /// Acts on a request with a `⎕` in it, which ended at this column.
    fn display_request(&mut self, request: Request, line: &Line, end: usize) {
        let Some(draft) = &mut self.draft else { return };
        draft.current = request.number().unwrap_or(draft.current);
        let mut rest = line.skip_blanks(end);
        let closing = line
            .row
            .get(rest)
            .copied()
            .filter(|del| matches!(del, '∇' | '⍫'));
        if draft.locked {
            return self.definition_error(line, end, "a definition opened with ⍫ cannot be listed");
        }
        if closing.is_some() && !matches!(request, Request::Edit(..)) {
            rest = line.skip_blanks(rest + 1);
        }
        if rest < line.row.len() {
            return self.definition_error(
                line,
                rest,
                "only a closing ∇ may follow a listing, and nothing [n⎕m]",
            );
        }
        match request {
            Request::Edit(number, column) => return self.edit_characters(number, column),
            Request::ListFrom(first) => self.list_lines(first),
            Request::List(number) | Request::Go(number) => {
                self.listed(number).iter().for_each(|row| self.say(row));
            }
            Request::ListAll => self.list_all(closing.unwrap_or('∇')),
        }
        self.close_with(closing);
    }

    fn list_all(&mut self, del: char) {
        let Some(header) = self
            .draft
            .as_ref()
            .and_then(|draft| draft.text(Number::ZERO))
        else {
            return;
        };
        self.rows(format!("    {del} "), header)
            .iter()
            .for_each(|row| self.say(row));
        if let Some(draft) = &mut self.draft {
            draft.current = Number::ZERO;
        }
        self.list_lines(draft::LEAST_LINE);
        if !self.machine.console.attention.is_pending() {
            self.say(&format!("    {del}"));
        }
        if let Some(draft) = &mut self.draft {
            draft.advance();
        }
    }

    /// Lists from a line on, and leaves the last one listed current. ATTN cuts it short.
    fn list_lines(&mut self, first: Number) {
        for number in self
            .draft
            .as_ref()
            .map_or_else(Vec::new, |draft| draft.numbers_from(first))
        {
            if !self.machine.console.attention.is_pending() {
                self.listed(number)
                    .iter()
                    .for_each(|row| self.say(row.trim_end_matches(' ')));
            }
            if let Some(draft) = &mut self.draft {
                draft.current = number;
            }
        }
    }

    /// The rows in which a line of the draft is listed, or none if there is no such line.
    fn listed(&self, number: Number) -> Vec<String> {
        let text = self.draft.as_ref().and_then(|draft| draft.text(number));
        text.map_or_else(Vec::new, |text| self.rows(prompt(number), text))
    }

    fn rows(&self, mut prefix: String, text: &str) -> Vec<String> {
        let reader = self.machine.reader();
        let tokens = reader.tokenize(text).tokens;
        if Listing::is_outdented(&tokens, reader) {
            prefix.pop();
        }
        let fold = Fold {
            width: self.machine.width(),
            first: prefix.chars().count(),
            later: CONTINUATION,
        };
        let prefixes = std::iter::once(prefix).chain(std::iter::repeat(" ".repeat(CONTINUATION)));
        prefixes
            .zip(self.machine.listing(text, &tokens, fold).segments)
            .map(|(prefix, own)| prefix + &own)
            .collect()
    }
}
