//! The primitives, as pure functions of arrays.

mod axis;
mod context;
pub mod numeric;
pub mod structural;

pub use context::{Axis, Context, Subscripts};
