//! The extent and the class of a dfn, which are the same whatever the dialect in force.

use super::Class;
use crate::charset::NEWLINE;

/// The characters of a text, with blanks for its quotes and comments, each with the depth of
/// the braces after it.
fn depths(text: impl Iterator<Item = char>) -> impl Iterator<Item = (char, isize)> {
    let (mut quoted, mut commented, mut depth) = (false, false, 0);
    text.map(move |character| {
        match character {
            NEWLINE => (quoted, commented) = (false, false),
            _ if commented => {}
            '\'' => quoted = !quoted,
            _ if quoted => {}
            '⍝' => commented = true,
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
        (if quoted || commented { ' ' } else { character }, depth)
    })
}

/// How many more braces a line opens than it closes.
pub fn open_braces(line: &str) -> isize {
    depths(line.chars()).last().map_or(0, |(_, depth)| depth)
}

/// The characters in the dfn that starts this text, if it is closed.
pub(super) fn dfn_length(text: impl Iterator<Item = char>) -> Option<usize> {
    depths(text)
        .position(|(_, depth)| depth == 0)
        .map(|last| last + 1)
}

/// The dfn that starts this text, if only a comment follows it.
pub fn whole_dfn(text: &str) -> Option<&str> {
    let length = dfn_length(text.chars())?;
    let (dfn, rest) = text.split_at(text.chars().take(length).map(char::len_utf8).sum());
    depths(rest.chars())
        .all(|(character, _)| character.is_whitespace())
        .then_some(dfn)
}

/// A dfn is an operator if it mentions an operand outside any inner braces.
pub(super) fn class_of_dfn(text: &str) -> Class {
    let own: String = depths(text.chars())
        .map(|(character, depth)| if depth == 1 { character } else { ' ' })
        .collect();
    match (own.contains("⍵⍵"), own.contains("⍺⍺")) {
        (true, _) => Class::DyadicOperator,
        (false, true) => Class::MonadicOperator,
        (false, false) => Class::Function,
    }
}
