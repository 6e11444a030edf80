//! The command line.

mod connect;
mod print;
mod run;
mod settings;
mod terminal_options;

use std::process::ExitCode;

use clap::Parser;

use crate::terminal::TerminalError;

/// The exit status of a wrong call or an unreadable file.
const MISUSE: u8 = 2;

/// The APL of the mainframe years, at an emulated IBM 2741.
///
/// On a terminal, typeball fills the screen. Otherwise it reads SCRIPT or standard input, and
/// prints what APL prints.
#[derive(Debug, Parser)]
#[command(name = "typeball", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(flatten)]
    run: run::Arguments,

    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Print a log on fanfold pages, as PDF or SVG
    Print(print::Print),
    /// Be the terminal of another APL, on a TCP or telnet line
    Connect(connect::Connect),
}

/// Runs the `typeball` command with the arguments of this process.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let status =
        |done: Result<(), TerminalError>| done.map(|()| ExitCode::SUCCESS).map_err(|error| error.0);
    let outcome = match cli.command {
        None => run::run(cli.run),
        Some(Command::Print(print)) => status(print.run()),
        Some(Command::Connect(connect)) => status(connect.run()),
    };
    outcome.unwrap_or_else(|cause| {
        eprintln!("typeball: {cause}");
        ExitCode::from(MISUSE)
    })
}
