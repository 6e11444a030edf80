use crate::dialect::{DisplayRules, FieldRules, Folding, FreeWidth, LineEnd, MatrixLayout, apl360};

pub const RULES: DisplayRules = DisplayRules {
    vector_gap: 1,
    format_gap: 1,
    most_digits: 17,
    most_leading_zeros: 5,
    matrix: MatrixLayout::Columns { zero_filled: false },
    empty_shows_rows: true,
    folding: Folding::Blocks,
    line_end: LineEnd::Return,
    refuses_nested: None,
    fields: FieldRules {
        free_width: FreeWidth::Longest,
        stars_overflow: true,
        exponent_digits: 1,
        exponent_yields: true,
        reliable_digits: 16,
        lost_digit: ['_', '_'],
    },
    ..apl360::display::RULES
};
