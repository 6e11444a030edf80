//! Arrays as the bytes of C's types, and back.

use super::declaration::{Direction, Extent, Parameter, Scalar, Type};
use crate::array::{Kind, Value, room};
use crate::error::{Error, ErrorKind, Result};
use crate::machine::files::element::{self, Element, word_of};

/// The memory of one argument, aligned for any type. Zeros follow it, so a string always ends.
pub struct Buffer {
    words: Vec<u128>,
    /// In elements, with a string's null or count.
    count: usize,
}

fn unfit() -> Error {
    ErrorKind::Domain.because("an argument does not fit its declared type")
}

impl Buffer {
    fn zeroed(kind: &Type, count: usize) -> Result<Self> {
        let length = kind.size().saturating_mul(count) / size_of::<u128>() + 2;
        let mut words = room::scratch(length)?;
        words.resize(length, 0);
        Ok(Self { words, count })
    }

    pub fn of(parameter: &Parameter, value: &Value) -> Result<Self> {
        let Parameter {
            direction,
            extent,
            kind,
        } = parameter;
        let is_string = matches!(extent, Extent::Terminated | Extent::Counted);
        if *direction == Some(Direction::Out) {
            let count = match extent {
                Extent::One => Some(1),
                _ => only(value).and_then(|own| usize::try_from(element::whole(&own)?).ok()),
            };
            let cause = "an output's argument is the number of elements to make room for";
            let count = count.ok_or_else(|| ErrorKind::Domain.because(cause))?;
            return Self::zeroed(kind, count.saturating_add(is_string.into()));
        }
        let count = if *extent == Extent::One {
            1
        } else {
            value.len() + usize::from(is_string)
        };
        let mut buffer = Self::zeroed(kind, count)?;
        let mut bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut buffer.words);
        if *extent == Extent::One {
            return put(kind, value, bytes).map(|()| buffer);
        }
        if *extent == Extent::Counted {
            let count = Type::Scalar(Scalar::Unsigned, kind.size().min(8));
            put(&count, &Value::Int(value.len() as i64), bytes)?;
            bytes = &mut bytes[kind.size()..];
        }
        put_all(kind, value, bytes).map(|()| buffer)
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    pub fn address(&mut self) -> usize {
        self.words.as_mut_ptr().expose_provenance()
    }

    pub fn read(&self, parameter: &Parameter) -> Result<Value> {
        let (kind, size) = (&parameter.kind, parameter.kind.size());
        let bytes = &self.bytes()[..size * self.count];
        match parameter.extent {
            Extent::One => get(kind, bytes),
            Extent::Open => get_all(kind, bytes, self.count),
            Extent::Terminated => {
                let count = bytes
                    .chunks(size)
                    .take_while(|own| word_of(own) != 0)
                    .count();
                get_all(kind, bytes, count)
            }
            Extent::Counted => {
                let count = word_of(&bytes[..size]).min(self.count as u128 - 1);
                get_all(kind, &bytes[size..], count as usize)
            }
        }
    }
}

/// # Safety
/// If the result is declared as a string, the bytes must be null or the address of one.
pub unsafe fn result(result: &Parameter, bytes: &[u8]) -> Result<Value> {
    if result.extent != Extent::Terminated {
        return get(&result.kind, bytes);
    }
    let address = word_of(&bytes[..size_of::<usize>()]) as usize;
    let (start, size) = (
        std::ptr::with_exposed_provenance::<u8>(address),
        result.kind.size(),
    );
    if start.is_null() {
        return get_all(&result.kind, &[], 0);
    }
    // SAFETY: it reads no further than the string's null.
    let part =
        |first, count| unsafe { std::slice::from_raw_parts(start.add(first * size), count * size) };
    let count = (0..)
        .take_while(|&index| word_of(part(index, 1)) != 0)
        .count();
    get_all(&result.kind, part(0, count), count)
}

fn only(value: &Value) -> Option<Value> {
    (value.len() == 1 && value.depth() < 2).then(|| value.item(0))
}

fn element_of(scalar: Scalar, size: usize) -> Element {
    match scalar {
        Scalar::Signed | Scalar::Unsigned => Element::Int(size),
        Scalar::Character => Element::Char(size),
        Scalar::Float => Element::Double,
        Scalar::Decimal => Element::Decimal,
        Scalar::Complex => Element::Complex,
    }
}

fn put_all(kind: &Type, value: &Value, bytes: &mut [u8]) -> Result<()> {
    let places = bytes.chunks_mut(kind.size());
    value
        .items()
        .zip(places)
        .try_for_each(|(item, place)| put(kind, &item, place))
}

fn put(kind: &Type, value: &Value, bytes: &mut [u8]) -> Result<()> {
    let expect = |count: usize| {
        let cause = || format!("{count} items are declared, and {} given", value.len());
        (value.len() == count)
            .then_some(())
            .ok_or_else(|| ErrorKind::Length.because(cause()))
    };
    match *kind {
        Type::Array(ref element, count) => {
            expect(count).and_then(|()| put_all(element, value, bytes))
        }
        Type::Structure { ref members, .. } => match &members[..] {
            [(_, member)] if value.len() != 1 => put(member, value, bytes),
            _ => expect(members.len()).and_then(|()| {
                (members.iter().zip(value.items())).try_for_each(|((offset, member), item)| {
                    put(member, &item, &mut bytes[*offset..])
                })
            }),
        },
        Type::Scalar(scalar, size) => {
            let item = only(value).ok_or_else(unfit)?;
            let word = match (scalar, size) {
                // C's programmers write ¯1 for the greatest, so either reading of the bits will do.
                (Scalar::Unsigned, _) => (element::whole(&item))
                    .filter(|int| matches!(int >> (8 * size - 1), -1..=1))
                    .map(|int| int as u128),
                (Scalar::Float, 4) => (item.to_f64().map(|real| real as f32))
                    .filter(|real| real.is_finite())
                    .map(|real| real.to_bits().into()),
                _ => element_of(scalar, size).word(&item),
            };
            bytes[..size].copy_from_slice(&word.ok_or_else(unfit)?.to_le_bytes()[..size]);
            Ok(())
        }
    }
}

fn get_all(kind: &Type, bytes: &[u8], count: usize) -> Result<Value> {
    if let &Type::Scalar(Scalar::Character, size) = kind {
        return Element::Char(size).decode(bytes, count).map(Value::vector);
    }
    let mut items = room::allocate(Kind::Nested, count)?;
    for place in bytes.chunks(kind.size()).take(count) {
        items.push(get(kind, place)?);
    }
    Value::from_items([count][..].into(), items)
}

fn get(kind: &Type, bytes: &[u8]) -> Result<Value> {
    match *kind {
        Type::Array(ref element, count) => get_all(element, bytes, count),
        Type::Structure { ref members, .. } => {
            let items = members
                .iter()
                .map(|(offset, member)| get(member, &bytes[*offset..]));
            Value::from_items([members.len()][..].into(), items.collect::<Result<_>>()?)
        }
        Type::Scalar(scalar, size) => {
            let (word, unused) = (word_of(&bytes[..size]), 128 - 8 * size);
            let widened = f64::from(f32::from_bits(word as u32)).to_le_bytes();
            let bytes = match (scalar, size) {
                (Scalar::Unsigned, _) => return Ok(element::number(word as i128)),
                (Scalar::Signed, _) => {
                    return Ok(element::number((word as i128) << unused >> unused));
                }
                (Scalar::Float, 4) => &widened,
                _ => bytes,
            };
            Ok(element_of(scalar, size)
                .decode(bytes, 1)?
                .elements()
                .item(0))
        }
    }
}
