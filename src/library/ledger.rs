//! What an account may use and has used: its quotas, and the totals of its bill.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::refusal::Result;
use super::replace::{Turn, replace};
use super::saved::EXTENSION;
use super::store::{FIRST_PRIVATE, label_of};
use super::{Library, Refusal, file_name};
use crate::workspace::WorkspaceId;

/// It is outside every quota, so that a dropped line never loses work.
const CONTINUE: &str = "CONTINUE";
/// The folder of an account's own records.
const RECORDS: &str = "account";
const USAGE: &str = "usage";
/// Even an empty file takes up this much of a disk.
const BLOCK: u64 = 4096;
const USED_UP: &str = "your disk quota is used up";

#[derive(Clone, Copy, Debug)]
pub struct Quota {
    pub workspaces: usize,
    pub bytes: u64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub connected: Duration,
    pub computed: Duration,
}

impl Library {
    /// The same library, as one account of a host may use it.
    pub fn with_quota(mut self, quota: Quota) -> Self {
        self.quota = Some(quota);
        self
    }

    /// Whether a number can be an account's, and so a processor's too.
    pub fn is_account(number: u32) -> bool {
        (FIRST_PRIVATE..=i32::MAX as u32).contains(&number)
    }

    /// The numbers of the libraries that exist, in order.
    pub fn numbers(&self) -> Vec<u32> {
        let number = |path: PathBuf| path.file_name()?.to_str()?.parse().ok();
        let mut numbers: Vec<u32> = children(&self.root).filter_map(number).collect();
        numbers.sort_unstable();
        numbers
    }

    pub fn record(&self, account: u32, name: &str) -> PathBuf {
        self.folder(account, RECORDS).join(name)
    }

    /// Replaces one of an account's records, given what it holds now, while nobody else can.
    pub fn amend_record<E: From<Refusal>>(
        &self,
        account: u32,
        name: &str,
        amend: impl FnOnce(Option<String>) -> std::result::Result<String, E>,
    ) -> std::result::Result<(), E> {
        let folder = self.folder(account, RECORDS);
        let _turn = Turn::take(&folder)?;
        let private = std::os::unix::fs::PermissionsExt::from_mode(0o700);
        // Some file systems have no permissions.
        drop(fs::set_permissions(&folder, private));
        let text = amend(self.read_record(account, name)?)?;
        Ok(replace(&folder.join(name), &mut |out| {
            out.write_all(text.as_bytes())
        })?)
    }

    pub fn read_record(&self, account: u32, name: &str) -> Result<Option<String>> {
        let path = self.record(account, name);
        match fs::read_to_string(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            read => read
                .map(Some)
                .map_err(|error| Refusal::reading(&path, &error)),
        }
    }

    /// Moves an account's library out of use, and says where it now is.
    pub fn retire(&self, account: u32) -> Result<PathBuf> {
        let mut places = (1..).map(|count| self.root.join(format!("{account}.removed-{count}")));
        let place = places.find(|place| !place.exists()).unwrap_or_default();
        fs::rename(self.shelf(account), &place)
            .map_err(|error| Refusal::writing(&place, &error))?;
        Ok(place)
    }

    /// The totals of the sessions that have ended.
    pub fn usage(&self, account: u32) -> Usage {
        Usage::parse(self.read_record(account, USAGE).ok().flatten())
    }

    pub fn add_usage(&self, account: u32, session: Usage) -> Result<()> {
        self.amend_record(account, USAGE, |old| {
            let total = Usage::parse(old).plus(session);
            let (connected, computed) = (total.connected.as_millis(), total.computed.as_millis());
            Ok(format!("{connected} {computed}\n"))
        })
    }

    /// Whether the quota of workspaces allows a save under this name.
    pub fn may_add(&self, account: u32, id: &WorkspaceId) -> bool {
        self.quota.is_none_or(|quota| {
            id.name == CONTINUE
                || self.contains(account, id)
                || self.workspaces_of(account).len() < quota.workspaces
        })
    }

    /// How many more bytes the account may write.
    pub fn room(&self, account: u32) -> u64 {
        self.quota.map_or(u64::MAX, |quota| {
            let folders = children(&self.shelf(account))
                .filter(|path| path.is_dir() && !path.ends_with(RECORDS));
            let all = folders.chain(self.workspaces_of(account));
            quota
                .bytes
                .saturating_sub(all.map(|path| size_on_disk(&path)).sum())
        })
    }

    /// Fails if the account's disk quota is used up.
    pub fn require_room(&self, account: u32) -> Result<()> {
        match self.room(account) {
            0 => Err(Refusal::NoSpace(USED_UP.into())),
            _ => Ok(()),
        }
    }

    /// How long the workspace that is to be saved at this path may be.
    pub(super) fn room_to_save(&self, account: u32, id: &WorkspaceId, path: &Path) -> u64 {
        match id.name.as_str() {
            CONTINUE => u64::MAX,
            _ => self.room(account).saturating_add(size_on_disk(path)),
        }
    }

    /// Those of its own library, and those that it has saved in public ones.
    fn workspaces_of(&self, account: u32) -> Vec<PathBuf> {
        let workspaces = |number| {
            children(&self.shelf(number))
                .filter(|path| path.extension().is_some_and(|own| own == EXTENSION))
        };
        let continuation = file_name(CONTINUE);
        let own = workspaces(account)
            .filter(|path| path.file_stem().is_some_and(|stem| *stem != *continuation));
        let public = self
            .numbers()
            .into_iter()
            .filter(|&number| number < FIRST_PRIVATE);
        let public = public.flat_map(workspaces);
        own.chain(public.filter(|path| label_of(path).saver == Some(account)))
            .collect()
    }
}

impl Usage {
    pub fn plus(self, other: Self) -> Self {
        Self {
            connected: self.connected.saturating_add(other.connected),
            computed: self.computed.saturating_add(other.computed),
        }
    }

    /// Two counts of milliseconds.
    fn parse(text: Option<String>) -> Self {
        let text = text.unwrap_or_default();
        let mut times = text
            .split_whitespace()
            .map(|word| word.parse().unwrap_or(0));
        let mut next = || Duration::from_millis(times.next().unwrap_or(0));
        Self {
            connected: next(),
            computed: next(),
        }
    }
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}

fn size_on_disk(path: &Path) -> u64 {
    match fs::symlink_metadata(path) {
        Ok(found) if found.is_dir() => children(path).map(|path| size_on_disk(&path)).sum(),
        Ok(found) => found.len().max(BLOCK),
        Err(_) => 0,
    }
}

/// A writer that fails once it has been given too many bytes.
pub(super) struct Rationed<'a> {
    pub out: &'a mut dyn Write,
    pub room: u64,
}

impl Write for Rationed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let left = self.room.checked_sub(bytes.len() as u64);
        self.room = left.ok_or_else(|| io::Error::new(io::ErrorKind::QuotaExceeded, USED_UP))?;
        self.out.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
