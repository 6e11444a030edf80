//! The readers and writers, on small files made for the purpose.

mod aplsf;
mod binary;
mod text;

use super::files::{identify, read_source};
use super::format::Source;
use super::refusal::Result;
use super::{Contents, Entry, Format, listing};
use crate::array::{Value, room};
use crate::dialect::Dialect;
use crate::syntax::Reader;
use crate::workspace::Object;

fn reader() -> Reader {
    Reader::period(Dialect::default())
}

/// The format that is recognised, and what it reads.
fn open(bytes: &[u8], file: &str) -> Result<(&'static str, Contents)> {
    let (name, extension) = file.split_once('.').unwrap_or((file, ""));
    let source = Source::new(bytes, name, extension, reader());
    let format = identify(&source)?.unwrap_or(&listing::FORMAT);
    Ok((format.name, read_source(format, &source)?))
}

fn only(bytes: impl AsRef<[u8]>, file: &str, format: &str) -> Entry {
    let (found, mut contents) = open(bytes.as_ref(), file).unwrap();
    assert_eq!(
        (found, contents.workspaces.len(), contents.complaints()),
        (format, 1, vec![])
    );
    contents.workspaces.remove(0)
}

fn written(format: &str, entries: &[Entry]) -> Vec<u8> {
    let mut bytes = Vec::new();
    Format::named(format).unwrap().write.unwrap()(entries, reader(), &mut bytes).unwrap();
    bytes
}

fn period() -> Entry {
    only(
        include_str!("../../../tests/samples/period.tbws"),
        "x",
        "typeball",
    )
}

/// With the files in `tests/samples`, a good file of every format.
pub fn samples() -> Vec<Vec<u8>> {
    let writable = super::FORMATS.iter().filter(|format| format.is_writable());
    let written = writable.map(|format| written(format.name, &[period()]));
    let made = [aplsf::sample(), binary::apl11_sample(f64::to_le_bytes)];
    written
        .chain(made)
        .chain(text::SAMPLES.map(Vec::from))
        .collect()
}

pub fn format_of(bytes: &[u8]) -> Option<&'static str> {
    Some(open(bytes, "x").ok()?.0)
}

fn object<'a>(entry: &'a Entry, name: &str) -> Option<&'a Object> {
    entry
        .image
        .objects
        .iter()
        .find(|(own, _)| own == name)
        .map(|(_, object)| object)
}

fn lines<'a>(entry: &'a Entry, name: &str) -> &'a [String] {
    match object(entry, name) {
        Some(Object::Function(function)) => &function.lines,
        other => panic!("{name} is {other:?}; {:?}", entry.warnings),
    }
}

fn value<'a>(entry: &'a Entry, name: &str) -> &'a Value {
    match object(entry, name) {
        Some(Object::Variable(value)) => value,
        other => panic!("{name} is {other:?}; {:?}", entry.warnings),
    }
}

fn script(entry: &Entry) -> Vec<&str> {
    entry
        .image
        .script
        .iter()
        .map(|line| line.text.as_str())
        .collect()
}

/// Cuts the file at every byte, and changes every byte. Whatever is then read must fit in a
/// small workspace, and must be fit to load.
fn survives_damage(bytes: &[u8], file: &str) {
    room::set_size(1 << 20);
    let read = |bytes: &[u8]| {
        for entry in open(bytes, file)
            .into_iter()
            .flat_map(|(_, contents)| contents.workspaces)
        {
            entry.into_loaded(reader());
        }
        assert_eq!(room::free(), 1 << 20);
    };
    for at in 0..bytes.len() {
        // The middle of a run of zeros is padding.
        if at % 16 != 0
            && bytes[at.saturating_sub(8)..]
                .iter()
                .take(16)
                .all(|&byte| byte == 0)
        {
            continue;
        }
        read(&bytes[..at]);
        for byte in [bytes[at] ^ 1 << (at % 8), b"\xFF\0'\n9{[ "[at % 8]] {
            read(&[&bytes[..at], &[byte], &bytes[at + 1..]].concat());
        }
    }
}
