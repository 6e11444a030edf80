//! What each key does, which depends on whose turn it is, the keyboard and the terminal.

use std::time::Duration;

use super::{Console, Discipline, Turn};
use crate::charset::{BACKSPACE, Case, LINE_FEED, NEWLINE, fold_line};
use crate::machine::Reading;
use crate::terminal::pacing::IDLES_AFTER_ATTENTION;
use crate::terminal::{Key, Keyboard, Reply};

/// How long Ctrl-D waits for a line that is running, before it interrupts it.
const TIME_TO_FINISH: Duration = Duration::from_millis(500);

impl Console {
    pub fn press(&mut self, key: Key, now: Duration) {
        let is_pictured = self.window().takes_keys();
        if self.link.attention.is_hung_up() || (!is_pictured && self.steer_replay(&key, now)) {
            return;
        }
        match key {
            _ if is_pictured => self.type_ahead(key),
            _ if self.is_typists_turn() => self.type_key(key, now),
            Key::Attention => self.interrupt(now),
            Key::DiscardOutput => {
                self.discarding = !self.discarding;
                self.stop_printing();
            }
            Key::Leave => {
                self.leave_at = Some(now + TIME_TO_FINISH);
                self.type_ahead(key);
            }
            _ if self.is_modern() => self.type_ahead(key),
            _ if self.preferences.device.is_ascii() => self.ahead.push_back(key),
            _ => self.say("the keyboard is locked; Ctrl-C is ATTN".into(), false, true),
        }
    }

    /// Pasted text goes by no layout, and waits for its turn even at a keyboard that locks.
    pub fn paste(&mut self, text: &str, now: Duration) {
        let text = text
            .replace("\r\n", "\n")
            .replace(super::super::FORM_FEED, "");
        for (index, line) in text.split(['\n', '\r']).enumerate() {
            // APL glyphs show that the text is not in mnemonics already.
            let line = if text.is_ascii() {
                Key::Text(line.into())
            } else {
                Key::Glyphs(line.into())
            };
            for key in (index > 0).then_some(Key::Return).into_iter().chain([line]) {
                if self.is_typists_turn() {
                    self.type_key(key, now);
                } else {
                    self.type_ahead(key);
                }
            }
        }
    }

    fn is_modern(&self) -> bool {
        self.preferences.keyboard == Keyboard::Modern
    }

    fn type_ahead(&mut self, key: Key) {
        self.hurried = true;
        self.ahead.push_back(key);
    }

    /// ATTN while the computer has the turn.
    fn interrupt(&mut self, now: Duration) {
        self.ahead.clear();
        self.leave_at = None;
        if matches!(self.turn, Turn::Prompting(_)) {
            self.hurried = true;
            return;
        }
        self.link.attention.press();
        // A distant host cannot see the signal.
        drop(self.replies.send(Reply::Break));
        self.stop_printing();
        self.hurried = false;
        if let Some(pace) = self.pace()
            && !self.is_modern()
            && self.preferences.device.is_selectric()
        {
            self.pacer.spend(now, IDLES_AFTER_ATTENTION, pace);
        }
    }

    /// Whether ATTN has been pressed, and the statement that is running has not yet ended.
    pub fn is_interrupting(&self) -> bool {
        matches!(self.turn, Turn::Computer) && self.link.attention.is_pending()
    }

    fn stop_printing(&mut self) {
        if matches!(self.turn, Turn::Computer) {
            self.link.discard_output();
            self.queue("");
            self.pacer.rest();
            self.cut_off = self.discipline == Discipline::Lines;
        }
    }

    pub(super) fn type_key(&mut self, key: Key, now: Duration) {
        self.note.take_if(|note| note.is_fleeting);
        match self.composer.take(key, &self.preferences) {
            Err(reason) => self.say(reason, true, true),
            Ok(keys) => {
                for key in keys {
                    match self.discipline {
                        Discipline::Lines => self.edit(key, now),
                        Discipline::Keys => self.transmit(key),
                    }
                }
            }
        }
    }

    /// The text that a key types, if it types any.
    fn text_of(&self, key: &Key) -> Option<String> {
        let folding = self.dialect().typing.folding;
        let teletype = self.preferences.device.is_teletype();
        Some(match key {
            // Letters give capitals, even where lower case would be the underscored alphabet.
            Key::Character(key) if folding.case == Case::Underscored => {
                key.to_ascii_uppercase().into()
            }
            Key::Character(key) if key.is_ascii() || !teletype => key.to_string(),
            Key::Character(glyph) => return self.text_of(&Key::Glyphs(glyph.to_string())),
            Key::Glyphs(glyphs) if teletype => {
                let glyphs = fold_line(glyphs, folding);
                self.dialect().typing.mnemonics.encode(&glyphs)
            }
            Key::Glyphs(text) | Key::Text(text) => text.clone(),
            Key::Tab => " ".into(),
            _ => return None,
        })
    }

