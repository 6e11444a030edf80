//! A native file: plain bytes, with one position for reading and writing.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom};
use std::ops::Range;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Instant;

use super::element::Translation;
use super::locks::{self, Mode};
use super::store::{Keeper, open_for_update};
use super::{events, stream};
use crate::error::{ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Both,
    /// Both if the file allows it, or else reading.
    Fullest,
    /// Both, to a file that must be new.
    Create,
    /// Writing, to a file that is made if need be.
    Extend,
}

pub struct NativeFile {
    path: PathBuf,
    file: File,
    keeper: Keeper,
    reads: bool,
    writes: bool,
    is_dirty: bool,
    /// The bytes that this tie has locked, in order.
    locked: Vec<Range<u64>>,
    /// For type 82, if it has been set.
    pub translation: Option<Rc<Translation>>,
}

impl NativeFile {
    pub fn open(path: &Path, access: Access, keeper: Keeper) -> Result<Self> {
        let reads = !matches!(access, Access::Write | Access::Extend);
        let attempt = || {
            keeper.allowance.forget();
            if matches!(access, Access::Create | Access::Extend) {
                keeper.allowance.admit_file()?;
            }
            if path.is_dir() {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            if access == Access::Fullest {
                return open_for_update(path);
            }
            let mut options = File::options();
            let writes = access != Access::Read;
            options.read(reads).write(writes);
            options.create(access == Access::Extend);
            options.create_new(access == Access::Create);
            Ok((options.custom_flags(libc::O_NONBLOCK).open(path)?, writes))
        };
        let (file, writes) = attempt().map_err(events::of)?;
        Ok(Self {
            path: path.to_owned(),
            file,
            keeper,
            reads,
            writes,
            is_dirty: false,
            locked: Vec::new(),
            translation: None,
        })
    }

    pub fn size(&self) -> Result<u64> {
        Ok(self.file.metadata().map_err(events::of)?.len())
    }

    /// Moves the position, and gives it. A pipe has none, and is always at its end.
    fn seek(&self, to: SeekFrom) -> Result<u64> {
        match (&self.file).seek(to) {
            Err(error) if error.kind() == io::ErrorKind::NotSeekable => match to {
                SeekFrom::Start(1..) => Err(events::of(error)),
                _ => Ok(0),
            },
            moved => moved.map_err(events::of),
        }
    }

    /// The open file, if it may be read.
    pub fn input(&self) -> Result<&File> {
        let file = self.reads.then_some(&self.file);
        file.ok_or_else(|| events::ACCESS.because("the file is tied only for writing"))
    }

    /// The open file, if it may be written and may grow to this length.
    fn output(&mut self, end: u64) -> Result<&File> {
        if !self.writes {
            return Err(events::ACCESS.because("the file is tied only for reading"));
        }
        let growth = end.saturating_sub(self.size()?);
        self.keeper.allowance.spend(growth).map_err(events::of)?;
        self.is_dirty = true;
        Ok(&self.file)
    }

    /// Reads at most so many bytes, from a start or else from the position.
    pub fn read(&mut self, start: Option<u64>, most: usize) -> Result<Vec<u8>> {
        if let Some(start) = start {
            self.seek(SeekFrom::Start(start))?;
        }
        stream::read(self.input()?, most, &self.keeper.attention)
    }

    /// Gives the position after the bytes.
    pub fn write(&mut self, at: SeekFrom, bytes: &[u8]) -> Result<u64> {
        let end = self.seek(at)?.saturating_add(bytes.len() as u64);
        let attention = self.keeper.attention.clone();
        stream::write(self.output(end)?, bytes, &attention).map_err(events::of)?;
        Ok(end)
    }

    pub fn append(&mut self, bytes: &[u8]) -> Result<u64> {
        self.write(SeekFrom::End(0), bytes)
    }

    pub fn resize(&mut self, size: u64) -> Result<()> {
        self.output(size)?.set_len(size).map_err(events::of)
    }

    pub fn sync(&mut self) -> io::Result<()> {
        let is_due = std::mem::take(&mut self.is_dirty) && self.file.metadata()?.is_file();
        if is_due {
            self.file.sync_data()
        } else {
            Ok(())
        }
    }

    pub fn rename(&mut self, new: PathBuf) -> Result<()> {
        super::rename(&self.path, &new).map_err(events::of)?;
        self.path = new;
        Ok(())
    }

    pub fn delete(&self) -> Result<()> {
        fs::remove_file(&self.path).map_err(events::of)
    }

    pub fn lock(&mut self, mode: Mode, range: Range<u64>, deadline: Option<Instant>) -> Result<()> {
        let overlap =
            |own: &Range<u64>| (own.end.min(range.end)).saturating_sub(own.start.max(range.start));
        let refusal = match mode {
            Mode::Free => (self.locked.iter().map(overlap).sum::<u64>() < range.end - range.start)
                .then_some("some of those bytes are not locked"),
            Mode::Shared => (!self.reads).then_some("a read lock needs a tie that can read"),
            Mode::Sole => (!self.writes).then_some("a write lock needs a tie that can write"),
        };
        if let Some(cause) = refusal {
            return Err(ErrorKind::Domain.because(cause));
        }
        let mut attempt = || locks::try_lock(&self.file, mode, &range);
        locks::persist(&self.keeper.attention, deadline, &mut attempt).map_err(events::of)?;
        let outside = |own: &Range<u64>| {
            [
                own.start..own.end.min(range.start),
                own.start.max(range.end)..own.end,
            ]
        };
        let kept = self.locked.iter().flat_map(outside);
        let all = kept.chain((mode != Mode::Free).then(|| range.clone()));
        self.locked = all.filter(|own| !own.is_empty()).collect();
        Ok(())
    }
}
