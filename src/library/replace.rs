//! Replaces a file so that a crash or a full disk leaves the old copy whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Refusal;
use super::refusal::Result;

const UNFINISHED: &str = ".unfinished-";
const BUFFER: usize = 1 << 16;

/// Writes beside `path`, syncs, and renames.
pub fn replace(path: &Path, write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    let mut attempt = || {
        let create = |path: &Path| File::create_new(path);
        let file = tempfile::Builder::new()
            .prefix(UNFINISHED)
            .make_in(folder, create)?;
        if let Ok(old) = fs::metadata(path) {
            // Some file systems have no permissions to keep.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        let mut out = BufWriter::with_capacity(BUFFER, file.as_file());
        write(&mut out)?;
        out.flush()?;
        drop(out);
        file.as_file().sync_all()?;
        file.persist(path)?;
        // Not every system can sync a folder, and the new copy is in place by now.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    };
    attempt().map_err(|error: io::Error| Refusal::writing(path, &error))
}

/// The sole right to change a folder, until it is dropped or the process ends.
pub(super) struct Turn {
    _lock: File,
}

impl Turn {
    /// Waits for the turn, and clears away what a crash left behind.
    pub(super) fn take(folder: &Path) -> Result<Self> {
        let lock = fs::create_dir_all(folder)
            .and_then(|()| {
                File::options()
                    .create(true)
                    .append(true)
                    .open(folder.join(".lock"))
            })
            .map_err(|error| Refusal::writing(folder, &error))?;
        // Where files cannot be locked, the rename still keeps each copy whole.
        if lock.lock().is_ok() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                if entry.file_name().to_string_lossy().starts_with(UNFINISHED) {
                    let _ = fs::remove_file(entry.path());
                }
            }
        }
        Ok(Self { _lock: lock })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_leaves_the_old_copy_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("A");
        replace(&path, &mut |out| out.write_all(b"old")).unwrap();
        let outcome = replace(&path, &mut |out| {
            out.write_all(&[b'x'; 3 * BUFFER])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(matches!(outcome, Err(Refusal::NoSpace(_))));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
