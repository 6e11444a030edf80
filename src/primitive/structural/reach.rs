//! Paths into nested arrays: pick, and indexing and assignment by choose and reach.

use smallvec::{SmallVec, smallvec};

use super::assign::{conform, store_item, unshare};
use super::index::offset;
use super::limits::at_most_vector;
use super::output::Output;
use crate::array::{Kind, Value, check_depth};
use crate::error::{ErrorKind, Result};
use crate::primitive::Context;

/// A position in the ravel at each level.
type Path = SmallVec<[usize; 4]>;

pub fn pick(left: &Value, right: &Value, cx: &Context) -> Result<Value> {
    follow(left, right, cx).map(|(_, item)| item)
}

/// `(left⊃target)←new`, in the time that the path takes to follow.
pub fn assign_picked(target: &mut Value, left: &Value, new: Value, cx: &Context) -> Result<()> {
    let (path, _) = follow(left, target, cx)?;
    replace(target, &path, new, cx)
}

/// Indexes by an array whose items are each the index of an element, or a path.
pub(super) fn choose(array: &Value, paths: &Value, cx: &Context) -> Result<Value> {
    let mut output = Output::new(Kind::Nested, paths.shape().into(), cx)?;
    for path in paths.items() {
        output.fill(&locate(&path, array, cx)?.1, 1)?;
    }
    output.finish(array)
}

pub(super) fn assign_chosen(
    target: &mut Value,
    paths: &Value,
    new: &Value,
    cx: &Context,
) -> Result<()> {
    conform(paths.shape(), new, cx)?;
    // A bad path must be found before anything is changed.
    for path in paths.items() {
        locate(&path, target, cx)?;
    }
    for (at, path) in paths.items().enumerate() {
        let (path, _) = locate(&path, target, cx)?;
        replace(target, &path, new.item(at % new.len()), cx)?;
    }
    Ok(())
}

fn locate(path: &Value, array: &Value, cx: &Context) -> Result<(Path, Value)> {
    cx.attention.poll()?;
    if path.is_empty() || path.depth() <= 1 && array.rank() != 1 {
        let position = position(path, array, cx)?;
        return Ok((smallvec![position], array.item(position)));
    }
    follow(path, array, cx)
}

fn follow(steps: &Value, array: &Value, cx: &Context) -> Result<(Path, Value)> {
    at_most_vector(steps, "a path")?;
    let (mut path, mut item) = (Path::new(), array.clone());
    for step in steps.items() {
        cx.attention.poll()?;
        let position = position(&step, &item, cx)?;
        path.push(position);
        item = item.item(position);
    }
    Ok((path, item))
}

/// The position in the ravel of the element with this index.
fn position(index: &Value, array: &Value, cx: &Context) -> Result<usize> {
    at_most_vector(index, "an index")?;
    if index.len() != array.rank() {
        let (len, rank) = (index.len(), array.rank());
        let cause = format!("an index of {len} elements does not fit an array of rank {rank}");
        return Err(ErrorKind::Rank.because(cause));
    }
    // An empty array fails at its empty axis, perhaps after the others have overflowed.
    let mut axes = array.shape().iter().enumerate();
    axes.try_fold(0_usize, |position, (axis, &length)| {
        let offset = offset(index.elements(), axis, length, cx)?;
        Ok(position.wrapping_mul(length).wrapping_add(offset))
    })
}

/// Replaces the item at the end of a path that is known to exist.
pub(super) fn replace(target: &mut Value, path: &[usize], new: Value, cx: &Context) -> Result<()> {
    check_depth(path.len() + new.depth())?;
    let Some((&position, rest)) = path.split_first() else {
        *target = new;
        return Ok(());
    };
    if rest.is_empty() {
        return store_item(target, position, new, cx);
    }
    // Only an item that is a scalar can turn simple, and so change its owner's storage.
    if target.rank() == 0 || target.item(position).rank() == 0 {
        let mut item = target.item(position);
        replace(&mut item, rest, new, cx)?;
        return store_item(target, position, item, cx);
    }
    let array = unshare(target, Kind::Nested, cx)?;
    let replaced = array.update_item(position, |item| replace(item, rest, new, cx));
    replaced.unwrap_or(Ok(()))
}
