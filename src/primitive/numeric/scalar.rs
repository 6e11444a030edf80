//! The scalar functions of arrays: types, conformability, empty results, and the reuse of an
//! unshared argument for the result.

use std::rc::Rc;

use super::bytes;
use super::coerce::{boolean_at, not_numeric};
use super::element::{self, of_integer, relation, truth_table};
use super::engine::{Engine, Function, keeps_integers};
use super::lane::Lane;
use super::results::{self, Block, Results};
use crate::array::vectors::copy;
use crate::array::{Data, Kind, Nested, Shape, Value, product};
use crate::dialect::{DyadicScalar as Dyadic, MonadicScalar as Monadic};
use crate::error::{ErrorKind, Result};
use crate::primitive::{Context, Subscripts, axis_list};

pub fn monadic(function: Monadic, argument: Value, cx: &Context) -> Result<Value> {
    if argument.depth() == 0 {
        return element::monadic(function, &argument, cx);
    }
    let lenient = function == Monadic::Identity && cx.dialect.arithmetic.plus_takes_anything;
    if lenient && (argument.is_empty() || !matches!(argument.kind(), Kind::Complex | Kind::Nested))
    {
        return Ok(argument);
    }
    require_numbers(&argument, cx)?;
    let shape = Shape::from_slice(argument.shape());
    if argument.is_empty() {
        let kind = match function {
            Monadic::Not => Kind::Bit,
            _ if of_integer(function, 0).is_some() => Kind::Int,
            _ => cx.float_kind(),
        };
        return empty(shape, kind, &argument, &argument, cx);
    }
    apply(Function::Monadic(function), None, argument, shape, cx)
}

/// A relation or a logical function with one argument. XM6 finds out only at the first element.
pub fn missing_monadic(argument: &Value, cx: &Context) -> Result<Value> {
    require_numbers(argument, cx)?;
    if argument.is_empty() {
        Ok(results::empty(argument.shape().into(), Kind::Bit))
    } else {
        Err(ErrorKind::Syntax.because("this function needs a left argument"))
    }
}

/// A logical function with one argument. XM6 fetches the first element as a Boolean before it
/// finds that out.
pub fn missing_logical(argument: &Value, cx: &Context) -> Result<Value> {
    if !argument.is_empty() {
        boolean_at(argument.elements(), 0, cx)?;
    }
    missing_monadic(argument, cx)
}

pub fn dyadic(function: Dyadic, left: Value, right: Value, cx: &Context) -> Result<Value> {
    if left.depth() == 0 && right.depth() == 0 {
        return element::dyadic(function, &left, &right, cx);
    }
    if cx.dialect.arithmetic.shapes_before_types {
        conform(&left, &right, cx)?;
    }
    require_domain(function, &left, cx)?;
    require_domain(function, &right, cx)?;
    let shape = Shape::from_slice(conform(&left, &right, cx)?);
    if shape.contains(&0) {
        return no_results(function, shape, &left, &right, cx);
    }
    if let Some(data) = bytes::dyadic(function, &left, &right, shape.iter().product(), cx)? {
        return Ok(Value::new(shape, data));
    }
    apply(Function::Dyadic(function), Some(left), right, shape, cx)
}

/// The test of type that a flat system makes before it looks at shapes or elements.
pub(super) fn require_numbers(argument: &Value, cx: &Context) -> Result<()> {
    match argument.kind() {
        kind @ (Kind::Char | Kind::Nested) if !cx.dialect.arithmetic.pervasive => {
            Err(not_numeric(kind))
        }
        _ => Ok(()),
    }
}

/// As [`require_numbers`], but the relations that take characters are let off.
pub(super) fn require_domain(function: Dyadic, argument: &Value, cx: &Context) -> Result<()> {
    let ordered = cx.dialect.arithmetic.character_order.is_some();
    match relation(function) {
        Some([less, _, greater])
            if argument.kind() == Kind::Char && (ordered || less == greater) =>
        {
            Ok(())
        }
        _ => require_numbers(argument, cx),
    }
}

