//! How a system runs functions and reports their errors.

use crate::error::ErrorKind;

#[derive(Clone, Debug)]
pub struct EvaluationRules {
    /// The text of each error.
    pub messages: fn(ErrorKind) -> &'static str,
    /// The number of each error, where errors can be trapped.
    pub event_number: fn(ErrorKind) -> u16,
    pub report: ReportStyle,
    /// A function of two arguments may be called with one.
    pub ambivalent: bool,
    /// A name that is both the result and an argument starts with the argument.
    pub result_takes_argument: bool,
    /// An empty branch, typed, resumes a suspended function at its next line.
    pub empty_branch_resumes: bool,
    /// An open quote goes on in the next line. Otherwise it is a syntax error.
    pub quotes_span_lines: bool,
    /// The size of the parser's stack, which ends a recursion in DEPTH ERROR.
    pub parser_stack: Option<u32>,
    pub locked_error: LockedError,
    /// The most calls of one function that may be active at once.
    pub most_calls: usize,
    /// A branch to a negative line is an error. Otherwise it returns.
    pub refuses_negative_branch: bool,
    pub executed_branch: ExecutedBranch,
    pub bare_output: BareOutput,
    /// Text that ends in `⍝` is printed without it, and the carrier stays there.
    pub lamp_holds_carrier: bool,
    /// At a Teletype negative numbers have `-`, and the width counts every column of a mnemonic.
    pub adapts_to_teletype: bool,
    pub input_escape: InputEscape,
    /// After CHARACTER ERROR the line is typed again up to the fault, and entry goes on.
    pub retypes_bad_line: bool,
    /// RETURN inside quotes makes the system type the closing quote.
    pub closes_quotes: bool,
    /// The size of the symbol table in a clear workspace, if it cannot grow.
    pub symbols: Option<usize>,
}

/// What an error inside a locked function is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockedError {
    /// The function's name, and `ERROR`.
    Named,
    /// DOMAIN ERROR, as from a primitive.
    Domain,
    /// By its own name, with the function and the number of the line.
    Located,
}

/// What a branch does in executed text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExecutedBranch {
    /// It is taken if nothing is left to do in the calling line.
    Leftmost,
    Always,
    /// It is a syntax error in the calling line.
    Refused,
}

/// What `⍞←X` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BareOutput {
    /// The same as `⎕←X`.
    Whole,
    /// It leaves the carrier where it stops, for `⍞` input or more bare output.
    Held,
    /// The same, and `⍞` input starts with that output, and is always a vector.
    Echoed,
    /// The same as `Held`, and any other output goes on from there too.
    Joined,
    /// It prints nothing, but keeps the text as the prompt of the next `⍞` input.
    Prompt,
}

/// What O-U-T does to the function that asked for `⍞` input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputEscape {
    /// It leaves it, as `→` does.
    Leaves,
    Interrupts,
    /// It suspends it without a word, and so does `→` in answer to `⎕`.
    Suspends,
}

/// The layout of an error report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportStyle {
    /// The line is redisplayed from its tokens, and executed text is reported on its own.
    Redisplayed,
    /// A typed line is shown as typed, and executed text stands in place of its caller's line.
    AsTyped,
    /// The message has its number, and the line is redisplayed. An error in executed text is
    /// followed by one in its caller's line. `⎕ERROR` keeps the report, and `⎕TRAP` is a text.
    Numbered,
    /// There is no caret, but a marker inside the line. Every caller of executed text is shown.
    Marked,
}
