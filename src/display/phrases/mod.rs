//! Reports from lists of format phrases: APLSF's `$` and Dyalog's dyadic `⎕FMT`.
//!
//! The two are one language with small differences, which a [`Grammar`] states. The list is
//! walked twice: once to find the width of the report, and once to paint it column by column.

mod grammar;
mod number;
mod parse;

use super::Style;
use super::decimal::Real;
use super::fields::not_real;
use super::layout::is_nested;
use super::text::{self, blanks, row_count, scratch};
use crate::array::Value;
use crate::error::{ErrorKind, Result};
use grammar::{Action, Field, Form, Grammar, Phrase};

/// APLSF's `phrases$(items)`.
pub fn dollar(phrases: &Value, items: &[Value], style: &Style) -> Result<Value> {
    tabulate(phrases, items, &grammar::DOLLAR, style)
}

/// Dyalog's `phrases ⎕FMT right`.
pub fn report(phrases: &Value, right: &Value, style: &Style) -> Result<Value> {
    let items: Vec<_> = if is_nested(right) {
        right.items().collect()
    } else {
        vec![right.clone()]
    };
    if right.rank() > 1 && is_nested(right) || items.iter().any(|item| item.rank() > 2) {
        return Err(ErrorKind::Rank.because("⎕FMT takes a matrix, or a vector of matrices"));
    }
    tabulate(phrases, &items, &grammar::QUAD_FMT, style)
}

/// One column of the data.
#[derive(Clone, Copy)]
struct Column<'a> {
    array: &'a Value,
    first: usize,
}

/// The rows and columns that an array supplies. A vector is a column.
fn extent(array: &Value) -> (usize, usize) {
    match *array.shape() {
        [_, .., columns] => (row_count(array.shape()), columns),
        _ => (array.len(), 1),
    }
}

fn tabulate(phrases: &Value, items: &[Value], grammar: &Grammar, style: &Style) -> Result<Value> {
    let (Some(list), 0 | 1) = (phrases.chars(), phrases.rank()) else {
        return Err(ErrorKind::Domain.because("format phrases must be a character vector"));
    };
    let phrases = parse::list(list, grammar, style)?;
    let count = items.iter().map(|item| extent(item).1);
    let mut columns = scratch(count.fold(0, usize::saturating_add))?;
    for array in items {
        if is_nested(array) {
            return Err(ErrorKind::Domain.because("only simple arrays can be put in columns"));
        }
        columns.extend((0..extent(array).1).map(|first| Column { array, first }));
    }
    let walk = |paint: &mut Paint| {
        let mut walk = Walk {
            columns: &columns,
            position: 0,
            width: 0,
            paint,
            grammar,
            style,
        };
        walk.cycle(&phrases).map(|()| walk.width)
    };

    let width = walk(&mut |_, _| Ok(()))?;
    let height = items.iter().map(|item| extent(item).0).max().unwrap_or(0);
    let mut page = text::blank_page(height, width, style)?;
    let mut cell = Vec::new();
    if !page.is_empty() {
        walk(&mut |start, content| {
            for (row, line) in page.chunks_mut(width).enumerate() {
                style.poll()?;
                let text = match content {
                    Content::Text(text) => text,
                    Content::Data(field, column) => {
                        cell.clear();
                        column.write(&mut cell, row, field, style)?;
                        &cell
                    }
                };
                line[start..][..text.len()].copy_from_slice(text);
            }
            Ok(())
        })?;
    }
    text::matrix(height, width, page)
}

impl Column<'_> {
    /// Writes the field of one row, or nothing if the column is not that long.
    fn write(self, text: &mut Vec<char>, row: usize, field: &Field, style: &Style) -> Result<()> {
        let (rows, columns) = extent(self.array);
        if row >= rows {
            return Ok(());
        }
        let index = row * columns + self.first;
        match (&field.form, self.array.item(index)) {
            (Form::Character, Value::Char(character)) => {
                blanks(text, field.width);
                text[if field.left { 0 } else { field.width - 1 }] = character;
                Ok(())
            }
            (Form::Character, _) => Err(ErrorKind::Domain.because("an A phrase needs characters")),
            _ => {
                let real = Real::at(self.array.elements(), index).ok_or_else(not_real)?;
                number::write(text, real, field, style)
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Content<'a> {
    Text(&'a [char]),
    Data(&'a Field, Column<'a>),
}

/// Told where each piece of a row starts.
type Paint<'a> = dyn FnMut(usize, Content) -> Result<()> + 'a;

/// A pass through the phrases that deals them the columns.
struct Walk<'a, 'paint> {
    /// Those still to be placed.
    columns: &'a [Column<'a>],
    position: usize,
    width: usize,
    paint: &'a mut Paint<'paint>,
    grammar: &'a Grammar,
    style: &'a Style<'a>,
}

impl Walk<'_, '_> {
    /// Goes through the list as often as the columns need.
    fn cycle(&mut self, phrases: &[Phrase]) -> Result<()> {
        loop {
            let before = self.columns.len();
            self.follow(phrases)?;
            if self.columns.is_empty() {
                return Ok(());
            }
            if self.columns.len() == before {
                return Err(self.grammar.malformed.because("no phrase takes any data"));
            }
        }
    }

    /// Gives `false` once it has met a data phrase for which no column is left.
    fn follow(&mut self, phrases: &[Phrase]) -> Result<bool> {
        for phrase in phrases {
            for _ in 0..phrase.repeat {
                self.style.poll()?;
                if !self.act(&phrase.action)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn act(&mut self, action: &Action) -> Result<bool> {
        let step = match action {
            Action::Group(phrases) => return self.follow(phrases),
            Action::Text(text) => {
                (self.paint)(self.position, Content::Text(text))?;
                text.len() as isize
            }
            Action::Data(field) => {
                let Some(column) = self.columns.split_off_first() else {
                    return Ok(false);
                };
                (self.paint)(self.position, Content::Data(field, *column))?;
                field.width as isize
            }
            Action::Skip(columns) => *columns,
            Action::Tab(column) => {
                self.position = column.checked_sub(1).unwrap_or(self.width);
                0
            }
        };
        let off_page = || {
            self.grammar
                .malformed
                .because("an X phrase leaves the page")
        };
        self.position = self
            .position
            .checked_add_signed(step)
            .ok_or_else(off_page)?;
        self.width = self.width.max(self.position);
        Ok(true)
    }
}
