//! APL*STAR's commands that turn a function into a list and back, and that set its stops.

use std::rc::Rc;

use super::{Refused, Reply, Words};
use crate::array::Value;
use crate::dialect::Complaint;
use crate::session::Session;
use crate::syntax::{canonical, label_of};
use crate::workspace::{Binding, Definition, Function};

impl Session {
    fn global_named(&self, name: &str) -> &Binding {
        let workspace = &self.machine.workspace;
        workspace
            .names
            .find(name)
            .map_or(&Binding::Free, |slot| workspace.global(slot))
    }

    fn unlocked(&self, name: &str, complaint: Complaint) -> Result<Rc<Function>, Refused> {
        let function = self
            .global_named(name)
            .function()
            .filter(|function| !function.locked);
        function
            .cloned()
            .ok_or_else(|| Refused::new(complaint, format!("{name} is not an unlocked function")))
    }

    /// `)DEFINE`.
    pub(super) fn define_from_list(&mut self, mut words: Words) -> Reply {
        let name = words.name()?;
        words.end()?;
        let names = &self.machine.workspace.names;
        let Some(Binding::Variable(list)) = names.find(&name).map(|slot| names.get(slot)) else {
            return Err(Refused::incorrect(format!("{name} is not a variable")));
        };
        let line = |item: Value| {
            item.chars()
                .filter(|_| item.rank() < 2)
                .map(String::from_iter)
        };
        let lines: Option<Vec<_>> = list.items().map(line).collect();
        let lines = lines.filter(|_| list.rank() == 1 && list.chars().is_none());
        self.define_whole(lines.ok_or_else(|| {
            Refused::new(
                Complaint::Definition,
                format!("{name} is not a list of character vectors"),
            )
        })?)
    }

    /// `)DISPLAY`.
    pub(super) fn display_function(&mut self, mut words: Words) -> Reply {
        let (name, target) = (words.name()?, words.optional_name());
        words.end()?;
        let function = self.unlocked(&name, Complaint::Definition)?;
        let shown = |(number, text): (usize, &str)| {
            let text = canonical(text, self.machine.reader());
            let start = match label_of(&text) {
                _ if number == 0 => "∇",
                _ if text.starts_with('⍝') => "    ",
                Some(_) => " ",
                None => "  ",
            };
            format!("{start}{text}")
        };
        let lines: Vec<_> = function.texts().enumerate().map(shown).collect();
        let Some(target) = target else {
            lines.iter().for_each(|line| self.say(line));
            return Ok(());
        };
        let slot = self.enter_name(&target)?;
        let names = &mut self.machine.workspace.names;
        if !matches!(names.get(slot), Binding::Free | Binding::Variable(_)) {
            return Err(Refused::incorrect(format!("{target} is not a variable")));
        }
        let items = lines.iter().map(|line| Value::text(line)).collect();
        names.bind(
            slot,
            Binding::Variable(Value::nested([lines.len()][..].into(), items)?),
        );
        Ok(())
    }

    /// `)STOP`.
    pub(super) fn set_stops(&mut self, mut words: Words) -> Reply {
        let function = self.unlocked(&words.name()?, Complaint::Parameter)?;
        let stopped = std::iter::from_fn(|| words.optional_number())
            .map(|line| line as usize)
            .collect();
        words.end()?;
        function.mark_as(&Definition {
            stopped,
            ..function.definition()
        });
        Ok(())
    }
}
