use crate::dialect::{DisplayRules, FieldRules, Folding, FreeWidth, LineEnd, MatrixLayout};
use crate::error::ErrorKind;

pub const RULES: DisplayRules = DisplayRules {
    vector_gap: 2,
    format_gap: 2,
    integers_in_full: true,
    most_digits: 16,
    most_leading_zeros: 3,
    scaled_in_full: false,
    bare_zero: false,
    matrix: MatrixLayout::Reserved,
    most_plane_gap: usize::MAX,
    empty_shows_rows: false,
    folding: Folding::Reserve,
    line_end: LineEnd::Newline,
    refuses_nested: Some(ErrorKind::Domain),
    // XM6 has no `⍕`. These are the rules that it came with, in APLSV.
    fields: FieldRules {
        free_width: FreeWidth::SignIfNeeded,
        stars_overflow: false,
        exponent_digits: 2,
        exponent_yields: false,
        reliable_digits: 16,
        lost_digit: ['0', '0'],
    },
};
