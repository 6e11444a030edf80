//! `⎕AT` and `⎕SIZE`: what is known of an object besides its text or value.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::smallvec;

use super::controls::lock_level;
use super::environment::time_stamp;
use super::text;
use crate::array::{Data, Elements, Value, room};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::numeric;
use crate::syntax::Class;
use crate::workspace::{Binding, Callable, Definition, Names, Operand, Operation, Space};

/// What a primitive or an operator's hold on its operands takes.
const NODE_SIZE: usize = 32;

/// Its result (¯1 if shy), its arguments (¯2 if the left is optional) and its operands.
fn valences(callable: &Callable) -> [i64; 3] {
    let operands = match callable.class() {
        Class::MonadicOperator => 1,
        Class::DyadicOperator => 2,
        _ => 0,
    };
    let Operation::Defined(function) = callable.operation() else {
        return [1, -2, operands];
    };
    let header = &function.header;
    let sign = |negative: bool| if negative { -1 } else { 1 };
    [
        i64::from(header.has_result()) * sign(header.shy),
        i64::from(header.arguments()) * sign(header.optional_left),
        operands,
    ]
}

/// Who fixed a function and when, which a lock hides.
fn fixing(definition: Option<&Definition>) -> ([i64; 7], &str) {
    match definition
        .filter(|own| !own.locked)
        .and_then(|own| own.attributes.fixed.as_ref())
    {
        Some((time, author)) => (time_stamp(*time), author),
        None => ([0; 7], ""),
    }
}

/// Adds up storage. What is shared counts once.
struct Scale<'a> {
    names: &'a Names,
    seen: FxHashSet<usize>,
}

impl Scale<'_> {
    fn value(&mut self, value: &Value) -> usize {
        if matches!(value, Value::Array(array) if !self.seen.insert(Rc::as_ptr(array).addr())) {
            return 0;
        }
        let items = match value.elements() {
            Elements::Nested(items) => items,
            _ => &[],
        };
        let arrays = items.iter().filter(|item| matches!(item, Value::Array(_)));
        room::size_of_array(value.kind(), value.rank(), value.len())
            + arrays.map(|item| self.value(item)).sum::<usize>()
    }

    fn callable(&mut self, callable: &Callable) -> usize {
        if !self.seen.insert(callable.address()) {
            return 0;
        }
        let own = match callable.operation() {
            Operation::Defined(function) => function.size(),
            Operation::Dfn(dfn) => dfn.script.text.chars().count(),
            Operation::Derived { left, right, .. } => right
                .iter()
                .chain([left])
                .filter_map(Operand::value)
                .map(|own| self.value(own))
                .sum(),
            _ => 0,
        };
        NODE_SIZE
            + own
            + callable
                .operation()
                .parts()
                .map(|part| self.callable(part))
                .sum::<usize>()
    }

    fn member(&mut self, binding: &Binding) -> usize {
        match binding {
            Binding::Variable(value) => self.value(value),
            Binding::Label(line) => self.value(&Value::Int(*line)),
            Binding::Shared(shared) => shared
                .latest()
                .ok()
                .flatten()
                .map_or(0, |value| self.value(&value)),
            Binding::Function(function) => function.size(),
            Binding::Operation(callable) => self.callable(callable),
            _ => 0,
        }
    }

    /// A namespace counts with its own names, but not with what its children hold.
    fn object(&mut self, binding: &Binding) -> usize {
        let names = self.names;
        match *binding {
            Binding::Variable(Value::Space(space)) => {
                Space::SIZE
                    + names
                        .slots_in(space)
                        .map(|slot| self.member(names.get(slot)))
                        .sum::<usize>()
            }
            _ => self.member(binding),
        }
    }
}

impl Machine {
    fn size_of(&self, binding: &Binding) -> i64 {
        let (names, seen) = (&self.workspace.names, FxHashSet::default());
        Scale { names, seen }.object(binding) as i64
    }

    fn meanings(&mut self, names: &Value) -> Result<Vec<Binding>> {
        Ok(text::names(names)?
            .iter()
            .map(|name| self.meaning(name).unwrap_or_default())
            .collect())
    }

    pub(super) fn sizes(&mut self, names: &Value) -> Result<Value> {
        let sizes = self
            .meanings(names)?
            .iter()
            .map(|own| self.size_of(own))
            .collect();
        Ok(self.per_name(names, Data::Ints(sizes)))
    }

    pub(super) fn attributes(&mut self, kind: Option<&Value>, names: &Value) -> Result<Value> {
        let (kind, columns) =
            match kind {
                None => (None, 4),
                Some(kind)
                    if kind.len() == 1
                        && let kind @ 1..=4 = numeric::integer(kind, &self.context)? =>
                {
                    (Some(kind), [3, 7, 4, 2][kind as usize - 1])
                }
                Some(_) => return Err(ErrorKind::Domain.because(
                    "the attributes are 1, valences; 2, fix time; 3, execution properties; 4, size",
                )),
            };
        let (meanings, mut items) = (self.meanings(names)?, Vec::new());
        for binding in &meanings {
            let callable = binding.callable();
            let definition = callable.as_ref().and_then(|own| own.definition("name"));
            let (time, author) = fixing(definition.as_ref());
            let valences = callable.as_ref().map_or([0; 3], valences);
            let numbers = match (kind, &definition) {
                (None, _) => {
                    let lock = definition.as_ref().map_or(0, lock_level);
                    items.extend([
                        Value::ints(valences),
                        Value::ints(time),
                        Value::Int(lock),
                        Value::text(author),
                    ]);
                    continue;
                }
                (Some(1), _) if binding.is_variable() => vec![1, 0, 0],
                (Some(1), _) => valences.map(i64::abs).to_vec(),
                (Some(2), _) => time.to_vec(),
                (Some(3), Some(own)) => [own.locked, !own.is_suspendable(), false, false]
                    .map(i64::from)
                    .to_vec(),
                (Some(3), None) => [false, callable.is_some(), callable.is_some(), false]
                    .map(i64::from)
                    .to_vec(),
                _ => vec![self.size_of(binding); 2],
            };
            items.extend(numbers.into_iter().map(Value::Int));
        }
        let is_single = names.rank() < 2 && names.depth() < 2;
        let shape = if is_single && kind.is_some() {
            smallvec![columns]
        } else {
            smallvec![meanings.len(), columns]
        };
        Value::from_items(shape, items)
    }
}
