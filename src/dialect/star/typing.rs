use crate::charset::{Case, Folding, Mnemonics};
use crate::dialect::{Repertoire, TypingRules, apl360};

pub const RULES: TypingRules = TypingRules {
    // The manual gives no limit.
    longest_entry: 1 << 30,
    folding: Folding {
        case: Case::Underscored,
        spares_text: false,
    },
    // The last is `charset::CONTINUATION`.
    repertoire: Repertoire::TypeballAnd("⍎⍕⍪⋄⊢⊣{}$#%&@¢`\u{e000}"),
    synonyms: &[('"', '¨')],
    bad_character_is_data: true,
    escapes_in_any_order: true,
    mnemonics: Mnemonics::Cdc,
    mnemonics_everywhere: true,
    unknown_mnemonic_is_bad: true,
    underscores_delta: false,
    ..apl360::typing::RULES
};
