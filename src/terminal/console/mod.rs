//! A live terminal, less its screen: the printer, the keyboard's lock, and whose turn it is.
//!
//! Keys go in by [`Console::press`], and time by [`Console::advance`]. Nothing here reads a
//! clock, waits or draws, so the full screen, the line editor and a test drive it alike.

mod history;
mod picture;
mod replay;
#[cfg(test)]
mod tests;
mod typing;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::MutexGuard;
use std::sync::mpsc::Sender;
use std::time::Duration;

use self::history::History;
use self::replay::Replay;
use super::keyboard::Composer;
use super::line::Line;
use super::pacing::Pacer;
use super::spelling::Spelling;
use super::{Key, Link, Message, Paper, Preferences, Reply, Request, Transcript, Window};
use crate::charset::{BACKSPACE, NEWLINE, Row};
use crate::dialect::Dialect;
use crate::machine::{PromptKind, Reading};

/// So many characters are printed at most before the keys are looked at again.
const BATCH: usize = 8_000;
const SIGNALS_KEPT: usize = 100;

/// How the far end takes what is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Discipline {
    /// It asks for a line, and gets it at RETURN.
    Lines,
    /// It gets each key at once, at any time.
    Keys,
}

/// What the emulator has to say, which never goes on the paper.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub text: String,
    pub is_warning: bool,
    /// It is about one key, and the next takes it away.
    is_fleeting: bool,
}

/// A character that passed on the line, and its codes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Passed {
    pub character: char,
    pub codes: Vec<u8>,
    pub typed: bool,
}

enum Turn {
    Computer,
    /// The prompt is being printed.
    Prompting(Request),
    Typist(Request, Box<Line>),
}

pub struct Console {
    preferences: Preferences,
    spelling: Spelling,
    pub workspace: String,
    pub paper: Paper,
    pub note: Option<Note>,
    /// The latest codes on the line, if they are being watched.
    pub passed: Option<VecDeque<Passed>>,
    /// The number of the row on which the last entry was made.
    pub last_entry: Option<usize>,
    link: Link,
    replies: Sender<Reply>,
    discipline: Discipline,
    turn: Turn,
    pacer: Pacer,
    printing: std::vec::IntoIter<char>,
    /// A key was pressed, so the output is finished at once.
    hurried: bool,
    /// Ctrl-O was pressed, so the output is not printed.
    discarding: bool,
    /// Printing was cut off, and the computer cannot know that the carrier is in mid-line.
    cut_off: bool,
    composer: Composer,
    ahead: VecDeque<Key>,
    history: History,
    replay: Replay,
    /// When to hang up even though the computer is still busy.
    leave_at: Option<Duration>,
    /// When the line is taken as it stands.
    answer_by: Option<Duration>,
}

impl Console {
    pub fn new(
        preferences: Preferences,
        link: Link,
        replies: Sender<Reply>,
        discipline: Discipline,
        log: Option<Transcript>,
    ) -> Self {
        let mut console = Self {
            spelling: Spelling::new(preferences.device),
            pacer: Pacer::new(preferences.device),
            preferences: preferences.clone(),
            workspace: String::new(),
            paper: Paper::default(),
            note: None,
            passed: None,
            last_entry: None,
            link,
            replies,
            discipline,
            turn: Turn::Computer,
            printing: Vec::new().into_iter(),
            hurried: false,
            discarding: false,
            cut_off: false,
            composer: Composer::Idle,
            ahead: VecDeque::new(),
            history: History::default(),
            replay: Replay::default(),
            leave_at: None,
            answer_by: None,
        };
        console.paper.log = log;
        console.prefer(preferences);
        console
    }

