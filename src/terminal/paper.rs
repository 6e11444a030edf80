//! The paper: rows of cells that hold every strike. The screen, the log and a printout are views.

use std::collections::VecDeque;

use super::Transcript;
use crate::charset::{BACKSPACE, Code, LINE_FEED, NEWLINE, Row};

/// Older rows fall off the back of the desk. The log keeps them all.
const ROWS_KEPT: usize = 20_000;
/// Bare output need never end its line.
const LONGEST_ROW: usize = 2_000;
const CELLS_KEPT: usize = 2_000_000;
pub const FORM_FEED: char = '\u{c}';

#[derive(Default)]
pub struct Paper {
    rows: VecDeque<Row>,
    cells: usize,
    /// How many rows have fallen off.
    first: usize,
    /// The row at the carrier. While a line is being typed, that line holds it.
    pub current: Row,
    pub carrier: usize,
    /// The number of the row with which a tube's page begins.
    pub page: usize,
    /// The code on the line, if the typeball is the one made for the other.
    pub wrong_ball: Option<Code>,
    pub log: Option<Transcript>,
}

impl Paper {
    pub fn print(&mut self, character: char) {
        match character {
            NEWLINE => self.return_carrier(),
            LINE_FEED => self.feed(),
            BACKSPACE => self.carrier = self.carrier.saturating_sub(1),
            '\r' => self.carrier = 0,
            '\t' => self.carrier = ((self.carrier / 8 + 1) * 8).min(LONGEST_ROW),
            FORM_FEED => {
                self.return_carrier();
                self.page = self.end();
            }
            // Padding and the bell leave no mark.
            '\0' | '\u{7}' | '\u{7f}' => {}
            _ => {
                if self.carrier >= LONGEST_ROW {
                    self.return_carrier();
                }
                self.current.strike(self.carrier, character);
                self.carrier += 1;
            }
        }
    }

    pub fn return_carrier(&mut self) {
        self.feed();
        self.carrier = 0;
    }

    /// Returns the carrier unless it stands at the start of a clean line.
    pub fn start_line(&mut self) {
        if self.carrier > 0 || !self.current.cells.is_empty() {
            self.return_carrier();
        }
    }

    fn feed(&mut self) {
        let row = std::mem::take(&mut self.current);
        self.add(row);
    }

    /// Adds a finished row.
    pub fn add(&mut self, row: Row) {
        let row = self.through_ball(&row).unwrap_or(row);
        if let Some(log) = &mut self.log {
            log.print_row(&row);
        }
        self.cells += row.cells.len();
        self.rows.push_back(row);
        while self.rows.len() > ROWS_KEPT || (self.cells > CELLS_KEPT && self.rows.len() > 1) {
            self.cells -= self.rows.pop_front().map_or(0, |row| row.cells.len());
            self.first += 1;
        }
    }

    /// The number of the oldest row that is kept. Rows keep their numbers for good.
    pub fn first(&self) -> usize {
        self.first
    }

    /// The number of the row at the carrier.
    pub fn end(&self) -> usize {
        self.first + self.rows.len()
    }

    /// The finished rows from this number on.
    pub fn rows_from(&self, number: usize) -> impl Iterator<Item = &Row> {
        self.rows.iter().skip(number.saturating_sub(self.first))
    }

    pub fn row(&self, number: usize) -> Option<&Row> {
        self.rows.get(number.checked_sub(self.first)?)
    }

    /// What the wrong ball makes of a row: each code is looked up in the other table.
    pub fn through_ball(&self, row: &Row) -> Option<Row> {
        let code = self.wrong_ball?;
        let ball = match code {
            Code::Pttc => Code::Correspondence,
            _ => Code::Pttc,
        };
        let mut printed = Row::default();
        for (column, cell) in row.cells.iter().enumerate() {
            for &strike in cell.strikes() {
                let Some((first, second)) = code.strikes(strike) else {
                    printed.strike(column, strike).typed = cell.typed;
                    continue;
                };
                for position in [first].into_iter().chain(second) {
                    let glyph = ball.glyph(position).unwrap_or(' ');
                    printed.strike(column, glyph).typed = cell.typed;
                }
            }
        }
        Some(printed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn print(paper: &mut Paper, text: &str) -> Vec<String> {
        text.chars().for_each(|character| paper.print(character));
        paper.rows_from(0).map(Row::text).collect()
    }

    #[test]
    fn a_line_feed_leaves_the_carrier_in_its_column() {
        let rows = print(&mut Paper::default(), "⎕:\u{b}○\u{8}|\r1\n");
        assert_eq!(rows, ["⎕:", "1 ⌽"]);
    }

    #[test]
    fn the_wrong_ball_prints_a_cipher() {
        let mut paper = Paper {
            wrong_ball: Some(Code::Correspondence),
            ..Paper::default()
        };
        assert_eq!(print(&mut paper, ")OFF 45\n"), ["|QCC 84"]);
    }

    #[test]
    fn old_rows_fall_off_and_the_rest_keep_their_numbers() {
        let mut paper = Paper::default();
        print(&mut paper, &("\n".repeat(ROWS_KEPT + 2) + "A\n"));
        assert_eq!(paper.first(), 3);
        assert_eq!(paper.row(ROWS_KEPT + 2).map(Row::text), Some("A".into()));
    }
}
