//! From the live workspace to its image.

use std::rc::Rc;

use super::settings::dialect_of;
use super::{
    Activity, Binding, Callee, Image, Names, Object, Operand, SavedActivity, SavedLevel,
    SavedOperand, SavedStatement, Workspace,
};
use crate::dialect::vocabulary::Setting;
use crate::error::Result;
use crate::syntax::Slot;

impl Workspace {
    /// It fails only if a shared variable's latest value does not fit.
    pub fn capture(&self) -> Result<Image> {
        // What each name means at the level being captured, from the innermost outwards.
        let mut meanings: Vec<&Binding> = self
            .names
            .all_slots()
            .map(|slot| self.names.get(slot))
            .collect();
        let mut levels = Vec::with_capacity(self.indicator.levels.len());
        for index in (0..self.indicator.levels.len()).rev() {
            levels.push(SavedLevel {
                activity: self.capture_activity(index, &mut meanings)?,
                statement: self.capture_statement(index),
            });
        }
        levels.reverse();

        let level = Names::setting(Setting::Level);
        let mut image = Image {
            dialect: dialect_of(meanings[level.0 as usize]),
            saved: self.saved.clone(),
            lock: self.lock,
            symbols: self.names.capacity,
            levels,
            ..Image::empty()
        };
        for (slot, binding) in self.names.all_slots().zip(meanings) {
            match self.object_of(binding)? {
                Object::Free if Names::as_setting(slot).is_none() => {
                    image.spent_names.push(self.name(slot));
                }
                Object::Clear => {}
                _ if slot == level => {}
                object => image.objects.push((self.name(slot), object)),
            }
        }
        Ok(image)
    }

    fn name(&self, slot: Slot) -> String {
        self.names.spelling(slot).to_string()
    }

    fn object_of(&self, binding: &Binding) -> Result<Object> {
        Ok(match binding {
            Binding::Free => Object::Free,
            Binding::Variable(value) => Object::Variable(value.clone()),
            Binding::Label(line) => Object::Label(*line),
            Binding::Function(function) => Object::Function(function.definition()),
            Binding::Group(members) => {
                Object::Group(members.iter().map(|&member| self.name(member)).collect())
            }
            Binding::Clear => Object::Clear,
            Binding::Improper(value) => Object::Improper((**value).clone()),
            Binding::Shared(shared) => shared.latest()?.map_or(Object::Free, Object::Variable),
        })
    }

    /// Also moves `meanings` to just outside the level.
    fn capture_activity<'a>(
        &'a self,
        index: usize,
        meanings: &mut [&'a Binding],
    ) -> Result<SavedActivity> {
        let call = match &self.indicator.levels[index].activity {
            Activity::Typed => return Ok(SavedActivity::Typed),
            Activity::Execute => return Ok(SavedActivity::Execute),
            Activity::Input => return Ok(SavedActivity::Input),
            Activity::Call(call) => call,
        };
        let mut locals = Vec::new();
        for shadow in self.indicator.shadows_of(index) {
            let inner = std::mem::replace(&mut meanings[shadow.slot.0 as usize], &shadow.outer);
            locals.push((self.name(shadow.slot), self.object_of(inner)?));
        }
        let callee = match meanings[call.function.slot.0 as usize].function() {
            Some(named) if Rc::ptr_eq(named, &call.function) => {
                Callee::Named(self.name(named.slot))
            }
            _ => Callee::Own(call.function.definition()),
        };
        Ok(SavedActivity::Call {
            callee,
            line: call.line,
            suspended: call.suspended,
            damaged: call.damaged,
            locals,
        })
    }

    fn capture_statement(&self, index: usize) -> Option<SavedStatement> {
        let level = &self.indicator.levels[index];
        let code = level.code.as_ref()?;
        let inner = self.indicator.levels.get(index + 1);
        let end = inner.map_or(self.indicator.operands.len(), |inner| inner.operands);
        let operands = &self.indicator.operands[level.operands..end];
        Some(SavedStatement {
            text: code.text.to_string(),
            dialect: code.reader.dialect,
            call: code.call_before(level.next),
            classes: code.settled_before(level.next),
            operands: operands
                .iter()
                .map(|operand| self.capture_operand(operand))
                .collect(),
        })
    }

    fn capture_operand(&self, operand: &Operand) -> SavedOperand {
        match operand {
            Operand::Value(value) => SavedOperand::Value(value.clone()),
            Operand::Variable(slot) => SavedOperand::Variable(self.name(*slot)),
            Operand::Omitted => SavedOperand::Omitted,
            Operand::List(items) => SavedOperand::List(
                items
                    .0
                    .iter()
                    .map(|item| self.capture_operand(item))
                    .collect(),
            ),
        }
    }
}
