//! Routines: a second form of a function that is run often, for its work on single items.
//!
//! A routine computes in an accumulator and a few registers, with no operand stack. Each statement
//! is cut after every assignment and call, and a piece has no effect until its last operation. If
//! an operation meets anything else (an array, an error, ATTN) the routine is left at the
//! [`Point`] where that piece began, and the ordinary instructions go on from there. So a routine
//! changes no result, reports nothing, and is never part of a saved state.

mod assembly;
mod called;
mod formula;
pub mod fusion;
mod statement;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub use assembly::Given;
pub use called::Called;

use super::{Class, Code, Position, Reader, Scope, Slot};
use crate::array::{Single, Sort, SpaceId};
use crate::dialect::{Along, DyadicScalar, MonadicScalar};
use crate::primitive::Context;

/// How many registers a call has. A dfn's arguments come first.
pub const REGISTERS: usize = 64;
/// Those after so many are for the locals of a function that is [`Called`].
pub const TEMPORARIES: usize = 32;
pub const RIGHT: u8 = 0;
pub const LEFT: u8 = 1;

/// Where an operation finds an argument.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Term {
    Constant(Sort, i64),
    Register(u8),
    /// In a branch or a condition, a vector of one item is as good as a scalar.
    Variable {
        slot: Slot,
        may_be_vector: bool,
    },
    Label(Slot),
    /// A register that may have no value, such as that of `⍺`.
    Local(u8),
    /// A name that a dfn has not assigned.
    Outer(Slot),
    /// `⍴V`, which is a vector.
    Length(Slot),
}

/// An operation. A dyadic function has the term on its left and the accumulator on its right.
/// A jump names the index of an operation.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Op {
    Load(Term),
    Keep(u8),
    Apply(DyadicScalar, Term),
    /// A relation, with a bit for what it gives if the term is less, equal or greater.
    Compare(DyadicScalar, u8, Term),
    Monadic(MonadicScalar),
    Index(Element),
    Store(Slot),
    /// Assigns a register to an element.
    Amend(Element, u8),
    Append(Slot, Along),
    /// The name is an ordinary variable, and so can be read late.
    Check(Term),
    /// `⍳1` is 1.
    CheckOrigin,
    Branch,
    BranchIf(Term),
    /// A `BranchIf` to a line that is known.
    JumpIf(Line),
    Jump(u32),
    /// Jumps to the first for 0, and to the second for 1.
    Test([u32; 2]),
    JumpIfLeft(u32),
    /// Assigns the next item of the `:For` at this line and part, and jumps to its body.
    NextItem {
        slot: Slot,
        opener: [u32; 2],
        body: u32,
    },
    Call(Invocation),
    /// Keeps the result of a call, which must have given one unless it is the whole statement.
    Receive {
        register: u8,
        is_needed: bool,
    },
    /// Ends a statement whose result would not be shown.
    Discard,
    /// A dfn gives the accumulator, and `None` leaves it as shy as it came.
    Return {
        shy: Option<bool>,
    },
    /// What starts here is left to the instructions.
    Leave,
}

/// An operation, with the code of the [run](fusion) that it begins.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub op: Op,
    pub code: u8,
}

/// Where a branch goes.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// The label that must still have the number, if the branch names one.
    pub label: Option<Slot>,
    pub number: u32,
    pub target: u32,
}

/// The item of a variable that the accumulator picks, together with a register if it is a matrix.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub array: Slot,
    pub column: Option<u8>,
}

/// A call. The accumulator is its leftmost argument.
#[derive(Clone, Copy, Debug)]
pub struct Invocation {
    pub slot: Slot,
    pub arguments: u8,
    /// The register of the right argument, if there are two.
    pub right: u8,
    pub weight: u16,
    /// Its result is that of the dfn which makes it.
    pub is_tail: bool,
}

/// A place at which the instructions can take over.
#[derive(Debug)]
pub struct Point {
    pub position: Position,
    pub resume: Resume,
    /// What a dfn has assigned so far.
    pub locals: Vec<(Slot, u8)>,
}

#[derive(Debug)]
pub enum Resume {
    Start,
    /// The statement had not been compiled when the routine was made.
    Unknown,
    /// Where its control structure enters it.
    Clause,
    Within {
        code: Rc<Code>,
        next: usize,
        operands: Vec<Held>,
    },
}

