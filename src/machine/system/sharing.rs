//! The shared-variable functions. Each checks all its arguments before it changes anything.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{text, unknown};
use crate::array::{Data, Shape, Value};
use crate::dialect::vocabulary::Service;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::shared::{Control, Offer, Tender};
use crate::primitive::numeric;
use crate::syntax::is_name;
use crate::workspace::{Binding, SharedVariable};

/// The broker keeps surrogates outside any workspace, so they need a limit of their own.
const LONGEST_NAME: usize = 1000;

/// A row of the right argument.
struct Pair {
    name: String,
    surrogate: Option<String>,
}

fn pairs(value: &Value) -> Result<Vec<Pair>> {
    let pair = |row: &String| {
        let mut names = row.split(' ').filter(|name| !name.is_empty());
        let is_valid = |name: &str| is_name(name) && name.chars().count() <= LONGEST_NAME;
        match (
            names.clone().all(is_valid),
            names.next(),
            names.next(),
            names.next(),
        ) {
            (true, Some(name), surrogate, None) => Ok(Pair {
                name: name.to_owned(),
                surrogate: surrogate.map(str::to_owned),
            }),
            _ => Err(ErrorKind::Domain.because("each row is a name, or a name and its surrogate")),
        }
    };
    text::rows(value)?.iter().map(pair).collect()
}

/// The shape of a result that has a row of four for each name.
fn four_for_each(names: &Value) -> Shape {
    let mut shape = Shape::from(&names.shape()[..names.rank().saturating_sub(1)]);
    shape.push(size_of::<Control>());
    shape
}

impl Machine {
    pub(super) fn share(
        &mut self,
        service: Service,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Value> {
        match (service, left) {
            (Service::Offer, None) => Ok(self.couplings(&pairs(right)?)),
            (Service::Offer, Some(left)) => self.offer(left, pairs(right)?),
            (Service::AccessControl, _) => self.access_control(left, right),
            (Service::SharedState, _) => self.states(right),
            (Service::Retract, _) => self.retract(&pairs(right)?),
            (Service::OfferQuery, _) => self.query_offers(right),
            _ => Err(unknown(service)),
        }
    }

    fn offered(&self, pair: &Pair) -> Option<&Offer> {
        let names = &self.workspace.names;
        let offer = Offer::of(names.get(names.find(&pair.name)?))?;
        let surrogate = pair.surrogate.as_ref();
        surrogate
            .is_none_or(|surrogate| surrogate == offer.surrogate())
            .then_some(offer)
    }

    fn couplings(&self, pairs: &[Pair]) -> Value {
        let coupling = |pair| self.offered(pair).map_or(0, Offer::coupling);
        Value::ints(pairs.iter().map(coupling))
    }

    fn processors(&self, value: &Value) -> Result<Vec<u32>> {
        if value.rank() > 1 {
            return Err(ErrorKind::Rank.because("processors are a scalar or a vector"));
        }
        let processor = |&number: &i64| {
            let valid = i32::try_from(number).ok().and_then(|n| n.try_into().ok());
            valid.ok_or_else(|| ErrorKind::Domain.because("a processor is from 0 to 2147483647"))
        };
        let numbers = numeric::integers(value, &self.context)?;
        numbers.iter().map(processor).collect()
    }

    fn offer(&mut self, processors: &Value, mut pairs: Vec<Pair>) -> Result<Value> {
        let processors = self.processors(processors)?;
        if ![1, pairs.len()].contains(&processors.len()) {
            let (left, right) = (processors.len(), pairs.len());
            let cause = format!("there are {left} processors for {right} names");
            return Err(ErrorKind::Length.because(cause));
        }
        let (processor, names) = (self.world.processor(), &mut self.workspace.names);
        let (mut slots, mut tenders, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (pair, &to) in pairs.iter_mut().zip(processors.iter().cycle()) {
            // The result is the name's coupling, whatever surrogate it was first offered under.
            let surrogate = pair.surrogate.take().unwrap_or_else(|| pair.name.clone());
            let slot = names.enter(&pair.name.as_str().into(), self.context.dialect)?;
            let value = match names.get(slot) {
                Binding::Free => None,
                Binding::Variable(value) => Some(value.clone()),
                _ => continue,
            };
            if to != processor.number() && seen.insert(slot.0) {
                slots.push(slot);
                tenders.push(Tender {
                    to,
                    surrogate,
                    value,
                });
            }
        }
        for (slot, offer) in slots.into_iter().zip(processor.offer(tenders)?) {
            names.bind(slot, Binding::Shared(Rc::new(Box::new(offer))));
        }
        Ok(self.couplings(&pairs))
    }

    fn access_control(&self, controls: Option<&Value>, names: &Value) -> Result<Value> {
        let pairs = pairs(names)?;
        let shape = four_for_each(names);
        if let Some(controls) = controls {
            if controls.rank() > 2 {
                return Err(ErrorKind::Rank.because("the controls are at most a matrix"));
            }
            if controls.shape() != &shape[..] && (controls.len() != 1 || controls.rank() > 1) {
                return Err(ErrorKind::Length.because("each name takes four controls"));
            }
            let bits = numeric::booleans(controls, &self.context)?;
            let mut bits = (0..controls.len())
                .cycle()
                .map(|at| bits.as_slice().get(at));
            for pair in &pairs {
                let control: Control = std::array::from_fn(|_| bits.next() == Some(true));
                if let Some(offer) = self.offered(pair) {
                    offer.set_control(control);
                }
            }
        }
        let control = |pair| self.offered(pair).map(Offer::control).unwrap_or_default();
        Ok(Value::new(
            shape,
            Data::Bits(pairs.iter().flat_map(control).collect()),
        ))
    }

    fn states(&self, names: &Value) -> Result<Value> {
        let state = |pair| self.offered(pair).map(Offer::state).unwrap_or_default();
        Ok(Value::new(
            four_for_each(names),
            Data::Bits(pairs(names)?.iter().flat_map(state).collect()),
        ))
    }

    fn retract(&mut self, pairs: &[Pair]) -> Result<Value> {
        // A partner's value may not fit, and then nothing is retracted.
        for offer in pairs.iter().filter_map(|pair| self.offered(pair)) {
            offer.latest()?;
        }
        let mut couplings = Vec::new();
        for pair in pairs {
            let offer = self.offered(pair);
            couplings.push(offer.map_or(0, Offer::coupling));
            if let Some((offer, slot)) = offer.zip(self.workspace.names.find(&pair.name)) {
                let last = offer.latest()?.map_or(Binding::Free, Binding::Variable);
                self.workspace.names.bind(slot, last);
            }
        }
        Ok(Value::ints(couplings))
    }

    fn query_offers(&self, processor: &Value) -> Result<Value> {
        let own = self.world.processor();
        if processor.shape() == [0] {
            return Ok(Value::ints(own.offerers().into_iter().map(i64::from)));
        }
        match self.processors(processor)?[..] {
            [from] => text::matrix(&own.surrogates(from)),
            _ => Err(ErrorKind::Length.because("⎕SVQ takes one processor, or none")),
        }
    }
}
