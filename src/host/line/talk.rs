//! The thread that writes to a caller, in frames or in a terminal's own code.

use std::io::Write;
use std::sync::PoisonError;

use super::{Line, Outgoing};
use crate::charset::{BACKSPACE, LINE_FEED, NEWLINE};
use crate::machine::{Prompt, PromptKind};
use crate::terminal::{Device, Down, Encoder, Message, Spelling, six_bit};

impl Line {
    pub(super) fn talk(&self) {
        let mut printer = Printer::new(self.state().device);
        // The first prompt is made before the caller has said what it is.
        let mut opening = Vec::new();
        loop {
            let waited = self.spoken.wait_while(self.state(), |state| {
                state.outgoing.is_empty() && !state.session_ended
            });
            let mut state = waited.unwrap_or_else(PoisonError::into_inner);
            let (batch, is_framed) = (std::mem::take(&mut state.outgoing), state.framed);
            printer.sends_return = state.sends_return;
            let was_full = std::mem::take(&mut state.backlog) >= super::BACKLOG;
            drop(state);
            if was_full {
                self.attention.wake();
            }
            if batch.is_empty() {
                break;
            }
            let mut bytes = Vec::new();
            if is_framed {
                bytes.append(&mut opening);
            }
            for outgoing in batch {
                match outgoing {
                    Outgoing::Bytes(answers) => bytes.extend(answers),
                    Outgoing::Notice(text) if is_framed => {
                        bytes.extend(Down::Message(Message::Warning(text.into())).encode());
                    }
                    Outgoing::Notice(text) => printer.notice(text, &mut bytes),
                    Outgoing::Down(down) if is_framed => bytes.extend(down.encode()),
                    Outgoing::Down(down) => {
                        if !printer.has_prompted {
                            opening.extend(down.encode());
                        }
                        printer.obey(down, &mut bytes);
                    }
                }
            }
            if (&self.stream).write_all(&bytes).is_err() {
                self.hang_up();
                break;
            }
        }
        self.state().output_ended = true;
        self.attention.wake();
    }
}

/// A terminal that prints its own keys, and has no status line.
struct Printer {
    spelling: Spelling,
    encoder: Encoder,
    sends_return: bool,
    at_margin: bool,
    has_prompted: bool,
    /// A transmission to a 2741 has been opened, which locks its keyboard.
    transmitting: bool,
}

impl Printer {
    fn new(device: &'static Device) -> Self {
        Self {
            spelling: Spelling::new(device),
            encoder: Encoder::new(device),
            sends_return: false,
            at_margin: true,
            has_prompted: false,
            transmitting: false,
        }
    }

    fn obey(&mut self, down: Down, bytes: &mut Vec<u8>) {
        match down {
            Down::Resume => self.return_carrier(bytes),
            Down::Message(Message::Print(text)) => self.print(&self.spelling.spell(&text), bytes),
            Down::Message(Message::Read(request)) => self.prompt(&request.prompt(), bytes),
            Down::Message(Message::Status(status)) => self.spelling.follow(&status),
            Down::Message(Message::Hint(_) | Message::Warning(_) | Message::Device(_)) => {}
        }
    }

    fn notice(&mut self, text: &str, bytes: &mut Vec<u8>) {
        self.print(&format!("\ntypeball: {text}\n"), bytes);
    }

    fn print(&mut self, text: &str, bytes: &mut Vec<u8>) {
        let is_selectric = self.spelling.device.is_selectric();
        if is_selectric && !text.is_empty() && !std::mem::replace(&mut self.transmitting, true) {
            bytes.push(six_bit::END_OF_ADDRESS);
        }
        for piece in text.split_inclusive([NEWLINE, LINE_FEED]) {
            self.at_margin = piece.ends_with(NEWLINE);
            match piece.strip_suffix([NEWLINE, LINE_FEED]) {
                Some(piece) if !is_selectric => {
                    self.encoder.encode(piece, bytes);
                    bytes.extend((self.at_margin && self.sends_return).then_some(b'\r'));
                    bytes.push(b'\n');
                }
                _ => self.encoder.encode(piece, bytes),
            }
        }
    }

    fn return_carrier(&mut self, bytes: &mut Vec<u8>) {
        if !self.at_margin {
            self.print("\n", bytes);
        }
    }

    fn prompt(&mut self, prompt: &Prompt, bytes: &mut Vec<u8>) {
        if prompt.kind != PromptKind::Continued {
            self.return_carrier(bytes);
            let mut text = self.spelling.spell(prompt.row).into_owned();
            let (mut column, carrier) = (text.chars().count(), self.spelling.carrier(prompt));
            // A Teletype cannot back up, so the typist works underneath.
            if column > carrier && self.spelling.device.is_teletype() {
                (text, column) = (text + "\n", 0);
            }
            let motion = if column < carrier { ' ' } else { BACKSPACE };
            text.extend(std::iter::repeat_n(motion, column.abs_diff(carrier)));
            self.print(&text, bytes);
        }
        if self.spelling.device.is_selectric() && self.has_prompted {
            self.encoder.finish(bytes);
            bytes.push(six_bit::END_OF_TRANSMISSION);
        }
        // The typist's own RETURN comes next.
        (self.at_margin, self.has_prompted, self.transmitting) = (true, true, false);
    }
}
