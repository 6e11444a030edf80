//! What a session asks of a computer that it shares with others.

use super::User;

/// The operator's port, which prints as `OPR`.
pub const OPERATORS_PORT: u32 = 0;

/// What a terminal is told in place of a workspace's name, while there is none.
pub const NOT_SIGNED_ON: &str = "NOT SIGNED ON";

/// What became of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Made,
    /// ATTN was pressed first, or the receiver left.
    Lost,
    /// No other user is at that port.
    NoReceiver,
}

/// What only the operator may ask.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    /// Opens an account, or changes whichever of its particulars are given.
    Add {
        number: u32,
        name: String,
        lock: Option<String>,
        workspaces: Option<u32>,
    },
    Delete(u32),
    LockOut(u32, bool),
    /// Forces the user of a port off.
    Bounce(u32),
    /// Sets the line that is printed before each sign-on.
    Greet(String),
    /// Prints a line at every terminal.
    Announce(String),
}

/// Why an account cannot be used or changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Denial {
    #[error("there is no such account, or that is not its lock")]
    Unknown,
    #[error("that account is signed on")]
    InUse,
    #[error("that account is locked out")]
    LockedOut,
    #[error("{0}")]
    Failed(String),
}

impl From<crate::library::Refusal> for Denial {
    fn from(refusal: crate::library::Refusal) -> Self {
        Self::Failed(refusal.to_string())
    }
}

/// Messages that arrive are printed by the terminal, and never pass through the session.
pub trait Exchange {
    fn users(&self) -> Vec<User>;
    /// Waits until the text has been printed at another port.
    fn send(&self, port: u32, text: &str) -> Delivery;
    /// Waits for any message, or for ATTN.
    fn await_reply(&self);
    fn accept_messages(&self, accepts: bool);
    /// Changes this user's lock, or removes it.
    fn change_lock(&self, lock: Option<&str>) -> Result<(), Denial>;
    fn obey(&self, order: Order) -> Result<(), Denial>;
}

/// A port, as it is printed.
pub fn port_name(port: u32) -> String {
    match port {
        OPERATORS_PORT => "OPR".to_owned(),
        _ => format!("{port:03}"),
    }
}
