//! How a system prints arrays.

#[derive(Debug)]
pub struct DisplayRules {
    /// Blanks between the numbers of a vector.
    pub vector_gap: usize,
}
