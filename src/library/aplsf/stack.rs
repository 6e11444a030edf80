//! The stack: a frame for each function, each execute and each level of immediate execution.

use super::objects::{Symbols, TABLE, damaged};
use super::words::{left, right};
use crate::library::entry::setting;
use crate::library::levels;
use crate::library::refusal::Result;
use crate::syntax::Header;
use crate::workspace::{Callee, Object, SavedActivity};

const INNERMOST: usize = 0o103;
/// The length of a frame that is not a function's.
const PLAIN_FRAME: usize = 7;
const SUSPENDED: usize = 0o020;
/// A frame of this kind lies under each execute, and is not shown.
const BENEATH_EXECUTE: usize = 0o040;
const EXECUTE: usize = 0o100;
const INPUT: usize = 0o200;

/// Walks the stack outwards, giving the names back what each call hid. The levels come
/// outermost first, each with the typed or executed line that it was running.
pub fn unwind(symbols: &mut Symbols) -> Result<Vec<(SavedActivity, Option<String>)>> {
    let mut levels = Vec::new();
    let mut owner = INNERMOST;
    while right(symbols.words.get(owner)?) != 0 {
        let (at, frame) = symbols.block(owner)?;
        if frame.len() < PLAIN_FRAME {
            return Err(damaged("its stack"));
        }
        let flags = left(frame[2]);
        let text = symbols.line(at + 3).ok();
        let is_function = frame.len() > PLAIN_FRAME;
        match flags {
            _ if is_function && flags & SUSPENDED == 0 => {}
            _ if !is_function && flags & INPUT != 0 => levels.push((SavedActivity::Input, text)),
            _ if !is_function && flags & EXECUTE != 0 => {
                levels.push((SavedActivity::Execute, text))
            }
            _ if !is_function && flags & BENEATH_EXECUTE != 0 || owner == INNERMOST => {}
            _ => levels.push((SavedActivity::Typed, text)),
        }
        if is_function {
            levels.push((call(symbols, at, frame)?, None));
        }
        owner = at + 2;
    }
    levels.reverse();
    Ok(levels)
}

fn call(symbols: &mut Symbols, at: usize, frame: &[u64]) -> Result<SavedActivity> {
    let words = symbols.words;
    let number_of = |word: u64| words.index(word).wrapping_sub(TABLE);
    let mut locals = Vec::new();
    // The addresses of system variables depend on the interpreter, so they are named later.
    let mut hidden_settings = Vec::new();
    for (index, pair) in frame[PLAIN_FRAME..].chunks_exact(2).enumerate() {
        let saved = at + PLAIN_FRAME + 2 * index + 1;
        match symbols.table.get_mut(&number_of(pair[0])) {
            Some((name, meaning)) => {
                let (name, inner) = (name.clone(), std::mem::replace(meaning, saved));
                locals.push((name, symbols.object(inner)?));
            }
            None if right(pair[0]) != 0 => hidden_settings.push((locals.len(), index, saved)),
            None => {}
        }
    }
    let function = symbols.table.get(&number_of(frame[6])).cloned();
    let header = match &function {
        Some((_, meaning)) if !hidden_settings.is_empty() => match symbols.object(*meaning)? {
            Object::Function(definition) => Header::parse(&definition.lines[0]),
            _ => None,
        },
        _ => None,
    };
    for (place, index, saved) in hidden_settings.into_iter().rev() {
        // After the result come the names that follow semicolons, from last to first.
        let name = header
            .as_ref()
            .and_then(|header| header.locals.iter().rev().nth(index.checked_sub(1)?));
        let Some(name) = name else { continue };
        let outer = symbols
            .value(saved)
            .ok()
            .map(|value| setting(name, &value).unwrap_or(value));
        if let Some((name, inner)) = symbols.settings.iter_mut().find(|(own, _)| **own == **name) {
            locals.insert(
                place,
                (
                    name.clone(),
                    std::mem::replace(inner, outer.map_or(Object::Clear, Object::Variable)),
                ),
            );
        }
    }
    Ok(SavedActivity::Call {
        damaged: function.is_none(),
        callee: function.map_or_else(levels::erased, |(name, _)| Callee::Named(name)),
        line: left(frame[3]),
        suspended: left(frame[2]) & SUSPENDED != 0,
        locals,
    })
}
