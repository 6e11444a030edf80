//! From a file's bytes to 36-bit words, and from words to numbers and text.

use byteorder::{BigEndian, ByteOrder, LittleEndian};

use crate::array::{Data, Kind};
use crate::charset::aplsf_vector;
use crate::library::refusal::{Result, unreadable};
use crate::number::{self, Format};

const MARK: u64 = 0o746352_213542;
const MARK_AT: usize = 4;
const BASE_AT: usize = 0o14;
const WORD: u64 = (1 << 36) - 1;

/// Gives the word of this number, if the bytes reach so far.
type Packing = fn(&[u8], usize) -> Option<u64>;

const PACKINGS: [Packing; 4] = [
    ansi_word,
    // Core dump: 32 bits, then four in the low half of a byte.
    |bytes, index| {
        let five = bytes.get(5 * index..5 * index + 5)?;
        Some(u64::from(BigEndian::read_u32(five)) << 4 | u64::from(five[4] & 0xF))
    },
    |bytes, index| Some(LittleEndian::read_u64(bytes.get(8 * index..8 * index + 8)?) & WORD),
    // High density: two words in nine bytes.
    |bytes, index| {
        let start = 9 * index / 2;
        Some(BigEndian::read_uint(bytes.get(start..start + 5)?, 5) >> (4 - 4 * (index % 2)) & WORD)
    },
];

/// ANSI-ASCII: seven bits to a byte, and the last bit on top of the fifth.
pub fn ansi_word(bytes: &[u8], index: usize) -> Option<u64> {
    let five = bytes.get(5 * index..5 * index + 5)?;
    let septets = five.iter().map(|byte| u64::from(byte & 0x7F));
    Some(septets.fold(0, |word, septet| word << 7 | septet) << 1 | u64::from(five[4] >> 7))
}

fn packing(bytes: &[u8]) -> Option<Packing> {
    PACKINGS
        .into_iter()
        .find(|packing| packing(bytes, MARK_AT) == Some(MARK))
}

pub fn is_marked(bytes: &[u8]) -> bool {
    packing(bytes).is_some()
}

pub fn left(word: u64) -> usize {
    (word >> 18) as usize
}

pub fn right(word: u64) -> usize {
    (word & 0o777777) as usize
}

pub fn signed(word: u64) -> i64 {
    (word << 28) as i64 >> 28
}

/// Nine bits each, four to a word.
pub fn bytes(words: &[u64]) -> impl Iterator<Item = u16> {
    words
        .iter()
        .flat_map(|word| [27, 18, 9, 0].map(|shift| (word >> shift & 0o777) as u16))
}

pub fn text(codes: impl Iterator<Item = u16>) -> impl Iterator<Item = char> {
    codes.map(|code| aplsf_vector()[usize::from(code)])
}

/// The nine-bit bytes that so many elements take.
pub fn size_of(kind: Kind, count: usize) -> usize {
    match kind {
        Kind::Bit => count.div_ceil(9),
        Kind::Char => count,
        Kind::Int => count.saturating_mul(4),
        _ => count.saturating_mul(8),
    }
}

/// `bytes` must be as many as [`size_of`] says.
pub fn decode(kind: Kind, count: usize, bytes: &[u16]) -> Data {
    let word = |bytes: &[u16]| {
        bytes
            .iter()
            .fold(0, |word, &byte| word << 9 | u64::from(byte))
    };
    match kind {
        Kind::Bit => Data::Bits(
            (0..count)
                .map(|index| bytes[index / 9] >> (8 - index % 9) & 1 == 1)
                .collect(),
        ),
        Kind::Char => Data::Chars(text(bytes.iter().copied()).collect()),
        Kind::Int => Data::Ints(
            bytes
                .chunks_exact(4)
                .map(|bytes| signed(word(bytes)))
                .collect(),
        ),
        _ => Data::Floats(
            Format::Pdp,
            bytes
                .chunks_exact(8)
                .map(|pair| float(word(&pair[..4]), word(&pair[4..])))
                .collect(),
        ),
    }
}

/// The 62 bits of the fraction are rounded to a double's 53.
pub fn float(high: u64, low: u64) -> u64 {
    let whole = i128::from(signed(high)) << 35 | i128::from(low & WORD >> 1);
    let (exponent, fraction) = (whole.abs() >> 62, whole.abs() & ((1 << 62) - 1));
    let largest = <number::Pdp as number::Float>::MAX;
    let magnitude =
        (fraction as f64 * 2_f64.powi(exponent as i32 - 190)).min(number::Float::to_f64(largest));
    number::from_f64(Format::Pdp, magnitude.copysign(whole as f64)).unwrap_or(0)
}

pub struct Words {
    words: Vec<u64>,
    /// The address of word 0.
    base: usize,
}

impl Words {
    pub fn unpack(bytes: &[u8]) -> Result<Self> {
        let packing =
            packing(bytes).ok_or_else(|| unreadable("it lacks the mark of an APLSF workspace"))?;
        if packing(bytes, 1) == Some(1 << 18) {
            return Err(unreadable(
                "it was extracted as 7-bit text, which has lost a bit of every word; extract it again as binary",
            ));
        }
        let length = packing(bytes, 0).map_or(0, left);
        let words = (0..length)
            .map(|index| packing(bytes, index))
            .collect::<Option<_>>();
        let cut = || {
            unreadable(format!(
                "it is cut short at byte {}: it should have {length} words",
                bytes.len()
            ))
        };
        let words = Self {
            words: words.ok_or_else(cut)?,
            base: 0,
        };
        Ok(Self {
            base: left(words.get(BASE_AT)?),
            ..words
        })
    }

    pub fn range(&self, at: usize, count: usize) -> Result<&[u64]> {
        let range = self.words.get(at..).and_then(|rest| rest.get(..count));
        range.ok_or_else(|| unreadable(format!("it is damaged: it has no word {at:o}")))
    }

    pub fn get(&self, at: usize) -> Result<u64> {
        Ok(self.range(at, 1)?[0])
    }

    /// The number of the word whose address is in the right half of another.
    pub fn index(&self, word: u64) -> usize {
        right(word).wrapping_sub(self.base)
    }

    /// The block that a word points at, and its number. Each points back at its one owner, so
    /// damage shows, and none is read twice.
    pub fn block(&self, owner: usize) -> Result<(usize, &[u64])> {
        let at = self.index(self.get(owner)?);
        let first = self.get(at)?;
        if self.index(first) != owner || left(first) < 2 {
            return Err(unreadable(format!("its heap is damaged at word {at:o}")));
        }
        Ok((at, self.range(at, left(first))?))
    }
}
