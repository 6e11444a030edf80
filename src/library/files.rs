//! Reads and writes files of any format, by their paths.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use super::file_name::name_of_file;
use super::format::{HEAD, Source};
use super::refusal::{Result, unreadable};
use super::replace::replace;
use super::{Contents, Entry, Format, Refusal, dyalog_source, listing, saved, unsupported};
use crate::syntax::Reader;
use crate::workspace::WorkspaceId;

/// A foreign file is read whole, and none that was ever written comes near this.
const LARGEST: u64 = 1 << 30;

/// A script, or another text that is held as lines, which take several times its size.
pub const LARGEST_TEXT: u64 = 64 << 20;

/// Reads a file of at most so many bytes. A device may have no end.
pub fn read_whole(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    read_rest(&File::open(path)?, &mut bytes, most).map(|()| bytes)
}

fn read_rest(file: &File, bytes: &mut Vec<u8>, most: u64) -> io::Result<()> {
    if file.metadata()?.len() > most || file.take(most + 1).read_to_end(bytes)? as u64 > most {
        let cause = format!("it is over {} MiB long, which is the limit", most >> 20);
        return Err(io::Error::other(cause));
    }
    Ok(())
}

/// A file whose start has been read.
pub(super) struct Opened {
    path: PathBuf,
    file: File,
    bytes: Vec<u8>,
    pub name: String,
    extension: String,
}

impl Opened {
    pub fn new(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let file = File::open(path)
            .and_then(|file| {
                (&file)
                    .take(HEAD as u64)
                    .read_to_end(&mut bytes)
                    .map(|_| file)
            })
            .map_err(|error| Refusal::reading(path, &error))?;
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Ok(Self {
            path: path.into(),
            file,
            bytes,
            name: name_of(path),
            extension,
        })
    }

    fn source(&self, reader: Reader) -> Source<'_> {
        Source::new(&self.bytes, &self.name, &self.extension, reader)
    }

    /// `None` if nothing recognises it.
    pub fn format(&self, reader: Reader) -> Result<Option<&'static Format>> {
        identify(&self.source(reader)).map_err(|refusal| refusal.at(self.path.display()))
    }

    pub fn read(
        mut self,
        format: &Format,
        reader: Reader,
        wanted: Option<&WorkspaceId>,
    ) -> Result<Contents> {
        // A saved workspace can be huge, so it is streamed, unless an editor has changed its coding.
        let is_as_saved =
            self.bytes.starts_with(saved::SIGNATURE.as_bytes()) && self.bytes.contains(&b'\n');
        let contents = if format.name == saved::FORMAT.name && is_as_saved {
            let mut stream = BufReader::new(self.bytes.as_slice().chain(&self.file));
            saved::read_entry(&mut stream, &self.name).map(Contents::from)
        } else {
            read_rest(&self.file, &mut self.bytes, LARGEST)
                .map_err(|error| Refusal::reading(&self.path, &error))?;
            let mut source = self.source(reader);
            source.wanted = wanted;
            read_source(format, &source)
        };
        contents.map_err(|refusal| refusal.at(self.path.display()))
    }
}

/// The name of the workspace in a file that does not say.
pub(super) fn name_of(path: &Path) -> String {
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = file.split('.').next().unwrap_or_default();
    name_of_file(stem).unwrap_or_else(|| stem.into())
}

pub(super) fn identify(source: &Source) -> Result<Option<&'static Format>> {
    match (Format::of(source), unsupported::advice(source)) {
        (None, Some(advice)) => Err(unreadable(advice)),
        (format, _) => Ok(format),
    }
}

pub(super) fn read_source(format: &Format, source: &Source) -> Result<Contents> {
    if source.bytes.is_empty() {
        return Err(unreadable("the file is empty"));
    }
    let mut contents = (format.read)(source)?;
    contents.workspaces.iter_mut().for_each(Entry::settle);
    Ok(contents)
}

/// Reads a file or a folder. A folder is one workspace if it is Dyalog's source, and otherwise
/// holds what a mount of it would show.
pub fn read_path(
    path: &Path,
    from: Option<&'static Format>,
    reader: Reader,
) -> Result<(&'static str, Contents)> {
    let (format, contents) = if !path.is_dir() {
        let opened = Opened::new(path)?;
        let format = from.map_or_else(|| opened.format(reader), |format| Ok(Some(format)))?;
        let format = format.unwrap_or(&listing::FORMAT);
        (format.name, opened.read(format, reader, None)?)
    } else if let Some(entry) = dyalog_source::read_folder(path, reader)? {
        (dyalog_source::FORMAT.name, entry.into())
    } else {
        ("folder", read_folder(path, from, reader)?)
    };
    if contents.workspaces.is_empty() {
        let causes: String = contents
            .complaints()
            .iter()
            .map(|cause| format!("; {cause}"))
            .collect();
        return Err(
            unreadable(format!("there is no whole workspace in it{causes}")).at(path.display()),
        );
    }
    Ok((format, contents))
}

fn read_folder(folder: &Path, from: Option<&'static Format>, reader: Reader) -> Result<Contents> {
    let mut all = Contents::default();
    for (library, path) in shelved_files(folder)? {
        let read = Opened::new(&path).and_then(|opened| {
            let unknown = || {
                unreadable(format!(
                    "{} is in no known format, and is left out",
                    path.display()
                ))
            };
            let format = opened
                .format(reader)
                .map(|found| from.or(found))?
                .ok_or_else(unknown)?;
            opened.read(format, reader, None)
        });
        match read {
            Ok(mut contents) => {
                all.warnings.extend(contents.complaints());
                for entry in &mut contents.workspaces {
                    entry.id.library = library.or(entry.id.library);
                }
                all.workspaces.append(&mut contents.workspaces);
            }
            Err(refusal) => all.warnings.push(refusal.to_string()),
        }
    }
    Ok(all)
}

/// What a folder holds, in order of name and without what is hidden.
pub(super) fn children(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).map_err(|error| Refusal::reading(folder, &error))?;
    let shown = entries
        .flatten()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> = shown.map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths)
}

/// The files of a folder, and those of the folders in it that are named by library numbers.
pub(super) fn shelved_files(folder: &Path) -> Result<Vec<(Option<u32>, PathBuf)>> {
    let mut files = Vec::new();
    for path in children(folder)? {
        match path
            .file_name()
            .and_then(|name| name.to_str()?.parse().ok())
        {
            Some(number) if path.is_dir() => {
                files.extend(
                    children(&path)?
                        .into_iter()
                        .map(|file| (Some(number), file)),
                );
            }
            _ => files.push((None, path)),
        }
    }
    files.retain(|(_, path)| path.is_file());
    Ok(files)
}

/// Writes a whole file or none, and says what the format could not keep.
pub fn write_file(
    path: &Path,
    format: &Format,
    entries: &[Entry],
    reader: Reader,
) -> Result<Vec<String>> {
    let write = format
        .write
        .ok_or_else(|| Refusal::Improper(format!("{} is read, but not written", format.name)))?;
    let mut warnings = Vec::new();
    replace(path, &mut |out| {
        write(entries, reader, out).map(|found| warnings = found)
    })?;
    Ok(warnings)
}
