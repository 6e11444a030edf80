//! How a system reads a line, and how it prints one back.

#[derive(Clone, Debug)]
pub struct SyntaxRules {
    pub grammar: Grammar,
    /// `_` and the letters of other alphabets may be in a name.
    pub wide_names: bool,
    /// `_` may be in a name, but not start one.
    pub inner_underscores: bool,
    /// `T∆` and `S∆` start a token of their own.
    pub control_prefixes: bool,
    /// `⍝` may follow code.
    pub trailing_comments: bool,
    /// A system name may be typed in either case.
    pub ignores_case: bool,
    /// The letter that marks an exponent as `E` does.
    pub second_exponent_mark: Option<char>,
    /// `J` joins the parts of a complex number.
    pub complex_constants: bool,
    /// A constant that is whole is stored as an integer, however it is spelled.
    pub demotes_constants: bool,
    pub listing: ListingStyle,
    /// Characters of a name past this many are ignored.
    pub longest_name: usize,
    /// `⎕` and the letters after it are one token, even if they name nothing.
    pub reserves_quad_names: bool,
    /// A variable is fetched when a function is applied to it, not when it is reached.
    pub reads_late: bool,
    /// The result of indexing may be indexed again without parentheses: `L[4][3]`.
    pub repeated_indexing: bool,
    /// The list `A;B` may stand in parentheses.
    pub parenthesised_lists: bool,
    /// The items of `A;B` are statements: any may be a branch, and nothing is shown if the
    /// leftmost is an assignment.
    pub semicolons_separate: bool,
    /// Executed text may hold several lines, commands and whole definitions.
    pub executes_lines: bool,
    /// The characters that make no token, in a system that refuses a line that it cannot read
    /// before it runs any of it.
    pub unreadable: Option<&'static str>,
    /// A listing sets comments one column to the left, as it does labelled lines.
    pub outdents_comments: bool,
    /// The significant digits of a float in a listing.
    pub listed_digits: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    /// Flat arrays, and operators only on scalar primitives.
    Flat,
    /// Strands, operators on any function, `⋄`, braces, namespaces and control structures.
    Nested,
}

/// How a line is printed back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListingStyle {
    /// Numbers are respelled, vectors are set off by blanks, and a long line is cut.
    Respelled,
    /// Constants stay as they were typed, with only the blanks that are needed.
    Tight,
    /// Numbers are as they display, vectors are set off by blanks, and a line is cut anywhere.
    Padded,
    /// Numbers are as they display, but lose no digit. There are only the blanks that are needed.
    Compact,
}
