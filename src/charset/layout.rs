//! Which key gives which glyph, and the names of the glyphs.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::table;

/// The printing keys of a US keyboard, row by row: unshifted, then shifted.
pub const PC_ROWS: [[&str; 2]; 4] = [
    ["`1234567890-=", "~!@#$%^&*()_+"],
    ["qwertyuiop[]\\", "QWERTYUIOP{}|"],
    ["asdfghjkl;'", "ASDFGHJKL:\""],
    ["zxcvbnm,./", "ZXCVBNM<>?"],
];

/// `columns` pairs the column of a key with that of its glyph.
fn keys(text: &'static str, columns: &[(usize, usize)]) -> FxHashMap<char, char> {
    let mut keys = FxHashMap::default();
    for row in table::rows(text) {
        let pair =
            |&(key, glyph): &(usize, usize)| table::glyph(row[key]).zip(table::glyph(row[glyph]));
        keys.extend(columns.iter().filter_map(pair));
    }
    keys
}

/// The glyph that follows the prefix on a present-day keyboard.
pub fn prefixed(key: char) -> Option<char> {
    static KEYS: LazyLock<FxHashMap<char, char>> = LazyLock::new(|| {
        keys(
            include_str!("../../charsets/modern-keyboard.tsv"),
            &[(3, 4)],
        )
    });
    KEYS.get(&key).copied()
}

/// The glyph that a 2741 has where a US keyboard has this key.
pub fn selectric(key: char) -> Option<char> {
    static KEYS: LazyLock<FxHashMap<char, char>> = LazyLock::new(|| {
        keys(
            include_str!("../../charsets/2741-keyboard.tsv"),
            &[(4, 2), (5, 3)],
        )
    });
    KEYS.get(&key).copied()
}

/// Each glyph with its names, the usual one first.
pub fn names() -> &'static [(char, Vec<&'static str>)] {
    static NAMES: LazyLock<Vec<(char, Vec<&str>)>> = LazyLock::new(|| {
        table::rows(include_str!("../../charsets/names.tsv"))
            .filter_map(|row| Some((table::glyph(row[1])?, row[0].split(' ').collect())))
            .collect()
    });
    &NAMES
}

/// The glyphs that have a name with this start, each with that name. A whole name comes first.
pub fn named(start: &str) -> Vec<(char, &'static str)> {
    let fitting = |(glyph, names): &(char, Vec<&'static str>)| {
        let fitting = names.iter().filter(|name| name.starts_with(start));
        Some((*glyph, *fitting.min_by_key(|name| **name != start)?))
    };
    let mut found: Vec<_> = names().iter().filter_map(fitting).collect();
    found.sort_by_key(|&(_, name)| name != start);
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::overstrike;

    #[test]
    fn every_glyph_has_a_name_of_letters_that_finds_it() {
        let keys = PC_ROWS.iter().flatten().flat_map(|row| row.chars());
        let on_the_ball: Vec<char> = keys.filter_map(selectric).collect();
        assert_eq!(on_the_ball.len(), 88);
        let glyphs = on_the_ball
            .into_iter()
            .chain(overstrike::all().map(|row| row.glyph));
        for glyph in glyphs.filter(|glyph| !glyph.is_ascii_alphanumeric()) {
            assert!(names().iter().any(|row| row.0 == glyph), "{glyph}");
        }
        for (glyph, names) in names() {
            for name in names {
                assert!(name.bytes().all(|letter| letter.is_ascii_lowercase()));
                assert_eq!(named(name)[0].0, *glyph, "{name}");
            }
        }
    }
}
