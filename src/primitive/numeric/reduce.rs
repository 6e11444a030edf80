//! Reduction, from the right, and n-wise reduction.
//!
//! A long vector is folded by a loop for its type. Where many reductions lie side by side, they
//! advance together, a row at a time, through the engine.

use bytemuck::cast_slice_mut as cast;

use super::bytes::count_columns;
use super::coerce::{float_at, integer};
use super::element::{self, float_result, largest, truth_table};
use super::engine::{BLOCK, Engine, LEAST_FOR_KERNEL};
use super::kernel::{self, fold_apart};
use super::lane::Lane;
use super::results::{self, Results};
use super::scalar::{self, no_results, require_domain};
use super::tolerance::integers_are_exact;
use crate::array::vectors::vectorised;
use crate::array::{Data, Elements, Kind, Shape, Value, room};
use crate::dialect::{Along, DyadicScalar as Dyadic};
use crate::error::{ErrorKind, Result};
use crate::number::{Float, with_float};
use crate::primitive::{Axis, Context, structural};

/// So many reductions side by side are worth advancing together.
pub(super) const LEAST_ABREAST: usize = 8;
/// A sum of so many doubles is added in interleaved parts, which may change its last bits.
const LEAST_REORDERED: usize = 256;

const LONG_RUN: usize = 32 * BLOCK;

/// The identity element, which is the reduction of no items.
pub fn identity(function: Dyadic, cx: &Context) -> Result<Value> {
    use Dyadic::*;
    Ok(match function {
        Add | Subtract | Residue => Value::Int(0),
        Multiply | Divide | Power | Binomial => Value::Int(1),
        Less | Greater | NotEqual | Or => Value::Bit(false),
        LessOrEqual | Equal | GreaterOrEqual | And => Value::Bit(true),
        Maximum | Minimum => largest(function == Maximum, cx),
        Logarithm | Circle | Nand | Nor => {
            return Err(ErrorKind::Domain
                .because("there is nothing to reduce, and the function has no identity element"));
        }
    })
}

/// An array of identity elements, each with the structure of the argument's prototype.
pub(super) fn identities(
    function: Dyadic,
    shape: Shape,
    argument: &Value,
    cx: &Context,
) -> Result<Value> {
    let len = structural::count(&shape, cx)?;
    if len == 0 && cx.dialect.arithmetic.pervasive {
        return scalar::empty(shape, Kind::Int, argument, argument, cx);
    }
    let mut item = identity(function, cx)?;
    if len == 0 {
        return Ok(results::empty(shape, item.kind()));
    }
    if argument.kind() == Kind::Nested {
        let zeros = scalar::dyadic(
            Dyadic::NotEqual,
            argument.prototype()?,
            argument.prototype()?,
            cx,
        )?;
        item = scalar::dyadic(Dyadic::Add, zeros, item, cx)?;
    }
    let mut out = Results::new(len, cx);
    for _ in 0..len {
        cx.attention.poll()?;
        out.push(item.clone())?;
    }
    out.finish(shape)
}

/// An array seen as `outer` planes, each of `length` rows of `inner` elements.
pub(super) struct Planes {
    pub axis: usize,
    pub outer: usize,
    pub length: usize,
    pub inner: usize,
}

impl Planes {
    /// A scalar counts as a vector.
    pub fn of(argument: &Value, written: Axis, cx: &Context) -> Result<Self> {
        let shape = argument.shape();
        let named = written.brackets.is_some() || written.along == Along::First;
        if shape.is_empty() && named && cx.dialect.arithmetic.scalar_lacks_first_axis {
            written.resolve(1, cx)?;
            return Err(ErrorKind::Index.because("a scalar has no axis"));
        }
        let shape = if shape.is_empty() { &[1] } else { shape };
        let axis = written.resolve(shape.len(), cx)?;
        let count = |lengths: &[usize]| {
            lengths
                .iter()
                .fold(1, |count: usize, &length| count.saturating_mul(length))
        };
        Ok(Self {
            axis,
            outer: count(&shape[..axis]),
            length: shape[axis],
            inner: count(&shape[axis + 1..]),
        })
    }
}

