use crate::dialect::{EmptyReshape, Grades, Interval, Items, Limit, StructureRules};
use crate::error::ErrorKind;

pub const RULES: StructureRules = StructureRules {
    items: Items::Simple,
    elements: Limit::new((1 << 24) - 1, ErrorKind::WsFull),
    rank: Limit::new(64, ErrorKind::Rank),
    reshape_rank: Limit::new(63, ErrorKind::Length),
    take_rank: Limit::new(9, ErrorKind::Domain),
    index_rank: Limit::new(14, ErrorKind::Nonce),
    catenate_rank: Limit::new(24, ErrorKind::Nonce),

    mirrored_axes: false,
    scalar_has_axis: false,
    reversal_ignores_missing_axis: true,
    parser_tests_compress_axis: true,
    axis_lists: false,

    single_rank: usize::MAX,
    catenate_extends_vector: false,
    short_left_arguments: false,
    counts: false,
    unit_axis_extends: false,
    interval: Interval::Single(ErrorKind::Rank),
    empty_reshape: EmptyReshape::Fails {
        scalar: ErrorKind::Length,
        array: ErrorKind::Domain,
    },
    empty_numbers_are_integers: true,
    transpose_reverses_axes: false,
    grades: Grades::NumericVectors,
    collation: None,

    subscript_count: ErrorKind::Rank,
    subscripts_tested_as_used: true,
    first_duplicate_wins: false,
};

/// APL\360's rules without the accidents of its code, for the systems that were written afresh.
pub const AS_PUBLISHED: StructureRules = StructureRules {
    elements: Limit::NONE,
    reshape_rank: Limit::NONE,
    take_rank: Limit::NONE,
    index_rank: Limit::NONE,
    catenate_rank: Limit::NONE,
    reversal_ignores_missing_axis: false,
    parser_tests_compress_axis: false,
    empty_numbers_are_integers: false,
    transpose_reverses_axes: true,
    subscripts_tested_as_used: false,
    ..RULES
};
