//! The system names that give, make and enter namespaces.

use super::{Reply, text};
use crate::array::{SpaceId, Value};
use crate::dialect::vocabulary::SpaceService;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::workspace::{Activity, Space};

impl Machine {
    pub(super) fn space_service(
        &mut self,
        service: SpaceService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        let names = &self.workspace.names;
        Ok(Reply::Value(Value::Space(match (service, right) {
            (SpaceService::Make, Some(contents)) => return self.make_space(left, contents),
            (SpaceService::Change, Some(space)) => {
                let old = Value::text(&names.path(names.current));
                let space = self.named_space(space)?;
                self.change_space(space);
                return Ok(Reply::Shy(old));
            }
            (SpaceService::Root, _) => Space::ROOT,
            (SpaceService::Parent, _) => names.space(names.current).parent.unwrap_or(names.current),
            (SpaceService::Session, _) => Space::SESSION,
            (SpaceService::Null, _) => Space::NULL,
            _ => names.current,
        })))
    }

    /// The namespace that a value refers to or names. An empty name is the one in force.
    pub(in crate::machine) fn named_space(&mut self, value: &Value) -> Result<SpaceId> {
        if value.chars().is_none() && !value.is_empty() {
            return self.referent(value);
        }
        match text::vector(value)?.trim() {
            "" => Ok(self.workspace.names.current),
            name => self
                .workspace
                .resolve_space(name)
                .ok_or_else(|| ErrorKind::Value.because(format!("{name} is not a namespace"))),
        }
    }

    /// Moves the running function, or the session, to a namespace.
    pub fn change_space(&mut self, space: SpaceId) {
        let mut reached_function = false;
        for level in self.workspace.indicator.levels.iter_mut().rev() {
            level.space = space;
            reached_function = level.is_function()
                || matches!(level.activity, Activity::Loop { .. } if level.operands == 0);
            if reached_function {
                break;
            }
        }
        if !reached_function {
            self.workspace.home = space;
        }
        self.follow_space(false);
    }

    /// `⎕NS` copies into a namespace the objects that are named, or all of another's.
    fn make_space(&mut self, name: Option<&Value>, contents: &Value) -> Result<Reply> {
        let current = self.workspace.names.current;
        let sources = match self.workspace.names.referent(contents) {
            Some(model) => self.workspace.names.slots_in(model).collect(),
            None if contents.as_packed().is_some() => Vec::new(),
            None => {
                let listed = text::names(contents)?
                    .into_iter()
                    .filter(|name| !name.is_empty());
                let slot = |name: String| {
                    let slot = self
                        .workspace
                        .resolve(&name)
                        .filter(|&slot| !self.workspace.meaning(slot).is_free());
                    slot.ok_or_else(|| ErrorKind::Value.because(format!("{name} has no value")))
                };
                listed.map(slot).collect::<Result<Vec<_>>>()?
            }
        };
        let space = match name {
            None => self.workspace.names.new_space(current, None)?,
            Some(name) if name.chars().is_none() || name.is_empty() => self.named_space(name)?,
            Some(name) => {
                let path = text::vector(name)?;
                self.workspace
                    .resolve_space(&path)
                    .map_or_else(|| self.workspace.names.make_space(current, &path), Ok)?
            }
        };
        self.unpack_into(space, contents)?;
        for slot in sources {
            self.workspace.copy_into(space, slot)?;
        }
        self.follow_space(true);
        Ok(match name {
            Some(_) => Reply::Shy(Value::text(&self.workspace.names.path(space))),
            None => Reply::Value(Value::Space(space)),
        })
    }
}
