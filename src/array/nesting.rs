//! Nested and mixed arrays: how they are made, how deep they go, and what fills them.
//!
//! Every array knows its depth, and none is made deeper than [`MOST_DEPTH`]. So any code may
//! recurse over a value, as comparing and dropping one do.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Array, Data, Elements, Kind, Nested, Shape, Value, room};
use crate::error::{ErrorKind, Result};
use crate::number::Format;

/// The deepest nesting. It leaves 16 KB of a 64 MB stack to each level.
pub const MOST_DEPTH: usize = 4096;

/// Fails if no array may be this deep.
#[inline]
pub fn check_depth(depth: usize) -> Result<()> {
    if depth <= MOST_DEPTH {
        return Ok(());
    }
    let cause = format!("arrays nest at most {MOST_DEPTH} deep");
    Err(ErrorKind::Limit.because(cause).notable())
}

impl Value {
    /// An array of these items, in the narrowest storage that holds them all. Without items
    /// it is numeric.
    pub fn from_items(shape: Shape, items: Vec<Value>) -> Result<Self> {
        let kind = items.iter().try_fold(None, |so_far: Option<Kind>, item| {
            let own = item.kind_as_item();
            let kind = so_far.map_or(own, |so_far| so_far.join(own));
            (kind != Kind::Nested).then_some(Some(kind))
        });
        if let Some(kind) = kind {
            let mut data = Data::with_room(kind.unwrap_or(Kind::Int), items.len())?;
            // Floats of two systems may have no format in common.
            if items.iter().all(|item| data.push(item).is_ok()) {
                return Ok(Self::new(shape, data));
            }
        }
        Self::nested(shape, items)
    }

    /// An array that holds its items one by one, whatever they are.
    pub fn nested(shape: Shape, items: Vec<Value>) -> Result<Self> {
        room::require_array(Kind::Nested, items.len())?;
        let prototype = None;
        let value = Self::new(shape, Data::Nested(Nested { items, prototype }));
        check_depth(value.depth()).map(|()| value)
    }

    /// An empty array that remembers the type of this item.
    pub fn empty(shape: Shape, item: &Value) -> Result<Self> {
        check_depth(item.depth() + 1)?;
        let data = match item {
            Self::Char(_) => Data::Chars(Vec::new()),
            _ if item.depth() == 0 => Data::Ints(Vec::new()),
            _ => Data::Nested(Nested {
                items: Vec::new(),
                prototype: Some(item.typical()?),
            }),
        };
        Ok(Self::new(shape, data))
    }

    /// A scalar whose item is this value. A simple scalar is its own enclosure.
    pub fn enclose(self) -> Result<Self> {
        if self.depth() == 0 {
            return Ok(self);
        }
        Self::nested(Shape::new(), vec![self])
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

    /// The item that fills this array: the type of its first, or what it remembers if empty.
    pub fn prototype(&self) -> Result<Self> {
        if let Self::Array(array) = self
            && let Data::Nested(nested) = array.data()
            && let (None, Some(prototype)) = (nested.items.first(), &nested.prototype)
        {
            return Ok(prototype.clone());
        }
        match self.elements() {
            Elements::Chars(_) => Ok(Self::Char(' ')),
            Elements::Nested([first, ..]) => first.typical(),
            _ => Ok(Self::Bit(false)),
        }
    }

    /// The same structure with blanks for characters, and zeros for numbers and namespaces.
    pub fn typical(&self) -> Result<Self> {
        self.typical_sharing(&mut FxHashMap::default())
    }

    /// Shared items stay shared, or an array that was doubled fifty times would never be done.
    fn typical_sharing(&self, done: &mut FxHashMap<*const Array, Value>) -> Result<Self> {
        let array = match self {
            Self::Char(_) => return Ok(Self::Char(' ')),
            Self::Array(array) if array.depth() > 0 => array,
            _ => return Ok(Self::Bit(false)),
        };
        if let Some(known) = done.get(&Rc::as_ptr(array)) {
            return Ok(known.clone());
        }
        let shape = self.shape().into();
        let typical = match self.elements() {
            Elements::Nested([]) => Self::new(shape, array.data().clone()),
            Elements::Nested(items) => {
                let mut types = room::allocate(Kind::Nested, items.len())?;
                for item in items {
                    types.push(item.typical_sharing(done)?);
                }
                Self::from_items(shape, types)?
            }
            simple => {
                let fill = self.prototype()?;
                let mut data = Data::with_room(fill.kind(), simple.len())?;
                data.fill(&fill, simple.len())?;
                Self::new(shape, data)
            }
        };
        if Rc::strong_count(array) > 1 {
            done.insert(Rc::as_ptr(array), typical.clone());
        }
        Ok(typical)
    }
}

impl Kind {
    /// The narrowest storage that holds elements of both kinds.
    #[inline]
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Char | Self::Nested, _) | (_, Self::Char | Self::Nested) => Self::Nested,
            (Self::Complex, _) | (_, Self::Complex) => Self::Complex,
            (Self::Decimal, _) | (_, Self::Decimal) => Self::Decimal,
            (Self::Float(_), Self::Float(_)) => Self::Float(Format::Double),
            (Self::Float(format), _) | (_, Self::Float(format)) => Self::Float(format),
            _ => Self::Int,
        }
    }

    #[inline]
    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Char | Self::Nested)
    }
}
