//! The two ways to cut an array into pieces along an axis.

use std::ops::Range;

use smallvec::smallvec;

use super::limits::{at_most_vector, natural};
use super::nest::collect;
use super::output::{Frame, Output, vector_shape, with_length};
use super::replicate::{mask, wrong_length};
use super::reshape::reshaped;
use super::walk::Walk;
use crate::array::{Value, room};
use crate::error::{ErrorKind, Result};
use crate::primitive::{Axis, Context, numeric};

/// A vector of subarrays, one from each 1 up to the next.
pub fn partitioned_enclose(left: &Value, right: &Value, axis: Axis, cx: &Context) -> Result<Value> {
    let shape = vector_shape(right);
    let axis = axis.resolve(shape.len(), cx)?;
    let frame = Frame::new(shape, axis);
    let left = along_axis(left, frame.length, cx)?;
    let starts = mask(&left, cx)?;
    let starts = starts.as_slice();
    let piece = |cells: Range<usize>| {
        Output::build(right, with_length(shape, axis, cells.len()), cx, |output| {
            (0..frame.outer).try_for_each(|block| {
                output.copy(right.elements(), frame.cells(block, cells.clone()))
            })
        })
    };
    let mut next = starts.position(true, 0);
    let next_piece = |_| {
        let start = next;
        next = starts.position(true, start + 1);
        piece(start..next)
    };
    collect(
        smallvec![starts.count_ones()],
        next_piece,
        || piece(0..0),
        cx,
    )
}

/// Each vector along the axis is cut where the left argument rises, without the cells at its zeros.
pub fn partition(left: &Value, right: &Value, axis: Axis, cx: &Context) -> Result<Value> {
    if right.rank() == 0 {
        return Err(ErrorKind::Rank.because("a scalar cannot be partitioned"));
    }
    let axis = axis.resolve(right.rank(), cx)?;
    let Frame { length, inner, .. } = Frame::new(right.shape(), axis);
    let left = along_axis(left, length, cx)?;
    let keys = numeric::integers(&left, cx)?;
    let rises = |at: usize| keys[at] > at.checked_sub(1).map_or(0, |before| keys[before]);
    let mut pieces: Vec<Range<usize>> = room::scratch((0..length).filter(|&at| rises(at)).count())?;
    for (at, &key) in keys.iter().enumerate() {
        match (natural(key)?, pieces.last_mut()) {
            (0, _) => {}
            (_, Some(piece)) if !rises(at) => piece.end += 1,
            _ => pieces.push(at..at + 1),
        }
    }
    let item = |at: usize| {
        let (block, piece) = (
            at / inner / pieces.len(),
            &pieces[at / inner % pieces.len()],
        );
        let mut walk = Walk::default();
        walk.skip((block * length + piece.start) * inner + at % inner);
        walk.stride(inner as isize, piece.len());
        walk.select(right, smallvec![piece.len()], cx)
    };
    let shape = with_length(right.shape(), axis, pieces.len());
    collect(
        shape,
        item,
        || reshaped(right.clone(), smallvec![0], cx),
        cx,
    )
}

/// The left argument with an element for each cell.
fn along_axis(left: &Value, length: usize, cx: &Context) -> Result<Value> {
    at_most_vector(left, "the left argument")?;
    if left.len() != 1 && left.len() != length {
        return Err(wrong_length(left.len(), length));
    }
    reshaped(left.clone(), smallvec![length], cx)
}
