//! A host on loopback, and callers with plain sockets.
//!
//! Every wait is for something to arrive. The deadline only turns a hang into a failure.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr};
use std::time::Duration;

use crate::support::Site;

const DEADLINE: Duration = Duration::from_secs(60);
const PROMPT: &str = "      ";
pub const ANN: &str = ")1234:SECRET";
pub const BOB: &str = ")5678:OTHER";
pub const OPERATOR: &str = ")314159:CHIEF";

/// A site with three accounts.
pub fn club() -> Site {
    let site = Site::new();
    for (number, name, lock) in [
        ("1234", "ann", "secret"),
        ("5678", "BOB", "OTHER"),
        ("314159", "OPR", "CHIEF"),
    ] {
        let added = site.run(&["account", "add", number, name], format!("{lock}\n"));
        assert_eq!(added.status, Some(0), "{added:?}");
    }
    site
}

pub struct Host {
    pub address: String,
    pub log: BufReader<ChildStderr>,
    child: Child,
}

impl Host {
    pub fn start(site: &Site, options: &[&str]) -> Self {
        let arguments = [&["serve", "--listen", "127.0.0.1:0"], options].concat();
        let mut child = site.command(&arguments).spawn().unwrap();
        let (mut log, mut line) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        log.read_line(&mut line).unwrap();
        let address = line
            .trim()
            .split_once("listening on ")
            .expect(&line)
            .1
            .to_owned();
        Self {
            address,
            log,
            child,
        }
    }

    pub fn call(&self) -> Caller {
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(DEADLINE)).unwrap();
        stream.set_nodelay(true).unwrap();
        Caller(BufReader::new(stream))
    }

    /// Signs on, and gives what was printed too.
    pub fn greeted(&self, sign_on: &str) -> (Caller, String) {
        let mut caller = self.call();
        let greeting = caller.enter(sign_on);
        assert!(greeting.contains("   A P L "), "{greeting}");
        (caller, greeting)
    }

    pub fn sign_on(&self, sign_on: &str) -> Caller {
        self.greeted(sign_on).0
    }

    pub fn stop(mut self) {
        let kill = format!("kill -TERM {}", self.child.id());
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        assert!(self.child.wait().unwrap().success());
    }
}

/// As `kill -9`.
impl Drop for Host {
    fn drop(&mut self) {
        drop(self.child.kill());
        drop(self.child.wait());
    }
}

pub struct Caller(pub BufReader<TcpStream>);

impl Caller {
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.get_mut().write_all(bytes.as_ref()).unwrap();
    }

    pub fn type_line(&mut self, line: &str) {
        self.send(format!("{line}\n"));
    }

    #[track_caller]
    fn read_while(&mut self, goes_on: impl Fn(&[u8]) -> bool) -> String {
        let mut bytes = Vec::new();
        while goes_on(&bytes) {
            match self.0.by_ref().bytes().next() {
                Some(Ok(byte)) => bytes.push(byte),
                end => panic!("{end:?} after {:?}", String::from_utf8_lossy(&bytes)),
            }
        }
        String::from_utf8(bytes).unwrap()
    }

    #[track_caller]
    pub fn until(&mut self, text: &str) -> String {
        self.read_while(|bytes| !bytes.ends_with(text.as_bytes()))
    }

    /// What is printed before the next six blanks at the margin.
    #[track_caller]
    pub fn answer(&mut self) -> String {
        let printed = self.read_while(|bytes| {
            let before = bytes.strip_suffix(PROMPT.as_bytes());
            !before.is_some_and(|before| before.is_empty() || before.ends_with(b"\n"))
        });
        printed.trim_end().to_owned()
    }

    #[track_caller]
    pub fn enter(&mut self, line: &str) -> String {
        self.type_line(line);
        self.answer()
    }

    /// The name of the error that a line reports, whose echo starts like a prompt.
    #[track_caller]
    pub fn error(&mut self, line: &str) -> String {
        let name = self.enter(line);
        self.until("∧\n");
        self.answer();
        name
    }

    /// Defines a function without arguments.
    pub fn define(&mut self, name: &str, lines: &[&str]) {
        self.send(format!("∇{name}\n{}\n∇\n'DEFINED'\n", lines.join("\n")));
        self.until("DEFINED\n");
        self.answer();
    }

    /// All that is printed until the host hangs up.
    pub fn rest(mut self) -> String {
        let mut rest = String::new();
        self.0.read_to_string(&mut rest).unwrap();
        rest
    }
}
