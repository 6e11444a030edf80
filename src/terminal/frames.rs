//! The line between `typeball connect` and `typeball serve`.
//!
//! It carries what a [`Link`] carries, so a distant terminal edits, locks and explains just as
//! a local one does. Each frame is a JSON array on a line of its own. A caller asks for frames
//! with a private telnet option, which any other computer refuses or ignores. Neither end
//! trusts what the other sends.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::mpsc::Receiver;
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::harmless::{harmless, printable};
use super::{Device, Link, Message, Reply, Request};
use crate::dialect::Dialect;
use crate::machine::{Entry, Manner, Prompt, PromptKind, Reading, Status};

/// Telnet's DO and WILL, with an option that nobody has been assigned.
pub const CALL: [u8; 3] = [255, 253, 174];
pub const ANSWER: [u8; 3] = [255, 251, 174];

/// A simulator greets its caller at once, and so is never asked.
const TIME_TO_GREET: Duration = Duration::from_millis(150);
const TIME_TO_ANSWER: Duration = Duration::from_secs(1);
const LONGEST_FRAME: u64 = 1 << 20;
const KINDS: [(&str, PromptKind); 3] = [
    ("plain", PromptKind::Plain),
    ("output", PromptKind::Output),
    ("continued", PromptKind::Continued),
];

/// From the computer.
#[derive(Debug)]
pub enum Down {
    Message(Message),
    /// ATTN has been acted on, so what follows is to be printed.
    Resume,
}

/// From the terminal.
#[derive(Debug, PartialEq)]
pub enum Up {
    Device(&'static Device),
    Reading(Reading),
    Attention,
}

fn text(value: &Value) -> Option<String> {
    Some(value.as_str()?.chars().map(printable).collect())
}

fn frame(value: &Value) -> Vec<u8> {
    format!("{value}\n").into_bytes()
}

impl Down {
    pub fn encode(&self) -> Vec<u8> {
        frame(&match self {
            Self::Resume => json!(["resume"]),
            Self::Message(Message::Print(text)) => json!(["print", text]),
            // A caller's terminal is the caller's to choose.
            Self::Message(Message::Device(_)) => json!(["hint", ""]),
            Self::Message(Message::Hint(text)) => json!(["hint", text]),
            Self::Message(Message::Warning(text)) => json!(["warn", text]),
            Self::Message(Message::Status(status)) => {
                json!([
                    "status",
                    status.dialect.name,
                    status.workspace,
                    status.escapes
                ])
            }
            Self::Message(Message::Read(request)) => {
                let prompt = request.prompt();
                let kind = KINDS.iter().find(|(_, kind)| *kind == prompt.kind);
                json!([
                    "read",
                    prompt.row,
                    prompt.carrier,
                    kind.map(|own| own.0),
                    prompt.literal,
                    request.manner.raw,
                    request.manner.limit.map(|limit| limit.as_millis() as u64)
                ])
            }
        })
    }

