//! The primitives that move, select and find elements.

mod limits;

pub use limits::count;
