//! Names, functions, settings and the state indicator, as data.
//!
//! Scope is dynamic and binding is shallow: a slot holds what its name means now, and a call
//! moves the outer meanings of its locals to a stack of shadows.

mod binding;
mod callable;
mod capture;
mod collect;
mod copying;
mod function;
mod globals;
mod image;
mod indicator;
mod level;
mod loader;
mod names;
mod particulars;
mod record;
mod restore;
mod settings;
mod spaces;
mod stopwatch;
mod threads;
mod view;

pub use binding::{Binding, SharedVariable};
pub use callable::{Callable, Dfn, Frame, Locals, Operation};
pub use function::Function;
pub use image::*;
pub use indicator::{Indicator, Shadow};
pub use level::{Activity, Block, BlockKind, Call, DfnCall, Level, Loop, Operand};
pub use loader::{Loader, numbered};
pub use names::Names;
pub use particulars::{Origin, Particulars};
pub use record::Record;
pub use settings::Arithmetic;
pub use spaces::Space;
pub use stopwatch::{Moment, Node, Profile, Stopwatch, Tally, Timer};
pub use threads::Threads;
pub use view::View;

use crate::array::SpaceId;
use crate::dialect::Dialect;

/// A library number, unless the library is the user's own, and a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WorkspaceId {
    pub library: Option<u32>,
    pub name: String,
}

#[derive(Debug)]
pub struct Workspace {
    pub names: Names,
    pub indicator: Indicator,
    pub threads: Threads,
    pub stopwatch: Stopwatch,
    /// The namespace of lines typed while nothing is suspended.
    pub home: SpaceId,
    /// The latest error.
    pub event: Event,
    pub arithmetic: Arithmetic,
    /// `None` in a clear workspace.
    pub id: Option<WorkspaceId>,
    pub lock: Option<u64>,
    pub saved: Option<Stamp>,
    pub particulars: Particulars,
    schedule: collect::Schedule,
    /// The rules at the level that it started in. Compare tries rules that no system had.
    native: &'static Dialect,
}

#[derive(Debug, Default)]
pub struct Event {
    pub number: u16,
    /// The lines of its report.
    pub report: Vec<String>,
}

impl Workspace {
    pub fn clear(dialect: &'static Dialect, arithmetic: Arithmetic) -> Self {
        Self {
            names: Names::new(dialect),
            indicator: Indicator::default(),
            threads: Threads::default(),
            stopwatch: Stopwatch::default(),
            home: Space::ROOT,
            event: Event::default(),
            schedule: collect::Schedule::default(),
            native: dialect,
            arithmetic,
            id: None,
            lock: None,
            saved: None,
            particulars: Particulars::default(),
        }
    }

    /// The namespace in which the top level runs.
    #[inline]
    pub fn space(&self) -> SpaceId {
        self.indicator
            .levels
            .last()
            .map_or(self.home, |level| level.space)
    }
}

impl WorkspaceId {
    /// What a workspace without a name is called.
    pub const UNNAMED: &str = "CLEAR WS";

    /// A name as Dyalog takes it, which may start `./` and end `.dws`. A blank one is none.
    pub fn of_path(path: &str) -> Option<Self> {
        let name = path.trim().trim_start_matches("./");
        let name = name
            .strip_suffix(".dws")
            .or(name.strip_suffix(".DWS"))
            .unwrap_or(name);
        (!name.is_empty()).then(|| Self {
            library: None,
            name: name.to_owned(),
        })
    }
}

impl std::fmt::Display for WorkspaceId {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.library {
            Some(library) => write!(out, "{library} {}", self.name),
            None => write!(out, "{}", self.name),
        }
    }
}
