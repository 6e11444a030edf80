//! Why a library or a file did not do what was asked.

use std::io;
use std::path::Path;

use crate::error::{Error, ErrorKind};

/// The kind decides what the paper says. The text is the cause in plain words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("there is no such workspace")]
    NotFound,
    /// It is against the rules of the libraries.
    #[error("{0}")]
    Improper(String),
    /// It could not be written, or does not fit the workspace.
    #[error("{0}")]
    NoSpace(String),
    #[error("{0}")]
    Unreadable(String),
}

pub(super) type Result<T> = std::result::Result<T, Refusal>;

pub(super) fn unreadable(cause: impl Into<String>) -> Refusal {
    Refusal::Unreadable(cause.into())
}

impl Refusal {
    /// Says where it happened, ahead of the cause.
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::NotFound => self,
            Self::Improper(cause) => Self::Improper(format!("{place}: {cause}")),
            Self::NoSpace(cause) => Self::NoSpace(format!("{place}: {cause}")),
            Self::Unreadable(cause) => Self::Unreadable(format!("{place}: {cause}")),
        }
    }

    pub(super) fn reading(path: &Path, error: &io::Error) -> Self {
        Self::Unreadable(format!("cannot read {}: {error}", path.display()))
    }

    pub(super) fn writing(path: &Path, error: &io::Error) -> Self {
        Self::NoSpace(format!("cannot write {}: {error}", path.display()))
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::WsFull => Self::NoSpace(error.cause().into()),
            _ => unreadable(error.cause()),
        }
    }
}
