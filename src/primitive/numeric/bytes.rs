//! Arithmetic and comparison of Booleans and small integers, a byte each.
//!
//! The bounds of the arguments give those of the result. If they fit a byte, no element needs a
//! test; if not, the engine does the work in words.

use std::borrow::Cow;

use super::element::{relation, stored_integer};
use super::tolerance::integers_are_exact;
use crate::array::vectors::vectorised;
use crate::array::{BitSlice, Bits, Data, Elements, Kind, Narrow, Value, room};
use crate::dialect::DyadicScalar as Dyadic;
use crate::error::Result;
use crate::primitive::Context;

/// Bytes do not pay for fewer elements.
const LEAST: usize = 256;

/// Eight Booleans as eight bytes.
static SPREAD: [[i8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut at = 0;
    while at < 8 * 256 {
        table[at / 8][at % 8] = ((at / 8) >> (at % 8) & 1) as i8;
        at += 1;
    }
    table
};

/// `None` leaves the function to the engine. Each argument has `len` elements, or one.
#[inline]
pub(super) fn dyadic(
    function: Dyadic,
    left: &Value,
    right: &Value,
    len: usize,
    cx: &Context,
) -> Result<Option<Data>> {
    if (LEAST..=Narrow::MOST).contains(&len)
        && let (Some(left_bounds), Some(right_bounds)) = (bounds(left), bounds(right))
    {
        return of_bytes(
            function,
            [left, right],
            [left_bounds, right_bounds],
            len,
            cx,
        );
    }
    Ok(None)
}

fn bounds(argument: &Value) -> Option<[i64; 2]> {
    if let Some(narrow) = argument.as_narrow() {
        Some(narrow.bounds().map(i64::from))
    } else if argument.len() == 1 {
        let int = i8::try_from(stored_integer(&argument.item(0))?).ok()?;
        Some([int.into(); 2])
    } else {
        (argument.kind() == Kind::Bit).then_some([0, 1])
    }
}

fn of_bytes(
    function: Dyadic,
    arguments: [&Value; 2],
    bounds: [[i64; 2]; 2],
    len: usize,
    cx: &Context,
) -> Result<Option<Data>> {
    cx.attention.poll()?;
    let both = || Result::Ok((bytes(arguments[0], len)?, bytes(arguments[1], len)?));
    if let Some(relation) = relation(function) {
        let only_bits = arguments
            .iter()
            .all(|argument| argument.kind() == Kind::Bit);
        if only_bits || !integers_are_exact(|| 128, cx) {
            return Ok(None);
        }
        let (left, right) = both()?;
        return compare(relation, &left, &right).map(Some);
    }
    let operation: fn(i64, i64) -> i64 = match function {
        Dyadic::Add => i64::wrapping_add,
        Dyadic::Subtract => i64::wrapping_sub,
        Dyadic::Multiply => i64::wrapping_mul,
        Dyadic::Maximum => i64::max,
        Dyadic::Minimum => i64::min,
        _ => return Ok(None),
    };
    let mut corners = [0, 1, 2, 3].map(|at| operation(bounds[0][at / 2], bounds[1][at % 2]));
    corners.sort_unstable();
    let (Ok(least), Ok(most)) = (corners[0].try_into(), corners[3].try_into()) else {
        return Ok(None);
    };
    let (left, right) = both()?;
    let mut out = room::scratch(len)?;
    out.resize(len, 0);
    let (left, right, slots) = (&*left, &*right, &mut out[..]);
    vectorised!(match function {
        Dyadic::Add => fill(left, right, slots, i8::wrapping_add),
        Dyadic::Subtract => fill(left, right, slots, i8::wrapping_sub),
        Dyadic::Multiply => fill(left, right, slots, i8::wrapping_mul),
        Dyadic::Maximum => fill(left, right, slots, i8::max),
        _ => fill(left, right, slots, i8::min),
    });
    Narrow::data(out, [least, most]).map(Some)
}

#[inline(always)]
fn fill(left: &[i8], right: &[i8], out: &mut [i8], function: impl Fn(i8, i8) -> i8) {
    for ((slot, &left), &right) in out.iter_mut().zip(left).zip(right) {
        *slot = function(left, right);
    }
}

fn bytes(argument: &Value, len: usize) -> Result<Cow<'_, [i8]>> {
    if let Some(narrow) = argument.as_narrow() {
        return Ok(Cow::Borrowed(narrow.bytes()));
    }
    let mut bytes = room::scratch(len + 64)?;
    match argument.elements() {
        Elements::Bits(bits) if bits.len() > 1 => {
            bytes.resize(len.next_multiple_of(64), 0);
            spread(bits, 0, &mut bytes, |_, bit| bit);
            bytes.truncate(len);
        }
        _ => bytes.resize(len, stored_integer(&argument.item(0)).unwrap_or(0) as i8),
    }
    Ok(Cow::Owned(bytes))
}

