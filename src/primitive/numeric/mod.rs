//! The primitives that compute with numbers.

mod coerce;
mod tolerance;

pub use coerce::{booleans, floats, integer, integer_at, integers};
pub use tolerance::{Tolerance, equal, integers_are_exact};
