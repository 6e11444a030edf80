//! The primitives, as pure functions of arrays.
//!
//! [`monadic`] and [`dyadic`] take their arguments by value, so that one which nothing else refers
//! to can become the result.

mod axis;
mod context;
mod dispatch;
pub mod numeric;
pub mod structural;

pub use axis::axis_list;
pub use context::{Axis, Context, Subscripts};
pub use dispatch::{dyadic, monadic};
pub use structural::{
    Selector, append, assign_indexed, assign_picked, assign_places, index, matches, places, strand,
};
