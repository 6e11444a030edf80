//! Matrices whose columns each have their own width and form, as in APL*STAR and Dyalog.
//!
//! A column is measured through all planes. Its simple numbers are aligned with one another;
//! whatever else it holds is a cell of ready text.

use super::Style;
use super::decimal::{Decimal, Real, parts};
use super::notation::{Notation, integer_len, with_point};
use super::text::{blanks, scratch};
use crate::array::Elements;
use crate::dialect::MatrixLayout;
use crate::error::Result;

#[derive(Clone, Copy, Default)]
pub struct Column {
    real: Part,
    imaginary: Part,
}

/// The measure of the real or the imaginary parts in a column.
#[derive(Clone, Copy, Default)]
struct Part {
    scaled: bool,
    any_negative: bool,
    /// Columns before the point, the sign included. Zero if there are no numbers.
    whole: u16,
    decimals: u16,
    significant: u8,
    exponent: u8,
    /// The greatest exponent of a nonzero number.
    highest: Option<i16>,
}

/// Where zeros take the place of blanks, to bring a number up to the size of its column.
#[derive(Clone, Copy)]
struct Zeros {
    before: bool,
    after: bool,
}

/// Measures the simple numbers of each column.
pub fn measure(
    elements: Elements,
    count: usize,
    notation: &Notation,
    style: &Style,
) -> Result<Vec<Column>> {
    let mut columns = scratch(count)?;
    columns.resize(count, Column::default());
    for (index, column) in (0..elements.len()).zip((0..count).cycle()) {
        style.poll()?;
        if let Some((real, imaginary)) = parts(elements, index) {
            columns[column].real.include(real, notation);
            if let Some(imaginary) = imaginary {
                columns[column].imaginary.include(imaginary, notation);
            }
        }
    }
    Ok(columns)
}

fn is_zero_filled(notation: &Notation) -> bool {
    notation.rules.matrix == MatrixLayout::Columns { zero_filled: true }
}

impl Column {
    /// The width of its numbers: zero if it has none.
    pub fn width(&self) -> usize {
        let imaginary = self.imaginary.width();
        self.real.width() + imaginary + usize::from(imaginary > 0)
    }

    /// Writes a number, given as its parts, across the whole width.
    pub fn write(&self, text: &mut Vec<char>, number: (Real, Option<Real>), notation: &Notation) {
        let end = text.len() + self.width();
        // A complex number must stay one token, so nothing next to its J can be blank.
        let zeros = Zeros {
            before: false,
            after: is_zero_filled(notation) || number.1.is_some(),
        };
        self.real.write(text, number.0, zeros, notation);
        if let Some(imaginary) = number.1 {
            let zeros = Zeros {
                before: true,
                after: false,
            };
            text.push('J');
            self.imaginary.write(text, imaginary, zeros, notation);
        }
        text.resize(end, ' ');
    }
}

impl Part {
    fn include(&mut self, real: Real, notation: &Notation) {
        let decimal = notation.decimal(real);
        self.scaled |= notation.is_scaled(real, &decimal);
        self.any_negative |= decimal.negative;
        let whole = usize::from(decimal.negative) + decimal.whole_len();
        self.whole = self.whole.max(whole as u16);
        self.decimals = self.decimals.max(decimal.fraction_len() as u16);
        self.significant = self.significant.max(decimal.significant_len() as u8);
        let exponent = integer_len(decimal.exponent.into());
        self.exponent = self.exponent.max(exponent as u8);
        if !decimal.is_zero() {
            self.highest = self.highest.max(Some(decimal.exponent as i16));
        }
        if let (true, Some(highest)) = (is_zero_filled(notation), self.highest) {
            // Zeros that fill out a fraction would claim more digits than were computed.
            let filled = i32::from(highest) + 1 + i32::from(self.decimals);
            self.scaled |= filled > notation.digits as i32;
        }
    }

    fn units(&self) -> usize {
        if self.scaled {
            1 + usize::from(self.any_negative)
        } else {
            self.whole.into()
        }
    }

    fn width(&self) -> usize {
        let after = if self.scaled {
            with_point(usize::from(self.significant) - 1) + 1 + usize::from(self.exponent)
        } else {
            with_point(self.decimals.into())
        };
        self.units() + after
    }

    fn write(&self, text: &mut Vec<char>, real: Real, zeros: Zeros, notation: &Notation) {
        let mut decimal = notation.decimal(real);
        let whole = if self.scaled { 1 } else { decimal.whole_len() };
        let spare = self.units() - whole - usize::from(decimal.negative);
        if zeros.before {
            text.extend(decimal.negative.then_some(notation.minus));
            text.resize(text.len() + spare, '0');
            decimal.negative = false;
        } else {
            blanks(text, spare);
        }
        self.write_digits(text, &decimal, zeros.after, notation);
    }

    fn write_digits(
        &self,
        text: &mut Vec<char>,
        decimal: &Decimal,
        fill: bool,
        notation: &Notation,
    ) {
        if self.scaled {
            let exponent = if fill { self.exponent.into() } else { 0 };
            notation.scaled(text, decimal, self.significant.into(), exponent);
        } else if fill {
            notation.positional(text, decimal, self.decimals.into());
        } else {
            notation.positional(text, decimal, decimal.fraction_len());
        }
    }
}