    fn decode(bytes: &[u8]) -> Option<Self> {
        let frame: Value = serde_json::from_slice(bytes).ok()?;
        Some(Self::Message(match frame[0].as_str()? {
            "resume" => return Some(Self::Resume),
            "print" => Message::Print(harmless(frame[1].as_str()?)),
            "hint" => Message::Hint(text(&frame[1])?),
            "warn" => Message::Warning(text(&frame[1])?),
            "status" => Message::Status(Status {
                dialect: Dialect::named(frame[1].as_str()?)?,
                workspace: text(&frame[2])?,
                escapes: frame[3].as_bool()?,
            }),
            "read" => Message::Read(
                Request::new(&Prompt {
                    row: &harmless(frame[1].as_str()?),
                    carrier: frame[2].as_u64()?.min(LONGEST_FRAME) as usize,
                    kind: KINDS.iter().find(|(name, _)| frame[3] == *name)?.1,
                    literal: frame[4].as_bool()?,
                })
                .in_manner(Manner {
                    raw: frame[5] == true,
                    limit: frame[6]
                        .as_u64()
                        .map(|own| Duration::from_millis(own.min(u32::MAX.into()))),
                }),
            ),
            _ => return None,
        }))
    }
}

impl Up {
    fn encode(&self) -> Vec<u8> {
        frame(&match self {
            Self::Device(device) => json!(["device", device.name]),
            Self::Attention => json!(["attention"]),
            Self::Reading(Reading::Out) => json!(["out"]),
            Self::Reading(Reading::End | Reading::HangUp) => json!(["hang up"]),
            Self::Reading(Reading::Entry(entry)) => {
                let [row, as_typed] = [&entry.row, &entry.as_typed].map(String::from_iter);
                json!([
                    "entry",
                    row,
                    as_typed,
                    entry.bad,
                    entry.erased_from,
                    entry.timed_out
                ])
            }
        })
    }

    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let frame: Value = serde_json::from_slice(bytes).ok()?;
        Some(match frame[0].as_str()? {
            "device" => Self::Device(Device::named(frame[1].as_str()?).ok()?),
            "attention" => Self::Attention,
            "out" => Self::Reading(Reading::Out),
            "hang up" => Self::Reading(Reading::HangUp),
            "entry" => {
                // A line that is opened for editing may hold the new lines of a quoted constant.
                let row = |value: &Value| Some(Vec::from_iter(harmless(value.as_str()?).chars()));
                let (row, as_typed) = (row(&frame[1])?, row(&frame[2])?);
                let column = |value: &Value| Some(value.as_u64()?.min(row.len() as u64) as usize);
                Self::Reading(Reading::Entry(Entry {
                    bad: column(&frame[3]),
                    erased_from: column(&frame[4]),
                    timed_out: frame[5] == true,
                    as_typed: if as_typed.len() == row.len() {
                        as_typed
                    } else {
                        row.clone()
                    },
                    row,
                }))
            }
            _ => return None,
        })
    }
}

/// Whether the far end is a typeball host. Nothing that another computer sends is used up.
pub(super) fn asks_for_frames(mut stream: &TcpStream) -> io::Result<bool> {
    let mut heard = [0; ANSWER.len()];
    stream.set_read_timeout(Some(TIME_TO_GREET))?;
    let is_host = stream.peek(&mut heard).is_err() && {
        stream.write_all(&CALL)?;
        stream.set_read_timeout(Some(TIME_TO_ANSWER))?;
        stream.peek(&mut heard).is_ok() && heard == ANSWER
    };
    stream.set_read_timeout(None)?;
    if is_host {
        stream.read_exact(&mut heard)?;
    }
    Ok(is_host)
}

/// Serves a live terminal until either end hangs up.
pub(super) fn run(stream: &TcpStream, link: &Link, replies: Receiver<Reply>) -> io::Result<()> {
    let (mut talker, own) = (stream.try_clone()?, link.clone());
    talker.write_all(&Up::Device(link.device()).encode())?;
    thread::spawn(move || {
        for reply in replies {
            let up = match reply {
                Reply::Reading(reading) => Up::Reading(reading),
                Reply::Break => Up::Attention,
                Reply::Strikes(_) => continue,
            };
            // The menu can change the terminal at any time.
            let sent = talker.write_all(&[Up::Device(own.device()).encode(), up.encode()].concat());
            if sent.is_err() || up == Up::Reading(Reading::HangUp) {
                break;
            }
        }
        drop(talker.shutdown(Shutdown::Both));
    });
    let (mut input, mut frame) = (BufReader::new(stream), Vec::new());
    while !link.attention.is_hung_up()
        && (&mut input)
            .take(LONGEST_FRAME)
            .read_until(b'\n', &mut frame)?
            > 0
    {
        match Down::decode(&frame) {
            Some(Down::Message(message)) => link.send(message),
            Some(Down::Resume) => link.attention.clear(),
            // It may come from a later version.
            None => {}
        }
        frame.clear();
    }
    Ok(())
}
