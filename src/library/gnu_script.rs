//! GNU APL's scripts, and what its `)DUMP` writes: a listing that belongs to APL2's dialect.

use super::format::Source;
use super::refusal::Result;
use super::{Contents, Format, entry, listing};

pub(super) static FORMAT: Format = Format {
    name: "gnu-script",
    title: "GNU APL script or )DUMP",
    recognise: |source| {
        let text = source.head();
        let runs_it = |word: &str| word.rsplit(['/', '!']).next() == Some("apl");
        let command = text.lines().next().filter(|line| line.starts_with("#!"));
        command.is_some_and(|line| line.split_whitespace().any(runs_it))
            || text.contains("⎕FIO")
            || text.contains("\n⎕TZ←")
    },
    read,
    ..Format::READ_ONLY
};

fn read(source: &Source) -> Result<Contents> {
    let mut entry = source.entry();
    entry.image.dialect = entry::apl2();
    let lines = listing::numbered(&source.text()?);
    listing::Parser::new(&mut entry, source.reader.dialect, lines).parse()?;
    let mut script = std::mem::take(&mut entry.image.script);
    script.retain(|line| {
        !entry.is_foreign_setting(
            line.text
                .split(['←', '['])
                .next()
                .unwrap_or_default()
                .trim(),
        )
    });
    entry.image.script = script;
    listing::require_something(entry)
}
