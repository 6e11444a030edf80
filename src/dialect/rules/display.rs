//! How a system prints arrays.

use crate::error::ErrorKind;

#[derive(Clone, Debug)]
pub struct DisplayRules {
    /// Blanks between the numbers of a vector, and between columns that are sized apart.
    pub vector_gap: usize,
    /// The same, in the result of monadic `⍕`.
    pub format_gap: usize,
    /// Whether stored integers are exempt from the printing precision.
    pub integers_in_full: bool,
    /// The greatest printing precision that has any effect.
    pub most_digits: usize,
    /// The most zeros between the point and the first digit before a number is scaled.
    pub most_leading_zeros: i32,
    /// Whether a scaled number keeps its trailing zeros and a blank-padded exponent even
    /// when it stands alone.
    pub scaled_in_full: bool,
    /// Whether zero is a bare `0` among scaled numbers.
    pub bare_zero: bool,
    pub matrix: MatrixLayout,
    /// The most blank lines between two planes.
    pub most_plane_gap: usize,
    /// Whether an empty array takes a line for each of its rows, rather than always one.
    pub empty_shows_rows: bool,
    pub folding: Folding,
    pub line_end: LineEnd,
    /// The error for printing a nested, mixed or complex value. `None` if they can be printed.
    pub refuses_nested: Option<ErrorKind>,
    pub fields: FieldRules,
}

/// How the numbers of a matrix are set in columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixLayout {
    /// One width for all. That of floats depends only on the precision.
    Reserved,
    /// One width for all: the least that leaves a blank before every column.
    Fitted,
    /// One width for all, in which the smallest float has room for all its digits.
    Significant,
    /// Each column has its own width and form.
    Columns {
        /// Whether short fractions and exponents are filled out with zeros, not blanks.
        zero_filled: bool,
    },
}

/// What happens to a row that is longer than the page is wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folding {
    /// It continues below once the longest number of its type would not fit.
    Reserve,
    /// It continues below once the next number does not fit.
    Rows,
    /// The columns that fit are printed for every row, and then the next columns.
    Blocks,
}

/// What starts a new line in character data, besides [`crate::charset::NEWLINE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Newline,
    /// A carriage return followed by a line feed.
    ReturnAndFeed,
    /// A carriage return.
    Return,
}

/// Numbers in fields of a stated precision: dyadic `⍕`, and the phrases of `$` and `⎕FMT`.
#[derive(Clone, Debug)]
pub struct FieldRules {
    pub free_width: FreeWidth,
    /// Whether a number too wide for dyadic `⍕` becomes asterisks, rather than an error.
    pub stars_overflow: bool,
    /// An exponent has leading zeros up to this many digits.
    pub exponent_digits: usize,
    /// Whether the blanks that align short exponents give way in a narrow field.
    pub exponent_yields: bool,
    /// The significant digits that are printed.
    pub reliable_digits: usize,
    /// What stands for the other digits, before the point and after it.
    pub lost_digit: [char; 2],
}

/// How dyadic `⍕` chooses a width that is given as zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FreeWidth {
    /// A blank, a sign if any number has one, and the largest magnitude. Columns that share
    /// their controls share a width.
    SignIfNeeded,
    /// A blank, a sign, and the largest magnitude in the whole array.
    SignAlways,
    /// A blank and the longest number in the column.
    Longest,
}
