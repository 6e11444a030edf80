//! The operator's commands. For anyone else they do not exist.

use super::Session;
use super::commands::{Refused, Reply, Words, plain_text};
use crate::dialect::vocabulary::Privileged;
use crate::machine::{OPERATORS_PORT, Order};

impl Session {
    pub(super) fn operate(&mut self, command: Privileged, mut words: Words) -> Reply {
        let world = &self.machine.world;
        let exchange = (world
            .exchange()
            .filter(|_| world.user().port == OPERATORS_PORT))
        .ok_or_else(|| Refused::incorrect("only a host's operator has this command"))?;
        let text = plain_text(words.rest());
        let order = match command {
            Privileged::Greet => return Ok(exchange.obey(Order::Greet(text))?),
            Privileged::Announce | Privileged::GreetAndAnnounce if text.is_empty() => {
                return Err(Refused::incorrect("the text is missing"));
            }
            Privileged::Announce => return Ok(exchange.obey(Order::Announce(text))?),
            Privileged::GreetAndAnnounce => {
                exchange.obey(Order::Greet(text.clone()))?;
                return Ok(exchange.obey(Order::Announce(text))?);
            }
            Privileged::Add => Order::Add {
                number: words.number()?,
                name: words.name()?,
                lock: words.optional_key(),
                workspaces: words.optional_number(),
            },
            Privileged::Delete => Order::Delete(words.number()?),
            Privileged::Lock => Order::LockOut(words.number()?, true),
            Privileged::Unlock => Order::LockOut(words.number()?, false),
            Privileged::Bounce => Order::Bounce(words.number()?),
        };
        words.end()?;
        Ok(exchange.obey(order)?)
    }
}
