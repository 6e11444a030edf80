//! Dyalog's names for characters and patterns, functions, the stack, scripts and tokens, and
//! those that need what is not here.

use super::system_names::{service, setting};
use super::{Meaning, Operator, Service, Setting, Systems, Word, word};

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
    Verify,
    AccountName,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionService {
    Lock,
    Stop,
    Trace,
    Monitor,
    Export,
    Attributes,
    Text(Form),
    Object,
    References,
    Size,
    Profile,
}

/// The shapes in which the text of a function is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Matrix,
    Lines,
    /// One vector, with dels and line numbers.
    Listing,
}

/// What a name needs that is not here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absent {
    Windows,
    DotNet,
    Classes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StackService {
    Names,
    Paths,
    CallerNames,
    Callers,
    Entries,
    State,
    Shadow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScriptService {
    Fix,
    Source,
    DisplayForm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenService {
    Put,
    Get,
    Pool,
    Requests,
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

const fn script(own: ScriptService, arguments: u8) -> Meaning {
    service(Service::Script(own), arguments)
}

const fn token(own: TokenService, arguments: u8) -> Meaning {
    service(Service::Token(own), arguments)
}

const fn needs(own: Absent, arguments: u8) -> Meaning {
    service(Service::Absent(own), arguments)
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
    word("⎕VFI", character(CharacterService::Verify, 1), "verify and fix input", DYALOG),
    word("⎕VFI", character(CharacterService::Verify, 2), "verify and fix input, with separators", DYALOG),
    word("⎕AN", character(CharacterService::AccountName, 0), "account name", DYALOG),
    word("⎕MONITOR", function(FunctionService::Monitor, 1), "query monitors", DYALOG),
    word("⎕MONITOR", function(FunctionService::Monitor, 2), "set monitors", DYALOG),
    word("⎕EXPORT", function(FunctionService::Export, 1), "query export types", DYALOG),
    word("⎕EXPORT", function(FunctionService::Export, 2), "set export types", DYALOG),
    word("⎕AT", function(FunctionService::Attributes, 1), "attributes", DYALOG),
    word("⎕AT", function(FunctionService::Attributes, 2), "attributes, as in APL2", DYALOG),
    word("⎕CR", function(FunctionService::Text(Form::Matrix), 1), "canonical representation", DYALOG),
    word("⎕NR", function(FunctionService::Text(Form::Lines), 1), "nested representation", DYALOG),
    word("⎕VR", function(FunctionService::Text(Form::Listing), 1), "vector representation", DYALOG),
    word("⎕OR", function(FunctionService::Object, 1), "object representation", DYALOG),
    word("⎕REFS", function(FunctionService::References, 1), "cross references", DYALOG),
    word("⎕SIZE", function(FunctionService::Size, 1), "size of objects", DYALOG),
    word("⎕PROFILE", function(FunctionService::Profile, 1), "profile", DYALOG),
    word("⎕XSI", stack(StackService::Paths, 0), "extended state indicator", DYALOG),
    word("⎕NSI", stack(StackService::CallerNames, 0), "namespace indicator", DYALOG),
    word("⎕RSI", stack(StackService::Callers, 0), "space indicator", DYALOG),
    word("⎕STACK", stack(StackService::Entries, 0), "state indicator stack", DYALOG),
    word("⎕STATE", stack(StackService::State, 1), "state of a name", DYALOG),
    word("⎕SHADOW", stack(StackService::Shadow, 1), "shadow names", DYALOG),
    word("⎕FIX", script(ScriptService::Fix, 1), "fix a script", DYALOG),
    word("⎕FIX", script(ScriptService::Fix, 2), "fix a script, with or without its name", DYALOG),
    word("⎕SRC", script(ScriptService::Source, 1), "source of a script", DYALOG),
    word("⎕DF", script(ScriptService::DisplayForm, 1), "display form", DYALOG),
    word("⎕TPUT", token(TokenService::Put, 1), "put tokens", DYALOG),
    word("⎕TPUT", token(TokenService::Put, 2), "put tokens with values", DYALOG),
    word("⎕TGET", token(TokenService::Get, 1), "get tokens", DYALOG),
    word("⎕TGET", token(TokenService::Get, 2), "get tokens within a time", DYALOG),
    word("⎕TPOOL", token(TokenService::Pool, 0), "token pool", DYALOG),
    word("⎕TREQ", token(TokenService::Requests, 1), "token requests", DYALOG),
    word("⎕SVS", service(Service::SharedState, 1), "shared variable state", DYALOG),
    word("⎕DQ", needs(Absent::Windows, 1), "dequeue events (absent)", DYALOG),
    word("⎕NQ", needs(Absent::Windows, 1), "enqueue an event (absent)", DYALOG),
    word("⎕NQ", needs(Absent::Windows, 2), "enqueue an event (absent)", DYALOG),
    word("⎕WC", needs(Absent::Windows, 1), "create a window object (absent)", DYALOG),
    word("⎕WC", needs(Absent::Windows, 2), "create a window object (absent)", DYALOG),
    word("⎕WG", needs(Absent::Windows, 1), "get window properties (absent)", DYALOG),
    word("⎕WG", needs(Absent::Windows, 2), "get window properties (absent)", DYALOG),
    word("⎕WN", needs(Absent::Windows, 1), "window child names (absent)", DYALOG),
    word("⎕WN", needs(Absent::Windows, 2), "window child names (absent)", DYALOG),
    word("⎕WS", needs(Absent::Windows, 1), "set window properties (absent)", DYALOG),
    word("⎕WS", needs(Absent::Windows, 2), "set window properties (absent)", DYALOG),
    word("⎕EXCEPTION", needs(Absent::DotNet, 0), "latest exception (absent)", DYALOG),
    word("⎕NEW", needs(Absent::Classes, 1), "new instance (absent)", DYALOG),
    word("⎕BASE", needs(Absent::Classes, 0), "base class (absent)", DYALOG),
    word("⎕CLASS", needs(Absent::Classes, 1), "class hierarchy (absent)", DYALOG),
    word("⎕CLASS", needs(Absent::Classes, 2), "class hierarchy (absent)", DYALOG),
    word("⎕INSTANCES", needs(Absent::Classes, 1), "instances (absent)", DYALOG),
    word("⎕R", Meaning::Operator(Operator::Replace), "replace", DYALOG),
    word("⎕S", Meaning::Operator(Operator::Search), "search", DYALOG),
    word("⎕OPT", Meaning::Operator(Operator::Variant), "variant", DYALOG),
    word("⎕TNAME", setting(Setting::ThreadName), "thread name", DYALOG),
    word("⎕USING", setting(Setting::Using), ".NET search path (absent)", DYALOG),
];
