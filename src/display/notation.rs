//! Numbers under the printing precision: positional or scaled, and as short as may be.

use super::Style;
use super::decimal::{Decimal, Real, parts};
use super::text::blanks;
use crate::array::{Elements, Kind, Value};
use crate::dialect::DisplayRules;
use crate::error::Result;
use crate::number::Quad;

/// The columns kept for an exponent and its sign, where exponents are aligned.
pub const EXPONENT_COLUMNS: usize = 3;

#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub rules: &'a DisplayRules,
    pub digits: usize,
    /// The same for decimals, which have more to show.
    quad_digits: usize,
    pub minus: char,
}

/// One numeric scalar, as it prints in a vector.
pub fn number(value: &Value, digits: usize, rules: &DisplayRules) -> String {
    let mut text = Vec::new();
    if !value.is_empty() {
        Notation::new(rules, digits, '¯').element(&mut text, value.elements(), 0);
    }
    text.into_iter().filter(|&glyph| glyph != ' ').collect()
}

/// The columns that an integer takes, its sign included.
pub fn integer_len(int: i64) -> usize {
    let digits = int.unsigned_abs().checked_ilog10().unwrap_or(0) + 1;
    digits as usize + usize::from(int < 0)
}

/// Writes an integer, with zeros after its sign up to `least` columns in all.
#[inline]
pub fn integer(text: &mut Vec<char>, int: i64, least: usize, minus: char) {
    let (start, sign) = (text.len(), usize::from(int < 0));
    text.resize(start + integer_len(int).max(least), minus);
    last_digits(&mut text[start + sign..], int.unsigned_abs());
}

/// Fills some columns with the last digits of a number, and gives the number without them.
#[inline]
pub fn last_digits(columns: &mut [char], mut number: u64) -> u64 {
    for column in columns.iter_mut().rev() {
        *column = char::from(b'0' + (number % 10) as u8);
        number /= 10;
    }
    number
}

/// The columns that a point and so many decimals take.
pub fn with_point(decimals: usize) -> usize {
    decimals + usize::from(decimals > 0)
}

impl<'a> Notation<'a> {
    fn new(rules: &'a DisplayRules, digits: usize, minus: char) -> Self {
        Self {
            rules,
            digits: digits.clamp(1, rules.most_digits),
            quad_digits: digits.clamp(1, Quad::DIGITS),
            minus,
        }
    }

    /// Consults the printing precision only if one of these elements depends on it.
    pub fn of(elements: Elements, style: &Style) -> Result<Self> {
        let rules = style.rules();
        let is_rounded = |kind| match kind {
            Kind::Bit | Kind::Char | Kind::Nested => false,
            Kind::Int => !rules.integers_in_full,
            _ => true,
        };
        let needs_digits = match elements {
            Elements::Nested(items) => items.iter().any(|item| is_rounded(item.kind())),
            _ => is_rounded(elements.kind()),
        };
        let digits = if needs_digits {
            style.context.digits()?
        } else {
            usize::MAX
        };
        Ok(Self::new(rules, digits, style.minus))
    }

    fn digits_of(&self, real: Real) -> usize {
        match real {
            Real::Quad(_) => self.quad_digits,
            _ => self.digits,
        }
    }

    pub fn decimal(&self, real: Real) -> Decimal {
        match real {
            Real::Int(int) if self.rules.integers_in_full => Decimal::whole(int),
            _ => real.significant(self.digits_of(real)),
        }
    }

    /// Whether a number on its own is written with an exponent.
    pub fn is_scaled(&self, real: Real, decimal: &Decimal) -> bool {
        let is_exempt = matches!(real, Real::Int(_)) && self.rules.integers_in_full;
        let positional = -1 - self.rules.most_leading_zeros..self.digits_of(real) as i32;
        !is_exempt && !positional.contains(&decimal.exponent)
    }

    /// Writes an element on its own.
    #[inline]
    pub fn element(&self, text: &mut Vec<char>, elements: Elements, index: usize) {
        if let Some((real, imaginary)) = parts(elements, index) {
            self.real(text, real);
            if let Some(imaginary) = imaginary {
                text.push('J');
                self.real(text, imaginary);
            }
        }
    }

    #[inline]
    fn real(&self, text: &mut Vec<char>, real: Real) {
        match real {
            Real::Int(int) if self.rules.integers_in_full => integer(text, int, 0, self.minus),
            _ => self.rounded(text, real),
        }
    }

    fn rounded(&self, text: &mut Vec<char>, real: Real) {
        let decimal = self.decimal(real);
        if !self.is_scaled(real, &decimal) {
            self.positional(text, &decimal, decimal.fraction_len());
        } else if self.rules.scaled_in_full {
            self.scaled(text, &decimal, self.digits, 0);
            let used = integer_len(decimal.exponent.into());
            blanks(text, EXPONENT_COLUMNS.saturating_sub(used));
        } else {
            self.scaled(text, &decimal, decimal.significant_len(), 0);
        }
    }

    pub fn positional(&self, text: &mut Vec<char>, decimal: &Decimal, decimals: usize) {
        let first = decimal.position(decimal.whole_len() as i64 - 1);
        self.mantissa(text, decimal, first..decimal.position(-1), decimals);
    }

    /// Writes `digits` digits, and an exponent with zeros up to `exponent_len` columns.
    pub fn scaled(
        &self,
        text: &mut Vec<char>,
        decimal: &Decimal,
        digits: usize,
        exponent_len: usize,
    ) {
        self.mantissa(text, decimal, 0..1, digits - 1);
        text.push('E');
        integer(text, decimal.exponent.into(), exponent_len, self.minus);
    }

    fn mantissa(
        &self,
        text: &mut Vec<char>,
        decimal: &Decimal,
        whole: std::ops::Range<i64>,
        decimals: usize,
    ) {
        if decimal.negative {
            text.push(self.minus);
        }
        let fraction = whole.end..whole.end + decimals as i64;
        text.extend(whole.map(|position| decimal.digit(position)));
        if decimals > 0 {
            text.push('.');
            text.extend(fraction.map(|position| decimal.digit(position)));
        }
    }
}
