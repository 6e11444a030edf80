//! The system names that are APLSF's own, or that mean something else in it.

use super::system_names::{service, setting};
use super::{Meaning, Service, Setting, Systems, Word, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecService {
    /// `⍎`, which takes several lines.
    Execute,
    /// `∊` and `⊥`, which always give a value.
    Unquote,
    /// A command or a definition in executed text.
    Obey,
    /// A branch that is not the leftmost statement of its line.
    Branch,
    Quote,
    RawInput,
    IBeam,
    Signal,
    Break,
    Representation,
    Fix,
    NameList,
    ValidNumbers,
    Numbers,
    /// So many elements of `⎕AV`, from this code on.
    Characters(u16, u16),
    Ascii,
    Account,
    TerminalType,
    Job,
    TimedOut,
}

pub(super) const fn dec(own: DecService, arguments: u8) -> Meaning {
    service(Service::Dec(own), arguments)
}

const APLSF: Systems = Systems::APLSF;

#[rustfmt::skip]
pub(super) static NAMES: &[Word<&str, Meaning>] = &[
    word("⎕SF", setting(Setting::Prompt), "prompt for evaluated input", APLSF),
    word("⎕ERROR", setting(Setting::Report), "latest error report", APLSF),
    word("⎕TRAP", setting(Setting::Trap), "text to run on an error", APLSF),
    word("⎕AUS", setting(Setting::Backup), "automatic save", APLSF),
    word("⎕GAG", setting(Setting::Gag), "acceptance of messages", APLSF),
    word("⎕TIMELIMIT", setting(Setting::TimeLimit), "time allowed for character input", APLSF),
    word("⎕TIMEOUT", dec(DecService::TimedOut, 0), "whether the time ran out", APLSF),
    word("⎕AV", dec(DecService::Characters(0, 512), 0), "atomic vector", APLSF),
    word("⎕CTRL", dec(DecService::Characters(256, 32), 0), "control characters", APLSF),
    word("⎕NUM", dec(DecService::Characters(304, 10), 0), "digits", APLSF),
    word("⎕ALPHA", dec(DecService::Characters(352, 27), 0), "alphabet", APLSF),
    word("⎕ALPHAU", dec(DecService::Characters(480, 27), 0), "underscored alphabet", APLSF),
    word("⎕ASCII", dec(DecService::Ascii, 0), "untranslated characters", APLSF),
    word("⎕AI", dec(DecService::Account, 0), "account information", APLSF),
    word("⎕TT", dec(DecService::TerminalType, 0), "terminal type", APLSF),
    word("⎕UL", dec(DecService::Job, 0), "job number", APLSF),
    word("⎕CR", dec(DecService::Representation, 1), "canonical representation", APLSF),
    word("⎕FX", dec(DecService::Fix, 1), "fix a function", APLSF),
    word("⎕NL", dec(DecService::NameList, 1), "name list", APLSF),
    word("⎕NL", dec(DecService::NameList, 2), "name list by initials", APLSF),
    word("⎕VI", dec(DecService::ValidNumbers, 1), "validate input", APLSF),
    word("⎕FI", dec(DecService::Numbers, 1), "numbers from input", APLSF),
    word("⎕SIGNAL", dec(DecService::Signal, 1), "signal an error", APLSF),
    word("⎕SIGNAL", dec(DecService::Signal, 2), "signal an error with a message", APLSF),
    word("⎕BREAK", dec(DecService::Break, 1), "print and suspend", APLSF),
];
