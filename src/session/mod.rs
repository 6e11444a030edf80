//! The dialogue with the user: the prompt, the system commands and the editor.

mod commands;
mod diversion;
mod editor;
mod entry;
mod greeting;
mod operator;
mod phrase;
mod requests;
mod script;
mod sign;
mod sign_on;
mod size;
mod teacher;
mod transfer;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use jiff::civil::Date;

use crate::dialect::Dialect;
use crate::library::Usage;
use crate::machine::{Departure, Machine, Status, Terminal, World};
use crate::syntax::Token;
use crate::workspace::{Arithmetic, Workspace, WorkspaceId};
use editor::Draft;
use entry::Line;
pub use phrase::clock;
use requests::Service;
pub use script::evaluate_script;
use sign::Continuation;
pub use sign_on::{Door, answer_call};

pub use teacher::Teacher;

/// The prompt of immediate execution.
const INDENT: &str = "      ";

pub struct Options {
    pub dialect: &'static Dialect,
    pub arithmetic: Arithmetic,
    /// In bytes, if it is not the system's own.
    pub workspace_size: Option<usize>,
    pub world: Box<dyn World>,
    pub teacher: &'static dyn Teacher,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Clean,
    /// Some error was reported on the paper.
    Reported,
    /// typeball itself failed.
    Fault,
}

pub struct Session {
    machine: Machine,
    teacher: &'static dyn Teacher,
    /// The definition that is open.
    draft: Option<Draft>,
    /// The user has signed off with HOLD.
    holds_line: bool,
    /// The request that is being served.
    service: Option<Service>,
    /// A workspace has been loaded, and has yet to run its `⎕LX` or go on from where it was saved.
    starts: bool,
    /// When the workspace became the active one, and what the session had used by then.
    activated: (Date, Usage),
    /// The key of the workspace's lock, which the workspace itself does not keep.
    key: Option<String>,
    /// The size that the command line or the host gives every workspace.
    fixed_size: Option<usize>,
    continuation: Continuation,
    diversion: Option<Rc<RefCell<diversion::Diversion>>>,
    /// What `⎕AUS` saved last.
    backup: Option<WorkspaceId>,
    /// The last statement typed, which APLSF can edit.
    last_line: String,
    /// A line that the editor refused, and offers again.
    mending: Option<String>,
    /// `)MINCORE`, in pages, and `)TABS`.
    least_core: usize,
    tabs: usize,
}

impl Session {
    /// A session stays on the thread that made it, since the workspace's storage is counted there.
    pub fn new(terminal: Box<dyn Terminal>, options: Options) -> Self {
        let workspace = Workspace::clear(options.dialect, options.arithmetic);
        let mut session = Self {
            activated: (options.world.now().date(), Usage::default()),
            machine: Machine::new(workspace, terminal, options.world),
            teacher: options.teacher,
            draft: None,
            holds_line: false,
            service: None,
            starts: false,
            key: None,
            fixed_size: options.workspace_size,
            continuation: Continuation::Unseen,
            diversion: None,
            backup: None,
            last_line: String::new(),
            mending: None,
            least_core: 0,
            tabs: 0,
        };
        session.machine.grows = options.workspace_size.is_none();
        session.size_workspace(None);
        session.begin_history();
        session.announce();
        session
    }

    /// Takes lines until the user signs off or goes.
    pub fn run(&mut self) -> Outcome {
        self.run_from(|_| {})
    }

    fn run_from(&mut self, start: fn(&mut Self)) -> Outcome {
        let ended = catch_unwind(AssertUnwindSafe(|| {
            start(self);
            while self.machine.console.departure.is_none() {
                self.take_line();
            }
        }));
        if ended.is_err() {
            (self.service, self.machine.console.captured) = (None, None);
            // If the saving fails, its own warning takes the place of this.
            self.warn("typeball has failed; any work is saved as CONTINUE");
            self.keep_for_next_time();
        } else if self.machine.console.departure == Some(Departure::HangUp) {
            self.keep_for_next_time();
        }
        self.end_diversion();
        self.machine.console.terminal.flush();
        match ended {
            Err(_) => Outcome::Fault,
            Ok(()) if self.machine.console.failed => Outcome::Reported,
            Ok(()) => Outcome::Clean,
        }
    }

    fn take_line(&mut self) {
        if let Some(request) = self.machine.take_request() {
            return self.serve(request);
        }
        if std::mem::take(&mut self.starts) {
            return self.machine.run_latent();
        }
        self.announce();
        self.narrow_tabs();
        if self.machine.console.attention.is_pending() {
            self.end_input();
        }
        self.machine.console.attention.clear();
        if let Some(row) = self.mending.take() {
            return self.take_mended_line(&row);
        }
        if self.draft.is_some() {
            return self.take_editor_line();
        }
        let (row, kind) = if self.machine.workspace.indicator.awaits_input() {
            self.back_up();
            self.machine.prompt_for_answer()
        } else {
            (INDENT.to_owned(), crate::machine::PromptKind::Plain)
        };
        if let Some(line) = self.read_over(&row, row.len(), kind) {
            self.obey(line);
        }
    }

    /// Acts on a line typed for immediate execution, or at `⎕:`.
    fn obey(&mut self, mut line: Line) {
        let start = line.skip_blanks(0);
        match line.row.get(start) {
            None => {}
            Some(')') => self.command(&line, start + 1),
            Some('∇' | '⍫')
                if self.editor_rules().opens_at_input
                    || self.service.is_some()
                    || !self.machine.workspace.indicator.awaits_input() =>
            {
                self.open_definition(line, start);
            }
            Some('[') if let Some(column) = self.column_to_edit(&line, start) => {
                if let Some(line) = self
                    .edit_last_line(column, &line)
                    .filter(|own| self.column_to_edit(own, 0).is_none())
                {
                    self.obey(line);
                }
            }
            Some(_) => {
                let Some(tokens) = self.complete(&mut line, start) else {
                    return;
                };
                let del = tokens.iter().position(Token::is_del);
                if !self.enter_names(&line, start, &tokens[..del.unwrap_or(tokens.len())]) {
                    return;
                }
                match del {
                    Some(del) => self.definition_error(
                        &line,
                        start + tokens[del].start,
                        "∇ cannot stand here",
                    ),
                    None => {
                        let text = line.text(start..);
                        self.last_line.clone_from(&text);
                        self.enter(&text);
                    }
                }
            }
        }
    }

    fn dialect(&self) -> &'static Dialect {
        self.machine.dialect()
    }

    fn say(&mut self, line: &str) {
        self.machine.console.line(line);
    }

    fn warn(&mut self, text: &str) {
        self.machine.console.terminal.warn(text);
    }

    /// The workspace's name, as `)WSID` gives it.
    fn identification(&self) -> String {
        self.machine
            .workspace
            .id
            .as_ref()
            .map_or_else(|| WorkspaceId::UNNAMED.to_owned(), |id| self.spelled(id))
    }

    fn announce(&mut self) {
        let status = Status {
            dialect: self.dialect(),
            workspace: self.identification(),
            escapes: self.machine.workspace.particulars.escapes,
        };
        self.machine.console.terminal.set_status(&status);
    }
}
