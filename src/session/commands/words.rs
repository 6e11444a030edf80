//! The arguments of a command, taken from the left.

use super::{Refused, Reply};
use crate::syntax::{continues_name, is_name};

#[derive(Clone, Copy)]
pub struct Words<'a> {
    rest: &'a str,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text }
    }

    /// What has not been taken, without the blanks around it.
    pub fn rest(&self) -> &'a str {
        self.rest.trim_matches(' ')
    }

    /// The same, with the blanks before it.
    pub fn untaken(&self) -> &'a str {
        self.rest.trim_end_matches(' ')
    }

    pub fn is_at_blank(&self) -> bool {
        self.rest.starts_with(' ')
    }

    pub fn take(&mut self, sign: char) -> bool {
        let rest = self.rest().strip_prefix(sign);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Everything up to a blank, or what stands in quotes.
    pub fn field(&mut self) -> Result<&'a str, Refused> {
        let rest = self.rest();
        let (field, rest) = match rest.chars().next() {
            Some(quote @ ('\'' | '"')) => rest[1..]
                .split_once(quote)
                .ok_or_else(|| Refused::advice("the quote is not closed"))?,
            _ => rest.split_once(' ').unwrap_or((rest, "")),
        };
        self.rest = rest;
        Ok(field)
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn end(&self) -> Reply {
        if self.is_done() {
            Ok(())
        } else {
            Err(Refused::incorrect(format!(
                "{} does not belong here",
                self.rest()
            )))
        }
    }

    /// The next run of letters and digits, and what follows it.
    fn split(&self) -> (&'a str, &'a str) {
        let rest = self.rest();
        rest.split_at(
            rest.find(|character| !continues_name(character))
                .unwrap_or(rest.len()),
        )
    }

    pub fn word(&mut self) -> String {
        let (word, rest) = self.split();
        self.rest = rest;
        word.to_owned()
    }

    pub fn optional_name(&mut self) -> Option<String> {
        is_name(self.split().0).then(|| self.word())
    }

    pub fn name(&mut self) -> Result<String, Refused> {
        self.optional_name()
            .ok_or_else(|| Refused::incorrect("a name is needed"))
    }

    /// Names to the end of the line.
    pub fn names(&mut self) -> Result<Vec<String>, Refused> {
        let names = std::iter::from_fn(|| self.optional_name()).collect();
        self.end().map(|()| names)
    }

    /// An unsigned integer, followed by a blank or the end.
    pub fn optional_number(&mut self) -> Option<u32> {
        let (word, rest) = self.split();
        let number = word
            .parse()
            .ok()
            .filter(|_| rest.is_empty() || rest.starts_with(' '))?;
        self.rest = rest;
        Some(number)
    }

    pub fn number(&mut self) -> Result<u32, Refused> {
        self.optional_number()
            .ok_or_else(|| Refused::incorrect("a whole number is needed"))
    }

    /// What follows a colon. A colon alone is no key.
    pub fn optional_key(&mut self) -> Option<String> {
        self.rest = self.rest().strip_prefix(':')?;
        Some(self.word()).filter(|key| !key.is_empty())
    }
}
