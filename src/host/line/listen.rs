//! The thread that reads from a caller: lines, ATTN, silence, and the end of the call.

use std::io::{self, BufRead, BufReader, ErrorKind};
use std::os::fd::AsRawFd;
use std::sync::PoisonError;
use std::time::{Duration, Instant};

use super::{BACKLOG, Incoming, Line, OVERHEAD, Outgoing, State};
use crate::charset::LINE_FEED;
use crate::machine::Reading;
use crate::terminal::{ANSWER, CALL, Decoder, Device, Telnet, Up, six_bit};

/// The bytes in a line. A frame has the line twice, and its own marks.
const LONGEST_LINE: usize = 16 << 10;
const LONGEST_FRAME: usize = 3 * LONGEST_LINE;
/// The bytes that may be typed ahead before the caller is made to wait.
const TYPE_AHEAD: usize = 64 << 10;
const GLANCE: Duration = Duration::from_millis(100);
/// A caller who cannot be heard is probed at the third glance, and at every tenth after that.
const PROBES: (u32, u32) = (3, 10);
const IDLE: &str = "nothing has been typed for too long";

const CONTROL_C: char = '\u{3}';
const SHIFT_OUT: char = '\u{e}';
const CONTROL_U: char = '\u{15}';
const DELETE: char = '\u{7f}';

impl Line {
    pub(super) fn listen(&self, idle: Option<Duration>) {
        let ending = self.take_input(idle).map_err(|error| error.kind());
        // A script closes its half of the line, and then waits for the answers.
        let may_be_script = ending.is_ok() && !self.state().framed;
        // The session must learn that the line has dropped before it finds the input at an end.
        match ending {
            _ if may_be_script => {}
            Err(ErrorKind::WouldBlock | ErrorKind::TimedOut) => self.cut_off(IDLE),
            Ok(()) | Err(_) => self.hang_up(),
        }
        self.state().input_ended = true;
        self.attention.wake();
        if may_be_script {
            self.linger(idle, |_| false);
        }
    }

    fn take_input(&self, idle: Option<Duration>) -> io::Result<()> {
        self.stream.set_read_timeout(idle)?;
        let mut input = BufReader::with_capacity(1024, &self.stream);
        if self.agree_on_frames(&mut input)? {
            return self.take_frames(&mut input, idle);
        }
        let (mut telnet, mut keys) = (Telnet::default(), Keys::new(self.state().device));
        while let Some(byte) = next_byte(&mut input)? {
            let mut answers = Vec::new();
            let data = telnet.receive(byte, &mut answers);
            if !answers.is_empty() {
                let mut state = self.state();
                if state.backlog < BACKLOG {
                    self.queue(&mut state, Outgoing::Bytes(answers));
                }
            }
            let key = data.and_then(|byte| keys.decode(byte));
            match telnet.take_break().then_some(CONTROL_C).or(key) {
                Some(CONTROL_C) if self.state().typing && !keys.typed.is_empty() => {
                    keys.strike(LINE_FEED)
                }
                Some(CONTROL_C) => self.interrupt(),
                Some(end @ ('\r' | '\n')) => {
                    self.state().sends_return |= end == '\r';
                    self.enter(keys.finish(), idle);
                }
                Some(key) => keys.strike(key),
                None => {}
            }
        }
        // A line without its RETURN may be half of one, and is not run.
        Ok(())
    }

    /// A caller who does not want the frames after all says so by telnet.
    fn agree_on_frames(&self, input: &mut impl BufRead) -> io::Result<bool> {
        if !input.fill_buf()?.starts_with(&CALL) {
            return Ok(false);
        }
        input.consume(CALL.len());
        self.queue(&mut self.state(), Outgoing::Bytes(ANSWER.to_vec()));
        if !input.fill_buf()?.starts_with(b"[") {
            return Ok(false);
        }
        let mut state = self.state();
        state.framed = true;
        self.queue(&mut state, Outgoing::Bytes(Vec::new()));
        Ok(true)
    }

    fn take_frames(&self, input: &mut impl BufRead, idle: Option<Duration>) -> io::Result<()> {
        let mut frame = Vec::new();
        while let Some(byte) = next_byte(input)? {
            if byte != b'\n' {
                frame.extend((frame.len() <= LONGEST_FRAME).then_some(byte));
                continue;
            }
            let frame = std::mem::take(&mut frame);
            match Up::decode(&frame) {
                _ if frame.len() > LONGEST_FRAME => self.enter((Incoming::TooLong, 0), idle),
                Some(Up::Device(device)) => self.state().device = device,
                Some(Up::Attention) => self.interrupt(),
                Some(Up::Reading(Reading::HangUp)) => break,
                Some(Up::Reading(reading)) => {
                    self.enter((Incoming::Reading(reading), frame.len()), idle)
                }
                // It may come from a later version.
                None => {}
            }
        }
        Ok(())
    }

