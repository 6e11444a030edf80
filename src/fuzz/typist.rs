//! Types a script into a small, sandboxed session, and then drops the line.
//!
//! Whatever state the script leaves, CONTINUE must be saved and must load again.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::campaign::{Trial, Watch};
use super::corpus::files_under;
use super::random::Random;
use crate::array::room;
use crate::attention::Attention;
use crate::dialect::Dialect;
use crate::library::Library;
use crate::machine::{LocalWorld, Manner, Model, Prompt, Reading, Status, Terminal};
use crate::session::{Options, Session};
use crate::teach::Tutor;
use crate::terminal::{Device, Line, Spelling};
use crate::workspace::Arithmetic;

/// A line that starts so is not typed: it damages a file in the library, by the seed that follows.
pub const DAMAGE: &str = "⍝ DAMAGE ";
/// After so many bytes from one line, ATTN is pressed.
const ENOUGH: usize = 20_000;

#[derive(Clone)]
pub struct Script {
    pub dialect: &'static Dialect,
    pub lines: Vec<String>,
    device: &'static Device,
    arithmetic: Arithmetic,
    size: usize,
}

impl Script {
    pub fn new(dialect: &'static Dialect, lines: Vec<String>, random: &mut Random) -> Self {
        Self {
            dialect,
            lines,
            device: Device::named(if random.one_in(20) { "tty" } else { "unicode" }).unwrap(),
            arithmetic: *random.pick(&[Arithmetic::Period, Arithmetic::Period, Arithmetic::Ieee]),
            size: *random.pick(&[3_000, 36_000, 100_000, 100_000, 300_000]),
        }
    }

    fn text(&self) -> String {
        let arithmetic = format!("{:?}", self.arithmetic).to_lowercase();
        format!(
            "#! --sandbox --dialect {} --terminal {} --arithmetic {arithmetic} --ws-size {}\n{}",
            self.dialect.name,
            self.device.name,
            self.size,
            self.lines.join("\n")
        )
    }

    /// Gives the session's warnings.
    pub fn session(
        &self,
        library: &Path,
        watch: &Watch,
        start: &dyn Fn(&mut Session),
    ) -> Vec<String> {
        let warnings = Rc::default();
        let typist = Typist {
            lines: self.lines.clone().into_iter(),
            spelling: Spelling::new(self.device),
            library: library.to_owned(),
            watch: watch.clone(),
            attention: Attention::default(),
            printed: 0,
            warnings: Rc::clone(&warnings),
        };
        watch.step(&typist.attention);
        let options = Options {
            dialect: self.dialect,
            arithmetic: self.arithmetic,
            workspace_size: Some(self.size),
            world: Box::new(LocalWorld::new(Library::open(library.into())).sandboxed(true)),
            teacher: &Tutor,
        };
        room::refund(usize::MAX);
        let mut session = Session::new(Box::new(typist), options);
        start(&mut session);
        session.run();
        warnings.take()
    }

    fn run(&self, watch: &Watch) {
        let library = tempfile::tempdir().unwrap();
        // One that the user has locked waits for its key.
        let lost = |warnings: Vec<String>| {
            warnings
                .into_iter()
                .find(|own| own.starts_with("CONTINUE was not") && !own.contains("the key"))
        };
        let unsaved = lost(self.session(library.path(), watch, &|_| {}));
        if self.lines.iter().any(|line| line.starts_with(DAMAGE)) {
            return;
        }
        assert_eq!(unsaved, None);
        let sequel = Self {
            lines: [")SI", "→⎕LC", "→1"].map(String::from).into(),
            size: 4 * self.size,
            ..*self
        };
        assert_eq!(
            lost(sequel.session(library.path(), watch, &|session| session.resume(None))),
            None
        );
    }

    /// Runs the script. If it finds a new fault, the lines that the fault does not need are dropped.
    pub fn try_out(mut self, trial: &mut Trial) {
        let attempt = |script: &Self, trial: &mut Trial, count| {
            trial.note(script.text().as_bytes(), count);
            trial.attempt(&mut |trial| script.run(&trial.watch))
        };
        let Some(fault) = attempt(&self, trial, self.lines.len()) else {
            return;
        };
        for stride in [8, 3, 1]
            .into_iter()
            .filter(|_| !trial.is_known(&fault.0))
            .collect::<Vec<_>>()
        {
            for start in (0..self.lines.len()).step_by(stride).rev() {
                let mut shorter = self.clone();
                shorter
                    .lines
                    .drain(start..(start + stride).min(self.lines.len()));
                if attempt(&shorter, trial, 0).is_some_and(|again| again.0 == fault.0) {
                    self = shorter;
                }
            }
        }
        trial.note(self.text().as_bytes(), 0);
        trial.report(fault);
    }
}

struct Typist {
    lines: std::vec::IntoIter<String>,
    spelling: Spelling,
    library: PathBuf,
    watch: Watch,
    attention: Attention,
    printed: usize,
    warnings: Rc<RefCell<Vec<String>>>,
}

impl Typist {
    fn damage_a_file(&self, mut random: Random) {
        let mut files = files_under(&self.library);
        files.retain(|file| {
            file.metadata()
                .is_ok_and(|own| (1..1 << 20).contains(&own.len()))
        });
        if !files.is_empty() {
            let file = random.pick(&files);
            let mut bytes = std::fs::read(file).unwrap();
            random.damage(&mut bytes);
            std::fs::write(file, bytes).unwrap();
        }
    }
}

impl Terminal for Typist {
    fn print(&mut self, text: &str) {
        self.printed += self.spelling.spell(text).len();
        if self.printed > ENOUGH {
            self.attention.press();
        }
    }

    fn read(&mut self, prompt: &Prompt) -> Reading {
        self.watch.step(&self.attention);
        self.attention.clear();
        self.printed = 0;
        let Some(line) = self.lines.next() else {
            self.attention.hang_up();
            return Reading::HangUp;
        };
        if let Some(seed) = line.strip_prefix(DAMAGE) {
            self.damage_a_file(Random(seed.parse().unwrap_or_default()));
            return self.read(prompt);
        }
        Line::typed_whole(prompt, Manner::default(), self.spelling, &line)
            .submit()
            .0
    }

    fn attention(&self) -> Attention {
        self.attention.clone()
    }

    fn set_status(&mut self, status: &Status) {
        self.spelling.follow(status);
    }

    fn hint(&mut self, _: &str) {}

    fn warn(&mut self, text: &str) {
        self.warnings.borrow_mut().push(text.to_owned());
    }

    fn flush(&mut self) {}

    fn model(&self) -> Model {
        self.spelling.device.model
    }
}
