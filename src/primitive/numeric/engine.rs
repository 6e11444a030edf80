//! Applies a scalar function along lanes, a block at a time.
//!
//! A block is small enough to stay in the first cache while its arguments are converted and its
//! results are checked. If no kernel takes it, or the kernel meets an overflow or an error, that
//! block alone goes by the plain path.

use std::cell::Cell;

use bytemuck::cast_slice_mut as cast;

use super::element::{self, demotes, of_integer, relation, truth_table};
use super::kernel;
use super::lane::Lane;
use super::results::{Block, Results, store_as_integers};
use super::tolerance::{Tolerance, integers_are_exact};
use crate::array::{Data, Kind};
use crate::dialect::{DyadicScalar as Dyadic, MonadicScalar as Monadic};
use crate::error::Result;
use crate::number::{Float, with_float};
use crate::primitive::Context;

/// The words in a block.
pub(super) const BLOCK: usize = 1024;
/// A kernel does not pay for fewer elements.
pub(super) const LEAST_FOR_KERNEL: usize = 3;

/// A monadic function looks only at the right lane.
#[derive(Clone, Copy, Debug)]
pub(super) enum Function {
    Monadic(Monadic),
    Dyadic(Dyadic),
}

pub(super) struct Engine<'a> {
    pub cx: &'a Context,
    scratch: Vec<u64>,
}

thread_local! {
    /// The buffers of the last engine, which spare the next the clearing of its own.
    static SPARE: Cell<Vec<u64>> = const { Cell::new(Vec::new()) };
}

impl Drop for Engine<'_> {
    #[inline]
    fn drop(&mut self) {
        if !self.scratch.is_empty() {
            SPARE.set(std::mem::take(&mut self.scratch));
        }
    }
}

impl<'a> Engine<'a> {
    #[inline]
    pub fn new(cx: &'a Context) -> Self {
        Self {
            cx,
            scratch: Vec::new(),
        }
    }

    /// Buffers of so many words, for two arguments and a result.
    #[inline]
    pub fn buffers(&mut self, words: usize) -> [&mut [u64]; 3] {
        if self.scratch.len() < 3 * words {
            if self.scratch.is_empty() {
                self.scratch = SPARE.take();
            }
            self.scratch.resize(self.scratch.len().max(3 * words), 0);
        }
        let (left, rest) = self.scratch.split_at_mut(words);
        let (right, rest) = rest.split_at_mut(words);
        [left, right, &mut rest[..words]]
    }

    pub fn run(
        &mut self,
        function: Function,
        left: Lane,
        right: Lane,
        len: usize,
        out: &mut Results,
    ) -> Result<()> {
        let cx = self.cx;
        let mut done = 0;
        while done < len {
            cx.attention.poll()?;
            let (left, right) = (left.skip(done), right.skip(done));
            if let Some(block) = self.block(function, left, right, len - done, out.is_floating()) {
                out.extend(block)?;
                done += block.len;
                continue;
            }
            for index in 0..(len - done).min(BLOCK) {
                cx.attention.poll()?;
                out.push(match function {
                    Function::Monadic(function) => {
                        element::monadic(function, &right.item(index), cx)?
                    }
                    Function::Dyadic(function) => {
                        element::dyadic(function, &left.item(index), &right.item(index), cx)?
                    }
                })?;
            }
            done += BLOCK;
        }
        Ok(())
    }

    /// A dyadic function of two lanes, as an intermediate result.
    pub fn apply(&mut self, function: Dyadic, left: Lane, right: Lane, len: usize) -> Result<Data> {
        let mut out = Results::new(len, self.cx);
        self.run(Function::Dyadic(function), left, right, len, &mut out)?;
        Ok(out.into_data())
    }

