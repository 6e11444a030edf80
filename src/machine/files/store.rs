//! A journal that several processes may have open at once.
//!
//! They agree by locks on bytes far past any end. One byte says who has the file open. Another
//! is taken for each turn, which starts by reading what the others have added. The rest are the
//! users' own. Compaction changes the file that the name leads to, so it waits until nobody
//! else has the file open.
//!
//! A file that is open to another in a way that excludes this one fails as `WouldBlock`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

use super::allowance::Allowance;
use super::journal::{HEADING, Journal, UNFINISHED};
use super::locks::{self, Mode};
use crate::attention::Attention;

const BASE: u64 = 1 << 62;
const OPEN: Range<u64> = BASE..BASE + 1;
const TURN: Range<u64> = BASE + 1..BASE + 2;

/// The byte of a user's lock.
pub fn user_lock(number: u64) -> Range<u64> {
    TURN.end + number..TURN.end + number + 1
}

/// Says that a file is open, in a way that others may or may not share.
pub fn claim(file: &File, mode: Mode) -> io::Result<()> {
    let claimed = locks::try_lock(file, mode, &OPEN)?;
    claimed.then_some(()).ok_or(ErrorKind::WouldBlock.into())
}

pub fn require_unclaimed(file: &File) -> io::Result<()> {
    match locks::is_barred(file, Mode::Sole, &OPEN)? {
        true => Err(ErrorKind::WouldBlock.into()),
        false => Ok(()),
    }
}

pub fn await_turn(file: &File, mode: Mode, attention: &Attention) -> io::Result<()> {
    locks::persist(attention, None, &mut || locks::try_lock(file, mode, &TURN))
}

pub fn end_turn(file: &File) {
    drop(locks::try_lock(file, Mode::Free, &TURN));
}

/// What a store needs of its session.
#[derive(Clone, Debug)]
pub struct Keeper {
    pub allowance: Allowance,
    pub attention: Attention,
}

#[derive(Debug)]
pub struct Store {
    pub journal: Journal,
    keeper: Keeper,
    mode: Mode,
    is_writable: bool,
    /// Something has been written and not yet synced.
    is_dirty: bool,
    /// The user's locks that are held.
    held: BTreeMap<u64, Mode>,
}

impl Store {
    /// The file has no name until `fill` has written its first records.
    pub fn create(
        path: &Path,
        signature: &'static [u8],
        keeper: Keeper,
        fill: &mut dyn FnMut(&mut Journal) -> io::Result<()>,
    ) -> io::Result<Self> {
        keeper.allowance.admit_file()?;
        let path = std::path::absolute(path)?;
        let folder = path.parent().ok_or(ErrorKind::InvalidFilename)?;
        let made = (tempfile::Builder::new().prefix(UNFINISHED))
            .make_in(folder, |path| File::create_new(path))?;
        let mut journal = Journal::new(made.as_file().try_clone()?, path, signature);
        claim(&journal.file, Mode::Sole)?;
        fill(&mut journal)?;
        made.persist_noclobber(&journal.path)?;
        let mut store = Self::new(journal, keeper, Mode::Sole, true);
        store.is_dirty = true;
        Ok(store)
    }

    fn new(journal: Journal, keeper: Keeper, mode: Mode, is_writable: bool) -> Self {
        Self {
            journal,
            keeper,
            mode,
            is_writable,
            is_dirty: false,
            held: BTreeMap::new(),
        }
    }

    pub fn open(
        path: &Path,
        signature: &'static [u8],
        mode: Mode,
        keeper: Keeper,
    ) -> io::Result<Self> {
        let mut store = Self::open_unread(path, signature, mode, keeper)?;
        store.in_turn(Mode::Shared, &mut |store| store.journal.catch_up(false))?;
        if store.mode == Mode::Sole {
            store.journal.catch_up(store.journal.size() > 0)?;
        }
        Ok(store)
    }

    /// Takes the file, and looks at none of it.
    pub fn open_unread(
        path: &Path,
        signature: &'static [u8],
        mode: Mode,
        keeper: Keeper,
    ) -> io::Result<Self> {
        keeper.allowance.forget();
        // Compaction must replace the file, and not a link to it.
        let path = fs::canonicalize(path)?;
        loop {
            let (file, is_writable) = open_regular(&path)?;
            if mode == Mode::Sole && !is_writable {
                require_unclaimed(&file)?;
            }
            let mode = if is_writable { mode } else { Mode::Shared };
            let journal = Journal::new(file, path.clone(), signature);
            let mut store = Self::new(journal, keeper.clone(), mode, is_writable);
            store.in_turn(Mode::Shared, &mut |store| claim(&store.journal.file, mode))?;
            if store.journal.is_current()? {
                return Ok(store);
            }
        }
    }

