//! Watching a typed line between its instructions, which is how `)EXPLAIN` sees it.
//!
//! A watched line is compiled with an instruction for each pause, so no other line pays for it.

use super::Machine;
use crate::syntax::Code;

pub trait Observer {
    /// `at` is the index of the pause. The instruction before it has run, and the next has not.
    fn observe(&mut self, machine: &mut Machine, code: &Code, at: usize);
}

impl Machine {
    #[cold]
    pub(super) fn pause(&mut self, code: &Code, at: u32) {
        if let Some(mut observer) = self.observer.take() {
            observer.observe(self, code, at as usize);
            self.observer = Some(observer);
        }
    }
}
