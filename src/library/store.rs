//! The numbered libraries, and who may do what in them.
//!
//! Each is a folder named by its number. There is no index to fall out of step: a workspace's
//! own heading says who saved it and when it was first saved.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use rustc_hash::FxHashSet;

use super::file_name::name_of_file;
use super::ledger::{Quota, Rationed};
use super::mount::{Mount, Mounted};
use super::refusal::Result;
use super::replace::{Turn, replace};
use super::saved::{self, EXTENSION, Label};
use super::{Loaded, Refusal, built_in, file_name};
use crate::syntax::Reader;
use crate::workspace::{Image, WorkspaceId};

/// Libraries below this number are public. The others belong to the account of their number.
pub(super) const FIRST_PRIVATE: u32 = 1000;
const RESUME_MARK: &str = ".resume";

#[derive(Clone, Debug)]
pub struct Library {
    pub(super) root: PathBuf,
    pub(super) quota: Option<Quota>,
    /// Searched in order, after the root.
    mounts: Vec<Mount>,
}

impl Library {
    /// Touches no file: folders are made by the first save.
    pub fn open(root: PathBuf) -> Self {
        Self {
            root,
            quota: None,
            mounts: Vec::new(),
        }
    }

    /// Makes the workspaces of a tape, a file or a folder visible, and names any that are damaged.
    pub fn mount(&mut self, path: &Path) -> Result<Vec<String>> {
        let (mount, warnings) = Mount::open(path)?;
        match self.mounts.iter_mut().find(|old| old.path == mount.path) {
            Some(old) => *old = mount,
            None => self.mounts.push(mount),
        }
        Ok(warnings)
    }

    pub fn mounted_paths(&self) -> impl Iterator<Item = &Path> {
        self.mounts.iter().map(|mount| mount.path.as_path())
    }

    fn mounted(
        &self,
        account: u32,
        library: Option<u32>,
    ) -> impl Iterator<Item = &Mounted> + Clone {
        let all = self.mounts.iter().flat_map(|mount| &mount.workspaces);
        all.filter(move |mounted| mounted.is_in(account, library))
    }

    fn find_mounted(&self, account: u32, id: &WorkspaceId) -> Option<&Mounted> {
        let mut all = self.mounted(account, id.library);
        let exact = all.clone().find(|mounted| mounted.id.name == id.name);
        exact.or_else(|| all.find(|mounted| mounted.answers_to(&id.name)))
    }

    /// The caller compares the image's lock with the key.
    pub fn load(&self, account: u32, id: &WorkspaceId, reader: Reader) -> Result<Loaded> {
        let path = self.path(account, id);
        match File::open(&path) {
            Ok(file) => {
                let (_, image) = saved::read(&mut BufReader::new(file))
                    .map_err(|refusal| refusal.at(path.display()))?;
                let warnings = Vec::new();
                Ok(Loaded { image, warnings })
            }
            Err(error) if is_absence(&error) => match self.find_mounted(account, id) {
                Some(mounted) => mounted.load(reader),
                None => built_in::load(id).unwrap_or(Err(Refusal::NotFound)),
            },
            Err(error) => Err(Refusal::reading(&path, &error)),
        }
    }

    /// Whether a save under this name would replace something.
    pub fn contains(&self, account: u32, id: &WorkspaceId) -> bool {
        self.path(account, id).is_file()
    }

    pub fn save(&self, account: u32, id: &WorkspaceId, image: &Image) -> Result<()> {
        let number = writable(account, id)?;
        if number != account && id.name == "CONTINUE" {
            return Err(Refusal::Improper(
                "CONTINUE cannot be in a public library".into(),
            ));
        }
        let _turn = Turn::take(&self.shelf(number))?;
        let path = self.path(account, id);
        let old = label_of(&path);
        check_saver(account, id, &old)?;
        let label = Label {
            library: id.library,
            name: Some(id.name.clone()),
            saver: Some(account),
            created: old.created.or_else(|| Some(nanoseconds(SystemTime::now()))),
        };
        let room = self.room_to_save(account, id, &path);
        replace(&path, &mut |out| {
            saved::write(&label, image, &mut Rationed { out, room })
        })
    }

    /// Gives a workspace the first free name that is its own and a number, and says which.
    pub fn set_aside(&self, account: u32, id: &WorkspaceId) -> Result<String> {
        let _turn = Turn::take(&self.shelf(writable(account, id)?))?;
        let mut ids = (1..=u32::MAX).map(|number| WorkspaceId {
            name: format!("{}{number}", id.name),
            ..*id
        });
        let free = ids
            .find(|free| !self.contains(account, free))
            .filter(|free| self.may_add(account, free));
        let free =
            free.ok_or_else(|| Refusal::NoSpace(format!("there is no place for the old {id}")))?;
        let path = self.path(account, &free);
        fs::rename(self.path(account, id), &path)
            .map_err(|error| Refusal::writing(&path, &error))?;
        Ok(free.name)
    }

    /// What the file system knows of a workspace that is not mounted.
    pub fn metadata(&self, account: u32, id: &WorkspaceId) -> Option<fs::Metadata> {
        self.path(account, id).metadata().ok()
    }

