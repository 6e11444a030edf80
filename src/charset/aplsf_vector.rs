//! APLSF's `⎕AV`: 512 nine-bit characters, all different.
//!
//! It has second codes for ASCII, which were sent to the terminal untranslated. One of those is
//! itself here only if no APL character is the same; otherwise, like a code with no meaning, it
//! is the private-use character U+E200 plus its code.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{BACKSPACE, LINE_FEED, NEWLINE, underscored};

/// A code with no character of its own stands this far up.
const PRIVATE: u32 = 0xE200;
/// The codes, from 0, at which ASCII's controls and its printing characters start.
const CONTROLS: usize = 256;
const PRINTING: usize = 380;

/// In order of code. A new line in APLSF's data is `'\r'` and then [`LINE_FEED`].
pub fn aplsf_vector() -> &'static [char; 512] {
    static VECTOR: LazyLock<[char; 512]> = LazyLock::new(|| {
        let mut vector =
            std::array::from_fn(|code| char::from_u32(PRIVATE + code as u32).unwrap_or(super::BAD));
        let letters = "∆ABCDEFGHIJKLMNOPQRSTUVWXYZ";
        // By position in `⎕AV`, from 1.
        let runs = [
            (17, "!⌽⍉⌶⍞⍟⍲⍱⍝⍋⍒⊖⌿⍀"),
            (32, "⍫⍔⍇⍈⌹$⦶⍎⍕"),
            (47, "¨<≤≥>?⍵∊⍴↑↓⍳⍺⌈⌊()[]⊂⊃∪_"),
            (73, "←→⎕≠=∩⊥∧∨~/\\*×÷+-○|;,∘⊤∇:'"),
            (99, &String::from_iter([BACKSPACE, LINE_FEED])),
            (102, "\r\0 \x1B\x0C\t"),
            (109, ".¯"),
            (114, "⊢"),
            (118, "⋄{⊣}"),
            (123, "\x7F"),
            (305, "0123456789"),
            (353, letters),
            (
                481,
                &letters.chars().filter_map(underscored).collect::<String>(),
            ),
        ];
        for (position, run) in runs {
            run.chars()
                .zip(position - 1..)
                .for_each(|(character, code)| vector[code] = character);
        }
        for code in CONTROLS..PRINTING + 96 {
            // Our new line is more than ASCII's line feed.
            if let Some(ascii) =
                ascii_of(code).filter(|ascii| !vector.contains(ascii) && *ascii != NEWLINE)
            {
                vector[code] = ascii;
            }
        }
        vector
    });
    &VECTOR
}

/// A character's code, from 0. Those that APLSF lacks follow, in the order of Unicode.
pub fn aplsf_code(character: char) -> usize {
    static CODES: LazyLock<FxHashMap<char, usize>> =
        LazyLock::new(|| aplsf_vector().iter().copied().zip(0..).collect());
    let code = CODES.get(&character).copied();
    code.unwrap_or(CODES.len() + character as usize)
}

/// What the terminal is sent for a code that has no character of its own here: plain ASCII, or
/// a squish quad if the code means nothing.
pub fn aplsf_signal(character: char) -> Option<char> {
    let code = (character as u32)
        .checked_sub(PRIVATE)
        .filter(|&code| code < 512)?;
    Some(match ascii_of(code as usize) {
        Some(NEWLINE) => LINE_FEED,
        ascii => ascii.unwrap_or('⌷'),
    })
}

fn ascii_of(code: usize) -> Option<char> {
    let control = code.checked_sub(CONTROLS).filter(|&ascii| ascii < 32);
    let printing = || Some(code.checked_sub(PRINTING)? + 32).filter(|&ascii| ascii < 128);
    control
        .or_else(printing)
        .map(|ascii| char::from(ascii as u8))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_its_own_character() {
        let vector = aplsf_vector();
        assert_eq!(std::collections::BTreeSet::from_iter(vector).len(), 512);
        assert_eq!(
            [0o541, 0o460, 0o147, 0o145, 0o143, 97, 445].map(|code| vector[code]),
            ['A', '0', ' ', '\r', LINE_FEED, '\'', 'a']
        );
    }
}
