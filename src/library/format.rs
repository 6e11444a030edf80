//! The registry of formats. A file's format is told from how its content starts.

use std::cell::OnceCell;
use std::io::{self, Write};

use super::refusal::{Result, unreadable};
use super::{
    Contents, Entry, apl11, aplascii, aplsf, atf, dyalog_source, gnu_script, gnu_xml, listing,
    mnemonics, saved, tape,
};
use crate::charset::{TextReader, decode};
use crate::syntax::Reader;
use crate::workspace::WorkspaceId;

/// So many bytes of a file decide its format.
pub(super) const HEAD: usize = 1 << 16;

/// The first to recognise a file reads it, so those with a signature come before the guesses.
pub static FORMATS: &[&Format] = &[
    &saved::FORMAT,
    &tape::AWS,
    &tape::SIMH,
    &aplsf::FORMAT,
    &apl11::WORKSPACE,
    &atf::PC,
    &atf::EBCDIC,
    &gnu_xml::FORMAT,
    &gnu_script::FORMAT,
    &aplascii::FORMAT,
    &mnemonics::CDC,
    &mnemonics::DEC,
    &apl11::FUNCTION,
    &dyalog_source::FORMAT,
    &listing::FORMAT,
];

/// Writes workspaces, and says what it could not keep of them.
type Writer = fn(&[Entry], Reader, &mut dyn Write) -> io::Result<Vec<String>>;

#[derive(Debug)]
pub struct Format {
    /// As `--from`, `--to` and `inspect` spell it.
    pub name: &'static str,
    pub title: &'static str,
    /// It chooses the format of a file to be written, and never of one to be read.
    pub extension: &'static str,
    /// One file holds whole libraries.
    pub holds_many: bool,
    pub(super) recognise: fn(&Source) -> bool,
    pub(super) read: fn(&Source) -> Result<Contents>,
    pub(super) write: Option<Writer>,
}

impl Format {
    /// What a format's definition need not repeat.
    pub(super) const READ_ONLY: Self = Self {
        name: "",
        title: "",
        extension: "",
        holds_many: false,
        recognise: |_| false,
        read: |_| Err(unreadable("this format cannot be read")),
        write: None,
    };

    pub fn named(name: &str) -> Option<&'static Self> {
        let name = if name.eq_ignore_ascii_case("tape") {
            tape::AWS.name
        } else {
            name
        };
        FORMATS
            .iter()
            .copied()
            .find(|format| format.name.eq_ignore_ascii_case(name))
    }

    /// The format to write when none is named.
    pub fn for_path(path: &std::path::Path) -> &'static Self {
        let extension = path.extension().unwrap_or_default();
        let mut formats = FORMATS
            .iter()
            .copied()
            .filter(|format| format.is_writable());
        match formats.find(|format| extension.eq_ignore_ascii_case(format.extension)) {
            Some(format) => format,
            None if extension.eq_ignore_ascii_case("txt") => &listing::FORMAT,
            None => &saved::FORMAT,
        }
    }

    pub fn is_writable(&self) -> bool {
        self.write.is_some()
    }

    pub(super) fn of(source: &Source) -> Option<&'static Self> {
        if listing::is_exported(source.head()) {
            return Some(&listing::FORMAT);
        }
        FORMATS
            .iter()
            .copied()
            .find(|format| (format.recognise)(source))
    }
}

/// A file, or for recognising it just its start.
pub(super) struct Source<'a> {
    pub bytes: &'a [u8],
    /// The file's name, up to its first dot.
    pub name: &'a str,
    /// In lower case.
    pub extension: &'a str,
    /// The system for a text that names none.
    pub reader: Reader,
    /// A file of many workspaces need give no other.
    pub wanted: Option<&'a WorkspaceId>,
    head: OnceCell<String>,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8], name: &'a str, extension: &'a str, reader: Reader) -> Self {
        Self {
            bytes,
            name,
            extension,
            reader,
            wanted: None,
            head: OnceCell::new(),
        }
    }

    /// The first lines, for as long as they are text.
    pub fn head(&self) -> &str {
        self.head.get_or_init(|| {
            let mut reader = TextReader::default();
            reader.feed(&self.bytes[..self.bytes.len().min(HEAD)]);
            reader.finish();
            std::iter::from_fn(|| reader.next_line()?.ok())
                .map(|line| line + "\n")
                .collect()
        })
    }

    pub fn text(&self) -> Result<String> {
        decode(self.bytes).map_err(|error| unreadable(error.to_string()))
    }

    pub fn entry(&self) -> Entry {
        Entry::named(self.name)
    }
}
