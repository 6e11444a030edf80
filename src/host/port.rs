//! One call, from its answer to its end: the door at which a user signs on, and their session's
//! way to the other users.

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use super::accounts::Seat;
use super::line::{Line, Station};
use super::{Change, Host};
use crate::dialect::Dialect;
use crate::library::{Library, Quota};
use crate::machine::{
    Delivery, Denial, Exchange, LocalWorld, OPERATORS_PORT, Order, Processor, User,
};
use crate::session::{Door, Options, Outcome, answer_call};
use crate::teach::Tutor;
use crate::terminal::tell;

const OPERATOR: u32 = 314_159;
const TIME_TO_SIGN_ON: Duration = Duration::from_secs(120);
const TIME_HELD: Duration = Duration::from_secs(60);
/// One who calls again at once may find their last session still saving CONTINUE.
const TIME_TO_LEAVE: Duration = Duration::from_secs(2);
const GLANCE: Duration = Duration::from_millis(25);
/// So many refusals end a call.
const MOST_REFUSALS: u32 = 5;

/// A port in use. Dropping it, even by a panic, frees the port.
pub struct Port {
    desk: Desk,
    refusals: u32,
}

/// The host, as it is seen from one port.
struct Desk {
    host: Arc<Host>,
    port: u32,
    line: Arc<Line>,
    /// The account that is signed on, which is freed with the session.
    seat: Option<(u32, Seat)>,
}

impl Port {
    pub fn new(host: Arc<Host>, port: u32, line: Arc<Line>) -> Self {
        let desk = Desk {
            host,
            port,
            line,
            seat: None,
        };
        Self { desk, refusals: 0 }
    }

    pub fn serve(mut self) {
        let (line, port) = (self.desk.line.clone(), self.desk.port);
        line.require_sign_on(Some(TIME_TO_SIGN_ON));
        let served = line.serve(self.desk.host.plan.idle, || {
            if answer_call(Box::new(Station::new(line.clone())), &mut self) == Outcome::Fault {
                tell(&format!("port {port} met an internal error"));
            }
        });
        if let Err(error) = served {
            tell(&format!("port {port} was not served: {error}"));
        }
    }

    fn enter(&self, number: u32, key: Option<&str>) -> Result<Options, Denial> {
        let Desk {
            host, port, line, ..
        } = &self.desk;
        host.guard
            .check(&host.accounts, number, key, &line.attention)?;
        let account = host.accounts.find(number)?;
        if account.locked_out {
            return Err(Denial::LockedOut);
        }
        let (start, mut seat) = (Instant::now(), host.accounts.occupy(number));
        while matches!(seat, Err(Denial::InUse)) && start.elapsed() < TIME_TO_LEAVE {
            thread::sleep(GLANCE);
            seat = host.accounts.occupy(number);
        }
        let desk = Desk {
            host: host.clone(),
            port: *port,
            line: line.clone(),
            seat: Some((number, seat?)),
        };
        let user = User {
            account: number,
            port: if number == OPERATOR {
                OPERATORS_PORT
            } else {
                *port
            },
            name: account.name,
        };
        host.switchboard.seat(*port, Some(user.clone()));
        line.require_sign_on(None);
        let plan = &host.plan;
        let library = plan.library.clone().with_quota(Quota {
            workspaces: account
                .workspaces
                .map_or(plan.workspaces, |own| own as usize),
            bytes: plan.disk,
        });
        let processor = Processor::new(host.broker.clone(), number, plan.shares, &library);
        Ok(Options {
            teacher: &Tutor,
            dialect: plan.dialect,
            arithmetic: plan.arithmetic,
            workspace_size: Some(plan.workspace_size),
            world: Box::new(LocalWorld::signed_on(
                library,
                user,
                processor,
                Some(Box::new(desk)),
            )),
        })
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        self.desk.host.switchboard.disconnect(self.desk.port);
    }
}

