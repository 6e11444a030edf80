//! The state indicator: every line and call in progress, with its operands and locals.
//!
//! It lives on the heap and not on Rust's stack, so a computation can be suspended anywhere,
//! saved, and resumed in another process.

use std::rc::Rc;

use super::{Activity, Binding, Block, Call, Frame, Function, Level, Names, Operand};
use crate::array::{SpaceId, Value, room};
use crate::error::Result;
use crate::syntax::Slot;

/// What a level and each of its locals take in the workspace.
const LEVEL_SIZE: usize = 72;
const DFN_SIZE: usize = 320;
const LOOP_SIZE: usize = 192;
const LOCAL_SIZE: usize = 24;
/// What a line that belongs to no function takes, for each token.
const TOKEN_SIZE: usize = 256;

/// What a level of this size takes with its locals.
#[inline(always)]
fn charge_of(size: usize, locals: usize) -> u32 {
    u32::try_from(size + LOCAL_SIZE * locals).unwrap_or(u32::MAX)
}

#[derive(Debug, Default)]
pub struct Indicator {
    /// Outermost first.
    pub levels: Vec<Level>,
    pub operands: Vec<Operand>,
    pub shadows: Vec<Shadow>,
    pub blocks: Vec<Block>,
}

/// What a name meant before a call hid it.
#[derive(Debug)]
pub struct Shadow {
    pub slot: Slot,
    pub outer: Binding,
}

impl Indicator {
    /// Adds a level, if the workspace has room. The caller then hides its locals.
    #[inline(always)]
    pub fn push(
        &mut self,
        activity: Activity,
        space: SpaceId,
        frame: Option<Rc<Frame>>,
    ) -> Result<&mut Level> {
        let (size, locals) = match &activity {
            Activity::Call(call) => (LEVEL_SIZE, call.function.locals.len()),
            Activity::Dfn(_) => (DFN_SIZE, 0),
            Activity::Loop { .. } => (LOOP_SIZE, 0),
            // A full workspace must still take the `→` that empties it.
            Activity::Typed | Activity::Trap => (0, 0),
            Activity::Execute | Activity::Input => (LEVEL_SIZE, 0),
        };
        let size = self.make_room(size, locals)?;
        Ok(self
            .levels
            .push_mut(self.level(activity, space, frame, size)))
    }

    /// The same for a call, of which so many operands on top are the arguments.
    /// Everything is made in its place, for the reason that [`push_with`](Self::push_with) gives.
    #[inline(always)]
    pub fn push_call(
        &mut self,
        function: &Rc<Function>,
        operands: usize,
        depth: u32,
    ) -> Result<()> {
        let size = self.make_room(LEVEL_SIZE, function.locals.len())?;
        assert!(self.levels.len() < self.levels.capacity());
        let call = Call {
            function: function.clone(),
            line: 0,
            suspended: false,
            damaged: false,
        };
        let level = self.level(Activity::Call(call), function.space, None, size);
        let level = self.levels.push_mut(level);
        (level.operands, level.depth) = (level.operands - operands, depth);
        Ok(())
    }

    #[inline(always)]
    fn make_room(&mut self, size: usize, locals: usize) -> Result<u32> {
        let size = charge_of(size, locals);
        // A typed line must start even when the computer's memory has run out, so others leave it a place.
        let places = if size == 0 {
            1
        } else {
            room::require(size as usize).map(|()| 2)?
        };
        let is_full = self.levels.capacity() - self.levels.len() < places
            || self.shadows.capacity() - self.shadows.len() < locals;
        if is_full
            && (self.levels.try_reserve(places).is_err()
                || self.shadows.try_reserve(locals).is_err())
        {
            return Err(room::no_memory());
        }
        room::charge(size as usize);
        Ok(size)
    }

    #[inline(always)]
    fn level(
        &self,
        activity: Activity,
        space: SpaceId,
        frame: Option<Rc<Frame>>,
        size: u32,
    ) -> Level {
        Level {
            activity,
            code: None,
            next: 0,
            space,
            frame,
            operands: self.operands.len(),
            shadows: self.shadows.len(),
            blocks: self.blocks.len(),
            depth: 0,
            hides_settings: false,
            size,
        }
    }

