//! APL*STAR's I-beams, which count in seconds, set the parameters and run commands.

use super::ibeam::{SETTINGS, sixtieths, time_of_day};
use super::{Reply, text};
use crate::array::{Kind, Value};
use crate::charset::NEWLINE;
use crate::dialect::vocabulary::Service;
use crate::error::{ErrorKind, Result};
use crate::machine::{Machine, Request};
use crate::primitive::numeric;

impl Machine {
    pub(super) fn cdc_ibeam(&mut self, left: Option<&Value>, right: &Value) -> Result<Reply> {
        if left.is_none() && right.kind() == Kind::Char {
            let text = text::vector(right)?;
            let command = text.trim_start().strip_prefix(')');
            let command =
                command.ok_or_else(|| ErrorKind::Domain.because("a command starts with )"))?;
            return self.request(Request::Command(command.to_owned()));
        }
        let code = left.map(|left| self.one_number(left)).transpose()?;
        Ok(Reply::Value(match code {
            None => self.cdc_enquiry(self.one_number(right)?)?,
            Some(6) => self.parameter(right)?,
            Some(8) if self.one_number(right)? == 0 => Value::Char(NEWLINE),
            _ => return Err(ErrorKind::Domain.because("the dyadic I-beams are 6⌶ and 8⌶0")),
        }))
    }

    pub(super) fn one_number(&self, value: &Value) -> Result<i64> {
        match (value.rank(), value.len()) {
            (2.., _) => Err(ErrorKind::Rank.because("⌶ takes a scalar or a vector")),
            (_, 1) => numeric::integer(value, &self.context),
            _ => Err(ErrorKind::Length.because("⌶ takes a single number")),
        }
    }

    fn cdc_enquiry(&self, code: i64) -> Result<Value> {
        let world = &self.world;
        let seconds = |moment| Value::Int(time_of_day(moment) / 60);
        let ticks = match code {
            19 => sixtieths(self.console.keying),
            20 => return Ok(seconds(world.now())),
            21 => sixtieths(world.processor_time()),
            24 => return Ok(seconds(world.now().saturating_sub(world.connect_time()))),
            22 => return Ok(self.free_bytes()),
            25 => {
                let today = world.now();
                let parts = [today.year() % 100, today.month().into(), today.day().into()];
                return Ok(Value::Int(
                    parts
                        .iter()
                        .fold(0, |sum, &part| sum * 100 + i64::from(part)),
                ));
            }
            26 => return self.current_line(),
            27 => return self.system_variable(Service::LineCounter),
            _ => return Err(ErrorKind::Domain.because("the I-beams are 19 to 22 and 24 to 27")),
        };
        Ok(self.float(ticks as f64 / 60.0))
    }

    /// The line of the innermost function, or 0.
    pub(super) fn current_line(&self) -> Result<Value> {
        let lines = self.system_variable(Service::LineCounter)?;
        Ok(lines.items().next().unwrap_or(Value::Int(0)))
    }

    /// `6⌶N` gives a parameter, and `6⌶N,V` then sets it.
    fn parameter(&mut self, right: &Value) -> Result<Value> {
        if right.rank() > 1 {
            return Err(ErrorKind::Rank.because("6⌶ takes a scalar or a vector"));
        }
        if !(1..=2).contains(&right.len()) {
            return Err(
                ErrorKind::Length.because("6⌶ takes a parameter's number, and perhaps a value")
            );
        }
        let code = usize::try_from(numeric::integer(right, &self.context)?).ok();
        let setting = code.and_then(|code| SETTINGS.get(code));
        let &setting =
            setting.ok_or_else(|| ErrorKind::Domain.because("the parameters are 0 to 4"))?;
        let old = self.setting(setting)?;
        if let Some(new) = right.items().nth(1) {
            self.change_setting(setting, &new)?;
        }
        Ok(old)
    }
}
