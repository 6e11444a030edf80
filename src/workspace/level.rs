//! One level of the state indicator, and the operands and blocks that belong to it.

use std::rc::Rc;

use super::{Callable, Frame, Function, Locals};
use crate::array::{SpaceId, Value, room};
use crate::syntax::{Code, Instruction, Position, Slot};

#[derive(Debug)]
pub struct Level {
    pub activity: Activity,
    /// The statement in progress. A suspended function, a waiting `⎕` and a loop have none.
    pub code: Option<Rc<Code>>,
    /// Its next instruction.
    pub next: usize,
    pub space: SpaceId,
    /// The locals of the dfn that it is in.
    pub frame: Option<Rc<Frame>>,
    /// How many operands, shadows and blocks belong to outer levels.
    pub operands: usize,
    pub shadows: usize,
    pub blocks: usize,
    /// How much of XM6's parser stack is in use beneath this level's line.
    pub depth: u32,
    pub hides_settings: bool,
    pub(super) size: u32,
}

#[derive(Debug)]
pub enum Activity {
    /// A line typed for immediate execution.
    Typed,
    /// The text of a trap, which runs as a typed line does, except that it is not trapped.
    Trap,
    Execute,
    /// `⎕` input.
    Input,
    Call(Call),
    Dfn(DfnCall),
    /// A primitive that calls functions or waits. All its state is its count of turns and its
    /// operands, so it can be suspended and saved as a line can.
    Loop {
        kind: Loop,
        turn: usize,
    },
}

#[derive(Debug)]
pub struct Call {
    pub function: Rc<Function>,
    pub line: usize,
    pub suspended: bool,
    /// The function has been erased or changed, so the level can only return.
    pub damaged: bool,
}

#[derive(Debug)]
pub struct DfnCall {
    pub dfn: Callable,
    /// The statement that it has reached.
    pub part: usize,
    pub suspended: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loop {
    /// One call, in the level's namespace.
    Call,
    Each,
    Outer,
    Inner,
    /// One item of an inner product.
    Pair,
    /// A reduction, a scan or windows: a fold for each item of the result.
    Lanes,
    Fold,
    Compose,
    Power,
    Distribute,
    Modify,
    /// The base of a spawned thread.
    Thread,
    Delay,
    Synchronise,
    /// A wait for tokens.
    Tokens,
    /// The statements of a namespace's script.
    Script,
    /// The matches of `⎕R` or `⎕S`, for a function to transform.
    Matches,
    /// A line waits for the session.
    Request,
}

impl Loop {
    /// With their names in a saved workspace, and the glyphs that `)SI` shows.
    pub const ALL: [(Self, &str, &str); 18] = [
        (Self::Call, "call", ""),
        (Self::Each, "each", "¨"),
        (Self::Outer, "outer", "."),
        (Self::Inner, "inner", "."),
        (Self::Pair, "pair", ""),
        (Self::Lanes, "lanes", "/"),
        (Self::Fold, "fold", ""),
        (Self::Compose, "compose", "∘"),
        (Self::Power, "power", "⍣"),
        (Self::Distribute, "distribute", ""),
        (Self::Modify, "modify", ""),
        (Self::Thread, "thread", "&"),
        (Self::Delay, "delay", ""),
        (Self::Synchronise, "synchronise", ""),
        (Self::Tokens, "tokens", ""),
        (Self::Script, "script", ""),
        (Self::Matches, "matches", ""),
        (Self::Request, "request", ""),
    ];
}

/// A control structure that has been entered, or an error guard that has been set.
#[derive(Debug)]
pub struct Block {
    /// It ends when execution leaves the statements after `start`, through `end`.
    pub start: Position,
    pub end: Position,
    pub kind: BlockKind,
}

#[derive(Debug)]
pub enum BlockKind {
    For {
        items: Value,
        next: usize,
    },
    Select(Value),
    Trap(Vec<i64>),
    /// With the namespace to go back to.
    With(SpaceId),
    Hold(Vec<String>),
    /// With the dfn's locals as they were when it was set.
    Guard {
        events: Vec<i64>,
        locals: Box<Locals>,
    },
}

#[derive(Clone, Debug)]
pub enum Operand {
    Value(Value),
    /// A variable that will be read when it is used, or that is to be assigned.
    Variable(Slot),
    Function(Callable),
    /// An omitted subscript or item, or what a call gives that has no result.
    Omitted,
    /// The items of `(A;B)` or of an axis, from left to right.
    List(Box<List>),
}

#[derive(Clone, Debug)]
pub struct List(pub Vec<Operand>);

impl Operand {
    pub fn list(items: Vec<Self>) -> Self {
        Self::List(Box::new(List(items)))
    }

    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn callable(&self) -> Option<&Callable> {
        match self {
            Self::Function(callable) => Some(callable),
            _ => None,
        }
    }
}

impl From<Option<Value>> for Operand {
    fn from(value: Option<Value>) -> Self {
        value.map_or(Self::Omitted, Self::Value)
    }
}

impl Level {
    #[inline]
    pub fn call(&self) -> Option<&Call> {
        match &self.activity {
            Activity::Call(call) => Some(call),
            _ => None,
        }
    }

