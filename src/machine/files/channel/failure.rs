//! APLSF's errors for files.

use std::io;

use crate::error::{Error, ErrorKind};

pub const NO_DEVICE: ErrorKind = ErrorKind::Event(19);
pub const PARAMETER: ErrorKind = ErrorKind::Event(22);
pub const PROTECTION: ErrorKind = ErrorKind::Event(31);
pub const INVALID_NAME: ErrorKind = ErrorKind::Event(40);
pub const LINE_TOO_LONG: ErrorKind = ErrorKind::Event(48);
pub const NOT_A_TAPE: ErrorKind = ErrorKind::Event(62);
pub const NOT_ASSIGNED: ErrorKind = ErrorKind::Event(64);
pub const BOTH_WAYS: ErrorKind = ErrorKind::Event(65);
pub const LOCKED: ErrorKind = ErrorKind::Event(68);
pub const NOT_DIRECT: ErrorKind = ErrorKind::Event(69);
pub const NOT_INTERNAL: ErrorKind = ErrorKind::Event(70);
/// It is no error: a read gives an empty matrix with this many columns.
pub const END_OF_FILE: usize = 75;

/// The error that a failure of the system, or of a store, comes to.
pub fn of(error: io::Error) -> Error {
    use io::ErrorKind as Io;
    let number = match error.kind() {
        Io::NotFound => {
            return ErrorKind::Event(1).because("there is no such file; )LIB *.* lists them");
        }
        Io::WouldBlock => {
            return ErrorKind::Event(32).because("the file is open on another channel");
        }
        Io::AlreadyExists => return ErrorKind::Event(59).because("a file of that name exists"),
        Io::Interrupted => return ErrorKind::Interrupt.because("ATTN was pressed"),
        Io::OutOfMemory => 3,
        Io::PermissionDenied => 31,
        Io::StorageFull | Io::QuotaExceeded | Io::FileTooLarge => 41,
        Io::ReadOnlyFilesystem => 42,
        Io::InvalidData => 71,
        _ => 58,
    };
    ErrorKind::Event(number)
        .because(error.to_string())
        .notable()
}

/// The same, where a file of another format is an error of this kind.
pub fn in_format(kind: ErrorKind) -> impl Fn(io::Error) -> Error {
    move |error| match error.kind() {
        io::ErrorKind::Unsupported => kind.because("the file has another organisation"),
        _ => of(error),
    }
}
