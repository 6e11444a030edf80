//! The operations of a routine, from one call or return to the next.

use super::arithmetic::{apply, apply_monadic};
use super::fused::dispatch;
use super::registers::Registers;
use super::variables;
use crate::array::{Single, Sort};
use crate::primitive::{self, Context};
use crate::syntax::Slot;
use crate::syntax::routine::fusion::Pattern;
use crate::syntax::routine::{Element, Invocation, LEFT, Line, Op, Routine, Step, Term};
use crate::workspace::{Binding, Block, BlockKind, Frame, Names};

/// All that one call of a routine works on.
pub(super) struct Steps<'a> {
    pub routine: &'a Routine,
    /// Its operations, in one of their two forms.
    pub code: &'a [Step],
    pub registers: &'a Registers,
    pub names: &'a mut Names,
    /// The dfn in which a running one was written.
    pub outer: Option<&'a Frame>,
    /// The innermost block of a running function. A branch out of it is the instructions' to make.
    pub block: Option<&'a mut Block>,
    pub cx: &'a Context,
    /// The accumulator.
    pub last: Single,
}

impl<'a> Steps<'a> {
    #[inline(always)]
    pub fn new(
        routine: &'a Routine,
        registers: &'a Registers,
        names: &'a mut Names,
        cx: &'a Context,
    ) -> Self {
        Self {
            routine,
            code: &routine.steps,
            registers,
            names,
            outer: None,
            block: None,
            cx,
            last: Single::ABSENT,
        }
    }

    /// Runs until an operation calls, returns or fails, and gives that operation.
    /// `shy` is said of the result of the latest call.
    #[inline(always)]
    pub fn run(&mut self, mut at: usize, shy: bool) -> usize {
        let steps = self.code;
        loop {
            if steps[at].code != Pattern::EMPTY {
                match dispatch(self, &steps[at..], self.last).next(steps.len()) {
                    Ok(target) => {
                        at = target;
                        continue;
                    }
                    Err(undone) => at = undone,
                }
            }
            match steps[at].op {
                Op::Call(_) | Op::Return { .. } | Op::Leave => return at,
                _ if let Some(next) = self.step(at, shy) => at = next,
                _ => return at,
            }
        }
    }

    /// Does one operation on items of any sort, and gives the next.
    #[inline(never)]
    pub fn step(&mut self, at: usize, shy: bool) -> Option<usize> {
        let (right, cx) = (self.last, self.cx);
        match self.code[at].op {
            Op::Load(ref term) => self.last = self.load(term)?,
            Op::Keep(register) => self.registers.set(register, right),
            Op::Apply(function, ref term) | Op::Compare(function, _, ref term) => {
                self.last = apply(function, self.load(term)?, right, cx)?
            }
            Op::Monadic(function) => self.last = apply_monadic(function, right, cx)?,
            Op::Index(element) => {
                let subscripts = self.subscripts(element, right);
                let index = |binding: &Binding| variables::index(binding, subscripts, cx);
                self.last = variables::inspect(self.names, self.outer, element.array, index)?;
            }
            Op::Store(slot) => variables::store(self.names, slot, right, cx)?,
            Op::Amend(element, item) => {
                let (subscripts, item) =
                    (self.subscripts(element, right), self.registers.get(item));
                variables::amend(self.names.variable(element.array)?, subscripts, item, cx)?;
            }
            Op::Append(slot, along) => {
                let item = right.value(cx.floats)?;
                primitive::append(self.names.variable(slot)?, &item, along, cx).ok()?
            }
            Op::Check(Term::Variable { slot, .. }) => self.names.variable(slot).map(drop)?,
            Op::Check(Term::Local(register)) => self.registers.local(register).map(drop)?,
            Op::CheckOrigin => (cx.origin == Some(1)).then_some(())?,
            Op::Branch => return self.line(right),
            Op::BranchIf(ref term) => {
                let line = self.load(term).filter(|line| line.whole().is_some())?;
                if truth(right)? {
                    return self.line(line);
                }
            }
            Op::JumpIf(ref line) => return Some(self.jump_if(line, right)?.unwrap_or(at + 1)),
            Op::Jump(target) => return self.unless_attention(target),
            Op::Test(targets) => return self.unless_attention(targets[usize::from(truth(right)?)]),
            Op::JumpIfLeft(target) => {
                if self.registers.local(LEFT).is_some() {
                    return Some(target as usize);
                }
            }
            Op::NextItem { slot, opener, body } => {
                let body = self.unless_attention(body)?;
                return self.next_item(slot, opener).map(|()| body);
            }
            Op::Discard => (right.sort == Sort::Absent || shy).then_some(())?,
            Op::Check(_) | Op::Call(_) | Op::Receive { .. } | Op::Return { .. } | Op::Leave => {
                return None;
            }
        }
        Some(at + 1)
    }

