//! `+.×` of large matrices by a tuned routine for doubles.
//!
//! It serves doubles, whose sums it reorders. It serves any other numbers too if they have so
//! few bits that no product or sum is inexact, for then neither the order nor the format matters.

use std::borrow::Cow;

use super::coerce::{POLL_INTERVAL, floats};
use super::kernel::{fold_apart, half_range};
use super::product::Pairing;
use super::tile::{self, Tile};
use crate::array::vectors::vectorised;
use crate::array::{Data, Kind, Value, room};
use crate::error::Result;
use crate::number::{Float, Format, with_float};
use crate::primitive::Context;

/// The routine does not pay for a matrix with a shorter side.
const LEAST_SIDE: usize = 8;
/// The rows, terms and columns of one call, which takes a few milliseconds.
const TILE: [usize; 3] = [120, tile::DEPTH, 1024];
/// The rows of a matrix whose sums advance together, when it multiplies a vector.
const ABREAST: usize = 4;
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
    if !is_real(left) || !is_real(right) || cx.decimal || copies > room::free() {
        return Ok(None);
    }
    if pairing.columns == 1
        && pairing.rows >= ABREAST
        && sides[1] == sides[2]
        && !are_integers(left, right)
    {
        return with_float!(cx.floats, F => by_vector::<F>(&floats(left, cx)?, &floats(right, cx)?, cx));
    }
    if sides.iter().any(|&side| side < LEAST_SIDE) {
        return Ok(None);
    }
    with_float!(cx.floats, F => multiply_as::<F>(left, right, pairing, cx))
}

fn are_integers(left: &Value, right: &Value) -> bool {
    left.kind().join(right.kind()).join(Kind::Int) == Kind::Int
}

/// A matrix times a vector, with each sum in its proper order. `None` on overflow.
fn by_vector<F: Float>(matrix: &[F], vector: &[F], cx: &Context) -> Result<Option<Data>> {
    let (width, rows) = (vector.len(), matrix.len() / vector.len());
    let mut words = room::allocate(Kind::Float(F::FORMAT), rows)?;
    for top in (0..rows).step_by(ABREAST) {
        let lines: [&[F]; ABREAST] =
            std::array::from_fn(|row| &matrix[(top + row).min(rows - 1) * width..][..width]);
        let (mut sums, mut valid) = ([F::ZERO; ABREAST], true);
        for (place, &factor) in vector.iter().enumerate().rev() {
            if place.is_multiple_of(POLL_INTERVAL) {
                cx.attention.poll()?;
            }
            for (sum, line) in sums.iter_mut().zip(lines) {
                let term = line[place].times(factor);
                *sum = term.plus(*sum);
                valid &= term.is_valid() & sum.is_valid();
            }
        }
        if !valid {
            return Ok(None);
        }
        words.extend(sums.iter().take(rows - top).map(|sum| sum.to_word()));
    }
    Ok(Some(Data::Floats(F::FORMAT, words)))
}

