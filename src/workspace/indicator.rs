//! The state indicator: every line and call in progress, with its operands and locals.
//!
//! It lives on the heap and not on Rust's stack, so a computation can be suspended anywhere,
//! saved, and resumed in another process.

use std::rc::Rc;

use super::{Binding, Function, Names};
use crate::array::{Value, room};
use crate::error::{ErrorKind, Result};
use crate::syntax::{Code, Instruction, Slot};

/// What a level and each of its locals take in the workspace.
const LEVEL_SIZE: usize = 72;
const LOCAL_SIZE: usize = 24;
/// What a line that belongs to no function takes, for each instruction.
const INSTRUCTION_SIZE: usize = 128;

#[derive(Debug, Default)]
pub struct Indicator {
    /// Outermost first.
    pub levels: Vec<Level>,
    pub operands: Vec<Operand>,
    pub shadows: Vec<Shadow>,
}

#[derive(Debug)]
pub struct Level {
    pub activity: Activity,
    /// The line in progress. A suspended function and a waiting `⎕` have none.
    pub code: Option<Rc<Code>>,
    /// Its next instruction.
    pub next: usize,
    /// How many operands and shadows belong to outer levels.
    pub operands: usize,
    pub shadows: usize,
    /// How much of XM6's parser stack is in use beneath this level's line.
    pub depth: u32,
    size: u32,
}

#[derive(Debug)]
pub enum Activity {
    /// A line typed for immediate execution.
    Typed,
    Execute,
    /// `⎕` input.
    Input,
    Call(Call),
}

#[derive(Debug)]
pub struct Call {
    pub function: Rc<Function>,
    pub line: usize,
    pub suspended: bool,
    /// The function has been erased or changed, so the level can only return.
    pub damaged: bool,
}

/// What a name meant before a call hid it.
#[derive(Debug)]
pub struct Shadow {
    pub slot: Slot,
    pub outer: Binding,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Value(Value),
    /// A variable that will be read when it is used.
    Variable(Slot),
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
        self.call().is_some_and(|call| call.suspended)
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        room::refund(self.size as usize);
    }
}

impl Indicator {
    /// Adds a level, if the workspace has room. The caller then hides its locals.
    #[inline]
    pub fn push(&mut self, activity: Activity, code: Option<Rc<Code>>, depth: u32) -> Result<()> {
        let (locals, size) = match (&activity, &code) {
            (Activity::Call(call), _) => {
                let locals = call.function.locals.len();
                (locals, LEVEL_SIZE + LOCAL_SIZE * locals)
            }
            // A full workspace must still take the `→` that empties it.
            (Activity::Typed, _) => (0, 0),
            (_, code) => {
                let instructions = code.as_ref().map_or(0, |code| code.instructions.len());
                (0, LEVEL_SIZE + INSTRUCTION_SIZE * instructions)
            }
        };
        let size = u32::try_from(size).unwrap_or(u32::MAX);
        room::require(size as usize)?;
        if self.levels.try_reserve(1).is_err() || self.shadows.try_reserve(locals).is_err() {
            return Err(ErrorKind::WsFull
                .because("the computer has no more memory to give")
                .notable());
        }
        room::charge(size as usize);
        self.levels.push(Level {
            activity,
            code,
            next: 0,
            operands: self.operands.len(),
            shadows: self.shadows.len(),
            depth,
            size,
        });
        Ok(())
    }

    /// Gives a name a local meaning in the top level.
    #[inline]
    pub fn hide(&mut self, names: &mut Names, slot: Slot, binding: Binding) {
        let outer = names.bind(slot, binding);
        self.shadows.push(Shadow { slot, outer });
    }

    /// Removes the top level, with its operands, and brings back what it hid.
    #[inline]
    pub fn pop(&mut self, names: &mut Names) -> Option<Level> {
        let level = self.levels.pop()?;
        self.operands.truncate(level.operands);
        while self.shadows.len() > level.shadows {
            if let Some(Shadow { slot, outer }) = self.shadows.pop() {
                names.bind(slot, outer);
            }
        }
        Some(level)
    }

    /// The names that the level at this index hides, in the order of `)SIV`.
    pub fn shadows_of(&self, index: usize) -> impl DoubleEndedIterator<Item = &Shadow> {
        let end = self
            .levels
            .get(index + 1)
            .map_or(self.shadows.len(), |inner| inner.shadows);
        self.shadows[self.levels[index].shadows..end].iter().rev()
    }

    /// The calls, innermost first.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.levels.iter().rev().filter_map(Level::call)
    }

    /// The undamaged calls of a function, innermost first.
    pub fn calls_of<'a>(&'a self, function: &'a Rc<Function>) -> impl Iterator<Item = &'a Call> {
        self.calls()
            .filter(|call| !call.damaged && Rc::ptr_eq(&call.function, function))
    }

    pub fn calls_of_mut<'a>(
        &'a mut self,
        function: &'a Rc<Function>,
    ) -> impl Iterator<Item = &'a mut Call> {
        let calls = self.levels.iter_mut().rev().filter_map(Level::call_mut);
        calls.filter(|call| !call.damaged && Rc::ptr_eq(&call.function, function))
    }

    /// Marks the calls of a function that is no more, and says whether there were any.
    pub fn damage(&mut self, function: &Rc<Function>) -> bool {
        self.calls_of_mut(function)
            .map(|call| call.damaged = true)
            .count()
            > 0
    }

    pub fn awaits_input(&self) -> bool {
        self.levels
            .last()
            .is_some_and(|level| matches!(level.activity, Activity::Input))
    }
}
