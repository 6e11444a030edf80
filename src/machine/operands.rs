//! The stack of operands, and the reading of variables.

use smallvec::SmallVec;

use super::Machine;
use crate::array::Value;
use crate::error::{Error, ErrorKind, Result};
use crate::syntax::{Instruction, Slot};
use crate::workspace::{Binding, Operand};

pub(super) type Subscripts = SmallVec<[Option<Value>; 3]>;

#[cold]
pub(super) fn no_result() -> Error {
    ErrorKind::Value.because("a value is needed, and the function gave none")
}

impl Machine {
    #[inline]
    pub(super) fn push(&mut self, value: Value) {
        self.push_operand(Operand::Value(value));
    }

    #[inline]
    pub(super) fn push_operand(&mut self, operand: Operand) {
        self.workspace.indicator.operands.push(operand);
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Operand {
        self.workspace
            .indicator
            .operands
            .pop()
            .unwrap_or(Operand::Omitted)
    }

    #[inline]
    pub(super) fn pop_value(&mut self) -> Result<Value> {
        let operand = self.pop();
        self.value_of(operand)
    }

    /// The value on top, which stays there, and is no longer read late.
    #[inline]
    pub(super) fn top_value(&mut self) -> Result<Value> {
        if let Some(Operand::Value(value)) = self.workspace.indicator.operands.last() {
            return Ok(value.clone());
        }
        let value = self.pop_value()?;
        self.push(value.clone());
        Ok(value)
    }

    /// An operand's value, if it has one at hand.
    #[inline]
    pub(super) fn peek<'a>(&'a self, operand: &'a Operand) -> Option<&'a Value> {
        match operand {
            Operand::Value(value) => Some(value),
            Operand::Variable(slot) => match self.workspace.names.get(*slot) {
                Binding::Variable(value) => Some(value),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn value_of(&mut self, operand: Operand) -> Result<Value> {
        match operand {
            Operand::Value(value) => Ok(value),
            Operand::Variable(slot) => self.read(slot),
            Operand::Omitted => Err(no_result()),
            Operand::Function(_) => {
                Err(ErrorKind::Syntax.because("an array is needed here, not a function"))
            }
            Operand::List(_) => {
                Err(ErrorKind::Syntax.because("a list with ; can only be displayed"))
            }
        }
    }

    pub(super) fn optional_value_of(&mut self, operand: Operand) -> Result<Option<Value>> {
        match operand {
            Operand::Omitted => Ok(None),
            operand => self.value_of(operand).map(Some),
        }
    }

    pub(super) fn pop_subscripts(&mut self, count: u32) -> Result<Subscripts> {
        let mut subscripts = Subscripts::new();
        for _ in 0..count {
            let operand = self.pop();
            subscripts.push(self.optional_value_of(operand)?);
        }
        Ok(subscripts)
    }

    #[inline]
    pub(super) fn pop_axis(&mut self, present: bool) -> Result<Option<Vec<Option<Value>>>> {
        if !present {
            return Ok(None);
        }
        let items = match self.pop() {
            Operand::List(items) => items.0,
            only => vec![only],
        };
        items
            .into_iter()
            .map(|item| self.optional_value_of(item))
            .collect::<Result<_>>()
            .map(Some)
    }

    /// The instructions that only move operands.
    pub(super) fn rearrange(&mut self, instruction: Instruction) {
        let operands = &mut self.workspace.indicator.operands;
        match instruction {
            Instruction::List(count) => {
                let first = operands.len().saturating_sub(count as usize);
                let items = operands.drain(first..).rev().collect();
                operands.push(Operand::list(items));
            }
            Instruction::Bury(depth) => {
                let first = operands.len().saturating_sub(depth as usize + 1);
                operands[first..].rotate_right(1);
            }
            _ => operands.push(Operand::Omitted),
        }
    }

    #[inline]
    pub(super) fn require(&self) -> Result<()> {
        match self.workspace.indicator.operands.last() {
            Some(Operand::Omitted) => Err(no_result()),
            _ => Ok(()),
        }
    }

    /// Leaves a variable to be read when it is used. A label or a shared variable is read now.
    #[inline]
    pub(super) fn refer(&mut self, slot: Slot) -> Result<()> {
        if let Binding::Variable(_) = self.workspace.names.get(slot) {
            self.workspace
                .indicator
                .push_with(|| Operand::Variable(slot));
            return Ok(());
        }
        self.read(slot).map(|value| self.push(value))
    }

    #[inline]
    pub(super) fn read(&mut self, slot: Slot) -> Result<Value> {
        match self.workspace.names.get(slot) {
            Binding::Variable(value) => Ok(value.clone()),
            Binding::Label(line) => Ok(Value::Int(*line)),
            _ => self.read_shared(slot),
        }
    }

    #[cold]
    fn read_shared(&mut self, slot: Slot) -> Result<Value> {
        let value = match self.workspace.names.get(slot) {
            Binding::Shared(shared) => {
                self.console.terminal.flush();
                shared.fetch(&self.console.attention)?
            }
            _ => None,
        };
        value.ok_or_else(|| self.no_value(slot))
    }

    #[cold]
    pub(super) fn no_value(&self, slot: Slot) -> Error {
        ErrorKind::Value.because(format!(
            "{} has no value",
            self.workspace.names.spelling(slot)
        ))
    }

    #[cold]
    pub(super) fn not_a_variable(&self, slot: Slot) -> Error {
        let name = self.workspace.names.spelling(slot);
        ErrorKind::Syntax.because(format!(
            "{name} is a label, function or group, and cannot be assigned"
        ))
    }
}
