//! The commands that list, group and erase names.

use std::rc::Rc;

use super::{Refused, Reply, Words};
use crate::session::Session;
use crate::syntax::{Slot, name_order};
use crate::workspace::Binding;

/// How many letters of the starting point of a list count.
const STARTING_LETTERS: usize = 3;

impl Session {
    pub(super) fn list_globals(&mut self, mut words: Words, listed: fn(&Binding) -> bool) -> Reply {
        let from: String = words
            .optional_name()
            .unwrap_or_default()
            .chars()
            .take(STARTING_LETTERS)
            .collect();
        words.end()?;
        let workspace = &self.machine.workspace;
        let globals = workspace.globals();
        let mut names: Vec<_> = workspace
            .names
            .user_slots()
            .filter(|slot| listed(globals[slot.0 as usize]))
            .map(|slot| workspace.names.spelling(slot).clone())
            .filter(|name| name_order(name, &from).is_ge())
            .collect();
        names.sort_by(|left, right| name_order(left, right));
        self.list_names(&names);
        Ok(())
    }

    /// The members of a global group. Anything else has none.
    fn members(&self, slot: Slot) -> Vec<Slot> {
        match self.machine.workspace.global(slot) {
            Binding::Group(members) => members.to_vec(),
            _ => Vec::new(),
        }
    }

    pub(in crate::session) fn enter_name(&mut self, name: &str) -> Result<Slot, Refused> {
        let dialect = self.dialect();
        let name: String = name.chars().take(dialect.syntax.longest_name).collect();
        Ok(self.machine.workspace.names.enter(&name.into(), dialect)?)
    }

    pub(super) fn group(&mut self, mut words: Words) -> Reply {
        let (name, listed) = (words.name()?, words.names()?);
        let group = self.enter_name(&name)?;
        if !matches!(
            self.machine.workspace.global(group),
            Binding::Free | Binding::Group(_)
        ) {
            return Err(Refused::NameInUse);
        }
        let mut members = Vec::new();
        for name in &listed {
            let slot = self.enter_name(name)?;
            for member in if slot == group {
                self.members(group)
            } else {
                vec![slot]
            } {
                if !members.contains(&member) {
                    members.push(member);
                }
            }
        }
        let binding = if members.is_empty() {
            Binding::Free
        } else {
            Binding::Group(Rc::new(members))
        };
        self.machine.workspace.set_global(group, binding);
        Ok(())
    }

    pub(super) fn list_members(&mut self, mut words: Words) -> Reply {
        let name = words.name()?;
        words.end()?;
        let names = &self.machine.workspace.names;
        let members = names
            .find(&name)
            .map_or_else(Vec::new, |group| self.members(group));
        let members: Vec<_> = members
            .into_iter()
            .map(|member| names.spelling(member).clone())
            .collect();
        self.list_names(&members);
        Ok(())
    }

    /// The names before anything that is no name are erased all the same.
    pub(super) fn erase(&mut self, mut words: Words) -> Reply {
        let mut damaged = false;
        while let Some(name) = words.optional_name() {
            let Some(named) = self.machine.workspace.names.find(&name) else {
                continue;
            };
            for slot in self.members(named).into_iter().chain([named]) {
                self.draft
                    .take_if(|draft| draft.is_of(slot, &self.machine.workspace.names));
                damaged |= self.machine.workspace.set_global(slot, Binding::Free);
            }
        }
        self.report_damage(damaged);
        words.end()
    }
}
