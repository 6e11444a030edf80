//! Indexed assignment, in place when the array is unshared.
//!
//! A simple array keeps its stored type if that holds the new elements exactly, and otherwise
//! rises to the lowest that does. A nested array turns simple again as soon as it can.

use smallvec::smallvec;

use super::index::{Selection, scalar_position};
use super::limits::{admit, joined, spell};
use super::output::{Output, in_blocks};
use super::reach;
use super::walk::Walk;
use crate::array::{Array, Data, Elements, Kind, Positions, Value, room};
use crate::dialect::Items;
use crate::error::{ErrorKind, Result};
use crate::number::{Float, with_float};
use crate::primitive::{Context, Subscripts};

/// `target[subscripts]←new`.
#[inline]
pub fn assign_indexed(
    target: &mut Value,
    subscripts: &Subscripts,
    new: &Value,
    cx: &Context,
) -> Result<()> {
    if let Some(position) = scalar_position(target.shape(), subscripts, cx)
        && target
            .unshared()
            .is_some_and(|array| array.try_set(position, new))
    {
        return Ok(());
    }
    assign_any(target, subscripts, new, cx)
}

fn assign_any(
    target: &mut Value,
    subscripts: &Subscripts,
    new: &Value,
    cx: &Context,
) -> Result<()> {
    admit(target, Items::Lists, cx)?;
    admit(new, Items::Lists, cx)?;
    let rules = &cx.dialect.structure;
    let mut selection = match subscripts {
        [Some(paths)] if rules.items == Items::Nested && paths.depth() > 1 => {
            return reach::assign_chosen(target, paths, new, cx);
        }
        [None] if rules.items == Items::Nested => {
            Selection::new(target.shape(), &vec![None; target.rank()], cx)?
        }
        _ => Selection::new(target.shape(), subscripts, cx)?,
    };
    if rules.items == Items::Lists && target.kind() == Kind::Nested && selection.shape.is_empty() {
        let imbedded = Value::nested(smallvec![1], vec![new.clone()])?;
        return store(target, &selection.walk, 1, &imbedded, cx);
    }
    conform(&selection.shape, new, cx)?;
    if new.is_empty() || selection.len == 0 && rules.items == Items::Nested {
        return Ok(());
    }
    if rules.first_duplicate_wins && new.len() > 1 {
        selection.walk.reverse();
        let mut backwards = Walk::default();
        backwards.stride(1, new.len());
        backwards.reverse();
        let reversed = backwards.select(new, smallvec![new.len()], cx)?;
        return store(target, &selection.walk, selection.len, &reversed, cx);
    }
    let sound = selection
        .fault
        .as_ref()
        .map_or(selection.len, |fault| fault.0);
    store(target, &selection.walk, sound, new, cx)?;
    selection.fault.map_or(Ok(()), |(_, error)| Err(error))
}

/// The new value must be one element, or have this shape but for axes of length 1.
pub(super) fn conform(shape: &[usize], new: &Value, cx: &Context) -> Result<()> {
    fn squeezed(shape: &[usize]) -> impl Iterator<Item = &usize> {
        shape.iter().filter(|&&length| length != 1)
    }
    if new.len() == 1 || squeezed(shape).eq(squeezed(new.shape())) {
        return Ok(());
    }
    let same_count = super::count(shape, cx)? == new.len();
    let kind = if same_count {
        ErrorKind::Rank
    } else {
        ErrorKind::Length
    };
    let place = match shape {
        [] => "one element".to_owned(),
        _ => format!("a selection of shape {}", spell(shape)),
    };
    Err(kind.because(format!(
        "a value of shape {} does not fit {place}",
        spell(new.shape())
    )))
}

/// Replaces the item at a position in the ravel.
pub(super) fn store_item(
    target: &mut Value,
    position: usize,
    item: Value,
    cx: &Context,
) -> Result<()> {
    if target
        .unshared()
        .is_some_and(|array| array.try_set(position, &item))
    {
        return Ok(());
    }
    let mut walk = Walk::default();
    walk.skip(position);
    store(target, &walk, 1, &item.enclose()?, cx)
}