    fn in_turn(
        &mut self,
        mode: Mode,
        act: &mut dyn FnMut(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.await_turn(mode)?;
        let outcome = act(self);
        self.end_turn();
        outcome
    }

    fn await_turn(&self, mode: Mode) -> io::Result<()> {
        await_turn(&self.journal.file, mode, &self.keeper.attention)
    }

    fn end_turn(&self) {
        end_turn(&self.journal.file);
    }

    /// Acts between a [`begin`](Self::begin) and an [`end`](Self::end).
    pub fn turn<T>(
        &mut self,
        writes: bool,
        act: &mut dyn FnMut(&mut Self) -> io::Result<T>,
    ) -> io::Result<T> {
        self.begin(writes)?;
        let outcome = act(self);
        self.end();
        outcome
    }

    /// Starts a turn, in which the journal is up to date and nobody else writes.
    pub fn begin(&mut self, writes: bool) -> io::Result<()> {
        if writes && !self.is_writable {
            return Err(ErrorKind::PermissionDenied.into());
        }
        if self.mode == Mode::Sole {
            return Ok(());
        }
        self.await_turn(if writes { Mode::Sole } else { Mode::Shared })?;
        (self.journal.catch_up(writes)).inspect_err(|_| self.end_turn())
    }

    pub fn end(&self) {
        if self.mode != Mode::Sole {
            self.end_turn();
        }
    }

    pub fn put(&mut self, key: u64, bytes: &[u8]) -> io::Result<()> {
        if self.journal.is_wasteful(false) {
            // If there is no room for this, the file is whole as it is.
            drop(self.compact());
        }
        let size = (HEADING + bytes.len()) as u64;
        if self.keeper.allowance.spend(size).is_err() {
            self.compact()?;
            self.keeper.allowance.spend(size)?;
        }
        self.is_dirty = true;
        self.journal.put(key, bytes)
    }

    /// It is outside the quota, or a full account could never make room.
    pub fn remove(&mut self, keys: Range<u64>) -> io::Result<()> {
        self.is_dirty = true;
        self.journal.remove(keys)
    }

    /// In a writer's turn. It does nothing while another has the file open.
    pub fn compact(&mut self) -> io::Result<()> {
        if locks::is_barred(&self.journal.file, Mode::Sole, &OPEN)? {
            return Ok(());
        }
        self.journal.compact(&|file| {
            claim(file, self.mode)?;
            if self.mode != Mode::Sole {
                locks::try_lock(file, Mode::Sole, &TURN)?;
            }
            (self.held.iter()).try_for_each(|(&number, &mode)| {
                locks::try_lock(file, mode, &user_lock(number)).map(drop)
            })
        })
    }

    pub fn sync(&mut self) -> io::Result<()> {
        if self.is_dirty {
            self.journal.commit()?;
        }
        self.is_dirty = false;
        Ok(())
    }

    /// Has it close without syncing or compacting.
    pub fn disown(&mut self) {
        (self.is_dirty, self.is_writable) = (false, false);
    }

    pub fn rename(&mut self, new: &Path) -> io::Result<()> {
        let new = std::path::absolute(new)?;
        super::rename(&self.journal.path, &new)?;
        self.journal.path = new;
        Ok(())
    }

    pub fn delete(&mut self) -> io::Result<()> {
        self.journal.delete().inspect(|()| self.disown())
    }

    /// Takes or frees one of the user's locks, and says whether it could.
    pub fn try_lock(&mut self, number: u64, mode: Mode) -> io::Result<bool> {
        // The system gives a sole lock only to one who may write.
        let mode = match mode {
            Mode::Sole if !self.is_writable => Mode::Shared,
            mode => mode,
        };
        let is_had = locks::try_lock(&self.journal.file, mode, &user_lock(number))?;
        match mode {
            Mode::Free => self.held.remove(&number),
            _ if is_had => self.held.insert(number, mode),
            _ => None,
        };
        Ok(is_had)
    }

    /// Notes that the user's locks have all been freed.
    pub fn forget_locks(&mut self) {
        self.held.clear();
    }

    pub fn holds(&self, number: u64) -> bool {
        self.held.contains_key(&number)
    }

    /// What tells this file from any other.
    pub fn identity(&self) -> io::Result<(u64, u64)> {
        let found = self.journal.file.metadata()?;
        Ok((found.dev(), found.ino()))
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        let is_due = self.is_dirty && self.journal.is_wasteful(true);
        if is_due && self.begin(true).is_ok() {
            drop(self.compact());
        }
        drop(self.sync());
    }
}

/// Opens a file for writing if that is allowed, and says whether it was. A pipe or a device
/// is of no format, and is not waited for.
pub fn open_regular(path: &Path) -> io::Result<(File, bool)> {
    if !fs::metadata(path)?.is_file() {
        return Err(ErrorKind::Unsupported.into());
    }
    open_for_update(path)
}

/// Opens a file for reading, and for writing too if that is allowed. Says whether it was.
pub fn open_for_update(path: &Path) -> io::Result<(File, bool)> {
    let open = |writes| {
        let mut options = File::options();
        let options = options.read(true).write(writes);
        let file = options.custom_flags(libc::O_NONBLOCK).open(path);
        file.map(|file| (file, writes))
    };
    open(true).or_else(|error| match error.kind() {
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => open(false),
        _ => Err(error),
    })
}

/// Whether a file starts with this signature, and is not open to one user alone.
pub fn is_available(path: &Path, signature: &[u8]) -> bool {
    let mut start = vec![0; signature.len()];
    let mut look = |file: File| {
        file.read_exact_at(&mut start, 0).is_ok()
            && start == signature
            && matches!(locks::is_barred(&file, Mode::Shared, &OPEN), Ok(false))
    };
    path.is_file() && File::open(path).is_ok_and(&mut look)
}