pub fn reduce(function: Dyadic, argument: &Value, axis: Axis, cx: &Context) -> Result<Value> {
    require_domain(function, argument, cx)?;
    let Planes {
        axis,
        outer,
        length,
        inner,
    } = Planes::of(argument, axis, cx)?;
    if argument.rank() == 0 {
        return Ok(argument.clone());
    }
    let mut shape = Shape::from_slice(argument.shape());
    shape.remove(axis);
    match (length, argument) {
        (0, _) => return identities(function, shape, argument, cx),
        (1, Value::Array(array)) => {
            room::require_array(argument.kind(), argument.len())?;
            return Ok(Value::new(shape, array.data().clone()));
        }
        _ if argument.is_empty() => return no_results(function, shape, argument, argument, cx),
        _ => {}
    }
    let elements = argument.elements();
    let mut engine = Engine::new(cx);
    if shape.is_empty() {
        return engine.fold(function, Lane::of(elements), length)?.enclose();
    }
    if let (Dyadic::Add, Elements::Bits(bits), LEAST_ABREAST..) = (function, elements, inner)
        && (length as i64) < kernel::half_range(cx)
    {
        let mut sums = room::allocate(Kind::Int, outer * inner)?;
        for plane in 0..outer {
            count_columns(bits, plane * length * inner, [length, inner], &mut sums, cx)?;
        }
        return Ok(Value::new(shape, Data::Ints(sums)));
    }
    let mut out = Results::new(outer * inner, cx);
    if inner == 1 && length < 2 * LEAST_ABREAST {
        let lanes = |place| Lane::new(elements, place, length);
        engine.fold_abreast(function, &lanes, length, outer, &mut out)?;
        return out.finish(shape);
    }
    for plane in (0..outer).map(|plane| plane * length * inner) {
        if inner >= LEAST_ABREAST {
            let lanes = |row| Lane::new(elements, plane + row * inner, 1);
            engine.fold_abreast(function, &lanes, length, inner, &mut out)?;
        } else {
            for column in 0..inner {
                out.push(engine.fold(
                    function,
                    Lane::new(elements, plane + column, inner),
                    length,
                )?)?;
            }
        }
    }
    out.finish(shape)
}

/// `size f/ argument`: the reduction of each window along the axis, reversed if the size is negative.
pub fn reduce_windows(
    function: Dyadic,
    size: &Value,
    argument: &Value,
    axis: Axis,
    cx: &Context,
) -> Result<Value> {
    if size.len() != 1 {
        return Err(ErrorKind::Length.because("the size of the window must be one number"));
    }
    let size = integer(size, cx)?;
    let Planes {
        axis,
        outer,
        length,
        inner,
    } = Planes::of(argument, axis, cx)?;
    let width = usize::try_from(size.unsigned_abs()).unwrap_or(usize::MAX);
    let Some(windows) = (length + 1).checked_sub(width) else {
        return Err(ErrorKind::Length.because(format!(
            "a window of {width} does not fit an axis of {length}"
        )));
    };
    if width == 1 {
        return Ok(argument.clone());
    }
    let mut shape = Shape::from_slice(if argument.rank() == 0 {
        &[1]
    } else {
        argument.shape()
    });
    shape[axis] = windows;
    if width == 0 {
        return identities(function, shape, argument, cx);
    }
    if shape.contains(&0) {
        return no_results(function, shape, argument, argument, cx);
    }
    let (mut engine, mut out) = (Engine::new(cx), Results::new(outer * windows * inner, cx));
    for plane in (0..outer).map(|plane| plane * length * inner) {
        let lanes = |place| {
            let row = if size < 0 { width - 1 - place } else { place };
            Lane::new(argument.elements(), plane + row * inner, 1)
        };
        engine.fold_abreast(function, &lanes, width, windows * inner, &mut out)?;
    }
    out.finish(shape)
}

impl Engine<'_> {
    /// Reduces across `count` lanes, at least two, element by element.
    fn fold_abreast<'l>(
        &mut self,
        function: Dyadic,
        lanes: &dyn Fn(usize) -> Lane<'l>,
        count: usize,
        len: usize,
        out: &mut Results,
    ) -> Result<()> {
        for first in (0..len).step_by(BLOCK) {
            let (lane, len) = (|index| lanes(index).skip(first), (len - first).min(BLOCK));
            let mut partial: Data = self.apply(function, lane(count - 2), lane(count - 1), len)?;
            for index in (0..count - 2).rev() {
                partial = self.apply(function, lane(index), Lane::of(partial.elements()), len)?;
            }
            out.append(partial.elements())?;
        }
        Ok(())
    }

    /// The reduction of a lane of at least one element, as an item.
    pub(super) fn fold(&mut self, function: Dyadic, lane: Lane, len: usize) -> Result<Value> {
        let cx = self.cx;
        if len >= LEAST_FOR_KERNEL
            && let Some(result) = fold_bits(function, lane, len, cx)
        {
            return Ok(result);
        }
        let (mut result, mut rest) = (lane.item(len - 1), len - 1);
        // The processor reads ahead best in long runs, which need no buffer if they can be borrowed.
        while rest > BLOCK {
            cx.attention.poll()?;
            let first = rest.saturating_sub(LONG_RUN);
            let Some(folded) = fold_run(function, lane.skip(first), rest - first, &result, cx)
            else {
                break;
            };
            (result, rest) = (folded, first);
        }
        while rest > 0 {
            cx.attention.poll()?;
            let first = rest.saturating_sub(BLOCK);
            if let Some(folded) = self.fold_block(function, lane.skip(first), rest - first, &result)
            {
                result = folded;
            } else {
                for index in (first..rest).rev() {
                    cx.attention.poll()?;
                    result = element::dyadic(function, &lane.item(index), &result, cx)?;
                }
            }
            rest = first;
        }
        Ok(result)
    }

    /// Folds a block onto the result of what stands to its right, if a loop can.
    fn fold_block(
        &mut self,
        function: Dyadic,
        lane: Lane,
        len: usize,
        right: &Value,
    ) -> Option<Value> {
        let cx = self.cx;
        if len < LEAST_FOR_KERNEL || right.depth() > 0 || truth_table(function).is_some() {
            return None;
        }
        let [buffer, last, _] = self.buffers(len);
        if let (true, Some(right)) = (lane.is_integer(), element::stored_integer(right)) {
            return fold_integers(
                function,
                lane.ints(cast(buffer))?,
                right,
                kernel::half_range(cx),
            )
            .map(Value::Int);
        }
        with_float!(cx.binary()?, F => {
            let right = Lane::of(right.elements()).floats::<F>(cast(&mut last[..1]))?[0];
            Some(float_result(fold_floats(function, lane.floats(cast(buffer))?, right)?, cx))
        })
    }
}

