//! `typeball serve`: the time-sharing host.

use std::net::{SocketAddr, TcpListener, ToSocketAddrs};
use std::sync::mpsc;
use std::time::Duration;

use super::run::{SystemOptions, size};
use super::terminal_options::device_parser;
use crate::dialect::Dialect;
use crate::host::{Accounts, Host, Plan};
use crate::terminal::{Device, Listener, tell};

/// Named for the terminal.
pub const ADDRESS: &str = "127.0.0.1:2741";
const WORKSPACE_SIZE: usize = 8 << 20;

#[derive(Debug, clap::Args)]
#[command(mut_arg("ws_size", |size| size.help("The size of each user's workspace; K, M or G may follow the number [default: 8M]")))]
pub struct Serve {
    /// Where to listen; port 0 takes any that is free
    #[arg(long, value_name = "ADDR", default_value = ADDRESS)]
    listen: String,

    /// Allow an address beyond loopback, although the line is not encrypted
    #[arg(long)]
    allow_remote: bool,

    #[command(flatten)]
    system: SystemOptions,

    /// The code of callers other than typeball connect, such as telnet and nc
    #[arg(long, value_name = "NAME", value_parser = device_parser(), ignore_case = true, default_value = "unicode")]
    terminal: &'static Device,

    /// How many calls there may be at once
    #[arg(long, value_name = "COUNT", default_value_t = 256, value_parser = clap::value_parser!(u32).range(1..1000))]
    ports: u32,

    /// How many workspaces each account may save, besides CONTINUE
    #[arg(long, value_name = "COUNT", default_value_t = 20)]
    workspaces: usize,

    /// How much each account may keep in the library, besides CONTINUE
    #[arg(long, value_name = "BYTES", value_parser = size, default_value = "64M")]
    disk: usize,

    /// How many variables each user may offer at once
    #[arg(long, value_name = "COUNT", default_value_t = 32)]
    shares: usize,

    /// Hang up on one who has typed nothing for so long; 0 never does
    #[arg(long, value_name = "SECONDS", default_value_t = 3600)]
    idle: u32,
}

impl Serve {
    pub fn run(self) -> Result<(), String> {
        let failed = |error| format!("cannot listen on {}: {error}", self.listen);
        let addresses: Vec<SocketAddr> = self.listen.to_socket_addrs().map_err(failed)?.collect();
        let is_local = |address: &SocketAddr| address.ip().to_canonical().is_loopback();
        if !self.allow_remote && !addresses.iter().all(is_local) {
            return Err(format!(
                "{} is beyond loopback, and locks would cross the network unencrypted; put the \
                 host behind SSH, or add --allow-remote",
                self.listen
            ));
        }
        let (library, warnings) = self.system.open_library()?;
        warnings.iter().for_each(|warning| tell(warning));
        let listener = TcpListener::bind(&addresses[..]).map_err(failed)?;
        let address = listener.local_addr().map_err(failed)?;
        let (signal, signalled) = mpsc::channel();
        let _signals = Listener::start(Box::new(move |heard| signal.send(heard).unwrap_or(())))
            .map_err(|error| error.0)?;
        let has_accounts = !Accounts::new(library.clone()).numbers().is_empty();
        let plan = Plan {
            library,
            dialect: self.system.dialect.unwrap_or(Dialect::default()),
            arithmetic: self.system.arithmetic,
            device: self.terminal,
            ports: self.ports,
            workspace_size: self.system.ws_size.unwrap_or(WORKSPACE_SIZE),
            workspaces: self.workspaces,
            disk: self.disk as u64,
            shares: self.shares,
            idle: (self.idle > 0).then(|| Duration::from_secs(self.idle.into())),
        };
        let title = plan.dialect.title;
        let host = Host::start(plan, listener).map_err(failed)?;
        tell(&format!("{title} is listening on {address}"));
        if !has_accounts {
            let library = self
                .system
                .library
                .map(|path| format!(" --library {}", path.display()));
            tell(&format!(
                "there are no accounts yet; add one, even while this runs, with: typeball account add 1234 NAME{}",
                library.unwrap_or_default()
            ));
        }
        let _either = signalled.recv();
        tell("stopping; everyone's work is being saved as CONTINUE");
        host.stop();
        Ok(())
    }
}
