//! Matrices whose columns all have one width, as IBM's and DEC's systems print them.
//!
//! The blanks between columns are part of the fields, so the first column has them too.

use super::Style;
use super::decimal::{Decimal, Real};
use super::notation::{EXPONENT_COLUMNS, Notation, integer, integer_len, with_point};
use super::text::blanks;
use crate::array::Elements;
use crate::dialect::MatrixLayout;
use crate::error::Result;
use crate::number::Format;

/// The field of every element of a matrix.
pub struct Common {
    width: usize,
    /// The columns up to and including the units digit.
    units: usize,
    scaled: bool,
}

/// The extremes of the nonzero floats of an array.
struct Extremes {
    lowest: i32,
    highest: i32,
    any_negative: bool,
    decimals: usize,
}

impl Common {
    pub fn measure(elements: Elements, notation: &Notation, style: &Style) -> Result<Self> {
        let width = match elements {
            Elements::Floats(..) | Elements::Decimals(_) => {
                let extremes = Extremes::measure(elements, notation, style)?;
                return Ok(Self::for_floats(extremes, notation));
            }
            Elements::Ints(ints) => integer_width(ints, notation.rules.matrix),
            _ => 2,
        };
        Ok(Self {
            width,
            units: width,
            scaled: false,
        })
    }

    fn for_floats(extremes: Extremes, notation: &Notation) -> Self {
        let digits = notation.digits as i32;
        let highest = extremes.highest.max(0);
        let lowest = extremes.lowest;
        let whole = highest + 1;
        let (fits, units, after) = match notation.rules.matrix {
            MatrixLayout::Significant => {
                let decimals = (digits - 1 - lowest).max(0);
                (whole + decimals <= digits + 6, 2 + whole, 1 + decimals)
            }
            MatrixLayout::Reserved => (highest - lowest <= 4, lowest + 6, digits + 1 - lowest),
            _ => (
                highest - lowest <= 4,
                1 + i32::from(extremes.any_negative) + whole,
                with_point(extremes.decimals) as i32,
            ),
        };
        let scaled = !fits || whole > digits;
        let (units, after) = if scaled {
            // A float made under another dialect may have a longer exponent than this one's.
            let longest = integer_len(lowest.into()).max(integer_len(highest.into()));
            (3, notation.digits + 1 + longest.max(EXPONENT_COLUMNS))
        } else {
            (units as usize, after as usize)
        };
        Self {
            width: units + after,
            units,
            scaled,
        }
    }

    #[inline]
    pub fn write(&self, text: &mut Vec<char>, real: Real, notation: &Notation) {
        let start = text.len();
        match real {
            Real::Int(int) => {
                blanks(text, self.width - integer_len(int));
                integer(text, int, 0, notation.minus);
            }
            _ => self.write_float(text, &notation.decimal(real), notation),
        }
        text.resize(start + self.width, ' ');
    }

    fn write_float(&self, text: &mut Vec<char>, decimal: &Decimal, notation: &Notation) {
        let start = text.len();
        let sign = usize::from(decimal.negative);
        if self.scaled && !(decimal.is_zero() && notation.rules.bare_zero) {
            blanks(text, self.units - 1 - sign);
            return notation.scaled(text, decimal, notation.digits, 0);
        }
        let whole = sign + decimal.whole_len();
        blanks(text, self.units.saturating_sub(whole));
        notation.positional(text, decimal, decimal.fraction_len());
        text.drain(start..start + whole.saturating_sub(self.units));
        // XM6 chose the form before it rounded, and had no digit left for the units column.
        if decimal.whole_len() > notation.digits {
            text[start + self.units - 1] = ' ';
        }
    }
}

fn integer_width(ints: &[i64], layout: MatrixLayout) -> usize {
    let largest = ints.iter().map(|int| int.unsigned_abs()).max();
    let digits = largest.and_then(u64::checked_ilog10).map(|log| log + 1);
    let width = match layout {
        MatrixLayout::Reserved => 2 + digits.unwrap_or(0),
        MatrixLayout::Significant => 2 + digits.unwrap_or(1),
        _ => 1 + u32::from(ints.iter().any(|&int| int < 0)) + digits.unwrap_or(1),
    };
    width as usize
}

impl Extremes {
    fn measure(elements: Elements, notation: &Notation, style: &Style) -> Result<Self> {
        let unrounded = notation.rules.matrix == MatrixLayout::Reserved;
        let mut range = None;
        let (mut any_negative, mut decimals) = (false, 0);
        for real in (0..elements.len()).filter_map(|index| Real::at(elements, index)) {
            style.poll()?;
            let decade = if let (true, Real::Float(Format::Hex, bits)) = (unrounded, real) {
                hexadecimal_decade(bits)
            } else {
                let decimal = notation.decimal(real);
                any_negative |= decimal.negative;
                decimals = decimal.fraction_len().max(decimals);
                (!decimal.is_zero()).then_some(decimal.exponent)
            };
            if let Some(decade) = decade {
                let (lowest, highest) = range.unwrap_or((decade, decade));
                range = Some((decade.min(lowest), decade.max(highest)));
            }
        }
        let (lowest, highest) = range.unwrap_or((0, 0));
        Ok(Self {
            lowest,
            highest,
            any_negative,
            decimals,
        })
    }
}

/// XM6's powers of ten from 1E¯4 to 1E16. It made the fractions by dividing, which truncates.
const POWERS: [u64; 21] = {
    const FIRST_DIGIT: u64 = 1 << 52;
    let mut powers = [0; 21];
    // 1E16, which is exact in fourteen hexadecimal digits.
    let (mut exponent, mut fraction) = (64 + 14, 10_u64.pow(16));
    let mut index = powers.len();
    while index > 0 {
        index -= 1;
        powers[index] = exponent << 56 | fraction;
        if fraction / 10 < FIRST_DIGIT {
            fraction <<= 4;
            exponent -= 1;
        }
        fraction /= 10;
    }
    powers
};

/// The highest of [`POWERS`] that a nonzero magnitude reaches, or ¯5.
fn hexadecimal_decade(bits: u64) -> Option<i32> {
    let magnitude = bits << 1 >> 1;
    (bits << 8 != 0).then(|| POWERS.partition_point(|&power| power <= magnitude) as i32 - 5)
}
