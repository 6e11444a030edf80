//! The one reader for text, whether a script, a listing or a pipe.
//!
//! It takes UTF-8 or UTF-16, with or without a byte-order mark; LF, CR LF or CR; form feeds;
//! and the Ctrl-Z that DOS and CP/M left at the end. It is fed bytes as they come and gives up
//! each line as soon as it has ended, so that it never waits on a pipe for the byte after a CR.

use std::collections::VecDeque;

/// Nothing longer is a line of text, and an endless one must not use up the memory.
const LONGEST_LINE: usize = 64 << 20;
const FORM_FEED: u16 = 0x0C;
const CONTROL_Z: char = '\u{1a}';

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct TextError {
    /// Counted from 1.
    pub line: usize,
    pub cause: String,
}

/// Reads a whole text. In the result every line, the last included, ends in one `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, TextError> {
    let mut reader = TextReader::default();
    reader.feed(bytes);
    reader.finish();
    let mut text = String::with_capacity(bytes.len());
    while let Some(line) = reader.next_line() {
        text.push_str(&line?);
        text.push('\n');
    }
    Ok(text)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
}

#[derive(Debug, Default)]
pub struct TextReader {
    encoding: Option<Encoding>,
    /// Bytes that do not yet make a code unit, or do not yet tell the encoding.
    waiting: Vec<u8>,
    /// The code units of the unfinished line.
    units: Vec<u16>,
    /// The unit that ended the last line, if nothing has come since.
    ended_by: Option<u16>,
    lines_ended: usize,
    ready: VecDeque<Result<String, TextError>>,
    finished: bool,
    failed: bool,
}

impl TextReader {
    pub fn feed(&mut self, bytes: &[u8]) {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.extend_from_slice(bytes);
        self.encoding = self.encoding.or_else(|| recognise(&waiting));
        match self.encoding {
            None => self.waiting = waiting,
            Some(Encoding::Utf8) => waiting.iter().for_each(|&byte| self.take(byte.into())),
            Some(Encoding::Utf16 { big_endian }) => {
                let (pairs, rest) = waiting.as_chunks();
                for &pair in pairs {
                    let unit = u16::from_le_bytes(pair);
                    self.take(if big_endian { unit.swap_bytes() } else { unit });
                }
                self.waiting = rest.to_vec();
            }
        }
    }

    /// Notes that no more bytes will come.
    pub fn finish(&mut self) {
        self.finished = true;
        self.encoding.get_or_insert(Encoding::Utf8);
        self.feed(&[]);
        if !self.waiting.is_empty() {
            self.fail("the UTF-16 text is cut off in the middle of a character".into());
        } else if !self.units.is_empty() {
            self.end_line();
        }
    }

    /// The next line that has ended, without its ending. Nothing follows an error.
    pub fn next_line(&mut self) -> Option<Result<String, TextError>> {
        self.ready.pop_front()
    }

    pub fn is_exhausted(&self) -> bool {
        self.finished && self.ready.is_empty()
    }

    /// Gives up at the line now being read.
    pub fn fail(&mut self, cause: String) {
        if !std::mem::replace(&mut self.failed, true) {
            let line = self.lines_ended + 1;
            self.ready.push_back(Err(TextError { line, cause }));
        }
        self.units.clear();
    }

    fn take(&mut self, unit: u16) {
        const CR: u16 = 0x0D;
        const LF: u16 = 0x0A;
        match (self.ended_by.take(), unit) {
            _ if self.failed => {}
            (Some(CR), LF) => {}
            (ended_by, CR | LF) => {
                // A page break is no line, even when it is given one to itself.
                if ended_by != Some(FORM_FEED) {
                    self.end_line();
                }
                self.lines_ended += 1;
                self.ended_by = Some(unit);
            }
            (_, FORM_FEED) => {
                if !self.units.is_empty() {
                    self.end_line();
                }
                self.ended_by = Some(unit);
            }
            _ if self.units.len() >= LONGEST_LINE => {
                self.fail("the line is over 64 MiB long, so this is not text".into());
            }
            _ => self.units.push(unit),
        }
    }

