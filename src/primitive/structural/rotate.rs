//! Reverse and rotate. One amount moves two runs of each block, in place if the array is
//! unshared; an amount for each vector moves runs along the last axis, and gathers along others.

use super::limits::{is_single, mismatch};
use super::output::{Frame, MOST_IN_PLACE, Output, in_blocks};
use super::walk::Walk;
use crate::array::vectors::append;
use crate::array::{BitSlice, Bits, Data, Elements, Kind, Narrow, Positions, Shape, Value, room};
use crate::error::Result;
use crate::primitive::axis::Written;
use crate::primitive::{Axis, Context, numeric};

pub fn reverse(mut right: Value, axis: Axis, cx: &Context) -> Result<Value> {
    let Some(axis) = axis_if_any(axis, right.rank(), cx)? else {
        return Ok(right);
    };
    if right.len() <= 1 {
        return Ok(right);
    }
    let Frame {
        outer,
        length,
        inner,
    } = Frame::new(right.shape(), axis);
    if in_place(&mut right, |data| {
        data.reverse_blocks(length * inner, inner)
    }) {
        return Ok(right);
    }
    let mut walk = Walk::default();
    walk.skip((length - 1) * inner);
    walk.stride((length * inner) as isize, outer);
    walk.stride(-(inner as isize), length);
    walk.stride(1, inner);
    walk.select(&right, right.shape().into(), cx)
}

/// `None` for an axis that does not exist, where the dialect passes over one.
fn axis_if_any(axis: Axis, rank: usize, cx: &Context) -> Result<Option<usize>> {
    let written = axis.written(cx)?;
    let lenient = cx.dialect.structure.reversal_ignores_missing_axis;
    match (axis.place(written, rank, cx), written) {
        (Err(_), Some(Written::Axis(_))) if lenient => Ok(None),
        (placed, _) => placed.map(Some),
    }
}

fn in_place(value: &mut Value, change: impl FnOnce(&mut Data) -> bool) -> bool {
    value.len() <= MOST_IN_PLACE
        && value
            .unshared()
            .is_some_and(|array| array.rearrange(|_, data| change(data)))
}

pub fn rotate(left: &Value, right: Value, axis: Axis, cx: &Context) -> Result<Value> {
    if !is_single(left, cx) {
        let axis = axis.resolve(right.rank(), cx)?;
        return rotate_each(left, right, axis, cx);
    }
    // XM6 has a short way for vectors of whole bytes, which never looks at the axis.
    let lenient = cx.dialect.structure.reversal_ignores_missing_axis;
    let axis = if lenient && right.rank() == 1 && right.kind() != Kind::Bit {
        axis.written(cx).map(|_| Some(0))?
    } else {
        axis_if_any(axis, right.rank(), cx)?
    };
    let amount = numeric::integer(left, cx)?;
    match axis {
        Some(axis) if right.len() > 1 => rotate_all(amount, right, axis, cx),
        _ => Ok(right),
    }
}

fn rotate_all(amount: i64, mut right: Value, axis: usize, cx: &Context) -> Result<Value> {
    let frame = Frame::new(right.shape(), axis);
    let shift = amount.rem_euclid(frame.length as i64) as usize;
    let block = frame.length * frame.inner;
    if let Some(narrow) = right.as_narrow() {
        let mut bytes = room::scratch(right.len())?;
        for block in narrow.bytes().chunks_exact(block) {
            let (front, back) = block.split_at(shift * frame.inner);
            append(&mut bytes, back);
            append(&mut bytes, front);
        }
        return Ok(Value::new(
            right.shape().into(),
            Narrow::data(bytes, narrow.bounds())?,
        ));
    }
    if let (Elements::Bits(bits), 1..) = (right.elements(), shift) {
        let bits = rotate_bits(bits, block, shift * frame.inner, cx)?;
        return Ok(Value::new(right.shape().into(), Data::Bits(bits)));
    }
    if shift == 0
        || in_place(&mut right, |data| {
            data.rotate_blocks(block, shift * frame.inner)
        })
    {
        return Ok(right);
    }
    rotate_runs(&right, frame, |_| shift, cx)
}

/// Shifts the whole ravel the shorter way, and then mends the end of each block.
fn rotate_bits(bits: BitSlice, block: usize, shift: usize, cx: &Context) -> Result<Bits> {
    let rest = block - shift;
    let mut rotated = Bits::from_words(room::allocate(Kind::Bit, bits.len())?, 0);
    let (gap, offset, [to, from, count]) = if shift <= rest {
        (0, shift, [rest, 0, shift])
    } else {
        (rest, 0, [0, shift, rest])
    };
    rotated.extend_by_words(gap, |_| 0);
    in_blocks(offset..offset + bits.len() - gap, cx, |run| {
        rotated.extend_from(bits, run);
        Ok(())
    })?;
    for start in (0..bits.len()).step_by(block) {
        in_blocks(0..count, cx, |run| {
            rotated.overwrite(
                start + to + run.start,
                bits,
                start + from + run.start,
                run.len(),
            );
            Ok(())
        })?;
    }
    Ok(rotated)
}

fn rotate_runs(
    right: &Value,
    frame: Frame,
    shift: impl Fn(usize) -> usize,
    cx: &Context,
) -> Result<Value> {
    let source = right.elements();
    Output::build(right, right.shape().into(), cx, |output| {
        (0..frame.outer).try_for_each(|block| {
            let shift = shift(block);
            output.copy(source, frame.cells(block, shift..frame.length))?;
            output.copy(source, frame.cells(block, 0..shift))
        })
    })
}

fn rotate_each(left: &Value, right: Value, axis: usize, cx: &Context) -> Result<Value> {
    let mut needed = Shape::from_slice(right.shape());
    if !needed.is_empty() {
        needed.remove(axis);
    }
    if left.shape() != &needed[..] {
        return Err(mismatch(left.shape(), &needed));
    }
    let amounts = numeric::integers(left, cx)?;
    if right.is_empty() {
        return Ok(right);
    }
    let frame = Frame::new(right.shape(), axis);
    let Frame {
        outer,
        length,
        inner,
    } = frame;
    let shift = |vector: usize| match amounts[vector] {
        amount if (0..length as i64).contains(&amount) => amount as usize,
        amount => amount.rem_euclid(length as i64) as usize,
    };
    if inner == 1 {
        return rotate_runs(&right, frame, shift, cx);
    }
    let mut offsets = Vec::new();
    Output::build(&right, right.shape().into(), cx, |output| {
        (0..outer * length).try_for_each(|cell| {
            let (block, row) = (cell / length, cell % length);
            in_blocks(0..inner, cx, |columns| {
                offsets.clear();
                offsets.extend(columns.map(|column| {
                    let from = row + shift(block * inner + column);
                    from.checked_sub(length).unwrap_or(from) * inner + column
                }));
                let (base, offsets) = (block * length * inner, &offsets[..]);
                output.gather(right.elements(), Positions::Listed { base, offsets })
            })
        })
    })
}
