use crate::dialect::{StructureRules, apl360};

pub const RULES: StructureRules = StructureRules {
    ..apl360::structure::RULES
};
