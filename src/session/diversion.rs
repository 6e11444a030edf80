//! `)INPUT` and `)OUTPUT`: a terminal that stands in front of the real one, and takes typed
//! lines from a file or sends the paper to one.
//!
//! Each direction goes back to the real terminal at the end of its file, or when writing fails.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Session;
use super::commands::{Refused, Reply, Words};
use super::script::Unattended;
use crate::attention::Attention;
use crate::charset::{self, Folding, LINE_FEED, Mnemonics, fold_line, to_unicode};
use crate::dialect::{Complaint, Naming};
use crate::machine::{Entry, Manner, Model, Prompt, PromptKind, Reading, Screen, Status, Terminal};

/// No file of typed lines is longer, and an endless one must not use up the memory.
const LONGEST_INPUT: u64 = 64 << 20;

#[derive(Default)]
pub(super) struct Diversion {
    /// The lines that are yet to be typed, each as it stands and as the system takes it.
    input: VecDeque<(String, String)>,
    /// The last line read was one of them.
    is_reading: bool,
    output: Option<Output>,
}

struct Output {
    file: File,
    mnemonics: Option<Mnemonics>,
    /// The terminal prints nothing meanwhile.
    is_exclusive: bool,
    /// What is left of the account's quota.
    room: u64,
}

impl Output {
    fn write(&mut self, text: &str) -> io::Result<()> {
        let text = text.replace("\r\u{b}", "\n").replace(LINE_FEED, "\n");
        let text = to_unicode(&self.mnemonics.map_or(text.clone(), |own| own.encode(&text)));
        self.room =
            (self.room.checked_sub(text.len() as u64)).ok_or(io::ErrorKind::QuotaExceeded)?;
        self.file.write_all(text.as_bytes())
    }
}

struct Diverted {
    real: Box<dyn Terminal>,
    diversion: Rc<RefCell<Diversion>>,
}

impl Diverted {
    /// Says whether the terminal is spared the text.
    fn log(&mut self, text: &str) -> bool {
        let output = &mut self.diversion.borrow_mut().output;
        if let Some(Err(error)) = output.as_mut().map(|own| own.write(text)) {
            *output = None;
            self.real
                .warn(&format!("the file of )OUTPUT is closed: {error}"));
        }
        output.as_ref().is_some_and(|own| own.is_exclusive)
    }

    fn next_line(&mut self, prompt: &Prompt) -> Option<Reading> {
        let (diversion, attention) = (&mut *self.diversion.borrow_mut(), self.real.attention());
        if attention.is_hung_up() || attention.is_abandoned() {
            diversion.input.clear();
        }
        diversion.is_reading = !diversion.input.is_empty();
        let (as_typed, folded) = diversion.input.pop_front()?;
        let after_prompt = |text: &str| prompt.row.chars().chain(text.chars()).collect();
        Some(Reading::Entry(Entry {
            row: after_prompt(&folded),
            as_typed: after_prompt(&as_typed),
            ..Entry::default()
        }))
    }
}

impl Terminal for Diverted {
    fn print(&mut self, text: &str) {
        if !self.log(text) {
            self.real.print(text);
        }
    }

    fn read(&mut self, prompt: &Prompt) -> Reading {
        self.read_as(prompt, Manner::default())
    }

    fn read_as(&mut self, prompt: &Prompt, manner: Manner) -> Reading {
        let reading = self
            .next_line(prompt)
            .unwrap_or_else(|| self.real.read_as(prompt, manner));
        if let Reading::Entry(entry) = &reading {
            let printed = if prompt.kind == PromptKind::Continued {
                prompt.carrier
            } else {
                0
            };
            self.log(
                &entry
                    .row
                    .iter()
                    .skip(printed)
                    .chain(&['\n'])
                    .collect::<String>(),
            );
        }
        reading
    }

    fn attention(&self) -> Attention {
        self.real.attention()
    }

    fn set_status(&mut self, status: &Status) {
        self.real.set_status(status);
    }

    fn hint(&mut self, text: &str) {
        self.real.hint(text);
    }

    fn warn(&mut self, text: &str) {
        self.real.warn(text);
    }

    fn flush(&mut self) {
        self.real.flush();
    }

    fn columns(&self, text: &str) -> usize {
        self.real.columns(text)
    }

    fn caret(&self) -> char {
        self.real.caret()
    }

    fn has_typist(&self) -> bool {
        self.real.has_typist()
    }

    fn model(&self) -> Model {
        self.real.model()
    }

    fn keys_for(&self, glyph: char) -> Option<String> {
        self.real.keys_for(glyph)
    }

    fn screen(&mut self) -> Option<&mut dyn Screen> {
        self.real.screen()
    }
}

