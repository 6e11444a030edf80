//! Names, functions, settings and the state indicator, as data.
//!
//! Scope is dynamic and binding is shallow: a slot holds what its name means now, and a call
//! moves the outer meanings of its locals to a stack of shadows.

mod capture;
mod function;
mod globals;
mod image;
mod indicator;
mod names;
mod restore;
mod settings;

pub use function::Function;
pub use image::*;
pub use indicator::{Activity, Call, Indicator, Level, Operand, Shadow};
pub use names::{Binding, Names, SharedVariable};
pub use settings::Arithmetic;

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
    pub arithmetic: Arithmetic,
    /// `None` in a clear workspace.
    pub id: Option<WorkspaceId>,
    pub lock: Option<u64>,
    pub saved: Option<Stamp>,
}

impl Workspace {
    pub fn clear(dialect: &'static crate::dialect::Dialect, arithmetic: Arithmetic) -> Self {
        Self {
            names: Names::new(dialect),
            indicator: Indicator::default(),
            arithmetic,
            id: None,
            lock: None,
            saved: None,
        }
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
