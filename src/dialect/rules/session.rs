//! How a system's commands behave. What they print is in `wording`, and the editor in `editor`.

use super::{EditorRules, Wording};
use crate::dialect::vocabulary::{Command, Setting};

#[derive(Clone, Debug)]
pub struct SessionRules {
    pub abbreviation: Abbreviation,
    pub wording: Wording,
    pub workspaces: WorkspaceRules,
    pub lists: ListRules,
    pub indicator: IndicatorRules,
    pub editor: EditorRules,
    /// A setting's command takes any number, and replies with a number and not with text.
    pub numeric_settings: bool,
    /// Settings whose commands stop short of the lowest value that a program can give them.
    pub least_by_command: &'static [(Setting, i64)],
    /// `)SYMBOLS` alone gives the size of the table.
    pub tells_symbols: bool,
    /// `)MSG OFF` and `)MSG ON` exist.
    pub blocks_messages: bool,
    /// The commands that a program cannot give.
    pub barred_in_programs: &'static [Command],
    /// What stands between the lines of a reply that a program is given.
    pub line_break: &'static str,
    /// It starts by asking what the terminal is.
    pub asks_terminal: bool,
    /// `)OUTPUT` takes the paper from the terminal, and the terminal is told of each function that
    /// `)INPUT` defines. Otherwise `)OUTPUT` keeps a copy.
    pub diverts_output: bool,
}

/// How much of a command's name must be typed. Its case never counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abbreviation {
    None,
    /// These many letters, and no more are looked at.
    First(usize),
    /// Any start that only one command has. No more than so many letters are looked at.
    Unique(usize),
}

#[derive(Clone, Debug)]
pub struct WorkspaceRules {
    pub naming: Naming,
    pub longest_name: usize,
    /// What it calls the workspace that joins one session to the next.
    pub continuation: &'static str,
    /// That workspace is loaded whenever there is one, however the last session ended.
    pub always_resumes: bool,
    /// Its `⎕LX` runs when it is loaded at the start of a session.
    pub resumes_latent: bool,
    /// Only its owner can load or copy it.
    pub private_continue: bool,
    /// `)WSID` may set the lock.
    pub identification_locks: bool,
    /// A name without a key leaves the lock as it is. Otherwise it takes the lock off.
    pub keeps_lock: bool,
    pub drop_needs_key: bool,
    /// `)SAVE` and `)COPY` are refused while a definition is open.
    pub needs_closed_definition: bool,
    /// `)SAVE` during `⎕` input first interrupts the function.
    pub save_interrupts_input: bool,
    /// A workspace that goes on from where a program saved it is loaded without a word.
    pub resumes_silently: bool,
    /// A workspace records who began it, and the time spent on it.
    pub keeps_history: bool,
    /// `)COPY` takes several names, and lists those that it did not copy.
    pub copies_several: bool,
    /// It copies a function by listing it and reading the listing.
    pub copy_retypes: bool,
    /// It leaves a pendent function alone.
    pub copy_spares_pendent: bool,
    /// `)PCOPY` of a group whose name is in use still brings the members.
    pub copies_members_alone: bool,
    /// Whether a setting outlives `)CLEAR` and `)LOAD`.
    pub lasts: fn(Setting) -> bool,
    /// Its period's size, if a workspace has that by default.
    pub size: Option<SizeRules>,
}

/// How a workspace is named. A library's number may come first in all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// `NAME:KEY`. A long name is cut.
    Name,
    /// `NAME:KEY`, of letters and digits only. A long name is refused.
    PlainName,
    /// `DEVICE:NAME.EXTENSION<PROTECTION>[PROJECT,PROGRAMMER]-KEY`.
    FileSpecification,
    /// Any word, or any text in quotes.
    Path,
}

/// In bytes.
#[derive(Clone, Copy, Debug)]
pub struct SizeRules {
    /// What is free in a clear workspace.
    pub clear: usize,
    /// The most that a command can make it.
    pub most: usize,
    /// What a size is a multiple of, once what the system takes for itself is added.
    pub unit: usize,
    pub overhead: usize,
    /// A size that was set outlives `)CLEAR` and `)LOAD`.
    pub lasts: bool,
}

#[derive(Clone, Debug)]
pub struct ListRules {
    /// The order of names, by one character for each kind: `0`, `A`, `a`, `Ⓐ`, `_`, `∆` and `⍙`.
    pub collation: &'static str,
    /// How many letters count, of the name at which a list starts.
    pub starting_letters: usize,
    /// A second name ends the list, and `)GRP` is sorted and bounded like the others.
    pub bounded: bool,
    /// `)LIB` gives names in order, across the page.
    pub library_across: bool,
    pub leftovers: Leftovers,
}

/// How the names that a command could not deal with are set out after their heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leftovers {
    /// With a blank before each.
    Joined,
    AtTabs,
    /// On the next line, and ahead of the command's reply.
    Below,
    /// The heading is repeated for each.
    Singly,
}

#[derive(Clone, Debug)]
pub struct IndicatorRules {
    /// The width to which `F[n]` is padded, unless it is as in an error report.
    pub place_width: Option<usize>,
    /// What follows it, if the function is suspended.
    pub suspended: &'static str,
    pub locals: Locals,
}

/// How `)SIV` shows a call's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locals {
    /// At tab stops, in the order of the header and then of the labels.
    AsWritten,
    /// The same, but all of the header after the result is backwards. Executed text is shown too.
    Backwards,
    /// In order, on a line of their own.
    Below,
}
