//! The Unix I-beams: forking, reaping, changing user and counting signals.
//!
//! A forked child has only the session's thread. The threads that it lacks may have held the
//! terminal's locks, so it never touches that terminal again, and it leaves by `_exit`.

use std::ffi::CString;
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use smallvec::smallvec;

use super::text;
use crate::array::Value;
use crate::attention::Attention;
use crate::error::{ErrorKind, Result};
use crate::machine::files::{element, events};
use crate::machine::{Capability, Console, Machine, Model, Prompt, Reading, Status, Terminal};

const REAPED_COLUMNS: usize = 18;

static SIGNALS: [AtomicU32; 64] = [const { AtomicU32::new(0) }; 64];

/// Notes a signal for `4007⌶`.
pub fn count_signal(number: i32) {
    if let Some(count) = SIGNALS.get((number as usize).wrapping_sub(1)) {
        count.fetch_add(1, Relaxed);
    }
}

pub fn take_signal_counts() -> Value {
    Value::ints(SIGNALS.iter().map(|count| count.swap(0, Relaxed).into()))
}

/// The terminal of a forked child. The process ends with its session, or when it wants input.
struct Detached(Attention);

fn leave() -> ! {
    // SAFETY: it ends the process, and runs none of the parent's cleaning up.
    unsafe { libc::_exit(0) }
}

impl Terminal for Detached {
    fn print(&mut self, _: &str) {}

    fn read(&mut self, _: &Prompt) -> Reading {
        leave()
    }

    fn attention(&self) -> Attention {
        self.0.clone()
    }

    fn set_status(&mut self, _: &Status) {}

    fn hint(&mut self, _: &str) {}

    fn warn(&mut self, _: &str) {}

    fn flush(&mut self) {}

    fn model(&self) -> Model {
        Model::Unicode
    }
}

impl Drop for Detached {
    fn drop(&mut self) {
        leave()
    }
}

fn last_error() -> crate::error::Error {
    events::numbered(
        io::Error::last_os_error()
            .raw_os_error()
            .unwrap_or(libc::EIO),
    )
}

impl Machine {
    pub(super) fn fork(&mut self) -> Result<Value> {
        self.consent(Capability::Process, "fork")?;
        if !self.workspace.threads.others.is_empty() {
            return Err(ErrorKind::Domain.because("a process with several APL threads cannot fork"));
        }
        let nowhere = File::options()
            .read(true)
            .write(true)
            .open("/dev/null")
            .map_err(events::of)?;
        self.console.terminal.flush();
        // SAFETY: the child uses only what this thread owns, and the allocator, which forks safely.
        match unsafe { libc::fork() } {
            -1 => Err(last_error()),
            0 => {
                for (stream, signal) in (0..).zip([libc::SIGINT, libc::SIGHUP, libc::SIGTERM]) {
                    // SAFETY: both change only the process's own tables.
                    unsafe {
                        libc::dup2(nowhere.as_raw_fd(), stream);
                        libc::signal(signal, libc::SIG_DFL);
                    }
                }
                let detached = Console::new(Box::new(Detached(Attention::default())));
                std::mem::forget(std::mem::replace(&mut self.console, detached));
                self.files.disown();
                self.refresh_settings();
                Ok(Value::Int(0))
            }
            child => {
                self.files.children.push(child);
                Ok(Value::Int(child.into()))
            }
        }
    }

    /// A row for each child that has ended: its number, signal, exit code and use of resources.
    pub(super) fn reap(&mut self) -> Result<Value> {
        let mut items = Vec::new();
        self.files.children.retain(|&child| {
            // SAFETY: the structure holds only integers, and the call writes only to these two.
            let (mut status, mut used) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
            let reaped = unsafe { libc::wait4(child, &mut status, libc::WNOHANG, &mut used) };
            if reaped == child {
                let ending = match libc::WIFEXITED(status) {
                    true => [child, -1, libc::WEXITSTATUS(status)],
                    false => [child, libc::WTERMSIG(status), -1],
                };
                let seconds = |time: libc::timeval| {
                    Value::double(time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
                };
                // The manual counts the structure's sixteen fields as fifteen.
                let counts = [
                    used.ru_maxrss,
                    used.ru_ixrss,
                    used.ru_idrss,
                    used.ru_isrss,
                    used.ru_minflt,
                    used.ru_majflt,
                    used.ru_nswap,
                    used.ru_inblock,
                    used.ru_oublock,
                    used.ru_msgsnd,
                    used.ru_msgrcv,
                    used.ru_nsignals,
                    used.ru_nvcsw,
                ];
                items.extend(ending.map(element::number));
                items.extend([used.ru_utime, used.ru_stime].map(seconds));
                items.extend(counts.map(element::number));
            }
            reaped == 0
        });
        Value::from_items(
            smallvec![items.len() / REAPED_COLUMNS, REAPED_COLUMNS],
            items,
        )
    }

    pub(super) fn change_user(&mut self, name: &Value) -> Result<Value> {
        let user = text::vector(name)
            .ok()
            .filter(|own| !own.is_empty())
            .and_then(|own| CString::new(own).ok());
        let user = user.ok_or_else(|| ErrorKind::Domain.because("a user's name is needed"))?;
        self.consent(Capability::Process, "change user")?;
        // SAFETY: the name ends in a null, and the entry is copied before anything can reuse it.
        unsafe {
            let entry = libc::getpwnam(user.as_ptr())
                .as_ref()
                .ok_or_else(|| events::numbered(libc::ESRCH))?;
            let (number, group) = (entry.pw_uid, entry.pw_gid);
            let is_changed = number == libc::geteuid()
                || libc::geteuid() == 0
                    && libc::initgroups(user.as_ptr(), group as _) == 0
                    && libc::setgid(group) == 0
                    && libc::setuid(number) == 0;
            is_changed
                .then(|| name.clone())
                .ok_or_else(|| events::worded(libc::EPERM, "Not owner"))
        }
    }
}