    fn end_line(&mut self) {
        let mut line = match self.line_text() {
            Ok(line) => line,
            Err(cause) => return self.fail(cause),
        };
        self.units.clear();
        if self.lines_ended == 0 && line.starts_with('\u{feff}') {
            line.remove(0);
        }
        let unpadded = line.trim_end_matches([CONTROL_Z, '\0']).len();
        if line[unpadded..].starts_with(CONTROL_Z) {
            line.truncate(unpadded);
            if line.is_empty() {
                return;
            }
        }
        if line.contains('\0') {
            return self.fail("there is a zero byte, so this is not text".into());
        }
        self.ready.push_back(Ok(line));
    }

    fn line_text(&self) -> Result<String, String> {
        if self.encoding != Some(Encoding::Utf8) {
            return String::from_utf16(&self.units)
                .map_err(|_| "the UTF-16 text has half of a surrogate pair".into());
        }
        String::from_utf8(self.units.iter().map(|&unit| unit as u8).collect()).map_err(|error| {
            let byte = error.as_bytes()[error.utf8_error().valid_up_to()];
            format!("the byte {byte:02X} is not UTF-8; save the text as UTF-8 or UTF-16")
        })
    }
}

/// Tells the encoding from the first bytes, unless they are too few.
fn recognise(start: &[u8]) -> Option<Encoding> {
    match start {
        [] | [0xFE | 0xFF | 0] => None,
        [0xFF, 0xFE, ..] => Some(Encoding::Utf16 { big_endian: false }),
        [0xFE, 0xFF, ..] => Some(Encoding::Utf16 { big_endian: true }),
        _ => {
            // With no mark, UTF-16 shows by the zero high bytes of its ASCII characters.
            let (pairs, _) = start[..start.len().min(512)].as_chunks::<2>();
            let ascii = |high: usize| {
                let is_ascii = |pair: &&[u8; 2]| pair[high] == 0 && pair[1 - high] != 0;
                pairs.iter().filter(is_ascii).count()
            };
            let (big, little) = (ascii(0), ascii(1));
            let padded = pairs.contains(&[0, 0]);
            Some(if !padded && big.max(little) * 4 > pairs.len() {
                let big_endian = big > little;
                Encoding::Utf16 { big_endian }
            } else {
                Encoding::Utf8
            })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "∇F\n\n⍳3 4\n";

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_form_of_a_text_reads_as_the_clean_one() {
        let forms = [
            "\u{feff}∇F\n\n⍳3 4\n",
            "∇F\r\n\r\n⍳3 4\r\n\u{1a}",
            "∇F\r\r⍳3 4",
            "\u{c}∇F\n\u{c}\r\n\n⍳3 4\u{1a}\u{1a}",
            "∇F\u{c}\n\n⍳3 4\n\u{c}",
        ];
        for form in forms {
            let (little, big) = (utf16(form, u16::to_le_bytes), utf16(form, u16::to_be_bytes));
            for bytes in [form.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).as_deref(), Ok(CLEAN), "{bytes:?}");
            }
        }
        assert_eq!(decode(b"1\n\x1a\0\0\0").as_deref(), Ok("1\n"));
    }

    #[test]
    fn a_line_is_given_up_as_soon_as_it_ends() {
        let mut reader = TextReader::default();
        for byte in utf16("\u{feff}⍳3\r", u16::to_le_bytes) {
            assert_eq!(reader.next_line(), None);
            reader.feed(&[byte]);
        }
        assert_eq!(reader.next_line(), Some(Ok("⍳3".into())));
    }

    #[test]
    fn an_error_names_its_cause_and_line() {
        let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert!(message(b"1\r\n2\r\n3\xD74").starts_with("line 3: the byte D7"));
        assert!(message(b"1234567\n2\x003456789").starts_with("line 2: there is a zero"));
        assert!(message(b"\xFF\xFE1\0\n\0x").starts_with("line 2: the UTF-16 text is cut"));
    }
}
