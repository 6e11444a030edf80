//! Selective assignment, by a stand-in.
//!
//! The stand-in has the structure of the target, and every item at every level has a number: a
//! simple scalar is its number, and an array carries it. The ordinary primitives select from the
//! stand-in, and what they leave says where the new values go. Fills are 0, which is no place.

use super::assign::{conform, store, store_item};
use super::output::in_blocks;
use super::reshape::counting;
use super::walk::Walk;
use crate::array::{Data, Elements, Kind, Value, room};
use crate::error::{Error, ErrorKind, Result};
use crate::primitive::Context;

/// The place of the whole array. Its items come next, and then the items of each in turn.
const WHOLE: usize = 1;

/// The function that a selecting expression applies last. Its result alone cannot tell
/// `(2⊃V)←0`, which replaces an item, from `(,2⊃V)←0`, which fills it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selector {
    /// It is pick or first.
    pub discloses: bool,
    /// How many times the each operator is applied to it.
    pub eaches: usize,
}

/// The stand-in for an array.
pub fn places(target: &Value, cx: &Context) -> Result<Value> {
    stand_in(target, WHOLE, &mut (WHOLE + 1), cx)
}

fn stand_in(value: &Value, place: usize, next: &mut usize, cx: &Context) -> Result<Value> {
    if value.depth() == 0 {
        return Ok(Value::Int(place as i64));
    }
    cx.attention.poll()?;
    let (first, shape) = (*next, value.shape().into());
    *next += value.len();
    let mut made = if value.depth() == 1 || value.is_empty() {
        Value::new(shape, Data::Ints(counting(first as i64, value.len(), cx)?))
    } else {
        let mut items = room::allocate(Kind::Nested, value.len())?;
        for (at, item) in value.items().enumerate() {
            items.push(stand_in(&item, first + at, next, cx)?);
        }
        Value::nested(shape, items)?
    };
    let place = u32::try_from(place).map_err(|_| {
        ErrorKind::Limit.because("the array has too many items for selective assignment")
    })?;
    if let Some(array) = made.unshared() {
        array.set_place(place);
    }
    Ok(made)
}

/// Stores `new` in the places of `target` that were `selected` from its stand-in.
pub fn assign_places(
    target: &mut Value,
    selected: &Value,
    selector: Selector,
    new: &Value,
    cx: &Context,
) -> Result<()> {
    if let (Elements::Ints(places), 1, false, 0) = (
        selected.elements(),
        target.depth(),
        selector.discloses,
        selector.eaches,
    ) && !places.is_empty()
        && places
            .iter()
            .all(|&place| (WHOLE + 1..=WHOLE + target.len()).contains(&(place as usize)))
    {
        conform(selected.shape(), new, cx)?;
        let mut offsets = room::scratch(places.len())?;
        offsets.extend(places.iter().map(|&place| place as usize - WHOLE - 1));
        let mut walk = Walk::default();
        walk.list(offsets);
        return store(target, &walk, places.len(), new, cx);
    }
    let mut changes = Changes {
        list: Vec::new(),
        cx,
    };
    changes.add(selected, selector, new)?;
    changes.list.sort_by_key(|change| change.0);
    *target = match changes.at(WHOLE..WHOLE + 1).last() {
        // A simple scalar is both the whole and its own item.
        Some((_, item)) if !selector.discloses && target.depth() == 0 => item.clone().enclose()?,
        Some((_, whole)) => whole.clone(),
        None => {
            let mut next = WHOLE + 1;
            let changed = changes.apply(target, &mut next)?;
            if changes.list.last().is_some_and(|change| change.0 >= next) {
                return Err(no_selection());
            }
            changed.unwrap_or_else(|| target.clone())
        }
    };
    Ok(())
}

/// New items by their places.
struct Changes<'a> {
    list: Vec<(usize, Value)>,
    cx: &'a Context,
}

impl Changes<'_> {
    fn add(&mut self, selected: &Value, selector: Selector, new: &Value) -> Result<()> {
        if selector.discloses && selector.eaches == 0 {
            return self.add_item(selected, new);
        }
        conform(selected.shape(), new, self.cx)?;
        room::require_array(Kind::Nested, self.list.len() + selected.len())?;
        in_blocks(0..selected.len(), self.cx, |mut block| {
            block.try_for_each(|at| {
                let (item, new) = (selected.item(at), new.item(at % new.len()));
                match selector.eaches.checked_sub(1) {
                    Some(eaches) => self.add(&item, Selector { eaches, ..selector }, &new),
                    None => self.add_item(&item, &new),
                }
            })
        })
    }

    fn add_item(&mut self, selected: &Value, new: &Value) -> Result<()> {
        let place = match selected {
            _ if is_fill(selected) => return Ok(()),
            Value::Int(place @ 1..) => *place as usize,
            Value::Array(array) if array.place() != 0 => array.place() as usize,
            _ if selected.depth() > 0 => return self.add(selected, Selector::default(), new),
            _ => return Err(no_selection()),
        };
        self.list.push((place, new.clone()));
        Ok(())
    }

    fn at(&self, places: std::ops::Range<usize>) -> &[(usize, Value)] {
        let before = |place| self.list.partition_point(|change| change.0 < place);
        &self.list[before(places.start)..before(places.end)]
    }

    /// The changed array, if anything in it changes. It numbers the places as `stand_in` does.
    fn apply(&self, value: &Value, next: &mut usize) -> Result<Option<Value>> {
        if value.depth() == 0 {
            return Ok(None);
        }
        self.cx.attention.poll()?;
        let places = *next..*next + value.len();
        *next = places.end;
        let mut changed = None;
        let mut put = |at, item| {
            store_item(
                changed.get_or_insert_with(|| value.clone()),
                at,
                item,
                self.cx,
            )
        };
        if value.depth() > 1 {
            for (at, item) in value.items().enumerate() {
                if let Some(item) = self.apply(&item, next)? {
                    put(at, item)?;
                }
            }
        }
        for (place, item) in self.at(places.clone()) {
            self.cx.attention.poll()?;
            put(place - places.start, item.clone())?;
        }
        Ok(changed)
    }
}

fn is_fill(selected: &Value) -> bool {
    match selected {
        Value::Array(array) if array.place() == 0 && array.depth() > 0 => {
            selected.items().all(|item| is_fill(&item))
        }
        _ => matches!(selected, Value::Bit(false) | Value::Int(0)),
    }
}

fn no_selection() -> Error {
    ErrorKind::Domain.because("the expression does not select from the array")
}
