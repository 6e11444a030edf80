//! The options that choose a terminal, and the way from them to a running session.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::settings::{self, Settings};
use crate::library::{LARGEST_TEXT, read_whole};
use crate::machine::Terminal;
use crate::terminal::{
    self, DEVICES, Device, Discipline, Keyboard, PipeOptions, Remote, Source, Speed, TerminalError,
    Transcript, UNICODE, Underscores,
};
use crate::ui::{self, Live};

/// Where typed lines come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Standard,
    Script(PathBuf),
    /// A script that is typed out before a person, or else piped with its echo.
    Replay(PathBuf),
    /// The arguments of `-e`.
    Lines(Vec<String>),
}

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Terminal")]
pub struct TerminalOptions {
    /// The terminal; piped, the bytes in and out are its own code [default: 2741 on screen,
    /// unicode when piped]
    #[arg(long, value_name = "NAME", value_parser = device_parser(), ignore_case = true)]
    terminal: Option<&'static Device>,

    /// The layout and habits of the keyboard; modern unless the settings say otherwise
    #[arg(long)]
    keyboard: Option<Keyboard>,

    /// The speed of printing on screen: the terminal's own, none, or characters a second
    #[arg(long, value_name = "period|max|CPS")]
    speed: Option<Speed>,

    /// The key that comes before a glyph's key, in place of the backtick
    #[arg(long, value_name = "KEY", value_parser = settings::one_key)]
    prefix: Option<char>,

    /// How underscored letters are drawn
    #[arg(long, value_name = "HOW")]
    underscores: Option<Underscores>,

    /// Show what is typed in red
    #[arg(long)]
    red_input: bool,

    /// On screen, give the 2741 the typeball of the other line code, which prints a cipher
    #[arg(long)]
    wrong_ball: bool,

    /// Use a plain line editor, and not the full screen
    #[arg(long)]
    line: bool,

    /// When piped, print the whole paper: prompts and typed lines too
    #[arg(long)]
    echo: bool,

    /// Add the paper, as text, to this file
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
}

pub fn device_parser() -> impl TypedValueParser<Value = &'static Device> {
    let names = (DEVICES.iter()).map(|device| PossibleValue::new(device.name).help(device.title));
    PossibleValuesParser::new(names).try_map(|name| Device::named(&name))
}

impl TerminalOptions {
    /// Whether a person will be typing, at the full screen or the line editor.
    pub fn is_live(&self, input: &Input) -> bool {
        matches!(input, Input::Standard | Input::Replay(_))
            && io::stdin().is_terminal()
            && io::stdout().is_terminal()
    }

    /// Sets up the terminal, calls `run` with it on a thread with a deep stack, and waits.
    pub fn attach<T: Send>(
        &self,
        input: Input,
        run: impl FnOnce(Box<dyn Terminal>) -> T + Send,
    ) -> Result<T, TerminalError> {
        let mut outcome = None;
        self.run(input, Box::new(|terminal| outcome = Some(run(terminal))))?;
        outcome.ok_or_else(|| TerminalError("the session did not start".into()))
    }

    fn run(&self, input: Input, run: terminal::Run) -> Result<(), TerminalError> {
        if self.is_live(&input) {
            let far_end = Box::new(|link, replies| run(Box::new(Remote::new(link, replies))));
            let live = Live {
                replay: lines(input, &UNICODE)?.unwrap_or_default(),
                ..self.live(Discipline::Lines)?
            };
            return ui::run(live, far_end);
        }
        let device = self.terminal.unwrap_or(&UNICODE);
        let options = PipeOptions {
            device,
            echo: self.echo || matches!(input, Input::Replay(_)),
            lines: lines(input, device)?,
            log: self.open_log()?,
        };
        terminal::run_piped(options, run)
    }

    /// Takes the period's keyboard and speed, unless the command line names others.
    pub fn default_to_period(&mut self) {
        self.keyboard.get_or_insert(Keyboard::Period);
        self.speed.get_or_insert(Speed::Period);
    }

    /// The terminal that the command line names.
    pub fn named(&self) -> Option<&'static Device> {
        self.terminal
    }

    pub fn open_log(&self) -> Result<Option<Transcript>, TerminalError> {
        self.log.as_deref().map(Transcript::log).transpose()
    }

    /// The settings, with these options laid over them.
    pub fn live(&self, discipline: Discipline) -> Result<Live, TerminalError> {
        let plain = self.line || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let mut preferences = Settings::load()?.preferences;
        preferences.device = self.terminal.unwrap_or(preferences.device);
        preferences.keyboard = self.keyboard.unwrap_or(preferences.keyboard);
        // A screen reader would spell out text that came a letter at a time.
        let usual_speed = if plain { Speed::Max } else { preferences.speed };
        preferences.speed = self.speed.unwrap_or(usual_speed);
        preferences.prefix = self.prefix.unwrap_or(preferences.prefix);
        preferences.underscores = self.underscores.unwrap_or(preferences.underscores);
        preferences.red_input |= self.red_input;
        preferences.wrong_ball |= self.wrong_ball;
        Ok(Live {
            preferences,
            discipline,
            plain,
            log: self.open_log()?,
            keep: settings::keep,
            replay: Vec::new(),
        })
    }
}

/// Reads a script whole, so that none of one that is unreadable is run.
fn lines(input: Input, device: &'static Device) -> Result<Option<Vec<String>>, TerminalError> {
    let lines = match input {
        Input::Standard => return Ok(None),
        Input::Script(path) | Input::Replay(path) => {
            let bytes =
                read_whole(&path, LARGEST_TEXT).map_err(TerminalError::about(path.display()))?;
            Source::read_all(device, &bytes).map_err(TerminalError::about(path.display()))
        }
        Input::Lines(lines) => {
            // An argument cannot hold the 2741's code, in which a blank is a zero byte.
            let device = if device.is_selectric() {
                &UNICODE
            } else {
                device
            };
            let text = lines.join("\n") + "\n";
            Source::read_all(device, text.as_bytes()).map_err(TerminalError::about("-e"))
        }
    };
    lines.map(Some)
}
