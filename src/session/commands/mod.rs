//! The system commands. They act on the global meanings of names, even while locals hide them.

mod copy;
mod functions;
mod indicator;
mod library;
mod messages;
mod names;
mod naming;
mod particulars;
mod refusal;
mod settings;
mod words;
mod workspaces;

pub(super) use crate::machine::file_names::{directory, directory_of};
pub(super) use copy::Copying;
pub(super) use messages::{compose_message, plain_text, receipt};
pub(super) use naming::Named;
pub(super) use refusal::{Refused, Reply, damage};
pub(super) use words::Words;

use super::Session;
use super::entry::Line;
use crate::dialect::vocabulary::{COMMANDS, Command, elsewhere};
use crate::dialect::{Abbreviation, Complaint, Dialect};

fn find(word: &str, dialect: &Dialect) -> Option<Command> {
    let commands = COMMANDS
        .iter()
        .filter(|command| command.systems.include(dialect));
    if let Some(whole) = commands.clone().find(|command| command.spelling == word) {
        return Some(whole.meaning);
    }
    let start = |word: &str, length| word.chars().take(length).collect::<String>();
    let mut found = commands.filter(|command| {
        !command.meaning.is_addition()
            && match dialect.session.abbreviation {
                Abbreviation::None => false,
                Abbreviation::First(length) => {
                    start(command.spelling, length) == start(word, length)
                }
                Abbreviation::Unique(length) => command.spelling.starts_with(&start(word, length)),
            }
    });
    let first = found.next()?.meaning;
    found.all(|other| other.meaning == first).then_some(first)
}

/// Where the caret goes in a refused command, counted from the start of its name.
fn faulty_column(text: &str, complaint: Complaint) -> usize {
    let mut words = Words::new(text);
    let passed = match complaint {
        Complaint::UnknownCommand => return 0,
        Complaint::Damage => return text.trim_end().chars().count(),
        Complaint::NameInUse => 2,
        _ => 1,
    };
    (0..passed).for_each(|_| drop(words.word()));
    let rest = if passed == 1 {
        words.rest()
    } else {
        words.untaken()
    };
    text.trim_end_matches(' ')
        .chars()
        .count()
        .saturating_sub(rest.chars().count())
}

impl Session {
    /// Obeys the command whose name starts in this column.
    pub(super) fn command(&mut self, line: &Line, start: usize) {
        let text = line.text(start..);
        if let Err(refused) = self.dispatch(Words::new(&text), &line.unfolded(start)) {
            let is_echoed =
                self.wording().echoes_commands && refused.complaint != Complaint::NotSaved;
            let column = start + faulty_column(&text, refused.complaint);
            self.complain(&refused, is_echoed.then_some((&line.row, column)));
        }
    }

    fn named_command(&self, word: &str) -> Result<Command, Refused> {
        let unknown = |cause: String| Refused::new(Complaint::UnknownCommand, cause);
        let rules = &self.dialect().session;
        match find(word, self.dialect()) {
            Some(command)
                if self.service.is_some() && rules.barred_in_programs.contains(&command) =>
            {
                Err(unknown(format!("a program cannot give ){word}")))
            }
            Some(command) => Ok(command),
            None if word.starts_with(|first: char| first.is_ascii_digit())
                && find("PORTS", self.dialect()).is_some() =>
            {
                Err(Refused {
                    message: Some("ALREADY SIGNED ON"),
                    ..unknown("a number after ) signs on, and you are signed on".to_owned())
                })
            }
            None => Err(
                match elsewhere(&format!("){word}"), |dialect| find(word, dialect).is_some()) {
                    Some(advice) => unknown(advice).notable(),
                    None => unknown(format!("there is no command ){word}")),
                },
            ),
        }
    }

