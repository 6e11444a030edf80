//! The namespace dot, on one namespace or distributed over an array of them.

use super::operators::common_shape;
use crate::array::{Kind, SpaceId, Value};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::syntax::{Class, Name, Slot};
use crate::workspace::{Callable, Loop, Operand, Operation};

fn text_of(constant: &Value) -> Name {
    String::from_iter(constant.chars().unwrap_or_default()).into()
}

impl Machine {
    pub(in crate::machine) fn referent(&self, value: &Value) -> Result<SpaceId> {
        let space = self.workspace.names.referent(value);
        space.ok_or_else(|| ErrorKind::Domain.because("a namespace is needed here"))
    }

    /// Runs something with the settings of the namespace to which a slot belongs.
    pub(in crate::machine) fn in_space_of<T>(
        &mut self,
        slot: Slot,
        act: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let space = self.workspace.names.space_of(slot);
        if space == self.workspace.names.current {
            return act(self);
        }
        self.workspace.names.current = space;
        self.refresh_settings();
        let outcome = act(self);
        self.follow_space(true);
        outcome
    }

    pub(super) fn member(&mut self, name: &Value) -> Result<()> {
        let (spaces, name) = (self.pop_value()?, text_of(name));
        let mut first = spaces.clone();
        while first.depth() > 0 && !first.is_empty() {
            first = first.item(0);
        }
        if first.is_empty() {
            return self.give(Value::empty(spaces.shape().into(), &Value::Bit(false))?);
        }
        let space = self.referent(&first)?;
        let slot = self.workspace.names.slot_in(space, &name);
        let member = self.look_up(slot)?;
        if spaces.depth() == 0 {
            return self.deliver(member, false);
        }
        let each = Callable::simple(Operation::Member(name), Class::Function);
        match member.callable().map(Callable::class) {
            None | Some(Class::Niladic) => self.distribute(&spaces, &each, None, None),
            Some(_) => self.deliver(
                Operand::Function(Callable::compound(Operation::Distributed(spaces, each))?),
                false,
            ),
        }
    }

    pub(super) fn apply_member(
        &mut self,
        name: &Name,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Result<()> {
        let slot = self.workspace.names.slot(name);
        match self.look_up(slot)? {
            Operand::Function(function) => self.apply(&function, left, right),
            value if right.is_none() => self.deliver(value, false),
            _ => {
                Err(ErrorKind::Syntax
                    .because(format!("{name} is not a function in every namespace")))
            }
        }
    }

    pub(super) fn within(&mut self, text: &Value) -> Result<()> {
        let (spaces, text) = (self.pop_value()?, text_of(text));
        let inside = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .map_or(text.clone(), Name::from);
        self.distribute(
            &spaces,
            &Callable::simple(Operation::Text(inside), Class::Function),
            None,
            None,
        )
    }

    pub(super) fn qualify(&mut self) -> Result<Operand> {
        let (spaces, function) = (self.pop_value()?, self.pop_function()?);
        Callable::compound(Operation::Distributed(spaces, function)).map(Operand::Function)
    }

    /// Applies a function in each namespace, to the items of the arguments that pair with it.
    pub(in crate::machine) fn distribute(
        &mut self,
        spaces: &Value,
        function: &Callable,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Result<()> {
        if spaces.depth() > 0 && spaces.kind() == Kind::Nested {
            let shape = common_shape([spaces].into_iter().chain(&left).chain(&right))?;
            return self.start_mapping(
                Loop::Distribute,
                function,
                left,
                right,
                &shape,
                Some(Operand::Value(spaces.clone())),
            );
        }
        let space = self.referent(spaces)?;
        let function = match function.operation() {
            Operation::Primitive(primitive, _) => Callable::primitive(primitive.clone(), space),
            _ => function.clone(),
        };
        self.start_loop_in(
            space,
            Loop::Call,
            [Operand::Function(function), left.into(), right.into()],
        )
    }

    pub(super) fn expect(&mut self, class: Class) -> Result<()> {
        let top = self.workspace.indicator.operands.last();
        let found = top
            .and_then(Operand::callable)
            .map_or(Class::Value, Callable::class);
        if found == class {
            Ok(())
        } else {
            self.revise_line(Some(found))
        }
    }
}
