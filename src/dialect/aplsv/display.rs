use crate::dialect::{DisplayRules, MatrixLayout, apl360};

pub const RULES: DisplayRules = DisplayRules {
    vector_gap: 1,
    format_gap: 1,
    matrix: MatrixLayout::Fitted,
    ..apl360::display::RULES
};
