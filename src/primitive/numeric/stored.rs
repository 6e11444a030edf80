//! Where each type of real number meets arrays, so that one algorithm serves them all.

use crate::array::{Data, Elements, Kind, Value};
use crate::number::{self, Float, Format, Quad, Real};

/// Evaluates an expression with a type name bound to the type of new floats, decimals included.
macro_rules! with_real {
    ($cx:expr, $real:ident => $body:expr) => {
        match $cx.binary() {
            Some(format) => $crate::number::with_float!(format, $real => $body),
            None => {
                type $real = $crate::number::Quad;
                $body
            }
        }
    };
}
pub(super) use with_real;

pub trait Stored: Real {
    const KIND: Kind;

    fn into_value(self) -> Value;
    fn into_data(numbers: Vec<Self>) -> Data;
    /// The elements, if they are of this type.
    fn borrow(elements: Elements<'_>) -> Option<&[Self]>;
    /// `None` if the number is too large, here and below.
    fn from_float(format: Format, word: u64) -> Option<Self>;
    fn from_decimal(number: Quad) -> Option<Self>;
}

impl<F: Float> Stored for F {
    const KIND: Kind = Kind::Float(F::FORMAT);

    #[inline(always)]
    fn into_value(self) -> Value {
        Value::Float(F::FORMAT, self.to_word())
    }

    fn into_data(numbers: Vec<Self>) -> Data {
        Data::Floats(F::FORMAT, bytemuck::cast_vec(numbers))
    }

    #[inline(always)]
    fn borrow(elements: Elements<'_>) -> Option<&[Self]> {
        match elements {
            Elements::Floats(format, words) if format == F::FORMAT => {
                Some(bytemuck::cast_slice(words))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn from_float(format: Format, word: u64) -> Option<Self> {
        number::convert(format, F::FORMAT, word).map(F::from_word)
    }

    fn from_decimal(number: Quad) -> Option<Self> {
        number.to_float(F::FORMAT).map(F::from_word)
    }
}

impl Stored for Quad {
    const KIND: Kind = Kind::Decimal;

    fn into_value(self) -> Value {
        Value::decimal(self)
    }

    fn into_data(numbers: Vec<Self>) -> Data {
        Data::Decimals(numbers)
    }

    fn borrow(elements: Elements<'_>) -> Option<&[Self]> {
        match elements {
            Elements::Decimals(numbers) => Some(numbers),
            _ => None,
        }
    }

    fn from_float(format: Format, word: u64) -> Option<Self> {
        Quad::from_float(format, word)
    }

    fn from_decimal(number: Quad) -> Option<Self> {
        Some(number)
    }
}
