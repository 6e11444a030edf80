//! The commands that list, group and erase names, and that make and enter namespaces.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Refused, Reply, Words, damage};
use crate::array::Value;
use crate::charset::without_underscore;
use crate::dialect::vocabulary::Listed;
use crate::dialect::{Calls, Complaint, Leftovers, ListRules};
use crate::session::Session;
use crate::syntax::{Class, Name, Slot};
use crate::workspace::{Binding, Space};

pub(super) fn order(left: &str, right: &str, rules: &ListRules) -> Ordering {
    let rank = |character: char| {
        let kind = match character {
            '0'..='9' => '0',
            'A'..='Z' => 'A',
            '_' | '∆' | '⍙' => character,
            _ if without_underscore(character).is_some() => 'Ⓐ',
            _ => 'a',
        };
        (rules.collation.find(kind), character)
    };
    left.chars().map(rank).cmp(right.chars().map(rank))
}

fn is_listed(binding: &Binding, listed: Listed, knows_classes: bool) -> bool {
    let is_space = matches!(binding, Binding::Variable(Value::Space(_))) && knows_classes;
    let is_operator = matches!(
        binding.class(),
        Class::MonadicOperator | Class::DyadicOperator
    ) && knows_classes;
    match listed {
        Listed::Variables | Listed::Values => binding.is_variable() && !is_space,
        Listed::Functions => {
            matches!(binding, Binding::Function(_) | Binding::Operation(_)) && !is_operator
        }
        Listed::Operators => is_operator,
        Listed::Groups => matches!(binding, Binding::Group(_)),
        Listed::Namespaces => is_space,
        Listed::Everything => !binding.is_free(),
    }
}

impl Session {
    /// Prints names at tab stops. ATTN cuts the list short.
    pub(super) fn list_names(&mut self, names: &[impl AsRef<str>]) {
        let width = self.machine.width();
        let _interrupted = self.machine.console.sheet(width, |sheet| {
            names
                .iter()
                .try_for_each(|name| sheet.put(name.as_ref()).and_then(|()| sheet.tab()))
        });
    }

    /// Prints the names that a command could not deal with, if there are any.
    pub(super) fn list_leftovers(&mut self, heading: &str, names: &[String]) {
        if names.is_empty() || heading.is_empty() {
            return;
        }
        match self.dialect().session.lists.leftovers {
            Leftovers::Joined => self.say(&format!("{heading} {}", names.join(" "))),
            Leftovers::AtTabs => self.list_names(&[&[heading.to_owned()], names].concat()),
            Leftovers::Below => {
                self.say(heading);
                self.list_names(names);
            }
            Leftovers::Singly => names
                .iter()
                .for_each(|name| self.say(&format!("{heading} {name}"))),
        }
    }

    /// Prints names in order, within any bounds that the rest of the command gives.
    fn list_within(&mut self, mut names: Vec<Name>, mut words: Words) -> Reply {
        let rules = &self.dialect().session.lists;
        let from: String = words
            .optional_name()
            .unwrap_or_default()
            .chars()
            .take(rules.starting_letters)
            .collect();
        let to = rules.bounded.then(|| words.optional_name()).flatten();
        words.end()?;
        names.retain(|name| {
            order(name, &from, rules).is_ge()
                && to
                    .as_ref()
                    .is_none_or(|to| name.starts_with(to) || order(name, to, rules).is_le())
        });
        names.sort_by(|left, right| order(left, right, rules));
        self.list_names(&names);
        Ok(())
    }

