//! Tokens, and the spelling of names.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Keyword;
use crate::array::Value;
use crate::charset::without_underscore;
use crate::dialect::SyntaxRules;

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
    /// Numbers that the system cannot hold, as they are spelled.
    OutOfRange(String),
    Text(Value),
    Symbol(char),
    Control(Control),
    /// What follows the lamp.
    Comment(String),
    /// A dfn, with its braces. It is cut into tokens when it is called.
    Braces(Rc<str>),
    /// The word of a control structure, with its colon.
    Keyword(Keyword),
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

/// Whether a name may start with this character in any system.
pub(super) fn is_letter(character: char) -> bool {
    is_period_letter(character) || character == '_' || character.is_alphabetic()
}

/// Lower case counts even where the system had none, so that a listing keeps its case. What
/// is typed at such a system is folded by the terminal.
fn is_period_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || matches!(character, '∆' | '⍙')
        || without_underscore(character).is_some()
}

impl SyntaxRules {
    pub fn starts_name(&self, character: char) -> bool {
        if self.wide_names {
            is_letter(character)
        } else {
            is_period_letter(character)
        }
    }

    pub fn continues_name(&self, character: char) -> bool {
        self.starts_name(character)
            || character.is_ascii_digit()
            || character == '_' && self.inner_underscores
    }

    pub fn is_name(&self, text: &str) -> bool {
        text.starts_with(|first| self.starts_name(first))
            && text.chars().all(|own| self.continues_name(own))
    }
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
