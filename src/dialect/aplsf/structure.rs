use crate::dialect::{Limit, StructureRules, apl360};

pub const RULES: StructureRules = StructureRules {
    elements: Limit::NONE,
    ..apl360::structure::RULES
};
