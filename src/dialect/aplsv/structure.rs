use crate::dialect::{Limit, StructureRules, apl360};

pub const RULES: StructureRules = StructureRules {
    elements: Limit::NONE,
    transpose_reverses_axes: true,
    ..apl360::structure::RULES
};
