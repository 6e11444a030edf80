//! The header of a defined function, and the labels of its lines.
//!
//! A header is read the same way in every system, so that a function keeps its name and its
//! locals whatever `⎕ML` becomes. A dialect only says which headers may be defined in it.

use std::fmt;

use super::Name;
use super::token::{continues_name, is_letter};
use crate::dialect::Dialect;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub result: Option<Name>,
    pub left: Option<Name>,
    pub name: Name,
    pub right: Option<Name>,
    pub locals: Vec<Name>,
}

impl Header {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split(';');
        let call = parts.next()?;
        let (result, call) = match call.split_once('←') {
            Some((result, call)) => (Some(name(result)?), call),
            None => (None, call),
        };
        let words: Vec<Name> = call.split_whitespace().map(name).collect::<Option<_>>()?;
        let (left, function, right) = match &words[..] {
            [function] => (None, function, None),
            [function, right] => (None, function, Some(right)),
            [left, function, right] => (Some(left), function, Some(right)),
            _ => return None,
        };
        let local = |part: &str| {
            name(part)
                .or_else(|| Some(format!("⎕{}", name(part.trim().strip_prefix('⎕')?)?).into()))
        };
        Some(Self {
            result,
            left: left.cloned(),
            name: function.clone(),
            right: right.cloned(),
            locals: parts.map(local).collect::<Option<_>>()?,
        })
    }

    /// Whether this system could have defined it.
    pub fn suits(&self, dialect: &Dialect) -> bool {
        let usable =
            |name: &Name| !name.starts_with('⎕') || dialect.system_name(name).niladic.is_some();
        self.locals.iter().all(usable)
    }

    /// The names that a call hides: result, left argument, right argument, locals.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        [&self.result, &self.left, &self.right]
            .into_iter()
            .flatten()
            .chain(&self.locals)
    }
}

impl fmt::Display for Header {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(result) = &self.result {
            write!(out, "{result}←")?;
        }
        if let Some(left) = &self.left {
            write!(out, "{left} ")?;
        }
        write!(out, "{}", self.name)?;
        if let Some(right) = &self.right {
            write!(out, " {right}")?;
        }
        self.locals
            .iter()
            .try_for_each(|local| write!(out, ";{local}"))
    }
}

fn name(text: &str) -> Option<Name> {
    let text = text.trim();
    (text.starts_with(is_letter) && text.chars().all(continues_name)).then(|| text.into())
}

/// The name before the colon that starts this line, if there is one.
pub fn label_of(line: &str) -> Option<Name> {
    name(line.split_once(':')?.0)
}
