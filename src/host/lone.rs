//! The computer of `--authentic`, which has one port and admits any number.

use crate::dialect::Dialect;
use crate::library::Library;
use crate::machine::{Broker, Denial, LocalWorld};
use crate::session::{Door, Options};
use crate::teach::Tutor;
use crate::workspace::Arithmetic;

/// What IBM's own service gave each user.
const WORKSPACE_SIZE: usize = 36_000;

pub struct LoneDoor {
    pub library: Library,
    pub dialect: &'static Dialect,
    pub arithmetic: Arithmetic,
    pub workspace_size: Option<usize>,
    pub sandboxed: bool,
}

impl Door for LoneDoor {
    fn dialect(&self) -> &'static Dialect {
        self.dialect
    }

    fn library(&self) -> &Library {
        &self.library
    }

    /// The files are the user's own, so a lock would keep nobody out.
    fn admit(&mut self, number: u32, _: Option<&str>) -> Result<Options, Denial> {
        let world = LocalWorld::on_broker(self.library.clone(), Broker::default(), number);
        Ok(Options {
            teacher: &Tutor,
            dialect: self.dialect,
            arithmetic: self.arithmetic,
            workspace_size: self.workspace_size.or(self
                .dialect
                .session
                .workspaces
                .size
                .is_none()
                .then_some(WORKSPACE_SIZE)),
            world: Box::new(world.sandboxed(self.sandboxed)),
        })
    }
}
