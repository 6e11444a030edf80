//! A seat at typeball through a real pseudo-terminal, with a screen that can be read back.
//!
//! Every wait is for something to appear. The deadline only turns a hang into a failure.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

use crate::support::Site;

const DEADLINE: Duration = Duration::from_secs(60);

pub const LEFT: &str = "\x1b[D";
pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const BACKSPACE: &str = "\x7f";
pub const DELETE: &str = "\x1b[3~";
pub const PAGE_UP: &str = "\x1b[5~";
pub const SHIFT_RIGHT: &str = "\x1b[1;2C";
pub const ATTENTION: &str = "\x03";
pub const F1: &str = "\x1bOP";
pub const F2: &str = "\x1bOQ";
pub const F3: &str = "\x1bOR";
pub const F4: &str = "\x1bOS";
pub const F5: &str = "\x1b[15~";
pub const F6: &str = "\x1b[17~";

pub struct Seat {
    master: Box<dyn MasterPty>,
    keys: Box<dyn Write>,
    output: Receiver<Vec<u8>>,
    child: Box<dyn Child>,
    parser: vt100::Parser,
    /// All that was sent to the terminal.
    pub bytes: Vec<u8>,
}

fn count(cells: u16) -> NonZeroU16 {
    NonZeroU16::new(cells).unwrap()
}

fn size(rows: u16, cols: u16) -> PtySize {
    PtySize {
        rows,
        cols,
        ..PtySize::default()
    }
}

impl Seat {
    /// At full speed, once the first prompt has come.
    pub fn ready(site: &Site, arguments: &[&str]) -> Self {
        let mut seat = Self::new(site, &[&["--speed", "max"], arguments].concat(), &[]);
        seat.wait_for_prompt();
        seat
    }

    pub fn new(site: &Site, arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        let piped = site.command(arguments);
        let mut command = CommandBuilder::new(piped.get_program());
        command.args(arguments);
        command.cwd(site.work());
        command.env("TERM", "xterm-256color");
        command.env_remove("NO_COLOR");
        for (name, value) in piped.get_envs() {
            command.env(name, value.unwrap_or_default());
        }
        environment
            .iter()
            .for_each(|(name, value)| command.env(name, value));
        let pair = portable_pty::native_pty_system()
            .openpty(size(24, 80))
            .unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                drop(sender.send(bytes[..length].to_vec()));
            }
        });
        Self {
            keys: pair.master.take_writer().unwrap(),
            master: pair.master,
            output,
            child,
            parser: vt100::Parser::new(count(24), count(80), 0),
            bytes: Vec::new(),
        }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn rows(&self) -> Vec<String> {
        let rows = self.screen().rows(0, self.screen().size().1.get());
        rows.map(|row| row.trim_end().to_owned()).collect()
    }

    pub fn press(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    /// Takes more output. Gives false once the program has closed the terminal.
    fn listen(&mut self, start: Instant) -> bool {
        let received = self
            .output
            .recv_timeout(DEADLINE.saturating_sub(start.elapsed()));
        assert!(
            start.elapsed() < DEADLINE,
            "still waiting at:\n{}",
            self.rows().join("\n")
        );
        let bytes = received.unwrap_or_default();
        self.parser.process(&bytes);
        self.bytes.extend(&bytes);
        !bytes.is_empty()
    }

    #[track_caller]
    pub fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !holds(self) {
            assert!(
                self.listen(start),
                "it ended at:\n{}",
                self.rows().join("\n")
            );
        }
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        self.wait_until(|seat| seat.rows().iter().any(|row| row.contains(text)));
    }

    /// Waits for these whole rows, one after another.
    #[track_caller]
    pub fn wait_for_rows(&mut self, rows: &[&str]) {
        self.wait_until(|seat| seat.rows().windows(rows.len()).any(|shown| shown == rows));
    }

    /// Waits for the carrier to stand after six blanks, with the keyboard free.
    #[track_caller]
    pub fn wait_for_prompt(&mut self) {
        self.wait_until(|seat| {
            let (row, column) = seat.screen().cursor_position();
            let rows = seat.rows();
            let is_busy = |row: &String| row.contains("BUSY") || row.contains("LOCKED");
            column == 6 && rows[usize::from(row)].is_empty() && !rows.iter().any(is_busy)
        });
    }

    /// Types keys, and waits for rows and then for the next prompt.
    #[track_caller]
    pub fn expect(&mut self, keys: &str, rows: &[&str]) {
        self.press(keys);
        self.wait_for_rows(rows);
        self.wait_for_prompt();
    }

    pub fn resize(&mut self, rows: u16, columns: u16) {
        self.parser
            .screen_mut()
            .set_size(count(rows), count(columns));
        self.master.resize(size(rows, columns)).unwrap();
    }

    pub fn signal(&self, name: &str) {
        let process = self.child.process_id().unwrap();
        let kill = format!("kill -{name} {process}");
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
    }

    /// Waits for a clean exit, which must leave the terminal as it was found.
    #[track_caller]
    pub fn wait_for_exit(&mut self) {
        let start = Instant::now();
        while self.listen(start) {}
        assert!(self.child.wait().unwrap().success());
        let screen = self.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        let modes = self.master.get_termios().unwrap().local_flags.bits();
        assert_eq!(
            modes & (libc::ECHO | libc::ICANON),
            libc::ECHO | libc::ICANON
        );
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            drop(self.child.kill());
            drop(self.child.wait());
        }
    }
}
