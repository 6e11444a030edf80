//! The field of each element of a simple array.
//!
//! A layout is measured once, and then writes any element on demand, so that a huge array is
//! never held as text.

use super::Style;
use super::columns::{self, Column};
use super::common::Common;
use super::decimal::{Real, parts};
use super::notation::Notation;
use super::text::{blanks, column_count, row_count};
use crate::array::{Elements, Kind, Value};
use crate::dialect::MatrixLayout;
use crate::error::{ErrorKind, Result};

/// The fields of a nonempty array of simple scalars.
pub struct Layout<'a> {
    elements: Elements<'a>,
    notation: Notation<'a>,
    gap: usize,
    form: Form,
}

enum Form {
    Characters,
    /// Each number is as long as it needs to be.
    Free,
    Common(Common),
    Columns(Vec<Column>),
}

/// Whether an item is anything but a number or a character.
pub fn is_enclosure(item: &Value) -> bool {
    item.rank() > 0 || item.kind() == Kind::Nested
}

/// Whether an array holds an enclosure or a namespace.
pub fn is_nested(value: &Value) -> bool {
    matches!(value.elements(), Elements::Nested(items) if items.iter().any(is_enclosure))
}

/// Fails, with an error of this kind, if the value is of a type that flat systems lack.
pub fn require_flat(value: &Value, refusal: Option<ErrorKind>, style: &Style) -> Result<()> {
    let (Some(kind), Kind::Nested | Kind::Complex) = (refusal, value.kind()) else {
        return Ok(());
    };
    let what = match value.kind() {
        Kind::Complex => "complex numbers",
        _ => "a nested or mixed array",
    };
    let system = style.context.dialect.title;
    Err(kind.because(format!("{system} cannot print {what}")))
}

impl<'a> Layout<'a> {
    /// `gap` is the number of blanks between numbers whose fields include none.
    pub fn measure(value: &'a Value, gap: usize, style: &Style) -> Result<Self> {
        let elements = value.elements();
        let notation = Notation::of(elements, style)?;
        let by_columns = matches!(notation.rules.matrix, MatrixLayout::Columns { .. });
        let is_ragged = row_count(value.shape()) > 1 && elements.kind() != Kind::Bit;
        let form = match elements.kind() {
            Kind::Char => Form::Characters,
            kind if kind == Kind::Nested || by_columns && is_ragged => {
                let count = column_count(value.shape());
                Form::Columns(columns::measure(elements, count, &notation, style)?)
            }
            _ if by_columns || value.rank() < 2 => Form::Free,
            _ => Form::Common(Common::measure(elements, &notation, style)?),
        };
        Ok(Self {
            elements,
            notation,
            gap,
            form,
        })
    }

    /// The blanks between a column and the one before it.
    #[inline]
    pub fn gap(&self, column: usize) -> usize {
        let is_spaced = column > 0
            && match &self.form {
                Form::Characters | Form::Common(_) => false,
                Form::Free => true,
                Form::Columns(columns) => columns[column - 1].width() + columns[column].width() > 0,
            };
        if is_spaced { self.gap } else { 0 }
    }

    /// The columns that XM6 kept free for an element of a vector, whatever its real length.
    pub fn reserve(&self) -> Option<usize> {
        matches!(self.form, Form::Free).then(|| match self.elements.kind() {
            Kind::Bit => 3,
            Kind::Int => 13,
            _ => self.notation.digits + 6,
        })
    }

    /// Writes the field of the element at `index` in the ravel, which lies in `column`.
    #[inline]
    pub fn write(&self, text: &mut Vec<char>, index: usize, column: usize) {
        match &self.form {
            Form::Free => self.notation.element(text, self.elements, index),
            Form::Common(common) => {
                if let Some(real) = Real::at(self.elements, index) {
                    common.write(text, real, &self.notation);
                }
            }
            Form::Characters => self.write_character(text, index),
            Form::Columns(columns) => match parts(self.elements, index) {
                Some(number) => columns[column].write(text, number, &self.notation),
                None => {
                    blanks(text, columns[column].width().saturating_sub(1));
                    self.write_character(text, index);
                }
            },
        }
    }

    fn write_character(&self, text: &mut Vec<char>, index: usize) {
        if let Value::Char(character) = self.elements.item(index) {
            text.push(character);
        }
    }
}
