//! Shape, reshape, ravel, table and the index generator. An unshared argument keeps its storage
//! whenever the number of elements stays the same.

use smallvec::smallvec;

use super::limits::{at_most_vector, count, is_single, natural, product, within};
use super::output::{Output, in_blocks, padding};
use crate::array::{Data, Kind, Shape, Value, room};
use crate::dialect::{EmptyReshape, Interval};
use crate::error::{ErrorKind, Result};
use crate::primitive::axis::{axis_gap, axis_list};
use crate::primitive::{Context, Subscripts, numeric};

pub fn shape(right: &Value) -> Result<Value> {
    room::require_array(Kind::Int, right.rank())?;
    Ok(Value::ints(
        right.shape().iter().map(|&length| length as i64),
    ))
}

pub fn reshape(left: &Value, right: Value, cx: &Context) -> Result<Value> {
    at_most_vector(left, "the shape")?;
    within(left.len(), cx.dialect.structure.reshape_rank, "axes")?;
    reshaped(right, lengths(left, cx)?, cx)
}

fn lengths(value: &Value, cx: &Context) -> Result<Shape> {
    within(value.len(), cx.dialect.structure.rank, "axes")?;
    let lengths = numeric::integers(value, cx)?;
    lengths.iter().map(|&length| natural(length)).collect()
}

/// The elements of an array, repeated as needed, in a new shape.
pub(super) fn reshaped(mut source: Value, shape: Shape, cx: &Context) -> Result<Value> {
    let len = count(&shape, cx)?;
    if source.shape() == &shape[..] {
        return Ok(source);
    }
    if len == source.len()
        && !shape.is_empty()
        && source.rank() > 0
        && let Some(array) = source.unshared()
    {
        array.rearrange(|own, _| *own = shape);
        return Ok(source);
    }
    if len > 0
        && source.is_empty()
        && let EmptyReshape::Fails { scalar, array } = cx.dialect.structure.empty_reshape
    {
        let kind = if shape.is_empty() { scalar } else { array };
        return Err(kind.because("an empty array has no elements to repeat"));
    }
    Output::build(&source, shape, cx, |output| match source.len() {
        0 => output.fill(&padding(&source, cx)?, len),
        available => output.cycle(source.elements(), 0..available, len),
    })
}

pub fn ravel(right: Value, cx: &Context) -> Result<Value> {
    let shape = smallvec![right.len()];
    reshaped(right, shape, cx)
}

/// Merges neighbouring axes, or adds one of length 1: at a fraction, or last for no axes at all.
pub fn ravel_axes(right: Value, brackets: &Subscripts, cx: &Context) -> Result<Value> {
    let rank = right.rank();
    let merged = match axis_gap(brackets, rank, cx)? {
        Some(gap) => gap..gap,
        None => {
            let axes = axis_list(brackets, rank, cx)?;
            let first = axes.first().copied().unwrap_or(rank);
            let merged = first..first + axes.len();
            if !axes.iter().copied().eq(merged.clone()) {
                return Err(ErrorKind::Index
                    .because("the axes to ravel must be neighbours, in rising order"));
            }
            merged
        }
    };
    let mut shape = Shape::from_slice(right.shape());
    shape.drain(merged.clone());
    shape.insert(merged.start, product(&right.shape()[merged]));
    reshaped(right, shape, cx)
}

pub fn table(right: Value, cx: &Context) -> Result<Value> {
    let (&rows, cell) = right.shape().split_first().unwrap_or((&1, &[]));
    let shape = smallvec![rows, product(cell)];
    reshaped(right, shape, cx)
}

/// Monadic `⍳`.
pub fn interval(right: &Value, cx: &Context) -> Result<Value> {
    match cx.dialect.structure.interval {
        Interval::Shape if right.len() != 1 || right.rank() > 1 => return all_indices(right, cx),
        Interval::Single(for_vector) if !is_single(right, cx) => {
            let kind = if right.rank() == 1 {
                for_vector
            } else {
                ErrorKind::Rank
            };
            return Err(kind.because("⍳ takes one number"));
        }
        _ => {}
    }
    let len = count(&[natural(numeric::integer(right, cx)?)?], cx)?;
    Ok(Value::vector(Data::Ints(counting(cx.origin()?, len, cx)?)))
}

/// The `len` integers from `first` on.
pub(super) fn counting(first: i64, len: usize, cx: &Context) -> Result<Vec<i64>> {
    let mut ints = room::allocate(Kind::Int, len)?;
    in_blocks(0..len, cx, |block| {
        ints.extend(first + block.start as i64..first + block.end as i64);
        Ok(())
    })?;
    Ok(ints)
}

fn all_indices(right: &Value, cx: &Context) -> Result<Value> {
    at_most_vector(right, "the argument of ⍳")?;
    let shape = lengths(right, cx)?;
    let (len, origin) = (count(&shape, cx)?, cx.origin()?);
    let mut index = vec![origin; shape.len()];
    if len == 0 {
        return Value::empty(shape, &Value::ints(index));
    }
    let each = room::size_of_array(Kind::Int, 1, shape.len());
    room::require(len.saturating_mul(each).saturating_add(room::size_of_array(
        Kind::Nested,
        1,
        len,
    )))?;
    let mut items = room::allocate(Kind::Nested, len)?;
    for _ in 0..len {
        cx.attention.poll()?;
        items.push(Value::vector(Data::Ints(index.clone())));
        for (coordinate, &length) in index.iter_mut().zip(&shape).rev() {
            *coordinate += 1;
            if *coordinate - origin < length as i64 {
                break;
            }
            *coordinate = origin;
        }
    }
    Value::nested(shape, items)
}
