//! The saved format, which `manuals/saved-format.md` specifies.
//!
//! A file is a run of entries. Each starts with a keyword in the first column and goes on over
//! indented lines, so both directions stream, a line at a time. A new kind of object, value or
//! level is a new keyword: one arm in the writer, and one in the reader.

pub(super) mod escape;
mod read;
mod read_value;
mod scanner;
mod write;
mod write_value;

pub use read::{dialect_named, read, read_label};
pub use write::{dialect_word, write};

use super::refusal::Result;
use super::{Entry, Format};
use crate::number;
use crate::syntax::Class;
use crate::workspace::{Image, WorkspaceId};

pub const EXTENSION: &str = "tbws";
/// The first line is this and the version.
pub const SIGNATURE: &str = "typeball workspace";
const VERSION: u32 = 1;

pub(super) static FORMAT: Format = Format {
    name: "typeball",
    title: "typeball's saved workspace",
    extension: EXTENSION,
    recognise: |source| {
        let mut lines = source.head().lines().map(str::trim);
        lines
            .find(|line| !line.is_empty() && !line.starts_with('⍝'))
            .is_some_and(|line| line.starts_with(SIGNATURE))
    },
    read: |source| Ok(read_entry(&mut source.text()?.as_bytes(), source.name)?.into()),
    write: Some(|entries, _, out| {
        for Entry { id, image, .. } in entries {
            let label = Label {
                library: id.library,
                name: Some(id.name.clone()),
                ..Label::default()
            };
            write(&label, image, out)?;
        }
        Ok(Vec::new())
    }),
    ..Format::READ_ONLY
};

/// `name` serves for a workspace that has none of its own.
pub(super) fn read_entry(input: &mut dyn std::io::BufRead, name: &str) -> Result<Entry> {
    let (label, image) = read(input)?;
    let name = label.name.unwrap_or_else(|| name.into());
    let entry = Entry::new(
        WorkspaceId {
            library: label.library,
            name,
        },
        image,
    );
    Ok(Entry {
        saver: label.saver,
        ..entry
    })
}

/// An image as compressed bytes, for an array to hold.
pub fn pack(image: &Image) -> std::io::Result<Vec<u8>> {
    let mut text = Vec::new();
    write(&Label::default(), image, &mut text)?;
    Ok(miniz_oxide::deflate::compress_to_vec_zlib(&text, 1))
}

/// The way back, if the text takes no more than so many bytes.
pub fn unpack(bytes: &[u8], limit: usize) -> Result<Image> {
    let text = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(bytes, limit)
        .map_err(|_| super::refusal::unreadable("it is damaged, or too large for the workspace"))?;
    Ok(read(&mut &text[..])?.1)
}

const FLOATS: [(&str, number::Format); 4] = [
    ("hex", number::Format::Hex),
    ("double", number::Format::Double),
    ("star", number::Format::Star),
    ("pdp", number::Format::Pdp),
];

const CLASSES: [(&str, Class); 7] = [
    ("value", Class::Value),
    ("niladic", Class::Niladic),
    ("function", Class::Function),
    ("hybrid", Class::Hybrid),
    ("monadic-operator", Class::MonadicOperator),
    ("dyadic-operator", Class::DyadicOperator),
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
        .ok_or_else(|| super::literal::cannot_hold("something that it has no word for"))
}

fn meaning_of<T: Copy>(table: &[(&str, T)], keyword: &str) -> Option<T> {
    table
        .iter()
        .find(|(own, _)| *own == keyword)
        .map(|&(_, meaning)| meaning)
}

#[cfg(test)]
mod tests;
