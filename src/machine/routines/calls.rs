//! The calls that routines make of one another.
//!
//! Such a call hides its locals and is charged to the workspace like any other, but it runs on
//! Rust's stack. Its level is put off until the routines are left, and most calls return before that.

use std::rc::Rc;

use super::steps::Steps;
use super::{GIVEN, Registers, variables};
use crate::array::{Value, room};
use crate::primitive::Context;
use crate::syntax::routine::{Invocation, Op, REGISTERS, Routine, Single, Sort};
use crate::syntax::{Class, Slot};
use crate::workspace::{Binding, Callable, Dfn, Frame, Function, Indicator, Names, View};

/// Deeper than this, the levels are made, and the routines start afresh.
const MOST_DEFERRED: usize = 64;

#[derive(Default)]
pub struct Stack {
    /// The calls that were active when the routines were left, innermost first.
    pub(super) calls: Vec<Deferred>,
    /// Those of the level beneath the calls, and then those of each.
    pub(super) registers: Vec<Registers>,
    /// How often routines have been entered.
    turn: u64,
}

/// A call that has no level yet.
pub(super) struct Deferred {
    pub callee: Callee,
    pub routine: Rc<Routine>,
    /// The operation that it did not finish.
    pub at: usize,
    pub shadows: usize,
    pub depth: u32,
    pub size: u32,
}

pub(super) enum Callee {
    Defined(Rc<Function>),
    /// With the call in which it was written.
    Dfn(Callable, Option<Rc<Frame>>),
}

/// A dfn that is fit to run.
pub(super) struct Ready {
    pub dfn: Callable,
    pub outer: Option<Rc<Frame>>,
    pub routine: Rc<Routine>,
}

/// What a call must know of the one that makes it.
#[derive(Clone, Copy)]
struct Caller<'a> {
    dfn: Option<&'a Ready>,
    /// How much of XM6's parser stack lies beneath its line.
    depth: u32,
}

/// What all the calls share, from when routines are entered until they are left.
pub(super) struct Calls<'a> {
    indicator: &'a mut Indicator,
    deferred: &'a mut Vec<Deferred>,
    cx: &'a Context,
    turn: u64,
    pub shy: bool,
}

impl Stack {
    /// `None` if there is no memory for the levels that the calls may need.
    #[inline(always)]
    pub(super) fn enter<'a>(
        &'a mut self,
        indicator: &'a mut Indicator,
        shy: bool,
        cx: &'a Context,
    ) -> Option<(Calls<'a>, &'a mut [Registers])> {
        indicator.levels.try_reserve(MOST_DEFERRED + 2).ok()?;
        if self.registers.is_empty() {
            self.registers = vec![[Single::ABSENT; REGISTERS]; MOST_DEFERRED + 1];
        }
        self.turn += 1;
        let calls = Calls {
            indicator,
            deferred: &mut self.calls,
            cx,
            turn: self.turn,
            shy,
        };
        Some((calls, &mut self.registers))
    }
}

