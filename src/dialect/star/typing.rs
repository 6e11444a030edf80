use crate::dialect::{TypingRules, apl360};

pub const RULES: TypingRules = TypingRules {
    ..apl360::typing::RULES
};
