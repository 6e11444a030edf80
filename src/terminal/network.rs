//! The terminal on a TCP or telnet line, with a real APL at the far end.
//!
//! One thread listens and one talks. Each key goes out as it is struck, in the terminal's code,
//! and the far end does the editing.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::frames;
use super::telnet::{self, Telnet};
use super::wire::{Decoder, Encoder, six_bit};
use super::{Device, KEY_PAIRED, Link, Message, Reply, Source, TerminalError, Transcript, UNICODE};
use crate::charset::{self, Case, Folding, LINE_FEED, Mnemonics, NEWLINE, Place};
use crate::dialect::{self, Dialect};
use crate::machine::Status;

const TIME_TO_ANSWER: Duration = Duration::from_secs(15);

#[derive(Clone, Copy, Debug)]
pub struct LineOptions {
    /// No telnet: every byte is data, and RETURN sends a bare CR.
    pub raw: bool,
    /// The far end echoes, even though it does not say so by telnet.
    pub remote_echo: bool,
}

/// The state of both directions, which the two threads share.
struct Codec {
    device: &'static Device,
    options: LineOptions,
    telnet: Telnet,
    decoder: Decoder,
    encoder: Encoder,
    /// The start of a UTF-8 character whose end has not come.
    unfinished: Vec<u8>,
    /// A 2741 has opened its transmission, and RETURN has not yet closed it.
    transmitting: bool,
}

impl Codec {
    fn new(device: &'static Device, options: LineOptions) -> Self {
        Self {
            device,
            options,
            telnet: Telnet::default(),
            decoder: Decoder::on_line(device),
            // It is the computer that switches the font, never the keyboard.
            encoder: Encoder::new(if device.fonts.is_some() {
                &KEY_PAIRED
            } else {
                device
            }),
            unfinished: Vec::new(),
            transmitting: false,
        }
    }

    /// Follows the menu to another terminal.
    fn fit(&mut self, device: &'static Device) {
        if device != self.device {
            let telnet = std::mem::take(&mut self.telnet);
            *self = Self {
                telnet,
                ..Self::new(device, self.options)
            };
        }
    }

    fn receive(&mut self, bytes: &[u8], answers: &mut Vec<u8>) -> String {
        let mut data = std::mem::take(&mut self.unfinished);
        for &byte in bytes {
            data.extend(if self.options.raw {
                Some(byte)
            } else {
                self.telnet.receive(byte, answers)
            });
        }
        if *self.device != UNICODE {
            let mask = if self.device.is_selectric() {
                six_bit::LAST
            } else {
                0x7F
            };
            let units = data.iter().map(|byte| char::from(byte & mask));
            return units.filter_map(|unit| self.decoder.decode(unit)).collect();
        }
        let last = data
            .utf8_chunks()
            .last()
            .map_or(&[][..], |chunk| chunk.invalid());
        if str::from_utf8(last).is_err_and(|error| error.error_len().is_none()) {
            self.unfinished = data.split_off(data.len() - last.len());
        }
        charset::from_unicode(&String::from_utf8_lossy(&data))
    }

    /// Gives the codes for typed text, and what a terminal that prints its own keys would show.
    fn send(&mut self, text: &str) -> (Vec<u8>, String) {
        let in_code = self.device.code().is_some() && self.decoder.in_apl_font();
        let mut text = text.to_owned();
        if in_code {
            let folding = Folding {
                case: Case::Capitals,
                spares_text: false,
            };
            text = Place::Code.fold(&text, folding).to_ascii_uppercase();
        }
        if self.device.is_teletype() && !text.is_ascii() {
            text = Mnemonics::Dec.encode(&charset::from_unicode(&text));
        }
        let mut codes = Vec::new();
        for character in text.chars() {
            let mut buffer = [0; 4];
            let alone = &*character.encode_utf8(&mut buffer);
            match character {
                _ if self.device.is_selectric() => {
                    if !std::mem::replace(&mut self.transmitting, character != NEWLINE) {
                        codes.push(six_bit::END_OF_ADDRESS);
                    }
                    self.encoder.encode(alone, &mut codes);
                    codes.extend((character == NEWLINE).then_some(six_bit::END_OF_TRANSMISSION));
                }
                NEWLINE if self.options.raw => codes.push(b'\r'),
                NEWLINE => codes.extend(b"\r\n"),
                LINE_FEED => codes.push(b'\n'),
                _ if character.is_ascii_control() || (character.is_ascii() && !in_code) => {
                    codes.push(character as u8)
                }
                _ => self.encoder.encode(alone, &mut codes),
            }
        }
        if self.options.remote_echo || self.telnet.far_end_echoes() {
            text.clear();
        }
        let mut shown = text.replace('\u{7f}', "\\");
        shown.retain(|character| !character.is_control() || matches!(character, '\u{8}'..='\u{b}'));
        (codes, shown)
    }

    fn attention(&self) -> &'static [u8] {
        match (self.device.is_selectric(), self.options.raw) {
            (false, _) => b"\x03",
            (true, false) => &telnet::BREAK,
            // A break is no character, so a raw line cannot carry one.
            (true, true) => b"",
        }
    }
}

#[derive(Clone)]
pub struct Connection {
    stream: Arc<TcpStream>,
    codec: Arc<Mutex<Codec>>,
}

