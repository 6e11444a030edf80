//! The listing of a system that keeps constants as they were typed.

use super::{Listing, Reader, Token, TokenKind};
use crate::charset::NEWLINE;

/// Braces inside braces are tidied to this depth, and left as typed beyond it.
const DEEPEST_TIDIED: usize = 16;

fn is_word(token: &Token) -> bool {
    match &token.kind {
        TokenKind::Name(name) => !name.starts_with('∇'),
        TokenKind::Numbers(_)
        | TokenKind::OutOfRange(_)
        | TokenKind::System(_)
        | TokenKind::Keyword(_) => true,
        kind => matches!(kind, TokenKind::Symbol('⎕' | '⍞' | '⍬')),
    }
}

fn has_blank_between(left: &Token, right: &Token) -> bool {
    let is_text = |token: &Token| matches!(token.kind, TokenKind::Text(_));
    let is_keyword = |token: &Token| matches!(token.kind, TokenKind::Keyword(_));
    let is_spaced =
        |token: &Token| token.is('⋄') || token.name().is_some_and(|name| name.starts_with('∇'));
    let is_number = |token: &Token| matches!(token.kind, TokenKind::Numbers(_));
    let would_join = is_word(left) && is_word(right) || is_text(left) && is_text(right);
    !left.is(NEWLINE)
        && !right.is(NEWLINE)
        && (would_join
            || is_spaced(left) && (left.is('⋄') || is_word(right))
            || is_spaced(right) && (right.is('⋄') || is_word(left))
            || is_keyword(left)
            || is_keyword(right) && !left.is(':')
            || matches!(right.kind, TokenKind::Comment(_))
            || left.end < right.start
                && (left.is('.') && is_number(right) || is_number(left) && right.is('.')))
}

impl Listing {
    pub(super) fn tight(text: &str, tokens: &[Token], reader: Reader) -> Self {
        let mut line = String::new();
        let columns = list(&mut line, text, tokens, reader, 0);
        Self {
            segments: vec![line],
            carets: columns.into_iter().map(|column| (0, column)).collect(),
        }
    }
}

/// Appends the tokens to a line, and gives the column of each.
fn list(
    line: &mut String,
    text: &str,
    tokens: &[Token],
    reader: Reader,
    depth: usize,
) -> Vec<usize> {
    let text: Vec<char> = text.chars().collect();
    let (mut columns, mut column) = (Vec::with_capacity(tokens.len()), 0);
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && has_blank_between(&tokens[index - 1], token) {
            line.push(' ');
            column += 1;
        }
        columns.push(column);
        let (start, typed) = (line.len(), String::from_iter(&text[token.start..token.end]));
        match &token.kind {
            TokenKind::System(name) => line.push_str(name),
            TokenKind::Keyword(keyword) => line.push_str(&keyword.spelling()),
            TokenKind::Numbers(_) => {
                line.push_str(&typed.split_whitespace().collect::<Vec<_>>().join(" "))
            }
            TokenKind::Braces(body) if depth < DEEPEST_TIDIED && !body.contains(NEWLINE) => {
                line.push('{');
                list(
                    line,
                    body,
                    &reader.tokenize_dfn(body).tokens,
                    reader,
                    depth + 1,
                );
                line.push('}');
            }
            _ => line.push_str(&typed),
        }
        column += line[start..].chars().count();
    }
    columns
}
