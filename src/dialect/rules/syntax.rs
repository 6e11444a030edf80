//! How a system reads a line, and how it prints one back.

#[derive(Debug)]
pub struct SyntaxRules {
    /// Characters of a name past this many are ignored.
    pub longest_name: usize,
    /// `⎕` and the letters after it are one token, even if they name nothing.
    pub reserves_quad_names: bool,
    /// A variable is fetched when a function is applied to it, not when it is reached.
    pub reads_late: bool,
    /// The list `A;B` may stand in parentheses.
    pub parenthesised_lists: bool,
    /// A listing sets comments one column to the left, as it does labelled lines.
    pub outdents_comments: bool,
    /// The significant digits of a float in a listing.
    pub listed_digits: usize,
}
