//! The size of the workspace: a system's own, the user's, and what a command makes it.
//!
//! A size given on the command line is the size of every workspace, and the limit of the commands.

use super::Session;
use super::commands::{Refused, Reply};
use crate::array::room::{self, used};
use crate::dialect::{Complaint, Dialect, SizeRules};

/// While this lives, the present workspace does not count against one that is being read.
pub(super) struct SpareRoom(usize);

impl Drop for SpareRoom {
    fn drop(&mut self) {
        room::set_size(self.0);
    }
}

impl Session {
    pub(super) fn spare_room(&self) -> SpareRoom {
        let (size, spare) = (room::size(), self.fixed_size.unwrap_or(room::DEFAULT_SIZE));
        room::set_size(spare.saturating_add(used()));
        SpareRoom(size)
    }

    pub(super) fn size_rules(&self) -> SizeRules {
        self.dialect().session.workspaces.size.unwrap_or(SizeRules {
            clear: room::DEFAULT_SIZE,
            most: room::DEFAULT_SIZE,
            unit: 1,
            overhead: 0,
            lasts: false,
        })
    }

    /// Sizes a workspace that has just taken the place of one of the system `before`. One that
    /// would not fit its system's size has that much to spare.
    pub(super) fn size_workspace(&mut self, before: Option<&Dialect>) {
        let rules = self.size_rules();
        let lasts = rules.lasts && before == Some(self.dialect());
        let usual = if lasts { room::size() } else { rules.clear };
        let size = match self.machine.workspace.particulars.size {
            Some(own) if own <= rules.most && !lasts && self.workspace_rules().size.is_some() => {
                own
            }
            own => usual.max(own.unwrap_or(0).min(room::DEFAULT_SIZE)),
        };
        let size = if used() < size {
            size
        } else {
            used() + rules.clear
        };
        room::set_size(self.fixed_size.unwrap_or(size));
    }

    pub(super) fn greatest_size(&self) -> usize {
        self.fixed_size
            .unwrap_or(self.size_rules().most.max(room::size()))
    }

    pub(super) fn resize(&mut self, size: usize) -> Reply {
        if size > self.greatest_size() {
            let cause = format!(
                "at most {} bytes are allowed; --ws-size gives more",
                self.greatest_size()
            );
            return Err(Refused::new(Complaint::TooLarge, cause).notable());
        }
        if size < used() {
            return Err(Refused::new(
                Complaint::WsFull,
                format!("{} bytes are in use", used()),
            ));
        }
        room::set_size(size);
        self.machine.workspace.particulars.size = Some(size);
        Ok(())
    }

    /// The pages of memory that hold so many bytes of the user's.
    pub(super) fn core_pages(&self, bytes: usize) -> usize {
        let rules = self.size_rules();
        bytes.saturating_add(rules.overhead).div_ceil(rules.unit)
    }

    pub(super) fn disk_pages(&self) -> usize {
        /// The 199 words at the head of APLSF's file.
        const HEADING: usize = 796;
        (used() + HEADING).div_ceil(self.size_rules().unit)
    }
}
