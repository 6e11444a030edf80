use crate::dialect::{DisplayRules, FieldRules, Folding, FreeWidth, LineEnd, MatrixLayout, apl360};

pub const RULES: DisplayRules = DisplayRules {
    vector_gap: 1,
    format_gap: 1,
    most_digits: 18,
    scaled_in_full: true,
    bare_zero: true,
    matrix: MatrixLayout::Significant,
    folding: Folding::Rows,
    line_end: LineEnd::ReturnAndFeed,
    fields: FieldRules {
        free_width: FreeWidth::SignAlways,
        stars_overflow: false,
        exponent_digits: 1,
        exponent_yields: false,
        reliable_digits: 18,
        lost_digit: ['_', ' '],
    },
    ..apl360::display::RULES
};
