pub use crate::dialect::aplsv::language::{EVALUATION, SETTINGS};

pub const SYNTAX: crate::dialect::SyntaxRules = crate::dialect::SyntaxRules {
    parenthesised_lists: true,
    ..crate::dialect::aplsv::language::SYNTAX
};
