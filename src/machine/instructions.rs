//! Runs the instructions of one line.

use super::Machine;
use crate::array::{Kind, Value};
use crate::dialect::{Dyadic, DyadicScalar, Items, Monadic};
use crate::error::{ErrorKind, Result};
use crate::primitive::{self, Axis, Subscripts, numeric};
use crate::syntax::{Code, Control, Instruction, Slot};
use crate::workspace::{Binding, Operand};

impl Machine {
    /// Runs until the line ends, fails, or gives way to another.
    pub(super) fn run_line(&mut self, code: &Code, mut next: usize) -> Result<()> {
        loop {
            let instruction = code.instructions[next];
            next += 1;
            let done = match instruction {
                Instruction::Constant(index) => {
                    match &code.constants[index as usize] {
                        &Value::Int(int) => self
                            .workspace
                            .indicator
                            .push_with(|| Operand::Value(Value::Int(int))),
                        constant => self.push(constant.clone()),
                    }
                    continue;
                }
                Instruction::Refer(slot) => self.refer(slot),
                Instruction::Fetch(slot) => self.read(slot).map(|value| self.push(value)),
                Instruction::Scalar(function) => self.scalar(function),
                Instruction::Assign(slot) => self.assign(slot),
                Instruction::Require => self.require(),
                Instruction::Monadic { .. } if let Some(length) = self.idiom(code, next - 1) => {
                    next += length - 1;
                    continue;
                }
                Instruction::Dyadic { function, axis } => match (function, code.instructions[next])
                {
                    (Dyadic::Compress(_), Instruction::Branch)
                        if !axis && let Some(target) = self.conditional_target() =>
                    {
                        self.set_next(next + 1);
                        return self.jump(target, code);
                    }
                    (Dyadic::Catenate(along), Instruction::Assign(slot)) => {
                        self.append(slot, along, axis)
                    }
                    _ => self.dyadic(function, axis),
                },
                Instruction::Call { .. }
                | Instruction::Service { .. }
                | Instruction::EvaluatedInput { .. }
                | Instruction::CharacterInput
                | Instruction::Branch
                | Instruction::Escape
                | Instruction::Finish(_) => {
                    self.set_next(next);
                    return self.transfer(instruction, code);
                }
                Instruction::Step(step) => match self.plain_step(step, code) {
                    Some(done) => done,
                    None => {
                        self.set_next(next);
                        return self.transfer_step(step, code);
                    }
                },
                _ => self.step(instruction, code),
            };
            if done.is_err() {
                self.set_next(next);
                return done;
            }
        }
    }

    #[inline]
    fn set_next(&mut self, next: usize) {
        if let Some(level) = self.workspace.indicator.levels.last_mut() {
            level.next = next;
        }
    }

    /// The instructions after which another line may be the one to run.
    #[inline]
    fn transfer(&mut self, instruction: Instruction, code: &Code) -> Result<()> {
        match instruction {
            Instruction::Finish(ending) => self.finish(ending, code),
            Instruction::Branch => self.branch(code),
            Instruction::Call {
                slot, arguments, ..
            } => self.call(slot, arguments),
            Instruction::Service { service, arguments } => self.service(service, arguments),
            Instruction::EvaluatedInput { .. } => self.await_input(),
            Instruction::CharacterInput => self.character_input(),
            _ => {
                self.escape();
                Ok(())
            }
        }
    }

