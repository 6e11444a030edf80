//! Phrases that are run as one step, because their parts would build an array only to throw
//! most of it away. An idiom changes no result: where it does not apply, the parts run.

use super::Machine;
use crate::array::{Kind, Value};
use crate::dialect::{Along, Dyadic, DyadicScalar, Monadic};
use crate::error::Result;
use crate::primitive;
use crate::syntax::{Code, Instruction, Slot, Step};
use crate::workspace::{Binding, Operand};

const fn plain(function: Monadic) -> Instruction {
    Instruction::Monadic {
        function,
        axis: false,
    }
}

const RAVEL: Instruction = plain(Monadic::Ravel);
const REVERSE: Instruction = plain(Monadic::Reverse(Along::Last));
const FIRST: Instruction = plain(Monadic::First);
const DEPTH: Instruction = plain(Monadic::SignedDepth);
const INTERVAL: Instruction = plain(Monadic::Interval);
const EQUAL: Instruction = Instruction::Scalar(DyadicScalar::Equal);
const COMPRESS: Instruction = Instruction::Dyadic {
    function: Dyadic::Compress(Along::Last),
    axis: false,
};

impl Machine {
    /// Runs the idiom that starts at this monadic function, if one does, and gives its length.
    pub(super) fn idiom(&mut self, code: &Code, start: usize) -> Option<usize> {
        let right = self.peek(self.workspace.indicator.operands.last()?)?;
        let (value, length) = match code.instructions[start..] {
            // ⊃⌽A and ⊃⌽,A
            [REVERSE, FIRST, ..] if !right.is_empty() => (right.item(right.shape().last()? - 1), 2),
            [RAVEL, REVERSE, FIRST, ..] if right.rank() > 0 => {
                (right.item(right.len().checked_sub(1)?), 3)
            }
            // 0=≡A
            [DEPTH, Instruction::Constant(zero), EQUAL, ..]
                if right.rank() > 0 && code.constants[zero as usize] == Value::Bit(false) =>
            {
                (Value::Bit(false), 3)
            }
            // B/⍳N
            [
                INTERVAL,
                Instruction::Refer(mask)
                | Instruction::Fetch(mask)
                | Instruction::Step(Step::Lookup(mask)),
                COMPRESS,
                ..,
            ] => (self.positions(mask, right)?, 3),
            _ => return None,
        };
        self.pop();
        self.push(value);
        Some(length)
    }

    fn positions(&self, mask: Slot, count: &Value) -> Option<Value> {
        let Binding::Variable(mask) = self.workspace.meaning(mask) else {
            return None;
        };
        let fits = mask.kind() == Kind::Bit
            && mask.rank() == 1
            && mask.len() > 1
            && count.rank() <= 1
            && count.len() == 1
            && count.item(0) == Value::Int(mask.len() as i64);
        fits.then(|| primitive::structural::where_ones(&mask, &self.context).ok())?
    }

    /// `V←V,X` grows V in place, and so does `M←M,[1]X`. The assignment that follows then
    /// changes nothing.
    pub(super) fn append(&mut self, slot: Slot, along: Along, axis: bool) -> Result<()> {
        let operands = &self.workspace.indicator.operands[..];
        let is_own = match (operands.last(), self.workspace.names.get(slot)) {
            (Some(Operand::Variable(left)), Binding::Variable(_)) => *left == slot,
            (Some(Operand::Value(Value::Array(left))), Binding::Variable(Value::Array(own))) => {
                std::rc::Rc::ptr_eq(left, own)
            }
            _ => false,
        };
        if !is_own || axis && (along != Along::Last || !self.joins_rows(operands)) {
            return self.dyadic(Dyadic::Catenate(along), axis);
        }
        self.pop();
        let along = self.pop_axis(axis)?.map_or(along, |_| Along::First);
        let right = self.pop_value()?;
        if let Some(target) = self.workspace.names.variable(slot) {
            primitive::append(target, &right, along, &self.context)?;
        }
        self.push_operand(Operand::Variable(slot));
        Ok(())
    }

    /// Whether the brackets of a catenation name the first axis of a matrix, or of more.
    fn joins_rows(&self, operands: &[Operand]) -> bool {
        let [.., axis, left] = operands else {
            return false;
        };
        let axis = match axis {
            Operand::List(list) if let [only] = &list.0[..] => only,
            only => only,
        };
        let axis = match self.peek(axis) {
            Some(&Value::Bit(bit)) => i64::from(bit),
            Some(&Value::Int(int)) => int,
            _ => return false,
        };
        self.context.origin == Some(axis) && self.peek(left).is_some_and(|left| left.rank() > 1)
    }
}
