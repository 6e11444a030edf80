//! The sandbox: the one place that decides what a user's program may reach.
//!
//! Whatever leaves the interpreter asks [`World::permit`] first, and every file name that a user
//! gives goes through [`World::reach`]. Inside the sandbox nothing is permitted, and a name is
//! looked up in the account's own `files` folder. The library's records (workspaces, data sets,
//! accounts) lie outside that folder, so no name can lead to them.
//!
//! [`World::permit`]: super::World::permit
//! [`World::reach`]: super::World::reach

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::error::{Error, ErrorKind, Result};

/// The folder, in an account's library, that holds all the files it can name.
pub(super) const FILES: &str = "files";

/// A way out of the interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capability {
    Shell,
    ForeignCall,
    /// Forking, signalling, or reading or changing the environment of the process.
    Process,
    Mount,
}

impl Capability {
    pub(super) fn refusal(self) -> Error {
        refusal(match self {
            Self::Shell => "the shell cannot be used",
            Self::ForeignCall => "foreign functions cannot be called",
            Self::Process => "processes cannot be started, examined or changed",
            Self::Mount => "nothing can be mounted",
        })
    }
}

fn refusal(what: &str) -> Error {
    ErrorKind::Domain
        .because(format!("in the sandbox, {what}"))
        .notable()
}

/// The real path of a file within `folder`.
pub(super) fn confine(folder: &Path, name: &Path) -> Result<PathBuf> {
    let (folder, path) = follow(folder, name)?;
    // Callers add extensions and write beside a file, which would be outside the folder.
    if path == folder {
        return Err(refusal("a file must be named"));
    }
    Ok(path)
}

/// The real paths of `folder`, which is made if need be, and of a name within it.
///
/// A user has no way to make a link, so none can appear between this check and the use.
pub(super) fn follow(folder: &Path, name: &Path) -> Result<(PathBuf, PathBuf)> {
    let folder = fs::create_dir_all(folder)
        .and_then(|()| fs::canonicalize(folder))
        .map_err(|error| refusal(&format!("your folder cannot be made: {error}")))?;
    let mut path = folder.clone();
    for component in name.components() {
        match component {
            Component::CurDir => continue,
            Component::Normal(part) => path.push(part),
            Component::ParentDir => return Err(refusal("a file's name cannot contain ..")),
            Component::RootDir | Component::Prefix(_) => {
                return Err(refusal("a file's name cannot start at the root"));
            }
        }
        if path.is_symlink() {
            path = fs::canonicalize(&path)
                .ok()
                .filter(|target| target.starts_with(&folder))
                .ok_or_else(|| refusal("a link cannot lead out of your own folder"))?;
        }
    }
    Ok((folder, path))
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn no_name_leads_out() {
        let root = tempfile::tempdir().unwrap();
        let shelf = root.path().canonicalize().unwrap();
        let folder = shelf.join(FILES);
        let reach = |name: &str| confine(&folder, Path::new(name));
        assert_eq!(reach("./a/b.txt"), Ok(folder.join("a/b.txt")));

        fs::write(folder.join("real"), "").unwrap();
        symlink("real", folder.join("near")).unwrap();
        symlink("..", folder.join("up")).unwrap();
        symlink(".", folder.join("here")).unwrap();
        symlink("../unmade", folder.join("dangling")).unwrap();
        assert_eq!(reach("near"), Ok(folder.join("real")));
        let absolute = folder.join("real");
        let absolute = absolute.to_str().unwrap();
        for name in [
            "",
            ".",
            "..",
            "a/../b",
            "up",
            "up/A.tbws",
            "here",
            "dangling",
            absolute,
        ] {
            assert!(reach(name).is_err(), "{name}");
        }
    }
}
