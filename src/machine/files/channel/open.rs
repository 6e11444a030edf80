//! A channel's open file.
//!
//! A sequential file that is written from its start is made beside the old one, which readers
//! go on seeing until it is closed, as they did on TOPS-20.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use super::{Channel, Direct, Organisation, failure};
use crate::array::Value;
use crate::error::Result;
use crate::machine::files::journal::{self, HEADING, Journal};
use crate::machine::files::locks::{self, BEYOND, Mode};
use crate::machine::files::store::{self, Keeper, user_lock};
use crate::machine::shared::Parcel;

const SIGNATURE: &[u8] = b"typeball sequential file 1\n";
/// The lock that keeps others from the whole file.
const FILE_LOCK: u64 = 0;

/// Each is its code in `⎕CHS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Output = 2,
    Input,
    Both,
}

pub enum Medium {
    Text(BufReader<File>),
    Records(Journal),
    Direct(Direct),
    Words(File),
}

pub struct Open {
    pub direction: Direction,
    pub medium: Medium,
    /// The next record or word, from 1.
    pub next: u64,
    /// The words of the last binary transfer.
    pub moved: u64,
    pub keeper: Keeper,
    /// The file that this one will replace.
    replaces: Option<PathBuf>,
}

/// For writing, and made if need be.
fn create(path: &Path, mode: Mode, keeper: &Keeper) -> io::Result<File> {
    keeper.allowance.forget();
    if !path.exists() {
        keeper.allowance.admit_file()?;
    }
    let mut options = File::options();
    options.read(true).write(true).create(true).truncate(false);
    let file = options
        .custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK)
        .open(path)?;
    store::claim(&file, mode)?;
    // Its last holder may have given it another name.
    let is_current = journal::is_at(&file, path).unwrap_or(false);
    is_current
        .then_some(file)
        .ok_or(io::ErrorKind::WouldBlock.into())
}

impl Open {
    pub(super) fn new(
        channel: &Channel,
        path: &Path,
        wanted: Direction,
        keeper: Keeper,
    ) -> Result<Self> {
        let organisation = channel.organisation;
        let is_shared = channel.is_shared || organisation == Organisation::DirectInput;
        let mode = if is_shared { Mode::Shared } else { Mode::Sole };
        let direction = match organisation {
            Organisation::DirectInput => Direction::Input,
            Organisation::Direct | Organisation::BinaryUpdate => Direction::Both,
            _ => wanted,
        };
        let replaces =
            (direction == Direction::Output && !channel.appends).then(|| path.to_owned());
        let medium = || {
            let file = match direction {
                Direction::Input => store::open_regular(path)?.0,
                Direction::Both => create(path, mode, &keeper)?,
                Direction::Output if channel.appends => create(path, Mode::Sole, &keeper)?,
                Direction::Output => {
                    // What is added to the old file meanwhile would be lost with it.
                    store::open_regular(path)
                        .map_or(Ok(()), |(old, _)| store::require_unclaimed(&old))?;
                    let file = create(&journal::beside(path), Mode::Sole, &keeper)?;
                    file.set_len(0).map(|()| file)?
                }
            };
            Ok(match organisation {
                Organisation::Ascii => Medium::Text(BufReader::new(file)),
                Organisation::Internal => {
                    let mut journal = Journal::new(file, path.to_owned(), SIGNATURE);
                    journal.catch_up(direction == Direction::Output)?;
                    Medium::Records(journal)
                }
                _ => Medium::Words(file),
            })
        };
        let medium = match organisation.is_direct() {
            true => Medium::Direct(Direct::open(
                path,
                mode,
                &channel.file.password,
                keeper.clone(),
            )?),
            false => medium().map_err(failure::in_format(failure::NOT_INTERNAL))?,
        };
        let mut open = Self {
            direction,
            medium,
            next: 1,
            moved: 0,
            keeper,
            replaces,
        };
        if direction == Direction::Output && organisation.is_binary() {
            open.next += open.word_count()?;
        }
        Ok(open)
    }

    pub fn file(&self) -> &File {
        match &self.medium {
            Medium::Text(reader) => reader.get_ref(),
            Medium::Records(journal) => &journal.file,
            Medium::Direct(direct) => &direct.store.journal.file,
            Medium::Words(file) => file,
        }
    }

    /// Makes what was written safe, and puts it in its place.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.direction, Direction::Input) != Direction::Input {
            self.file().sync_data()?;
        }
        (self.replaces.take()).map_or(Ok(()), |path| fs::rename(journal::beside(&path), path))
    }

    /// Has it close without a trace, as in a forked child.
    pub fn disown(&mut self) {
        (self.direction, self.replaces) = (Direction::Input, None);
        if let Medium::Direct(direct) = &mut self.medium {
            direct.store.disown();
        }
    }

    /// The next record of an internal sequential file, or the given one of a direct file.
    pub fn read_record(&mut self, number: u64) -> Result<Option<Value>> {
        self.await_file()?;
        let bytes = match &mut self.medium {
            Medium::Direct(direct) => direct.read(number),
            Medium::Records(journal) => journal.get(number),
            _ => Ok(None),
        };
        let value = bytes
            .map_err(failure::of)?
            .map(|bytes| Parcel::from_bytes(bytes).unpack())
            .transpose()?;
        self.next = number + 1;
        Ok(value)
    }

    /// Writes the given record of a direct file, or else one after the last of any file. Says
    /// whether the file has a place for it.
    pub fn write_record(&mut self, number: Option<u64>, value: &Value) -> Result<bool> {
        self.await_file()?;
        let written = match &mut self.medium {
            Medium::Direct(direct) => direct.write(number, value)?,
            Medium::Records(journal) => {
                let (parcel, number) = (Parcel::pack(value)?, journal.records().len() as u64 + 1);
                let spent = self
                    .keeper
                    .allowance
                    .spend((HEADING + parcel.bytes().len()) as u64);
                spent
                    .and_then(|()| journal.put(number, parcel.bytes()))
                    .map_err(failure::of)?;
                Some(number)
            }
            _ => None,
        };
        self.next = written.map_or(self.next, |number| number + 1);
        Ok(written.is_some())
    }

    /// Waits while another has locked the whole file.
    pub(super) fn await_file(&self) -> Result<()> {
        let mut is_free = || {
            Ok(!locks::is_barred(
                self.file(),
                Mode::Shared,
                &user_lock(FILE_LOCK),
            )?)
        };
        locks::persist(&self.keeper.attention, None, &mut is_free).map_err(failure::of)
    }

    /// Takes a lock, waiting for it, or frees it.
    pub fn lock(&mut self, number: u64, mode: Mode) -> Result<()> {
        let attention = self.keeper.attention.clone();
        let mut attempt = || match &mut self.medium {
            Medium::Direct(direct) => direct.store.try_lock(number, mode),
            _ => locks::try_lock(self.file(), mode, &user_lock(number)),
        };
        locks::persist(&attention, None, &mut attempt).map_err(failure::of)
    }

    pub fn free_locks(&mut self) -> Result<()> {
        if let Medium::Direct(direct) = &mut self.medium {
            direct.store.forget_locks();
        }
        let freed = locks::try_lock(self.file(), Mode::Free, &(user_lock(0).start..BEYOND));
        freed.map(drop).map_err(failure::of)
    }
}

impl Drop for Open {
    /// The session is ending, and there is nobody to tell of a failure.
    fn drop(&mut self) {
        let _unheard = self.finish();
    }
}
