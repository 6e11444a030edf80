//! Numbered libraries, the saved format, and a reader for each legacy format.
//!
//! Everything here deals in [`Image`]s, and nothing is ever executed. A library is a folder of
//! saved workspaces under one root, which any number of accounts and processes may share.

mod file_name;
mod refusal;
mod replace;
mod saved;
mod store;
mod values;
mod zcode;

pub use file_name::file_name;
pub use refusal::Refusal;
pub use store::Library;
pub use values::{count_of, is_float};
pub use zcode::{atomic_vector, lock_of};

use crate::workspace::Image;

/// A workspace that has been read, and what its reader could not keep.
#[derive(Debug)]
pub struct Loaded {
    pub image: Image,
    pub warnings: Vec<String>,
}