impl Calls<'_> {
    /// Runs the top level's routine, and gives the operation that it did not finish.
    #[inline(always)]
    pub fn run_top(
        &mut self,
        routine: &Routine,
        at: usize,
        names: &mut Names,
        registers: &mut [Registers],
    ) -> usize {
        let (Some(level), [own, deeper @ ..]) = (self.indicator.levels.last(), registers) else {
            return at;
        };
        let (first, depth) = (level.blocks, level.depth);
        let mut blocks = std::mem::take(&mut self.indicator.blocks);
        let mut steps = Steps::new(routine, own, names, self.cx);
        steps.block = blocks[first..].last_mut();
        let at = self.run(&mut steps, at, deeper, Caller { dfn: None, depth });
        self.indicator.blocks = blocks;
        at
    }

    /// Runs one call until it returns, calls another dfn in its place, or fails.
    #[inline(always)]
    fn run(
        &mut self,
        steps: &mut Steps,
        mut at: usize,
        deeper: &mut [Registers],
        caller: Caller,
    ) -> usize {
        loop {
            at = steps.run(at, self.shy);
            let Op::Call(invocation) = &steps.routine.steps[at].op else {
                return at;
            };
            if self.cx.attention.is_pending() {
                return at;
            }
            let arguments = steps.arguments(invocation);
            let result = match caller.dfn.filter(|_| invocation.slot == GIVEN.itself) {
                Some(_) if invocation.is_tail => {
                    steps.take(arguments);
                    at = 0;
                    continue;
                }
                Some(ready) => self.call_dfn(ready, arguments, steps.names, deeper),
                None if let (None, Binding::Function(function)) =
                    (steps.outer, steps.names.get(invocation.slot)) =>
                {
                    let (function, names) = (function.clone(), &mut *steps.names);
                    self.call_defined(function, invocation, arguments, caller.depth, names, deeper)
                }
                None => self.call_any(steps, invocation, caller.depth, deeper),
            };
            match result {
                Some(result) if steps.receive(at + 1, result) => at += 2,
                Some(_) => return at + 1,
                None => return at,
            }
        }
    }

    #[inline(never)]
    fn call_any(
        &mut self,
        steps: &mut Steps,
        invocation: &Invocation,
        depth: u32,
        deeper: &mut [Registers],
    ) -> Option<Single> {
        let (arguments, names) = (steps.arguments(invocation), &mut *steps.names);
        match variables::inspect(names, steps.outer, invocation.slot, Callee::of)? {
            Callee::Defined(function) => {
                self.call_defined(function, invocation, arguments, depth, names, deeper)
            }
            Callee::Dfn(..) if invocation.is_tail || invocation.arguments == 0 => None,
            Callee::Dfn(dfn, outer) => {
                let ready = Ready::of(dfn, outer, names, self.cx)?;
                self.call_dfn(&ready, arguments, names, deeper)
            }
        }
    }

    /// `None` if the call is not made, or is now among the deferred.
    #[inline(never)]
    pub fn call_dfn(
        &mut self,
        first: &Ready,
        mut arguments: [Single; 2],
        names: &mut Names,
        registers: &mut [Registers],
    ) -> Option<Single> {
        let (own, deeper) = registers.split_first_mut()?;
        let size = self.indicator.reserve(None)?;
        let mut successor = None;
        loop {
            let ready = successor.as_ref().unwrap_or(first);
            let mut steps = Steps::new(&ready.routine, own, names, self.cx);
            steps.outer = ready.outer.as_deref();
            steps.take(arguments);
            let dfn = Some(ready);
            let at = self.run(&mut steps, 0, deeper, Caller { dfn, depth: 0 });
            match &ready.routine.steps[at].op {
                Op::Return { shy } => {
                    self.shy = shy.unwrap_or(self.shy);
                    room::refund(size as usize);
                    return Some(steps.last);
                }
                Op::Call(invocation)
                    if let Some(next) = self.tail_callee(&mut steps, invocation) =>
                {
                    arguments = steps.arguments(invocation);
                    successor = Some(next);
                }
                _ => {
                    self.deferred.push(Deferred {
                        callee: Callee::Dfn(ready.dfn.clone(), ready.outer.clone()),
                        routine: ready.routine.clone(),
                        at,
                        shadows: self.shadows_beneath_deferred(),
                        depth: 0,
                        size,
                    });
                    return None;
                }
            }
        }
    }

    /// How many names were hidden before the outermost of the deferred calls was made.
    fn shadows_beneath_deferred(&self) -> usize {
        let outermost = self.deferred.last();
        outermost.map_or(self.indicator.shadows.len(), |call| call.shadows)
    }

    /// The dfn that takes its caller's place.
    #[inline(never)]
    fn tail_callee(&self, steps: &mut Steps, invocation: &Invocation) -> Option<Ready> {
        let may_go = invocation.is_tail
            && invocation.arguments > 0
            && self.deferred.is_empty()
            && !self.cx.attention.is_pending();
        let slot = may_go.then_some(invocation.slot)?;
        match variables::inspect(steps.names, steps.outer, slot, Callee::of)? {
            Callee::Dfn(dfn, outer) => Ready::of(dfn, outer, steps.names, self.cx),
            Callee::Defined(_) => None,
        }
    }

    /// Any call that would be refused, or that needs more than its names bound, is not made.
    #[inline(never)]
    fn call_defined(
        &mut self,
        function: Rc<Function>,
        invocation: &Invocation,
        [left, right]: [Single; 2],
        beneath: u32,
        names: &mut Names,
        registers: &mut [Registers],
    ) -> Option<Single> {
        let (rules, routine) = (&self.cx.dialect.evaluation, function.shelf.get()?);
        let (own, deeper) = registers.split_first_mut()?;
        let depth = rules.parser_stack.map_or(Some(0), |size| {
            Some(beneath.saturating_add(2 + u32::from(invocation.weight)))
                .filter(|&depth| depth <= size)
        })?;
        let fits = (routine.admitted.get() == self.turn || self.admit(&function, &routine, names))
            && function.takes(invocation.arguments, rules)
            && !function.is_called_too_often(rules);
        let locals = fits.then_some(function.locals.len())?;
        let size = self.indicator.reserve(Some(locals))?;
        let shadows = self.indicator.shadows.len();
        self.indicator.hide_values(names, &function.locals);
        if let ([slot], false) = (&function.right[..], right.sort == Sort::Absent) {
            variables::store(names, *slot, right, self.cx);
        }
        if let (Some(slot), false) = (function.left, left.sort == Sort::Absent) {
            variables::store(names, slot, left, self.cx);
        }
        function.part_result(names, rules);
        let mut steps = Steps::new(&routine, own, names, self.cx);
        let at = self.run(&mut steps, 0, deeper, Caller { dfn: None, depth });
        if let Op::Return { .. } = routine.steps[at].op
            && let Some(result) = self.result_of(&function, names)
        {
            self.shy = function.header.shy;
            self.indicator.reveal(names, shadows);
            room::refund(size as usize);
            return Some(result);
        }
        std::hint::cold_path();
        self.deferred.push(Deferred {
            callee: Callee::Defined(function),
            routine,
            at,
            shadows,
            depth,
            size,
        });
        None
    }

    /// Whether a function may be called. Nothing that a routine does can change that.
    #[inline(never)]
    fn admit(&self, function: &Function, routine: &Routine, names: &Names) -> bool {
        let is_plain = |&(slot, _): &(Slot, _)| names.get(slot).is_value();
        let fits = function.is_simple
            && function.space == names.current
            && routine.verified.get() == names.epoch()
            && routine.suits(function.space, self.cx)
            && !routine.is_idle(0)
            && function.locals.iter().all(is_plain);
        if fits {
            routine.admitted.set(self.turn);
        }
        fits
    }

    /// What a function gives, if that is a single item or nothing.
    #[inline(always)]
    fn result_of(&self, function: &Function, names: &Names) -> Option<Single> {
        match function.result.first().map(|&slot| names.get(slot)) {
            Some(&Binding::Variable(Value::Int(int))) => Some(Single::int(int)),
            None | Some(Binding::Free) => Some(Single::ABSENT),
            Some(Binding::Variable(value)) => Single::of(value, self.cx.floats),
            Some(_) => None,
        }
    }
}

