//! The elements of an array in ravel order, owned or borrowed.

use num_complex::Complex64;

use super::{BitSlice, Bits, Narrow, Value};
use crate::number::{Format, Quad};

/// The stored type of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bit,
    Int,
    Float(Format),
    Decimal,
    Complex,
    Char,
    /// Nested or mixed.
    Nested,
}

/// Owned elements. Floats of every format are held as their bits, so that code which only
/// moves them is written once; arithmetic casts the slice to its own type.
#[derive(Debug)]
pub enum Data {
    Bits(Bits),
    Ints(Vec<i64>),
    /// Integers too. They become `Ints` before they are changed.
    Narrow(Box<Narrow>),
    Floats(Format, Vec<u64>),
    Decimals(Vec<Quad>),
    Complexes(Vec<Complex64>),
    Chars(Vec<char>),
    Nested(Nested),
}

/// The items of a nested or mixed array. An item is the disclosed value.
#[derive(Clone, Debug, PartialEq)]
pub struct Nested {
    pub items: Vec<Value>,
    /// What an empty array remembers of its items.
    pub prototype: Option<Value>,
}

/// Borrowed elements, of an array or of a scalar alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Elements<'a> {
    Bits(BitSlice<'a>),
    Ints(&'a [i64]),
    Floats(Format, &'a [u64]),
    Decimals(&'a [Quad]),
    Complexes(&'a [Complex64]),
    Chars(&'a [char]),
    Nested(&'a [Value]),
}

/// A copy is never narrow, so it may be changed.
impl Clone for Data {
    fn clone(&self) -> Self {
        match self {
            Self::Bits(bits) => Self::Bits(bits.clone()),
            Self::Ints(ints) => Self::Ints(cloned(ints)),
            Self::Narrow(narrow) => Self::Ints(cloned(narrow.wide())),
            Self::Floats(format, words) => Self::Floats(*format, cloned(words)),
            Self::Decimals(numbers) => Self::Decimals(cloned(numbers)),
            Self::Complexes(numbers) => Self::Complexes(cloned(numbers)),
            Self::Chars(chars) => Self::Chars(cloned(chars)),
            Self::Nested(nested) => Self::Nested(nested.clone()),
        }
    }
}

fn cloned<T: Clone>(elements: &[T]) -> Vec<T> {
    let mut copy = Vec::with_capacity(elements.len());
    super::vectors::append(&mut copy, elements);
    copy
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nested(own), Self::Nested(other)) => own == other,
            _ => self.elements() == other.elements(),
        }
    }
}

impl Data {
    /// Unlike [`elements`](Self::elements), this leaves narrow integers as they are.
    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Self::Narrow(_) => Kind::Int,
            _ => self.elements().kind(),
        }
    }

    /// So does this.
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Narrow(narrow) => narrow.bytes().len(),
            _ => self.elements().len(),
        }
    }

    #[inline]
    pub(super) fn widen(&mut self) {
        if let Self::Narrow(narrow) = self {
            *self = Self::Ints(narrow.take_wide());
        }
    }

    #[inline]
    pub fn elements(&self) -> Elements<'_> {
        match self {
            Self::Bits(bits) => Elements::Bits(bits.as_slice()),
            Self::Ints(ints) => Elements::Ints(ints),
            Self::Narrow(narrow) => Elements::Ints(narrow.wide()),
            Self::Floats(format, floats) => Elements::Floats(*format, floats),
            Self::Decimals(numbers) => Elements::Decimals(numbers),
            Self::Complexes(numbers) => Elements::Complexes(numbers),
            Self::Chars(chars) => Elements::Chars(chars),
            Self::Nested(nested) => Elements::Nested(&nested.items),
        }
    }
}

impl Elements<'_> {
    #[inline]
    pub fn kind(self) -> Kind {
        match self {
            Self::Bits(_) => Kind::Bit,
            Self::Ints(_) => Kind::Int,
            Self::Floats(format, _) => Kind::Float(format),
            Self::Decimals(_) => Kind::Decimal,
            Self::Complexes(_) => Kind::Complex,
            Self::Chars(_) => Kind::Char,
            Self::Nested(_) => Kind::Nested,
        }
    }

    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Bits(bits) => bits.len(),
            Self::Ints(ints) => ints.len(),
            Self::Floats(_, floats) => floats.len(),
            Self::Decimals(numbers) => numbers.len(),
            Self::Complexes(numbers) => numbers.len(),
            Self::Chars(chars) => chars.len(),
            Self::Nested(items) => items.len(),
        }
    }

    /// The item at a position in the ravel, disclosed.
    #[inline]
    pub fn item(self, index: usize) -> Value {
        match self {
            Self::Bits(bits) => Value::Bit(bits.get(index)),
            Self::Ints(ints) => Value::Int(ints[index]),
            Self::Floats(format, floats) => Value::Float(format, floats[index]),
            Self::Decimals(numbers) => Value::decimal(numbers[index]),
            Self::Complexes(numbers) if numbers[index].im == 0.0 => {
                Value::double(numbers[index].re + 0.0)
            }
            Self::Complexes(numbers) => Value::complex(numbers[index]),
            Self::Chars(chars) => Value::Char(chars[index]),
            Self::Nested(items) => items[index].clone(),
        }
    }
}
