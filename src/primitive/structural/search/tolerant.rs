//! The search among floats.
//!
//! Most are found by [hashing](super::cells). Where that will not do, the haystack is sorted, and
//! the numbers that equal a needle are neighbours. A tree of minima gives the first position among them,
//! so no cluster of close numbers can make this quadratic.

use std::ops::Range;

use super::cells::Cells;
use super::{FEW_NEEDLES, Search, Sink};
use crate::error::Result;
use crate::number::{Float, Format, Quad, with_float};
use crate::primitive::Context;
use crate::primitive::numeric::{self, Spread, Tolerance};
use crate::primitive::structural::sort::{order, order_long, tabulate};

type Double = fn(u64) -> f64;

/// Both arguments in one format, with its type forgotten so that the search is compiled once.
struct Numbers<'a> {
    haystack: &'a [u64],
    needles: &'a [u64],
    key: fn(u64) -> i64,
    /// The nearest double, and how near those of equal numbers are.
    near: Option<(Double, Spread)>,
    /// Of a number in the haystack, and a needle.
    equal: &'a dyn Fn(u64, u64) -> bool,
}

pub(super) fn search(search: &Search, sink: Sink) -> Result<()> {
    let cx = search.cx;
    if cx.decimal {
        return search_decimals(search, sink);
    }
    with_float!(cx.floats, F => {
        let tolerance = Tolerance::<F>::of(cx)?;
        let haystack = numeric::floats::<F>(search.haystack, cx)?;
        let needles = numeric::floats::<F>(search.needles, cx)?;
        let numbers = Numbers {
            haystack: bytemuck::cast_slice(&haystack),
            needles: bytemuck::cast_slice(&needles),
            key: |word| F::from_word(word).key(),
            near: Some((|word| F::from_word(word).to_f64(), tolerance.spread())),
            equal: &|held, needle| {
                let (left, right) = if search.needle_on_left { (needle, held) } else { (held, needle) };
                tolerance.equal(F::from_word(left), F::from_word(right))
            },
        };
        numbers.search(search, sink)
    })
}

/// A decimal is too wide for a word, so its rank among the numbers of both arguments stands for it.
fn search_decimals(search: &Search, sink: Sink) -> Result<()> {
    let cx = search.cx;
    let tolerance = Tolerance::<Quad>::of(cx)?;
    let haystack = numeric::floats::<Quad>(search.haystack, cx)?;
    let needles = numeric::floats::<Quad>(search.needles, cx)?;
    let len = haystack.len() + needles.len();
    let number = |at: usize| {
        *haystack
            .get(at)
            .unwrap_or_else(|| &needles[at - haystack.len()])
    };
    let keys = tabulate(len, cx, |at| number(at).key())?;
    let order = order_long(len, &|at| keys[at], cx)?;
    let (mut ranks, mut rank) = (tabulate(len, cx, |_| 0)?, 0);
    for (place, &at) in order.iter().enumerate() {
        cx.attention.poll()?;
        if keys[at] != keys[order[rank]] {
            rank = place;
        }
        ranks[at] = rank as u64;
    }
    let ranked = |rank: u64| number(order[rank as usize]);
    let numbers = Numbers {
        haystack: &ranks[..haystack.len()],
        needles: &ranks[haystack.len()..],
        key: |rank| rank as i64,
        near: None,
        equal: &|held, needle| tolerance.equal(ranked(held), ranked(needle)),
    };
    numbers.search(search, sink)
}

