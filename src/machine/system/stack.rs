//! The system names that look at the state indicator, innermost first, and `⎕SHADOW`.

use std::rc::Rc;

use smallvec::smallvec;

use super::names::class_number;
use super::{Reply, text};
use crate::array::{SpaceId, Value};
use crate::dialect::vocabulary::{Meaning, StackService};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive;
use crate::syntax::Slot;
use crate::workspace::{Activity, Binding, Level, Loop};

/// How a function stood on the stack, to `⎕STATE`.
const SUSPENDED: i64 = 1;
const PENDENT: i64 = 2;
const ACTIVE: i64 = 3;

fn vector(items: Vec<Value>) -> Result<Value> {
    Value::from_items(smallvec![items.len()], items)
}

/// What a function's level is the call of.
fn called(level: &Level) -> Option<Binding> {
    match &level.activity {
        Activity::Call(call) => Some(Binding::Function(call.function.clone())),
        Activity::Dfn(call) => Some(Binding::Operation(call.dfn.clone())),
        _ => None,
    }
}

/// The state of a function among these levels, or 0 if it is not one of them.
fn standing(function: &Binding, levels: &[Level]) -> i64 {
    if function.callable().is_none() {
        return 0;
    }
    let state = |(depth, level): (usize, &Level)| match (function, &level.activity) {
        (Binding::Function(own), Activity::Call(call)) if !Rc::ptr_eq(own, &call.function) => 0,
        (Binding::Operation(own), Activity::Dfn(call)) if own.address() != call.dfn.address() => 0,
        (Binding::Function(_), Activity::Dfn(_)) | (Binding::Operation(_), Activity::Call(_)) => 0,
        _ if level.is_suspended() => SUSPENDED,
        _ if depth == 0 => ACTIVE,
        _ => PENDENT,
    };
    levels
        .iter()
        .rev()
        .filter(|level| level.is_function())
        .enumerate()
        .map(state)
        .max()
        .unwrap_or(0)
}

impl Machine {
    pub(super) fn stack_service(
        &mut self,
        service: StackService,
        right: Option<&Value>,
    ) -> Result<Reply> {
        let (names, levels) = (
            &self.workspace.names,
            self.workspace.indicator.levels.iter().rev(),
        );
        Ok(Reply::Value(match (service, right) {
            (StackService::Shadow, Some(names)) => {
                return self.shadow(names).map(|()| Reply::Nothing);
            }
            (_, Some(name)) => self.state(name)?,
            (StackService::Paths, _) => text::list(&Vec::from_iter(
                levels.filter_map(|level| level.path(names)),
            ))?,
            (StackService::CallerNames, _) => text::list(&Vec::from_iter(
                self.callers().map(|space| names.path(space)),
            ))?,
            (StackService::Callers, _) => vector(self.callers().map(Value::Space).collect())?,
            (StackService::Entries, _) => self.stack()?,
            _ => text::list(&Vec::from_iter(
                levels.filter_map(|level| Some(level.callee()?.0)),
            ))?,
        }))
    }

    /// The namespace of the line that called each function. A dot or an operator is no line.
    fn callers(&self) -> impl Iterator<Item = SpaceId> {
        let (mut space, mut callers) = (self.workspace.home, Vec::new());
        for level in &self.workspace.indicator.levels {
            callers.extend(level.is_function().then_some(space));
            if !matches!(level.activity, Activity::Loop { kind, .. } if kind != Loop::Thread) {
                space = level.space;
            }
        }
        callers.into_iter().rev()
    }

    fn stack(&mut self) -> Result<Value> {
        let mut items = Vec::new();
        for index in (0..self.workspace.indicator.levels.len()).rev() {
            self.context.attention.poll()?;
            let level = &self.workspace.indicator.levels[index];
            let kind = match level.activity {
                Activity::Call(_) | Activity::Dfn(_) => Some(' '),
                Activity::Typed | Activity::Trap => Some('*'),
                Activity::Execute => Some('⍎'),
                Activity::Input => Some('⎕'),
                Activity::Loop { kind, .. } => Loop::ALL
                    .iter()
                    .find(|own| own.0 == kind)
                    .and_then(|own| own.2.chars().next()),
            };
            let Some(kind) = kind else { continue };
            let mut packed = None;
            if let Some(((name, space), function)) = level.callee().zip(called(level)) {
                let slot = self
                    .workspace
                    .names
                    .slot_in(space, &if name.is_empty() { "dfn" } else { name }.into());
                packed = self.contents(slot, &function)?;
            }
            items.extend([packed.unwrap_or_else(|| Value::ints([])), Value::Char(kind)]);
        }
        Value::from_items(smallvec![items.len() / 2, 2], items)
    }

