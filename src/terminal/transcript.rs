//! Paper as a stream of bytes: standard output when piped, and the log.
//!
//! A line is held until it ends, so that what was struck over can be merged as on paper.

use std::fs::OpenOptions;
use std::io::{self, Write};
use std::path::Path;

use super::wire::Encoder;
use super::{Device, TerminalError, UNICODE};
use crate::charset::{BACKSPACE, LINE_FEED, NEWLINE, Row};
use crate::dialect::TypingRules;

const BUFFER_SIZE: usize = 32 << 10;

pub struct Transcript {
    sink: Box<dyn Write + Send>,
    encoder: Encoder,
    bytes: Vec<u8>,
    /// The present line, and how much of it has had to be sent already.
    line: String,
    sent: usize,
    /// The first failure to write. Nothing is written after it.
    pub failure: Option<io::Error>,
}

impl Transcript {
    pub fn new(device: &'static Device, sink: Box<dyn Write + Send>) -> Self {
        Self {
            sink,
            encoder: Encoder::new(device),
            bytes: Vec::new(),
            line: String::new(),
            sent: 0,
            failure: None,
        }
    }

    /// Opens a log. Like paper, it goes on from where the last session left it.
    pub fn log(path: &Path) -> Result<Self, TerminalError> {
        let file = OpenOptions::new().create(true).append(true).open(path);
        let subject = format!("cannot write the log {}", path.display());
        let file = file.map_err(TerminalError::about(subject))?;
        Ok(Self::new(&UNICODE, Box::new(file)))
    }

    pub fn follow(&mut self, rules: &TypingRules) {
        self.encoder.underscores_delta = rules.underscores_delta;
    }

    pub fn print(&mut self, text: &str) {
        for piece in text.split_inclusive([NEWLINE, LINE_FEED]) {
            if let Some(piece) = piece.strip_suffix(NEWLINE) {
                self.line.push_str(piece);
                self.end_line();
            } else if let Some(piece) = piece.strip_suffix(LINE_FEED) {
                self.line.push_str(piece);
                let column = self.column();
                self.end_line();
                self.line = " ".repeat(column);
            } else {
                self.line.push_str(piece);
            }
            // Bare output may never end its line.
            if self.line.len() > BUFFER_SIZE {
                self.send_unfinished();
                self.line.clear();
                self.sent = 0;
            }
            if self.bytes.len() > BUFFER_SIZE {
                self.write();
            }
        }
    }

    pub fn print_row(&mut self, row: &Row) {
        self.print(&row.text());
        self.end_line();
    }

    /// The carrier's column.
    fn column(&self) -> usize {
        let moved = |column: usize, character| match character {
            BACKSPACE => column.saturating_sub(1),
            _ => column + 1,
        };
        self.line.chars().fold(0, moved)
    }

    /// Ends the line, if one has been begun.
    pub fn return_carrier(&mut self) {
        if !self.line.is_empty() {
            self.end_line();
        }
    }

    /// Writes out everything, even an unfinished line.
    pub fn flush(&mut self) {
        self.send_unfinished();
        self.write();
    }

    /// Writes out the lines that have ended.
    pub fn write(&mut self) {
        if self.failure.is_none() && !self.bytes.is_empty() {
            let written = self.sink.write_all(&self.bytes);
            self.failure = written.and_then(|()| self.sink.flush()).err();
        }
        self.bytes.clear();
    }

    pub fn close(&mut self) {
        self.return_carrier();
        self.encoder.finish(&mut self.bytes);
        self.write();
    }

    fn send_unfinished(&mut self) {
        self.encoder
            .encode(&self.line[self.sent..], &mut self.bytes);
        self.sent = self.line.len();
    }

    fn end_line(&mut self) {
        if self.sent == 0 && self.line.contains(BACKSPACE) {
            self.line = Row::printed(&self.line).text();
        }
        self.line.push(NEWLINE);
        self.send_unfinished();
        self.line.clear();
        self.sent = 0;
    }
}
