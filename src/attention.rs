//! The ATTN key, as a signal shared between a terminal and the interpreter.
//!
//! One press is acted on between lines. A second, before the first has been acted on,
//! interrupts in mid-statement. A dropped line counts as both, and stays dropped.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::error::{ErrorKind, Result};

const SINGLE: u8 = 1;
const DOUBLE: u8 = 2;
const DROPPED: u8 = 4;
const ABANDONED: u8 = 8;

/// Clones share one signal.
#[derive(Clone, Debug, Default)]
pub struct Attention(Arc<AtomicU8>);

impl Attention {
    /// Presses ATTN once.
    pub fn press(&self) {
        if self.0.fetch_or(SINGLE, Relaxed) & SINGLE != 0 {
            self.0.fetch_or(DOUBLE, Relaxed);
        }
    }

    /// Drops the line: whatever runs is interrupted, and the session saves CONTINUE and ends.
    pub fn hang_up(&self) {
        self.0.fetch_or(DROPPED, Relaxed);
    }

    /// Nobody reads the output any more, as when a pipe is closed. Whatever runs is
    /// interrupted, the next read gives `Reading::End`, and nothing is saved.
    pub fn abandon(&self) {
        self.0.fetch_or(ABANDONED, Relaxed);
    }

    pub fn is_abandoned(&self) -> bool {
        self.0.load(Relaxed) & ABANDONED != 0
    }

    /// Whether any signal waits to be acted on.
    #[inline]
    pub fn is_pending(&self) -> bool {
        self.0.load(Relaxed) != 0
    }

    pub fn is_hung_up(&self) -> bool {
        self.0.load(Relaxed) & DROPPED != 0
    }

    /// Notes that the presses so far have been acted on.
    pub fn clear(&self) {
        self.0.fetch_and(DROPPED | ABANDONED, Relaxed);
    }

    /// Fails on a double ATTN. Long work calls this every few milliseconds.
    #[inline]
    pub fn poll(&self) -> Result<()> {
        if self.0.load(Relaxed) & (DOUBLE | DROPPED | ABANDONED) == 0 {
            Ok(())
        } else {
            Err(ErrorKind::Interrupt.because("ATTN was pressed twice"))
        }
    }
}
