//! The line codes: which number stands for which glyph, and on which half of the ball it is.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{overstrike, table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// The 2741's six bits, for typeball 987.
    Correspondence,
    /// The 2741's six bits, for typeball 988.
    Pttc,
    BitPaired,
    KeyPaired,
}

/// Where a glyph is in a code. Only the six-bit codes have a shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub number: u8,
    pub shifted: bool,
}

#[derive(Default)]
struct Table {
    glyphs: FxHashMap<Position, char>,
    positions: FxHashMap<char, Position>,
}

impl Table {
    /// `halves` are the columns that hold the unshifted glyph and, if any, the shifted one.
    fn parse(text: &'static str, blank: u8, halves: &[usize]) -> Self {
        let mut parsed = Self::default();
        let mut add = |glyph, number, shifted| {
            parsed.glyphs.insert(Position { number, shifted }, glyph);
            let position = Position { number, shifted };
            parsed.positions.entry(glyph).or_insert(position);
        };
        add(' ', blank, false);
        add(' ', blank, true);
        for row in table::rows(text) {
            for (half, &column) in halves.iter().enumerate() {
                if let Some(glyph) = table::glyph(row[column]) {
                    add(glyph, table::hex(row[0]) as u8, half == 1);
                }
            }
        }
        parsed
    }
}

impl Code {
    fn table(self) -> &'static Table {
        macro_rules! table {
            ($file:literal, $blank:expr, $halves:expr) => {{
                const TEXT: &str = include_str!(concat!("../../charsets/", $file));
                static TABLE: LazyLock<Table> =
                    LazyLock::new(|| Table::parse(TEXT, $blank, $halves));
                &TABLE
            }};
        }
        match self {
            Self::Correspondence => table!("2741-correspondence.tsv", 0, &[4, 5]),
            Self::Pttc => table!("2741-pttc-ebcd.tsv", 0, &[4, 5]),
            Self::BitPaired => table!("ascii-bit-paired.tsv", b' ', &[2]),
            Self::KeyPaired => table!("ascii-key-paired.tsv", b' ', &[2]),
        }
    }

    pub fn is_six_bit(self) -> bool {
        matches!(self, Self::Correspondence | Self::Pttc)
    }

    pub fn glyph(self, position: Position) -> Option<char> {
        self.table().glyphs.get(&position).copied()
    }

    pub fn position(self, glyph: char) -> Option<Position> {
        self.table().positions.get(&glyph).copied()
    }

    /// The one or two strikes that print a glyph, if this code can carry it.
    pub fn strikes(self, glyph: char) -> Option<(Position, Option<Position>)> {
        if let Some(position) = self.position(glyph) {
            return Some((position, None));
        }
        let [first, second] = overstrike::strikes(glyph)?;
        Some((self.position(first)?, Some(self.position(second)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ball_has_88_glyphs_and_the_ascii_font_94() {
        let glyphs = |code: Code| code.table().positions.len() - 1;
        assert_eq!([Code::Correspondence, Code::Pttc].map(glyphs), [88, 88]);
        assert_eq!([Code::BitPaired, Code::KeyPaired].map(glyphs), [94, 94]);
    }
}
