use crate::dialect::{DisplayRules, Folding, MatrixLayout, apl360};
use crate::error::ErrorKind;

pub const RULES: DisplayRules = DisplayRules {
    format_gap: 1,
    integers_in_full: false,
    matrix: MatrixLayout::Columns { zero_filled: true },
    most_plane_gap: 1,
    folding: Folding::Rows,
    refuses_nested: Some(ErrorKind::Nonce),
    ..apl360::display::RULES
};
