//! Why a command or an edit was refused: what the paper says, and the cause in plain words.

use crate::dialect::Complaint;
use crate::error::{Error, ErrorKind};
use crate::library::Refusal;
use crate::machine::Denial;
use crate::session::Session;

pub type Reply = Result<(), Refused>;

#[derive(Debug)]
pub struct Refused {
    pub complaint: Complaint,
    pub cause: String,
    /// The paper's words leave out something that the user must know.
    pub is_notable: bool,
    /// What the dialect's words call `{it}`.
    pub subject: String,
    /// The host's own words, which are the same in every dialect.
    pub message: Option<&'static str>,
}

impl Refused {
    pub fn new(complaint: Complaint, cause: impl Into<String>) -> Self {
        Self {
            complaint,
            cause: cause.into(),
            is_notable: false,
            subject: String::new(),
            message: None,
        }
    }

    pub fn incorrect(cause: impl Into<String>) -> Self {
        Self::new(Complaint::Parameter, cause)
    }

    /// What is not of the period is explained even without a screen.
    pub fn advice(cause: impl Into<String>) -> Self {
        Self::incorrect(cause).notable()
    }

    /// What the file system has said.
    pub fn of_file(error: Error) -> Self {
        let ErrorKind::Event(number) = error.kind() else {
            return Self::advice(error.cause());
        };
        Self {
            is_notable: error.is_notable(),
            ..Self::new(Complaint::FileSystem(number), error.cause())
        }
    }

    pub fn notable(self) -> Self {
        Self {
            is_notable: true,
            ..self
        }
    }

    pub fn about(self, subject: impl Into<String>) -> Self {
        Self {
            subject: subject.into(),
            ..self
        }
    }
}

impl From<Refusal> for Refused {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::NotFound => Self::new(
                Complaint::NotFound,
                "there is no such workspace; )LIB lists a library",
            ),
            Refusal::Improper(cause) => Self::new(Complaint::Improper, cause),
            Refusal::NoSpace(cause) => Self::new(Complaint::NoSpace, cause).notable(),
            Refusal::Unreadable(cause) => Self::new(Complaint::Unreadable, cause).notable(),
        }
    }
}

impl From<Denial> for Refused {
    fn from(denial: Denial) -> Self {
        let message = match denial {
            Denial::Unknown => "NUMBER NOT IN SYSTEM",
            Denial::InUse => "NUMBER IN USE",
            Denial::LockedOut => "NUMBER LOCKED OUT",
            Denial::Failed(_) => "INCORRECT COMMAND",
        };
        Self {
            message: Some(message),
            is_notable: matches!(denial, Denial::Failed(_)),
            ..Self::incorrect(denial.to_string())
        }
    }
}

impl From<Error> for Refused {
    fn from(error: Error) -> Self {
        let complaint = match error.kind() {
            ErrorKind::WsFull => Complaint::WsFull,
            ErrorKind::SymbolTableFull => Complaint::SymbolTableFull,
            _ => Complaint::Unreadable,
        };
        Self::new(complaint, error.cause()).notable()
    }
}

impl Session {
    pub(in crate::session) fn words_for(&self, refused: &Refused) -> String {
        let (_, template) = (self.wording().complaints)(refused.complaint);
        self.phrase(
            refused.message.unwrap_or(template),
            &[("it", &refused.subject)],
        )
    }

    /// Prints a refusal and, if `echo` is given, that row with a caret under one of its columns.
    pub(in crate::session) fn complain(
        &mut self,
        refused: &Refused,
        echo: Option<(&[char], usize)>,
    ) {
        let (wording, mut message) = (self.wording(), self.words_for(refused));
        if message.is_empty() {
            return;
        }
        if wording.numbers_complaints {
            message = format!("{:3} {message}", (wording.complaints)(refused.complaint).0);
        }
        let is_terse = self.machine.workspace.particulars.terse;
        match echo {
            _ if wording.echoes_commands => {
                let mut lines = vec![message];
                if let Some((row, column)) = echo {
                    let caret = self
                        .machine
                        .console
                        .caret_under(&String::from_iter(&row[..column]));
                    lines.extend([String::from_iter(row).trim_end().to_owned(), caret]);
                }
                self.machine.keep_report(&lines);
                lines
                    .iter()
                    .take(if is_terse { 1 } else { 3 })
                    .for_each(|line| self.say(line));
            }
            None => message.lines().for_each(|line| self.say(line)),
            Some((row, column)) => {
                let width = self.machine.width();
                self.machine
                    .console
                    .entry_error(&message, &row[..column], width);
            }
        }
        // Damage is only a warning: the command was carried out.
        self.machine.console.failed |= refused.complaint != Complaint::Damage;
        if refused.is_notable {
            self.warn(&refused.cause);
        } else {
            self.machine.console.terminal.hint(&refused.cause);
        }
    }
}

/// Says so, if the state indicator was damaged.
pub fn damage(damaged: bool) -> Reply {
    if damaged {
        let cause = "a function that was in progress has changed; → clears the state indicator";
        return Err(Refused::new(Complaint::Damage, cause));
    }
    Ok(())
}
