//! The names that begin with `⎕`.

use super::{Meaning, Systems, Word, word};

/// A system variable that the user sets. It is kept with the names, so it can be localised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Level,
    Origin,
    Tolerance,
    Link,
    Digits,
    Width,
    Latent,
    /// Its value is the workspace's own name, so localising it hides nothing.
    Identity,
    Division,
    Trap,
    Path,
    Prompt,
    Report,
    Backup,
    Gag,
    TimeLimit,
    Codes,
    ResponseLimit,
    Exposure,
    ThreadName,
    Using,
    Form,
    Representation,
    DecimalTolerance,
}

/// What a setting belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Namespace,
    Workspace,
    /// In a system with a session namespace, it outlives `)CLEAR` and `)LOAD`.
    Session,
}

impl Setting {
    /// In the order of their declaration.
    pub const ALL: [Self; 24] = [
        Self::Level,
        Self::Origin,
        Self::Tolerance,
        Self::Link,
        Self::Digits,
        Self::Width,
        Self::Latent,
        Self::Identity,
        Self::Division,
        Self::Trap,
        Self::Path,
        Self::Prompt,
        Self::Report,
        Self::Backup,
        Self::Gag,
        Self::TimeLimit,
        Self::Codes,
        Self::ResponseLimit,
        Self::Exposure,
        Self::ThreadName,
        Self::Using,
        Self::Form,
        Self::Representation,
        Self::DecimalTolerance,
    ];

    pub fn extent(self) -> Extent {
        match self {
            Self::Width | Self::Path | Self::Gag => Extent::Session,
            Self::Latent | Self::Identity | Self::Trap => Extent::Workspace,
            Self::Prompt | Self::Report | Self::Backup | Self::TimeLimit => Extent::Workspace,
            Self::ThreadName | Self::Using | Self::Form => Extent::Workspace,
            _ => Extent::Namespace,
        }
    }

    pub fn spelling(self) -> &'static str {
        let word = system_names().find(|word| word.meaning == Meaning::Setting(self));
        word.map_or("⎕", |word| word.spelling)
    }
}

/// A function or a read-only variable that needs the workspace or the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    Execute,
    Format,
    IBeam,
    /// APLSF's `$`.
    Dollar,
    Dec(super::DecService),
    /// APL*STAR's `⌶`, which also runs commands.
    CdcIBeam,
    /// APLSF's `⍇` and `⍈`.
    ChannelInput,
    ChannelOutput,
    Representation,
    Fix,
    Expunge,
    NameList,
    NameClass,
    Delay,
    Account,
    AtomicVector,
    LineCounter,
    TimeStamp,
    TerminalType,
    UserLoad,
    WorkArea,
    Offer,
    AccessControl,
    Retract,
    OfferQuery,
    Space(SpaceService),
    Event(EventService),
    Thread(ThreadService),
    Outside(super::OutsideService),
    Channel(super::ChannelService),
    Workspace(super::WorkspaceService),
    Character(super::CharacterService),
    Function(super::FunctionService),
    Stack(super::StackService),
    Script(super::ScriptService),
    Token(super::TokenService),
    Screen(super::ScreenService),
    Absent(super::Absent),
    SharedState,
}

impl Service {
    /// Brackets may follow its glyph. An operand for them lies between its arguments, and is
    /// omitted if there are none.
    pub fn takes_axis(self) -> bool {
        matches!(self, Self::ChannelInput | Self::ChannelOutput)
    }

