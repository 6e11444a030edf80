//! Files, and the other things that a session holds open outside its workspace.
//!
//! Nothing here resolves a name: a path has been through [`World::reach`](super::World::reach)
//! before it arrives. The lower layers (`locks`, `journal`, `store`) fail with an `io::Error`,
//! and each dialect's file system puts that into its own words.

pub mod allowance;
pub mod channel;
pub mod component;
pub mod element;
pub mod events;
pub mod external;
pub mod foreign;
pub mod journal;
pub mod locks;
pub mod mapped;
pub mod native;
pub mod store;
pub mod stream;
pub mod ties;

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::World;
use crate::error::Result;
use allowance::Allowance;
use component::ComponentFile;
use element::Translation;
use external::External;
use foreign::Foreign;
use mapped::Maps;
use native::NativeFile;
use ties::Ties;

/// It belongs to the session, so ties outlive `)CLEAR` and `)LOAD`.
pub struct Files {
    pub allowance: Allowance,
    pub native: Ties<NativeFile>,
    pub components: Ties<ComponentFile>,
    pub channels: channel::Channels,
    pub externals: Vec<Weak<External>>,
    pub maps: Rc<Maps>,
    /// What `⎕DR` uses for type 82, if it has been set.
    pub translation: Option<Rc<Translation>>,
    /// The C functions that have been found, by their declarations.
    pub foreign: FxHashMap<String, Rc<Foreign>>,
    /// The forked processes that have not been reaped.
    pub children: Vec<libc::pid_t>,
    /// What `1111⌶`, `1112⌶` and `1113⌶` were last given.
    pub parallelism: [i64; 3],
    /// What runs was started by the loading of a workspace, and not by the user.
    pub is_unbidden: bool,
}

impl Files {
    pub fn new(world: &dyn World) -> Self {
        Self {
            allowance: Allowance::new(world.library().clone(), world.user().account),
            native: Ties::new(-1),
            components: Ties::new(1),
            channels: channel::Channels::default(),
            externals: Vec::new(),
            maps: Rc::default(),
            translation: None,
            foreign: FxHashMap::default(),
            children: Vec::new(),
            parallelism: [1, 32768, 0],
            is_unbidden: false,
        }
    }

    fn externals(&self) -> impl Iterator<Item = Rc<External>> {
        self.externals.iter().filter_map(Weak::upgrade)
    }

    /// Fails if `⎕FHOLD` holds anything, since a saved workspace would go on without it.
    pub fn require_no_holds(&self) -> Result<()> {
        let is_holding = self.components.iter().any(|tie| tie.file.is_held())
            || (self.externals()).any(|own| own.with(|file| Ok(file.is_held())) == Ok(true));
        match is_holding {
            true => Err(events::HOLD.because("a workspace cannot be saved while files are held")),
            false => Ok(()),
        }
    }

    /// Notes a return to immediate execution.
    pub fn come_to_rest(&mut self) {
        self.release_holds();
        self.is_unbidden = false;
    }

    pub fn release_holds(&mut self) {
        self.components.files_mut().for_each(ComponentFile::release);
        self.externals().for_each(|external| external.release());
    }

    /// Lets go of everything without touching it, as a forked child must: its parent goes on
    /// using the same open files, and their locks.
    pub fn disown(&mut self) {
        self.components.files_mut().for_each(ComponentFile::disown);
        self.externals().for_each(|external| external.disown());
        (self.native, self.components) = (Ties::new(-1), Ties::new(1));
        let channels = std::mem::take(&mut self.channels).0.into_iter().flatten();
        channels
            .flat_map(|channel| channel.open)
            .for_each(|mut open| open.disown());
        self.maps = Rc::default();
        self.children.clear();
    }
}

/// Renames a file, unless the new name is taken.
pub fn rename(old: &Path, new: &Path) -> io::Result<()> {
    File::create_new(new)?;
    fs::rename(old, new).inspect_err(|_| drop(fs::remove_file(new)))
}
