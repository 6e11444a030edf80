//! Closing a definition, and what that does to the calls of the function that are in progress.

use std::rc::Rc;

use super::draft::{Draft, name_in};
use crate::array::Value;
use crate::dialect::{Calls, Complaint};
use crate::session::Session;
use crate::session::commands::{Refused, Reply, damage};
use crate::syntax::{Header, Slot, Token, canonical};
use crate::workspace::{Binding, Definition, Dfn, Function, Workspace};

/// Gives the labels of the call on top their new values.
fn relabel(workspace: &mut Workspace, new: &Function) {
    // The first of two equal labels wins, and a name in the header wins over both.
    for (label, line) in new.labels().collect::<Vec<_>>().into_iter().rev() {
        if matches!(workspace.names.get(label), Binding::Label(_)) {
            workspace.names.bind(label, Binding::Label(line));
        }
    }
}

/// Moves the calls of a function to its new definition where they can follow, and says
/// whether any could not.
fn carry_over(
    workspace: &mut Workspace,
    old: &Rc<Function>,
    new: &Rc<Function>,
    rule: Calls,
) -> bool {
    let indicator = &mut workspace.indicator;
    let is_top = indicator
        .calls()
        .next()
        .is_some_and(|top| !top.damaged && Rc::ptr_eq(&top.function, old));
    let (before, after): (Vec<_>, Vec<_>) = (old.labels().collect(), new.labels().collect());
    let keeps_labels =
        after.len() <= before.len() && after.iter().zip(&before).all(|(a, b)| a.0 == b.0);
    let is_suspended = is_top
        && indicator
            .levels
            .last()
            .and_then(|top| top.call())
            .is_some_and(|top| top.suspended);
    let followers = match rule {
        Calls::FollowFromTop if is_top && keeps_labels && before.starts_with(&after) => usize::MAX,
        Calls::FollowFromTop => usize::from(is_top && keeps_labels),
        Calls::Follow if old.header == new.header && before == after => usize::MAX,
        Calls::Follow => 0,
        Calls::Outlive => usize::from(is_suspended),
    };
    indicator
        .calls_of_mut(old)
        .take(followers)
        .for_each(|call| call.function = new.clone());
    if rule == Calls::Outlive && is_suspended {
        for &(slot, label) in &new.locals {
            let top = workspace.indicator.levels.len() - 1;
            let is_hidden = workspace
                .indicator
                .shadows_of(top)
                .any(|shadow| shadow.slot == slot);
            if !is_hidden && workspace.names.as_setting(slot).is_none() {
                workspace.indicator.hide(
                    &mut workspace.names,
                    slot,
                    label.map_or(Binding::Free, Binding::Label),
                );
            }
        }
    }
    if is_top && followers > 0 {
        relabel(workspace, new);
    }
    rule != Calls::Outlive && workspace.indicator.damage(old)
}

impl Session {
    /// Closes the definition, if the line ended with a del.
    pub(super) fn close_with(&mut self, del: Option<char>) {
        if let (Some(del), Some(draft)) = (del, &mut self.draft) {
            draft.locked |= del == '⍫';
            draft.is_changed |= draft.locked;
            self.close_definition();
        }
    }

    /// If the function cannot be made, its definition stays open.
    pub(in crate::session) fn close_definition(&mut self) {
        let Some(draft) = self.draft.take() else {
            return;
        };
        let mut definition = draft.definition();
        self.machine.stamp(&mut definition);
        let is_wanted =
            draft.rules.makes_empty || definition.lines.len() > 1 || draft.original.is_some();
        if !(is_wanted && (draft.is_changed || draft.rules.always_redefines)) {
            return;
        }
        match self.establish(&definition, draft.original.as_ref()) {
            Ok(damaged) => {
                self.report_damage(damaged);
                self.note_definition(&draft);
                self.back_up();
            }
            Err(refused) => {
                self.draft = Some(draft);
                self.refuse_edit(refused, None);
            }
        }
    }