    pub(super) fn list(&mut self, listed: Listed, words: Words) -> Reply {
        let (workspace, is_nested) = (&self.machine.workspace, self.dialect().is_nested());
        let (globals, names) = (workspace.globals(), &workspace.names);
        let meaning = |slot: Slot| {
            if listed == Listed::Values {
                names.get(slot)
            } else {
                globals[slot.0 as usize]
            }
        };
        let slots = names
            .user_slots()
            .filter(|&slot| is_listed(meaning(slot), listed, is_nested));
        self.list_within(
            slots.map(|slot| names.spelling(slot).clone()).collect(),
            words,
        )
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

    /// The rest of a command. Where there are namespaces, a name may be dotted or a `⎕` name.
    pub(super) fn names_of_objects(&self, mut words: Words) -> Result<Vec<String>, Refused> {
        if self.dialect().is_nested() {
            return Ok(words.rest().split_whitespace().map(str::to_owned).collect());
        }
        words.names()
    }

    /// Says whether the state indicator was damaged.
    pub(in crate::session) fn replace_global(&mut self, slot: Slot, binding: Binding) -> bool {
        if self.dialect().session.editor.calls == Calls::Outlive {
            self.machine.workspace.rebind_global(slot, binding);
            return false;
        }
        self.machine.workspace.set_global(slot, binding)
    }

    pub(in crate::session) fn is_pendent(&self, binding: &Binding) -> bool {
        let indicator = &self.machine.workspace.indicator;
        binding
            .function()
            .is_some_and(|function| indicator.calls_of(function).any(|call| !call.suspended))
    }

    pub(super) fn group(&mut self, mut words: Words) -> Reply {
        let (name, listed) = (words.name()?, words.names()?);
        let group = self.enter_name(&name)?;
        if !matches!(
            self.machine.workspace.global(group),
            Binding::Free | Binding::Group(_)
        ) {
            return Err(Refused::new(
                Complaint::NameInUse,
                "a variable or function has that name",
            ));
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
        let (name, bounded) = (words.name()?, self.dialect().session.lists.bounded);
        if !bounded {
            words.end()?;
        }
        let names = &self.machine.workspace.names;
        let members = names
            .find(&name)
            .map_or_else(Vec::new, |group| self.members(group));
        let members: Vec<_> = members
            .into_iter()
            .map(|member| names.spelling(member).clone())
            .collect();
        if members.is_empty() {
            return Err(
                Refused::new(Complaint::NotGroup, format!("{name} is not a group")).about(name),
            );
        }
        if bounded {
            return self.list_within(members, words);
        }
        self.list_names(&members);
        Ok(())
    }

    /// The names before anything that is no name are erased all the same.
    pub(super) fn erase(&mut self, mut words: Words) -> Reply {
        let (names, ended) = match self.names_of_objects(words) {
            Ok(names) => (names, Ok(())),
            Err(refused) => (
                std::iter::from_fn(|| words.optional_name()).collect(),
                Err(refused),
            ),
        };
        let (mut damaged, mut missing) = (false, Vec::new());
        for name in names {
            let table = &self.machine.workspace.names;
            let found = table
                .holder(table.current, &name)
                .and_then(|(space, name)| table.find_in(space, name));
            let found = found.filter(|&slot| table.as_setting(slot).is_none());
            if found.is_none_or(|slot| self.machine.workspace.global(slot).is_free()) {
                missing.push(name);
            }
            for slot in found.map_or_else(Vec::new, |named| {
                [self.members(named), vec![named]].concat()
            }) {
                damaged |= self.erase_one(slot);
            }
        }
        self.list_leftovers(self.wording().not_erased, &missing);
        match ended {
            Err(refused) => {
                self.report_damage(damaged);
                Err(refused)
            }
            Ok(()) => damage(damaged),
        }
    }

    fn erase_one(&mut self, slot: Slot) -> bool {
        let names = &self.machine.workspace.names;
        if self
            .draft
            .as_ref()
            .is_some_and(|draft| draft.is_of(slot, names))
        {
            if let Some(template) = self.wording().open_not_erased {
                self.reply_with(template, &[("it", &names.spelling(slot).clone())]);
                return false;
            }
            self.draft = None;
        }
        self.replace_global(slot, Binding::Free)
    }

    /// `)NS`.
    pub(super) fn make_space(&mut self, mut words: Words) -> Reply {
        let path = words.field()?;
        words.end()?;
        let (syntax, names) = (&self.dialect().syntax, &mut self.machine.workspace.names);
        let mut space = names.current;
        if !path.is_empty() {
            if let Some(word) = path
                .split('.')
                .find(|word| !syntax.is_name(word) && names.step(space, word).is_none())
            {
                return Err(Refused::incorrect(format!("{word} is not a name")));
            }
            space = names
                .make_space(space, path)
                .map_err(|error| match error.kind() {
                    crate::error::ErrorKind::Domain => {
                        Refused::new(Complaint::NameInUse, error.cause())
                    }
                    _ => error.into(),
                })?;
        }
        self.say(&self.machine.workspace.names.path(space));
        Ok(())
    }

    /// `)CS`.
    pub(super) fn change_space(&mut self, mut words: Words) -> Reply {
        let path = words.field()?;
        words.end()?;
        let names = &self.machine.workspace.names;
        let space = if path.is_empty() {
            Some(Space::ROOT)
        } else {
            names.find_space(names.current, path)
        };
        let space = space.ok_or_else(|| {
            Refused::new(
                Complaint::NoNamespace,
                format!("{path} is no namespace; )NS makes one"),
            )
        })?;
        self.machine.change_space(space);
        self.say(&self.machine.workspace.names.path(space));
        Ok(())
    }
}
