//! Numbers at a stated precision, for dyadic `⍕`, `$` and `⎕FMT`.
//!
//! The precision is the user's and may be absurd, so the length of an edited number is known
//! before any of it is written.

use super::decimal::{Decimal, Real};
use super::notation::{EXPONENT_COLUMNS, integer, integer_len, with_point};
use super::text::blanks;
use crate::dialect::DisplayRules;
use crate::number::Quad;
use crate::primitive::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    Decimals(usize),
    /// Scaled form, with so many digits in all. There is at least one.
    Digits(usize),
}

/// The characters besides digits that a number is written with.
#[derive(Clone, Copy)]
pub struct Symbols {
    pub minus: char,
    pub point: char,
    /// What separates thousands, if anything does.
    pub comma: Option<char>,
    pub lost_digit: [char; 2],
}

impl Symbols {
    pub fn standard(rules: &DisplayRules, minus: char) -> Self {
        Self {
            minus,
            point: '.',
            comma: None,
            lost_digit: rules.fields.lost_digit,
        }
    }
}

/// A number rounded to its precision. Its sign is left to the caller.
pub struct Edited<'a> {
    pub decimal: Decimal,
    precision: Precision,
    reliable_digits: usize,
    exponent_columns: usize,
    rules: &'a DisplayRules,
}

impl<'a> Edited<'a> {
    /// `real` times ten to the power `scale`.
    #[inline]
    pub fn new(real: Real, scale: i32, precision: Precision, context: &'a Context) -> Self {
        let rules = &context.dialect.display;
        let decimal = match precision {
            Precision::Decimals(places) => real.rounded(places as i64 + i64::from(scale)),
            Precision::Digits(count) => real.in_full().keep(count as i64),
        };
        Self {
            decimal: decimal.scale(scale),
            precision,
            reliable_digits: match real {
                Real::Quad(_) => Quad::DIGITS,
                Real::Int(_) if context.decimal => Quad::DIGITS,
                _ => rules.fields.reliable_digits,
            },
            // A decimal's exponent may have two more digits.
            exponent_columns: EXPONENT_COLUMNS + 2 * usize::from(context.decimal),
            rules,
        }
    }

    /// The digits before the point and after it.
    #[inline]
    pub fn digit_counts(&self) -> (usize, usize) {
        match self.precision {
            Precision::Decimals(places) => (self.decimal.whole_len(), places),
            Precision::Digits(count) => (1, count - 1),
        }
    }

    /// The columns after the `E`, in scaled form.
    #[inline]
    pub fn exponent_len(&self) -> Option<usize> {
        matches!(self.precision, Precision::Digits(_)).then(|| {
            let exponent = i64::from(self.decimal.exponent);
            let digits = integer_len(exponent.abs()).max(self.rules.fields.exponent_digits);
            digits + usize::from(exponent < 0)
        })
    }

    /// The columns that [`Self::write`] takes.
    #[inline]
    pub fn len(&self, symbols: &Symbols) -> usize {
        let (whole, decimals) = self.digit_counts();
        let commas = symbols.comma.map_or(0, |_| (whole - 1) / 3);
        whole + commas + with_point(decimals) + self.exponent_len().map_or(0, |len| len + 1)
    }

    /// The blanks that follow a short exponent, given the columns to spare in its field.
    /// `None` if they are too few.
    #[inline]
    pub fn trailing_blanks(&self, spare: usize) -> Option<usize> {
        let wanted = self
            .exponent_len()
            .map_or(0, |len| self.exponent_columns.saturating_sub(len));
        (wanted <= spare || self.rules.fields.exponent_yields).then(|| wanted.min(spare))
    }

    #[inline]
    pub fn write(&self, text: &mut Vec<char>, symbols: &Symbols) {
        let (whole, decimals) = self.digit_counts();
        let exponent_len = self.exponent_len();
        let point = match exponent_len {
            Some(_) if self.decimal.is_zero() && self.rules.bare_zero => {
                text.push('0');
                return blanks(text, self.len(symbols) - 1);
            }
            Some(_) => 1,
            None => self.decimal.position(-1),
        };
        for left in (1..=whole).rev() {
            text.push(self.digit(point - left as i64, symbols.lost_digit[0]));
            if let (Some(comma), true) = (symbols.comma, left > 1 && left % 3 == 1) {
                text.push(comma);
            }
        }
        if decimals > 0 {
            text.push(symbols.point);
            let positions = point..point + decimals as i64;
            text.extend(positions.map(|position| self.digit(position, symbols.lost_digit[1])));
        }
        if let Some(len) = exponent_len {
            text.push('E');
            integer(text, self.decimal.exponent.into(), len, symbols.minus);
        }
    }

    /// The digit at a position, or `lost` if the number was never that precise.
    #[inline]
    pub fn digit(&self, position: i64, lost: char) -> char {
        if position < self.reliable_digits as i64 || self.decimal.is_zero() {
            self.decimal.digit(position)
        } else {
            lost
        }
    }
}
