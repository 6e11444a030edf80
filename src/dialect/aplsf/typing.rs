use crate::charset::BAD;
use crate::dialect::{Repertoire, TypingRules, apl360};

pub const RULES: TypingRules = TypingRules {
    longest_entry: 390,
    repertoire: Repertoire::TypeballAnd("⍎⍕⋄⊢⊣{}$⍇⍈⍔⦶"),
    escapes_in_any_order: true,
    correction_mark: None,
    unknown_mnemonic_is_bad: true,
    // The codes above a Model 33's range keep their key-paired meaning.
    teletype_keys: &[('|', '⊣'), ('`', '⋄'), ('~', BAD)],
    underscores_delta: false,
    ..apl360::typing::RULES
};
