//! APL2's two character codes.

use std::sync::LazyLock;

use crate::charset::{Place, underscored, without_underscore};

/// The PC's code from 80 on, sixteen to a row. Below that it is ASCII.
const PC_ROWS: [&str; 8] = [
    "ÇüéâäàåçêëèïîìÄÅ",
    "⎕⍞⌹ôöòûù⊤ÖÜø£⊥⍶⌶",
    "áíóúñÑªº¿⌈¬½∪¡⍕⍎",
    "░▒▓│┤⍟∆∇→╣║╗╝←⌊┐",
    "└┴┬├─┼↑↓╚╔╩╦╠═╬≡",
    "⍸⍷∵⌷⍂⌻⊢⊣⋄┘┌█▄¦Ì▀",
    "⍺⍹⊂⊃⍝⍲⍴⍱⌽⊖○∨⍳⍉∊∩",
    "⌿⍀≥≤≠×÷⍙∘⍵⍫⍋⍒¯¨\u{A0}",
];

const EBCDIC_ROWS: [&str; 16] = [
    "\x00\x01\x02\x03\x05\x09\x15\x18▀\x19░\x0B\x0C\x1F\x0E\x0F",
    "\x10\x11\x12\x13\x1A\x0D\x08¦█Ì│┐┌\x1D└┘",
    "▒á\x1Cóú\x0A\x17\x1B▄¿▓¡┼─\x06\x07",
    "║╣\x16╗╝\x1E½\x04╔╩╬┬\x14├┴┤",
    " ⒶⒷⒸⒹⒺⒻⒼⒽⒾø.<(+╦",
    "&ⒿⓀⓁⓂⓃⓄⓅⓆⓇ╠$*);¬",
    "-/ⓈⓉⓊⓋⓌⓍⓎⓏñ,%_>?",
    "⋄^¨⌻⍸⍷⊢⊣∨`:#@'=\"",
    "~abcdefghi↑↓≤⌈⌊→",
    "⎕jklmnopqr⊃⊂═○Ñ←",
    "¯ístuvwxyz∩∪⊥[≥∘",
    "⍺∊⍳⍴⍵º×\\÷╚∇∆⊤]≠|",
    "{ABCDEFGHI⍲⍱⌷⌽⍂⍉",
    "}JKLMNOPQR⌶!⍒⍋⍞⍝",
    "ª≡STUVWXYZ⌿⍀∵⊖⌹⍕",
    "0123456789⍹⍫⍙⍟⍎\u{A0}",
];

/// What IBM's PC systems made of the mainframe's underscored alphabet.
const PC_UNDERSCORED: &str = "\x7FÇüéâäàåçêëèïîìÄÅôöòûùÖÜ£⍶";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coding {
    Pc,
    Ebcdic,
}

impl Coding {
    fn table(self) -> &'static [char] {
        static PC: LazyLock<Vec<char>> =
            LazyLock::new(|| ('\0'..='\x7F').chain(PC_ROWS.concat().chars()).collect());
        static EBCDIC: LazyLock<Vec<char>> =
            LazyLock::new(|| EBCDIC_ROWS.concat().chars().collect());
        if self == Self::Pc { &PC } else { &EBCDIC }
    }

    pub fn character(self, code: u8) -> char {
        self.table()[usize::from(code)]
    }

    pub fn code(self, character: char) -> Option<u8> {
        self.table()
            .iter()
            .position(|&own| own == character)
            .map(|code| code as u8)
    }

    /// What may follow a record.
    pub fn separators(self) -> &'static [&'static [u8]] {
        if self == Self::Pc {
            &[b"\r\n", b"\r", b"\n"]
        } else {
            &[b"", b"\x15"]
        }
    }

    /// A name or a line of APL as it is meant. Quotes and comments are left as they are.
    pub fn meant(self, text: &str) -> String {
        map_code(text, |character| {
            match PC_UNDERSCORED
                .chars()
                .zip('A'..='Z')
                .find(|(own, _)| *own == character)
            {
                Some((_, letter)) if self == Self::Pc => underscored(letter),
                // GNU APL gave this control code to its `⍬`.
                _ if self == Self::Pc && character == '\u{b}' => Some('⍬'),
                _ => (character == '^').then_some('∧'),
            }
        })
    }

    /// The inverse of [`Self::meant`].
    pub fn written(self, text: &str) -> String {
        map_code(text, |character| match without_underscore(character) {
            Some(letter) if self == Self::Pc => {
                PC_UNDERSCORED.chars().nth(letter as usize - 'A' as usize)
            }
            _ => (character == '∧').then_some('^'),
        })
    }
}

fn map_code(text: &str, change: impl Fn(char) -> Option<char>) -> String {
    let mut place = Place::Code;
    let mapped = |character| {
        place = place.after(character);
        change(character)
            .filter(|_| place == Place::Code)
            .unwrap_or(character)
    };
    text.chars().map(mapped).collect()
}

/// Plain text in EBCDIC, as a tape's labels are.
pub fn ebcdic(text: &str) -> Vec<u8> {
    text.chars()
        .filter_map(|character| Coding::Ebcdic.code(character))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_code_has_its_own_character() {
        for coding in [Coding::Pc, Coding::Ebcdic] {
            assert!((0..=u8::MAX).all(|code| coding.code(coding.character(code)) == Some(code)));
        }
        assert_eq!(ebcdic("HDR1"), [0xC8, 0xC4, 0xD9, 0xF1]);
        assert_eq!(
            Coding::Pc.meant(&Coding::Pc.written("ⒶⓏ∧'Ⓐ^é'")),
            "ⒶⓏ∧'Ⓐ^é'"
        );
    }
}
