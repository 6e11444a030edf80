//! The system commands.

use super::{Setting, Systems, Word, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Clear,
    Set(Setting),
    Symbols,
    Functions,
    Variables,
    Groups,
    Group,
    Members,
    Erase,
    Indicator,
    IndicatorWithNames,
    Identify,
    Save,
    Load,
    Copy,
    ProtectedCopy,
    Drop,
    Library,
    Off,
    Continue,
    Ports,
    Message { awaits_reply: bool },
    Operator { awaits_reply: bool },
    Privileged(Privileged),
    Dialect,
    Mount,
    Import,
    Export,
    Teach(Teaching),
}

/// The commands that a teacher answers. Each takes the rest of its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Teaching {
    Help,
    Compare,
    Explain,
}

/// The commands of a host's operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Privileged {
    Add,
    Delete,
    Lock,
    Unlock,
    Bounce,
    Greet,
    Announce,
    GreetAndAnnounce,
}

impl Command {
    /// typeball's own commands are typed in full, so that no period abbreviation finds one.
    pub fn is_addition(self) -> bool {
        matches!(
            self,
            Self::Dialect | Self::Mount | Self::Import | Self::Export | Self::Teach(_)
        )
    }
}

const ALL: Systems = Systems::ALL;
const IBM: Systems = Systems::IBM;
const OLD: Systems = ALL.but(Systems::DYALOG);

#[rustfmt::skip]
pub static COMMANDS: &[Word<&str, Command>] = &[
    word("CLEAR", Command::Clear, "start a clear workspace", ALL),
    word("ORIGIN", Command::Set(Setting::Origin), "set the index origin", OLD),
    word("DIGITS", Command::Set(Setting::Digits), "set the digits printed", OLD),
    word("WIDTH", Command::Set(Setting::Width), "set the width of a line", OLD),
    word("SYMBOLS", Command::Symbols, "set the size of the symbol table", IBM),
    word("FNS", Command::Functions, "list the functions", ALL),
    word("VARS", Command::Variables, "list the variables", ALL),
    word("GRPS", Command::Groups, "list the groups", OLD),
    word("GROUP", Command::Group, "define a group", OLD),
    word("GRP", Command::Members, "list a group's members", OLD),
    word("ERASE", Command::Erase, "erase global objects", ALL),
    word("SI", Command::Indicator, "show the state indicator", ALL),
    word("SIV", Command::IndicatorWithNames, "show the state indicator and its local names", OLD),
    word("WSID", Command::Identify, "show or set the workspace's name", ALL),
    word("SAVE", Command::Save, "save the workspace", ALL),
    word("LOAD", Command::Load, "load a workspace", ALL),
    word("COPY", Command::Copy, "copy from a workspace", ALL),
    word("PCOPY", Command::ProtectedCopy, "copy without replacing", ALL),
    word("DROP", Command::Drop, "delete a saved workspace", ALL),
    word("LIB", Command::Library, "list saved workspaces", ALL.but(Systems::STAR)),
    word("OFF", Command::Off, "sign off", ALL.but(Systems::STAR)),
    word("CONTINUE", Command::Continue, "save as CONTINUE and sign off", ALL.but(Systems::STAR)),
    word("PORTS", Command::Ports, "list the users signed on", IBM),
    word("MSG", Command::Message { awaits_reply: true }, "send a message and wait for the reply", IBM),
    word("MSGN", Command::Message { awaits_reply: false }, "send a message", IBM),
    word("OPR", Command::Operator { awaits_reply: true }, "ask the operator", IBM),
    word("OPRN", Command::Operator { awaits_reply: false }, "tell the operator", IBM),
    word("ADD", Command::Privileged(Privileged::Add), "the operator's: open or change an account", IBM),
    word("DELETE", Command::Privileged(Privileged::Delete), "the operator's: close an account", IBM),
    word("LOCK", Command::Privileged(Privileged::Lock), "the operator's: lock an account out", IBM),
    word("UNLOCK", Command::Privileged(Privileged::Unlock), "the operator's: let an account in again", IBM),
    word("BOUNCE", Command::Privileged(Privileged::Bounce), "the operator's: force a port off", IBM),
    word("HI", Command::Privileged(Privileged::Greet), "the operator's: greet all who sign on", IBM),
    word("PA", Command::Privileged(Privileged::Announce), "the operator's: address every terminal", IBM),
    word("HIPA", Command::Privileged(Privileged::GreetAndAnnounce), "the operator's: greet and address", IBM),
    word("DIALECT", Command::Dialect, "show or switch the system", ALL),
    word("HELP", Command::Teach(Teaching::Help), "describe a glyph, a command or a system name", ALL),
    word("COMPARE", Command::Teach(Teaching::Compare), "run a line in every system", ALL),
    word("EXPLAIN", Command::Teach(Teaching::Explain), "evaluate a line step by step", ALL),
    word("MOUNT", Command::Mount, "mount a tape or a folder", ALL),
    word("IMPORT", Command::Import, "bring in a file of any readable format", ALL),
    word("EXPORT", Command::Export, "write the workspace to a file", ALL),
];
