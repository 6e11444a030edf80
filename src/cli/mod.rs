//! The command line.

mod account;
mod compare;
mod connect;
mod convert;
mod describe;
mod explain;
mod inspect;
mod print;
mod run;
mod serve;
mod settings;
mod terminal_options;
mod translate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::terminal::{TerminalError, join_session, spawn_session, tell};

/// The exit status of a wrong call or an unreadable file.
const MISUSE: u8 = 2;
/// The exit status of an internal error, as `sysexits.h` has it.
const FAULT: u8 = 70;

const EXAMPLES: &str = "\
Examples:
  typeball                            Sit down at APL\\360; )HELP says what to try
  typeball --dialect dyalog -e '+/⍳9' Print one result
  typeball --load old.atf             Start with a workspace from another system";

/// The APL of the mainframe years, at an emulated IBM 2741.
///
/// On a terminal, typeball fills the screen. Otherwise it reads SCRIPT or standard input, and
/// prints what APL prints.
#[derive(Debug, Parser)]
#[command(name = "typeball", version, args_conflicts_with_subcommands = true)]
#[command(after_help = EXAMPLES)]
struct Cli {
    #[command(flatten)]
    run: run::Arguments,

    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Run a line in all five systems, and name the rules on which they differ
    #[command(after_help = "Example: typeball compare '¯3|7'")]
    Compare(compare::Arguments),
    /// Evaluate a line from right to left, a step at a time
    #[command(after_help = "Example: typeball explain '+/2×⍳4'")]
    Explain(explain::Arguments),
    /// Print a log on fanfold pages, as PDF or SVG
    #[command(
        after_help = "Example: typeball --log paper.txt, and then typeball print paper.txt -o paper.pdf"
    )]
    Print(print::Print),
    /// Be a time-sharing computer, to which many users connect
    #[command(
        after_help = "Example: typeball account add 1234 ADA, then typeball serve, and typeball connect"
    )]
    Serve(serve::Serve),
    /// Open, list, lock and remove the accounts of typeball serve
    #[command(after_help = "Example: typeball account add 1234 ADA")]
    Account(account::Account),
    /// Be the terminal of typeball serve or of another APL, on a TCP or telnet line
    #[command(after_help = "Example: typeball connect 127.0.0.1:2741, and then sign on with )1234")]
    Connect(connect::Connect),
    /// List what a workspace, a tape or a listing holds, and what of it will not run
    #[command(after_help = "Example: typeball inspect library.aws")]
    Inspect(inspect::Arguments),
    /// Turn any readable format into typeball workspaces, listings, a tape or a transfer file;
    /// or translate text between two terminals' codes
    #[command(after_help = "Example: typeball convert library.aws -o listings --to listing")]
    Convert(convert::Arguments),
    /// Print a script with which a shell completes typeball's commands and options
    #[command(after_help = "Example: source <(typeball completions bash)")]
    Completions {
        /// The shell that is to read it
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example: typeball man | man -l -")]
    Man,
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

/// A mistyped command would be taken for a script. If there is no such file, the nearest
/// command is suggested.
fn parse() -> Cli {
    let first = std::env::args_os().nth(1);
    if let Some(word) = first.filter(|word| !std::path::Path::new(word).exists()) {
        let command = Cli::command();
        let names = command.get_subcommands().map(clap::Command::get_name);
        let word = word.to_string_lossy();
        let is_word = word.chars().all(|letter| letter.is_ascii_alphabetic());
        let likeness = |name: &&str| (strsim::jaro(name, &word) * 100.0) as u8;
        if let Some(name) = names.max_by_key(likeness)
            && is_word
            && name != word
            && likeness(&name) > 75
        {
            let text = format!("there is no command or script '{word}'; did you mean '{name}'?");
            let kind = clap::error::ErrorKind::InvalidSubcommand;
            Cli::command().error(kind, text).exit();
        }
    }
    Cli::parse()
}

/// Runs the `typeball` command with the arguments of this process.
pub fn main() -> ExitCode {
    std::panic::catch_unwind(obey).unwrap_or_else(|_| {
        tell("this is an internal error, and no fault of yours");
        FAULT.into()
    })
}

fn obey() -> ExitCode {
    crate::array::heap::prepare();
    let cli = parse();
    // Past a limit on the size of files, a write should fail as on a full disk, and not kill us.
    drop(signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        std::sync::Arc::default(),
    ));
    let status =
        |done: Result<(), TerminalError>| done.map(|()| ExitCode::SUCCESS).map_err(|error| error.0);
    let outcome = match cli.command {
        None => run::run(cli.run),
        Some(Command::Compare(arguments)) => on_deep_stack(|| compare::compare(&arguments)),
        Some(Command::Explain(arguments)) => on_deep_stack(|| explain::explain(&arguments)),
        Some(Command::Print(print)) => status(print.run()),
        Some(Command::Serve(serve)) => on_deep_stack(|| serve.run()),
        Some(Command::Account(account)) => account.run().map(|()| ExitCode::SUCCESS),
        Some(Command::Connect(connect)) => status(connect.run()),
        Some(Command::Inspect(arguments)) => on_deep_stack(|| inspect::inspect(&arguments)),
        Some(Command::Convert(arguments)) => on_deep_stack(|| convert::convert(&arguments)),
        Some(Command::Completions { shell }) => {
            describe::completions(shell, Cli::command()).map(|()| ExitCode::SUCCESS)
        }
        Some(Command::Man) => describe::man_page(Cli::command()).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|cause| {
        tell(&cause);
        ExitCode::from(MISUSE)
    })
}
