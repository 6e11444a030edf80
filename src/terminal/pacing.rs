//! How long printing takes. The time is passed in, so a test can be its own clock.
//!
//! A character takes as long as the codes that carry it, so shifts, backspaces and font
//! changes are paid for without a table of their own.

use std::time::Duration;

use super::Device;
use super::wire::Encoder;
use crate::charset::NEWLINE;

/// APL\360 allowed this many idles for a carrier whose place it did not know.
pub const IDLES_AFTER_ATTENTION: usize = 15;

#[derive(Debug)]
pub struct Pacer {
    device: &'static Device,
    encoder: Encoder,
    /// When the printer can take the next character. `None` if it has been standing idle.
    free_at: Option<Duration>,
}

impl Pacer {
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            encoder: Encoder::new(device),
            free_at: None,
        }
    }

    /// The codes that carry a character on a live line.
    pub fn codes(&mut self, character: char) -> Vec<u8> {
        let mut codes = Vec::new();
        if character == NEWLINE && self.device.is_ascii() {
            codes.push(b'\r');
        }
        (self.encoder).encode(character.encode_utf8(&mut [0; 4]), &mut codes);
        codes
    }

    /// The character times that a character takes, given its codes and the carrier's column.
    pub fn character_times(&self, character: char, codes: &[u8], column: usize) -> usize {
        match character {
            // Idles give the carrier time to get home, at about ten columns each.
            NEWLINE if self.device.is_selectric() => codes.len() + ((column + 1) / 10).max(1),
            NEWLINE if self.device.is_teletype() => codes.len() + 1,
            _ if self.device.code().is_some() => codes.len(),
            _ => 1,
        }
    }

    /// The character times for which the computer waits after the typist's RETURN.
    pub fn pause_after_entry(&self, column: usize) -> usize {
        (column.saturating_sub(40) / 10).clamp(1, 10)
    }

    /// Until when the printer is busy, if it still is.
    pub fn busy_until(&self, now: Duration) -> Option<Duration> {
        self.free_at.filter(|&free_at| free_at > now)
    }

    /// Adds work. It follows straight on from the last, so a late wake-up loses no time.
    pub fn spend(&mut self, now: Duration, character_times: usize, pace: f64) {
        let time = Duration::from_secs_f64(character_times as f64 / pace);
        self.free_at = Some(self.free_at.unwrap_or(now) + time);
    }

    /// Notes that there was nothing to print.
    pub fn rest(&mut self) {
        self.free_at = None;
    }
}
