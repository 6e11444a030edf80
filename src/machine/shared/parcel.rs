//! A value as bytes, which can cross to another thread or lie in a data set.
//!
//! An array is a tag, its rank, its shape and its elements, all little-endian. An array that
//! occurs again is a reference to its first occurrence, or one that was doubled fifty times
//! would never be packed. Unpacking trusts nothing, since the bytes may come from a file.

use std::rc::Rc;
use std::sync::Arc;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use crate::array::{Array, Bits, Data, Elements, Kind, Nested, Shape, Value, check_depth, room};
use crate::error::{Error, ErrorKind, Result};
use crate::library::{count_of, is_float};
use crate::number::{Format, Quad};

/// A kind's tag is its place here. Data sets keep them, so a new one goes at the end.
const KINDS: [Kind; 10] = [
    Kind::Bit,
    Kind::Int,
    Kind::Char,
    Kind::Nested,
    Kind::Complex,
    Kind::Float(Format::Hex),
    Kind::Float(Format::Double),
    Kind::Float(Format::Star),
    Kind::Float(Format::Pdp),
    Kind::Decimal,
];
const AGAIN: u8 = 0xFF;

/// Clones share the bytes.
#[derive(Clone, Debug)]
pub struct Parcel(Arc<Vec<u8>>);

impl Parcel {
    pub fn pack(value: &Value) -> Result<Self> {
        let mut packer = Packer::default();
        packer.value(value)?;
        Ok(Self::from_bytes(packer.bytes))
    }

    /// Makes the value in this thread's workspace.
    pub fn unpack(&self) -> Result<Value> {
        self.unpacker().value(0)
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        Self(Arc::new(bytes))
    }

    pub fn into_bytes(self) -> Vec<u8> {
        Arc::unwrap_or_clone(self.0)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// The kind and shape, without the cost of the elements.
    pub fn heading(&self) -> Result<(Kind, Shape)> {
        self.unpacker().heading()
    }

    fn unpacker(&self) -> Unpacker<'_> {
        Unpacker {
            rest: self.bytes(),
            arrays: Vec::new(),
        }
    }
}

#[derive(Default)]
struct Packer {
    bytes: Vec<u8>,
    /// How many arrays, unboxed scalars apart, are finished.
    count: u64,
    /// The numbers of those that may occur again.
    numbers: FxHashMap<*const Array, u64>,
}

impl Packer {
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.reserve(bytes.len())?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn reserve(&mut self, more: usize) -> Result<()> {
        let reserved = self.bytes.try_reserve(more);
        reserved.map_err(|_| ErrorKind::WsFull.because("there is no memory for a shared value"))
    }

    fn put_all<const N: usize>(
        &mut self,
        items: impl ExactSizeIterator<Item = [u8; N]>,
    ) -> Result<()> {
        self.reserve(items.len() * N)?;
        items.for_each(|item| self.bytes.extend_from_slice(&item));
        Ok(())
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        let array = match value {
            Value::Array(array) => array,
            Value::Space(_) => return Err(unshareable("a namespace")),
            _ => return self.simple(value),
        };
        if let Some(&number) = self.numbers.get(&Rc::as_ptr(array)) {
            self.put(&[AGAIN])?;
            return self.put(&number.to_le_bytes());
        }
        self.simple(value)?;
        if let Data::Nested(nested) = array.data() {
            for item in &nested.items {
                self.value(item)?;
            }
            if nested.items.is_empty() {
                self.value(&value.prototype()?)?;
            }
        }
        if Rc::strong_count(array) > 1 {
            self.numbers.insert(Rc::as_ptr(array), self.count);
        }
        self.count += 1;
        Ok(())
    }

    /// The heading, and the elements unless they are nested.
    fn simple(&mut self, value: &Value) -> Result<()> {
        let tag = KINDS.iter().position(|&kind| kind == value.kind());
        let tag = tag.ok_or_else(|| unshareable("a number of this kind"))?;
        let rank = u8::try_from(value.rank()).map_err(|_| unshareable("an array of this rank"))?;
        self.put(&[tag as u8, rank])?;
        let shape = value.shape().iter();
        self.put_all(shape.map(|&length| (length as u64).to_le_bytes()))?;
        match value.elements() {
            Elements::Bits(bits) => self.put_all(bits.words().iter().map(|w| w.to_le_bytes())),
            Elements::Ints(ints) => self.put_all(ints.iter().map(|int| int.to_le_bytes())),
            Elements::Floats(_, words) => self.put_all(words.iter().map(|w| w.to_le_bytes())),
            Elements::Chars(chars) => self.put_all(chars.iter().map(|&c| (c as u32).to_le_bytes())),
            Elements::Decimals(numbers) => {
                self.put_all(numbers.iter().map(|number| number.to_le_bytes()))
            }
            Elements::Complexes(numbers) => numbers
                .iter()
                .try_for_each(|z| self.put_all([z.re, z.im].map(f64::to_le_bytes).into_iter())),
            Elements::Nested(_) => Ok(()),
        }
    }
}

fn unshareable(what: &str) -> Error {
    ErrorKind::Domain.because(format!("{what} cannot leave its workspace"))
}

fn damaged() -> Error {
    ErrorKind::Domain
        .because("the record is not an array")
        .notable()
}

struct Unpacker<'a> {
    rest: &'a [u8],
    arrays: Vec<Value>,
}

