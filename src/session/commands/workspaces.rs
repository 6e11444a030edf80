//! The commands that clear, name, save, load, list and drop workspaces.

use super::{Refused, Reply, Words};
use crate::array::room;
use crate::library::{Refusal, lock_of};
use crate::session::sign::CONTINUE;
use crate::session::{Session, stamp};
use crate::workspace::{Image, Stamp, Workspace, WorkspaceId};

/// The characters of a workspace's name that count.
const LONGEST_NAME: usize = 11;

/// Runs something that makes a new workspace, while the present one does not count against it.
pub(in crate::session) fn with_own_room<T>(make: impl FnOnce() -> T) -> T {
    let size = room::size();
    room::set_size(size.saturating_add(size - room::free()));
    let made = make();
    room::set_size(size);
    made
}

impl Session {
    fn account(&self) -> u32 {
        self.machine.world.user().account
    }

    fn library_number(&self, words: &mut Words) -> Option<u32> {
        words
            .optional_number()
            .filter(|&library| library != self.account())
    }

    pub(super) fn workspace_id(&self, words: &mut Words) -> Result<WorkspaceId, Refused> {
        let library = self.library_number(words);
        let name = words.name()?.chars().take(LONGEST_NAME).collect();
        Ok(WorkspaceId { library, name })
    }

    pub(super) fn clear(&mut self, words: Words) -> Reply {
        words.end()?;
        self.activate(Workspace::clear(
            self.dialect(),
            self.machine.workspace.arithmetic,
        ));
        self.say("CLEAR WS");
        Ok(())
    }

    fn activate(&mut self, workspace: Workspace) {
        self.draft = None;
        self.machine.replace_workspace(workspace);
        self.announce();
    }

    pub(super) fn identify(&mut self, mut words: Words) -> Reply {
        let old = self.identification();
        if words.is_done() {
            self.say(&old);
            return Ok(());
        }
        let id = self.workspace_id(&mut words)?;
        let locks = self.dialect().session.identification_locks;
        let lock = if locks {
            words.optional_lock()
        } else {
            self.machine.workspace.lock
        };
        words.end()?;
        self.machine.workspace.id = Some(id);
        self.machine.workspace.lock = lock;
        self.say(&format!("WAS {old}"));
        Ok(())
    }

    pub(super) fn save_command(&mut self, mut words: Words) -> Reply {
        self.require_closed_definition()?;
        let own = self.machine.workspace.id.clone();
        if words.is_done() {
            let id = own.ok_or_else(|| Refused::NotSaved(self.identification()))?;
            self.save(id, self.machine.workspace.lock)?;
            self.say(&format!("{} {}", self.saved_line(), self.identification()));
            return Ok(());
        }
        let (id, lock) = (self.workspace_id(&mut words)?, words.optional_lock());
        words.end()?;
        let is_another = own.as_ref() != Some(&id) && id.name != CONTINUE;
        if is_another && self.machine.world.library().contains(self.account(), &id) {
            return Err(Refused::NotSaved(self.identification()));
        }
        self.save(id, lock)?;
        self.say(&self.saved_line());
        Ok(())
    }

    /// The workspace takes the name and the lock only once it is safely saved.
    pub(in crate::session) fn save(&mut self, id: WorkspaceId, lock: Option<u64>) -> Reply {
        if id.name == CONTINUE && id.library.is_some() {
            return Err(
                Refusal::Improper("CONTINUE is kept only in your own library".to_owned()).into(),
            );
        }
        if !self.machine.world.library().may_add(self.account(), &id) {
            return Err(Refused::QuotaUsedUp);
        }
        if self.dialect().session.save_interrupts_input {
            self.machine.interrupt_input();
        }
        let now = self.machine.world.now();
        let time = now.with().subsec_nanosecond(0).build().unwrap_or(now);
        let saved = Some(Stamp {
            time,
            odd_date: None,
        });
        let image = Image {
            saved,
            lock,
            ..self.machine.workspace.capture()?
        };
        self.machine
            .world
            .library()
            .save(self.account(), &id, &image)?;
        let workspace = &mut self.machine.workspace;
        (workspace.id, workspace.lock, workspace.saved) = (Some(id), lock, image.saved);
        Ok(())
    }

    /// The stamp of the last save.
    pub(in crate::session) fn saved_line(&self) -> String {
        self.machine
            .workspace
            .saved
            .as_ref()
            .map_or_else(String::new, stamp::of_save)
    }

    pub(super) fn load_command(&mut self, mut words: Words) -> Reply {
        let (id, lock) = (self.workspace_id(&mut words)?, words.optional_lock());
        words.end()?;
        self.load(id, lock)
    }

    /// Reads a saved workspace, if the key is right.
    pub(super) fn fetch(&mut self, id: &WorkspaceId, lock: Option<u64>) -> Result<Image, Refused> {
        let (library, reader) = (self.machine.world.library(), self.machine.reader());
        let loaded = with_own_room(|| library.load(self.account(), id, reader))?;
        self.guard_continuation(id, &loaded.image)?;
        if loaded.image.lock != lock {
            return Err(Refused::Locked);
        }
        self.evaluated(loaded)
    }

    pub(in crate::session) fn load(&mut self, id: WorkspaceId, lock: Option<u64>) -> Reply {
        let image = self.fetch(&id, lock)?;
        self.install(Some(id), image)?;
        self.say(&format!("SAVED{}", self.saved_line()));
        self.machine.run_latent();
        Ok(())
    }

    /// Makes an image the active workspace. A failure leaves the present one as it was.
    pub(in crate::session) fn install(&mut self, id: Option<WorkspaceId>, image: Image) -> Reply {
        let arithmetic = self.machine.workspace.arithmetic;
        let mut workspace =
            with_own_room(|| Workspace::restore(&image, self.dialect(), arithmetic))?;
        workspace.id = id;
        self.activate(workspace);
        Ok(())
    }

    pub(super) fn drop_command(&mut self, mut words: Words) -> Reply {
        let id = self.workspace_id(&mut words)?;
        words.end()?;
        self.machine.world.library().remove(self.account(), &id)?;
        self.say(&stamp::moment(self.machine.world.now()));
        Ok(())
    }

    pub(super) fn list_library(&mut self, mut words: Words) -> Reply {
        let library = self.library_number(&mut words);
        words.end()?;
        let names = self.machine.world.library().list(self.account(), library)?;
        names.iter().for_each(|name| self.say(name));
        Ok(())
    }
}

impl Words<'_> {
    pub(super) fn optional_lock(&mut self) -> Option<u64> {
        self.optional_key().map(|key| lock_of(&key))
    }
}
