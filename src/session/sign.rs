//! The start and end of a session, and the workspace CONTINUE that joins one to the next.

use super::commands::{Refused, Reply, Words};
use super::{Session, stamp};
use crate::library::{Refusal, Usage};
use crate::machine::{Departure, port_name};
use crate::workspace::{Image, WorkspaceId};

pub(super) const CONTINUE: &str = "CONTINUE";

fn continuation() -> WorkspaceId {
    WorkspaceId {
        library: None,
        name: CONTINUE.to_owned(),
    }
}

impl Session {
    /// Loads CONTINUE, if the last session ended with `)CONTINUE` or was cut off.
    pub fn resume(&mut self) {
        let world = &self.machine.world;
        if world.library().resumes(world.user().account)
            && let Err(refused) = self.load(continuation(), None)
        {
            self.warn(&format!("CONTINUE was not loaded: {}", refused.cause()));
        }
    }

    /// `)OFF` and `)CONTINUE`.
    pub(super) fn sign_off(&mut self, mut words: Words, continues: bool) -> Reply {
        let hold = words.optional_name();
        if hold.as_ref().is_some_and(|word| word != "HOLD") {
            return Err(Refused::incorrect("only HOLD and a lock may follow"));
        }
        let (changes_lock, lock) = (words.rest().starts_with(':'), words.optional_key());
        words.end()?;
        let saved = continues && self.save_continuation()?;
        if let Some(exchange) = self.machine.world.exchange().filter(|_| changes_lock) {
            exchange.change_lock(lock.as_deref())?;
        }
        if saved {
            let line = self.saved_line();
            self.say(&format!("{line} {CONTINUE}"));
        }
        self.set_resumes(saved);

        let world = &self.machine.world;
        let user = world.user();
        let session = self.usage();
        let total = session.plus(world.library().usage(user.account));
        let bill = |label, session, total| {
            format!(
                "{label:10}{}  TO DATE {}",
                stamp::clock(session),
                stamp::clock(total)
            )
        };
        let lines = [
            format!(
                "{}{} {}",
                port_name(user.port),
                stamp::moment(world.now()),
                user.code()
            ),
            bill("CONNECTED", session.connected, total.connected),
            bill("CPU TIME", session.computed, total.computed),
        ];
        lines.iter().for_each(|line| self.say(line));
        self.machine.console.departure = Some(Departure::SignOff);
        self.holds_line = hold.is_some();
        Ok(())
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
        let world = &self.machine.world;
        let mut systems = image.dialect.into_iter().chain([self.dialect()]);
        if id.name == CONTINUE
            && id.library.is_some()
            && systems.any(|system| system.session.private_continue)
            && world.library().contains(world.user().account, id)
        {
            return Err(Refusal::Improper("only its owner can read a CONTINUE".into()).into());
        }
        Ok(())
    }

    /// What a dropped line did: closes any definition and saves CONTINUE.
    pub(super) fn keep_for_next_time(&mut self) {
        self.close_definition();
        self.machine.world.processor().leave();
        match self.save_continuation() {
            Ok(saved) => self.set_resumes(saved),
            Err(refused) => self.warn(&format!("CONTINUE was not saved: {}", refused.cause())),
        }
    }

    /// Says whether there was anything to save.
    fn save_continuation(&mut self) -> Result<bool, Refused> {
        self.require_closed_definition()?;
        if self.machine.workspace.is_empty() {
            return Ok(false);
        }
        let lock = self
            .machine
            .workspace
            .lock
            .filter(|_| self.machine.workspace.id == Some(continuation()));
        self.save(continuation(), lock).map(|()| true)
    }

    fn set_resumes(&self, resumes: bool) {
        let world = &self.machine.world;
        world.library().set_resumes(world.user().account, resumes);
    }
}
