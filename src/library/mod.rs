//! Numbered libraries, the saved format, and a reader for each legacy format.
//!
//! Everything here deals in [`Image`]s, and nothing is ever executed. A library is a folder of
//! saved workspaces under one root, which any number of accounts and processes may share.
//! A format is one module that defines a [`Format`], and one line in [`FORMATS`].

mod built_in;
mod entry;
mod file_name;
mod files;
mod format;
mod ledger;
mod levels;
mod literal;
mod mount;
mod paths;
mod refusal;
mod replace;
mod store;
mod survey;
mod values;
mod zcode;

mod apl11;
mod aplascii;
mod aplsf;
mod atf;
mod dyalog_source;
mod gnu_script;
mod gnu_xml;
mod listing;
mod mnemonics;
mod saved;
mod tape;
mod unsupported;

pub use aplsf::words as pdp;
pub use entry::{Contents, Entry};
pub use file_name::file_name;
pub use files::{LARGEST_TEXT, read_path, read_whole, write_file};
pub use format::{FORMATS, Format};
pub use ledger::{Quota, Usage};
pub use listing::{is_dfn, literal_setting};
pub use paths::Paths;
pub use refusal::Refusal;
pub use replace::replace;
pub use saved::{pack, unpack};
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

#[cfg(test)]
pub mod tests;
