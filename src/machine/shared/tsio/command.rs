//! TSIO's commands: a verb, a blank, and `KEY=value` items with commas between, as in JCL.

use super::{Failure, Outcome};

/// OS/360's limit on the name of a data set.
const LONGEST_NAME: usize = 44;
/// These laid a data set out on a disk pack, and mean nothing to a file.
const LAYOUT: [&str; 6] = ["BLKSIZE", "LRECL", "RECFM", "SPACE", "UNIT", "VOLUME"];

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Verb {
    Write,
    Read,
    IndexedRead,
    IndexedUpdate,
    Delete,
    /// With the new name.
    Rename(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Disposition {
    /// The data set must not exist.
    New,
    /// It must.
    Old,
    /// It is made if need be, and added to.
    Modify,
}

#[derive(Debug)]
pub(super) struct Command {
    pub verb: Verb,
    pub name: String,
    pub disposition: Disposition,
    pub only_text: bool,
}

impl Command {
    pub fn parse(text: &str) -> Outcome<Self> {
        let text = text.trim();
        let (verb, items) = text.split_once(' ').unwrap_or((text, ""));
        let mut verb = match verb {
            "SW" => Verb::Write,
            "SR" => Verb::Read,
            "IR" => Verb::IndexedRead,
            "IRW" => Verb::IndexedUpdate,
            "DELETE" => Verb::Delete,
            "RENAME" => Verb::Rename(String::new()),
            _ => return Err(Failure::Verb),
        };
        let writes = matches!(verb, Verb::Write | Verb::IndexedUpdate);
        let mut disposition = if verb == Verb::Write {
            Disposition::New
        } else {
            Disposition::Old
        };
        let (mut name, mut only_text) = (None, false);
        // A value such as `SPACE=(TRK,(5,1))` has commas of its own.
        let mut depth = 0;
        let separates = |character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == ',' && depth == 0
        };
        for item in items.split(separates) {
            let (key, value) = item.split_once('=').ok_or(Failure::Parameter)?;
            match (key.trim(), value.trim(), &mut verb) {
                ("DSN", value, _) => name = Some(data_set_name(value)?),
                ("NEWNAME", value, Verb::Rename(new)) => *new = data_set_name(value)?,
                ("DISP", "OLD" | "SHR", _) => disposition = Disposition::Old,
                ("DISP", "NEW", _) if writes => disposition = Disposition::New,
                ("DISP", "MOD", _) if writes => disposition = Disposition::Modify,
                ("CODE", code @ ("A" | "C"), _) => only_text = code == "C",
                (key, ..) if LAYOUT.contains(&key) => {}
                _ => return Err(Failure::Parameter),
            }
        }
        if matches!(&verb, Verb::Rename(new) if new.is_empty()) {
            return Err(Failure::Parameter);
        }
        Ok(Self {
            verb,
            name: name.ok_or(Failure::Parameter)?,
            disposition,
            only_text,
        })
    }
}

/// Names with periods between.
fn data_set_name(text: &str) -> Outcome<String> {
    let is_name = text.split('.').all(crate::syntax::is_name);
    if is_name && text.chars().count() <= LONGEST_NAME {
        Ok(text.to_owned())
    } else {
        Err(Failure::Parameter)
    }
}
