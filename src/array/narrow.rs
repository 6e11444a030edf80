//! Small integers, a byte each, such as sums of Booleans give.
//!
//! They are integers like any others, and only a few loops know of the bytes. The first look at
//! the [elements](super::Data::elements) widens them, into memory that was set aside at the start
//! so that it cannot fail.

use std::cell::{Cell, OnceCell};
use std::fmt;

use super::vectors::vectorised;
use super::{Data, Kind, Value, room};
use crate::error::Result;

pub struct Narrow {
    bytes: Vec<i8>,
    /// No byte is less than the first, or greater than the second.
    bounds: [i8; 2],
    wide: OnceCell<Vec<i64>>,
    spare: Cell<Vec<i64>>,
}

impl Narrow {
    /// More could not be widened between two looks at ATTN.
    pub const MOST: usize = 1 << 23;

    pub fn data(bytes: Vec<i8>, bounds: [i8; 2]) -> Result<Data> {
        let spare = room::allocate(Kind::Int, bytes.len())?.into();
        Ok(Data::Narrow(Box::new(Self {
            bytes,
            bounds,
            wide: OnceCell::new(),
            spare,
        })))
    }

    #[inline]
    pub fn bytes(&self) -> &[i8] {
        &self.bytes
    }

    pub fn bounds(&self) -> [i8; 2] {
        self.bounds
    }

    #[cold]
    #[inline(never)]
    pub(super) fn wide(&self) -> &[i64] {
        self.wide.get_or_init(|| {
            let mut wide = self.spare.take();
            let target = &mut wide;
            vectorised!(target.extend(self.bytes.iter().map(|&byte| i64::from(byte))));
            wide
        })
    }

    #[cold]
    pub(super) fn take_wide(&mut self) -> Vec<i64> {
        self.wide();
        self.wide.take().unwrap_or_default()
    }
}

impl fmt::Debug for Narrow {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.bytes.fmt(out)
    }
}

impl Value {
    pub fn as_narrow(&self) -> Option<&Narrow> {
        match self {
            Self::Array(array) if let Data::Narrow(narrow) = array.data() => Some(narrow),
            _ => None,
        }
    }
}
