//! What a host does with callers who go, loop, flood or overreach, and when it is stopped.

use std::io::Read;
use std::net::Shutdown;

use crate::host_calls::*;
use crate::support::Site;

const APLSV: &[&str] = &["--dialect", "aplsv"];

#[test]
fn a_dropped_line_and_a_stopped_host_save_continue() {
    let site = club();
    let host = Host::start(&site, &[]);
    let mut ann = host.sign_on(ANN);
    ann.send("X←1\n∇F\n'OPEN'\nX←");
    ann.until("[2]");
    drop(ann);
    let (mut ann, greeting) = host.greeted(ANN);
    assert!(greeting.contains("\nSAVED "), "{greeting}");
    assert_eq!([ann.enter("X"), ann.enter("F")], ["1", "OPEN"]);

    let mut bob = host.sign_on(BOB);
    bob.define("SPIN", &["Y←⎕←2", "→2"]);
    bob.type_line("SPIN");
    bob.until("2\n");
    ann.enter("X←3");
    host.stop();
    assert!(ann.rest().contains("the host is stopping"));

    let host = Host::start(&site, &[]);
    assert_eq!(host.sign_on(ANN).enter("X"), "3");
    let mut bob = host.sign_on(BOB);
    assert_eq!([bob.enter("Y"), bob.enter(")SI")], ["2", "SPIN[2] *"]);
}

#[test]
fn a_partners_value_that_does_not_fit_cannot_cost_continue() {
    let site = club();
    let host = Host::start(&site, &[APLSV, &["--ws-size", "100K"]].concat());
    let [mut ann, mut bob] = [ANN, BOB].map(|user| host.sign_on(user));
    ann.enter("WORK←60000⍴'A'");
    ann.enter("5678 ⎕SVO 'V'");
    bob.enter("1234 ⎕SVO 'V'");
    bob.enter("V←60000⍴'B'");
    assert_eq!(ann.enter(")SAVE W"), "WS FULL");
    drop(ann);
    assert_eq!(host.sign_on(ANN).enter("(⍴WORK),⎕NC 'V'"), "60000 0");
}

#[test]
fn executed_text_counts_against_the_workspace() {
    let site = club();
    let host = Host::start(&site, &[APLSV, &["--ws-size", "1M"]].concat());
    let mut ann = host.sign_on(ANN);
    ann.send("N←0\nX←'⍎X,0⍴⍕N←N+1',50000⍴' '\n⍎X\n'DEEPER ',⍕N>25\n");
    ann.until("WS FULL");
    ann.until("DEEPER ");
    assert_eq!(ann.answer(), "0");
}

#[test]
fn a_loop_a_huge_array_and_unread_output_disturb_nobody() {
    let site = club();
    let host = Host::start(&site, &[]);
    let [mut ann, mut bob, mut operator] = [ANN, BOB, OPERATOR].map(|user| host.sign_on(user));
    ann.define("FLOOD", &["100 100⍴'X'", "→1"]);
    ann.type_line("FLOOD");
    ann.until("X");
    bob.define("SPIN", &["'GO'", "→2"]);
    bob.type_line("SPIN");
    bob.until("GO\n");
    assert_eq!(operator.error("⍴⍳10000000"), "WS FULL");
    assert_eq!(operator.enter(")PA STILL HERE"), "PA!: STILL HERE");
    assert_eq!(operator.enter("2+2"), "4");
    ann.send("\x03");
    ann.until("FLOOD[");
    // Telnet's "interrupt process".
    bob.send([255, 244]);
    assert!(bob.answer().ends_with("SPIN[2]"));
}

#[test]
fn every_user_is_in_the_sandbox_in_every_dialect() {
    let site = club();
    let host = Host::start(&site, &[]);
    let mut ann = host.sign_on(ANN);
    let outside = site.work().join("outside.apl");
    std::fs::write(&outside, "SECRET←1\n").unwrap();
    ann.enter("X←1");
    assert_eq!(ann.enter(")EXPORT mine.apl"), "");
    let files = site.library().join("1234/files");
    assert!(files.join("mine.apl").exists());
    std::os::unix::fs::symlink(site.work(), files.join("link")).unwrap();
    let outside = outside.to_str().unwrap();
    for dialect in ["APL360", "APLSV", "APLSF", "DYALOG", "STAR"] {
        ann.enter(&format!(")DIALECT {dialect}"));
        for path in [
            outside,
            "../A.TBWS",
            "../../../work/outside.apl",
            "link/outside.apl",
            "~/X",
            ".",
        ] {
            for line in [
                format!(")IMPORT {path}"),
                format!(")EXPORT {path} REPLACE"),
                format!(")MOUNT {path}"),
            ] {
                ann.send(format!("{line}\n7654321\n"));
                let printed = ann.until("7654321\n");
                assert_ne!(printed.trim(), "7654321", "{dialect} {line}");
                ann.answer();
            }
        }
    }
    assert_eq!(ann.enter(")VARS"), "X");
    assert_eq!(std::fs::read_to_string(outside).unwrap(), "SECRET←1\n");
    assert!(!site.library().join("1234/A.TBWS").exists());
}