    /// The slot of a name that can be local: the user's own, or a system variable's.
    fn localisable(&mut self, name: &str) -> Result<Slot> {
        match self
            .dialect()
            .system_name(&name.to_ascii_uppercase())
            .niladic
        {
            Some(Meaning::Setting(setting)) => Ok(self.workspace.names.setting(setting)),
            _ if self.dialect().syntax.is_name(name)
                && let Some(slot) = self.slot_named(name) =>
            {
                Ok(slot)
            }
            _ => Err(ErrorKind::Domain.because(format!("{name} is not a name that can be local"))),
        }
    }

    fn shadow(&mut self, names: &Value) -> Result<()> {
        let names = text::names(names)?;
        let slots = names
            .iter()
            .flat_map(|row| row.split_whitespace())
            .map(|name| self.localisable(name));
        let slots = slots.collect::<Result<Vec<_>>>()?;
        let Some(owner) = self
            .workspace
            .indicator
            .levels
            .iter()
            .rposition(Level::is_function)
        else {
            return Ok(());
        };
        for slot in slots {
            let (indicator, setting) = (
                &self.workspace.indicator,
                self.workspace.names.as_setting(slot),
            );
            if let Some(frame) = indicator.levels[owner]
                .frame
                .as_ref()
                .filter(|_| setting.is_none())
            {
                if frame.locals.borrow().iter().all(|local| local.0 != slot) {
                    frame.assign(slot, Binding::Free);
                    self.workspace.names.invalidate_code();
                }
            } else if indicator
                .shadows_of(owner)
                .all(|shadow| shadow.slot != slot)
            {
                self.localise(slot);
                // The levels above the function hide nothing, so the new shadow can pass beneath them.
                let levels = &mut self.workspace.indicator.levels[owner..];
                levels[0].hides_settings |= setting.is_some();
                levels[1..].iter_mut().for_each(|level| level.shadows += 1);
            }
        }
        self.refresh_settings();
        Ok(())
    }

    /// The class and the contents of a meaning that is hidden.
    fn hidden(&mut self, slot: Slot, binding: Binding) -> Result<(i64, Option<Value>)> {
        let Some(setting) = self.workspace.names.as_setting(slot) else {
            return Ok((
                class_number(&binding, self.dialect()),
                self.contents(slot, &binding)?,
            ));
        };
        let visible = self.workspace.names.bind(slot, binding);
        self.refresh_settings();
        let value = self.setting(setting);
        self.workspace.names.bind(slot, visible);
        self.refresh_settings();
        Ok((2, value.ok()))
    }

    fn state(&mut self, name: &Value) -> Result<Value> {
        let slot = self.localisable(text::vector(name)?.trim())?;
        let mut meaning = self.workspace.names.get(slot).clone();
        let [mut hides, mut states, mut classes, mut contents] = [const { Vec::new() }; 4];
        for index in (0..self.workspace.indicator.levels.len()).rev() {
            let indicator = &self.workspace.indicator;
            let level = &indicator.levels[index];
            if !level.is_function() {
                continue;
            }
            let shadow = indicator
                .shadows_of(index)
                .rfind(|shadow| shadow.slot == slot);
            if let Some(shadow) = shadow {
                meaning = shadow.outer.clone();
            }
            let frame = level.frame.as_ref();
            let is_local = shadow.is_some()
                || frame.is_some_and(|own| own.locals.borrow().iter().any(|local| local.0 == slot));
            let lexical =
                frame.and_then(|own| own.outer.as_ref()?.with(slot, |local| local.clone()));
            let outer = lexical.unwrap_or_else(|| meaning.clone());
            self.context.attention.poll()?;
            hides.push(Value::Bit(is_local));
            states.push(Value::Int(standing(&outer, &indicator.levels[..index])));
            if is_local {
                let (class, value) = self.hidden(slot, outer)?;
                classes.push(Value::Int(class));
                contents.extend(value);
            }
        }
        primitive::strand(
            [hides, states, classes, contents]
                .into_iter()
                .map(vector)
                .collect::<Result<_>>()?,
        )
    }
}
