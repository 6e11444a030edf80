//! What GNU APL's `)SAVE` writes. The global names are read; the state indicator is in GNU APL's
//! own tokens, and is not.

mod arrays;
mod tags;

use jiff::civil::DateTime;

use super::format::Source;
use super::refusal::{Result, unreadable};
use super::{Contents, Entry, Format, Refusal, entry};
use crate::array::Value;
use crate::charset::{Case, Folding, Place};
use crate::workspace::Stamp;
use arrays::{Arrays, Cell};
use tags::Tag;

const START: &str = "<Workspace wsid=";
/// The rest are snapshots, or have no counterpart.
const SETTINGS: [&str; 6] = ["⎕IO", "⎕CT", "⎕PP", "⎕PW", "⎕RL", "⎕LX"];

pub(super) static FORMAT: Format = Format {
    name: "gnu-xml",
    title: "GNU APL workspace",
    recognise: |source| {
        let head = source.head();
        head.trim_start().starts_with('<')
            && (head.contains(START) || head.contains("<!DOCTYPE Workspace"))
    },
    read,
    ..Format::READ_ONLY
};

fn read(source: &Source) -> Result<Contents> {
    // Zero bytes follow the last tag, and form feeds may be data, so this is not ordinary text.
    let text = match std::str::from_utf8(source.bytes) {
        Ok(text) => text.into(),
        Err(_) => source.text()?,
    };
    let start = text
        .find(START)
        .ok_or_else(|| unreadable("the file is cut short: it has no <Workspace>"))?;
    let tags = tags::tags(&text[start..])?;
    let mut arrays = Arrays::new(&tags)?;
    let mut entry = source.entry();
    entry.image.dialect = entry::apl2();
    for (index, tag) in tags.iter().enumerate() {
        match (tag.name, tag.get("name")) {
            ("Workspace", _) => {
                let path = tag.get("wsid").and_then(|path| path.rsplit('/').next());
                entry.id.name = path
                    .filter(|name| !name.is_empty())
                    .unwrap_or(source.name)
                    .into();
                entry.image.saved = stamp(tag);
            }
            ("StateIndicator", _) if tag.number("levels") != Ok(0) => {
                entry.warn("its state indicator is in GNU APL's own tokens, so only the global names are kept");
            }
            ("Symbol", Some(name))
                if !tag.is_empty
                    && (!name.starts_with(['⎕', '⍞', '⍺', '⍵', '⍶', '⍹', 'λ', 'χ'])
                        || SETTINGS.contains(&name)) =>
            {
                match symbol(name, &tags, index + 1, &mut arrays, &mut entry) {
                    Err(Refusal::Unreadable(cause)) => {
                        entry.warn(format!("{name} is left out: {cause}"))
                    }
                    outcome => outcome?,
                }
            }
            _ => {}
        }
    }
    Ok(entry.into())
}

/// The time is in UTC, and the zone is in seconds to the west.
fn stamp(tag: &Tag) -> Option<Stamp> {
    let [month, day, hour, minute, second] =
        ["month", "day", "hour", "minute", "second"].map(|name| tag.number(name).ok());
    let time = DateTime::new(
        tag.number("year").ok()?,
        month?,
        day?,
        hour?,
        minute?,
        second?,
        0,
    )
    .ok()?;
    let west: i32 = tag.number("timezone").unwrap_or(0);
    Some(Stamp {
        time: time
            .checked_sub(jiff::SignedDuration::from_secs(west.into()))
            .ok()?,
        odd_date: None,
    })
}

/// The first child of a symbol is its global meaning.
fn symbol(
    name: &str,
    tags: &[Tag],
    child: usize,
    arrays: &mut Arrays,
    entry: &mut Entry,
) -> Result<()> {
    let Some(tag) = tags.get(child) else {
        return Ok(());
    };
    match tag.name {
        "Variable" => entry.define_variable(name, arrays.get(tag.number("vid")?, 0)?),
        "Function" if tag.get("native") == Some("1") => {
            return Err(unreadable("it is a shared library of GNU APL"));
        }
        "Function" => {
            let is_original = |other: &Tag| {
                other.name == "Function" && !other.is_empty && other.get("fid") == tag.get("fid")
            };
            let original = if tag.is_empty {
                tags.iter().position(is_original)
            } else {
                Some(child)
            };
            let text = original
                .and_then(|at| tags.get(at + 1)?.get("uni"))
                .ok_or_else(|| unreadable("it has no text"))?;
            let locked = tag
                .get("exec-properties")
                .is_some_and(|flags| flags.starts_with('1'));
            entry.define_function(name, lines(name, text)?, locked);
        }
        "Shared-Variable" => return Err(unreadable("it is a shared variable")),
        _ => {}
    }
    Ok(())
}

fn lines(name: &str, cells: &str) -> Result<Vec<String>> {
    let character = |cell| match cell {
        Cell::Simple(Value::Char(character)) => Ok(character),
        _ => Err(unreadable("its text holds a number")),
    };
    let text: String = arrays::cells(cells)?
        .into_iter()
        .map(character)
        .collect::<Result<_>>()?;
    let folding = Folding {
        case: Case::Kept,
        spares_text: true,
    };
    let lines: Vec<String> = text
        .lines()
        .map(|line| Place::Code.fold(line, folding))
        .collect();
    Ok(match &lines[..] {
        // What was written in braces is kept as a function with a header.
        [header, body] if header.trim_start().starts_with("λ←") => {
            vec![format!(
                "{name}←{{{}}}",
                body.trim().trim_start_matches("λ←").trim()
            )]
        }
        _ => lines,
    })
}
