use crate::dialect::TypingRules;

pub const RULES: TypingRules = TypingRules { longest_entry: 266 };
