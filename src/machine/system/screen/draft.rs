//! Lines of text with a cursor, as the editor changes and shows them.

use crate::machine::{Keystroke, Picture};

const REVERSED: u8 = 2;
const TAB: usize = 4;

pub struct Draft {
    /// There is always one.
    lines: Vec<Vec<char>>,
    row: usize,
    column: usize,
    /// The first row and column in view.
    corner: [usize; 2],
    overwrites: bool,
}

/// The least move of a window's start that brings a place into view.
pub fn scrolled(start: usize, length: usize, place: usize) -> usize {
    start
        .min(place)
        .max((place + 1).saturating_sub(length.max(1)))
}

impl Draft {
    pub fn new(lines: &[String]) -> Self {
        let mut lines = Vec::from_iter(lines.iter().map(|line| line.chars().collect()));
        lines.resize(lines.len().max(1), Vec::new());
        Self {
            lines,
            row: 0,
            column: 0,
            corner: [0; 2],
            overwrites: false,
        }
    }

    pub fn lines(&self) -> Vec<String> {
        self.lines.iter().map(String::from_iter).collect()
    }

    pub fn go_to(&mut self, row: usize, column: usize) {
        self.row = row.min(self.lines.len() - 1);
        self.column = column.min(self.lines[self.row].len());
    }

    /// `page` is the number of rows in view.
    pub fn press(&mut self, key: Keystroke, page: usize) {
        let (row, column, is_last) = (self.row, self.column, self.row + 1 == self.lines.len());
        let line = &mut self.lines[row];
        let is_at_end = column == line.len();
        match key {
            Keystroke::Character(character) => {
                let replaced = usize::from(self.overwrites && !is_at_end);
                line.splice(column..column + replaced, [character]);
                self.column += 1;
            }
            Keystroke::Tab => {
                for _ in column % TAB..TAB {
                    self.press(Keystroke::Character(' '), page);
                }
            }
            Keystroke::Enter => {
                let rest = line.split_off(column);
                self.lines.insert(row + 1, rest);
                self.go_to(row + 1, 0);
            }
            Keystroke::Delete if !is_at_end => _ = line.remove(column),
            Keystroke::Delete if !is_last => {
                let next = self.lines.remove(row + 1);
                self.lines[row].extend(next);
            }
            Keystroke::Backspace if (row, column) != (0, 0) => {
                self.press(Keystroke::Left, page);
                self.press(Keystroke::Delete, page);
            }
            Keystroke::DeleteLine => {
                self.lines.remove(row);
                self.lines.resize(self.lines.len().max(1), Vec::new());
                self.go_to(row, 0);
            }
            Keystroke::Insert => self.overwrites ^= true,
            Keystroke::Left if column == 0 && row > 0 => self.go_to(row - 1, usize::MAX),
            Keystroke::Left => self.go_to(row, column.saturating_sub(1)),
            Keystroke::Right if is_at_end && !is_last => self.go_to(row + 1, 0),
            Keystroke::Right => self.go_to(row, column + 1),
            Keystroke::Up => self.go_to(row.saturating_sub(1), column),
            Keystroke::Down => self.go_to(row + 1, column),
            Keystroke::PageUp => self.go_to(row.saturating_sub(page), column),
            Keystroke::PageDown => self.go_to(row + page, column),
            Keystroke::Home => self.go_to(row, 0),
            Keystroke::End => self.go_to(row, usize::MAX),
            _ => {}
        }
    }

    /// A title, and beneath it the lines around the cursor, with their numbers.
    pub fn picture(&mut self, title: &str, [rows, columns]: [usize; 2]) -> Picture {
        let margin = format!("[{}] ", self.lines.len() - 1).len().max(5);
        let (height, width) = (rows.saturating_sub(1), columns.saturating_sub(margin));
        let top = scrolled(self.corner[0], height, self.row);
        let left = scrolled(self.corner[1], width, self.column);
        self.corner = [top, left];
        let mut rows = vec![Vec::from_iter(
            format!(" {title:columns$}")
                .chars()
                .map(|own| (own, REVERSED)),
        )];
        for (number, line) in self.lines.iter().enumerate().skip(top).take(height) {
            let number = format!("{:margin$}", format!("[{number}]"));
            let shown = number
                .chars()
                .chain(line.iter().copied().skip(left).take(width));
            rows.push(shown.map(|own| (own, 0)).collect());
        }
        Picture {
            rows,
            cursor: Some([1 + self.row - top, margin + self.column - left]),
            ..Picture::default()
        }
    }
}
