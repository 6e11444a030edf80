//! Dyadic `⍕`: a width and a precision for each column.

use rustc_hash::FxHashMap;

use super::Style;
use super::decimal::Real;
use super::edit::{Edited, Precision, Symbols};
use super::notation::{EXPONENT_COLUMNS, integer_len, last_digits, with_point};
use super::text::{blanks, column_count, row_count, scratch, with_rows};
use crate::array::{Elements, Kind, Value, room};
use crate::dialect::FreeWidth;
use crate::error::{Error, ErrorKind, Result};
use crate::primitive::numeric::integers;

/// No workspace holds a field this wide, and sums of a few such lengths cannot overflow.
const WIDEST: u64 = (usize::MAX >> 8) as u64;

#[derive(Clone, Copy)]
struct Field {
    /// Zero until it has been fitted to the numbers.
    width: usize,
    precision: Precision,
    /// The columns after the `E`, if they too have been fitted.
    exponent: Option<usize>,
}

/// Dyadic `⍕`.
pub fn format_with(left: &Value, right: &Value, style: &Style) -> Result<Value> {
    let (elements, shape) = (right.elements(), right.shape());
    let count = column_count(shape);
    let mut fields = controls(left, count, style)?;
    if right.kind() == Kind::Char && !right.is_empty() {
        return Err(not_real());
    }
    fit(&mut fields, right, style)?;
    let width = match fields[..] {
        [field] => field.width.saturating_mul(count),
        _ => (fields.iter().map(|field| field.width)).fold(0, usize::saturating_add),
    };
    let mut text = room::allocate(Kind::Char, width.saturating_mul(row_count(shape)))?;
    let symbols = Symbols::standard(style.rules(), style.minus);
    for (index, field) in (0..elements.len()).zip(fields.iter().cycle()) {
        style.poll()?;
        if field
            .write_short(&mut text, elements, index, &symbols)
            .is_some()
        {
            continue;
        }
        let edited = field.edit(elements, index, style)?;
        if field.write(&mut text, &edited, &symbols).is_none() {
            if !style.rules().fields.stars_overflow {
                let cause = format!("a number does not fit in a width of {}", field.width);
                return Err(ErrorKind::Domain.because(cause));
            }
            text.resize(text.len() + field.width, '*');
        }
    }
    with_rows(shape, width, text)
}

pub fn not_real() -> Error {
    ErrorKind::Domain.because("only real numbers can be formatted to a precision")
}

/// One field for all columns, or one for each.
fn controls(left: &Value, count: usize, style: &Style) -> Result<Vec<Field>> {
    if left.rank() > 1 {
        return Err(ErrorKind::Rank.because("the left argument of ⍕ must be a scalar or a vector"));
    }
    let len = left.len();
    if !matches!(len, 1 | 2) && Some(len) != count.checked_mul(2) {
        return Err(ErrorKind::Length.because(format!(
            "left has {len} items; it needs 1, 2, or 2 for each of {count} columns"
        )));
    }
    let controls = integers(left, style.context)?;
    let mut fields = scratch(len.div_ceil(2))?;
    for pair in controls.chunks(2) {
        let (width, precision) = match *pair {
            [width, precision] => (width, precision),
            _ => (0, pair[0]),
        };
        if width < 0 {
            return Err(ErrorKind::Domain.because("a width cannot be negative"));
        }
        let size = precision.unsigned_abs().min(WIDEST) as usize;
        fields.push(Field {
            width: width as usize,
            precision: match precision {
                0.. => Precision::Decimals(size),
                _ => Precision::Digits(size),
            },
            exponent: None,
        });
    }
    Ok(fields)
}

/// Gives a width to each field that has none.
fn fit(fields: &mut Vec<Field>, right: &Value, style: &Style) -> Result<()> {
    let rule = style.rules().fields.free_width;
    let count = column_count(right.shape());
    if let ([field @ Field { width: 0, .. }], FreeWidth::Longest) = (&fields[..], rule)
        && !right.is_empty()
    {
        let field = *field;
        *fields = scratch(count)?;
        fields.resize(count, field);
    }
    let step = fields.len();
    let mut shared = FxHashMap::default();
    for (column, field) in fields.iter_mut().enumerate() {
        if field.width > 0 {
            continue;
        }
        *field = if rule != FreeWidth::SignAlways {
            field.fitted(right.elements(), column, step, style)?
        } else if let Some(&known) = shared.get(&field.precision) {
            known
        } else {
            let fitted = field.fitted(right.elements(), 0, 1, style)?;
            *shared.entry(field.precision).or_insert(fitted)
        };
    }
    Ok(())
}

