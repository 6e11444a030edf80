//! `typeball account`: the host's accounts, which can be changed whether or not it is running.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use crossterm::event::{self, Event, KeyCode, KeyModifiers};

use super::run::open_library;
use crate::charset::to_unicode;
use crate::host::{Accounts, Change};
use crate::library::Library;
use crate::machine::Denial;
use crate::session::clock;

#[derive(Debug, clap::Args)]
pub struct Account {
    /// The folder of saved workspaces [default: in your data directory]
    #[arg(long, value_name = "DIR", env = "TYPEBALL_LIBRARY", global = true)]
    library: Option<PathBuf>,

    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    /// Open an account; its lock is asked for, or read from standard input
    Add {
        /// From 1000 up; 314159 is the operator
        number: u32,
        /// The user's name, whose first three letters others see
        name: String,
        /// How many workspaces it may save, in place of the host's quota
        #[arg(long, value_name = "COUNT")]
        workspaces: Option<u32>,
    },
    /// List the accounts, with their connect and processor times
    List,
    /// Change an account's lock, which is asked for or read from standard input
    Lock {
        /// The account
        number: u32,
        /// Keep the lock, and bar the account from signing on
        #[arg(long)]
        out: bool,
    },
    /// Let an account that was locked out sign on again
    Unlock {
        /// The account
        number: u32,
    },
    /// Close an account, and move its library aside
    Remove {
        /// The account
        number: u32,
    },
}

impl Account {
    pub fn run(self) -> Result<(), String> {
        let library = open_library(self.library)?;
        self.action.obey(&library).map_err(|denial| match denial {
            Denial::Unknown => "there is no such account; typeball account list shows them".into(),
            _ => denial.to_string(),
        })
    }
}

impl Action {
    fn obey(self, library: &Library) -> Result<(), Denial> {
        let accounts = Accounts::new(library.clone());
        let bar = |number, barred| {
            let locked_out = Some(barred);
            accounts.change(
                number,
                Change {
                    locked_out,
                    ..Change::default()
                },
            )
        };
        match self {
            Self::Add {
                number,
                name,
                workspaces,
            } => {
                accounts.require_free(number)?;
                let (name, lock) = (Some(name), Some(Some(new_lock("")?)));
                accounts.add(
                    number,
                    Change {
                        name,
                        lock,
                        workspaces,
                        locked_out: None,
                    },
                )
            }
            Self::Lock { number, out: false } => {
                accounts.find(number)?;
                let lock = Some(Some(new_lock("; to bar the account instead, add --out")?));
                accounts.change(
                    number,
                    Change {
                        lock,
                        ..Change::default()
                    },
                )
            }
            Self::Lock { number, out: true } => bar(number, true),
            Self::Unlock { number } => bar(number, false),
            Self::Remove { number } => {
                let place = accounts.remove(number)?;
                crate::terminal::tell(&format!(
                    "the library of {number} is now {}",
                    place.display()
                ));
                Ok(())
            }
            Self::List => {
                for number in accounts.numbers() {
                    // A reader that has gone is no failure.
                    drop(writeln!(
                        io::stdout(),
                        "{}",
                        listing(&accounts, library, number)
                    ));
                }
                Ok(())
            }
        }
    }
}

fn listing(accounts: &Accounts, library: &Library, number: u32) -> String {
    let account = match accounts.find(number) {
        Ok(account) => account,
        Err(denial) => return format!("{number:<10} {denial}"),
    };
    let (name, usage) = (to_unicode(&account.name), library.usage(number));
    let (connected, computed) = (clock(usage.connected), clock(usage.computed));
    let note = match (account.locked_out, account.lock) {
        (true, _) => "  locked out",
        (false, None) => "  no lock",
        (false, Some(_)) => "",
    };
    format!("{number:<10} {name:<12} connected{connected}  CPU time{computed}{note}")
}

/// Asks for a lock, and gives its hash.
fn new_lock(advice: &str) -> Result<String, Denial> {
    let read = || {
        if !io::stdin().is_terminal() {
            return Ok(io::stdin().lines().next().transpose()?.unwrap_or_default());
        }
        let lock = ask_unseen("Lock: ")?;
        if !lock.is_empty() && lock != ask_unseen("Again: ")? {
            return Err(io::Error::other("the two differ"));
        }
        Ok(lock)
    };
    let lock =
        read().map_err(|error: io::Error| Denial::Failed(format!("no lock was set: {error}")))?;
    match lock.trim() {
        "" => Err(Denial::Failed(format!("no lock was given{advice}"))),
        lock => Accounts::hash(lock),
    }
}

fn ask_unseen(prompt: &str) -> io::Result<String> {
    let read = || {
        write!(io::stderr(), "{prompt}")?;
        let mut typed = String::new();
        loop {
            let Event::Key(key) = event::read()? else {
                continue;
            };
            match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
                (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => return Ok(typed),
                (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => drop(typed.pop()),
                (KeyCode::Char('u'), true) => typed.clear(),
                (KeyCode::Char('c' | 'd'), true) => {
                    return Err(io::Error::other("it was interrupted"));
                }
                (KeyCode::Char(character), false) => typed.push(character),
                _ => {}
            }
        }
    };
    crossterm::terminal::enable_raw_mode()?;
    let typed = read();
    crossterm::terminal::disable_raw_mode()?;
    writeln!(io::stderr())?;
    typed
}
