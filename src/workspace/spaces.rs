//! Namespaces, and the dotted names that reach into them.

use rustc_hash::FxHashMap;

use super::{Binding, Names};
use crate::array::{SpaceId, Value, room};
use crate::dialect::vocabulary::{Extent, Setting};
use crate::error::{ErrorKind, Result};
use crate::syntax::{Name, Slot, is_name};

#[derive(Debug)]
pub struct Space {
    pub parent: Option<SpaceId>,
    pub name: Option<Name>,
    /// What it is shown as, if not as its name.
    pub display: Option<Name>,
    /// The lines of the script that made it.
    pub source: Option<Value>,
    pub(super) table: FxHashMap<Name, Slot>,
    /// A setting that does not belong to a namespace has the root's slot in all of them.
    pub(super) settings: [Slot; Setting::ALL.len()],
}

impl Space {
    /// What one takes in the workspace.
    pub const SIZE: usize = 640;
    pub const ROOT: SpaceId = SpaceId(0);
    pub const SESSION: SpaceId = SpaceId(1);
    /// `⎕NULL` is a reference to a namespace that cannot be entered.
    pub const NULL: SpaceId = SpaceId(2);
}

impl Drop for Space {
    fn drop(&mut self) {
        room::refund(if self.parent.is_some() {
            Space::SIZE
        } else {
            0
        });
    }
}

impl Names {
    /// A damaged file can hold a reference to nothing, which is then as null.
    pub fn space(&self, id: SpaceId) -> &Space {
        self.spaces
            .get(&id)
            .unwrap_or_else(|| &self.spaces[&Space::NULL])
    }

    pub fn space_mut(&mut self, id: SpaceId) -> Option<&mut Space> {
        self.spaces.get_mut(&id)
    }

    /// Its settings start as those now in force in its parent.
    pub(super) fn add_space(&mut self, id: SpaceId, parent: Option<SpaceId>, name: Option<Name>) {
        let settings = Setting::ALL.map(|setting| {
            if id != Space::ROOT && setting.extent() != Extent::Namespace {
                return self.setting_in(Space::ROOT, setting);
            }
            let model = (id != Space::ROOT)
                .then(|| self.setting_in(parent.unwrap_or(Space::ROOT), setting));
            let spelling = model.map_or_else(
                || setting.spelling().into(),
                |model| self.spelling(model).clone(),
            );
            let slot = self.allocate(spelling, id, Some(setting));
            self.bind(
                slot,
                model.map_or(Binding::Clear, |model| self.get(model).clone()),
            );
            slot
        });
        room::charge(if parent.is_some() { Space::SIZE } else { 0 });
        self.next_space = self.next_space.max(id.0.saturating_add(1));
        self.spaces.insert(
            id,
            Space {
                parent,
                name,
                display: None,
                source: None,
                table: FxHashMap::default(),
                settings,
            },
        );
    }

    /// A new namespace, to which nothing refers yet.
    pub fn new_space(&mut self, parent: SpaceId, name: Option<Name>) -> Result<SpaceId> {
        room::require(Space::SIZE)?;
        if self.next_space == u32::MAX {
            return Err(
                ErrorKind::Limit.because("this workspace has made all the namespaces that it can")
            );
        }
        let id = SpaceId(self.next_space);
        self.add_space(id, Some(parent), name);
        Ok(id)
    }

    /// The namespace that a value refers to, if it is one that can be entered.
    pub fn referent(&self, value: &Value) -> Option<SpaceId> {
        match *value {
            Value::Space(id) if id != Space::NULL && self.spaces.contains_key(&id) => Some(id),
            _ => None,
        }
    }

    /// A namespace and those around it, outwards.
    pub fn lineage(&self, id: SpaceId) -> impl Iterator<Item = SpaceId> {
        std::iter::successors(Some(id), |&id| self.space(id).parent)
    }

    /// Its full name, such as `#.UTIL` or `#.[Namespace]`.
    pub fn path(&self, id: SpaceId) -> String {
        let names = self
            .lineage(id)
            .map(|id| self.space(id).name.as_deref().unwrap_or("[Namespace]"));
        let mut names: Vec<&str> = names.collect();
        names.reverse();
        names.join(".")
    }

    pub fn display(&self, id: SpaceId) -> String {
        self.space(id)
            .display
            .as_deref()
            .map_or_else(|| self.path(id), str::to_owned)
    }

    /// The namespace that one word of a dotted name leads to.
    pub fn step(&self, from: SpaceId, word: &str) -> Option<SpaceId> {
        match word {
            "#" => Some(Space::ROOT),
            "##" => Some(self.space(from).parent.unwrap_or(from)),
            _ if word.eq_ignore_ascii_case("⎕SE") => Some(Space::SESSION),
            _ if word.eq_ignore_ascii_case("⎕THIS") => Some(from),
            _ => match self.get(self.find_in(from, word)?) {
                Binding::Variable(value) => self.referent(value),
                _ => None,
            },
        }
    }

    /// The namespace that a dotted name leads to.
    pub fn find_space(&self, from: SpaceId, path: &str) -> Option<SpaceId> {
        path.split('.')
            .try_fold(from, |space, word| self.step(space, word.trim()))
    }

    /// The namespace that holds a dotted name, and the name's last word.
    pub fn holder<'a>(&self, from: SpaceId, path: &'a str) -> Option<(SpaceId, &'a str)> {
        match path.rsplit_once('.') {
            Some((spaces, name)) => Some((self.find_space(from, spaces)?, name)),
            None => Some((from, path)),
        }
    }

    /// As `find_space`, but a word that means nothing yet becomes a namespace.
    pub fn make_space(&mut self, from: SpaceId, path: &str) -> Result<SpaceId> {
        path.split('.')
            .map(str::trim)
            .try_fold(from, |space, word| {
                if let Some(found) = self.step(space, word) {
                    return Ok(found);
                }
                let slot = Some(word)
                    .filter(|word| is_name(word))
                    .map(|word| self.slot_in(space, &word.into()));
                let slot = slot
                    .filter(|&slot| self.get(slot).is_free())
                    .ok_or_else(|| {
                        ErrorKind::Domain.because(format!("{word} is in use, or is not a name"))
                    })?;
                let made = self.new_space(space, Some(word.into()))?;
                self.bind(slot, Binding::Variable(Value::Space(made)));
                Ok(made)
            })
    }
}
