//! Values on the paper, folded at the width.
//!
//! Fields go to the sheet one at a time, so a huge array starts to print at once and the sink
//! can abandon it.

use std::ops::Range;

use super::layout::{Layout, is_nested, require_flat};
use super::text::{column_count, gap_before, line_count, row_count};
use super::{Sheet, Style, nested};
use crate::array::Value;
use crate::charset::{LINE_FEED, NEWLINE};
use crate::dialect::{Folding, LineEnd};
use crate::error::Result;

/// What a continuation line starts with.
const INDENT: [char; 6] = [' '; 6];

/// Writes a value and ends its last line, if it has one.
pub fn print(sheet: &mut Sheet, value: &Value, style: &Style) -> Result<()> {
    show(sheet, value, style)?;
    if style.rules().empty_shows_rows && row_count(value.shape()) == 0 {
        return Ok(());
    }
    sheet.newline()
}

/// Writes a value from the sheet's present column, and does not end the last line.
pub fn show(sheet: &mut Sheet, value: &Value, style: &Style) -> Result<()> {
    let rules = style.rules();
    require_flat(value, rules.refuses_nested, style)?;
    if is_nested(value) {
        return show(sheet, &nested::rectangle(value, style)?, style);
    }
    if value.is_empty() {
        if rules.empty_shows_rows {
            for _ in 1..line_count(value.shape(), rules) {
                style.poll()?;
                sheet.newline()?;
            }
        }
        return Ok(());
    }
    let layout = Layout::measure(value, rules.vector_gap, style)?;
    if value.rank() > 1 && sheet.column() > 0 {
        sheet.newline()?;
    }
    let mut printer = Printer {
        sheet,
        style,
        value,
        layout,
        field: Vec::new(),
    };
    if rules.folding == Folding::Blocks && row_count(value.shape()) > 1 {
        printer.blocks()
    } else {
        printer.rows(0..column_count(value.shape()))
    }
}

struct Printer<'a, 'sheet> {
    sheet: &'a mut Sheet<'sheet>,
    style: &'a Style<'a>,
    value: &'a Value,
    layout: Layout<'a>,
    field: Vec<char>,
}

impl Printer<'_, '_> {
    /// Prints as many columns as fit, in every row, and then the next after a blank line.
    fn blocks(&mut self) -> Result<()> {
        let count = column_count(self.value.shape());
        let (mut first, mut used) = (0, 0);
        for column in 0..count {
            self.fill_field(column, column);
            let width = self.field.len();
            used += self.layout.gap(column) + width;
            if column > first && used > self.sheet.width() {
                self.rows(first..column)?;
                self.sheet.newline()?;
                self.sheet.newline()?;
                (first, used) = (column, INDENT.len() + width);
            }
        }
        self.rows(first..count)
    }

    fn rows(&mut self, columns: Range<usize>) -> Result<()> {
        let shape = self.value.shape();
        for row in 0..row_count(shape) {
            self.style.poll()?;
            if row > 0 {
                self.end_row(gap_before(shape, row, self.style.rules()))?;
            }
            if columns.start > 0 {
                self.sheet.append(&INDENT);
            }
            let start = row * column_count(shape);
            match self.value.chars() {
                Some(chars) => self.characters(&chars[start..][columns.clone()])?,
                None => self.fields(start, columns.clone())?,
            }
        }
        Ok(())
    }

    fn end_row(&mut self, gap: usize) -> Result<()> {
        // XM6 put each blank line in its buffer as a mark two columns wide, and a mark that
        // did not fit cost a line of its own.
        let marks_overflow = gap > 0 && self.reserves() && !self.sheet.fits(2 * gap);
        (0..=gap + usize::from(marks_overflow)).try_for_each(|_| self.sheet.newline())
    }

    fn fields(&mut self, start: usize, columns: Range<usize>) -> Result<()> {
        for column in columns.clone() {
            self.style.poll()?;
            self.fill_field(start + column, column);
            let gap = if column > columns.start {
                &INDENT[..self.layout.gap(column)]
            } else {
                &[]
            };
            match self.layout.reserve().filter(|_| self.reserves()) {
                Some(reserve) => {
                    self.put(gap)?;
                    self.fold_for(reserve)?;
                    // The reserve is one short for the longest floats.
                    if !self.sheet.fits(self.field.len()) {
                        self.sheet.newline()?;
                    }
                }
                None => {
                    if !self.fold_for(gap.len() + self.field.len())? {
                        self.sheet.append(gap);
                    }
                }
            }
            self.sheet.append(&self.field);
        }
        Ok(())
    }

    fn characters(&mut self, mut text: &[char]) -> Result<()> {
        loop {
            self.style.poll()?;
            text = match (self.style.rules().line_end, text) {
                (_, []) => return Ok(()),
                (LineEnd::ReturnAndFeed, ['\r', LINE_FEED, rest @ ..])
                | (LineEnd::Return, ['\r', NEWLINE, rest @ ..] | ['\r', rest @ ..])
                | (_, [NEWLINE, rest @ ..]) => {
                    if self.reserves() {
                        self.fold_for(1)?;
                    }
                    self.sheet.newline()?;
                    rest
                }
                (LineEnd::ReturnAndFeed, ['\r', rest @ ..]) => {
                    self.sheet.carriage_return();
                    rest
                }
                (_, [character, rest @ ..]) => {
                    self.fold_for(self.sheet.columns(&[*character]))?;
                    self.sheet.append(&[*character]);
                    rest
                }
            };
        }
    }

    fn reserves(&self) -> bool {
        self.style.rules().folding == Folding::Reserve
    }

    fn fill_field(&mut self, index: usize, column: usize) {
        self.field.clear();
        self.layout.write(&mut self.field, index, column);
    }

    /// Appends text, at the margin of a new line if it does not fit.
    fn put(&mut self, text: &[char]) -> Result<()> {
        if !text.is_empty() && !self.sheet.fits(text.len()) {
            self.sheet.newline()?;
        }
        self.sheet.append(text);
        Ok(())
    }

    /// Starts a continuation line unless so many columns fit, and says whether it did.
    fn fold_for(&mut self, columns: usize) -> Result<bool> {
        let folds = !self.sheet.fits(columns) && self.sheet.column() > INDENT.len();
        if folds {
            self.sheet.newline()?;
            self.sheet.append(&INDENT);
        }
        Ok(folds)
    }
}
