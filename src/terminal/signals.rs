//! The threads around a session: its own, with a deep stack, and one that hears signals.

use std::thread::{self, Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGWINCH};
use signal_hook::iterator::{Handle, Signals};

use super::TerminalError;

/// Only the pages that are touched cost anything.
const STACK_SIZE: usize = 256 << 20;
/// A hang-up often comes twice at once, and the second must not cut the saving short.
const TIME_TO_SAVE: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Attention,
    HangUp,
}

/// Hears signals until it is dropped.
pub struct Listener(Handle);

impl Listener {
    pub fn start(hear: Box<dyn Fn(Signal) + Send>) -> Result<Self, TerminalError> {
        let failed = TerminalError::about("cannot listen for signals");
        let mut signals = Signals::new([SIGINT, SIGHUP, SIGTERM, SIGWINCH]).map_err(&failed)?;
        let listener = Self(signals.handle());
        let listen = move || {
            let mut hung_up: Option<Instant> = None;
            for number in signals.forever() {
                crate::machine::count_signal(number);
                if number == SIGWINCH {
                    continue;
                }
                // The session is stuck, as in writing to a pipe that nobody empties.
                if hung_up.is_some_and(|since| since.elapsed() > TIME_TO_SAVE) && number != SIGHUP {
                    signal_hook::low_level::exit(128 + number);
                }
                if number == SIGINT {
                    hear(Signal::Attention);
                } else {
                    hung_up.get_or_insert_with(Instant::now);
                    hear(Signal::HangUp);
                }
            }
        };
        thread::Builder::new().spawn(listen).map_err(&failed)?;
        Ok(listener)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.0.close();
    }
}

/// A thread that is deep enough for a session.
pub fn session_thread() -> thread::Builder {
    let builder = thread::Builder::new().name("session".into());
    builder.stack_size(STACK_SIZE)
}

/// Starts the thread on which a session is made and run.
pub fn spawn_session<'scope>(
    scope: &'scope Scope<'scope, '_>,
    session: Box<dyn FnOnce() + Send + 'scope>,
) -> Result<ScopedJoinHandle<'scope, ()>, TerminalError> {
    (session_thread().spawn_scoped(scope, session))
        .map_err(TerminalError::about("cannot start the session"))
}

/// Waits for the session, and passes its panic on.
pub fn join_session(session: ScopedJoinHandle<()>) {
    if let Err(panic) = session.join() {
        std::panic::resume_unwind(panic);
    }
}
