//! The calls that routines make of one another.
//!
//! Such a call is charged to the workspace like any other, but its level is put off until the
//! routines are left, and most calls return before that.

use std::rc::Rc;

use super::callees::{Admitted, Callee, Callees};
use super::registers::Registers;
use super::steps::Steps;
use super::{GIVEN, MOST_DEFERRED};
use crate::array::{Single, room};
use crate::primitive::Context;
use crate::syntax::routine::{Invocation, Op, Routine};
use crate::workspace::Names;

/// A call that has no level yet.
pub(super) struct Deferred {
    pub callee: Callee,
    pub routine: Rc<Routine>,
    /// The operation that it did not finish.
    pub at: usize,
    /// How much of XM6's parser stack lies beneath its line.
    pub depth: u32,
    pub size: u32,
}

/// The same while the routines run.
#[derive(Clone, Copy)]
struct Active<'a> {
    admitted: &'a Admitted,
    at: usize,
    depth: u32,
}

/// What all the calls share, from when routines are entered until they are left.
pub(super) struct Calls<'a> {
    pub callees: &'a Callees,
    /// Those of each call in turn.
    pub registers: &'a [Registers],
    /// Takes the calls that are active when the routines are left, outermost first.
    pub deferred: &'a mut Vec<Deferred>,
    pub shy: &'a mut bool,
    pub cx: &'a Context,
}

impl<'a> Calls<'a> {
    /// Runs the top level's routine from a call on, and gives the operation that it did not finish.
    pub fn run_top(&mut self, steps: &mut Steps, mut at: usize, depth: u32) -> usize {
        while let Op::Call(invocation) = &steps.code[at].op
            && let Some(callee) = self.callee(invocation, None, steps)
            && let Some(depth) = self.charge(callee, invocation.weight, depth)
            && let Some(result) = self.run(callee, steps.arguments(invocation), depth, steps.names)
        {
            if !steps.receive(at + 1, result) {
                return at + 1;
            }
            at = steps.run(at + 2, *self.shy);
        }
        at
    }

    /// What an operation calls, if the call may be made. `None` stands for the top level.
    #[inline(always)]
    fn callee(
        &self,
        invocation: &Invocation,
        caller: Option<&'a Admitted>,
        steps: &mut Steps,
    ) -> Option<&'a Admitted> {
        let callee = match caller {
            Some(caller) if invocation.slot == GIVEN.itself => caller,
            _ => (self.callees).find(invocation.slot, steps.outer, steps.names, self.cx)?,
        };
        let may_go = *callee.takes.get(usize::from(invocation.arguments))?
            && !(callee.is_exposed.get() && caller.is_some())
            && !self.cx.attention.is_pending();
        may_go.then_some(callee)
    }

    /// Takes the room for a call, and gives its depth on the parser stack.
    #[inline(always)]
    pub fn charge(&self, callee: &Admitted, weight: u16, beneath: u32) -> Option<u32> {
        let depth = match self.cx.dialect.evaluation.parser_stack {
            Some(most) => {
                Some(beneath.saturating_add(2 + u32::from(weight))).filter(|&own| own <= most)?
            }
            None => 0,
        };
        let size = callee.size as usize;
        room::require(size).ok()?;
        room::charge(size);
        Some(depth)
    }

    /// Runs a call that has been charged for. `None` if it is now among the deferred.
    #[inline(never)]
    pub fn run(
        &mut self,
        mut admitted: &'a Admitted,
        arguments: [Single; 2],
        mut depth: u32,
        names: &mut Names,
    ) -> Option<Single> {
        let mut waiting: Vec<Active> = Vec::new();
        let (registers, mut at) = (self.registers, 0);
        let mut steps = Steps::new(&admitted.routine, &registers[0], names, self.cx);
        start(&mut steps, admitted, &registers[0], arguments);
        loop {
            at = steps.run(at, *self.shy);
            match &steps.code[at].op {
                Op::Call(invocation)
                    if let Some(callee) = self.callee(invocation, Some(admitted), &mut steps) =>
                {
                    if !(invocation.is_tail && matches!(callee.callee, Callee::Dfn(..))) {
                        let is_free = waiting.len() + 1 < MOST_DEFERRED;
                        let charge = || self.charge(callee, invocation.weight, depth);
                        let Some(deeper) = is_free.then(charge).flatten() else {
                            break;
                        };
                        waiting.push(Active {
                            admitted,
                            at,
                            depth,
                        });
                        depth = deeper;
                    }
                    let arguments = steps.arguments(invocation);
                    start(&mut steps, callee, &registers[waiting.len()], arguments);
                    (admitted, at) = (callee, 0);
                }
                &Op::Return { shy } => {
                    let result = self.finish(admitted, shy, &steps);
                    let Some(caller) = waiting.pop() else {
                        return Some(result);
                    };
                    (admitted, at, depth) = (caller.admitted, caller.at + 1, caller.depth);
                    resume(&mut steps, admitted, &registers[waiting.len()]);
                    if !steps.receive(at, result) {
                        break;
                    }
                    at += 1;
                }
                _ => break,
            }
        }
        let last = Active {
            admitted,
            at,
            depth,
        };
        self.defer(waiting, last);
        None
    }

    /// Gives back a call's room, and gives its result.
    #[inline(always)]
    fn finish(&mut self, admitted: &Admitted, shy: Option<bool>, steps: &Steps) -> Single {
        room::refund(admitted.size as usize);
        match &admitted.callee {
            Callee::Defined(function) => {
                *self.shy = function.header.shy;
                match admitted.result {
                    Some(register) => steps.registers.get(register),
                    None => Single::ABSENT,
                }
            }
            Callee::Dfn(..) => {
                *self.shy = shy.unwrap_or(*self.shy);
                steps.last
            }
        }
    }

    #[inline(never)]
    fn defer(&mut self, waiting: Vec<Active>, last: Active) {
        if waiting.len() + 1 < MOST_DEFERRED {
            waiting
                .first()
                .unwrap_or(&last)
                .admitted
                .routine
                .take_rest();
        }
        let calls = waiting.into_iter().chain([last]);
        self.deferred.extend(calls.map(|call| Deferred {
            callee: call.admitted.callee.clone(),
            routine: call.admitted.routine.clone(),
            at: call.at,
            depth: call.depth,
            size: call.admitted.size,
        }));
    }
}

#[inline(always)]
fn resume<'a>(steps: &mut Steps<'a>, admitted: &'a Admitted, registers: &'a Registers) {
    (steps.routine, steps.code) = (&admitted.routine, &admitted.called.steps);
    (steps.outer, steps.registers) = (admitted.outer(), registers);
}

#[inline(always)]
fn start<'a>(
    steps: &mut Steps<'a>,
    admitted: &'a Admitted,
    registers: &'a Registers,
    [left, right]: [Single; 2],
) {
    resume(steps, admitted, registers);
    registers.empty_locals(admitted.called.locals.len());
    registers.set(admitted.arguments[0], left);
    registers.set(admitted.arguments[1], right);
}
