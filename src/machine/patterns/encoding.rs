//! The encodings of the streams that `⎕R` and `⎕S` read and write.

use crate::error::{Error, ErrorKind, Result};

const MARK: &str = "\u{feff}";
/// Windows-1252 differs from Latin-1 only in these, from byte 128 on.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
    Ascii,
    Ansi,
}

use Encoding::*;

pub const ENCODINGS: [(&str, Encoding); 5] = [
    ("UTF8", Utf8),
    ("UTF16LE", Utf16Little),
    ("UTF16BE", Utf16Big),
    ("ASCII", Ascii),
    ("ANSI", Ansi),
];

fn windows_character(byte: u8) -> char {
    let own = byte
        .checked_sub(128)
        .and_then(|place| WINDOWS.chars().nth(place.into()));
    own.unwrap_or(byte.into())
}

impl Encoding {
    /// With whether a byte order mark is asked for.
    pub fn named(name: &str) -> Option<(Self, bool)> {
        let plain = name
            .strip_suffix("-BOM")
            .filter(|_| name.starts_with("UTF"));
        let known = ENCODINGS
            .iter()
            .find(|own| own.0 == plain.unwrap_or(name))?;
        Some((known.1, plain.is_some()))
    }

    pub fn name(self) -> &'static str {
        ENCODINGS[self as usize].0
    }

    /// Its byte order mark, which is empty if it has none.
    pub fn mark(self) -> Vec<u8> {
        self.encode(MARK).unwrap_or_default()
    }

    /// The encoding that the start of a file declares, and what follows the mark.
    pub fn declared(bytes: &[u8]) -> Option<(Self, &[u8])> {
        [Utf8, Utf16Little, Utf16Big]
            .into_iter()
            .find_map(|own| Some((own, bytes.strip_prefix(&own.mark()[..])?)))
    }

    fn refusal(self, what: &str) -> Error {
        ErrorKind::Domain
            .because(format!("{what} {}", self.name()))
            .notable()
    }

    pub fn decode(self, bytes: &[u8]) -> Result<String> {
        let wide = |unit: fn([u8; 2]) -> u16| match bytes.as_chunks() {
            (pairs, []) => char::decode_utf16(pairs.iter().copied().map(unit))
                .map(|own| own.ok())
                .collect(),
            _ => None,
        };
        let text = match self {
            Ascii if !bytes.is_ascii() => None,
            Utf8 | Ascii => str::from_utf8(bytes).ok().map(str::to_owned),
            Utf16Little => wide(u16::from_le_bytes),
            Utf16Big => wide(u16::from_be_bytes),
            Ansi => Some(bytes.iter().copied().map(windows_character).collect()),
        };
        text.ok_or_else(|| self.refusal("the file is not in"))
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>> {
        let narrow = |own: char| {
            let byte = u8::try_from(own)
                .ok()
                .filter(|&byte| windows_character(byte) == own);
            byte.or_else(|| Some(128 + WINDOWS.chars().position(|known| known == own)? as u8))
        };
        let bytes = match self {
            Ascii if !text.is_ascii() => None,
            Utf8 | Ascii => Some(text.into()),
            Utf16Little => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Utf16Big => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Ansi => text.chars().map(narrow).collect(),
        };
        bytes.ok_or_else(|| self.refusal("the text has characters that are not in"))
    }
}
