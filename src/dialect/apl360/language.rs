//! APL\360's grammar, errors and settings, as recorded from XM6.

use crate::dialect::{
    BareOutput, Bounded, EvaluationRules, ExecutedBranch, Grammar, InputEscape, ListingStyle,
    LockedError, ReportStyle, SettingRules, SyntaxRules,
};
use crate::error::ErrorKind;

pub const SYNTAX: SyntaxRules = SyntaxRules {
    grammar: Grammar::Flat,
    wide_names: false,
    inner_underscores: false,
    control_prefixes: true,
    trailing_comments: false,
    ignores_case: false,
    second_exponent_mark: None,
    complex_constants: false,
    demotes_constants: false,
    listing: ListingStyle::Respelled,
    longest_name: 77,
    reserves_quad_names: false,
    reads_late: true,
    repeated_indexing: false,
    parenthesised_lists: true,
    semicolons_separate: false,
    executes_lines: false,
    unreadable: None,
    outdents_comments: false,
    listed_digits: 16,
};

pub const EVALUATION: EvaluationRules = EvaluationRules {
    messages,
    event_number: |_| 0,
    report: ReportStyle::Redisplayed,
    ambivalent: false,
    result_takes_argument: false,
    empty_branch_resumes: true,
    quotes_span_lines: true,
    parser_stack: Some(494),
    locked_error: LockedError::Named,
    most_calls: usize::MAX,
    refuses_negative_branch: false,
    executed_branch: ExecutedBranch::Leftmost,
    bare_output: BareOutput::Whole,
    lamp_holds_carrier: false,
    adapts_to_teletype: false,
    input_escape: InputEscape::Leaves,
    retypes_bad_line: false,
    closes_quotes: false,
    symbols: Some(256),
};

pub const SETTINGS: SettingRules = SettingRules {
    digits: Bounded::new(10, 1, 16),
    width: Bounded::new(120, 30, 130),
    link: Bounded::new(16807, 1, i32::MAX as i64 - 1),
    tolerance: 1e-13,
    greatest_tolerance: 1.0,
    decimal_tolerance: None,
    tolerance_unit: None,
    checked_on_use: false,
    inherited: true,
};

fn messages(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Syntax => "SYNTAX ERROR",
        ErrorKind::Value => "VALUE ERROR",
        ErrorKind::Domain | ErrorKind::Range | ErrorKind::Format => "DOMAIN ERROR",
        ErrorKind::Rank => "RANK ERROR",
        ErrorKind::Length => "LENGTH ERROR",
        ErrorKind::Index => "INDEX ERROR",
        ErrorKind::Depth => "DEPTH ERROR",
        ErrorKind::Nonce | ErrorKind::Limit | ErrorKind::Event(_) => "NONCE ERROR",
        ErrorKind::WsFull => "WS FULL",
        ErrorKind::Interrupt => "INTERRUPT",
        ErrorKind::Implicit => "IMPLICIT ERROR",
        ErrorKind::InterfaceQuota => "INTERFACE QUOTA EXHAUSTED",
        ErrorKind::SymbolTableFull => "SYMBOL TABLE FULL ERROR",
    }
}
