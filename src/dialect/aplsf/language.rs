//! APLSF's grammar, errors and settings, from its manual and from runs of edit 435.

use super::errors;
use crate::dialect::aplsv::language as aplsv;
use crate::dialect::{
    BareOutput, Bounded, EvaluationRules, ExecutedBranch, InputEscape, ListingStyle, LockedError,
    ReportStyle, SettingRules, SyntaxRules,
};

pub const SYNTAX: SyntaxRules = SyntaxRules {
    listing: ListingStyle::Padded,
    longest_name: 31,
    reads_late: false,
    repeated_indexing: true,
    parenthesised_lists: true,
    semicolons_separate: true,
    executes_lines: true,
    unreadable: Some("⋄{}⊢⊣"),
    listed_digits: 10,
    ..aplsv::SYNTAX
};

pub const EVALUATION: EvaluationRules = EvaluationRules {
    messages: errors::message,
    event_number: errors::number,
    report: ReportStyle::Numbered,
    locked_error: LockedError::Located,
    executed_branch: ExecutedBranch::Always,
    bare_output: BareOutput::Joined,
    lamp_holds_carrier: true,
    adapts_to_teletype: true,
    input_escape: InputEscape::Suspends,
    closes_quotes: false,
    symbols: None,
    ..aplsv::EVALUATION
};

const TOLERANCE_UNIT: f64 = 1.0 / (1_u64 << 61) as f64;

pub const SETTINGS: SettingRules = SettingRules {
    digits: Bounded::new(10, 1, 18),
    width: Bounded::new(120, 30, 390),
    link: Bounded::new(0, 0, (1 << 35) - 1),
    // A half word of ones, which the manual calls 1E¯13.
    tolerance: 0o777777 as f64 * TOLERANCE_UNIT,
    greatest_tolerance: 1e-8,
    tolerance_unit: Some(TOLERANCE_UNIT),
    decimal_tolerance: None,
    checked_on_use: false,
    inherited: true,
};
