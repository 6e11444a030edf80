//! The display of a value, as an array: monadic `⍕` and `⎕FMT`, and APLSF's quote.

use super::layout::{Layout, is_nested, require_flat};
use super::text::{self, blanks, column_count, grow, row_count, with_rows};
use super::{Style, nested};
use crate::array::{Data, Kind, Value, room};
use crate::charset::{BACKSPACE, LINE_FEED, NEWLINE, overstrike};
use crate::dialect::MatrixLayout;
use crate::error::{ErrorKind, Result};

/// The fields written between two requests for room, while a row's length is still unknown.
const BATCH: usize = 256;

/// Monadic `⍕`: what would be printed, but never folded.
pub fn format(value: &Value, style: &Style) -> Result<Value> {
    let refusal = style.rules().refuses_nested.map(|_| ErrorKind::Domain);
    require_flat(value, refusal, style)?;
    if value.kind() == Kind::Char {
        Ok(value.clone())
    } else if is_nested(value) {
        nested::rectangle(value, style)
    } else {
        simple(value, style.rules().format_gap, style)
    }
}

#[inline(never)]
fn simple(value: &Value, gap: usize, style: &Style) -> Result<Value> {
    let shape = value.shape();
    let count = column_count(shape);
    if value.is_empty() {
        // Each column is as wide as it would be for zeros.
        let width = match style.rules().matrix {
            MatrixLayout::Columns { .. } => count.saturating_mul(1 + gap).saturating_sub(gap),
            _ => count.saturating_mul(2),
        };
        return with_rows(shape, width, Vec::new());
    }
    let layout = Layout::measure(value, gap, style)?;
    let mut text = Vec::with_capacity(24);
    let mut width = 0;
    for row in 0..row_count(shape) {
        for column in 0..count {
            if column % BATCH == 0 {
                style.poll()?;
                grow(&mut text, (count - column).min(BATCH))?;
            }
            blanks(&mut text, layout.gap(column));
            layout.write(&mut text, row * count + column, column);
        }
        if row == 0 {
            width = text.len();
            grow(&mut text, width.saturating_mul(row_count(shape) - 1))?;
        }
    }
    with_rows(shape, width, text)
}

/// APLSF's `⊤`: the display as one vector, with a carriage return and line feed between lines.
pub fn quote(value: &Value, style: &Style) -> Result<Value> {
    let shown = format(value, style)?;
    let mut joined = Vec::new();
    if !shown.is_empty() {
        for (index, line) in text::lines(&shown, style.rules()).enumerate() {
            style.poll()?;
            let separator: &[char] = if index > 0 { &['\r', LINE_FEED] } else { &[] };
            grow(&mut joined, separator.len() + line.len())?;
            joined.extend(separator.iter().chain(line));
        }
    }
    Ok(Value::vector(Data::Chars(joined)))
}

/// Monadic `⎕FMT`: the display as a matrix, after its control characters have had their effect.
pub fn page(value: &Value, style: &Style) -> Result<Value> {
    let shown = text::flatten(format(value, style)?, style.rules())?;
    let chars = shown.chars().unwrap_or_default();
    let controls = ['\r', NEWLINE, LINE_FEED, BACKSPACE];
    if !chars.iter().any(|character| controls.contains(character)) {
        let mut copy = room::allocate(Kind::Char, chars.len())?;
        copy.extend(chars);
        return text::matrix(row_count(shown.shape()), column_count(shown.shape()), copy);
    }
    let mut width = 0;
    let height = type_out(&shown, style, &mut |_, column, _| {
        width = width.max(column + 1)
    })?;
    let mut paper = text::blank_page(height, width, style)?;
    type_out(&shown, style, &mut |line, column, character| {
        let place = &mut paper[line * width + column];
        if *place == ' ' {
            *place = character;
        } else if character != ' ' {
            *place = overstrike::merge(*place, character).unwrap_or(character);
        }
    })?;
    text::matrix(height, width, paper)
}

/// Follows the carrier through some text, telling the line and column of each strike. Gives the
/// number of lines. `⎕FMT` is Dyalog's, where U+000A is a line feed and no more.
fn type_out(
    shown: &Value,
    style: &Style,
    strike: &mut dyn FnMut(usize, usize, char),
) -> Result<usize> {
    let mut line = 0;
    for row in text::lines(shown, style.rules()) {
        style.poll()?;
        let mut column = 0_usize;
        let mut characters = row.iter().copied().peekable();
        while let Some(character) = characters.next() {
            match character {
                '\r' => {
                    characters.next_if_eq(&NEWLINE);
                    line += usize::from(characters.peek().is_some());
                    column = 0;
                }
                NEWLINE | LINE_FEED => line += 1,
                BACKSPACE => column = column.saturating_sub(1),
                _ => {
                    strike(line, column, character);
                    column += 1;
                }
            }
        }
        line += 1;
    }
    Ok(line)
}
