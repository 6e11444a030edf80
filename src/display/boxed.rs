//! A picture of any value, for teaching.
//!
//! Every array is drawn in a box, with its shape in the top edge and its type in the bottom:
//! `~` for numbers, `'` for characters, `+` for both, and `∊` for an array that holds others.
//! A simple scalar has no box, and a character scalar is quoted so that `'1'` differs from `1`.

use super::Style;
use super::format::format;
use super::layout::{is_enclosure, is_nested};
use super::nested::arrange;
use super::text::{self, column_count, row_count, scratch};
use crate::array::{Elements, Kind, Value};
use crate::dialect;
use crate::error::Result;
use crate::primitive::Context;

/// The lines of the picture, without trailing blanks.
pub fn boxed(value: &Value, style: &Style) -> Result<Vec<String>> {
    let is_flat = !matches!(value.kind(), Kind::Nested | Kind::Complex);
    // What this system cannot print is drawn by the rules of one that can.
    let dialect = std::iter::once(style.context.dialect)
        .chain(dialect::ALL.iter().copied())
        .find(|dialect| is_flat || dialect.display.refuses_nested.is_none());
    let context = &Context {
        dialect: dialect.unwrap_or(style.context.dialect),
        ..style.context.clone()
    };
    let picture = draw(value, &Style { context, ..*style })?;
    let mut lines = scratch(row_count(picture.shape()))?;
    lines.extend(text::lines(&picture, style.rules()).map(|line| {
        let line: String = line.iter().collect();
        line.trim_end_matches(' ').to_owned()
    }));
    Ok(lines)
}

fn draw(value: &Value, style: &Style) -> Result<Value> {
    match *value {
        Value::Char(character) => return Ok(Value::text(&format!("'{}'", visible(character)))),
        Value::Space(_) => return format(value, style),
        _ if !is_enclosure(value) => return format(value, style),
        _ if value.is_empty() => return frame(value, &Value::text("")),
        _ => {}
    }
    let contents = if is_nested(value) {
        let mut cells = scratch(value.len())?;
        for item in value.items() {
            style.poll()?;
            cells.push(draw(&item, style)?);
        }
        arrange(value.shape(), &cells, style)?
    } else {
        text::flatten(format(value, style)?, style.rules())?
    };
    frame(value, &contents)
}

/// A control character would break the box, so it is shown by its Unicode picture.
fn visible(character: char) -> char {
    match character {
        ..' ' => char::from_u32(0x2400 + character as u32).unwrap_or(character),
        _ => character,
    }
}

#[inline(never)]
fn frame(value: &Value, contents: &Value) -> Result<Value> {
    let shape: Vec<_> = value.shape().iter().map(usize::to_string).collect();
    let shape: Vec<_> = shape.join(" ").chars().collect();
    let mark = match value.elements() {
        Elements::Chars(_) => '\'',
        Elements::Nested([_, ..]) if !is_nested(value) => mixed_mark(value),
        Elements::Nested(_) => '∊',
        _ => '~',
    };
    let rows = row_count(contents.shape());
    let inside = column_count(contents.shape()).max(shape.len()).max(1);
    let mut picture = text::blank_matrix(rows + 2, inside + 2)?;
    for (index, line) in picture.chunks_mut(inside + 2).enumerate() {
        let ([left, fill, right], text) = match index {
            0 => (['┌', '─', '┐'], &shape[..]),
            _ if index > rows => (['└', '─', '┘'], &[mark][..]),
            _ => (['│', ' ', '│'], text::row(contents, index - 1)),
        };
        line.fill(fill);
        (line[0], line[inside + 1]) = (left, right);
        for (place, &character) in line[1..].iter_mut().zip(text) {
            *place = visible(character);
        }
    }
    text::matrix(rows + 2, inside + 2, picture)
}

/// Numbers of different formats are held item by item too.
fn mixed_mark(value: &Value) -> char {
    let has_character = value.items().any(|item| item.kind() == Kind::Char);
    if has_character { '+' } else { '~' }
}
