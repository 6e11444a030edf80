//! Why a function of numbers has no value. A fault costs nothing until it is made an error.

use crate::error::{Error, ErrorKind};

#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    Overflow,
    /// There is no value at all, for this reason.
    Undefined(&'static str),
    /// The argument is outside the set that the function allows, for this reason.
    Outside(&'static str),
    /// The value is complex, which most systems report as this kind of error, for this reason.
    NotReal(ErrorKind, &'static str),
}

pub(super) type Outcome<T> = Result<T, Fault>;

pub(super) const ZERO_DIVISOR: Fault = Fault::Undefined("division by zero");
pub(super) const LOGARITHM_OF_ZERO: Fault = Fault::Undefined("0 has no logarithm");
pub(super) const NEEDS_REAL: Fault = Fault::Undefined("a real number is needed, not a complex one");
pub(super) const POLE: Fault = Fault::Undefined("a negative integer has no factorial");
pub(super) const EVEN_ROOT: Fault =
    Fault::NotReal(ErrorKind::Range, "a negative number has no such root");

/// A result that is `None` because it is too large.
#[inline(always)]
pub(super) fn ranged<T>(result: Option<T>) -> Outcome<T> {
    result.ok_or(Fault::Overflow)
}

impl From<Fault> for Error {
    #[cold]
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Overflow => ErrorKind::Domain.because("a number is too large for this system"),
            Fault::Undefined(cause) => ErrorKind::Domain.because(cause),
            Fault::Outside(cause) => ErrorKind::Range.because(cause),
            Fault::NotReal(kind, cause) => kind.because(cause),
        }
    }
}
