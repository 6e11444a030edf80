//! Takes up a state indicator whose half-evaluated lines a memory image does not describe.
//!
//! The image gives the text of such a line, and the function that it called. That is enough
//! if the call is made in one place, and nothing to its right was waiting to be used.

use super::Entry;
use crate::dialect::Dialect;
use crate::syntax::Reader;
use crate::workspace::{
    Arithmetic, Callee, Definition, Image, SavedActivity, SavedLevel, SavedStatement, Workspace,
};

/// The most lines that are tried, since each trial restores the whole workspace.
const MOST_TRIALS: usize = 32;

/// What stands for a function that has been erased since it was called.
pub(super) fn erased() -> Callee {
    Callee::Own(Definition {
        lines: vec!["ERASED".into()],
        ..Definition::default()
    })
}

/// Sets an entry's levels, outermost first, each with the typed or executed line it was running.
pub(super) fn install(
    entry: &mut Entry,
    dialect: &'static Dialect,
    levels: Vec<(SavedActivity, Option<String>)>,
) {
    let (activities, texts): (Vec<_>, Vec<_>) = levels.into_iter().unzip();
    let image = &mut entry.image;
    image.levels = activities
        .into_iter()
        .map(|activity| SavedLevel {
            activity,
            statement: None,
            records: Vec::new(),
        })
        .collect();
    let restores = |image: &Image| Workspace::restore(image, dialect, Arithmetic::Period).map(drop);
    if image.levels.is_empty() {
        return;
    }
    if let Err(error) = restores(image) {
        image.levels.clear();
        return entry.warn(format!("only the global names are kept: {}", error.cause()));
    }
    let lines = texts
        .into_iter()
        .enumerate()
        .rev()
        .filter_map(|(index, text)| Some((index, text?)));
    for (index, text) in lines.take(MOST_TRIALS) {
        let inner = image.levels.get(index + 1).map(|level| &level.activity);
        image.levels[index].statement = inner.and_then(|inner| statement(text, inner, dialect));
        if restores(image).is_err() {
            image.levels[index].statement = None;
        }
    }
}

fn statement(
    text: String,
    inner: &SavedActivity,
    dialect: &'static Dialect,
) -> Option<SavedStatement> {
    let tokens = Reader::period(dialect).tokenize(&text).tokens;
    let mut calls = tokens.iter().filter(|token| match inner {
        SavedActivity::Call {
            callee: Callee::Named(name),
            ..
        } => token.name().is_some_and(|own| **own == **name),
        SavedActivity::Input => token.is('⎕'),
        SavedActivity::Execute => token.is('⍎') || token.is('∊'),
        _ => false,
    });
    let call = calls.next().filter(|_| calls.next().is_none())?.start;
    Some(SavedStatement {
        text,
        dialect,
        call,
        classes: Vec::new(),
        operands: Vec::new(),
    })
}
