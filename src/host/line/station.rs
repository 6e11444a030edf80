//! A caller's terminal, as the session sees it.

use std::sync::Arc;

use super::{Incoming, Line};
use crate::attention::Attention;
use crate::charset::Row;
use crate::machine::{Manner, Model, Prompt, PromptKind, Reading, Status, Terminal};
use crate::terminal::tell;
use crate::terminal::{self, Message, Request, Spelling, harmless};

/// Longer text goes in pieces, so that the backlog stays near its limit.
const PIECE: usize = 4096;

pub struct Station {
    line: Arc<Line>,
    spelling: Spelling,
}

impl Station {
    pub fn new(line: Arc<Line>) -> Self {
        let spelling = Spelling::new(line.state().device);
        Self { line, spelling }
    }

    fn spelling(&self) -> Spelling {
        Spelling {
            device: self.line.state().device,
            ..self.spelling
        }
    }

    /// `None` if no more will be typed.
    fn next_incoming(&self) -> Option<Incoming> {
        let line = &*self.line;
        line.wait(|| {
            let mut state = line.state();
            if line.attention.is_hung_up() {
                return Some(None);
            }
            let Some((incoming, cost)) = state.incoming.pop_front() else {
                return state.input_ended.then_some(None);
            };
            (state.typing, state.at_margin) = (false, true);
            state.typed_ahead -= cost;
            line.taken.notify_one();
            Some(Some(incoming))
        })?
    }
}

impl Terminal for Station {
    /// Any of this may have come from another user, by a shared variable or a workspace.
    fn print(&mut self, mut text: &str) {
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(PIECE));
            self.line.send(Message::Print(harmless(piece)));
            text = rest;
        }
    }

    fn read(&mut self, prompt: &Prompt) -> Reading {
        self.read_as(prompt, Manner::default())
    }

    fn read_as(&mut self, prompt: &Prompt, manner: Manner) -> Reading {
        let line = &*self.line;
        if line.attention.is_hung_up() {
            return Reading::HangUp;
        }
        let row = harmless(prompt.row);
        let prompt = Prompt {
            row: &row,
            ..*prompt
        };
        loop {
            line.unlock_keyboard(prompt.kind == PromptKind::Plain);
            line.send(Message::Read(Request::new(&prompt).in_manner(manner)));
            let reading = match self.next_incoming() {
                None => {
                    line.hang_up();
                    return Reading::HangUp;
                }
                Some(Incoming::TooLong) => {
                    line.send(Message::Print("RESEND\n".into()));
                    line.send(Message::Warning(
                        "the line is too long for this host".into(),
                    ));
                    continue;
                }
                Some(Incoming::Reading(reading)) => reading,
                Some(Incoming::Text(text)) => {
                    let mut typed = terminal::Line::new(&prompt, self.spelling(), Row::default());
                    typed.raw = manner.raw;
                    typed.type_text(&text);
                    typed.submit().0
                }
            };
            line.print_letters();
            return reading;
        }
    }

    fn attention(&self) -> Attention {
        self.line.attention.clone()
    }

    fn set_status(&mut self, status: &Status) {
        self.spelling.follow(status);
        self.line.send(Message::Status(status.clone()));
    }

    fn hint(&mut self, text: &str) {
        self.line.send(Message::Hint(brief(text)));
    }

    /// Once the caller has gone, a failure to save their work must still be heard of.
    fn warn(&mut self, text: &str) {
        if self.line.attention.is_hung_up() {
            tell(&brief(text));
        }
        self.line.send(Message::Warning(brief(text)));
    }

    fn flush(&mut self) {}

    fn columns(&self, text: &str) -> usize {
        self.spelling().columns(text)
    }

    fn caret(&self) -> char {
        self.spelling().caret()
    }

    fn model(&self) -> Model {
        self.spelling().device.model
    }
}

fn brief(text: &str) -> String {
    text[..text.floor_char_boundary(PIECE)].to_owned()
}
