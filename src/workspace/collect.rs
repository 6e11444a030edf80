//! Reclaims the namespaces that nothing reaches, cycles among them included.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    Activity, Binding, BlockKind, Callable, Frame, Indicator, Operand, Operation, Space, Workspace,
};
use crate::array::{Elements, SpaceId, Value, room};

/// When the next collection is worth its time.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    spaces: usize,
    bytes: usize,
}

/// How many namespaces, or bytes, may be made before the first collection.
const FEW_SPACES: usize = 256;
const FEW_BYTES: usize = 16 << 20;

#[derive(Default)]
struct Marker {
    reached: FxHashSet<SpaceId>,
    /// Reached, and not yet looked into.
    waiting: Vec<SpaceId>,
    /// The addresses of the shared arrays, functions and frames already seen.
    seen: FxHashSet<usize>,
}

impl Workspace {
    /// Collects if the namespaces or the storage in use have doubled, or room is short.
    pub fn collect_if_due(&mut self) {
        let used = room::size() - room::free();
        let growth = FEW_BYTES.max(self.schedule.bytes).min(room::free() / 2);
        if self.names.spaces.len() > FEW_SPACES + 2 * self.schedule.spaces
            || used > self.schedule.bytes + growth
        {
            self.collect();
        }
    }

    /// The namespaces that a meaning reaches, or else the names of `top`, in the order of their
    /// numbers. The search passes neither through `top` nor through those that are always there.
    pub(super) fn reached_from(&self, top: SpaceId, only: Option<&Binding>) -> Vec<SpaceId> {
        let bounds = [top, Space::ROOT, Space::SESSION, Space::NULL];
        let mut marker = Marker::default();
        marker.reached.extend(bounds);
        match only {
            Some(binding) => marker.binding(binding),
            None => marker.waiting.push(top),
        }
        while let Some(id) = marker.waiting.pop() {
            self.names
                .slots_in(id)
                .for_each(|slot| marker.binding(self.names.get(slot)));
        }
        let mut spaces = Vec::from_iter(
            marker
                .reached
                .into_iter()
                .filter(|space| !bounds.contains(space)),
        );
        spaces.sort_by_key(|space| space.0);
        spaces
    }

    /// Every value in use must be in the workspace, and none in the caller's hands.
    pub fn collect(&mut self) {
        let mut marker = Marker::default();
        for space in [
            Space::ROOT,
            Space::SESSION,
            Space::NULL,
            self.home,
            self.names.current,
        ] {
            marker.space(space);
        }
        let threads = self.threads.others.iter();
        for indicator in threads
            .map(|thread| &thread.indicator)
            .chain([&self.indicator])
        {
            marker.indicator(indicator, self);
        }
        self.threads
            .results
            .values()
            .for_each(|result| marker.operand(result));
        self.threads
            .tokens
            .iter()
            .for_each(|(_, value)| marker.value(value));
        while let Some(id) = marker.waiting.pop() {
            let space = self.names.space(id);
            space
                .parent
                .into_iter()
                .for_each(|parent| marker.space(parent));
            space
                .table
                .values()
                .for_each(|&slot| marker.binding(self.names.get(slot)));
        }

        let dead: Vec<Space> = self
            .names
            .spaces
            .extract_if(|id, _| !marker.reached.contains(id))
            .map(|(_, space)| space)
            .collect();
        for slot in dead
            .iter()
            .flat_map(|space| space.table.values().chain(&space.settings))
        {
            if !marker.reached.contains(&self.names.space_of(*slot)) {
                self.names.bind(*slot, Binding::Free);
                self.names.unused.push(*slot);
            }
        }
        drop(dead);
        self.schedule = Schedule {
            spaces: self.names.spaces.len(),
            bytes: room::size() - room::free(),
        };
    }
}

impl Marker {
    fn space(&mut self, space: SpaceId) {
        if self.reached.insert(space) {
            self.waiting.push(space);
        }
    }

    fn value(&mut self, value: &Value) {
        match (value, value.elements()) {
            (&Value::Space(space), _) => self.space(space),
            (Value::Array(array), Elements::Nested(items))
                if Rc::strong_count(array) == 1 || self.seen.insert(Rc::as_ptr(array).addr()) =>
            {
                items.iter().for_each(|item| self.value(item));
            }
            _ => {}
        }
    }

    fn binding(&mut self, binding: &Binding) {
        match binding {
            Binding::Variable(value) => self.value(value),
            Binding::Function(function) => self.space(function.space),
            Binding::Operation(callable) => self.callable(callable),
            _ => {}
        }
    }

    fn callable(&mut self, callable: &Callable) {
        if !self.seen.insert(callable.address()) {
            return;
        }
        match callable.operation() {
            &Operation::Primitive(_, space) => self.space(space),
            Operation::Defined(function) => self.space(function.space),
            Operation::Dfn(dfn) => self.space(dfn.space),
            Operation::Derived { left, right, .. } => {
                right.iter().chain([left]).for_each(|own| self.operand(own))
            }
            Operation::Distributed(spaces, _) => self.value(spaces),
            Operation::Axis(..) | Operation::Member(_) | Operation::Text(_) => {}
        }
        callable
            .operation()
            .parts()
            .for_each(|part| self.callable(part));
    }

    fn operand(&mut self, operand: &Operand) {
        match operand {
            Operand::Value(value) => self.value(value),
            Operand::Function(callable) => self.callable(callable),
            Operand::List(items) => items.0.iter().for_each(|item| self.operand(item)),
            Operand::Variable(_) | Operand::Omitted => {}
        }
    }

    fn frame(&mut self, frame: &Rc<Frame>, workspace: &Workspace) {
        for frame in std::iter::successors(Some(frame), |frame| frame.outer.as_ref()) {
            if !self.seen.insert(Rc::as_ptr(frame).addr()) {
                return;
            }
            for (slot, local) in frame.locals.borrow().iter() {
                self.space(workspace.names.space_of(*slot));
                self.binding(local);
            }
        }
    }

    fn indicator(&mut self, indicator: &Indicator, workspace: &Workspace) {
        for level in &indicator.levels {
            self.space(level.space);
            level.code.iter().for_each(|code| self.space(code.space));
            level
                .frame
                .iter()
                .for_each(|frame| self.frame(frame, workspace));
            match &level.activity {
                Activity::Call(call) => self.space(call.function.space),
                Activity::Dfn(call) => self.callable(&call.dfn),
                _ => {}
            }
        }
        for operand in &indicator.operands {
            self.operand(operand);
            if let &Operand::Variable(slot) = operand {
                self.space(workspace.names.space_of(slot));
            }
        }
        for shadow in &indicator.shadows {
            self.space(workspace.names.space_of(shadow.slot));
            self.binding(&shadow.outer);
        }
        for block in &indicator.blocks {
            match &block.kind {
                BlockKind::For { items: value, .. } | BlockKind::Select(value) => self.value(value),
                &BlockKind::With(space) => self.space(space),
                BlockKind::Guard { locals, .. } => {
                    locals.iter().for_each(|(_, local)| self.binding(local))
                }
                BlockKind::Trap(_) | BlockKind::Hold(_) => {}
            }
        }
    }
}
