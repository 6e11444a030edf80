//! The functions that need the workspace or the world: execute, format, the I-beams, and the
//! `⎕` functions.

mod attributes;
mod cdc;
mod channels;
pub(super) mod characters;
mod controls;
mod dec;
mod dec_text;
mod environment;
mod ibeam;
mod names;
mod objects;
mod outside;
mod profile;
mod representation;
mod screen;
mod scripts;
mod sharing;
mod spaces;
mod stack;
pub(super) mod text;
mod transfers;
mod workspaces;

use super::Machine;
use crate::array::Value;
use crate::dialect::ExecutedBranch;
use crate::dialect::vocabulary::{Absent, Service, Setting};
use crate::display;
use crate::error::{Error, ErrorKind, Result};
use crate::syntax::{Class, Place};
use crate::workspace::{Activity, Callable, Operand, Operation};

pub use outside::count_signal;

/// What a service gives.
pub(super) enum Reply {
    Value(Value),
    /// It is not shown unless it is used, in a system that has such results.
    Shy(Value),
    Nothing,
    /// A level has been pushed that will give the result, or the line is no more.
    Pending,
}

impl Machine {
    pub(super) fn service(&mut self, service: Service, arguments: u8) -> Result<()> {
        // The arguments are still on the stack, so every reference is where it can be found.
        match service {
            Service::Space(_) => self.workspace.collect_if_due(),
            Service::WorkArea => self.workspace.collect(),
            _ => {}
        }
        let left = if arguments == 2 {
            Some(self.pop_value()?)
        } else {
            None
        };
        let axis = self.pop_bracket(service.takes_axis())?;
        let right = match arguments {
            0 => None,
            _ if service.takes_list() => Some(self.pop_list()?),
            _ => Some(self.pop_value()?),
        };
        let (left, right) = (left.as_ref(), right.as_ref());
        let reply = match (service, right) {
            (Service::Dec(service), _) => self.dec_service(service, left, right)?,
            (Service::CdcIBeam, Some(right)) => self.cdc_ibeam(left, right)?,
            (Service::Space(service), _) => self.space_service(service, left, right)?,
            (Service::Outside(service), _) => self.outside_service(service, left, right)?,
            (Service::Event(service), _) => self.event_service(service, left, right)?,
            (Service::Thread(service), _) => self.thread_service(service, left, right)?,
            (Service::Channel(service), Some(right)) => {
                self.channel_service(service, left, right)?
            }
            (Service::ChannelInput | Service::ChannelOutput, Some(right)) => match left {
                Some(data) => self.channel_output(data, axis.as_ref(), right, false)?,
                None => self.channel_input(axis.as_ref(), right)?,
            },
            (Service::Workspace(service), _) => self.workspace_service(service, left, right)?,
            (Service::Character(service), _) => {
                Reply::Value(self.character_service(service, left, right)?)
            }
            (Service::Function(service), Some(right)) => {
                self.function_service(service, left, right)?
            }
            (Service::Script(service), Some(right)) => self.script_service(service, left, right)?,
            (Service::Screen(service), _) => self.screen_service(service, left, right)?,
            (Service::Token(service), _) => self.token_service(service, left, right)?,
            (Service::Absent(need), _) => return Err(absent(need)),
            (Service::Stack(service), _) => self.stack_service(service, right)?,
            (_, None) => Reply::Value(self.system_variable(service)?),
            (_, Some(right)) => self.system_function(service, left, right)?,
        };
        match reply {
            Reply::Value(value) => self.deliver(Operand::Value(value), false),
            Reply::Shy(value) => self.deliver(Operand::Value(value), self.dialect().is_nested()),
            Reply::Nothing => self.deliver(Operand::Omitted, false),
            Reply::Pending => Ok(()),
        }
    }

    /// The one value in the brackets after a function, if it has any.
    fn pop_bracket(&mut self, present: bool) -> Result<Option<Value>> {
        let mut items = self.pop_axis(present)?.unwrap_or_default();
        if items.len() > 1 {
            return Err(ErrorKind::Syntax.because("these brackets take one value"));
        }
        Ok(items.pop().flatten())
    }

