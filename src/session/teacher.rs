//! The session's side of `)HELP`, `)COMPARE` and `)EXPLAIN`.
//!
//! Their answers come from running other sessions, so they are made in a later layer.

use super::Session;
use super::commands::{Refused, Reply};
use crate::dialect::vocabulary::Teaching;
use crate::machine::Machine;

pub trait Teacher {
    /// Prints the answer to a command, or gives the reason why there is none.
    fn answer(&self, machine: &mut Machine, command: Teaching, text: &str) -> Result<(), String>;

    /// Sees each typed statement just before it runs.
    fn oversee(&self, machine: &mut Machine, statement: &str);
}

impl Session {
    /// For a teacher, who sets up the sessions that it runs.
    pub fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }

    pub(super) fn teach(&mut self, command: Teaching, text: &str) -> Reply {
        self.teacher
            .answer(&mut self.machine, command, text)
            .map_err(Refused::advice)
    }

    pub(super) fn enter(&mut self, statement: &str) {
        self.teacher.oversee(&mut self.machine, statement);
        self.machine.enter(statement);
    }
}
