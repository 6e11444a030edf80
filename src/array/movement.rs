//! The movement of elements, written once for every kind of storage.
//!
//! An operation chooses its storage once and then moves a whole run: slices are copied, and
//! Booleans go a word at a time. Only `push`, `fill` and `extend` widen; the others need a source
//! of the same kind. Nothing here looks at ATTN, so callers keep their runs short.

use std::iter;
use std::ops::Range;

use num_complex::Complex64;
use smallvec::SmallVec;

use super::vectors::{append, piece, vectorised};
use super::{BitSlice, Bits, Data, Elements, Kind, Nested, Value, room};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{self, Format, Quad, Real};

/// Runs one expression on packed bits, and another on every kind of vector.
macro_rules! by_storage {
    ($data:expr, $own:ident, bits => $bits:expr, vector => $vector:expr) => {
        match $data {
            Data::Bits($own) => $bits,
            Data::Ints($own) => $vector,
            Data::Narrow(_) => unreachable!("narrow integers are widened before they change"),
            Data::Floats(_, $own) => $vector,
            Data::Decimals($own) => $vector,
            Data::Complexes($own) => $vector,
            Data::Chars($own) => $vector,
            Data::Nested(Nested { items: $own, .. }) => $vector,
        }
    };
    ($data:expr, $own:ident, $source:ident, bits => $bits:expr, vector => $vector:expr) => {
        match ($data, $source) {
            (Data::Bits($own), Elements::Bits($source)) => $bits,
            (Data::Ints($own), Elements::Ints($source)) => $vector,
            (Data::Floats(_, $own), Elements::Floats(_, $source)) => $vector,
            (Data::Decimals($own), Elements::Decimals($source)) => $vector,
            (Data::Complexes($own), Elements::Complexes($source)) => $vector,
            (Data::Chars($own), Elements::Chars($source)) => $vector,
            (Data::Nested(Nested { items: $own, .. }), Elements::Nested($source)) => $vector,
            _ => unreachable!("the source has the kind of the storage"),
        }
    };
}

/// Some positions in a ravel.
#[derive(Clone, Copy, Debug)]
pub enum Positions<'a> {
    Strided {
        start: usize,
        step: isize,
        len: usize,
    },
    Listed {
        base: usize,
        offsets: &'a [usize],
    },
}

impl Positions<'_> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Strided { len, .. } => len,
            Self::Listed { offsets, .. } => offsets.len(),
        }
    }

    #[inline]
    pub fn get(self, index: usize) -> usize {
        match self {
            Self::Strided { start, step, .. } => start.wrapping_add_signed(step * index as isize),
            Self::Listed { base, offsets } => base + offsets[index],
        }
    }
}

impl Data {
    /// Empty storage with room for `len` elements, if the workspace has it.
    pub fn with_room(kind: Kind, len: usize) -> Result<Self> {
        Ok(match kind {
            Kind::Bit => Self::Bits(Bits::in_storage(room::allocate(kind, len)?)),
            Kind::Int => Self::Ints(room::allocate(kind, len)?),
            Kind::Float(format) => Self::Floats(format, room::allocate(kind, len)?),
            Kind::Decimal => Self::Decimals(room::allocate(kind, len)?),
            Kind::Complex => Self::Complexes(room::allocate(kind, len)?),
            Kind::Char => Self::Chars(room::allocate(kind, len)?),
            Kind::Nested => Self::Nested(Nested {
                items: room::allocate(kind, len)?,
                prototype: None,
            }),
        })
    }

    #[inline]
    pub(super) fn reserve(&mut self, count: usize) -> Result<()> {
        let reserved = by_storage!(self, own,
            bits => own.try_reserve(count),
            vector => own.try_reserve(count).is_ok());
        reserved.then_some(()).ok_or_else(room::no_memory)
    }

    /// Appends an item, which must be of this kind or a narrower one.
    #[inline]
    pub fn push(&mut self, item: &Value) -> Result<()> {
        match (&mut *self, item) {
            (Self::Ints(ints), Value::Int(int)) => ints.push(*int),
            (Self::Bits(bits), Value::Bit(bit)) => bits.push(*bit),
            (Self::Floats(own, words), Value::Float(format, word)) if own == format => {
                words.push(*word)
            }
            (Self::Chars(chars), Value::Char(character)) => chars.push(*character),
            _ => self.fill(item, 1)?,
        }
        Ok(())
    }

    /// Appends copies of an item, which must be of this kind or a narrower one.
    pub fn fill(&mut self, item: &Value, count: usize) -> Result<()> {
        fn repeat<T: Clone>(own: &mut Vec<T>, element: T, count: usize) {
            own.extend(iter::repeat_n(element, count));
        }
        match (self, item) {
            (Self::Bits(own), Value::Bit(bit)) => {
                own.extend_by_words(count, |_| u64::from(*bit).wrapping_neg());
            }
            (Self::Ints(own), Value::Bit(bit)) => repeat(own, i64::from(*bit), count),
            (Self::Ints(own), Value::Int(int)) => repeat(own, *int, count),
            (Self::Floats(format, own), _) => repeat(own, as_float(item, *format)?, count),
            (Self::Decimals(own), _) => repeat(own, as_decimal(item)?, count),
            (Self::Complexes(own), _) => repeat(own, as_complex(item)?, count),
            (Self::Chars(own), Value::Char(character)) => repeat(own, *character, count),
            (Self::Nested(own), _) => repeat(&mut own.items, item.clone(), count),
            _ => unreachable!("the storage is wide enough for the item"),
        }
        Ok(())
    }

