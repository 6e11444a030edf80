//! One description for each system. Other code asks what the rule is, never which system
//! this is.

mod apl360;
mod aplsf;
mod aplsv;
mod dyalog;
mod meaning;
mod rules;
mod star;

pub use meaning::*;
pub use rules::*;

/// Everything that sets one APL system apart from another.
#[derive(Debug)]
pub struct Dialect {
    /// As `--dialect` spells it.
    pub name: &'static str,
    /// As its maker spelled it.
    pub title: &'static str,
    /// The value of `⎕ML` that selects it.
    pub level: i64,
    pub typing: TypingRules,
    pub arithmetic: ArithmeticRules,
    pub structure: StructureRules,
    pub display: DisplayRules,
}

/// The systems, oldest first.
pub static ALL: &[&Dialect] = &[
    &apl360::DIALECT,
    &aplsv::DIALECT,
    &star::DIALECT,
    &aplsf::DIALECT,
    &dyalog::DIALECT,
];

impl Dialect {
    pub fn named(name: &str) -> Option<&'static Self> {
        ALL.iter()
            .copied()
            .find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }
}
