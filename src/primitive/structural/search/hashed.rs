//! The search among items of any sort.
//!
//! Items that match must hash alike, although their numbers may differ within the tolerance. So
//! each number in either argument is given a stretch of a line that reaches every number it could
//! equal; stretches that overlap are merged, and a number hashes as the stretch that it lies in.
//! Where that crowds many items together, they are sorted by how far along their stretches they lie.

use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};

use num_complex::Complex64;
use rustc_hash::{FxHashMap, FxHasher};

use super::{FEW_NEEDLES, Search, Sink};
use crate::array::{Elements, Kind, Value, room};
use crate::error::Result;
use crate::number::{self, Quad, Real};
use crate::primitive::Context;
use crate::primitive::numeric::float_at;
use crate::primitive::structural::matching::matches;
use crate::primitive::structural::nest::each_simple;
use crate::primitive::structural::sort::{order_long, tabulate};

/// The weight of an imaginary part on the line: irrational, so that a lattice does not collapse.
const SLANT: f64 = 0.618_033_988_749_895;

/// So many items with one hash are simply tried in turn.
const SHORT_CHAIN: usize = 16;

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
    // The items with one hash are chained in rising order.
    room::require_scratch(4 * size_of::<usize>() * missing)?;
    let mut heads = FxHashMap::default();
    room::granted(heads.try_reserve(missing))?;
    let mut next = tabulate(missing, cx, |_| missing)?;
    for at in (0..missing).rev() {
        let hash = stretches.hash(&haystack.item(at), cx)?;
        next[at] = heads.insert(hash, at).unwrap_or(missing);
    }
    let chain = |head: Option<usize>| {
        std::iter::successors(head, |&at| Some(next[at]).filter(|&at| at < missing))
    };
    let mut crowds = FxHashMap::default();
    search.each_needle(sink, |at| {
        let needle = needles.item(at);
        let head = heads.get(&stretches.hash(&needle, cx)?).copied();
        let found = first_match(&needle, &mut chain(head).take(SHORT_CHAIN))?;
        if found < missing || chain(head).nth(SHORT_CHAIN).is_none() {
            return Ok(found);
        }
        let crowd = match crowds.entry(head) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(stretches.sorted(haystack, chain(head).collect(), cx)?)
            }
        };
        let [least, most] = stretches.offsets(&needle, Some(cx.tolerance()?), cx)?;
        let near = &crowd[crowd.partition_point(|&(offset, _)| offset < least)..];
        let mut first = missing;
        for &(_, at) in near.iter().take_while(|&&(offset, _)| offset <= most) {
            cx.attention.poll()?;
            if at < first && matches(&haystack.item(at), &needle, cx)? {
                first = at;
            }
        }
        Ok(first)
    })
}

/// Where each merged stretch begins, as a key. There are none if all the numbers are integers.
pub struct Stretches {
    starts: Vec<i128>,
    /// Whether the line is one of decimals, which doubles could not tell apart.
    decimal: bool,
}

