//! What a system makes of the characters typed at it.

use crate::charset::{Folding, Mnemonics, without_underscore};

#[derive(Clone, Debug)]
pub struct TypingRules {
    /// The most columns that one entry may take, its prompt included.
    pub longest_entry: usize,
    /// How lower case and look-alike glyphs are taken.
    pub folding: Folding,
    /// The characters that it has. An overstrike is legal if it makes one of them.
    pub repertoire: Repertoire,
    /// Characters that it takes for others, wherever they are typed.
    pub synonyms: &'static [(char, char)],
    /// An illegal overstrike or character is no error of entry, but the character `BAD`.
    pub bad_character_is_data: bool,
    /// O, U and T escape from `⍞` in whatever order they are struck.
    pub escapes_in_any_order: bool,
    /// In Unicode text its underscored delta is `∆` and U+0332, like the other letters, and not `⍙`.
    pub underscores_delta: bool,
    /// What it prints under the place where ATTN or LINE FEED cut a line.
    pub correction_mark: Option<char>,
    /// How it spells a glyph that the terminal lacks.
    pub mnemonics: Mnemonics,
    /// Mnemonics are read from every terminal, and not only from a Teletype.
    pub mnemonics_everywhere: bool,
    /// What has the form of a mnemonic but is none is a bad character, and not plain text.
    pub unknown_mnemonic_is_bad: bool,
    /// Keys of a terminal with no APL font that do not give the character on their caps.
    pub teletype_keys: &'static [(char, char)],
}

impl TypingRules {
    /// Whether the character can be typed, as itself or as a synonym.
    pub fn accepts(&self, character: char) -> bool {
        self.repertoire.has(character) || self.synonyms.iter().any(|pair| pair.0 == character)
    }
}

#[derive(Clone, Debug)]
pub enum Repertoire {
    /// The typeball, the overstrikes of APL\360, and these.
    TypeballAnd(&'static str),
    Unicode,
}

impl Repertoire {
    pub fn has(&self, character: char) -> bool {
        const SYMBOLS: &str = "+-×÷*,./\\()[];:'←→⍳⍴=<>≤≥≠∧∨~?|!⌈⌊○∊↑↓⊥⊤∘⎕∇∆¯_¨⍺⍵⊂⊃∩∪";
        const OVERSTRUCK: &str = "⌽⍉⊖⍟⌹⍞⍝⍋⍒⌿⍀⍲⍱⌶⍫⍙";
        match self {
            Self::Unicode => true,
            Self::TypeballAnd(more) => {
                matches!(character, 'A'..='Z' | '0'..='9' | ' ')
                    || without_underscore(character).is_some()
                    || [SYMBOLS, OVERSTRUCK, more]
                        .iter()
                        .any(|glyphs| glyphs.contains(character))
            }
        }
    }

    pub fn is_unicode(&self) -> bool {
        matches!(self, Self::Unicode)
    }
}
