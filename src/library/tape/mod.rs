//! APL\360's library dump tapes: memory images of workspaces, in blocks, in a container.
//!
//! A workspace stands or falls alone. After damage the reader looks for the next image, and
//! names what it has passed over.

mod blocking;
mod compose;
mod container;
mod directory;
mod layout;
mod memory;
mod tokens;
mod workspace;

pub(super) use tokens::{Spacing, join};

use std::io::{self, Write};

use super::format::Source;
use super::refusal::Result;
use super::{Contents, Entry, Format};
use blocking::Piece;
use container::Container;

pub(super) static AWS: Format = Format {
    name: "apl360-tape",
    title: "APL\\360 dump tape, in an AWS container",
    extension: "aws",
    holds_many: true,
    recognise: |source| Container::Aws.holds_dump(source.bytes),
    read: |source| read(Container::Aws, source),
    write: Some(|entries, _, out| write(Container::Aws, entries, out)),
};

pub(super) static SIMH: Format = Format {
    name: "apl360-tape-simh",
    title: "APL\\360 dump tape, in a SIMH container",
    extension: "tap",
    holds_many: true,
    recognise: |source| Container::Simh.holds_dump(source.bytes),
    read: |source| read(Container::Simh, source),
    write: Some(|entries, _, out| write(Container::Simh, entries, out)),
};

/// The system whose tapes these are.
fn dialect() -> &'static crate::dialect::Dialect {
    crate::dialect::ALL[0]
}

fn read(named: Container, source: &Source) -> Result<Contents> {
    // `--from tape` means a tape in either container.
    let containers = [named, Container::Aws, Container::Simh];
    let container = containers
        .into_iter()
        .find(|own| own.holds_dump(source.bytes))
        .unwrap_or(named);
    let mut contents = Contents::default();
    let mut listed = Vec::new();
    let mut places = rustc_hash::FxHashMap::default();
    let mut first_damage = None;
    for (offset, piece) in blocking::pieces(&container.records(source.bytes), source.bytes.len()) {
        let (id, outcome) = match piece {
            Piece::Image(memory) if memory.is_directory() => {
                listed.extend(directory::workspaces(&memory));
                continue;
            }
            Piece::Image(memory) => match memory.id() {
                id if source.wanted.is_some() && id.as_ref() != source.wanted => continue,
                id => (
                    id,
                    workspace::read(&memory).map_err(|refusal| refusal.to_string()),
                ),
            },
            Piece::Damage(id, cause) => (id, Err(cause)),
        };
        match (outcome, id) {
            (Ok(entry), _) => match places.get(&(entry.id.library, entry.id.name.clone())) {
                Some(&place) => {
                    contents.warnings.push(format!(
                        "{} is there again at byte {offset}; that copy is used",
                        entry.id
                    ));
                    contents.workspaces[place] = entry;
                }
                None => {
                    places.insert(
                        (entry.id.library, entry.id.name.clone()),
                        contents.workspaces.len(),
                    );
                    contents.workspaces.push(entry);
                }
            },
            (Err(cause), id) => {
                first_damage.get_or_insert(offset);
                let cause = format!("at byte {offset}, {cause}");
                match id {
                    Some(id) => contents.lost.push((id, cause)),
                    None => contents.warnings.push(cause),
                }
            }
        }
    }
    // A whole tape may well lack some that its directories list: it is then an incremental dump.
    if let Some(offset) = first_damage {
        places.extend(
            contents
                .lost
                .iter()
                .map(|(id, _)| ((id.library, id.name.clone()), 0)),
        );
        listed.retain(|id| places.insert((id.library, id.name.clone()), 0).is_none());
        let cause = format!(
            "the directory lists it, but it is not found; the damage starts at byte {offset}"
        );
        contents
            .lost
            .extend(listed.into_iter().map(|id| (id, cause.clone())));
    }
    Ok(contents)
}

fn write(container: Container, entries: &[Entry], out: &mut dyn Write) -> io::Result<Vec<String>> {
    let mut warnings = Vec::new();
    let mut records = vec![Some(blocking::label("HDR1")), None];
    for entry in entries {
        let (memory, lost) = compose::compose(entry)
            .map_err(|error| io::Error::other(format!("{}: {error}", entry.id)))?;
        warnings.extend(
            lost.iter()
                .map(|warning| format!("{}: {warning}", entry.id)),
        );
        records.extend(blocking::blocks(&memory).into_iter().map(Some));
    }
    records.extend([None, Some(blocking::label("EOF1")), None, None]);
    container.write(&records, out)?;
    Ok(warnings)
}
