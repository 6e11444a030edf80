//! The grades. Elements become integer keys in the same order, inverted for grade down so that
//! both are stable. None has any tolerance.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::limits::{count, product};
use super::output::Output;
use super::sort::{half_key, order, order_rows, tabulate};
use super::transpose::move_axes;
use super::walk::strides;
use crate::array::{Data, Elements, Kind, Shape, Value, room};
use crate::dialect::Grades;
use crate::error::{Error, ErrorKind, Result};
use crate::number::{Float, with_float};
use crate::primitive::{Axis, Context};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    /// What to combine with a key, by exclusive or.
    fn flip(self) -> i64 {
        -i64::from(self == Self::Down)
    }
}

/// The axis is that of the vectors to compare, where the dialect grades matrices either way.
pub fn grade(mut right: Value, direction: Direction, axis: Axis, cx: &Context) -> Result<Value> {
    let rules = cx.dialect.structure.grades;
    let most_rank = match rules {
        Grades::NumericVectors => 1,
        Grades::Matrices => 2,
        Grades::Cells => usize::MAX,
    };
    if right.kind() == Kind::Complex {
        // Assignment may have left only real numbers in it, and a copy is stored as such.
        right = Output::build(&right, right.shape().into(), cx, |output| {
            output.copy(right.elements(), 0..right.len())
        })?;
    }
    match right.kind() {
        Kind::Char if rules == Grades::NumericVectors => {
            return Err(ErrorKind::Domain.because("only numbers can be graded"));
        }
        Kind::Complex | Kind::Nested => {
            return Err(ErrorKind::Domain.because("only real numbers or characters can be graded"));
        }
        _ if !(1..=most_rank).contains(&right.rank()) => return Err(wrong_rank(&right)),
        _ => {}
    }
    if axis.resolve(right.rank(), cx)? == 0 && right.rank() == 2 {
        right = move_axes(right, &[1, 0], cx)?;
    }
    let (rows, columns) = rows_and_columns(&right, cx)?;
    let keys = keys(right.elements(), direction.flip(), cx)?;
    let columns = columns * if right.kind() == Kind::Decimal { 2 } else { 1 };
    let order = match columns {
        1 => order(&keys, cx)?,
        _ => order_rows(
            rows,
            columns,
            &|row, column| keys[row * columns + column],
            cx,
        )?,
    };
    as_indices(order, cx)
}

/// Grades characters by their places in `alphabet`, whose last axis matters most.
pub fn grade_by(
    alphabet: &Value,
    right: &Value,
    direction: Direction,
    cx: &Context,
) -> Result<Value> {
    let (Some(letters), Some(text)) = (alphabet.chars(), right.chars()) else {
        return Err(ErrorKind::Domain.because("both arguments must be characters"));
    };
    if let Some(scalar) = [alphabet, right].into_iter().find(|side| side.rank() == 0) {
        return Err(wrong_rank(scalar));
    }
    // A repeated letter has the lowest of its indices along each axis, and a missing one comes last.
    let (shape, strides) = (alphabet.shape(), strides(alphabet.shape()));
    let mut places: FxHashMap<char, Shape> = FxHashMap::default();
    for (at, &letter) in letters.iter().enumerate() {
        cx.attention.poll()?;
        let place = places.entry(letter).or_insert_with(|| shape.into());
        for axis in 0..shape.len() {
            place[axis] = place[axis].min(at / strides[axis] % shape[axis]);
        }
    }
    let (rows, columns) = rows_and_columns(right, cx)?;
    let key = |row: usize, column: usize| {
        let axis = shape.len() - 1 - column / columns;
        let place = places.get(&text[row * columns + column % columns]);
        place.map_or(shape[axis], |place| place[axis]) as i64 ^ direction.flip()
    };
    as_indices(order_rows(rows, columns * shape.len(), &key, cx)?, cx)
}

fn wrong_rank(value: &Value) -> Error {
    ErrorKind::Rank.because(format!(
        "a grade cannot take an array of rank {}",
        value.rank()
    ))
}

/// The table that an array makes, if there is room for its grade.
fn rows_and_columns(array: &Value, cx: &Context) -> Result<(usize, usize)> {
    let rows = count(&array.shape()[..1], cx)?;
    room::require_array(Kind::Int, rows)?;
    Ok((rows, product(&array.shape()[1..]) * rows.min(1)))
}

fn keys<'a>(elements: Elements<'a>, flip: i64, cx: &Context) -> Result<Cow<'a, [i64]>> {
    let len = elements.len();
    let keys = match elements {
        Elements::Ints(ints) if flip == 0 => return Ok(Cow::Borrowed(ints)),
        Elements::Ints(ints) => tabulate(len, cx, move |at| ints[at] ^ flip),
        Elements::Bits(bits) => tabulate(len, cx, |at| i64::from(bits.get(at)) ^ flip),
        Elements::Chars(chars) => {
            tabulate(len, cx, |at| cx.dialect.structure.weight(chars[at]) ^ flip)
        }
        Elements::Floats(format, words) => with_float!(format, F => {
            tabulate(len, cx, move |at| F::from_word(words[at]).key() ^ flip)
        }),
        Elements::Decimals(numbers) => tabulate(2 * len, cx, |at| {
            half_key(numbers[at / 2].key(), at % 2) ^ flip
        }),
        Elements::Complexes(_) | Elements::Nested(_) => Ok(Vec::new()),
    };
    keys.map(Cow::Owned)
}

fn as_indices(order: Vec<usize>, cx: &Context) -> Result<Value> {
    let origin = cx.origin()?;
    let indices = order.into_iter().map(|at| at as i64 + origin);
    Ok(Value::vector(Data::Ints(indices.collect())))
}