    /// The instructions that are too slow or too rare to belong in the loop.
    #[inline(never)]
    fn step(&mut self, instruction: Instruction, code: &Code) -> Result<()> {
        let value = match instruction {
            Instruction::Monadic { function, axis } => self.monadic(function, axis)?,

            Instruction::Reduce {
                function,
                along,
                axis,
            }
            | Instruction::Scan {
                function,
                along,
                axis,
            } => {
                let brackets = self.pop_axis(axis)?;
                let axis = Axis {
                    along,
                    brackets: brackets.as_deref(),
                };
                let right = self.pop_simple()?;
                match instruction {
                    Instruction::Reduce { .. } => {
                        numeric::reduce(function, &right, axis, &self.context)?
                    }
                    _ => numeric::scan(function, &right, axis, &self.context)?,
                }
            }
            Instruction::Inner(reduction, function) => {
                let (left, right) = (self.pop_simple()?, self.pop_simple()?);
                numeric::inner(reduction, function, &left, &right, &self.context)?
            }
            Instruction::Outer(function) => {
                let (left, right) = (self.pop_simple()?, self.pop_simple()?);
                numeric::outer(function, &left, &right, &self.context)?
            }
            Instruction::Index(count) => {
                let array = self.pop_value()?;
                let subscripts = self.pop_subscripts(count)?;
                primitive::index(&array, &subscripts, &self.context)?
            }
            Instruction::Setting(setting) => self.setting(setting)?,
            Instruction::AssignIndexed(slot, count) => return self.assign_indexed(slot, count),
            Instruction::AssignSetting(setting) => {
                let value = self.top_value()?;
                return self.assign_setting(setting, value);
            }
            Instruction::AssignSettingIndexed(setting, count) => {
                let changed = self.amended(self.setting(setting)?, count)?;
                return self.assign_setting(setting, changed);
            }
            Instruction::Output { bare } => return self.output(bare),
            Instruction::Control(control, slot) => return self.set_control(control, slot),
            Instruction::RefuseCharacters(depth) => return self.refuse_characters(depth),
            Instruction::Pause(at) => {
                self.pause(code, at);
                return Ok(());
            }
            Instruction::Fail(fault) => return Err(code.faults[fault as usize].clone()),
            _ => {
                self.rearrange(instruction);
                return Ok(());
            }
        };
        self.push(value);
        Ok(())
    }

    #[inline]
    fn scalar(&mut self, function: DyadicScalar) -> Result<()> {
        if let [.., right, left] = &self.workspace.indicator.operands[..]
            && let (Some(left), Some(right)) = (self.peek(left), self.peek(right))
            && let Some(value) = numeric::quick(function, left, right, &self.context)
        {
            let indicator = &mut self.workspace.indicator;
            indicator.discard();
            indicator.discard();
            match value {
                Value::Int(int) => indicator.push_with(|| Operand::Value(Value::Int(int))),
                value => indicator.operands.push(Operand::Value(value)),
            }
            return Ok(());
        }
        self.dyadic(Dyadic::Scalar(function), false)
    }

    /// An operator's argument, which must be an array that the system has.
    fn pop_simple(&mut self) -> Result<Value> {
        let value = self.pop_value()?;
        primitive::structural::admit(&value, Items::Nested, &self.context).map(|()| value)
    }

    fn monadic(&mut self, function: Monadic, axis: bool) -> Result<Value> {
        let axis = self.pop_axis(axis)?;
        let right = self.pop_value()?;
        self.pure_monadic(function, right, axis.as_deref())
    }

    #[inline]
    pub(super) fn pure_monadic(
        &mut self,
        function: Monadic,
        right: Value,
        axis: Option<&Subscripts>,
    ) -> Result<Value> {
        let value = primitive::monadic(function, right, axis, &self.context);
        if function == Monadic::Roll {
            self.keep_link();
        }
        value
    }

    pub(super) fn dyadic(&mut self, function: Dyadic, axis: bool) -> Result<()> {
        let left = self.pop_value()?;
        let axis = self.pop_axis(axis)?;
        let right = self.pop_value()?;
        self.pure_dyadic(function, left, right, axis.as_deref())
            .map(|value| self.push(value))
    }

    #[inline]
    pub(super) fn pure_dyadic(
        &mut self,
        function: Dyadic,
        left: Value,
        right: Value,
        axis: Option<&Subscripts>,
    ) -> Result<Value> {
        let value = primitive::dyadic(function, left, right, axis, &self.context);
        if function == Dyadic::Deal {
            self.keep_link();
        }
        value
    }

