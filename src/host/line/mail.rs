//! Messages between lines.
//!
//! A message never breaks into typing. It lies in the receiver's mailbox until the receiver's
//! own thread prints it, and meanwhile the sender waits, so a mailbox holds at most one from
//! each port.

use std::sync::{Arc, OnceLock};

use super::{BACKLOG, Line, State};
use crate::attention::Attention;
use crate::machine::Delivery;
use crate::terminal::{Message, harmless};

/// So many of the operator's announcements are kept for one who is typing.
const ANNOUNCEMENTS_KEPT: usize = 8;

#[derive(Default)]
pub(super) struct Mailbox {
    letters: Vec<Arc<Letter>>,
    announcements: Vec<String>,
    /// `)MSG OFF`.
    refuses: bool,
}

struct Letter {
    text: String,
    /// Settled by whoever comes first: the receiver, or the sender who gives up.
    fate: OnceLock<Delivery>,
    sender: Attention,
}

impl Letter {
    fn settle(&self, fate: Delivery) -> bool {
        let is_first = self.fate.set(fate).is_ok();
        self.sender.wake();
        is_first
    }
}

impl Drop for Mailbox {
    fn drop(&mut self) {
        for letter in &self.letters {
            letter.settle(Delivery::Lost);
        }
    }
}

impl Line {
    /// Waits until the text has been printed at the other line, or ATTN is pressed at this one.
    pub fn send_letter(&self, to: &Self, text: &str) -> Delivery {
        let letter = Arc::new(Letter {
            text: harmless(text),
            fate: OnceLock::new(),
            sender: self.attention.clone(),
        });
        to.post(&letter);
        self.send(Message::Hint(
            "the message waits for its receiver's RETURN; ATTN gives up".into(),
        ));
        self.wait(|| {
            // Two who write to each other at once must not both wait for ever.
            self.print_letters();
            (letter.fate.get().is_some() || self.attention.is_pending()).then_some(())
        });
        self.attention.clear();
        self.send(Message::Hint(String::new()));
        *letter.fate.get_or_init(|| Delivery::Lost)
    }

    fn post(&self, letter: &Arc<Letter>) {
        let mut state = self.state();
        if state.session_ended {
            letter.settle(Delivery::Lost);
            return;
        }
        state.mailbox.letters.retain(|old| old.fate.get().is_none());
        state.mailbox.letters.push(letter.clone());
        if state.typing && !state.mailbox.refuses && state.backlog < BACKLOG {
            let hint = "a message is waiting; it prints after RETURN";
            self.queue_message(&mut state, Message::Hint(hint.into()));
        }
        self.attention.wake();
    }

    /// Waits for any message, even after `)MSG OFF`, or for ATTN.
    pub fn await_letter(&self) {
        self.send(Message::Hint(
            "the keyboard is locked until a reply comes, or ATTN".into(),
        ));
        self.wait(|| {
            (self.attention.is_pending() || self.empty_mailbox(&mut self.state())).then_some(())
        });
        self.attention.clear();
        self.send(Message::Hint(String::new()));
    }

    pub fn accept_letters(&self, accepts: bool) {
        self.state().mailbox.refuses = !accepts;
    }

    /// The user has signed off, and what waited for them is lost.
    pub fn close_mailbox(&self) {
        self.state().mailbox = Mailbox::default();
    }

    /// Prints at once, unless that would break into a line.
    pub fn announce(&self, text: &str) {
        let mut state = self.state();
        if state.mailbox.refuses {
            return;
        }
        let announcements = &mut state.mailbox.announcements;
        announcements.drain(..announcements.len().saturating_sub(ANNOUNCEMENTS_KEPT - 1));
        announcements.push(harmless(text));
        if !state.typing && state.at_margin && self.can_print(&state) {
            self.print_announcements(&mut state);
        }
    }

    pub(super) fn print_letters(&self) {
        let mut state = self.state();
        if !state.mailbox.refuses {
            self.empty_mailbox(&mut state);
        }
    }

    /// A prompt that follows on from output is not parted from it by a message.
    pub(super) fn unlock_keyboard(&self, prints_letters: bool) {
        let mut state = self.state();
        // A press that came too late for the last line must not stop the next.
        self.attention.clear();
        if prints_letters && !state.mailbox.refuses {
            self.empty_mailbox(&mut state);
        }
        state.typing = true;
    }

    fn can_print(&self, state: &State) -> bool {
        state.backlog < BACKLOG && !self.attention.is_pending()
    }

    /// Says whether anything was printed.
    fn empty_mailbox(&self, state: &mut State) -> bool {
        if !self.can_print(state) {
            return false;
        }
        let mut printed = !state.mailbox.announcements.is_empty();
        self.print_announcements(state);
        for letter in std::mem::take(&mut state.mailbox.letters) {
            if letter.settle(Delivery::Made) {
                self.print_line(state, &letter.text);
                printed = true;
            }
        }
        printed
    }

    fn print_announcements(&self, state: &mut State) {
        for text in std::mem::take(&mut state.mailbox.announcements) {
            self.print_line(state, &text);
        }
    }

    fn print_line(&self, state: &mut State, text: &str) {
        let start = if state.at_margin { "" } else { "\n" };
        self.queue_message(state, Message::Print(format!("{start}{text}\n")));
    }
}
