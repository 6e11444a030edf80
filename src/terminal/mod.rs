//! Terminals without a screen: the carrier, the paper, line codes and pacing.
//!
//! A [`Device`] says what a terminal is. A session reaches one either through the `pipe`, with
//! nobody there, or through a [`Link`] to the [`Console`], which takes keys and keeps the paper.
//! Both type on a `Line`, so an entry means the same however it arrives.

mod console;
mod device;
mod entry;
mod frames;
mod harmless;
mod keyboard;
mod line;
mod link;
mod network;
mod pacing;
mod paper;
mod pipe;
mod preferences;
pub mod printout;
mod signals;
mod source;
mod spelling;
mod telnet;
mod transcript;
mod translate;
mod window;
mod wire;

pub use console::*;
pub use device::*;
pub use frames::{ANSWER, CALL, Down, Up};
pub use harmless::{harmless, plain_lines, tell};
pub use keyboard::Key;
pub use line::Line;
pub use link::*;
pub use network::*;
pub use paper::*;
pub use pipe::*;
pub use preferences::*;
pub use signals::*;
pub use source::*;
pub use spelling::Spelling;
pub use telnet::Telnet;
pub use transcript::*;
pub use translate::*;
pub use window::Window;
pub use wire::{Decoder, Encoder, six_bit};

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
