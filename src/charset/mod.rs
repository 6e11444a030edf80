//! Characters, and the tables of `charsets/`.
//!
//! Inside typeball a character is a `char` and takes one column. Unicode has no underscored
//! letters, so each is held as a single stand-in code point, which only this module knows.

mod character;

pub use character::*;
