//! The evaluator.
//!
//! It runs the top level of the workspace's state indicator until no line is in progress.
//! A call, `⍎` or `⎕` pushes a level and a return pops one; nothing recurses in Rust. When it
//! stops, the state indicator says why: a function is suspended, `⎕` waits, or all is done.

mod calls;
mod console;
mod exchange;
mod files;
mod flow;
mod idioms;
mod input;
mod instructions;
mod marked;
mod nested;
mod numbered;
mod observer;
mod operands;
mod output;
mod paging;
mod patterns;
mod report;
mod request;
mod routines;
mod sandbox;
mod screen;
mod settings;
mod shared;
mod system;
mod terminal;
mod watch;
mod world;

pub use console::{Console, Departure, Typed};
pub use exchange::*;
pub use files::channel::specification as file_names;
pub use flow::Tally;
pub use nested::awaited_tokens;
pub use observer::Observer;
pub use report::line_prefix;
pub use request::Request;
pub use sandbox::Capability;
pub use screen::*;
pub use shared::{Broker, Processor};
pub use system::count_signal;
pub use terminal::*;
#[cfg(test)]
pub use world::time_used;
pub use world::{LocalWorld, User, World};

use crate::dialect::Dialect;
use crate::dialect::vocabulary::Setting;
use crate::primitive::Context;
use crate::syntax::{Place, Reader, Source};
use crate::workspace::{Activity, Level, Workspace};

pub struct Machine {
    pub workspace: Workspace,
    pub console: Console,
    pub world: Box<dyn World>,
    pub tally: Tally,
    /// Watches the lines that are typed.
    pub observer: Option<Box<dyn Observer>>,
    /// A switch to a system with larger workspaces enlarges this one.
    pub grows: bool,
    /// What `⎕PFKEY` has set. It outlasts the workspace.
    function_keys: std::collections::BTreeMap<u8, crate::array::Value>,
    /// The settings in force, kept in step with the workspace.
    context: Context,
    /// The value just returned is that of an assignment, and is not shown.
    shy: bool,
    scheduler: nested::Scheduler,
    routines: routines::Stack,
    files: files::Files,
    /// What the session is to do before the machine can go on.
    request: Option<Request>,
}

impl Machine {
    pub fn new(workspace: Workspace, terminal: Box<dyn Terminal>, world: Box<dyn World>) -> Self {
        let mut console = Console::new(terminal);
        console.dialect = workspace.dialect();
        Self {
            context: workspace.context(console.attention.clone()),
            files: files::Files::new(&*world),
            workspace,
            console,
            world,
            tally: Tally::default(),
            observer: None,
            function_keys: Default::default(),
            grows: false,
            shy: false,
            scheduler: nested::Scheduler::default(),
            routines: routines::Stack::default(),
            request: None,
        }
    }

    pub fn replace_workspace(&mut self, workspace: Workspace) {
        let gag = self.workspace.names.setting(Setting::Gag);
        let gag = self.workspace.names.get(gag).clone();
        self.workspace = workspace;
        self.close_channels();
        let names = &mut self.workspace.names;
        names.bind(names.setting(Setting::Gag), gag);
        self.refresh_settings();
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.context.dialect
    }

    #[inline]
    pub fn reader(&self) -> Reader {
        Reader {
            dialect: self.context.dialect,
            floats: self.context.floats,
            decimal: self.context.decimal,
        }
    }

    /// The width for messages and listings, which must print even if `⎕PW` is not valid.
    pub fn width(&self) -> usize {
        self.context
            .width
            .unwrap_or(self.dialect().settings.width.clear as usize)
    }

    /// Runs a typed line, as the answer to `⎕` if one waits.
    pub fn enter(&mut self, text: &str) {
        let mut place = Place::Answer;
        if !self.workspace.indicator.awaits_input() {
            place = Place::Statement;
            if let Err(error) = self.push_level(Activity::Typed) {
                return self.report(&error);
            }
        }
        let mut source = Source::new(text.into(), self.reader(), place);
        source.is_observed = self.observer.is_some();
        self.begin_source(source.into(), 0);
        self.run();
    }

    fn run(&mut self) {
        loop {
            let done = match self.workspace.indicator.levels.last() {
                Some(&Level {
                    code: Some(ref code),
                    next,
                    ..
                }) => {
                    let code = code.clone();
                    let has_company = !self.workspace.threads.others.is_empty();
                    if has_company && next == 0 && code.part == 0 && self.slice_has_ended() {
                        continue;
                    }
                    self.run_line(&code, next)
                }
                _ if self.request.is_some() => return,
                Some(Level {
                    activity: Activity::Loop { .. },
                    ..
                }) => self.turn(),
                _ => {
                    if self.rest() {
                        if !self.workspace.indicator.awaits_input() {
                            self.files.come_to_rest();
                        }
                        return;
                    }
                    continue;
                }
            };
            if let Err(error) = done {
                self.report(&error);
            }
        }
    }
}
