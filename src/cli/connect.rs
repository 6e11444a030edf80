//! `typeball connect`: the terminal on a TCP or telnet line.

use super::terminal_options::{Input, TerminalOptions};
use crate::terminal::{Connection, Discipline, LineOptions, TerminalError, UNICODE};
use crate::ui;

#[derive(Debug, clap::Args)]
pub struct Connect {
    /// Where the APL is, such as typeball serve or a simulator's terminal port
    #[arg(value_name = "HOST:PORT", default_value = super::serve::ADDRESS)]
    address: String,

    /// No telnet: every byte is data, and RETURN sends a bare CR
    #[arg(long)]
    raw: bool,

    /// The far end echoes what is typed, although it does not say so by telnet
    #[arg(long)]
    remote_echo: bool,

    #[command(flatten)]
    terminal: TerminalOptions,
}

impl Connect {
    pub fn run(&self) -> Result<(), TerminalError> {
        // The code must be the far end's, so the terminal of the settings file is no guide.
        let device = self.terminal.named().unwrap_or(&UNICODE);
        let options = LineOptions {
            raw: self.raw,
            remote_echo: self.remote_echo,
        };
        if !self.terminal.is_live(&Input::Standard) {
            let log = self.terminal.open_log()?;
            return Connection::open(&self.address, device, options)?.run_piped(log);
        }
        let mut live = self.terminal.live(Discipline::Keys)?;
        let connection = Connection::open(&self.address, device, options)?;
        if connection.reaches_host() {
            live.discipline = Discipline::Lines;
            return ui::run(
                live,
                Box::new(|link, replies| connection.run_framed(&link, replies)),
            );
        }
        live.preferences.device = device;
        ui::run(
            live,
            Box::new(|link, replies| connection.run_live(&link, replies)),
        )
    }
}
