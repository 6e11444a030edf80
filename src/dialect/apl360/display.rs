use crate::dialect::DisplayRules;

pub const RULES: DisplayRules = DisplayRules { vector_gap: 2 };