/// An operand that the instructions would have on their stack.
#[derive(Clone, Copy, Debug)]
pub enum Held {
    Constant(Single),
    Register(u8),
    Variable(Slot),
    Function(Slot),
}

#[derive(Debug)]
pub struct Routine {
    pub steps: Vec<Step>,
    pub called: Option<Rc<Called>>,
    /// The first operation of each line. That of line 0 returns.
    pub lines: Vec<u32>,
    /// That of each statement, in order, and last of what follows them all.
    statements: Vec<(Position, u32)>,
    points: Vec<Point>,
    /// For each operation, the point that it goes back to.
    point_of: Vec<u32>,
    reader: Reader,
    space: SpaceId,
    assumptions: Vec<(Slot, Class)>,
    /// The workspace's count of class changes when the assumptions last held.
    pub verified: Cell<u64>,
    /// How often it has been left for a statement that it does not know.
    pub misses: Cell<usize>,
    /// How many more calls are to be made by the instructions.
    rest: Cell<u8>,
}

impl Routine {
    /// A call that is left half way costs more than it saves, and the next few would be too.
    #[inline]
    pub fn take_rest(&self) {
        self.rest.set(16);
    }

    /// Counts a call, and says whether the instructions are to make it.
    #[inline]
    pub fn rests(&self) -> bool {
        self.rest.replace(self.rest.get().saturating_sub(1)) > 0
    }

    /// The operation with which to go to a statement, or to the next if there is none.
    #[inline]
    pub fn entry(&self, (line, part): Position) -> usize {
        if part == 0 {
            return *self.lines.get(line).unwrap_or(&self.lines[0]) as usize;
        }
        let earlier = self.statements.partition_point(|own| own.0 < (line, part));
        self.statements[earlier].1 as usize
    }

    #[inline]
    pub fn point(&self, op: usize) -> &Point {
        &self.points[self.point_of[op] as usize]
    }

    /// Whether there is nothing to gain by entering here.
    #[inline]
    pub fn is_idle(&self, op: usize) -> bool {
        matches!(self.steps[op].op, Op::Leave) && !matches!(self.point(op).resume, Resume::Unknown)
    }

    /// Whether it was made for this namespace and this system's numbers.
    #[inline(always)]
    pub fn suits(&self, space: SpaceId, cx: &Context) -> bool {
        let Reader {
            dialect,
            floats,
            decimal,
        } = self.reader;
        self.space == space
            && std::ptr::eq(dialect, cx.dialect)
            && (floats, decimal) == (cx.floats, cx.decimal)
    }

    pub fn assumptions_hold(&self, scope: &impl Scope) -> bool {
        let holds = |&(slot, class): &(Slot, Class)| {
            scope.class(slot) == class && scope.on_path(slot).is_none()
        };
        self.assumptions.iter().all(holds)
    }
}

/// Where a function keeps its routine, and counts the need for a new one.
#[derive(Debug, Default)]
pub struct Shelf {
    routine: RefCell<Option<Rc<Routine>>>,
    misses: Cell<usize>,
    made: Cell<u32>,
}

impl Shelf {
    /// A routine costs about as much to make as so many statements take to run, for each of its own.
    const PATIENCE: usize = 4;

    #[inline(always)]
    pub fn get(&self) -> Option<Rc<Routine>> {
        self.routine.borrow().clone()
    }

    pub fn clear(&self) {
        self.routine.take();
    }

    /// How many misses a function of this size must have before a routine is made. It doubles
    /// each time, so that one which is always out of date costs little.
    #[inline]
    pub fn patience(&self, size: usize) -> usize {
        (Self::PATIENCE * size) << self.made.get().min(20)
    }

    /// Counts a miss while there is no routine, and says whether it is time for one.
    #[inline]
    pub fn is_due(&self, size: usize) -> bool {
        self.misses.replace(self.misses.get() + 1) >= self.patience(size)
    }

    pub fn put(&self, routine: Option<Routine>) {
        self.routine.replace(routine.map(Rc::new));
        self.misses.set(0);
        self.made.set(self.made.get().saturating_add(1));
    }
}
