//! A run of an array's elements at even steps: a row, a column, or one element over and over.
//!
//! A lane hands a kernel a block of the type that it needs, borrowed if the array has it and
//! converted into a buffer if not. `None` means that the plain path must look at the elements.

use super::coerce::float_at;
use super::kernel::REPEATS;
use crate::array::vectors::vectorised;
use crate::array::{Elements, Kind, Value};
use crate::number::Float;

#[derive(Clone, Copy, Debug)]
pub(super) struct Lane<'a> {
    elements: Elements<'a>,
    start: usize,
    step: usize,
}

impl<'a> Lane<'a> {
    #[inline]
    pub fn new(elements: Elements<'a>, start: usize, step: usize) -> Self {
        Self {
            elements,
            start,
            step,
        }
    }

    /// The ravel of an argument, which extends if it has one element.
    #[inline]
    pub fn of(elements: Elements<'a>) -> Self {
        Self::new(elements, 0, usize::from(elements.len() != 1))
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.elements.kind()
    }

    #[inline]
    pub fn is_integer(self) -> bool {
        matches!(self.kind(), Kind::Bit | Kind::Int)
    }

    /// The integer, if the lane is one over and over.
    #[inline]
    pub fn repeated_integer(self) -> Option<i64> {
        match self.elements {
            Elements::Ints(ints) if self.step == 0 => Some(ints[self.start]),
            _ => None,
        }
    }

    /// As much of a buffer as a kernel needs for this lane.
    #[inline]
    pub fn trim(self, buffer: &mut [u64]) -> &mut [u64] {
        let len = if self.step == 0 {
            buffer.len().min(REPEATS)
        } else {
            buffer.len()
        };
        &mut buffer[..len]
    }

