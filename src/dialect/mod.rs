//! One description for each system. Other code asks what the rule is, never which system
//! this is.

mod apl360;
mod aplsf;
mod aplsv;
mod dyalog;
mod meaning;
mod rules;
mod star;
pub mod vocabulary;

pub use meaning::*;
pub use rules::*;
pub use vocabulary::Systems;

/// Everything that sets one APL system apart from another.
#[derive(Clone, Debug)]
pub struct Dialect {
    /// As `--dialect` spells it.
    pub name: &'static str,
    /// As its maker spelled it.
    pub title: &'static str,
    /// The value of `⎕ML` that selects it.
    pub level: i64,
    /// Its mark in the vocabulary.
    pub system: Systems,
    pub typing: TypingRules,
    pub syntax: SyntaxRules,
    pub evaluation: EvaluationRules,
    pub settings: SettingRules,
    pub session: SessionRules,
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
    &dyalog::LEVELS[0],
];

/// A dialect is known by its level, without comparing every rule.
impl PartialEq for Dialect {
    fn eq(&self, other: &Self) -> bool {
        self.level == other.level
    }
}

impl Dialect {
    /// The system of a session that names none.
    pub fn default() -> &'static Self {
        ALL[0]
    }

    /// The system that this value of `⎕ML` selects.
    pub fn at_level(level: i64) -> Option<&'static Self> {
        let mut dialects = ALL.iter().copied().chain(&dyalog::LEVELS);
        dialects.find(|dialect| dialect.level == level)
    }

    pub fn is_nested(&self) -> bool {
        self.syntax.grammar == Grammar::Nested
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        ALL.iter()
            .copied()
            .find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }
}
