//! The parts of an image that only a nested system has: namespaces, functions as values, the
//! locals of dfns, loops and blocks. Each is a record, which is a tag and some fields, so that
//! a file format needs one rule for them all. `manuals/saved-format.md` lists the tags.

use super::{Attributes, Definition, SavedOperand};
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

impl Record {
    /// A definition without lines, from a field that [`Definition::marks_field`] made.
    pub fn marks(&self, index: usize) -> Result<Definition> {
        let SavedOperand::List(fields) = self.field(index)? else {
            return Ok(Definition {
                locked: self.number::<u8>(index)? == 1,
                decimal: Some(false),
                ..Definition::default()
            });
        };
        let marks = Self::new(&self.tag, fields.clone());
        let flag = |index| marks.number::<u8>(index).map(|flag| flag == 1);
        let lines = |index| {
            Result::Ok(
                marks
                    .numbers(index)?
                    .into_iter()
                    .filter_map(|line| line.try_into().ok())
                    .collect(),
            )
        };
        let fixed = || {
            Result::Ok((
                marks.text(6)?.parse().map_err(|_| self.malformed())?,
                marks.text(7)?,
            ))
        };
        Ok(Definition {
            lines: Vec::new(),
            locked: flag(0)?,
            decimal: Some(marks.has(8) && flag(8)?),
            traced: lines(3)?,
            stopped: lines(4)?,
            attributes: Attributes {
                suspendable: marks.has(1).then(|| flag(1)).transpose()?,
                private: flag(2)?,
                monitored: lines(5)?,
                fixed: marks.has(6).then(fixed).transpose()?,
            },
        })
    }
}

impl Definition {
    /// All but its lines, as a field: only whether it is locked, if there is no more to say.
    pub fn marks_field(&self) -> SavedOperand {
        let Self {
            locked,
            traced,
            stopped,
            attributes,
            ..
        } = self;
        let decimal = self.decimal == Some(true);
        if !decimal
            && traced.is_empty()
            && stopped.is_empty()
            && *attributes == Attributes::default()
        {
            return SavedOperand::number(*locked);
        }
        let mut fields = vec![
            SavedOperand::number(*locked),
            attributes
                .suspendable
                .map_or(SavedOperand::Omitted, SavedOperand::number),
            SavedOperand::number(attributes.private),
        ];
        fields.extend(
            [traced, stopped, &attributes.monitored]
                .map(|lines| SavedOperand::numbers(lines.iter().map(|&line| line as i64))),
        );
        if let Some((time, author)) = &attributes.fixed {
            fields.extend([
                SavedOperand::text(&time.to_string()),
                SavedOperand::text(author),
            ]);
        }
        if decimal {
            fields.resize(8, SavedOperand::Omitted);
            fields.push(SavedOperand::number(1));
        }
        SavedOperand::List(fields)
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