/// As [`Engine::fold_block`], for elements that need no conversion.
fn fold_run(
    function: Dyadic,
    lane: Lane,
    len: usize,
    right: &Value,
    cx: &Context,
) -> Option<Value> {
    let words = lane.words(len).filter(|_| right.depth() == 0)?;
    if lane.is_integer() {
        let (ints, right) = (bytemuck::cast_slice(words), element::stored_integer(right)?);
        return fold_integers(function, ints, right, kernel::half_range(cx)).map(Value::Int);
    }
    with_float!(cx.binary().filter(|&format| lane.kind() == Kind::Float(format))?, F => {
        let right = float_at::<F>(right.elements(), 0).ok()?;
        Some(float_result(fold_floats(function, bytemuck::cast_slice(words), right)?, cx))
    })
}

/// Most reductions of Booleans follow from the number of ones.
fn fold_bits(function: Dyadic, lane: Lane, len: usize, cx: &Context) -> Option<Value> {
    let ones = || lane.count_ones(len);
    Some(match function {
        Dyadic::Add => Value::Int(
            i64::try_from(ones()?)
                .ok()
                .filter(|&sum| sum < kernel::half_range(cx))?,
        ),
        Dyadic::Maximum => Value::Int((ones()? > 0).into()),
        Dyadic::Minimum | Dyadic::Multiply => Value::Int((ones()? == len).into()),
        Dyadic::Or => Value::Bit(ones()? > 0),
        Dyadic::And => Value::Bit(ones()? == len),
        Dyadic::NotEqual if integers_are_exact(|| 1, cx) => Value::Bit(ones()? % 2 == 1),
        Dyadic::Equal if integers_are_exact(|| 1, cx) => {
            Value::Bit((len - ones()?).is_multiple_of(2))
        }
        _ => return None,
    })
}

/// `None` if any partial result might be outside `-half..half`.
fn fold_integers(function: Dyadic, ints: &[i64], right: i64, half: i64) -> Option<i64> {
    let ranged = move |int: i64| (kernel::excess(int, half) == 0).then_some(int);
    vectorised!(match function {
        Dyadic::Add => {
            // The union of the bits bounds every magnitude, and so every partial sum.
            let (sum, bound) = ints.iter().fold((right, 0), |(sum, bound), &int| {
                (sum.wrapping_add(int), bound | int ^ (int >> 63))
            });
            let reach = bound.saturating_add(1).saturating_mul(ints.len() as i64);
            if reach < half - right.saturating_abs() {
                Some(sum)
            } else if ints.len() > BLOCK {
                ints.rchunks(BLOCK).try_fold(right, |sum, block| {
                    fold_integers(function, block, sum, half)
                })
            } else {
                ints.iter()
                    .try_rfold(right, |sum, &int| ranged(sum.wrapping_add(int)))
            }
        }
        Dyadic::Maximum => ranged(fold_apart(ints, right, i64::max)),
        Dyadic::Minimum => ranged(fold_apart(ints, right, i64::min)),
        _ => None,
    })
}

fn fold_floats<F: Float>(function: Dyadic, numbers: &[F], right: F) -> Option<F> {
    vectorised!(match function {
        Dyadic::Add if F::NATIVE && numbers.len() >= LEAST_REORDERED =>
            fold_apart(numbers, F::ZERO, F::plus).add(right),
        Dyadic::Add => right.sum_onto(numbers),
        Dyadic::Subtract => numbers
            .iter()
            .try_rfold(right, |result, number| number.sub(result)),
        Dyadic::Multiply => numbers
            .iter()
            .try_rfold(right, |result, number| number.mul(result)),
        Dyadic::Maximum => Some(fold_apart(numbers, right, F::larger)),
        Dyadic::Minimum => Some(fold_apart(numbers, right, F::smaller)),
        _ => None,
    })
}
