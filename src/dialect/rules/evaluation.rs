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
    /// `⍞←X` leaves the carrier where it stops. Otherwise it is `⎕←X`.
    pub bare_output: bool,
    /// O-U-T interrupts the function. Otherwise it leaves it, as `→` does.
    pub out_interrupts: bool,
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
}

/// The layout of an error report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportStyle {
    /// The line is redisplayed from its tokens, and executed text is reported on its own.
    Redisplayed,
    /// A typed line is shown as typed, and executed text stands in place of its caller's line.
    AsTyped,
}