impl Stretches {
    pub fn of(sides: [&Value; 2], cx: &Context) -> Result<Self> {
        let (mut numbers, mut inexact, mut decimal) = (0, false, cx.decimal);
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
            decimal &= elements.kind() != Kind::Complex;
        })?;
        let mut line = Self {
            starts: Vec::new(),
            decimal,
        };
        if !inexact {
            return Ok(line);
        }
        let tolerance = cx.tolerance()?;
        let mut stretches = room::scratch(numbers)?;
        each_numeric(&mut |elements| {
            let positions = (0..elements.len()).take_while(|_| cx.attention.poll().is_ok());
            stretches.extend(positions.map(|at| line.stretch(elements, at, Some(tolerance))));
        })?;
        line.starts = room::scratch(numbers)?;
        let mut reached = i128::MIN;
        for at in order_long(stretches.len(), &|at| stretches[at][0], cx)? {
            cx.attention.poll()?;
            let [start, end] = stretches[at];
            if start > reached {
                line.starts.push(start);
            }
            reached = reached.max(end);
        }
        Ok(line)
    }

    /// The ends of a number's stretch, or without a tolerance its own point.
    fn stretch(&self, numbers: Elements, at: usize, tolerance: Option<f64>) -> [i128; 2] {
        if !self.decimal {
            let (point, size) = on_line(numbers, at);
            let reach = tolerance.map_or(0.0, |tolerance| 2.0 * tolerance + 4.0 * f64::EPSILON);
            let ends = [point - reach * size + 0.0, point + reach * size];
            return ends.map(|end| i128::from(number::Float::key(end)) << 64);
        }
        // Neighbouring keys differ by at least 1E¯34 of the number.
        let reach = tolerance.map_or(0, |tolerance| (2e34 * tolerance) as i128 + 1);
        let key = float_at(numbers, at).map_or(0, Quad::key);
        [key - reach, key + reach]
    }

    /// The sum of the distances of an item's numbers from the starts of their merged stretches.
    /// With a tolerance, the least and the most that it can be for an item that matches.
    fn offsets(&self, item: &Value, tolerance: Option<f64>, cx: &Context) -> Result<[i128; 2]> {
        let mut sums = [0_i128; 2];
        each_simple(item, cx, &mut |simple| {
            for at in (0..simple.len()).take_while(|_| simple.kind().is_numeric()) {
                cx.attention.poll()?;
                let ends = self.stretch(simple.elements(), at, tolerance);
                let earlier = self.starts.partition_point(|&start| start <= ends[0]);
                let start = self.starts[..earlier].last().copied().unwrap_or(0);
                sums = [0, 1].map(|end| sums[end].saturating_add(ends[end].saturating_sub(start)));
            }
            Ok(())
        })?;
        Ok(sums)
    }

    /// Some positions with their offsets, in the order of those, and without mere repetitions.
    fn sorted(
        &self,
        haystack: &Value,
        crowd: Vec<usize>,
        cx: &Context,
    ) -> Result<Vec<(i128, usize)>> {
        let mut offsets = room::scratch(crowd.len())?;
        for &at in &crowd {
            offsets.push(self.offsets(&haystack.item(at), None, cx)?[0]);
        }
        let order = order_long(crowd.len(), &|place| offsets[place], cx)?;
        let mut sorted = tabulate(crowd.len(), cx, |at| (offsets[order[at]], crowd[order[at]]))?;
        sorted.dedup_by(|one, other| {
            one.0 == other.0 && haystack.item(one.1) == haystack.item(other.1)
        });
        Ok(sorted)
    }

    /// The same for all items that match.
    pub fn hash(&self, item: &Value, cx: &Context) -> Result<u64> {
        let mut hasher = FxHasher::default();
        self.feed(item, &mut hasher, cx).map(|()| hasher.finish())
    }

    fn feed(&self, item: &Value, hasher: &mut FxHasher, cx: &Context) -> Result<()> {
        cx.attention.poll()?;
        item.shape()
            .iter()
            .for_each(|&length| hasher.write_usize(length));
        match (item, item.elements()) {
            (Value::Space(space), _) => space.hash(hasher),
            (_, Elements::Nested(items)) => {
                return items
                    .iter()
                    .try_for_each(|item| self.feed(item, hasher, cx));
            }
            (_, Elements::Chars(chars)) => {
                chars.iter().for_each(|character| character.hash(hasher))
            }
            (_, Elements::Ints(ints)) if self.starts.is_empty() => {
                ints.iter().for_each(|int| int.hash(hasher))
            }
            (_, Elements::Bits(bits)) if self.starts.is_empty() => {
                bits.iter().for_each(|bit| i64::from(bit).hash(hasher));
            }
            (_, numbers) => (0..numbers.len()).for_each(|at| {
                let [point, _] = self.stretch(numbers, at, None);
                self.starts
                    .partition_point(|&start| start <= point)
                    .hash(hasher);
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
        Elements::Decimals(numbers) => numbers[at].to_f64().into(),
        Elements::Complexes(numbers) => numbers[at],
        Elements::Chars(_) | Elements::Nested(_) => Complex64::ZERO,
    } * 0.25;
    (number.re + SLANT * number.im, number.l1_norm())
}
