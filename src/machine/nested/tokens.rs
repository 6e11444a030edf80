//! The pool of tokens, by which threads wait for each other and pass values.
//!
//! A request for a positive type takes a token of that type, or else is let through by a negative
//! one, which stays: a latch. A request for a negative type takes the latch away. A request is met
//! whole or not at all, and waiting threads are served as soon as the tokens are put.

use std::collections::VecDeque;

use super::loops::damaged_loop;
use super::threads::waiting_in;
use crate::array::{Data, Elements, Value, room};
use crate::dialect::vocabulary::TokenService;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::system::Reply;
use crate::primitive::numeric;
use crate::workspace::{Indicator, Loop, Operand};

/// The operands of a wait: the types, the time at which it ends, and then the values once it is met.
const TYPES: usize = 0;
const DEADLINE: usize = 1;
const VALUES: usize = 2;

/// What a token takes outside the workspace's arrays.
const TOKEN_SIZE: usize = 32;

/// Whether a thread waits for tokens that have come, or only for a time.
pub(super) fn wait_will_end(indicator: &Indicator) -> bool {
    waiting_in(indicator, Loop::Tokens).is_some_and(|operands| {
        operands
            .iter()
            .skip(DEADLINE)
            .any(|own| own.value().is_some())
    })
}

/// The types that a thread still waits for.
fn request(indicator: &Indicator) -> Option<&Value> {
    waiting_in(indicator, Loop::Tokens).filter(|operands| operands.len() == VALUES)?[TYPES].value()
}

/// The values of the tokens, if all are there.
fn take(pool: &mut VecDeque<(i64, Value)>, request: &Value) -> Result<Option<Value>> {
    let Elements::Ints(types) = request.elements() else {
        return Err(damaged_loop());
    };
    let (mut taken, mut values) = (std::collections::BTreeSet::new(), Vec::new());
    for &wanted in types {
        let find = |kind: i64| {
            (0..pool.len()).find(|place| pool[*place].0 == kind && !taken.contains(place))
        };
        let own = find(wanted);
        let Some(place) = own.or_else(|| (wanted > 0).then(|| find(-wanted))?) else {
            return Ok(None);
        };
        taken.extend(own);
        values.push(pool[place].1.clone());
    }
    let values = match request.rank() {
        0 => values.pop(),
        _ => Some(Value::from_items(request.shape().into(), values)?),
    };
    taken
        .into_iter()
        .rev()
        .for_each(|place| drop(pool.remove(place)));
    Ok(values)
}

impl Machine {
    pub(in crate::machine) fn token_service(
        &mut self,
        service: TokenService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        let threads = &self.workspace.threads;
        match (service, right) {
            (TokenService::Put, Some(types)) => {
                self.put_tokens(left.unwrap_or(types), &self.token_types(types)?)
            }
            (TokenService::Get, Some(types)) => {
                let types = Value::new(types.shape().into(), Data::Ints(self.token_types(types)?));
                let now = self.world.connect_time().as_secs_f64();
                let deadline = left
                    .map(Self::real)
                    .transpose()?
                    .map(|limit| Value::double(now + limit));
                self.start_loop(Loop::Tokens, [Operand::Value(types), deadline.into()])
                    .map(|()| Reply::Pending)
            }
            (TokenService::Requests, Some(ids)) => {
                let requests = self
                    .thread_numbers(ids)?
                    .into_iter()
                    .filter_map(|id| request(&threads.get(id)?.indicator));
                let types: Vec<Value> = requests.flat_map(Value::items).collect();
                Value::from_items([types.len()].as_slice().into(), types).map(Reply::Value)
            }
            _ => Ok(Reply::Value(Value::ints(
                threads.tokens.iter().map(|token| token.0),
            ))),
        }
    }

    fn token_types(&self, types: &Value) -> Result<Vec<i64>> {
        if types.rank() > 1 {
            return Err(ErrorKind::Rank.because("the types of tokens are a scalar or a vector"));
        }
        let types = numeric::integers(types, &self.context)?;
        if types.contains(&0) {
            return Err(
                ErrorKind::Domain.because("the type of a token is a whole number other than 0")
            );
        }
        Ok(types.into_owned())
    }

    /// Gives the threads that are now free to go on.
    fn put_tokens(&mut self, values: &Value, types: &[i64]) -> Result<Reply> {
        if values.rank() > 1 {
            return Err(ErrorKind::Rank.because("the values of tokens are a scalar or a vector"));
        }
        if ![1, types.len()].contains(&values.len()) {
            return Err(ErrorKind::Length.because(format!(
                "there are {} values for {} tokens",
                values.len(),
                types.len()
            )));
        }
        let threads = &mut self.workspace.threads;
        room::require((threads.tokens.len() + types.len()).saturating_mul(TOKEN_SIZE))?;
        let values = (0..types.len()).map(|place| values.item(place % values.len()));
        threads.tokens.extend(types.iter().copied().zip(values));
        let mut freed = Vec::new();
        for thread in &mut threads.others {
            if let Some(types) = request(&thread.indicator)
                && let Some(values) = take(&mut threads.tokens, types)?
            {
                thread.indicator.operands.push(Operand::Value(values));
                freed.push(thread.descent.id.into());
            }
        }
        self.scheduler.note_progress();
        Ok(Reply::Shy(Value::ints(freed)))
    }

    pub(super) fn tokens_turn(&mut self) -> Result<()> {
        let types = self.own_value(TYPES)?.ok_or_else(damaged_loop)?;
        let values = match self.own_value(VALUES) {
            Ok(values) => values,
            Err(_) => take(&mut self.workspace.threads.tokens, &types)?,
        };
        let deadline = self.own(DEADLINE)?.value().map(Self::real).transpose()?;
        if values.is_none()
            && deadline.is_none_or(|end| self.world.connect_time().as_secs_f64() < end)
        {
            return self.wait();
        }
        self.scheduler.note_progress();
        self.pop_level();
        self.deliver(
            Operand::Value(values.unwrap_or_else(|| Value::ints([]))),
            true,
        )
    }
}
