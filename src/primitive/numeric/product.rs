//! Inner and outer products of scalar functions.

use super::engine::{Engine, Function};
use super::lane::Lane;
use super::matrix_product;
use super::reduce::{LEAST_ABREAST, identities};
use super::results::{self, Results};
use super::scalar::{self, kind_of, require_domain, result_kind};
use crate::array::{Shape, Value};
use crate::dialect::DyadicScalar as Dyadic;
use crate::error::{ErrorKind, Result};
use crate::primitive::{Context, structural};

pub fn outer(function: Dyadic, left: &Value, right: &Value, cx: &Context) -> Result<Value> {
    require_domain(function, left, cx)?;
    require_domain(function, right, cx)?;
    let shape: Shape = left.shape().iter().chain(right.shape()).copied().collect();
    let len = structural::count(&shape, cx)?;
    if len == 0 {
        return scalar::no_results(function, shape, left, right, cx);
    }
    let (mut engine, mut out) = (Engine::new(cx), Results::new(len, cx));
    for row in 0..left.len() {
        let repeated = Lane::new(left.elements(), row, 0);
        engine.run(
            Function::Dyadic(function),
            repeated,
            Lane::of(right.elements()),
            right.len(),
            &mut out,
        )?;
    }
    out.finish(shape)
}

/// How the last axis of a left argument meets the first axis of a right one.
pub(super) struct Pairing {
    pub shape: Shape,
    /// The elements of the result, as `rows` by `columns`.
    pub len: usize,
    pub rows: usize,
    pub columns: usize,
    pub common: usize,
    /// Each argument's own length along the common axis: that, or 1.
    pub left_length: usize,
    pub right_length: usize,
}

impl Pairing {
    /// How many bits a sum may have above those of its terms.
    pub fn carries(&self) -> i32 {
        self.common.next_power_of_two().ilog2() as i32
    }

    pub fn of(left: &Value, right: &Value, unit_axis_extends: bool, cx: &Context) -> Result<Self> {
        let (&left_length, leading) = left.shape().split_last().unwrap_or((&1, &[]));
        let (&right_length, trailing) = right.shape().split_first().unwrap_or((&1, &[]));
        let extends =
            |length, argument: &Value| length == 1 && (unit_axis_extends || argument.len() == 1);
        let common = if left_length == right_length || extends(right_length, right) {
            left_length
        } else if extends(left_length, left) {
            right_length
        } else {
            let cause = format!(
                "the last axis of the left has {left_length} items, the first of the right has {right_length}"
            );
            return Err(ErrorKind::Length.because(cause));
        };
        let shape: Shape = leading.iter().chain(trailing).copied().collect();
        let len = structural::count(&shape, cx)?;
        let count = |lengths: &[usize]| {
            if len == 0 {
                0
            } else {
                lengths.iter().product()
            }
        };
        Ok(Self {
            len,
            rows: count(leading),
            columns: count(trailing),
            common,
            left_length,
            right_length,
            shape,
        })
    }

    /// Where an element of a row of the left argument is.
    #[inline]
    pub fn left_index(&self, row: usize, place: usize) -> usize {
        row * self.left_length + place.min(self.left_length - 1)
    }

    /// Where an element of a column of the right argument is.
    #[inline]
    pub fn right_index(&self, place: usize, column: usize) -> usize {
        place.min(self.right_length - 1) * self.columns + column
    }
}

/// `left f.g right`, where `f` is `reducer` and `g` is `combiner`.
pub fn inner(
    reducer: Dyadic,
    combiner: Dyadic,
    left: &Value,
    right: &Value,
    cx: &Context,
) -> Result<Value> {
    require_domain(combiner, left, cx)?;
    require_domain(combiner, right, cx)?;
    let pairing = Pairing::of(left, right, cx.dialect.arithmetic.unit_axis_extends, cx)?;
    let Pairing {
        len,
        rows,
        columns,
        common,
        ..
    } = pairing;
    let combined = result_kind(combiner, kind_of(left), kind_of(right), cx);
    if common == 0 {
        let nothing = scalar::empty(Shape::from_slice(&[0]), combined, left, right, cx)?;
        return identities(reducer, pairing.shape, &nothing, cx);
    }
    if len == 0 {
        let kind = if common == 1 {
            combined
        } else {
            result_kind(reducer, combined, combined, cx)
        };
        return scalar::empty(pairing.shape, kind, left, right, cx);
    }
    if (reducer, combiner) == (Dyadic::Add, Dyadic::Multiply)
        && let Some(data) = matrix_product::multiply(left, right, &pairing, cx)?
    {
        return results::finish(pairing.shape, data, cx);
    }
    let (left, right) = (left.elements(), right.elements());
    let (mut engine, mut out) = (Engine::new(cx), Results::new(len, cx));
    for row in 0..rows {
        if columns >= LEAST_ABREAST.min(common) {
            let combine = |engine: &mut Engine, place| {
                let repeated = Lane::new(left, pairing.left_index(row, place), 0);
                engine.apply(
                    combiner,
                    repeated,
                    Lane::new(right, pairing.right_index(place, 0), 1),
                    columns,
                )
            };
            let mut partial = combine(&mut engine, common - 1)?;
            for place in (0..common - 1).rev() {
                let terms = combine(&mut engine, place)?;
                partial = engine.apply(
                    reducer,
                    Lane::of(terms.elements()),
                    Lane::of(partial.elements()),
                    columns,
                )?;
            }
            out.append(partial.elements())?;
        } else {
            let across = Lane::new(left, pairing.left_index(row, 0), pairing.left_index(0, 1));
            for column in 0..columns {
                let down = Lane::new(right, column, pairing.right_index(1, 0));
                let terms = engine.apply(combiner, across, down, common)?;
                out.push(engine.fold(reducer, Lane::of(terms.elements()), common)?)?;
            }
        }
    }
    out.finish(pairing.shape)
}
