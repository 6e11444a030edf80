//! Transformation patterns: the text that a match becomes.

use super::document::Buffer;
use super::matching::Match;
use crate::array::Value;
use crate::error::{ErrorKind, Result};

const LAST_GROUP: usize = 63;

enum Source {
    Literal(char),
    Block,
    Group(usize),
    Named(String),
}

#[derive(Clone, Copy, PartialEq)]
enum Case {
    Kept,
    Upper,
    Lower,
}

impl Case {
    /// A character that would become several stays as it is.
    fn fold(self, character: char) -> char {
        let folded = match self {
            Self::Kept => return character,
            Self::Upper => character.to_uppercase().to_string(),
            Self::Lower => character.to_lowercase().to_string(),
        };
        folded.parse().unwrap_or(character)
    }
}

pub struct Template(Vec<(Source, Case)>);

/// What follows a backslash, and the rest of the text.
fn escape(text: &str) -> Option<((Source, Case), &str)> {
    let (case, text) = match text.split_at_checked(1)? {
        ("u", rest) => (Case::Upper, rest),
        ("l", rest) => (Case::Lower, rest),
        _ => (Case::Kept, text),
    };
    let (first, rest) = text.split_at_checked(1)?;
    let (source, rest) = match (first, case == Case::Kept) {
        ("n", true) => (Source::Literal('\n'), rest),
        ("r", true) => (Source::Literal('\r'), rest),
        ("\\" | "%" | "&", true) => (Source::Literal(first.parse().ok()?), rest),
        ("%", _) => (Source::Block, rest),
        ("&", _) => (Source::Group(0), rest),
        ("(", _) => {
            let (number, rest) = rest.split_once(')')?;
            (
                Source::Group(number.parse().ok().filter(|&own| own <= LAST_GROUP)?),
                rest,
            )
        }
        ("<", _) => {
            let (name, rest) = rest.split_once('>').filter(|(name, _)| !name.is_empty())?;
            (Source::Named(name.into()), rest)
        }
        _ => (Source::Group(first.parse().ok()?), rest),
    };
    Some(((source, case), rest))
}

impl Template {
    pub fn new(text: &str) -> Result<Self> {
        let (mut parts, mut characters) = (Vec::new(), text.chars());
        while let Some(character) = characters.next() {
            parts.push(match character {
                '%' => (Source::Block, Case::Kept),
                '&' => (Source::Group(0), Case::Kept),
                '\\' => {
                    let (part, rest) = escape(characters.as_str()).ok_or_else(|| {
                        let shown = String::from_iter(characters.clone().take(8));
                        ErrorKind::Domain.because(format!("\\{shown} is not valid in a transformation pattern; \\\\ is a backslash"))
                    })?;
                    characters = rest.chars();
                    part
                }
                _ => (Source::Literal(character), Case::Kept),
            });
        }
        Ok(Self(parts))
    }

    /// A group that the pattern lacks, or that took no part, gives nothing.
    pub fn fill(&self, found: &Match, names: &[String], document: &[char]) -> Result<Value> {
        let mut text = Buffer::default();
        for (source, case) in &self.0 {
            let range = match source {
                Source::Literal(character) => {
                    text.0.push(*character);
                    continue;
                }
                Source::Block => Some(found.block.clone()),
                Source::Group(number) => found.groups.get(*number).cloned().flatten(),
                Source::Named(name) => names
                    .iter()
                    .zip(&found.groups)
                    .find_map(|(own, group)| group.clone().filter(|_| own == name)),
            };
            let start = text.0.len();
            text.add(&document[range.unwrap_or_default()])?;
            text.0[start..]
                .iter_mut()
                .for_each(|own| *own = case.fold(*own));
        }
        Ok(text.into_value())
    }
}
