//! The Rust interface: a session that another program types at.
//!
//! All that is public here is promised for ever, so it is little, and opaque. A session has a
//! thread of its own, since it needs a deep stack and its storage is counted by thread.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use tempfile::TempDir;

use crate::attention::Attention;
use crate::charset::{BACKSPACE, Row, to_unicode};
use crate::dialect::{ALL, Dialect};
use crate::library::Library;
use crate::machine::{LocalWorld, Manner, Model, Prompt, PromptKind, Reading, Status, Terminal};
use crate::session::{self, Outcome};
use crate::teach::Tutor;
use crate::terminal::{Line, Spelling, UNICODE, session_thread};
use crate::workspace::Arithmetic;

/// Once a line is out of time, ATTN is pressed this often until it stops.
const INSISTENCE: Duration = Duration::from_millis(10);
/// A line that prints more bytes than this is interrupted, since nothing empties the paper.
const MOST_OUTPUT: usize = 64 << 20;

/// How a [`Session`] is to start.
///
/// Unless told otherwise, it has no shell and no foreign calls, and the only files that it can
/// reach are in a temporary library that is removed with it.
#[derive(Clone, Debug, Default)]
pub struct Options {
    library: Option<PathBuf>,
    workspace_size: Option<usize>,
    time_limit: Option<Duration>,
    trusted: bool,
}

impl Options {
    /// Keeps saved workspaces in this folder, as `--library` does.
    #[must_use]
    pub fn library(mut self, folder: impl Into<PathBuf>) -> Self {
        self.library = Some(folder.into());
        self
    }

    /// The size of the workspace in bytes, as `--ws-size` gives it.
    #[must_use]
    pub fn workspace_size(mut self, bytes: usize) -> Self {
        self.workspace_size = Some(bytes);
        self
    }

    /// Interrupts any line that runs for longer than this, as ATTN would.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Whether APL may use the shell, foreign calls and any file, with this process's rights.
    #[must_use]
    pub fn trusted(mut self, trusted: bool) -> Self {
        self.trusted = trusted;
        self
    }
}

/// Why a session did not start, or did not take a line. An APL error is output, and not this.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// What came of one line.
#[derive(Clone, Debug, Default)]
pub struct Reply {
    output: String,
    notes: Vec<String>,
}

impl Reply {
    /// What APL printed, error reports included, without prompts.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// What typeball itself would have put on the status line, such as the cause of an error.
    /// These are for people, and their wording may change.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }
}

/// One user's dialogue with APL. Dropping it ends it, and saves nothing.
///
/// ```
/// use std::time::Duration;
/// use typeball::{Options, Session};
///
/// let options = Options::default().time_limit(Duration::from_secs(60));
/// let mut apl = Session::start("apl360", options)?;
/// for line in ["∇Z←MEAN X", "Z←(+/X)÷⍴X", "∇"] {
///     apl.send(line)?;
/// }
/// assert_eq!(apl.send("MEAN ⍳10")?.output(), "5.5\n");
/// assert!(apl.send("1 2+1 2 3")?.output().starts_with("LENGTH ERROR"));
/// # Ok::<(), typeball::Error>(())
/// ```
#[derive(Debug)]
pub struct Session {
    lines: Option<Sender<String>>,
    replies: Receiver<Reply>,
    attention: Attention,
    time_limit: Duration,
    thread: Option<JoinHandle<Outcome>>,
    _library: Option<TempDir>,
}

