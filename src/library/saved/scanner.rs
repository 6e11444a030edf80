//! Cuts a saved workspace into entries and words, holding one line at a time.

use std::io::{BufRead, Read};
use std::str::FromStr;

use super::escape::{is_delimiter, unescape, unescape_into};
use crate::array::room;
use crate::library::Refusal;
use crate::library::refusal::{Result, unreadable};

const INDENT: &str = "  ";
/// The most bytes that one character is written in.
const LONGEST_ESCAPE: u64 = 12;

pub struct Scanner<'a> {
    input: &'a mut dyn BufRead,
    line: String,
    at: usize,
    /// The number of the line held, and of the last one that anything was taken from.
    held: usize,
    pub used: usize,
    /// The line held starts an entry that has not been entered, or the file has ended.
    between_entries: bool,
    ended: bool,
    /// The blank lines passed on the way to the line held.
    blanks: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(input: &'a mut dyn BufRead) -> Self {
        Self {
            input,
            line: String::new(),
            at: 0,
            held: 0,
            used: 1,
            between_entries: false,
            ended: false,
            blanks: 0,
        }
    }

    /// Moves to the next line that is neither blank nor a comment.
    fn advance(&mut self) -> Result<()> {
        self.blanks = 0;
        loop {
            self.line.clear();
            self.at = 0;
            self.held += 1;
            let longest = (room::size() as u64)
                .max(1 << 16)
                .saturating_mul(LONGEST_ESCAPE);
            let count = (&mut *self.input)
                .take(longest)
                .read_line(&mut self.line)
                .map_err(|error| {
                    self.used = self.held;
                    match error.kind() {
                        std::io::ErrorKind::InvalidData => unreadable("it is not UTF-8"),
                        _ => unreadable(error.to_string()),
                    }
                })?;
            if count as u64 == longest {
                return Err(unreadable("a line is longer than the workspace could hold"));
            }
            // A blank that matters at the end of a line is escaped.
            self.line
                .truncate(self.line.trim_end_matches(['\n', '\r', ' ']).len());
            if self.held == 1 && self.line.starts_with('\u{FEFF}') {
                self.line.remove(0);
            }
            self.ended = count == 0;
            self.between_entries = !self.line.starts_with([' ', '\t']);
            if self.line.trim_start().is_empty() && !self.ended {
                self.blanks += 1;
            } else if !self.line.starts_with('⍝') {
                return Ok(());
            }
        }
    }

    /// The first character of what comes next in this entry.
    #[inline]
    pub fn peek(&mut self) -> Result<Option<char>> {
        while !self.between_entries {
            let rest = self.line[self.at..].trim_start_matches([' ', '\t']);
            self.at = self.line.len() - rest.len();
            match rest.chars().next() {
                None => self.advance()?,
                next => {
                    self.used = self.held;
                    return Ok(next);
                }
            }
        }
        Ok(None)
    }

    /// Enters the next entry, if the file has one.
    pub fn next_entry(&mut self) -> Result<bool> {
        if self.peek()?.is_some() {
            return Err(self.expected("the end of the entry"));
        }
        self.between_entries = self.ended;
        Ok(!self.ended)
    }

    pub fn has_ended(&self) -> bool {
        self.ended
    }

    pub fn expected(&self, what: &str) -> Refusal {
        if self.between_entries {
            return unreadable(format!("{what} is missing"));
        }
        let found: String = self.line[self.at..].chars().take(24).collect();
        unreadable(format!("expected {what}, but found {found}"))
    }

    /// Takes this mark if it comes next.
    pub fn mark(&mut self, mark: char) -> Result<bool> {
        let found = self.peek()? == Some(mark);
        self.at += if found { mark.len_utf8() } else { 0 };
        Ok(found)
    }

    pub fn require(&mut self, mark: char) -> Result<()> {
        if self.mark(mark)? {
            Ok(())
        } else {
            Err(self.expected(&mark.to_string()))
        }
    }

    /// Takes the next word if there is one and `meaning` accepts it.
    #[inline]
    pub fn accept<T>(&mut self, meaning: impl FnOnce(&str) -> Option<T>) -> Result<Option<T>> {
        if self.peek()?.is_none_or(is_delimiter) {
            return Ok(None);
        }
        let rest = &self.line[self.at..];
        let length = rest.find(is_delimiter).unwrap_or(rest.len());
        let meant = meaning(&rest[..length]);
        self.at += if meant.is_some() { length } else { 0 };
        Ok(meant)
    }

    pub fn keyword(&mut self, keyword: &str) -> Result<bool> {
        Ok(self
            .accept(|word| (word == keyword).then_some(()))?
            .is_some())
    }

    pub fn word(&mut self, what: &str) -> Result<String> {
        self.accept(|word| Some(unescape(word)))?
            .ok_or_else(|| self.expected(what))?
    }

    pub fn words(&mut self) -> Result<Vec<String>> {
        std::iter::from_fn(|| self.accept(|word| Some(unescape(word))).transpose())
            .flatten()
            .collect()
    }

    pub fn parse<T: FromStr>(&mut self, what: &str) -> Result<T> {
        self.accept(|word| word.parse().ok())?
            .ok_or_else(|| self.expected(what))
    }

    /// As many whole numbers as come next.
    pub fn counts(&mut self) -> Result<Vec<usize>> {
        std::iter::from_fn(|| self.accept(|word| word.parse().ok()).transpose()).collect()
    }

    /// Appends a text in quotes, or one that runs from a bar to the end of the line.
    pub fn text_into(&mut self, out: &mut Vec<char>) -> Result<()> {
        if self.mark('|')? {
            let start = std::mem::replace(&mut self.at, self.line.len());
            return unescape_into(&self.line[start..], out);
        }
        self.require('\'')?;
        loop {
            let rest = &self.line[self.at..];
            let length = rest
                .find('\'')
                .ok_or_else(|| unreadable("a quote is not closed"))?;
            unescape_into(&rest[..length], out)?;
            self.at += length + 1;
            if !self.line[self.at..].starts_with('\'') {
                return Ok(());
            }
            self.at += 1;
            out.push('\'');
        }
    }

    pub fn text(&mut self) -> Result<String> {
        let mut characters = Vec::new();
        self.text_into(&mut characters)?;
        Ok(characters.into_iter().collect())
    }

    /// Whether anything but blanks is left on the line held.
    pub fn line_goes_on(&self) -> bool {
        !self.between_entries && !self.line[self.at..].trim_start().is_empty()
    }

    /// The lines that are left of the entry, without their indent.
    pub fn body(&mut self) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        while !self.between_entries {
            self.advance()?;
            if !self.between_entries {
                self.used = self.held;
                if !lines.is_empty() {
                    lines.resize(lines.len() + self.blanks, String::new());
                }
                lines.push(unescape(
                    self.line.strip_prefix(INDENT).unwrap_or(&self.line[1..]),
                )?);
            }
        }
        Ok(lines)
    }
}
