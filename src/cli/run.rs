//! The command without a subcommand: one user's session.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use directories::ProjectDirs;

use super::FAULT;
use super::inspect::format_parser;
use super::settings::Settings;
use super::terminal_options::{Input, TerminalOptions};
use super::translate::Form;
use crate::dialect::{ALL, Dialect};
use crate::host::LoneDoor;
use crate::library::{Format, Library};
use crate::machine::LocalWorld;
use crate::session::{Options, Outcome, Session, answer_call};
use crate::teach::Tutor;
use crate::workspace::Arithmetic;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A file of lines to type
    script: Option<PathBuf>,

    /// Type this line, and then end; may be repeated
    #[arg(
        short = 'e',
        value_name = "LINE",
        allow_hyphen_values = true,
        conflicts_with = "script"
    )]
    lines: Vec<String>,

    /// Type this script out on screen, waiting for a key before each line is entered
    #[arg(long, value_name = "SCRIPT", conflicts_with_all = ["script", "lines"])]
    replay: Option<PathBuf>,

    /// Start with the workspace in this file, in any readable format
    #[arg(long, value_name = "FILE")]
    load: Option<PathBuf>,

    /// The format of that file [default: told from its content]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(|_| true).try_map(Form::format), requires = "load", hide_possible_values = true, ignore_case = true)]
    from: Option<&'static Format>,

    /// No shell, no foreign calls, and no files outside your own folder in the library
    #[arg(long)]
    sandbox: bool,

    /// As it was: sign on, type at the period's keyboard and speed in 36,000 bytes, get a bill
    #[arg(long, conflicts_with = "load")]
    authentic: bool,

    #[command(flatten)]
    system: SystemOptions,

    #[command(flatten)]
    terminal: TerminalOptions,
}

/// The options that choose a system and its library.
#[derive(Clone, Debug, clap::Args)]
pub struct SystemOptions {
    /// The system to start in [default: apl360]
    #[arg(long, value_name = "NAME", value_parser = dialect_parser(), ignore_case = true)]
    pub dialect: Option<&'static Dialect>,

    /// The folder of saved workspaces [default: in your data directory]
    #[arg(long, value_name = "DIR", env = "TYPEBALL_LIBRARY")]
    pub library: Option<PathBuf>,

    /// A tape or a folder whose workspaces can be loaded; may be repeated
    #[arg(long, value_name = "PATH")]
    pub mount: Vec<PathBuf>,

    /// Each system's own floats, or IEEE doubles
    #[arg(long, value_name = "KIND", value_parser = arithmetic_parser(), default_value = "period")]
    pub arithmetic: Arithmetic,

    /// The size of the workspace; K, M or G may follow the number [default: 1G, but
    /// their own for star and aplsf]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    pub ws_size: Option<usize>,
}

pub fn dialect_parser() -> impl TypedValueParser<Value = &'static Dialect> {
    let names = ALL
        .iter()
        .map(|dialect| PossibleValue::new(dialect.name).help(dialect.title));
    PossibleValuesParser::new(names).try_map(|name| Dialect::named(&name).ok_or("no such dialect"))
}

pub fn arithmetic_parser() -> impl TypedValueParser<Value = Arithmetic> {
    PossibleValuesParser::new(["period", "ieee"]).map(|name| {
        if name == "ieee" {
            Arithmetic::Ieee
        } else {
            Arithmetic::Period
        }
    })
}

pub fn size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(
        text.find(|digit: char| !digit.is_ascii_digit())
            .unwrap_or(text.len()),
    );
    let power = ["", "K", "M", "G"]
        .iter()
        .position(|known| known.eq_ignore_ascii_case(unit));
    let bytes = number
        .parse::<usize>()
        .ok()
        .zip(power)
        .and_then(|(n, power)| n.checked_mul(1 << (10 * power)));
    bytes
        .filter(|&bytes| bytes > 0)
        .ok_or("a size is a number of bytes, such as 36000 or 64M")
}

pub fn open_library(root: Option<PathBuf>) -> Result<Library, String> {
    let default = || {
        Some(
            ProjectDirs::from("", "", "typeball")?
                .data_dir()
                .join("library"),
        )
    };
    let root = root.or_else(default);
    Ok(Library::open(root.ok_or(
        "there is no home directory for the library; name one with --library",
    )?))
}

impl SystemOptions {
    /// With its mounts, and what is wrong with them.
    pub fn open_library(&self) -> Result<(Library, Vec<String>), String> {
        let mut library = open_library(self.library.clone())?;
        let mut warnings = Vec::new();
        for path in &self.mount {
            warnings.extend(library.mount(path).map_err(|refusal| refusal.to_string())?);
        }
        Ok((library, warnings))
    }
}

pub fn run(arguments: Arguments) -> Result<ExitCode, String> {
    let Arguments {
        script,
        lines,
        replay,
        load,
        from,
        sandbox,
        authentic,
        system,
        mut terminal,
    } = arguments;
    if authentic {
        terminal.default_to_period();
    }
    let input = match script {
        Some(path) if path.as_os_str() != "-" => Input::Script(path),
        _ if lines.is_empty() => replay.map_or(Input::Standard, Input::Replay),
        _ => Input::Lines(lines),
    };
    let usual_dialect = Settings::load().map_err(|error| error.0)?.dialect;
    let is_live = terminal.is_live(&input);
    let resumes = is_live && input == Input::Standard;
    let is_named = terminal.named().is_some();
    let (library, warnings) = system.open_library()?;
    let outcome = terminal.attach(input, |mut terminal| -> Result<Outcome, String> {
        warnings.iter().for_each(|warning| terminal.warn(warning));
        let dialect = system
            .dialect
            .or(usual_dialect)
            .unwrap_or(Dialect::default());
        if authentic {
            let mut door = LoneDoor {
                library,
                dialect,
                arithmetic: system.arithmetic,
                workspace_size: system.ws_size,
                sandboxed: sandbox,
            };
            return Ok(answer_call(terminal, &mut door));
        }
        let options = Options {
            teacher: &Tutor,
            dialect,
            arithmetic: system.arithmetic,
            workspace_size: system.ws_size,
            world: Box::new(LocalWorld::new(library).sandboxed(sandbox)),
        };
        let mut session = Session::new(terminal, options);
        if is_live {
            session.greet_typist(is_named || !resumes);
        }
        match &load {
            Some(path) => session.load_file(path, from)?,
            None if resumes => session.resume(system.dialect),
            None => {}
        }
        if is_live && load.is_some() {
            session.pass_over_continuation();
        }
        Ok(session.run())
    });
    Ok(match outcome.map_err(|error| error.to_string())?? {
        Outcome::Fault => FAULT.into(),
        Outcome::Reported if !is_live => ExitCode::FAILURE,
        Outcome::Reported | Outcome::Clean => ExitCode::SUCCESS,
    })
}