    /// The first elements, if they are words that lie side by side.
    #[inline]
    pub fn words(self, len: usize) -> Option<&'a [u64]> {
        let words = match self.elements {
            Elements::Ints(ints) => bytemuck::cast_slice(ints),
            Elements::Floats(_, words) => words,
            _ => return None,
        };
        (self.step == 1).then(|| &words[self.start..][..len])
    }

    /// Whether [`lend`](Self::lend) will serve.
    #[inline]
    pub fn lends_integers(self) -> bool {
        self.step == 0 && self.is_integer() || self.step == 1 && self.kind() == Kind::Int
    }

    /// The first integers, for a kernel. The buffer need only hold the repeats of a single one.
    #[inline]
    pub fn lend<'b>(self, len: usize, buffer: &'b mut [u64]) -> Option<&'b [i64]>
    where
        'a: 'b,
    {
        match self.words(len) {
            Some(words) => Some(bytemuck::cast_slice(words)),
            None => self.ints(bytemuck::cast_slice_mut(&mut buffer[..len.min(REPEATS)])),
        }
    }

    #[inline]
    pub fn is_repeated(self) -> bool {
        self.step == 0
    }

    #[inline]
    pub fn skip(self, count: usize) -> Self {
        Self {
            start: self.position(count),
            ..self
        }
    }

    #[inline]
    pub fn item(self, index: usize) -> Value {
        self.elements.item(self.position(index))
    }

    #[inline(always)]
    fn position(self, index: usize) -> usize {
        self.start + index * self.step
    }

    #[inline(always)]
    fn convert<S: Copy, T: Copy>(self, source: &[S], buffer: &mut [T], convert: impl Fn(S) -> T) {
        let source = &source[self.start..];
        match self.step {
            0 => buffer.fill(convert(source[0])),
            1 => buffer
                .iter_mut()
                .zip(source)
                .for_each(|(slot, &element)| *slot = convert(element)),
            step => (buffer.iter_mut().enumerate())
                .for_each(|(index, slot)| *slot = convert(source[index * step])),
        }
    }

    #[inline(always)]
    fn borrow<'b, T: Copy>(self, source: &'b [T], buffer: &'b mut [T]) -> &'b [T] {
        if self.step == 1 {
            return &source[self.start..][..buffer.len()];
        }
        self.convert(source, buffer, |element| element);
        buffer
    }

    /// The 64 bits from `index` on. Those past the end of the array are arbitrary.
    #[inline(always)]
    fn word(self, words: &[u64], index: usize) -> u64 {
        let word = |at: usize| words.get(at).copied().unwrap_or(0);
        let bit = |at: usize| word(at / 64) >> (at % 64) & 1;
        let at = self.position(index);
        match self.step {
            0 => bit(at).wrapping_neg(),
            1 => word(at / 64) >> (at % 64) | word(at / 64 + 1) << 1 << (63 - at % 64),
            step => (0..64).fold(0, |packed, place| packed | bit(at + place * step) << place),
        }
    }

    #[inline(always)]
    fn spread<T: Copy>(
        self,
        words: &[u64],
        buffer: &mut [T],
        one: u64,
        from_word: impl Fn(u64) -> T,
    ) {
        for (index, chunk) in buffer.chunks_mut(64).enumerate() {
            let word = self.word(words, index * 64);
            for (place, slot) in chunk.iter_mut().enumerate() {
                *slot = from_word((word >> place & 1).wrapping_neg() & one);
            }
        }
    }

    /// As many elements as the buffer holds. Characters come as their codes.
    pub fn ints<'b>(self, buffer: &'b mut [i64]) -> Option<&'b [i64]>
    where
        'a: 'b,
    {
        vectorised!({
            match self.elements {
                Elements::Ints(ints) => return Some(self.borrow(ints, buffer)),
                Elements::Bits(bits) => self.spread(bits.words(), buffer, 1, |word| word as i64),
                Elements::Chars(chars) => self.convert(chars, buffer, |character| character as i64),
                _ => return None,
            }
            Some(&*buffer)
        })
    }

    /// As many elements as the buffer holds.
    pub fn floats<'b, F: Float>(self, buffer: &'b mut [F]) -> Option<&'b [F]>
    where
        'a: 'b,
    {
        vectorised!({
            match self.elements {
                Elements::Floats(format, words) if format == F::FORMAT => {
                    return Some(self.borrow(bytemuck::cast_slice(words), buffer));
                }
                Elements::Floats(..) => {
                    for (index, slot) in buffer.iter_mut().enumerate() {
                        *slot = float_at(self.elements, self.position(index)).ok()?;
                    }
                }
                Elements::Ints(ints) => self.convert(ints, buffer, F::from_int),
                Elements::Bits(bits) => {
                    self.spread(bits.words(), buffer, F::ONE.to_word(), F::from_word)
                }
                _ => return None,
            }
            Some(&*buffer)
        })
    }

    /// The words of `len` Booleans. The bits after them are arbitrary.
    pub fn bits<'b>(self, len: usize, buffer: &'b mut [u64]) -> Option<&'b [u64]>
    where
        'a: 'b,
    {
        let buffer = &mut buffer[..len.div_ceil(64)];
        match self.elements {
            Elements::Bits(bits) if self.step == 1 && self.start.is_multiple_of(64) => {
                return Some(&bits.words()[self.start / 64..][..buffer.len()]);
            }
            Elements::Bits(bits) => {
                for (index, slot) in buffer.iter_mut().enumerate() {
                    *slot = self.word(bits.words(), index * 64);
                }
            }
            Elements::Ints(ints) => {
                let (mut chunk, mut seen) = ([0; 64], 0);
                for (first, slot) in (0..len).step_by(64).zip(&mut *buffer) {
                    let chunk = self
                        .skip(first)
                        .borrow(ints, &mut chunk[..(len - first).min(64)]);
                    seen = chunk.iter().fold(seen, |seen, int| seen | int);
                    *slot = chunk.iter().rfold(0, |word, &int| word << 1 | int as u64);
                }
                if seen & !1 != 0 {
                    return None;
                }
            }
            _ => return None,
        }
        Some(buffer)
    }

    /// How many of the first `len` elements are 1, if they are stored as bits.
    pub fn count_ones(self, len: usize) -> Option<usize> {
        let Elements::Bits(bits) = self.elements else {
            return None;
        };
        Some(vectorised!({
            let mut count = 0;
            for first in (0..len).step_by(64) {
                let word = self.word(bits.words(), first) << 64_usize.saturating_sub(len - first);
                count += word.count_ones() as usize;
            }
            count
        }))
    }
}
