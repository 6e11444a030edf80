//! Compare, explain and help.
//!
//! Nothing that they show is stored. Each runs a `trial`, which is a session of its own on a
//! copy of the workspace, and sets out what that printed.

mod blame;
mod compare;
mod explain;
#[cfg(test)]
mod features;
mod help;
mod lookup;
mod page;
mod rules;
mod trial;

use std::time::Duration;

pub use compare::Comparison;
pub use explain::explain;
pub use trial::Bench;

use crate::dialect::vocabulary::Teaching;
use crate::machine::Machine;
use crate::session::Teacher;

/// The panel's comparison comes before the line itself, which must not be kept waiting.
const PANEL_LIMIT: Duration = Duration::from_millis(200);

/// The teacher of every session that has a user.
pub struct Tutor;

impl Teacher for Tutor {
    fn answer(&self, machine: &mut Machine, command: Teaching, text: &str) -> Result<(), String> {
        let width = page::width(machine);
        let lines = match command {
            Teaching::Help => help::answer(machine, text, width)?,
            _ if text.is_empty() => return Err("give a line of APL after the command".into()),
            Teaching::Compare => Comparison::new(&Bench::copy_of(machine)?, text)?.report(width)?,
            Teaching::Explain => explain(&Bench::copy_of(machine)?, text, width)?,
        };
        page::print(machine, &lines);
        Ok(())
    }

    fn oversee(&self, machine: &mut Machine, statement: &str) {
        let screen = machine.console.terminal.screen();
        let Some(width) = screen.and_then(|screen| screen.panel_width()) else {
            return;
        };
        let lines = Bench::copy_of(machine).and_then(|bench| {
            Comparison::new(&bench.within(PANEL_LIMIT), statement)?.summary(width)
        });
        if let Some(screen) = machine.console.terminal.screen() {
            screen.fill_panel(lines.unwrap_or_else(|cause| page::wrap(&cause, 0, width)));
        }
    }
}
