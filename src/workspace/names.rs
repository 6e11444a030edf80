//! The symbol table: a slot for each name of each namespace, and what it means now.
//!
//! Where no namespace is named, the one in force is meant. In the old systems that is always
//! the root.

use rustc_hash::FxHashMap;

use super::{Binding, Space};
use crate::array::{SpaceId, Value};
use crate::dialect::Dialect;
use crate::dialect::vocabulary::Setting;
use crate::error::{Error, ErrorKind, Result};
use crate::syntax::{Name, Slot, Token};

/// The names that a dfn is given. Their slots come first, and belong to no namespace.
const GIVEN: [&str; 6] = ["⍵", "⍺", "∇", "⍺⍺", "⍵⍵", "∇∇"];

#[derive(Debug)]
pub struct Names {
    pub(super) entries: Vec<Entry>,
    bindings: Vec<Binding>,
    /// The slots of namespaces that are no more.
    pub(super) unused: Vec<Slot>,
    pub(super) spaces: FxHashMap<SpaceId, Space>,
    /// A namespace's number is never used again, so code compiled in it cannot be mistaken.
    pub(super) next_space: u32,
    pub current: SpaceId,
    /// How many names fit, in a system whose table does not grow.
    pub capacity: Option<usize>,
    /// `⎕PATH` is not empty.
    pub has_path: bool,
    epoch: u64,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub name: Name,
    pub space: SpaceId,
    pub setting: Option<Setting>,
}

impl Names {
    pub const RIGHT: Slot = Slot(0);
    pub const LEFT: Slot = Slot(1);
    pub const SELF: Slot = Slot(2);
    pub const LEFT_OPERAND: Slot = Slot(3);
    pub const RIGHT_OPERAND: Slot = Slot(4);
    pub const SELF_OPERATOR: Slot = Slot(5);

    pub(super) fn new(dialect: &'static Dialect) -> Self {
        let mut names = Self {
            entries: Vec::new(),
            bindings: Vec::new(),
            unused: Vec::new(),
            spaces: FxHashMap::default(),
            next_space: 0,
            current: Space::ROOT,
            capacity: None,
            has_path: false,
            epoch: 1,
        };
        for name in GIVEN {
            names.allocate(name.into(), Space::ROOT, None);
        }
        for (id, name) in [
            (Space::ROOT, "#"),
            (Space::SESSION, "⎕SE"),
            (Space::NULL, "[Null]"),
        ] {
            names.add_space(id, None, Some(name.into()));
            let level = names.setting_in(id, Setting::Level);
            // Only a system with namespaces can reach the others.
            let own = if id == Space::ROOT || dialect.is_nested() {
                dialect.level
            } else {
                0
            };
            names.bind(level, Binding::Variable(Value::Int(own)));
        }
        names
    }

    pub(super) fn allocate(
        &mut self,
        name: Name,
        space: SpaceId,
        setting: Option<Setting>,
    ) -> Slot {
        let entry = Entry {
            name,
            space,
            setting,
        };
        if let Some(slot) = self.unused.pop() {
            self.entries[slot.0 as usize] = entry;
            return slot;
        }
        self.entries.push(entry);
        self.bindings.push(Binding::Free);
        Slot(self.bindings.len() as u32 - 1)
    }

    pub fn setting(&self, setting: Setting) -> Slot {
        self.setting_in(self.current, setting)
    }

    pub fn setting_in(&self, space: SpaceId, setting: Setting) -> Slot {
        self.space(space).settings[setting as usize]
    }

    #[inline]
    pub fn as_setting(&self, slot: Slot) -> Option<Setting> {
        self.entries[slot.0 as usize].setting
    }

    pub fn find(&self, name: &str) -> Option<Slot> {
        self.find_in(self.current, name)
    }

    pub fn find_in(&self, space: SpaceId, name: &str) -> Option<Slot> {
        let own = self.space(space);
        own.table.get(name).copied().or_else(|| {
            let given = (0..GIVEN.len() as u32).map(Slot);
            given
                .chain(own.settings)
                .find(|&slot| **self.spelling(slot) == *name)
        })
    }

    /// The slot of a name, which is entered if it is new.
    pub fn slot(&mut self, name: &Name) -> Slot {
        self.slot_in(self.current, name)
    }

    pub fn slot_in(&mut self, space: SpaceId, name: &Name) -> Slot {
        self.find_in(space, name).unwrap_or_else(|| {
            let slot = self.allocate(name.clone(), space, None);
            if let Some(own) = self.spaces.get_mut(&space) {
                own.table.insert(name.clone(), slot);
            }
            slot
        })
    }

    pub fn spelling(&self, slot: Slot) -> &Name {
        &self.entries[slot.0 as usize].name
    }

