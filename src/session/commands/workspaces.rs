//! The commands that clear, name, save and load workspaces.

use super::{Named, Refused, Reply, Words};
use crate::dialect::vocabulary::Setting;
use crate::dialect::{Complaint, Dialect, WorkspaceRules};
use crate::library::{Refusal, lock_of};
use crate::session::Session;
use crate::session::sign::{CONTINUE, Continuation};
use crate::workspace::{Image, Space, Stamp, Workspace, WorkspaceId};

pub(super) fn lock(key: Option<&str>) -> Option<u64> {
    key.filter(|key| !key.is_empty()).map(lock_of)
}

fn not_saved() -> Refused {
    Refused::new(
        Complaint::NotSaved,
        "name the workspace; to replace one that exists, first take its name with )WSID",
    )
}

impl Session {
    pub(in crate::session) fn workspace_rules(&self) -> &'static WorkspaceRules {
        &self.dialect().session.workspaces
    }

    /// Dyalog's four levels are one system, and a clear workspace has the first.
    pub(in crate::session) fn clear(&mut self) {
        let dialect = Dialect::named(self.dialect().name).unwrap_or(self.dialect());
        self.activate(Workspace::clear(dialect, self.machine.workspace.arithmetic));
        self.begin_history();
        self.reply(self.wording().cleared);
    }

    /// Puts a workspace in place, with what outlives the one before.
    fn activate(&mut self, mut workspace: Workspace) {
        let (old, before) = (&self.machine.workspace, self.dialect());
        let lasts = |&setting: &Setting| {
            [before, workspace.dialect()]
                .iter()
                .all(|own| (own.session.workspaces.lasts)(setting))
        };
        for setting in Setting::ALL.into_iter().filter(lasts).collect::<Vec<_>>() {
            let binding = old
                .global(old.names.setting_in(Space::ROOT, setting))
                .clone();
            workspace.rebind_global(workspace.names.setting_in(Space::ROOT, setting), binding);
        }
        let adopted = {
            let _room = self.spare_room();
            workspace.adopt_session_space(old)
        };
        if let Err(error) = adopted {
            self.warn(&format!("⎕SE is not whole: {}", error.cause()));
        }
        (self.draft, self.key, self.starts) = (None, None, false);
        self.activated = (self.machine.world.now().date(), self.usage());
        if let Some(service) = &mut self.service {
            service.is_orphaned = true;
        }
        self.machine.replace_workspace(workspace);
        self.size_workspace(Some(before));
        self.announce();
    }

    /// The lock that goes with a new name.
    fn lock_for(&self, named: &Named) -> Option<u64> {
        match &named.key {
            None if self.workspace_rules().keeps_lock => self.machine.workspace.lock,
            key => lock(key.as_deref()),
        }
    }

    pub(super) fn identify(&mut self, words: Words) -> Reply {
        if words.is_done() {
            self.reply(self.wording().identified);
            return Ok(());
        }
        let (named, locks) = (
            self.new_name(words)?,
            self.workspace_rules().identification_locks,
        );
        if named.key.is_some() && !locks {
            return Err(Refused::incorrect("only )SAVE sets a lock"));
        }
        self.reply(self.wording().renamed);
        if locks {
            self.machine.workspace.lock = self.lock_for(&named);
        }
        self.machine.workspace.id = Some(named.id);
        self.key = named.key.or(self.key.take());
        Ok(())
    }

    pub(super) fn save_command(&mut self, words: Words) -> Reply {
        self.require_closed_definition()?;
        let own = self.machine.workspace.id.clone();
        if words.is_done() {
            self.save(own.ok_or_else(not_saved)?, self.machine.workspace.lock)?;
            self.reply(self.wording().saved_again);
            return Ok(());
        }
        let named = self.new_name(words)?;
        let is_another = own.as_ref() != Some(&named.id) && named.id.name != CONTINUE;
        if is_another
            && self
                .machine
                .world
                .library()
                .contains(self.account(), &named.id)
        {
            return Err(not_saved());
        }
        self.save(named.id.clone(), self.lock_for(&named))?;
        self.key = named.key.or(self.key.take());
        self.reply(self.wording().saved);
        Ok(())
    }

    /// The workspace takes the name and the lock only once it is safely saved.
    pub(in crate::session) fn save(&mut self, id: WorkspaceId, lock: Option<u64>) -> Reply {
        self.admit_save(&id)?;
        if self.workspace_rules().save_interrupts_input {
            self.machine.interrupt_input();
        }
        let image = Image {
            lock,
            ..self.snapshot()?
        };
        self.store(&id, &image)?;
        if self.draft.is_some() {
            self.warn("the open definition is not in what was saved; close it, and save again");
        }
        let workspace = &mut self.machine.workspace;
        (workspace.id, workspace.lock, workspace.saved) = (Some(id), lock, image.saved);
        self.discard_backup();
        Ok(())
    }

    /// Saves under a name that the workspace does not take.
    pub(in crate::session) fn save_copy(
        &mut self,
        id: &WorkspaceId,
        keeps_indicator: bool,
    ) -> Reply {
        self.admit_save(id)?;
        let mut image = self.snapshot()?;
        if !keeps_indicator {
            image.levels.clear();
        }
        self.store(id, &image)
    }

    fn admit_save(&self, id: &WorkspaceId) -> Reply {
        if id.name == CONTINUE && id.library.is_some() {
            return Err(
                Refusal::Improper("CONTINUE is kept only in your own library".to_owned()).into(),
            );
        }
        if !self.machine.workspace.threads.others.is_empty() {
            return Err(Refused::new(
                Complaint::Threads,
                "only one thread can be saved; )RESET ends the others",
            ));
        }
        if !self.machine.world.library().may_add(self.account(), id) {
            return Err(Refused::new(
                Complaint::QuotaUsedUp,
                "you have saved as many workspaces as you may; )DROP one",
            ));
        }
        Ok(())
    }

    /// The workspace as it would be saved now.
    fn snapshot(&mut self) -> Result<Image, Refused> {
        let now = self.machine.world.now();
        let time = now.with().subsec_nanosecond(0).build().unwrap_or(now);
        let mut particulars = self.machine.workspace.particulars.clone();
        particulars.version = None;
        if particulars.origin.is_some() {
            particulars.times = self.times_spent();
        }
        let workspace = &mut self.machine.workspace;
        let kept = std::mem::replace(&mut workspace.particulars, particulars);
        let image = workspace.capture();
        workspace.particulars = kept;
        Ok(Image {
            saved: Some(Stamp {
                time,
                odd_date: None,
            }),
            ..image?
        })
    }

    fn store(&mut self, id: &WorkspaceId, image: &Image) -> Reply {
        self.machine
            .world
            .library()
            .save(self.account(), id, image)?;
        self.note_use_of(id);
        Ok(())
    }

    fn note_use_of(&mut self, id: &WorkspaceId) {
        if id.name == CONTINUE && id.library.is_none() {
            self.continuation = Continuation::Own;
        }
    }

    pub(super) fn load_command(&mut self, words: Words, runs_latent: bool) -> Reply {
        let again = self.wording().loaded_again.filter(|_| words.is_done());
        if again.is_some() {
            let id = self.machine.workspace.id.clone().ok_or(Refusal::NotFound)?;
            self.load_with(&id.into(), self.machine.workspace.lock)?;
        } else {
            self.load(&self.whole_command_name(words)?)?;
        }
        if !runs_latent {
            self.hold_start();
        }
        self.report_load(again.and(self.wording().loaded_again));
        Ok(())
    }

    pub(super) fn whole_command_name(&self, mut words: Words) -> Result<Named, Refused> {
        if words.is_done() {
            return Err(Refused::incorrect("the name of a workspace is needed"));
        }
        let named = self.workspace_name(&mut words)?;
        words.end().map(|()| named)
    }

    /// The reply is in the words of the system that the workspace brings with it.
    pub(in crate::session) fn report_load(&mut self, template: Option<&str>) {
        if !(self.workspace_rules().resumes_silently && self.machine.awaits_session()) {
            self.reply(template.unwrap_or(self.wording().loaded));
        }
    }

    /// Keeps a workspace that has been loaded from running by itself.
    pub(in crate::session) fn hold_start(&mut self) {
        self.starts = false;
        if self.machine.awaits_session() {
            self.machine.abandon_line();
        }
    }

    /// Reads a saved workspace, if the key is right, and says what it was found under.
    pub(in crate::session) fn fetch(
        &mut self,
        named: &Named,
        lock: Option<u64>,
    ) -> Result<(WorkspaceId, Image), Refused> {
        let _room = self.spare_room();
        let (library, reader) = (self.machine.world.library(), self.machine.reader());
        let mut id = named.id.clone();
        let mut found = library.load(self.account(), &id, reader);
        for name in [named.in_full.clone(), capitals(&named.in_full)] {
            if matches!(found, Err(Refusal::NotFound)) && name != id.name {
                id.name = name;
                found = library.load(self.account(), &id, reader);
            }
        }
        let loaded = found?;
        self.guard_continuation(&id, &loaded.image)?;
        match loaded.image.lock {
            own if own == lock => Ok((id, self.evaluated(loaded)?)),
            Some(_) => Err(Refused::new(
                Complaint::Locked,
                "the key is wrong or missing",
            )),
            None => Err(Refused::new(
                Complaint::NotLocked,
                "a key is given where there is no lock",
            )),
        }
    }

    /// The workspace starts to run, if it is to, before the next line is read.
    pub(in crate::session) fn load(&mut self, named: &Named) -> Reply {
        self.load_with(named, lock(named.key.as_deref()))
    }

    fn load_with(&mut self, named: &Named, lock: Option<u64>) -> Reply {
        let (id, image) = self.fetch(named, lock)?;
        let has = |name| image.objects.iter().any(|object| object.0 == name);
        let advice = match (has("DESCRIBE"), has("START")) {
            (true, true) => Some("type START, or DESCRIBE"),
            (true, false) => Some("type DESCRIBE"),
            _ => None,
        };
        self.install_saved(id, image)?;
        advice.inspect(|advice| self.machine.console.terminal.hint(advice));
        self.key.clone_from(&named.key);
        Ok(())
    }

    pub(in crate::session) fn install_saved(&mut self, id: WorkspaceId, image: Image) -> Reply {
        self.install(Some(id.clone()), image)?;
        self.note_use_of(&id);
        self.starts = true;
        Ok(())
    }

    /// Makes an image the active workspace. A failure leaves the present one as it was.
    pub(in crate::session) fn install(&mut self, id: Option<WorkspaceId>, image: Image) -> Reply {
        let mut workspace = {
            let _room = self.spare_room();
            Workspace::restore(&image, self.dialect(), self.machine.workspace.arithmetic)?
        };
        drop(image);
        workspace.id = match workspace.particulars.backup_of.take() {
            Some(name) => Some(WorkspaceId {
                library: None,
                name,
            })
            .filter(|id| !id.name.is_empty()),
            None => id,
        };
        self.activate(workspace);
        Ok(())
    }

    /// Where `⎕AUS` is 1, saves a copy under a name made of the job's number and the workspace's.
    pub(in crate::session) fn back_up(&mut self) {
        let (workspace, name) = (&self.machine.workspace, "⎕AUS");
        let setting = workspace
            .names
            .find(name)
            .and_then(|slot| workspace.names.as_setting(slot));
        let is_on = setting.is_some_and(|setting| workspace.whole_setting(setting) == Some(1));
        if !is_on || !self.dialect().system_name(name).is_known() {
            return;
        }
        let own = workspace.id.as_ref().map(|id| id.name.clone());
        let job = self.machine.world.user().port;
        let start: String = own
            .as_deref()
            .unwrap_or("CLEAR")
            .chars()
            .take_while(|&own| own != '.')
            .take(3)
            .collect();
        let name = format!(
            "{}{:02}{start}.TMP",
            char::from(b'A' + (job / 100 % 26) as u8),
            job % 100
        );
        let id = WorkspaceId {
            library: None,
            name,
        };
        self.machine.workspace.particulars.backup_of = Some(own.unwrap_or_default());
        let saved = self.save_copy(&id, true);
        self.machine.workspace.particulars.backup_of = None;
        match saved {
            Err(refused) => self.warn(&format!("there is no backup: {}", refused.cause)),
            Ok(()) if self.backup.as_ref() == Some(&id) => {}
            Ok(()) => {
                self.discard_backup();
                self.backup = Some(id);
            }
        }
    }

    /// One that the user has dropped already needs no word.
    pub(in crate::session) fn discard_backup(&mut self) {
        if let Some(id) = self.backup.take() {
            let _ = self.machine.world.library().remove(self.account(), &id);
        }
    }
}

/// In APL*STAR, lower case is typed as underscored letters.
pub(super) fn capitals(word: &str) -> String {
    let capital = |letter: char| {
        crate::charset::without_underscore(letter).unwrap_or(letter.to_ascii_uppercase())
    };
    word.chars().map(capital).collect()
}
