//! `)MOUNT`, `)IMPORT` and `)EXPORT`: the commands that reach files outside the library.
//!
//! A file's key is not asked for: nothing in it is enciphered, and the user holds the file.

use std::path::{Path, PathBuf};

use super::commands::{Refused, Reply, Words};
use super::{Session, evaluate_script};
use crate::array::room;
use crate::dialect::vocabulary::Command;
use crate::library::{self, Entry, Format, Loaded, Refusal};
use crate::machine::Capability;
use crate::workspace::{Image, WorkspaceId};

/// The word that lets `)EXPORT` overwrite a file.
const REPLACE: &str = "REPLACE";

/// A file's name, in quotes if it has blanks, and the words after it.
fn split_path(text: &str) -> Result<(PathBuf, Vec<&str>), Refused> {
    let (name, rest) = match text.strip_prefix('\'') {
        Some(quoted) => quoted
            .split_once('\'')
            .ok_or_else(|| Refused::advice("the quote around the file's name is not closed"))?,
        None => text.split_once(' ').unwrap_or((text, "")),
    };
    if name.is_empty() {
        return Err(Refused::advice("the name of a file is needed"));
    }
    let in_home = name
        .strip_prefix("~/")
        .and_then(|name| Some(std::env::home_dir()?.join(name)));
    Ok((
        in_home.unwrap_or_else(|| name.into()),
        rest.split_whitespace().collect(),
    ))
}

fn named_format(words: &[&str]) -> Result<Option<&'static Format>, Refused> {
    match words {
        [] => Ok(None),
        [word, rest @ ..] => Format::named(word)
            .filter(|_| rest.is_empty())
            .map(Some)
            .ok_or_else(|| {
                Refused::advice(format!(
                    "{} is not a format; put quotes around a file's name that has blanks",
                    words.join(" ")
                ))
            }),
    }
}

impl Session {
    pub(super) fn transfer(&mut self, command: Command, words: Words) -> Reply {
        if command == Command::Mount {
            return self.mount(words.rest());
        }
        self.require_closed_definition()?;
        let (path, mut words) = split_path(words.rest())?;
        let path = self
            .machine
            .world
            .reach(&path)
            .map_err(|error| Refused::advice(error.cause()))?;
        if command == Command::Import {
            return self.import(&path, named_format(&words)?);
        }
        let replaces = words
            .pop_if(|word| word.eq_ignore_ascii_case(REPLACE))
            .is_some();
        self.export(
            &path,
            named_format(&words)?.unwrap_or_else(|| Format::for_path(&path)),
            replaces,
        )
    }

    fn mount(&mut self, text: &str) -> Reply {
        if text.is_empty() {
            let paths = self.machine.world.library().mounted_paths();
            let paths: Vec<String> = paths.map(|path| path.display().to_string()).collect();
            paths.iter().for_each(|path| self.say(path));
            return Ok(());
        }
        self.machine
            .world
            .permit(Capability::Mount)
            .map_err(|error| Refused::advice(error.cause()))?;
        let (path, rest) = split_path(text)?;
        if !rest.is_empty() {
            return Err(Refused::advice(
                "put quotes around a file's name that has blanks",
            ));
        }
        let warnings = self.machine.world.library_mut().mount(&path)?;
        warnings.iter().for_each(|warning| self.warn(warning));
        Ok(())
    }

    /// Starts the session with the workspace of a file, as `--load` asks.
    pub fn load_file(&mut self, path: &Path, from: Option<&'static Format>) -> Result<(), String> {
        let (id, image) = self
            .read_file(path, from)
            .map_err(|refused| refused.cause)?;
        let world = &self.machine.world;
        // Under that name, a bare )SAVE would replace a workspace that the user has not seen.
        let is_taken = world.library().contains(world.user().account, &id);
        if is_taken {
            self.warn(&format!(
                "the library has a {id} already, so this workspace has no name yet"
            ));
        }
        self.install((!is_taken).then_some(id), image)
            .map_err(|refused| refused.cause)?;
        self.starts = true;
        Ok(())
    }