impl Connection {
    pub fn open(
        address: &str,
        device: &'static Device,
        options: LineOptions,
    ) -> Result<Self, TerminalError> {
        let failed = TerminalError::about::<io::Error>(format!("cannot connect to {address}"));
        let mut stream = Err(ErrorKind::NotFound.into());
        for address in address.to_socket_addrs().map_err(&failed)? {
            stream = stream.or_else(|_| TcpStream::connect_timeout(&address, TIME_TO_ANSWER));
        }
        let stream = stream.map_err(&failed)?;
        stream.set_nodelay(true).map_err(&failed)?;
        Ok(Self {
            stream: Arc::new(stream),
            codec: Arc::new(Mutex::new(Codec::new(device, options))),
        })
    }

    fn codec(&self) -> MutexGuard<'_, Codec> {
        self.codec.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for text from the far end. `None` once it has hung up.
    fn listen(&self, device: &dyn Fn() -> &'static Device) -> io::Result<Option<String>> {
        let mut bytes = [0; 4096];
        let length = loop {
            match (&*self.stream).read(&mut bytes) {
                Ok(0) => return Ok(None),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                read => break read?,
            }
        };
        let mut answers = Vec::new();
        let text = {
            let mut codec = self.codec();
            codec.fit(device());
            codec.receive(&bytes[..length], &mut answers)
        };
        self.write(&answers);
        Ok(Some(text))
    }

    /// If the line has dropped, the listener will hear of it.
    fn write(&self, codes: &[u8]) {
        drop((&*self.stream).write_all(codes));
    }

    /// Whether the far end is `typeball serve`, which asks for whole lines.
    pub fn reaches_host(&self) -> bool {
        !self.codec().options.raw && frames::asks_for_frames(&self.stream).unwrap_or(false)
    }

    /// Serves a live terminal from such a host.
    pub fn run_framed(&self, link: &Link, replies: Receiver<Reply>) {
        if let Err(error) = frames::run(&self.stream, link, replies) {
            link.send(Message::Warning(format!("the line has dropped: {error}")));
        }
    }

    /// Serves a live terminal until either end hangs up.
    pub fn run_live(&self, link: &Link, replies: Receiver<Reply>) {
        // The far end may have any glyph, so the keyboard is that of a dialect that has them all.
        let is_unrestricted = |dialect: &&&Dialect| dialect.typing.repertoire.is_unicode();
        if let Some(dialect) = dialect::ALL.iter().find(is_unrestricted) {
            let workspace = self
                .stream
                .peer_addr()
                .map_or(String::new(), |far| far.to_string());
            link.send(Message::Status(Status {
                dialect,
                workspace,
                escapes: false,
            }));
        }
        let (talker, terminal) = (self.clone(), link.clone());
        thread::spawn(move || {
            for reply in replies {
                let mut codec = talker.codec();
                codec.fit(terminal.device());
                let (codes, shown) = match reply {
                    Reply::Strikes(text) => codec.send(&text),
                    Reply::Break => (codec.attention().to_vec(), String::new()),
                    Reply::Reading(_) => break,
                };
                drop(codec);
                // The echo goes first, so that the answer cannot overtake it.
                terminal.echo(shown);
                talker.write(&codes);
            }
            drop(talker.stream.shutdown(Shutdown::Both));
        });
        let farewell = loop {
            match self.listen(&|| link.device()) {
                Ok(Some(text)) => link.send(Message::Print(text)),
                Ok(None) => break "the line is closed".into(),
                Err(error) => break format!("the line has dropped: {error}"),
            }
        };
        link.send(Message::Warning(farewell));
    }

    /// Sends the Unicode lines of standard input, and prints the answers in Unicode, until the far
    /// end hangs up.
    pub fn run_piped(&self, mut log: Option<Transcript>) -> Result<(), TerminalError> {
        let talker = self.clone();
        let (complain, complaint) = mpsc::channel();
        // Standard input may stay open for ever, so this thread is never waited for.
        thread::spawn(move || {
            let mut how = Shutdown::Write;
            if let Err(error) = talker.type_standard_input() {
                drop(complain.send(error));
                how = Shutdown::Both;
            }
            drop(talker.stream.shutdown(how));
        });
        let mut output = Transcript::new(&UNICODE, Box::new(io::stdout()));
        let device = self.codec().device;
        let dropped = TerminalError::about("the line has dropped");
        while let Some(text) = self.listen(&|| device).map_err(&dropped)?
            && output.failure.is_none()
        {
            for transcript in log.iter_mut().chain([&mut output]) {
                transcript.print(&text.replace(['\r', '\0'], ""));
                transcript.flush();
            }
        }
        log.iter_mut()
            .chain([&mut output])
            .for_each(Transcript::close);
        complaint.try_recv().map_or(Ok(()), Err)
    }

    fn type_standard_input(&self) -> Result<(), TerminalError> {
        let mut source = Source::new(&UNICODE);
        let mut bytes = [0; 4096];
        loop {
            let length = io::stdin()
                .read(&mut bytes)
                .map_err(TerminalError::about("standard input"))?;
            source.feed(&bytes[..length]);
            if length == 0 {
                source.finish();
            }
            while let Some(line) = source.next_line() {
                let line = line.map_err(TerminalError::about("standard input"))?;
                let (codes, _) = self.codec().send(&(line + "\n"));
                self.write(&codes);
            }
            if length == 0 {
                return Ok(());
            }
        }
    }
}
