//! A simple scalar with nothing to drop, for the evaluator's innermost loops.

use super::Value;
use crate::number::Format;

/// It travels in two of the processor's registers, as a `Value` does not.
#[derive(Clone, Copy, Debug)]
pub struct Single {
    pub sort: Sort,
    pub word: i64,
}

// A byte would be read as a word soon after it was written, which stalls the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Sort {
    Bit,
    Int,
    /// In the floats in force.
    Float,
    Char,
    /// No left argument, or no result.
    Absent,
}

impl Single {
    pub const ABSENT: Self = Self {
        sort: Sort::Absent,
        word: 0,
    };

    #[inline(always)]
    pub fn int(word: i64) -> Self {
        Self {
            sort: Sort::Int,
            word,
        }
    }

    #[inline(always)]
    pub fn bit(bit: bool) -> Self {
        Self {
            sort: Sort::Bit,
            word: bit.into(),
        }
    }

    #[inline(always)]
    pub fn of(value: &Value, floats: Format) -> Option<Self> {
        let (sort, word) = match *value {
            Value::Int(int) => (Sort::Int, int),
            Value::Bit(bit) => (Sort::Bit, bit.into()),
            Value::Float(format, bits) if format == floats => (Sort::Float, bits.cast_signed()),
            Value::Char(character) => (Sort::Char, character as i64),
            _ => return None,
        };
        Some(Self { sort, word })
    }

    #[inline(always)]
    pub fn value(self, floats: Format) -> Option<Value> {
        Some(match self.sort {
            Sort::Int => Value::Int(self.word),
            Sort::Bit => Value::Bit(self.word != 0),
            Sort::Float => Value::Float(floats, self.word.cast_unsigned()),
            Sort::Char => Value::Char(char::from_u32(self.word as u32)?),
            Sort::Absent => return None,
        })
    }

    #[inline(always)]
    pub fn whole(self) -> Option<i64> {
        matches!(self.sort, Sort::Bit | Sort::Int).then_some(self.word)
    }
}
