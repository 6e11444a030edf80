//! The host under load: `cargo bench --bench host [-- USERS [SECONDS]]`.
//!
//! It starts `typeball serve` on loopback with a library of its own. Each user enters a line a
//! second, on a fixed schedule, while two more loop endlessly. A response is timed from when its
//! line was due until the next prompt has come, so a stall counts against every line it delays.

use std::error::Error;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, ExitCode, Stdio};
use std::thread;
use std::time::{Duration, Instant};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const LOOPERS: u32 = 2;
const FIRST_ACCOUNT: u32 = 2000;
const SLOWEST_RESPONSE: Duration = Duration::from_millis(50);
const LARGEST_USER: f64 = 1e6;
/// What the users type in turn, and how each answer starts.
const LINES: [(&str, &str); 4] = [
    ("+/⍳1000", "500500"),
    ("⍴M←(⍳20)∘.×⍳20", "20  20"),
    ("+/,M+.×M", "126567000"),
    ("1↑⍋⌽⍳500", "500"),
];

/// Ends the host however the run ends.
struct Host(Child);

impl Drop for Host {
    fn drop(&mut self) {
        drop(self.0.kill());
        drop(self.0.wait());
    }
}

impl Host {
    fn resident_bytes(&self) -> Result<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.0.id()))?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        let kilobytes = line.and_then(|line| line.split_whitespace().next());
        Ok(kilobytes.ok_or("no VmRSS")?.parse::<f64>()? * 1024.0)
    }
}

fn typeball(library: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_typeball"));
    command.args(arguments).env("TYPEBALL_LIBRARY", library);
    command
}

fn add_account(library: &Path, number: u32) -> Result<()> {
    let mut command = typeball(library, &["account", "add", &number.to_string(), "USER"]);
    let mut child = command.stdin(Stdio::piped()).spawn()?;
    writeln!(child.stdin.take().ok_or("no pipe")?, "LOCK{number}")?;
    child
        .wait()?
        .success()
        .then_some(())
        .ok_or("an account was not added".into())
}

fn enter(mut stream: &TcpStream, line: &str, end: &str) -> Result<String> {
    stream.write_all(format!("{line}\n").as_bytes())?;
    let (mut answer, mut bytes) = (Vec::new(), [0; 1024]);
    while !answer.ends_with(end.as_bytes()) {
        match stream.read(&mut bytes)? {
            0 => return Err("the host hung up".into()),
            length => answer.extend(&bytes[..length]),
        }
    }
    Ok(String::from_utf8(answer)?)
}

fn sign_on(address: &str, number: u32) -> Result<TcpStream> {
    let stream = TcpStream::connect(address)?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(Duration::from_secs(60)))?;
    enter(&stream, &format!("){number}:LOCK{number}"), "6 0\n\n      ")?;
    Ok(stream)
}

fn work(stream: &TcpStream, start: Instant, seconds: u32) -> Result<Vec<Duration>> {
    let time = |(second, (line, expected)): (u32, &(&str, &str))| {
        let due = start + Duration::from_secs(second.into());
        thread::sleep(due.saturating_duration_since(Instant::now()));
        match enter(stream, line, "\n      ")? {
            answer if answer.trim() == *expected => Ok(due.elapsed()),
            answer => Err(format!("{line} gave {answer}").into()),
        }
    };
    (0..seconds).zip(LINES.iter().cycle()).map(time).collect()
}

fn main() -> Result<ExitCode> {
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<u32>().ok());
    let (users, seconds) = (
        numbers.next().unwrap_or(200).max(1),
        numbers.next().unwrap_or(30).max(1),
    );
    let load = std::fs::read_to_string("/proc/loadavg")?;
    let library = tempfile::tempdir()?;
    let accounts = FIRST_ACCOUNT..FIRST_ACCOUNT + users + LOOPERS;
    accounts
        .clone()
        .try_for_each(|number| add_account(library.path(), number))?;
    let mut serve = typeball(
        library.path(),
        &["serve", "--listen", "127.0.0.1:0", "--ports", "999"],
    );
    let mut host = Host(serve.stderr(Stdio::piped()).spawn()?);
    let mut log = BufReader::new(host.0.stderr.take().ok_or("no pipe")?).lines();
    let listening = log.next().ok_or("the host did not start")??;
    let address = listening.rsplit(' ').next().unwrap_or_default();

    let empty = host.resident_bytes()?;
    let streams: Vec<_> = accounts
        .map(|number| sign_on(address, number))
        .collect::<Result<_>>()?;
    let each = || Result::Ok((host.resident_bytes()? - empty) / streams.len() as f64);
    let signed_on = each()?;
    let (loopers, typists) = streams.split_at(LOOPERS as usize);
    for looper in loopers {
        enter(looper, "∇SPIN\n'GO'\nX←+/⍳100\n→2\n∇\nSPIN", "GO\n")?;
    }
    let start = Instant::now() + Duration::from_secs(1);
    let times: Vec<Vec<Duration>> = thread::scope(|scope| {
        let begin = |(index, stream)| {
            let start = start + Duration::from_secs(1) * index / users;
            scope.spawn(move || work(stream, start, seconds))
        };
        let threads: Vec<_> = (0..).zip(typists).map(begin).collect();
        let finish =
            |thread: thread::ScopedJoinHandle<_>| thread.join().map_err(|_| "a user failed")?;
        threads.into_iter().map(finish).collect::<Result<_>>()
    })?;
    let afterwards = each()?;
    for looper in loopers {
        enter(looper, "\u{3}'STOPPED'", "STOPPED\n      ")?;
    }

    let mut times = times.concat();
    times.sort();
    let percentile = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1];
    let processors = thread::available_parallelism()?;
    let load = load.split(' ').next().unwrap_or_default();
    println!(
        "{users} users and {LOOPERS} endless loops, {seconds} s, {processors} processors, load {load} beforehand"
    );
    let [median, slow, slowest] = [50, 99, 100].map(percentile);
    println!(
        "response to {} lines: median {median:.2?}, 99th percentile {slow:.2?}, most {slowest:.2?}",
        times.len()
    );
    println!(
        "resident memory a user: {:.0} kB at sign-on, {:.0} kB afterwards",
        signed_on / 1e3,
        afterwards / 1e3
    );
    let is_met = slow < SLOWEST_RESPONSE && signed_on.max(afterwards) < LARGEST_USER;
    Ok(if is_met {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