    /// Makes a function, in place of the one that was opened. Says whether that did damage.
    fn establish(
        &mut self,
        definition: &Definition,
        original: Option<&(Slot, Binding)>,
    ) -> Result<bool, Refused> {
        let (rules, space) = (self.editor_rules(), self.machine.workspace.names.current);
        let space = original.map_or(space, |(slot, _)| {
            self.machine.workspace.names.space_of(*slot)
        });
        let first = definition.lines.first().map_or("", String::as_str);
        let is_whole = Header::parse(first).is_some() || Dfn::defined(definition, space).is_some();
        let name = name_in(first).filter(|_| is_whole);
        let name = name
            .ok_or_else(|| Refused::new(Complaint::Definition, "the dfn's braces do not match"))?;
        let new = self.machine.workspace.define(definition, space)?;
        let slot = self.machine.workspace.names.slot_in(space, &name);
        if let Some(function) = new.function() {
            let labels: Vec<_> = function.labels().map(|(label, _)| label).collect();
            let is_in_header =
                |label: &Slot| *label == slot || function.locals.contains(&(*label, None));
            self.caution(
                labels.iter().any(is_in_header),
                "label name present in line 0",
            );
            self.caution(
                (1..labels.len()).any(|place| labels[..place].contains(&labels[place])),
                "duplicate label",
            );
        }
        self.caution(self.is_pendent(self.referent(slot)), "pendent operation");
        let workspace = &mut self.machine.workspace;
        let mut damaged = false;
        if let Some((old_slot, old)) =
            original.filter(|(own, _)| *own == slot || !rules.renaming_copies)
        {
            if let (Some(old), Some(new)) = (old.function(), new.function()) {
                damaged = carry_over(workspace, old, new, rules.calls);
            }
            if *old_slot != slot {
                workspace.rebind_global(*old_slot, Binding::Free);
            }
        }
        if rules.opens_visible {
            workspace.names.bind(slot, new);
        } else {
            damaged |= workspace.set_global(slot, new);
        }
        Ok(damaged)
    }

    /// Makes a function of whole lines, the first of which is `∇` or `⍫` and a header.
    pub(in crate::session) fn define_whole(&mut self, mut lines: Vec<String>) -> Reply {
        let refusal = |cause| Refused::new(Complaint::Definition, cause);
        let reader = self.machine.reader();
        lines
            .iter_mut()
            .for_each(|line| *line = line.trim().to_owned());
        let first = lines
            .first_mut()
            .filter(|first| first.starts_with(['∇', '⍫']));
        let first = first.ok_or_else(|| refusal("the first line is ∇ and a header"))?;
        let locked = first.remove(0) == '⍫';
        let header =
            Header::parse(&canonical(first, reader)).filter(|header| header.suits(reader.dialect));
        let header = header.ok_or_else(|| refusal("a header is like Z←A NAME B;LOCAL"))?;
        let is_faulty = |line: &String| {
            line.is_empty() || reader.tokenize(line).tokens.iter().any(Token::is_del)
        };
        if lines.iter().any(is_faulty) {
            return Err(refusal("a line cannot be blank, or hold ∇"));
        }
        let slot = self.enter_name(&header.name)?;
        let (old, definition) = (
            self.referent(slot).clone(),
            Definition {
                lines,
                locked,
                ..Definition::default()
            },
        );
        let workspace = &mut self.machine.workspace;
        match old.function() {
            Some(old)
                if workspace.indicator.calls_of(old).next().is_some()
                    && Function::new(&definition, &mut workspace.names)?.locals != old.locals =>
            {
                Err(refusal(
                    "the locals of a function in progress cannot change",
                ))
            }
            None if !old.is_free() => Err(refusal("the name is a variable's or a group's")),
            _ => damage(self.establish(&definition, Some(&(slot, old)))?),
        }
    }

    /// A definition that cannot be closed is kept as a text, under the first free name `DRAFT`n.
    pub(in crate::session) fn keep_draft_as_text(&mut self) {
        let Some(draft) = self.draft.take() else {
            return;
        };
        let names = &mut self.machine.workspace.names;
        let mut slots = (1..).map(|number| format!("DRAFT{number}"));
        if let Some(name) = slots.find(|name| names.find(name).is_none()) {
            let slot = names.slot(&name.as_str().into());
            names.bind(
                slot,
                Binding::Variable(Value::text(&draft.definition().lines.join("\n"))),
            );
            self.warn(&format!("the open definition is kept as the text {name}"));
        }
    }

    /// Tells the terminal of a function that a file has defined.
    fn note_definition(&mut self, draft: &Draft) {
        let Some(name) = draft.name().filter(|_| self.reports_definitions()) else {
            return;
        };
        match draft.errors {
            0 => self.say(&name),
            errors => self.say(&format!("{name} {errors} ERRORS")),
        }
    }
}
