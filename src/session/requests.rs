//! Serves the requests of a running line.

use super::Session;
use super::commands::{Refused, Words};
use super::entry::Line;
use crate::array::Value;
use crate::error::{Error, ErrorKind, Result};
use crate::machine::{Departure, Request};

impl Session {
    pub(super) fn serve(&mut self, request: Request) {
        let outcome = self.served(request);
        // A workspace that was loaded may have made a request of its own already.
        if self.machine.console.departure.is_none() && !self.machine.has_request() {
            self.machine.resume(outcome);
        }
    }

    fn served(&mut self, request: Request) -> Result<Option<Value>> {
        let text = match request {
            Request::Command(text) => text,
            Request::Define(lines) => {
                for text in lines {
                    match self.draft {
                        Some(_) => self.edit(Line::of(&text), 0),
                        None => self.obey(Line::of(&text)),
                    }
                }
                return Ok(None);
            }
            Request::Load(workspace) => format!("LOAD {workspace}"),
            Request::Copy {
                workspace,
                names,
                protects,
            } => {
                let (command, names) = (
                    if protects { "PCOPY" } else { "COPY" },
                    names.unwrap_or_default(),
                );
                format!("{command} {workspace} {}", names.join(" "))
            }
            Request::Save { workspace, .. } => format!("SAVE {workspace}"),
            Request::Clear => "CLEAR".to_owned(),
            Request::Off => {
                self.machine.console.departure = Some(Departure::SignOff);
                return Ok(None);
            }
        };
        self.machine.console.captured = Some(Vec::new());
        let reply = self.dispatch(Words::new(&text), &text);
        let lines = self.machine.console.captured.take().unwrap_or_default();
        reply.map_err(|refused: Refused| -> Error {
            ErrorKind::Domain
                .because(refused.cause())
                .with_message(refused.message())
        })?;
        Ok(Some(Value::text(&lines.join("\n"))))
    }
}
