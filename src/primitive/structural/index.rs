//! Indexing by a subscript for each axis. Scalar integers go straight to their element; any
//! other subscripts become a walk, which assignment shares.

use super::limits::{admit, at_most_vector, count, within};
use super::output::{Output, in_blocks};
use super::reach;
use super::walk::{Walk, strides};
use crate::array::{Elements, Kind, Positions, Shape, Value, room};
use crate::dialect::Items;
use crate::error::{Error, ErrorKind, Result};
use crate::primitive::axis::axis_list;
use crate::primitive::{Context, Subscripts, numeric};

/// The elements that some subscripts select.
pub(super) struct Selection {
    pub shape: Shape,
    pub len: usize,
    /// It has no meaning if nothing is selected.
    pub walk: Walk,
    /// Where subscripts are tested as they are used: how many elements come before the first
    /// bad one, and what is wrong with it.
    pub fault: Option<(usize, Error)>,
}

/// `array[subscripts]`.
#[inline]
pub fn index(array: &Value, subscripts: &Subscripts, cx: &Context) -> Result<Value> {
    match scalar_position(array.shape(), subscripts, cx) {
        Some(position) if array.kind() != Kind::Nested => Ok(array.item(position)),
        _ => index_any(array, subscripts, cx),
    }
}

fn index_any(array: &Value, subscripts: &Subscripts, cx: &Context) -> Result<Value> {
    admit(array, Items::Lists, cx)?;
    let items = cx.dialect.structure.items;
    match subscripts {
        [None] if items == Items::Nested => Ok(array.clone()),
        [Some(paths)] if items == Items::Nested && paths.depth() > 1 => {
            reach::choose(array, paths, cx)
        }
        _ => select(array, subscripts, cx),
    }
}

fn select(array: &Value, subscripts: &Subscripts, cx: &Context) -> Result<Value> {
    if let (&[length], [Some(subscript)]) = (array.shape(), subscripts)
        && let Elements::Ints(ints @ [_, _, ..]) = subscript.elements()
    {
        let mut offsets = Vec::new();
        let origin = cx.origin()?;
        return Output::build(array, subscript.shape().into(), cx, |output| {
            ints.chunks(1024).try_for_each(|block| {
                offsets.clear();
                offsets.extend(block.iter().map(|int| int.wrapping_sub(origin) as usize));
                if let Some(bad) = offsets.iter().position(|&offset| offset >= length) {
                    return Err(out_of_range(block[bad], length));
                }
                let (base, offsets) = (0, &offsets[..]);
                output.gather(array.elements(), Positions::Listed { base, offsets })
            })
        });
    }
    let selection = Selection::new(array.shape(), subscripts, cx)?;
    if let Some((_, error)) = selection.fault {
        return Err(error);
    }
    let reveals = selection.shape.is_empty() && cx.dialect.structure.items == Items::Lists;
    let selected = selection.walk.select(array, selection.shape, cx)?;
    Ok(if reveals { selected.item(0) } else { selected })
}

/// `⌷`: the items of the left argument are subscripts, for the first axes or for those named.
pub fn index_by(
    left: &Value,
    right: Value,
    axes: Option<&Subscripts>,
    cx: &Context,
) -> Result<Value> {
    at_most_vector(left, "the left argument")?;
    let rank = right.rank();
    let axes = match axes {
        Some(axes) => axis_list(axes, rank, cx)?,
        None => (0..rank.min(left.len())).collect(),
    };
    if axes.len() != left.len() {
        let cause = format!(
            "there are {} subscripts for {} axes",
            left.len(),
            axes.len()
        );
        return Err(ErrorKind::Length.because(cause));
    }
    if axes.is_empty() {
        return Ok(right);
    }
    let mut subscripts = vec![None; rank];
    for (axis, subscript) in axes.into_iter().zip(left.items()) {
        subscripts[axis] = Some(subscript);
    }
    select(&right, &subscripts, cx)
}

