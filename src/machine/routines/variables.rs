//! What a routine does to variables. Each either succeeds or changes nothing.

use smallvec::{SmallVec, smallvec};

use crate::array::{Data, Kind, Single, Sort, Value};
use crate::primitive::{self, Context};
use crate::syntax::Slot;
use crate::workspace::{Binding, Frame, Names};

/// A row, and for a matrix a column.
pub(super) type Subscripts = (Single, Option<Single>);

/// Looks at what a name means, first in the dfns around the running one.
#[inline(always)]
pub(super) fn inspect<T>(
    names: &Names,
    outer: Option<&Frame>,
    slot: Slot,
    look: impl Fn(&Binding) -> Option<T>,
) -> Option<T> {
    match outer.and_then(|frame| frame.with(slot, |local| look(local))) {
        Some(local) => local,
        None => look(names.get(slot)),
    }
}

#[inline]
pub(super) fn read(binding: &Binding, may_be_vector: bool, cx: &Context) -> Option<Single> {
    match binding {
        Binding::Variable(vector @ Value::Array(_)) => {
            let fits = may_be_vector && vector.shape() == [1] && is_plain(vector);
            Single::of(&fits.then(|| vector.item(0))?, cx.floats)
        }
        Binding::Variable(value) => Single::of(value, cx.floats),
        &Binding::Label(line) => Some(Single::int(line)),
        _ => None,
    }
}

/// Whether every system takes its items as they are.
#[inline]
fn is_plain(array: &Value) -> bool {
    matches!(
        array.kind(),
        Kind::Bit | Kind::Int | Kind::Float(_) | Kind::Char
    )
}

pub(super) fn length(binding: &Binding) -> Option<Single> {
    match binding {
        Binding::Variable(value) if let (&[length], 1) = (value.shape(), value.depth()) => {
            Some(Single::int(length as i64))
        }
        _ => None,
    }
}

#[inline(always)]
pub(super) fn store(names: &mut Names, slot: Slot, single: Single, cx: &Context) -> Option<()> {
    store_integer(names, slot, single).or_else(|| store_any(names, slot, single, cx))
}

/// Where there is nothing to drop.
#[inline(always)]
pub(super) fn store_integer(names: &mut Names, slot: Slot, single: Single) -> Option<()> {
    match (names.unbound_or_variable(slot)?, single.sort) {
        (Binding::Variable(Value::Int(own)), Sort::Int) => *own = single.word,
        (binding @ (Binding::Free | Binding::Variable(Value::Bit(_))), Sort::Int) => {
            std::mem::forget(std::mem::replace(
                binding,
                Binding::Variable(Value::Int(single.word)),
            ));
        }
        _ => return None,
    }
    Some(())
}

#[inline(never)]
fn store_any(names: &mut Names, slot: Slot, single: Single, cx: &Context) -> Option<()> {
    match (names.unbound_or_variable(slot)?, single.sort) {
        (Binding::Variable(Value::Float(format, word)), Sort::Float) => {
            (*format, *word) = (cx.floats, single.word.cast_unsigned());
        }
        (binding, _) => *binding = Binding::Variable(single.value(cx.floats)?),
    }
    Some(())
}

/// The place in the ravel, if the subscripts are proper and are stored as integers.
#[inline(always)]
fn place(shape: &[usize], (row, column): Subscripts, cx: &Context) -> Option<usize> {
    let offset = |index: Single, length: usize| {
        Some(index.whole()?.wrapping_sub(cx.origin?) as usize).filter(|&offset| offset < length)
    };
    match (shape, column) {
        (&[length], None) => offset(row, length),
        (&[rows, columns], Some(column)) => {
            Some(offset(row, rows)? * columns + offset(column, columns)?)
        }
        _ => None,
    }
}

fn spelled((row, column): Subscripts, cx: &Context) -> SmallVec<[Option<Value>; 2]> {
    let mut subscripts = smallvec![row.value(cx.floats)];
    SmallVec::extend(
        &mut subscripts,
        column.map(|column| column.value(cx.floats)),
    );
    subscripts
}

pub(super) fn index(binding: &Binding, subscripts: Subscripts, cx: &Context) -> Option<Single> {
    let Binding::Variable(array @ Value::Array(_)) = binding else {
        return None;
    };
    let item = match place(array.shape(), subscripts, cx).filter(|_| is_plain(array)) {
        Some(place) => array.item(place),
        None => primitive::index(array, &spelled(subscripts, cx), cx).ok()?,
    };
    Single::of(&item, cx.floats)
}

/// The same for a vector of integers.
#[inline(always)]
pub(super) fn index_integers(binding: &Binding, index: i64, cx: &Context) -> Option<Single> {
    match binding {
        Binding::Variable(Value::Array(array))
            if let (Data::Ints(ints), [_]) = (array.data(), array.shape()) =>
        {
            let offset = index.wrapping_sub(cx.origin?) as usize;
            ints.get(offset).copied().map(Single::int)
        }
        _ => None,
    }
}

pub(super) fn amend(
    array: &mut Value,
    subscripts: Subscripts,
    item: Single,
    cx: &Context,
) -> Option<()> {
    let item = item.value(cx.floats)?;
    if let Some(own) = array.unshared()
        && let Some(place) = place(own.shape(), subscripts, cx)
        && own.try_set(place, &item)
    {
        return Some(());
    }
    primitive::assign_indexed(array, &spelled(subscripts, cx), &item, cx).ok()
}

/// The same for a vector of integers.
#[inline(always)]
pub(super) fn amend_integers(
    array: &mut Value,
    index: Single,
    item: Single,
    cx: &Context,
) -> Option<()> {
    let offset = index.whole()?.wrapping_sub(cx.origin?) as usize;
    *array.unshared()?.integer_vector()?.get_mut(offset)? = item.whole()?;
    Some(())
}
