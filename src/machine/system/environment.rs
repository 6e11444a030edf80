//! The read-only system variables, and the delay.

use std::time::{Duration, Instant};

use super::{Reply, unknown};
use crate::array::{Data, Value, room};
use crate::dialect::vocabulary::Service;
use crate::error::{ErrorKind, Result};
use crate::library;
use crate::machine::{Machine, Model};

impl Machine {
    pub(super) fn system_variable(&self, service: Service) -> Result<Value> {
        let world = &self.world;
        Ok(match service {
            Service::Account => {
                let times = [
                    world.processor_time(),
                    world.connect_time(),
                    self.console.keying,
                ];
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
            Service::TimeStamp => {
                let now = world.now();
                let [month, day, hour, minute, second] = [
                    now.month(),
                    now.day(),
                    now.hour(),
                    now.minute(),
                    now.second(),
                ]
                .map(i16::from);
                Value::ints(
                    [
                        now.year(),
                        month,
                        day,
                        hour,
                        minute,
                        second,
                        now.millisecond(),
                    ]
                    .map(i64::from),
                )
            }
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
