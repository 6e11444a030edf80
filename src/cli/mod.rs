//! The command line.

mod account;
mod connect;
mod convert;
mod inspect;
mod print;
mod run;
mod serve;
mod settings;
mod terminal_options;
mod translate;

use std::process::ExitCode;

use clap::Parser;

use crate::terminal::{TerminalError, join_session, spawn_session};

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
    /// Be a time-sharing computer, to which many users connect
    Serve(serve::Serve),
    /// Open, list, lock and remove the accounts of typeball serve
    Account(account::Account),
    /// Be the terminal of typeball serve or of another APL, on a TCP or telnet line
    Connect(connect::Connect),
    /// List what a workspace, a tape or a listing holds, and what of it will not run
    Inspect(inspect::Arguments),
    /// Turn any readable format into typeball workspaces, listings, a tape or a transfer file;
    /// or translate text between two terminals' codes
    Convert(convert::Arguments),
}

/// Arrays nest deeply, and reading and writing them recurses.
fn on_deep_stack(work: impl FnOnce() -> Result<(), String> + Send) -> Result<ExitCode, String> {
    let mut outcome = Ok(());
    std::thread::scope(|scope| {
        spawn_session(scope, Box::new(|| outcome = work())).map(join_session)
    })
    .map_err(|error| error.to_string())?;
    outcome.map(|()| ExitCode::SUCCESS)
}

/// Runs the `typeball` command with the arguments of this process.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let status =
        |done: Result<(), TerminalError>| done.map(|()| ExitCode::SUCCESS).map_err(|error| error.0);
    let outcome = match cli.command {
        None => run::run(cli.run),
        Some(Command::Print(print)) => status(print.run()),
        Some(Command::Serve(serve)) => on_deep_stack(|| serve.run()),
        Some(Command::Account(account)) => account.run().map(|()| ExitCode::SUCCESS),
        Some(Command::Connect(connect)) => status(connect.run()),
        Some(Command::Inspect(arguments)) => on_deep_stack(|| inspect::inspect(&arguments)),
        Some(Command::Convert(arguments)) => on_deep_stack(|| convert::convert(&arguments)),
    };
    outcome.unwrap_or_else(|cause| {
        eprintln!("typeball: {cause}");
        ExitCode::from(MISUSE)
    })
}
