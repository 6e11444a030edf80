//! From the meaning of a glyph to the function that computes it, with the tests that come before
//! any function's own: whether it takes an axis, and whether the dialect has such arrays.

use super::structural::{self, Direction, admit};
use super::{Axis, Context, Subscripts, numeric};
use crate::array::{Data, Kind, Value};
use crate::dialect::{Along, Dyadic, Grades, Items, Monadic};
use crate::error::{Error, ErrorKind, Result};

#[inline]
pub fn monadic(
    function: Monadic,
    right: Value,
    brackets: Option<&Subscripts>,
    cx: &Context,
) -> Result<Value> {
    if let (Monadic::Scalar(function), None) = (function, brackets) {
        admit(&right, Items::Nested, cx)?;
        return numeric::monadic(function, right, cx);
    }
    mixed_monadic(function, right, brackets, cx)
}

#[inline]
pub fn dyadic(
    function: Dyadic,
    left: Value,
    right: Value,
    brackets: Option<&Subscripts>,
    cx: &Context,
) -> Result<Value> {
    if let (Dyadic::Scalar(function), None) = (function, brackets) {
        admit(&left, Items::Nested, cx)?;
        admit(&right, Items::Nested, cx)?;
        return numeric::dyadic(function, left, right, cx);
    }
    mixed_dyadic(function, left, right, brackets, cx)
}

fn mixed_monadic(
    function: Monadic,
    right: Value,
    brackets: Option<&Subscripts>,
    cx: &Context,
) -> Result<Value> {
    use Monadic::*;
    let rules = &cx.dialect.structure;
    let takes_axis = match function {
        Reverse(_) => true,
        GradeUp | GradeDown => rules.grades == Grades::Matrices,
        Ravel | Enclose | Mix | Split => rules.axis_lists,
        _ => false,
    };
    if brackets.is_some() && !takes_axis {
        return Err(takes_no_axis(brackets, cx));
    }
    let rearranges = matches!(
        function,
        Shape | Ravel | Reverse(_) | Transpose | Imbed | Same
    );
    admit(
        &right,
        if rearranges {
            Items::Lists
        } else {
            Items::Nested
        },
        cx,
    )?;
    match function {
        Depth | SignedDepth if right.as_packed().is_some() => return Ok(Value::Bit(true)),
        First | Mix | Type | Enlist if right.as_packed().is_some() => return Ok(right),
        _ => {}
    }
    let last = Axis::new(Along::Last, brackets);
    match function {
        Scalar(function) => numeric::monadic(function, right, cx),
        MissingScalar => numeric::missing_monadic(&right, cx),
        MissingLogical => numeric::missing_logical(&right, cx),
        Roll => numeric::roll(&right, cx),
        MatrixInverse => numeric::matrix_inverse(&right, cx),
        Interval => structural::interval(&right, cx),
        Shape => structural::shape(&right),
        Ravel => match brackets {
            Some(axes) => structural::ravel_axes(right, axes, cx),
            None => structural::ravel(fetched(right, cx), cx),
        },
        Reverse(along) => structural::reverse(fetched(right, cx), Axis::new(along, brackets), cx),
        Transpose => structural::transpose(fetched(right, cx), cx),
        GradeUp => structural::grade(right, Direction::Up, last, cx),
        GradeDown => structural::grade(right, Direction::Down, last, cx),
        Where => structural::where_ones(&right, cx),
        Same => Ok(right),
        Table => structural::table(right, cx),
        Enclose => structural::enclose(right, brackets, cx),
        Imbed => structural::imbed(right),
        Mix => structural::mix(right, brackets, cx),
        Split => structural::split(right, last, cx),
        First => structural::first(&right),
        Type => right.typical(),
        Enlist => structural::enlist(&right, cx),
        Depth => Ok(Value::Int(right.depth() as i64)),
        SignedDepth => structural::signed_depth(&right, cx),
        Unique => structural::unique(&right, cx),
    }
}

