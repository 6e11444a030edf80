//! The evaluator.

mod terminal;

pub use terminal::*;
