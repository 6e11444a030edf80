//! Scan, in time proportional to the argument wherever the function allows.
//!
//! An associative function accumulates from the left, as the old systems' did. A function that
//! gives truth values carries what the items so far make of a 0 and of a 1. Subtraction of
//! integers is an alternating sum. Any other reduces every prefix.

use bytemuck::cast_slice_mut as cast;

use super::element::{self, stored_integer, truth_table};
use super::engine::{BLOCK, Engine, LEAST_FOR_KERNEL};
use super::kernel::{excess, half_range};
use super::lane::Lane;
use super::reduce::{LEAST_ABREAST, Planes};
use super::results::{Block, Results};
use super::scalar::require_domain;
use super::tolerance::integers_are_exact;
use crate::array::vectors::vectorised;
use crate::array::{Kind, Value};
use crate::dialect::DyadicScalar as Dyadic;
use crate::error::Result;
use crate::number::{Float, with_float};
use crate::primitive::{Axis, Context};

pub fn scan(function: Dyadic, argument: &Value, axis: Axis, cx: &Context) -> Result<Value> {
    require_domain(function, argument, cx)?;
    if argument.rank() == 0 && axis.brackets.is_none() {
        return Ok(argument.clone());
    }
    let Planes {
        outer,
        length,
        inner,
        ..
    } = Planes::of(argument, axis, cx)?;
    if length == 1 || argument.is_empty() {
        return Ok(argument.clone());
    }
    let elements = argument.elements();
    let (mut engine, mut out) = (Engine::new(cx), Results::new(argument.len(), cx));
    for plane in (0..outer).map(|plane| plane * length * inner) {
        if inner == 1 {
            engine.scan(function, Lane::new(elements, plane, 1), length, &mut out)?;
        } else if inner >= LEAST_ABREAST && is_associative(function, argument.kind(), cx) {
            let row = |row| Lane::new(elements, plane + row * inner, 1);
            out.copy(row(0), inner)?;
            let mut latest = engine.apply(function, row(0), row(1), inner)?;
            for index in 2..length {
                out.append(latest.elements())?;
                latest = engine.apply(function, Lane::of(latest.elements()), row(index), inner)?;
            }
            out.append(latest.elements())?;
        } else {
            let mut columns = Results::new(length * inner, cx);
            for column in 0..inner {
                engine.scan(
                    function,
                    Lane::new(elements, plane + column, inner),
                    length,
                    &mut columns,
                )?;
            }
            let columns = columns.into_data();
            for row in 0..length {
                out.copy(Lane::new(columns.elements(), row, length), inner)?;
            }
        }
    }
    out.finish(argument.shape().into())
}

fn is_associative(function: Dyadic, kind: Kind, cx: &Context) -> bool {
    use Dyadic::{Add, And, Equal, Maximum, Minimum, Multiply, NotEqual, Or};
    match function {
        Add | Multiply | Maximum | Minimum | And | Or => true,
        Equal | NotEqual => kind == Kind::Bit && integers_are_exact(|| 1, cx),
        _ => false,
    }
}

