//! The commands in a listing that describe its workspace, and the notes in one that typeball wrote.

use super::parse::Parser;
use crate::array::Value;
use crate::library::entry::setting;
use crate::library::values::parse_number;
use crate::workspace::{Object, Stamp, WorkspaceId};

/// The settings that commands change, by the four letters that count.
pub(super) const SETTERS: [(&str, &str); 3] =
    [("ORIGIN", "⎕IO"), ("DIGITS", "⎕PP"), ("WIDTH", "⎕PW")];

/// The setting and its value, if a line gives a plain number to one that every system has.
/// Such a line holds even for a system that has no name for the setting.
pub fn literal_setting(line: &str) -> Option<(String, Value)> {
    let (name, number) = line.split_once('←')?;
    let name = name.trim().to_ascii_uppercase();
    ["⎕IO", "⎕PP", "⎕PW", "⎕RL", "⎕CT"]
        .contains(&name.as_str())
        .then_some(())?;
    let value = setting(&name, &parse_number(number.trim())?)?;
    Some((name, value))
}

impl Parser<'_> {
    pub(super) fn command(&mut self, number: usize, text: &str) {
        if self.obey(number, text).is_none() {
            self.skipped.push(number);
        }
    }

    fn obey(&mut self, number: usize, text: &str) -> Option<()> {
        let words: Vec<String> = text
            .split_whitespace()
            .map(|word| self.plain(number, word).ok())
            .collect::<Option<_>>()?;
        let (command, arguments) = words.split_first()?;
        let is = |name: &str| {
            name.chars()
                .take(4)
                .eq(command.to_ascii_uppercase().chars().take(4))
        };
        match arguments {
            [] if is("CLEAR") || is("SAVE") || is("OFF") => {}
            [count] if is("SYMBOLS") => self.entry.image.symbols = Some(count.parse().ok()?),
            [name, members @ ..] if is("GROUP") => {
                self.entry.define(name, Object::Group(members.into()))
            }
            [library @ .., name] if is("WSID") || is("SAVE") => {
                let library = library
                    .first()
                    .map(|number| number.parse())
                    .transpose()
                    .ok()?;
                self.entry.id = WorkspaceId {
                    library,
                    name: name.split(':').next()?.into(),
                };
            }
            [value] => {
                let (_, name) = SETTERS.iter().find(|(command, _)| is(command))?;
                let value: usize = value.parse().ok()?;
                self.width = if is("WIDTH") { Some(value) } else { self.width };
                self.assign(number, &[name], &format!("{name}←{value}"));
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn note(&mut self, number: usize, text: &str) {
        if self.take_note(number, text).is_none() {
            self.entry
                .warn(format!("line {number}: this note is not understood"));
        }
    }

    fn take_note(&mut self, number: usize, text: &str) -> Option<()> {
        let words: Vec<String> = text
            .split_whitespace()
            .map(|word| self.plain(number, word).ok())
            .collect::<Option<_>>()?;
        let (keyword, arguments) = words.split_first()?;
        let image = &mut self.entry.image;
        match (keyword.as_str(), arguments) {
            ("dialect", _) => {}
            ("saved", [time, date @ ..]) => {
                image.saved = Some(Stamp {
                    time: time.parse().ok()?,
                    odd_date: date.first().cloned(),
                })
            }
            ("lock", [hash]) => image.lock = Some(u64::from_str_radix(hash, 16).ok()?),
            ("trace" | "stop", lines) => {
                let (_, Object::Function(function)) = image.objects.last_mut()? else {
                    return None;
                };
                let marks = if keyword == "trace" {
                    &mut function.traced
                } else {
                    &mut function.stopped
                };
                *marks = lines
                    .iter()
                    .map(|line| line.parse().ok())
                    .collect::<Option<_>>()?;
            }
            _ => return None,
        }
        Some(())
    }
}
