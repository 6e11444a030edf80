//! The options that choose a terminal, and the way from them to a running session.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use crate::machine::Terminal;
use crate::terminal::{self, Device, PipeOptions, Source, TerminalError, Transcript, UNICODE};

/// Where typed lines come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Standard,
    Script(PathBuf),
    /// The arguments of `-e`.
    Lines(Vec<String>),
}

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Terminal")]
pub struct TerminalOptions {
    /// 2741 (the default on screen), 2741-ebcd, bit, key, la36, 4013, 4015, tty, or unicode
    /// (the default when piped). Piped, the bytes in and out are that terminal's own code
    #[arg(long, value_name = "NAME", value_parser = Device::named)]
    terminal: Option<&'static Device>,

    /// When piped, print the whole paper: prompts and typed lines too
    #[arg(long)]
    echo: bool,

    /// Add the paper, as text, to this file
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
}

impl TerminalOptions {
    /// Whether a person will be typing, at the full screen or the line editor.
    pub fn is_live(&self, input: &Input) -> bool {
        *input == Input::Standard && io::stdin().is_terminal() && io::stdout().is_terminal()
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
        let device = self.terminal.unwrap_or(&UNICODE);
        let options = PipeOptions {
            device,
            lines: lines(input, device)?,
            echo: self.echo,
            log: self.log.as_deref().map(Transcript::log).transpose()?,
        };
        terminal::run_piped(options, run)
    }
}

/// Reads a script whole, so that none of one that is unreadable is run.
fn lines(input: Input, device: &'static Device) -> Result<Option<Vec<String>>, TerminalError> {
    let lines = match input {
        Input::Standard => return Ok(None),
        Input::Script(path) => {
            let bytes = std::fs::read(&path).map_err(TerminalError::about(path.display()))?;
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
