//! The value type. It is two words wide, and a simple scalar needs no allocation.

use std::rc::Rc;
use std::slice;

use num_complex::Complex64;
use smallvec::{SmallVec, smallvec};

use super::{Array, BitSlice, Data, Elements, Kind};
use crate::number::{self, Format, Quad, Real};

pub type Shape = SmallVec<[usize; 2]>;

/// Of some lengths. It saturates, for the other axes of an empty array may have any lengths.
#[inline]
pub fn product(lengths: &[usize]) -> usize {
    lengths.iter().copied().fold(1, usize::saturating_mul)
}

/// A namespace, by its number in the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpaceId(pub u32);

/// An APL value. `==` compares the representation, stored type included.
// With a tag of one byte, a copy is made in overlapping pieces, which stalls the processor.
#[derive(Clone, Debug, PartialEq)]
#[repr(u32)]
pub enum Value {
    Bit(bool),
    Int(i64),
    Float(Format, u64),
    Char(char),
    Space(SpaceId),
    /// Of rank 0 only if it is an enclosure, or a number too wide to be unboxed.
    Array(Rc<Array>),
}

impl Value {
    /// An array of this shape, whose product must be the number of elements.
    pub fn new(shape: Shape, data: Data) -> Self {
        if shape.is_empty() && !matches!(data, Data::Decimals(_) | Data::Complexes(_)) {
            let item = data.elements().item(0);
            if item.rank() == 0 && item.kind() != Kind::Nested || matches!(item, Self::Space(_)) {
                return item;
            }
        }
        Self::Array(Rc::new(Array::new(shape, data)))
    }

    pub fn vector(data: Data) -> Self {
        Self::new(smallvec![data.len()], data)
    }

    /// An integer vector.
    pub fn ints(ints: impl IntoIterator<Item = i64>) -> Self {
        Self::vector(Data::Ints(ints.into_iter().collect()))
    }

    /// A character vector.
    pub fn text(text: &str) -> Self {
        Self::vector(Data::Chars(text.chars().collect()))
    }

    pub fn double(number: f64) -> Self {
        Self::Float(Format::Double, number.to_bits())
    }

    pub fn decimal(number: Quad) -> Self {
        Self::new(Shape::new(), Data::Decimals(vec![number]))
    }

    /// The nearest double to a real scalar.
    pub fn to_f64(&self) -> Option<f64> {
        match (self, self.elements()) {
            (&Self::Bit(bit), _) => Some(bit.into()),
            (&Self::Int(int), _) => Some(int as f64),
            (&Self::Float(format, word), _) => Some(number::to_f64(format, word)),
            (_, Elements::Decimals([number])) if self.rank() == 0 => Some(number.to_f64()),
            _ => None,
        }
    }

    pub fn complex(number: Complex64) -> Self {
        Self::new(Shape::new(), Data::Complexes(vec![number]))
    }

    #[inline]
    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Array(array) => array.shape(),
            _ => &[],
        }
    }

    #[inline]
    pub fn rank(&self) -> usize {
        self.shape().len()
    }

    /// 0 for a simple scalar, 1 for any other simple array, and 1 more for each level of nesting.
    #[inline]
    pub fn depth(&self) -> usize {
        match self {
            Self::Array(array) => array.depth(),
            _ => 0,
        }
    }

    #[inline]
    pub fn elements(&self) -> Elements<'_> {
        match self {
            Self::Bit(bit) => Elements::Bits(BitSlice::single(*bit)),
            Self::Int(int) => Elements::Ints(slice::from_ref(int)),
            Self::Float(format, bits) => Elements::Floats(*format, slice::from_ref(bits)),
            Self::Char(character) => Elements::Chars(slice::from_ref(character)),
            Self::Space(_) => Elements::Nested(slice::from_ref(self)),
            Self::Array(array) => array.data().elements(),
        }
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Self::Array(array) => array.data().kind(),
            _ => self.elements().kind(),
        }
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Array(array) => array.data().len(),
            _ => 1,
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at a position in the ravel, disclosed.
    #[inline]
    pub fn item(&self, index: usize) -> Value {
        self.elements().item(index)
    }

    pub fn items(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + '_ {
        let elements = self.elements();
        (0..elements.len()).map(move |index| elements.item(index))
    }

    /// The array, if nothing else refers to it and it may be changed in place.
    #[inline]
    pub fn unshared(&mut self) -> Option<&mut Array> {
        match self {
            Self::Array(array) => Rc::get_mut(array),
            _ => None,
        }
    }

    /// The ravel of a character array.
    pub fn chars(&self) -> Option<&[char]> {
        match self.elements() {
            Elements::Chars(chars) => Some(chars),
            _ => None,
        }
    }
}
