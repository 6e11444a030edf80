//! Requests from a running line to the session, for what only the session can do.
//!
//! A service calls [`Machine::request`], which leaves a level that waits, and the machine stops.
//! The session serves the request and resumes the machine with the result, or with an error that
//! is raised in the waiting line. If the workspace is saved meanwhile, that level is saved too, and
//! gives its own result when the workspace is loaded.

use super::Machine;
use super::system::Reply;
use crate::array::Value;
use crate::error::Result;
use crate::workspace::{Activity, Loop, Operand};

/// A workspace's name is spelled as the commands of the dialect spell it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// A command, without its `)`. Its reply is the result, in the dialect's form, and is not
    /// printed. A refusal is an error with the dialect's number and words for it.
    Command(String),
    /// The lines of whole definitions, from an opening `∇` to a closing one. There is no result.
    Define(Vec<String>),
    Load(String),
    /// Without `names`, they follow the workspace's name, as in `)COPY`.
    Copy {
        workspace: String,
        names: Option<Vec<String>>,
        protects: bool,
    },
    Save {
        workspace: String,
        keeps_indicator: bool,
    },
    Clear,
    Off,
}

impl Request {
    /// Whether its result is shown, and what it gives in a workspace that it saved.
    fn operands(&self) -> [Operand; 2] {
        let shown = Value::Bit(matches!(self, Self::Command(_)));
        let on_loading = match self {
            Self::Save { .. } => Value::Int(0),
            _ => Value::text(""),
        };
        [shown, on_loading].map(Operand::Value)
    }
}

impl Machine {
    /// The result goes to the line or the loop that is now on top, as that of a call does.
    pub(super) fn request(&mut self, request: Request) -> Result<Reply> {
        self.start_loop(Loop::Request, request.operands())?;
        self.request = Some(request);
        Ok(Reply::Pending)
    }

    pub fn take_request(&mut self) -> Option<Request> {
        self.request.take()
    }

    /// Whether a line waits for a request to be served: one that is being, or one that saved
    /// the workspace.
    pub fn awaits_session(&self) -> bool {
        self.top_is(|top| {
            matches!(
                top,
                Activity::Loop {
                    kind: Loop::Request,
                    ..
                }
            )
        })
    }

    /// Goes on with the line that waits, if it is still there.
    pub fn resume(&mut self, outcome: Result<Option<Value>>) {
        if !self.awaits_session() {
            return;
        }
        let done = match outcome {
            Ok(result) => self.end_request(result),
            Err(error) => {
                self.pop_level();
                Err(error)
            }
        };
        if let Err(error) = done {
            self.report(&error);
        }
        self.run();
    }

    /// Goes on from the request that saved this workspace.
    pub(super) fn resume_request(&mut self) -> Result<()> {
        self.end_request(self.own_value(1)?)
    }

    fn end_request(&mut self, result: Option<Value>) -> Result<()> {
        let shy = self.own_value(0)? != Some(Value::Bit(true));
        self.pop_level();
        if self
            .top()
            .and_then(|top| top.call())
            .is_some_and(|caller| caller.damaged)
        {
            return self.leave();
        }
        self.deliver(result.into(), shy)
    }
}