    /// The first results, up to `len` of them, if a kernel gives them. They are `floating` if
    /// integers among them would be turned into floats anyway.
    #[inline(never)]
    pub fn block(
        &mut self,
        function: Function,
        left: Lane,
        right: Lane,
        len: usize,
        floating: bool,
    ) -> Option<Block<'_>> {
        let cx = self.cx;
        if len < LEAST_FOR_KERNEL {
            return None;
        }
        let bits = left.kind() == Kind::Bit && right.kind() == Kind::Bit;
        let table = match function {
            Function::Monadic(Monadic::Not) => Some([true, false, true, false]),
            Function::Dyadic(function) if relation(function).is_none() => truth_table(function),
            Function::Dyadic(function) if bits && integers_are_exact(|| 1, cx) => {
                truth_table(function)
            }
            _ => None,
        };
        if let Some(table) = table {
            let len = len.min(if bits { 64 * BLOCK } else { BLOCK });
            let [left_buffer, right_buffer, words] = self.buffers(len.div_ceil(64));
            kernel::logic(
                table,
                left.bits(len, left_buffer)?,
                right.bits(len, right_buffer)?,
                words,
            );
            return Some(Block {
                kind: Kind::Bit,
                words,
                len,
            });
        }
        if let Function::Dyadic(function) = function
            && let Some(relation) = relation(function)
            && [left, right].map(Lane::is_repeated) != [true; 2]
            && [left, right].iter().all(|lane| lane.lends_integers())
            && integers_are_exact(|| u64::MAX, cx)
        {
            // Only the results need a buffer, and a block of them is 64 times as long.
            let len = len.min(64 * BLOCK);
            let [left_buffer, right_buffer, words] = self.buffers(BLOCK);
            let (left, right) = (left.lend(len, left_buffer)?, right.lend(len, right_buffer)?);
            kernel::compare_integers(relation, left, right, words);
            return Some(Block {
                kind: Kind::Bit,
                words,
                len,
            });
        }
        let len = len.min(BLOCK);
        let [left_buffer, right_buffer, words] = self.buffers(len);
        let kind = match function {
            Function::Monadic(function) => {
                monadic_block(function, right, right_buffer, words, floating, cx)
            }
            Function::Dyadic(function) => dyadic_block(
                function,
                [left, right],
                [left_buffer, right_buffer],
                words,
                floating,
                cx,
            ),
        }?;
        Some(Block { kind, words, len })
    }
}

/// Whether a function gives integers for integers, overflow apart.
pub(super) fn keeps_integers(function: Dyadic) -> bool {
    use Dyadic::{Add, Maximum, Minimum, Multiply, Residue, Subtract};
    matches!(
        function,
        Add | Subtract | Multiply | Maximum | Minimum | Residue
    )
}

fn monadic_block(
    function: Monadic,
    lane: Lane,
    buffer: &mut [u64],
    out: &mut [u64],
    floating: bool,
    cx: &Context,
) -> Option<Kind> {
    if lane.is_integer() && of_integer(function, 0).is_some() {
        return kernel::monadic_integers(function, lane.ints(cast(buffer))?, cast(out), cx)
            .then_some(Kind::Int);
    }
    let demote = match function {
        Monadic::Floor | Monadic::Ceiling => true,
        Monadic::Signum => demotes(lane.is_integer(), cx),
        Monadic::Factorial => lane.is_integer() && demotes(true, cx),
        _ => false,
    };
    with_float!(cx.binary()?, F => {
        kernel::monadic_floats::<F>(function, lane.floats(cast(buffer))?, cast(out), cx).then(|| {
            if demote && !floating && store_as_integers::<F>(out, cx) == Ok(true) { Kind::Int } else { Kind::Float(F::FORMAT) }
        })
    })
}

fn dyadic_block(
    function: Dyadic,
    [left, right]: [Lane; 2],
    [left_buffer, right_buffer]: [&mut [u64]; 2],
    out: &mut [u64],
    floating: bool,
    cx: &Context,
) -> Option<Kind> {
    let integers = left.is_integer() && right.is_integer();
    let relation = relation(function);
    // One argument must keep its length, which is that of the results.
    let left_buffer = if right.is_repeated() {
        left_buffer
    } else {
        left.trim(left_buffer)
    };
    let right_buffer = right.trim(right_buffer);
    if let (Dyadic::Residue, true, Some(modulus)) =
        (function, integers && !floating, left.repeated_integer())
        && kernel::residue_by(modulus, right.ints(cast(right_buffer))?, cast(out))
    {
        return Some(Kind::Int);
    }
    if let Some(relation @ [less, _, greater]) = relation {
        let characters = less == greater && left.kind() == Kind::Char && right.kind() == Kind::Char;
        if integers || characters {
            let (left, right) = (
                left.ints(cast(left_buffer))?,
                right.ints(cast(right_buffer))?,
            );
            let magnitude = || {
                right
                    .iter()
                    .fold(0, |bound, int| bound | int.unsigned_abs())
            };
            if characters || integers_are_exact(magnitude, cx) {
                kernel::compare_integers(relation, left, right, out);
                return Some(Kind::Bit);
            }
        }
    } else if integers && keeps_integers(function) && !floating {
        let (left, right) = (
            left.ints(cast(left_buffer))?,
            right.ints(cast(right_buffer))?,
        );
        return kernel::integers(function, left, right, cast(out), cx).then_some(Kind::Int);
    }
    with_float!(cx.binary()?, F => {
        let (left, right) = (left.floats::<F>(cast(left_buffer))?, right.floats(cast(right_buffer))?);
        match relation {
            Some(relation) => {
                kernel::compare_floats(relation, left, right, out, Tolerance::of(cx).ok()?);
                Some(Kind::Bit)
            }
            None => kernel::floats(function, left, right, cast(out), cx).then_some(Kind::Float(F::FORMAT)),
        }
    })
}
