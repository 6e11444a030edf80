//! A line being typed: the carrier, and visual fidelity.
//!
//! The entry is what the line looks like, whatever the order of typing. Two rows take every
//! strike: the entry, and the ink on the present line of paper. They part when a correction
//! feeds the paper, or when typing goes on from output that is not part of the entry.

use super::entry;
use super::spelling::Spelling;
use crate::charset::{BACKSPACE, LINE_FEED, Place, Row};
use crate::machine::{Prompt, Reading};

#[derive(Debug)]
pub struct Line {
    spelling: Spelling,
    entry: Row,
    pub ink: Row,
    /// The lines of paper that corrections have fed past, for the owner to take.
    pub fed: Vec<Row>,
    pub carrier: usize,
    literal: bool,
    erased_from: Option<usize>,
    /// At a Teletype mnemonics are typed by themselves, and only then laid over the prompt.
    under: Option<(Row, usize)>,
    /// The column in which typing began.
    start: usize,
}

impl Line {
    /// `ink` is what the paper already shows on this line, and `carrier` where typing begins.
    pub fn new(prompt: &Prompt, spelling: Spelling, ink: Row, carrier: usize) -> Self {
        let mut entry = Row::default();
        for (column, glyph) in prompt.row.chars().enumerate() {
            entry.strike(column, glyph);
        }
        let under =
            (spelling.device.is_teletype()).then(|| (std::mem::take(&mut entry), prompt.carrier));
        Self {
            spelling,
            entry,
            ink,
            fed: Vec::new(),
            carrier,
            literal: prompt.literal,
            erased_from: None,
            under,
            start: carrier,
        }
    }

    /// Types Unicode text, in which a backspace moves the carrier and a line feed corrects.
    pub fn type_text(&mut self, text: &str) {
        let mut folding = self.spelling.dialect.typing.folding;
        let mut place = self.place();
        if self.under.is_some() && text.is_ascii() {
            // Here `^` is no look-alike of `∧`, but the spelling of `↑`.
            (folding.spares_text, place) = (true, Place::Text);
        }
        let text = place.fold(text, folding);
        for strike in text.chars() {
            match strike {
                BACKSPACE => self.carrier = self.carrier.saturating_sub(1),
                LINE_FEED => self.correct(),
                '\t' if self.under.is_some() => self.strike(' '),
                _ => self.strike(strike),
            }
        }
    }

    /// Strikes one glyph, and moves the carrier on.
    pub fn strike(&mut self, typed: char) {
        let glyph = self.spelling.dialect.typing.folding.case.fold(typed);
        for row in [&mut self.entry, &mut self.ink] {
            let cell = row.strike(self.carrier, glyph);
            if glyph != ' ' {
                cell.typed = true;
                cell.lower_case = glyph != typed;
            }
        }
        self.carrier += 1;
    }

    /// ATTN or LINE FEED: drops the carrier's cell and all to its right, and feeds the paper.
    pub fn correct(&mut self) {
        self.entry.cells.truncate(self.carrier);
        self.erased_from = Some(self.carrier);
        self.fed.push(std::mem::take(&mut self.ink));
        if let Some(mark) = self.spelling.dialect.typing.correction_mark {
            let mut row = Row::default();
            let mark = if self.under.is_some() { 'V' } else { mark };
            row.strike(self.carrier, mark);
            self.fed.push(row);
        }
    }

    /// RETURN. Gives the entry, and the reason if it has a bad character.
    pub fn submit(&self) -> (Reading, Option<String>) {
        let typed = entry::Typed {
            row: &self.entry,
            under: (self.under.as_ref()).map(|(row, carrier)| (row, *carrier, self.start)),
            literal: self.literal,
            erased_from: self.erased_from,
        };
        typed.read(self.spelling.dialect)
    }

    fn place(&self) -> Place {
        let start = if self.literal {
            Place::Text
        } else {
            Place::Code
        };
        let before = self.entry.cells.iter().take(self.carrier);
        before.fold(start, |place, cell| place.after(cell.glyph))
    }
}
