//! The primitives that add a level of nesting or take one away, and depth.

use smallvec::smallvec;

use super::limits::{count, joined, product};
use super::output::{Output, vector_shape};
use super::reshape::reshaped;
use super::take::{Window, Windows, copy_through};
use super::transpose::{move_axes, with_last};
use crate::array::{Elements, Kind, Shape, Value, room};
use crate::error::{ErrorKind, Result};
use crate::primitive::axis::{axis_gap, axis_list};
use crate::primitive::{Axis, Context, Subscripts};

/// The vector that values written side by side make.
pub fn strand(items: Vec<Value>) -> Result<Value> {
    Value::from_items(smallvec![items.len()], items)
}

pub fn imbed(right: Value) -> Result<Value> {
    Value::nested(smallvec![1], vec![right])
}

pub fn first(right: &Value) -> Result<Value> {
    right.items().next().map_or_else(|| right.prototype(), Ok)
}

pub fn enclose(right: Value, axes: Option<&Subscripts>, cx: &Context) -> Result<Value> {
    match axes {
        Some(axes) => {
            let axes = axis_list(axes, right.rank(), cx)?;
            enclose_axes(right, &axes, cx)
        }
        None => right.enclose(),
    }
}

pub fn split(right: Value, axis: Axis, cx: &Context) -> Result<Value> {
    let axis = axis.resolve(right.rank(), cx)?;
    match right.rank() {
        0 => right.enclose(),
        _ => enclose_axes(right, &[axis], cx),
    }
}

fn enclose_axes(right: Value, axes: &[usize], cx: &Context) -> Result<Value> {
    let rank = right.rank();
    let mut places = Shape::from_elem(0, rank);
    for (place, axis) in with_last(axes, rank).into_iter().enumerate() {
        places[axis] = place;
    }
    let source = move_axes(right, &places, cx)?;
    let (outer, cell) = source.shape().split_at(rank - axes.len());
    let size = product(cell);
    let cell_at = |at: usize| {
        Output::build(&source, cell.into(), cx, |output| {
            output.copy(source.elements(), at * size..(at + 1) * size)
        })
    };
    collect(
        outer.into(),
        cell_at,
        || reshaped(source.clone(), cell.into(), cx),
        cx,
    )
}

/// An array of items made one by one. If there are none, `sample` gives the prototype.
pub(super) fn collect(
    shape: Shape,
    mut item: impl FnMut(usize) -> Result<Value>,
    sample: impl FnOnce() -> Result<Value>,
    cx: &Context,
) -> Result<Value> {
    let len = count(&shape, cx)?;
    if len == 0 {
        return Value::empty(shape, &sample()?);
    }
    let mut items = room::allocate(Kind::Nested, len)?;
    for at in 0..len {
        cx.attention.poll()?;
        items.push(item(at)?);
    }
    Value::from_items(shape, items)
}

/// The axes of the items go last, or at a fraction, or from an integer on, or where a list says.
pub fn mix(right: Value, axes: Option<&Subscripts>, cx: &Context) -> Result<Value> {
    let outer = right.rank();
    let mixed = mix_last(right, cx)?;
    let Some(axes) = axes else {
        return Ok(mixed);
    };
    let (rank, inner) = (mixed.rank(), mixed.rank() - outer);
    let from = |first: usize| (first..first + inner).collect();
    let places: Shape = match axis_gap(axes, outer, cx)? {
        Some(gap) => from(gap),
        None => match &axis_list(axes, rank.max(outer + 1), cx)?[..] {
            &[first] if first <= outer => from(first),
            places if places.len() == inner => places.into(),
            _ => {
                let cause = format!("the axes do not give a place to each of the items' {inner}");
                return Err(ErrorKind::Index.because(cause));
            }
        },
    };
    move_axes(mixed, &with_last(&places, rank), cx)
}

fn mix_last(right: Value, cx: &Context) -> Result<Value> {
    if right.depth() <= 1 {
        return Ok(right);
    }
    let prototype;
    let items = match right.elements() {
        Elements::Nested(items @ [_, ..]) => items,
        _ => {
            prototype = [right.prototype()?];
            &prototype
        }
    };
    let rank = items.iter().map(Value::rank).max().unwrap_or(0);
    let unit = Shape::from_elem(1, rank);
    let mut cell = Shape::from_elem(0, rank);
    let mut kind = items[0].kind();
    for item in items {
        if item.rank() != 0 && item.rank() != rank {
            let cause = format!("items of ranks {} and {rank} cannot be mixed", item.rank());
            return Err(ErrorKind::Rank.because(cause));
        }
        for (most, &length) in cell.iter_mut().zip(vector_shape(item).iter().chain(&unit)) {
            *most = length.max(*most);
        }
        kind = joined(kind, item.kind(), cx)?;
    }
    let shape = right.shape().iter().chain(&cell).copied().collect();
    let mut output = Output::new(kind, shape, cx)?;
    for item in if output.len() == 0 { &[] } else { items } {
        let own = if item.rank() == 0 {
            &unit
        } else {
            item.shape()
        };
        let lengths = cell.iter().zip(own);
        let windows: Windows = lengths
            .map(|(&to, &from)| Window::take(to as i64, from))
            .collect();
        copy_through(&mut output, item, own, &windows, cx)?;
    }
    output.finish(&items[0])
}

/// Visits the simple arrays in a value, from first to last.
pub(super) fn each_simple(
    value: &Value,
    cx: &Context,
    visit: &mut dyn FnMut(&Value) -> Result<()>,
) -> Result<()> {
    cx.attention.poll()?;
    match value.elements() {
        Elements::Nested(items) if value.depth() > 0 => items
            .iter()
            .try_for_each(|item| each_simple(item, cx, visit)),
        _ => visit(value),
    }
}

pub fn enlist(right: &Value, cx: &Context) -> Result<Value> {
    let (mut len, mut kind) = (0, None);
    each_simple(right, cx, &mut |simple| {
        if !simple.is_empty() {
            len += simple.len();
            kind = Some(joined(kind.unwrap_or(simple.kind()), simple.kind(), cx)?);
        }
        room::require_array(kind.unwrap_or(Kind::Bit), len)
    })?;
    let Some(kind) = kind else {
        let mut fill = right.prototype()?;
        while fill.depth() > 0 {
            fill = first(&fill)?;
        }
        return Value::empty(smallvec![0], &fill);
    };
    let mut output = Output::new(kind, smallvec![len], cx)?;
    each_simple(right, cx, &mut |simple| {
        output.copy(simple.elements(), 0..simple.len())
    })?;
    output.finish(right)
}

/// The depth, negated unless the items at each level are all equally deep.
pub fn signed_depth(right: &Value, cx: &Context) -> Result<Value> {
    let depth = right.depth() as i64;
    Ok(Value::Int(if is_uniform(right, cx)? {
        depth
    } else {
        -depth
    }))
}

fn is_uniform(value: &Value, cx: &Context) -> Result<bool> {
    if value.depth() <= 1 {
        return Ok(true);
    }
    if value.is_empty() {
        return is_uniform(&value.prototype()?, cx);
    }
    cx.attention.poll()?;
    for item in value.items() {
        if item.depth() + 1 != value.depth() || !is_uniform(&item, cx)? {
            return Ok(false);
        }
    }
    Ok(true)
}
