//! The broker: every offer that stands, under one lock.
//!
//! Nothing slow is done with the lock held, since parcels are packed and unpacked outside it.
//! An owner that must wait leaves its thread here, and the partner's next access wakes it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};

use super::access::{Access, Control, State, combine};
use super::parcel::Parcel;
use crate::attention::Attention;
use crate::error::Result;

/// The processor of a general offer.
const ANYONE: u32 = 0;

/// Clones are one broker.
#[derive(Clone, Debug, Default)]
pub struct Broker(Arc<Mutex<Book>>);

#[derive(Debug, Default)]
struct Book {
    /// In the order of their first offers, which is the order in which they are matched.
    variables: BTreeMap<u64, Variable>,
    offers_made: u64,
}

#[derive(Debug)]
struct Variable {
    surrogate: String,
    owners: [Owner; 2],
    /// The owner whose set the other has not yet used.
    setter: Option<usize>,
    value: Option<Version>,
}

#[derive(Debug, Default)]
struct Owner {
    processor: u32,
    present: bool,
    control: Control,
    waiting: Option<Thread>,
}

/// A value, and a number that changes whenever the variable is given one.
#[derive(Clone, Debug)]
pub(super) struct Version {
    pub number: u64,
    pub parcel: Parcel,
}

impl Variable {
    /// The side that is vacant, and the processors from and to which the offer stands.
    fn vacancy(&self) -> Option<(usize, u32, u32)> {
        let side = self.owners.iter().position(|owner| !owner.present)?;
        let processor = |side: usize| self.owners[side].processor;
        Some((side, processor(1 - side), processor(side)))
    }

    fn state(&self, side: usize) -> State {
        match self.setter {
            None => State::Seen,
            Some(setter) if setter == side => State::SetByMe,
            Some(_) => State::SetByPartner,
        }
    }

    fn control(&self, side: usize) -> Control {
        combine(self.owners[side].control, self.owners[1 - side].control)
    }

    fn give(&mut self, parcel: Parcel) -> u64 {
        let number = self.value.as_ref().map_or(0, |old| old.number + 1);
        self.value = Some(Version { number, parcel });
        number
    }

    fn set(&mut self, side: usize, parcel: Parcel) -> u64 {
        self.setter = Some(side);
        self.wake(1 - side);
        self.give(parcel)
    }

    fn wake(&mut self, side: usize) {
        if let Some(thread) = self.owners[side].waiting.take() {
            thread.unpark();
        }
    }
}

impl Broker {
    /// No change is left half made by a panic, so one user's failure need not stop the rest.
    fn book(&self) -> MutexGuard<'_, Book> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Accepts the oldest offer that fits, or else makes a new one. Also gives the number of
    /// the value, if it is the one that the variable now has.
    pub(super) fn offer(
        &self,
        from: u32,
        to: u32,
        surrogate: &str,
        value: Option<Parcel>,
    ) -> (Share, Option<u64>) {
        let book = &mut *self.book();
        let standing = book.variables.iter().find_map(|(&key, variable)| {
            let (side, offerer, wanted) = variable.vacancy()?;
            let fits = (offerer == to && [from, ANYONE].contains(&wanted))
                || (to == ANYONE && wanted == from);
            (fits && variable.surrogate == surrogate).then_some((key, side))
        });
        book.offers_made += 1;
        let (key, side) = standing.unwrap_or((book.offers_made, 0));
        let variable = book.variables.entry(key).or_insert_with(|| Variable {
            surrogate: surrogate.to_owned(),
            owners: [from, to].map(|processor| Owner {
                processor,
                ..Owner::default()
            }),
            setter: None,
            value: None,
        });
        variable.owners[side].processor = from;
        variable.owners[side].present = true;
        let value = value.filter(|_| variable.value.is_none());
        let number = value.map(|parcel| variable.give(parcel));
        let broker = self.clone();
        (Share { broker, key, side }, number)
    }

    /// The processors whose offers name this one and have not been accepted.
    pub(super) fn offerers(&self, to: u32) -> Vec<u32> {
        let book = self.book();
        let vacancies = book.variables.values().filter_map(Variable::vacancy);
        let mut offerers: Vec<u32> = vacancies
            .filter_map(|(_, offerer, wanted)| (wanted == to).then_some(offerer))
            .collect();
        offerers.sort_unstable();
        offerers.dedup();
        offerers
    }

