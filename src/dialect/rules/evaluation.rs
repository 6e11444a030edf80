//! How a system runs functions and reports their errors.

use crate::error::ErrorKind;

#[derive(Debug)]
pub struct EvaluationRules {
    /// The text of each error.
    pub messages: fn(ErrorKind) -> &'static str,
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
