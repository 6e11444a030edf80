//! The system commands. They act on the global meanings of names, even while locals hide them.

mod copy;
mod indicator;
mod messages;
mod names;
mod refusal;
mod settings;
mod words;
mod workspaces;

pub(super) use messages::{compose_message, plain_text, receipt};
pub(super) use refusal::{Refused, Reply};
pub(super) use words::Words;
pub(super) use workspaces::with_own_room;

use super::Session;
use super::entry::Line;
use crate::dialect::Dialect;
use crate::dialect::vocabulary::{COMMANDS, Command, elsewhere};
use crate::workspace::Binding;

/// The characters of a command's name that count.
const SIGNIFICANT: usize = 4;

fn find(word: &str, dialect: &Dialect) -> Option<Command> {
    let abbreviates = |name: &str| {
        name.chars()
            .take(SIGNIFICANT)
            .eq(word.chars().take(SIGNIFICANT))
    };
    let mut commands = COMMANDS
        .iter()
        .filter(|command| command.systems.include(dialect));
    let whole = commands.clone().find(|command| command.spelling == word);
    let found = whole.or_else(|| {
        commands.find(|command| !command.meaning.is_addition() && abbreviates(command.spelling))
    });
    found.map(|command| command.meaning)
}

impl Session {
    /// Obeys the command whose name starts in this column.
    pub(super) fn command(&mut self, line: &Line, start: usize) {
        if let Err(refused) = self.dispatch(Words::new(&line.text(start..)), &line.unfolded(start))
        {
            self.say(&refused.message());
            self.machine.console.failed = true;
            if refused.is_notable() {
                self.warn(&refused.cause());
            } else {
                self.machine.console.terminal.hint(&refused.cause());
            }
        }
    }

    pub(super) fn dispatch(&mut self, mut words: Words, as_typed: &str) -> Reply {
        let word = words.word();
        if word.starts_with(|character: char| character.is_ascii_digit()) {
            return Err(Refused::AlreadySignedOn);
        }
        let Some(command) = find(&word, self.dialect()) else {
            return Err(
                match elsewhere(&format!("){word}"), |dialect| {
                    find(&word, dialect).is_some()
                }) {
                    Some(advice) => Refused::Foreign(advice),
                    None => Refused::incorrect(format!("there is no command ){word}")),
                },
            );
        };
        match command {
            Command::Clear => self.clear(words),
            Command::Set(setting) => self.set(setting, words),
            Command::Symbols => self.symbols(words),
            Command::Dialect => self.switch_dialect(words),
            Command::Functions => self.list_globals(words, |own| own.function().is_some()),
            Command::Variables => self.list_globals(words, Binding::is_variable),
            Command::Groups => self.list_globals(words, |own| matches!(own, Binding::Group(_))),
            Command::Group => self.group(words),
            Command::Members => self.list_members(words),
            Command::Erase => self.erase(words),
            Command::Indicator => self.show_indicator(words, false),
            Command::IndicatorWithNames => self.show_indicator(words, true),
            Command::Identify => self.identify(words),
            Command::Save => self.save_command(words),
            Command::Load => self.load_command(words),
            Command::Copy => self.copy(words, false),
            Command::ProtectedCopy => self.copy(words, true),
            Command::Drop => self.drop_command(words),
            Command::Library => self.list_library(words),
            Command::Off => self.sign_off(words, false),
            Command::Continue => self.sign_off(words, true),
            Command::Ports => self.list_ports(words),
            Command::Message { awaits_reply } => self.message(words, awaits_reply),
            Command::Operator { awaits_reply } => self.send(words, awaits_reply),
            Command::Privileged(command) => self.operate(command, words),
            Command::Teach(teaching) => self.teach(teaching, words.rest()),
            Command::Mount | Command::Import | Command::Export => {
                // The name of a file keeps its case.
                let mut words = Words::new(as_typed);
                words.word();
                self.transfer(command, words)
            }
        }
    }

    pub(super) fn require_closed_definition(&self) -> Reply {
        if self.draft.is_some() {
            Err(Refused::OpenDefinition)
        } else {
            Ok(())
        }
    }

    /// Prints names at tab stops. ATTN cuts the list short.
    fn list_names(&mut self, names: &[impl AsRef<str>]) {
        let width = self.machine.width();
        let _interrupted = self.machine.console.sheet(width, |sheet| {
            names
                .iter()
                .try_for_each(|name| sheet.put(name.as_ref()).and_then(|()| sheet.tab()))
        });
    }

    pub(super) fn report_damage(&mut self, damaged: bool) {
        if damaged {
            self.say("SI DAMAGE");
        }
    }
}
