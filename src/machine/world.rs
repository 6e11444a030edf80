//! What the interpreter asks of the outside: the clock, the library and the other users.

use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::ZonedDateTime;
use jiff::civil::DateTime;

use super::sandbox::{self, Capability};
use super::shared::{Broker, Processor};
use crate::error::Result;
use crate::library::Library;

/// Someone who is signed on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct User {
    pub account: u32,
    pub port: u32,
    pub name: String,
}

impl User {
    /// The three letters by which others know this user.
    pub fn code(&self) -> String {
        self.name.chars().take(3).collect()
    }
}

pub trait World {
    /// The local date and time.
    fn now(&self) -> DateTime;
    /// The time since sign-on.
    fn connect_time(&self) -> Duration;
    /// The processor time that this session has used.
    fn processor_time(&self) -> Duration;
    fn user(&self) -> User;
    fn users(&self) -> Vec<User>;
    fn library(&self) -> &Library;
    fn library_mut(&mut self) -> &mut Library;
    /// This user's end of the shared variables.
    fn processor(&self) -> &Processor;
    /// Read only by [`permit`](Self::permit) and [`reach`](Self::reach): ask those.
    fn is_sandboxed(&self) -> bool;

    /// Fails if this user may not leave the interpreter in this way.
    fn permit(&self, capability: Capability) -> Result<()> {
        if self.is_sandboxed() {
            return Err(capability.refusal());
        }
        Ok(())
    }

    /// The only way from a user's file name to a real path. Add any extension first.
    fn reach(&self, path: &Path) -> Result<PathBuf> {
        if !self.is_sandboxed() {
            return Ok(path.to_owned());
        }
        let folder = self.library().folder(self.user().account, sandbox::FILES);
        sandbox::confine(&folder, path)
    }
}

/// The world of one user at their own computer.
pub struct LocalWorld {
    library: Library,
    processor: Processor,
    started: std::time::Instant,
    sandboxed: bool,
}

impl LocalWorld {
    /// Numbers below 1000 are public libraries.
    const ACCOUNT: u32 = 1001;
    /// How many variables may be on offer. Each of TSIO's can hold a file open.
    const SHARES: usize = 200;

    pub fn new(library: Library) -> Self {
        Self::on_broker(library, Broker::default(), Self::ACCOUNT)
    }

    pub fn on_broker(library: Library, broker: Broker, account: u32) -> Self {
        Self {
            processor: Processor::new(broker, account, Self::SHARES, &library),
            library,
            started: std::time::Instant::now(),
            sandboxed: false,
        }
    }

    pub fn sandboxed(self, sandboxed: bool) -> Self {
        Self { sandboxed, ..self }
    }
}

impl World for LocalWorld {
    fn now(&self) -> DateTime {
        ZonedDateTime::now().datetime()
    }

    fn connect_time(&self) -> Duration {
        self.started.elapsed()
    }

    fn processor_time(&self) -> Duration {
        let mut time = libc::timespec {
            tv_sec: 0,
            tv_nsec: 0,
        };
        // SAFETY: the call writes only to `time`, which outlives it.
        unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
        Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
    }

    fn user(&self) -> User {
        User {
            account: self.processor.number(),
            port: 1,
            name: "USER".to_owned(),
        }
    }

    fn users(&self) -> Vec<User> {
        vec![self.user()]
    }

    fn library(&self) -> &Library {
        &self.library
    }

    fn library_mut(&mut self) -> &mut Library {
        &mut self.library
    }

    fn processor(&self) -> &Processor {
        &self.processor
    }

    fn is_sandboxed(&self) -> bool {
        self.sandboxed
    }
}
