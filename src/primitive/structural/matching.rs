//! Match, and find, which matches at every position.
//!
//! Find takes linear time for each row of the pattern (Knuth, Morris and Pratt). Tolerant equality
//! is not transitive, so floats and nested items are compared afresh at each position, or
//! if that would take long, put in classes within which it is.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::limits::product;
use super::output::in_blocks;
use super::search::{Stretches, exact_keys};
use super::walk::{Walk, strides};
use crate::array::{Bits, Data, Elements, Kind, Shape, Value, room};
use crate::error::{ErrorKind, Result};
use crate::primitive::{Context, numeric};

/// So many comparisons at each position are quicker than putting the items in classes.
const SHORT_ROW: usize = 8;

/// Whether two values have the same structure and tolerantly equal elements. Empty arrays must
/// have the same prototype.
pub fn matches(left: &Value, right: &Value, cx: &Context) -> Result<bool> {
    if left.depth() != right.depth() || left.shape() != right.shape() {
        return Ok(false);
    }
    if left.depth() == 0 {
        return Ok(left == right || numeric::equal(left, right, cx)?);
    }
    if let (Value::Array(left), Value::Array(right)) = (left, right)
        && Rc::ptr_eq(left, right)
    {
        return Ok(true);
    }
    if left.is_empty() {
        return matches(&left.prototype()?, &right.prototype()?, cx);
    }
    if left.kind() == right.kind() && matches!(left.kind(), Kind::Bit | Kind::Int | Kind::Char) {
        return Ok(left.elements() == right.elements());
    }
    runs_match(left.elements(), 0, right.elements(), 0, left.len(), cx)
}

