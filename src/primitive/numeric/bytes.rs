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
/// So many are taken at a time, and a single number is repeated only so often.
const RUN: usize = 2048;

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
        return compare(relation, &left, &right, len).map(Some);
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
    let (pairs, slots) = (runs(&left, &right, len), &mut out);
    vectorised!(for (left, right) in pairs {
        match function {
            Dyadic::Add => fill(left, right, slots, i8::wrapping_add),
            Dyadic::Subtract => fill(left, right, slots, i8::wrapping_sub),
            Dyadic::Multiply => fill(left, right, slots, i8::wrapping_mul),
            Dyadic::Maximum => fill(left, right, slots, i8::max),
            _ => fill(left, right, slots, i8::min),
        }
    });
    Narrow::data(out, [least, most]).map(Some)
}

/// The runs of two arguments that go together.
#[inline(always)]
fn runs<'a>(
    left: &'a [i8],
    right: &'a [i8],
    len: usize,
) -> impl Iterator<Item = (&'a [i8], &'a [i8])> {
    (0..len).step_by(RUN).map(move |start| {
        let run = |bytes: &'a [i8]| {
            &bytes[if bytes.len() < len { 0 } else { start }..][..RUN.min(len - start)]
        };
        (run(left), run(right))
    })
}

#[inline(always)]
fn fill(left: &[i8], right: &[i8], out: &mut Vec<i8>, function: impl Fn(i8, i8) -> i8) {
    let pairs = left.iter().zip(right);
    out.extend(pairs.map(|(&left, &right)| function(left, right)));
}

fn bytes(argument: &Value, len: usize) -> Result<Cow<'_, [i8]>> {
    if let Some(narrow) = argument.as_narrow() {
        return Ok(Cow::Borrowed(narrow.bytes()));
    }
    Ok(Cow::Owned(match argument.elements() {
        Elements::Bits(bits) if bits.len() > 1 => {
            let mut spread: Vec<[[i8; 8]; 8]> = room::scratch(bits.words().len())?;
            let eight = |octet: u8| SPREAD[usize::from(octet)];
            spread.extend(
                bits.words()
                    .iter()
                    .map(|word| word.to_le_bytes().map(eight)),
            );
            spread.into_flattened().into_flattened()
        }
        _ => vec![stored_integer(&argument.item(0)).unwrap_or(0) as i8; len.min(RUN)],
    }))
}

/// Adds the Booleans from `start` on to some counts, a multiple of 64 of them.
#[inline(always)]
fn add_bits(bits: BitSlice, start: usize, counts: &mut [i8]) {
    for (index, chunk) in counts.as_chunks_mut::<64>().0.iter_mut().enumerate() {
        let octets = bits.word_at(start + 64 * index).to_le_bytes();
        for (eight, octet) in chunk.as_chunks_mut::<8>().0.iter_mut().zip(octets) {
            let new = SPREAD[usize::from(octet)];
            *eight = std::array::from_fn(|at| eight[at].wrapping_add(new[at]));
        }
    }
}

/// Every relation is `=`, `<` or `>`, or the negation of one.
fn compare(
    [less, equal, greater]: [bool; 3],
    left: &[i8],
    right: &[i8],
    len: usize,
) -> Result<Data> {
    let (lower, upper) = if less == equal {
        (right, left)
    } else {
        (left, right)
    };
    let flip = u64::from(if less == greater { less } else { equal }).wrapping_neg();
    let mut words = room::allocate(Kind::Bit, len)?;
    let (pairs, target) = (runs(lower, upper, len), &mut words);
    let truths = &mut Vec::with_capacity(RUN);
    vectorised!(for (lower, upper) in pairs {
        truths.clear();
        if less == greater {
            fill(lower, upper, truths, |lower, upper| {
                -i8::from(lower == upper)
            });
        } else {
            fill(lower, upper, truths, |lower, upper| {
                -i8::from(lower < upper)
            });
        }
        truths.resize(lower.len().next_multiple_of(64), 0);
        let chunks = truths.as_chunks::<64>().0.iter();
        target.extend(chunks.map(|chunk| signs(chunk) ^ flip));
    });
    Ok(Data::Bits(Bits::from_words(words, len)))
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
                add_bits(bits, start + row * columns + first, target);
            });
            for (sum, &count) in sums[done..].iter_mut().zip(&*counts) {
                *sum += i64::from(count);
            }
        }
    }
    Ok(())
}
