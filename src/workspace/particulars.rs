//! What a workspace keeps that has no name: the things that only commands show and change.
//!
//! Each that differs from a clear workspace's is saved as a `note` record: its word, and its value.

use std::time::Duration;

use jiff::civil::Date;

use super::{Image, Record, SavedOperand as Field};
use crate::error::Result;

pub(super) const TAG: &str = "note";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Particulars {
    /// `)ECHO OFF`: a report is its first line alone.
    pub terse: bool,
    /// `)MODE ESCAPE`.
    pub escapes: bool,
    /// The account that alone may copy from it.
    pub sealer: Option<u32>,
    /// In bytes, if a command has set it.
    pub size: Option<usize>,
    pub origin: Option<Origin>,
    /// Of the interpreter that saved it, if that was an original.
    pub version: Option<String>,
    /// The connect time and the processor time of the sessions before this one.
    pub times: [Duration; 2],
    /// The name of the workspace that this is a backup of.
    pub backup_of: Option<String>,
}

/// When, by whom and where a workspace was begun.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Origin {
    pub date: Date,
    pub account: u64,
    pub port: u32,
}

impl Particulars {
    pub fn of(image: &Image) -> Result<Self> {
        let mut own = Self::default();
        for record in image.records.iter().filter(|record| record.tag == TAG) {
            match record.text(0)?.as_str() {
                "terse" => own.terse = true,
                "escapes" => own.escapes = true,
                "sealer" => own.sealer = Some(record.number(1)?),
                "size" => own.size = Some(record.number(1)?),
                "origin" => {
                    own.origin = Some(Origin {
                        date: record.text(1)?.parse().map_err(|_| record.malformed())?,
                        account: record.number(2)?,
                        port: record.number(3)?,
                    });
                }
                "version" => own.version = Some(record.text(1)?),
                "times" => {
                    own.times = [record.number(1)?, record.number(2)?].map(Duration::from_millis)
                }
                "backup" => own.backup_of = Some(record.text(1)?),
                _ => return Err(record.malformed()),
            }
        }
        Ok(own)
    }

    pub fn records(&self) -> impl Iterator<Item = Record> {
        let text = |text: &Option<String>| text.as_deref().map(|text| vec![Field::text(text)]);
        let origin = |own: Origin| {
            vec![
                Field::text(&own.date.to_string()),
                Field::number(own.account),
                Field::number(own.port),
            ]
        };
        let times = || {
            self.times
                .map(|time| Field::number(time.as_millis()))
                .into()
        };
        let notes = [
            ("terse", self.terse.then(Vec::new)),
            ("escapes", self.escapes.then(Vec::new)),
            (
                "sealer",
                self.sealer.map(|account| vec![Field::number(account)]),
            ),
            ("size", self.size.map(|size| vec![Field::number(size)])),
            ("origin", self.origin.map(origin)),
            ("version", text(&self.version)),
            ("times", (self.times != [Duration::ZERO; 2]).then(times)),
            ("backup", text(&self.backup_of)),
        ];
        notes.into_iter().filter_map(|(word, fields)| {
            Some(Record::new(
                TAG,
                [Field::text(word)].into_iter().chain(fields?),
            ))
        })
    }
}
