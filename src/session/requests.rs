//! Serves the requests of a running line.

use super::Session;
use super::commands::{Copying, Refused, Reply, Words};
use super::entry::Line;
use crate::array::Value;
use crate::dialect::Complaint;
use crate::error::{Error, ErrorKind};
use crate::machine::{Departure, Request};

/// What a request has come to, besides the lines of its reply.
#[derive(Default)]
pub(super) struct Service {
    pub number: Option<Value>,
    /// The first line of a definition that the editor refused.
    pub refused: Option<Refused>,
    /// The workspace that asked is no more.
    pub is_orphaned: bool,
}

impl Session {
    pub(super) fn serve(&mut self, request: Request) {
        let is_command = matches!(request, Request::Command(_));
        self.service = Some(Service::default());
        self.machine.console.captured = is_command.then(Vec::new);
        let outcome = self.served(request);
        let lines = self.machine.console.captured.take().unwrap_or_default();
        let service = self.service.take().unwrap_or_default();
        if service.is_orphaned || self.machine.console.departure.is_some() {
            return lines.iter().for_each(|line| self.say(line));
        }
        let reply = || Value::text(&lines.join(self.dialect().session.line_break));
        let outcome = match outcome {
            Ok(_) if is_command => Ok(Some(service.number.unwrap_or_else(reply))),
            outcome => outcome.map_err(|refused| self.raised(&refused)),
        };
        self.machine.resume(outcome);
    }

    fn served(&mut self, request: Request) -> Result<Option<Value>, Refused> {
        match request {
            Request::Command(text) => self.dispatch(Words::new(&text), &text)?,
            Request::Define(lines) => self.define_lines(&lines)?,
            Request::Load(workspace) => {
                let named = self.whole_name(&workspace)?;
                self.load(&named)?;
            }
            Request::Copy {
                workspace,
                names,
                protects,
            } => {
                let copying = Copying {
                    protects,
                    is_quiet: true,
                    is_local: names.is_some(),
                };
                let Some(names) = names else {
                    self.copy_command(Words::new(&workspace), copying)?;
                    return Ok(Some(Value::ints([])));
                };
                self.copy(&self.whole_name(&workspace)?, &names, copying)?;
            }
            Request::Save {
                workspace,
                keeps_indicator,
            } => {
                self.save_copy(&self.whole_name(&workspace)?.id, keeps_indicator)?;
                return Ok(Some(Value::Int(1)));
            }
            Request::Clear => self.clear(),
            Request::Off => self.leave(Departure::SignOff),
        }
        Ok(None)
    }

    /// A definition that fails, or is not closed, is given up.
    fn define_lines(&mut self, lines: &[String]) -> Reply {
        for text in lines {
            let line = Line::of(text);
            match (&self.draft, line.row.get(line.skip_blanks(0))) {
                (Some(_), _) => self.edit(line, 0),
                (None, None) => {}
                (None, Some('∇' | '⍫')) => self.obey(line),
                (None, Some(_)) => {
                    return Err(Refused::new(
                        Complaint::Definition,
                        "a definition starts with ∇",
                    ));
                }
            }
            if let Some(refused) = self.service.as_mut().and_then(|own| own.refused.take()) {
                self.draft = None;
                return Err(refused);
            }
        }
        match self.draft.take() {
            Some(_) => Err(Refused::new(
                Complaint::Unbalanced,
                "the definition has no closing ∇",
            )),
            None => Ok(()),
        }
    }

    /// A refusal, as an error in the line that asked.
    fn raised(&self, refused: &Refused) -> Error {
        let (number, _) = (self.wording().complaints)(refused.complaint);
        let cause = refused.cause.clone();
        let error = match refused.complaint {
            Complaint::WsFull => ErrorKind::WsFull.because(cause),
            _ if self.wording().complains_to_programs => ErrorKind::Event(number)
                .because(cause)
                .with_message(self.words_for(refused)),
            _ => ErrorKind::Domain.because(cause),
        };
        if refused.is_notable {
            error.notable()
        } else {
            error
        }
    }
}