/// The shape of the result.
fn conform<'a>(left: &'a Value, right: &'a Value, cx: &Context) -> Result<&'a [usize]> {
    let extends = |argument: &Value| {
        argument.len() == 1 && (cx.dialect.arithmetic.any_singleton_extends || argument.rank() <= 1)
    };
    let (left_shape, right_shape) = (left.shape(), right.shape());
    match (extends(left), extends(right)) {
        (true, true) if left.rank() > right.rank() => Ok(left_shape),
        (true, _) => Ok(right_shape),
        (_, true) => Ok(left_shape),
        _ if left_shape == right_shape => Ok(left_shape),
        _ if left.rank() != right.rank() => Err(ErrorKind::Rank.because(format!(
            "left has rank {}, right has rank {}",
            left.rank(),
            right.rank()
        ))),
        _ => Err(ErrorKind::Length.because(match (left_shape, right_shape) {
            ([left], [right]) => format!("left has {left} items, right has {right}"),
            _ => format!(
                "left has shape {}, right has shape {}",
                spell(left_shape),
                spell(right_shape)
            ),
        })),
    }
}

fn spell(shape: &[usize]) -> String {
    shape
        .iter()
        .map(usize::to_string)
        .collect::<Vec<_>>()
        .join(" ")
}

/// An empty argument counts as integer, whatever it was.
pub(super) fn kind_of(argument: &Value) -> Kind {
    if argument.is_empty() {
        Kind::Int
    } else {
        argument.kind()
    }
}

/// The type of a result that has no elements to decide it.
pub(super) fn result_kind(function: Dyadic, left: Kind, right: Kind, cx: &Context) -> Kind {
    let floats = [left, right]
        .iter()
        .any(|kind| matches!(kind, Kind::Float(_) | Kind::Decimal));
    if truth_table(function).is_some() {
        Kind::Bit
    } else if keeps_integers(function) && !floats {
        Kind::Int
    } else {
        cx.float_kind()
    }
}

/// The empty result of a dyadic function.
pub(super) fn no_results(
    function: Dyadic,
    shape: Shape,
    left: &Value,
    right: &Value,
    cx: &Context,
) -> Result<Value> {
    let kind = result_kind(function, kind_of(left), kind_of(right), cx);
    empty(shape, kind, left, right, cx)
}

/// An empty result. Its prototype is numeric, with the structure of the arguments' prototypes.
#[inline(never)]
pub(super) fn empty(
    shape: Shape,
    kind: Kind,
    left: &Value,
    right: &Value,
    cx: &Context,
) -> Result<Value> {
    if left.kind() == Kind::Nested || right.kind() == Kind::Nested {
        let pervaded = dyadic(Dyadic::Equal, left.prototype()?, right.prototype()?, cx)?;
        if pervaded.depth() > 0 {
            let prototype = Some(pervaded.enclose()?.prototype()?);
            return Ok(Value::new(
                shape,
                Data::Nested(Nested {
                    items: Vec::new(),
                    prototype,
                }),
            ));
        }
    }
    Ok(results::empty(shape, kind))
}

fn apply(
    function: Function,
    mut left: Option<Value>,
    mut right: Value,
    shape: Shape,
    cx: &Context,
) -> Result<Value> {
    let len = product(&shape);
    let mut engine = Engine::new(cx);
    let mut out = Results::new(len, cx);
    let mut done = 0;
    for on_left in [false, true] {
        let (target, other) = match (&mut left, on_left) {
            (left, false) => (&mut right, left.as_ref()),
            (Some(left), true) => (left, Some(&right)),
            (None, true) => break,
        };
        if !is_reusable(function, target, other, &shape, cx) {
            continue;
        }
        let Value::Array(array) = target else {
            continue;
        };
        let Some(array) = Rc::get_mut(array) else {
            continue;
        };
        done = array
            .update(|_, data| overwrite(&mut engine, function, data, other, on_left, &mut out))?;
        if done == len {
            return Ok(target.clone());
        }
        break;
    }
    let right = Lane::of(right.elements()).skip(done);
    let left = left
        .as_ref()
        .map_or(right, |left| Lane::of(left.elements()).skip(done));
    engine.run(function, left, right, len - done, &mut out)?;
    out.finish(shape)
}

