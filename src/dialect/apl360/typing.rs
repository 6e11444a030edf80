use crate::charset::{Case, Folding, Mnemonics};
use crate::dialect::{Repertoire, TypingRules};

pub const RULES: TypingRules = TypingRules {
    longest_entry: 266,
    folding: Folding {
        case: Case::Capitals,
        spares_text: false,
    },
    repertoire: Repertoire::TypeballAnd(""),
    synonyms: &[],
    bad_character_is_data: false,
    escapes_in_any_order: false,
    underscores_delta: true,
    correction_mark: Some('∨'),
    // IBM had no table for a terminal without the APL ball, so DEC's is borrowed.
    mnemonics: Mnemonics::Dec,
    mnemonics_everywhere: false,
    unknown_mnemonic_is_bad: false,
    teletype_keys: &[],
};