    /// Appends a run of elements, of this kind or a narrower one.
    #[inline]
    pub fn extend(&mut self, source: Elements, run: Range<usize>) -> Result<()> {
        if self.elements().kind() != source.kind() {
            return self.extend_widening(source, run);
        }
        by_storage!(self, own, source,
            bits => own.extend_from(source, run),
            vector => append(own, &source[run]));
        Ok(())
    }

    fn extend_widening(&mut self, source: Elements, run: Range<usize>) -> Result<()> {
        match (self, source) {
            (Self::Ints(own), Elements::Bits(bits)) => {
                own.extend(run.map(|at| i64::from(bits.get(at))));
            }
            (Self::Floats(format, own), Elements::Ints(ints)) => {
                own.extend(ints[run].iter().map(|&int| number::from_int(*format, int)));
            }
            (data, _) => {
                return run
                    .into_iter()
                    .try_for_each(|at| data.push(&source.item(at)));
            }
        }
        Ok(())
    }

    /// Appends a copy of a run of its own elements.
    pub fn extend_from_within(&mut self, run: Range<usize>) {
        by_storage!(self, own,
            bits => own.extend_from_within(run),
            vector => extend_from_within(own, run));
    }

    /// Appends the elements at some positions.
    pub fn gather(&mut self, source: Elements, positions: Positions) {
        by_storage!(self, own, source,
            bits => gather_bits(own, source, positions),
            vector => gather(own, source, positions));
    }

    /// Appends the elements from `start` on for which the mask has a 1.
    pub fn compress(&mut self, source: Elements, start: usize, mask: &[u64]) {
        by_storage!(self, own, source,
            bits => compress_bits(own, source, start, mask),
            vector => vectorised!(compress(own, &source[start..], mask)));
    }

    /// Appends `rows` rows, of which the first is at `first` and each next lies one element on.
    /// They are written side by side, so that a line of the cache is read only once.
    pub fn gather_band(&mut self, source: Elements, first: Positions, rows: usize) {
        let columns = first.len();
        by_storage!(self, own, source,
            bits => for row in 0..rows {
                own.extend_with(columns, |column| source.get(first.get(column) + row));
            },
            vector => gather_band(own, source, first, rows));
    }

    /// Stores the source's elements from `start` on, or its only element, at some positions.
    pub fn scatter(&mut self, positions: Positions, source: Elements, start: usize) {
        let step = usize::from(source.len() != 1);
        let pairs = (0..positions.len()).map(|at| (positions.get(at), (start + at) * step));
        by_storage!(self, own, source,
            bits => pairs.for_each(|(to, from)| own.set(to, source.get(from))),
            vector => pairs.for_each(|(to, from)| own[to].clone_from(&source[from])));
    }

    /// Rotates each block of so many elements in place. Bits decline: they are quicker copied.
    pub fn rotate_blocks(&mut self, block: usize, shift: usize) -> bool {
        let words: &mut [u64] = match self {
            Self::Ints(ints) => bytemuck::cast_slice_mut(ints),
            Self::Floats(_, words) => words,
            _ => {
                return by_storage!(self, _own,
                bits => false,
                vector => {
                    _own.chunks_exact_mut(block).for_each(|block| block.rotate_left(shift));
                    true
                });
            }
        };
        words
            .chunks_exact_mut(block)
            .for_each(|block| rotate_words(block, shift));
        true
    }

    /// Reverses the order of the cells in each block, in place. Bits decline.
    pub fn reverse_blocks(&mut self, block: usize, cell: usize) -> bool {
        by_storage!(self, _own,
            bits => return false,
            vector => vectorised!(for block in _own.chunks_exact_mut(block) { reverse_cells(block, cell) }));
        true
    }
}

fn as_float(item: &Value, format: Format) -> Result<u64> {
    let word = match *item {
        Value::Bit(bit) => Some(number::from_int(format, bit.into())),
        Value::Int(int) => Some(number::from_int(format, int)),
        Value::Float(own, word) => number::convert(own, format, word),
        Value::Array(_) => as_decimal(item)?.to_float(format),
        _ => None,
    };
    word.ok_or_else(does_not_fit)
}

fn as_decimal(item: &Value) -> Result<Quad> {
    let number = match item.elements() {
        Elements::Bits(bits) => Some(Quad::from_int(bits.get(0).into())),
        Elements::Ints(ints) => Some(Quad::from_int(ints[0])),
        Elements::Floats(format, words) => Quad::from_float(format, words[0]),
        Elements::Decimals(numbers) => Some(numbers[0]),
        _ => None,
    };
    number.ok_or_else(does_not_fit)
}

fn does_not_fit() -> Error {
    ErrorKind::Domain.because("a number does not fit this system's floats")
}