#[test]
fn quotas_hold_and_continue_is_outside_them() {
    let site = club();
    let limits = [
        "--workspaces",
        "2",
        "--disk",
        "40K",
        "--shares",
        "2",
        "--ws-size",
        "1M",
    ];
    let host = Host::start(&site, &[APLSV, &limits].concat());
    let mut ann = host.sign_on(ANN);
    ann.enter(")SAVE A");
    ann.enter(")SAVE 5 B");
    assert_eq!(ann.enter(")SAVE C"), "NOT SAVED, WS QUOTA USED UP");
    ann.enter("X←50000⍴'AB'");
    assert_eq!(ann.enter(")SAVE"), "NO SPACE");
    assert!(ann.enter(")SAVE CONTINUE").contains('/'));
    assert_eq!(ann.error("9 ⎕SVO 3 1⍴'PQR'"), "INTERFACE QUOTA EXHAUSTED");

    ann.enter("370 ⎕SVO 2 3⍴'CTLDAT'");
    ann.enter("CTL←'IRW DSN=D,DISP=NEW'");
    for (length, code) in [(2000, "0"); 10].into_iter().chain([(50_000, "10")]) {
        ann.enter(&format!("DAT←{length}↑X"));
        ann.enter("CTL←1 0");
        assert_eq!(ann.enter("CTL"), code);
    }
    ann.enter(")EXPORT BIG.TBWS");
    assert_eq!(ann.enter(")EXPORT MORE.TBWS"), "NO SPACE");
}

#[test]
fn ports_idle_time_and_line_length_are_limited() {
    let site = club();
    let host = Host::start(&site, &["--ports", "1"]);
    let mut ann = host.sign_on(ANN);
    assert!(host.call().rest().contains("all the lines are busy"));
    assert_eq!(ann.enter(&"1".repeat(1 << 20)), "RESEND");
    ann.send(b"2+\xfe\n");
    ann.until("CHARACTER ERROR");
    drop(host);

    let host = Host::start(&site, &["--idle", "2"]);
    let mut bob = host.call();
    bob.send(format!("{BOB}\nX←5\n"));
    let rest = bob.rest();
    assert!(rest.contains("nothing has been typed"), "{rest}");
    assert!(site.library().join("5678/CONTINUE.tbws").exists());
}

#[test]
fn an_address_beyond_loopback_needs_its_flag() {
    // The address is one kept for documentation, so even a broken guard could not listen on it.
    let refused = Site::new().run(&["serve", "--listen", "192.0.2.1:2741"], "");
    assert!(
        refused.status == Some(2) && refused.err.contains("--allow-remote"),
        "{refused:?}"
    );
}

#[test]
fn anothers_text_cannot_command_a_terminal() {
    let site = club();
    let shelf = site.library().join("5678");
    let saved = site.run(&["--dialect", "aplsv"], "X←'AZZZZZZB'\n)SAVE TRAP\n");
    assert_eq!(saved.status, Some(0));
    let text = std::fs::read_to_string(site.library().join("1001/TRAP.tbws")).unwrap();
    std::fs::write(
        shelf.join("TRAP.tbws"),
        text.replace("AZZZZZZB", "A‹9B›‹202E›‹1B›[2JB"),
    )
    .unwrap();
    let host = Host::start(&site, APLSV);
    let mut ann = host.sign_on(ANN);
    assert!(ann.enter(")LOAD 5678 TRAP").starts_with("SAVED"));
    assert_eq!(ann.enter("X"), "A\u{fffd}\u{fffd}\u{fffd}[2JB");
}

#[test]
fn a_script_is_answered_after_its_end_and_telnet_gets_its_returns() {
    let site = club();
    let host = Host::start(&site, APLSV);
    let mut ann = host.call();
    ann.send(b"\xff\xfd\x18");
    ann.send(format!("{ANN}\r\nT←⎕DL 0.5\r\0⍳3\r\n"));
    ann.0.get_ref().shutdown(Shutdown::Write).unwrap();
    let mut printed = Vec::new();
    ann.0.read_to_end(&mut printed).unwrap();
    assert!(printed.starts_with(b"\xff\xfc\x18001)"), "{printed:?}");
    assert!(
        printed.ends_with(b"S V\r\n\r\n            1 2 3\r\n      "),
        "{printed:?}"
    );
}

#[test]
fn a_caller_may_use_a_terminals_own_code() {
    let site = club();
    for (terminal, line) in [
        ("key", "⌽⍳3"),
        ("la36", "⌽⍳3"),
        ("2741", "⌽⍳3"),
        ("tty", ".RV.IO3"),
    ] {
        let host = Host::start(&site, &["--terminal", terminal]);
        let call = site.run(
            &["connect", &host.address, "--terminal", terminal],
            format!("{ANN}\n{line}\n"),
        );
        assert!(call.out.contains("3  2  1\n"), "{terminal}: {call:?}");
    }
}

#[test]
fn a_host_that_is_killed_during_saves_leaves_everything_whole() {
    let site = club();
    for (round, saves) in [2, 5, 3, 8, 4].into_iter().enumerate() {
        let host = Host::start(&site, &[]);
        let [mut ann, mut bob] = [ANN, BOB].map(|user| host.sign_on(user));
        if round == 0 {
            ann.enter(")WSID W");
        } else {
            assert!(ann.enter(")LOAD W").starts_with("SAVED"));
            assert_eq!(ann.enter("(⍴X),∧/X=N+⍳20000"), "20000  1");
            assert_eq!(bob.enter("Y"), "7");
        }
        ann.enter("N←0");
        ann.send("X←(N←N+1)+⍳20000\n)SAVE\n".repeat(50));
        bob.send(format!("Y←7\n)CONTINUE HOLD:OTHER\n{BOB}\n").repeat(50));
        bob.until("SAVED");
        for _ in 0..saves {
            ann.until(" W\n");
        }
    }
    let listed = site.run(&["account", "list"], "").out;
    assert_eq!(listed.matches("CPU time").count(), 3, "{listed}");
}
