//! Transposition, as a walk whose strides are those of the source in another order.

use super::limits::at_most_vector;
use super::walk::{Walk, strides};
use crate::array::{Shape, Value};
use crate::error::{ErrorKind, Result};
use crate::primitive::{Context, numeric};

pub fn transpose(right: Value, cx: &Context) -> Result<Value> {
    let rank = right.rank();
    let mut places: Shape = (0..rank).collect();
    if cx.dialect.structure.transpose_reverses_axes {
        places.reverse();
    } else {
        places[rank.saturating_sub(2)..].reverse();
    }
    move_axes(right, &places, cx)
}

pub fn transpose_by(left: &Value, right: Value, cx: &Context) -> Result<Value> {
    at_most_vector(left, "the left argument")?;
    if left.len() != right.rank() {
        let (len, rank) = (left.len(), right.rank());
        let cause = format!("the left argument has {len} elements for {rank} axes");
        return Err(ErrorKind::Length.because(cause));
    }
    let origin = cx.origin()?;
    let numbers = numeric::integers(left, cx)?;
    let follows_on =
        |&number: &i64| number == origin || number > origin && numbers.contains(&(number - 1));
    if !numbers.iter().all(follows_on) {
        return Err(ErrorKind::Range.because("the axes must run from the origin without a gap"));
    }
    let places: Shape = numbers
        .iter()
        .map(|number| (number - origin) as usize)
        .collect();
    move_axes(right, &places, cx)
}

/// Moves each axis to its place in the result. Axes that share a place give their diagonal.
pub(super) fn move_axes(source: Value, places: &[usize], cx: &Context) -> Result<Value> {
    if places.iter().copied().eq(0..places.len()) {
        return Ok(source);
    }
    let rank = places.iter().max().map_or(0, |last| last + 1);
    let mut shape = Shape::from_elem(usize::MAX, rank);
    let mut steps = Shape::from_elem(0, rank);
    for ((&place, &length), stride) in places
        .iter()
        .zip(source.shape())
        .zip(strides(source.shape()))
    {
        shape[place] = shape[place].min(length);
        steps[place] += stride;
    }
    let mut walk = Walk::default();
    if !source.is_empty() {
        for (&step, &length) in steps.iter().zip(&shape) {
            walk.stride(step as isize, length);
        }
    }
    walk.select(&source, shape, cx)
}

/// The axes of an array of this rank that are not among these, and then these.
pub(super) fn with_last(axes: &[usize], rank: usize) -> Shape {
    let others = (0..rank).filter(|axis| !axes.contains(axis));
    others.chain(axes.iter().copied()).collect()
}
