//! `)MOUNT`, `)IMPORT` and `)EXPORT`: the commands that reach files outside the library.

use super::Session;
use super::commands::{Refused, Reply, Words};
use crate::dialect::vocabulary::Command;
use crate::workspace::ScriptLine;

impl Session {
    pub(super) fn transfer(&mut self, _: Command, _: Words) -> Reply {
        Err(Refused::incorrect("this command is not built yet"))
    }

    /// Evaluates the lines that stood outside the definitions of a text that was just loaded.
    pub(super) fn run_script(&mut self, script: &[ScriptLine]) {
        script
            .iter()
            .for_each(|line| self.machine.enter(&line.text));
    }
}