impl Ready {
    #[inline(always)]
    fn of(
        dfn: Callable,
        outer: Option<Rc<Frame>>,
        names: &mut Names,
        cx: &Context,
    ) -> Option<Self> {
        let routine = routine_of(dfn.as_dfn()?, outer.as_ref(), names, cx)?;
        Some(Self {
            dfn,
            outer,
            routine,
        })
    }
}

/// A dfn's routine, if it can run here and now.
#[inline(always)]
pub(super) fn routine_of(
    dfn: &Dfn,
    outer: Option<&Rc<Frame>>,
    names: &mut Names,
    cx: &Context,
) -> Option<Rc<Routine>> {
    let (routine, epoch) = (dfn.script.shelf.get()?, names.epoch());
    let fits = dfn.space == names.current && routine.suits(dfn.space, cx) && !routine.is_idle(0);
    // The count of class changes knows nothing of a dfn's locals.
    if fits && (outer.is_some() || routine.verified.get() != epoch) {
        let around = View::around(names, outer);
        routine.assumptions_hold(&around).then_some(())?;
        let verified = if outer.is_none() { epoch } else { 0 };
        routine.verified.set(verified);
    }
    fits.then_some(routine)
}

impl Callee {
    #[inline(always)]
    fn of(binding: &Binding) -> Option<Self> {
        match binding {
            Binding::Function(function) => Some(Self::Defined(function.clone())),
            Binding::Operation(callable) if callable.class() == Class::Function => Some(Self::Dfn(
                callable.clone(),
                callable.as_dfn()?.outer.upgrade(),
            )),
            _ => None,
        }
    }
}
