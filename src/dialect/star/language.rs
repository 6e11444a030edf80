//! APL*STAR's grammar, errors and settings, following its manual.

use crate::dialect::apl360::language as apl360;
use crate::dialect::{
    BareOutput, Bounded, EvaluationRules, ExecutedBranch, ListingStyle, ReportStyle, SettingRules,
    SyntaxRules,
};
use crate::error::ErrorKind;

pub const SYNTAX: SyntaxRules = SyntaxRules {
    inner_underscores: true,
    control_prefixes: false,
    trailing_comments: true,
    // Lower case is the underscored alphabet.
    second_exponent_mark: Some('Ⓔ'),
    demotes_constants: true,
    listing: ListingStyle::Compact,
    longest_name: 4095,
    reads_late: false,
    repeated_indexing: true,
    parenthesised_lists: false,
    listed_digits: 8,
    ..apl360::SYNTAX
};

pub const EVALUATION: EvaluationRules = EvaluationRules {
    messages,
    report: ReportStyle::Marked,
    empty_branch_resumes: false,
    quotes_span_lines: false,
    parser_stack: None,
    most_calls: 16_383,
    refuses_negative_branch: true,
    executed_branch: ExecutedBranch::Refused,
    bare_output: BareOutput::Prompt,
    symbols: None,
    ..apl360::EVALUATION
};

/// The ranges are those of `6⌶`, which are a little wider than those of the commands.
pub const SETTINGS: SettingRules = SettingRules {
    digits: Bounded::new(8, 1, 13),
    width: Bounded::new(120, 1, 65_535),
    link: Bounded::new(48_131_768_981_101, 1, (1 << 47) - 1),
    tolerance: 1e-10,
    ..apl360::SETTINGS
};

fn messages(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::SymbolTableFull => "SYMBOL TABLE FULL",
        _ => (apl360::EVALUATION.messages)(kind),
    }
}
