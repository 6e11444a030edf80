//! Why a command was refused: what the paper says, and the cause in plain words.

use crate::error::{Error, ErrorKind};
use crate::library::Refusal;
use crate::machine::Denial;

pub type Reply = Result<(), Refused>;

#[derive(Debug)]
pub enum Refused {
    Incorrect(String),
    /// A command of another system, with advice on where it is.
    Foreign(String),
    AlreadySignedOn,
    OpenDefinition,
    NameInUse,
    ObjectNotFound,
    Locked,
    /// With the workspace's identification.
    NotSaved(String),
    QuotaUsedUp,
    Denied(Denial),
    Library(Refusal),
    Failed(Error),
}

impl Refused {
    pub fn incorrect(cause: impl Into<String>) -> Self {
        Self::Incorrect(cause.into())
    }

    pub fn message(&self) -> String {
        match self {
            Self::Incorrect(_) | Self::Foreign(_) => "INCORRECT COMMAND",
            Self::AlreadySignedOn => "ALREADY SIGNED ON",
            Self::OpenDefinition => "NOT WITH OPEN DEFINITION",
            Self::NameInUse => "NOT GROUPED, NAME IN USE",
            Self::ObjectNotFound => "OBJECT NOT FOUND",
            Self::Locked => "WS LOCKED",
            Self::NotSaved(own) => return format!("NOT SAVED, THIS WS IS {own}"),
            Self::QuotaUsedUp => "NOT SAVED, WS QUOTA USED UP",
            Self::Denied(Denial::Unknown) => "NUMBER NOT IN SYSTEM",
            Self::Denied(Denial::InUse) => "NUMBER IN USE",
            Self::Denied(Denial::LockedOut) => "NUMBER LOCKED OUT",
            Self::Denied(Denial::Failed(_)) => "INCORRECT COMMAND",
            Self::Library(Refusal::Improper(_)) => "IMPROPER LIBRARY REFERENCE",
            Self::Library(Refusal::NoSpace(_)) => "NO SPACE",
            Self::Failed(error) if error.kind() == ErrorKind::WsFull => "WS FULL",
            Self::Failed(error) if error.kind() == ErrorKind::SymbolTableFull => {
                "SYMBOL TABLE FULL"
            }
            Self::Library(Refusal::NotFound | Refusal::Unreadable(_)) | Self::Failed(_) => {
                "WS NOT FOUND"
            }
        }
        .to_owned()
    }

    pub fn cause(&self) -> String {
        match self {
            Self::Incorrect(cause)
            | Self::Foreign(cause)
            | Self::Library(
                Refusal::Improper(cause) | Refusal::NoSpace(cause) | Refusal::Unreadable(cause),
            ) => cause,
            Self::AlreadySignedOn => "a number after ) signs on, and you are signed on",
            Self::OpenDefinition => "close the definition with ∇ first",
            Self::NameInUse => "a variable or function has that name",
            Self::ObjectNotFound => "that workspace has no such global name",
            Self::Locked => "the key is wrong or missing, or is given where there is none",
            Self::NotSaved(_) => {
                "name the workspace; to replace one that exists, first take its name with )WSID"
            }
            Self::Library(Refusal::NotFound) => "there is no such workspace; )LIB lists a library",
            Self::QuotaUsedUp => "you have saved as many workspaces as you may; )DROP one",
            Self::Denied(denial) => return denial.to_string(),
            Self::Failed(error) => error.cause(),
        }
        .to_owned()
    }

    /// Whether the paper's words leave out something that the user must know.
    pub fn is_notable(&self) -> bool {
        matches!(
            self,
            Self::Foreign(_)
                | Self::Failed(_)
                | Self::Denied(Denial::Failed(_))
                | Self::Library(Refusal::NoSpace(_) | Refusal::Unreadable(_))
        )
    }
}

impl From<Refusal> for Refused {
    fn from(refusal: Refusal) -> Self {
        Self::Library(refusal)
    }
}

impl From<Denial> for Refused {
    fn from(denial: Denial) -> Self {
        Self::Denied(denial)
    }
}

impl From<Error> for Refused {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
