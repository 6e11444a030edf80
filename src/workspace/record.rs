//! The parts of an image that only a nested system has: namespaces, functions as values, the
//! locals of dfns, loops and blocks. Each is a record, which is a tag and some fields, so that
//! a file format needs one rule for them all. `manuals/saved-format.md` lists the tags.

use super::SavedOperand;
use crate::array::Value;
use crate::error::{Error, ErrorKind, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub tag: String,
    pub fields: Vec<SavedOperand>,
}

impl Record {
    pub fn new(tag: &str, fields: impl IntoIterator<Item = SavedOperand>) -> Self {
        Self {
            tag: tag.to_owned(),
            fields: fields.into_iter().collect(),
        }
    }

    pub fn malformed(&self) -> Error {
        ErrorKind::Nonce.because(format!("its record of a {} is damaged", self.tag))
    }

    pub fn field(&self, index: usize) -> Result<&SavedOperand> {
        self.fields.get(index).ok_or_else(|| self.malformed())
    }

    pub fn has(&self, index: usize) -> bool {
        !matches!(self.fields.get(index), None | Some(SavedOperand::Omitted))
    }

    pub fn value(&self, index: usize) -> Result<&Value> {
        match self.field(index)? {
            SavedOperand::Value(value) => Ok(value),
            _ => Err(self.malformed()),
        }
    }

    pub fn numbers(&self, index: usize) -> Result<Vec<i64>> {
        let number = |item: Value| match item {
            Value::Int(number) => Ok(number),
            _ => Err(self.malformed()),
        };
        self.value(index)?.items().map(number).collect()
    }

    pub fn number<T: TryFrom<i64>>(&self, index: usize) -> Result<T> {
        let first = self
            .numbers(index)?
            .first()
            .and_then(|&number| number.try_into().ok());
        first.ok_or_else(|| self.malformed())
    }

    pub fn text(&self, index: usize) -> Result<String> {
        self.value(index)?
            .chars()
            .map(String::from_iter)
            .ok_or_else(|| self.malformed())
    }

    pub fn optional_text(&self, index: usize) -> Result<Option<String>> {
        self.has(index).then(|| self.text(index)).transpose()
    }

    /// The fields from this one on, each of which is a text.
    pub fn texts(&self, from: usize) -> Result<Vec<String>> {
        (from..self.fields.len())
            .map(|index| self.text(index))
            .collect()
    }
}

impl SavedOperand {
    pub fn number(number: impl TryInto<i64>) -> Self {
        Self::Value(Value::Int(number.try_into().unwrap_or(i64::MAX)))
    }

    pub fn numbers(numbers: impl IntoIterator<Item = i64>) -> Self {
        Self::Value(Value::ints(numbers))
    }

    pub fn text(text: &str) -> Self {
        Self::Value(Value::text(text))
    }

    pub fn optional_text(text: Option<&str>) -> Self {
        text.map_or(Self::Omitted, Self::text)
    }
}
