//! What can be set on a function without changing its text: locks, stops, traces, monitors
//! and its export type.

use std::collections::BTreeSet;

use smallvec::smallvec;

use super::{Reply, text};
use crate::array::{Data, Value};
use crate::dialect::vocabulary::FunctionService;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::numeric;
use crate::syntax::Slot;
use crate::workspace::{Binding, Definition, Dfn, Operation, Tally};

const HIDES: i64 = 1;
const FORBIDS_SUSPENSION: i64 = 2;

/// The sum of the two halves of a lock.
pub(super) fn lock_level(definition: &Definition) -> i64 {
    i64::from(definition.locked) * HIDES
        + i64::from(!definition.is_suspendable()) * FORBIDS_SUSPENSION
}

fn line_numbers(lines: &BTreeSet<usize>) -> Value {
    Value::ints(lines.iter().map(|&line| line as i64))
}

impl Machine {
    pub(super) fn function_service(
        &mut self,
        service: FunctionService,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Reply> {
        match service {
            FunctionService::Lock => self.lock(left, right),
            FunctionService::Stop => self.control_lines(left, right, |own| &mut own.stopped),
            FunctionService::Trace => self.control_lines(left, right, |own| &mut own.traced),
            FunctionService::Monitor => self.monitor(left, right),
            FunctionService::Export => self.export(left, right),
            FunctionService::Attributes => self.attributes(left, right).map(Reply::Value),
            FunctionService::Size => self.sizes(right).map(Reply::Value),
            FunctionService::Text(form) => self.text_in_form(form, right).map(Reply::Value),
            FunctionService::References => self.references(right).map(Reply::Value),
            FunctionService::Object => self.object_representation(right).map(Reply::Value),
            FunctionService::Profile => self.profile(right),
        }
    }

    pub(super) fn definition_in(&self, slot: Slot) -> Option<Definition> {
        self.workspace
            .meaning(slot)
            .callable()?
            .definition(self.workspace.names.spelling(slot))
    }

    fn defined(&mut self, name: &Value) -> Result<(Slot, Definition)> {
        let name = text::vector(name)?;
        let found = self
            .slot_named(name.trim())
            .and_then(|slot| Some((slot, self.definition_in(slot)?)));
        found.ok_or_else(|| {
            ErrorKind::Domain.because(format!("{name} is not a defined function or operator"))
        })
    }

    /// Gives a function the marks of a definition that has the same lines.
    fn mark(&mut self, slot: Slot, definition: &Definition) -> Result<()> {
        let callable = self.workspace.meaning(slot).callable();
        let binding = match callable.as_ref().map(|own| own.operation()) {
            Some(Operation::Defined(function)) => {
                function.mark_as(definition);
                if function.locked == definition.locked {
                    return Ok(());
                }
                self.workspace.define(definition, function.space)?
            }
            Some(Operation::Dfn(dfn)) => Binding::Operation(
                Dfn {
                    marks: Dfn::marks_of(definition),
                    script: Dfn::script_for(dfn.script.text.clone(), definition),
                    ..dfn.clone()
                }
                .into(),
            ),
            _ => return Ok(()),
        };
        self.rebind(slot, binding);
        Ok(())
    }

    fn lock(&mut self, level: Option<&Value>, name: &Value) -> Result<Reply> {
        let whole = HIDES | FORBIDS_SUSPENSION;
        let level = match level {
            None => whole,
            Some(level)
                if level.len() == 1
                    && let level @ 1..=3 = numeric::integer(level, &self.context)? =>
            {
                level
            }
            Some(_) => {
                return Err(ErrorKind::Domain
                    .because("a lock is 1, to hide; 2, to forbid suspension; or 3"));
            }
        };
        let (slot, mut definition) = self.defined(name)?;
        if lock_level(&definition) == whole {
            return Err(ErrorKind::Domain.because("the function is already locked"));
        }
        let level = level | lock_level(&definition);
        definition.locked = level & HIDES != 0;
        definition.attributes.suspendable = (level != whole).then_some(level == HIDES);
        definition.traced.clear();
        definition.stopped.clear();
        self.mark(slot, &definition)?;
        Ok(Reply::Shy(Value::Int(level)))
    }

    /// Gives a set of a function's lines, or replaces it.
    fn control_lines(
        &mut self,
        lines: Option<&Value>,
        name: &Value,
        set: fn(&mut Definition) -> &mut BTreeSet<usize>,
    ) -> Result<Reply> {
        let (slot, mut definition) = self.defined(name)?;
        let Some(lines) = lines else {
            return Ok(Reply::Value(line_numbers(set(&mut definition))));
        };
        let lines = self.lines_of(&definition, lines)?;
        if lock_level(&definition) == 0 {
            *set(&mut definition) = lines;
            self.mark(slot, &definition)?;
        }
        Ok(Reply::Shy(line_numbers(set(&mut definition))))
    }

    /// A dfn takes no monitor, and a locked function reports nothing.
    fn monitor(&mut self, lines: Option<&Value>, name: &Value) -> Result<Reply> {
        let (slot, mut definition) = self.defined(name)?;
        let callable = self.workspace.meaning(slot).callable();
        let Some(Operation::Defined(function)) = callable.as_ref().map(|own| own.operation())
        else {
            return Err(
                ErrorKind::Domain.because("a dfn takes no monitor; ⎕PROFILE times its lines")
            );
        };
        if let Some(lines) = lines {
            definition.attributes.monitored = self.lines_of(&definition, lines)?;
            (0..definition.lines.len()).for_each(|line| _ = function.tally(line).take());
            function.mark_as(&definition);
            return Ok(Reply::Shy(line_numbers(&definition.attributes.monitored)));
        }
        let row = |&line: &usize| {
            let Tally { count, time } = function.tally(line).get();
            [
                line as i64,
                count as i64,
                time.processor.as_millis() as i64,
                time.elapsed.as_millis() as i64,
                0,
            ]
        };
        let lines = definition
            .attributes
            .monitored
            .iter()
            .filter(|&&line| !definition.locked && line < definition.lines.len());
        let figures: Vec<i64> = lines.flat_map(row).collect();
        Ok(Reply::Value(Value::new(
            smallvec![figures.len() / 5, 5],
            Data::Ints(figures),
        )))
    }

    fn export(&mut self, types: Option<&Value>, names: &Value) -> Result<Reply> {
        let slots: Vec<Option<Slot>> = text::names(names)?
            .iter()
            .map(|name| self.slot_named(name))
            .collect();
        if let Some(types) = types {
            let types = numeric::integers(types, &self.context)?.into_owned();
            if ![1, slots.len()].contains(&types.len()) {
                return Err(ErrorKind::Length.because(format!(
                    "there are {} export types for {} names",
                    types.len(),
                    slots.len()
                )));
            }
            self.workspace.names.invalidate_code();
            for (slot, &kind) in slots.iter().zip(types.iter().cycle()) {
                let Some(slot) = *slot else { continue };
                if let Some(mut definition) = self.definition_in(slot) {
                    definition.attributes.private = kind == 0;
                    self.mark(slot, &definition)?;
                } else if kind == 0 && self.workspace.meaning(slot).is_exported() {
                    return Err(ErrorKind::Nonce
                        .because("a primitive or derived function is always exported")
                        .notable());
                }
            }
        }
        let exported = slots
            .iter()
            .map(|slot| slot.is_some_and(|slot| self.workspace.meaning(slot).is_exported()));
        let exported = self.per_name(names, Data::Bits(exported.collect()));
        Ok(if types.is_some() {
            Reply::Shy(exported)
        } else {
            Reply::Value(exported)
        })
    }

    /// Those of these numbers that are lines of a function.
    fn lines_of(&self, definition: &Definition, numbers: &Value) -> Result<BTreeSet<usize>> {
        if numbers.rank() > 1 {
            return Err(ErrorKind::Rank.because("the line numbers must be a scalar or a vector"));
        }
        if numbers.is_empty() {
            return Ok(BTreeSet::new());
        }
        let numbers = numeric::integers(numbers, &self.context)?;
        if numbers.iter().any(|&number| number < 0) {
            return Err(ErrorKind::Domain.because("a line number is not negative"));
        }
        Ok(numbers
            .iter()
            .map(|&number| number as usize)
            .filter(|&line| line < definition.lines.len())
            .collect())
    }
}