/// Whether the result is likely to have the target's shape and type.
fn is_reusable(
    function: Function,
    target: &Value,
    other: Option<&Value>,
    shape: &[usize],
    cx: &Context,
) -> bool {
    let kind = match (function, other) {
        (Function::Dyadic(function), Some(other)) => {
            result_kind(function, target.kind(), other.kind(), cx)
        }
        (Function::Monadic(Monadic::Negate | Monadic::Magnitude), _) => target.kind(),
        (
            Function::Monadic(Monadic::Floor | Monadic::Ceiling | Monadic::Signum | Monadic::Not),
            _,
        ) => return false,
        _ => cx.float_kind(),
    };
    kind == target.kind()
        && (kind == Kind::Int || kind == Kind::Float(cx.floats))
        && target.shape() == shape
}

/// Replaces an argument's elements by the results for as long as they have its type, and says
/// how many it replaced. If that is not all, they are also put in `out`.
fn overwrite(
    engine: &mut Engine,
    function: Function,
    data: &mut Data,
    other: Option<&Value>,
    on_left: bool,
    out: &mut Results,
) -> Result<usize> {
    fn words(data: &mut Data) -> &mut [u64] {
        match data {
            Data::Ints(ints) => bytemuck::cast_slice_mut(ints),
            Data::Floats(_, words) => words,
            _ => &mut [],
        }
    }
    let cx = engine.cx;
    let (kind, len) = (data.elements().kind(), data.elements().len());
    let mut done = 0;
    while done < len {
        cx.attention.poll()?;
        let own = Lane::of(data.elements()).skip(done);
        let other = other.map_or(own, |other| Lane::of(other.elements()).skip(done));
        let (left, right) = if on_left { (own, other) } else { (other, own) };
        match engine.block(function, left, right, len - done, false) {
            Some(block) if block.kind == kind => {
                copy(&mut words(data)[done..][..block.len], block.words);
                done += block.len;
            }
            _ if done == 0 => return Ok(0),
            _ => {
                return out
                    .extend(Block {
                        kind,
                        words: words(data),
                        len: done,
                    })
                    .map(|()| done);
            }
        }
    }
    results::demote(data, cx)?;
    Ok(len)
}

/// `left f[axes] right`: the argument of lower rank is stretched along the other axes.
pub fn dyadic_along(
    function: Dyadic,
    left: Value,
    right: Value,
    brackets: &Subscripts,
    cx: &Context,
) -> Result<Value> {
    let stretches_left = left.rank() < right.rank();
    let (lower, higher) = if stretches_left {
        (&left, &right)
    } else {
        (&right, &left)
    };
    let axes = axis_list(brackets, higher.rank(), cx)?;
    if lower.rank() == 0 {
        return dyadic(function, left, right, cx);
    }
    if axes.len() != lower.rank() {
        return Err(ErrorKind::Rank.because(format!(
            "{} axes are named for an array of rank {}",
            axes.len(),
            lower.rank()
        )));
    }
    let named: Shape = axes.iter().map(|&axis| higher.shape()[axis]).collect();
    if named[..] != *lower.shape() {
        let (named, lower) = (spell(&named), spell(lower.shape()));
        return Err(ErrorKind::Length.because(format!(
            "the axes have lengths {named}, the other argument has shape {lower}"
        )));
    }
    let shape = Shape::from_slice(higher.shape());
    if higher.is_empty() {
        return no_results(function, shape, &left, &right, cx);
    }
    // How far each axis of the result moves in the lower argument.
    let mut strides = Shape::from_elem(0, shape.len());
    axes.iter().rfold(1, |stride, &axis| {
        strides[axis] = stride;
        stride * shape[axis]
    });
    let (width, step) = (shape[shape.len() - 1], strides[shape.len() - 1]);
    let (mut engine, mut out) = (Engine::new(cx), Results::new(higher.len(), cx));
    for first in (0..higher.len()).step_by(width) {
        let places = shape.iter().zip(&strides);
        let (_, start) = places.rfold((first, 0), |(rest, start), (length, stride)| {
            (rest / length, start + rest % length * stride)
        });
        let (stretched, row) = (
            Lane::new(lower.elements(), start, step),
            Lane::new(higher.elements(), first, 1),
        );
        let (left, right) = if stretches_left {
            (stretched, row)
        } else {
            (row, stretched)
        };
        engine.run(Function::Dyadic(function), left, right, width, &mut out)?;
    }
    out.finish(shape)
}
