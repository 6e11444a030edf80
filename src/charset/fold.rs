//! From Unicode as people paste it to inner characters.
//!
//! Folding yields strikes: a combining underscore becomes a backspace and `_`. A [`Row`] then
//! merges them, by the same rules as for a typist.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{BACKSPACE, Cell, Row, table, underscored};

/// What becomes of the letters `a` to `z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Capitals,
    /// They are the underscored alphabet.
    Underscored,
    Kept,
}

impl Case {
    pub fn fold(self, character: char) -> char {
        let capital = character.to_ascii_uppercase();
        match self {
            Self::Capitals => capital,
            Self::Underscored if capital != character => underscored(capital).unwrap_or(capital),
            Self::Underscored | Self::Kept => character,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Folding {
    pub case: Case,
    /// Strings and comments may hold any Unicode, so nothing in them is a look-alike.
    pub spares_text: bool,
}

/// Turns one line of Unicode into inner characters, one for each column. An overstrike that
/// makes no character gives [`BAD`](super::BAD). A tab is one blank, as it was to APL\360.
pub fn fold_line(line: &str, folding: Folding) -> String {
    let strikes = Place::Code.fold(line, folding);
    let strikes: String = strikes.chars().map(|c| folding.case.fold(c)).collect();
    if !strikes.contains(BACKSPACE) {
        return strikes;
    }
    let row = Row::printed(&strikes);
    row.cells.iter().map(Cell::character).collect()
}

/// Where in a line some text stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Code,
    String,
    /// A string that a word processor's quote opened, and that one may therefore close.
    CurlyString,
    /// A comment or a line of data: text to the end of the line.
    Text,
}

impl Place {
    /// The place after one more character.
    pub fn after(self, character: char) -> Self {
        match (self, character) {
            (Self::Code, '\'') => Self::String,
            (Self::Code, '⍝') => Self::Text,
            (Self::String | Self::CurlyString, '\'') => Self::Code,
            _ => self,
        }
    }

    /// The strikes that text stands for when it starts here. Case is not yet folded.
    pub fn fold(mut self, text: &str, folding: Folding) -> String {
        let mut strikes = String::with_capacity(text.len());
        let mut characters = text.chars().peekable();
        while let Some(typed) = characters.next() {
            let spared = folding.spares_text
                && self != Self::Code
                && (self != Self::CurlyString || canonical(typed) != Some('\''));
            let folded = match typed {
                _ if spared => typed,
                '\u{331}' | '\u{332}' => {
                    strikes.extend([BACKSPACE, '_']);
                    continue;
                }
                '=' if characters.next_if_eq(&'\u{338}').is_some() => '≠',
                '≡' if characters.next_if_eq(&'\u{338}').is_some() => '≢',
                _ => match canonical(typed) {
                    Some(folded) => folded,
                    None => continue,
                },
            };
            // The quote of an overstruck `!` or `⍞` opens no string.
            if !strikes.ends_with(BACKSPACE) && characters.peek() != Some(&BACKSPACE) {
                self = match self.after(folded) {
                    Self::String if folded != typed => Self::CurlyString,
                    place => place,
                };
            }
            strikes.push(folded);
        }
        strikes
    }
}

/// The glyph that a character stands for, or `None` for one that is invisible and is dropped.
fn canonical(character: char) -> Option<char> {
    static TABLE: LazyLock<FxHashMap<char, Option<char>>> = LazyLock::new(|| {
        table::rows(include_str!("../../charsets/lookalikes.tsv"))
            .filter_map(|row| {
                let from = table::code_points(row[0]).parse().ok()?;
                Some((from, table::glyph(&table::code_points(row[4]))))
            })
            .collect()
    });
    match character {
        '\t' => Some(' '),
        _ if character.is_ascii() && character != '^' => Some(character),
        _ => TABLE.get(&character).copied().unwrap_or(Some(character)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::{BAD, to_unicode};

    fn folded(line: &str, case: Case, spares_text: bool) -> String {
        to_unicode(&fold_line(line, Folding { case, spares_text }))
    }

    #[test]
    fn look_alikes_and_blanks_fold() {
        let line = "x←ρ‘a’\t∈\u{a0}ι3\u{200b}^Δ\u{332}=\u{338}Ⓐ";
        assert_eq!(folded(line, Case::Capitals, false), "X←⍴'A' ∊ ⍳3∧⍙≠A̲");
    }

    #[test]
    fn case_is_a_parameter() {
        assert_eq!(folded("aB", Case::Kept, false), "aB");
        assert_eq!(folded("aB", Case::Underscored, false), "A̲B");
        assert_eq!(folded("a\u{332}_\u{8}B", Case::Kept, false), "A̲B̲");
    }

    #[test]
    fn unicode_strings_and_comments_are_spared() {
        let line = "ρ'ρ’^\t',‘ρ’,'\u{8}.ρ ⍝ ρ";
        assert_eq!(folded(line, Case::Kept, true), "⍴'ρ’^\t','ρ',!⍴ ⍝ ρ");
    }

    #[test]
    fn an_illegal_overstrike_is_marked() {
        assert_eq!(folded("1Q\u{8}Z", Case::Kept, false), format!("1{BAD}"));
    }
}