impl Field {
    #[inline]
    fn edit<'a>(&self, elements: Elements, index: usize, style: &'a Style) -> Result<Edited<'a>> {
        let real = Real::at(elements, index).ok_or_else(not_real)?;
        Ok(Edited::new(real, 0, self.precision, style.context))
    }

    /// This field, made wide enough for every `step`th element from `first`.
    fn fitted(self, elements: Elements, first: usize, step: usize, style: &Style) -> Result<Self> {
        let rule = style.rules().fields.free_width;
        let (mut whole, mut signed, mut any_negative) = (1, 1, false);
        let mut exponent = match rule {
            FreeWidth::Longest => integer_len(0),
            _ => EXPONENT_COLUMNS,
        };
        for index in (first..elements.len()).step_by(step) {
            style.poll()?;
            let edited = self.edit(elements, index, style)?;
            let digits = edited.digit_counts().0;
            whole = whole.max(digits);
            signed = signed.max(digits + usize::from(edited.decimal.negative));
            any_negative |= edited.decimal.negative;
            exponent = exponent.max(edited.exponent_len().unwrap_or(0));
        }
        let before = match rule {
            FreeWidth::SignIfNeeded => usize::from(any_negative) + whole,
            FreeWidth::SignAlways => 1 + whole,
            FreeWidth::Longest => signed,
        };
        let after = match self.precision {
            Precision::Decimals(0) => 0,
            Precision::Decimals(places) => 1 + places,
            Precision::Digits(1) if rule != FreeWidth::SignAlways => 1 + exponent,
            Precision::Digits(count) => count + 1 + exponent,
        };
        Ok(Self {
            width: 1 + before + after,
            exponent: Some(exponent),
            ..self
        })
    }

    /// As [`write`](Self::write), for the many numbers that need no conversion to decimal.
    #[inline]
    fn write_short(
        &self,
        text: &mut Vec<char>,
        elements: Elements,
        index: usize,
        symbols: &Symbols,
    ) -> Option<()> {
        let Precision::Decimals(places) = self.precision else {
            return None;
        };
        let units = Real::at(elements, index)?.in_units(places as i64)?;
        let (start, sign) = (text.len(), usize::from(units < 0));
        let whole = integer_len(units.abs()).saturating_sub(places).max(1);
        let spare = self.width.checked_sub(sign + whole + with_point(places))?;
        blanks(text, self.width);
        let (before, fraction) = text[start + spare..].split_at_mut(sign + whole);
        let mut rest = units.unsigned_abs();
        if let [point, decimals @ ..] = fraction {
            (*point, rest) = (symbols.point, last_digits(decimals, rest));
        }
        before[0] = symbols.minus;
        last_digits(&mut before[sign..], rest);
        Some(())
    }

    /// Writes nothing, and gives `None`, if the number does not fit.
    #[inline]
    fn write(&self, text: &mut Vec<char>, edited: &Edited, symbols: &Symbols) -> Option<()> {
        let negative = edited.decimal.negative;
        let len = usize::from(negative) + edited.len(symbols);
        let spare = self.width.checked_sub(len)?;
        let trailing = match (self.exponent, edited.exponent_len()) {
            (Some(columns), Some(used)) => columns - used,
            _ => edited.trailing_blanks(spare)?,
        };
        blanks(text, spare - trailing);
        if negative {
            text.push(symbols.minus);
        }
        edited.write(text, symbols);
        blanks(text, trailing);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::tests::Sequence;
    use crate::primitive::Context;

    #[test]
    fn short_numbers_are_written_as_any_others() {
        let mut sequence = Sequence(9);
        for dialect in crate::dialect::ALL {
            let context = Context::sample(dialect.name);
            let symbols = Symbols::standard(&dialect.display, '¯');
            for _ in 0..2000 {
                let number = Value::double(sequence.float(30));
                let precision = Precision::Decimals(sequence.below(11));
                let field = Field {
                    width: sequence.below(20),
                    precision,
                    exponent: None,
                };
                let (mut short, mut plain) = (Vec::new(), Vec::new());
                if field
                    .write_short(&mut short, number.elements(), 0, &symbols)
                    .is_some()
                {
                    let real = Real::at(number.elements(), 0).unwrap();
                    field.write(
                        &mut plain,
                        &Edited::new(real, 0, precision, &context),
                        &symbols,
                    );
                }
                assert_eq!(short, plain);
            }
        }
    }
}
