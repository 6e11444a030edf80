//! A journal: a file to which keyed records are only ever added.
//!
//! A record that is written again is added again, and the last copy counts, so a crash can
//! spoil nothing but an unfinished record at the end. That is ignored, and cut off by the next
//! writer. A journal that has grown to be mostly old copies is written anew beside itself and
//! renamed. It takes no locks: those are its user's business. `manuals/files.md` has the layout.
//!
//! Another signature fails as `Unsupported`, and damage as `InvalidData`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufReader, ErrorKind, Read, Seek};
use std::ops::Range;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

/// A record's key, length and checksum, and a checksum of those.
pub const HEADING: usize = 24;
/// The key of a record that holds a range of keys, and removes them.
const REMOVAL: u64 = u64::MAX;
/// A journal in use is not written anew for the sake of fewer bytes than this.
const STALE_ALLOWED: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    start: u64,
    pub length: u64,
    checksum: u32,
}

#[derive(Debug)]
pub struct Journal {
    pub path: PathBuf,
    pub file: File,
    signature: &'static [u8],
    /// The file that this one will replace when it is committed. It is kept for its locks.
    replaced: Option<File>,
    records: BTreeMap<u64, Record>,
    end: u64,
    /// The bytes that no longer count.
    stale: u64,
}

impl Journal {
    /// It has no records until it has [caught up](Self::catch_up).
    pub fn new(file: File, path: PathBuf, signature: &'static [u8]) -> Self {
        Self {
            path,
            file,
            signature,
            replaced: None,
            records: BTreeMap::new(),
            end: 0,
            stale: 0,
        }
    }

    pub fn records(&self) -> &BTreeMap<u64, Record> {
        &self.records
    }

    pub fn size(&self) -> u64 {
        self.end
    }

    pub fn stale(&self) -> u64 {
        self.stale
    }

    /// Whether it is time to compact. One that is about to be closed need not wait for much.
    pub fn is_wasteful(&self, closing: bool) -> bool {
        self.stale > self.end / 2 && (closing || self.stale > STALE_ALLOWED)
    }

    /// Whether the path still leads to this file. Its last holder may have replaced it.
    pub fn is_current(&self) -> io::Result<bool> {
        is_at(&self.file, &self.path)
    }

    /// Reads the headings that are new. One who `writes` also cuts off an unfinished record.
    pub fn catch_up(&mut self, writes: bool) -> io::Result<()> {
        let size = self.file.metadata()?.len();
        self.scan(size, false)?;
        if writes && size > self.end {
            self.file.set_len(self.end)?;
        }
        Ok(())
    }

    /// Reads every heading that can be found, whatever lies between.
    pub fn salvage(&mut self) -> io::Result<()> {
        self.scan(self.file.metadata()?.len(), true)
    }

    fn scan(&mut self, size: u64, salvages: bool) -> io::Result<()> {
        if size == self.end {
            return Ok(());
        }
        if size < self.end {
            return Err(damaged("the file has been cut short"));
        }
        let file = self.file.try_clone()?;
        let mut input = BufReader::new(&file);
        input.seek(io::SeekFrom::Start(self.end))?;
        if self.end == 0 {
            let mut signature = vec![0; self.signature.len().min(size as usize)];
            input.read_exact(&mut signature)?;
            if !self.signature.starts_with(&signature) {
                return Err(ErrorKind::Unsupported.into());
            }
            if signature != self.signature {
                return Ok(());
            }
            self.end = signature.len() as u64;
        }
        let mut heading = [0; HEADING];
        while size - self.end >= HEADING as u64 {
            input.read_exact(&mut heading)?;
            let Some((key, record)) = decode(&heading, self.end + HEADING as u64) else {
                if salvages {
                    (self.end, self.stale) = (self.end + 1, self.stale + 1);
                    input.seek_relative(1 - HEADING as i64)?;
                    continue;
                }
                // A power failure can leave zeros where the last writes should have been.
                input.seek_relative(-(HEADING as i64))?;
                if input.bytes().all(|byte| matches!(byte, Ok(0))) {
                    break;
                }
                return Err(damaged("a record's heading is wrong"));
            };
            if record.length > size - record.start {
                break;
            }
            match self.enter(key, record) {
                Err(_) if salvages => self.end = record.start + record.length,
                entered => entered?,
            }
            input.seek_relative(record.length as i64)?;
        }
        Ok(())
    }

    fn enter(&mut self, key: u64, record: Record) -> io::Result<()> {
        let size = |record: Record| HEADING as u64 + record.length;
        if key == REMOVAL {
            let bytes = self.contents(&record)?;
            let &[first, next] = bytes.as_chunks().0 else {
                return Err(damaged("a removal has no range"));
            };
            let [first, next] = [first, next].map(u64::from_le_bytes);
            let removed = self.records.extract_if(first..next.max(first), |_, _| true);
            self.stale += size(record) + removed.map(|(_, old)| size(old)).sum::<u64>();
        } else {
            self.stale += self.records.insert(key, record).map_or(0, size);
        }
        self.end = record.start + record.length;
        Ok(())
    }

