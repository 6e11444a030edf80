//! `⎕FPROPS`, and what the Unicode property forbids.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::array::{Elements, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::files::component::{Settings, permission};
use crate::machine::files::events;

fn unknown() -> Error {
    ErrorKind::Domain.because("the properties are S, E, U, J and C, each perhaps with a new value")
}

/// Gives a property's value, and changes it if there is a new one.
fn property(settings: &mut Settings, letter: char, new: Option<i64>) -> Result<i64> {
    let (mut span, mut endianness) = (settings.span, 0);
    let (own, allowed) = match letter {
        'S' => (&mut span, settings.span..=settings.span),
        'E' => (&mut endianness, 0..=0),
        'U' => (&mut settings.unicode, 0..=i64::from(settings.span == 64)),
        'J' => (&mut settings.journalling, 0..=3),
        'C' => (&mut settings.checksums, 0..=1),
        _ => return Err(unknown()),
    };
    if new.is_some_and(|new| !allowed.contains(&new)) {
        return Err(
            ErrorKind::Domain.because(format!("this file's {letter} cannot have that value"))
        );
    }
    Ok(std::mem::replace(own, new.unwrap_or(*own)))
}

impl Machine {
    /// The request is letters, or a letter and a value, or a vector of those. It gives the
    /// values as they were.
    pub(super) fn file_properties(&mut self, request: &Value, tie: [i64; 2]) -> Result<Value> {
        let is_pair = request.len() == 2
            && request.item(1).depth() == 0
            && request.item(1).kind().is_numeric();
        let request = if is_pair {
            request.clone().enclose()?
        } else {
            request.clone()
        };
        let read = |item: Value| {
            let first = item
                .items()
                .next()
                .filter(|_| item.len() <= 2)
                .ok_or_else(unknown)?;
            let Some(&[letter]) = first.chars() else {
                return Err(unknown());
            };
            let new = item
                .items()
                .nth(1)
                .map(|new| self.padded(&new, 1))
                .transpose()?;
            Ok((letter, new.map(|[new]| new)))
        };
        let asked = request.items().map(read).collect::<Result<Vec<_>>>()?;
        let changes = asked.iter().any(|(_, new)| new.is_some());
        let needed = if changes {
            permission::SET_ACCESS
        } else {
            permission::READ
        };
        self.with_file(tie, needed, &mut |file| {
            let mut settings = file.settings.clone();
            let old = asked
                .iter()
                .map(|&(letter, new)| property(&mut settings, letter, new).map(Value::Int));
            let old = old.collect::<Result<_>>()?;
            if changes {
                file.change(settings)?;
            }
            Value::from_items(request.shape().into(), old)
        })
    }
}

/// Fails if the array has any other character.
pub fn require_characters(array: &Value, allowed: &FxHashSet<char>) -> Result<()> {
    let (mut waiting, mut seen) = (vec![array], FxHashSet::default());
    while let Some(value) = waiting.pop() {
        match (value, value.elements()) {
            _ if value.as_packed().is_some() => {}
            (Value::Array(own), Elements::Nested(items)) if seen.insert(Rc::as_ptr(own)) => {
                waiting.extend(items)
            }
            (_, Elements::Chars(characters)) => {
                if let Some(foreign) = characters.iter().find(|own| !allowed.contains(own)) {
                    let cause =
                        format!("{foreign} is not in ⎕AV, and the file is not a Unicode one");
                    return Err(events::TRANSLATION.because(cause));
                }
            }
            _ => {}
        }
    }
    Ok(())
}
