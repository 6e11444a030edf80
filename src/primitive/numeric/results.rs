//! The elements of a result as they are found, kept in the narrowest type that holds them all.
//!
//! Bits, integers and floats share one vector of words, so a rise from integers to floats is
//! made in place. Room for the whole result is asked for at the start and at each rise.

use num_complex::Complex64;

use super::coerce::{POLL_INTERVAL, collect, complex_at, float_at};
use super::element::{as_integer, stored_integer};
use super::lane::Lane;
use crate::array::vectors::append;
use crate::array::{Bits, Data, Elements, Kind, Nested, Shape, Value, room};
use crate::dialect::Demotion;
use crate::error::{ErrorKind, Result};
use crate::number::{self, Float, Quad, with_float};
use crate::primitive::Context;

/// Consecutive results of a kernel: bits, integers, or floats of the format in force.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub kind: Kind,
    pub words: &'a [u64],
    pub len: usize,
}

impl Block<'_> {
    #[inline]
    pub fn item(self, index: usize) -> Value {
        match self.kind {
            Kind::Bit => Value::Bit(self.words[index / 64] >> (index % 64) & 1 == 1),
            Kind::Float(format) => Value::Float(format, self.words[index]),
            _ => Value::Int(self.words[index] as i64),
        }
    }
}

pub(super) struct Results<'a> {
    cx: &'a Context,
    /// `None` until there is an element.
    kind: Option<Kind>,
    len: usize,
    total: usize,
    words: Vec<u64>,
    decimals: Vec<Quad>,
    complexes: Vec<Complex64>,
    items: Vec<Value>,
}

impl<'a> Results<'a> {
    #[inline]
    pub fn new(total: usize, cx: &'a Context) -> Self {
        Self {
            cx,
            kind: None,
            len: 0,
            total,
            words: Vec::new(),
            decimals: Vec::new(),
            complexes: Vec::new(),
            items: Vec::new(),
        }
    }

    /// Whether integers to come would be turned into floats.
    #[inline]
    pub fn is_floating(&self) -> bool {
        matches!(self.kind, Some(Kind::Float(_)))
    }

    /// Makes the storage fit for an element of this kind too.
    #[inline]
    fn admit(&mut self, kind: Kind) -> Result<Kind> {
        match self.kind {
            Some(held) if held == kind => Ok(held),
            _ => self.rise(kind),
        }
    }

    fn rise(&mut self, kind: Kind) -> Result<Kind> {
        let kind = match kind {
            Kind::Float(_) | Kind::Decimal => self.cx.float_kind(),
            Kind::Char => Kind::Nested,
            _ => kind,
        };
        let kind = self.kind.map_or(kind, |held| held.join(kind));
        match (self.kind, kind) {
            (Some(held), _) if held == kind => {}
            (Some(Kind::Int), Kind::Float(format)) => {
                room::require_array(kind, self.total)?;
                for block in self.words.chunks_mut(POLL_INTERVAL) {
                    self.cx.attention.poll()?;
                    block
                        .iter_mut()
                        .for_each(|word| *word = number::from_int(format, *word as i64));
                }
                self.kind = Some(kind);
            }
            (held, _) => {
                let earlier = held
                    .map(|_| std::mem::replace(self, Self::new(self.total, self.cx)).into_data());
                match kind {
                    Kind::Decimal => self.decimals = room::allocate(kind, self.total)?,
                    Kind::Complex => self.complexes = room::allocate(kind, self.total)?,
                    Kind::Nested => self.items = room::allocate(kind, self.total)?,
                    _ => self.words = room::allocate(kind, self.total)?,
                }
                self.kind = Some(kind);
                if let Some(earlier) = earlier {
                    self.append(earlier.elements())?;
                }
            }
        }
        Ok(kind)
    }

    #[inline]
    pub fn push(&mut self, item: Value) -> Result<()> {
        match self.admit(item.kind_as_item())? {
            Kind::Bit => {
                self.push_bits(u64::from(item == Value::Bit(true)), 1);
                return Ok(());
            }
            Kind::Int => self
                .words
                .extend(stored_integer(&item).map(|int| int as u64)),
            Kind::Float(format) => self
                .words
                .push(with_float!(format, F => float_at::<F>(item.elements(), 0)?.to_word())),
            Kind::Decimal => self.decimals.push(float_at(item.elements(), 0)?),
            Kind::Complex => self.complexes.push(complex_at(item.elements(), 0)?),
            Kind::Char | Kind::Nested => self.items.push(item),
        }
        self.len += 1;
        Ok(())
    }

    /// The low `count` bits of a word, from 1 to 64 of them.
    #[inline]
    fn push_bits(&mut self, word: u64, count: usize) {
        let word = word & u64::MAX >> (64 - count);
        match (self.words.last_mut(), self.len % 64) {
            (Some(last), used @ 1..) => {
                *last |= word << used;
                if used + count > 64 {
                    self.words.push(word >> (64 - used));
                }
            }
            _ => self.words.push(word),
        }
        self.len += count;
    }

