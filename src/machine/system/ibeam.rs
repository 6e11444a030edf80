//! IBM's I-beams, which came before the system functions.

use std::time::Duration;

use jiff::civil::{DateTime, Time};

use crate::array::Value;
use crate::dialect::vocabulary::Setting;
use crate::error::{Error, ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::numeric;
use crate::workspace::{Activity, fuzz_of_tolerance, tolerance_of_fuzz};

/// What `6⌶` sets, in the order of its codes.
pub(super) const SETTINGS: [Setting; 5] = [
    Setting::Origin,
    Setting::Link,
    Setting::Digits,
    Setting::Width,
    Setting::Tolerance,
];

pub(super) fn sixtieths(time: Duration) -> i64 {
    (time.as_millis() * 60 / 1000) as i64
}

pub(super) fn time_of_day(moment: DateTime) -> i64 {
    sixtieths(
        moment
            .time()
            .duration_since(Time::midnight())
            .unsigned_abs(),
    )
}

fn privileged() -> Error {
    ErrorKind::Syntax.because("only 5⌶ and 6⌶ are open to an ordinary user")
}

impl Machine {
    pub(super) fn ibeam(&self, code: &Value) -> Result<Value> {
        if code.len() != 1 {
            return Err(ErrorKind::Rank.because("⌶ takes a single number"));
        }
        let world = &self.world;
        Ok(Value::Int(match numeric::integer(code, &self.context)? {
            19 => sixtieths(self.console.keying),
            20 => time_of_day(world.now()),
            21 => sixtieths(world.processor_time()),
            22 => return Ok(self.free_bytes()),
            23 => world.users().len() as i64,
            24 => time_of_day(world.now().saturating_sub(world.connect_time())),
            25 => {
                let today = world.now();
                let [month, day] = [today.month(), today.day()].map(i64::from);
                month * 10_000 + day * 100 + i64::from(today.year() % 100)
            }
            26 => self.line_numbers().next().unwrap_or(0),
            27 => return Ok(Value::ints(self.line_numbers())),
            28 => self.terminal_type(),
            29 => world.user().account.into(),
            _ => return Err(ErrorKind::Range.because("the I-beams are 19 to 29")),
        }))
    }

    /// The line of each level of `)SI`, newest first.
    fn line_numbers(&self) -> impl Iterator<Item = i64> {
        self.workspace
            .indicator
            .levels
            .iter()
            .rev()
            .filter_map(|level| match &level.activity {
                Activity::Input => Some(0),
                _ => level.line(self.reader()).map(|line| line as i64),
            })
    }

    pub(super) fn dyadic_ibeam(&mut self, left: &Value, right: &Value) -> Result<Option<Value>> {
        match self.natural(left)? {
            5 if right.len() != 1 => Err(ErrorKind::Rank.because("5⌶ takes a single number")),
            5 => {
                let ticks = self.natural(right)?;
                self.console
                    .delay(Duration::from_secs_f64(ticks as f64 / 300.0));
                Ok(None)
            }
            6 => self
                .exchange_setting(right)
                .map(|old| Some(Value::ints([old]))),
            _ => Err(privileged()),
        }
    }

    /// The first element, which must be a whole number that is not negative.
    fn natural(&self, value: &Value) -> Result<usize> {
        let first = if value.is_empty() {
            -1
        } else {
            numeric::integer(value, &self.context)?
        };
        usize::try_from(first)
            .map_err(|_| ErrorKind::Domain.because("a whole number from 0 up is needed"))
    }

    /// `6⌶K,V` sets setting K to V, and gives what it was.
    fn exchange_setting(&mut self, pair: &Value) -> Result<i64> {
        let code = self.natural(pair)?;
        if pair.len() != 2 {
            return Err(ErrorKind::Length.because("6⌶ takes a setting's number and its new value"));
        }
        let setting = *SETTINGS.get(code).ok_or_else(privileged)?;
        let (old, new) = if setting == Setting::Tolerance {
            let fuzz = self.natural(&pair.item(1))? as i64;
            (
                self.workspace.tolerance().map(fuzz_of_tolerance),
                Value::double(tolerance_of_fuzz(fuzz)),
            )
        } else {
            (self.workspace.whole_setting(setting), pair.item(1))
        };
        let old =
            old.ok_or_else(|| ErrorKind::Implicit.because("the setting has no valid value"))?;
        self.change_setting(setting, &new)?;
        Ok(old)
    }
}
