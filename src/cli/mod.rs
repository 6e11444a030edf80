//! The command line.

mod run;
mod terminal_options;

use std::process::ExitCode;

use clap::Parser;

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
}

/// Runs the `typeball` command with the arguments of this process.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    run::run(cli.run).unwrap_or_else(|cause| {
        eprintln!("typeball: {cause}");
        ExitCode::from(MISUSE)
    })
}
