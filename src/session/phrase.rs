//! Fills in the templates of a dialect's wording, and prints them.

use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::Session;
use super::commands::{directory, directory_of};
use crate::array::room;
use crate::dialect::Wording;
use crate::machine::port_name;
use crate::workspace::{Level, Stamp};

/// The edit of APLSF that its manual describes.
pub(super) const VERSION: &str = "2(412)";

fn length_of_time(time: Duration, separator: char) -> String {
    let seconds = time.as_secs();
    let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
    format!(
        "{hours}{separator}{minutes:02}{separator}{:02}",
        seconds % 60
    )
}

/// Hours, minutes and seconds in ten columns, as on IBM's bills.
pub fn clock(time: Duration) -> String {
    format!("{:>10}", length_of_time(time, '.'))
}

fn stamped(time: DateTime, odd_date: Option<&str>, wording: &Wording) -> String {
    let time = time
        .checked_add(SignedDuration::from_millis(500))
        .unwrap_or(time);
    let date = odd_date.map_or_else(|| time.strftime(wording.date).to_string(), str::to_owned);
    time.strftime(wording.stamp)
        .to_string()
        .replace("{date}", &date)
}

impl Session {
    pub(super) fn wording(&self) -> &'static Wording {
        &self.dialect().session.wording
    }

    pub(super) fn stamp(&self, stamp: Option<&Stamp>) -> String {
        stamp.map_or_else(String::new, |own| {
            stamped(own.time, own.odd_date.as_deref(), self.wording())
        })
    }

    pub(super) fn length_of_time(&self, time: Duration) -> String {
        length_of_time(time, self.wording().clock_separator)
    }

    /// `given` are facts that only the caller knows, or knows better. `{it}` is always such a one.
    pub(super) fn phrase(&self, template: &str, given: &[(&str, &str)]) -> String {
        let mut pieces = template.split('{');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (field, after) in pieces.filter_map(|piece| piece.split_once('}')) {
            let (key, width) = field.split_once(':').unwrap_or((field, ""));
            let own = given.iter().find(|(own, _)| *own == key);
            let fact = own.map_or_else(|| self.fact(key), |(_, fact)| (*fact).to_owned());
            text += &format!("{fact:>0$}{after}", width.parse().unwrap_or(0));
        }
        text
    }

    fn fact(&self, key: &str) -> String {
        let (world, workspace) = (&self.machine.world, &self.machine.workspace);
        let now = |format| world.now().strftime(format).to_string();
        let total = || self.usage().plus(world.library().usage(self.account()));
        match key {
            "name" => self.identification(),
            "stamp" => self.stamp(workspace.saved.as_ref()),
            "mark" if workspace.indicator.levels.iter().any(Level::is_suspended) => "*".to_owned(),
            "core" => self.core_pages(room::used()).to_string(),
            "disk" => self.disk_pages().to_string(),
            "version" => VERSION.to_owned(),
            "now" => stamped(world.now(), None, self.wording()),
            "time" => now(" %k:%M:%S"),
            "weekday" => now("%^A"),
            "today" => now(self.wording().date).trim_start().to_owned(),
            "port" => port_name(world.user().port),
            "line" => format!("{:o}", world.user().port),
            "user" => world.user().name,
            "initials" => world.user().code(),
            "directory" => directory(directory_of(self.account())),
            "connected" => self.length_of_time(self.usage().connected),
            "computed" => self.length_of_time(self.usage().computed),
            "all connected" => self.length_of_time(total().connected),
            "all computed" => self.length_of_time(total().computed),
            "statements" => self.machine.tally.statements.to_string(),
            "operations" => self.machine.tally.operations.to_string(),
            _ => String::new(),
        }
    }

    pub(super) fn reply(&mut self, template: &str) {
        self.reply_with(template, &[]);
    }

    pub(super) fn reply_with(&mut self, template: &str, given: &[(&str, &str)]) {
        for line in self.phrase(template, given).lines() {
            self.say(line.trim_end_matches(' '));
        }
    }
}
