//! Nested and mixed arrays: how they are made, how deep they go, and what fills them.
//!
//! Every array knows its depth, and none is made deeper than [`MOST_DEPTH`]. So any code may
//! recurse over a value, as comparing and dropping one do.

use super::{Data, Elements, Kind, Nested, Shape, Value, room};
use crate::error::{ErrorKind, Result};
use crate::number::Format;

/// The deepest nesting. It leaves 16 KB of a 64 MB stack to each level.
pub const MOST_DEPTH: usize = 4096;

impl Value {
    /// An array of these items, in the narrowest storage that holds them all. Without items
    /// it is numeric.
    pub fn from_items(shape: Shape, items: Vec<Value>) -> Result<Self> {
        let kind = items.iter().map(Self::kind_as_item).reduce(Kind::join);
        let kind = kind.unwrap_or(Kind::Int);
        room::require_array(kind, items.len())?;
        let each = items.iter();
        let data = match kind {
            Kind::Bit => Data::Bits(each.map(|item| *item == Self::Bit(true)).collect()),
            Kind::Int => Data::Ints(each.filter_map(whole).collect()),
            Kind::Char => Data::Chars(each.filter_map(|item| Some(item.chars()?[0])).collect()),
            Kind::Float(format) => match each.map(|item| float(item, format)).collect() {
                Some(floats) => Data::Floats(format, floats),
                None => return Self::nested(shape, items),
            },
            _ => return Self::nested(shape, items),
        };
        Ok(Self::new(shape, data))
    }

    /// An array that holds its items one by one, whatever they are.
    pub fn nested(shape: Shape, items: Vec<Value>) -> Result<Self> {
        items.iter().try_for_each(Self::check_enclosable)?;
        let prototype = None;
        Ok(Self::new(shape, Data::Nested(Nested { items, prototype })))
    }

    /// A scalar whose item is this value. A simple scalar is its own enclosure.
    pub fn enclose(self) -> Result<Self> {
        if self.depth() == 0 {
            return Ok(self);
        }
        room::require_array(Kind::Nested, 1)?;
        Self::nested(Shape::new(), vec![self])
    }

    /// Fails if an array with this item would be too deep.
    #[inline]
    pub fn check_enclosable(&self) -> Result<()> {
        if self.depth() < MOST_DEPTH {
            return Ok(());
        }
        let cause = format!("arrays nest at most {MOST_DEPTH} deep");
        Err(ErrorKind::Limit.because(cause).notable())
    }

    /// The storage that an array needs in order to have this value as an item.
    #[inline]
    pub fn kind_as_item(&self) -> Kind {
        if self.depth() == 0 {
            self.kind()
        } else {
            Kind::Nested
        }
    }

    /// The item that fills this array: its first, with zeros for numbers and blanks for characters.
    pub fn prototype(&self) -> Result<Self> {
        match self.elements() {
            Elements::Chars(_) => Ok(Self::Char(' ')),
            Elements::Nested([first, ..]) => first.typical(),
            _ => Ok(Self::Bit(false)),
        }
    }

    fn typical(&self) -> Result<Self> {
        let items = self.items().map(|item| match item {
            Self::Char(_) => Ok(Self::Char(' ')),
            _ if item.depth() == 0 => Ok(Self::Bit(false)),
            _ => item.typical(),
        });
        Self::from_items(self.shape().into(), items.collect::<Result<_>>()?)
    }
}

impl Kind {
    /// The narrowest storage that holds elements of both kinds.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Char | Self::Nested, _) | (_, Self::Char | Self::Nested) => Self::Nested,
            (Self::Complex, _) | (_, Self::Complex) => Self::Complex,
            (Self::Float(_), Self::Float(_)) => Self::Float(Format::Double),
            (Self::Float(format), _) | (_, Self::Float(format)) => Self::Float(format),
            _ => Self::Int,
        }
    }
}

fn whole(item: &Value) -> Option<i64> {
    match *item {
        Value::Bit(bit) => Some(bit.into()),
        Value::Int(int) => Some(int),
        _ => None,
    }
}

fn float(item: &Value, format: Format) -> Option<u64> {
    match *item {
        Value::Float(own, bits) if own == format => Some(bits),
        _ if format == Format::Double => Some((whole(item)? as f64).to_bits()),
        _ => None,
    }
}
