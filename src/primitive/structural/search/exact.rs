//! The search among elements that are equal only when they are the same.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{FEW_NEEDLES, Search, Sink};
use crate::array::{Elements, Value, room};
use crate::error::Result;
use crate::primitive::Context;
use crate::primitive::structural::output::{BLOCK, in_blocks};
use crate::primitive::structural::sort::{bounds, tabulate};

/// A table may have this many entries for each element of the arguments.
const SPARSENESS: usize = 16;

/// A run of integers, Booleans or characters as integers, in the buffer unless they are already.
pub fn exact_keys<'a>(
    elements: Elements<'a>,
    run: Range<usize>,
    buffer: &'a mut Vec<i64>,
) -> &'a [i64] {
    buffer.clear();
    match elements {
        Elements::Ints(ints) => return &ints[run],
        Elements::Bits(bits) => buffer.extend(run.map(|at| i64::from(bits.get(at)))),
        Elements::Chars(chars) => {
            buffer.extend(chars[run].iter().map(|&character| character as i64))
        }
        _ => unreachable!("other elements are compared with tolerance"),
    }
    buffer
}

pub(super) fn search(search: &Search, sink: Sink) -> Result<()> {
    let (haystack, needles) = (search.haystack, search.needles);
    let missing = haystack.len();
    if needles.len() <= FEW_NEEDLES {
        let mut found = [0; FEW_NEEDLES];
        for (position, needle) in found.iter_mut().zip(needles.items()) {
            *position = scan(haystack.elements(), &needle, search.cx)?;
        }
        sink(&found[..needles.len()]);
        return Ok(());
    }
    let (least, most) = bounds(haystack.elements(), search.cx)?;
    let span = most.abs_diff(least) as usize;
    if span / SPARSENESS <= missing + needles.len()
        && let Ok(missing) = u32::try_from(missing)
        && let Ok(mut table) = tabulate(span + 2, search.cx, |_| missing)
    {
        each_block(haystack, search, &mut |start, keys| {
            let (table, least) = (&mut table[..], least);
            for (at, key) in (start as u32..).zip(keys) {
                let first = &mut table[key.wrapping_sub(least) as usize];
                *first = at.min(*first);
            }
            Ok(())
        })?;
        // The last entry answers for every key out of range.
        let table = &table[..span + 2];
        let entry = move |key: i64| (key.wrapping_sub(least) as usize).min(span + 1);
        return look_up(search, sink, move |key| table[entry(key)] as usize);
    }
    let mut firsts = FxHashMap::default();
    each_block(haystack, search, &mut |start, keys| {
        room::require_scratch(4 * size_of::<usize>() * firsts.len())?;
        room::granted(firsts.try_reserve(keys.len()))?;
        for (at, &key) in (start..).zip(keys) {
            firsts.entry(key).or_insert(at);
        }
        Ok(())
    })?;
    look_up(search, sink, |key| {
        firsts.get(&key).copied().unwrap_or(missing)
    })
}

fn scan(haystack: Elements, needle: &Value, cx: &Context) -> Result<usize> {
    let key = match *needle {
        Value::Bit(bit) => i64::from(bit),
        Value::Int(int) => int,
        Value::Char(character) => character as i64,
        _ => return Ok(haystack.len()),
    };
    for start in (0..haystack.len()).step_by(BLOCK) {
        cx.attention.poll()?;
        let block = start..haystack.len().min(start + BLOCK);
        let found = match haystack {
            Elements::Bits(bits) if key & !1 == 0 => return Ok(bits.position(key == 1, 0)),
            Elements::Ints(ints) => ints[block].iter().position(|&int| int == key),
            Elements::Chars(chars) => chars[block].iter().position(|&held| held as i64 == key),
            _ => break,
        };
        if let Some(at) = found {
            return Ok(start + at);
        }
    }
    Ok(haystack.len())
}

fn each_block(
    side: &Value,
    search: &Search,
    visit: &mut dyn FnMut(usize, &[i64]) -> Result<()>,
) -> Result<()> {
    let mut buffer = Vec::new();
    in_blocks(0..side.len(), search.cx, |block| {
        visit(block.start, exact_keys(side.elements(), block, &mut buffer))
    })
}

fn look_up(search: &Search, sink: Sink, find: impl Fn(i64) -> usize + Copy) -> Result<()> {
    let mut found = Vec::new();
    each_block(search.needles, search, &mut |_, keys| {
        // A part that stays in the first cache.
        for keys in keys.chunks(1024) {
            found.clear();
            found.extend(keys.iter().copied().map(find));
            sink(&found);
        }
        Ok(())
    })
}