    /// Charges the top level for a text of so many tokens and bytes, which the next level must
    /// make room for.
    pub fn charge_text(&mut self, tokens: usize, bytes: usize) {
        if let Some(level) = self.levels.last_mut() {
            let size = u32::try_from(((tokens + 2) * TOKEN_SIZE).max(bytes))
                .unwrap_or(u32::MAX)
                .min(u32::MAX - level.size);
            room::charge(size as usize);
            level.size += size;
        }
    }

    /// Gives a name a local meaning in the top level.
    #[inline]
    pub fn hide(&mut self, names: &mut Names, slot: Slot, binding: Binding) {
        let outer = names.bind(slot, binding);
        self.shadows.push(Shadow { slot, outer });
    }

    /// Leaves a name without a meaning in the top level.
    #[inline(always)]
    pub fn clear(&mut self, names: &mut Names, slot: Slot) {
        assert!(self.shadows.len() < self.shadows.capacity());
        let shadow = self.shadows.push_mut(Shadow {
            slot,
            outer: Binding::Free,
        });
        // What is replaced owns nothing.
        std::mem::forget(std::mem::replace(&mut shadow.outer, names.take(slot)));
    }

    /// What the level of a dfn takes in the workspace.
    pub const DFN_CHARGE: u32 = DFN_SIZE as u32;

    /// And that of a defined function.
    pub fn charge_of_call(function: &Function) -> u32 {
        charge_of(LEVEL_SIZE, function.locals.len())
    }

    /// Adds the level of a call that has been charged for.
    pub fn push_charged(
        &mut self,
        activity: Activity,
        space: SpaceId,
        frame: Option<Rc<Frame>>,
        size: u32,
    ) -> &mut Level {
        self.levels
            .push_mut(self.level(activity, space, frame, size))
    }

    /// Removes the top level, with its operands, and brings back what it hid. Says whether
    /// that was any setting.
    #[inline]
    pub fn pop(&mut self, names: &mut Names) -> bool {
        let Some(level) = self.levels.last() else {
            return false;
        };
        let hid_settings = level.hides_settings;
        while self.shadows.len() > level.shadows
            && let Some(shadow) = self.shadows.last_mut()
        {
            names.restore(shadow.slot, &mut shadow.outer);
            // It has been emptied.
            std::mem::forget(self.shadows.pop());
        }
        self.operands.truncate(level.operands);
        self.blocks.truncate(level.blocks);
        self.levels.truncate(self.levels.len() - 1);
        hid_settings
    }

    /// Pushes an operand that is made in its place on the stack. One that is made beforehand
    /// is written in pieces and then read whole, which stalls the processor.
    #[inline(always)]
    pub fn push_with(&mut self, make: impl Fn() -> Operand) {
        if self.operands.len() < self.operands.capacity() {
            self.operands.push(make());
        } else {
            std::hint::cold_path();
            self.operands.push(make());
        }
    }

    /// Drops the top operand, which most often owns nothing.
    #[inline(always)]
    pub fn discard(&mut self) {
        match self.operands.last() {
            Some(Operand::Value(Value::Int(_) | Value::Bit(_)) | Operand::Variable(_)) => {
                std::mem::forget(self.operands.pop())
            }
            _ => self
                .operands
                .truncate(self.operands.len().saturating_sub(1)),
        }
    }

    /// The names that the level at this index hides, in the order of `)SIV`.
    pub fn shadows_of(&self, index: usize) -> impl DoubleEndedIterator<Item = &Shadow> {
        let end = self
            .levels
            .get(index + 1)
            .map_or(self.shadows.len(), |inner| inner.shadows);
        self.shadows[self.levels[index].shadows..end].iter().rev()
    }

    pub fn operands_of(&self, index: usize) -> &[Operand] {
        let end = self
            .levels
            .get(index + 1)
            .map_or(self.operands.len(), |inner| inner.operands);
        &self.operands[self.levels[index].operands..end]
    }

    pub fn blocks_of(&self, index: usize) -> &[Block] {
        let end = self
            .levels
            .get(index + 1)
            .map_or(self.blocks.len(), |inner| inner.blocks);
        &self.blocks[self.levels[index].blocks..end]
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
