//! How any character is written in a saved workspace.
//!
//! The backslash is an APL function, so an escape is a code point between `‹` and `›` instead.

use std::fmt::Write;

use crate::charset::{underscored, without_underscore};
use crate::library::refusal::{Result, unreadable};

const UNDERSCORE: char = '\u{332}';
/// Stands for no character, where an empty word or line would be lost.
const NOTHING: &str = "‹›";

/// Whether a character ends a word.
pub fn is_delimiter(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\'' | '(' | ')' | '[' | ']' | '|')
}

/// What an editor would hide, change or join to its neighbour.
fn is_fragile(character: char) -> bool {
    character.is_control()
        || character.is_whitespace() && character != ' '
        || matches!(
            character,
            '‹' | UNDERSCORE | '\u{E000}'..='\u{F8FF}' | '\u{FEFF}'
        )
}

#[inline]
pub fn push_character(out: &mut String, character: char) {
    match without_underscore(character) {
        Some(letter) => out.extend([letter, UNDERSCORE]),
        None if is_fragile(character) => push_code(out, character),
        None => out.push(character),
    }
}

fn push_code(out: &mut String, character: char) {
    let _ = write!(out, "‹{:X}›", character as u32);
}

pub fn word(text: &str) -> String {
    escaped(text, |character, _| is_delimiter(character))
}

/// A text that runs to the end of its line, where editors trim blanks.
pub fn line(text: &str) -> String {
    escaped(text, |character, last| character == ' ' && last)
}

pub fn escaped(text: &str, is_special: fn(char, bool) -> bool) -> String {
    let mut out = String::from(if text.is_empty() { NOTHING } else { "" });
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if is_special(character, characters.peek().is_none()) {
            push_code(&mut out, character);
        } else {
            push_character(&mut out, character);
        }
    }
    out
}

pub fn unescape_into(text: &str, out: &mut Vec<char>) -> Result<()> {
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if character != '‹' {
            let letter =
                underscored(character).filter(|_| characters.next_if_eq(&UNDERSCORE).is_some());
            out.push(letter.unwrap_or(character));
            continue;
        }
        let digits: String =
            std::iter::from_fn(|| characters.next_if(char::is_ascii_hexdigit)).collect();
        let meant = u32::from_str_radix(&digits, 16)
            .ok()
            .and_then(char::from_u32);
        if characters.next() != Some('›') || meant.is_none() && !digits.is_empty() {
            return Err(unreadable(
                "‹ must be followed by a code point in hexadecimal, and ›",
            ));
        }
        out.extend(meant);
    }
    Ok(())
}

pub fn unescape(text: &str) -> Result<String> {
    let mut characters = Vec::new();
    unescape_into(text, &mut characters)?;
    Ok(characters.into_iter().collect())
}