    /// The surrogates that a counter-offer would match.
    pub(super) fn surrogates(&self, from: u32, to: u32) -> Vec<String> {
        let is_open = |(_, offerer, wanted)| offerer == from && [to, ANYONE].contains(&wanted);
        let book = self.book();
        let variables = book.variables.values();
        variables
            .filter(|variable| from != to && variable.vacancy().is_some_and(is_open))
            .map(|variable| variable.surrogate.clone())
            .collect()
    }

    #[cfg(test)]
    pub(super) fn is_waiting(&self, processor: u32) -> bool {
        let book = self.book();
        let mut owners = book.variables.values().flat_map(|own| &own.owners);
        owners.any(|owner| owner.processor == processor && owner.waiting.is_some())
    }
}

/// One owner's hold on a variable. Dropping it retracts the offer.
#[derive(Debug)]
pub(super) struct Share {
    broker: Broker,
    key: u64,
    side: usize,
}

impl Share {
    fn with<T>(&self, act: impl FnOnce(&mut Variable) -> T) -> T {
        let mut book = self.broker.book();
        let variable = book.variables.get_mut(&self.key);
        act(variable.expect("a variable outlives its shares"))
    }

    pub fn is_coupled(&self) -> bool {
        self.with(|variable| variable.vacancy().is_none())
    }

    pub fn state(&self) -> State {
        self.with(|variable| variable.state(self.side))
    }

    pub fn control(&self) -> Control {
        self.with(|variable| variable.control(self.side))
    }

    pub fn set_control(&self, control: Control) {
        self.with(|variable| {
            variable.owners[self.side].control = control;
            variable.wake(1 - self.side);
        });
    }

    /// The value, without counting as an access.
    pub fn peek(&self) -> Option<Version> {
        self.with(|variable| variable.value.clone())
    }

    /// Sets the value whatever the access control says.
    pub fn put(&self, parcel: Parcel) {
        self.with(|variable| variable.set(self.side, parcel));
    }

    /// Sets the value, once the access control allows, and gives its number.
    pub fn set(&self, parcel: &Parcel, attention: &Attention) -> Result<u64> {
        self.when_allowed(Access::Set, attention, |variable| {
            variable.set(self.side, parcel.clone())
        })
    }

    /// The value, once the access control allows. The use counts only when it is
    /// [finished](Self::finish_use), so that one which fails can be tried again.
    pub fn begin_use(&self, attention: &Attention) -> Result<Option<Version>> {
        self.when_allowed(Access::Use, attention, |variable| variable.value.clone())
    }

    /// If the partner has set the variable again meanwhile, the use came before that set.
    pub fn finish_use(&self, used: &Version) {
        self.with(|variable| {
            let number = variable.value.as_ref().map(|value| value.number);
            if number == Some(used.number) && variable.state(self.side) == State::SetByPartner {
                variable.setter = None;
                variable.wake(1 - self.side);
            }
        });
    }

    fn when_allowed<T>(
        &self,
        access: Access,
        attention: &Attention,
        act: impl Fn(&mut Variable) -> T,
    ) -> Result<T> {
        attention
            .wait(None, || {
                self.with(|variable| {
                    let control = variable.control(self.side);
                    let outcome = if variable.state(self.side).inhibits(access, control) {
                        attention.poll().err().map(Err)
                    } else {
                        Some(Ok(act(variable)))
                    };
                    variable.owners[self.side].waiting = outcome.is_none().then(thread::current);
                    outcome
                })
            })
            .expect("a wait without a deadline ends with an outcome")
    }
}

impl Drop for Share {
    /// The control and the state last for as long as either offer stands.
    fn drop(&mut self) {
        let variables = &mut self.broker.book().variables;
        if let Some(variable) = variables.get_mut(&self.key) {
            variable.owners[self.side].present = false;
            if !variable.owners[1 - self.side].present {
                variables.remove(&self.key);
            }
        }
    }
}
