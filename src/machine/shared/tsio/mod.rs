//! TSIO, processor 370: data sets through shared variables. Its manual is lost, and this is a
//! reconstruction.
//!
//! It makes its counter-offers and accesses through the broker like any processor, but has no
//! thread: it takes its turn on the user's, straight after each of their accesses. So its
//! answers never race, and its time is on the user's bill.

mod command;
mod data_set;

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::access::State;
use super::broker::{Broker, Share};
use super::parcel::Parcel;
use crate::array::{Kind, Value};
use crate::library::Library;
use command::{Command, Verb};
use data_set::{DataSet, Volume};

pub const TSIO: u32 = 370;
const CONTROL: &str = "CTL";
const DATA: &str = "DAT";
/// No command, and no request for a record, has more elements.
const LONGEST_COMMAND: usize = 1000;

/// The return codes. Success is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Failure {
    Verb = 1,
    Parameter,
    NotFound,
    Exists,
    InUse,
    NoDataVariable,
    Request,
    NoSuchRecord,
    Record,
    NoSpace,
    Damaged,
    Device,
}

type Outcome<T = ()> = Result<T, Failure>;

/// TSIO, as one user meets it.
#[derive(Debug)]
pub struct Tsio {
    broker: Broker,
    user: u32,
    desk: Rc<Desk>,
}

/// What all of a user's channels have in common.
#[derive(Debug)]
struct Desk {
    volume: Volume,
    /// The data variables, by what follows `DAT`.
    data: RefCell<FxHashMap<String, Weak<Share>>>,
}

impl Tsio {
    pub fn new(broker: Broker, user: u32, library: Library) -> Self {
        let desk = Rc::new(Desk {
            volume: Volume::new(library, user),
            data: RefCell::default(),
        });
        Self { broker, user, desk }
    }

    /// Matches the offer just made, if it is of a control or a data variable.
    pub fn accept(&self, surrogate: &str) -> Option<Channel> {
        let (role, suffix) = surrogate.split_at_checked(CONTROL.len())?;
        if ![CONTROL, DATA].contains(&role) {
            return None;
        }
        let share = Rc::new(self.broker.offer(TSIO, self.user, surrogate, None).0);
        let job = if role == CONTROL {
            share.set_control([true; 4]);
            Some(RefCell::new(Job::Idle))
        } else {
            let mut data = self.desk.data.borrow_mut();
            data.retain(|_, share| share.strong_count() > 0);
            data.insert(suffix.to_owned(), Rc::downgrade(&share));
            None
        };
        Some(Channel {
            share,
            suffix: suffix.to_owned(),
            desk: self.desk.clone(),
            job,
        })
    }
}

/// TSIO's end of one variable. Dropping it closes the data set.
#[derive(Debug)]
pub struct Channel {
    share: Rc<Share>,
    suffix: String,
    desk: Rc<Desk>,
    /// A data variable has none.
    job: Option<RefCell<Job>>,
}

#[derive(Debug, Default)]
enum Job {
    #[default]
    Idle,
    Writing(DataSet),
    /// With the next record's number.
    Reading(DataSet, usize),
    /// The empty vector that ends a reading has been given, and this code follows it.
    Ended(Outcome),
    Indexed(DataSet),
}

impl Channel {
    /// Answers a set, or follows a use with whatever comes next.
    pub fn attend(&self) {
        let Some(mut job) = self.job.as_ref().map(RefCell::borrow_mut) else {
            return;
        };
        let answer = match (self.share.state(), self.share.peek()) {
            (State::SetByPartner, Some(request)) => code(self.obey(&mut job, &request.parcel)),
            (State::Seen, _) => follow(&mut job),
            _ => None,
        };
        if let Some(answer) = answer {
            self.share.put(answer);
        }
    }

