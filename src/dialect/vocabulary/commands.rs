//! The system commands.

use super::{Setting, Systems, Word, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Clear,
    Set(Setting),
    Symbols,
    Lines,
    Size,
    Particular(Particular),
    List(Listed),
    /// The events, methods or properties of a window, of which a plain namespace has none.
    ListInterface,
    Group,
    Members,
    Erase,
    MakeSpace,
    ChangeSpace,
    Define,
    Display,
    Stop,
    Indicator {
        with_names: bool,
    },
    Reset,
    Thread,
    Holds,
    Identify,
    Save,
    Load {
        runs_latent: bool,
    },
    Copy {
        protects: bool,
    },
    Drop,
    Library,
    Off,
    Continue,
    Charge,
    Monitor,
    Run,
    Shell,
    Create,
    Input,
    Output,
    Ports,
    Message {
        awaits_reply: bool,
    },
    Operator {
        awaits_reply: bool,
    },
    Privileged(Privileged),
    Dialect,
    Mount,
    Import,
    Export,
    Teach(Teaching),
    /// Opens the full-screen editor.
    Edit,
    /// For a system that listed none, so that library 1 can be seen there too.
    NumberedLibrary,
}

/// The commands that a teacher answers. Each takes the rest of its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Teaching {
    Help,
    Compare,
    Explain,
}

/// A kind of name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listed {
    Variables,
    /// Those that have a value now, local or not.
    Values,
    Functions,
    Operators,
    Groups,
    Namespaces,
    Everything,
}

/// Something without a name that APLSF keeps or tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Particular {
    Echo,
    Mode,
    Seal,
    Password,
    MostCore,
    LeastCore,
    Tabs,
    Blot,
    Owner,
    Time,
    Size,
    Version,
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
            Self::Dialect
                | Self::Mount
                | Self::Import
                | Self::Export
                | Self::Teach(_)
                | Self::NumberedLibrary
        )
    }
}

const ALL: Systems = Systems::ALL;
const IBM: Systems = Systems::IBM;
const STAR: Systems = Systems::STAR;
const APLSF: Systems = Systems::APLSF;
const DYALOG: Systems = Systems::DYALOG;
const OLD: Systems = ALL.but(Systems::DYALOG);

