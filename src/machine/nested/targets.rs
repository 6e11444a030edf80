//! Assignment to a target: whole, distributed, indexed, selective and modified.
//!
//! A target is a slot; or else it is a list of namespaces and names, each item of the value
//! going to its own.

use super::loops::damaged_loop;
use super::operators::{common_shape, dyadic_meaning, shape_operand};
use crate::array::{Value, product};
use crate::dialect::Dyadic;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::{self, Context, Selector};
use crate::syntax::{Class, Slot};
use crate::workspace::{Binding, Callable, Loop, Operand};

/// Fails unless a value has an item for each of so many names, or one for all.
pub fn check_distribution(value: &Value, names: usize) -> Result<()> {
    match (value.rank(), value.len()) {
        (_, 1) => Ok(()),
        (1, items) if items == names => Ok(()),
        (1, items) => {
            Err(ErrorKind::Length.because(format!("there are {names} names and {items} items")))
        }
        _ => Err(ErrorKind::Rank.because("a list of names takes a scalar or a vector")),
    }
}

fn items_for(value: &Value, names: usize) -> Result<impl Iterator<Item = Value>> {
    check_distribution(value, names)?;
    Ok((0..names).map(|place| value.item(place % value.len())))
}

impl Machine {
    pub(super) fn unpack(&mut self, names: usize) -> Result<()> {
        let value = self.top_value()?;
        items_for(&value, names)?.for_each(|item| self.push(item));
        Ok(())
    }

    pub(super) fn target_in(&mut self, names: &Value) -> Result<Operand> {
        let spaces = self.pop_value()?;
        let text = String::from_iter(names.chars().unwrap_or_default());
        if spaces.depth() > 0 || text.contains(' ') {
            return Ok(Operand::list(vec![
                Operand::Value(spaces),
                Operand::Value(names.clone()),
            ]));
        }
        self.slot_at(&spaces, &text).map(Operand::Variable)
    }

    fn slot_at(&mut self, space: &Value, name: &str) -> Result<Slot> {
        let space = self.referent(space)?;
        let names = &mut self.workspace.names;
        match names.find_in(space, name) {
            None if name.starts_with(['⎕', '#']) => {
                Err(ErrorKind::Syntax.because(format!("{name} cannot be assigned")))
            }
            found => Ok(found.unwrap_or_else(|| names.slot_in(space, &name.into()))),
        }
    }

    fn pop_slot(&mut self) -> Result<Slot> {
        match self.pop() {
            Operand::Variable(slot) => Ok(slot),
            _ => {
                Err(ErrorKind::Nonce
                    .because("this kind of assignment takes one name in one namespace"))
            }
        }
    }

    pub(super) fn store_target(&mut self, is_local: bool) -> Result<()> {
        let (target, assigned) = (self.pop(), self.pop());
        self.assign_target(&target, &assigned, is_local)?;
        if assigned.callable().is_some() {
            self.revise_line(None)?;
        }
        self.push_operand(assigned);
        Ok(())
    }

    fn assign_target(
        &mut self,
        target: &Operand,
        assigned: &Operand,
        is_local: bool,
    ) -> Result<()> {
        match (target, assigned) {
            (&Operand::Variable(slot), Operand::Function(function)) => {
                self.name_function(slot, function, is_local)
            }
            (&Operand::Variable(slot), Operand::Value(value)) => {
                if is_local && self.workspace.names.as_setting(slot).is_some() {
                    self.localise_in_dfn(slot);
                }
                self.replace(slot, value.clone())
            }
            (Operand::List(list), _)
                if let [Operand::Value(spaces), Operand::Value(names)] = &list.0[..] =>
            {
                self.assign_across(
                    spaces,
                    &String::from_iter(names.chars().unwrap_or_default()),
                    assigned,
                )
            }
            _ => Err(crate::machine::operands::no_result()),
        }
    }

    fn assign_across(&mut self, spaces: &Value, names: &str, assigned: &Operand) -> Result<()> {
        let share = |item: Option<Value>| item.map_or_else(|| assigned.clone(), Operand::Value);
        if spaces.depth() > 0 {
            let value = assigned.value();
            if product(&common_shape([spaces].into_iter().chain(value))?) != spaces.len() {
                return Err(ErrorKind::Length.because("there are more items than namespaces"));
            }
            return spaces.items().enumerate().try_for_each(|(place, space)| {
                self.assign_across(
                    &space,
                    names,
                    &share(value.map(|value| value.item(place % value.len()))),
                )
            });
        }
        let names: Vec<&str> = names.split(' ').collect();
        let mut items = assigned
            .value()
            .filter(|_| names.len() > 1)
            .map(|value| items_for(value, names.len()))
            .transpose()?;
        names.iter().try_for_each(|name| {
            let target = Operand::Variable(self.slot_at(spaces, name)?);
            self.assign_target(
                &target,
                &share(items.as_mut().and_then(Iterator::next)),
                false,
            )
        })
    }

