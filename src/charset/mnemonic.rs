//! Glyphs spelled out, for terminals with no APL font: DEC's `.RO` and CDC's `$RO`.

use std::collections::VecDeque;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{table, without_underscore};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mnemonics {
    Dec,
    Cdc,
}

pub struct Mnemonic {
    pub glyph: char,
    pub spelling: &'static str,
    /// A second spelling: DEC's `@R`, or CDC's mnemonic for a character that has a key.
    pub escape: Option<&'static str>,
    /// The spelling is typeball's, for a glyph that the maker's system lacked.
    pub is_ours: bool,
}

struct Table {
    rows: Vec<Mnemonic>,
    by_glyph: FxHashMap<char, usize>,
    by_spelling: FxHashMap<&'static str, char>,
}

impl Table {
    fn parse(text: &'static str) -> Self {
        let row = |row: Vec<&'static str>| {
            Some(Mnemonic {
                glyph: table::glyph(&table::code_points(row[0]))?,
                spelling: row[2],
                escape: Some(row[3]).filter(|escape| !escape.is_empty()),
                is_ours: row[4] == "typeball",
            })
        };
        let rows: Vec<_> = table::rows(text).filter_map(row).collect();
        let by_glyph = rows.iter().map(|row| row.glyph).zip(0..).collect();
        let mut by_spelling = FxHashMap::default();
        for row in &rows {
            by_spelling.insert(row.spelling, row.glyph);
            by_spelling.extend(row.escape.map(|escape| (escape, row.glyph)));
        }
        Self {
            rows,
            by_glyph,
            by_spelling,
        }
    }
}

/// What the start of some typed text spells.
#[derive(Debug, PartialEq, Eq)]
pub enum Spelled {
    /// A glyph, and how many characters spell it.
    Glyph(char, usize),
    /// So many characters have the form of a mnemonic, but are none.
    Unknown(usize),
    Itself,
}

impl Mnemonics {
    fn table(self) -> &'static Table {
        static DEC: LazyLock<Table> =
            LazyLock::new(|| Table::parse(include_str!("../../charsets/mnemonics-dec.tsv")));
        static CDC: LazyLock<Table> =
            LazyLock::new(|| Table::parse(include_str!("../../charsets/mnemonics-cdc.tsv")));
        match self {
            Self::Dec => &DEC,
            Self::Cdc => &CDC,
        }
    }

    /// The character that starts a mnemonic of three.
    pub fn lead(self) -> char {
        match self {
            Self::Dec => '.',
            Self::Cdc => '$',
        }
    }

    pub fn all(self) -> &'static [Mnemonic] {
        &self.table().rows
    }

    pub fn of(self, glyph: char) -> Option<&'static Mnemonic> {
        let table = self.table();
        table.by_glyph.get(&glyph).map(|&index| &table.rows[index])
    }

    /// Reads the longest spelling at the start of the text. Its letters may be of any alphabet.
    pub fn read(self, text: &[char]) -> Spelled {
        let plain = |&c: &char| without_underscore(c).unwrap_or(c.to_ascii_uppercase());
        let start = text.iter().take(3).map(plain);
        let start: String = start.take_while(char::is_ascii).collect();
        let known = (1..=start.len()).rev().find_map(|length| {
            let glyph = *self.table().by_spelling.get(&start[..length])?;
            (length > 1 || glyph != text[0]).then_some(Spelled::Glyph(glyph, length))
        });
        known.unwrap_or(match start.as_bytes() {
            // The point of `1.E5` is followed by a letter too.
            [b'.', b'E', b'0'..=b'9' | b'.' | b'-'] => Spelled::Itself,
            // APL*STAR's answer to MORE?? is no character.
            [b'$', b'A', b'.'] => Spelled::Itself,
            [lead, b'A'..=b'Z', rest @ ..] if char::from(*lead) == self.lead() => {
                Spelled::Unknown(2 + rest.iter().filter(|c| c.is_ascii_uppercase()).count())
            }
            _ => Spelled::Itself,
        })
    }

    /// Replaces every spelling by its glyph. What spells nothing is left as it is.
    pub fn decode(self, text: &str) -> String {
        let characters: Vec<char> = text.chars().collect();
        let mut rest = characters.as_slice();
        let mut glyphs = String::with_capacity(text.len());
        while let Some(&first) = rest.first() {
            let (glyph, length) = match self.read(rest) {
                Spelled::Glyph(glyph, length) => (glyph, length),
                Spelled::Unknown(_) | Spelled::Itself => (first, 1),
            };
            glyphs.push(glyph);
            rest = &rest[length..];
        }
        glyphs
    }

    /// The inverse of [`Self::decode`]. Unlike the originals, it spells a `.` or a `$` too
    /// where that would otherwise be read as the start of a mnemonic.
    pub fn encode(self, text: &str) -> String {
        let mut spelled = VecDeque::with_capacity(text.len());
        for glyph in text.chars().rev() {
            let spelling = self.of(glyph).and_then(|mnemonic| {
                if glyph != self.lead() {
                    return Some(mnemonic.spelling);
                }
                let start: Vec<char> = [&glyph]
                    .into_iter()
                    .chain(&spelled)
                    .take(3)
                    .copied()
                    .collect();
                let in_full = mnemonic.escape.unwrap_or(mnemonic.spelling);
                (self.read(&start) != Spelled::Itself).then_some(in_full)
            });
            match spelling {
                Some(spelling) => spelling.chars().rev().for_each(|c| spelled.push_front(c)),
                None => spelled.push_front(glyph),
            }
        }
        spelled.into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(mnemonics: Mnemonics, text: &str) -> Spelled {
        mnemonics.read(&text.chars().collect::<Vec<_>>())
    }

    #[test]
    fn every_spelling_reads_as_its_own_glyph() {
        for mnemonics in [Mnemonics::Dec, Mnemonics::Cdc] {
            for row in mnemonics.all() {
                for spelling in [Some(row.spelling), row.escape].into_iter().flatten() {
                    let expected = match spelling.parse() {
                        Ok::<char, _>(key) if key == row.glyph => Spelled::Itself,
                        _ => Spelled::Glyph(row.glyph, spelling.len()),
                    };
                    assert_eq!(read(mnemonics, &spelling.to_lowercase()), expected);
                }
            }
        }
    }

    #[test]
    fn a_lead_with_no_letter_after_it_is_itself() {
        assert_eq!(read(Mnemonics::Dec, ".E5"), Spelled::Itself);
        assert_eq!(read(Mnemonics::Dec, "..FL"), Spelled::Itself);
        assert_eq!(read(Mnemonics::Cdc, "$1.50"), Spelled::Itself);
        assert_eq!(read(Mnemonics::Cdc, "$QZ1"), Spelled::Unknown(3));
    }
}
