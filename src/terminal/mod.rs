//! Terminals without a screen: the carrier, the paper, line codes and pacing.

mod device;
mod entry;
mod line;
mod pipe;
mod signals;
mod source;
mod spelling;
mod transcript;
mod wire;

pub use device::*;
pub use pipe::*;
pub use signals::*;
pub use source::*;
pub use transcript::*;

/// Why a terminal could not be attached, or had to stop.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct TerminalError(pub String);

impl TerminalError {
    /// Makes an error of a failure, with what it concerns in front.
    pub fn about<E: std::fmt::Display>(subject: impl std::fmt::Display) -> impl Fn(E) -> Self {
        move |cause| Self(format!("{subject}: {cause}"))
    }
}
