//! Finds what will not run in a workspace's dialect, by reading its functions' tokens.

use std::collections::BTreeMap;

use super::{Entry, Loaded};
use crate::dialect::vocabulary::{Meaning, Service};
use crate::dialect::{Dialect, Monadic};
use crate::syntax::{Reader, Token, TokenKind};
use crate::workspace::{Arithmetic, Definition, Object, Workspace};

/// Marks of the grammars, which the vocabulary does not list.
const PUNCTUATION: &str = "()[];:←→∘.⎕⍞⍔⍇⍈∇⍫¯_⋄{}#⍬";
/// A warning names so many places, and counts the rest.
const PLACES_NAMED: usize = 4;

impl Entry {
    /// Leaves out, by name, the functions that would make the whole load fail.
    pub fn into_loaded(mut self, reader: Reader) -> Loaded {
        let (warnings, unusable) = self.survey(reader);
        self.image
            .objects
            .retain(|(name, _)| unusable.binary_search(name).is_err());
        Loaded {
            image: self.image,
            warnings,
        }
    }

    /// The reader's warnings, then those about the functions.
    pub fn all_warnings(&self, reader: Reader) -> Vec<String> {
        self.survey(reader).0
    }

    fn survey(&self, reader: Reader) -> (Vec<String>, Vec<String>) {
        let dialect = self.image.dialect.unwrap_or(reader.dialect);
        let mut trial = Workspace::clear(dialect, Arithmetic::Period);
        let (mut warnings, mut unusable) = (self.warnings.clone(), Vec::new());
        let mut uses = BTreeMap::<String, Vec<String>>::new();
        let paths = super::Paths::of(&self.image);
        for (name, object) in &self.image.objects {
            let Object::Function(definition) = object else {
                continue;
            };
            match trial.define(definition, crate::workspace::Space::ROOT) {
                Err(error) if error.kind() != crate::error::ErrorKind::WsFull => {
                    warnings.push(format!(
                        "{name} cannot be defined, and is left out: {}",
                        error.cause()
                    ));
                    unusable.push(name.clone());
                }
                _ => {
                    for (line, word) in missing_words(definition, dialect) {
                        uses.entry(word)
                            .or_default()
                            .push(format!("{}[{line}]", paths.dotted(name)));
                    }
                }
            }
        }
        for (word, mut places) in uses {
            places.dedup();
            let more = places.len().saturating_sub(PLACES_NAMED);
            places.truncate(PLACES_NAMED);
            places.extend((more > 0).then(|| format!("and {more} more")));
            let title = dialect.title;
            warnings.push(format!(
                "{title} has no {word}, so these lines will not run: {}",
                places.join(" ")
            ));
        }
        unusable.sort();
        (warnings, unusable)
    }
}

fn missing_words(definition: &Definition, dialect: &'static Dialect) -> Vec<(usize, String)> {
    let reader = Reader::period(dialect);
    let has_braces = definition.lines.iter().any(|line| line.contains('{'));
    let mut missing = Vec::new();
    for (number, line) in definition.lines.iter().enumerate() {
        // With brackets for its braces, a dfn is cut into tokens like the rest.
        let opened = dialect
            .is_nested()
            .then(|| line.replace('{', "[").replace('}', "]"));
        let tokens = reader.tokenize(opened.as_ref().unwrap_or(line)).tokens;
        for (index, token) in tokens.iter().enumerate() {
            let word = match token.kind {
                _ if dialect.is_nested()
                    && let Some(later) = later_usage(&tokens, index, dialect) =>
                {
                    Some(later)
                }
                TokenKind::System(ref name) if !dialect.system_name(name).is_known() => {
                    Some(name.to_string())
                }
                TokenKind::Symbol('⍺' | '⍵')
                    if has_braces && dialect.typing.repertoire.is_unicode() =>
                {
                    None
                }
                TokenKind::Symbol('⍝') => {
                    missing.push((number, "comment after a statement".into()));
                    break;
                }
                TokenKind::Symbol('⎕') => tokens
                    .get(index + 1)
                    .filter(|next| next.start == token.end)
                    .and_then(|next| Some(format!("⎕{}", next.name()?))),
                TokenKind::Symbol(glyph) => {
                    missing_glyph(glyph, &tokens[..index], tokens.get(index + 1), dialect)
                }
                _ => None,
            };
            missing.extend(word.map(|word| (number, word)));
        }
    }
    missing
}