    pub fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    pub fn window(&self) -> MutexGuard<'_, Window> {
        self.link.window()
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.spelling.dialect
    }

    pub fn discipline(&self) -> Discipline {
        self.discipline
    }

    /// Changes the preferences. A line that is half typed moves to the new terminal.
    pub fn prefer(&mut self, preferences: Preferences) {
        let (old, device) = (self.preferences.device, preferences.device);
        let has_wrong_ball = preferences.wrong_ball && device.is_selectric();
        self.paper.wrong_ball = device.code().filter(|_| has_wrong_ball);
        self.window().preferences = preferences.clone();
        self.preferences = preferences;
        self.composer = Composer::Idle;
        if old == device {
            return;
        }
        self.spelling.device = device;
        self.pacer = Pacer::new(device);
        self.link.set_device(device);
        self.paper.page = self.paper.end();
        match std::mem::replace(&mut self.turn, Turn::Computer) {
            Turn::Typist(request, mut line) if old.is_teletype() != device.is_teletype() => {
                let mut typed = line.typed_text();
                if old.is_teletype() {
                    typed = self.dialect().typing.mnemonics.decode(&typed);
                }
                line.clear();
                if request.prompt().kind == PromptKind::Continued {
                    self.paper.current = line.ink;
                } else {
                    self.paper.carrier = 0;
                }
                if request.prompt().kind != PromptKind::Output {
                    self.ahead.push_front(Key::Glyphs(typed));
                }
                self.hurried = true;
                self.prompt(request);
            }
            turn => self.turn = turn,
        }
    }

    /// The row at the carrier, and the carrier's column.
    pub fn carrier_row(&self) -> (Cow<'_, Row>, usize) {
        let (row, carrier) = match &self.turn {
            Turn::Typist(_, line) => (&line.ink, line.carrier()),
            _ => (&self.paper.current, self.paper.carrier),
        };
        let row = self
            .paper
            .through_ball(row)
            .map_or(Cow::Borrowed(row), Cow::Owned);
        (row, carrier)
    }

    pub fn is_typists_turn(&self) -> bool {
        matches!(self.turn, Turn::Typist(..)) || self.discipline == Discipline::Keys
    }

    pub fn is_inserting(&self) -> bool {
        matches!(&self.turn, Turn::Typist(_, line) if line.inserting && !line.is_at_end())
    }

    /// What to tell the typist about a glyph that is half typed.
    pub fn guidance(&self) -> Option<String> {
        let replaying = || self.replay.guidance().filter(|_| self.note.is_none());
        self.composer
            .guidance(self.preferences.prefix)
            .or_else(replaying)
    }

    pub fn hint(&mut self, text: impl Into<String>) {
        if !self.note.as_ref().is_some_and(|note| note.is_warning) {
            self.say(text.into(), false, false);
        }
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.say(text.into(), true, false);
    }

    fn say(&mut self, text: String, is_warning: bool, is_fleeting: bool) {
        self.note = (!text.is_empty()).then_some(Note {
            text,
            is_warning,
            is_fleeting,
        });
    }

    /// Does what is due. Gives the time at which more will be, unless a key or a message is needed.
    pub fn advance(&mut self, now: Duration) -> Option<Duration> {
        if self.leave_at.is_some_and(|leave_at| leave_at <= now) {
            self.hang_up();
        }
        if self.answer_by.is_some_and(|answer_by| answer_by <= now) {
            self.submit(now);
            self.answer_by = None;
        }
        self.feed_picture();
        let due = self.print_until(now).or_else(|| self.advance_replay(now));
        if let Some(log) = &mut self.paper.log {
            log.write();
            if let Some(failure) = log.failure.take() {
                self.paper.log = None;
                self.warn(format!("the log has stopped: {failure}"));
            }
        }
        due.into_iter()
            .chain(self.leave_at)
            .chain(self.answer_by)
            .min()
    }

    fn print_until(&mut self, now: Duration) -> Option<Duration> {
        for _ in 0..BATCH {
            let pace = self.pace();
            match (pace, self.pacer.busy_until(now)) {
                (Some(_), Some(free_at)) => return Some(free_at),
                (Some(_), None) => {}
                (None, _) => self.pacer.rest(),
            }
            if let Some(character) = self.printing.next() {
                self.print(character, pace, now);
            } else if matches!(self.turn, Turn::Prompting(_)) {
                self.unlock(now);
            } else if let Some(message) = self.link.receive(pace.is_some()) {
                self.obey(message);
            } else {
                self.pacer.rest();
                self.hurried &= self.discipline == Discipline::Lines;
                return None;
            }
        }
        Some(now)
    }

    fn pace(&self) -> Option<f64> {
        self.preferences.pace().filter(|_| !self.hurried)
    }

    fn print(&mut self, character: char, pace: Option<f64>, now: Duration) {
        if std::mem::take(&mut self.cut_off) && character != NEWLINE {
            self.paper.start_line();
        }
        if pace.is_some() || self.passed.is_some() {
            let codes = self.pass(character, false);
            let times = self
                .pacer
                .character_times(character, &codes, self.paper.carrier);
            if let Some(pace) = pace {
                self.pacer.spend(now, times, pace);
            }
        }
        self.paper.print(character);
    }

    /// Puts a character on the line, and gives its codes.
    fn pass(&mut self, character: char, typed: bool) -> Vec<u8> {
        let codes = self.pacer.codes(character);
        if let Some(passed) = &mut self.passed {
            if passed.len() == SIGNALS_KEPT {
                passed.pop_front();
            }
            let codes = codes.clone();
            passed.push_back(Passed {
                character,
                codes,
                typed,
            });
        }
        codes
    }

    fn obey(&mut self, message: Message) {
        match message {
            Message::Print(_) if self.discarding => {}
            Message::Print(text) if self.discipline == Discipline::Keys => self.queue(&text),
            Message::Print(text) => self.queue(&self.spelling.spell(&text)),
            Message::Read(_) if self.link.attention.is_hung_up() => {}
            Message::Read(request) => self.prompt(request),
            Message::Status(status) => {
                self.spelling.follow(&status);
                self.workspace = status.workspace;
            }
            Message::Device(device) => self.prefer(Preferences {
                device,
                ..self.preferences.clone()
            }),
            Message::Hint(text) => self.hint(text),
            Message::Warning(text) => self.warn(text),
        }
    }

    fn queue(&mut self, text: &str) {
        self.printing = text.chars().collect::<Vec<_>>().into_iter();
    }

    fn prompt(&mut self, request: Request) {
        let prompt = request.prompt();
        (self.discarding, self.cut_off) = (false, false);
        if prompt.kind != PromptKind::Continued {
            self.paper.start_line();
            let mut text = self.spelling.spell(prompt.row).into_owned();
            let (mut column, carrier) = (text.chars().count(), self.spelling.carrier(&prompt));
            // A Teletype cannot back up, so the typist works underneath.
            if column > carrier && self.spelling.device.is_teletype() {
                text.push(NEWLINE);
                column = 0;
            }
            text.extend(std::iter::repeat_n(' ', carrier.saturating_sub(column)));
            text.extend(std::iter::repeat_n(
                BACKSPACE,
                column.saturating_sub(carrier),
            ));
            self.queue(&text);
        }
        self.turn = Turn::Prompting(request);
    }

    fn unlock(&mut self, now: Duration) {
        if let Turn::Prompting(request) = std::mem::replace(&mut self.turn, Turn::Computer) {
            let ink = std::mem::take(&mut self.paper.current);
            let mut line = Line::new(&request.prompt(), self.spelling, ink);
            line.raw = request.manner.raw;
            self.answer_by = request.manner.limit.map(|limit| now + limit);
            self.turn = Turn::Typist(request, Box::new(line));
        }
        self.hurried = false;
        while self.is_typists_turn()
            && let Some(key) = self.ahead.pop_front()
        {
            self.type_key(key, now);
        }
    }

    /// Drops the line. The far end saves its work and ends.
    pub fn hang_up(&mut self) {
        (self.leave_at, self.answer_by) = (None, None);
        self.ahead.clear();
        (self.hurried, self.discarding) = (true, false);
        if let Turn::Typist(_, line) = std::mem::replace(&mut self.turn, Turn::Computer) {
            self.paper.carrier = 0;
            if !line.is_untouched() {
                self.paper.add(line.ink);
            }
        }
        if !self.link.attention.is_hung_up() {
            self.last_entry = Some(self.paper.end());
            if self.discipline == Discipline::Lines {
                // If the saving fails, the session's own warning takes the place of this.
                self.warn("hung up; any work is saved as CONTINUE, which the next start loads");
            }
            self.link.hang_up();
            drop(self.replies.send(Reply::Reading(Reading::HangUp)));
        }
    }

    /// Prints all that is left, now that the far end has finished.
    pub fn finish(&mut self) {
        self.preferences.speed = super::Speed::Max;
        (self.leave_at, self.answer_by) = (None, None);
        while self.advance(Duration::ZERO).is_some() {}
        self.paper.start_line();
        self.advance(Duration::ZERO);
    }
}

/// Even if the screen's thread panics, the session gets to save its work.
impl Drop for Console {
    fn drop(&mut self) {
        self.hang_up();
    }
}
