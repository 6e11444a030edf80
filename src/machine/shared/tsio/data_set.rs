//! A data set: a file to which numbered records are only ever added.
//!
//! A record that is written again is added again, and the last copy counts, so a crash can
//! spoil nothing but an unfinished record at the end. That is ignored, and cut off by the next
//! writer. A data set that is replaced, or has grown to be mostly old copies, is written anew
//! beside itself and renamed. There is one writer or any number of readers, by a lock on the file.

use std::cell::Cell;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, ErrorKind, Read, Seek};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::command::{Command, Disposition, Verb};
use super::{Failure, Outcome};
use crate::library::{Library, file_name};
use crate::machine::shared::parcel::Parcel;

const FOLDER: &str = "tsio";
const EXTENSION: &str = "tbds";
const UNFINISHED: &str = "unfinished";
const SIGNATURE: &[u8] = b"typeball data set 1\n";
/// A record's number, length and checksum, and a checksum of those.
const HEADING: usize = 24;
/// An open data set is not written anew for the sake of fewer bytes than this.
const STALE_ALLOWED: u64 = 1 << 20;

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound => Self::NotFound,
            ErrorKind::AlreadyExists => Self::Exists,
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::NoSpace,
            _ => Self::Device,
        }
    }
}

/// One account's data sets.
#[derive(Clone, Debug)]
pub(super) struct Volume {
    library: Library,
    account: u32,
    /// What is left of the disk quota, as last measured, less what has been written since.
    room: Rc<Cell<u64>>,
}

impl Volume {
    pub fn new(library: Library, account: u32) -> Self {
        Self {
            library,
            account,
            room: Rc::default(),
        }
    }

    /// Takes bytes from the quota. It is measured again before any are refused.
    fn spend(&self, bytes: u64) -> Outcome {
        let measured = || self.library.room(self.account).checked_sub(bytes);
        let left = self.room.get().checked_sub(bytes).or_else(measured);
        self.room.set(left.ok_or(Failure::NoSpace)?);
        Ok(())
    }

    fn folder(&self) -> PathBuf {
        self.library.folder(self.account, FOLDER)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder()
            .join(file_name(name))
            .with_extension(EXTENSION)
    }

    pub fn open(&self, command: &Command) -> Outcome<DataSet> {
        let path = self.path(&command.name);
        let writes = matches!(command.verb, Verb::Write | Verb::IndexedUpdate);
        self.room.set(0);
        if command.disposition != Disposition::Old {
            self.spend(SIGNATURE.len() as u64)?;
            fs::create_dir_all(self.folder())?;
            match File::create_new(&path).map_err(Failure::from) {
                Err(Failure::Exists) if command.disposition == Disposition::Modify => {}
                made => drop(made?),
            }
        }
        let mut set = DataSet::empty(self.clone(), lock(&path, writes)?, path);
        if command.verb == Verb::Write && command.disposition == Disposition::Old {
            set = set.successor()?;
        } else {
            set.scan()?;
            if writes {
                set.file.set_len(set.end)?;
            }
        }
        (set.writes, set.takes_only_text) = (writes, command.only_text);
        Ok(set)
    }

    pub fn delete(&self, name: &str) -> Outcome {
        let path = self.path(name);
        let _held = lock(&path, true)?;
        drop(fs::remove_file(path.with_extension(UNFINISHED)));
        Ok(fs::remove_file(path)?)
    }

    pub fn rename(&self, old: &str, new: &str) -> Outcome {
        let (old, new) = (self.path(old), self.path(new));
        let _held = lock(&old, true)?;
        // Taking the name first keeps a rename from replacing a data set.
        let taken = File::create_new(&new)?;
        taken.try_lock().map_err(|_| Failure::InUse)?;
        Ok(fs::rename(old, new)?)
    }
}

fn lock(path: &Path, writes: bool) -> Outcome<File> {
    let file = File::options().read(true).write(writes).open(path)?;
    let locked = if writes {
        file.try_lock()
    } else {
        file.try_lock_shared()
    };
    // The last holder may have put another file in this one's place.
    let is_current = file.metadata()?.ino() == fs::metadata(path)?.ino();
    if matches!(locked, Err(TryLockError::WouldBlock)) || !is_current {
        return Err(Failure::InUse);
    }
    Ok(file)
}

#[derive(Clone, Copy, Debug)]
struct Record {
    start: u64,
    length: u64,
    checksum: u32,
}

#[derive(Debug)]
pub(super) struct DataSet {
    volume: Volume,
    path: PathBuf,
    file: File,
    /// The locked file that this one will replace when it is closed.
    replaced: Option<File>,
    records: Vec<Record>,
    end: u64,
    /// The bytes of the copies that no longer count.
    stale: u64,
    writes: bool,
    pub takes_only_text: bool,
}

