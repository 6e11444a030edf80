//! The application of any function to its arguments.
//!
//! It either delivers a result at once or pushes a level that will. Its caller need not know
//! which: when it next runs, the result is on the stack.

use crate::array::Value;
use crate::dialect::vocabulary::Meaning;
use crate::error::{Error, ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::{self, Subscripts};
use crate::syntax::{Class, Code, Primitive};
use crate::workspace::{Callable, Loop, Operand, Operation};

pub(super) fn no_axis() -> Error {
    ErrorKind::Syntax.because("this function takes no axis")
}

impl Machine {
    #[inline]
    pub(super) fn apply_from_stack(&mut self, arguments: u8, code: &Code) -> Result<()> {
        let left = if arguments == 2 {
            Some(self.pop_value()?)
        } else {
            None
        };
        let function = self.pop_function()?;
        let right = if arguments > 0 {
            Some(self.pop_value()?)
        } else {
            None
        };
        if self.is_tail_call(&function, code) {
            return self.call_in_place(&function, left, right);
        }
        self.apply(&function, left, right)
    }

    pub(in crate::machine) fn apply(
        &mut self,
        function: &Callable,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Result<()> {
        self.apply_along(function, None, left, right)
    }

    fn apply_along(
        &mut self,
        function: &Callable,
        axis: Option<&Subscripts>,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Result<()> {
        if matches!(
            function.class(),
            Class::MonadicOperator | Class::DyadicOperator
        ) {
            return Err(ErrorKind::Syntax.because("an operator needs its operands"));
        }
        let home = match function.operation() {
            Operation::Derived { operator, .. } => operator.operation(),
            operation => operation,
        };
        if let &Operation::Primitive(_, space) = home
            && space != self.workspace.names.current
        {
            let function = axis.map_or(Ok(function.clone()), |axis| {
                Callable::compound(Operation::Axis(function.clone(), axis.to_vec()))
            })?;
            return self.start_loop_in(
                space,
                Loop::Call,
                [Operand::Function(function), left.into(), right.into()],
            );
        }
        match (function.operation(), axis) {
            (Operation::Primitive(primitive, _), _) => {
                self.apply_primitive(primitive, axis, left, right)
            }
            (
                Operation::Derived {
                    operator,
                    left: first,
                    right: second,
                },
                _,
            ) => match (operator.operation(), axis) {
                (Operation::Primitive(own, _), _) => {
                    let right = right.ok_or_else(crate::machine::operands::no_result)?;
                    self.apply_operator(own, (first, second.as_ref()), axis, left, right)
                }
                (_, Some(_)) => Err(no_axis()),
                (Operation::Defined(defined), None) => {
                    let operands: Vec<&Operand> = [first].into_iter().chain(second).collect();
                    self.call_defined(defined.clone(), left, right, &operands)
                }
                _ => self.call_dfn(function, left, right),
            },
            (_, Some(_)) => Err(no_axis()),
            (Operation::Axis(function, axis), None) => {
                self.apply_along(function, Some(axis), left, right)
            }
            (Operation::Defined(defined), None) => {
                self.call_defined(defined.clone(), left, right, &[])
            }
            (Operation::Dfn(_), None) => self.call_dfn(function, left, right),
            (Operation::Distributed(spaces, function), None) => {
                self.distribute(spaces, function, left, right)
            }
            (Operation::Member(name), None) => self.apply_member(name, left, right),
            (Operation::Text(text), None) => self.execute_text(text),
        }
    }

    fn apply_primitive(
        &mut self,
        primitive: &Primitive,
        axis: Option<&Subscripts>,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Result<()> {
        let sense = if left.is_some() {
            primitive.senses.dyadic
        } else {
            primitive.senses.monadic
        };
        let value = match (sense, left, right) {
            (Some(Meaning::Monadic(function)), None, Some(right)) => {
                self.pure_monadic(function, right, axis)?
            }
            (Some(Meaning::Dyadic(function)), Some(left), Some(right)) => {
                self.pure_dyadic(function, left, right, axis)?
            }
            (Some(Meaning::Service(..)), ..) if axis.is_some() => return Err(no_axis()),
            (Some(Meaning::Service(service, arguments)), left, right) => {
                self.workspace
                    .indicator
                    .operands
                    .extend(right.into_iter().chain(left).map(Operand::Value));
                return self.service(service, arguments);
            }
            (_, left, _) => {
                let wanted = if left.is_some() {
                    "takes no"
                } else {
                    "needs a"
                };
                return Err(ErrorKind::Syntax
                    .because(format!("{} {wanted} left argument", primitive.spelling)));
            }
        };
        self.give(value)
    }

    /// Delivers a result that was computed at once.
    #[inline]
    pub(super) fn give(&mut self, value: Value) -> Result<()> {
        self.deliver(Operand::Value(value), false)
    }

    /// The first item of an array.
    pub(super) fn disclose(value: &Value) -> Result<Value> {
        primitive::structural::first(value)
    }
}
