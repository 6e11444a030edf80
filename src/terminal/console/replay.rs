//! Typing on the user's behalf: a teacher's script, and the command that switches the system.
//!
//! A line of a script is typed at the terminal's speed, and then waits for a key, so that the
//! class can guess the answer.

use std::collections::VecDeque;
use std::time::Duration;

use super::{Console, Turn};
use crate::dialect::ALL;
use crate::terminal::Key;

#[derive(Default)]
pub(super) struct Replay {
    lines: VecDeque<String>,
    /// What is still to be typed of the first line, once it is begun.
    rest: Option<std::vec::IntoIter<char>>,
    /// When the next character is due.
    due: Duration,
    /// The teacher has the keyboard.
    paused: bool,
}

impl Replay {
    fn is_running(&self) -> bool {
        !self.paused && !self.lines.is_empty()
    }

    pub fn guidance(&self) -> Option<String> {
        let waits = self.rest.as_ref().is_some_and(|rest| rest.len() == 0);
        waits.then(|| "a key enters, Esc pauses".into())
    }
}

impl Console {
    pub fn replay(&mut self, lines: Vec<String>) {
        self.replay.lines = lines.into();
    }

    /// Types what is due, and gives the time at which more will be.
    pub(super) fn advance_replay(&mut self, now: Duration) -> Option<Duration> {
        while self.replay.is_running() && self.is_typists_turn() {
            let (replay, pace) = (&mut self.replay, self.preferences.pace());
            let line = &replay.lines[0];
            let rest =
                (replay.rest).get_or_insert_with(|| Vec::from_iter(line.chars()).into_iter());
            if rest.len() > 0 && replay.due > now {
                return Some(replay.due);
            }
            let character = rest.next()?;
            replay.due =
                now + pace.map_or(Duration::ZERO, |pace| Duration::from_secs_f64(1.0 / pace));
            self.type_key(Key::Glyphs(character.into()), now);
        }
        None
    }

    /// Gives whether the replay has used the key up.
    pub(super) fn steer_replay(&mut self, key: &Key, now: Duration) -> bool {
        if !self.replay.is_running() {
            let resumes =
                *key == Key::Escape && !self.replay.lines.is_empty() && self.is_untouched();
            self.replay.paused &= !resumes;
            return resumes;
        }
        if let Key::Escape | Key::Attention | Key::Leave = key {
            if let (Some(_), Turn::Typist(_, line)) = (self.replay.rest.take(), &mut self.turn) {
                line.clear();
            }
            self.replay.paused = true;
            self.hint("the script is paused; Esc on an empty line goes on");
            return *key == Key::Escape;
        }
        match self.replay.rest.as_mut().map(String::from_iter) {
            None => self.hurried = true,
            Some(rest) if !rest.is_empty() => self.type_key(Key::Glyphs(rest), now),
            Some(_) => {
                self.replay.rest = None;
                self.replay.lines.pop_front();
                self.type_key(Key::Return, now);
                if self.replay.lines.is_empty() {
                    self.hint("the script has ended");
                }
            }
        }
        true
    }

    fn is_untouched(&self) -> bool {
        matches!(&self.turn, Turn::Typist(_, line) if line.is_untouched())
    }

    /// Enters `)DIALECT` for the next system. What was half typed is typed again after it.
    pub fn step_dialect(&mut self, now: Duration) {
        let next = ALL
            .iter()
            .skip_while(|own| own.name != self.dialect().name)
            .nth(1);
        let command = format!(")DIALECT {}", next.unwrap_or(&ALL[0]).name.to_uppercase());
        let is_teletype = self.preferences.device.is_teletype();
        let typed = match &mut self.turn {
            Turn::Typist(request, line) if request.takes_commands() => {
                let typed = line.typed_text();
                line.clear();
                typed
            }
            _ => return self.hint("the system can be switched only at the six-blank prompt"),
        };
        let typed = if is_teletype {
            self.dialect().typing.mnemonics.decode(&typed)
        } else {
            typed
        };
        self.type_key(Key::Text(command), now);
        self.ahead.push_front(Key::Glyphs(typed));
        self.type_key(Key::Return, now);
    }
}