    fn edit(&mut self, key: Key, now: Duration) {
        let (modern, device) = (self.is_modern(), self.preferences.device);
        let text = self.text_of(&key);
        // The echoes are the codes of `\` and `X`, in whichever font the terminal has.
        let echo = |code| self.preferences.period_key(code).unwrap_or(code);
        let (rubbed_out, abandoned) = (echo('\\'), echo('X'));
        let Turn::Typist(_, line) = &mut self.turn else {
            return;
        };
        let mut sent = String::new();
        let mut advice = None;
        match key {
            _ if text.is_some() => {
                sent = text.unwrap_or_default();
                line.type_text(&sent);
                advice = line.complaint().filter(|_| modern);
            }
            // Many programs send a line feed for RETURN, and at the end of a line it mends nothing.
            Key::LineFeed if device.is_ascii() && !(modern && line.is_at_end()) => {
                line.correct();
                sent.push(LINE_FEED);
            }
            Key::Return | Key::LineFeed => return self.submit(now),
            Key::Attention => {
                if line.is_untouched() {
                    advice = Some("Ctrl-C is ATTN; )OFF or Ctrl-D leaves".into());
                }
                line.correct();
            }
            Key::Leave if line.is_untouched() => return self.hang_up(),
            Key::Leave => {
                self.leave_at = None;
                advice = Some("Ctrl-D leaves from an empty line; Ctrl-U empties this one".into());
            }
            Key::KillLine if device.is_ascii() => line.abandon(abandoned),
            Key::KillLine => line.clear(),
            Key::Retype => line.retype(),
            Key::Delete if device.is_ascii() && (!modern || line.is_at_end()) => {
                line.rub_out(rubbed_out)
            }
            Key::Backspace if modern => line.erase_back(),
            Key::Backspace if device.is_teletype() => line.rub_out(rubbed_out),
            Key::Left if !modern && device.is_teletype() => {}
            Key::Backspace | Key::Left => {
                line.back();
                sent.extend((!device.is_teletype()).then_some(BACKSPACE));
            }
            Key::Right => line.forward(),
            _ if !modern => {}
            Key::Delete => line.erase(),
            Key::Insert => line.inserting = !line.inserting || device.is_teletype(),
            Key::Home => line.go_to_start(),
            Key::End => line.go_to_end(),
            Key::Up | Key::Down => {
                let recalled = match key {
                    Key::Up => self.history.earlier(line.typed_text()),
                    _ => self.history.later(),
                };
                recalled.inspect(|text| line.replace(text));
            }
            _ => {}
        }
        line.fed.drain(..).for_each(|row| self.paper.add(row));
        sent.chars().for_each(|typed| self.watch(typed));
        if let Some(advice) = advice {
            self.say(advice, false, true);
        }
    }

    fn watch(&mut self, typed: char) {
        if self.passed.is_some() {
            self.pass(self.dialect().typing.folding.case.fold(typed), true);
        }
    }

    pub(super) fn submit(&mut self, now: Duration) {
        let Turn::Typist(_, line) = std::mem::replace(&mut self.turn, Turn::Computer) else {
            return;
        };
        let (mut reading, reason) = line.submit();
        if let (Some(answer_by), Reading::Entry(entry)) = (self.answer_by.take(), &mut reading) {
            entry.timed_out = answer_by <= now;
        }
        self.history.add(line.typed_text());
        self.watch(NEWLINE);
        // The lines of a paste go by too fast for a warning about one of them to be read.
        self.hurried = !self.ahead.is_empty() && self.is_modern();
        self.note.take_if(|note| !(note.is_warning && self.hurried));
        reason.inspect(|reason| self.warn(reason));
        if let Some(pace) = self.pace() {
            self.pacer.rest();
            self.pacer
                .spend(now, self.pacer.pause_after_entry(line.carrier()), pace);
        }
        self.leave_at = self.leave_at.map(|_| now + TIME_TO_FINISH);
        self.last_entry = Some(self.paper.end());
        self.paper.add(line.ink);
        self.paper.carrier = 0;
        // A press that came too late for the last line must not stop this one.
        self.link.attention.clear();
        drop(self.replies.send(Reply::Reading(reading)));
    }

    /// Sends a key to a computer that does its own editing.
    fn transmit(&mut self, key: Key) {
        let device = self.preferences.device;
        let erases = self.is_modern() || device.is_teletype();
        let text = self.text_of(&key).unwrap_or_else(|| {
            match key {
                Key::Return => "\n",
                Key::LineFeed => "\u{b}",
                // A 2741 has no way to erase but to back up and correct.
                Key::Backspace if erases && device.is_selectric() => "\u{8}\u{b}",
                Key::Backspace if erases => "\u{7f}",
                Key::Backspace | Key::Left => "\u{8}",
                Key::Right => " ",
                _ if device.is_selectric() => "",
                Key::Delete => "\u{7f}",
                Key::Escape => "\u{1b}",
                Key::KillLine => "\u{15}",
                Key::Retype => "\u{12}",
                Key::DiscardOutput => "\u{f}",
                _ => "",
            }
            .into()
        });
        let reply = match key {
            Key::Leave => return self.hang_up(),
            Key::Attention => {
                self.stop_printing();
                Reply::Break
            }
            _ => {
                text.chars().for_each(|typed| self.watch(typed));
                self.hurried = self.is_modern() && self.printing.len() > 0;
                self.note = None;
                Reply::Strikes(text)
            }
        };
        drop(self.replies.send(reply));
    }
}
