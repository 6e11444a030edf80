//! Nested arrays, as a table of rectangles of text.
//!
//! Each item is made a rectangle first. The recursion is bounded by the limit on nesting, and
//! each rectangle is an array, so the workspace is charged for it.

use super::Style;
use super::columns;
use super::decimal::parts;
use super::format::format;
use super::layout::is_enclosure;
use super::notation::Notation;
use super::text::{self, blank_page, column_count, gap_before, row_count, scratch};
use crate::array::{Data, Value};
use crate::error::Result;

/// Where the cells of one column go.
#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    width: usize,
    /// A column with simple numbers is justified to the right.
    has_numbers: bool,
    /// Whether it has a blank on each side, as a column with an enclosure does.
    padded: bool,
}

/// A vector if nothing in the array has a rank above 1, and otherwise a matrix.
pub fn rectangle(value: &Value, style: &Style) -> Result<Value> {
    if let Value::Space(space) = value {
        return text::stacked(&Vec::from_iter((style.space_name)(*space).chars()));
    }
    if let Some(packed) = value.as_packed() {
        return text::stacked(if packed.listing.is_empty() {
            packed.title
        } else {
            packed.listing
        });
    }
    let (elements, count) = (value.elements(), column_count(value.shape()));
    let notation = Notation::of(elements, style)?;
    let numbers = columns::measure(elements, count, &notation, style)?;
    let mut spans = blank_spans(count)?;
    let mut cells = scratch(value.len())?;
    for (index, item) in value.items().enumerate() {
        style.poll()?;
        let column = index % count;
        cells.push(if let Some(number) = parts(elements, index) {
            spans[column].has_numbers = true;
            let mut text = Vec::new();
            numbers[column].write(&mut text, number, &notation);
            Value::vector(Data::Chars(text))
        } else if let Some(packed) = item.as_packed() {
            spans[column].padded = true;
            text::stacked(packed.title)?
        } else {
            spans[column].padded |= is_enclosure(&item);
            text::flatten(format(&item, style)?, style.rules())?
        });
    }
    let is_spaced = |left: &Span, right: &Span| {
        left.has_numbers && !left.padded || right.has_numbers && !right.padded
    };
    assemble(value.shape(), &cells, spans, is_spaced, style)
}

/// Sets rectangles in a table of this shape, with one blank between columns.
pub fn arrange(shape: &[usize], cells: &[Value], style: &Style) -> Result<Value> {
    let spans = blank_spans(column_count(shape))?;
    assemble(shape, cells, spans, |_, _| true, style)
}

fn blank_spans(count: usize) -> Result<Vec<Span>> {
    let mut spans = scratch(count)?;
    spans.resize(count, Span::default());
    Ok(spans)
}

/// Kept out of line, so that the frames of the recursion stay small.
#[inline(never)]
fn assemble(
    shape: &[usize],
    cells: &[Value],
    mut spans: Vec<Span>,
    is_spaced: fn(&Span, &Span) -> bool,
    style: &Style,
) -> Result<Value> {
    let count = spans.len();
    let mut tops = scratch(row_count(shape))?;
    let mut height = 0_usize;
    for (row, cells) in cells.chunks(count).enumerate() {
        let top = height.saturating_add(gap_before(shape, row, style.rules()));
        tops.push(top);
        for (cell, span) in cells.iter().zip(&mut spans) {
            span.width = span.width.max(column_count(cell.shape()));
            height = height.max(top.saturating_add(row_count(cell.shape()).max(1)));
        }
    }
    let mut width = 0_usize;
    for column in 0..count {
        let gap = column > 0 && is_spaced(&spans[column - 1], &spans[column]);
        let span = &mut spans[column];
        let padding = usize::from(span.padded);
        span.start = width.saturating_add(usize::from(gap) + padding);
        width = span
            .start
            .saturating_add(span.width)
            .saturating_add(padding);
    }

    let mut page = blank_page(height, width, style)?;
    for (index, cell) in cells.iter().enumerate() {
        style.poll()?;
        let (span, top) = (spans[index % count], tops[index / count]);
        for (line, text) in text::lines(cell, style.rules()).enumerate() {
            let indent = usize::from(span.has_numbers) * (span.width - text.len());
            page[(top + line) * width + span.start + indent..][..text.len()].copy_from_slice(text);
        }
    }
    if shape.len() < 2 && cells.iter().all(|cell| cell.rank() < 2) {
        Ok(Value::vector(Data::Chars(page)))
    } else {
        text::matrix(height, width, page)
    }
}
