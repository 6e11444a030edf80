//! The questions that a dialect answers, a file for each aspect of the language.

mod arithmetic;
mod display;
mod structure;
mod typing;

pub use arithmetic::*;
pub use display::*;
pub use structure::*;
pub use typing::*;
