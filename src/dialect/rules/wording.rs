//! What a system's commands print.
//!
//! A reply is a template. `{fact}` stands for one of the facts that `session/phrase.rs` knows, and
//! `{fact:n}` sets it at the right of n columns. An empty template prints nothing.

#[derive(Clone, Debug)]
pub struct Wording {
    /// Formats for `strftime`. A stamp has `{date}` in it, or else the date in full.
    pub stamp: &'static str,
    pub date: &'static str,
    /// What parts the hours, minutes and seconds of a length of time.
    pub clock_separator: char,
    /// On screen, at the start of a session. A system without one has IBM's sign-on.
    pub greeting: &'static [&'static str],
    /// The greeting ends as `)CLEAR` does, unless a workspace is loaded.
    pub greets_clear: bool,
    pub farewell: &'static [&'static str],
    pub cleared: &'static str,
    /// `)WSID`, alone and with a name. `{name}` is the old one.
    pub identified: &'static str,
    pub renamed: &'static str,
    /// `)SAVE`, with a name and alone; and `)CONTINUE`.
    pub saved: &'static str,
    pub saved_again: &'static str,
    pub continued: &'static str,
    /// `)LOAD` with a name, and alone if it may be.
    pub loaded: &'static str,
    pub loaded_again: Option<&'static str>,
    pub copied: &'static str,
    /// A setting's command alone, if it may be, and with a value.
    pub told: Option<&'static str>,
    pub changed: &'static str,
    /// The headings of the names that were not copied, or not erased.
    pub missing: &'static str,
    pub protected: &'static str,
    pub not_erased: &'static str,
    /// `)ERASE` of the open function, if that is refused.
    pub open_not_erased: Option<&'static str>,
    /// The number and the template of each refusal.
    pub complaints: fn(Complaint) -> (u16, &'static str),
    /// A refusal is printed with its number.
    pub numbers_complaints: bool,
    /// A refused command is echoed, with a caret.
    pub echoes_commands: bool,
    /// A program's request that is refused raises this error. Otherwise it is a domain error.
    pub complains_to_programs: bool,
}

/// Why a command or a line of the editor was refused, before a dialect puts it in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Complaint {
    UnknownCommand,
    Parameter,
    /// A size past the limit.
    TooLarge,
    OpenDefinition,
    NameInUse,
    NotGroup,
    ObjectNotFound,
    NoNamespace,
    Locked,
    NotLocked,
    Sealed,
    NotSaved,
    Threads,
    /// The thread cannot be suspended.
    Thread,
    QuotaUsedUp,
    Improper,
    NoSpace,
    NotFound,
    Unreadable,
    NoDevice,
    NoFile,
    /// A file that is no workspace cannot be read or written.
    File,
    /// An error of the file system, by its number in a system that has numbers.
    FileSystem(u16),
    WsFull,
    SymbolTableFull,
    Damage,
    Definition,
    /// A malformed request of the editor.
    Edit,
    Label,
    TooLongToEdit,
    Unbalanced,
}