    /// Takes the operands of `→C/L`, if both are plain scalars, and gives where it goes.
    #[inline]
    fn conditional_target(&mut self) -> Option<Option<i64>> {
        let [.., line, condition] = &self.workspace.indicator.operands[..] else {
            return None;
        };
        let line = match *self.peek(line)? {
            Value::Int(line) => line,
            Value::Bit(line) => line.into(),
            _ => return None,
        };
        let &Value::Bit(taken) = self.peek(condition)? else {
            return None;
        };
        if self.trace_prefix().is_some() {
            return None;
        }
        self.pop();
        self.pop();
        Some(taken.then_some(line))
    }

    #[inline]
    fn assign(&mut self, slot: Slot) -> Result<()> {
        if let Some(Operand::Value(value)) = self.workspace.indicator.operands.last()
            && let Some(binding) = self.workspace.names.unbound_or_variable(slot)
        {
            match (binding, value) {
                (Binding::Variable(Value::Int(own)), &Value::Int(int)) => *own = int,
                (binding, value) => *binding = Binding::Variable(value.clone()),
            }
            return Ok(());
        }
        let value = self.top_value()?;
        self.store(slot, value)
    }

    pub(super) fn store(&mut self, slot: Slot, value: Value) -> Result<()> {
        match self.workspace.names.get(slot) {
            Binding::Free | Binding::Variable(_) => {
                self.workspace.names.bind(slot, Binding::Variable(value));
                Ok(())
            }
            Binding::Shared(shared) => {
                self.console.terminal.flush();
                shared.store(&value, &self.console.attention)
            }
            _ => Err(self.not_a_variable(slot)),
        }
    }

    fn assign_indexed(&mut self, slot: Slot, count: u32) -> Result<()> {
        let is_own_subscript =
            |operand: &Operand| matches!(operand, Operand::Variable(own) if *own == slot);
        let operands = &self.workspace.indicator.operands;
        if operands
            .iter()
            .rev()
            .take(count as usize)
            .any(is_own_subscript)
        {
            return Err(
                ErrorKind::Nonce.because("a variable cannot be its own subscript in an assignment")
            );
        }
        match self.workspace.names.get(slot) {
            Binding::Variable(_) => {}
            Binding::Shared(shared) => {
                let latest = shared.latest()?.ok_or_else(|| self.no_value(slot))?;
                let changed = self.amended(latest, count)?;
                return self.store(slot, changed);
            }
            Binding::Free => return Err(self.no_value(slot)),
            _ => return Err(self.not_a_variable(slot)),
        }
        let subscripts = self.pop_subscripts(count)?;
        let value = self.top_value()?;
        match self.workspace.names.variable(slot) {
            Some(target) => primitive::assign_indexed(target, &subscripts, &value, &self.context),
            None => Err(self.no_value(slot)),
        }
    }

    /// A copy of an array, with the indexed assignment on the stack made to it.
    fn amended(&mut self, mut array: Value, subscripts: u32) -> Result<Value> {
        let subscripts = self.pop_subscripts(subscripts)?;
        let value = self.top_value()?;
        primitive::assign_indexed(&mut array, &subscripts, &value, &self.context)?;
        Ok(array)
    }

    fn set_control(&mut self, control: Control, slot: Slot) -> Result<()> {
        let value = self.top_value()?;
        let lines = numeric::integers(&value, &self.context)?;
        if let Some(function) = self
            .workspace
            .names
            .get(slot)
            .function()
            .filter(|own| !own.locked)
        {
            function.set_control(control, &lines);
        }
        Ok(())
    }

    fn refuse_characters(&self, depth: u8) -> Result<()> {
        let operand = self
            .workspace
            .indicator
            .operands
            .iter()
            .rev()
            .nth(depth.into());
        match operand.and_then(|operand| self.peek(operand)) {
            Some(value) if value.kind() == Kind::Char => {
                Err(ErrorKind::Domain.because("numbers are needed here, not characters"))
            }
            _ => Ok(()),
        }
    }
}