fn mixed_dyadic(
    function: Dyadic,
    left: Value,
    right: Value,
    brackets: Option<&Subscripts>,
    cx: &Context,
) -> Result<Value> {
    use Dyadic::*;
    let takes_axis = match function {
        Catenate(_) | Rotate(_) | Compress(_) | Expand(_) => true,
        Scalar(_) | Take | Drop | PartitionedEnclose | Partition | Index => {
            cx.dialect.structure.axis_lists
        }
        _ => false,
    };
    if brackets.is_some() && !takes_axis {
        return Err(takes_no_axis(brackets, cx));
    }
    let (left_needs, right_needs) = match function {
        Catenate(_) | Left | Right => (Items::Lists, Items::Lists),
        Reshape | Take | Drop | Rotate(_) | Transpose | Compress(_) | Expand(_) => {
            (Items::Nested, Items::Lists)
        }
        _ => (Items::Nested, Items::Nested),
    };
    // An empty left argument of a selection may have any type.
    let any_type = right_needs == Items::Lists && left.is_empty();
    admit(&left, if any_type { Items::Lists } else { left_needs }, cx)?;
    admit(&right, right_needs, cx)?;
    let axis = |along| Axis::new(along, brackets);
    match function {
        Scalar(function) => match brackets {
            Some(axes) => numeric::dyadic_along(function, left, right, axes, cx),
            None => numeric::dyadic(function, left, right, cx),
        },
        Deal => numeric::deal(&left, &right, cx),
        Decode => numeric::decode(&left, &right, cx),
        Encode => numeric::encode(&left, &right, cx),
        MatrixDivide => numeric::matrix_divide(&left, &right, cx),
        IndexOf => structural::index_of(&left, &right, cx),
        Member => structural::member(&left, &right, cx),
        Reshape => structural::reshape(&left, fetched(right, cx), cx),
        Catenate(along) => structural::catenate(left, &right, axis(along), cx),
        Take => structural::take(&left, right, brackets, cx),
        Drop => structural::drop(&left, right, brackets, cx),
        Rotate(along) => structural::rotate(&left, fetched(right, cx), axis(along), cx),
        Transpose => structural::transpose_by(&left, fetched(right, cx), cx),
        Compress(along) => structural::compress(&left, &right, axis(along), cx),
        Expand(along) => structural::expand(&left, &right, axis(along), cx),
        Left => Ok(left),
        Right => Ok(right),
        Match => structural::matches(&left, &right, cx).map(Value::Bit),
        NotMatch => structural::matches(&left, &right, cx).map(|same| Value::Bit(!same)),
        Union => structural::union(left, &right, cx),
        Intersection => structural::intersection(&left, &right, cx),
        Without => structural::without(&left, &right, cx),
        Find => structural::find(&left, &right, cx),
        PartitionedEnclose => structural::partitioned_enclose(&left, &right, axis(Along::Last), cx),
        Partition => structural::partition(&left, &right, axis(Along::Last), cx),
        Pick => structural::pick(&left, &right, cx),
        Index => structural::index_by(&left, right, brackets, cx),
        GradeUp => structural::grade_by(&left, &right, Direction::Up, cx),
        GradeDown => structural::grade_by(&left, &right, Direction::Down, cx),
    }
}

/// XM6 tests the form of an axis before it asks whether the function takes one.
#[cold]
fn takes_no_axis(brackets: Option<&Subscripts>, cx: &Context) -> Error {
    match Axis::new(Along::Last, brackets).written(cx) {
        Err(error) if !cx.dialect.structure.axis_lists => error,
        _ => ErrorKind::Syntax.because("this function takes no axis"),
    }
}

/// An argument as XM6's common fetch delivers it: with no elements to show otherwise, numbers
/// are integers.
#[inline]
fn fetched(value: Value, cx: &Context) -> Value {
    if cx.dialect.structure.empty_numbers_are_integers
        && value.is_empty()
        && matches!(value.kind(), Kind::Bit | Kind::Float(_))
    {
        return Value::new(value.shape().into(), Data::Ints(Vec::new()));
    }
    value
}
