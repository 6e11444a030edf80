//! The rules of the dialect descriptions, as a list. `build.rs` makes it from their declarations.

use std::fmt::Debug;

use crate::dialect::Dialect;

pub struct Rule {
    /// As the code spells it: `arithmetic.residue`.
    path: &'static str,
    about: &'static str,
    /// If its type is an enum, each variant with its documentation.
    variants: &'static [(&'static str, &'static str)],
    value: fn(&Dialect) -> &dyn Debug,
    /// Gives the first system this rule of the second.
    pub adopt: fn(&mut Dialect, &Dialect),
}

pub static RULES: &[Rule] = include!(concat!(env!("OUT_DIR"), "/rules.rs"));

const LONGEST_VALUE: usize = 56;

impl Rule {
    /// The aspect of the language that it belongs to.
    pub fn aspect(&self) -> &'static str {
        self.path.split('.').next().unwrap_or_default()
    }

    /// Its name within the aspect.
    pub fn name(&self) -> String {
        self.path[self.aspect().len() + 1..].replace(['.', '_'], " ")
    }

    pub fn about(&self) -> &'static str {
        self.about
    }

    fn spelled(&self, dialect: &Dialect) -> String {
        format!("{:?}", (self.value)(dialect))
    }

    pub fn differs(&self, one: &Dialect, other: &Dialect) -> bool {
        self.spelled(one) != self.spelled(other)
    }

    /// Whether its value can be printed, being no function, table or alphabet.
    pub fn is_brief(&self, dialect: &Dialect) -> bool {
        let value = self.spelled(dialect);
        !value.contains("0x") && value.chars().count() <= LONGEST_VALUE
    }

    /// A system's answer, in a word or two.
    pub fn answer(&self, dialect: &Dialect) -> String {
        let value = self.spelled(dialect);
        if !self.is_brief(dialect) {
            let mut systems = crate::dialect::ALL.iter();
            let first = systems.find(|other| !self.differs(dialect, other));
            return format!("that of {}", first.unwrap_or(&dialect).title);
        }
        let value = value
            .strip_prefix("Some(")
            .map_or(&*value, |inner| &inner[..inner.len() - 1]);
        match value {
            "true" => "yes".into(),
            "false" => "no".into(),
            _ if value.contains(['"', '\'']) => value.to_owned(),
            _ => plain_words(value),
        }
    }

    /// The same, in a sentence if the answer has one.
    pub fn full_answer(&self, dialect: &Dialect) -> String {
        let value = self.spelled(dialect);
        let variant = value.split([' ', '(']).next();
        match self.variants.iter().find(|own| Some(own.0) == variant) {
            Some((_, about)) if !about.is_empty() => format!("{}. {about}", self.answer(dialect)),
            _ => self.answer(dialect),
        }
    }
}

/// `Columns { zero_filled: true }` becomes `columns (zero filled: yes)`.
fn plain_words(value: &str) -> String {
    let mut words = String::new();
    let mut previous = ' ';
    for character in value.chars() {
        if character.is_uppercase() && previous.is_lowercase() {
            words.push(' ');
        }
        words.extend(character.to_lowercase());
        previous = character;
    }
    let unbounded = [usize::MAX, usize::MAX >> 4].map(|most| most.to_string());
    let replacements = [
        ("_", " "),
        ("bounded { ", "{ "),
        ("{ ", "("),
        (" }", ")"),
        ("..=", " to "),
        (": true", ": yes"),
        (": false", ": no"),
        (&unbounded[0], "no limit"),
        (&unbounded[1], "no limit"),
    ];
    (replacements.iter()).fold(words, |words, (old, new)| words.replace(old, new))
}
