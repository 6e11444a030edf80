//! A trial: lines typed into a session of its own, which has a copy of the workspace, the
//! sandbox, a library that is then thrown away, and a time limit.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::array::{Value, room};
use crate::attention::Attention;
use crate::charset::Row;
use crate::dialect::Dialect;
use crate::dialect::vocabulary::{Setting, Teaching};
use crate::library::Library;
use crate::machine::{LocalWorld, Machine, Model, Prompt, PromptKind, Reading, Status, Terminal};
use crate::session::{Options, Outcome, Session, Teacher};
use crate::terminal::{Line, Spelling, UNICODE};
use crate::workspace::{Arithmetic, Image, Object, SavedActivity, Workspace};

const LIMIT: Duration = Duration::from_secs(2);
const GLANCE: Duration = Duration::from_millis(20);
const MOST_OUTPUT: usize = 1 << 20;

/// What every trial of one question starts from.
pub struct Bench {
    /// The system of the one who asks.
    pub dialect: &'static Dialect,
    arithmetic: Arithmetic,
    /// A workspace and its size. Without one, each system starts as it usually does.
    workspace: Option<(Image, usize)>,
    pub(super) limit: Duration,
    pub(super) user: Attention,
    /// Whether the lines are typed on the paper too.
    echo: bool,
    teacher: &'static dyn Teacher,
}

/// What a trial printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    /// The cause of the first error, in plain words.
    pub error: Option<String>,
    /// Why it did not come to its end.
    pub cut: Option<String>,
}

impl Bench {
    pub fn clear(dialect: &'static Dialect, arithmetic: Arithmetic) -> Self {
        Self {
            dialect,
            arithmetic,
            workspace: None,
            limit: LIMIT,
            user: Attention::default(),
            echo: false,
            teacher: &NoTeacher,
        }
    }

    pub(super) fn copy_of(machine: &Machine) -> Result<Self, String> {
        let image = machine.workspace.capture();
        let image = image.map_err(|error| error.cause().to_owned())?;
        let least = if machine.grows { room::DEFAULT_SIZE } else { 0 };
        Ok(Self {
            workspace: Some((as_now_seen(image), room::size().max(least))),
            user: machine.console.attention.clone(),
            ..Self::clear(machine.dialect(), machine.workspace.arithmetic)
        })
    }

    pub(super) fn within(self, limit: Duration) -> Self {
        Self { limit, ..self }
    }

    /// For the examples of help, which are shown as sessions and may ask a teacher themselves.
    pub(super) fn for_examples(self) -> Self {
        Self {
            echo: true,
            teacher: &super::Tutor,
            ..self
        }
    }

    pub(super) fn run(&self, dialect: &'static Dialect, lines: &[&str]) -> Result<Printed, String> {
        self.run_prepared(dialect, lines, &mut |_| {})
    }

    pub(super) fn run_prepared(
        &self,
        dialect: &'static Dialect,
        lines: &[&str],
        prepare: &mut dyn FnMut(&mut Machine),
    ) -> Result<Printed, String> {
        let folder = tempfile::tempdir()
            .map_err(|error| format!("the sandbox needs a temporary folder: {error}"))?;
        let typist = Typist {
            lines: lines.iter().map(|&line| line.to_owned()).collect(),
            spelling: Spelling::new(&UNICODE),
            echo: self.echo,
            attention: Attention::default(),
            printed: Rc::default(),
        };
        let (printed, attention) = (typist.printed.clone(), typist.attention.clone());
        let options = Options {
            dialect,
            arithmetic: self.arithmetic,
            workspace_size: self.workspace.as_ref().map(|&(_, size)| size),
            world: Box::new(LocalWorld::new(Library::open(folder.path().into())).sandboxed(true)),
            teacher: self.teacher,
        };
        let _room = KeptSize(room::size());
        let in_use = room::size() - room::free();
        let mut session = Session::new(Box::new(typist), options);
        // The asker's workspace is counted on this thread too.
        room::set_size(room::size().saturating_add(in_use));
        (self.furnish(session.machine(), dialect))
            .map_err(|error| format!("the workspace cannot be copied: {}", error.cause()))?;
        prepare(session.machine());
        let (limit, user) = (self.limit, &self.user);
        let outcome = std::thread::scope(|scope| {
            let (_running, ended) = mpsc::channel();
            let watch = || watch(ended, limit, &attention, user);
            let watcher = std::thread::Builder::new().spawn_scoped(scope, watch);
            watcher.map(|_| session.run())
        });
        let outcome = outcome.map_err(|error| format!("the time cannot be watched: {error}"))?;
        if user.is_pending() {
            return Err("ATTN was pressed".into());
        }
        let mut printed = printed.take();
        printed.error.take_if(|_| outcome == Outcome::Clean);
        if outcome == Outcome::Fault {
            printed.cut = Some("typeball has failed".into());
        } else if attention.is_abandoned() {
            let cause = format!("stopped after {} s", limit.as_secs_f64());
            printed.cut.get_or_insert(cause);
        } else if session.machine().workspace.indicator.awaits_input() {
            printed.cut = Some(ASKS.into());
        }
        Ok(printed)
    }

