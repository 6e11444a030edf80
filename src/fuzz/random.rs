//! Seeded choices, and damage to bytes and text.

use std::ops::Range;

/// SplitMix64, so that neighbouring seeds give unrelated trials.
pub struct Random(pub u64);

/// Numbers at which a count or an address goes wrong.
const EDGES: &str = "0 1 2 9 15 16 64 255 256 65535 65536 16777215 2147483647 2147483648 \
    4294967295 4294967296 9223372036854775807 18446744073709551615 99999999999999999999 -1";

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound.max(1) as u64) as usize
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    /// One of the words of a list. In it, `·` stands for a blank.
    pub fn word(&mut self, list: &str) -> String {
        let words: Vec<&str> = list.split_whitespace().collect();
        self.pick(&words).replace('·', " ")
    }

    /// A short stretch of something so long.
    fn span(&mut self, length: usize) -> Range<usize> {
        let start = self.below(length);
        let longest = *self.pick(&[1, 2, 4, 16, 200]);
        start..(start + 1 + self.below(longest)).min(length)
    }

    /// Cuts, repeats, moves or replaces a stretch.
    pub fn disturb<T: Clone>(&mut self, items: &mut Vec<T>, novelty: &[T]) {
        let span = self.span(items.len());
        match self.below(12) {
            0 => items.truncate(span.start),
            1..=3 => drop(items.drain(span)),
            4..=5 => {
                let (copy, at) = (items[span].to_vec(), self.below(items.len()));
                items.splice(at..at, copy);
            }
            6..=8 => drop(items.splice(span.start..span.start, novelty.iter().cloned())),
            _ => {
                let end = (span.start + novelty.len()).min(items.len());
                items.splice(span.start..end, novelty.iter().cloned());
            }
        }
    }

    pub fn damage(&mut self, bytes: &mut Vec<u8>) {
        for _ in 0..=self.below(4) {
            let edge = self.word(EDGES);
            // Much of a binary file is padding.
            let mut places = (0..20).map(|_| self.below(bytes.len()));
            let at = places.find(|&at| bytes.get(at).is_some_and(|&byte| byte != 0));
            let Some(at) = at else { continue };
            match self.below(8) {
                0..=2 if str::from_utf8(bytes).is_ok() => self.damage_words(bytes, at, &edge),
                0 | 3 => bytes[at] ^= 1 << self.below(8),
                1 => bytes[at] = bytes[at].wrapping_add(*self.pick(&[1, 4, 252, 255])),
                2 | 4 => {
                    let number = edge.parse::<i128>().unwrap_or_default().to_be_bytes();
                    let field = &number[16 - self.pick(&[1, 2, 4, 8])..];
                    let place = bytes[at / field.len() * field.len()..].iter_mut();
                    place.zip(field).for_each(|(byte, new)| *byte = *new);
                }
                5 => bytes[at] = self.next() as u8,
                _ => {
                    let novelty = bytes[self.span(bytes.len())].to_vec();
                    self.disturb(bytes, &novelty);
                }
            }
        }
    }

    /// Damage after which a text is still likely to parse.
    fn damage_words(&mut self, bytes: &mut Vec<u8>, at: usize, edge: &str) {
        let digit = bytes[at..].iter().position(u8::is_ascii_digit);
        if let Some(start) = digit.map(|digit| at + digit).filter(|_| self.one_in(2)) {
            let digits = bytes[start..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit());
            bytes.splice(start..start + digits.count(), edge.bytes());
            return;
        }
        let gap = *self.pick(b" \n");
        let mut words: Vec<&[u8]> = bytes.split(|&byte| byte == gap).collect();
        let novelty = [*self.pick(&words)];
        self.disturb(&mut words, &novelty);
        *bytes = words.join(&gap);
    }
}
