//! Stable sorting by integer keys, which the grades and the tolerant search share.
//!
//! The leading bits of a key's distance from the least are packed above its index and sorted by
//! radix, in at most three passes. Keys that agree in all those bits are then sorted among themselves.

use std::ops::Range;

use super::output::in_blocks;
use super::search::exact_keys;
use crate::array::vectors::vectorised;
use crate::array::{Elements, room};
use crate::error::Result;
use crate::primitive::Context;

/// Up to this many keys are quicker compared.
const FEW: usize = 96;
const DIGIT_BITS: u32 = 11;

/// A vector of one element for each position, made with an eye on ATTN.
#[inline]
pub(super) fn tabulate<T>(
    len: usize,
    cx: &Context,
    element: impl Fn(usize) -> T + Copy,
) -> Result<Vec<T>> {
    let mut elements = room::scratch(len)?;
    in_blocks(0..len, cx, |block| {
        elements.extend(block.map(element));
        Ok(())
    })?;
    Ok(elements)
}

/// The positions of the keys, in rising order of key.
pub(super) fn order(keys: &[i64], cx: &Context) -> Result<Vec<usize>> {
    if keys.len() <= FEW {
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by_key(|&at| keys[at]);
        return Ok(order);
    }
    let (least, most) = bounds(Elements::Ints(keys), cx)?;
    let span_bits = u64::BITS - most.abs_diff(least).leading_zeros();
    let index_bits = usize::BITS - keys.len().leading_zeros();
    let key_bits = span_bits.min(3 * DIGIT_BITS).min(usize::BITS - index_bits);
    let ignored = span_bits - key_bits;
    let mut packed = tabulate(keys.len(), cx, move |at| {
        ((keys[at].abs_diff(least) >> ignored) as usize) << index_bits | at
    })?;
    radix_sort(&mut packed, index_bits..index_bits + key_bits, cx)?;

    let index_mask = (1 << index_bits) - 1;
    if ignored == 0 {
        in_blocks(0..packed.len(), cx, |block| {
            packed[block]
                .iter_mut()
                .for_each(|word| *word &= index_mask);
            Ok(())
        })?;
        return Ok(packed);
    }
    for run in packed.chunk_by_mut(|one, next| (one ^ next) <= index_mask) {
        cx.attention.poll()?;
        run.iter_mut().for_each(|word| *word &= index_mask);
        if run.len() > 1 {
            sort_by_key(run, &|at| keys[at], cx)?;
        }
    }
    Ok(packed)
}

/// The least and the greatest of some integers, Booleans or characters.
pub(super) fn bounds(elements: Elements, cx: &Context) -> Result<(i64, i64)> {
    let (mut ends, mut buffer) = ((i64::MAX, i64::MIN), Vec::new());
    in_blocks(0..elements.len(), cx, |block| {
        let keys = exact_keys(elements, block, &mut buffer).iter();
        ends = vectorised!(keys.fold(ends, |(least, most), &key| (least.min(key), most.max(key))));
        Ok(())
    })?;
    Ok(ends)
}

fn sort_by_key(positions: &mut [usize], key: &dyn Fn(usize) -> i64, cx: &Context) -> Result<()> {
    if positions.len() <= FEW {
        positions.sort_by_key(|&at| key(at));
        return cx.attention.poll();
    }
    let order = order(&tabulate(positions.len(), cx, |at| key(positions[at]))?, cx)?;
    let sorted = tabulate(order.len(), cx, |at| positions[order[at]])?;
    positions.copy_from_slice(&sorted);
    Ok(())
}

/// The bits that one pass sorts by. Its loops stand apart, so that the compiler knows that their
/// slices do not overlap.
#[derive(Clone, Copy)]
struct Digit {
    shift: u32,
    mask: usize,
}

impl Digit {
    #[inline(always)]
    fn of(self, word: usize) -> usize {
        word >> self.shift & self.mask & ((1 << DIGIT_BITS) - 1)
    }

    #[inline(never)]
    fn count(self, words: &[usize], counts: &mut [usize; 1 << DIGIT_BITS]) {
        words.iter().for_each(|&word| counts[self.of(word)] += 1);
    }

    #[inline(never)]
    fn distribute(
        self,
        words: &[usize],
        places: &mut [usize; 1 << DIGIT_BITS],
        sorted: &mut [usize],
    ) {
        for &word in words {
            let place = places[self.of(word)];
            places[self.of(word)] = place + 1;
            sorted[place] = word;
        }
    }
}

fn radix_sort(words: &mut Vec<usize>, bits: Range<u32>, cx: &Context) -> Result<()> {
    let passes = (bits.len() as u32).div_ceil(DIGIT_BITS);
    if passes == 0 {
        return Ok(());
    }
    let width = (bits.len() as u32).div_ceil(passes);
    let mut sorted = tabulate(words.len(), cx, |_| 0)?;
    for shift in bits.step_by(width as usize) {
        let digit = Digit {
            shift,
            mask: (1 << width) - 1,
        };
        let mut places = [0; 1 << DIGIT_BITS];
        in_blocks(0..words.len(), cx, |block| {
            digit.count(&words[block], &mut places);
            Ok(())
        })?;
        let mut total = 0;
        for place in &mut places[..1 << width] {
            total += std::mem::replace(place, total);
        }
        in_blocks(0..words.len(), cx, |block| {
            digit.distribute(&words[block], &mut places, &mut sorted);
            Ok(())
        })?;
        std::mem::swap(words, &mut sorted);
    }
    Ok(())
}

/// One half of a long key. The halves are in the order of the keys, the high one first.
pub(super) fn half_key(key: i128, half: usize) -> i64 {
    match half {
        0 => (key >> 64) as i64,
        _ => key as i64 ^ i64::MIN,
    }
}

/// As [`order`], for long keys.
pub(super) fn order_long(
    len: usize,
    key: &dyn Fn(usize) -> i128,
    cx: &Context,
) -> Result<Vec<usize>> {
    order_rows(len, 2, &|at, half| half_key(key(at), half), cx)
}

/// The rows of a table of keys in rising order. A column is read only for rows that still tie.
pub(super) fn order_rows(
    rows: usize,
    columns: usize,
    key: &dyn Fn(usize, usize) -> i64,
    cx: &Context,
) -> Result<Vec<usize>> {
    let mut order = tabulate(rows, cx, |row| row)?;
    let mut ties = vec![(0..rows, 0)];
    while let Some((tied, column)) = ties.pop() {
        if column == columns {
            continue;
        }
        let mut start = tied.start;
        let tied = &mut order[tied];
        sort_by_key(tied, &|row| key(row, column), cx)?;
        for run in tied.chunk_by(|&one, &next| key(one, column) == key(next, column)) {
            if run.len() > 1 {
                ties.push((start..start + run.len(), column + 1));
            }
            start += run.len();
        }
    }
    Ok(order)
}
