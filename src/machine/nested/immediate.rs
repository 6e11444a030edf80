//! `¨` of a function that needs no level and has no effect: a structural primitive, perhaps with
//! one argument bound, or a dfn that is one of Dyalog's idioms.
//!
//! The items are made in one go. If any fails they are thrown away, and the ordinary loop comes
//! to the same item and reports it.

use super::loops::paired;
use super::operators::dyadic_meaning;
use crate::array::{Kind, Shape, Value, room};
use crate::dialect::vocabulary::{Meaning, Operator};
use crate::dialect::{Dyadic, Monadic};
use crate::error::Result;
use crate::machine::Machine;
use crate::primitive::{self, Context, structural};
use crate::workspace::{Callable, Dfn, Operand, Operation};

enum Immediate<'a> {
    Monadic(Monadic),
    /// With any left or right argument that is bound to it.
    Dyadic(Dyadic, [Option<&'a Value>; 2]),
    Zero,
    Link,
}

impl Immediate<'_> {
    fn of_dfn(dfn: &Dfn, has_left: bool) -> Option<Self> {
        let body = dfn.script.text.strip_prefix('{')?.strip_suffix('}')?;
        Some(match (body.trim_matches(' '), has_left) {
            ("0", _) => Self::Zero,
            ("⍵", _) => Self::Monadic(Monadic::Same),
            ("⍺", true) => Self::Dyadic(Dyadic::Left, [None; 2]),
            ("⍺ ⍵" | "⍺⍵", true) => Self::Link,
            _ => return None,
        })
    }

    #[inline]
    fn apply(&self, left: Option<Value>, right: Value, cx: &Context) -> Option<Result<Value>> {
        Some(match *self {
            Self::Monadic(function) => primitive::monadic(function, right, None, cx),
            Self::Dyadic(function, bound) => {
                let (left, right) = match bound {
                    [Some(bound), _] => (bound.clone(), right),
                    [_, Some(bound)] => (right, bound.clone()),
                    _ => (left?, right),
                };
                primitive::dyadic(function, left, right, None, cx)
            }
            Self::Zero => Ok(Value::Bit(false)),
            Self::Link => structural::strand(vec![left?, right]),
        })
    }
}

impl Machine {
    /// The result of `¨`, which has this shape. `None` leaves it to the loop.
    pub(super) fn each_at_once(
        &self,
        function: &Callable,
        left: Option<&Value>,
        right: &Value,
        shape: &Shape,
    ) -> Option<Value> {
        let (immediate, cx) = (self.immediate(function, left.is_some())?, &self.context);
        let count = structural::count(shape, cx).ok().filter(|&own| own > 0)?;
        let mut items = room::allocate(Kind::Nested, count).ok()?;
        for place in 0..count {
            self.check_attention().ok()?;
            let (left, right) = (paired(left, place).ok()?, paired(Some(right), place).ok()??);
            items.push(immediate.apply(left, right, cx)?.ok()?);
        }
        Value::from_items(shape.clone(), items).ok()
    }

    fn immediate<'a>(&self, function: &'a Callable, has_left: bool) -> Option<Immediate<'a>> {
        let here = self.workspace.names.current;
        let is_here = |own: &Callable| matches!(*own.operation(), Operation::Primitive(_, space) if space == here);
        let dyadic = |function: &Callable, bound| {
            let meaning = dyadic_meaning(function).filter(|&own| own != Dyadic::Deal)?;
            is_here(function).then_some(Immediate::Dyadic(meaning, bound))
        };
        match function.operation() {
            Operation::Primitive(..) if has_left => dyadic(function, [None; 2]),
            Operation::Primitive(primitive, _) => match primitive.senses.monadic? {
                Meaning::Monadic(own) if own != Monadic::Roll && is_here(function) => {
                    Some(Immediate::Monadic(own))
                }
                _ => None,
            },
            Operation::Derived {
                operator,
                left,
                right: Some(right),
            } if !has_left && is_here(operator) => {
                (operator.as_primitive()?.senses.operator? == Operator::Compose).then_some(())?;
                match (left, right) {
                    (Operand::Value(left), Operand::Function(own)) => {
                        dyadic(own, [Some(left), None])
                    }
                    (Operand::Function(own), Operand::Value(right)) => {
                        dyadic(own, [None, Some(right)])
                    }
                    _ => None,
                }
            }
            Operation::Dfn(dfn) if !dfn.script.is_watched() && self.may_run_routines() => {
                Immediate::of_dfn(dfn, has_left).filter(|_| self.dialect().is_nested())
            }
            _ => None,
        }
    }
}
