//! The start and end of a session, and the workspace CONTINUE that joins one to the next.
//!
//! The library knows that workspace by one name, whatever a system calls it.

use super::Session;
use super::commands::{Refused, Reply, Words};
use crate::dialect::Dialect;
use crate::library::{Refusal, Usage};
use crate::machine::Departure;
use crate::workspace::{Image, WorkspaceId};

pub(super) const CONTINUE: &str = "CONTINUE";

/// What this session has had to do with CONTINUE.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Continuation {
    Unseen,
    /// The user was told that it waits.
    PassedOver,
    /// It has loaded it or saved it.
    Own,
}

fn continuation() -> WorkspaceId {
    WorkspaceId {
        library: None,
        name: CONTINUE.to_owned(),
    }
}

impl Session {
    /// Starts the session of someone who is at the terminal. It loads CONTINUE, if the last session
    /// left one and it is of the system that was `chosen`, if any was.
    pub fn resume(&mut self, chosen: Option<&Dialect>) {
        let library = self.machine.world.library();
        let is_there = library.contains(self.account(), &continuation());
        if is_there && (library.resumes(self.account()) || self.workspace_rules().always_resumes) {
            match self.load_continuation(chosen) {
                Ok(true) => return,
                Ok(false) => self.pass_over_continuation(),
                Err(refused) => {
                    self.continuation = Continuation::PassedOver;
                    self.warn(&format!("CONTINUE was not loaded: {}", refused.cause));
                }
            }
        }
        if self.wording().greets_clear {
            self.reply(self.wording().cleared);
        }
    }

    fn load_continuation(&mut self, chosen: Option<&Dialect>) -> Result<bool, Refused> {
        let (id, image) = self.fetch(&continuation().into(), None)?;
        if chosen
            .zip(image.dialect)
            .is_some_and(|(chosen, own)| chosen.name != own.name)
        {
            return Ok(false);
        }
        self.install_saved(id, image)?;
        if !self.workspace_rules().resumes_latent {
            self.hold_start();
        }
        self.report_load(None);
        Ok(true)
    }

    /// Says so, if the last session left a CONTINUE that this one is not starting with.
    pub fn pass_over_continuation(&mut self) {
        if self.is_continuation_waiting() {
            self.continuation = Continuation::PassedOver;
            let name = self.workspace_rules().continuation;
            self.warn(&format!(
                "the last session left a workspace: )LOAD {name} goes on with it"
            ));
        }
    }

    fn is_continuation_waiting(&self) -> bool {
        let library = self.machine.world.library();
        self.continuation != Continuation::Own
            && library.resumes(self.account())
            && library.contains(self.account(), &continuation())
    }

    /// `)OFF` and `)CONTINUE`.
    pub(super) fn sign_off(&mut self, mut words: Words, continues: bool) -> Reply {
        let hold = words.optional_name();
        if hold.as_ref().is_some_and(|word| word != "HOLD") {
            return Err(Refused::incorrect("only HOLD and a lock may follow"));
        }
        let (changes_lock, lock) = (words.rest().starts_with(':'), words.optional_key());
        words.end()?;
        if continues {
            self.require_closed_definition()?;
            self.close_definition();
        }
        let saved =
            continues && self.save_continuation(self.continuation == Continuation::PassedOver)?;
        if let Some(exchange) = self.machine.world.exchange().filter(|_| changes_lock) {
            exchange.change_lock(lock.as_deref())?;
        }
        if saved {
            self.reply(self.wording().continued);
        }
        self.set_resumes(saved);
        self.print_bill();
        self.leave(Departure::SignOff);
        self.holds_line = hold.is_some();
        Ok(())
    }

    pub(super) fn leave(&mut self, departure: Departure) {
        self.discard_backup();
        self.machine.console.departure = Some(departure);
    }

    pub(super) fn print_bill(&mut self) {
        self.wording()
            .farewell
            .iter()
            .for_each(|line| self.reply(line));
    }

    pub(super) fn usage(&self) -> Usage {
        Usage {
            connected: self.machine.world.connect_time(),
            computed: self.machine.world.processor_time(),
        }
    }

    /// A CONTINUE that its own system keeps private stays so, whichever system the reader
    /// switches to. One on a mounted tape is the reader's to rescue.
    pub(super) fn guard_continuation(&self, id: &WorkspaceId, image: &Image) -> Reply {
        let mut systems = image.dialect.into_iter().chain([self.dialect()]);
        if id.name == CONTINUE
            && id.library.is_some()
            && systems.any(|system| system.session.workspaces.private_continue)
            && self.machine.world.library().contains(self.account(), id)
        {
            return Err(Refusal::Improper("only its owner can read a CONTINUE".into()).into());
        }
        Ok(())
    }

    /// What a dropped line did: closes any definition and saves CONTINUE, with the base thread.
    pub(super) fn keep_for_next_time(&mut self) {
        self.machine.world.processor().leave();
        self.machine.abandon_line();
        self.close_definition();
        self.keep_draft_as_text();
        match self.save_continuation(true) {
            Ok(saved) => self.set_resumes(saved),
            Err(refused) => self.warn(&format!("CONTINUE was not saved: {}", refused.cause)),
        }
    }

    /// Says whether there was anything to save. One that waits to be loaded can be `spared`.
    fn save_continuation(&mut self, spared: bool) -> Result<bool, Refused> {
        if self.machine.workspace.is_empty() {
            return Ok(false);
        }
        if spared && self.is_continuation_waiting() {
            let name = self
                .machine
                .world
                .library()
                .set_aside(self.account(), &continuation())?;
            self.warn(&format!("the CONTINUE that was never loaded is now {name}"));
        }
        let workspace = &self.machine.workspace;
        let lock = workspace
            .lock
            .filter(|_| workspace.id == Some(continuation()));
        self.save(continuation(), lock).map(|()| true)
    }

    /// One that is still waiting goes on waiting.
    fn set_resumes(&self, resumes: bool) {
        if resumes || !self.is_continuation_waiting() {
            self.machine
                .world
                .library()
                .set_resumes(self.account(), resumes);
        }
    }
}