    pub fn get(&self, key: u64) -> io::Result<Option<Vec<u8>>> {
        let record = self.records.get(&key);
        record.map(|record| self.contents(record)).transpose()
    }

    fn contents(&self, record: &Record) -> io::Result<Vec<u8>> {
        let bytes = self.unchecked(record)?;
        if crc32fast::hash(&bytes) != record.checksum {
            return Err(damaged("a record does not match its checksum"));
        }
        Ok(bytes)
    }

    fn unchecked(&self, record: &Record) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(record.length as usize)?;
        bytes.resize(record.length as usize, 0);
        self.file.read_exact_at(&mut bytes, record.start)?;
        Ok(bytes)
    }

    pub fn put(&mut self, key: u64, bytes: &[u8]) -> io::Result<()> {
        self.append(key, bytes, crc32fast::hash(bytes))
    }

    pub fn remove(&mut self, keys: Range<u64>) -> io::Result<()> {
        let range = [keys.start, keys.end].map(u64::to_le_bytes);
        self.put(REMOVAL, range.as_flattened())
    }

    fn append(&mut self, key: u64, bytes: &[u8], checksum: u32) -> io::Result<()> {
        let mut front = Vec::from(if self.end == 0 { self.signature } else { &[] });
        let record = Record {
            start: self.end + (front.len() + HEADING) as u64,
            length: bytes.len() as u64,
            checksum,
        };
        front.extend(encode(key, &record));
        let written = self.file.write_all_at(&front, self.end);
        if let Err(error) = written.and_then(|()| self.file.write_all_at(bytes, record.start)) {
            drop(self.file.set_len(self.end));
            return Err(error);
        }
        self.enter(key, record)
    }

    /// Adds all of another's records. Each keeps its checksum, so a damaged one is still known.
    pub fn copy(&mut self, other: &Self) -> io::Result<()> {
        (other.records.iter()).try_for_each(|(&key, record)| {
            self.append(key, &other.unchecked(record)?, record.checksum)
        })
    }

    /// An empty journal, which takes this one's place when it is committed.
    pub fn successor(&self) -> io::Result<Self> {
        let (beside, old) = (beside(&self.path), self.file.try_clone()?);
        // What a crash left there goes first, so that no link is ever followed.
        drop(fs::remove_file(&beside));
        let mut successor = Self::new(File::create_new(beside)?, self.path.clone(), self.signature);
        // Some file systems have no permissions to keep.
        drop(
            successor
                .file
                .set_permissions(old.metadata()?.permissions()),
        );
        successor.replaced = Some(old);
        Ok(successor)
    }

    /// Makes what was written safe from a power failure too.
    pub fn commit(&mut self) -> io::Result<()> {
        self.file.sync_data()?;
        if self.replaced.is_some() {
            fs::rename(beside(&self.path), &self.path)?;
            self.replaced = None;
        }
        // Not every system can sync a folder.
        let folder = self.path.parent().map(File::open);
        drop(folder.map(|folder| folder.and_then(|folder| folder.sync_all())));
        Ok(())
    }

    /// Leaves out what no longer counts. The new file is given to `lock` before it has the name.
    pub fn compact(&mut self, lock: &dyn Fn(&File) -> io::Result<()>) -> io::Result<()> {
        if self.stale == 0 {
            return Ok(());
        }
        let mut new = self.successor()?;
        lock(&new.file)?;
        new.copy(self)?;
        new.commit()?;
        // The name beside it was its own, if it was a successor itself.
        self.replaced = None;
        *self = new;
        Ok(())
    }

    pub fn delete(&self) -> io::Result<()> {
        drop(fs::remove_file(beside(&self.path)));
        fs::remove_file(&self.path)
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.replaced.is_some() {
            drop(fs::remove_file(beside(&self.path)));
        }
    }
}

/// How the name of a file starts while it is being made.
pub const UNFINISHED: &str = ".unfinished-";

/// Where a file is made that will replace this one.
pub fn beside(path: &Path) -> PathBuf {
    let mut name = OsString::from(UNFINISHED);
    name.extend(path.file_name());
    path.with_file_name(name)
}

pub fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    Ok(file.metadata()?.ino() == fs::metadata(path)?.ino())
}

pub fn damaged(cause: &'static str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause)
}

fn encode(key: u64, record: &Record) -> Vec<u8> {
    let mut heading = [key, record.length].map(u64::to_le_bytes).concat();
    heading.extend(record.checksum.to_le_bytes());
    heading.extend(crc32fast::hash(&heading).to_le_bytes());
    heading
}

fn decode(heading: &[u8; HEADING], start: u64) -> Option<(u64, Record)> {
    let word = |index: usize| u64::from_le_bytes(heading.as_chunks().0[index]);
    let record = Record {
        start,
        length: word(1),
        checksum: word(2) as u32,
    };
    (encode(word(0), &record) == heading).then_some((word(0), record))
}
