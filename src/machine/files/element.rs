//! Dyalog's types of element, and their bytes: for `⎕DR`, native files, `⎕MAP` and `⎕NA`.
//!
//! typeball stores every integer and character at one width, so an array's type is the
//! narrowest that holds its values, as it is in Dyalog once the workspace has been squeezed.
//! Bytes are little-endian, and Booleans fill a byte from its high bit down.

use std::ops::Range;
use std::rc::Rc;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::events;
use crate::array::{Bits, Data, Elements, Kind, Value, room};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Format, Quad};

/// The code of a nested or mixed array.
pub const POINTER: i64 = 326;
pub const TRANSLATED: i64 = 82;

#[derive(Clone, Debug)]
pub enum Element {
    Bit,
    /// Of so many bytes.
    Char(usize),
    Int(usize),
    /// A character of `⎕AV`, as one byte.
    Translated(Rc<Translation>),
    Double,
    Decimal,
    Complex,
}

/// Which byte stands for each character of `⎕AV`.
#[derive(Debug)]
pub struct Translation {
    pub vector: Vec<u8>,
    bytes: FxHashMap<char, u8>,
    characters: [Option<char>; 256],
}

impl Translation {
    pub fn new(atomic: &[char], vector: Vec<u8>) -> Self {
        let pairs = || atomic.iter().copied().zip(vector.iter().copied()).rev();
        let mut characters = [None; 256];
        pairs().for_each(|(character, byte)| characters[usize::from(byte)] = Some(character));
        Self {
            bytes: pairs().collect(),
            characters,
            vector,
        }
    }

    /// A character of Latin-1 keeps its code, and the others take the codes that are left.
    pub fn usual(atomic: &[char]) -> Self {
        let mut spare = (0..=u8::MAX).filter(|&byte| !atomic.contains(&byte.into()));
        let byte = |&character| u8::try_from(character).ok().or_else(|| spare.next());
        let vector = atomic.iter().map(byte).map(Option::unwrap_or_default);
        Self::new(atomic, vector.collect())
    }
}

/// A real scalar as a decimal.
fn decimal(item: &Value) -> Option<Quad> {
    match (item, item.elements()) {
        (&Value::Float(format, word), _) => Quad::from_float(format, word),
        (Value::Array(_), Elements::Decimals(&[own])) if item.rank() == 0 => Some(own),
        _ => Quad::parse(&whole(item)?.to_string()),
    }
}

/// The value of a number that is exactly whole.
pub fn whole(item: &Value) -> Option<i128> {
    match (item, item.elements()) {
        (&Value::Int(int), _) => Some(int.into()),
        (&Value::Bit(bit), _) => Some(bit.into()),
        (Value::Array(_), Elements::Decimals(&[own])) if item.rank() == 0 => own.to_whole(),
        _ => item
            .to_f64()
            .filter(|real| real.fract() == 0.0)
            .map(|real| real as i128),
    }
}

/// A whole number, as a float if it is too large for Dyalog's integers.
pub fn number(whole: impl Into<i128>) -> Value {
    let whole = whole.into();
    i32::try_from(whole).map_or(Value::double(whole as f64), |int| Value::Int(int.into()))
}

/// A vector of those.
pub fn numbers(wholes: impl IntoIterator<Item = i128>) -> Result<Value> {
    let items: Vec<Value> = wholes.into_iter().map(number).collect();
    Value::from_items([items.len()][..].into(), items)
}

impl Element {
    /// Any type but the translated one.
    pub fn coded(code: i64) -> Result<Self> {
        Ok(match code {
            11 => Self::Bit,
            80 | 160 | 320 => Self::Char(code as usize / 80),
            83 | 163 | 323 => Self::Int(code as usize / 80),
            645 => Self::Double,
            1287 => Self::Decimal,
            1289 => Self::Complex,
            _ => return Err(ErrorKind::Domain.because(format!("{code} is no type of element"))),
        })
    }