    pub fn remove(&self, account: u32, id: &WorkspaceId) -> Result<()> {
        let number = writable(account, id)?;
        if !self.contains(account, id) {
            return Err(match self.find_mounted(account, id) {
                Some(_) => Refusal::Improper(format!("{id} is mounted, so it can only be read")),
                None if built_in::load(id).is_some() => {
                    Refusal::Improper(format!("{id} is built in, so it can only be read"))
                }
                None => Refusal::NotFound,
            });
        }
        let _turn = Turn::take(&self.shelf(number))?;
        let path = self.path(account, id);
        check_saver(account, id, &label_of(&path))?;
        match fs::remove_file(&path) {
            Err(error) if is_absence(&error) => Err(Refusal::NotFound),
            outcome => outcome.map_err(|error| Refusal::writing(&path, &error)),
        }
    }

    /// The names in a library, in the order in which they were first saved.
    pub fn list(&self, account: u32, library: Option<u32>) -> Result<Vec<String>> {
        let number = library.unwrap_or(account);
        let is_anothers = number != account && number >= FIRST_PRIVATE;
        let stored = if is_anothers {
            None
        } else {
            names_in(&self.shelf(number))?
        };
        let mounted = self.mounted(account, library);
        let built_in = built_in::names(library);
        if stored.is_none()
            && built_in.is_empty()
            && number != account
            && mounted.clone().next().is_none()
        {
            let absent = Refusal::Improper(format!("there is no library {number}"));
            return Err(if is_anothers {
                anothers(number)
            } else {
                absent
            });
        }
        let mounted = mounted
            .filter(|mounted| mounted.is_whole())
            .map(|mounted| mounted.id.name.clone());
        let mut seen = FxHashSet::default();
        Ok(mounted
            .chain(built_in)
            .chain(stored.unwrap_or_default())
            .filter(|name| seen.insert(name.clone()))
            .collect())
    }

    /// Whether the account's next sign-on loads CONTINUE.
    pub fn resumes(&self, account: u32) -> bool {
        self.shelf(account).join(RESUME_MARK).exists()
    }

    /// If the mark cannot be made, CONTINUE is still there for `)LOAD`.
    pub fn set_resumes(&self, account: u32, resumes: bool) {
        let mark = self.shelf(account).join(RESUME_MARK);
        let _ = if resumes {
            fs::create_dir_all(self.shelf(account)).and_then(|()| fs::write(mark, ""))
        } else {
            fs::remove_file(mark)
        };
    }

    /// Where an account keeps things of some other kind, such as `files`. It may not exist yet.
    /// Name what goes in it with [`file_name`].
    pub fn folder(&self, account: u32, kind: &str) -> PathBuf {
        self.shelf(account).join(kind)
    }

    pub(super) fn shelf(&self, number: u32) -> PathBuf {
        self.root.join(number.to_string())
    }

    fn path(&self, account: u32, id: &WorkspaceId) -> PathBuf {
        let file = format!("{}.{EXTENSION}", file_name(&id.name));
        self.shelf(id.library.unwrap_or(account)).join(file)
    }
}

fn is_absence(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
    )
}

fn anothers(number: u32) -> Refusal {
    Refusal::Improper(format!(
        "library {number} is another account's: it can only be loaded and copied from"
    ))
}

/// The number of the library, if the account may write in it.
fn writable(account: u32, id: &WorkspaceId) -> Result<u32> {
    match id.library.unwrap_or(account) {
        number if number == account || number < FIRST_PRIVATE => Ok(number),
        number => Err(anothers(number)),
    }
}

fn check_saver(account: u32, id: &WorkspaceId, old: &Label) -> Result<()> {
    match old.saver {
        Some(saver) if saver != account && id.library.is_some_and(|number| number != account) => {
            Err(Refusal::Improper(format!(
                "only account {saver}, which saved {id}, may replace or drop it"
            )))
        }
        _ => Ok(()),
    }
}

/// Empty if the file is missing or damaged: a damaged one can still be listed and replaced.
pub(super) fn label_of(path: &Path) -> Label {
    let label = File::open(path).map(|file| saved::read_label(&mut BufReader::new(file)));
    label.ok().and_then(Result::ok).unwrap_or_default()
}

fn nanoseconds(time: SystemTime) -> u64 {
    time.duration_since(UNIX_EPOCH)
        .map_or(0, |since| since.as_nanos() as u64)
}

/// `None` if there is no such folder.
fn names_in(folder: &Path) -> Result<Option<Vec<String>>> {
    let entries = match fs::read_dir(folder) {
        Ok(entries) => entries,
        Err(error) if is_absence(&error) => return Ok(None),
        Err(error) => return Err(Refusal::reading(folder, &error)),
    };
    let listed = |path: PathBuf| {
        path.extension()
            .filter(|&extension| extension == EXTENSION && path.is_file())?;
        let stem = path.file_stem()?.to_str()?;
        let label = label_of(&path);
        let name = name_of_file(stem).or(label.name.filter(|name| file_name(name) == stem))?;
        let modified = || {
            path.metadata()
                .and_then(|file| file.modified())
                .map(nanoseconds)
                .ok()
        };
        Some((label.created.or_else(modified), name))
    };
    let mut names: Vec<_> = entries
        .flatten()
        .filter_map(|entry| listed(entry.path()))
        .collect();
    names.sort();
    Ok(Some(names.into_iter().map(|(_, name)| name).collect()))
}

#[cfg(test)]
mod tests;
