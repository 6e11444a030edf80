use crate::charset::{Case, Folding};
use crate::dialect::{Repertoire, TypingRules, apl360};

pub const RULES: TypingRules = TypingRules {
    // The manual gives no limit.
    longest_entry: 1 << 30,
    folding: Folding {
        case: Case::Kept,
        spares_text: true,
    },
    repertoire: Repertoire::Unicode,
    escapes_in_any_order: true,
    underscores_delta: false,
    ..apl360::typing::RULES
};