fn runs_match(
    left: Elements,
    from: usize,
    right: Elements,
    to: usize,
    len: usize,
    cx: &Context,
) -> Result<bool> {
    for at in 0..len {
        cx.attention.poll()?;
        if !matches(&left.item(from + at), &right.item(to + at), cx)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Marks each position of `text` at which a copy of `pattern` begins.
pub fn find(pattern: &Value, text: &Value, cx: &Context) -> Result<Value> {
    let mut found = no_bits(text.len())?;
    if let Some(missing) = text.rank().checked_sub(pattern.rank())
        && !text.is_empty()
    {
        let mut size = Shape::from_elem(1, missing);
        size.extend_from_slice(pattern.shape());
        if size
            .iter()
            .zip(text.shape())
            .all(|(size, length)| size <= length)
        {
            mark_places(&mut found, &size, text.shape(), cx)?;
            if !pattern.is_empty() {
                strike_mismatches(&mut found, pattern, &size, text, cx)?;
            }
        }
    }
    Ok(Value::new(text.shape().into(), Data::Bits(found)))
}

fn no_bits(len: usize) -> Result<Bits> {
    Ok(Bits::from_words(room::allocate(Kind::Bit, len)?, len))
}

/// Sets the positions at which something of this size fits.
fn mark_places(found: &mut Bits, size: &[usize], shape: &[usize], cx: &Context) -> Result<()> {
    let mut walk = Walk::default();
    for ((size, &length), stride) in size.iter().zip(shape).zip(strides(shape)) {
        walk.stride(stride as isize, length.min(length + 1 - size));
    }
    walk.visit(cx, &mut |positions| {
        (0..positions.len()).for_each(|at| found.set(positions.get(at), true));
        Ok(())
    })
}

fn strike_mismatches(
    found: &mut Bits,
    pattern: &Value,
    size: &[usize],
    text: &Value,
    cx: &Context,
) -> Result<()> {
    let (&width, rows) = size.split_last().unwrap_or((&1, &[]));
    let strides = strides(text.shape());
    let exact = matches!(
        pattern.kind().join(text.kind()),
        Kind::Bit | Kind::Int | Kind::Char
    );
    let mut classes = None;
    let (wanted, given) = (pattern.elements(), text.elements());
    for row in 0..product(rows) {
        let (mut rest, mut offset) = (row, 0);
        for (length, stride) in rows.iter().zip(&strides).rev() {
            offset += rest % length * stride;
            rest /= length;
        }
        let run = row * width..(row + 1) * width;
        let strike_keys = |found: &mut Bits, [wanted, given]: [Elements; 2]| {
            let mut keys = room::scratch(width)?;
            let starts = occurrences(exact_keys(wanted, run.clone(), &mut keys), given, cx)?;
            let (old, starts) = (found.as_slice().words().iter(), starts.as_slice());
            let both = old
                .enumerate()
                .map(|(at, word)| word & starts.word_at(64 * at + offset));
            *found = Bits::from_words(both.collect(), text.len());
            Result::Ok(())
        };
        if exact {
            strike_keys(found, [wanted, given])?;
            continue;
        }
        let compare = |at: usize, place: usize, len| {
            runs_match(
                wanted,
                run.start + place,
                given,
                at + offset + place,
                len,
                cx,
            )
        };
        let head = width.min(SHORT_ROW);
        retain(found, cx, &|at| compare(at, 0, head))?;
        let comparisons = found.as_slice().count_ones().saturating_mul(width - head);
        if classes.is_none() && comparisons > SHORT_ROW * text.len() {
            classes = match Classes::of([pattern, text], cx) {
                Err(error) if error.kind() == ErrorKind::WsFull => None,
                classes => Some(classes?),
            };
        }
        let Some(classes) = &classes else {
            retain(found, cx, &|at| compare(at, head, width - head))?;
            continue;
        };
        strike_keys(found, classes.keys())?;
        retain(found, cx, &|at| {
            let outliers = classes.outliers(0, run.start, width);
            for place in outliers.chain(classes.outliers(1, at + offset, width)) {
                if !compare(at, place, 1)? {
                    return Ok(false);
                }
            }
            Ok(true)
        })?;
    }
    Ok(())
}

/// Clears the ones whose positions fail a test.
fn retain(found: &mut Bits, cx: &Context, test: &dyn Fn(usize) -> Result<bool>) -> Result<()> {
    for at in 0..found.as_slice().len() {
        cx.attention.poll()?;
        if found.as_slice().get(at) && !test(at)? {
            found.set(at, false);
        }
    }
    Ok(())
}

/// The items of a pattern and of a text, as keys that are the same for all items that match.
/// Two items with one key do match, unless either is an outlier.
struct Classes {
    keys: [Vec<i64>; 2],
    /// The positions of the items that are not within half the tolerance of the first of their class.
    outliers: [Vec<usize>; 2],
}

impl Classes {
    fn of(sides: [&Value; 2], cx: &Context) -> Result<Self> {
        let stretches = Stretches::of(sides, cx)?;
        let tolerance = cx.tolerance.map(|tolerance| 0.49 * tolerance);
        let strict = Context {
            tolerance,
            ..cx.clone()
        };
        room::require_scratch(size_of::<[usize; 8]>() * sides[0].len())?;
        let mut firsts = FxHashMap::default();
        room::granted(firsts.try_reserve(sides[0].len()))?;
        let mut classes = Self {
            keys: Default::default(),
            outliers: Default::default(),
        };
        for (side, array) in sides.into_iter().enumerate() {
            classes.keys[side] = room::scratch(array.len())?;
            classes.outliers[side] = room::scratch(array.len())?;
            for (at, item) in array.items().enumerate() {
                let key = stretches.hash(&item, cx)?;
                classes.keys[side].push(key as i64);
                match firsts.get(&key) {
                    Some(first) if !matches(first, &item, &strict)? => {
                        classes.outliers[side].push(at)
                    }
                    None if side == 0 => drop(firsts.insert(key, item)),
                    _ => {}
                }
            }
        }
        Ok(classes)
    }

    fn keys(&self) -> [Elements<'_>; 2] {
        [0, 1].map(|side| Elements::Ints(&self.keys[side]))
    }

    /// The places of the outliers within a run of one side.
    fn outliers(&self, side: usize, start: usize, len: usize) -> impl Iterator<Item = usize> {
        let all = &self.outliers[side];
        let later = all[all.partition_point(|&at| at < start)..].iter();
        later
            .map(move |at| at - start)
            .take_while(move |&place| place < len)
    }
}

/// Where a run of keys begins in a ravel.
fn occurrences(pattern: &[i64], text: Elements, cx: &Context) -> Result<Bits> {
    // For each length matched, the length that still matches once its first element is given up.
    let mut fallback: Vec<usize> = room::scratch(pattern.len() + 1)?;
    fallback.extend([0, 0]);
    let advance = |fallback: &[usize], mut matched: usize, key: i64| {
        while matched > 0 && pattern.get(matched) != Some(&key) {
            matched = fallback[matched];
        }
        matched + usize::from(pattern[matched] == key)
    };
    for at in 1..pattern.len() {
        fallback.push(advance(&fallback, fallback[at], pattern[at]));
    }
    let (mut starts, mut matched, mut keys) = (no_bits(text.len())?, 0, Vec::new());
    in_blocks(0..text.len(), cx, |block| {
        for (at, &key) in block.clone().zip(exact_keys(text, block, &mut keys)) {
            matched = advance(&fallback, matched, key);
            if matched == pattern.len() {
                starts.set(at + 1 - matched, true);
            }
        }
        Ok(())
    })?;
    Ok(starts)
}