fn multiply_as<F: Float>(
    left: &Value,
    right: &Value,
    pairing: &Pairing,
    cx: &Context,
) -> Result<Option<Data>> {
    let integers = are_integers(left, right);
    let (Some(left), Some(right)) = (doubles::<F>(left, cx)?, doubles::<F>(right, cx)?) else {
        return Ok(None);
    };
    let spans = match bit_span(&left, cx)? {
        Some(left) => bit_span(&right, cx)?.map(|right| [left, right]),
        None => None,
    };
    let precision = 1 - F::EPSILON.to_f64().log2() as i32;
    let exact = spans.filter(|[left, right]| {
        let highest = left.highest + right.highest + pairing.carries();
        left.bits() + right.bits() + pairing.carries() <= precision
            && !(integers && highest > half_range(cx).ilog2() as i32)
    });
    let mut product = match exact {
        None if integers || !F::NATIVE => return Ok(None),
        #[cfg(target_arch = "x86_64")]
        Some(spans) if super::short_product::serves(spans, pairing) => {
            super::short_product::multiply([&left, &right], spans, pairing, cx)?
        }
        _ => of_doubles(&left, &right, pairing, cx)?,
    };
    if exact.is_some() && !integers && F::FORMAT == Format::Double {
        return Ok(Some(Data::Floats(F::FORMAT, product)));
    }
    let mut valid = true;
    for block in product.chunks_mut(POLL_INTERVAL) {
        cx.attention.poll()?;
        valid &= vectorised!(if integers {
            block
                .iter_mut()
                .for_each(|word| *word = f64::from_bits(*word) as i64 as u64);
            true
        } else {
            let mut trouble = 0;
            for word in block {
                let converted = F::from_f64(f64::from_bits(*word));
                trouble |= u64::from(converted.is_none());
                *word = converted.map_or(0, F::to_word);
            }
            trouble == 0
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

/// The powers of two that bound the bits of some numbers: each is a multiple of the lowest, and
/// less in magnitude than the highest.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub lowest: i32,
    highest: i32,
}

impl Span {
    pub fn bits(self) -> i32 {
        self.highest - self.lowest
    }
}

/// `None` unless the bounds are moderate and close.
fn bit_span(numbers: &[f64], cx: &Context) -> Result<Option<Span>> {
    /// Adding it to a lesser magnitude rounds that to a whole number, in the low bits of the sum.
    const BIAS: f64 = (1_u64 << 52) as f64;
    let mut largest = 0.0;
    for block in numbers.chunks(POLL_INTERVAL) {
        cx.attention.poll()?;
        largest = vectorised!(fold_apart(block, largest, |most, number| most.larger(number.abs())));
    }
    let highest = largest.to_wide().bit_span().map_or(0, |span| span.1);
    if highest.abs() > SAFE_EXPONENT {
        return Ok(None);
    }
    let (scale, mut seen, mut lost) = (2_f64.powi(51 - highest), 0, 0);
    for block in numbers.chunks(POLL_INTERVAL) {
        cx.attention.poll()?;
        (seen, lost) = vectorised!(block.iter().fold((seen, lost), |(seen, lost), number| {
            let whole = number.abs() * scale + BIAS;
            (
                seen | whole.to_bits(),
                lost | u64::from((whole - BIAS) * scale.recip() != number.abs()),
            )
        }));
    }
    let lowest = highest - 51 + seen.trailing_zeros().min(51) as i32;
    Ok((lost == 0 && lowest >= -SAFE_EXPONENT).then_some(Span { lowest, highest }))
}

/// The numbers as `F` has them, if doubles hold them exactly.
fn doubles<'a, F: Float>(argument: &'a Value, cx: &Context) -> Result<Option<Cow<'a, [f64]>>> {
    let numbers = floats::<F>(argument, cx)?;
    if F::NATIVE {
        return Ok(Some(match numbers {
            Cow::Borrowed(numbers) => Cow::Borrowed(bytemuck::cast_slice(numbers)),
            Cow::Owned(numbers) => Cow::Owned(bytemuck::cast_vec(numbers)),
        }));
    }
    let mut doubles = room::allocate(Kind::Float(Format::Double), numbers.len())?;
    for block in numbers.chunks(POLL_INTERVAL) {
        cx.attention.poll()?;
        let done = doubles.len();
        doubles.resize(done + block.len(), 0.0);
        let target = &mut doubles[done..];
        let exact = vectorised!(target.iter_mut().zip(block).fold(
            true,
            |exact, (double, &number)| {
                *double = number.to_f64();
                exact & (F::from_f64(*double) == Some(number))
            }
        ));
        if !exact {
            return Ok(None);
        }
    }
    Ok(Some(Cow::Owned(doubles)))
}

fn of_doubles(left: &[f64], right: &[f64], pairing: &Pairing, cx: &Context) -> Result<Vec<u64>> {
    let Pairing {
        rows,
        common,
        columns,
        len,
        ..
    } = *pairing;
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
                tile::multiply(
                    [height, depth, width],
                    Tile {
                        numbers: &left[row * common + place..],
                        stride: common,
                    },
                    Tile {
                        numbers: &right[place * columns + column..],
                        stride: columns,
                    },
                    Tile {
                        numbers: &mut product[row * columns + column..],
                        stride: columns,
                    },
                );
            }
        }
    }
    Ok(words)
}
