//! What a system makes of the characters typed at it.

#[derive(Debug)]
pub struct TypingRules {
    /// The most columns that one entry may take, its prompt included.
    pub longest_entry: usize,
}
