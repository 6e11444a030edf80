//! Finds the runs of operations that the evaluator does in one go.
//!
//! A run is a load, a function and a use of the result, any of which may be missing. Every
//! operation begins a run of its own, so a routine can be entered, or go on, in the middle of one.

use super::{Element, Op, Step, Term};
use crate::dialect::DyadicScalar;

/// No run holds an operation whose index is a multiple of this. That bounds the stack wherever
/// the compiler does not turn the call of the next run into a jump.
const STRIDE: usize = 64;

/// A kind of [`Term`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Variable,
    Constant,
    Register,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    Nothing,
    Arithmetic(DyadicScalar, Origin),
    Compare(Origin),
    /// Of a vector.
    Index,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Nothing,
    Keep,
    Store,
    Amend,
    Append,
    JumpIf,
    Jump,
    Test,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pattern {
    pub load: Option<Origin>,
    pub work: Work,
    pub then: Use,
}

const LOADS: [Option<Origin>; 4] = [
    None,
    Some(Origin::Variable),
    Some(Origin::Constant),
    Some(Origin::Register),
];
const FUNCTIONS: [DyadicScalar; 4] = [
    DyadicScalar::Add,
    DyadicScalar::Subtract,
    DyadicScalar::Multiply,
    DyadicScalar::Residue,
];

/// What may follow each load. Those left over are empty, like the first.
const BODIES: [(Work, Use); 64] = {
    use Use::*;
    let (mut bodies, mut count) = ([(Work::Nothing, Nothing); 64], 0);
    const fn add(bodies: &mut [(Work, Use)], count: &mut usize, work: Work, mut uses: &[Use]) {
        while let [first, rest @ ..] = uses {
            bodies[*count] = (work, *first);
            (*count, uses) = (*count + 1, rest);
        }
    }
    let all = [Nothing, Keep, Store, Amend, Append, JumpIf, Jump, Test];
    add(&mut bodies, &mut count, Work::Nothing, &all);
    add(&mut bodies, &mut count, Work::Index, &[Nothing, Keep]);
    let mut loads: &[Option<Origin>] = &LOADS;
    while let [_, rest @ ..] = loads
        && let [Some(origin), ..] = *rest
    {
        let work = Work::Compare(origin);
        add(&mut bodies, &mut count, work, &[Nothing, JumpIf, Test]);
        let mut functions: &[DyadicScalar] = &FUNCTIONS;
        while let [function, others @ ..] = functions {
            let work = Work::Arithmetic(*function, origin);
            add(&mut bodies, &mut count, work, &[Nothing, Keep, Store]);
            functions = others;
        }
        loads = rest;
    }
    bodies
};

impl Pattern {
    /// The code of the run that holds nothing.
    pub const EMPTY: u8 = 0;

    pub const fn of(code: u8) -> Self {
        let (work, then) = BODIES[code as usize / LOADS.len()];
        let load = LOADS[code as usize % LOADS.len()];
        Self { load, work, then }
    }

    fn code(self) -> Option<u8> {
        let body = BODIES.iter().position(|&own| own == (self.work, self.then));
        let load = LOADS.iter().position(|&own| own == self.load);
        u8::try_from(body? * LOADS.len() + load?).ok()
    }
}

pub(super) fn steps(ops: &[Op]) -> Vec<Step> {
    let step = |(at, &op)| Step {
        op,
        code: code_at(ops, at),
    };
    ops.iter().enumerate().map(step).collect()
}

/// The code of the longest run that starts at an operation.
fn code_at(ops: &[Op], at: usize) -> u8 {
    let end = ops.len().min((at + 1).next_multiple_of(STRIDE));
    let mut ops = ops[at..end].iter().copied().peekable();
    if at > 0 && at.is_multiple_of(STRIDE) {
        return Pattern::EMPTY;
    }
    let load = ops.next_if_map(|op| match op {
        Op::Load(term) => origin(term).ok_or(op),
        _ => Err(op),
    });
    let work = ops.next_if_map(|op| work(op).ok_or(op));
    let work = work.unwrap_or(Work::Nothing);
    let code = |then| Pattern { load, work, then }.code();
    let whole = ops.next().and_then(use_of).and_then(code);
    whole.or(code(Use::Nothing)).unwrap_or(Pattern::EMPTY)
}

fn origin(term: Term) -> Option<Origin> {
    match term {
        Term::Variable { .. } => Some(Origin::Variable),
        Term::Constant(..) => Some(Origin::Constant),
        Term::Register(_) | Term::Local(_) => Some(Origin::Register),
        _ => None,
    }
}

fn work(op: Op) -> Option<Work> {
    match op {
        Op::Apply(function, term) if FUNCTIONS.contains(&function) => {
            Some(Work::Arithmetic(function, origin(term)?))
        }
        Op::Compare(_, _, term) => Some(Work::Compare(origin(term)?)),
        Op::Index(Element { column: None, .. }) => Some(Work::Index),
        _ => None,
    }
}

fn use_of(op: Op) -> Option<Use> {
    Some(match op {
        Op::Keep(_) => Use::Keep,
        Op::Store(_) => Use::Store,
        Op::Amend(Element { column: None, .. }, _) => Use::Amend,
        Op::Append(..) => Use::Append,
        Op::JumpIf(_) => Use::JumpIf,
        Op::Jump(_) => Use::Jump,
        Op::Test(_) => Use::Test,
        _ => return None,
    })
}