impl<'a> Unpacker<'a> {
    fn take<const N: usize>(&mut self, count: usize) -> Result<&'a [[u8; N]]> {
        let taken = self.rest.split_off(..count.saturating_mul(N));
        Ok(taken.ok_or_else(damaged)?.as_chunks().0)
    }

    fn length(&mut self) -> Result<usize> {
        usize::try_from(u64::from_le_bytes(self.take(1)?[0])).map_err(|_| damaged())
    }

    fn heading(&mut self) -> Result<(Kind, Shape)> {
        let [tag, rank] = self.take(1)?[0];
        let kind = *KINDS.get(usize::from(tag)).ok_or_else(damaged)?;
        let shape = (0..rank).map(|_| self.length());
        Ok((kind, shape.collect::<Result<_>>()?))
    }

    fn elements<T, const N: usize>(
        &mut self,
        kind: Kind,
        count: usize,
        decode: impl Fn([u8; N]) -> Option<T>,
    ) -> Result<Vec<T>> {
        let units = if kind == Kind::Bit {
            count.div_ceil(64)
        } else {
            count
        };
        let units = self.take(units)?;
        let mut elements = room::allocate(kind, count)?;
        for &unit in units {
            elements.push(decode(unit).ok_or_else(damaged)?);
        }
        Ok(elements)
    }

    fn value(&mut self, depth: usize) -> Result<Value> {
        check_depth(depth)?;
        if let [AGAIN, rest @ ..] = self.rest {
            self.rest = rest;
            let number = self.length()?;
            return self.arrays.get(number).cloned().ok_or_else(damaged);
        }
        let (kind, shape) = self.heading()?;
        let count = count_of(&shape).map_err(|_| damaged())?;
        let data = match kind {
            Kind::Nested => Data::Nested(self.nested(count, depth)?),
            _ => self.simple(kind, count)?,
        };
        let value = Value::new(shape, data);
        check_depth(value.depth())?;
        if matches!(value, Value::Array(_)) {
            self.arrays.push(value.clone());
        }
        Ok(value)
    }

    fn nested(&mut self, count: usize, depth: usize) -> Result<Nested> {
        if count > self.rest.len() {
            return Err(damaged());
        }
        let mut items = room::allocate(Kind::Nested, count)?;
        // The items are made before their array is, and must not be given its room too.
        let size = room::size_of_array(Kind::Nested, 1, count);
        room::charge(size);
        let read = (0..count).try_for_each(|_| self.value(depth + 1).map(|item| items.push(item)));
        room::refund(size);
        read?;
        let prototype = (count == 0).then(|| self.value(depth + 1)).transpose()?;
        Ok(Nested { items, prototype })
    }

    fn simple(&mut self, kind: Kind, count: usize) -> Result<Data> {
        Ok(match kind {
            Kind::Bit => {
                let words = self.elements(kind, count, |word| Some(u64::from_le_bytes(word)))?;
                Data::Bits(Bits::from_words(words, count))
            }
            Kind::Int => {
                Data::Ints(self.elements(kind, count, |int| Some(i64::from_le_bytes(int)))?)
            }
            Kind::Char => Data::Chars(
                self.elements(kind, count, |code| char::from_u32(u32::from_le_bytes(code)))?,
            ),
            Kind::Float(format) => {
                let float = |word| Some(u64::from_le_bytes(word)).filter(|&w| is_float(format, w));
                Data::Floats(format, self.elements(kind, count, float)?)
            }
            Kind::Decimal => Data::Decimals(self.elements(kind, count, Quad::from_le_bytes)?),
            Kind::Complex => Data::Complexes(self.elements(kind, count, |pair: [u8; 16]| {
                let pair = u128::from_le_bytes(pair);
                let [re, im] = [pair as u64, (pair >> 64) as u64].map(f64::from_bits);
                Some(Complex64::new(re, im)).filter(|number| number.is_finite())
            })?),
            _ => return Err(damaged()),
        })
    }
}

#[cfg(test)]
mod tests {
    use smallvec::smallvec;

    use super::*;

    fn sample() -> Value {
        let text = Value::text("A∆Ⓑ");
        let items = vec![
            Value::vector(Data::Bits((0..70).map(|index| index % 3 == 0).collect())),
            Value::Bit(true),
            Value::ints([i64::MIN, 7]),
            Value::Float(Format::Hex, 0x4110_0000_0000_0000),
            Value::complex(Complex64::new(1.5, -2.0)),
            Value::empty(smallvec![0, 3], &text).unwrap(),
            text.clone().enclose().unwrap(),
            text,
        ];
        Value::nested(smallvec![2, 4], items).unwrap()
    }

    #[test]
    fn every_kind_comes_back_as_it_went() {
        assert_eq!(Parcel::pack(&sample()).unwrap().unpack(), Ok(sample()));
    }

    #[test]
    fn a_doubled_array_stays_small() {
        let double = |value: Value, _| Value::nested(smallvec![2], vec![value; 2]).unwrap();
        let parcel = Parcel::pack(&(0..50).fold(Value::text("AB"), double)).unwrap();
        assert!(parcel.bytes().len() < 2000);
        assert_eq!(parcel.unpack().unwrap().depth(), 51);
    }

    #[test]
    fn damage_is_an_error_and_costs_no_room() {
        let bytes = Parcel::pack(&sample()).unwrap().bytes().to_vec();
        let free = room::free();
        for index in 0..bytes.len() {
            assert!(
                Parcel::from_bytes(bytes[..index].to_vec())
                    .unpack()
                    .is_err()
            );
            let mut changed = bytes.clone();
            changed[index] ^= 0xFF;
            drop(Parcel::from_bytes(changed).unpack());
        }
        assert_eq!(room::free(), free);
    }
}
