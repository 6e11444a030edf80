//! The functions that need the workspace or the world: execute, format, the I-beams, and the
//! `⎕` functions.

mod environment;
mod ibeam;
mod names;
mod sharing;
mod text;

use super::Machine;
use super::output::style;
use crate::array::Value;
use crate::dialect::vocabulary::Service;
use crate::display;
use crate::error::{ErrorKind, Result};
use crate::syntax::{Code, Place};
use crate::workspace::{Activity, Operand};

impl Machine {
    pub(super) fn service(&mut self, service: Service, arguments: u8) -> Result<()> {
        let left = if arguments == 2 {
            Some(self.pop_value()?)
        } else {
            None
        };
        let result = if arguments == 0 {
            Some(self.system_variable(service)?)
        } else {
            let right = self.pop_value()?;
            if service == Service::Execute {
                return self.execute(&right);
            }
            self.system_function(service, left.as_ref(), &right)?
        };
        self.deliver(result.map_or(Operand::Omitted, Operand::Value), false)
    }

    fn system_function(
        &mut self,
        service: Service,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Option<Value>> {
        Ok(Some(match (service, left) {
            (Service::Format, None) => display::format(right, &style(&self.context))?,
            (Service::Format, Some(left)) => {
                display::format_with(left, right, &style(&self.context))?
            }
            (Service::IBeam, None) => self.ibeam(right)?,
            (Service::IBeam, Some(left)) => return self.dyadic_ibeam(left, right),
            (Service::Representation, _) => self.representation(right)?,
            (Service::Fix, _) => self.fix(right)?,
            (Service::Expunge, _) => self.expunge(right)?,
            (Service::NameList, _) => self.name_list(left, right)?,
            (Service::NameClass, _) => self.name_classes(right)?,
            (Service::Delay, _) => self.delay(right)?,
            _ => self.share(service, left, right)?,
        }))
    }

    fn execute(&mut self, right: &Value) -> Result<()> {
        let text = text::vector(right)?;
        self.console.attention.poll()?;
        // Names are entered first, so that a full symbol table stays as it is.
        if self.workspace.names.size(self.dialect()).is_some()
            && text.contains(|c: char| c.is_alphabetic())
        {
            let tokens = self.reader().tokenize(&text).tokens;
            self.workspace
                .names
                .enter_all(&tokens, self.context.dialect)
                .map_err(|(_, error)| error)?;
        }
        let code: std::rc::Rc<Code> = self.compile(&text, Place::Statement);
        self.push_level(Activity::Execute, Some(code))
    }

    /// Runs `⎕LX`, if the system has it and it is not empty.
    pub fn run_latent(&mut self) {
        let latent = crate::dialect::vocabulary::Setting::Latent;
        let name = latent.spelling();
        if self.dialect().system_name(name).is_known()
            && self.setting(latent).is_ok_and(|text| !text.is_empty())
            && !self.workspace.indicator.awaits_input()
        {
            self.enter(&format!("⍎{name}"));
        }
    }
}

fn unknown(service: Service) -> crate::error::Error {
    ErrorKind::Nonce.because(format!("{service:?} is not built for this system"))
}