    pub fn space_of(&self, slot: Slot) -> SpaceId {
        self.entries[slot.0 as usize].space
    }

    /// The slots of the user's names, without the settings, in no set order.
    pub fn user_slots(&self) -> impl ExactSizeIterator<Item = Slot> {
        self.slots_in(self.current)
    }

    pub fn slots_in(&self, space: SpaceId) -> impl ExactSizeIterator<Item = Slot> {
        self.space(space).table.values().copied()
    }

    /// Every slot of every namespace, in use or not, in the order of their numbers.
    pub fn all_slots(&self) -> impl Iterator<Item = Slot> + use<> {
        (0..self.bindings.len() as u32).map(Slot)
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> &Binding {
        &self.bindings[slot.0 as usize]
    }

    /// As [`get`](Self::get), for code that must have no way to panic, since that takes a stack frame.
    #[inline(always)]
    pub fn find_slot(&self, slot: Slot) -> Option<&Binding> {
        self.bindings.get(slot.0 as usize)
    }

    /// The value of an ordinary variable, to be changed in place.
    #[inline]
    pub fn variable(&mut self, slot: Slot) -> Option<&mut Value> {
        match self.bindings.get_mut(slot.0 as usize)? {
            Binding::Variable(value) => Some(value),
            _ => None,
        }
    }

    /// A meaning that can be replaced by a variable with no more ado.
    #[inline]
    pub fn unbound_or_variable(&mut self, slot: Slot) -> Option<&mut Binding> {
        self.bindings
            .get_mut(slot.0 as usize)
            .filter(|own| matches!(own, Binding::Free | Binding::Variable(_)))
    }

    /// Takes a name's meaning away.
    #[inline(always)]
    pub(super) fn take(&mut self, slot: Slot) -> Binding {
        let own = &mut self.bindings[slot.0 as usize];
        if !own.is_value() {
            self.epoch += 1;
        }
        std::mem::take(own)
    }

    /// Gives a name back the meaning that a call hid.
    #[inline(always)]
    pub(super) fn restore(&mut self, slot: Slot, outer: &mut Binding) {
        let own = &mut self.bindings[slot.0 as usize];
        let owns_nothing = matches!(
            own,
            Binding::Free | Binding::Label(_) | Binding::Variable(Value::Int(_) | Value::Bit(_))
        );
        if owns_nothing && outer.is_value() {
            std::mem::forget(std::mem::replace(own, std::mem::take(outer)));
        } else {
            self.restore_any(slot, outer);
        }
    }

    #[inline(never)]
    fn restore_any(&mut self, slot: Slot, outer: &mut Binding) {
        self.bind(slot, std::mem::take(outer));
    }

    /// Gives a name a new meaning, and returns the old one.
    #[inline]
    pub fn bind(&mut self, slot: Slot, binding: Binding) -> Binding {
        let class = binding.class();
        let old = std::mem::replace(&mut self.bindings[slot.0 as usize], binding);
        if old.class() != class {
            self.epoch += 1;
        }
        old
    }

    /// A count that rises whenever compiled lines may have become wrong.
    #[inline]
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    pub fn invalidate_code(&mut self) {
        self.epoch += 1;
    }

    /// The size of the symbol table under this system's rules.
    pub fn size(&self, dialect: &Dialect) -> Option<usize> {
        dialect
            .evaluation
            .symbols
            .map(|clear| self.capacity.unwrap_or(clear))
    }

    /// Makes the table large enough for the names in it, which came from where it could grow.
    pub fn make_room(&mut self, dialect: &Dialect) {
        let used = self.user_slots().len();
        if let Some(size) = self.size(dialect).filter(|&size| size < used) {
            self.capacity = Some(used + size);
        }
    }

    /// Enters a name, if there is room for it.
    pub fn enter(&mut self, name: &Name, dialect: &Dialect) -> Result<Slot> {
        match self.size(dialect).filter(|&size| self.user_slots().len() >= size && self.find(name).is_none()) {
            None => Ok(self.slot(name)),
            Some(size) => Err(ErrorKind::SymbolTableFull
                .because(format!(
                    "the symbol table holds {size} names; )SAVE, )CLEAR, )SYMBOLS {} and )COPY make it larger",
                    size * 4
                ))
                .notable()),
        }
    }

    /// Enters the names of a line. A failure gives the token that did not fit.
    pub fn enter_all<'a>(
        &mut self,
        tokens: &'a [Token],
        dialect: &Dialect,
    ) -> std::result::Result<(), (&'a Token, Error)> {
        for token in tokens {
            if let Some(name) = token.name() {
                self.enter(name, dialect).map_err(|error| (token, error))?;
            }
        }
        Ok(())
    }
}
