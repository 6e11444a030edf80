//! A compiled line: instructions for a stack of operands, each remembering its tokens.
//!
//! What a line means depends on the classes of its names, so the code records what it
//! assumed, and is compiled again when that no longer holds.

use std::cell::Cell;
use std::rc::Rc;

use super::{Control, Name, Reader, Token, flat};
use crate::array::Value;
use crate::dialect::vocabulary::{Service, Setting};
use crate::dialect::{Along, Dyadic, DyadicScalar, Monadic};
use crate::error::Error;

/// A name, by its number in the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u32);

/// What a name is to the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A variable, a label, or nothing yet.
    Value,
    Niladic,
    Function,
    Group,
}

/// The names among which a line is compiled.
pub trait Scope {
    fn slot(&mut self, name: &Name) -> Slot;
    fn class(&self, slot: Slot) -> Class;
}

/// Where a line stands, which decides what it may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Statement,
    /// The answer to `⎕`.
    Answer,
}

/// Operands are pushed from right to left: the right argument, any axis, the left argument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    Constant(u32),
    /// Checks that the variable has a value, and pushes a reference to it.
    Refer(Slot),
    Fetch(Slot),
    Setting(Setting),
    /// An omitted subscript or item.
    Omitted,
    /// Gathers so many operands into a list.
    List(u32),
    /// Moves the top operand down beneath so many others.
    Bury(u8),
    Monadic {
        function: Monadic,
        axis: bool,
    },
    Dyadic {
        function: Dyadic,
        axis: bool,
    },
    /// A dyadic scalar function without an axis, which most of a program is made of.
    Scalar(DyadicScalar),
    Reduce {
        function: DyadicScalar,
        along: Along,
        axis: bool,
    },
    Scan {
        function: DyadicScalar,
        along: Along,
        axis: bool,
    },
    Inner(DyadicScalar, DyadicScalar),
    Outer(DyadicScalar),
    Index(u32),
    Service {
        service: Service,
        arguments: u8,
    },
    /// The weight is what the call's surroundings take on XM6's parser stack.
    Call {
        slot: Slot,
        arguments: u8,
        weight: u16,
    },
    EvaluatedInput {
        weight: u16,
    },
    CharacterInput,
    /// Fails if the call before it gave no value.
    Require,
    Assign(Slot),
    AssignIndexed(Slot, u32),
    AssignSetting(Setting),
    AssignSettingIndexed(Setting, u32),
    Output {
        bare: bool,
    },
    Control(Control, Slot),
    /// DOMAIN ERROR if the operand so far beneath the top holds characters.
    RefuseCharacters(u8),
    /// Raises one of the code's faults.
    Fail(u32),
    Branch,
    /// `→` alone.
    Escape,
    Finish(Ending),
}

/// What becomes of a statement's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Shown,
    Assigned,
    /// It is the result of a call, which may have been an assignment itself.
    Returned,
    /// The line is empty or a comment.
    Nothing,
}

impl Instruction {
    /// By how much it changes the number of operands.
    fn effect(self) -> i64 {
        use Instruction::*;
        match self {
            Constant(_) | Refer(_) | Fetch(_) | Setting(_) | Omitted => 1,
            EvaluatedInput { .. } | CharacterInput => 1,
            List(count) => 1 - i64::from(count),
            Monadic { axis, .. } | Reduce { axis, .. } | Scan { axis, .. } => -i64::from(axis),
            Dyadic { axis, .. } => -1 - i64::from(axis),
            Scalar(_) | Inner(..) | Outer(_) => -1,
            Index(count) | AssignIndexed(_, count) | AssignSettingIndexed(_, count) => {
                -i64::from(count)
            }
            Service { arguments, .. } | Call { arguments, .. } => 1 - i64::from(arguments),
            Bury(_) | Require | Assign(_) | AssignSetting(_) | Output { .. } | Control(..) => 0,
            RefuseCharacters(_) | Fail(_) | Branch | Escape | Finish(_) => 0,
        }
    }

    /// Whether other lines can run before this instruction is done.
    fn can_wait(self) -> bool {
        matches!(
            self,
            Self::Call { .. } | Self::Service { .. } | Self::EvaluatedInput { .. }
        )
    }
}

/// How far the parser had come at an instruction, as indices of tokens.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    /// The function or name that the instruction stands for.
    pub own: u32,
    /// The leftmost token taken, which most errors mark.
    pub taken: u32,
    /// The token that a syntax error marks.
    pub seen: u32,
}

/// The class that a name had when it was compiled.
#[derive(Clone, Copy, Debug)]
pub struct Assumption {
    pub token: u32,
    pub slot: Slot,
    pub class: Class,
}

#[derive(Debug)]
pub struct Code {
    pub text: Rc<str>,
    pub reader: Reader,
    pub place: Place,
    pub tokens: Vec<Token>,
    pub instructions: Vec<Instruction>,
    pub marks: Vec<Mark>,
    pub constants: Vec<Value>,
    pub faults: Vec<Error>,
    pub assumptions: Vec<Assumption>,
    /// The workspace's count of class changes when the assumptions last held.
    pub verified: Cell<u64>,
}

impl Code {
    /// Compiles a line. `settled` gives the classes of names, by position in the text, that
    /// a half-evaluated line has already passed; the others are looked up in the scope.
    pub fn compile(
        text: Rc<str>,
        reader: Reader,
        place: Place,
        scope: &mut dyn Scope,
        settled: &[(usize, Class)],
    ) -> Self {
        let read = reader.tokenize(&text);
        let mut code = Self {
            text,
            reader,
            place,
            tokens: Vec::new(),
            instructions: Vec::with_capacity(read.tokens.len() + 1),
            marks: Vec::with_capacity(read.tokens.len() + 1),
            constants: Vec::new(),
            faults: Vec::new(),
            assumptions: Vec::new(),
            verified: Cell::new(0),
        };
        flat::compile(&mut code, &read, scope, settled);
        code.tokens = read.tokens;
        code
    }

    pub fn assumptions_hold(&self, scope: &dyn Scope) -> bool {
        self.assumptions
            .iter()
            .all(|name| scope.class(name.slot) == name.class)
    }

    /// The position in the text of the call that precedes this instruction.
    pub fn call_before(&self, next: usize) -> usize {
        self.tokens[self.marks[next - 1].own as usize].start
    }

    /// The instruction that follows the call at this position in the text.
    pub fn after_call(&self, position: usize) -> Option<usize> {
        (1..self.instructions.len()).find(|&next| {
            self.instructions[next - 1].can_wait() && self.call_before(next) == position
        })
    }

    /// The classes of the names that the parser had met before this instruction.
    pub fn settled_before(&self, next: usize) -> Vec<(usize, Class)> {
        let mark = self.marks[next - 1];
        let met = self
            .assumptions
            .iter()
            .filter(|name| name.token >= mark.seen.min(mark.taken));
        met.map(|name| (self.tokens[name.token as usize].start, name.class))
            .collect()
    }

    /// How many operands wait beneath the result of the call before this instruction.
    pub fn operands_waiting(&self, next: usize) -> usize {
        let operands: i64 = self.instructions[..next]
            .iter()
            .map(|step| step.effect())
            .sum();
        usize::try_from(operands - 1).unwrap_or(0)
    }
}