    fn obey(&self, job: &mut Job, request: &Parcel) -> Outcome {
        let (_, shape) = request.heading().map_err(|_| Failure::Request)?;
        if shape[..] == [0] {
            return match std::mem::take(job) {
                Job::Writing(mut set) | Job::Indexed(mut set) => set.close(),
                _ => Ok(()),
            };
        }
        match job {
            Job::Writing(set) => write(set, set.len(), request),
            Job::Indexed(set) => self.transfer(set, request),
            // Anything else that is set ends a reading.
            Job::Idle | Job::Reading(..) | Job::Ended(_) => {
                *job = Job::Idle;
                let text = small(request).and_then(|text| text.chars().map(String::from_iter));
                *job = self.start(&Command::parse(&text.ok_or(Failure::Verb)?)?)?;
                Ok(())
            }
        }
    }

    fn start(&self, command: &Command) -> Outcome<Job> {
        let volume = &self.desk.volume;
        Ok(match &command.verb {
            Verb::Write => Job::Writing(volume.open(command)?),
            Verb::Read => Job::Reading(volume.open(command)?, 0),
            Verb::IndexedRead | Verb::IndexedUpdate => {
                self.data()?;
                Job::Indexed(volume.open(command)?)
            }
            Verb::Delete => volume.delete(&command.name).map(|()| Job::Idle)?,
            Verb::Rename(new) => volume.rename(&command.name, new).map(|()| Job::Idle)?,
        })
    }

    fn data(&self) -> Outcome<Rc<Share>> {
        let data = self.desk.data.borrow();
        let share = data.get(&self.suffix).and_then(Weak::upgrade);
        share.ok_or(Failure::NoDataVariable)
    }

    /// `0,N` reads record N into the data variable, and `1,N` writes it from there.
    fn transfer(&self, set: &mut DataSet, request: &Parcel) -> Outcome {
        let pair = small(request).filter(|pair| pair.shape() == [2]);
        let number = |index| natural(&pair.as_ref()?.item(index));
        match (number(0), number(1)) {
            (Some(0), Some(record)) => self.data()?.put(set.read(record)?),
            (Some(1), Some(record)) => {
                let data = self.data()?;
                let value = data.peek().ok_or(Failure::Record)?;
                write(set, record, &value.parcel)?;
                data.finish_use(&value);
            }
            _ => return Err(Failure::Request),
        }
        Ok(())
    }
}

fn follow(job: &mut Job) -> Option<Parcel> {
    match job {
        Job::Reading(set, next) => {
            let record = (*next < set.len()).then(|| set.read(*next)).transpose();
            *next += 1;
            if let Ok(Some(record)) = record {
                return Some(record);
            }
            *job = Job::Ended(record.map(drop));
            Parcel::pack(&Value::ints([])).ok()
        }
        &mut Job::Ended(outcome) => {
            *job = Job::Idle;
            code(outcome)
        }
        _ => None,
    }
}

fn write(set: &mut DataSet, number: usize, record: &Parcel) -> Outcome {
    let is_text = matches!(record.heading(), Ok((Kind::Char, shape)) if shape.len() <= 1);
    if set.takes_only_text && !is_text {
        return Err(Failure::Record);
    }
    set.write(number, record.bytes())
}

fn code(outcome: Outcome) -> Option<Parcel> {
    let number = outcome.map_or_else(|failure| failure as i64, |()| 0);
    Parcel::pack(&Value::Int(number)).ok()
}

/// The value, if it is a vector short enough to be a command.
fn small(parcel: &Parcel) -> Option<Value> {
    let (_, shape) = parcel.heading().ok()?;
    matches!(shape[..], [..=LONGEST_COMMAND]).then(|| parcel.unpack().ok())?
}

fn natural(item: &Value) -> Option<usize> {
    match *item {
        Value::Bit(bit) => Some(bit.into()),
        Value::Int(int) => int.try_into().ok(),
        Value::Float(format, bits) => {
            let number = crate::number::to_f64(format, bits);
            let is_whole = (number - number.round()).abs() < 1e-9;
            (is_whole && number > -0.5).then(|| number.round() as usize)
        }
        _ => None,
    }
}