    fn name_function(&mut self, slot: Slot, function: &Callable, is_local: bool) -> Result<()> {
        let names = &self.workspace.names;
        let binding = Binding::Operation(
            function
                .clone()
                .named(names.spelling(slot), names.space_of(slot)),
        );
        let old = names.get(slot);
        match self
            .top()
            .and_then(|level| level.frame.as_ref())
            .filter(|_| is_local)
        {
            _ if names.as_setting(slot).is_some() => {}
            Some(frame) => {
                frame.assign(slot, binding);
                return Ok(());
            }
            None if old.is_free() || !matches!(old.class(), Class::Value | Class::Group) => {
                self.workspace.names.bind(slot, binding);
                return Ok(());
            }
            None => {}
        }
        Err(ErrorKind::Syntax.because(format!(
            "{} is a variable, and cannot become a function",
            names.spelling(slot)
        )))
    }

    /// Gives a variable a new value, wherever it lives.
    fn replace(&mut self, slot: Slot, value: Value) -> Result<()> {
        if let Some(setting) = self.workspace.names.as_setting(slot) {
            return self.in_space_of(slot, |machine| machine.assign_setting(setting, value));
        }
        let frame = self.top().and_then(|level| level.frame.as_ref());
        let local = frame
            .and_then(|frame| frame.with(slot, |local| *local = Binding::Variable(value.clone())));
        local.map_or_else(|| self.store(slot, value), Ok)
    }

    /// Changes a variable, in place where that is possible.
    fn update(
        &mut self,
        slot: Slot,
        change: impl Fn(&mut Value, &Context) -> Result<()>,
    ) -> Result<()> {
        let in_place = |binding: &mut Binding| match binding {
            Binding::Variable(value) => Some(change(value, &self.context)),
            _ => None,
        };
        let frame = self
            .workspace
            .indicator
            .levels
            .last()
            .and_then(|level| level.frame.as_ref());
        let done = frame
            .and_then(|frame| frame.with(slot, in_place))
            .unwrap_or_else(|| {
                let is_plain = self.workspace.names.as_setting(slot).is_none();
                self.workspace
                    .names
                    .variable(slot)
                    .filter(|_| is_plain)
                    .map(|value| change(value, &self.context))
            });
        done.unwrap_or_else(|| {
            let mut value = self.target_value(&Operand::Variable(slot))?;
            change(&mut value, &self.context)?;
            self.replace(slot, value)
        })
    }

    /// Changes some of a variable's items, and those of its file if it is mapped.
    fn update_part(
        &mut self,
        slot: Slot,
        subscripts: Option<&primitive::Subscripts>,
        change: impl Fn(&mut Value, &Context) -> Result<()>,
    ) -> Result<()> {
        if self.files.maps.is_empty() {
            return self.update(slot, change);
        }
        let maps = self.files.maps.clone();
        self.update(slot, |array, cx| {
            maps.assign(array, subscripts, cx, &change)
        })
    }

    fn target_value(&mut self, target: &Operand) -> Result<Value> {
        match target {
            &Operand::Variable(slot) => self
                .look_up(slot)
                .and_then(|operand| self.value_of(operand)),
            Operand::List(list)
                if let [Operand::Value(spaces), Operand::Value(names)] = &list.0[..] =>
            {
                self.gather_across(
                    spaces,
                    &String::from_iter(names.chars().unwrap_or_default()),
                )
            }
            _ => Err(damaged_loop()),
        }
    }

    fn gather_across(&mut self, spaces: &Value, names: &str) -> Result<Value> {
        if spaces.depth() > 0 {
            let items = spaces
                .items()
                .map(|space| self.gather_across(&space, names))
                .collect::<Result<_>>()?;
            return Value::from_items(spaces.shape().into(), items);
        }
        let read = |name| {
            self.slot_at(spaces, name)
                .and_then(|slot| self.target_value(&Operand::Variable(slot)))
        };
        let mut values: Vec<Value> = names.split(' ').map(read).collect::<Result<_>>()?;
        if values.len() == 1 {
            Ok(values.remove(0))
        } else {
            primitive::strand(values)
        }
    }

    pub(super) fn store_indexed(&mut self, count: u32) -> Result<()> {
        let (slot, subscripts, value) = (
            self.pop_slot()?,
            self.pop_subscripts(count)?,
            self.top_value()?,
        );
        self.update_part(slot, Some(&subscripts), |array, cx| {
            primitive::assign_indexed(array, &subscripts, &value, cx)
        })
    }

