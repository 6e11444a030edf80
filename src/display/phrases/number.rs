//! One number in the field of an `I`, `F`, `E` or `G` phrase.

use super::grammar::{Field, Form};
use crate::display::Style;
use crate::display::decimal::Real;
use crate::display::edit::{Edited, Precision};
use crate::display::text::blanks;
use crate::error::Result;

/// Fills an empty buffer with the whole field.
pub fn write(text: &mut Vec<char>, real: Real, field: &Field, style: &Style) -> Result<()> {
    let precision = match field.form {
        Form::Number(precision) => precision,
        _ => Precision::Decimals(0),
    };
    let edited = Edited::new(real, field.scale, precision, style.context);
    let fitted = if let Some(replacement) = replacement(real, field, style)? {
        text.extend(replacement);
        justify(text, field, 0)
    } else if field.blank_zero && edited.decimal.is_zero() {
        justify(text, field, 0)
    } else if let Form::Pattern(pattern) = &field.form {
        picture(text, &edited, pattern, field)
    } else {
        decorated(text, &edited, field)
    };
    if fitted.is_none() {
        text.clear();
        text.resize(field.width, field.symbol('*'));
    }
    Ok(())
}

fn replacement<'a>(real: Real, field: &'a Field, style: &Style) -> Result<Option<&'a [char]>> {
    for (value, text) in &field.replacements {
        let number = real.to_f64();
        if (number - value).abs() <= style.context.tolerance()? * number.abs().max(value.abs()) {
            return Ok(Some(text));
        }
    }
    Ok(None)
}

/// Sets text in its field, over the background, with `trailing` columns after it.
fn justify(text: &mut Vec<char>, field: &Field, trailing: usize) -> Option<()> {
    let len = text.len();
    let spare = field.width.checked_sub(len)?;
    let start = if field.left { 0 } else { spare - trailing };
    blanks(text, spare);
    text.rotate_right(start);
    for (column, &character) in (0..field.width).zip(field.background.iter().cycle()) {
        if !(start..start + len).contains(&column) {
            text[column] = character;
        }
    }
    Some(())
}

fn decorated(text: &mut Vec<char>, edited: &Edited, field: &Field) -> Option<()> {
    let affixes = if edited.decimal.negative {
        &field.negative
    } else {
        &field.positive
    };
    let len = affixes.before.len() + edited.len(&field.symbols) + affixes.after.len();
    let spare = field.width.checked_sub(len)?;
    let trailing = edited.trailing_blanks(spare)?;
    text.extend(&affixes.before);
    if field.zero_fill {
        let whole = edited.digit_counts().0;
        let used = whole + (whole - 1) / 3;
        // Every fourth column to the left of the point is a comma's, but none comes first.
        text.extend((1..=spare).rev().map(|left| match field.symbols.comma {
            Some(comma) if (used + left).is_multiple_of(4) && left < spare => comma,
            _ => field.symbol('0'),
        }));
    }
    edited.write(text, &field.symbols);
    text.extend(&affixes.after);
    justify(text, field, trailing)
}

/// A pattern has no place for a sign, so a negative number does not fit.
fn picture(text: &mut Vec<char>, edited: &Edited, pattern: &[char], field: &Field) -> Option<()> {
    let always = field.symbol('9');
    let is_selector = |character| character == always || character == field.symbol('Z');
    let selectors = || (0..pattern.len()).filter(|&column| is_selector(pattern[column]));
    let decimal = &edited.decimal;
    if decimal.negative || !decimal.is_zero() && decimal.whole_len() > selectors().count() {
        return None;
    }
    text.extend(pattern);
    for (power, column) in selectors().rev().enumerate() {
        text[column] = edited.digit(decimal.position(power as i64), field.symbols.lost_digit[0]);
    }
    // Between the outermost selectors, only what lies between two printed digits is kept.
    let mut printed =
        selectors().filter(|&column| pattern[column] == always || text[column] != '0');
    let first = printed.next();
    let last = printed.next_back().or(first);
    if let (Some(start), Some(end)) = (selectors().next(), selectors().next_back()) {
        text[start..first.unwrap_or(end + 1)].fill(' ');
        text[last.unwrap_or(end) + 1..=end].fill(' ');
    }
    Some(())
}