    /// Passes a line of so many bytes to the session.
    fn enter(&self, (incoming, length): (Incoming, usize), idle: Option<Duration>) {
        self.linger(idle, |state| state.typed_ahead < TYPE_AHEAD);
        let mut state = self.state();
        if !state.session_ended && !self.attention.is_hung_up() {
            state.typed_ahead += length + OVERHEAD;
            state.incoming.push_back((incoming, length + OVERHEAD));
        }
        drop(state);
        self.attention.wake();
    }

    /// Waits for something, or for the end of the session, while the caller cannot be heard.
    fn linger(&self, idle: Option<Duration>, is_over: impl Fn(&State) -> bool) {
        let start = Instant::now();
        for glance in 1.. {
            let goes_on = |state: &mut State| {
                !is_over(state) && !state.session_ended && !self.attention.is_hung_up()
            };
            let waited = self.taken.wait_timeout_while(self.state(), GLANCE, goes_on);
            if !waited.unwrap_or_else(PoisonError::into_inner).1.timed_out() {
                return;
            }
            if glance % PROBES.1 == PROBES.0 {
                self.probe();
            }
            if !matches!(self.stream.take_error(), Ok(None)) {
                self.hang_up();
            } else if idle.is_some_and(|idle| start.elapsed() > idle) {
                self.cut_off(IDLE);
            }
        }
    }

    /// Only by being written to does a closed line show itself from a half-closed one. An
    /// urgent byte does that without reaching the paper.
    fn probe(&self) {
        let flags = libc::MSG_OOB | libc::MSG_DONTWAIT;
        // SAFETY: the socket is open, and the call reads one byte of a constant.
        unsafe { libc::send(self.stream.as_raw_fd(), c"".as_ptr().cast(), 1, flags) };
    }
}

fn next_byte(input: &mut impl BufRead) -> io::Result<Option<u8>> {
    io::Read::bytes(input).next().transpose()
}

/// The line that a caller without frames is typing.
struct Keys {
    device: &'static Device,
    decoder: Decoder,
    /// UTF-8, unless the caller has sent something that is not.
    typed: Vec<u8>,
    overflowed: bool,
    after_return: bool,
}

impl Keys {
    fn new(device: &'static Device) -> Self {
        Self {
            device,
            decoder: Decoder::on_line(device),
            typed: Vec::new(),
            overflowed: false,
            after_return: false,
        }
    }

    /// The key that a byte stands for. Part of a wider Unicode character is taken at once.
    fn decode(&mut self, byte: u8) -> Option<char> {
        if self.device.is_selectric() {
            return self.decoder.decode((byte & six_bit::LAST).into());
        }
        let byte = if self.device.is_ascii() {
            byte & 0x7F
        } else {
            byte
        };
        match (
            std::mem::replace(&mut self.after_return, byte == b'\r'),
            byte,
        ) {
            (true, b'\n') | (_, 0) => None,
            (_, 0x80..) => {
                self.add(&[byte]);
                None
            }
            _ => self.decoder.decode(byte.into()),
        }
    }

    fn strike(&mut self, key: char) {
        let is_continuation = |byte: &u8| byte & 0xC0 == 0x80;
        match key {
            CONTROL_U => (self.typed, self.overflowed) = (Vec::new(), false),
            DELETE => while self.typed.pop().as_ref().is_some_and(is_continuation) {},
            _ => self.add(key.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }

    fn add(&mut self, bytes: &[u8]) {
        self.overflowed |= self.typed.len() + bytes.len() > LONGEST_LINE;
        if !self.overflowed {
            self.typed.extend(bytes);
        }
    }

    fn finish(&mut self) -> (Incoming, usize) {
        let typed = std::mem::take(&mut self.typed);
        // A terminal with two fonts starts in ASCII, until the first answer selects APL.
        if self.device.fonts.is_some() && typed.trim_ascii_start().starts_with(b")") {
            self.decoder.decode(SHIFT_OUT);
        }
        if std::mem::take(&mut self.overflowed) {
            return (Incoming::TooLong, 0);
        }
        (
            Incoming::Text(String::from_utf8_lossy(&typed).into()),
            typed.len(),
        )
    }
}
