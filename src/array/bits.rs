//! Packed Booleans, 64 to a word, the first in the lowest bit.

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
