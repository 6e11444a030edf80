//! Tokens, and the spelling of names.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::array::Value;
use crate::charset::without_underscore;

pub type Name = Rc<str>;

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: TokenKind,
    /// The positions, in characters, of its start and of what follows it.
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    Name(Name),
    /// A name that begins with `⎕`, which is part of its spelling.
    System(Name),
    /// One number, or several with blanks between.
    Numbers(Value),
    Text(Value),
    Symbol(char),
    Control(Control),
    /// What follows the lamp.
    Comment(String),
}

/// The `T∆` or `S∆` before a function's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Trace,
    Stop,
}

impl Token {
    pub fn is(&self, symbol: char) -> bool {
        matches!(self.kind, TokenKind::Symbol(own) if own == symbol)
    }

    pub fn is_del(&self) -> bool {
        self.is('∇') || self.is('⍫')
    }

    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            TokenKind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn constant(&self) -> Option<&Value> {
        match &self.kind {
            TokenKind::Numbers(value) | TokenKind::Text(value) => Some(value),
            _ => None,
        }
    }
}

/// Whether a name may start with this character. Lower case counts in every system, so that
/// a listing keeps its case; where the system had none, the terminal folds it.
pub(super) fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || matches!(character, '∆' | '⍙')
        || without_underscore(character).is_some()
}

pub fn continues_name(character: char) -> bool {
    is_letter(character) || character.is_ascii_digit()
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(is_letter) && text.chars().all(continues_name)
}

/// The order of IBM's internal code: letters, `∆`, underscored letters, `⍙`, digits.
pub fn name_order(left: &str, right: &str) -> Ordering {
    let rank = |character: char| {
        let alphabet = match character {
            'A'..='Z' => 0,
            '∆' => 1,
            _ if without_underscore(character).is_some() => 2,
            '⍙' => 3,
            '0'..='9' => 5,
            _ => 4,
        };
        (alphabet, character)
    };
    left.chars().map(rank).cmp(right.chars().map(rank))
}
