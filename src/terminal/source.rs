//! From the bytes of a file or a pipe, in a terminal's code, to lines of Unicode.

use super::Device;
use super::wire::{Decoder, six_bit};
use crate::charset::{TextError, TextReader};

pub struct Source {
    device: &'static Device,
    decoder: Decoder,
    text: TextReader,
    /// Whether the eighth bit is parity. The first bytes that have it set decide.
    parity: Option<bool>,
}

impl Source {
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            decoder: Decoder::new(device),
            text: TextReader::default(),
            parity: None,
        }
    }

    /// All the lines of a file.
    pub fn read_all(device: &'static Device, bytes: &[u8]) -> Result<Vec<String>, TextError> {
        let mut source = Self::new(device);
        source.feed(bytes);
        source.finish();
        std::iter::from_fn(|| source.next_line()).collect()
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        if self.device.is_selectric() {
            self.feed_six_bit(bytes);
        } else if self.device.is_ascii() {
            self.feed_ascii(bytes);
        } else {
            self.text.feed(bytes);
        }
    }

    pub fn finish(&mut self) {
        self.text.finish();
    }

    pub fn next_line(&mut self) -> Option<Result<String, TextError>> {
        let line = self.text.next_line()?;
        if !self.device.is_ascii() {
            return Some(line);
        }
        // A file ends by selecting the ASCII font again, which is no line.
        let selects_font = |line: &String| matches!(line.as_str(), "\u{f}" | "\u{1b}\u{f}");
        if line.as_ref().is_ok_and(selects_font) && self.text.is_exhausted() {
            return None;
        }
        Some(line.map(|line| self.ascii_line(&line)))
    }

    fn feed_six_bit(&mut self, bytes: &[u8]) {
        let codes = bytes.iter().take_while(|&&byte| byte <= six_bit::LAST);
        let glyphs = codes.filter_map(|&byte| self.decoder.decode(byte.into()));
        self.text.feed(glyphs.collect::<String>().as_bytes());
        if let Some(byte) = bytes.iter().find(|&&byte| byte > six_bit::LAST) {
            self.text.fail(format!(
                "the byte {byte:02X} is not in the 2741's six-bit code; for Unicode text, \
                 name the terminal unicode"
            ));
        }
    }

    fn feed_ascii(&mut self, bytes: &[u8]) {
        if self.parity.is_none() && !bytes.is_ascii() {
            let error = str::from_utf8(bytes).err();
            self.parity = Some(error.is_some_and(|error| error.error_len().is_some()));
        }
        let mask = if self.parity == Some(true) {
            0x7F
        } else {
            0xFF
        };
        // Zeros are the padding that gave a carriage time to return.
        let codes = bytes
            .iter()
            .map(|byte| byte & mask)
            .filter(|&code| code != 0);
        self.text.feed(&codes.collect::<Vec<_>>());
    }

    /// Decodes a line, and obeys the editing keys in it.
    fn ascii_line(&mut self, codes: &str) -> String {
        const DELETE: char = '\u{7f}';
        const CONTROL_O: char = '\u{f}';
        const CONTROL_R: char = '\u{12}';
        const CONTROL_U: char = '\u{15}';
        let mut line = String::with_capacity(codes.len());
        for character in codes.chars().filter_map(|code| self.decoder.decode(code)) {
            match character {
                DELETE => drop(line.pop()),
                CONTROL_U => line.clear(),
                CONTROL_O | CONTROL_R => {}
                _ => line.push(character),
            }
        }
        line
    }
}
