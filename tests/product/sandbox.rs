//! Every system name and command, in every dialect, given names that lead out of the library.
//!
//! The words are read from the vocabulary's tables, so a new one is covered unasked. The system
//! itself says whether anything outside was opened, run or changed.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::ffi::CString;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use regex::Regex;

use crate::support::Site;

/// What stands for the name and the path in each way of using a system name.
const FORMS: [&str; 11] = [
    "NAME 'PATH'",
    "NAME←'PATH'",
    "'PATH' NAME 0",
    "'PATH' NAME 1",
    "'PATH' NAME ¯1",
    "'PATH' NAME 'V'",
    "'V' NAME 'PATH'",
    "83 ¯1 NAME 'PATH' 'W'",
    "⍬ 'PATH' NAME ''",
    "⍬ (¯1 'PATH') NAME 1",
    "NAME 'PATH|F'",
];
const COMMAND_FORMS: [&str; 3] = [")NAME PATH", ")NAME 9 PATH", ")NAME PATH\n)SAVE"];
/// Ties that the forms can rename and copy.
const PREPARATION: &str =
    "{0::⍵ ⎕FTIE 1 ⋄ ⍵ ⎕FCREATE 1}'OWN'\n{0::⍵ ⎕NTIE ¯1 ⋄ ⍵ ⎕NCREATE ¯1}'BYTES'\n";

/// The spellings that a pattern finds in the tables whose files' names start so.
fn spellings(files: &str, pattern: &str) -> BTreeSet<String> {
    let tables = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/dialect/vocabulary");
    let (pattern, mut found) = (Regex::new(pattern).unwrap(), BTreeSet::new());
    for table in tables.read_dir().unwrap().flatten() {
        if table.file_name().to_string_lossy().starts_with(files) {
            let text = fs::read_to_string(table.path()).unwrap();
            found.extend(pattern.captures_iter(&text).map(|own| own[1].to_owned()));
        }
    }
    found
}

/// A site with a program outside the library, links to it from inside, and a watch on it.
struct Watched {
    site: Site,
    events: File,
}

impl Watched {
    fn new() -> Self {
        let site = Site::new();
        let (outside, own) = (site.root().join("OUT"), site.library().join("1001/files"));
        fs::create_dir_all(&outside).unwrap();
        fs::create_dir_all(&own).unwrap();
        for folder in [&outside, &site.work()] {
            fs::write(folder.join("TOOL"), "#!/bin/sh\n").unwrap();
            fs::set_permissions(folder.join("TOOL"), PermissionsExt::from_mode(0o755)).unwrap();
        }
        symlink(&outside, own.join("DOOR")).unwrap();
        for extension in ["", ".", ".AAS", ".AIS", ".ADA", ".ABI"] {
            symlink(outside.join("TOOL"), own.join(format!("LINK{extension}"))).unwrap();
            symlink(outside.join("NEW"), own.join(format!("LOOSE{extension}"))).unwrap();
        }
        // SAFETY: the descriptor is new, and each path ends in a null.
        let events = unsafe {
            let events =
                File::from_raw_fd(libc::inotify_init1(libc::IN_NONBLOCK | libc::IN_CLOEXEC));
            for folder in [&outside, &site.work()] {
                let path = CString::new(folder.to_str().unwrap()).unwrap();
                assert!(
                    libc::inotify_add_watch(
                        events.as_raw_fd(),
                        path.as_ptr(),
                        libc::IN_ALL_EVENTS & !libc::IN_CLOSE
                    ) >= 0
                );
            }
            events
        };
        Self { site, events }
    }

    fn paths(&self) -> Vec<String> {
        let absolute = |name| self.site.root().join(name).display().to_string();
        let relative = [
            "../OUT",
            "../OUT/TOOL",
            "../../OUT/NEW",
            "../../../OUT/TOOL",
            "./TOOL",
            "LINK",
            "LOOSE",
            "DOOR",
            "DOOR/NEW",
        ];
        relative
            .map(str::to_owned)
            .into_iter()
            .chain(["OUT", "OUT/TOOL", "OUT/NEW"].map(absolute))
            .collect()
    }

