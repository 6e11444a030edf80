//! Reading and writing what may keep one waiting, a pipe or a device, without missing ATTN.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::time::Instant;

use super::{events, locks};
use crate::array::room;
use crate::attention::Attention;
use crate::error::Result;

const CHUNK: usize = 1 << 20;
const GLANCE_IN_MILLISECONDS: i32 = 20;

fn await_ready(
    file: &File,
    events: i16,
    attention: &Attention,
    deadline: Option<Instant>,
) -> io::Result<()> {
    let mut watched = libc::pollfd {
        fd: file.as_raw_fd(),
        events,
        revents: 0,
    };
    // SAFETY: the call uses only `watched`, which outlives it.
    let mut is_ready = || Ok(unsafe { libc::poll(&mut watched, 1, GLANCE_IN_MILLISECONDS) } > 0);
    locks::persist(attention, deadline, &mut is_ready)
}

fn is_passing(error: &io::Error) -> bool {
    use io::ErrorKind::{Interrupted, WouldBlock};
    matches!(error.kind(), Interrupted | WouldBlock)
}

/// Reads what comes next. That is nothing only at the end.
pub fn read_some(
    mut file: &File,
    buffer: &mut [u8],
    attention: &Attention,
    deadline: Option<Instant>,
) -> io::Result<usize> {
    loop {
        await_ready(file, libc::POLLIN, attention, deadline)?;
        match file.read(buffer) {
            Err(error) if is_passing(&error) => {}
            outcome => return outcome,
        }
    }
}

/// Reads so many bytes, or to the end. They must fit in the workspace.
pub fn read(file: &File, most: usize, attention: &Attention) -> Result<Vec<u8>> {
    let (mut bytes, mut buffer) = (Vec::new(), vec![0; most.min(CHUNK)]);
    while bytes.len() < most {
        let wanted = CHUNK.min(most - bytes.len());
        let count = read_some(file, &mut buffer[..wanted], attention, None).map_err(events::of)?;
        if count == 0 {
            break;
        }
        attention.poll()?;
        room::require_scratch(bytes.len() + count)?;
        (bytes.try_reserve(count)).map_err(|error| events::of(error.into()))?;
        bytes.extend_from_slice(&buffer[..count]);
    }
    Ok(bytes)
}

pub fn write(mut file: &File, mut bytes: &[u8], attention: &Attention) -> io::Result<()> {
    while !bytes.is_empty() {
        match file.write(bytes) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) => bytes = &bytes[count..],
            Err(error) if is_passing(&error) => await_ready(file, libc::POLLOUT, attention, None)?,
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