    fn read_file(
        &mut self,
        path: &Path,
        from: Option<&'static Format>,
    ) -> Result<(WorkspaceId, Image), Refused> {
        let reader = self.machine.reader();
        let _room = self.spare_room();
        let (_, mut contents) = library::read_path(path, from, reader)?;
        contents
            .complaints()
            .iter()
            .for_each(|complaint| self.warn(complaint));
        let count = contents.workspaces.len();
        let Some(entry) = contents.workspaces.pop().filter(|_| count == 1) else {
            let cause = format!(
                "{} holds {count} workspaces; mount it, and )LOAD one",
                path.display()
            );
            return Err(Refusal::Unreadable(cause).into());
        };
        let mut id = entry.typable_id();
        id.library = id
            .library
            .filter(|&library| library != self.machine.world.user().account);
        let loaded = entry.into_loaded(reader);
        // A key that was never asked for must not lock the user out after a save.
        Ok((
            id,
            Image {
                lock: None,
                ..self.evaluated(loaded)?
            },
        ))
    }

    /// Evaluates a text's assignments, and tells what could not be kept.
    pub(super) fn evaluated(&mut self, mut loaded: Loaded) -> Result<Image, Refused> {
        let (arithmetic, attention) = (
            self.machine.workspace.arithmetic,
            &self.machine.console.attention,
        );
        evaluate_script(&mut loaded, self.dialect(), arithmetic, attention)?;
        loaded
            .warnings
            .iter()
            .for_each(|warning| self.warn(warning));
        Ok(loaded.image)
    }

    /// A clear workspace becomes the file's. Any other takes just its global objects.
    fn import(&mut self, path: &Path, from: Option<&'static Format>) -> Reply {
        let (id, image) = self.read_file(path, from)?;
        if self.machine.workspace.is_empty() && self.machine.workspace.id.is_none() {
            // It stays unnamed, so that a bare )SAVE cannot replace a saved workspace of that name.
            return self.install(None, image);
        }
        let (settings, objects): (Vec<_>, Vec<_>) = image
            .objects
            .iter()
            .partition(|(name, _)| name.starts_with('⎕'));
        // The values were read with room to spare, and now count beside those already here.
        room::require(1)?;
        for (name, _) in objects.iter().filter(|(name, _)| !name.contains('.')) {
            self.enter_name(name)?;
        }
        let bindings = self
            .machine
            .workspace
            .bindings_from(&image, |name| !name.starts_with('⎕'))?;
        let mut damaged = false;
        for (slot, binding) in bindings {
            damaged |= self.replace_global(slot, binding);
        }
        let mut left: Vec<&str> = settings.iter().map(|(name, _)| name.as_str()).collect();
        left.extend(
            image
                .dialect
                .filter(|&dialect| dialect != self.dialect())
                .map(|_| "dialect"),
        );
        left.extend((!image.levels.is_empty()).then_some("state indicator"));
        if !left.is_empty() {
            self.warn(&format!(
                "the {} of {id} stayed behind; import it after )CLEAR to have all of it",
                left.join(", ")
            ));
        }
        self.report_damage(damaged);
        Ok(())
    }

    fn export(&mut self, path: &Path, format: &Format, replaces: bool) -> Reply {
        if !format.is_writable() {
            return Err(Refused::advice(format!(
                "{} is read, but not written",
                format.name
            )));
        }
        if !replaces && path.symlink_metadata().is_ok() {
            return Err(Refused::advice(format!(
                "{} exists; add the word {REPLACE} to overwrite it",
                path.display()
            )));
        }
        let world = &self.machine.world;
        world.library().require_room(world.user().account)?;
        let workspace = &self.machine.workspace;
        let stem = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_uppercase();
        let id = workspace.id.clone().unwrap_or(WorkspaceId {
            library: None,
            name: stem,
        });
        let entry = Entry::new(id, workspace.capture()?);
        let warnings = library::write_file(path, format, &[entry], self.machine.reader())?;
        warnings.iter().for_each(|warning| self.warn(warning));
        Ok(())
    }
}
