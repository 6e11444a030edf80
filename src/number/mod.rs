//! The floating-point systems, behind one trait, and their conversion to and from decimal.
//!
//! Outside arithmetic a float is a [`Format`] and 64 bits. [`with_float!`] turns the format into
//! a type once, ahead of any loop. No format has a NaN, an infinity or a negative zero, and in
//! all of them zero is the word 0. A decimal, a [`Quad`], is too wide to be one of them, and
//! [`Real`] is what it has in common with them.

mod decimal;
mod double;
mod elementary;
mod float;
mod hex;
mod hex_decimal;
mod quad;
mod quad_series;
mod real;
mod series;
mod star;
#[cfg(test)]
pub mod tests;
mod wide;

pub use decimal::{Digits, digits, parse, spell_exact};
pub use double::Pdp;
pub use elementary::{Elementary, factorial};
pub use float::Float;
pub use hex::Hex;
pub use quad::Quad;
pub use real::Real;
pub use star::Star;
pub use wide::Wide;

/// How the 64 bits of a float are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// System/360 long hexadecimal, which truncates.
    Hex,
    /// IEEE 754 double.
    Double,
    /// The CDC STAR-100's 47 bits and wide exponent.
    Star,
    /// IEEE 754 double, confined to the range of the PDP-10.
    Pdp,
}

/// Evaluates an expression with a type name bound to the [`Float`] of a format:
/// `with_float!(format, F => F::ONE.to_word())`.
macro_rules! with_float {
    ($format:expr, $float:ident => $body:expr) => {
        match $format {
            $crate::number::Format::Hex => {
                type $float = $crate::number::Hex;
                $body
            }
            $crate::number::Format::Double => {
                type $float = f64;
                $body
            }
            $crate::number::Format::Star => {
                type $float = $crate::number::Star;
                $body
            }
            $crate::number::Format::Pdp => {
                type $float = $crate::number::Pdp;
                $body
            }
        }
    };
}
pub(crate) use with_float;

/// The nearest double. A STAR number beyond the range of doubles gives the largest one.
pub fn to_f64(format: Format, bits: u64) -> f64 {
    with_float!(format, F => Float::to_f64(F::from_word(bits)))
}

/// `None` if the number is out of the format's range, or is no number.
pub fn from_f64(format: Format, number: f64) -> Option<u64> {
    with_float!(format, F => <F as Float>::from_f64(number).map(F::to_word))
}

pub fn from_int(format: Format, int: i64) -> u64 {
    with_float!(format, F => <F as Float>::from_int(int).to_word())
}

/// `None` if the number is too large for the new format. One that is too small becomes 0.
pub fn convert(from: Format, to: Format, bits: u64) -> Option<u64> {
    if from == to {
        return Some(bits);
    }
    let wide = to_wide(from, bits);
    with_float!(to, F => F::from_wide(wide).map(F::to_word))
}

pub fn to_wide(format: Format, bits: u64) -> Wide {
    with_float!(format, F => F::from_word(bits).to_wide())
}
