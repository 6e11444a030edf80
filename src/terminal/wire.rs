//! Between inner characters and the bytes on a terminal's line.
//!
//! A six-bit code travels one to a byte, with the shift codes that a 2741 sent. Both ends keep
//! the state that a real terminal had: its shift, or the font that is selected.

use super::Device;
use crate::charset::{BACKSPACE, Code, LINE_FEED, NEWLINE, Position, to_unicode};

/// The control codes, which both six-bit codes share.
pub mod six_bit {
    pub const SHIFT_UP: u8 = 0x0E;
    pub const END_OF_TRANSMISSION: u8 = 0x0F;
    /// "Circle D". Anywhere but at the start of a transmission it is a glyph.
    pub const END_OF_ADDRESS: u8 = 0x0B;
    pub const LINE_FEED: u8 = 0x1D;
    pub const NEWLINE: u8 = 0x2D;
    pub const BACKSPACE: u8 = 0x2E;
    pub const TAB: u8 = 0x3D;
    pub const SHIFT_DOWN: u8 = 0x3E;
    pub const LAST: u8 = 0x3F;
}

/// DEC printed this, `[` on `]`, for a character that has no glyph.
const SQUISH_QUAD: char = '⌷';

#[derive(Clone, Debug)]
pub struct Encoder {
    device: &'static Device,
    shifted: bool,
    /// Unknown until the first character has selected one.
    apl_font: Option<bool>,
    /// The dialect's rule of this name.
    pub underscores_delta: bool,
}

impl Encoder {
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            shifted: false,
            apl_font: None,
            underscores_delta: false,
        }
    }

    pub fn encode(&mut self, text: &str, bytes: &mut Vec<u8>) {
        match self.device.code() {
            Some(code) => text.chars().for_each(|c| self.character(code, c, bytes)),
            None if text.is_ascii() => bytes.extend_from_slice(text.as_bytes()),
            None if self.underscores_delta && text.contains('⍙') => {
                bytes.extend_from_slice(to_unicode(text).replace('⍙', "∆\u{332}").as_bytes());
            }
            None => bytes.extend_from_slice(to_unicode(text).as_bytes()),
        }
    }

    /// Leaves the terminal as it was found: unshifted, and in its ASCII font.
    pub fn finish(&mut self, bytes: &mut Vec<u8>) {
        self.shift(false, bytes);
        if self.apl_font.is_some() {
            self.select_font(false, bytes);
        }
    }

    /// Whether the character arrives as itself.
    pub fn carries(&self, character: char) -> bool {
        match self.device.code() {
            _ if character == BACKSPACE => !self.device.is_teletype(),
            _ if matches!(character, NEWLINE | LINE_FEED) => true,
            Some(code) => code.strikes(character).is_some() || self.in_ascii_font(character),
            None => character.is_ascii() || !self.device.is_teletype(),
        }
    }

    fn in_ascii_font(&self, character: char) -> bool {
        self.device.fonts.is_some() && character.is_ascii_graphic()
    }

    fn character(&mut self, code: Code, character: char, bytes: &mut Vec<u8>) {
        match (character, code.is_six_bit()) {
            (NEWLINE, true) => {
                self.shift(false, bytes);
                bytes.push(six_bit::NEWLINE);
            }
            (LINE_FEED, true) => bytes.push(six_bit::LINE_FEED),
            (BACKSPACE, true) => {
                self.shift(true, bytes);
                bytes.push(six_bit::BACKSPACE);
            }
            (..' ', false) => bytes.push(character as u8),
            _ => match code.strikes(character) {
                Some((first, second)) => {
                    self.strike(first, bytes);
                    if let Some(second) = second {
                        self.character(code, BACKSPACE, bytes);
                        self.strike(second, bytes);
                    }
                }
                None if self.in_ascii_font(character) => {
                    self.select_font(false, bytes);
                    bytes.push(character as u8);
                }
                None if character.is_ascii_lowercase() => {
                    self.character(code, character.to_ascii_uppercase(), bytes);
                }
                None => self.character(code, SQUISH_QUAD, bytes),
            },
        }
    }

    fn strike(&mut self, position: Position, bytes: &mut Vec<u8>) {
        self.select_font(true, bytes);
        self.shift(position.shifted, bytes);
        bytes.push(position.number);
    }

    fn shift(&mut self, shifted: bool, bytes: &mut Vec<u8>) {
        if std::mem::replace(&mut self.shifted, shifted) != shifted {
            let code = [six_bit::SHIFT_DOWN, six_bit::SHIFT_UP][usize::from(shifted)];
            bytes.push(code);
        }
    }

    fn select_font(&mut self, apl: bool, bytes: &mut Vec<u8>) {
        if let Some(fonts) = &self.device.fonts
            && self.apl_font.replace(apl) != Some(apl)
        {
            bytes.extend_from_slice(if apl { fonts.apl } else { fonts.ascii });
        }
    }
}

#[derive(Clone, Debug)]
pub struct Decoder {
    device: &'static Device,
    shifted: bool,
    apl_font: bool,
    between_transmissions: bool,
}

impl Decoder {
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            shifted: false,
            apl_font: true,
            between_transmissions: false,
        }
    }

    /// For a live line, where a transmission opens with its own code and the font starts as ASCII.
    pub fn on_line(device: &'static Device) -> Self {
        Self {
            apl_font: device.fonts.is_none(),
            between_transmissions: true,
            ..Self::new(device)
        }
    }

    pub fn in_apl_font(&self) -> bool {
        self.apl_font
    }

    /// The character that one code stands for, if any. What is beyond ASCII passes unchanged.
    pub fn decode(&mut self, unit: char) -> Option<char> {
        let (Some(code), Ok(number @ ..0x80)) = (self.device.code(), u8::try_from(unit)) else {
            return Some(unit);
        };
        if code.is_six_bit() {
            return self.six_bit(code, number);
        }
        match number {
            0x0E | 0x0F if self.device.fonts.is_some() => self.apl_font = number == 0x0E,
            // Padding, and font changes that mean nothing here or whose second half will follow.
            0x00 | 0x0E | 0x0F | 0x1B => {}
            b'!'..=b'~' if self.apl_font => {
                let shifted = false;
                return code.glyph(Position { number, shifted });
            }
            _ => return Some(unit),
        }
        None
    }

    fn six_bit(&mut self, code: Code, number: u8) -> Option<char> {
        let opens = std::mem::take(&mut self.between_transmissions);
        match number {
            six_bit::END_OF_ADDRESS if opens => {}
            six_bit::END_OF_TRANSMISSION => {
                self.shifted = false;
                self.between_transmissions = true;
            }
            six_bit::SHIFT_UP => self.shifted = true,
            six_bit::SHIFT_DOWN => self.shifted = false,
            six_bit::NEWLINE => return Some(NEWLINE),
            six_bit::LINE_FEED => return Some(LINE_FEED),
            six_bit::BACKSPACE => return Some(BACKSPACE),
            six_bit::TAB => return Some(' '),
            _ => {
                let shifted = self.shifted;
                return code.glyph(Position { number, shifted });
            }
        }
        None
    }
}
