//! The bounds that a dialect sets on a result, and the tests that many primitives make of
//! their arguments.

pub(super) use crate::array::product;
use crate::array::{Kind, Value};
use crate::dialect::{Items, Limit};
use crate::error::{Error, ErrorKind, Result};
use crate::primitive::Context;

/// The number of elements in an array of this shape, if the dialect allows such an array.
#[inline]
pub fn count(shape: &[usize], cx: &Context) -> Result<usize> {
    let rules = &cx.dialect.structure;
    within(shape.len(), rules.rank, "axes")?;
    for &length in shape {
        within(length, Limit::NONE, "elements along an axis")?;
    }
    within(product(shape), rules.elements, "elements")
}

#[inline]
pub(super) fn within(number: usize, limit: Limit, things: &str) -> Result<usize> {
    if number <= limit.most {
        Ok(number)
    } else {
        Err(beyond(limit, things))
    }
}

#[cold]
fn beyond(limit: Limit, things: &str) -> Error {
    let cause = format!("this system allows at most {} {things}", limit.most);
    limit.error.because(cause).notable()
}

/// Fails for a nested or mixed array, unless the dialect has such items or richer ones.
#[inline]
pub fn admit(value: &Value, needed: Items, cx: &Context) -> Result<()> {
    let items = cx.dialect.structure.items;
    if items == Items::Nested || items == needed || value.kind() != Kind::Nested {
        return Ok(());
    }
    Err(match items {
        Items::Lists => ErrorKind::Domain.because("a list can only be rearranged and indexed"),
        _ => ErrorKind::Domain
            .because("this system has no nested or mixed arrays")
            .notable(),
    })
}

/// Whether a value passes for a scalar.
#[inline]
pub(super) fn is_single(value: &Value, cx: &Context) -> bool {
    value.len() == 1 && value.rank() <= cx.dialect.structure.single_rank
}

/// Fails for a matrix or anything higher. `which` names the argument.
#[inline]
pub(super) fn at_most_vector(value: &Value, which: &str) -> Result<()> {
    match value.rank() {
        0 | 1 => Ok(()),
        rank => Err(ErrorKind::Rank.because(format!(
            "{which} must be a scalar or a vector, and has rank {rank}"
        ))),
    }
}

/// A length or a count, which cannot be negative.
pub(super) fn natural(int: i64) -> Result<usize> {
    usize::try_from(int)
        .map_err(|_| ErrorKind::Domain.because(format!("¯{} is negative", int.unsigned_abs())))
}

/// The storage for elements of two kinds, if the dialect lets one array hold both.
pub(super) fn joined(left: Kind, right: Kind, cx: &Context) -> Result<Kind> {
    match (left, right, left.join(right)) {
        _ if left == right => Ok(left),
        (Kind::Float(_), Kind::Float(_), _) => Ok(Kind::Float(cx.floats)),
        (_, _, Kind::Nested) if cx.dialect.structure.items != Items::Nested => Err(
            ErrorKind::Domain.because(if left == Kind::Nested || right == Kind::Nested {
                "a list goes only with another list"
            } else {
                "one array cannot hold both characters and numbers"
            }),
        ),
        (_, _, kind) => Ok(kind),
    }
}

/// The report for two shapes that should have been the same.
#[cold]
pub(super) fn mismatch(found: &[usize], needed: &[usize]) -> Error {
    if found.len() != needed.len() {
        let (found, needed) = (found.len(), needed.len());
        return ErrorKind::Rank.because(format!("rank {found} does not go with rank {needed}"));
    }
    let (found, needed) = (spell(found), spell(needed));
    ErrorKind::Length.because(format!("shape {found} does not go with shape {needed}"))
}

pub(super) fn spell(shape: &[usize]) -> String {
    let lengths: Vec<String> = shape.iter().map(usize::to_string).collect();
    lengths.join(" ")
}
