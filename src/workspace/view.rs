//! The names that a running line sees: a dfn's locals, then those of its namespace.

use std::rc::Rc;

use super::{Activity, Binding, Frame, Function, Names, Workspace};
use crate::array::{SpaceId, Value};
use crate::dialect::vocabulary::Setting;
use crate::syntax::{Class, Name, Scope, Slot};

pub struct View<'a> {
    pub names: &'a mut Names,
    pub frame: Option<&'a Rc<Frame>>,
    /// The function that is running, if it has moved to another namespace: its locals go with it.
    visitor: Option<&'a Function>,
}

impl Workspace {
    #[inline]
    pub fn view(&mut self) -> View<'_> {
        let levels = &self.indicator.levels;
        let frame = levels.last().and_then(|level| level.frame.as_ref());
        let mut owners = levels
            .iter()
            .rev()
            .take_while(|level| level.space == self.names.current);
        // Executed text and a line typed at a suspension see what the function sees.
        let owner = owners
            .by_ref()
            .take(3)
            .find(|level| !matches!(level.activity, Activity::Execute | Activity::Typed));
        let function = owner
            .and_then(|level| level.call())
            .map(|call| &*call.function);
        let visitor = function.filter(|function| function.space != self.names.current);
        View {
            names: &mut self.names,
            frame,
            visitor,
        }
    }

    /// What a slot means to the running line.
    pub fn meaning(&self, slot: Slot) -> Binding {
        let frame = self
            .indicator
            .levels
            .last()
            .and_then(|level| level.frame.as_ref());
        frame
            .and_then(|frame| frame.with(slot, |local| local.clone()))
            .unwrap_or_else(|| self.names.get(slot).clone())
    }

    /// The slot of a name, dotted or not, for the running line. `None` if it leads nowhere.
    pub fn resolve(&mut self, path: &str) -> Option<Slot> {
        let mut view = self.view();
        let Some((spaces, name)) = path.rsplit_once('.') else {
            return Some(view.slot(&path.into()));
        };
        let space = view.space_at(&spaces.split('.').collect::<Vec<_>>())?;
        Some(view.names.slot_in(space, &name.into()))
    }

    /// The namespace that a name, dotted or not, refers to for the running line.
    pub fn resolve_space(&mut self, path: &str) -> Option<SpaceId> {
        self.view()
            .space_at(&path.split('.').map(str::trim).collect::<Vec<_>>())
    }
}

impl<'a> View<'a> {
    /// What a dfn sees beyond its own locals.
    pub fn around(names: &'a mut Names, frame: Option<&'a Rc<Frame>>) -> Self {
        Self {
            names,
            frame,
            visitor: None,
        }
    }

    fn visiting(&self, name: &str) -> Option<Slot> {
        let mut locals = self.visitor?.locals.iter().map(|&(slot, _)| slot);
        locals.find(|&slot| {
            **self.names.spelling(slot) == *name && self.names.as_setting(slot).is_none()
        })
    }

    fn inspect<T>(&self, slot: Slot, look: impl Fn(&Binding) -> T) -> T {
        let local = self
            .frame
            .and_then(|frame| frame.with(slot, |local| look(local)));
        local.unwrap_or_else(|| look(self.names.get(slot)))
    }

    /// The namespace that a path leads to. Of an array of them, the first stands for all.
    fn space_at(&self, path: &[&str]) -> Option<SpaceId> {
        let (first, rest) = path.split_first()?;
        let first_of = |binding: &Binding| match binding {
            Binding::Variable(value) => self.names.referent(&value.items().next()?),
            _ => None,
        };
        let start = match self.visiting(first).or_else(|| self.names.find(first)) {
            Some(slot) => self.inspect(slot, first_of),
            None => self.names.step(self.names.current, first),
        };
        rest.iter()
            .try_fold(start?, |space, word| self.names.step(space, word))
    }
}

impl Scope for View<'_> {
    fn space(&self) -> SpaceId {
        self.names.current
    }

    fn slot(&mut self, name: &Name) -> Slot {
        self.visiting(name).unwrap_or_else(|| self.names.slot(name))
    }

    #[inline]
    fn class(&self, slot: Slot) -> Class {
        self.inspect(slot, Binding::class)
    }

    fn is_lexical(&self) -> bool {
        self.frame.is_some()
    }

    fn on_path(&self, slot: Slot) -> Option<Slot> {
        let names = &*self.names;
        if !names.has_path || !self.inspect(slot, Binding::is_free) {
            return None;
        }
        let Binding::Variable(path @ Value::Array(_) | path @ Value::Char(_)) =
            names.get(names.setting(Setting::Path))
        else {
            return None;
        };
        let path = String::from_iter(path.chars()?);
        let spaces = path.split_whitespace().flat_map(|word| -> Vec<SpaceId> {
            if word == "↑" {
                names.lineage(names.current).skip(1).collect()
            } else {
                names.find_space(names.current, word).into_iter().collect()
            }
        });
        let mut found = spaces.filter_map(|space| names.find_in(space, names.spelling(slot)));
        found.find(|&found| names.get(found).is_exported())
    }

    fn class_of_path(&self, path: &[&str]) -> Class {
        let found = path
            .split_last()
            .and_then(|(name, spaces)| self.names.find_in(self.space_at(spaces)?, name));
        found.map_or(Class::Value, |slot| self.class(slot))
    }
}
