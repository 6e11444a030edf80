//! The functions that routines may call.
//!
//! A routine changes no function, no setting and no name's class. So a callee is looked up and
//! checked only once, from when the routines are entered until they are left.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::{MOST_DEFERRED, variables};
use crate::primitive::Context;
use crate::syntax::routine::{Called, LEFT, RIGHT, Routine};
use crate::syntax::{Class, Slot};
use crate::workspace::{Binding, Callable, Dfn, Frame, Function, Indicator, Names, View};

const MOST_CALLEES: usize = 12;

#[derive(Clone)]
pub(super) enum Callee {
    Defined(Rc<Function>),
    /// With the call in which it was written.
    Dfn(Callable, Option<Rc<Frame>>),
}

/// A callee that is fit to run.
pub(super) struct Admitted {
    pub callee: Callee,
    pub routine: Rc<Routine>,
    pub called: Rc<Called>,
    /// The registers of its left and right arguments.
    pub arguments: [u8; 2],
    /// That of a defined function's result. A dfn's is in the accumulator.
    pub result: Option<u8>,
    /// Whether it may be called with no argument, with one, and with two.
    pub takes: [bool; 3],
    /// What its level takes in the workspace.
    pub size: u32,
    /// It uses a name that another callee has as a local, so it can be only the first of the calls.
    pub is_exposed: Cell<bool>,
}

/// A name, and the address of the frame in which it was looked up first.
type Key = (Slot, usize);

#[derive(Default)]
pub(super) struct Callees([OnceCell<(Key, Admitted)>; MOST_CALLEES]);

impl Callees {
    #[inline(always)]
    pub fn find(
        &self,
        slot: Slot,
        outer: Option<&Frame>,
        names: &mut Names,
        cx: &Context,
    ) -> Option<&Admitted> {
        let key = (slot, outer.map_or(0, |own| std::ptr::from_ref(own).addr()));
        for entry in &self.0 {
            match entry.get() {
                Some((own, admitted)) if *own == key => return Some(admitted),
                Some(_) => {}
                None => {
                    let admitted = self.admit(slot, outer, names, cx)?;
                    return Some(&entry.get_or_init(|| (key, admitted)).1);
                }
            }
        }
        None
    }

    #[cold]
    #[inline(never)]
    fn admit(
        &self,
        slot: Slot,
        outer: Option<&Frame>,
        names: &mut Names,
        cx: &Context,
    ) -> Option<Admitted> {
        let new = match variables::inspect(names, outer, slot, Callee::of)? {
            Callee::Defined(function) => Admitted::defined(function, names, cx)?,
            Callee::Dfn(dfn, outer) => {
                let routine = routine_of(dfn.as_dfn()?, outer.as_ref(), names, cx)?;
                Admitted::dfn(dfn, outer, routine)?
            }
        };
        for (_, old) in self.0.iter().map_while(OnceCell::get) {
            for (user, owner) in [(old, &new), (&new, old)] {
                if let Callee::Defined(function) = &owner.callee
                    && (function.locals.iter()).any(|own| user.called.free.contains(&own.0))
                {
                    user.is_exposed.set(true);
                }
            }
        }
        Some(new)
    }
}

impl Admitted {
    #[inline]
    pub fn dfn(dfn: Callable, outer: Option<Rc<Frame>>, routine: Rc<Routine>) -> Option<Self> {
        (!routine.rests()).then_some(())?;
        Some(Self {
            callee: Callee::Dfn(dfn, outer),
            called: routine.called.clone()?,
            routine,
            arguments: [LEFT, RIGHT],
            result: None,
            takes: [false, true, true],
            size: Indicator::DFN_CHARGE,
            is_exposed: Cell::new(false),
        })
    }

    /// `None` if a call might be refused, or needs more than its names bound.
    fn defined(function: Rc<Function>, names: &Names, cx: &Context) -> Option<Self> {
        let (rules, routine) = (&cx.dialect.evaluation, function.shelf.get()?);
        let called = routine.called.clone()?;
        let fits = function.is_simple()
            && !routine.rests()
            && function.space == names.current
            && routine.verified.get() == names.epoch()
            && routine.suits(function.space, cx)
            && !routine.is_idle(0)
            && !function.is_called_too_often(MOST_DEFERRED, rules)
            && (function.locals.iter()).all(|own| names.get(own.0).is_value());
        let (right, result) = (function.right.first().copied(), function.result.first());
        (fits && (right.is_none() || right != function.left)).then_some(())?;
        // An argument that has no name of its own goes where a dfn's would, and is not used.
        let argument = |slot: Option<Slot>, unused| {
            let slot = slot.filter(|slot| rules.result_takes_argument || Some(slot) != result);
            slot.map_or(Some(unused), |slot| called.register(slot))
        };
        Some(Self {
            arguments: [argument(function.left, LEFT)?, argument(right, RIGHT)?],
            result: match result {
                Some(&slot) => Some(called.register(slot)?),
                None => None,
            },
            takes: [0, 1, 2].map(|count| function.takes(count, rules)),
            size: Indicator::charge_of_call(&function),
            is_exposed: Cell::new(false),
            callee: Callee::Defined(function),
            routine,
            called,
        })
    }

    /// The dfn in which it was written.
    #[inline(always)]
    pub fn outer(&self) -> Option<&Frame> {
        match &self.callee {
            Callee::Defined(_) => None,
            Callee::Dfn(_, outer) => outer.as_deref(),
        }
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
