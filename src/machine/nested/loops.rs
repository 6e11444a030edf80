//! The turns of a loop. Each turn starts one call, or ends the loop.
//!
//! A loop's first operands are its function, its left argument and its right one; what follows
//! depends on its kind. Results pile up above them. A loop may have come from a file, so its
//! operands are checked as they are used.

use crate::array::{Kind, Shape, SpaceId, Value, room};
use crate::dialect::Along;
use crate::error::{Error, ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::operands::no_result;
use crate::primitive::{Axis, structural};
use crate::workspace::{Activity, Callable, Level, Loop, Operand, Operation};

const FUNCTION: usize = 0;
const LEFT: usize = 1;
const RIGHT: usize = 2;
/// In a loop that makes an item at each turn: the result's shape, one more operand, the items.
const SHAPE: usize = 3;
const EXTRA: usize = 4;
const ITEMS: usize = 5;

pub(in crate::machine) fn damaged_loop() -> Error {
    ErrorKind::Nonce.because("the state of an operator was damaged in the saved workspace")
}

/// Where the items of each fold lie in the ravel.
pub(super) struct Lanes {
    /// The length of the axis, and the distance between neighbours along it.
    pub length: usize,
    pub inner: usize,
    /// How many folds there are along it.
    pub folds: usize,
    /// Negative if it is reversed. A scan has none.
    pub window: Option<i64>,
}

impl From<Lanes> for Operand {
    fn from(lanes: Lanes) -> Self {
        let sizes = [lanes.length, lanes.inner, lanes.folds].map(|size| size as i64);
        Self::Value(Value::ints(sizes.into_iter().chain(lanes.window)))
    }
}

/// The item that pairs with this place. A single one extends, and an empty array has its prototype.
#[inline(always)]
pub(super) fn paired(array: Option<&Value>, place: usize) -> Result<Option<Value>> {
    Ok(match array.map(|array| (array, array.len())) {
        None => None,
        Some((array, 0)) => Some(array.prototype()?),
        Some((array, len)) if place < len => Some(array.item(place)),
        Some((array, len)) => Some(array.item(place % len)),
    })
}

impl Machine {
    pub(in crate::machine) fn start_loop(
        &mut self,
        kind: Loop,
        operands: impl IntoIterator<Item = Operand>,
    ) -> Result<()> {
        self.start_loop_in(self.workspace.names.current, kind, operands)
    }

    pub(super) fn start_loop_in(
        &mut self,
        space: SpaceId,
        kind: Loop,
        operands: impl IntoIterator<Item = Operand>,
    ) -> Result<()> {
        let frame = self.top().and_then(|level| level.frame.clone());
        self.push_level_in(Activity::Loop { kind, turn: 0 }, space, frame)?;
        self.workspace.indicator.operands.extend(operands);
        Ok(())
    }

    /// Starts a loop that makes each item of a result of this shape.
    pub(super) fn start_mapping(
        &mut self,
        kind: Loop,
        function: &Callable,
        left: Option<Value>,
        right: Option<Value>,
        shape: &[usize],
        extra: Option<Operand>,
    ) -> Result<()> {
        room::require_array(Kind::Nested, structural::count(shape, &self.context)?)?;
        let (function, shape) = (
            Operand::Function(function.clone()),
            super::operators::shape_operand(shape),
        );
        self.start_loop(
            kind,
            [
                function,
                left.into(),
                right.into(),
                shape,
                extra.unwrap_or(Operand::Omitted),
            ],
        )
    }

    pub(in crate::machine) fn own(&self, place: usize) -> Result<&Operand> {
        let first = self.top().map_or(0, |level| level.operands);
        self.workspace
            .indicator
            .operands
            .get(first + place)
            .ok_or_else(damaged_loop)
    }

    pub(in crate::machine) fn own_function(&self, place: usize) -> Result<Callable> {
        self.own(place)?
            .callable()
            .cloned()
            .ok_or_else(damaged_loop)
    }

    pub(in crate::machine) fn own_value(&self, place: usize) -> Result<Option<Value>> {
        Ok(self.own(place)?.value().cloned())
    }

    pub(in crate::machine) fn own_numbers(&self, place: usize) -> Result<&[i64]> {
        match self.own(place)?.value().map(Value::elements) {
            Some(crate::array::Elements::Ints(numbers)) => Ok(numbers),
            _ => Err(damaged_loop()),
        }
    }

    /// Ends the loop with the result of its last call.
    pub(super) fn pass_on(&mut self) -> Result<()> {
        let result = self.pop();
        self.pop_level();
        self.deliver(result, self.shy)
    }

    pub(in crate::machine) fn turn(&mut self) -> Result<()> {
        self.check_attention()?;
        let Some(Level {
            activity: Activity::Loop { kind, turn },
            ..
        }) = self.top_mut()
        else {
            return Ok(());
        };
        let (kind, turn) = (*kind, std::mem::replace(turn, turn.saturating_add(1)));
        match (kind, turn) {
            (Loop::Each | Loop::Outer | Loop::Inner | Loop::Lanes | Loop::Distribute, _) => {
                self.map_turn(kind, turn)
            }
            (Loop::Fold, _) => self.fold_turn(turn),
            (Loop::Power, _) => self.power_turn(turn),
            (Loop::Modify, _) => self.modify_turn(turn),
            (Loop::Request, _) => self.resume_request(),
            (Loop::Matches, _) => self.match_turn(turn),
            (Loop::Tokens, _) => self.tokens_turn(),
            (Loop::Script, _) => self.script_turn(turn),
            (Loop::Delay, _) => self.delay_turn(),
            (Loop::Synchronise, _) => self.synchronise_turn(),
            (Loop::Thread, 1..) => self.end_thread(),
            (Loop::Call | Loop::Thread, 0) => {
                self.scheduler.note_progress();
                self.apply(
                    &self.own_function(FUNCTION)?,
                    self.own_value(LEFT)?,
                    self.own_value(RIGHT)?,
                )
            }
            (Loop::Compose, 0) => self.apply(&self.own_function(3)?, None, self.own_value(RIGHT)?),
            (Loop::Compose, 1) => {
                let right = self.pop_value()?;
                self.apply(
                    &self.own_function(FUNCTION)?,
                    self.own_value(LEFT)?,
                    Some(right),
                )
            }
            (Loop::Pair, 0) => {
                let right = self.own_value(RIGHT)?.ok_or_else(damaged_loop)?;
                self.each(&self.own_function(3)?, self.own_value(LEFT)?, right)
            }
            (Loop::Pair, 1) => {
                let products = self.pop_value()?;
                self.reduce(
                    &self.own_function(FUNCTION)?,
                    Axis::new(Along::Last, None),
                    None,
                    products,
                )
            }
            (Loop::Pair, _) => {
                let reduced = Self::disclose(&self.pop_value()?)?;
                self.pop_level();
                self.give(reduced)
            }
            (Loop::Call | Loop::Compose, _) => self.pass_on(),
        }
    }

    /// An empty result takes one turn all the same, to find its prototype.
    fn map_turn(&mut self, kind: Loop, turn: usize) -> Result<()> {
        let shape: Shape = self
            .own_numbers(SHAPE)?
            .iter()
            .map(|&length| length.max(0) as usize)
            .collect();
        let count = structural::count(&shape, &self.context)?;
        if turn >= count.max(1) {
            return self.gather(shape, count);
        }
        let (function, left, right) = (
            self.own_function(FUNCTION)?,
            self.own(LEFT)?.value(),
            self.own(RIGHT)?.value(),
        );
        if kind == Loop::Lanes {
            return self.start_fold(function, right.cloned(), turn);
        }
        let columns = right.map_or(1, |right| right.len().max(1));
        let left = paired(
            left,
            if matches!(kind, Loop::Outer | Loop::Inner) {
                turn / columns
            } else {
                turn
            },
        )?;
        let right = paired(right, turn)?;
        match kind {
            Loop::Inner => {
                let operands = [
                    Operand::Function(function),
                    left.into(),
                    right.into(),
                    self.own(EXTRA)?.clone(),
                ];
                self.start_loop(Loop::Pair, operands)
            }
            Loop::Distribute => {
                let spaces = paired(self.own(EXTRA)?.value(), turn)?.ok_or_else(damaged_loop)?;
                self.distribute(&spaces, &function, left, right)
            }
            // A primitive's prototype does not depend on whether these very arguments suit it.
            _ if count == 0
                && matches!(
                    function.operation(),
                    Operation::Primitive(..) | Operation::Derived { .. }
                ) =>
            {
                self.apply(&function, left, right)
                    .or_else(|_| self.give(Value::Bit(false)))
            }
            _ => self.apply(&function, left, right),
        }
    }

    fn gather(&mut self, shape: Shape, count: usize) -> Result<()> {
        let first = self.top().map_or(0, |level| level.operands) + ITEMS;
        let operands = &mut self.workspace.indicator.operands;
        if operands.len() != first + count.max(1) {
            return Err(damaged_loop());
        }
        let value = |operand| {
            if let Operand::Value(value) = operand {
                Some(value)
            } else {
                None
            }
        };
        let items: Vec<Value> = operands.drain(first..).filter_map(value).collect();
        let result = match &items[..] {
            [] => None,
            [prototype] if count == 0 => Some(Value::empty(shape, prototype)?),
            _ if items.len() < count => return Err(no_result()),
            _ => Some(Value::from_items(shape, items)?),
        };
        self.pop_level();
        self.deliver(result.into(), self.shy)
    }

    /// A fold's third operand gives its last item's place, the step back, and how many there are.
    fn start_fold(&mut self, function: Callable, array: Option<Value>, turn: usize) -> Result<()> {
        let &[
            length,
            inner @ 1..=i64::MAX,
            folds @ 1..=i64::MAX,
            ref window @ ..,
        ] = self.own_numbers(EXTRA)?
        else {
            return Err(damaged_loop());
        };
        let (turn, window) = (turn as i64, window.first().copied());
        let (plane, fold) = (turn / inner / folds, turn / inner % folds);
        let place = |along: i64| {
            plane
                .wrapping_mul(length)
                .wrapping_add(along)
                .wrapping_mul(inner)
                .wrapping_add(turn % inner)
        };
        let walk = match window {
            None => [place(fold), -inner, fold + 1],
            Some(size @ 0..) => [place(fold.wrapping_add(size - 1)), -inner, size],
            Some(size) => [place(fold), inner, size.wrapping_neg()],
        };
        self.start_loop(
            Loop::Fold,
            [
                Operand::Function(function),
                array.into(),
                Operand::Value(Value::ints(walk)),
            ],
        )
    }

    fn fold_turn(&mut self, turn: usize) -> Result<()> {
        let (&[last, step, count], Some(array)) =
            (self.own_numbers(RIGHT)?, self.own(LEFT)?.value())
        else {
            return Err(damaged_loop());
        };
        if turn as i64 >= count {
            self.require()?;
            self.shy = false;
            return self.pass_on();
        }
        let place = usize::try_from(last.wrapping_add(step.wrapping_mul(turn as i64))).ok();
        let item = array.item(
            place
                .filter(|&place| place < array.len())
                .ok_or_else(damaged_loop)?,
        );
        if turn == 0 {
            return self.give(item);
        }
        let so_far = self.pop_value()?;
        self.apply(&self.own_function(FUNCTION)?, Some(item), Some(so_far))
    }

    /// Its operands are the function, the left argument, the count or test, and the latest
    /// result. With a test, turns alternate between the function and it.
    fn power_turn(&mut self, turn: usize) -> Result<()> {
        let (function, left) = (self.own_function(FUNCTION)?, self.own_value(LEFT)?);
        let Some(test) = self.own(2)?.callable().cloned() else {
            if self
                .own_numbers(2)?
                .first()
                .is_none_or(|&count| turn as i64 >= count)
            {
                self.shy &= turn > 0;
                return self.pass_on();
            }
            let latest = self.pop_value()?;
            return self.apply(&function, left, Some(latest));
        };
        if turn % 2 == 1 {
            let (new, old) = (self.pop_value()?, self.pop_value()?);
            self.push(new.clone());
            return self.apply(&test, Some(new), Some(old));
        }
        if turn > 0
            && self
                .pop_value()
                .and_then(|verdict| self.condition(&verdict))?
        {
            self.shy = false;
            return self.pass_on();
        }
        let latest = self.top_value()?;
        self.apply(&function, left, Some(latest))
    }
}