    pub fn code(&self) -> i64 {
        let kind = match self {
            Self::Char(_) => 0,
            Self::Bit => 1,
            Self::Translated(_) => 2,
            Self::Int(_) => 3,
            Self::Double => 5,
            Self::Decimal => 7,
            Self::Complex => 9,
        };
        10 * self.bits() as i64 + kind
    }

    pub fn bits(&self) -> usize {
        match self {
            Self::Bit => 1,
            Self::Char(bytes) | Self::Int(bytes) => 8 * bytes,
            Self::Translated(_) => 8,
            Self::Double => 64,
            Self::Decimal | Self::Complex => 128,
        }
    }

    pub fn is_character(&self) -> bool {
        matches!(self, Self::Char(_) | Self::Translated(_))
    }

    /// The type of an array, unless it is nested or mixed.
    pub fn of(value: &Value) -> Option<Self> {
        let narrowest = |candidates: &[Self]| {
            let holds = |own: &&Self| value.items().all(|item| own.word(&item).is_some());
            candidates.iter().find(holds).cloned()
        };
        let characters = [1, 2, 4].map(Self::Char);
        let [byte, half, full] = [1, 2, 4].map(Self::Int);
        let float = if value.kind() == Kind::Decimal {
            Self::Decimal
        } else {
            Self::Double
        };
        let numbers = [Self::Bit, byte, half, full, float, Self::Complex];
        match value.elements() {
            Elements::Bits(_) => Some(Self::Bit),
            Elements::Chars(_) => narrowest(&characters),
            Elements::Nested([]) => None,
            Elements::Nested(_) => narrowest(&numbers).or_else(|| narrowest(&characters)),
            _ if value.is_empty() => Some(Self::Int(1)),
            _ => narrowest(&numbers),
        }
    }

    /// The same, for an array that must have one.
    pub fn of_simple(value: &Value) -> Result<Self> {
        let cause = "the array must be all numbers or all characters";
        Self::of(value).ok_or_else(|| ErrorKind::Domain.because(cause))
    }

    /// The bits of an item, if this type holds it without loss.
    pub fn word(&self, item: &Value) -> Option<u128> {
        match (self, item) {
            (Self::Char(_), &Value::Char(own)) => {
                Some(own as u128).filter(|c| c >> self.bits() == 0)
            }
            (Self::Translated(table), Value::Char(own)) => table.bytes.get(own).map(|&b| b.into()),
            (Self::Char(_) | Self::Translated(_), _) => None,
            (Self::Bit, _) => whole(item)
                .filter(|bit| bit & !1 == 0)
                .map(|bit| bit as u128),
            (Self::Int(_), _) => (whole(item))
                .filter(|int| matches!(int >> (self.bits() - 1), 0 | -1))
                .map(|int| int as u128),
            (Self::Double, Value::Array(_)) => {
                decimal(item)?.to_float(Format::Double).map(u128::from)
            }
            (Self::Double, _) => item.to_f64().map(|real| real.to_bits().into()),
            (Self::Decimal, _) => decimal(item).map(|own| u128::from_le_bytes(own.to_le_bytes())),
            (Self::Complex, _) => match item.elements() {
                Elements::Complexes([own]) if item.rank() == 0 => {
                    Some(u128::from(own.im.to_bits()) << 64 | u128::from(own.re.to_bits()))
                }
                _ => Self::Double.word(item),
            },
        }
    }

    fn unfit(&self) -> Error {
        let kind = match self {
            Self::Translated(_) => events::TRANSLATION,
            _ => ErrorKind::Domain,
        };
        kind.because(format!("an element does not fit the type {}", self.code()))
    }

