//! A caller's line: two bounded queues between the socket and the session.
//!
//! The listening thread fills one and the talking thread empties the other, so ATTN and a
//! dropped line are heard while APL runs, and a caller who does not read stops only their own
//! session. The session's thread sleeps on its [`Attention`], and so wakes for a hang-up too.

mod listen;
mod mail;
mod station;
mod talk;

use std::collections::VecDeque;
use std::io::{self, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::{Condvar, Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

pub use station::Station;

use crate::attention::Attention;
use crate::charset::NEWLINE;
use crate::machine::Reading;
use crate::terminal::{Device, Down, Message};

/// The bytes of output that may wait before the session does.
const BACKLOG: usize = 16 << 10;
/// What anything costs in a queue, besides its text.
const OVERHEAD: usize = 64;
const STACK_SIZE: usize = 256 << 10;
/// How long the last words to a caller who has been cut off may take.
const TIME_TO_PART: Duration = Duration::from_millis(500);

enum Outgoing {
    Down(Down),
    /// The host's reason for hanging up, which even a caller without a status line is told.
    Notice(&'static str),
    /// Telnet's answers.
    Bytes(Vec<u8>),
}

enum Incoming {
    /// Keys, which have yet to be struck on the prompt.
    Text(String),
    Reading(Reading),
    TooLong,
}

pub struct Line {
    stream: TcpStream,
    pub attention: Attention,
    state: Mutex<State>,
    /// Wakes the talking thread.
    spoken: Condvar,
    /// Wakes the listening thread.
    taken: Condvar,
}

struct State {
    device: &'static Device,
    /// The caller is `typeball connect`.
    framed: bool,
    /// The caller ends lines with CR, and so needs CR to end them too.
    sends_return: bool,
    outgoing: Vec<Outgoing>,
    backlog: usize,
    /// The carrier is at the start of a line.
    at_margin: bool,
    /// ATTN has been pressed, and the caller has yet to hear that it was acted on.
    interrupted: bool,
    /// With what each costs.
    incoming: VecDeque<(Incoming, usize)>,
    typed_ahead: usize,
    /// The keyboard is unlocked.
    typing: bool,
    sign_on_by: Option<Instant>,
    mailbox: mail::Mailbox,
    input_ended: bool,
    session_ended: bool,
    output_ended: bool,
}

impl Line {
    pub fn new(stream: TcpStream, device: &'static Device) -> Self {
        Self {
            stream,
            attention: Attention::default(),
            spoken: Condvar::new(),
            taken: Condvar::new(),
            state: Mutex::new(State {
                device,
                framed: false,
                sends_return: device.is_ascii(),
                outgoing: Vec::new(),
                backlog: 0,
                at_margin: true,
                interrupted: false,
                incoming: VecDeque::new(),
                typed_ahead: 0,
                typing: false,
                sign_on_by: None,
                mailbox: mail::Mailbox::default(),
                input_ended: false,
                session_ended: false,
                output_ended: false,
            }),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        super::lock(&self.state)
    }

    /// Runs a session on this thread, and then closes the line.
    pub fn serve(&self, idle: Option<Duration>, session: impl FnOnce()) -> io::Result<()> {
        struct Closer<'a>(&'a Line);
        impl Drop for Closer<'_> {
            fn drop(&mut self) {
                self.0.close();
            }
        }
        thread::scope(|scope| {
            let helper = || thread::Builder::new().stack_size(STACK_SIZE);
            helper().spawn_scoped(scope, || self.talk())?;
            // The threads must be ended even by a panic, or the scope would wait for ever.
            let _closer = Closer(self);
            helper().spawn_scoped(scope, || self.listen(idle))?;
            session();
            Ok(())
        })
    }

    fn close(&self) {
        self.state().session_ended = true;
        self.close_mailbox();
        self.spoken.notify_one();
        self.taken.notify_one();
        let attention = &self.attention;
        let soon = || Some(Instant::now() + TIME_TO_PART);
        attention.wait(None, || {
            (self.state().output_ended || attention.is_hung_up()).then_some(())
        });
        attention.wait(soon(), || self.state().output_ended.then_some(()));
        // To close on unread input resets the line, and the caller could lose the last output.
        drop(self.stream.shutdown(Shutdown::Write));
        attention.wait(soon(), || self.state().input_ended.then_some(()));
        drop(self.stream.shutdown(Shutdown::Both));
    }

    /// Says one line in place of a session. A new connection always has room for so little.
    pub fn turn_away(&self, reason: &str) {
        drop((&self.stream).write_all(format!("typeball: {reason}\r\n").as_bytes()));
    }

    /// Hangs up, and tells the caller why.
    pub fn cut_off(&self, reason: &'static str) {
        if !self.attention.is_hung_up() {
            self.queue(&mut self.state(), Outgoing::Notice(reason));
            self.hang_up();
        }
    }

    fn hang_up(&self) {
        self.attention.hang_up();
        self.taken.notify_one();
    }

    /// Sets or lifts the time within which somebody must sign on.
    pub fn require_sign_on(&self, within: Option<Duration>) {
        self.state().sign_on_by = within.map(|time| Instant::now() + time);
    }

    /// Waits on the session's thread. If the time to sign on runs out, that hangs up.
    fn wait<T>(&self, outcome: impl FnMut() -> Option<T>) -> Option<T> {
        let deadline = self.state().sign_on_by;
        if deadline.is_none_or(|deadline| Instant::now() < deadline)
            && let Some(outcome) = self.attention.wait(deadline, outcome)
        {
            return Some(outcome);
        }
        self.cut_off("nobody has signed on");
        None
    }

    /// Never waits, so any thread may call it.
    fn queue(&self, state: &mut State, outgoing: Outgoing) {
        if state.output_ended {
            return;
        }
        if state.outgoing.is_empty() {
            self.spoken.notify_one();
        }
        state.backlog += OVERHEAD;
        state.outgoing.push(outgoing);
    }

    fn queue_message(&self, state: &mut State, message: Message) {
        if let Message::Print(text) = &message {
            state.at_margin = text.ends_with(NEWLINE);
            state.backlog += text.len();
        }
        if state.interrupted && !self.attention.is_pending() {
            state.interrupted = false;
            self.queue(state, Outgoing::Down(Down::Resume));
        }
        self.queue(state, Outgoing::Down(Down::Message(message)));
    }

    /// The session's way to speak: it waits for room. After ATTN nothing prints until APL has
    /// acted on it.
    fn send(&self, message: Message) {
        let (attention, prints) = (&self.attention, matches!(message, Message::Print(_)));
        let mut message = Some(message);
        self.wait(|| {
            let mut state = self.state();
            let (has_room, is_hung_up) = (state.backlog < BACKLOG, attention.is_hung_up());
            let is_silenced = prints && attention.is_pending() && !is_hung_up;
            if has_room && !is_silenced {
                self.queue_message(&mut state, message.take()?);
            }
            (has_room || is_silenced || is_hung_up).then_some(())
        });
    }

    /// ATTN. At an unlocked keyboard there is nothing to interrupt.
    fn interrupt(&self) {
        let mut state = self.state();
        if state.typing && state.incoming.is_empty() {
            if state.backlog < BACKLOG {
                self.queue(&mut state, Outgoing::Down(Down::Resume));
            }
            return;
        }
        let mut freed = 0;
        state.outgoing.retain(|outgoing| {
            let Outgoing::Down(Down::Message(Message::Print(text))) = outgoing else {
                return true;
            };
            freed += OVERHEAD + text.len();
            false
        });
        state.backlog -= freed;
        state.interrupted = true;
        self.attention.press();
    }
}