impl Door for Port {
    fn dialect(&self) -> &'static Dialect {
        self.desk.host.plan.dialect
    }

    fn library(&self) -> &Library {
        &self.desk.host.plan.library
    }

    fn admit(&mut self, number: u32, key: Option<&str>) -> Result<Options, Denial> {
        let admitted = self.enter(number, key);
        self.refusals = if admitted.is_ok() {
            0
        } else {
            self.refusals + 1
        };
        if self.refusals >= MOST_REFUSALS {
            self.desk
                .line
                .cut_off("too many sign-ons have been refused");
        }
        if let Err(Denial::Failed(cause)) = &admitted {
            tell(cause);
            return Err(Denial::Unknown);
        }
        admitted
    }

    fn port(&self) -> (u32, Option<&dyn Exchange>) {
        (self.desk.port, Some(&self.desk))
    }

    fn greeting(&self) -> Option<String> {
        self.desk
            .host
            .switchboard
            .with(|board| board.greeting.clone())
    }

    fn hold(&mut self) {
        self.desk.line.require_sign_on(Some(TIME_HELD));
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        if self.seat.is_some() {
            self.host.switchboard.seat(self.port, None);
            self.line.close_mailbox();
        }
    }
}

impl Exchange for Desk {
    fn users(&self) -> Vec<User> {
        self.host.switchboard.users()
    }

    fn send(&self, port: u32, text: &str) -> Delivery {
        let is_operator = matches!(self.seat, Some((OPERATOR, _)));
        match self.host.switchboard.line(port) {
            // The operator can answer one who has asked for help in signing on.
            Some((line, signed_on))
                if (signed_on || is_operator) && !Arc::ptr_eq(&line, &self.line) =>
            {
                self.line.send_letter(&line, text)
            }
            _ => Delivery::NoReceiver,
        }
    }

    fn await_reply(&self) {
        self.line.await_letter();
    }

    fn accept_messages(&self, accepts: bool) {
        self.line.accept_letters(accepts);
        let last = self
            .host
            .switchboard
            .with(|board| board.announcement.clone());
        if let Some(last) = last.filter(|_| accepts) {
            self.line.announce(&last);
        }
    }

    fn change_lock(&self, lock: Option<&str>) -> Result<(), Denial> {
        let (number, _) = self.seat.as_ref().ok_or(Denial::Unknown)?;
        let lock = Some(self.host.guard.hash(lock)?);
        self.host.accounts.change(
            *number,
            Change {
                lock,
                ..Change::default()
            },
        )
    }

    fn obey(&self, order: Order) -> Result<(), Denial> {
        let Host {
            accounts,
            guard,
            switchboard,
            ..
        } = &*self.host;
        match order {
            Order::Add {
                number,
                name,
                lock,
                workspaces,
            } => {
                let lock = guard.hash(lock.as_deref())?.map(Some);
                let change = Change {
                    name: Some(name),
                    lock,
                    workspaces,
                    locked_out: None,
                };
                match (accounts.exists(number), &change.lock) {
                    (true, _) => accounts.change(number, change)?,
                    (false, Some(_)) => accounts.add(number, change)?,
                    (false, None) => {
                        return Err(Denial::Failed("a new account needs a lock".into()));
                    }
                }
            }
            Order::Delete(number) => drop(accounts.remove(number)?),
            Order::LockOut(number, locked_out) => {
                let locked_out = Some(locked_out);
                accounts.change(
                    number,
                    Change {
                        locked_out,
                        ..Change::default()
                    },
                )?;
            }
            Order::Bounce(port) => match switchboard.line(port) {
                Some((line, _)) => line.cut_off("the operator has ended this call"),
                None => return Err(Denial::Failed(format!("port {port} is not in use"))),
            },
            Order::Greet(text) => {
                switchboard
                    .with(|board| board.greeting = Some(text).filter(|text| !text.is_empty()));
            }
            Order::Announce(text) => {
                let text = format!("PA!: {text}");
                switchboard.with(|board| board.announcement = Some(text.clone()));
                switchboard
                    .signed_on_lines()
                    .iter()
                    .for_each(|line| line.announce(&text));
            }
        }
        Ok(())
    }
}
