//! The saved format, which `manuals/saved-format.md` specifies.
//!
//! A file is a run of entries. Each starts with a keyword in the first column and goes on over
//! indented lines, so both directions stream, a line at a time. A new kind of object, value or
//! level is a new keyword: one arm in the writer, and one in the reader.

mod escape;
mod read;
mod read_value;
mod scanner;
mod write;
mod write_value;

pub use read::{read, read_label};
pub use write::write;

use crate::number::Format;
use crate::syntax::Class;

pub const EXTENSION: &str = "tbws";
/// The first line is this and the version.
pub const SIGNATURE: &str = "typeball workspace";
const VERSION: u32 = 1;

const FLOATS: [(&str, Format); 4] = [
    ("hex", Format::Hex),
    ("double", Format::Double),
    ("star", Format::Star),
    ("pdp", Format::Pdp),
];

const CLASSES: [(&str, Class); 4] = [
    ("value", Class::Value),
    ("niladic", Class::Niladic),
    ("function", Class::Function),
    ("group", Class::Group),
];

/// What a library knows of a workspace. It comes first, so that listing reads no further.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    pub library: Option<u32>,
    pub name: Option<String>,
    pub saver: Option<u32>,
    /// When it was first saved, in nanoseconds since 1970.
    pub created: Option<u64>,
}

fn keyword_of<T: PartialEq>(
    table: &[(&'static str, T)],
    meaning: &T,
) -> std::io::Result<&'static str> {
    let entry = table.iter().find(|(_, own)| own == meaning);
    entry
        .map(|&(keyword, _)| keyword)
        .ok_or_else(|| unsavable("something that it has no word for"))
}

fn meaning_of<T: Copy>(table: &[(&str, T)], keyword: &str) -> Option<T> {
    table
        .iter()
        .find(|(own, _)| *own == keyword)
        .map(|&(_, meaning)| meaning)
}

fn unsavable(what: &str) -> std::io::Error {
    std::io::Error::other(format!("the saved format cannot hold {what}"))
}

#[cfg(test)]
mod tests;
