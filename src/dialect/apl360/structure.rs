use crate::dialect::StructureRules;

pub const RULES: StructureRules = StructureRules {
    most_elements: (1 << 24) - 1,
};
