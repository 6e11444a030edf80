//! A line or a dfn as tokens, divided into its statements.

use std::ops::Range;
use std::rc::Rc;

use super::{Keyword, Reader, Token, TokenKind};
use crate::charset::NEWLINE;
use crate::dialect::Grammar;

/// Where a text stands, which decides what it may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Statement,
    /// The answer to `⎕`.
    Answer,
    /// The whole of a dfn, with its braces.
    Dfn,
}

#[derive(Debug)]
pub struct Source {
    pub text: Rc<str>,
    pub reader: Reader,
    pub place: Place,
    pub tokens: Vec<Token>,
    pub open_quote: bool,
    /// Its code pauses before each instruction.
    pub is_observed: bool,
    /// There is always at least one.
    pub parts: Vec<Part>,
}

/// One statement.
#[derive(Clone, Debug)]
pub struct Part {
    pub tokens: Range<usize>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// What stands before the colon of a guard.
    Guard,
    /// What stands before the two colons of an error guard.
    ErrorGuard,
    /// What stands after either. It gives the dfn's result even if it is an assignment.
    Guarded,
    Keyword(Keyword),
    /// A command or a definition, which is the session's to deal with.
    Request,
}

impl Source {
    pub fn new(text: Rc<str>, reader: Reader, place: Place) -> Self {
        let rules = &reader.dialect.syntax;
        let (read, mut parts) = if rules.executes_lines && place != Place::Dfn {
            super::lines::divide(&text, reader)
        } else {
            let read = if place == Place::Dfn {
                reader.tokenize_dfn(&text)
            } else {
                reader.tokenize(&text)
            };
            let parts = match rules.grammar {
                Grammar::Flat => Vec::new(),
                Grammar::Nested => divide(&read.tokens, place),
            };
            (read, parts)
        };
        if parts.is_empty() {
            let code = read
                .tokens
                .iter()
                .take_while(|token| !matches!(token.kind, TokenKind::Comment(_)));
            let end = if reader.dialect.syntax.grammar == Grammar::Flat {
                code.count()
            } else {
                0
            };
            parts.push(Part {
                tokens: 0..end,
                role: Role::Plain,
            });
        }
        Self {
            text,
            reader,
            place,
            tokens: read.tokens,
            open_quote: read.open_quote,
            is_observed: false,
            parts,
        }
    }

    /// The row of the text, from 0, in which a token stands, and its column there.
    pub fn locate(&self, token: usize) -> (usize, usize) {
        let start = self.tokens.get(token).map_or(0, |token| token.start);
        self.text
            .chars()
            .take(start)
            .fold((0, 0), |(row, column), character| {
                if character == NEWLINE {
                    (row + 1, 0)
                } else {
                    (row, column + 1)
                }
            })
    }

    pub fn row_of(&self, part: usize) -> usize {
        self.parts
            .get(part)
            .map_or(0, |part| self.locate(part.tokens.start).0)
    }
}

/// Cuts at diamonds and new lines, and in a dfn at colons too. Labels and comments are left out.
fn divide(tokens: &[Token], place: Place) -> Vec<Part> {
    let is_labelled =
        matches!(tokens, [label, colon, ..] if label.name().is_some() && colon.is(':'));
    let mut start = if is_labelled && place != Place::Dfn {
        2
    } else {
        0
    };
    let mut parts: Vec<Part> = Vec::new();
    let mut at = start;
    while at <= tokens.len() {
        let is_colon =
            |at: usize| place == Place::Dfn && tokens.get(at).is_some_and(|token| token.is(':'));
        let ends = tokens.get(at).is_none_or(|token| {
            matches!(
                token.kind,
                TokenKind::Symbol('⋄' | NEWLINE) | TokenKind::Comment(_)
            )
        });
        let is_guarded = parts
            .last()
            .is_some_and(|part| matches!(part.role, Role::Guard | Role::ErrorGuard));
        let role = match tokens.get(start).map(|first| &first.kind) {
            _ if is_colon(at) && !is_guarded && is_colon(at + 1) => Role::ErrorGuard,
            _ if is_colon(at) && !is_guarded => Role::Guard,
            _ if !ends => {
                at += 1;
                continue;
            }
            _ if is_guarded => Role::Guarded,
            Some(&TokenKind::Keyword(keyword)) => Role::Keyword(keyword),
            _ => Role::Plain,
        };
        if start < at || role != Role::Plain {
            parts.push(Part {
                tokens: start..at,
                role,
            });
        }
        at += if role == Role::ErrorGuard { 2 } else { 1 };
        start = at;
    }
    parts
}
