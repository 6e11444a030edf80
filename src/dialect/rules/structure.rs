//! How a system shapes, selects and indexes arrays.

use crate::error::ErrorKind;

#[derive(Clone, Debug)]
pub struct StructureRules {
    pub items: Items,
    /// The most elements in one array.
    pub elements: Limit,
    /// The most axes of any array.
    pub rank: Limit,
    /// Lower bounds on the rank, where a primitive had a table of fixed size.
    pub reshape_rank: Limit,
    pub take_rank: Limit,
    pub index_rank: Limit,
    pub catenate_rank: Limit,

    /// In brackets after a function of the first axis, the axes are numbered from the last.
    pub mirrored_axes: bool,
    /// A scalar has one axis that brackets may name.
    pub scalar_has_axis: bool,
    /// Reverse, and rotate by one amount, pass over an axis that does not exist.
    pub reversal_ignores_missing_axis: bool,
    /// Compress and expand get their axis from the parser, which has other reports for a bad one.
    pub parser_tests_compress_axis: bool,
    /// Ravel, take, drop, the scalar functions and those of nested arrays take axes.
    pub axis_lists: bool,

    /// The highest rank at which an array of one element passes for a scalar.
    pub single_rank: usize,
    /// Catenation extends a vector of one element, as it does a scalar.
    pub catenate_extends_vector: bool,
    /// Take and drop leave alone the axes for which the left argument has no element.
    pub short_left_arguments: bool,
    /// Compress and expand take any integers, as counts.
    pub counts: bool,
    /// Expand repeats an axis of length 1, and so does compress if it takes counts.
    pub unit_axis_extends: bool,
    pub interval: Interval,
    pub empty_reshape: EmptyReshape,
    /// Reshape, ravel, reverse, rotate and transpose see an empty numeric array as integers.
    pub empty_numbers_are_integers: bool,
    /// Monadic transpose reverses all the axes, not the last two alone.
    pub transpose_reverses_axes: bool,
    pub grades: Grades,
    /// The place of each character in their order, unless that is the order of Unicode.
    pub collation: Option<fn(char) -> usize>,

    /// The report for the wrong number of subscripts.
    pub subscript_count: ErrorKind,
    /// A subscript of several elements is tested only as each is used: not at all for an empty
    /// result, and after the elements before it have been assigned.
    pub subscripts_tested_as_used: bool,
    /// Where an index is repeated, assignment keeps the first value, not the last.
    pub first_duplicate_wins: bool,
}

impl StructureRules {
    /// A number for a character, which orders it among the others.
    #[inline]
    pub fn weight(&self, character: char) -> i64 {
        self.collation
            .map_or(character as usize, |place| place(character)) as i64
    }
}

/// What an array may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Items {
    /// Numbers alone, or characters alone.
    Simple,
    /// Or else arrays alone. Such a list can only be rearranged, and a scalar index reveals an item.
    Lists,
    /// Any values, mixed freely.
    Nested,
}

/// What monadic `⍳` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interval {
    /// One number. Another length of vector has this report.
    Single(ErrorKind),
    /// The shape of an array, whose indices it gives.
    Shape,
}

/// What comes of reshaping an empty array to one that has elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyReshape {
    Fills,
    /// The reports for a scalar result, and for any other.
    Fails {
        scalar: ErrorKind,
        array: ErrorKind,
    },
}

/// What the monadic grades take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grades {
    NumericVectors,
    /// Characters too, and a matrix by its rows, or with an axis by its columns.
    Matrices,
    /// Characters too, and any array by its cells along the first axis.
    Cells,
}

/// A bound, and the report for passing it.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    pub error: ErrorKind,
}

impl Limit {
    /// No bound of the system's own. This one only keeps sums of lengths from overflowing.
    pub const NONE: Self = Self::new(usize::MAX >> 4, ErrorKind::WsFull);

    pub const fn new(most: usize, error: ErrorKind) -> Self {
        Self { most, error }
    }
}
