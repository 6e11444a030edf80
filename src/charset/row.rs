//! One line of paper: a cell for each column, which holds every strike made there.
//!
//! Nearly every cell is struck once, so the list of strikes is boxed and usually absent.

use super::{BACKSPACE, BAD, overstrike};

/// More different strikes than this only blacken a cell.
const MOST_STRIKES: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    /// What the strikes make, or the last of them if they make nothing.
    pub glyph: char,
    /// The strikes make no character, and no further strike mends that.
    pub bad: bool,
    /// The typist struck here, and not only the computer.
    pub typed: bool,
    /// A lower-case letter was typed, and folded.
    pub lower_case: bool,
    pile: Option<Box<Pile>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Pile(Vec<char>);

impl Cell {
    pub const BLANK: Self = Self {
        glyph: ' ',
        bad: false,
        typed: false,
        lower_case: false,
        pile: None,
    };

    /// The character that the cell stands for.
    pub fn character(&self) -> char {
        if self.bad { BAD } else { self.glyph }
    }

    /// The different strikes, in the order in which they were made.
    pub fn strikes(&self) -> &[char] {
        match &self.pile {
            Some(pile) => &pile.0,
            None => std::slice::from_ref(&self.glyph),
        }
    }

    fn strike(&mut self, glyph: char) {
        if glyph == ' ' || self.strikes().contains(&glyph) {
            return;
        }
        if self.glyph == ' ' {
            self.glyph = glyph;
            return;
        }
        let held = self.glyph;
        let pile = self.pile.get_or_insert_with(|| Box::new(Pile(vec![held])));
        if pile.0.len() < MOST_STRIKES {
            pile.0.push(glyph);
        }
        let merged = overstrike::merge(held, glyph).filter(|_| !self.bad);
        self.bad = merged.is_none();
        self.glyph = merged.unwrap_or(glyph);
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    pub cells: Vec<Cell>,
}

impl Row {
    /// The row that printing leaves, backspaces and all.
    pub fn printed(text: &str) -> Self {
        let mut row = Self::default();
        let mut carrier = 0_usize;
        for character in text.chars() {
            if character == BACKSPACE {
                carrier = carrier.saturating_sub(1);
            } else {
                row.strike(carrier, character);
                carrier += 1;
            }
        }
        row
    }

    /// Strikes a column. A blank marks nothing, but lengthens the row.
    pub fn strike(&mut self, column: usize, glyph: char) -> &mut Cell {
        self.reach(column + 1);
        self.cells[column].strike(glyph);
        &mut self.cells[column]
    }

    /// Pads the row with blanks to so many columns.
    pub fn reach(&mut self, columns: usize) {
        if self.cells.len() < columns {
            self.cells.resize(columns, Cell::BLANK);
        }
    }

    /// The row as inner text, with no trailing blanks. Strikes that make no character are all
    /// kept, with backspaces between them, so that printing the text gives this row again.
    pub fn text(&self) -> String {
        let mut text = String::with_capacity(self.cells.len());
        for cell in &self.cells {
            if !cell.bad {
                text.push(cell.glyph);
                continue;
            }
            for &strike in cell.strikes() {
                match overstrike::strikes(strike) {
                    Some([first, second]) => text.extend([first, BACKSPACE, second]),
                    None => text.push(strike),
                }
                text.push(BACKSPACE);
            }
            text.pop();
        }
        text.truncate(text.trim_end_matches(' ').len());
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_what_it_looks_like() {
        assert_eq!(Row::printed("1 3\u{8}\u{8}+").text(), "1+3");
        assert_eq!(Row::printed("\u{8}○\u{8}|\u{8} A  ").text(), "⌽A");
    }

    #[test]
    fn a_bad_cell_keeps_its_strikes_and_cannot_be_mended() {
        let row = Row::printed("Q\u{8}○\u{8}|");
        assert_eq!(row.cells[0].character(), BAD);
        assert_eq!(Row::printed(&row.text()), row);
        assert_eq!(Row::printed("⍫\u{8}_").text(), "∇\u{8}~\u{8}_");
    }
}
