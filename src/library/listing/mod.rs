//! Listings: definitions between dels, typed plainly or printed with line numbers, among
//! assignments, commands and whatever else a file has gathered.
//!
//! Every text format comes here once its characters are APL's. Assignments are handed on
//! unevaluated. Nothing else outside a definition is ever run, and what is passed over is reported.

mod commands;
mod definition;
mod header;
mod parse;
mod scan;
mod write;

pub use commands::literal_setting;
pub(super) use header::{bare_header, function_name};
pub use parse::is_dfn;
pub(super) use parse::{Line, Parser, numbered};

use super::format::Source;
use super::refusal::{Result, unreadable};
use super::{Contents, Entry, Format};
use crate::dialect::Dialect;

/// The first line of a listing that typeball wrote. Only there do escapes and notes count.
const MARK: &str = "⍝ typeball listing";
/// It starts a comment that says what APL has no way to say.
const NOTE: &str = "⍝: ";

pub(super) static FORMAT: Format = Format {
    name: "listing",
    title: "∇ listing or printed session",
    extension: "apl",
    holds_many: false,
    recognise: |source| source.head().contains(['∇', '←']),
    read,
    write: Some(write::write),
};

pub(super) fn is_exported(text: &str) -> bool {
    text.lines().any(|line| line.trim() == MARK)
}

fn read(source: &Source) -> Result<Contents> {
    let text = source
        .text()
        .map_err(|refusal| refusal.at("it is in no known binary format, and as text"))?;
    let exported = is_exported(&text);
    let named = text
        .lines()
        .find_map(|line| line.strip_prefix(NOTE)?.strip_prefix("dialect "));
    let mut entry = source.entry();
    if let Some(name) = named.filter(|_| exported) {
        let dialect = super::saved::dialect_named(name.trim());
        entry.image.dialect = Some(
            dialect.ok_or_else(|| unreadable(format!("this typeball has no dialect {name}")))?,
        );
    }
    let mut parser = Parser::new(&mut entry, source.reader.dialect, numbered(&text));
    parser.exported = exported;
    parser.parse()?;
    if exported {
        Ok(entry.into())
    } else {
        require_something(entry)
    }
}

/// Reads lines that are in APL's characters, and belong to this system.
pub(super) fn read_lines(
    source: &Source,
    dialect: Option<&'static Dialect>,
    lines: Vec<Line>,
) -> Result<Entry> {
    let mut entry = source.entry();
    entry.image.dialect = dialect;
    Parser::new(&mut entry, source.reader.dialect, lines).parse_file(source.name, false)?;
    Ok(entry)
}

/// Any text would pass for a listing with nothing in it.
pub(super) fn require_something(entry: Entry) -> Result<Contents> {
    if entry.image.objects.is_empty() && entry.image.script.is_empty() {
        let causes: String = entry
            .warnings
            .iter()
            .map(|warning| format!("; {warning}"))
            .collect();
        return Err(unreadable(format!(
            "it is a text with no definition or assignment in it{causes}"
        )));
    }
    Ok(entry.into())
}