    #[inline]
    pub fn call_mut(&mut self) -> Option<&mut Call> {
        match &mut self.activity {
            Activity::Call(call) => Some(call),
            _ => None,
        }
    }

    /// The depth of a level that this one starts. XM6 counts the line in progress, the call,
    /// and the parentheses and brackets around it.
    #[inline]
    pub fn depth_above(&self) -> u32 {
        let call = self
            .code
            .as_ref()
            .and_then(|code| code.instructions.get(self.next.checked_sub(1)?));
        self.depth.saturating_add(match call {
            Some(&(Instruction::Call { weight, .. } | Instruction::EvaluatedInput { weight })) => {
                2 + u32::from(weight)
            }
            Some(_) => 2,
            None => 0,
        })
    }

    pub fn is_suspended(&self) -> bool {
        matches!(
            self.activity,
            Activity::Call(Call {
                suspended: true,
                ..
            }) | Activity::Dfn(DfnCall {
                suspended: true,
                ..
            })
        )
    }

    /// The name of the function that it calls, which for a dfn may be empty, and its home.
    pub fn callee(&self) -> Option<(&str, SpaceId)> {
        match &self.activity {
            Activity::Call(call) => Some((&call.function.header.name, call.function.space)),
            Activity::Dfn(call) => call
                .dfn
                .as_dfn()
                .map(|dfn| (dfn.name.as_deref().unwrap_or_default(), dfn.space)),
            _ => None,
        }
    }

    /// The full name of that function.
    pub fn path(&self, names: &super::Names) -> Option<String> {
        self.callee()
            .map(|(name, space)| format!("{}.{name}", names.path(space)))
    }

    /// Whether it is the call of a function whose text is hidden.
    pub fn is_locked(&self) -> bool {
        match &self.activity {
            Activity::Call(call) => call.function.locked,
            Activity::Dfn(call) => call.dfn.as_dfn().is_some_and(super::Dfn::is_locked),
            _ => false,
        }
    }

    /// Whether it is the call of a defined function or a dfn.
    pub fn is_function(&self) -> bool {
        matches!(self.activity, Activity::Call(_) | Activity::Dfn(_))
    }

    /// The line that a function has reached. A dfn's first is 0.
    pub fn line(&self, reader: crate::syntax::Reader) -> Option<usize> {
        match &self.activity {
            Activity::Call(call) => Some(call.line),
            Activity::Dfn(call) => Some(call.dfn.as_dfn()?.script.source(reader).row_of(call.part)),
            _ => None,
        }
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        room::refund(self.size as usize);
    }
}
