//! The read-only system variables, and the delay.

use std::time::{Duration, Instant};

use jiff::civil::DateTime;

use super::{Reply, unknown};
use crate::array::{Data, Value, room};
use crate::dialect::vocabulary::Service;
use crate::error::{ErrorKind, Result};
use crate::library;
use crate::machine::{Machine, Model};
use crate::workspace::Definition;

/// From the year to the millisecond.
pub(super) fn time_stamp(time: DateTime) -> [i64; 7] {
    let [month, day, hour, minute, second] = [
        time.month(),
        time.day(),
        time.hour(),
        time.minute(),
        time.second(),
    ]
    .map(i16::from);
    [
        time.year(),
        month,
        day,
        hour,
        minute,
        second,
        time.millisecond(),
    ]
    .map(i64::from)
}

impl Machine {
    /// The login name. A user who is kept from the computer has the name of the account.
    pub(super) fn account_name(&self) -> String {
        let login = ["LOGNAME", "USER"]
            .into_iter()
            .find_map(|name| std::env::var(name).ok());
        let login = login.filter(|name| !name.is_empty() && self.world.exchange().is_none());
        login.unwrap_or_else(|| self.world.user().name)
    }

    /// Records that a function is fixed now, in a system that keeps such records.
    pub fn stamp(&self, definition: &mut Definition) {
        let now = self.world.now().with().subsec_nanosecond(0).build().ok();
        definition.attributes.fixed = now
            .filter(|_| self.dialect().is_nested())
            .map(|now| (now, self.account_name()));
    }

    /// The processor and connect times. They are shown in milliseconds, so a reading stands for
    /// that long, and the two uses in a phrase such as `⎕AI=⌊⎕AI` agree.
    fn read_clocks(&self) -> [Duration; 2] {
        let connect = self.world.connect_time();
        let is_fresh = |last: &[Duration; 2]| last[1].abs_diff(connect) < Duration::from_millis(1);
        let last = self.console.clocks.get().filter(is_fresh);
        let clocks = last.unwrap_or_else(|| [self.world.processor_time(), connect]);
        self.console.clocks.set(Some(clocks));
        clocks
    }

    pub(super) fn system_variable(&self, service: Service) -> Result<Value> {
        let world = &self.world;
        Ok(match service {
            Service::Account => {
                let [processor, connect] = self.read_clocks();
                let times = [processor, connect, self.console.keying];
                let milliseconds = times.map(|time| time.as_millis() as i64);
                Value::ints(
                    [world.user().account.into()]
                        .into_iter()
                        .chain(milliseconds),
                )
            }
            Service::AtomicVector => Value::vector(Data::Chars(library::atomic_vector().to_vec())),
            Service::LineCounter => {
                let levels = self.workspace.indicator.levels.iter().rev();
                Value::ints(
                    levels
                        .filter_map(|level| level.line(self.reader()))
                        .map(|line| line as i64),
                )
            }
            Service::TimeStamp => Value::ints(time_stamp(world.now())),
            Service::TerminalType => Value::Int(self.terminal_type()),
            Service::UserLoad => Value::Int(world.users().len() as i64),
            Service::WorkArea => self.free_bytes(),
            _ => return Err(unknown(service)),
        })
    }

    /// IBM's systems knew only the 2741's two codes; any other terminal passes for the first.
    pub(super) fn terminal_type(&self) -> i64 {
        if self.console.terminal.model() == Model::Pttc {
            2
        } else {
            1
        }
    }

    pub(super) fn free_bytes(&self) -> Value {
        match i64::try_from(room::free()) {
            Ok(bytes) if self.dialect().arithmetic.integers.contains(&bytes) => Value::Int(bytes),
            _ => self.float(room::free() as f64),
        }
    }

    pub(super) fn delay(&mut self, seconds: &Value) -> Result<Reply> {
        if seconds.rank() > 1 {
            return Err(ErrorKind::Rank.because("a delay is a single number"));
        }
        let time =
            Duration::try_from_secs_f64(Self::real(seconds)?.max(0.0)).unwrap_or(Duration::MAX);
        if !self.workspace.threads.others.is_empty() {
            return self.start_delay(time).map(|()| Reply::Pending);
        }
        let start = Instant::now();
        self.console.delay(time);
        Ok(Reply::Shy(
            self.float(start.elapsed().as_millis() as f64 / 1000.0),
        ))
    }
}
