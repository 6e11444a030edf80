//! A workspace as plain data, by name and by text: what is saved, and what every reader of a
//! foreign format produces. It knows nothing of slots or instructions.

use std::collections::BTreeSet;

use jiff::civil::DateTime;

use super::Record;
use crate::array::Value;
use crate::dialect::Dialect;
use crate::syntax::Class;

#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// The global value of `⎕ML`, if the source says which system it belongs to.
    pub dialect: Option<&'static Dialect>,
    pub saved: Option<Stamp>,
    /// The hash of the key that `)LOAD` and `)COPY` ask for.
    pub lock: Option<u64>,
    /// The size of the symbol table, if it is not the clear one.
    pub symbols: Option<usize>,
    /// Names that take a place in the symbol table, though they have no global meaning.
    pub spent_names: Vec<String>,
    /// The global meanings. A setting that was changed is a variable here, such as `⎕IO`.
    /// A name in a namespace is dotted, or follows the number of its record: `#3.COUNT`.
    pub objects: Vec<(String, Object)>,
    /// Namespaces, functions as values, and the locals of dfns.
    pub records: Vec<Record>,
    /// The state indicator, outermost first.
    pub levels: Vec<SavedLevel>,
    /// Lines of a text that stood outside any definition, not yet evaluated.
    pub script: Vec<ScriptLine>,
}

/// When a workspace was saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub time: DateTime,
    /// The date as a tape spelled it, where that is not `MM/DD/YY` of a real day.
    pub odd_date: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptLine {
    /// Its line in the file, from 1.
    pub number: usize,
    pub text: String,
}

/// What a name means.
#[derive(Clone, Debug, PartialEq)]
pub enum Object {
    /// A local without a value.
    Free,
    Variable(Value),
    Label(i64),
    /// A dfn's first line starts `name←{`.
    Function(Definition),
    /// Any other function or operator, by the index of its record.
    Operation(usize),
    Group(Vec<String>),
    /// A localised setting that has the clear value of whichever system is in force.
    Clear,
    /// A value that was assigned to a setting, and is not a valid one.
    Improper(Value),
}

/// A defined function, as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Definition {
    /// The header, then the lines. A quoted constant in a line may hold new lines.
    pub lines: Vec<String>,
    /// Its text is hidden.
    pub locked: bool,
    /// Whether its constants are decimals. `None` leaves that to `⎕FR` when it is fixed.
    pub decimal: Option<bool>,
    /// Line 0 stands for the function's return.
    pub traced: BTreeSet<usize>,
    pub stopped: BTreeSet<usize>,
    pub attributes: Attributes,
}

/// What only the later systems record of a function.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    /// Whether it can be suspended, if that is not simply whether it can be displayed.
    pub suspendable: Option<bool>,
    /// `⎕PATH` does not find it.
    pub private: bool,
    /// When it was fixed, and by whom.
    pub fixed: Option<(DateTime, String)>,
    /// Line 0 stands for the whole function.
    pub monitored: BTreeSet<usize>,
}

impl Definition {
    pub fn is_suspendable(&self) -> bool {
        self.attributes.suspendable.unwrap_or(!self.locked)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SavedLevel {
    pub activity: SavedActivity,
    /// The half-evaluated line that waits for the next level. A suspended function and a
    /// waiting `⎕` have none. Nor has a pendent function from a tape: the loader recovers
    /// what it can.
    pub statement: Option<SavedStatement>,
    /// Its namespace and frame, and its blocks.
    pub records: Vec<Record>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SavedActivity {
    /// A line typed for immediate execution.
    Typed,
    Execute,
    /// `⎕` input.
    Input,
    Call {
        callee: Callee,
        line: usize,
        suspended: bool,
        /// The function has been erased or changed, so the level can only return.
        damaged: bool,
        /// The names that the call hides, in the order of `)SIV`, with what they mean inside it.
        locals: Vec<(String, Object)>,
    },
    Dfn {
        /// The index of its record.
        dfn: usize,
        /// The statement that it has reached.
        part: usize,
        suspended: bool,
        /// The settings that it has assigned.
        locals: Vec<(String, Object)>,
    },
    /// A primitive operator, in the middle of its work.
    Loop {
        kind: String,
        turn: usize,
        operands: Vec<SavedOperand>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    /// The function that this name means just outside the level.
    Named(String),
    /// One that no name reaches from there.
    Own(Definition),
}

/// A half-evaluated line, by positions in its text, so that the compiler is free to change.
#[derive(Clone, Debug, PartialEq)]
pub struct SavedStatement {
    pub text: String,
    /// The system under which it was read.
    pub dialect: &'static Dialect,
    /// The position, in characters, of the function or `⎕` that has not yet returned.
    pub call: usize,
    /// The classes of the names that had been reached, by position.
    pub classes: Vec<(usize, Class)>,
    /// What has been evaluated and not yet used, from right to left.
    pub operands: Vec<SavedOperand>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SavedOperand {
    Value(Value),
    /// A variable that will be read when it is used.
    Variable(String),
    /// By the index of its record.
    Function(usize),
    Omitted,
    /// The items of `(A;B)` or of an axis, from left to right.
    List(Vec<SavedOperand>),
}

impl Image {
    pub fn empty() -> Self {
        Self {
            dialect: None,
            saved: None,
            lock: None,
            symbols: None,
            spent_names: Vec::new(),
            objects: Vec::new(),
            records: Vec::new(),
            levels: Vec::new(),
            script: Vec::new(),
        }
    }
}

/// `⎕CT` is the one tolerance of all systems. XM6's FUZZ is a multiple of this much of it,
/// which makes their clear values, 1023 and `1E¯13`, the same.
const TOLERANCE_OF_FUZZ: f64 = 1e-13 / 1023.0;

pub fn tolerance_of_fuzz(fuzz: i64) -> f64 {
    fuzz as f64 * TOLERANCE_OF_FUZZ
}

pub fn fuzz_of_tolerance(tolerance: f64) -> i64 {
    ((tolerance / TOLERANCE_OF_FUZZ).round() as i64).min(i32::MAX.into())
}
