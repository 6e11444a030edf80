//! Dyalog's names for its characters, and for looking at functions and at the stack.

use super::system_names::{service, setting};
use super::{Meaning, Service, Setting, Systems, Word, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharacterService {
    Alphabet,
    Underscored,
    Digits,
    AtomicVector,
    /// Backspace, line feed and new line, or with the last two exchanged as in APL2.
    Controls {
        new_line_last: bool,
    },
    Unicode,
    Report,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionService {
    Lock,
    Stop,
    Trace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StackService {
    Names,
}

const DYALOG: Systems = Systems::DYALOG;
const AS_APL2: Systems = Systems::migration_level(3);

const fn character(own: CharacterService, arguments: u8) -> Meaning {
    service(Service::Character(own), arguments)
}

const fn function(own: FunctionService, arguments: u8) -> Meaning {
    service(Service::Function(own), arguments)
}

const fn stack(own: StackService, arguments: u8) -> Meaning {
    service(Service::Stack(own), arguments)
}

#[rustfmt::skip]
pub(super) static NAMES: &[Word<&str, Meaning>] = &[
    word("⎕AVU", setting(Setting::Codes), "code points of the atomic vector", DYALOG),
    word("⎕RTL", setting(Setting::ResponseLimit), "response time limit", DYALOG),
    word("⎕WX", setting(Setting::Exposure), "window expose", DYALOG),
    word("⎕A", character(CharacterService::Alphabet, 0), "alphabet", DYALOG),
    word("⎕Ⓐ", character(CharacterService::Underscored, 0), "underscored alphabet", DYALOG),
    word("⎕D", character(CharacterService::Digits, 0), "digits", DYALOG),
    word("⎕AV", character(CharacterService::AtomicVector, 0), "atomic vector", DYALOG),
    word("⎕TC", character(CharacterService::Controls { new_line_last: true }, 0), "terminal control", DYALOG.but(AS_APL2)),
    word("⎕TC", character(CharacterService::Controls { new_line_last: false }, 0), "terminal control", AS_APL2),
    word("⎕UCS", character(CharacterService::Unicode, 1), "unicode convert", DYALOG),
    word("⎕UCS", character(CharacterService::Unicode, 2), "encode or decode unicode", DYALOG),
    word("⎕FMT", character(CharacterService::Report, 1), "display as a matrix", DYALOG),
    word("⎕FMT", character(CharacterService::Report, 2), "format by phrases", DYALOG),
    word("⎕LOCK", function(FunctionService::Lock, 1), "lock a function", DYALOG),
    word("⎕LOCK", function(FunctionService::Lock, 2), "lock a function to a level", DYALOG),
    word("⎕STOP", function(FunctionService::Stop, 1), "query stops", DYALOG),
    word("⎕STOP", function(FunctionService::Stop, 2), "set stops", DYALOG),
    word("⎕TRACE", function(FunctionService::Trace, 1), "query traces", DYALOG),
    word("⎕TRACE", function(FunctionService::Trace, 2), "set traces", DYALOG),
    word("⎕SI", stack(StackService::Names, 0), "state indicator", DYALOG),
];
