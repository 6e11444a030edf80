//! What APLSV changed in the grammar, errors and settings, following its manual.

use crate::dialect::apl360::language as apl360;
use crate::dialect::{
    BareOutput, Bounded, EvaluationRules, InputEscape, LockedError, SettingRules, SyntaxRules,
};

pub const SYNTAX: SyntaxRules = SyntaxRules {
    reserves_quad_names: true,
    parenthesised_lists: false,
    outdents_comments: true,
    ..apl360::SYNTAX
};

pub const EVALUATION: EvaluationRules = EvaluationRules {
    parser_stack: None,
    locked_error: LockedError::Domain,
    bare_output: BareOutput::Held,
    input_escape: InputEscape::Interrupts,
    retypes_bad_line: true,
    closes_quotes: true,
    ..apl360::EVALUATION
};

pub const SETTINGS: SettingRules = SettingRules {
    width: Bounded::new(120, 30, 390),
    checked_on_use: true,
    inherited: false,
    ..apl360::SETTINGS
};