impl DataSet {
    fn empty(volume: Volume, file: File, path: PathBuf) -> Self {
        Self {
            volume,
            path,
            file,
            replaced: None,
            records: Vec::new(),
            end: 0,
            stale: 0,
            writes: false,
            takes_only_text: false,
        }
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Finds the last copy of each record.
    fn scan(&mut self) -> Outcome {
        let size = self.file.metadata()?.len();
        let file = self.file.try_clone()?;
        let mut input = BufReader::new(&file);
        let mut signature = vec![0; SIGNATURE.len().min(size as usize)];
        input.read_exact(&mut signature)?;
        if !SIGNATURE.starts_with(&signature) {
            return Err(Failure::Damaged);
        }
        self.end = if signature == SIGNATURE {
            SIGNATURE.len() as u64
        } else {
            0
        };
        let mut heading = [0; HEADING];
        while size - self.end >= HEADING as u64 {
            input.read_exact(&mut heading)?;
            let start = self.end + HEADING as u64;
            let Some((number, record)) = decode(&heading, start) else {
                // A power failure can leave zeros where the last writes should have been.
                input.seek(io::SeekFrom::Start(self.end))?;
                if input.bytes().all(|byte| matches!(byte, Ok(0))) {
                    break;
                }
                return Err(Failure::Damaged);
            };
            if record.length > size - start {
                break;
            }
            if number > self.len() {
                return Err(Failure::Damaged);
            }
            self.enter(number, record);
            input.seek_relative(record.length as i64)?;
        }
        Ok(())
    }

    fn enter(&mut self, number: usize, record: Record) {
        self.end = record.start + record.length;
        match self.records.get_mut(number) {
            Some(old) => self.stale += HEADING as u64 + std::mem::replace(old, record).length,
            None => self.records.push(record),
        }
    }

    pub fn read(&self, number: usize) -> Outcome<Parcel> {
        let record = self.records.get(number).ok_or(Failure::NoSuchRecord)?;
        contents(&self.file, record).map(Parcel::from_bytes)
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
        if self.stale > STALE_ALLOWED.max(self.end / 2) {
            self.compact()?;
        }
        if self.volume.spend(size).is_err() {
            self.compact()?;
            self.volume.spend(size)?;
        }
        self.append(number, bytes)
    }

    fn append(&mut self, number: usize, bytes: &[u8]) -> Outcome {
        let mut front = if self.end == 0 {
            SIGNATURE.to_vec()
        } else {
            Vec::new()
        };
        let record = Record {
            start: self.end + (front.len() + HEADING) as u64,
            length: bytes.len() as u64,
            checksum: crc32fast::hash(bytes),
        };
        front.extend(encode(number, &record));
        let written = self.file.write_all_at(&front, self.end);
        if let Err(error) = written.and_then(|()| self.file.write_all_at(bytes, record.start)) {
            drop(self.file.set_len(self.end));
            return Err(error.into());
        }
        self.enter(number, record);
        Ok(())
    }

    /// An empty data set, which takes this one's place when it is committed.
    fn successor(&self) -> Outcome<Self> {
        let beside = self.path.with_extension(UNFINISHED);
        File::create(&beside)?;
        let mut successor =
            Self::empty(self.volume.clone(), lock(&beside, true)?, self.path.clone());
        successor.replaced = Some(self.file.try_clone()?);
        Ok(successor)
    }

    /// Makes what was written safe from a power failure too.
    pub fn close(&mut self) -> Outcome {
        if !std::mem::take(&mut self.writes) {
            return Ok(());
        }
        self.commit()?;
        if self.stale > self.end / 2 {
            // If there is no room for this, the data set is whole as it is.
            let _unneeded = self.compact();
        }
        Ok(())
    }

    fn commit(&mut self) -> Outcome {
        self.file.sync_data()?;
        if self.replaced.is_some() {
            fs::rename(self.path.with_extension(UNFINISHED), &self.path)?;
            self.replaced = None;
        }
        // Not every system can sync a folder.
        drop(File::open(self.volume.folder()).and_then(|folder| folder.sync_all()));
        Ok(())
    }

    /// It is outside the quota, since it ends by giving room back.
    fn compact(&mut self) -> Outcome {
        if self.stale == 0 {
            return Ok(());
        }
        let mut new = self.successor()?;
        for (number, record) in self.records.iter().enumerate() {
            new.append(number, &contents(&self.file, record)?)?;
        }
        new.commit()?;
        (new.writes, new.takes_only_text) =
            (std::mem::take(&mut self.writes), self.takes_only_text);
        *self = new;
        Ok(())
    }
}

impl Drop for DataSet {
    /// Retraction closes a data set, and there is then nobody to tell of a failure.
    fn drop(&mut self) {
        let _unheard = self.close();
        if self.replaced.is_some() {
            drop(fs::remove_file(self.path.with_extension(UNFINISHED)));
        }
    }
}

fn contents(file: &File, record: &Record) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let length = record.length as usize;
    bytes
        .try_reserve_exact(length)
        .map_err(|_| Failure::Device)?;
    bytes.resize(length, 0);
    file.read_exact_at(&mut bytes, record.start)?;
    if crc32fast::hash(&bytes) != record.checksum {
        return Err(Failure::Damaged);
    }
    Ok(bytes)
}

fn encode(number: usize, record: &Record) -> Vec<u8> {
    let mut heading = [number as u64, record.length]
        .map(u64::to_le_bytes)
        .concat();
    heading.extend(record.checksum.to_le_bytes());
    heading.extend(crc32fast::hash(&heading).to_le_bytes());
    heading
}

fn decode(heading: &[u8; HEADING], start: u64) -> Option<(usize, Record)> {
    let word = |index: usize| u64::from_le_bytes(heading.as_chunks().0[index]);
    let number = usize::try_from(word(0)).ok()?;
    let record = Record {
        start,
        length: word(1),
        checksum: word(2) as u32,
    };
    (encode(number, &record) == heading).then_some((number, record))
}