impl Session {
    /// Starts with a clear workspace, in a dialect as `--dialect` spells it.
    pub fn start(dialect: &str, options: Options) -> Result<Self, Error> {
        let dialect = Dialect::named(dialect).ok_or_else(|| {
            let names: Vec<_> = ALL.iter().map(|dialect| dialect.name).collect();
            let names = names.join(", ");
            Error(format!("there is no dialect {dialect}; choose {names}"))
        })?;
        let failed = |error| Error(format!("cannot start the session: {error}"));
        let (root, temporary) = match options.library {
            Some(root) => (root, None),
            None => {
                let folder = TempDir::new().map_err(failed)?;
                (folder.path().to_owned(), Some(folder))
            }
        };
        let ((typist, lines), (paper, replies)) = (mpsc::channel(), mpsc::channel());
        let attention = Attention::default();
        let terminal = Channel {
            spelling: Spelling::new(&UNICODE),
            lines,
            paper,
            reply: Reply::default(),
            attention: attention.clone(),
        };
        let run = move || {
            let world = LocalWorld::new(Library::open(root)).sandboxed(!options.trusted);
            let options = session::Options {
                dialect,
                arithmetic: Arithmetic::Period,
                workspace_size: options.workspace_size,
                world: Box::new(world),
                teacher: &Tutor,
            };
            session::Session::new(Box::new(terminal), options).run()
        };
        let thread = session_thread().spawn(run).map_err(failed)?;
        // The first prompt.
        drop(replies.recv());
        Ok(Self {
            lines: Some(typist),
            replies,
            attention,
            time_limit: options.time_limit.unwrap_or(Duration::MAX),
            thread: Some(thread),
            _library: temporary,
        })
    }

    /// Types one line, and waits until APL wants the next: at its prompt, in the editor, or as
    /// input to a function.
    ///
    /// It fails if the text holds a line ending, or the session has ended, as by `)OFF`.
    pub fn send(&mut self, line: &str) -> Result<Reply, Error> {
        if line.contains(['\n', '\r']) {
            return Err(Error("send one line at a time, without its ending".into()));
        }
        drop(self.lines.as_ref().map(|lines| lines.send(line.to_owned())));
        let mut patience = self.time_limit;
        loop {
            match self.replies.recv_timeout(patience) {
                Ok(reply) => return Ok(reply),
                Err(RecvTimeoutError::Timeout) => self.attention.press(),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error("the session has ended".into()));
                }
            }
            patience = INSISTENCE;
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.attention.abandon();
        self.lines = None;
        drop(self.thread.take().map(JoinHandle::join));
    }
}

/// The session's side: a terminal whose paper is torn off at every prompt.
struct Channel {
    spelling: Spelling,
    lines: Receiver<String>,
    paper: Sender<Reply>,
    /// Its output is still in the inner characters.
    reply: Reply,
    attention: Attention,
}

impl Channel {
    fn tear_off(&mut self) {
        let mut reply = std::mem::take(&mut self.reply);
        let merged = |row: &str| match row.contains(BACKSPACE) {
            true => to_unicode(&Row::printed(row).text()) + "\n",
            false => to_unicode(row) + "\n",
        };
        reply.output = reply.output.lines().map(merged).collect();
        drop(self.paper.send(reply));
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        self.tear_off();
    }
}

impl Terminal for Channel {
    fn print(&mut self, text: &str) {
        self.reply.output += &self.spelling.spell(text);
        if self.reply.output.len() > MOST_OUTPUT {
            self.attention.press();
        }
    }

    fn read(&mut self, prompt: &Prompt) -> Reading {
        self.read_as(prompt, Manner::default())
    }

    fn read_as(&mut self, prompt: &Prompt, manner: Manner) -> Reading {
        if prompt.kind == PromptKind::Output {
            self.print(prompt.row);
        }
        self.tear_off();
        let Ok(typed) = self.lines.recv() else {
            return Reading::End;
        };
        // A press that came too late must not stop what is typed next.
        self.attention.clear();
        let (reading, complaint) =
            Line::typed_whole(prompt, manner, self.spelling, &typed).submit();
        complaint.inspect(|complaint| self.warn(complaint));
        reading
    }

    fn attention(&self) -> Attention {
        self.attention.clone()
    }

    fn set_status(&mut self, status: &Status) {
        self.spelling.follow(status);
    }

    fn hint(&mut self, text: &str) {
        /// A loop that traps its errors could make them without end.
        const MOST_NOTES: usize = 100;
        if self.reply.notes.len() < MOST_NOTES {
            self.reply.notes.push(to_unicode(text));
        }
    }

    fn warn(&mut self, text: &str) {
        self.hint(text);
    }

    fn flush(&mut self) {}

    fn model(&self) -> Model {
        Model::Unicode
    }
}
