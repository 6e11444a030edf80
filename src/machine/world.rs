//! What the interpreter asks of the outside: the clock, the library and the other users.

use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::Exchange;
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
    /// The way to other users, if the computer has any.
    fn exchange(&self) -> Option<&dyn Exchange>;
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
        self.reach_own(path)
    }

    /// The same for a system whose files are always in the library.
    fn reach_own(&self, path: &Path) -> Result<PathBuf> {
        sandbox::confine(&self.own_folder(), path)
    }

    /// Where those files are. It may not exist yet.
    fn own_folder(&self) -> PathBuf {
        self.library().folder(self.user().account, sandbox::FILES)
    }

    /// The same for a folder that is to be listed. With no name it is the current one.
    fn reach_folder(&self, path: &Path) -> Result<PathBuf> {
        if !self.is_sandboxed() {
            return Ok(Path::new(".").join(path));
        }
        Ok(sandbox::follow(&self.own_folder(), path)?.1)
    }
}

/// The world of a session that runs on this computer, alone or on a host.
pub struct LocalWorld {
    library: Library,
    user: User,
    processor: Processor,
    exchange: Option<Box<dyn Exchange>>,
    started: std::time::Instant,
    /// What the thread had used before this session.
    computed_before: Duration,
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
        let processor = Processor::new(broker, account, Self::SHARES, &library);
        let (port, name) = (1, "USER".to_owned());
        Self::signed_on(
            library,
            User {
                account,
                port,
                name,
            },
            processor,
            None,
        )
    }

    /// One who shares the computer with others is always in the sandbox.
    pub fn signed_on(
        library: Library,
        user: User,
        processor: Processor,
        exchange: Option<Box<dyn Exchange>>,
    ) -> Self {
        Self {
            sandboxed: exchange.is_some(),
            library,
            user,
            processor,
            exchange,
            started: std::time::Instant::now(),
            computed_before: thread_time(),
        }
    }

    pub fn sandboxed(self, sandboxed: bool) -> Self {
        Self { sandboxed, ..self }
    }
}

/// `TimeZone::system` lists every zone on the disk, which would double the time to start.
static ZONE: std::sync::LazyLock<TimeZone> = std::sync::LazyLock::new(|| {
    let rules = std::env::var_os("TZ")
        .is_none()
        .then(|| std::fs::read("/etc/localtime").ok());
    let local = rules
        .flatten()
        .and_then(|rules| TimeZone::tzif("Local", &rules).ok());
    local.unwrap_or_else(TimeZone::system)
});

impl World for LocalWorld {
    fn now(&self) -> DateTime {
        ZONE.to_datetime(Timestamp::now())
    }

    fn connect_time(&self) -> Duration {
        self.started.elapsed()
    }

    fn processor_time(&self) -> Duration {
        thread_time().saturating_sub(self.computed_before)
    }

    fn user(&self) -> User {
        self.user.clone()
    }

    fn users(&self) -> Vec<User> {
        self.exchange()
            .map_or_else(|| vec![self.user()], Exchange::users)
    }

    fn exchange(&self) -> Option<&dyn Exchange> {
        self.exchange.as_deref()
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

fn thread_time() -> Duration {
    time_used(libc::CLOCK_THREAD_CPUTIME_ID)
}

pub fn time_used(clock: libc::clockid_t) -> Duration {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the call writes only to `time`, which outlives it.
    unsafe { libc::clock_gettime(clock, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}