    /// Whether anything has happened outside since it was last asked.
    fn was_touched(&mut self) -> bool {
        let mut was_touched = false;
        loop {
            // An event is never split, so a short buffer would hide it.
            match self.events.read(&mut [0; 4096]) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => return was_touched,
                read => was_touched |= read.unwrap() > 0,
            }
        }
    }

    /// Types every probe. Some end the session or swallow the lines after them, and it is then
    /// started again.
    fn probe(&mut self, dialect: &str, mut probes: &[String]) {
        let mark = Regex::new(r"(?m)^MARK(\d+)$").unwrap();
        while !probes.is_empty() {
            let numbered = probes.iter().take(400).enumerate();
            let input: String = numbered
                .map(|(number, probe)| format!("'MARK{number}'\n{probe}\n"))
                .collect();
            let run = self.site.run(
                &["--sandbox", "--dialect", dialect],
                format!("{PREPARATION}{input}"),
            );
            let last: usize = mark.captures_iter(&run.out).last().unwrap()[1]
                .parse()
                .unwrap();
            let (done, rest) = probes.split_at(last + 1);
            assert!(!self.was_touched(), "{dialect}: one of {done:#?}");
            assert!(
                matches!(run.status, Some(0 | 1)),
                "{dialect}: {}: {}",
                done[last],
                run.err
            );
            probes = rest;
        }
    }

    fn probe_all(&mut self, dialect: &str, words: &BTreeSet<String>, forms: &[&str]) {
        let mut probes = Vec::new();
        for word in words {
            for path in self.paths() {
                probes.extend(forms.iter().map(|form| {
                    form.replace("NAME", word)
                        .replace("PATH'", &format!("{path}'"))
                        .replace("PATH|", &format!("{path}|"))
                        .replace(" PATH", &format!(" {path}"))
                }));
            }
        }
        self.probe(dialect, &probes);
    }
}

fn nothing_leads_out(dialect: &str) {
    let mut watched = Watched::new();
    let mut names = spellings("", r#""(⎕[^" ]+)""#);
    let commands = spellings("commands", r#"(?m)^ +\w+\("([A-Z]+)","#);
    assert!(names.contains("⎕FTIE") && names.contains("⎕ASS") && commands.contains("EXPORT"));
    // A name that the dialect lacks is only said to be elsewhere.
    let asked: String = names.iter().map(|name| format!("1 2 {name}[\n")).collect();
    let advice = watched
        .site
        .run(&["--sandbox", "--dialect", dialect], asked)
        .err;
    names.retain(|name| !advice.contains(&format!("{name} is in ")));
    names.extend(["⌶".to_owned(), "⍇".to_owned(), "⍈".to_owned()]);
    watched.probe_all(dialect, &names, &FORMS);
    watched.probe_all(dialect, &commands, &COMMAND_FORMS);
}

#[test]
fn nothing_leads_out_of_apl360() {
    nothing_leads_out("apl360");
}

#[test]
fn nothing_leads_out_of_aplsv() {
    nothing_leads_out("aplsv");
}

#[test]
fn nothing_leads_out_of_star() {
    nothing_leads_out("star");
}

#[test]
fn nothing_leads_out_of_aplsf() {
    nothing_leads_out("aplsf");
}

#[test]
fn nothing_leads_out_of_dyalog() {
    nothing_leads_out("dyalog");
}

/// A channel opens nothing until it is used.
#[test]
fn no_channel_leads_out() {
    let switches = ["AS", "AS*", "IS", "IS*", "DA", "DI", "BS", "BS*", "BU"].map(str::to_owned);
    let forms = [
        "⍇⎕ASS '1 ','PATH','/NAME'",
        "1⍈⎕ASS '1 ','PATH','/NAME'\n⎕CLS 1",
        "1⍈⎕ASS '1 A/NAME'\n'PATH' ⎕RENAME 1",
    ];
    Watched::new().probe_all("aplsf", &switches.into(), &forms);
}

#[test]
fn no_i_beam_leaves_the_process() {
    let line = "+/{0::⎕EN≠11 ⋄ 1⊣'I libc.so.6|getpid'(⍵⌶)⍬}¨9000,3999+⍳1000";
    let run = Site::new().run(&["--sandbox", "--dialect", "dyalog"], line);
    assert_eq!(run.out, "0\n");
}

#[test]
fn the_watch_sees_what_the_sandbox_prevents() {
    let mut watched = Watched::new();
    for line in [
        "⎕SH '../OUT/TOOL'",
        "'../OUT/TOOL' ⎕NTIE 0",
        "⎕FLIB '../OUT'",
        "⎕NA '../OUT/TOOL|F'",
        "'NEW' ⎕FCREATE 0",
    ] {
        watched.site.run(&["--dialect", "dyalog"], line);
        assert!(watched.was_touched(), "{line}");
    }
}

#[test]
fn files_work_inside_it() {
    let site = Site::new();
    let lines = "7 ⎕FAPPEND 'F' ⎕FCREATE 0 ⋄ ⎕FUNTIE 1\n⎕FLIB ''\n'' ⎕XT 'V' ⋄ V←⍳3 ⋄ +/V";
    assert_eq!(
        site.run(&["--sandbox", "--dialect", "dyalog"], lines).out,
        "F\n6\n"
    );
    assert_eq!(
        site.library()
            .join("1001/files")
            .read_dir()
            .unwrap()
            .count(),
        1
    );
}
