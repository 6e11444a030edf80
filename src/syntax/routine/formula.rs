//! The way to compute one operand in the accumulator. It has no effect, so its parts may run in
//! any order.

use super::{Element, Held, Op, Term};
use crate::array::Single;
use crate::dialect::DyadicScalar;
use crate::primitive::numeric;
use crate::syntax::Slot;

pub(super) struct Formula {
    first: Term,
    ops: Vec<Op>,
    /// It has a [`Term::Length`], so it serves only where a vector of one item would.
    is_vector: bool,
}

impl From<Term> for Formula {
    fn from(first: Term) -> Self {
        Self {
            first,
            ops: Vec::new(),
            is_vector: matches!(first, Term::Length(_)),
        }
    }
}

impl Formula {
    pub fn variable(slot: Slot) -> Self {
        Self::from(Term::Variable {
            slot,
            may_be_vector: false,
        })
    }

    /// Its term, if that is all it is.
    pub fn bare(&self) -> Option<Term> {
        self.ops.is_empty().then_some(self.first)
    }

    /// The variable that it is.
    pub fn name(&self) -> Option<Slot> {
        match self.bare()? {
            Term::Variable { slot, .. } | Term::Outer(slot) => Some(slot),
            _ => None,
        }
    }

    /// Where it is, if no effect can change it.
    pub fn held(&self) -> Option<Held> {
        match self.bare()? {
            Term::Constant(sort, word) => Some(Held::Constant(Single { sort, word })),
            Term::Register(register) => Some(Held::Register(register)),
            _ => None,
        }
    }

    pub fn scalar(self) -> Option<Self> {
        (!self.is_vector).then_some(self)
    }

    pub fn then(mut self, op: Op) -> Self {
        self.ops.push(op);
        self
    }

    pub fn applied(mut self, function: DyadicScalar, left: Term) -> Self {
        self.is_vector |= matches!(left, Term::Length(_));
        self.then(Op::Apply(function, left))
    }

    pub fn combined(self, function: DyadicScalar, left: Self, register: u8) -> Self {
        self.after(left, register)
            .applied(function, Term::Register(register))
    }

    /// Computes another first, and keeps it in a register.
    pub fn after(self, mut other: Self, register: u8) -> Self {
        other.ops.extend([Op::Keep(register), Op::Load(self.first)]);
        other.ops.extend(self.ops);
        other.is_vector |= self.is_vector;
        other
    }

    /// For a use in which a vector of one item is as good as a scalar. Two such vectors
    /// would index a matrix to a matrix, so there the variables stay strict.
    pub fn loosened(mut self) -> Self {
        let is_matrix = |op: &Op| {
            matches!(
                op,
                Op::Index(Element {
                    column: Some(_),
                    ..
                })
            )
        };
        let is_strict = self.ops.iter().any(is_matrix);
        let terms = self.ops.iter_mut().filter_map(|op| match op {
            Op::Load(term) | Op::Apply(_, term) => Some(term),
            _ => None,
        });
        for term in terms.chain([&mut self.first]) {
            if let Term::Variable { may_be_vector, .. } = term {
                *may_be_vector = !is_strict;
            }
        }
        self.is_vector = false;
        self
    }

    /// Its operations, given the register that the accumulator already equals.
    pub fn into_ops(self, mirrored: Option<u8>) -> impl Iterator<Item = Op> {
        let is_loaded = matches!(self.first, Term::Register(own) if Some(own) == mirrored);
        let load = (!is_loaded).then_some(Op::Load(self.first));
        load.into_iter().chain(self.ops).map(specialised)
    }
}

fn specialised(op: Op) -> Op {
    match op {
        Op::Apply(function, term) if let Some(truths) = numeric::relation(function) => {
            let bits = truths
                .iter()
                .rfold(0, |bits, &own| bits << 1 | u8::from(own));
            Op::Compare(function, bits, term)
        }
        _ => op,
    }
}
