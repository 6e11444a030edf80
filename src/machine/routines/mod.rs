//! Enters routines, and takes up the work where they leave off (see `syntax::routine`).
//!
//! Nothing here is needed for a right answer. Routines are not used under the profiler, or while
//! another thread waits for its turn.

mod arithmetic;
mod callees;
mod calls;
mod fused;
mod registers;
mod steps;
mod variables;

use std::rc::Rc;

use callees::{Admitted, Callee, Callees, routine_of};
use calls::{Calls, Deferred};
use registers::Registers;
use steps::Steps;

use super::Machine;
use crate::array::{Single, Value};
use crate::error::Result;
use crate::syntax::Position;
use crate::syntax::routine::{Given, Held, LEFT, Op, Point, RIGHT, Resume, Routine};
use crate::workspace::{Activity, Binding, Call, Callable, DfnCall, Frame, Names, Operand, View};

/// Deeper than this, the levels are made, and the routines start afresh.
const MOST_DEFERRED: usize = 64;

#[derive(Default)]
pub(super) struct Stack {
    /// The calls that were active when the routines were left, outermost first.
    calls: Vec<Deferred>,
    /// Those of the level beneath the calls, and then those of each.
    registers: Vec<Registers>,
}

const GIVEN: Given = Given {
    right: Names::RIGHT,
    left: Names::LEFT,
    itself: Names::SELF,
};

impl Machine {
    #[inline]
    pub(super) fn may_run_routines(&self) -> bool {
        !self.workspace.stopwatch.is_profiling
            && self.workspace.threads.others.is_empty()
            && !self.console.attention.is_pending()
    }

    /// The top function's routine and the operation to enter it at, if it has work there.
    #[inline]
    pub(super) fn routine_at(&mut self, position: Position) -> Option<(Rc<Routine>, usize)> {
        let level = self.top().filter(|_| self.may_run_routines())?;
        let call = level.call().filter(|call| !call.damaged)?;
        let function = Some(&call.function)
            .filter(|own| own.space == level.space && own.has_line(position.0))?;
        let (shelf, size) = (&function.shelf, function.line_count());
        let routine = match shelf.get() {
            Some(routine)
                if routine.verified.get() == self.workspace.names.epoch()
                    && routine.suits(level.space, &self.context)
                    && routine.misses.get() <= shelf.patience(size) =>
            {
                routine
            }
            None if !shelf.is_due(size) => return None,
            _ => self.renew_function_routine()?,
        };
        let entry = routine.entry(position);
        (!routine.is_idle(entry)).then_some((routine, entry))
    }

    /// Verifies the top function's routine, drops it, or makes one.
    #[cold]
    fn renew_function_routine(&mut self) -> Option<Rc<Routine>> {
        let (function, reader) = (self.top()?.call()?.function.clone(), self.reader());
        let (shelf, view) = (&function.shelf, self.workspace.view());
        match shelf
            .get()
            .filter(|own| own.misses.get() <= shelf.patience(function.line_count()))
        {
            Some(routine)
                if routine.suits(function.space, &self.context)
                    && routine.assumptions_hold(&view) => {}
            Some(_) => shelf.clear(),
            None => shelf.put(function.make_routine(reader, &view)),
        }
        shelf
            .get()
            .inspect(|routine| routine.verified.set(view.names.epoch()))
    }

    /// Whether there is memory for the registers, and for the levels that the calls may need.
    #[inline]
    fn prepare_routines(&mut self) -> bool {
        if self.routines.registers.is_empty() {
            self.routines.registers = vec![Registers::new(); MOST_DEFERRED + 1];
        }
        let levels = &mut self.workspace.indicator.levels;
        levels.try_reserve(MOST_DEFERRED + 2).is_ok()
    }

    pub(super) fn run_function_routine(
        &mut self,
        routine: Rc<Routine>,
        entry: usize,
    ) -> Result<()> {
        let may_call = self.prepare_routines();
        let (Stack { calls, registers }, workspace) = (&mut self.routines, &mut self.workspace);
        let Some(level) = workspace.indicator.levels.last() else {
            return Ok(());
        };
        let mut steps = Steps::new(&routine, &registers[0], &mut workspace.names, &self.context);
        steps.block = workspace.indicator.blocks[level.blocks..].last_mut();
        let mut at = steps.run(entry, self.shy);
        if may_call && matches!(routine.steps[at].op, Op::Call(_)) {
            let mut calls = Calls {
                callees: &Callees::default(),
                registers: &registers[1..],
                deferred: calls,
                shy: &mut self.shy,
                cx: &self.context,
            };
            at = calls.run_top(&mut steps, at, level.depth);
        }
        if self.routines.calls.is_empty() {
            return self.take_over(&routine, at, 0);
        }
        self.restore_point(routine.point(at + 1), 0, true);
        self.make_levels()
    }

