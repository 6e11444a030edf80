//! Texts typed for a terminal without APL's characters, in DEC's mnemonics or in CDC's.
//!
//! They are what one would have typed, so the system's own typing rules apply, case included.

use super::format::Source;
use super::listing::{self, Line};
use super::refusal::{Result, unreadable};
use super::{Contents, Format};
use crate::charset::{CONTINUATION, Spelled};
use crate::dialect::{Dialect, TypingRules};

pub(super) static DEC: Format = Format {
    name: "dec-mnemonics",
    title: "APLSF text, with .RO for ⍴",
    recognise: |source| recognise("aplsf", source),
    read: |source| read("aplsf", source),
    ..Format::READ_ONLY
};

pub(super) static CDC: Format = Format {
    name: "cdc-mnemonics",
    title: "APL*STAR text, with $RO for ⍴",
    recognise: |source| recognise("star", source),
    read: |source| read("star", source),
    ..Format::READ_ONLY
};

/// A line starts with a spelled del, or every line is an assignment, a comment or a command.
fn recognise(system: &str, source: &Source) -> bool {
    let Some(dialect) = Dialect::named(system).filter(|_| !source.head().contains(['∇', '←', '⍫']))
    else {
        return false;
    };
    let lines = source
        .head()
        .lines()
        .map(|line| translate(line.trim(), &dialect.typing, &mut |_| {}));
    let lines: Vec<String> = lines
        .filter(|line| !line.is_empty() && !line.starts_with(['⍝', ')']))
        .collect();
    let assigns = |line: &String| {
        line.split_once('←')
            .is_some_and(|(name, _)| crate::syntax::is_name(name.trim().trim_start_matches('⎕')))
    };
    lines.iter().any(|line| {
        line == "∇"
            || line == "⍫"
            || line.ends_with('∇') && lines.iter().any(|line| line.starts_with('∇'))
    }) || !lines.is_empty() && lines.iter().all(assigns)
}

fn read(system: &str, source: &Source) -> Result<Contents> {
    let dialect = Dialect::named(system)
        .ok_or_else(|| unreadable(format!("there is no dialect {system}")))?;
    let (mut lines, mut warnings) = (Vec::<Line>::new(), Vec::new());
    for (number, line) in listing::numbered(&source.text()?) {
        let mut unknown = |spelling: &[char]| {
            warnings.push(format!(
                "line {number}: {} is no mnemonic",
                String::from_iter(spelling)
            ))
        };
        let line = translate(&line, &dialect.typing, &mut unknown);
        match lines.last_mut() {
            Some((_, before)) if before.trim_end().ends_with(CONTINUATION) => {
                before.truncate(before.trim_end().len() - CONTINUATION.len_utf8());
                *before += &line;
            }
            _ => lines.push((number, line)),
        }
    }
    let mut entry = source.entry();
    entry.image.dialect = Some(dialect);
    entry.warnings = warnings;
    listing::Parser::new(&mut entry, dialect, lines).parse()?;
    listing::require_something(entry)
}

fn translate(line: &str, rules: &TypingRules, unknown: &mut dyn FnMut(&[char])) -> String {
    let characters: Vec<char> = line.chars().collect();
    let mut rest = &characters[..];
    let mut text = String::new();
    while let [first, ..] = *rest {
        let keys = || rules.teletype_keys.iter().chain(rules.synonyms);
        let itself = || {
            keys()
                .find(|(key, _)| *key == first)
                .map_or(rules.folding.case.fold(first), |&(_, glyph)| glyph)
        };
        let (character, length) = match rules.mnemonics.read(rest) {
            Spelled::Glyph(glyph, length) => (glyph, length),
            Spelled::Itself => (itself(), 1),
            Spelled::Unknown(length) => {
                unknown(&rest[..length]);
                (first, 1)
            }
        };
        text.push(character);
        rest = &rest[length..];
    }
    text
}