    pub(super) fn dispatch(&mut self, mut words: Words, as_typed: &str) -> Reply {
        let mut word = words.word();
        // To IBM's systems an underscored letter was another letter.
        if !matches!(self.dialect().session.abbreviation, Abbreviation::First(_)) {
            word = workspaces::capitals(&word);
        }
        // The name of a file keeps its case.
        let mut as_typed = Words::new(as_typed);
        as_typed.word();
        match self.named_command(&word)? {
            Command::Clear => words.end().map(|()| self.clear()),
            Command::Set(setting) => self.set(setting, words),
            Command::Symbols => self.symbols(words),
            Command::Lines => self.set_lines(words),
            Command::Size => self.set_size(words),
            Command::Particular(particular) => self.particular(particular, words),
            Command::Dialect => self.switch_dialect(words),
            Command::List(listed) => self.list(listed, words),
            Command::ListInterface => words.end(),
            Command::Group => self.group(words),
            Command::Members => self.list_members(words),
            Command::Erase => self.erase(words),
            Command::MakeSpace => self.make_space(words),
            Command::ChangeSpace => self.change_space(words),
            Command::Define => self.define_from_list(words),
            Command::Display => self.display_function(words),
            Command::Stop => self.set_stops(words),
            Command::Indicator { with_names } => self.show_indicator(words, with_names),
            Command::Reset => words.end().map(|()| self.machine.reset()),
            Command::Thread => self.switch_thread(words),
            Command::Holds => self.list_holds(words),
            Command::Identify => self.identify(words),
            Command::Save => self.save_command(words),
            Command::Load { runs_latent } => self.load_command(words, runs_latent),
            Command::Copy { protects } => self.copy_command(
                words,
                Copying {
                    protects,
                    ..Copying::default()
                },
            ),
            Command::Drop => self.drop_command(words),
            Command::Library => self.list_library(words),
            Command::Off => self.sign_off(words, false),
            Command::Continue => self.sign_off(words, true),
            Command::Charge => words.end().map(|()| self.print_bill()),
            Command::Monitor => words.end().map(|()| self.visit_monitor()),
            Command::Run => self.run_program(words),
            Command::Shell => self.run_shell(as_typed.rest()),
            Command::Create => {
                (self.machine.create_direct_file(words.rest())).map_err(Refused::of_file)
            }
            Command::Input => self.divert_input(words, as_typed),
            Command::Output => self.divert_output(words, as_typed),
            Command::Ports => self.list_ports(words),
            Command::Message { awaits_reply } => self.message(words, awaits_reply),
            Command::Operator { awaits_reply } => self.send(words, awaits_reply),
            Command::Privileged(command) => self.operate(command, words),
            Command::Edit => {
                (self.machine.edit(words.rest())).map_err(|error| Refused::advice(error.cause()))
            }
            Command::NumberedLibrary if words.is_done() => {
                Err(Refused::incorrect("give a library's number, as in )LIB 1"))
            }
            Command::NumberedLibrary => self.list_library(words),
            Command::Teach(teaching) => self.teach(teaching, words.rest()),
            command @ (Command::Mount | Command::Import | Command::Export) => {
                self.transfer(command, as_typed)
            }
        }
    }

    pub(super) fn require_closed_definition(&self) -> Reply {
        if self.draft.is_some() && self.workspace_rules().needs_closed_definition {
            return Err(Refused::new(
                Complaint::OpenDefinition,
                "close the definition with ∇ first",
            ));
        }
        Ok(())
    }

    pub(super) fn report_damage(&mut self, damaged: bool) {
        if let Err(refused) = damage(damaged) {
            self.complain(&refused, None);
        }
    }

    /// `)SH`. The terminal is typeball's own, so a shell cannot be left to read from it.
    fn run_shell(&mut self, command: &str) -> Reply {
        if command.is_empty() {
            return Err(Refused::advice(
                "a command must follow: there is no shell to type at",
            ));
        }
        let (lines, _) = self
            .machine
            .shell(command)
            .map_err(|error| Refused::advice(error.cause()))?;
        lines.iter().for_each(|line| self.say(line));
        Ok(())
    }

    /// `)MON`.
    fn visit_monitor(&mut self) {
        self.say("MONITOR:");
        self.warn("there is no TOPS-20 here, so APL is entered again at once");
        self.say("APLSF:");
    }

    /// `)RUN` and its like. No file is a program, and the session goes on.
    fn run_program(&mut self, mut words: Words) -> Reply {
        self.specification(&mut words)?
            .name
            .ok_or_else(|| Refused::incorrect("the name of a program is needed"))?;
        words.end()?;
        Err(Refused::new(Complaint::NoFile, "there are no programs of TOPS-20 here").notable())
    }
}