    /// Calls a dfn by its routine, if it has one and its arguments are single items.
    #[inline]
    pub(super) fn run_dfn_routine(
        &mut self,
        function: &Callable,
        left: &Option<Value>,
        right: &Option<Value>,
    ) -> Option<Result<()>> {
        let single = |argument: &Value| Single::of(argument, self.context.floats);
        let right = single(right.as_ref()?)?;
        let left = left.as_ref().map_or(Some(Single::ABSENT), single)?;
        let dfn = function.as_dfn().filter(|dfn| {
            dfn.space == self.workspace.names.current
                && self.dialect().is_nested()
                && self.may_run_routines()
        })?;
        let (shelf, outer) = (&dfn.script.shelf, dfn.outer.upgrade());
        // Its size is not known without reading it, and one call runs much of it.
        const SIZE: usize = 4;
        let routine = routine_of(
            dfn,
            outer.as_ref(),
            &mut self.workspace.names,
            &self.context,
        );
        let is_due = match &routine {
            Some(routine) => routine.misses.get() > shelf.patience(SIZE),
            None => shelf.is_due(SIZE),
        };
        if is_due {
            let reader = self.reader();
            let around = View::around(&mut self.workspace.names, outer.as_ref());
            shelf.put(
                (!dfn.script.is_watched())
                    .then(|| Routine::of_dfn(&dfn.script, GIVEN, reader, &around)),
            );
        }
        let admitted = Admitted::dfn(function.clone(), outer, routine?)?;
        self.prepare_routines().then_some(())?;
        let callees = Callees::default();
        let mut calls = Calls {
            callees: &callees,
            registers: &self.routines.registers[1..],
            deferred: &mut self.routines.calls,
            shy: &mut self.shy,
            cx: &self.context,
        };
        let depth = calls.charge(&admitted, 0, 0)?;
        let names = &mut self.workspace.names;
        Some(match calls.run(&admitted, [left, right], depth, names) {
            Some(result) => self.deliver(result.value(self.context.floats).into(), self.shy),
            None => self.make_levels(),
        })
    }

    /// Has the top level go on from before an operation. Its registers are at this place.
    #[inline]
    fn take_over(&mut self, routine: &Routine, at: usize, place: usize) -> Result<()> {
        let point = routine.point(at);
        self.restore_point(point, place, false);
        if let Resume::Unknown = point.resume {
            routine.misses.set(routine.misses.get() + 1);
        }
        match point.resume {
            Resume::Within { .. } => Ok(()),
            Resume::Clause => self.enter_clause(point.position),
            _ if self.top_is(|top| matches!(top, Activity::Dfn(_))) => {
                self.go_to_part(point.position.1)
            }
            _ => self.arrive(point.position, true),
        }
    }

    /// Gives each deferred call its level. The innermost goes on, and each other waits for the next.
    fn make_levels(&mut self) -> Result<()> {
        let (mut calls, mut innermost) = (std::mem::take(&mut self.routines.calls), None);
        let count = calls.len();
        for (call, place) in calls.drain(..).zip(1..) {
            let (at, routine) = (call.at, self.make_level(call, place));
            if place < count {
                self.restore_point(routine.point(at + 1), place, true);
            } else {
                innermost = Some((routine, at));
            }
        }
        self.routines.calls = calls;
        innermost.map_or(Ok(()), |(routine, at)| self.take_over(&routine, at, count))
    }

    fn make_level(&mut self, call: Deferred, place: usize) -> Rc<Routine> {
        let read = |register| {
            self.routines.registers[place]
                .get(register)
                .value(self.context.floats)
        };
        let (indicator, names) = (&mut self.workspace.indicator, &mut self.workspace.names);
        match call.callee {
            Callee::Defined(function) => {
                let own = Call {
                    function: function.clone(),
                    line: 0,
                    suspended: false,
                    damaged: false,
                };
                let level =
                    indicator.push_charged(Activity::Call(own), names.current, None, call.size);
                level.depth = call.depth;
                for &(slot, label) in function.locals.iter().rev() {
                    let register = call
                        .routine
                        .called
                        .as_ref()
                        .and_then(|own| own.register(slot));
                    let binding = match label {
                        Some(line) => Binding::Label(line),
                        None => register
                            .and_then(read)
                            .map_or(Binding::Free, Binding::Variable),
                    };
                    indicator.hide(names, slot, binding);
                }
            }
            Callee::Dfn(dfn, outer) => {
                let frame = Rc::new(Frame::new(&dfn, read(LEFT), read(RIGHT), outer));
                let own = DfnCall {
                    dfn,
                    part: 0,
                    suspended: false,
                };
                indicator.push_charged(Activity::Dfn(own), names.current, Some(frame), call.size);
            }
        }
        call.routine
    }

    /// Makes the top level what it would be at this point, had the instructions come there. If it
    /// waits for a call, the last operand is still to come.
    #[inline]
    fn restore_point(&mut self, point: &Point, place: usize, waits: bool) {
        let floats = self.context.floats;
        let read = |machine: &Self, register: u8| {
            machine.routines.registers[place]
                .get(register)
                .value(floats)
        };
        for &(slot, register) in &point.locals {
            if let Some((frame, value)) = self
                .top()
                .and_then(|level| level.frame.as_ref())
                .zip(read(self, register))
            {
                frame.assign(slot, Binding::Variable(value));
            }
        }
        let (
            Resume::Within {
                code,
                next,
                operands,
            },
            Some(level),
        ) = (&point.resume, self.top_mut())
        else {
            return;
        };
        (level.code, level.next) = (Some(code.clone()), *next);
        match &mut level.activity {
            Activity::Call(call) => (call.line, call.suspended) = (point.position.0, false),
            Activity::Dfn(call) => call.part = point.position.1,
            _ => {}
        }
        for &held in &operands[..operands.len() - usize::from(waits)] {
            let operand = match held {
                Held::Constant(single) => single.value(floats).into(),
                Held::Register(register) => read(self, register).into(),
                Held::Variable(slot) => Operand::Variable(slot),
                Held::Function(slot) => self.look_up(slot).unwrap_or(Operand::Omitted),
            };
            self.push_operand(operand);
        }
    }
}
