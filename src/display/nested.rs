//! Nested arrays, as a table of rectangles of text.
//!
//! Each enclosed item is formatted on its own first. The recursion is bounded by the limit on
//! nesting, and each rectangle is an array, so the workspace is charged for it.

use super::Style;
use super::columns;
use super::decimal::parts;
use super::format::format;
use super::layout::is_enclosure;
use super::notation::Notation;
use super::text::{self, blank_matrix, column_count, gap_before, row_count, scratch};
use crate::array::{Data, Value};
use crate::error::Result;

/// Where the cells of one column go.
#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    width: usize,
    has_numbers: bool,
    /// Whether it has a blank on each side, as a column with an enclosure does.
    padded: bool,
}

/// A vector if nothing in the array has a rank above 1, and otherwise a matrix.
pub fn rectangle(value: &Value, style: &Style) -> Result<Value> {
    if let Value::Space(space) = value {
        return Ok(Value::text(&(style.space_name)(*space)));
    }
    let mut cells = scratch(value.len())?;
    for item in value.items() {
        style.poll()?;
        cells.push(if is_enclosure(&item) {
            text::flatten(format(&item, style)?, style.rules())?
        } else {
            item
        });
    }
    assemble(value, &cells, style)
}

/// Each cell is a simple number, or text. Kept out of line so that the recursion's frames are small.
#[inline(never)]
fn assemble(value: &Value, cells: &[Value], style: &Style) -> Result<Value> {
    let (elements, shape) = (value.elements(), value.shape());
    let count = column_count(shape);
    let notation = Notation::of(elements, style)?;
    let numbers = columns::measure(elements, count, &notation, style)?;
    let mut spans = scratch(count)?;
    spans.extend(numbers.iter().map(|column| Span {
        width: column.width(),
        has_numbers: column.width() > 0,
        ..Span::default()
    }));
    let mut tops = scratch(row_count(shape))?;
    let mut height = 0_usize;
    for (row, cells) in cells.chunks(count).enumerate() {
        let top = height.saturating_add(gap_before(shape, row, style.rules()));
        tops.push(top);
        height = top.saturating_add(1);
        for (column, (cell, span)) in cells.iter().zip(&mut spans).enumerate() {
            span.width = span.width.max(column_count(cell.shape()));
            span.padded |= is_enclosure(&elements.item(row * count + column));
            height = height.max(top.saturating_add(row_count(cell.shape())));
        }
    }
    let width = place(&mut spans);

    let mut page = blank_matrix(height, width)?;
    let mut number = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        style.poll()?;
        let (span, top) = (spans[index % count], tops[index / count]);
        let mut paint = |line: usize, text: &[char]| {
            let indent = usize::from(span.has_numbers) * (span.width - text.len());
            page[(top + line) * width + span.start + indent..][..text.len()].copy_from_slice(text);
        };
        if let Some(parts) = parts(elements, index) {
            number.clear();
            numbers[index % count].write(&mut number, parts, &notation);
            paint(0, &number);
        } else {
            (0..row_count(cell.shape())).for_each(|line| paint(line, text::row(cell, line)));
        }
    }
    if value.rank() < 2 && cells.iter().all(|cell| cell.rank() < 2) {
        Ok(Value::vector(Data::Chars(page)))
    } else {
        text::matrix(height, width, page)
    }
}

/// Sets the columns side by side, and gives their whole width.
fn place(spans: &mut [Span]) -> usize {
    let mut end = 0_usize;
    let mut last_was_bare = None;
    for span in spans {
        let is_bare = span.has_numbers && !span.padded;
        let gap = last_was_bare.is_some_and(|last| last || is_bare);
        let padding = usize::from(span.padded);
        span.start = end.saturating_add(usize::from(gap) + padding);
        end = span
            .start
            .saturating_add(span.width)
            .saturating_add(padding);
        last_was_bare = Some(is_bare);
    }
    end
}
