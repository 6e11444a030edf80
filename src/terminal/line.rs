//! A line being typed: the carrier, visual fidelity, and the ways to mend a slip.
//!
//! The entry is what the line looks like, whatever the order of typing. Two rows take every
//! strike: the entry, and the ink on the present line of paper. They part when a correction
//! feeds the paper, when RUBOUT echoes, or when typing goes on from output that is no part of
//! the entry. Erasing and inserting, which no paper could do, belong to the modern keyboard.

use super::entry;
use super::spelling::Spelling;
use crate::charset::{BACKSPACE, Cell, LINE_FEED, Place, Row, overstrike};
use crate::machine::{Manner, Prompt, PromptKind, Reading};

#[derive(Debug)]
pub struct Line {
    spelling: Spelling,
    entry: Row,
    pub ink: Row,
    /// The lines of paper that have been fed past, for the owner to take.
    pub fed: Vec<Row>,
    /// A glyph pushes the rest of the line aside, and does not strike over it.
    pub inserting: bool,
    /// The entry is the strikes themselves.
    pub raw: bool,
    /// The column of the entry that is struck next.
    column: usize,
    /// How far the carrier is ahead of that column, through RUBOUT's echoes or spelled output.
    drift: usize,
    last_struck: Option<usize>,
    erased_from: Option<usize>,
    start: Start,
}

/// The line before anything was typed.
#[derive(Debug)]
struct Start {
    entry: Row,
    ink: Row,
    column: usize,
    drift: usize,
    /// The columns that erasing leaves alone.
    protected: usize,
    literal: bool,
    /// At a Teletype mnemonics are typed by themselves, and only then laid over this prompt.
    under: Option<(Row, usize)>,
}

impl Line {
    /// `ink` is what the paper shows on this line once the prompt has been printed.
    pub fn new(prompt: &Prompt, spelling: Spelling, ink: Row) -> Self {
        let mut entry = Row::default();
        for (column, glyph) in prompt.row.chars().enumerate() {
            entry.strike(column, glyph);
        }
        let column = spelling.carrier(prompt);
        let teletype = spelling.device.is_teletype();
        let under = teletype.then(|| (std::mem::take(&mut entry), prompt.carrier));
        let protected = match prompt.kind {
            _ if teletype => column,
            PromptKind::Output => 0,
            PromptKind::Plain | PromptKind::Continued => column.min(entry.cells.len()),
        };
        let continued = prompt.kind == PromptKind::Continued;
        let drift = if continued {
            ink.cells.len().saturating_sub(column)
        } else {
            0
        };
        Self {
            spelling,
            entry: entry.clone(),
            ink: ink.clone(),
            fed: Vec::new(),
            inserting: teletype,
            raw: false,
            column,
            drift,
            last_struck: None,
            erased_from: None,
            start: Start {
                entry,
                ink,
                column,
                drift,
                protected,
                literal: prompt.literal,
                under,
            },
        }
    }

    /// The carrier's column on the paper.
    /// A line that has come all at once, with nobody watching it being typed.
    pub fn typed_whole(prompt: &Prompt, manner: Manner, spelling: Spelling, text: &str) -> Self {
        let mut line = Self::new(prompt, spelling, Row::printed(&spelling.spell(prompt.row)));
        line.raw = manner.raw;
        line.type_text(text);
        line
    }

    pub fn carrier(&self) -> usize {
        self.column + self.drift
    }

    pub fn is_at_end(&self) -> bool {
        self.column >= self.entry.cells.len()
    }

    pub fn is_untouched(&self) -> bool {
        !self.entry.cells.iter().any(|cell| cell.typed)
    }

    /// What stands to the right of the prompt, in a form that can be typed again.
    pub fn typed_text(&self) -> String {
        let cells = self.entry.cells.iter().skip(self.start.protected);
        cells.map(entry::as_typed).collect()
    }

    /// Types Unicode text, in which a backspace moves the carrier and a line feed corrects.
    pub fn type_text(&mut self, text: &str) {
        let teletype = self.start.under.is_some();
        let mut folding = self.spelling.dialect.typing.folding;
        let mut place = self.place();
        if teletype && text.is_ascii() {
            // Here `^` is no look-alike of `∧`, but the spelling of `↑`.
            (folding.spares_text, place) = (true, Place::Text);
        }
        let inserting = self.inserting;
        for strike in place.fold(text, folding).chars() {
            match strike {
                BACKSPACE => {
                    self.back();
                    self.inserting = false;
                    continue;
                }
                LINE_FEED => self.correct(),
                '\t' if teletype => self.strike(' '),
                _ => self.strike(strike),
            }
            self.inserting = inserting;
        }
        self.inserting = inserting;
    }

    fn strike(&mut self, typed: char) {
        let glyph = self.spelling.dialect.typing.folding.case.fold(typed);
        let opens = self.inserting && !self.is_at_end() && !self.completes_overstrike(glyph);
        let carrier = self.carrier();
        for (row, column) in [(&mut self.entry, self.column), (&mut self.ink, carrier)] {
            if opens && column < row.cells.len() {
                row.cells.insert(column, Cell::BLANK);
            }
            let cell = row.strike(column, glyph);
            if glyph != ' ' {
                cell.typed = true;
                cell.lower_case = glyph != typed;
            }
        }
        self.last_struck = Some(self.column);
        self.column += 1;
    }