fn typed_lines(
    path: &Path,
    mnemonics: Option<Mnemonics>,
    folding: Folding,
) -> Result<VecDeque<(String, String)>, Refused> {
    let unreadable = |cause: String| {
        Refused::new(
            Complaint::File,
            format!("cannot read {}: {cause}", path.display()),
        )
        .notable()
    };
    if !path.is_file() {
        return Err(Refused::new(Complaint::NoFile, "there is no such file"));
    }
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(LONGEST_INPUT).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 == LONGEST_INPUT => {
            return Err(unreadable("it is over 64 MiB long".into()));
        }
        read => read.map_err(|error| unreadable(error.to_string()))?,
    };
    // Nulls pad a PDP-10's file to a whole word.
    if bytes.is_ascii() {
        bytes.retain(|&byte| byte != 0);
    }
    let text = charset::decode(&bytes).map_err(|error| unreadable(error.to_string()))?;
    let typed = |line: &str| {
        let glyphs = mnemonics.map_or(line.to_owned(), |own| own.decode(line));
        let folded = fold_line(&glyphs, folding);
        (glyphs, folded)
    };
    Ok(text.lines().map(typed).collect())
}

impl Session {
    /// The real terminal is faced directly until there is a need not to.
    fn diversion(&mut self) -> Rc<RefCell<Diversion>> {
        let terminal = &mut self.machine.console.terminal;
        let install = || {
            let real = std::mem::replace(terminal, Box::new(Unattended::default()));
            let diversion = Rc::<RefCell<Diversion>>::default();
            *terminal = Box::new(Diverted {
                real,
                diversion: diversion.clone(),
            });
            diversion
        };
        self.diversion.get_or_insert_with(install).clone()
    }

    /// ATTN gives up the rest of the file, lest one that reads itself never end.
    pub(super) fn end_input(&mut self) {
        if let Some(diversion) = &self.diversion {
            diversion.borrow_mut().input.clear();
        }
    }

    /// The terminal may go on to another session.
    pub(super) fn end_diversion(&mut self) {
        if let Some(diversion) = &self.diversion {
            diversion.take();
        }
    }

    /// Whether the terminal is to be told of each function that is defined.
    pub(super) fn reports_definitions(&self) -> bool {
        let is_unseen = |own: &Diversion| own.is_reading && own.output.is_none();
        self.dialect().session.diverts_output
            && self.service.is_none()
            && self
                .diversion
                .as_ref()
                .is_some_and(|own| is_unseen(&own.borrow()))
    }

    /// The file that a command names, and the mnemonics in which it is spelled. `None` is the terminal.
    fn text_file(
        &self,
        mut words: Words,
        as_typed: Words,
        usual: &str,
    ) -> Result<Option<(PathBuf, Option<Mnemonics>)>, Refused> {
        let (world, mnemonics) = (&self.machine.world, self.dialect().typing.mnemonics);
        if self.workspace_rules().naming != Naming::FileSpecification {
            let mut words = as_typed;
            let name = Some(words.field()?).filter(|name| !name.is_empty());
            words.end()?;
            let path =
                world.reach(Path::new(name.ok_or_else(|| {
                    Refused::incorrect("the name of a file is needed")
                })?));
            return Ok(Some((
                path.map_err(|error| Refused::advice(error.cause()))?,
                Some(mnemonics),
            )));
        }
        if matches!(words.rest(), "" | "TTY:") {
            return Ok(None);
        }
        let file = self.specification(&mut words)?.file_name(usual, "AAS")?;
        let is_spelled = match words.take('/').then(|| words.word()).as_deref() {
            None => self.machine.console.terminal.model() == Model::Teletype,
            Some("TTY") => true,
            Some("APL") => false,
            Some(_) => return Err(Refused::incorrect("the character sets are /APL and /TTY")),
        };
        words.end()?;
        Ok(Some((
            world
                .reach_own(Path::new(&file))
                .map_err(|error| Refused::advice(error.cause()))?,
            is_spelled.then_some(mnemonics),
        )))
    }

    pub(super) fn divert_input(&mut self, words: Words, as_typed: Words) -> Reply {
        let file = self.text_file(words, as_typed, "INPUT")?;
        let lines = file
            .map(|(path, mnemonics)| typed_lines(&path, mnemonics, self.dialect().typing.folding))
            .transpose()?;
        self.diversion().borrow_mut().input = lines.unwrap_or_default();
        Ok(())
    }

    pub(super) fn divert_output(&mut self, words: Words, as_typed: Words) -> Reply {
        let open = |(path, mnemonics): (PathBuf, _)| -> Result<Output, Refused> {
            let library = self.machine.world.library();
            library.require_room(self.account())?;
            let file = File::create(&path).map_err(|error| {
                Refused::new(
                    Complaint::File,
                    format!("cannot write {}: {error}", path.display()),
                )
                .notable()
            })?;
            Ok(Output {
                file,
                mnemonics,
                is_exclusive: self.dialect().session.diverts_output,
                room: library.room(self.account()),
            })
        };
        let output = self
            .text_file(words, as_typed, "OUTPUT")?
            .map(open)
            .transpose()?;
        self.diversion().borrow_mut().output = output;
        Ok(())
    }
}
