//! Advisory locks on ranges of bytes, and the waiting for them.
//!
//! A lock belongs to the open file and not to the process, since the users of a host share one
//! process. The system frees it when the file is closed, however the process ends.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::time::{Duration, Instant};

use crate::attention::Attention;

/// No file has a byte here.
pub const BEYOND: u64 = i64::MAX as u64;
const FIRST_PAUSE: Duration = Duration::from_micros(50);
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Free,
    Shared,
    Sole,
}

fn control(file: &File, command: i32, mode: Mode, range: &Range<u64>) -> io::Result<libc::flock> {
    // SAFETY: the structure holds only integers.
    let mut lock: libc::flock = unsafe { std::mem::zeroed() };
    lock.l_type = match mode {
        Mode::Free => libc::F_UNLCK,
        Mode::Shared => libc::F_RDLCK,
        Mode::Sole => libc::F_WRLCK,
    } as _;
    (lock.l_start, lock.l_len) = (range.start as _, (range.end - range.start) as _);
    // SAFETY: the call uses only `lock`, which outlives it.
    match unsafe { libc::fcntl(file.as_raw_fd(), command, &mut lock) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(lock),
    }
}

/// Says whether the lock was had.
pub fn try_lock(file: &File, mode: Mode, range: &Range<u64>) -> io::Result<bool> {
    if range.is_empty() {
        return Ok(true);
    }
    match control(file, libc::F_OFD_SETLK, mode, range) {
        Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => {
            Ok(false)
        }
        outcome => outcome.map(|_| true),
    }
}

/// Whether another's lock stands in the way of one of this mode.
pub fn is_barred(file: &File, mode: Mode, range: &Range<u64>) -> io::Result<bool> {
    let found = control(file, libc::F_OFD_GETLK, mode, range)?;
    Ok(i64::from(found.l_type) != i64::from(libc::F_UNLCK))
}

/// Tries until it succeeds. It fails as `Interrupted` on ATTN, and as `TimedOut` at the deadline.
pub fn persist(
    attention: &Attention,
    deadline: Option<Instant>,
    attempt: &mut dyn FnMut() -> io::Result<bool>,
) -> io::Result<()> {
    let mut pause = FIRST_PAUSE;
    while !attempt()? {
        if attention.is_pending() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(io::ErrorKind::TimedOut.into());
        }
        std::thread::sleep(pause);
        pause = LONGEST_PAUSE.min(pause * 2);
    }
    Ok(())
}
