//! Catenation and lamination. Along the first axis an unshared left argument grows in place, so
//! that a loop which appends is not quadratic.

use super::limits::{admit, count, joined, mismatch, within};
use super::output::{Frame, MOST_IN_PLACE, Output, vector_shape, with_length};
use crate::array::{Data, Elements, Kind, Shape, Value, room};
use crate::dialect::{Along, Items};
use crate::error::Result;
use crate::primitive::axis::Written;
use crate::primitive::{Axis, Context};

/// Vectors this short are within every limit, and are joined without a plan.
const SHORT: usize = 256;

/// The shape of the result, and how many cells along the axis each side gives.
struct Plan {
    shape: Shape,
    axis: usize,
    cells: [usize; 2],
}

pub fn catenate(mut left: Value, right: &Value, axis: Axis, cx: &Context) -> Result<Value> {
    if axis.brackets.is_none() && grow(&mut left, right, axis.along, cx)? {
        return Ok(left);
    }
    match (left.elements(), right.elements()) {
        _ if axis.brackets.is_some() || left.rank().max(right.rank()) > 1 => {}
        (Elements::Chars(one), Elements::Chars(other)) if one.len() + other.len() <= SHORT => {
            room::require_array(Kind::Char, one.len() + other.len())?;
            return Ok(Value::vector(Data::Chars([one, other].concat())));
        }
        (Elements::Ints(one), Elements::Ints(other)) if one.len() + other.len() <= SHORT => {
            room::require_array(Kind::Int, one.len() + other.len())?;
            return Ok(Value::vector(Data::Ints([one, other].concat())));
        }
        _ => {}
    }
    join([&left, right], axis, cx)
}

/// `target←target,right`. The target is unchanged if this fails.
pub fn append(target: &mut Value, right: &Value, along: Along, cx: &Context) -> Result<()> {
    admit(target, Items::Lists, cx)?;
    admit(right, Items::Lists, cx)?;
    if !grow(target, right, along, cx)? {
        *target = join([target, right], Axis::new(along, None), cx)?;
    }
    Ok(())
}

/// Appends in place, if the right side is whole cells that the storage can hold as it is.
#[inline]
fn grow(target: &mut Value, right: &Value, along: Along, cx: &Context) -> Result<bool> {
    let cells = match (target.shape(), right.shape()) {
        ([_], [] | [_]) => right.len(),
        ([_, cell @ ..], shape) if along == Along::First && shape == cell => 1,
        ([_, cell @ ..], [cells, shape @ ..]) if along == Along::First && shape == cell => *cells,
        _ => return Ok(false),
    };
    let rules = &cx.dialect.structure;
    let holds = match (target.kind(), right.kind()) {
        (own, other) if own == other => true,
        (Kind::Nested, _) => rules.items == Items::Nested,
        (own, Kind::Bit | Kind::Int) => own.is_numeric() && own != Kind::Bit,
        _ => false,
    };
    let len = target.len();
    if !holds || len == 0 || right.len() > MOST_IN_PLACE || target.rank() > rules.catenate_rank.most
    {
        return Ok(false);
    }
    let Some(array) = target.unshared() else {
        return Ok(false);
    };
    if !right.is_empty() {
        count(&[len + right.len()], cx)?;
        array.append(cells, right)?;
    }
    Ok(true)
}

fn join(sides: [&Value; 2], axis: Axis, cx: &Context) -> Result<Value> {
    let Plan { shape, axis, cells } = plan(sides, axis, cx)?;
    within(
        shape.len(),
        cx.dialect.structure.catenate_rank,
        "axes in catenation",
    )?;
    let [left, right] = sides;
    // A side that gives no element has no say in the type.
    let kind = if count(&shape, cx)? == 0 || left.is_empty() {
        right.kind()
    } else if right.is_empty() {
        left.kind()
    } else {
        joined(left.kind(), right.kind(), cx)?
    };
    let frame = Frame::new(&shape, axis);
    let mut output = Output::new(kind, shape, cx)?;
    let parts = [0, 1].map(|side| {
        (
            sides[side].elements(),
            cells[side].saturating_mul(frame.inner),
        )
    });
    let blocks = if output.len() == 0 { 0 } else { frame.outer };
    for block in 0..blocks {
        for (elements, run) in parts {
            match elements.len() {
                1 => output.fill(&elements.item(0), run)?,
                _ => output.copy(elements, block * run..(block + 1) * run)?,
            }
        }
    }
    output.finish(right)
}

fn plan(sides: [&Value; 2], axis: Axis, cx: &Context) -> Result<Plan> {
    let written = axis.written(cx)?;
    let extends = |side: &Value| match side.shape() {
        [] => true,
        [1] => cx.dialect.structure.catenate_extends_vector,
        _ => false,
    };
    // The side whose shape the other must fit.
    let weight = |side: &Value| (!extends(side), side.rank());
    let larger = usize::from(weight(sides[1]) > weight(sides[0]));
    let (model, other) = (sides[larger], sides[1 - larger]);

    if let Some(Written::Gap(gap)) = written {
        let axis = axis.place_gap(gap, model.rank().max(other.rank()), cx)?;
        if !extends(other) && other.shape() != model.shape() {
            return Err(mismatch(sides[0].shape(), sides[1].shape()));
        }
        let mut shape = Shape::from_slice(model.shape());
        shape.insert(axis, 2);
        let cells = [1, 1];
        return Ok(Plan { shape, axis, cells });
    }

    let axis = axis.place(written, model.rank(), cx)?;
    let model = vector_shape(model);
    let mut cells = [model[axis]; 2];
    cells[1 - larger] = 1;
    if !extends(other) {
        let mut needed = Shape::from_slice(model);
        if other.rank() + 1 == model.len() {
            needed.remove(axis);
        } else if other.rank() == model.len() {
            needed[axis] = other.shape()[axis];
            cells[1 - larger] = needed[axis];
        }
        if other.shape() != &needed[..] {
            return Err(mismatch(other.shape(), &needed));
        }
    }
    let shape = with_length(model, axis, cells[0] + cells[1]);
    Ok(Plan { shape, axis, cells })
}