/// Combines bytes, a multiple of 64 of them, with the Booleans from `start` on.
#[inline(always)]
fn spread(bits: BitSlice, start: usize, bytes: &mut [i8], combine: impl Fn(i8, i8) -> i8) {
    for (index, chunk) in bytes.as_chunks_mut::<64>().0.iter_mut().enumerate() {
        let octets = bits.word_at(start + 64 * index).to_le_bytes();
        for (eight, octet) in chunk.as_chunks_mut::<8>().0.iter_mut().zip(octets) {
            let new = SPREAD[usize::from(octet)];
            *eight = std::array::from_fn(|at| combine(eight[at], new[at]));
        }
    }
}

fn compare([less, equal, greater]: [bool; 3], left: &[i8], right: &[i8]) -> Result<Data> {
    const RUN: usize = 1024;
    let mut words = room::allocate(Kind::Bit, left.len())?;
    let (truths, target) = (&mut [0; RUN], &mut words);
    vectorised!(
        for (left, right) in left.chunks(RUN).zip(right.chunks(RUN)) {
            fill(left, right, truths, move |left, right| {
                -i8::from(
                    less & (left < right) | equal & (left == right) | greater & (left > right),
                )
            });
            for chunk in &truths.as_chunks::<64>().0[..left.len().div_ceil(64)] {
                target.push(signs(chunk));
            }
        }
    );
    Ok(Data::Bits(Bits::from_words(words, left.len())))
}

/// The high bit of each byte.
#[inline(always)]
fn signs(bytes: &[i8; 64]) -> u64 {
    #[cfg(target_arch = "x86_64")]
    return bytes.as_chunks::<16>().0.iter().rfold(0, |word, &sixteen| {
        // SAFETY: every processor of this family has the instruction.
        word << 16 | unsafe { std::arch::x86_64::_mm_movemask_epi8(bytemuck::cast(sixteen)) } as u64
    });
    #[cfg(not(target_arch = "x86_64"))]
    bytes
        .iter()
        .rfold(0, |word, &byte| word << 1 | u64::from(byte < 0))
}

/// Appends the sum of each column of a Boolean matrix, which starts at `start`.
pub(super) fn count_columns(
    bits: BitSlice,
    start: usize,
    [rows, columns]: [usize; 2],
    sums: &mut Vec<i64>,
    cx: &Context,
) -> Result<()> {
    const WIDTH: usize = 2048;
    const HEIGHT: usize = i8::MAX as usize;
    for first in (0..columns).step_by(WIDTH) {
        let (done, width) = (sums.len(), WIDTH.min(columns - first));
        sums.resize(done + width, 0);
        for top in (0..rows).step_by(HEIGHT) {
            cx.attention.poll()?;
            let counts = &mut [0; WIDTH][..width.next_multiple_of(64)];
            let target = &mut *counts;
            vectorised!(for row in top..rows.min(top + HEIGHT) {
                spread(
                    bits,
                    start + row * columns + first,
                    target,
                    i8::wrapping_add,
                );
            });
            for (sum, &count) in sums[done..].iter_mut().zip(&*counts) {
                *sum += i64::from(count);
            }
        }
    }
    Ok(())
}
