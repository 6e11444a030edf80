//! The evaluator.
//!
//! It runs the top level of the workspace's state indicator until no line is in progress.
//! A call, `⍎` or `⎕` pushes a level and a return pops one; nothing recurses in Rust. When it
//! stops, the state indicator says why: a function is suspended, `⎕` waits, or all is done.

mod calls;
mod console;
mod exchange;
mod input;
mod instructions;
mod operands;
mod output;
mod report;
mod sandbox;
mod settings;
mod shared;
mod system;
mod terminal;
mod world;

use std::rc::Rc;

pub use console::{Console, Departure, Typed};
pub use exchange::*;
pub use report::line_prefix;
pub use sandbox::Capability;
pub use shared::{Broker, Processor};
pub use terminal::*;
pub use world::{LocalWorld, User, World};

use crate::dialect::Dialect;
use crate::primitive::Context;
use crate::syntax::{Code, Place, Reader};
use crate::workspace::{Activity, Workspace};

pub struct Machine {
    pub workspace: Workspace,
    pub console: Console,
    pub world: Box<dyn World>,
    /// The settings in force, kept in step with the workspace.
    context: Context,
    /// The value just returned is that of an assignment, and is not shown.
    shy: bool,
}

impl Machine {
    pub fn new(workspace: Workspace, terminal: Box<dyn Terminal>, world: Box<dyn World>) -> Self {
        let console = Console::new(terminal);
        Self {
            context: workspace.context(console.attention.clone()),
            workspace,
            console,
            world,
            shy: false,
        }
    }

    pub fn replace_workspace(&mut self, workspace: Workspace) {
        self.workspace = workspace;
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
        if self.workspace.indicator.awaits_input() {
            let code = self.compile(text, Place::Answer);
            self.begin(code);
        } else {
            let code = self.compile(text, Place::Statement);
            if let Err(error) = self.push_level(Activity::Typed, Some(code)) {
                return self.report(&error);
            }
        }
        self.run();
    }

    fn compile(&mut self, text: &str, place: Place) -> Rc<Code> {
        let reader = self.reader();
        let names = &mut self.workspace.names;
        let code = Code::compile(text.into(), reader, place, names, &[]);
        code.verified.set(names.epoch());
        Rc::new(code)
    }

    fn run(&mut self) {
        while let Some(level) = self.workspace.indicator.levels.last()
            && let Some(code) = level.code.clone()
        {
            if let Err(error) = self.run_line(&code, level.next) {
                self.report(&error);
            }
        }
    }
}
