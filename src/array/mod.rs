//! Values: unboxed scalars, and reference-counted arrays of typed elements.
//!
//! The stored type shows in the old displays, so nothing here changes it. Every array is
//! charged to the workspace for as long as it lives (see [`room`]).

mod bits;
mod data;
pub mod heap;
mod movement;
mod narrow;
mod nesting;
mod packed;
pub mod room;
mod single;
mod stored;
mod value;
pub mod vectors;

pub use bits::{BitSlice, Bits};
pub use data::{Data, Elements, Kind, Nested};
pub use movement::Positions;
pub use narrow::Narrow;
pub use nesting::MOST_DEPTH;
pub use nesting::check_depth;
pub use single::{Single, Sort};
pub use stored::Array;
pub use value::{Shape, SpaceId, Value, product};
