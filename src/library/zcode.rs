//! Z-codes: the internal characters of APL\360 and APLSV, and the hash of their keys.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::charset::{BACKSPACE, IBM_CODES, LINE_FEED, NEWLINE, underscored};

/// No system gave a meaning to a code from here on.
const FIRST_UNUSED: u32 = 163;
const KEY_LENGTH: usize = 8;

static CHARACTERS: LazyLock<[char; 256]> = LazyLock::new(|| {
    let mut table = std::array::from_fn(|code| {
        char::from_u32(IBM_CODES + code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
    });
    let letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ∆";
    let underscored: String = letters.chars().filter_map(underscored).collect();
    let runs = [
        (14, "[]();/\\←→"),
        (25, "¨+-×÷*⌈⌊|∧∨<≤=≥>≠⍺∊⍳⍴⍵,!⌽⊥⊤○?~↑↓⊂⊃∩∪_"),
        (62, "⍉⌶∘⎕⍞⍟⍲⍱⍝⍋⍒⊖⌿⍀⌹⍕⍎"),
        (86, letters),
        (113, &underscored),
        (140, "0123456789.¯ ':∇"),
        (156, &NEWLINE.to_string()),
        (158, &String::from_iter([BACKSPACE, LINE_FEED, '⍫'])),
    ];
    for (first, run) in runs {
        for (offset, character) in run.chars().enumerate() {
            table[first + offset] = character;
        }
    }
    table
});

static CODES: LazyLock<FxHashMap<char, u8>> =
    LazyLock::new(|| CHARACTERS.iter().copied().zip(0..=u8::MAX).collect());

/// APLSV's `⎕AV`: a different character for each code.
pub fn atomic_vector() -> &'static [char; 256] {
    &CHARACTERS
}

pub(super) fn text_of(codes: &[u8]) -> impl Iterator<Item = char> {
    codes.iter().map(|&code| CHARACTERS[usize::from(code)])
}

pub(super) fn code_of(character: char) -> Option<u8> {
    CODES.get(&character).copied()
}

/// What a workspace keeps of its key. A character that IBM lacked borrows an unused code.
pub fn lock_of(key: &str) -> u64 {
    let mut codes = [0; KEY_LENGTH];
    for (code, character) in codes.iter_mut().zip(key.chars()) {
        let borrowed = FIRST_UNUSED + character as u32 % (256 - FIRST_UNUSED);
        *code = code_of(character).unwrap_or(borrowed as u8);
    }
    let word = u64::from_be_bytes(codes);
    word ^ (word ^ word >> 1) >> 3
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_its_own_character() {
        assert_eq!(CODES.len(), 256);
        let codes = "→_⌹⍎A⍙9 ⍫".chars().map(code_of);
        assert!(codes.eq([22, 61, 76, 78, 86, 139, 149, 152, 160].map(Some)));
    }

    #[test]
    fn a_key_is_hashed_as_on_a_tape() {
        assert_eq!(lock_of("KEY"), 0x6A54_8520_0000_0000);
        assert_eq!(lock_of("ABCDEFGH"), lock_of("ABCDEFGHI"));
        assert_ne!(lock_of("key"), lock_of("KEY"));
        assert_ne!(lock_of("key"), lock_of("kez"));
    }
}
