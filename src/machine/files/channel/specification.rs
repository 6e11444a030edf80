//! A file's specification, with all that may stand around it in `⎕ASS` and in the commands:
//! `number device:name.extension<protection>[project,programmer]-password number /switches`.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use super::failure;
use crate::error::Result;
use crate::machine::World;

pub const LONGEST_FILE_NAME: usize = 6;
pub const LONGEST_EXTENSION: usize = 3;
/// A directory is a word whose halves are a project and a programmer. Every account is a programmer
/// of one project.
const PROJECT: u64 = 4;
pub const HALF_WORD: u32 = 18;

static FORM: LazyLock<Regex> = LazyLock::new(|| {
    let form = r"(?x-u) ^\x20* (?: (?<first>\d+) \x20+ )? (?: (?<device>[A-Z\d]+) : )? (?<name>[A-Z\d]+)?
        (?: [.,] (?<extension>[A-Z\d]*) )? (?: <\d+> )?
        (?: \x20* \[ (?<project>[0-7]{1,6}) , (?<programmer>[0-7]{1,6}) \] )? (?: <\d+> )?
        (?: \x20* - (?<password>[A-Z\d]*) )? (?: \x20+ (?<last>\d+) )?
        (?<switches> (?: \x20* / [A-Z]+ \*? )* ) \x20* $";
    Regex::new(form).expect("the pattern is a constant")
});

#[derive(Clone, Debug)]
pub struct Specification {
    pub first_number: Option<u64>,
    /// Unless it is the disk.
    pub device: Option<String>,
    /// Empty if there is none.
    pub name: String,
    pub extension: Option<String>,
    pub owner: Option<u64>,
    pub password: String,
    pub last_number: Option<u64>,
    pub switches: Vec<String>,
}

/// A project and a programmer, in octal.
pub fn directory(word: u64) -> String {
    format!("[{:o},{:o}]", word >> HALF_WORD, word % (1 << HALF_WORD))
}

pub fn directory_of(account: u32) -> u64 {
    (PROJECT << HALF_WORD) + u64::from(account)
}

impl Specification {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_uppercase();
        let parts = FORM.captures(&text)?;
        let part = |name| parts.name(name).map(|part| part.as_str());
        let cut =
            |name, length: usize| part(name).map(|part| part[..length.min(part.len())].to_owned());
        let number = |name, radix| {
            part(name).map(|part| u64::from_str_radix(part, radix).unwrap_or(u64::MAX))
        };
        let halves = number("project", 8).zip(number("programmer", 8));
        Some(Self {
            first_number: number("first", 10),
            device: part("device")
                .filter(|&device| device != "DSK")
                .map(str::to_owned),
            name: cut("name", LONGEST_FILE_NAME).unwrap_or_default(),
            extension: cut("extension", LONGEST_EXTENSION),
            owner: halves.map(|(project, programmer)| project << HALF_WORD | programmer),
            password: part("password").unwrap_or_default().to_owned(),
            last_number: number("last", 10),
            switches: part("switches")?
                .split('/')
                .skip(1)
                .map(|own| own.trim().to_owned())
                .collect(),
        })
    }

    pub fn file_name(&self) -> String {
        format!(
            "{}.{}",
            self.name,
            self.extension.as_deref().unwrap_or_default()
        )
    }

    pub fn path(&self, world: &dyn World) -> Result<PathBuf> {
        if let Some(device) = &self.device {
            let cause = format!("files are only on DSK:, and there is no {device}: for them");
            return Err(failure::NO_DEVICE.because(cause).notable());
        }
        if self
            .owner
            .is_some_and(|owner| owner != directory_of(world.user().account))
        {
            return Err(failure::PROTECTION
                .because("only your own directory can be reached")
                .notable());
        }
        if self.name.is_empty() {
            return Err(failure::INVALID_NAME.because("a file must be named"));
        }
        world.reach_own(Path::new(&self.file_name()))
    }
}
