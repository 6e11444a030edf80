//! Characters, and the tables of `charsets/`.
//!
//! Inside typeball a character is a `char` and takes one column. Unicode has no underscored
//! letters, so each is held as a single stand-in code point, which only this module knows.
//! A table is parsed when it is first used, so a run pays only for those that it needs.

mod aplsf_vector;
mod character;
mod code;
mod fold;
pub mod layout;
mod mnemonic;
pub mod overstrike;
mod row;
mod table;
mod text;

pub use aplsf_vector::*;
pub use character::*;
pub use code::*;
pub use fold::*;
pub use mnemonic::*;
pub use row::*;
pub use text::*;
