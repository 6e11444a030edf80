//! The ATTN key, as a signal shared between a terminal and the interpreter.
//!
//! One press is acted on between lines. A second, before the first has been acted on,
//! interrupts in mid-statement. A dropped line counts as both, and stays dropped.

use std::cell::Cell;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::Instant;

use crate::error::{ErrorKind, Result};

const SINGLE: u8 = 1;
const DOUBLE: u8 = 2;
const DROPPED: u8 = 4;
const ABANDONED: u8 = 8;

type Check = fn() -> Result<()>;

thread_local! {
    static CHECK: Cell<Option<Check>> = const { Cell::new(None) };
}

/// Has this thread's [polls](Attention::poll) fail as a check does, until it passes. So a heap
/// that has run out stops work which asked for its room long before.
pub fn poll_with(check: Check) {
    CHECK.set(Some(check));
}

#[cold]
fn run_check() -> Result<()> {
    CHECK.get().map_or(Ok(()), |check| check())?;
    CHECK.set(None);
    Ok(())
}

/// Clones share one signal.
#[derive(Clone, Debug, Default)]
pub struct Attention(Arc<Signal>);

#[derive(Debug, Default)]
struct Signal {
    flags: AtomicU8,
    /// The last thread to [wait](Attention::wait).
    sleeper: Mutex<Option<Thread>>,
}

impl Attention {
    /// Presses ATTN once.
    pub fn press(&self) {
        if self.0.flags.fetch_or(SINGLE, Relaxed) & SINGLE != 0 {
            self.0.flags.fetch_or(DOUBLE, Relaxed);
        }
        self.wake();
    }

    /// Drops the line: whatever runs is interrupted, and the session saves CONTINUE and ends.
    pub fn hang_up(&self) {
        self.0.flags.fetch_or(DROPPED, Relaxed);
        self.wake();
    }

    /// Nobody reads the output any more, as when a pipe is closed. Whatever runs is
    /// interrupted, the next read gives `Reading::End`, and nothing is saved.
    pub fn abandon(&self) {
        self.0.flags.fetch_or(ABANDONED, Relaxed);
        self.wake();
    }

    pub fn is_abandoned(&self) -> bool {
        self.0.flags.load(Relaxed) & ABANDONED != 0
    }

    /// Whether any signal waits to be acted on.
    #[inline]
    pub fn is_pending(&self) -> bool {
        self.0.flags.load(Relaxed) != 0
    }

    pub fn is_hung_up(&self) -> bool {
        self.0.flags.load(Relaxed) & DROPPED != 0
    }

    /// Notes that the presses so far have been acted on.
    pub fn clear(&self) {
        self.0.flags.fetch_and(DROPPED | ABANDONED, Relaxed);
    }

    /// Fails on a double ATTN. Long work calls this every few milliseconds.
    #[inline]
    pub fn poll(&self) -> Result<()> {
        if self.0.flags.load(Relaxed) & (DOUBLE | DROPPED | ABANDONED) == 0 {
            CHECK.get().map_or(Ok(()), |_| run_check())
        } else {
            Err(ErrorKind::Interrupt.because("ATTN was pressed twice"))
        }
    }

    /// Sleeps until `outcome` gives something, or the deadline passes. It is asked again at
    /// every signal, and whenever this thread is unparked or [woken](Self::wake).
    pub fn wait<T>(
        &self,
        deadline: Option<Instant>,
        mut outcome: impl FnMut() -> Option<T>,
    ) -> Option<T> {
        *self.sleeper() = Some(thread::current());
        loop {
            match (outcome(), deadline) {
                (Some(outcome), _) => return Some(outcome),
                (None, None) => thread::park(),
                (None, Some(end)) => {
                    thread::park_timeout(end.checked_duration_since(Instant::now())?)
                }
            }
        }
    }

    pub fn wake(&self) {
        if let Some(thread) = &*self.sleeper() {
            thread.unpark();
        }
    }

    fn sleeper(&self) -> MutexGuard<'_, Option<Thread>> {
        self.0
            .sleeper
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}
