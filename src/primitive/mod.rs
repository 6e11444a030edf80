//! The primitives, as pure functions of arrays.

mod context;
pub mod numeric;
pub mod structural;

pub use context::{Axis, Context, Subscripts};
