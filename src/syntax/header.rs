//! The header of a defined function, and the labels of its lines.
//!
//! A header is read the same way in every system, so that a function keeps its name and its
//! locals whatever `⎕ML` becomes. A dialect only says which headers may be defined in it.

use std::fmt;

use super::{Name, is_name};
use crate::dialect::{Dialect, Grammar};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub result: Option<Name>,
    pub left: Option<Name>,
    pub name: Name,
    pub right: Option<Name>,
    pub locals: Vec<Name>,
    /// The names of a result or a right argument that is a list in parentheses.
    pub result_list: Vec<Name>,
    pub right_list: Vec<Name>,
    /// An operator's operands, from left to right.
    pub operands: Vec<Name>,
    /// The result is in braces: it is not shown unless it is used.
    pub shy: bool,
    /// The left argument is in braces.
    pub optional_left: bool,
}

/// A part of a header's first clause.
enum Word {
    Name(Name),
    Braced(Name),
    List(Vec<Name>),
}

impl Header {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split('⍝').next()?.split(';');
        let call = parts.next()?;
        let mut header = Self {
            locals: parts.map(local).collect::<Option<_>>()?,
            ..Self::default()
        };
        match call.split_once('←') {
            Some((result, call)) => header
                .read_result(result.trim())
                .and_then(|()| header.read_call(call))?,
            None => header.read_call(call)?,
        }
        Some(header)
    }

    fn read_result(&mut self, text: &str) -> Option<()> {
        let braced = text
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        self.shy = braced.is_some();
        match &mut words(braced.unwrap_or(text))?[..] {
            [Word::Name(name)] => self.result = Some(name.clone()),
            [Word::List(names)] => self.result_list = std::mem::take(names),
            _ => return None,
        }
        Some(())
    }

    fn read_call(&mut self, text: &str) -> Option<()> {
        let mut words = words(text)?;
        if words.len() > 1 {
            match words.pop()? {
                Word::Name(name) => self.right = Some(name),
                Word::List(names) => self.right_list = names,
                Word::Braced(_) => return None,
            }
        }
        match words.pop()? {
            Word::Name(name) => self.name = name,
            Word::List(mut names) if matches!(names.len(), 2 | 3) && self.arguments() > 0 => {
                self.name = names.remove(1);
                self.operands = names;
            }
            _ => return None,
        }
        match words.pop() {
            Some(Word::Name(name)) => self.left = Some(name),
            Some(Word::Braced(name)) => (self.left, self.optional_left) = (Some(name), true),
            Some(Word::List(_)) => return None,
            None => {}
        }
        words.is_empty().then_some(())
    }

    pub fn arguments(&self) -> u8 {
        u8::from(self.left.is_some())
            + u8::from(self.right.is_some() || !self.right_list.is_empty())
    }

    pub fn has_result(&self) -> bool {
        self.result.is_some() || !self.result_list.is_empty()
    }

    /// Whether this system could have defined it.
    pub fn suits(&self, dialect: &Dialect) -> bool {
        let is_plain = !self.shy
            && !self.optional_left
            && [&self.result_list, &self.right_list, &self.operands]
                .iter()
                .all(|names| names.is_empty());
        let usable = |name: &Name| {
            dialect.syntax.is_name(name) || dialect.system_name(name).niladic.is_some()
        };
        (is_plain || dialect.syntax.grammar == Grammar::Nested)
            && self.names().chain([&self.name]).all(usable)
    }

    /// The names that a call hides: result, left argument, operands, right argument, locals.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        let (result, right) = (
            self.result.iter().chain(&self.result_list),
            self.right.iter().chain(&self.right_list),
        );
        result
            .chain(&self.left)
            .chain(&self.operands)
            .chain(right)
            .chain(&self.locals)
    }
}

impl fmt::Display for Header {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let listed = |names: &[Name]| (!names.is_empty()).then(|| format!("({})", names.join(" ")));
        let braced = |text: String, braces: bool| if braces { format!("{{{text}}}") } else { text };
        let single = |name: &Option<Name>| name.as_deref().map(str::to_owned);
        if let Some(result) = single(&self.result).or_else(|| listed(&self.result_list)) {
            write!(out, "{}←", braced(result, self.shy))?;
        }
        let mut operation = self.operands.clone();
        operation.insert(operation.len().min(1), self.name.clone());
        let words = [
            single(&self.left).map(|left| braced(left, self.optional_left)),
            if self.operands.is_empty() {
                Some(self.name.to_string())
            } else {
                listed(&operation)
            },
            single(&self.right).or_else(|| listed(&self.right_list)),
        ];
        let mut call = String::new();
        for word in words.into_iter().flatten() {
            if !call.is_empty() && !call.ends_with([')', '}']) && !word.starts_with('(') {
                call.push(' ');
            }
            call += &word;
        }
        write!(out, "{call}")?;
        self.locals
            .iter()
            .try_for_each(|local| write!(out, ";{local}"))
    }
}

fn words(text: &str) -> Option<Vec<Word>> {
    let mut words = Vec::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let (word, after) = if let Some(opened) = rest.strip_prefix('(') {
            let (inside, after) = opened.split_once(')')?;
            let names: Vec<Name> = inside.split_whitespace().map(name).collect::<Option<_>>()?;
            (
                Word::List(Some(names).filter(|names| !names.is_empty())?),
                after,
            )
        } else if let Some(opened) = rest.strip_prefix('{') {
            let (inside, after) = opened.split_once('}')?;
            (Word::Braced(name(inside)?), after)
        } else {
            let (word, after) = rest.split_at(rest.find([' ', '(', '{']).unwrap_or(rest.len()));
            (Word::Name(name(word)?), after)
        };
        words.push(word);
        rest = after.trim_start();
    }
    Some(words)
}

fn name(text: &str) -> Option<Name> {
    Some(text.trim())
        .filter(|text| is_name(text))
        .map(Name::from)
}

fn local(text: &str) -> Option<Name> {
    let system = || {
        name(text.trim().strip_prefix('⎕')?).map(|name| format!("⎕{}", name.to_ascii_uppercase()))
    };
    name(text).or_else(|| system().map(Name::from))
}

/// The name before the colon that starts this line, if there is one.
pub fn label_of(line: &str) -> Option<Name> {
    name(line.split_once(':')?.0)
}

/// If this line starts `name←{`, the name, and the rest from the brace on.
pub fn dfn_name(line: &str) -> Option<(Name, &str)> {
    let (target, rest) = line.split_once('←')?;
    Some((
        name(target)?,
        Some(rest.trim_start()).filter(|rest| rest.starts_with('{'))?,
    ))
}
