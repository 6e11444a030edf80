//! APL errors. The kind decides what the paper says, in the dialect's words; the cause is
//! the emulator's own explanation, and goes only to the status line or standard error.

use std::borrow::Cow;

/// The class of an error, before a dialect gives it a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Syntax,
    Value,
    Domain,
    /// A number of the right type outside the allowed set. Most systems call it a domain error.
    Range,
    Rank,
    Length,
    Index,
    Depth,
    Nonce,
    Limit,
    WsFull,
    Interrupt,
    /// A setting that the operation needs has no valid value.
    Implicit,
    InterfaceQuota,
    /// A malformed list of `⎕FMT` phrases.
    Format,
    SymbolTableFull,
    /// An event that is known only by its number in the dialect, such as a signalled one.
    Event(u16),
}

/// One pointer wide, so that a `Result` costs the evaluator nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    cause: Cow<'static, str>,
    notable: bool,
    message: Option<String>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl ErrorKind {
    /// An error of this kind, with its cause in plain words: "left has 2 items, right has 3".
    #[cold]
    pub fn because(self, cause: impl Into<Cow<'static, str>>) -> Error {
        Error(Box::new(Details {
            kind: self,
            cause: cause.into(),
            notable: false,
            message: None,
        }))
    }
}

impl Error {
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// Marks a cause that the paper cannot convey, so that it is told even without a screen.
    pub fn notable(mut self) -> Self {
        self.0.notable = true;
        self
    }

    /// Gives the paper other words than the dialect's own for this kind.
    pub fn with_message(mut self, message: String) -> Self {
        self.0.message = Some(message);
        self
    }

    pub fn message(&self) -> Option<&str> {
        self.0.message.as_deref()
    }

    pub fn is_notable(&self) -> bool {
        self.0.notable
    }
}