    /// Even while inserting, a glyph, Left and its partner make an overstrike.
    fn completes_overstrike(&self, glyph: char) -> bool {
        let held = self.entry.cells[self.column].glyph;
        self.last_struck == Some(self.column)
            && self.start.under.is_none()
            && overstrike::merge(held, glyph).is_some_and(|made| made != held)
    }

    /// Why the cell just struck will be refused, if it will.
    pub fn complaint(&self) -> Option<String> {
        let cell = self.entry.cells.get(self.last_struck?)?;
        let dialect = self.spelling.dialect;
        let foreign = self.start.under.is_none()
            && !dialect.typing.accepts(cell.glyph)
            && !entry::asks_teacher(&self.entry.cells);
        (cell.bad || foreign).then(|| entry::explain(cell, dialect))
    }

    pub fn back(&mut self) {
        let margin = self.start.under.as_ref().map_or(0, |_| self.start.column);
        self.column = self.column.saturating_sub(1).max(margin);
    }

    pub fn forward(&mut self) {
        self.column += usize::from(self.column < self.end());
    }

    pub fn go_to_start(&mut self) {
        self.column = self.start.protected;
    }

    pub fn go_to_end(&mut self) {
        self.column = self.end();
    }

    fn end(&self) -> usize {
        self.entry.cells.len().max(self.start.column)
    }

    /// Takes away the character left of the carrier.
    pub fn erase_back(&mut self) {
        let is_typed = |column: usize| self.entry.cells.get(column).is_some_and(|cell| cell.typed);
        if self.column > self.start.protected || (self.column > 0 && is_typed(self.column - 1)) {
            self.column -= 1;
            self.erase();
        }
    }

    /// Takes away the character at the carrier. The gap closes, so what is typed next is inserted.
    pub fn erase(&mut self) {
        let in_prompt = self.column < self.start.protected;
        let carrier = self.carrier();
        for (row, original, column) in [
            (&mut self.entry, &self.start.entry, self.column),
            (&mut self.ink, &self.start.ink, carrier),
        ] {
            match row.cells.get_mut(column) {
                Some(cell) if in_prompt => {
                    *cell = original.cells.get(column).cloned().unwrap_or(Cell::BLANK);
                }
                Some(_) => drop(row.cells.remove(column)),
                None => {}
            }
        }
        self.inserting |= !in_prompt && !self.is_at_end();
        self.last_struck = None;
    }

    /// Puts the line back as it was before anything was typed.
    pub fn clear(&mut self) {
        self.entry = self.start.entry.clone();
        self.ink = self.start.ink.clone();
        (self.column, self.drift) = (self.start.column, self.start.drift);
        (self.last_struck, self.erased_from) = (None, None);
    }

    /// Types an earlier line in place of this one.
    pub fn replace(&mut self, text: &str) {
        self.clear();
        self.column = self.start.protected;
        self.entry.cells.truncate(self.column);
        self.ink.cells.truncate(self.carrier());
        text.chars().for_each(|glyph| self.strike(glyph));
        (self.inserting, self.last_struck) = (true, None);
    }

    /// ATTN or LINE FEED: drops the carrier's cell and all to its right, and feeds the paper.
    pub fn correct(&mut self) {
        self.entry.cells.truncate(self.column);
        self.erased_from = Some(match &self.start.under {
            Some((_, carrier)) => carrier + self.column - self.start.column,
            None => self.column,
        });
        self.feed();
        if let Some(mark) = self.spelling.dialect.typing.correction_mark {
            let mark = if self.start.under.is_some() {
                'V'
            } else {
                mark
            };
            self.ink.strike(self.carrier(), mark);
            self.feed();
        }
    }

    /// RUBOUT: drops the last character. Paper cannot unprint it, so a mark is echoed.
    pub fn rub_out(&mut self, echo: char) {
        self.go_to_end();
        if self.column > self.start.protected {
            self.ink.strike(self.carrier(), echo);
            self.column -= 1;
            self.drift += 2;
            self.entry.cells.truncate(self.column);
        }
    }

    /// Ctrl-U at a printing terminal: echoes a mark three times, and starts again on a new line.
    pub fn abandon(&mut self, echo: char) {
        self.go_to_end();
        for column in self.carrier()..self.carrier() + 3 {
            self.ink.strike(column, echo);
        }
        self.feed();
        self.clear();
    }

    /// Ctrl-R: prints the line as it now stands on a new line of paper.
    pub fn retype(&mut self) {
        self.feed();
        self.ink = self.entry.clone();
        self.drift = 0;
        let prompt = self.start.ink.cells.iter().take(self.start.protected);
        for (column, cell) in prompt.enumerate() {
            self.ink.strike(column, cell.glyph);
        }
    }

    fn feed(&mut self) {
        self.fed.push(std::mem::take(&mut self.ink));
    }

    /// RETURN. Gives the entry, and the reason if it has a bad character.
    pub fn submit(&self) -> (Reading, Option<String>) {
        let under = self.start.under.as_ref();
        let typed = entry::Typed {
            row: &self.entry,
            under: under.map(|(row, carrier)| (row, *carrier, self.start.column)),
            literal: self.start.literal,
            raw: self.raw,
            erased_from: self.erased_from,
        };
        typed.read(self.spelling.dialect)
    }

    fn place(&self) -> Place {
        let start = if self.start.literal {
            Place::Text
        } else {
            Place::Code
        };
        let before = self.entry.cells.iter().take(self.column);
        before.fold(start, |place, cell| place.after(cell.glyph))
    }
}
