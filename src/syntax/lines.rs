//! Text of several lines, as APLSF's execute takes it, and what keeps a line from being read.
//!
//! Each line is a statement. A command or a whole definition is a statement too, whose one token
//! is its text.

use std::ops::Range;

use super::source::Part;
use super::{Reader, Role, Source, Token, TokenKind, Tokens};
use crate::array::{Data, Value};
use crate::charset::{LINE_FEED, NEWLINE};
use crate::error::{Error, ErrorKind};

const UNKNOWN_SYSTEM_NAME: ErrorKind = ErrorKind::Event(4);
const LABEL_ERROR: ErrorKind = ErrorKind::Event(6);
const UNBALANCED: ErrorKind = ErrorKind::Event(16);

/// The lines that are not blank, less their leading blanks. One goes on while a quote is open.
fn ranges(text: &[char]) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let ends_line = |own: char| matches!(own, '\r' | LINE_FEED | NEWLINE);
    let mut end = 0;
    while let Some(skipped) = text[end..]
        .iter()
        .position(|&own| own != ' ' && !ends_line(own))
    {
        let start = end + skipped;
        let (has_quotes, mut quoted) = (!matches!(text[start], '⍝' | ')'), false);
        let length = text[start..].iter().position(|&own| {
            quoted ^= has_quotes && own == '\'';
            !quoted && ends_line(own)
        });
        end = length.map_or(text.len(), |length| start + length);
        ranges.push(start..end);
    }
    ranges
}

/// The lines of a text, as they would have been typed.
pub fn lines_of(text: &[char]) -> Vec<String> {
    let typed = |range: Range<usize>| String::from_iter(&text[range]).replace("\r\u{b}", "\n");
    ranges(text).into_iter().map(typed).collect()
}

/// Whether a line ends with the del that closes a definition.
fn closes(line: &[char]) -> bool {
    let last = line.iter().rfind(|&&own| own != ' ');
    matches!(last, Some('∇' | '⍫')) && line[0] != '⍝'
}

pub(super) fn divide(text: &str, reader: Reader) -> (Tokens, Vec<Part>) {
    let text: Vec<char> = text.chars().collect();
    let (mut tokens, mut parts, mut open_quote) = (Vec::new(), Vec::new(), false);
    let mut lines = ranges(&text).into_iter();
    while let Some(Range { start, mut end }) = lines.next() {
        let first = tokens.len();
        let role = if matches!(text[start], ')' | '∇' | '⍫') {
            if text[start] != ')' && (end == start + 1 || !closes(&text[start + 1..end])) {
                let last = lines.find(|line| closes(&text[line.clone()]));
                open_quote = last.is_none();
                end = last.map_or(end, |line| line.end);
            }
            let kind = TokenKind::Text(Value::vector(Data::Chars(text[start..end].to_vec())));
            tokens.push(Token { kind, start, end });
            Role::Request
        } else {
            let read = reader.scan(&text[start..end], false);
            open_quote = read.open_quote;
            tokens.extend(read.tokens.into_iter().map(|token| Token {
                start: start + token.start,
                end: start + token.end,
                ..token
            }));
            Role::Plain
        };
        let end = if text[start] == '⍝' {
            first
        } else {
            tokens.len()
        };
        parts.push(Part {
            tokens: first..end,
            role,
        });
    }
    (Tokens { tokens, open_quote }, parts)
}

impl Source {
    /// The first token of a statement that cannot be read, in a system that looks before it runs.
    pub fn unreadable(&self, part: usize) -> Option<(usize, Error)> {
        let dialect = self.reader.dialect;
        let refused = dialect.syntax.unreadable?;
        let statement = self.parts[part].tokens.clone();
        let is_label =
            |colon: usize| colon == statement.start + 1 && self.tokens[colon - 1].name().is_some();
        statement.clone().find_map(|index| {
            let error = match &self.tokens[index].kind {
                _ if self.open_quote && index + 1 == self.tokens.len() => {
                    UNBALANCED.because("a quote or a definition is not closed")
                }
                TokenKind::System(name) if !dialect.system_name(name).is_known() => {
                    UNKNOWN_SYSTEM_NAME.because(format!("there is no {name}"))
                }
                TokenKind::Symbol(':') if !is_label(index) => {
                    LABEL_ERROR.because("a colon may follow only a name that starts the line")
                }
                kind @ TokenKind::OutOfRange(_) => super::code::misplaced(Some(kind), dialect),
                kind @ &TokenKind::Symbol(glyph) if refused.contains(glyph) => {
                    super::code::misplaced(Some(kind), dialect)
                }
                _ => return None,
            };
            Some((index, error))
        })
    }
}