#[rustfmt::skip]
pub static COMMANDS: &[Word<&str, Command>] = &[
    word("CLEAR", Command::Clear, "start a clear workspace", ALL),
    word("ORIGIN", Command::Set(Setting::Origin), "set the index origin", OLD),
    word("DIGITS", Command::Set(Setting::Digits), "set the digits printed", OLD),
    word("WIDTH", Command::Set(Setting::Width), "set the width of a line", OLD),
    word("SYMBOLS", Command::Symbols, "set the size of the symbol table", IBM),
    word("FNS", Command::List(Listed::Functions), "list the functions", ALL),
    word("VARS", Command::List(Listed::Variables), "list the variables", ALL),
    word("GRPS", Command::List(Listed::Groups), "list the groups", OLD),
    word("GROUP", Command::Group, "define a group", OLD),
    word("GRP", Command::Members, "list a group's members", OLD),
    word("ERASE", Command::Erase, "erase global objects", ALL),
    word("SI", Command::Indicator { with_names: false }, "show the state indicator", ALL),
    word("SIV", Command::Indicator { with_names: true }, "show the state indicator and its local names", OLD),
    word("WSID", Command::Identify, "show or set the workspace's name", ALL),
    word("SAVE", Command::Save, "save the workspace", ALL),
    word("LOAD", Command::Load { runs_latent: true }, "load a workspace", ALL),
    word("COPY", Command::Copy { protects: false }, "copy from a workspace", ALL),
    word("PCOPY", Command::Copy { protects: true }, "copy without replacing", ALL),
    word("DROP", Command::Drop, "delete a saved workspace", ALL),
    word("LIB", Command::Library, "list saved workspaces", ALL.but(Systems::STAR)),
    word("OFF", Command::Off, "sign off", ALL.but(Systems::STAR)),
    word("CONTINUE", Command::Continue, "save as CONTINUE and sign off", ALL.but(Systems::STAR)),
    word("FUZZ", Command::Set(Setting::Tolerance), "set the comparison tolerance", STAR),
    word("SEED", Command::Set(Setting::Link), "set the seed of the random numbers", STAR),
    word("LINES", Command::Lines, "set the lines of a page", STAR),
    word("SIZE", Command::Size, "set the size of the workspace", STAR),
    word("OBS", Command::List(Listed::Everything), "list the variables, functions and groups", STAR),
    word("LVARS", Command::List(Listed::Values), "list the variables that have values now", STAR),
    word("DEFINE", Command::Define, "make a function from a list of lines", STAR),
    word("DISPLAY", Command::Display, "print a function, or store it as a list", STAR),
    word("STOP", Command::Stop, "set a function's stops", STAR),
    word("SYSTEM", Command::Off, "end the session", STAR),
    word("ECHO", Command::Particular(Particular::Echo), "choose whether an error shows its line", APLSF),
    word("MODE", Command::Particular(Particular::Mode), "choose keywords or escapes at a Teletype", APLSF),
    word("SEAL", Command::Particular(Particular::Seal), "keep others from copying", APLSF),
    word("PASSWORD", Command::Particular(Particular::Password), "show or set the password", APLSF),
    word("MAXCORE", Command::Particular(Particular::MostCore), "set the most pages of the workspace", APLSF),
    word("MINCORE", Command::Particular(Particular::LeastCore), "set the fewest pages of the workspace", APLSF),
    word("TABS", Command::Particular(Particular::Tabs), "set the spacing of tab stops", APLSF),
    word("BLOT", Command::Particular(Particular::Blot), "print a mask for a password", APLSF),
    word("OWNER", Command::Particular(Particular::Owner), "show who began the workspace", APLSF),
    word("TIME", Command::Particular(Particular::Time), "show the time spent on the workspace", APLSF),
    word("SIZE", Command::Particular(Particular::Size), "show the size of the workspace", APLSF),
    word("VERSION", Command::Particular(Particular::Version), "show the version that saved the workspace", APLSF),
    word("CHARGE", Command::Charge, "show what the session has used", APLSF),
    word("MON", Command::Monitor, "go to the monitor", APLSF),
    word("R", Command::Run, "run a program of the system's", APLSF),
    word("RUN", Command::Run, "run a program", APLSF),
    word("C", Command::Run, "save CONTIN and run a program of the system's", APLSF),
    word("CALL", Command::Run, "save CONTIN and run a program", APLSF),
    word("OPS", Command::List(Listed::Operators), "list the operators", DYALOG),
    word("OBJECTS", Command::List(Listed::Namespaces), "list the namespaces", DYALOG),
    word("OBS", Command::List(Listed::Namespaces), "list the namespaces", DYALOG),
    word("EVENTS", Command::ListInterface, "list a window's events", DYALOG),
    word("METHODS", Command::ListInterface, "list a window's methods", DYALOG),
    word("PROPS", Command::ListInterface, "list a window's properties", DYALOG),
    word("NS", Command::MakeSpace, "make a namespace, or show the current one", DYALOG),
    word("CS", Command::ChangeSpace, "change namespace", DYALOG),
    word("SINL", Command::Indicator { with_names: true }, "show the state indicator and its local names", DYALOG),
    word("RESET", Command::Reset, "empty the state indicator", DYALOG),
    word("TID", Command::Thread, "show or switch the suspended thread", DYALOG),
    word("HOLDS", Command::Holds, "list the tokens of :Hold", DYALOG),
    word("XLOAD", Command::Load { runs_latent: false }, "load a workspace without running ⎕LX", DYALOG),
    word("SH", Command::Shell, "run a command of the shell's", DYALOG),
    word("CMD", Command::Shell, "run a command of the shell's", DYALOG),
    word("CREATE", Command::Create, "make a direct-access file", APLSF),
    word("INPUT", Command::Input, "take typed lines from a file", STAR.and(APLSF)),
    word("OUTPUT", Command::Output, "send the paper to a file", STAR.and(APLSF)),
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
    word("ED", Command::Edit, "edit on the full screen", DYALOG),
    word("LIB", Command::NumberedLibrary, "list a numbered library", STAR),
    word("HELP", Command::Teach(Teaching::Help), "describe a glyph, a command or a system name", ALL),
    word("COMPARE", Command::Teach(Teaching::Compare), "run a line in every system", ALL),
    word("EXPLAIN", Command::Teach(Teaching::Explain), "evaluate a line step by step", ALL),
    word("MOUNT", Command::Mount, "mount a tape or a folder", ALL),
    word("IMPORT", Command::Import, "bring in a file of any readable format", ALL),
    word("EXPORT", Command::Export, "write the workspace to a file", ALL),
];