/// Stores the elements of `new`, or its only one, at the first `count` positions of a walk.
pub(super) fn store(
    target: &mut Value,
    walk: &Walk,
    count: usize,
    new: &Value,
    cx: &Context,
) -> Result<()> {
    if target.rank() == 0 {
        *target = new.item(new.len() - 1).enclose()?;
        return Ok(());
    }
    let lowered = lower(new, target.kind(), cx)?;
    let new = lowered.as_ref().unwrap_or(new);
    let kind = joined(target.kind(), new.kind(), cx)?;
    if target.is_empty() {
        return Ok(());
    }
    let widened = (new.kind() != kind)
        .then(|| copy_as(new, kind, cx))
        .transpose()?;
    let source = widened.as_ref().map_or(new.elements(), Data::elements);
    // Where an item of another sort was overwritten, which may have been the last of its sort.
    let mut changed_sort = (kind != target.kind()).then_some(0);
    let array = unshare(target, kind, cx)?;
    let mut done = 0;
    let stored = walk.visit(cx, &mut |positions| {
        let positions = first_of(positions, count.saturating_sub(done));
        match source {
            Elements::Nested(items) => put_items(array, positions, items, done, &mut changed_sort),
            _ => array.rearrange(|_, data| data.scatter(positions, source, done)),
        }
        done += positions.len();
        Ok(())
    });
    if let Some(near) = changed_sort {
        narrow(target, near, cx);
    }
    stored
}

fn first_of(positions: Positions, most: usize) -> Positions {
    let len = positions.len().min(most);
    match positions {
        Positions::Strided { start, step, .. } => Positions::Strided { start, step, len },
        Positions::Listed { base, offsets } => Positions::Listed {
            base,
            offsets: &offsets[..len],
        },
    }
}

fn put_items(
    array: &mut Array,
    positions: Positions,
    items: &[Value],
    done: usize,
    changed_sort: &mut Option<usize>,
) {
    for at in 0..positions.len() {
        let (position, new) = (positions.get(at), &items[(done + at) % items.len()]);
        array.update_item(position, |item| {
            if item.kind_as_item().join(new.kind_as_item()) == Kind::Nested {
                *changed_sort = Some(position);
            }
            item.clone_from(new);
        });
    }
}

/// Makes a nested array simple if it can be. Without room for that it stays as it is.
fn narrow(target: &mut Value, near: usize, cx: &Context) {
    if let (Value::Array(array), Elements::Nested(items)) = (&*target, target.elements())
        && cx.dialect.structure.items == Items::Nested
        && array.depth() == 1
        && !array.any_item_near(near, |item| {
            item.kind().join(items[near].kind()) == Kind::Nested
        })
        && let Ok(simple) = Value::from_items(array.shape().into(), items.to_vec())
    {
        *target = simple;
    }
}

/// An array that is not a scalar, copied if it is shared or must change its storage.
pub(super) fn unshare<'a>(
    target: &'a mut Value,
    kind: Kind,
    cx: &Context,
) -> Result<&'a mut Array> {
    if target.kind() != kind || target.unshared().is_none() {
        *target = Value::new(target.shape().into(), copy_as(target, kind, cx)?);
    }
    Ok(target.unshared().expect("a new array is not shared"))
}

fn copy_as(source: &Value, kind: Kind, cx: &Context) -> Result<Data> {
    let mut output = Output::new(kind, smallvec![source.len()], cx)?;
    output.copy(source.elements(), 0..source.len())?;
    Ok(output.data)
}

/// The new elements in a lower type, if the target has one and they fit it exactly.
fn lower(new: &Value, target: Kind, cx: &Context) -> Result<Option<Value>> {
    let ints = match (target, new.elements()) {
        (Kind::Bit, Elements::Ints(_)) => new.clone(),
        (Kind::Bit | Kind::Int, Elements::Floats(format, words)) => {
            let range = &cx.dialect.arithmetic.integers;
            let exact = |&word: &u64| {
                with_float!(format, F => {
                    let (number, int) = (F::from_word(word), F::from_word(word).to_int());
                    (F::from_int(int) == number && range.contains(&int) && int != i64::MAX).then_some(int)
                })
            };
            let mut ints = room::scratch(words.len())?;
            in_blocks(0..words.len(), cx, |block| {
                if ints.len() == block.start {
                    ints.extend(words[block].iter().map_while(exact));
                }
                Ok(())
            })?;
            if ints.len() < words.len() {
                return Ok(None);
            }
            Value::vector(Data::Ints(ints))
        }
        _ => return Ok(None),
    };
    Ok(Some(match (target, ints.elements()) {
        (Kind::Bit, Elements::Ints(ints)) if ints.iter().all(|int| int & !1 == 0) => {
            Value::vector(Data::Bits(ints.iter().map(|&int| int == 1).collect()))
        }
        _ => ints,
    }))
}
