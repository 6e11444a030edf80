//! A document as the blocks that are searched, and the text that is made from it.
//!
//! Whatever form it came in, it is one vector of characters with its line ends in it. A block is
//! a range of that, so what lies between matches is copied without regard to lines.

use std::ops::Range;

use smallvec::smallvec;

use super::options::Options;
use crate::array::{Data, Kind, Value, room};
use crate::error::{ErrorKind, Result};

pub fn is_line_end(character: char) -> bool {
    matches!(character, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The lines of a text, without their ends. A last line that is empty counts only if `separates`.
pub fn lines(text: &[char], separates: bool) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next.filter(|&start| separates || start < text.len())?;
        let end = text[start..]
            .iter()
            .position(|&own| is_line_end(own))
            .map(|length| start + length);
        next = end.map(|end| {
            end + if text[end..].starts_with(&['\r', '\n']) {
                2
            } else {
                1
            }
        });
        Some(start..end.unwrap_or(text.len()))
    })
}

/// Text that grows only as far as the workspace has room.
#[derive(Default)]
pub struct Buffer(pub Vec<char>);

impl Buffer {
    pub fn add(&mut self, text: &[char]) -> Result<()> {
        room::require_array(Kind::Char, self.0.len() + text.len())?;
        self.0.extend(text);
        Ok(())
    }

    pub fn into_value(self) -> Value {
        Value::vector(Data::Chars(self.0))
    }

    pub fn of(text: &[char]) -> Result<Value> {
        let mut buffer = Self::default();
        buffer.add(text).map(|()| buffer.into_value())
    }
}

/// The characters of a scalar or a vector.
pub fn characters<'a>(value: &'a Value, what: &str) -> Result<&'a [char]> {
    let characters = value
        .chars()
        .or(value.is_empty().then_some(&[]))
        .filter(|_| value.rank() < 2);
    characters
        .ok_or_else(|| ErrorKind::Domain.because(format!("{what} must be a character vector")))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Simple,
    Nested,
    /// A file, or a vector of no lines: its line ends close lines, and do not separate them.
    Stream,
}

pub const FORMS: [Form; 3] = [Form::Simple, Form::Nested, Form::Stream];

pub struct Document {
    /// A character vector.
    pub text: Value,
    pub form: Form,
}

impl Document {
    pub fn new(source: &Value, is_stream: bool, options: &Options) -> Result<Self> {
        let form = match source.depth() {
            _ if source.rank() > 1 => {
                return Err(
                    ErrorKind::Rank.because("a document is a vector of characters or of lines")
                );
            }
            0 | 1 if !is_stream => Form::Simple,
            2.. if !source.is_empty() => Form::Nested,
            _ => Form::Stream,
        };
        let (mut text, line_end) = (Buffer::default(), Vec::from_iter(options.line_end.chars()));
        let items = if form == Form::Nested {
            source.items().collect()
        } else {
            vec![source.clone()]
        };
        for (place, item) in items.iter().enumerate() {
            let item = characters(item, "a document, or each of its lines,")?;
            text.add(if place > 0 { &line_end } else { &[] })?;
            if !options.normalises {
                text.add(item)?;
                continue;
            }
            for line in lines(item, true) {
                text.add(if line.start > 0 { &line_end } else { &[] })?;
                text.add(&item[line])?;
            }
        }
        Ok(Self {
            text: text.into_value(),
            form,
        })
    }

    pub fn characters(&self) -> &[char] {
        self.text.chars().unwrap_or_default()
    }

    fn separates(&self, text: &[char]) -> bool {
        self.form == Form::Nested || self.form == Form::Simple && text.is_empty()
    }

    pub fn blocks(&self, options: &Options) -> impl Iterator<Item = Range<usize>> {
        let (text, by_lines) = (self.characters(), options.by_lines);
        let whole = (!by_lines).then_some(0..text.len());
        lines(text, self.separates(text))
            .take_while(move |_| by_lines)
            .chain(whole)
    }

    /// The result of `⎕R`, in the form of this document unless the options name another.
    pub fn like(&self, text: Buffer, options: &Options) -> Result<Value> {
        if !options.nested.unwrap_or(self.form != Form::Simple) {
            return Ok(text.into_value());
        }
        let lines = lines(&text.0, self.separates(&text.0)).map(|line| Buffer::of(&text.0[line]));
        match lines.collect::<Result<Vec<_>>>()? {
            lines if lines.is_empty() => Value::empty(smallvec![0], &Value::text("")),
            lines => Value::nested(smallvec![lines.len()], lines),
        }
    }
}
