//! Gathers what the matches have become: into a new document, a vector, or lines for a file.

use smallvec::smallvec;

use super::document::{Buffer, Document, Form, characters, is_line_end};
use super::encoding::Encoding;
use super::matching::Match;
use super::options::Options;
use crate::array::{Kind, Value, room};
use crate::error::Result;
use crate::machine::Machine;
use crate::workspace::Operand;

/// A native file to which the results go.
#[derive(Clone, Copy)]
pub struct Sink {
    pub tie: i64,
    /// That of the input, which serves unless the options name another.
    pub implied: Encoding,
}

pub struct Results<'a> {
    document: &'a Document,
    options: &'a Options,
    sink: Option<Sink>,
    text: Buffer,
    /// How much of the document has been replaced or copied.
    done: usize,
    items: Vec<Value>,
}

impl<'a> Results<'a> {
    pub fn new(document: &'a Document, options: &'a Options, sink: Option<Sink>) -> Self {
        Self {
            document,
            options,
            sink,
            text: Buffer::default(),
            done: 0,
            items: Vec::new(),
        }
    }

    pub fn add(&mut self, found: &Match, result: Value) -> Result<()> {
        if !self.options.replaces && self.sink.is_none() {
            self.items.push(result);
            return room::require_array(Kind::Nested, self.items.len());
        }
        let result = characters(&result, "what a match becomes")?;
        if self.options.replaces {
            let whole = found.whole();
            self.text
                .add(&self.document.characters()[self.done..whole.start.max(self.done)])?;
            self.done = self.done.max(whole.end);
            return self.text.add(result);
        }
        self.text.add(result)?;
        self.end_line(result.last().copied());
        Ok(())
    }

    fn end_line(&mut self, last: Option<char>) {
        if !last.is_some_and(is_line_end) {
            self.text.0.extend(self.options.line_end.chars());
        }
    }

    /// The result, which is omitted if it has gone to a file.
    pub fn finish(mut self, machine: &mut Machine) -> Result<Operand> {
        if self.options.replaces {
            self.text.add(&self.document.characters()[self.done..])?;
        }
        let Some(sink) = self.sink else {
            return Ok(Operand::Value(match self.options.replaces {
                true => self.document.like(self.text, self.options)?,
                false => Value::from_items(smallvec![self.items.len()], self.items)?,
            }));
        };
        let last = self.text.0.last().copied();
        if self.options.replaces && (last.is_some() || self.document.form != Form::Stream) {
            self.end_line(last);
        }
        let (encoding, is_marked) = self.options.output.unwrap_or((sink.implied, false));
        let file = &mut machine.files.native.get(sink.tie)?.file;
        let mut bytes = if is_marked && file.size()? == 0 {
            encoding.mark()
        } else {
            Vec::new()
        };
        bytes.extend(encoding.encode(&String::from_iter(self.text.0))?);
        file.append(&bytes).map(|_| Operand::Omitted)
    }
}
