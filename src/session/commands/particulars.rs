//! APLSF's commands that show and change what a workspace or a session keeps without a name.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use super::workspaces::lock;
use super::{Refused, Reply, Words, directory, directory_of};
use crate::array::room;
use crate::charset::BACKSPACE;
use crate::dialect::Complaint;
use crate::dialect::vocabulary::Particular;
use crate::machine::Model;
use crate::session::Session;
use crate::session::phrase::VERSION;
use crate::workspace::Origin;

const SWITCH: [&str; 2] = ["OFF", "ON"];
const MODES: [&str; 2] = ["KEYWORD", "ESCAPE"];
const USUAL_BLOT: u32 = 25;
const BLOT_STRIKES: u32 = 3;

/// Whether the second of two words was chosen, if either was. Its start is enough.
fn choice(mut words: Words, choices: [&str; 2]) -> Result<Option<bool>, Refused> {
    let word = words.word();
    words.end()?;
    match choices.map(|choice| choice.starts_with(&word)) {
        _ if word.is_empty() => Ok(None),
        [first, second] if first != second => Ok(Some(second)),
        _ => Err(Refused::incorrect(format!(
            "{} or {} may follow",
            choices[1], choices[0]
        ))),
    }
}

impl Session {
    fn origin_here(&self) -> Origin {
        let user = self.machine.world.user();
        Origin {
            date: self.activated.0,
            account: directory_of(user.account),
            port: user.port,
        }
    }

    /// A clear workspace starts a history, if its system keeps one.
    pub(in crate::session) fn begin_history(&mut self) {
        self.machine.workspace.particulars.origin = self
            .workspace_rules()
            .keeps_history
            .then(|| self.origin_here());
    }

    /// The connect time and the processor time that have been spent on the workspace.
    pub(super) fn times_spent(&self) -> [Duration; 2] {
        let (before, now) = (self.activated.1, self.usage());
        let [connected, computed] = self.machine.workspace.particulars.times;
        [
            connected.saturating_add(now.connected.saturating_sub(before.connected)),
            computed.saturating_add(now.computed.saturating_sub(before.computed)),
        ]
    }

    pub(super) fn particular(&mut self, particular: Particular, mut words: Words) -> Reply {
        let own = &self.machine.workspace.particulars;
        match particular {
            Particular::Echo => {
                let echoes = self.switch(words, SWITCH, !own.terse)?;
                self.machine.workspace.particulars.terse = !echoes;
            }
            Particular::Mode if self.machine.console.terminal.model() != Model::Teletype => {
                choice(words, MODES)?;
            }
            Particular::Mode => {
                self.machine.workspace.particulars.escapes =
                    self.switch(words, MODES, own.escapes)?
            }
            Particular::Seal
                if own.sealer.is_some_and(|sealer| sealer != self.account())
                    && !words.is_done() =>
            {
                return Err(Refused::new(
                    Complaint::Sealed,
                    "only the one who sealed it can change the seal",
                ));
            }
            Particular::Seal => {
                let sealer = own.sealer.unwrap_or(self.account());
                self.machine.workspace.particulars.sealer = self
                    .switch(words, SWITCH, own.sealer.is_some())?
                    .then_some(sealer);
            }
            Particular::Password => {
                let new = words.password()?;
                words.end()?;
                let held = self
                    .key
                    .as_deref()
                    .filter(|_| self.machine.workspace.lock.is_some());
                self.tell(&format!("-{}", held.unwrap_or_default()), new.is_some());
                if new.is_some() {
                    (self.machine.workspace.lock, self.key) = (lock(new.as_deref()), new);
                }
            }
            Particular::MostCore | Particular::LeastCore | Particular::Tabs | Particular::Blot => {
                let number = words.optional_number();
                words.end()?;
                self.numbered_particular(particular, number)?;
            }
            _ => {
                words.end()?;
                self.describe(particular);
            }
        }
        Ok(())
    }

    /// Tells which of two words applied, and gives which does now.
    fn switch(&mut self, words: Words, choices: [&str; 2], old: bool) -> Result<bool, Refused> {
        let new = choice(words, choices)?;
        self.tell(choices[usize::from(old)], new.is_some());
        Ok(new.unwrap_or(old))
    }

    fn numbered_particular(&mut self, particular: Particular, number: Option<u32>) -> Reply {
        let (pages, width) = (self.core_pages(room::size()), self.machine.width());
        let within = |most: usize| match number.map(|number| number as usize) {
            Some(number) if number > most => {
                Err(Refused::incorrect(format!("at most {most} is allowed")))
            }
            number => Ok(number),
        };
        match (particular, number) {
            (Particular::MostCore, None) => self.say(&format!(
                " {pages}P/ {}P",
                self.core_pages(self.greatest_size())
            )),
            (Particular::MostCore, Some(new)) => {
                let (rules, new) = (self.size_rules(), new as usize);
                if new < self.least_core.max(self.core_pages(room::used())) {
                    return Err(Refused::incorrect(
                        "that is less than is in use, or than )MINCORE",
                    ));
                }
                self.resize(new.saturating_mul(rules.unit) - rules.overhead)?;
                self.tell(&format!(" {pages}P"), true);
            }
            (Particular::LeastCore, _) => {
                let new = within(pages)?;
                self.tell(&format!(" {}P", self.least_core), new.is_some());
                self.least_core = new.unwrap_or(self.least_core);
            }
            (Particular::Tabs, _) => {
                let new = within(width)?;
                self.tell(&self.tabs.to_string(), new.is_some());
                self.tabs = new.unwrap_or(self.tabs);
            }
            _ => {
                let (columns, chance) = (
                    within(width)?.unwrap_or(USUAL_BLOT as usize),
                    RandomState::new(),
                );
                let mut blot = String::new();
                for (column, strike) in (0..columns)
                    .flat_map(|column| (0..BLOT_STRIKES).map(move |strike| (column, strike)))
                {
                    blot.extend((strike > 0).then_some(BACKSPACE));
                    blot.push(char::from(
                        b'A' + (chance.hash_one((column, strike)) % 26) as u8,
                    ));
                }
                self.say(&blot);
            }
        }
        Ok(())
    }

    fn describe(&mut self, particular: Particular) {
        let own = self.machine.workspace.particulars.clone();
        match particular {
            Particular::Owner => {
                let Origin {
                    date,
                    account,
                    port,
                } = own.origin.unwrap_or_else(|| self.origin_here());
                let date = date.strftime(self.wording().date).to_string();
                self.say(&format!(
                    "CREATED ON {} BY {} AT TTY{port:o}",
                    date.trim_start(),
                    directory(account)
                ));
            }
            Particular::Time => {
                let [connected, computed] =
                    self.times_spent().map(|time| self.length_of_time(time));
                self.say(&format!("CONNECTED {connected:>8} CPU TIME {computed:>8}"));
            }
            Particular::Size => {
                let core = self.core_pages(room::used()).max(self.least_core);
                self.say(&format!(" {core}P  {} PGS", self.disk_pages()));
            }
            _ => self.say(own.version.as_deref().unwrap_or(VERSION)),
        }
    }
}