/// What a nested system does not have, though it may know each token: a train, a monadic use that
/// came later, a later keyword, or a system name that it only refuses.
fn later_usage(tokens: &[Token], index: usize, dialect: &Dialect) -> Option<String> {
    let symbol = |index: usize| match tokens.get(index)?.kind {
        TokenKind::Symbol(symbol) => Some(symbol),
        _ => None,
    };
    let senses = |index: usize| {
        Some(dialect.glyph(symbol(index)?))
            .filter(|own| own.is_function() && own.operator.is_none())
    };
    if let TokenKind::System(name) = &tokens[index].kind {
        let own = dialect.system_name(name);
        let is_refused = matches!(
            own.niladic.or(own.monadic),
            Some(Meaning::Service(Service::Absent(_), _))
        );
        return is_refused.then(|| format!("working {name} here"));
    }
    if index == 0 && symbol(0) == Some(':') {
        return Some(format!(":{}", tokens.get(1)?.name()?));
    }
    let (own, before) = (senses(index)?, index.wrapping_sub(1));
    let follows_function = senses(before).is_some()
        && symbol(before.wrapping_sub(1)).is_none_or(|own| !".∘⍣".contains(own));
    let is_last = tokens.get(index + 1).is_none_or(|next| {
        next.is(')') || next.is('⋄') || matches!(next.kind, TokenKind::Comment(_))
    });
    if is_last {
        return senses(before).map(|_| "trains".into());
    }
    let stands_first =
        index == 0 || follows_function || symbol(before).is_some_and(|own| "([;←→:⋄".contains(own));
    let argument = index + 1 + usize::from(symbol(index + 1) == Some('¨'));
    let is_applied = tokens.get(argument).is_some()
        && symbol(argument).is_none_or(|own| "(⍬⎕".contains(own) || senses(argument).is_some());
    (stands_first
        && is_applied
        && own.monadic.is_none_or(|own| {
            matches!(
                own,
                Meaning::Monadic(Monadic::MissingScalar | Monadic::MissingLogical)
            )
        }))
    .then(|| format!("monadic {}", symbol(index).unwrap_or_default()))
}

fn missing_glyph(
    glyph: char,
    before: &[Token],
    after: Option<&Token>,
    dialect: &Dialect,
) -> Option<String> {
    if PUNCTUATION.contains(glyph) || glyph.is_alphabetic() {
        return (!dialect.typing.repertoire.has(glyph)).then(|| glyph.to_string());
    }
    let senses = dialect.glyph(glyph);
    let symbol = |token: &Token| match token.kind {
        TokenKind::Symbol(symbol) => Some(symbol),
        _ => None,
    };
    let stands_first = before
        .last()
        .is_none_or(|left| symbol(left).is_some_and(|left| "([;←→:".contains(left)));
    let is_applied = after.is_some_and(|right| symbol(right).is_none_or(|right| right == '('));
    let is_monadic = stands_first && is_applied && senses.operator.is_none();
    let follows_value = before
        .last()
        .is_some_and(|left| symbol(left).is_none_or(|left| ")]".contains(left)));
    // Where any function can be an operand, the neighbours do not tell its valence.
    let is_flat = !dialect.typing.repertoire.is_unicode();
    match senses.monadic {
        None if !senses.is_known() && follows_value && is_flat => Some(format!("dyadic {glyph}")),
        None if !senses.is_known() => Some(glyph.to_string()),
        None if is_monadic && is_flat => Some(format!("monadic {glyph}")),
        _ => None,
    }
}