    /// Its right argument may be a list, `(A;B)`, which it gets as a vector of the items.
    pub fn takes_list(self) -> bool {
        self == Self::Dollar
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpaceService {
    Root,
    Parent,
    This,
    Session,
    Null,
    Make,
    Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventService {
    Signal,
    Number,
    Diagnostic,
    Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThreadService {
    Identity,
    Numbers,
    Children,
    Synchronise,
    Kill,
}

const QUAD: Systems = Systems::APLSV.and(Systems::APLSF).and(Systems::DYALOG);
const DYALOG: Systems = Systems::DYALOG;
const SHARING: Systems = QUAD.but(Systems::APLSF);

pub(super) const fn setting(setting: Setting) -> Meaning {
    Meaning::Setting(setting)
}

pub(super) const fn service(service: Service, arguments: u8) -> Meaning {
    Meaning::Service(service, arguments)
}

/// A table for each family of names.
static TABLES: &[&[Word<&str, Meaning>]] = &[
    CORE,
    super::outside::NAMES,
    super::channels::NAMES,
    super::dec_names::NAMES,
    super::workspace_names::NAMES,
    super::introspection::NAMES,
    super::screen_names::NAMES,
];

pub fn system_names() -> impl Iterator<Item = &'static Word<&'static str, Meaning>> {
    TABLES.iter().copied().flatten()
}

#[rustfmt::skip]
static CORE: &[Word<&str, Meaning>] = &[
    word("⎕ML", setting(Setting::Level), "migration level", Systems::ALL),
    word("⎕IO", setting(Setting::Origin), "index origin", QUAD),
    word("⎕CT", setting(Setting::Tolerance), "comparison tolerance", QUAD),
    word("⎕RL", setting(Setting::Link), "random link", QUAD),
    word("⎕PP", setting(Setting::Digits), "printing precision", QUAD),
    word("⎕PW", setting(Setting::Width), "printing width", QUAD),
    word("⎕LX", setting(Setting::Latent), "latent expression", QUAD),
    word("⎕AI", service(Service::Account, 0), "account information", SHARING),
    word("⎕AV", service(Service::AtomicVector, 0), "atomic vector", Systems::APLSV),
    word("⎕LC", service(Service::LineCounter, 0), "line counter", QUAD),
    word("⎕TS", service(Service::TimeStamp, 0), "time stamp", QUAD),
    word("⎕TT", service(Service::TerminalType, 0), "terminal type", Systems::APLSV),
    word("⎕UL", service(Service::UserLoad, 0), "user load", Systems::APLSV),
    word("⎕WA", service(Service::WorkArea, 0), "work area", QUAD),
    word("⎕CR", service(Service::Representation, 1), "canonical representation", Systems::APLSV),
    word("⎕FX", service(Service::Fix, 1), "fix a function", SHARING),
    word("⎕EX", service(Service::Expunge, 1), "expunge", QUAD),
    word("⎕NL", service(Service::NameList, 1), "name list", SHARING),
    word("⎕NL", service(Service::NameList, 2), "name list by initials", SHARING),
    word("⎕NC", service(Service::NameClass, 1), "name class", QUAD),
    word("⎕DL", service(Service::Delay, 1), "delay", QUAD),
    word("⎕SVO", service(Service::Offer, 1), "degree of coupling", SHARING),
    word("⎕SVO", service(Service::Offer, 2), "offer to share", SHARING),
    word("⎕SVC", service(Service::AccessControl, 1), "access control", SHARING),
    word("⎕SVC", service(Service::AccessControl, 2), "set access control", SHARING),
    word("⎕SVR", service(Service::Retract, 1), "retract an offer", SHARING),
    word("⎕SVQ", service(Service::OfferQuery, 1), "query offers", SHARING),
    word("⎕DIV", setting(Setting::Division), "division method", DYALOG),
    word("⎕FR", setting(Setting::Representation), "floating-point representation", DYALOG),
    word("⎕DCT", setting(Setting::DecimalTolerance), "decimal comparison tolerance", DYALOG),
    word("⎕TRAP", setting(Setting::Trap), "trap events", DYALOG),
    word("⎕PATH", setting(Setting::Path), "search path", DYALOG),
    word("#", service(Service::Space(SpaceService::Root), 0), "root namespace", DYALOG),
    word("##", service(Service::Space(SpaceService::Parent), 0), "parent namespace", DYALOG),
    word("⎕THIS", service(Service::Space(SpaceService::This), 0), "this namespace", DYALOG),
    word("⎕SE", service(Service::Space(SpaceService::Session), 0), "session namespace", DYALOG),
    word("⎕NULL", service(Service::Space(SpaceService::Null), 0), "null item", DYALOG),
    word("⎕NS", service(Service::Space(SpaceService::Make), 1), "make an unnamed namespace", DYALOG),
    word("⎕NS", service(Service::Space(SpaceService::Make), 2), "make a namespace", DYALOG),
    word("⎕CS", service(Service::Space(SpaceService::Change), 1), "change namespace", DYALOG),
    word("⎕SIGNAL", service(Service::Event(EventService::Signal), 1), "signal an event", DYALOG),
    word("⎕SIGNAL", service(Service::Event(EventService::Signal), 2), "signal an event with a message", DYALOG),
    word("⎕EN", service(Service::Event(EventService::Number), 0), "event number", DYALOG),
    word("⎕DM", service(Service::Event(EventService::Diagnostic), 0), "diagnostic message", DYALOG),
    word("⎕EM", service(Service::Event(EventService::Message), 1), "event message", DYALOG),
    word("⎕TID", service(Service::Thread(ThreadService::Identity), 0), "thread identity", DYALOG),
    word("⎕TNUMS", service(Service::Thread(ThreadService::Numbers), 0), "thread numbers", DYALOG),
    word("⎕TCNUMS", service(Service::Thread(ThreadService::Children), 1), "thread child numbers", DYALOG),
    word("⎕TSYNC", service(Service::Thread(ThreadService::Synchronise), 1), "wait for threads", DYALOG),
    word("⎕TKILL", service(Service::Thread(ThreadService::Kill), 1), "kill threads", DYALOG),
    word("⎕TKILL", service(Service::Thread(ThreadService::Kill), 2), "kill threads, with or without their descendants", DYALOG),
];