    /// The bytes of a part of the ravel. Booleans are padded to a whole byte.
    pub fn encode(&self, value: &Value, part: Range<usize>) -> Result<Vec<u8>> {
        let mut bytes = room::scratch(part.len().saturating_mul(self.bits()).div_ceil(8))?;
        let elements = value.elements();
        match (self, elements) {
            (Self::Char(1), Elements::Chars(chars)) => {
                let chars = &chars[part];
                if chars.iter().fold(0, |all, &own| all | own as u32) > 0xFF {
                    return Err(self.unfit());
                }
                bytes.extend(chars.iter().map(|&own| own as u8));
            }
            _ => {
                for (place, index) in part.enumerate() {
                    let word = self
                        .word(&elements.item(index))
                        .ok_or_else(|| self.unfit())?;
                    match (self, bytes.last_mut()) {
                        (Self::Bit, Some(last)) if place % 8 > 0 => {
                            *last |= (word as u8) << (7 - place % 8);
                        }
                        (Self::Bit, _) => bytes.push((word as u8) << 7),
                        _ => bytes.extend_from_slice(&word.to_le_bytes()[..self.bits() / 8]),
                    }
                }
            }
        }
        Ok(bytes)
    }

    /// How many whole elements lie in so many bytes.
    pub fn count_in(&self, bytes: usize) -> usize {
        bytes.saturating_mul(8) / self.bits()
    }

    /// The first `count` elements, which the bytes must hold.
    pub fn decode(&self, bytes: &[u8], count: usize) -> Result<Data> {
        let double = |word: u128| Some(f64::from_bits(word as u64) + 0.0).filter(|x| x.is_finite());
        Ok(match self {
            Self::Bit => {
                let mut words = room::allocate(Kind::Bit, count)?;
                let word = |chunk| (word_of(chunk) as u64).reverse_bits().swap_bytes();
                words.extend(bytes.chunks(8).take(count.div_ceil(64)).map(word));
                Data::Bits(Bits::from_words(words, count))
            }
            Self::Char(1) => {
                let mut chars = room::allocate(Kind::Char, count)?;
                chars.extend(bytes.iter().take(count).map(|&byte| char::from(byte)));
                Data::Chars(chars)
            }
            Self::Char(_) => Data::Chars(
                self.each(Kind::Char, bytes, count, |word| char::from_u32(word as u32))?,
            ),
            Self::Translated(table) => {
                Data::Chars(self.each(Kind::Char, bytes, count, |word| {
                    table.characters[word as usize]
                })?)
            }
            Self::Int(_) => Data::Ints(self.each(Kind::Int, bytes, count, |word| {
                let unused = 64 - self.bits();
                Some((word as i64) << unused >> unused)
            })?),
            Self::Double => {
                let kind = Kind::Float(Format::Double);
                let words = self.each(kind, bytes, count, |word| double(word).map(f64::to_bits));
                Data::Floats(Format::Double, words?)
            }
            Self::Decimal => Data::Decimals(self.each(Kind::Decimal, bytes, count, |word| {
                Quad::from_le_bytes(word.to_le_bytes())
            })?),
            Self::Complex => Data::Complexes(self.each(Kind::Complex, bytes, count, |word| {
                Some(Complex64::new(double(word)?, double(word >> 64)?))
            })?),
        })
    }

    fn each<T>(
        &self,
        kind: Kind,
        bytes: &[u8],
        count: usize,
        read: impl Fn(u128) -> Option<T>,
    ) -> Result<Vec<T>> {
        let mut elements = room::allocate(kind, count)?;
        for chunk in bytes.chunks_exact(self.bits() / 8).take(count) {
            elements.push(read(word_of(chunk)).ok_or_else(|| {
                let cause = format!("some bits are no element of the type {}", self.code());
                ErrorKind::Domain.because(cause)
            })?);
        }
        Ok(elements)
    }
}

/// At most sixteen bytes, as a number.
pub fn word_of(bytes: &[u8]) -> u128 {
    (bytes.iter().rev()).fold(0, |word, &byte| word << 8 | u128::from(byte))
}