/// The position of one element, if the subscripts are all scalar integers and all is well.
#[inline]
pub(super) fn scalar_position(
    shape: &[usize],
    subscripts: &Subscripts,
    cx: &Context,
) -> Option<usize> {
    let rank = shape.len();
    if rank != subscripts.len() || rank == 0 || rank > cx.dialect.structure.index_rank.most {
        return None;
    }
    let origin = cx.origin?;
    let mut position = 0_usize;
    for (subscript, &length) in subscripts.iter().zip(shape) {
        let int = match subscript {
            Some(Value::Int(int)) => *int,
            Some(Value::Bit(bit)) => i64::from(*bit),
            _ => return None,
        };
        let offset = int.wrapping_sub(origin) as usize;
        if offset >= length {
            return None;
        }
        position = position.checked_mul(length)? + offset;
    }
    Some(position)
}

/// One element of a subscript, as an offset along an axis of this length.
#[inline]
pub(super) fn offset(subscript: Elements, at: usize, length: usize, cx: &Context) -> Result<usize> {
    let int = numeric::integer_at(subscript, at, cx)?;
    match int.wrapping_sub(cx.origin()?) as usize {
        offset if offset < length => Ok(offset),
        _ => Err(out_of_range(int, length)),
    }
}

#[cold]
fn out_of_range(int: i64, length: usize) -> Error {
    let cause = format!("{int} is not an index of an axis of length {length}");
    ErrorKind::Index.because(cause.replace('-', "¯"))
}

impl Selection {
    pub fn new(own: &[usize], subscripts: &Subscripts, cx: &Context) -> Result<Self> {
        let rules = &cx.dialect.structure;
        if subscripts.len() != own.len() {
            let cause = format!(
                "there are {} subscripts for {} axes",
                subscripts.len(),
                own.len()
            );
            let kind = if own.is_empty() {
                ErrorKind::Rank
            } else {
                rules.subscript_count
            };
            return Err(kind.because(cause));
        }
        within(own.len(), rules.index_rank, "axes in indexing")?;
        let strides = strides(own);
        let mut walk = Walk::default();
        for (axis, subscript) in subscripts.iter().enumerate().rev() {
            if let Some(single) = subscript.as_ref().filter(|subscript| subscript.len() == 1) {
                walk.skip(offset(single.elements(), 0, own[axis], cx)? * strides[axis]);
            }
        }
        let mut shape = Shape::new();
        for (subscript, &length) in subscripts.iter().zip(own) {
            match subscript {
                Some(subscript) => shape.extend_from_slice(subscript.shape()),
                None => shape.push(length),
            }
        }
        let len = count(&shape, cx)?;
        let mut selection = Self {
            shape,
            len,
            walk,
            fault: None,
        };
        if len == 0 && rules.subscripts_tested_as_used {
            return Ok(selection);
        }
        // How many elements are selected for each element of the subscript in hand.
        let mut later = len;
        for ((subscript, &length), stride) in subscripts.iter().zip(own).zip(strides) {
            later /= subscript.as_ref().map_or(length, Value::len).max(1);
            match subscript {
                Some(subscript) if subscript.len() == 1 => {}
                Some(subscript) => selection.add_list(subscript, length, stride, later, cx)?,
                None if len > 0 => selection.walk.stride(stride as isize, length),
                None => {}
            }
        }
        Ok(selection)
    }

    fn add_list(
        &mut self,
        subscript: &Value,
        length: usize,
        stride: usize,
        later: usize,
        cx: &Context,
    ) -> Result<()> {
        let elements = subscript.elements();
        let mut offsets = room::scratch(elements.len())?;
        let listed = in_blocks(0..elements.len(), cx, |block| {
            for at in block {
                offsets.push(offset(elements, at, length, cx)? * stride);
            }
            Ok(())
        });
        if let Err(mut error) = listed {
            let is_bad_element = matches!(error.kind(), ErrorKind::Domain | ErrorKind::Index);
            if !is_bad_element || !cx.dialect.structure.subscripts_tested_as_used {
                return Err(error);
            }
            if elements.kind() == Kind::Char {
                error = ErrorKind::Index.because("characters are not indices");
            }
            let before = offsets.len() * later;
            if self
                .fault
                .as_ref()
                .is_none_or(|(first, _)| before <= *first)
            {
                self.fault = Some((before, error));
            }
            offsets.resize(elements.len(), 0);
        }
        self.walk.list(offsets);
        Ok(())
    }
}
