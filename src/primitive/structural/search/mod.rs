//! Index-of, membership and the set functions: each looks for the first copy of every needle in
//! a haystack.
//!
//! | Elements | Method |
//! |---|---|
//! | Very few needles | A scan |
//! | Integers, Booleans, characters | A table if their range is small, else a hash table |
//! | Floats | A hash table of cells; if it is crowded, binary search for the ends of the tolerance |
//! | Nested, mixed, complex | A hash that is the same for all items that match |

mod cells;
mod exact;
mod hashed;
mod tolerant;

use super::catenate::catenate;
use super::limits::at_most_vector;
use super::output::in_blocks;
use super::replicate::kept;
use super::reshape::ravel;
use super::sort::bounds;
use crate::array::{Bits, Data, Kind, Value, room};
use crate::dialect::Along;
use crate::error::{ErrorKind, Result};
use crate::primitive::{Axis, Context, numeric};

pub(super) use exact::exact_keys;
pub(super) use hashed::Stretches;

/// Up to this many needles are quicker found by a scan than by any preparation.
const FEW_NEEDLES: usize = 4;

/// Takes the positions of one block of needles after another. A needle that is not found has
/// the length of the haystack.
type Sink<'a> = &'a mut dyn FnMut(&[usize]);

struct Search<'a> {
    haystack: &'a Value,
    needles: &'a Value,
    /// Which side of `=` a needle stands on, for a tolerance that is not symmetric.
    needle_on_left: bool,
    cx: &'a Context,
}

impl Search<'_> {
    fn run(&self, sink: Sink) -> Result<()> {
        let missing = self.haystack.len();
        let magnitude = || {
            let of = |side: &Value| match bounds(side.elements(), self.cx) {
                Ok((least, most)) => least.unsigned_abs().max(most.unsigned_abs()),
                // The search itself will report the interrupt.
                Err(_) => 0,
            };
            of(self.haystack).max(of(self.needles))
        };
        match (self.haystack.kind(), self.needles.kind()) {
            _ if missing == 0 || self.needles.is_empty() => self.each_needle(sink, |_| Ok(missing)),
            (Kind::Nested | Kind::Complex, _) | (_, Kind::Nested | Kind::Complex) => {
                hashed::search(self, sink)
            }
            (Kind::Char, Kind::Char) => exact::search(self, sink),
            (Kind::Char, _) | (_, Kind::Char) => self.each_needle(sink, |_| Ok(missing)),
            (Kind::Bit | Kind::Int, Kind::Bit | Kind::Int)
                if numeric::integers_are_exact(magnitude, self.cx) =>
            {
                exact::search(self, sink)
            }
            _ => tolerant::search(self, sink),
        }
    }

    fn each_needle(&self, sink: Sink, mut find: impl FnMut(usize) -> Result<usize>) -> Result<()> {
        let mut found = Vec::new();
        in_blocks(0..self.needles.len(), self.cx, |block| {
            found.clear();
            for needle in block {
                found.push(find(needle)?);
            }
            sink(&found);
            Ok(())
        })
    }

    /// Tests each needle's position in the haystack, and its own among the needles.
    fn mark(&self, test: impl Fn(usize, usize) -> bool) -> Result<Bits> {
        let mut marks = Bits::from_words(room::allocate(Kind::Bit, self.needles.len())?, 0);
        self.run(&mut |found| {
            let done = marks.as_slice().len();
            marks.extend_with(found.len(), |at| test(found[at], done + at));
        })?;
        Ok(marks)
    }
}

fn membership<'a>(needles: &'a Value, haystack: &'a Value, cx: &'a Context) -> Search<'a> {
    Search {
        haystack,
        needles,
        needle_on_left: true,
        cx,
    }
}

pub fn index_of(left: &Value, right: &Value, cx: &Context) -> Result<Value> {
    if left.rank() != 1 {
        let cause = format!(
            "the left argument must be a vector, and has rank {}",
            left.rank()
        );
        return Err(ErrorKind::Rank.because(cause));
    }
    let origin = cx.origin()?;
    let mut indices = room::allocate(Kind::Int, right.len())?;
    let search = Search {
        needle_on_left: false,
        ..membership(right, left, cx)
    };
    search.run(&mut |found| indices.extend(found.iter().map(|&at| at as i64 + origin)))?;
    Ok(Value::new(right.shape().into(), Data::Ints(indices)))
}

pub fn member(left: &Value, right: &Value, cx: &Context) -> Result<Value> {
    let missing = right.len();
    let marks = membership(left, right, cx).mark(|found, _| found < missing)?;
    Ok(Value::new(left.shape().into(), Data::Bits(marks)))
}

/// The items of a vector that pass a test of where each is found in another array.
fn sift(
    vector: &Value,
    other: &Value,
    test: &dyn Fn(usize, usize) -> bool,
    cx: &Context,
) -> Result<Value> {
    at_most_vector(vector, "a set")?;
    kept(
        vector,
        membership(vector, other, cx).mark(test)?.as_slice(),
        cx,
    )
}

pub fn unique(right: &Value, cx: &Context) -> Result<Value> {
    sift(right, right, &|found, own| found == own, cx)
}

pub fn without(left: &Value, right: &Value, cx: &Context) -> Result<Value> {
    let missing = right.len();
    sift(left, right, &|found, _| found == missing, cx)
}

pub fn intersection(left: &Value, right: &Value, cx: &Context) -> Result<Value> {
    at_most_vector(right, "a set")?;
    let missing = right.len();
    sift(left, right, &|found, _| found < missing, cx)
}

pub fn union(left: Value, right: &Value, cx: &Context) -> Result<Value> {
    at_most_vector(&left, "a set")?;
    let added = without(right, &left, cx)?;
    catenate(ravel(left, cx)?, &added, Axis::new(Along::Last, None), cx)
}
