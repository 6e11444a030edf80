//! Files between processes, after a kill, and after damage. What one session can show by itself
//! is in `tests/cases/own/`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};
use std::time::Duration;

use crate::support::Site;

const DYALOG: &[&str] = &["--dialect", "dyalog"];
const APLSF: &[&str] = &["--dialect", "aplsf"];

/// A session that stays, and is told one thing at a time.
struct Live {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Live {
    fn new(site: &Site, arguments: &[&str]) -> Self {
        let mut child = site.command(arguments).spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        Self { child, output }
    }

    fn tell(&mut self, lines: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{lines}").unwrap();
    }

    fn hear(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        line.trim().to_owned()
    }

    fn ask(&mut self, lines: &str) -> String {
        self.tell(lines);
        self.hear()
    }

    /// Gives all that it has yet to be heard saying.
    fn finish(mut self) -> String {
        drop(self.child.stdin.take());
        let mut rest = String::new();
        self.output.read_to_string(&mut rest).unwrap();
        self.child.wait().unwrap();
        rest
    }
}

fn dyalog(site: &Site, lines: &str) -> String {
    site.run(DYALOG, lines).out.trim().to_owned()
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default().trim()
}

#[test]
fn two_processes_append_to_one_file_and_nothing_is_lost() {
    let site = Site::new();
    dyalog(&site, "⎕FUNTIE 'F' ⎕FCREATE 0");
    let mut writers = [1, 2].map(|_| Live::new(&site, DYALOG));
    for writer in &mut writers {
        assert_eq!(writer.ask("'F' ⎕FSTIE 0"), "1");
    }
    for (writer, own) in writers.iter_mut().zip(1..) {
        writer.tell(&format!("⍴∪{{({own},⍵) ⎕FAPPEND 1}}¨⍳10000"));
    }
    assert_eq!(writers.map(Live::finish), ["10000\n"; 2]);
    let check =
        "'F' ⎕FTIE 1 ⋄ 2↑⎕FSIZE 1\nALL←↑⎕FREAD¨1,¨⍳20000\n{(⍳10000)≡(ALL[;1]=⍵)/ALL[;2]}¨1 2";
    assert_eq!(dyalog(&site, check), "1 20001\n1 1");
}

#[test]
fn a_hold_makes_an_update_whole() {
    let site = Site::new();
    dyalog(&site, "'F' ⎕FCREATE 1 ⋄ 0 ⎕FAPPEND 1");
    let mut writers = [1, 2, 3].map(|_| Live::new(&site, DYALOG));
    for writer in &mut writers {
        writer
            .tell("'F' ⎕FSTIE 1\nX←{_←⎕FHOLD 1 ⋄ _←(1+⎕FREAD 1 1) ⎕FREPLACE 1 1 ⋄ ⎕FHOLD ⍬}¨⍳500");
    }
    assert_eq!(writers.map(Live::finish), [""; 3]);
    assert_eq!(dyalog(&site, "⎕FREAD ('F' ⎕FTIE 0),1"), "1500");
}

/// Component 1 is replaced so often that the kills fall on compactions too. The writer prints
/// each number when its write has returned.
#[test]
fn a_kill_loses_no_component_whose_write_had_returned() {
    let site = Site::new();
    dyalog(&site, "'F' ⎕FCREATE 1 ⋄ 1 ⎕FAPPEND 1");
    let write = "∇W;N\nL:N←(N⍴⍨1+97|N←2⊃⎕FSIZE 1) ⎕FAPPEND 1\n(20000⍴N) ⎕FREPLACE 1 1\nN ⋄ X←⎕DL 0 ⋄ →L\n∇\nW";
    let mut random: u64 = 2741;
    for tie in ["⎕FTIE", "⎕FSTIE"].repeat(10) {
        let mut writer = Live::new(&site, DYALOG);
        let first = writer.ask(&format!("'F' {tie} 1\n{write}"));
        random = random * 16807 % 2_147_483_647;
        std::thread::sleep(Duration::from_micros(random % 60_000));
        writer.child.kill().unwrap();
        let rest = writer.finish();
        let last = rest.lines().last().unwrap_or(&first);
        let check = format!(
            "⍴⎕FCHK 'F'\n'F' ⎕FTIE 1 ⋄ N←¯1+2⊃⎕FSIZE 1\n\
             (N≥{last}),({last}≤⊃⎕FREAD 1 1),∧/{{(⍵⍴⍨1+97|⍵)≡⎕FREAD 1 ⍵}}¨1↓⍳N"
        );
        assert_eq!(dyalog(&site, &check), "0\n1 1 1", "after {last}");
    }
    assert!(fs::metadata(site.work().join("F")).unwrap().len() < 8 << 20);
}

#[test]
fn ties_and_locks_keep_other_processes_out() {
    let site = Site::new();
    let mut first = Live::new(&site, DYALOG);
    let setting = "'SOLE' ⎕FCREATE 1 ⋄ ⎕FUNTIE 'OPEN' ⎕FCREATE 2 ⋄ 'OPEN' ⎕FSTIE 2\n2 ⎕NLOCK ('N' ⎕NCREATE 0),10 5\n'READY'";
    assert_eq!(first.ask(setting), "READY");
    for (line, report) in [
        ("'SOLE' ⎕FSTIE 0", "FILE TIED"),
        ("'OPEN' ⎕FTIE 0", "FILE TIED"),
        ("⎕FLIB ''", "OPEN"),
        ("1 0 ⎕NLOCK ('N' ⎕NTIE 0),14 1", "TIMEOUT"),
        ("⎕←2 0 ⎕NLOCK ('N' ⎕NTIE 0),15 1", "¯1 15 1"),
    ] {
        assert_eq!(first_line(&dyalog(&site, line)), report, "{line}");
    }
    first.finish();
    assert_eq!(dyalog(&site, "'SOLE' ⎕FTIE 0"), "1");
}

#[test]
fn channels_keep_other_processes_out() {
    let site = Site::new();
    let mut first = Live::new(&site, APLSF);
    let setting = "X←⎕ASS'1 W/BU'\nX←7⍈1\nX←⎕ASS'2 S/BU/SHARE'\n⎕ENQ 2 5";
    assert_eq!(first.ask(setting), "0");
    let refused = site.run(APLSF, "⍇⎕ASS'W/BU/SHARE'").out;
    assert_eq!(first_line(&refused), "32 FILE BEING MODIFIED");
    let mut second = Live::new(&site, APLSF);
    assert_eq!(second.ask("C←⎕ASS'S/BU/SHARE'\n⎕ENQ C,6"), "0");
    second.tell("X←⎕ENQ C,5\n⍇C");
    assert_eq!(first.ask("X←42⍈2\n⎕DEQ 2 5"), "0");
    assert_eq!(second.hear(), "42");
    assert_eq!([first, second].map(Live::finish), [""; 2]);
}

#[test]
fn damage_is_told_and_the_rest_is_salvaged() {
    let site = Site::new();
    dyalog(&site, "'F' ⎕FCREATE 1 ⋄ X←(9⍴¨'ABC') ⎕FAPPEND¨1");
    let path = site.work().join("F");
    let whole = fs::read(&path).unwrap();
    let second = whole
        .windows(8)
        .position(|own| own == b"B\0\0\0B\0\0\0")
        .unwrap();
    let spoil = |at: usize| {
        let mut bytes = whole.clone();
        bytes[at] ^= 1;
        fs::write(&path, bytes).unwrap();
    };
    let read = "'F' ⎕FTIE 1 ⋄ {0::⎕EN ⋄ ⊃⎕FREAD 1 ⍵}¨⍳3";
    spoil(second);
    assert_eq!(dyalog(&site, &format!("⎕FCHK 'F'\n{read}")), "2\nA 38 C");
    // The record's heading lies before the array's kind, rank and length.
    spoil(second - 20);
    assert_eq!(first_line(&dyalog(&site, read)), "FILE DAMAGED");
    assert_eq!(
        dyalog(&site, &format!("'repair' ⎕FCHK 'F'\n{read}")),
        "2\nA 38 C"
    );
    fs::write(&path, &whole[..whole.len() - 3]).unwrap();
    assert_eq!(
        dyalog(&site, "⎕←'D' ⎕FAPPEND 'F' ⎕FTIE 0 ⋄ ⎕FREAD 1 3"),
        "3\nD"
    );
}

#[test]
fn the_first_version_of_the_format_is_still_read() {
    let site = Site::new();
    fs::write(
        site.work().join("F"),
        include_bytes!("../samples/version-1.components"),
    )
    .unwrap();
    let read = "'F' ⎕FTIE 1\n(⎕FSIZE 1)[1 2 4]\n,⎕FRDAC 1\n(⎕FREAD¨1,¨2 3 4)≡(2 2⍴1.5 2 3 4) ('⍴' (1 0 1) 1J2) (0 3⍴'')";
    assert_eq!(dyalog(&site, read), "2 5 100000\n0 9 77\n1");
}

#[test]
fn attention_stops_a_command_and_all_that_it_started() {
    let site = Site::new();
    let mut session = Live::new(&site, DYALOG);
    let pipe = site.work().join("pipe");
    assert_eq!(session.ask("⎕SH 'mkfifo pipe' ⋄ 'MADE'"), "MADE");
    session.tell("⎕SH 'sleep 600 >pipe & wait'");
    let mut held = fs::File::open(pipe).unwrap();
    // SAFETY: the number is that of our own child, which has not been reaped.
    unsafe { libc::kill(session.child.id() as i32, libc::SIGINT) };
    assert_eq!(session.hear(), "INTERRUPT");
    // The pipe ends only when the sleeper has.
    assert_eq!(held.read(&mut [0]).unwrap(), 0);
    session.tell("(4007⌶⍬)[2]");
    assert!(session.finish().ends_with("1\n"));
}

#[test]
fn a_forked_child_has_no_ties_and_is_reaped() {
    let site = Site::new();
    let lines = "∇F;P;R\n'F' ⎕FCREATE 1 ⋄ P←4000⌶⍬\n:If P=0 ⋄ (⍕⍴⎕FNUMS) ⎕NAPPEND 'N' ⎕NCREATE 0 ⋄ 'UNSEEN' ⋄ ⎕OFF ⋄ :EndIf\n\
        :Repeat ⋄ ⎕DL 0.01 ⋄ R←4002⌶⍬ ⋄ :Until 0<⊃⍴R\n(⍴R),(P=⊃R),R[1;2 3]\n⎕←7 ⎕FAPPEND 1\n∇\nF";
    assert_eq!(dyalog(&site, lines), "1 18 1 ¯1 0\n1");
    assert_eq!(fs::read(site.work().join("N")).unwrap(), b"0");
}

#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#[test]
fn c_functions_take_and_give_every_kind_of_value() {
    let site = Site::new();
    let many = format!("I4 libc.so.6|snprintf >0C P <0C{}", " I4 F8".repeat(9));
    let numbers: String = (1..=9).map(|own| format!(" ¯{own} {own}.5")).collect();
    let printed = format!("⍴2⊃F 99 99 '{}'{numbers}", "%d%g".repeat(9));
    for (declaration, line, result) in [
        ("F8 libm.so.6|pow F8 F8", "F 2 10", "1024"),
        ("F4 libm.so.6|sqrtf F4", "F 2.25", "1.5"),
        ("F8 libm.so.6|frexp F8 >I4", "F 12 0", "0.75 4"),
        ("J libm.so.6|conj J", "F 3J4", "3J¯4"),
        ("{I4 I4} libc.so.6|div I4 I4", "F ¯17 5", "¯3 ¯2"),
        (
            "{I8 I8} libc.so.6|ldiv I8 I8",
            "F 1E12 7",
            "1.428571429E11 1",
        ),
        ("I libc.so.6|abs I1", "F ¯5", "5"),
        ("P libc.so.6|wcslen <0T", "F ⊂'⍳⍴∊'", "3"),
        ("0C libc.so.6|strchr <0C C", "F 'a=bc' '='", "=bc"),
        ("libc.so.6|strcat =0C <0C", "F ('ab',⎕UCS 0 0) 'cd'", "abcd"),
        ("dyalog32|MEMCPY >U1[] <#C P", "F 3 'AB' 3", "2 65 66"),
        (
            "dyalog32|MEMCPY >I2[8] <{I2 I4}[] P",
            "F 0 ((1 2)(3 4)) 16",
            "1 0 2 0 3 0 4 0",
        ),
        ("I libc.so.6|getpid", "F>0", "1"),
        (&many, &printed, "45"),
        (
            "I libc.so.6|abs I1",
            "{0::⎕EN ⋄ F ⍵}¨300 'A' (1 2)",
            "11 11 5",
        ),
        ("I libc.so.6|abs I", ")SAVE W\n)CLEAR\n)LOAD W\nF ¯6", "6"),
        ("libc.so.6|no_such_function", "", "VALUE ERROR"),
        (
            "./no-such-library|f",
            "",
            "FILE ERROR 1 No such file or directory",
        ),
        ("libc.so.6|abs I3", "", "DOMAIN ERROR"),
        ("libc.so.6|abs <A", "", "NONCE ERROR"),
    ] {
        let out = dyalog(&site, &format!("'F' ⎕NA '{declaration}'\n{line}"));
        let seen = if line.is_empty() {
            out.lines().next()
        } else {
            out.lines().last()
        };
        assert_eq!(seen, Some(result), "{declaration}: {out}");
    }
}
