//! Dyalog's grammar, errors and settings, following its manuals.

use super::events;
use crate::dialect::aplsv::language as aplsv;
use crate::dialect::{
    Bounded, EvaluationRules, Grammar, ListingStyle, ReportStyle, SettingRules, SyntaxRules,
};

pub const SYNTAX: SyntaxRules = SyntaxRules {
    grammar: Grammar::Nested,
    wide_names: true,
    control_prefixes: false,
    trailing_comments: true,
    ignores_case: true,
    second_exponent_mark: Some('e'),
    complex_constants: true,
    demotes_constants: true,
    listing: ListingStyle::Tight,
    longest_name: usize::MAX,
    reads_late: false,
    ..aplsv::SYNTAX
};

pub const EVALUATION: EvaluationRules = EvaluationRules {
    messages: events::message,
    event_number: events::number,
    report: ReportStyle::AsTyped,
    ambivalent: true,
    bare_output: crate::dialect::BareOutput::Echoed,
    result_takes_argument: true,
    empty_branch_resumes: false,
    quotes_span_lines: false,
    retypes_bad_line: false,
    closes_quotes: false,
    symbols: None,
    ..aplsv::EVALUATION
};

pub const SETTINGS: SettingRules = SettingRules {
    digits: Bounded::new(10, 1, 34),
    width: Bounded::new(120, 30, 32767),
    link: aplsv::SETTINGS.link,
    tolerance: 1e-14,
    greatest_tolerance: 1.0 / (1_u64 << 32) as f64,
    decimal_tolerance: Some(1e-28),
    tolerance_unit: None,
    checked_on_use: false,
    inherited: true,
};
