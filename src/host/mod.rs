//! The time-sharing service: many users on one library and one broker.
//!
//! Each call has three threads: one listens, one talks, and one runs the session. So the
//! computer's own scheduler shares out the time, and whatever a user waits for (a slow printer,
//! a partner, an endless loop) holds up nobody else. A thread never blocks on another user's
//! line, and no lock is held while anything slow is done.

mod accounts;
mod guard;
mod line;
mod lone;
mod port;
mod switchboard;

use std::io;
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

pub use accounts::{Accounts, Change};
pub use lone::LoneDoor;

use self::guard::Guard;
use self::switchboard::Switchboard;
use crate::dialect::Dialect;
use crate::library::Library;
use crate::machine::Broker;
use crate::terminal::{Device, tell};
use crate::workspace::Arithmetic;

/// As deep as a lone user's. Only the pages that are touched cost anything.
const STACK_SIZE: usize = 256 << 20;
/// The pause after a failure to accept, which may last as long as descriptors are short.
const RESPITE: Duration = Duration::from_millis(100);

/// How a host is set up, and what it allows each user.
#[derive(Debug)]
pub struct Plan {
    pub library: Library,
    pub dialect: &'static Dialect,
    pub arithmetic: Arithmetic,
    /// The code of a caller that is not `typeball connect`.
    pub device: &'static Device,
    pub ports: u32,
    pub workspace_size: usize,
    /// Unless the account has a quota of its own.
    pub workspaces: usize,
    pub disk: u64,
    pub shares: usize,
    pub idle: Option<Duration>,
}

pub struct Host {
    plan: Plan,
    accounts: Accounts,
    guard: Guard,
    switchboard: Switchboard,
    broker: Broker,
}

impl Host {
    /// Answers calls from now on, until [`stop`](Self::stop).
    pub fn start(plan: Plan, listener: TcpListener) -> io::Result<Arc<Self>> {
        allow_all_descriptors();
        let host = Arc::new(Self {
            accounts: Accounts::new(plan.library.clone()),
            guard: Guard::start()?,
            switchboard: Switchboard::new(plan.ports),
            broker: Broker::default(),
            plan,
        });
        let own = host.clone();
        thread::Builder::new().spawn(move || {
            for call in listener.incoming() {
                if let Err(error) = call.and_then(|stream| own.answer(stream)) {
                    tell(&format!("a call was not answered: {error}"));
                    thread::sleep(RESPITE);
                }
            }
        })?;
        Ok(host)
    }

    /// Hangs up on everyone, and waits while their workspaces are saved.
    pub fn stop(&self) {
        self.switchboard.close();
    }

    fn answer(self: &Arc<Self>, stream: TcpStream) -> io::Result<()> {
        stream.set_nodelay(true)?;
        let line = Arc::new(line::Line::new(stream, self.plan.device));
        let Some(number) = self.switchboard.connect(&line) else {
            line.turn_away("all the lines are busy");
            return Ok(());
        };
        let port = port::Port::new(self.clone(), number, line);
        let session = thread::Builder::new().name(format!("port {number}"));
        session
            .stack_size(STACK_SIZE)
            .spawn(|| port.serve())
            .map(drop)
    }
}

/// The usual limit is a thousand, and each user has a line, an account and data sets open.
fn allow_all_descriptors() {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: both calls touch only `limit`, which outlives them.
    unsafe {
        if libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) == 0 {
            limit.rlim_cur = limit.rlim_max;
            libc::setrlimit(libc::RLIMIT_NOFILE, &limit);
        }
    }
}

/// No change is left half made by a panic, so one user's failure need not stop the rest.
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}