impl Numbers<'_> {
    fn search(&self, search: &Search, sink: Sink) -> Result<()> {
        let (cx, missing) = (search.cx, self.haystack.len());
        if self.needles.len().min(missing) <= FEW_NEEDLES {
            return search.each_needle(sink, |needle| {
                for (at, &held) in self.haystack.iter().enumerate() {
                    cx.attention.poll()?;
                    if (self.equal)(held, self.needles[needle]) {
                        return Ok(at);
                    }
                }
                Ok(missing)
            });
        }
        if let Some((double, spread)) = self.near
            && let Some(cells) = Cells::new(self.haystack, double, spread, cx)?
        {
            return search.each_needle(sink, |needle| {
                let needle = self.needles[needle];
                Ok(cells.find(needle, |held| (self.equal)(held, needle)))
            });
        }
        self.search_sorted(search, sink)
    }

    fn search_sorted(&self, search: &Search, sink: Sink) -> Result<()> {
        let (cx, missing) = (search.cx, self.haystack.len());
        let mut firsts = order(
            &tabulate(missing, cx, |at| (self.key)(self.haystack[at]))?,
            cx,
        )?;
        let mut sorted = tabulate(missing, cx, |at| self.haystack[firsts[at]])?;
        let mut distinct = 0;
        for at in 0..missing {
            cx.attention.poll()?;
            if distinct == 0 || sorted[at] != sorted[distinct - 1] {
                (sorted[distinct], firsts[distinct]) = (sorted[at], firsts[at]);
                distinct += 1;
            }
        }
        sorted.truncate(distinct);
        let keys = tabulate(distinct, cx, |at| (self.key)(sorted[at]))?;
        let minima = Minima::new(&firsts[..distinct], cx)?;
        search.each_needle(sink, |needle| {
            let needle = self.needles[needle];
            let place = |word| {
                let key = (self.key)(word);
                keys.partition_point(|&held| held < key)
            };
            let equal = |at: usize| (self.equal)(sorted[at], needle);
            let around = |middle: usize, within: Range<usize>| {
                let below = run_length(middle - within.start, |distance| {
                    equal(middle - 1 - distance)
                });
                let above = run_length(within.end - middle, |distance| equal(middle + distance));
                minima.least(middle - below, middle + above).min(missing)
            };
            let power = (cx.floats == Format::Hex)
                .then(|| next_power_of_16(needle))
                .flatten();
            Ok(match power.filter(|&power| (self.equal)(power, needle)) {
                None => around(place(needle), 0..distinct),
                Some(power) if (self.key)(power) > 0 => {
                    let edge = place(power);
                    around(place(needle), 0..edge).min(around(edge, edge..distinct))
                }
                Some(power) => {
                    let edge = keys.partition_point(|&held| held <= (self.key)(power));
                    around(place(needle), edge..distinct).min(around(edge, 0..edge))
                }
            })
        })
    }
}

/// The hexadecimal float of the same sign at which the exponent next grows. XM6's fuzz is sixteen
/// times as wide from there on, so a needle may equal it and yet not the numbers between.
fn next_power_of_16(word: u64) -> Option<u64> {
    let sign_and_exponent = word >> 56;
    (sign_and_exponent & 0x7F != 0x7F).then(|| (sign_and_exponent + 1) << 56 | 1 << 52)
}

/// For how many of the first `most` distances a test holds, given that it holds up to some point
/// and no further. The answer is nearly always 0 or 1, so the search starts small.
fn run_length(most: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, most);
    while low < high {
        let probe = (2 * low).min(low.midpoint(high));
        if holds(probe) {
            low = probe + 1;
        } else {
            high = probe;
        }
    }
    low
}

/// A binary tree in an array: the leaves are the second half, and each node is its lesser child.
struct Minima(Vec<usize>);

impl Minima {
    fn new(leaves: &[usize], cx: &Context) -> Result<Self> {
        let mut nodes = tabulate(2 * leaves.len(), cx, |node| {
            leaves[node.saturating_sub(leaves.len())]
        })?;
        for node in (1..leaves.len()).rev() {
            cx.attention.poll()?;
            nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]);
        }
        Ok(Self(nodes))
    }

    /// The least of the leaves from `start` up to `end`.
    fn least(&self, start: usize, end: usize) -> usize {
        let leaves = self.0.len() / 2;
        let (mut start, mut end, mut least) = (start + leaves, end + leaves, usize::MAX);
        while start < end {
            least = least.min(self.0[start]).min(self.0[end - 1]);
            (start, end) = (start.div_ceil(2), end / 2);
        }
        least
    }
}
