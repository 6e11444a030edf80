//! What the nested grammar adds to the evaluator: functions as values, operators on any
//! function, dfns, namespaces, control structures, traps and threads.

mod apply;
mod dfns;
mod immediate;
mod inverse;
mod loops;
mod operators;
mod spaces;
mod structures;
mod targets;
mod threads;
mod tokens;
mod traps;

use std::rc::{Rc, Weak};

pub(super) use loops::damaged_loop;
pub use structures::awaited_tokens;
pub(super) use targets::check_distribution;
pub(super) use threads::Scheduler;
pub(super) use traps::{no_traps, trap_definitions};

use super::Machine;
use crate::array::Value;
use crate::error::{ErrorKind, Result};
use crate::primitive::{self, Selector};
use crate::syntax::{Code, Slot, Step};
use crate::workspace::{Binding, Callable, Dfn, Operand, Operation};

impl Machine {
    /// Runs a step that only works on the stack. `None` for any other.
    #[inline]
    pub(super) fn plain_step(&mut self, step: Step, code: &Code) -> Option<Result<()>> {
        let operand = match step {
            Step::Lookup(slot) => self.look_up(slot),
            Step::AssignLocal(slot) => return Some(self.assign_local(slot)),
            Step::Primitive(index) => Ok(Operand::Function(self.primitive(code, index))),
            Step::Braces(index) => Ok(Operand::Function(self.dfn(code, index))),
            Step::Derive { operator, dyadic } => {
                self.derive(Some(self.primitive(code, operator)), dyadic)
            }
            Step::DeriveDefined { dyadic } => self.derive(None, dyadic),
            Step::DeriveAxis => self.derive_axis(),
            Step::Spread => self
                .pop_value()
                .map(|numbers| Operand::list(numbers.items().map(Operand::Value).collect())),
            Step::Strand(count) => self.strand(count).map(Operand::Value),
            Step::Qualify => self.qualify(),
            Step::Target(slot) => Ok(Operand::Variable(slot)),
            Step::TargetIn(names) => self.target_in(&code.constants[names as usize]),
            Step::StoreIndexed(count) => return Some(self.store_indexed(count)),
            Step::StoreSelected { discloses, eaches } => {
                return Some(self.store_selected(Selector {
                    discloses,
                    eaches: eaches.into(),
                }));
            }
            Step::StorePicked => return Some(self.store_picked()),
            Step::Places => self
                .pop_value()
                .and_then(|array| primitive::places(&array, &self.context))
                .map(Operand::Value),
            Step::Copy(depth) => Ok(self
                .workspace
                .indicator
                .operands
                .iter()
                .nth_back(depth.into())
                .cloned()
                .unwrap_or(Operand::Omitted)),
            Step::Unpack(count) => return Some(self.unpack(count as usize)),
            Step::Discard => {
                self.pop();
                return Some(Ok(()));
            }
            _ => return None,
        };
        Some(operand.map(|operand| self.push_operand(operand)))
    }

    /// Runs a step after which another line may be the one to run.
    #[inline]
    pub(super) fn transfer_step(&mut self, step: Step, code: &Code) -> Result<()> {
        match step {
            Step::Apply(arguments) => self.apply_from_stack(arguments, code),
            Step::Guard => self.guard(code),
            Step::ErrorGuard => self.set_error_guard(code),
            Step::DefaultLeft => self.default_left(code),
            Step::Member(name) => self.member(&code.constants[name as usize]),
            Step::Within(text) => self.within(&code.constants[text as usize]),
            Step::Expect(class) => self.expect(class),
            Step::Store { local } => self.store_target(local),
            Step::Modify { indexed } => self.modify(indexed),
            _ => self.control(step, code),
        }
    }

    #[inline]
    pub(in crate::machine) fn look_up(&mut self, slot: Slot) -> Result<Operand> {
        let operand = |binding: &Binding| match binding {
            Binding::Variable(value) => Some(Operand::Value(value.clone())),
            _ => binding.callable().map(Operand::Function),
        };
        match self
            .top()
            .and_then(|level| level.frame.as_ref()?.with(slot, |local| operand(local)))
        {
            Some(local) => local.ok_or_else(|| self.no_value(slot)),
            None => match (
                operand(self.workspace.names.get(slot)),
                self.workspace.names.as_setting(slot),
            ) {
                (_, Some(setting)) => self
                    .in_space_of(slot, |machine| machine.setting(setting))
                    .map(Operand::Value),
                (Some(operand), _) => Ok(operand),
                (None, _) => self.read(slot).map(Operand::Value),
            },
        }
    }

    fn primitive(&self, code: &Code, index: u32) -> Callable {
        Callable::primitive(
            code.primitives[index as usize].clone(),
            self.workspace.names.current,
        )
    }

    fn dfn(&self, code: &Code, index: u32) -> Callable {
        let outer = self
            .top()
            .and_then(|level| level.frame.as_ref())
            .map_or_else(Weak::new, Rc::downgrade);
        let script = code.dfns[index as usize].clone();
        Dfn {
            script,
            name: None,
            space: self.workspace.names.current,
            outer,
            marks: None,
        }
        .into()
    }

    #[inline]
    pub(super) fn pop_function(&mut self) -> Result<Callable> {
        match self.pop() {
            Operand::Function(callable) => Ok(callable),
            _ => Err(ErrorKind::Syntax.because("a function is needed here")),
        }
    }

    /// A defined operator lies on the stack between its operands.
    fn derive(&mut self, primitive: Option<Callable>, dyadic: bool) -> Result<Operand> {
        let left = self.pop();
        let operator = primitive.map_or_else(|| self.pop_function(), Ok)?;
        let right = dyadic.then(|| self.pop());
        Callable::compound(Operation::Derived {
            operator,
            left,
            right,
        })
        .map(Operand::Function)
    }

    fn derive_axis(&mut self) -> Result<Operand> {
        let function = self.pop_function()?;
        let axis = self.pop_axis(true)?.unwrap_or_default();
        Callable::compound(Operation::Axis(function, axis)).map(Operand::Function)
    }

    fn strand(&mut self, count: u32) -> Result<Value> {
        let mut items = Vec::with_capacity(count as usize);
        for _ in 0..count {
            match self.pop() {
                Operand::List(numbers) => {
                    items.extend(numbers.0.iter().filter_map(Operand::value).cloned())
                }
                item => items.push(self.value_of(item)?),
            }
        }
        primitive::strand(items)
    }
}
