//! The runs of a routine's operations (see `syntax::routine::fusion`), on integers.
//!
//! Each pattern has a function of its own, which ends by calling that of the next run. The
//! compiler makes that a jump, and the processor predicts each such jump apart from the others.
//! These functions call nothing else: what they cannot do, they hand back to [`Steps::step`].

use super::steps::{Steps, truth};
use super::variables;
use crate::array::{Single, Sort, Value};
use crate::primitive::numeric;
use crate::syntax::routine::fusion::{Origin, Pattern, Use, Work};
use crate::syntax::routine::{Op, Step, Term};
use crate::workspace::Binding;

/// Why the runs came to an end. It is one word, or the compiler would not make the jumps.
#[derive(Clone, Copy)]
pub(super) struct Exit(isize);

impl Exit {
    /// The operation that they jumped to. Or else, of so many, the first that is not done.
    #[inline(always)]
    pub fn next(self, count: usize) -> Result<usize, usize> {
        usize::try_from(self.0).map_err(|_| count - !self.0 as usize)
    }
}

type Handler = fn(&mut Steps, &[Step], Single) -> Exit;

macro_rules! handlers {
    ($($row:literal)*) => { [$(handlers!($row: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)),*] };
    ($row:literal: $($column:literal)*) => { [$(run::<{ 16 * $row + $column }>),*] };
}

static HANDLERS: [[Handler; 16]; 16] = handlers!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);

/// Runs these operations, with this in the accumulator.
#[inline(always)]
pub(super) fn dispatch(steps: &mut Steps, rest: &[Step], last: Single) -> Exit {
    match rest.first() {
        Some(step) => HANDLERS.as_flattened()[usize::from(step.code)](steps, rest, last),
        None => stop(steps, rest, last),
    }
}

#[inline(always)]
fn stop(steps: &mut Steps, rest: &[Step], last: Single) -> Exit {
    steps.last = last;
    Exit(!(rest.len() as isize))
}

fn run<const CODE: u8>(steps: &mut Steps, whole: &[Step], first: Single) -> Exit {
    match attempt::<CODE>(steps, whole, first) {
        Some(Next::Run(rest, last)) => dispatch(steps, rest, last),
        Some(Next::Jump(target)) => Exit(target as isize),
        None => {
            std::hint::cold_path();
            stop(steps, whole, first)
        }
    }
}

enum Next<'a> {
    Run(&'a [Step], Single),
    Jump(usize),
}

/// Only the last operation of a run has an effect, so one that fails has done nothing.
#[inline(always)]
fn attempt<'a, const CODE: u8>(
    steps: &mut Steps,
    mut rest: &'a [Step],
    mut last: Single,
) -> Option<Next<'a>> {
    let Pattern { load, work, then } = const { Pattern::of(CODE) };
    let count = usize::from(load.is_some())
        + usize::from(work != Work::Nothing)
        + usize::from(then != Use::Nothing);
    // The last operation of a routine is in no run.
    (count > 0 && count < rest.len()).then_some(())?;
    let mut next = || rest.split_off_first().map(|step| &step.op);
    if let Some(origin) = load {
        let Op::Load(term) = next()? else { return None };
        last = read(steps, origin, term)?;
    }
    if work != Work::Nothing {
        last = compute(steps, work, next()?, last)?;
    }
    if then != Use::Nothing
        && let Some(target) = make_use(steps, then, next()?, last)?
    {
        return Some(Next::Jump(target));
    }
    Some(Next::Run(rest, last))
}

#[inline(always)]
fn read(steps: &mut Steps, origin: Origin, term: &Term) -> Option<Single> {
    match (origin, term) {
        (Origin::Variable, &Term::Variable { slot, .. }) => {
            let binding = steps.names.find_slot(slot)?;
            if let Binding::Variable(Value::Int(int)) = *binding {
                return Some(Single::int(int));
            }
            std::hint::cold_path();
            match *binding {
                Binding::Variable(Value::Bit(bit)) => Some(Single::bit(bit)),
                _ => None,
            }
        }
        (Origin::Constant, &Term::Constant(sort, word)) => Some(Single { sort, word }),
        (Origin::Register, &Term::Register(register)) => Some(steps.registers.get(register)),
        (Origin::Register, &Term::Local(register)) => steps.registers.local(register),
        _ => None,
    }
}

#[inline(always)]
fn compute(steps: &mut Steps, work: Work, op: &Op, right: Single) -> Option<Single> {
    let (cx, right) = (steps.cx, right.whole()?);
    match (work, op) {
        (Work::Arithmetic(function, origin), Op::Apply(_, term)) => {
            let left = read(steps, origin, term)?.whole()?;
            numeric::of_integers(function, left, right, cx).map(Single::int)
        }
        (Work::Compare(origin), Op::Compare(_, truths, term)) => {
            let left = read(steps, origin, term)?.whole()?;
            let holds =
                u32::from(*truths) >> (u32::from(left >= right) + u32::from(left > right)) & 1 == 1;
            numeric::integers_are_exact(|| right.unsigned_abs(), cx).then_some(Single::bit(holds))
        }
        (Work::Index, Op::Index(element)) if steps.outer.is_none() => {
            variables::index_integers(steps.names.find_slot(element.array)?, right, cx)
        }
        _ => None,
    }
}

/// Gives the operation to jump to, if any.
#[inline(always)]
fn make_use(steps: &mut Steps, then: Use, op: &Op, last: Single) -> Option<Option<usize>> {
    let int = (last.sort == Sort::Int).then_some(last.word);
    match (then, op) {
        (Use::Keep, &Op::Keep(register)) => steps.registers.set(register, last),
        (Use::Store, &Op::Store(slot)) => variables::store_integer(steps.names, slot, last)?,
        (Use::Amend, &Op::Amend(element, item)) => {
            let (item, cx) = (steps.registers.get(item), steps.cx);
            variables::amend_integers(steps.names.variable(element.array)?, last, item, cx)?;
        }
        (Use::Append, &Op::Append(slot, _)) => {
            let most = steps.cx.dialect.structure.elements.most;
            let array = steps.names.variable(slot)?.unshared()?;
            array.try_push(int?, most).then_some(())?;
        }
        (Use::JumpIf, Op::JumpIf(line)) => return steps.jump_if(line, last),
        (Use::Jump, &Op::Jump(target)) => return steps.unless_attention(target).map(Some),
        (Use::Test, &Op::Test([otherwise, target])) => {
            return match truth(last)? {
                true => Some(Some(target as usize)),
                false => steps.unless_attention(otherwise).map(Some),
            };
        }
        _ => return None,
    }
    Some(None)
}
