//! Runs the binary with a library and a working folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub struct Site {
    folder: TempDir,
}

#[derive(Debug)]
pub struct Run {
    pub out: String,
    pub err: String,
    pub status: Option<i32>,
}

impl Site {
    pub fn new() -> Self {
        let site = Self {
            folder: TempDir::new().unwrap(),
        };
        std::fs::create_dir(site.work()).unwrap();
        site
    }

    pub fn root(&self) -> &Path {
        self.folder.path()
    }

    pub fn library(&self) -> PathBuf {
        self.root().join("library")
    }

    /// The current directory of every run.
    pub fn work(&self) -> PathBuf {
        self.root().join("work")
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_typeball"));
        command.args(arguments);
        command
    }

    fn program(&self, path: &str) -> Command {
        let mut command = Command::new(path);
        command
            .current_dir(self.work())
            .env("TYPEBALL_LIBRARY", self.library())
            .env("XDG_CONFIG_HOME", self.root().join("config"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        finish(self.command(arguments), input.as_ref())
    }

    /// Runs under a limit of the shell's `ulimit`, such as `-v 2097152`.
    pub fn run_limited(&self, limit: &str, arguments: &[&str], input: &str) -> Run {
        let mut shell = self.program("sh");
        let script = format!("ulimit {limit} && exec \"$0\" \"$@\"");
        shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_typeball")])
            .args(arguments);
        finish(shell, input.as_bytes())
    }
}

fn finish(mut command: Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
    // The session may end before it has read everything.
    let writer = std::thread::spawn(move || stdin.write_all(&input).is_ok());
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    Run {
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
        status: output.status.code(),
    }
}

/// One run in a fresh site.
pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    Site::new().run(arguments, input)
}
