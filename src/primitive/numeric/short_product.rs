//! `+.×` of matrices whose numbers are short: Booleans, small integers, or small multiples of a
//! power of two. They are scaled to 16 bits and summed in 32, so every step is exact.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi32, _mm256_madd_epi16, _mm256_set1_epi32, _mm256_setzero_si256,
};

use bytemuck::cast;

use super::matrix_product::Span;
use super::product::Pairing;
use crate::array::vectors::{has_avx2, vectorised};
use crate::array::{Kind, room};
use crate::error::Result;
use crate::number::Format;
use crate::primitive::Context;

/// With these, ten of the sixteen registers hold sums.
const ROWS: usize = 5;
const COLUMNS: usize = 16;

/// Two terms of a sum, which the processor multiplies and adds at once.
type Pair = [i16; 2];

pub(super) fn serves(spans: [Span; 2], pairing: &Pairing) -> bool {
    let [left, right] = spans.map(Span::bits);
    has_avx2() && left.max(right) < 16 && left + right + pairing.carries() < 32
}

/// The bits of the product's doubles. The matrices must be such as this module [`serves`].
pub(super) fn multiply(
    [left, right]: [&[f64]; 2],
    [left_span, right_span]: [Span; 2],
    pairing: &Pairing,
    cx: &Context,
) -> Result<Vec<u64>> {
    assert!(has_avx2());
    let (common, columns) = (pairing.common, pairing.columns);
    let depth = common.div_ceil(2);
    let strips = strips(right, right_span, [depth, columns], cx)?;
    let unit = 2_f64.powi(left_span.lowest + right_span.lowest);
    let mut words = room::allocate(Kind::Float(Format::Double), pairing.len)?;
    let mut band: Vec<Pair> = room::scratch(ROWS * depth)?;
    band.resize(ROWS * depth, [0; 2]);
    for rows in left.chunks(ROWS * common) {
        let (pairs, shorten) = (&mut band[..], shortener(left_span));
        vectorised!(
            for (row, pairs) in rows.chunks(common).zip(pairs.chunks_mut(depth)) {
                let shorts = pairs.as_flattened_mut().iter_mut().zip(row);
                shorts.for_each(|(short, &number)| *short = shorten(number));
            }
        );
        let done = words.len();
        words.resize(done + rows.len() / common * columns, 0);
        for (strip, first) in strips.chunks(depth).zip((0..).step_by(COLUMNS)) {
            cx.attention.poll()?;
            // SAFETY: the processor has the features that the function is compiled for.
            unsafe {
                corner(
                    &band,
                    strip,
                    unit,
                    &mut words[done + first..],
                    columns,
                    first,
                )
            };
        }
    }
    Ok(words)
}

/// Adding the bias to a whole number leaves it in the low bits of the sum.
#[inline(always)]
fn shortener(span: Span) -> impl Fn(f64) -> i16 + Copy {
    const BIAS: f64 = (3_u64 << 51) as f64;
    let scale = 2_f64.powi(-span.lowest);
    move |number| (number * scale + BIAS).to_bits() as i16
}

/// The right matrix, cut into strips of so many columns. Its rows are taken two at a time.
fn strips(
    numbers: &[f64],
    span: Span,
    [depth, columns]: [usize; 2],
    cx: &Context,
) -> Result<Vec<[Pair; COLUMNS]>> {
    let (count, shorten) = (columns.div_ceil(COLUMNS), shortener(span));
    let mut strips = room::scratch(count * depth)?;
    strips.resize(count * depth, [[0; 2]; COLUMNS]);
    let mut line = room::scratch(count)?;
    line.resize(count, [[0; 2]; COLUMNS]);
    for (place, rows) in numbers.chunks(2 * columns).enumerate() {
        cx.attention.poll()?;
        // The left matrix has zeros for a row that is missing, so any will do.
        let (upper, lower) = (&rows[..columns], &rows[rows.len() - columns..]);
        let pairs = line.as_flattened_mut().iter_mut().zip(upper).zip(lower);
        vectorised!(pairs.for_each(|((pair, &upper), &lower)| {
            let halves = u32::from(shorten(upper) as u16) | u32::from(shorten(lower) as u16) << 16;
            *pair = cast(halves);
        }));
        for (strip, &pairs) in strips.chunks_mut(depth).zip(&line) {
            strip[place] = pairs;
        }
    }
    Ok(strips)
}

/// Puts the product of a band and a strip in its place, which starts in the column `first`.
#[target_feature(enable = "avx2")]
fn corner(
    band: &[Pair],
    strip: &[[Pair; COLUMNS]],
    unit: f64,
    place: &mut [u64],
    columns: usize,
    first: usize,
) {
    let row = |row: usize| &band[row * strip.len()..][..strip.len()];
    let rows: [&[Pair]; ROWS] = [row(0), row(1), row(2), row(3), row(4)];
    let mut sums = [[_mm256_setzero_si256(); 2]; ROWS];
    for (at, &pairs) in strip.iter().enumerate() {
        let [low, high]: [__m256i; 2] = cast(pairs);
        for (sums, row) in sums.iter_mut().zip(rows) {
            let factor = _mm256_set1_epi32(cast(row[at]));
            *sums = [
                _mm256_add_epi32(_mm256_madd_epi16(factor, low), sums[0]),
                _mm256_add_epi32(_mm256_madd_epi16(factor, high), sums[1]),
            ];
        }
    }
    let width = COLUMNS.min(columns - first);
    for (line, sums) in place.chunks_mut(columns).zip(sums) {
        let sums: [i32; COLUMNS] = cast(sums);
        let word = |sum: i32| (f64::from(sum) * unit).to_bits();
        match line[..width].as_mut_array::<COLUMNS>() {
            Some(whole) => whole
                .iter_mut()
                .zip(sums)
                .for_each(|(own, sum)| *own = word(sum)),
            None => line[..width]
                .iter_mut()
                .zip(sums)
                .for_each(|(own, sum)| *own = word(sum)),
        }
    }
}