impl Engine<'_> {
    fn scan(&mut self, function: Dyadic, lane: Lane, len: usize, out: &mut Results) -> Result<()> {
        let cx = self.cx;
        out.push(lane.item(0))?;
        if is_associative(function, lane.kind(), cx) {
            return self.accumulate(function, lane, len, out);
        }
        if truth_table(function).is_some() && lane.kind() != Kind::Nested {
            return scan_truths(function, lane, len, out, cx);
        }
        let done = if function == Dyadic::Subtract {
            alternate(lane, len, out, cx)?
        } else {
            1
        };
        (done..len).try_for_each(|last| out.push(self.fold(function, lane, last + 1)?))
    }

    fn accumulate(
        &mut self,
        function: Dyadic,
        lane: Lane,
        len: usize,
        out: &mut Results,
    ) -> Result<()> {
        let cx = self.cx;
        let mut latest = lane.item(0);
        for first in (1..len).step_by(BLOCK) {
            cx.attention.poll()?;
            let (lane, len) = (lane.skip(first), (len - first).min(BLOCK));
            if let Some(block) = self.accumulate_block(function, &latest, lane, len) {
                latest = block.item(len - 1);
                out.extend(block)?;
                continue;
            }
            for index in 0..len {
                cx.attention.poll()?;
                latest = element::dyadic(function, &latest, &lane.item(index), cx)?;
                out.push(latest.clone())?;
            }
        }
        Ok(())
    }

    fn accumulate_block(
        &mut self,
        function: Dyadic,
        latest: &Value,
        lane: Lane,
        len: usize,
    ) -> Option<Block<'_>> {
        let cx = self.cx;
        if len < LEAST_FOR_KERNEL || latest.depth() > 0 {
            return None;
        }
        let [buffer, first, words] = self.buffers(len);
        let kind = match (
            stored_integer(latest).filter(|_| lane.is_integer()),
            truth_table(function),
        ) {
            (Some(latest @ 0..=1), Some(_)) => {
                accumulate_bits(function, latest == 1, lane.bits(len, buffer)?, words);
                Kind::Bit
            }
            (_, Some(_)) => return None,
            (Some(latest), None) => {
                let (ints, half) = (lane.ints(cast(buffer))?, half_range(cx));
                let trouble = move |int| excess(int, half);
                match function {
                    Dyadic::Add => run(latest, ints, cast(words), i64::wrapping_add, trouble),
                    Dyadic::Maximum => run(latest, ints, cast(words), i64::max, trouble),
                    Dyadic::Minimum => run(latest, ints, cast(words), i64::min, trouble),
                    _ => run(latest, ints, cast(words), i64::saturating_mul, trouble),
                }?;
                Kind::Int
            }
            (None, None) => with_float!(cx.binary()?, F => {
                let latest = Lane::of(latest.elements()).floats::<F>(cast(&mut first[..1]))?[0];
                let numbers = lane.floats(cast(buffer))?;
                match function {
                    Dyadic::Add => run(latest, numbers, cast(words), F::plus, F::trouble),
                    Dyadic::Maximum => run(latest, numbers, cast(words), F::larger, |_| 0),
                    Dyadic::Minimum => run(latest, numbers, cast(words), F::smaller, |_| 0),
                    _ => run(latest, numbers, cast(words), F::times, F::trouble),
                }?;
                Kind::Float(F::FORMAT)
            }),
        };
        Some(Block { kind, words, len })
    }
}

/// Fills `out` with the running results, which are of no use if one is not valid.
#[inline(always)]
fn run<T: Copy>(
    mut latest: T,
    items: &[T],
    out: &mut [T],
    function: impl Fn(T, T) -> T,
    trouble: impl Fn(T) -> u64,
) -> Option<()> {
    for (slot, &item) in out.iter_mut().zip(items) {
        latest = function(latest, item);
        *slot = latest;
    }
    (vectorised!(out.iter().fold(0, |all, &result| all | trouble(result))) == 0).then_some(())
}

/// `∨\` and `≠\` a word at a time. `∧\` and `=\` are their duals.
fn accumulate_bits(function: Dyadic, latest: bool, words: &[u64], out: &mut [u64]) {
    let mask = |bit: bool| u64::from(bit).wrapping_neg();
    let dual = mask(matches!(function, Dyadic::And | Dyadic::Equal));
    let mut carry = mask(latest) ^ dual;
    for (slot, word) in out.iter_mut().zip(words) {
        let word = word ^ dual;
        let scanned = match function {
            Dyadic::And | Dyadic::Or => carry | word | word.wrapping_neg(),
            _ => {
                carry
                    ^ [1, 2, 4, 8, 16, 32]
                        .iter()
                        .fold(word, |word, shift| word ^ word << shift)
            }
        };
        carry = mask(scanned >> 63 == 1);
        *slot = scanned ^ dual;
    }
}

fn scan_truths(
    function: Dyadic,
    lane: Lane,
    len: usize,
    out: &mut Results,
    cx: &Context,
) -> Result<()> {
    let mut images = [false, true];
    for index in 1..len {
        cx.attention.poll()?;
        let before = lane.item(index - 1);
        let image = |right: &Value| -> Result<bool> {
            Ok(images
                [usize::from(element::dyadic(function, &before, right, cx)? == Value::Bit(true))])
        };
        out.push(Value::Bit(image(&lane.item(index))?))?;
        if index + 1 < len {
            images = [image(&Value::Bit(false))?, image(&Value::Bit(true))?];
        }
    }
    Ok(())
}

/// Scans `-` for as long as no reduction of a prefix can overflow, and says how far that was.
/// Every partial result of one is the difference of two alternating sums.
fn alternate(lane: Lane, len: usize, out: &mut Results, cx: &Context) -> Result<usize> {
    let Some(mut sum) = stored_integer(&lane.item(0)) else {
        return Ok(1);
    };
    let (mut least, mut most) = (sum.min(0), sum.max(0));
    for index in 1..len {
        cx.attention.poll()?;
        let Some(term) = stored_integer(&lane.item(index)) else {
            return Ok(index);
        };
        sum = if index % 2 == 0 {
            sum.saturating_add(term)
        } else {
            sum.saturating_sub(term)
        };
        (least, most) = (least.min(sum), most.max(sum));
        if most.saturating_sub(least) >= half_range(cx) {
            return Ok(index);
        }
        out.push(Value::Int(sum))?;
    }
    Ok(len)
}
