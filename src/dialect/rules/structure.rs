//! How a system shapes, selects and indexes arrays.

use crate::error::ErrorKind;

#[derive(Debug)]
pub struct StructureRules {
    /// The most elements in one array.
    pub elements: Limit,
    /// The most axes of any array.
    pub rank: Limit,
}

/// A bound, and the report for passing it.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    pub error: ErrorKind,
}

impl Limit {
    /// Only the workspace sets a bound.
    pub const NONE: Self = Self::new(isize::MAX as usize, ErrorKind::WsFull);

    pub const fn new(most: usize, error: ErrorKind) -> Self {
        Self { most, error }
    }
}