    fn furnish(
        &self,
        machine: &mut Machine,
        dialect: &'static Dialect,
    ) -> crate::error::Result<()> {
        let Some((image, _)) = &self.workspace else {
            return Ok(());
        };
        machine.replace_workspace(Workspace::restore(image, dialect, self.arithmetic)?);
        // The current namespace has a level of its own.
        machine.change_setting(Setting::Level, &Value::Int(dialect.level))
    }
}

const ASKS: &str = "it asks for input";

/// A workspace with no system and no state indicator, in which the locals that were in force
/// are global.
fn as_now_seen(mut image: Image) -> Image {
    image.dialect = None;
    for level in std::mem::take(&mut image.levels) {
        let SavedActivity::Call { locals, .. } = level.activity else {
            continue;
        };
        for (name, object) in locals {
            image.objects.retain(|(own, _)| *own != name);
            if object != Object::Free && name != Setting::Level.spelling() {
                image.objects.push((name, object));
            }
        }
    }
    image
}

/// The thread's workspace gets its size back.
struct KeptSize(usize);

impl Drop for KeptSize {
    fn drop(&mut self) {
        room::set_size(self.0);
    }
}

fn watch(ended: Receiver<()>, limit: Duration, trial: &Attention, user: &Attention) {
    let start = Instant::now();
    while ended.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
        if start.elapsed() > limit || user.is_pending() {
            return trial.abandon();
        }
    }
}

/// Trials within trials would multiply without bound.
struct NoTeacher;

impl Teacher for NoTeacher {
    fn answer(&self, _: &mut Machine, _: Teaching, _: &str) -> Result<(), String> {
        Err("this command cannot itself be compared or explained".into())
    }

    fn oversee(&self, _: &mut Machine, _: &str) {}
}

/// A Unicode terminal that types the lines and keeps the paper.
struct Typist {
    lines: VecDeque<String>,
    spelling: Spelling,
    echo: bool,
    attention: Attention,
    printed: Rc<RefCell<Printed>>,
}

impl Terminal for Typist {
    fn print(&mut self, text: &str) {
        let mut printed = self.printed.borrow_mut();
        if printed.text.len() < MOST_OUTPUT {
            printed.text += &self.spelling.spell(text);
        } else {
            printed.cut = Some("it prints too much".into());
            self.attention.abandon();
        }
    }

    fn read(&mut self, prompt: &Prompt) -> Reading {
        if prompt.kind == PromptKind::Output && !self.echo {
            self.print(&format!("{}\n", prompt.row));
        }
        let Some(typed) = self.lines.pop_front() else {
            if prompt.literal {
                self.printed.borrow_mut().cut = Some(ASKS.into());
            }
            return Reading::End;
        };
        let mut line = Line::new(prompt, self.spelling, Row::printed(prompt.row));
        line.type_text(&typed);
        if self.echo {
            let is_continued = prompt.kind == PromptKind::Continued;
            let row = if is_continued { typed } else { line.ink.text() };
            self.print(&(row + "\n"));
        }
        let (reading, reason) = line.submit();
        reason.inspect(|reason| self.hint(reason));
        reading
    }

    fn attention(&self) -> Attention {
        self.attention.clone()
    }

    fn set_status(&mut self, status: &Status) {
        self.spelling.follow(status);
    }

    fn hint(&mut self, text: &str) {
        let error = &mut self.printed.borrow_mut().error;
        error.get_or_insert_with(|| text.to_owned());
    }

    fn warn(&mut self, text: &str) {
        self.hint(text);
    }

    fn flush(&mut self) {}

    fn columns(&self, text: &str) -> usize {
        self.spelling.columns(text)
    }

    fn model(&self) -> Model {
        Model::Unicode
    }
}

impl Printed {
    /// The rows of the paper.
    pub fn rows(&self) -> impl Iterator<Item = &str> {
        self.text.lines().map(|row| row.trim_end_matches(' '))
    }
}