    pub(super) fn store_selected(&mut self, selector: Selector) -> Result<()> {
        let (slot, selected, value) = (self.pop_slot()?, self.pop_value()?, self.top_value()?);
        self.update_part(slot, None, |array, cx| {
            primitive::assign_places(array, &selected, selector, &value, cx)
        })
    }

    pub(super) fn store_picked(&mut self) -> Result<()> {
        let (slot, path) = (self.pop_slot()?, self.pop_value()?);
        self.pop();
        let value = self.top_value()?;
        self.update(slot, |array, cx| {
            primitive::assign_picked(array, &path, value.clone(), cx)
        })
    }

    /// The loop's operands are the function, the target, the right argument, the shape of what
    /// is indexed, and the subscripts.
    pub(super) fn modify(&mut self, indexed: bool) -> Result<()> {
        let (target, subscripts) = (self.pop(), self.pop_axis(indexed)?);
        let (function, right) = (self.pop_function()?, self.top_value()?);
        match (&target, dyadic_meaning(&function), &subscripts) {
            (&Operand::Variable(slot), Some(Dyadic::Catenate(along)), None) => {
                return self.update(slot, |array, cx| {
                    primitive::append(array, &right, along, cx)
                });
            }
            (&Operand::Variable(slot), Some(pure @ Dyadic::Scalar(_)), None) => {
                return self.update(slot, |array, cx| {
                    primitive::dyadic(pure, array.clone(), right.clone(), None, cx)
                        .map(|new| *array = new)
                });
            }
            _ => {}
        }
        let mut operands = vec![Operand::Function(function), target, self.pop()];
        if let Some(subscripts) = subscripts {
            let indexed = primitive::index(
                &self.target_value(&operands[1])?,
                &subscripts,
                &self.context,
            )?;
            if right.len() != 1 && product(&common_shape([&indexed, &right])?) != indexed.len() {
                return Err(ErrorKind::Length.because("there are more items than places"));
            }
            operands.extend([
                shape_operand(indexed.shape()),
                Operand::list(subscripts.into_iter().map(Operand::from).collect()),
            ]);
        }
        self.start_loop(Loop::Modify, operands)
    }

    /// With subscripts, the function is applied at each place in turn, once for each time that
    /// it is named.
    pub(super) fn modify_turn(&mut self, turn: usize) -> Result<()> {
        let new = (turn > 0).then(|| self.pop_value()).transpose()?;
        let (function, target) = (self.own_function(0)?, self.own(1)?.clone());
        let right = self.own_value(2)?.ok_or_else(damaged_loop)?;
        let places = self.own_numbers(3).ok().map(|shape| {
            shape.iter().fold(1, |count: usize, &length| {
                count.saturating_mul(length as usize)
            })
        });
        match (new, places, &target) {
            (Some(new), None, &Operand::Variable(slot)) => self.replace(slot, new)?,
            (Some(new), None, _) => self.assign_target(&target, &Operand::Value(new), false)?,
            (Some(new), Some(_), &Operand::Variable(slot)) => {
                let (place, new) = (self.place(&target, turn - 1)?, new.enclose()?);
                self.update_part(slot, Some(&place), |array, cx| {
                    primitive::assign_indexed(array, &place, &new, cx)
                })?;
            }
            (_, Some(_), Operand::List(_)) => {
                return Err(ErrorKind::Nonce.because("indexed assignment takes one namespace"));
            }
            _ => {}
        }
        if turn >= places.unwrap_or(1) || right.is_empty() && places.is_some() {
            self.pop_level();
            return self.give(right);
        }
        let old = self.target_value(&target)?;
        if places.is_none() {
            return self.apply(&function, Some(old), Some(right));
        }
        let item = Self::disclose(&primitive::index(
            &old,
            &self.place(&target, turn)?,
            &self.context,
        )?)?;
        self.apply(&function, Some(item), Some(right.item(turn % right.len())))
    }

    /// Subscripts that pick just one of the places that the loop's subscripts select.
    fn place(&mut self, target: &Operand, mut turn: usize) -> Result<Vec<Option<Value>>> {
        let (array, origin) = (self.target_value(target)?, self.context.origin()?);
        let Operand::List(subscripts) = self.own(4)? else {
            return Err(damaged_loop());
        };
        let mut place = Vec::with_capacity(subscripts.0.len());
        for (axis, subscript) in subscripts.0.iter().enumerate().rev() {
            let count = subscript
                .value()
                .map_or_else(|| array.shape().get(axis).copied().unwrap_or(0), Value::len);
            let own = turn.checked_rem(count).ok_or_else(damaged_loop)?;
            place.push(Some(
                subscript
                    .value()
                    .map_or(Ok(Value::Int(origin + own as i64)), |all| {
                        all.item(own).enclose()
                    })?,
            ));
            turn /= count;
        }
        place.reverse();
        Ok(place)
    }
}
