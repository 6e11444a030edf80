//! Listings of an open definition, and APL*STAR's search and replacement within one.

use super::draft::Number;
use super::request::Range;
use crate::dialect::{Complaint, Dels, NextLine};
use crate::session::Session;
use crate::session::commands::{Refused, Reply};
use crate::syntax::{Fold, Listing, Token, canonical};

/// The indent of a listed line's later segments.
const CONTINUATION: usize = 6;
/// A line is searched as if so many blanks followed it.
const PADDING: usize = 10;

/// `/s/` or `/s/t/`, with any character in place of the slash.
pub(super) struct Search {
    wanted: String,
    replacement: Option<String>,
}

impl Search {
    /// Also gives the del that follows it.
    pub fn parse(text: &str) -> Option<(Self, Option<char>)> {
        let pieces: Vec<&str> = text.split(text.chars().next()?).skip(1).collect();
        let (wanted, replacement, rest) = match pieces[..] {
            [wanted, rest] => (wanted, None, rest.trim()),
            [wanted, replacement, rest] => (wanted, Some(replacement.to_owned()), rest.trim()),
            _ => return None,
        };
        let wanted = wanted.to_owned();
        matches!(rest, "" | "∇" | "⍫").then(|| {
            (
                Self {
                    wanted,
                    replacement,
                },
                rest.chars().next(),
            )
        })
    }
}

impl Session {
    /// Obeys `[⎕]` and its like. `del` is the one that closes the request, or else `∇`.
    pub(super) fn list_request(&mut self, range: Range, del: char) {
        let has_dels = match self.editor_rules().listing.dels {
            Dels::None => false,
            Dels::Whole => range == Range::All,
            Dels::Ends => true,
        };
        self.list_lines(range, has_dels.then_some(del));
    }

    /// Lists lines, with dels at the function's ends if one is given. ATTN cuts it short.
    pub(super) fn list_lines(&mut self, range: Range, del: Option<char>) {
        let Some(draft) = &self.draft else { return };
        let (rules, numbers) = (&draft.rules.listing, draft.numbers_in(range));
        let with_del = |text: &str| del.map(|del| text.replace('∇', &del.to_string()));
        for &number in &numbers {
            let rows = match with_del(rules.opening).filter(|_| number.is_zero()) {
                Some(opening) => self.rows(opening, number),
                None => self.listed(number),
            };
            self.list_rows(&rows);
        }
        let closing = with_del(rules.closing).filter(|_| range.bounds().1 == Number::MAX);
        self.list_rows(closing.as_slice());
        self.move_past(range, numbers.last().copied());
    }

    fn list_rows(&mut self, rows: &[String]) {
        if !self.machine.console.attention.is_pending() {
            rows.iter()
                .for_each(|row| self.say(row.trim_end_matches(' ')));
        }
    }

    /// Sets the prompt that follows a request for a range.
    fn move_past(&mut self, range: Range, last_listed: Option<Number>) {
        let Some(draft) = &mut self.draft else { return };
        match (range, draft.rules.listing.next_line) {
            (Range::One(_), _) => {}
            (Range::From(first), NextLine::LastListed) => {
                draft.current = last_listed.unwrap_or(first)
            }
            (_, NextLine::Whole) => {
                draft.current = draft.last().floor();
                draft.advance();
            }
            _ => {
                draft.current = draft.last();
                draft.advance();
            }
        }
    }

    /// The rows in which a line of the draft is listed, or none if there is no such line.
    pub(super) fn listed(&self, number: Number) -> Vec<String> {
        let width = self.editor_rules().listing.number_width;
        self.rows(
            format!("{:width$} ", format!("[{}]", number.normalize())),
            number,
        )
    }

    fn rows(&self, mut prefix: String, number: Number) -> Vec<String> {
        let Some(text) = self.draft.as_ref().and_then(|draft| draft.text(number)) else {
            return Vec::new();
        };
        let reader = self.machine.reader();
        let tokens = reader.tokenize(text).tokens;
        if self.editor_rules().listing.outdents && Listing::is_outdented(&tokens, reader) {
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

    /// An empty text matches a whole line, and the header only if that is all that was asked for.
    /// If one line cannot be replaced, none is.
    pub(super) fn search(&mut self, range: Range, search: &Search) -> Reply {
        let Some(draft) = &self.draft else {
            return Ok(());
        };
        let (reader, wanted) = (self.machine.reader(), &search.wanted);
        let matching = |number: Number| {
            let text = canonical(draft.text(number)?, reader) + &" ".repeat(PADDING);
            let is_spared = wanted.is_empty() && number.is_zero() && range != Range::One(number);
            (text.contains(wanted) && !is_spared).then_some((number, text))
        };
        let mut changes = Vec::new();
        for (number, text) in draft
            .numbers_in(range)
            .into_iter()
            .filter_map(matching)
            .collect::<Vec<_>>()
        {
            let Some(new) = &search.replacement else {
                self.list_rows(&self.listed(number));
                continue;
            };
            let text = if wanted.is_empty() {
                new.clone()
            } else {
                text.replace(wanted, new)
            };
            if reader.tokenize(&text).tokens.iter().any(Token::is_del) {
                return Err(Refused::new(Complaint::Edit, "a line cannot hold ∇"));
            }
            changes.push((
                number,
                if number.is_zero() {
                    self.checked_header(&text)?
                } else {
                    text.trim().to_owned()
                },
            ));
        }
        for (number, text) in changes {
            match &mut self.draft {
                Some(draft) if text.is_empty() => draft.delete(number),
                Some(draft) => draft.replace(number, text),
                None => {}
            }
        }
        self.move_past(range, None);
        Ok(())
    }
}
