//! The form in which a routine runs when another has called it.
//!
//! A defined function's locals are then in registers, and hide nothing until the routines are
//! left. The operations match those of the ordinary form one for one, so both have the same points.

use super::{Element, Line, Op, REGISTERS, Step, TEMPORARIES, Term, fusion};
use crate::array::Sort;
use crate::syntax::Slot;

#[derive(Debug)]
pub struct Called {
    pub steps: Vec<Step>,
    /// The locals that are not labels, in the order of their registers.
    pub locals: Vec<Slot>,
    /// The other variables and labels that it uses.
    pub free: Vec<Slot>,
}

impl Called {
    /// `None` if there are too many locals. Where a name is repeated, the first use counts.
    pub(super) fn of(ops: &[Op], names: &[(Slot, Option<i64>)]) -> Option<Self> {
        let mut called = Self {
            steps: Vec::new(),
            locals: Vec::new(),
            free: Vec::new(),
        };
        for &(slot, label) in names {
            if label.is_none() && called.register(slot).is_none() {
                (TEMPORARIES + called.locals.len() < REGISTERS).then_some(())?;
                called.locals.push(slot);
            }
        }
        let mut renamer = Renamer { called, names };
        let ops: Vec<Op> = ops
            .iter()
            .map(|&op| renamer.op(op).unwrap_or(Op::Leave))
            .collect();
        let mut called = renamer.called;
        called.steps = fusion::steps(&ops);
        called.free.sort_unstable_by_key(|slot| slot.0);
        called.free.dedup();
        Some(called)
    }

    pub fn register(&self, slot: Slot) -> Option<u8> {
        let place = self.locals.iter().position(|&own| own == slot)?;
        Some((TEMPORARIES + place) as u8)
    }
}

struct Renamer<'a> {
    called: Called,
    names: &'a [(Slot, Option<i64>)],
}

enum Use {
    Local(u8),
    Label(i64),
    Free,
}

impl Renamer<'_> {
    fn name(&mut self, slot: Slot) -> Use {
        match self.names.iter().find(|own| own.0 == slot) {
            Some(&(_, Some(line))) => Use::Label(line),
            _ if let Some(register) = self.called.register(slot) => Use::Local(register),
            _ => {
                self.called.free.push(slot);
                Use::Free
            }
        }
    }

    /// A register holds no array.
    fn array(&mut self, slot: Slot) -> Option<()> {
        matches!(self.name(slot), Use::Free).then_some(())
    }

    fn term(&mut self, term: Term) -> Option<Term> {
        Some(match term {
            Term::Variable { slot, .. } | Term::Label(slot) | Term::Outer(slot) => {
                match self.name(slot) {
                    Use::Local(register) => Term::Local(register),
                    Use::Label(line) => Term::Constant(Sort::Int, line),
                    Use::Free => term,
                }
            }
            Term::Length(slot) => self.array(slot).map(|()| term)?,
            Term::Constant(..) | Term::Register(_) | Term::Local(_) => term,
        })
    }

    /// `None` if the operation must be left to the instructions.
    fn op(&mut self, op: Op) -> Option<Op> {
        Some(match op {
            Op::Load(term) => Op::Load(self.term(term)?),
            Op::Apply(function, term) => Op::Apply(function, self.term(term)?),
            Op::Compare(function, truths, term) => Op::Compare(function, truths, self.term(term)?),
            Op::BranchIf(term) => Op::BranchIf(self.term(term)?),
            Op::Check(term) => Op::Check(self.term(term)?),
            Op::Store(slot) => match self.name(slot) {
                Use::Local(register) => Op::Keep(register),
                Use::Label(_) => return None,
                Use::Free => op,
            },
            Op::JumpIf(line) => match line.label.map(|slot| self.name(slot)) {
                Some(Use::Local(_) | Use::Free) => return None,
                _ => Op::JumpIf(Line {
                    label: None,
                    ..line
                }),
            },
            Op::Index(Element { array, .. })
            | Op::Amend(Element { array, .. }, _)
            | Op::Append(array, _) => self.array(array).map(|()| op)?,
            Op::NextItem { .. } => return None,
            Op::Keep(_)
            | Op::Monadic(_)
            | Op::CheckOrigin
            | Op::Branch
            | Op::Jump(_)
            | Op::Test(_)
            | Op::JumpIfLeft(_)
            | Op::Call(_)
            | Op::Receive { .. }
            | Op::Discard
            | Op::Return { .. }
            | Op::Leave => op,
        })
    }
}
