//! What two strikes in one column make.
//!
//! The answer is the same for every dialect. One that lacks the result rejects it later,
//! which lets the message say what was meant.

use std::sync::LazyLock;

use super::{table, underscored};

pub struct Overstrike {
    pub glyph: char,
    pub strikes: [char; 2],
    /// The pair only looks like a plain character, as `F` on `L` does. It is never printed.
    pub tolerated: bool,
}

static TABLE: LazyLock<Vec<Overstrike>> = LazyLock::new(|| {
    table::rows(include_str!("../../charsets/overstrikes.tsv"))
        .filter_map(|row| {
            Some(Overstrike {
                glyph: table::glyph(row[0])?,
                strikes: [table::glyph(row[2])?, table::glyph(row[3])?],
                tolerated: row[4] == "tolerated",
            })
        })
        .collect()
});

/// The overstrikes that make a character of their own.
pub fn all() -> impl Iterator<Item = &'static Overstrike> {
    TABLE.iter().filter(|row| !row.tolerated)
}

/// The two strikes that print a glyph, in the order in which APL\360 sent them.
pub fn strikes(glyph: char) -> Option<[char; 2]> {
    all().find(|row| row.glyph == glyph).map(|row| row.strikes)
}

/// What a cell holds after one more strike, or `None` if that is no character.
pub fn merge(held: char, strike: char) -> Option<char> {
    merge_key(held, strike).or_else(|| {
        // A glyph that comes whole from a modern keyboard counts as its two strikes.
        let [first, second] = strikes(strike)?;
        merge_key(merge_key(held, first)?, second)
    })
}

fn merge_key(held: char, strike: char) -> Option<char> {
    if held == strike {
        return Some(held);
    }
    if let ('_', letter) | (letter, '_') = (held, strike)
        && let Some(letter) = underscored(letter.to_ascii_uppercase())
    {
        return Some(letter);
    }
    let fits = |row: &&Overstrike| {
        row.strikes == [held, strike]
            || row.strikes == [strike, held]
            || (row.glyph == held && row.strikes.contains(&strike))
    };
    TABLE.iter().find(fits).map(|row| row.glyph)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_merges_in_either_order_and_bears_striking_again() {
        for row in TABLE.iter() {
            let [first, second] = row.strikes;
            for (held, strike) in [(first, second), (second, first), (row.glyph, first)] {
                assert_eq!(merge(held, strike), Some(row.glyph), "{strike} on {held}");
            }
        }
        assert_eq!(TABLE.iter().filter(|row| row.tolerated).count(), 23);
    }

    #[test]
    fn a_whole_glyph_covers_its_own_parts_only() {
        assert_eq!(merge('○', '⌽'), Some('⌽'));
        assert_eq!(merge('-', '⌽'), None);
        assert_eq!(merge('Q', 'Z'), None);
    }
}
