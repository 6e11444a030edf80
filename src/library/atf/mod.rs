//! APL2's transfer files, which `)OUT` writes and `)IN` reads: objects in 80-byte records.

mod coding;
mod read;
mod write;

pub(super) use coding::ebcdic;

use super::Format;
use coding::Coding;

const RECORD: usize = 80;
/// The columns of a record that hold its object.
const CONTENT: usize = 71;

pub(super) static PC: Format = Format {
    name: "atf",
    title: "APL2 transfer file, in the PC's code",
    extension: "atf",
    holds_many: false,
    recognise: |source| read::recognise(Coding::Pc, source),
    read: read::read,
    write: Some(|entries, _, out| write::write(Coding::Pc, entries, out)),
};

pub(super) static EBCDIC: Format = Format {
    name: "atf-ebcdic",
    title: "APL2 transfer file, in EBCDIC",
    extension: "atf",
    holds_many: false,
    recognise: |source| read::recognise(Coding::Ebcdic, source),
    read: read::read,
    write: Some(|entries, _, out| write::write(Coding::Ebcdic, entries, out)),
};
