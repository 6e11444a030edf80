use crate::dialect::{EmptyReshape, Grades, Limit, StructureRules, apl360};
use crate::error::ErrorKind;

pub const RULES: StructureRules = StructureRules {
    // The original had no bound but its storage. This one keeps recursion over the axes shallow.
    rank: Limit::new(1024, ErrorKind::WsFull),
    empty_reshape: EmptyReshape::Fails {
        scalar: ErrorKind::Length,
        array: ErrorKind::Length,
    },
    grades: Grades::Matrices,
    collation: Some(crate::charset::aplsf_code),
    subscript_count: ErrorKind::Length,
    first_duplicate_wins: true,
    ..apl360::structure::AS_PUBLISHED
};
