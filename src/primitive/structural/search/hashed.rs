//! The search among items of any sort.
//!
//! Items that match must hash alike, although their numbers may differ within the tolerance. So
//! each number in either argument is given a stretch of a line that reaches every number it could
//! equal; stretches that overlap are merged, and a number hashes as the stretch that it lies in.

use std::hash::{Hash, Hasher};

use num_complex::Complex64;
use rustc_hash::{FxHashMap, FxHasher};

use super::{FEW_NEEDLES, Search, Sink};
use crate::array::{Elements, Kind, Value, room};
use crate::error::Result;
use crate::number::{self, Float};
use crate::primitive::Context;
use crate::primitive::structural::matching::matches;
use crate::primitive::structural::nest::each_simple;
use crate::primitive::structural::sort::{order, tabulate};

/// The weight of an imaginary part on the line: irrational, so that a lattice does not collapse.
const SLANT: f64 = 0.618_033_988_749_895;

pub(super) fn search(search: &Search, sink: Sink) -> Result<()> {
    let Search {
        haystack,
        needles,
        cx,
        ..
    } = *search;
    let missing = haystack.len();
    let first_match = |needle: &Value, candidates: &mut dyn Iterator<Item = usize>| {
        for at in candidates {
            cx.attention.poll()?;
            if matches(&haystack.item(at), needle, cx)? {
                return Ok(at);
            }
        }
        Ok(missing)
    };
    if needles.len().min(missing) <= FEW_NEEDLES {
        return search.each_needle(sink, |at| first_match(&needles.item(at), &mut (0..missing)));
    }
    let stretches = Stretches::of([haystack, needles], cx)?;
    let hash = |item: &Value| {
        let mut hasher = FxHasher::default();
        stretches
            .hash(item, &mut hasher, cx)
            .map(|()| hasher.finish())
    };
    // The items with one hash are chained in rising order.
    room::require_scratch(4 * size_of::<usize>() * missing)?;
    let mut heads = FxHashMap::with_capacity_and_hasher(missing, Default::default());
    let mut next = tabulate(missing, cx, |_| missing)?;
    for at in (0..missing).rev() {
        next[at] = heads
            .insert(hash(&haystack.item(at))?, at)
            .unwrap_or(missing);
    }
    search.each_needle(sink, |at| {
        let needle = needles.item(at);
        let head = heads.get(&hash(&needle)?).copied();
        let mut chain =
            std::iter::successors(head, |&at| Some(next[at]).filter(|&at| at < missing));
        first_match(&needle, &mut chain)
    })
}

/// Where each merged stretch begins. There are none if all the numbers are integers.
struct Stretches(Vec<f64>);

impl Stretches {
    fn of(sides: [&Value; 2], cx: &Context) -> Result<Self> {
        let (mut numbers, mut inexact) = (0, false);
        let each_numeric = |visit: &mut dyn FnMut(Elements)| {
            sides.into_iter().try_for_each(|side| {
                each_simple(side, cx, &mut |simple| {
                    if simple.kind().is_numeric() {
                        visit(simple.elements());
                    }
                    Ok(())
                })
            })
        };
        each_numeric(&mut |elements| {
            numbers += elements.len();
            inexact |= !matches!(elements.kind(), Kind::Bit | Kind::Int);
        })?;
        if !inexact {
            return Ok(Self(Vec::new()));
        }
        let reach = 2.0 * cx.tolerance()? + 4.0 * f64::EPSILON;
        let mut stretches = room::scratch(numbers)?;
        each_numeric(&mut |elements| {
            stretches.extend((0..elements.len()).map(|at| {
                let (point, size) = on_line(elements, at);
                (point - reach * size + 0.0, point + reach * size)
            }));
        })?;
        let (mut starts, mut end) = (room::scratch(numbers)?, f64::NEG_INFINITY);
        for at in order(&tabulate(numbers, cx, |at| stretches[at].0.key())?, cx)? {
            cx.attention.poll()?;
            if stretches[at].0 > end {
                starts.push(stretches[at].0);
            }
            end = end.max(stretches[at].1);
        }
        Ok(Self(starts))
    }

    fn hash(&self, item: &Value, hasher: &mut FxHasher, cx: &Context) -> Result<()> {
        cx.attention.poll()?;
        item.shape()
            .iter()
            .for_each(|&length| hasher.write_usize(length));
        match (item, item.elements()) {
            (Value::Space(space), _) => space.hash(hasher),
            (_, Elements::Nested(items)) => {
                return items
                    .iter()
                    .try_for_each(|item| self.hash(item, hasher, cx));
            }
            (_, Elements::Chars(chars)) => {
                chars.iter().for_each(|character| character.hash(hasher))
            }
            (_, Elements::Ints(ints)) if self.0.is_empty() => {
                ints.iter().for_each(|int| int.hash(hasher))
            }
            (_, Elements::Bits(bits)) if self.0.is_empty() => {
                bits.iter().for_each(|bit| i64::from(bit).hash(hasher));
            }
            (_, numbers) => (0..numbers.len()).for_each(|at| {
                let (point, _) = on_line(numbers, at);
                self.0.partition_point(|&start| start <= point).hash(hasher);
            }),
        }
        Ok(())
    }
}

/// A number's point on the line, and a bound on its magnitude, both scaled down to stay finite.
fn on_line(numbers: Elements, at: usize) -> (f64, f64) {
    let number = match numbers {
        Elements::Bits(bits) => f64::from(bits.get(at)).into(),
        Elements::Ints(ints) => (ints[at] as f64).into(),
        Elements::Floats(format, words) => number::to_f64(format, words[at]).into(),
        Elements::Complexes(numbers) => numbers[at],
        Elements::Chars(_) | Elements::Nested(_) => Complex64::ZERO,
    } * 0.25;
    (number.re + SLANT * number.im, number.l1_norm())
}
