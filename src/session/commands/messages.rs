//! The commands that reach other users.
//!
//! A message to a port that is not in use printed on the sender's own terminal, so for a
//! lone user every message does.

use super::{Reply, Words};
use crate::charset::underscored;
use crate::machine::{Delivery, OPERATORS_PORT, port_name};
use crate::session::Session;

/// The most characters of a message, less the five of its prefix.
const LONGEST_TEXT: usize = 120;

/// As much of a text as a message holds. Nothing in it can move another's carrier.
pub(in crate::session) fn plain_text(text: &str) -> String {
    let printing = text.chars().filter(|character| !character.is_control());
    printing.take(LONGEST_TEXT).collect()
}

/// A message as its receiver sees it. The operator never waits for a reply.
pub(in crate::session) fn compose_message(from: u32, awaits_reply: bool, text: &str) -> String {
    let mark = underscored('R').filter(|_| awaits_reply && from != OPERATORS_PORT);
    format!(
        "{}:{}{}",
        port_name(from),
        mark.unwrap_or(' '),
        plain_text(text)
    )
}

/// What its sender sees.
pub(in crate::session) fn receipt(delivery: Delivery, message: &str) -> String {
    match delivery {
        Delivery::Made => "SENT".to_owned(),
        Delivery::Lost => "MESSAGE LOST".to_owned(),
        Delivery::NoReceiver => format!("{message}\nSENT"),
    }
}

impl Session {
    pub(super) fn list_ports(&mut self, mut words: Words) -> Reply {
        let wanted: Option<String> = words
            .optional_name()
            .map(|code| code.chars().take(3).collect());
        words.end()?;
        for user in self.machine.world.users() {
            if wanted.as_ref().is_none_or(|code| *code == user.code()) {
                self.say(&format!("{} {}", port_name(user.port), user.code()));
            }
        }
        Ok(())
    }

    pub(super) fn message(&mut self, mut words: Words, awaits_reply: bool) -> Reply {
        if self.dialect().session.blocks_messages && matches!(words.rest(), "OFF" | "ON") {
            if let Some(exchange) = self.machine.world.exchange() {
                exchange.accept_messages(words.rest() == "ON");
            }
            return Ok(());
        }
        if words.rest().split(' ').next() == Some("OPR") {
            words.word();
            return self.send(words, awaits_reply);
        }
        let port = words.number()?;
        self.send_to(port, words.rest(), awaits_reply);
        Ok(())
    }

    /// Sends to the operator.
    pub(super) fn send(&mut self, words: Words, awaits_reply: bool) -> Reply {
        self.send_to(OPERATORS_PORT, words.rest(), awaits_reply);
        Ok(())
    }

    fn send_to(&mut self, port: u32, text: &str, awaits_reply: bool) {
        let (from, exchange) = (
            self.machine.world.user().port,
            self.machine.world.exchange(),
        );
        let message = compose_message(from, awaits_reply, text);
        let delivery = exchange.map_or(Delivery::NoReceiver, |own| own.send(port, &message));
        self.machine.console.line(&receipt(delivery, &message));
        let awaits_reply = awaits_reply && delivery == Delivery::Made && from != OPERATORS_PORT;
        if let Some(exchange) = exchange.filter(|_| awaits_reply) {
            exchange.await_reply();
        }
    }
}
