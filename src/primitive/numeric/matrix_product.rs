//! `+.×` of large matrices by a tuned routine for doubles.
//!
//! It serves doubles, whose sums it reorders. It serves any other numbers too if they have so
//! few bits that no product or sum is inexact, for then neither the order nor the format matters.

use std::borrow::Cow;

use super::coerce::{POLL_INTERVAL, collect, floats};
use super::kernel::{half_range, vectorised};
use super::product::Pairing;
use crate::array::{Data, Kind, Value, room};
use crate::error::Result;
use crate::number::{Float, Format, with_float};
use crate::primitive::Context;

/// The routine does not pay for a matrix with a shorter side.
const LEAST_SIDE: usize = 8;
/// The rows, terms and columns of one call, which takes a few milliseconds.
const TILE: [usize; 3] = [256, 256, 1024];
/// Powers of two that are well within the range of every format.
const SAFE_EXPONENT: i32 = 60;

/// `None` leaves the product to the general method.
pub(super) fn multiply(
    left: &Value,
    right: &Value,
    pairing: &Pairing,
    cx: &Context,
) -> Result<Option<Data>> {
    let sides = [
        pairing.rows,
        pairing.left_length,
        pairing.right_length,
        pairing.columns,
    ];
    let is_real =
        |argument: &Value| matches!(argument.kind(), Kind::Bit | Kind::Int | Kind::Float(_));
    // The copies as doubles must not be the cause of a WS FULL.
    let copies = room::size_of_array(
        Kind::Float(Format::Double),
        2,
        left.len() + right.len() + pairing.len,
    );
    if sides.iter().any(|&side| side < LEAST_SIDE)
        || !is_real(left)
        || !is_real(right)
        || cx.decimal
        || copies > room::free()
    {
        return Ok(None);
    }
    with_float!(cx.floats, F => multiply_as::<F>(left, right, pairing, cx))
}

fn multiply_as<F: Float>(
    left: &Value,
    right: &Value,
    pairing: &Pairing,
    cx: &Context,
) -> Result<Option<Data>> {
    let is_float = |argument: &Value| matches!(argument.kind(), Kind::Float(_));
    let integers = !is_float(left) && !is_float(right);
    let (left, right) = (floats::<F>(left, cx)?, floats::<F>(right, cx)?);
    if integers || !F::NATIVE {
        let (Some(left_span), Some(right_span)) = (bit_span(&left, cx)?, bit_span(&right, cx)?)
        else {
            return Ok(None);
        };
        let highest =
            left_span.1 + right_span.1 + pairing.common.next_power_of_two().ilog2() as i32;
        let precision = 1 - F::EPSILON.to_f64().log2() as i32;
        if highest - (left_span.0 + right_span.0) > precision
            || integers && highest > half_range(cx).ilog2() as i32
        {
            return Ok(None);
        }
    }
    let mut product = of_doubles(&doubles(&left, cx)?, &doubles(&right, cx)?, pairing, cx)?;
    let mut valid = true;
    for block in product.chunks_mut(POLL_INTERVAL) {
        cx.attention.poll()?;
        vectorised!(for word in block {
            let number = f64::from_bits(*word);
            let converted = if integers {
                Some(number as i64 as u64)
            } else {
                F::from_f64(number).map(F::to_word)
            };
            valid &= converted.is_some();
            *word = converted.unwrap_or(0);
        });
    }
    Ok(valid.then(|| {
        if integers {
            Data::Ints(bytemuck::cast_vec(product))
        } else {
            Data::Floats(F::FORMAT, product)
        }
    }))
}

/// The powers of two that bound the bits of all the numbers, if they are moderate.
fn bit_span<F: Float>(numbers: &[F], cx: &Context) -> Result<Option<(i32, i32)>> {
    let (mut lowest, mut highest) = (SAFE_EXPONENT, -SAFE_EXPONENT);
    for block in numbers.chunks(POLL_INTERVAL) {
        cx.attention.poll()?;
        for (low, high) in block
            .iter()
            .filter_map(|number| number.to_wide().bit_span())
        {
            (lowest, highest) = (lowest.min(low), highest.max(high));
        }
    }
    Ok((lowest >= -SAFE_EXPONENT && highest <= SAFE_EXPONENT)
        .then_some((lowest.min(highest), highest)))
}

fn doubles<'a, F: Float>(numbers: &'a [F], cx: &Context) -> Result<Cow<'a, [f64]>> {
    if F::NATIVE {
        return Ok(Cow::Borrowed(bytemuck::cast_slice(numbers)));
    }
    collect(Kind::Float(Format::Double), numbers.len(), cx, |index| {
        Ok(numbers[index].to_f64())
    })
    .map(Cow::Owned)
}

fn of_doubles(left: &[f64], right: &[f64], pairing: &Pairing, cx: &Context) -> Result<Vec<u64>> {
    let Pairing {
        rows,
        common,
        columns,
        len,
        ..
    } = *pairing;
    assert!(
        left.len() == rows * common && right.len() == common * columns && len == rows * columns
    );
    let mut words = room::allocate(Kind::Float(Format::Double), len)?;
    let tiles = |length: usize, side: usize| {
        (0..length)
            .step_by(side)
            .map(move |first| (first, side.min(length - first)))
    };
    for (row, height) in tiles(rows, TILE[0]) {
        words.resize((row + height) * columns, 0);
        let product: &mut [f64] = bytemuck::cast_slice_mut(&mut words);
        for (place, depth) in tiles(common, TILE[1]) {
            for (column, width) in tiles(columns, TILE[2]) {
                cx.attention.poll()?;
                let left = left[row * common + place..].as_ptr();
                let right = right[place * columns + column..].as_ptr();
                let tile = product[row * columns + column..].as_mut_ptr();
                let (left_stride, stride) = (common as isize, columns as isize);
                // SAFETY: each tile lies within its matrix, whose size is asserted above, and the
                // product overlaps neither factor.
                unsafe {
                    matrixmultiply::dgemm(
                        height,
                        depth,
                        width,
                        1.0,
                        left,
                        left_stride,
                        1,
                        right,
                        stride,
                        1,
                        1.0,
                        tile,
                        stride,
                        1,
                    );
                }
            }
        }
    }
    Ok(words)
}
