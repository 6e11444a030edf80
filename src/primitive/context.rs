//! The implicit arguments of a primitive.

use std::cell::Cell;

use crate::array::{Kind, Value};
use crate::attention::Attention;
use crate::dialect::{Along, Dialect};
use crate::error::{ErrorKind, Result};
use crate::number::Format;

/// What stands between brackets, from left to right. An omitted item is `None`.
pub type Subscripts = [Option<Value>];

/// The axis of a call, as it was written. The primitive decides whether it is a proper one.
#[derive(Clone, Copy, Debug)]
pub struct Axis<'a> {
    pub along: Along,
    pub brackets: Option<&'a Subscripts>,
}

/// The rules and settings in force. A setting is `None` while it has no valid value, which
/// is an error only for an operation that needs it.
#[derive(Clone, Debug)]
pub struct Context {
    pub dialect: &'static Dialect,
    /// The format in which new floats are made.
    pub floats: Format,
    /// Dyalog's `⎕FR←1287`: new floats are decimals instead, and the tolerance is `⎕DCT`.
    pub decimal: bool,
    pub origin: Option<i64>,
    /// The relative comparison tolerance.
    pub tolerance: Option<f64>,
    /// The same tolerance as XM6 counted it, in units of the last hexadecimal digit.
    pub fuzz: i64,
    pub link: Cell<Option<i64>>,
    pub digits: Option<usize>,
    pub width: Option<usize>,
    /// Dyalog's `⎕DIV←1`: division by zero gives zero.
    pub zero_quotient: bool,
    pub attention: Attention,
}

impl Context {
    /// The format of new floats, unless they are decimals.
    #[inline]
    pub fn binary(&self) -> Option<Format> {
        (!self.decimal).then_some(self.floats)
    }

    /// The stored type of new floats.
    #[inline]
    pub fn float_kind(&self) -> Kind {
        self.binary().map_or(Kind::Decimal, Kind::Float)
    }

    #[inline]
    pub fn origin(&self) -> Result<i64> {
        needed(self.origin, "⎕IO must be 0 or 1")
    }

    #[inline]
    pub fn tolerance(&self) -> Result<f64> {
        needed(self.tolerance, "⎕CT has no valid value")
    }

    pub fn link(&self) -> Result<i64> {
        needed(self.link.get(), "⎕RL has no valid value")
    }

    pub fn digits(&self) -> Result<usize> {
        needed(self.digits, "⎕PP has no valid value")
    }

    pub fn width(&self) -> Result<usize> {
        needed(self.width, "⎕PW has no valid value")
    }

    /// The settings of a clear APL\360 workspace, under the rules of the named dialect.
    #[cfg(test)]
    pub fn sample(dialect: &str) -> Self {
        let dialect = Dialect::named(dialect).expect("a dialect's name");
        Self {
            dialect,
            floats: dialect.arithmetic.floats,
            decimal: false,
            origin: Some(1),
            tolerance: Some(1e-13),
            fuzz: 1023,
            link: Cell::new(Some(16807)),
            digits: Some(10),
            width: Some(120),
            zero_quotient: false,
            attention: Attention::default(),
        }
    }
}

#[inline]
fn needed<T>(setting: Option<T>, cause: &'static str) -> Result<T> {
    setting.ok_or_else(|| ErrorKind::Implicit.because(cause))
}