    /// The left and right arguments of a call.
    #[inline(always)]
    pub fn arguments(&self, invocation: &Invocation) -> [Single; 2] {
        match invocation.arguments {
            0 => [Single::ABSENT; 2],
            1 => [Single::ABSENT, self.last],
            _ => [self.last, self.registers.get(invocation.right)],
        }
    }

    /// Does the operation that follows a call, and says whether the result will serve.
    #[inline(always)]
    pub fn receive(&mut self, at: usize, result: Single) -> bool {
        let Op::Receive {
            register,
            is_needed,
        } = self.code[at].op
        else {
            return false;
        };
        self.last = result;
        self.registers.set(register, result);
        result.sort != Sort::Absent || !is_needed
    }

    /// Gives the operation to jump to, if the condition holds.
    #[inline(always)]
    pub fn jump_if(&self, line: &Line, condition: Single) -> Option<Option<usize>> {
        if let Some(slot) = line.label {
            let number = label(self.names.find_slot(slot)?)?.word;
            (number == i64::from(line.number)).then_some(())?;
        }
        if !truth(condition)? {
            return Some(None);
        }
        self.stays_within(line.number as usize)?;
        self.unless_attention(line.target).map(Some)
    }

    #[inline(always)]
    fn load(&self, term: &Term) -> Option<Single> {
        let (names, cx) = (&*self.names, self.cx);
        match *term {
            Term::Variable {
                slot,
                may_be_vector,
            } => variables::read(names.get(slot), may_be_vector, cx),
            Term::Constant(sort, word) => Some(Single { sort, word }),
            Term::Register(register) => Some(self.registers.get(register)),
            Term::Label(slot) => label(names.get(slot)),
            Term::Local(register) => self.registers.local(register),
            Term::Outer(slot) => variables::inspect(names, self.outer, slot, |own| {
                variables::read(own, false, cx)
            }),
            Term::Length(slot) => variables::inspect(names, self.outer, slot, variables::length),
        }
    }

    #[inline(always)]
    fn subscripts(&self, element: Element, row: Single) -> variables::Subscripts {
        (row, element.column.map(|column| self.registers.get(column)))
    }

    /// The operation at which a branch goes on.
    #[inline(always)]
    fn line(&self, line: Single) -> Option<usize> {
        let line = usize::try_from(line.whole()?).ok()?;
        self.stays_within(line)?;
        self.unless_attention(self.routine.entry((line, 0)) as u32)
    }

    #[inline(always)]
    fn stays_within(&self, line: usize) -> Option<()> {
        let holds = |block: &&mut Block| block.start.0 < line && line <= block.end.0;
        self.block.as_ref().is_none_or(holds).then_some(())
    }

    /// Whatever may loop looks at ATTN.
    #[inline(always)]
    pub fn unless_attention(&self, target: u32) -> Option<usize> {
        (!self.cx.attention.is_pending()).then_some(target as usize)
    }

    #[inline(always)]
    fn next_item(&mut self, slot: Slot, [line, part]: [u32; 2]) -> Option<()> {
        let is_own = |block: &&mut Block| block.start == (line as usize, part as usize);
        let BlockKind::For { items, next } = &mut self.block.as_deref_mut().filter(is_own)?.kind
        else {
            return None;
        };
        let item = (*next < items.len()).then(|| items.item(*next))?;
        variables::store(
            self.names,
            slot,
            Single::of(&item, self.cx.floats)?,
            self.cx,
        )?;
        *next += 1;
        Some(())
    }
}

#[inline(always)]
fn label(binding: &Binding) -> Option<Single> {
    match *binding {
        Binding::Label(line) => Some(Single::int(line)),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn truth(condition: Single) -> Option<bool> {
    condition
        .whole()
        .filter(|word| word & !1 == 0)
        .map(|word| word == 1)
}
