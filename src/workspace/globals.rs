//! The global meanings of names, which the commands and the editor act on even while locals
//! hide them.

use super::{Binding, Space, Workspace};
use crate::syntax::Slot;

impl Workspace {
    pub fn global(&self, slot: Slot) -> &Binding {
        let hidden = self
            .indicator
            .shadows
            .iter()
            .find(|shadow| shadow.slot == slot);
        hidden.map_or_else(|| self.names.get(slot), |shadow| &shadow.outer)
    }

    /// Every global meaning, indexed by slot.
    pub fn globals(&self) -> Vec<&Binding> {
        let mut globals: Vec<_> = self
            .names
            .all_slots()
            .map(|slot| self.names.get(slot))
            .collect();
        for shadow in self.indicator.shadows.iter().rev() {
            globals[shadow.slot.0 as usize] = &shadow.outer;
        }
        globals
    }

    /// Replaces a global meaning, and says whether that damaged the state indicator.
    pub fn set_global(&mut self, slot: Slot, binding: Binding) -> bool {
        let old = self.rebind_global(slot, binding);
        old.function()
            .is_some_and(|function| self.indicator.damage(function))
    }

    /// Replaces a global meaning, and gives the old one. Its calls go on as they were.
    pub fn rebind_global(&mut self, slot: Slot, binding: Binding) -> Binding {
        match self
            .indicator
            .shadows
            .iter_mut()
            .find(|shadow| shadow.slot == slot)
        {
            Some(shadow) => std::mem::replace(&mut shadow.outer, binding),
            None => self.names.bind(slot, binding),
        }
    }

    /// Whether there is nothing to lose.
    pub fn is_empty(&self) -> bool {
        self.indicator.levels.is_empty()
            && self
                .names
                .slots_in(Space::ROOT)
                .all(|slot| self.names.get(slot).is_free())
    }
}
