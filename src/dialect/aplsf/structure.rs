use crate::dialect::{EmptyReshape, Grades, StructureRules, apl360};
use crate::error::ErrorKind;

pub const RULES: StructureRules = StructureRules {
    empty_reshape: EmptyReshape::Fails {
        scalar: ErrorKind::Length,
        array: ErrorKind::Length,
    },
    grades: Grades::Matrices,
    subscript_count: ErrorKind::Length,
    first_duplicate_wins: true,
    ..apl360::structure::AS_PUBLISHED
};
