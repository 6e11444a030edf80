//! Writes a workspace as a listing that reads back with the same functions and the same bits.
//!
//! It is plain APL wherever that can be exact. A character that the reader would fold, or take
//! for the end of something, is escaped as in the saved format.

use std::io::{Result, Write};

use super::commands::SETTERS;
use super::parse::is_dfn;
use super::scan::{Scan, is_del};
use super::{MARK, NOTE};
use crate::array::Value;
use crate::charset::{Case, Folding, NEWLINE, fold_line};
use crate::dialect::Dialect;
use crate::library::Entry;
use crate::library::literal::{expression, numbers, quoted};
use crate::library::paths::refuse_namespaces;
use crate::library::saved::{dialect_word, escape};
use crate::syntax::Reader;
use crate::workspace::{Definition, Object};

pub fn write(entries: &[Entry], reader: Reader, out: &mut dyn Write) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    for entry in entries {
        let dialect = entry.image.dialect.unwrap_or(reader.dialect);
        let spans_lines = !dialect.typing.repertoire.is_unicode();
        refuse_namespaces(&entry.image)?;
        heading(entry, out)?;
        for (name, object) in &entry.image.objects {
            match object {
                Object::Variable(value) => variable(name, value, spans_lines, out)?,
                Object::Function(definition) => function(definition, spans_lines, out)?,
                Object::Group(members) => writeln!(
                    out,
                    "\n)GROUP {}",
                    spelled(&format!("{name} {}", members.join(" ")), false).trim_end()
                )?,
                Object::Operation(_) => warnings.push(format!(
                    "{name} is a function without a text of its own, and is left out"
                )),
                _ => warnings.push(format!("{name} has no valid value, and is left out")),
            }
        }
        if !entry.image.levels.is_empty() {
            warnings
                .push("a listing has no state indicator, so only the global names are kept".into());
        }
    }
    Ok(warnings)
}

fn heading(Entry { id, image, .. }: &Entry, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{MARK}")?;
    // Without a dialect it loads in whichever is in force, as any other listing does.
    if let Some(dialect) = image
        .dialect
        .filter(|&dialect| dialect != Dialect::default())
    {
        writeln!(out, "{NOTE}dialect {}", dialect_word(dialect))?;
    }
    if let Some(stamp) = &image.saved {
        let date = stamp
            .odd_date
            .as_deref()
            .map(|date| format!(" {}", escape::word(date)));
        writeln!(
            out,
            "{NOTE}saved {}{}",
            stamp.time,
            date.unwrap_or_default()
        )?;
    }
    if let Some(hash) = image.lock {
        writeln!(out, "{NOTE}lock {hash:016X}")?;
    }
    let library = id
        .library
        .map(|number| format!("{number} "))
        .unwrap_or_default();
    writeln!(out, ")WSID {library}{}", escape::word(&id.name))?;
    image
        .symbols
        .map_or(Ok(()), |count| writeln!(out, ")SYMBOLS {count}"))
}

fn variable(name: &str, value: &Value, spans_lines: bool, out: &mut dyn Write) -> Result<()> {
    let text = match SETTERS.iter().find(|(_, setting)| *setting == name) {
        Some((command, _)) if spans_lines && value.rank() == 0 => {
            format!("){command} {}", numbers(value.elements()))
        }
        _ if name.starts_with('⎕') && matches!(value, Value::Int(_)) => {
            format!("{name}←{}", numbers(value.elements()))
        }
        _ => format!("{name}←{}", expression(value, &quoted)?),
    };
    writeln!(out, "\n{}", spelled(&text, spans_lines))
}

fn function(definition: &Definition, spans_lines: bool, out: &mut dyn Write) -> Result<()> {
    let del = if definition.locked { '⍫' } else { '∇' };
    let is_dfn = is_dfn(&definition.lines);
    write!(out, "\n{}", if is_dfn { String::new() } else { del.into() })?;
    let mut scan = Scan::default();
    for line in &definition.lines {
        let in_braces = scan.braces > 0;
        scan.line(line);
        let may_close = line.trim_start().starts_with(is_del)
            && (!in_braces || line.trim().chars().count() == 1);
        let misleads = scan.in_quotes || scan.final_del.is_some() || may_close;
        let in_code = |part: &str| !Scan::of(part).in_quotes;
        let breaks_outside = line
            .match_indices(NEWLINE)
            .any(|(at, _)| in_code(&line[..at]));
        let mut text = spelled(line, spans_lines && !misleads && !breaks_outside);
        if misleads {
            text = text
                .replace('\'', "‹27›")
                .replace('∇', "‹2207›")
                .replace('⍫', "‹236B›");
        }
        scan.in_quotes = false;
        writeln!(out, "{text}")?;
    }
    if !is_dfn {
        writeln!(out, "{del}")?;
    }
    for (keyword, lines) in [("trace", &definition.traced), ("stop", &definition.stopped)] {
        if !lines.is_empty() {
            writeln!(
                out,
                "{NOTE}{keyword} {}",
                Vec::from_iter(lines.iter().map(usize::to_string)).join(" ")
            )?;
        }
    }
    Ok(())
}

/// With `spans_lines`, a new line is written as itself.
fn spelled(text: &str, spans_lines: bool) -> String {
    let escaped = |line: &str| {
        escape::escaped(line, |character, last| {
            character == ' ' && last || would_fold(character)
        })
    };
    if !spans_lines || text.is_empty() {
        return escaped(text);
    }
    let lines = text.split(NEWLINE).map(|line| {
        if line.is_empty() {
            String::new()
        } else {
            escaped(line)
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn would_fold(character: char) -> bool {
    let folding = Folding {
        case: Case::Kept,
        spares_text: false,
    };
    !character.is_ascii_alphanumeric()
        && !" '()".contains(character)
        && !fold_line(character.encode_utf8(&mut [0; 4]), folding)
            .chars()
            .eq([character])
}