fn as_complex(item: &Value) -> Result<Complex64> {
    match item.elements() {
        Elements::Complexes(numbers) => Ok(numbers[0]),
        _ => Ok(f64::from_bits(as_float(item, Format::Double)?).into()),
    }
}

fn gather<T: Clone>(own: &mut Vec<T>, source: &[T], positions: Positions) {
    match positions {
        Positions::Strided {
            start,
            step: 1,
            len,
        } => append(own, &source[start..][..len]),
        Positions::Strided {
            start,
            step: -1,
            len,
        } => {
            own.extend(source[start + 1 - len..=start].iter().rev().cloned());
        }
        Positions::Strided { len, .. } => {
            own.extend((0..len).map(|at| source[positions.get(at)].clone()));
        }
        Positions::Listed { base, offsets } => {
            let source = &source[base..];
            own.extend(offsets.iter().map(|&offset| source[offset].clone()));
        }
    }
}

fn gather_bits(own: &mut Bits, source: BitSlice, positions: Positions) {
    match positions {
        Positions::Strided {
            start,
            step: 1,
            len,
        } => own.extend_from(source, start..start + len),
        Positions::Strided {
            start,
            step: -1,
            len,
        } => own.extend_by_words(len, |done| {
            let count = (len - done).min(64);
            source.word_at(start + 1 - done - count).reverse_bits() >> (64 - count)
        }),
        _ => own.extend_with(positions.len(), |at| source.get(positions.get(at))),
    }
}

fn gather_band<T: Clone>(own: &mut Vec<T>, source: &[T], first: Positions, rows: usize) {
    const TILE: usize = 8;
    let (start, columns) = (own.len(), first.len());
    own.resize(start + rows * columns, source[0].clone());
    let column = |at: usize| &source[first.get(at)..][..rows];
    let tiled = columns - columns % TILE;
    for left in (0..tiled).step_by(TILE) {
        let runs: [&[T]; TILE] = std::array::from_fn(|at| column(left + at));
        for (row, line) in (0..rows).zip(own[start..].chunks_exact_mut(columns)) {
            for (element, run) in line[left..left + TILE].iter_mut().zip(runs) {
                element.clone_from(&run[row]);
            }
        }
    }
    for at in tiled..columns {
        for (line, element) in own[start..].chunks_exact_mut(columns).zip(column(at)) {
            line[at].clone_from(element);
        }
    }
}

/// The places of the ones in a word. It knows its length, so a vector grows only once for it.
#[inline]
fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    (0..word.count_ones()).map(move |_| {
        let place = word.trailing_zeros() as usize;
        word &= word - 1;
        place
    })
}

#[inline(always)]
fn compress<T: Clone>(own: &mut Vec<T>, source: &[T], mask: &[u64]) {
    for (&word, block) in mask.iter().zip(source.chunks(64)) {
        match word {
            u64::MAX => own.extend_from_slice(block),
            _ if let Some(block) = block.as_array::<64>() => {
                own.extend(ones(word).map(|place| block[place % 64].clone()));
            }
            _ => own.extend(ones(word).map(|place| block[place].clone())),
        }
    }
}

fn compress_bits(own: &mut Bits, source: BitSlice, start: usize, mask: &[u64]) {
    for (index, &word) in mask.iter().enumerate().filter(|&(_, &word)| word != 0) {
        let block = source.word_at(start + 64 * index);
        let kept = match word {
            u64::MAX => block,
            _ => (ones(word).enumerate())
                .fold(0, |kept, (to, from)| kept | (block >> from & 1) << to),
        };
        own.push_word(kept, word.count_ones() as usize);
    }
}

/// The shorter part waits aside while the longer is moved, a [`piece`] at a time.
fn rotate_words(block: &mut [u64], shift: usize) {
    const PIECE: usize = piece::<u64>();
    let rest = block.len() - shift;
    if block.len() <= PIECE || shift.min(rest) > 1 << 16 {
        block.rotate_left(shift);
    } else if shift <= rest {
        let aside = SmallVec::<[u64; 16]>::from_slice(&block[..shift]);
        for start in (0..rest).step_by(PIECE) {
            block.copy_within(shift + start..shift + rest.min(start + PIECE), start);
        }
        block[rest..].copy_from_slice(&aside);
    } else {
        let aside = SmallVec::<[u64; 16]>::from_slice(&block[shift..]);
        for start in (0..shift).step_by(PIECE).rev() {
            block.copy_within(start..shift.min(start + PIECE), rest + start);
        }
        block[..rest].copy_from_slice(&aside);
    }
}

fn extend_from_within<T: Clone>(own: &mut Vec<T>, run: Range<usize>) {
    for start in run.clone().step_by(piece::<T>()) {
        own.extend_from_within(start..run.end.min(start + piece::<T>()));
    }
}

#[inline(always)]
fn reverse_cells<T>(block: &mut [T], cell: usize) {
    if cell == 1 {
        return block.reverse();
    }
    let mut cells = block.chunks_exact_mut(cell);
    while let (Some(front), Some(back)) = (cells.next(), cells.next_back()) {
        front.swap_with_slice(back);
    }
}