    #[inline]
    pub fn extend(&mut self, block: Block) -> Result<()> {
        if self.admit(block.kind)? != block.kind {
            return (0..block.len).try_for_each(|index| self.push(block.item(index)));
        }
        if block.kind != Kind::Bit {
            append(&mut self.words, &block.words[..block.len]);
            self.len += block.len;
            return Ok(());
        }
        let whole = if self.len.is_multiple_of(64) {
            block.len / 64
        } else {
            0
        };
        append(&mut self.words, &block.words[..whole]);
        self.len += whole * 64;
        for index in whole..block.len.div_ceil(64) {
            self.push_bits(block.words[index], (block.len - index * 64).min(64));
        }
        Ok(())
    }

    pub fn append(&mut self, elements: Elements) -> Result<()> {
        let (kind, len) = (elements.kind(), elements.len());
        let words = match elements {
            _ if len == 0 => return Ok(()),
            _ if self.kind.is_some_and(|held| held != kind) => None,
            Elements::Bits(bits) => Some(bits.words()),
            Elements::Ints(ints) => Some(bytemuck::cast_slice(ints)),
            Elements::Floats(format, words) if format == self.cx.floats => Some(words),
            _ => None,
        };
        match words {
            Some(words) => self.extend(Block { kind, words, len }),
            None => self.copy(Lane::of(elements), len),
        }
    }

    pub fn copy(&mut self, lane: Lane, len: usize) -> Result<()> {
        (0..len).try_for_each(|index| {
            self.cx.attention.poll()?;
            self.push(lane.item(index))
        })
    }

    /// The elements as they stand, for use as an argument.
    #[inline]
    pub fn into_data(self) -> Data {
        match self.kind {
            Some(Kind::Bit) => Data::Bits(Bits::from_words(self.words, self.len)),
            Some(Kind::Int) | None => Data::Ints(bytemuck::cast_vec(self.words)),
            Some(Kind::Float(format)) => Data::Floats(format, self.words),
            Some(Kind::Decimal) => Data::Decimals(self.decimals),
            Some(Kind::Complex) => Data::Complexes(self.complexes),
            Some(Kind::Char | Kind::Nested) => Data::Nested(Nested {
                items: self.items,
                prototype: None,
            }),
        }
    }

    #[inline]
    pub fn finish(self, shape: Shape) -> Result<Value> {
        let cx = self.cx;
        finish(shape, self.into_data(), cx)
    }
}

/// The array of these results, demoted as the dialect does it.
pub(super) fn finish(shape: Shape, mut data: Data, cx: &Context) -> Result<Value> {
    match data {
        Data::Nested(nested) if cx.dialect.arithmetic.pervasive => {
            return Value::from_items(shape, nested.items);
        }
        Data::Nested(_) => {
            return Err(ErrorKind::Domain.because("the result would mix characters and numbers"));
        }
        Data::Complexes(ref numbers) if numbers.iter().all(|number| number.im == 0.0) => {
            let mut reals = Results::new(numbers.len(), cx);
            reals.copy(Lane::of(data.elements()), numbers.len())?;
            data = reals.into_data();
        }
        _ => {}
    }
    if let Data::Decimals(numbers) = &data
        && let Some(ints) = whole_decimals(numbers, cx)?
    {
        data = Data::Ints(ints);
    }
    demote(&mut data, cx)?;
    Ok(Value::new(shape, data))
}

/// Decimals as integers, if they all are.
fn whole_decimals(numbers: &[Quad], cx: &Context) -> Result<Option<Vec<i64>>> {
    for &number in numbers {
        cx.attention.poll()?;
        if as_integer(number, cx).is_none() {
            return Ok(None);
        }
    }
    let int = |index: usize| Ok(number::Real::to_int(numbers[index]));
    collect(Kind::Int, numbers.len(), cx, int).map(Some)
}

/// Stores floats as integers, if the dialect does that and they all are.
#[inline]
pub(super) fn demote(data: &mut Data, cx: &Context) -> Result<()> {
    if let (Demotion::Always, Data::Floats(format, words)) =
        (cx.dialect.arithmetic.demotion, &mut *data)
        && with_float!(*format, F => store_as_integers::<F>(words, cx))?
    {
        *data = Data::Ints(bytemuck::cast_vec(std::mem::take(words)));
    }
    Ok(())
}

/// Turns floats into integers in place, or leaves them all.
pub(super) fn store_as_integers<F: Float>(words: &mut [u64], cx: &Context) -> Result<bool> {
    for block in words.chunks(POLL_INTERVAL) {
        cx.attention.poll()?;
        if block
            .iter()
            .any(|&word| as_integer(F::from_word(word), cx).is_none())
        {
            return Ok(false);
        }
    }
    for block in words.chunks_mut(POLL_INTERVAL) {
        cx.attention.poll()?;
        block
            .iter_mut()
            .for_each(|word| *word = F::from_word(*word).to_int() as u64);
    }
    Ok(true)
}

/// An array without elements.
pub(super) fn empty(shape: Shape, kind: Kind) -> Value {
    let data = match kind {
        Kind::Bit => Data::Bits(Bits::default()),
        Kind::Float(format) => Data::Floats(format, Vec::new()),
        Kind::Decimal => Data::Decimals(Vec::new()),
        _ => Data::Ints(Vec::new()),
    };
    Value::new(shape, data)
}
