use crate::dialect::{Repertoire, TypingRules, apl360};

pub const RULES: TypingRules = TypingRules {
    repertoire: Repertoire::TypeballAnd("⍎⍕"),
    ..apl360::typing::RULES
};
