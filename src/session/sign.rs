//! The start and end of a session, and the workspace CONTINUE that joins one to the next.

use super::commands::{Refused, Reply, Words};
use super::{Session, stamp};
use crate::machine::Departure;
use crate::workspace::WorkspaceId;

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
        if words.optional_name().is_some_and(|word| word != "HOLD") {
            return Err(Refused::incorrect("only HOLD and a lock may follow"));
        }
        words.optional_key();
        words.end()?;
        let saved = continues && self.save_continuation()?;
        if saved {
            let line = self.saved_line();
            self.say(&format!("{line} {CONTINUE}"));
        }
        self.set_resumes(saved);

        let world = &self.machine.world;
        let user = world.user();
        let (connected, computed) = (
            stamp::clock(world.connect_time()),
            stamp::clock(world.processor_time()),
        );
        let lines = [
            format!(
                "{:03}{} {}",
                user.port,
                stamp::moment(world.now()),
                user.code()
            ),
            format!("CONNECTED {connected}  TO DATE {connected}"),
            format!("CPU TIME  {computed}  TO DATE {computed}"),
        ];
        lines.iter().for_each(|line| self.say(line));
        self.machine.console.departure = Some(Departure::SignOff);
        Ok(())
    }

    /// What a dropped line did: closes any definition and saves CONTINUE.
    pub(super) fn keep_for_next_time(&mut self) {
        self.close_definition();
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