    /// The items of `(A;B)` as a vector. Any other value is a list of one.
    fn pop_list(&mut self) -> Result<Value> {
        let items = self.pop_axis(true)?.unwrap_or_default();
        crate::primitive::strand(items.into_iter().flatten().collect())
    }

    fn system_function(
        &mut self,
        service: Service,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Reply> {
        Ok(Reply::Value(match (service, left) {
            (Service::Execute, None) if let Some(value) = self.reckon_text(right) => value,
            (Service::Execute, _) => return self.execute(left, right).map(|()| Reply::Pending),
            (Service::Format, None) => self.styled(|style| display::format(right, style))?,
            (Service::Format, Some(left)) => {
                self.styled(|style| display::format_with(left, right, style))?
            }
            (Service::Dollar, Some(phrases)) => {
                let items: Vec<Value> = right.items().collect();
                self.styled(|style| display::dollar(phrases, &items, style))?
            }
            (Service::IBeam, None) => self.ibeam(right)?,
            (Service::IBeam, Some(left)) => {
                return Ok(self
                    .dyadic_ibeam(left, right)?
                    .map_or(Reply::Nothing, Reply::Value));
            }
            (Service::Representation, _) => self.representation(right)?,
            (Service::Fix, _) => return self.fix(right).map(Reply::Shy),
            (Service::Expunge, _) => return self.expunge(right).map(Reply::Shy),
            (Service::NameList, _) => self.name_list(left, right)?,
            (Service::NameClass, _) => self.name_classes(right)?,
            (Service::Delay, _) => return self.delay(right),
            _ => self.share(service, left, right)?,
        }))
    }

    /// The left argument is a namespace, or the name of one.
    fn execute(&mut self, space: Option<&Value>, right: &Value) -> Result<()> {
        let text = text::vector(right)?;
        let Some(space) = space else {
            return self.execute_text(&text);
        };
        let space = Value::Space(self.named_space(space)?);
        self.distribute(
            &space,
            &Callable::simple(Operation::Text(text.into()), Class::Function),
            None,
            None,
        )
    }

    pub(super) fn execute_text(&mut self, text: &str) -> Result<()> {
        self.console.attention.poll()?;
        // Tokens and instructions take many times the memory of their text.
        crate::array::room::require_scratch(text.len().saturating_mul(32))?;
        let source = self.source(text, Place::Statement);
        if self.dialect().evaluation.executed_branch == ExecutedBranch::Refused
            && source.tokens.first().is_some_and(|first| first.is('→'))
        {
            return Err(ErrorKind::Syntax.because("a branch is not an expression"));
        }
        self.workspace
            .names
            .enter_all(&source.tokens, self.context.dialect)
            .map_err(|(_, error)| error)?;
        self.push_level(Activity::Execute)?;
        self.workspace
            .indicator
            .charge_text(source.tokens.len(), text.len());
        self.begin_source(source, 0);
        Ok(())
    }

    /// Starts a workspace that has been loaded: from the request that saved it, or else by `⎕LX`,
    /// if the system has it and it is not empty.
    pub fn run_latent(&mut self) {
        if self.awaits_session() {
            self.files.is_unbidden = true;
            return self.run();
        }
        let name = Setting::Latent.spelling();
        if self.dialect().system_name(name).is_known()
            && self
                .setting(Setting::Latent)
                .is_ok_and(|text| !text.is_empty())
            && !self.workspace.indicator.awaits_input()
        {
            self.files.is_unbidden = true;
            self.enter(&format!("⍎{name}"));
        }
    }
}

pub(super) fn absent(need: Absent) -> Error {
    let cause = match need {
        Absent::Windows => {
            "this needs the graphical interface of Windows, which typeball does not have"
        }
        Absent::DotNet => "this needs Microsoft's .NET, which typeball does not have",
        Absent::Classes => "this needs classes, which typeball does not have; it has namespaces",
    };
    ErrorKind::Nonce.because(cause).notable()
}

fn unknown(service: Service) -> Error {
    ErrorKind::Nonce.because(format!("{service:?} is not built for this system"))
}
