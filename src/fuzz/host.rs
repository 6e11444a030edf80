//! The host's protocol, on a host that the test starts on loopback.
//!
//! Two callers send good and bad bytes, and go. A third, who stays, must still be answered,
//! and must see their ports come free.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::time::Duration;

use serde_json::json;
use tempfile::TempDir;

use super::campaign::{Trial, run};
use super::phrases::Writer;
use super::random::Random;
use super::{evaluator, tokenizers};
use crate::dialect::{ALL, Dialect};
use crate::host::{Accounts, Change, Host, Plan};
use crate::library::Library;
use crate::terminal::{CALL, DEVICES, UNICODE};
use crate::workspace::Arithmetic;

const BYSTANDER: u32 = 3000;
const CALLERS: [u32; 2] = [1001, 1002];
/// How long a caller waits for more output.
const PATIENCE: Duration = Duration::from_millis(100);
const SHARING: &str = "1001·⎕SVO'ν' 1002·⎕SVO'ν' α·⎕SVC'ν' ν←α ν ⎕SVR'ν' ⎕SVQ⍳0 )MSGN·κ·ω )MSG·2·ω";

struct Site {
    host: Arc<Host>,
    address: SocketAddr,
    accounts: Accounts,
    bystander: BufReader<TcpStream>,
    _folder: TempDir,
}

impl Site {
    fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let library = Library::open(folder.path().into());
        let accounts = Accounts::new(library.clone());
        for number in CALLERS.into_iter().chain([BYSTANDER]) {
            let name = if number == BYSTANDER {
                "BYSTANDER"
            } else {
                "CALLER"
            };
            let particulars = Change {
                name: Some(name.into()),
                ..Change::default()
            };
            accounts.add(number, particulars).unwrap();
        }
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let plan = Plan {
            library,
            dialect: Dialect::named("aplsv").unwrap(),
            arithmetic: Arithmetic::Period,
            device: &UNICODE,
            ports: 64,
            workspace_size: 100_000,
            workspaces: 5,
            disk: 1 << 22,
            shares: 8,
            idle: None,
        };
        let host = Host::start(plan, listener).unwrap();
        let mut bystander = TcpStream::connect(address).unwrap();
        writeln!(bystander, "){BYSTANDER}").unwrap();
        let bystander = BufReader::new(bystander);
        Self {
            host,
            address,
            accounts,
            bystander,
            _folder: folder,
        }
    }

    fn has_callers(&mut self) -> bool {
        self.bystander
            .get_mut()
            .write_all(b")PORTS\n12345+54321\n")
            .unwrap();
        let mut has_callers = false;
        loop {
            let mut line = String::new();
            assert_ne!(self.bystander.read_line(&mut line).unwrap(), 0);
            has_callers |= line.trim_end().ends_with(" CAL");
            if line.trim() == "66666" {
                return has_callers;
            }
        }
    }

    fn take_calls(&mut self, trial: &mut Trial) {
        let calls = CALLERS.map(|account| call(account, &mut trial.random));
        let sent = calls.concat();
        trial.note(&sent, sent.split(|&byte| byte == b'\n').count());
        let streams = calls.map(|bytes| {
            let mut stream = TcpStream::connect(self.address).unwrap();
            stream.set_read_timeout(Some(PATIENCE)).unwrap();
            stream.set_write_timeout(Some(PATIENCE)).unwrap();
            drop(stream.write_all(&bytes));
            stream
        });
        for stream in streams {
            drop((&stream).take(1 << 16).read_to_end(&mut Vec::new()));
            drop(stream.shutdown(Shutdown::Both));
        }
        while self.has_callers() {
            std::thread::sleep(PATIENCE / 4);
        }
        for account in CALLERS {
            let unlocked = Change {
                lock: Some(None),
                ..Change::default()
            };
            self.accounts.change(account, unlocked).unwrap();
        }
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        self.host.stop();
    }
}

fn frame(line: &str, random: &mut Random) -> Vec<u8> {
    let mut column = || random.one_in(12).then(|| random.next() >> random.below(64));
    let (bad, erased) = (column(), column());
    let row = format!("{:1$}{line}", "", *random.pick(&[6, 6, 6, 6, 0, 2]));
    let frame = match random.below(30) {
        0 => json!(["device", random.pick(DEVICES).name]),
        1 => json!([random.word("attention out entry device")]),
        2 => json!(["entry", "", line, bad, erased]),
        _ => json!(["entry", row, row, bad, erased]),
    };
    frame.to_string().into_bytes()
}

fn call(account: u32, random: &mut Random) -> Vec<u8> {
    let dialect = *random.pick(ALL);
    let mut lines = vec![")CLEAR".to_owned(), format!(")DIALECT {}", dialect.name)];
    for line in evaluator::script(dialect, random)
        .lines
        .into_iter()
        .take(30)
    {
        let mut writer = Writer::new(random, dialect);
        lines.push(match writer.random.below(12) {
            0 => writer.command(),
            1 => tokenizers::line(&mut writer),
            2 | 3 => writer.write(SHARING),
            _ => line,
        });
    }
    let (is_framed, mut bytes) = (random.one_in(2), Vec::new());
    for line in lines {
        let mut line = if is_framed {
            frame(&line, random)
        } else {
            line.into_bytes()
        };
        match random.below(60) {
            0..=3 => random.damage(&mut line),
            4..=6 => {
                let command = [255, 236 + random.below(20) as u8, 3];
                random.disturb(&mut line, &command);
            }
            7 => line = line.repeat(2000),
            _ => {}
        }
        bytes.extend(line.into_iter().chain([b'\n']));
    }
    let sign_on = format!("){account}");
    let opening = match is_framed {
        true => [
            &CALL,
            json!(["entry", sign_on, sign_on]).to_string().as_bytes(),
        ]
        .concat(),
        false => sign_on.into_bytes(),
    };
    let mut opening = [&opening[..], b"\n"].concat();
    if random.one_in(30) {
        random.damage(&mut opening);
    }
    [opening, bytes].concat()
}

#[test]
fn protocol() {
    let mut site = None;
    run(
        "host",
        6,
        Box::new(move |trial| {
            let site = site.get_or_insert_with(|| {
                trial.answer_for("port");
                trial.answer_for("unnamed");
                Site::start()
            });
            site.take_calls(trial);
        }),
    );
}
