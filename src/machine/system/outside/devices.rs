//! `⎕ARBIN` and `⎕ARBOUT`: bytes to and from the terminal, a stream or a file.

use std::fs::File;
use std::io;
use std::os::fd::BorrowedFd;
use std::time::{Duration, Instant};

use crate::array::{Kind, Value, room};
use crate::dialect::vocabulary::Setting;
use crate::error::{ErrorKind, Result};
use crate::machine::files::native::{Access, NativeFile};
use crate::machine::files::{events, stream};
use crate::machine::{Capability, Machine, Prompt, PromptKind, Typed};
use crate::primitive::numeric;

/// When a read ends.
enum Until {
    Count(usize),
    AnyOf(Vec<u8>),
}

impl Until {
    fn is_met(&self, bytes: &[u8]) -> bool {
        match self {
            Self::Count(count) => bytes.len() >= *count,
            Self::AnyOf(ends) => bytes.last().is_some_and(|last| ends.contains(last)),
        }
    }
}

enum Device {
    Terminal,
    Tied(i64),
    Named(NativeFile),
    Stream(File),
}

impl Machine {
    /// Numbers are bytes, and characters go as UTF-8.
    fn raw_bytes(&self, codes: &Value) -> Result<Vec<u8>> {
        if codes.rank() > 1 || codes.depth() > 2 {
            return Err(ErrorKind::Rank.because("codes are a vector, or a vector of vectors"));
        }
        let mut bytes = Vec::new();
        for item in codes.items() {
            room::require_scratch(bytes.len() + item.len())?;
            for code in item.items() {
                match code {
                    Value::Char(own) => bytes.extend(own.encode_utf8(&mut [0; 4]).bytes()),
                    _ => bytes.push(
                        u8::try_from(numeric::integer(&code, &self.context)?)
                            .map_err(|_| ErrorKind::Domain.because("a code is from 0 to 255"))?,
                    ),
                }
            }
        }
        Ok(bytes)
    }

    fn device(&self, device: Option<&Value>, access: Access) -> Result<Device> {
        let Some(device) = device else {
            return Ok(Device::Terminal);
        };
        if device.kind() == Kind::Char {
            return NativeFile::open(&self.locate(device)?.1, access, self.keeper())
                .map(Device::Named);
        }
        match self.padded(device, 1)? {
            [0 | 1] => Ok(Device::Terminal),
            [tie @ ..0] => Ok(Device::Tied(tie)),
            [number] => {
                self.world.permit(Capability::Process)?;
                inherited(number).map(Device::Stream).map_err(events::of)
            }
        }
    }

    pub(super) fn raw_output(&mut self, device: Option<&Value>, codes: &Value) -> Result<()> {
        let bytes = self.raw_bytes(codes)?;
        match self.device(device, Access::Extend)? {
            Device::Terminal => self
                .console
                .terminal
                .print(&String::from_utf8_lossy(&bytes)),
            Device::Tied(tie) => drop(self.native_file(tie)?.append(&bytes)?),
            Device::Named(mut file) => drop(file.append(&bytes)?),
            Device::Stream(file) => {
                stream::write(&file, &bytes, &self.console.attention).map_err(events::of)?
            }
        }
        Ok(())
    }

    pub(super) fn raw_input(&mut self, how: Option<&Value>, prompt: &Value) -> Result<Value> {
        let (ending, devices) = match how {
            Some(how) if how.kind() == Kind::Nested && how.len() == 2 => {
                (Some(how.item(0)), Some(how.item(1)))
            }
            how => (how.cloned(), None),
        };
        let until = match ending.filter(|ending| !ending.is_empty()) {
            None => Until::AnyOf(vec![b'\n']),
            Some(count) if count.rank() == 0 => Until::Count(super::unsigned(
                numeric::integer(&count, &self.context)?,
                "a count",
            )? as usize),
            Some(ends) => Until::AnyOf(self.raw_bytes(&ends)?),
        };
        let (input, output) = match devices {
            Some(both) if both.chars().is_none() && both.len() == 2 => {
                (Some(both.item(0)), Some(both.item(1)))
            }
            input => (input, None),
        };
        let input = self.device(input.as_ref(), Access::Read)?;
        if !prompt.is_empty() {
            self.raw_output(output.as_ref(), prompt)?;
        }
        self.console.terminal.flush();
        let file = match input {
            Device::Terminal => return self.typed_bytes(&until),
            Device::Tied(tie) => self.native_file(tie)?.input()?.try_clone(),
            Device::Named(file) => file.input()?.try_clone(),
            Device::Stream(file) => Ok(file),
        };
        let limit = Self::real(&self.setting(Setting::ResponseLimit)?)?;
        let limit = Duration::try_from_secs_f64(limit)
            .ok()
            .filter(|limit| !limit.is_zero());
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        let (file, attention, mut bytes) = (
            file.map_err(events::of)?,
            &self.console.attention,
            Vec::new(),
        );
        while !until.is_met(&bytes) {
            attention.poll()?;
            room::require_array(Kind::Int, bytes.len() + 1)?;
            let mut byte = [0];
            match stream::read_some(&file, &mut byte, attention, deadline) {
                Ok(0) => break,
                Ok(_) => bytes.extend(byte),
                Err(error) if error.kind() == io::ErrorKind::TimedOut => break,
                Err(error) => return Err(events::of(error)),
            }
        }
        Ok(Value::ints(bytes.into_iter().map(i64::from)))
    }

    /// A terminal sends whole lines. What is left of the last one is dropped.
    fn typed_bytes(&mut self, until: &Until) -> Result<Value> {
        let mut bytes = Vec::new();
        while !until.is_met(&bytes) {
            let Some(line) = self.typed_text("") else {
                break;
            };
            room::require_array(Kind::Int, bytes.len() + line.len())?;
            for byte in line.bytes().chain([b'\n']) {
                bytes.extend((!until.is_met(&bytes)).then_some(byte));
            }
        }
        Ok(Value::ints(bytes.into_iter().map(i64::from)))
    }

    /// A line as it was typed after a prompt. None if the typist has gone, or has struck O-U-T.
    pub(super) fn typed_text(&mut self, row: &str) -> Option<String> {
        let carrier = row.chars().count();
        loop {
            match self.read_row(&Prompt {
                row,
                carrier,
                kind: PromptKind::Plain,
                literal: true,
            }) {
                Typed::Row(entry) => return Some(entry.as_typed.iter().skip(carrier).collect()),
                Typed::Rejected => {}
                Typed::Out | Typed::Gone => return None,
            }
        }
    }
}

/// A stream that the process was started with. Its own files, ties among them, are all marked
/// to close when a program is run, and those are out of reach.
fn inherited(number: i64) -> io::Result<File> {
    let unknown = || io::Error::from_raw_os_error(libc::EBADF);
    let descriptor = i32::try_from(number).map_err(|_| unknown())?;
    // SAFETY: asking about any number is harmless, and nothing closes an inherited stream.
    unsafe {
        if libc::fcntl(descriptor, libc::F_GETFD) != 0 {
            return Err(unknown());
        }
        BorrowedFd::borrow_raw(descriptor)
            .try_clone_to_owned()
            .map(File::from)
    }
}
