//! A tape, a file or a folder whose workspaces can be listed and loaded, but not changed.
//!
//! A mount keeps only names and paths. A workspace is read again when it is asked for, so one
//! that is merely mounted takes none of the user's room.

use std::path::{Path, PathBuf};

use super::entry::typable;
use super::files::{Opened, shelved_files};
use super::refusal::{Result, unreadable};
use super::{Format, Loaded, Refusal, listing};
use crate::array::room;
use crate::dialect::Dialect;
use crate::syntax::Reader;
use crate::workspace::WorkspaceId;

/// The old systems' commands take no more of a name.
const SIGNIFICANT: usize = 11;

#[derive(Clone, Debug)]
pub(super) struct Mount {
    pub path: PathBuf,
    pub workspaces: Vec<Mounted>,
}

#[derive(Clone, Debug)]
pub(super) struct Mounted {
    /// Without a number it appears in every account's own library.
    pub id: WorkspaceId,
    /// Where to read it, or why it cannot be read.
    place: Result<(PathBuf, &'static Format)>,
}

impl Mount {
    /// Also gives what is wrong with it, short of its being unusable.
    pub fn open(path: &Path) -> Result<(Self, Vec<String>)> {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        let mut mount = Self {
            path: path.clone(),
            workspaces: Vec::new(),
        };
        let mut warnings = Vec::new();
        if path.is_dir() {
            for (library, file) in shelved_files(&path)? {
                if let Err(refusal) = mount.add(&file, library, None, &mut warnings) {
                    warnings.push(refusal.to_string());
                }
            }
        } else {
            mount.add(&path, None, Some(&listing::FORMAT), &mut warnings)?;
        }
        if !mount.workspaces.iter().any(|mounted| mounted.place.is_ok()) {
            let causes: String = warnings.iter().map(|cause| format!("; {cause}")).collect();
            return Err(unreadable(format!(
                "there is no whole workspace in {}{causes}",
                path.display()
            )));
        }
        Ok((mount, warnings))
    }

    fn add(
        &mut self,
        path: &Path,
        library: Option<u32>,
        otherwise: Option<&'static Format>,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let reader = Reader::period(Dialect::default());
        let opened = Opened::new(path)?;
        let found = opened.format(reader)?;
        let Some(format) = found.or(otherwise) else {
            return Ok(());
        };
        let place = Ok((path.to_owned(), format));
        let id = WorkspaceId {
            library,
            name: typable(&opened.name),
        };
        if !format.holds_many {
            if found.is_none() {
                opened.read(format, reader, None)?;
            }
            self.workspaces.push(Mounted { id, place });
            return Ok(());
        }
        let size = room::size();
        room::set_size(size.saturating_add(room::DEFAULT_SIZE));
        let contents = opened.read(format, reader, None);
        room::set_size(size);
        let contents = contents?;
        warnings.extend(
            contents
                .complaints()
                .iter()
                .map(|cause| format!("{}: {cause}", path.display())),
        );
        let whole = contents
            .workspaces
            .into_iter()
            .map(|entry| (entry.id, place.clone()));
        let lost = contents
            .lost
            .into_iter()
            .map(|(id, cause)| (id, Err(unreadable(cause).at(path.display()))));
        self.workspaces
            .extend(whole.chain(lost).map(|(id, place)| Mounted { id, place }));
        Ok(())
    }
}

impl Mounted {
    pub fn is_in(&self, account: u32, library: Option<u32>) -> bool {
        self.id.library.unwrap_or(account) == library.unwrap_or(account)
    }

    pub fn is_whole(&self) -> bool {
        self.place.is_ok()
    }

    /// Whether a system without lower case or long names would have to call it this.
    pub fn answers_to(&self, name: &str) -> bool {
        let typed =
            |name: &str| Vec::from_iter(name.to_ascii_uppercase().chars().take(SIGNIFICANT));
        typed(&self.id.name) == typed(name)
    }

    pub fn load(&self, reader: Reader) -> Result<Loaded> {
        let (path, format) = self.place.clone()?;
        let contents = Opened::new(&path)?.read(format, reader, Some(&self.id))?;
        let entry = contents
            .workspaces
            .into_iter()
            .next()
            .ok_or(Refusal::NotFound)?;
        Ok(entry.into_loaded(reader))
    }
}
