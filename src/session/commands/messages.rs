//! The commands that reach other users.
//!
//! A message to a port that is not in use printed on the sender's own terminal, so for a
//! lone user every message does.

use super::{Reply, Words};
use crate::charset::underscored;
use crate::session::Session;

/// The most characters of a message, its prefix included.
const LONGEST_MESSAGE: usize = 125;

impl Session {
    pub(super) fn list_ports(&mut self, mut words: Words) -> Reply {
        let wanted: Option<String> = words
            .optional_name()
            .map(|code| code.chars().take(3).collect());
        words.end()?;
        for user in self.machine.world.users() {
            if wanted.as_ref().is_none_or(|code| *code == user.code()) {
                self.say(&format!("{:03} {}", user.port, user.code()));
            }
        }
        Ok(())
    }

    pub(super) fn message(&mut self, mut words: Words, awaits_reply: bool) -> Reply {
        if self.dialect().session.blocks_messages && matches!(words.rest(), "OFF" | "ON") {
            return Ok(());
        }
        if words.rest().split(' ').next() == Some("OPR") {
            words.word();
        } else {
            words.number()?;
        }
        self.send(words, awaits_reply)
    }

    pub(super) fn send(&mut self, words: Words, awaits_reply: bool) -> Reply {
        let mark = underscored('R').filter(|_| awaits_reply).unwrap_or(' ');
        let message = format!(
            "{:03}:{mark}{}",
            self.machine.world.user().port,
            words.rest()
        );
        self.say(&message.chars().take(LONGEST_MESSAGE).collect::<String>());
        self.say("SENT");
        Ok(())
    }
}
