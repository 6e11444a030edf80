//! typeball without a screen: scripts, exit statuses, and work that outlives a process.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Site, run};

#[test]
fn lines_come_from_arguments_a_script_or_standard_input() {
    assert_eq!(run(&["-e", "a←2", "-e", "-a+a"], "").out, "¯4\n");
    assert_eq!(run(&[], "⍳3").out, "1  2  3\n");
    let site = Site::new();
    std::fs::write(
        site.work().join("sum.apl"),
        "#!/usr/bin/env typeball\n+/⍳4\n",
    )
    .unwrap();
    assert_eq!(site.run(&["sum.apl"], "").out, "10\n");
}

#[test]
fn the_exit_status_tells_what_went_wrong() {
    assert_eq!(run(&["-e", "1"], "").status, Some(0));
    assert_eq!(run(&["-e", "÷0", "-e", "1"], "").status, Some(1));
    for wrong in [
        &["missing.apl"][..],
        &["--dialect", "apl3600"],
        &["--ws-size", "big"],
    ] {
        let done = run(wrong, "");
        assert_eq!(done.status, Some(2));
        assert!(done.err.contains(wrong[wrong.len() - 1]), "{}", done.err);
    }
}

#[test]
fn too_large_an_array_is_ws_full() {
    assert_eq!(run(&["-e", "⍳2E9"], "").out.lines().next(), Some("WS FULL"));
    let done = run(
        &["--ws-size", "36000"],
        "⍴A←⍳5000\n⍴B←⍳5000\n)ERASE A\n⍴B←⍳5000\n",
    );
    assert_eq!(
        done.out,
        "5000\nWS FULL\n      ⍴B←⍳5000\n         ∧\n5000\n"
    );
    assert!(done.err.contains("--ws-size"));
}

#[test]
fn a_workspace_saved_in_mid_recursion_resumes_in_another_process() {
    let site = Site::new();
    let first = "∇Z←F N\n→(N=0)/4\nZ←(F N-1)+N×10\n→0×⍳N>0\nZ←BASE\n∇\n(F 3)+0.5 1\n)SAVE DEEP\n";
    assert!(
        site.run(&[], first)
            .out
            .starts_with("VALUE ERROR\nF[4]  Z←BASE\n")
    );
    let second = site.run(&[], ")LOAD DEEP\n)SI\nBASE←100\n→4\n)SI\n").out;
    let (_, resumed) = second.split_once('\n').unwrap();
    assert_eq!(resumed, "F[4]  *\nF[2]\nF[2]\nF[2]\n160.5  161\n");
}

#[test]
fn a_closed_pipe_ends_an_endless_loop_quietly() {
    let site = Site::new();
    let mut child = site
        .command(&["-e", "∇F", "-e", "1", "-e", "→1∇", "-e", "F"])
        .spawn()
        .unwrap();
    let mut first = String::new();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut first)
        .unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!(
        (first.as_str(), done.status.code(), &done.stderr[..]),
        ("1\n", Some(0), &b""[..])
    );
}

#[test]
fn sigterm_saves_continue_with_the_running_function_and_the_open_definition() {
    for (typed, check, expected) in [
        ("∇F\n'GO'\n5⌶30\n→2∇\nF\n", "⍴⌶27", "1"),
        ("∇G\n42\n[1⎕]\n", "G", "42"),
    ] {
        let site = Site::new();
        let mut child = site.command(&[]).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(typed.as_bytes()).unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        output.read_line(&mut String::new()).unwrap();
        // SAFETY: the signal goes to our own child, which has not been waited for.
        unsafe { libc::kill(child.id() as i32, libc::SIGTERM) };
        child.wait().unwrap();
        let resumed = site.run(&["-e", ")LOAD CONTINUE", "-e", check], "").out;
        assert_eq!(resumed.lines().nth(1), Some(expected), "{resumed}");
    }
}

#[test]
fn what_another_system_has_is_named_on_standard_error() {
    for (line, paper) in [
        ("+\\⍳3", "SYNTAX ERROR"),
        ("⎕IO", "VALUE ERROR"),
        ("⍎'1'", "CHARACTER ERROR"),
    ] {
        let done = run(&["-e", line], "");
        assert_eq!(done.out.lines().next(), Some(paper));
        assert!(
            done.err.contains("APLSV") && done.err.contains("⎕ML←1973"),
            "{}",
            done.err
        );
    }
}
