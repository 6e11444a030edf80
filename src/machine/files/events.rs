//! Dyalog's errors for files.

use std::io;

use crate::error::{Error, ErrorKind};

pub const HOLD: ErrorKind = ErrorKind::Event(12);
pub const TIE: ErrorKind = ErrorKind::Event(18);
pub const ACCESS: ErrorKind = ErrorKind::Event(19);
pub const INDEX: ErrorKind = ErrorKind::Event(20);
pub const FULL: ErrorKind = ErrorKind::Event(21);
pub const NAME: ErrorKind = ErrorKind::Event(22);
pub const DAMAGED: ErrorKind = ErrorKind::Event(23);
const TIED: ErrorKind = ErrorKind::Event(24);
pub const TIE_QUOTA: ErrorKind = ErrorKind::Event(31);
const NO_SPACE: ErrorKind = ErrorKind::Event(34);
pub const COMPONENT_DAMAGED: ErrorKind = ErrorKind::Event(38);
pub const TRANSLATION: ErrorKind = ErrorKind::Event(92);
const TIMEOUT: ErrorKind = ErrorKind::Event(1006);
/// The system's error n is the event 100+n.
const SYSTEM: i32 = 100;

/// The event that a failure of the system, or of a store, comes to.
pub fn of(error: io::Error) -> Error {
    use io::ErrorKind as Io;
    let kind = match error.kind() {
        Io::NotFound => return NAME.because("there is no such file or folder"),
        Io::AlreadyExists => return NAME.because("a file of that name exists"),
        Io::Unsupported => return NAME.because("it is not one of typeball's component files"),
        Io::WouldBlock => {
            return TIED.because("the file is tied, and one of the ties is exclusive");
        }
        Io::Interrupted => return ErrorKind::Interrupt.because("ATTN was pressed"),
        Io::TimedOut => return TIMEOUT.because("the time allowed has passed"),
        Io::InvalidFilename | Io::IsADirectory | Io::NotADirectory => NAME,
        Io::InvalidInput if error.raw_os_error().is_none() => NAME,
        Io::PermissionDenied | Io::ReadOnlyFilesystem => ACCESS,
        Io::StorageFull | Io::QuotaExceeded => NO_SPACE,
        Io::FileTooLarge => FULL,
        Io::OutOfMemory => ErrorKind::WsFull,
        Io::InvalidData | Io::UnexpectedEof => DAMAGED,
        _ => return numbered(error.raw_os_error().unwrap_or(libc::EIO)),
    };
    kind.because(error.to_string()).notable()
}

/// `FILE ERROR n`, with the system's words for its error n.
pub fn numbered(number: i32) -> Error {
    let text = io::Error::from_raw_os_error(number).to_string();
    worded(number, text.split(" (os error").next().unwrap_or_default())
}

pub fn worded(number: i32, words: &str) -> Error {
    let kind = ErrorKind::Event((SYSTEM + number) as u16);
    (kind.because(format!("the system says: {words}")))
        .with_message(format!("FILE ERROR {number} {words}"))
}
