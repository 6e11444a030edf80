//! A data set: numbered records in a [`Journal`].
//!
//! A data set that is replaced is written beside itself and renamed when it is closed. There is
//! one writer or any number of readers, by a lock on the file.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::PathBuf;

use super::command::{Command, Disposition, Verb};
use super::{Failure, Outcome};
use crate::library::{Library, file_name};
use crate::machine::files::allowance::Allowance;
use crate::machine::files::journal::{HEADING, Journal};
use crate::machine::shared::parcel::Parcel;

const FOLDER: &str = "tsio";
const EXTENSION: &str = "tbds";
const SIGNATURE: &[u8] = b"typeball data set 1\n";

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound => Self::NotFound,
            ErrorKind::AlreadyExists => Self::Exists,
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::NoSpace,
            ErrorKind::WouldBlock => Self::InUse,
            ErrorKind::InvalidData | ErrorKind::Unsupported => Self::Damaged,
            _ => Self::Device,
        }
    }
}

/// One account's data sets.
#[derive(Clone, Debug)]
pub(super) struct Volume {
    folder: PathBuf,
    allowance: Allowance,
}

impl Volume {
    pub fn new(library: Library, account: u32) -> Self {
        Self {
            folder: library.folder(account, FOLDER),
            allowance: Allowance::new(library, account),
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(file_name(name)).with_extension(EXTENSION)
    }

    pub fn open(&self, command: &Command) -> Outcome<DataSet> {
        let path = self.path(&command.name);
        let writes = matches!(command.verb, Verb::Write | Verb::IndexedUpdate);
        self.allowance.forget();
        if command.disposition != Disposition::Old {
            self.allowance.spend(SIGNATURE.len() as u64)?;
            fs::create_dir_all(&self.folder)?;
            match File::create_new(&path).map_err(Failure::from) {
                Err(Failure::Exists) if command.disposition == Disposition::Modify => {}
                made => drop(made?),
            }
        }
        let mut journal = take(path, writes)?;
        if command.verb == Verb::Write && command.disposition == Disposition::Old {
            journal = journal.successor()?;
            lock(&journal.file, true)?;
        } else {
            journal.catch_up(writes)?;
        }
        let set = DataSet {
            journal,
            allowance: self.allowance.clone(),
            writes,
            takes_only_text: command.only_text,
        };
        match set.journal.records().last_key_value() {
            Some((&last, _)) if last >= set.len() as u64 => Err(Failure::Damaged),
            _ => Ok(set),
        }
    }

    pub fn delete(&self, name: &str) -> Outcome {
        Ok(take(self.path(name), true)?.delete()?)
    }

    pub fn rename(&self, old: &str, new: &str) -> Outcome {
        let (old, new) = (take(self.path(old), true)?, self.path(new));
        // Taking the name first keeps a rename from replacing a data set.
        let taken = File::create_new(&new)?;
        lock(&taken, true)?;
        Ok(fs::rename(&old.path, new)?)
    }
}

fn lock(file: &File, writes: bool) -> io::Result<()> {
    let locked = if writes {
        file.try_lock()
    } else {
        file.try_lock_shared()
    };
    match locked {
        Err(TryLockError::WouldBlock) => Err(ErrorKind::WouldBlock.into()),
        // Not every file system has locks.
        _ => Ok(()),
    }
}

fn take(path: PathBuf, writes: bool) -> Outcome<Journal> {
    let file = File::options().read(true).write(writes).open(&path)?;
    lock(&file, writes)?;
    let journal = Journal::new(file, path, SIGNATURE);
    journal
        .is_current()?
        .then_some(journal)
        .ok_or(Failure::InUse)
}

#[derive(Debug)]
pub(super) struct DataSet {
    journal: Journal,
    allowance: Allowance,
    writes: bool,
    pub takes_only_text: bool,
}

impl DataSet {
    pub fn len(&self) -> usize {
        self.journal.records().len()
    }

    pub fn read(&self, number: usize) -> Outcome<Parcel> {
        let bytes = self.journal.get(number as u64)?;
        bytes.map(Parcel::from_bytes).ok_or(Failure::NoSuchRecord)
    }

    /// Replaces a record, or adds one after the last.
    pub fn write(&mut self, number: usize, bytes: &[u8]) -> Outcome {
        if !self.writes {
            return Err(Failure::Request);
        }
        if number > self.len() {
            return Err(Failure::NoSuchRecord);
        }
        let size = (HEADING + bytes.len()) as u64;
        if self.journal.is_wasteful(false) {
            self.compact()?;
        }
        if self.allowance.spend(size).is_err() {
            self.compact()?;
            self.allowance.spend(size)?;
        }
        Ok(self.journal.put(number as u64, bytes)?)
    }

    /// Makes what was written safe from a power failure too.
    pub fn close(&mut self) -> Outcome {
        if !std::mem::take(&mut self.writes) {
            return Ok(());
        }
        self.journal.commit()?;
        if self.journal.is_wasteful(true) {
            // If there is no room for this, the data set is whole as it is.
            let _unneeded = self.compact();
        }
        Ok(())
    }

    /// It is outside the quota, since it ends by giving room back.
    fn compact(&mut self) -> io::Result<()> {
        self.journal.compact(&|file| lock(file, true))
    }
}

impl Drop for DataSet {
    /// Retraction closes a data set, and there is then nobody to tell of a failure.
    fn drop(&mut self) {
        let _unheard = self.close();
    }
}
