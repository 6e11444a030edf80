//! Values: unboxed scalars, and reference-counted arrays of typed elements.
//!
//! The stored type shows in the old displays, so nothing here changes it. Every array is
//! charged to the workspace for as long as it lives (see [`room`]).

mod bits;
mod data;
mod nesting;
pub mod room;
mod value;

pub use bits::{BitSlice, Bits};
pub use data::{Data, Elements, Kind, Nested};
pub use nesting::MOST_DEPTH;
pub use value::{Array, Shape, SpaceId, Value};
