//! Packed Booleans, 64 to a word, the first in the lowest bit.

use std::iter;
use std::ops::Range;

/// A vector of bits. Those past the end of the last word are always zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bits {
    words: Vec<u64>,
    len: usize,
}

/// A borrowed [`Bits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitSlice<'a> {
    words: &'a [u64],
    len: usize,
}

impl Bits {
    /// The first `len` bits of `words`, with zeros where the words run out.
    pub fn from_words(mut words: Vec<u64>, len: usize) -> Self {
        words.resize(len.div_ceil(64), 0);
        if let (Some(last), used @ 1..) = (words.last_mut(), len % 64) {
            *last &= (1 << used) - 1;
        }
        Self { words, len }
    }

    pub fn as_slice(&self) -> BitSlice<'_> {
        BitSlice {
            words: &self.words,
            len: self.len,
        }
    }

    #[inline]
    pub fn push(&mut self, bit: bool) {
        if self.len.is_multiple_of(64) {
            self.words.push(0);
        }
        self.words[self.len / 64] |= u64::from(bit) << (self.len % 64);
        self.len += 1;
    }

    #[inline]
    pub fn set(&mut self, index: usize, bit: bool) {
        let word = &mut self.words[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(bit) << (index % 64);
    }

    /// Appends the lowest `count` bits of a word, from 1 to 64 of them.
    #[inline]
    pub fn push_word(&mut self, word: u64, count: usize) {
        let word = word & u64::MAX >> (64 - count);
        match (self.len % 64, self.words.last_mut()) {
            (used @ 1.., Some(last)) => {
                *last |= word << used;
                if used + count > 64 {
                    self.words.push(word >> (64 - used));
                }
            }
            _ => self.words.push(word),
        }
        self.len += count;
    }

    /// Appends `count` bits a word at a time. The function is told how many came before.
    #[inline]
    pub fn extend_by_words(&mut self, count: usize, mut word: impl FnMut(usize) -> u64) {
        for done in (0..count).step_by(64) {
            self.push_word(word(done), (count - done).min(64));
        }
    }

    /// Appends a run of another vector's bits.
    pub fn extend_from(&mut self, source: BitSlice, run: Range<usize>) {
        let head = (self.len.wrapping_neg() % 64).min(run.len());
        self.extend_by_words(head, |_| source.word_at(run.start));
        let (start, shift) = (run.start + head, (run.start + head) % 64);
        let words = source.words.get(start / 64..).unwrap_or_default();
        let whole = ((run.len() - head) / 64).min(words.len().saturating_sub(1));
        let pairs = words[..whole]
            .iter()
            .zip(words.get(1..).unwrap_or_default());
        (self.words).extend(pairs.map(|(low, high)| low >> shift | high << 1 << (63 - shift)));
        self.len += 64 * whole;
        let rest = start + 64 * whole;
        self.extend_by_words(run.len() - head - 64 * whole, |done| {
            source.word_at(rest + done)
        });
    }

    /// Appends `count` bits. The function is told how many came before.
    #[inline]
    pub fn extend_with(&mut self, count: usize, mut bit: impl FnMut(usize) -> bool) {
        self.extend_by_words(count, |done| {
            let places = 0..(count - done).min(64);
            places.fold(0, |word, at| word | u64::from(bit(done + at)) << at)
        });
    }

    /// Appends a copy of some of its own bits.
    pub fn extend_from_within(&mut self, range: Range<usize>) {
        for start in range.clone().step_by(64) {
            let word = self.as_slice().word_at(start);
            self.push_word(word, (range.end - start).min(64));
        }
    }

    /// Replaces so many bits from `start` on by those of another vector from `from` on.
    pub fn overwrite(&mut self, start: usize, source: BitSlice, from: usize, count: usize) {
        let mut done = 0;
        while done < count {
            let (index, place) = ((start + done) / 64, (start + done) % 64);
            let taken = (count - done).min(64 - place);
            let mask = u64::MAX >> (64 - taken) << place;
            self.words[index] =
                self.words[index] & !mask | source.word_at(from + done) << place & mask;
            done += taken;
        }
    }

    /// Makes room for more bits, if the computer has it.
    pub(super) fn try_reserve(&mut self, count: usize) -> bool {
        self.words.try_reserve(count.div_ceil(64)).is_ok()
    }

    pub(super) fn in_storage(mut words: Vec<u64>) -> Self {
        words.clear();
        Self { words, len: 0 }
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut packed = Self::default();
        bits.into_iter().for_each(|bit| packed.push(bit));
        packed
    }
}

impl<'a> BitSlice<'a> {
    pub fn single(bit: bool) -> Self {
        Self {
            words: if bit { &[1] } else { &[0] },
            len: 1,
        }
    }

    pub fn len(self) -> usize {
        self.len
    }

    pub fn words(self) -> &'a [u64] {
        self.words
    }

    #[inline]
    pub fn get(self, index: usize) -> bool {
        self.words[index / 64] >> (index % 64) & 1 == 1
    }

    /// The 64 bits from this position on, with zeros past the end.
    #[inline]
    pub fn word_at(self, index: usize) -> u64 {
        let word = |at: usize| u128::from(self.words.get(at).copied().unwrap_or(0));
        ((word(index / 64 + 1) << 64 | word(index / 64)) >> (index % 64)) as u64
    }

    /// The first position from `start` on that holds this bit, or else the length.
    pub fn position(self, bit: bool, start: usize) -> usize {
        let flip = u64::from(!bit).wrapping_neg();
        let found = (start..self.len).step_by(64).find_map(|at| {
            let word = self.word_at(at) ^ flip;
            (word != 0).then(|| at + word.trailing_zeros() as usize)
        });
        found.map_or(self.len, |at| at.min(self.len))
    }

    /// The runs of ones.
    pub fn runs(self) -> impl Iterator<Item = Range<usize>> + 'a {
        let mut end = 0;
        iter::from_fn(move || {
            let start = self.position(true, end);
            end = self.position(false, start);
            (start < end).then_some(start..end)
        })
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator + 'a {
        (0..self.len).map(move |index| self.get(index))
    }

    pub fn count_ones(self) -> usize {
        self.words
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }
}
