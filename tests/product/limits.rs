//! The limits of `manuals/limits.md`. Every run here has at most 2 GB of address space.

use crate::support::{Run, Site};

const CAP: &str = "-v 2097152";

/// The session must be alive afterwards.
fn run(dialect: &str, lines: &str) -> Run {
    let arguments = ["--dialect", dialect, "--ws-size", "8M"];
    let run = Site::new().run_limited(CAP, &arguments, &format!("{lines}\n'ALIVE'\n"));
    assert!(run.out.ends_with("ALIVE\n"), "{dialect}: {}", run.err);
    run
}

/// The first line must give this answer, and the second that error, with its cause.
fn edge(dialect: &str, [within, beyond]: [String; 2], answer: &str, error: &str, cause: &str) {
    let run = run(dialect, &format!("{within}\n{beyond}"));
    let start: Vec<_> = run.out.lines().take(2).map(str::trim).collect();
    assert!(
        start[0] == answer && start[1].contains(error),
        "{dialect}: {start:?}"
    );
    assert!(run.err.contains(cause), "{dialect}: {}", run.err);
}

#[test]
fn rank() {
    for (dialect, most, error) in [
        ("apl360", 63, "LENGTH ERROR"),
        ("aplsv", 63, "LENGTH ERROR"),
        ("star", 127, "RANK ERROR"),
        ("aplsf", 1024, "WS FULL"),
        ("dyalog", 15, "LIMIT ERROR"),
    ] {
        let lines = [most, most + 1].map(|rank| format!("⍴⍴({rank}⍴1)⍴1"));
        edge(dialect, lines, &most.to_string(), error, "axes");
    }
}

#[test]
fn depth() {
    let lines = [4095, 4096].map(|times| format!("≡⊂⍣{times}⊢1 2"));
    edge("dyalog", lines, "4096", "LIMIT ERROR", "4096 deep");
    let deepest = "A←⊂⍣4095⊢1 2\n)SAVE W\n)LOAD W\n'=',(A≡A+0),⍴⍕A";
    assert!(run("dyalog", deepest).out.contains("= 1 8193"));
    let derived = run("dyalog", "G←-\n∇F\nG←G∘-\n→1\n∇\nF\n)SAVE W\n)LOAD W\nG 7");
    assert!(derived.out.starts_with("LIMIT ERROR") && derived.out.contains("7\nALIVE"));
}

#[test]
fn parentheses_and_brackets() {
    for (dialect, error) in [("star", "DEPTH ERROR"), ("dyalog", "LIMIT ERROR")] {
        for (open, close) in [("(", ")"), ("A[", "]")] {
            let nest = |deep| format!("{}1{},0⍴A←,1", open.repeat(deep), close.repeat(deep));
            edge(dialect, [nest(999), nest(20_000)], "1", error, "1000 deep");
        }
    }
}

#[test]
fn executed_parentheses() {
    for dialect in ["aplsv", "aplsf"] {
        let run = run(
            dialect,
            "⍎(999⍴'('),'7',999⍴')'\n⍎(20000⍴'('),'7',20000⍴')'",
        );
        assert!(
            run.out.starts_with("7\n") && run.err.contains("1000 deep"),
            "{dialect}"
        );
    }
}

#[test]
fn endless_execution_and_recursion_fill_the_workspace() {
    for dialect in ["aplsv", "aplsf", "dyalog"] {
        assert!(
            run(dialect, "A←'⍎A'\n⍎A").err.contains("--ws-size"),
            "{dialect}"
        );
    }
    let recursion = "∇R←F N\nR←0\n→(N=0)/0\nR←1+F N-1\n∇\nF 10000\nF ¯1";
    assert!(run("apl360", recursion).out.starts_with("DEPTH ERROR"));
    for dialect in ["aplsv", "star", "aplsf", "dyalog"] {
        let run = run(dialect, recursion);
        assert!(
            run.out.trim_start().starts_with("10000\n") && run.status == Some(1),
            "{dialect}"
        );
    }
}

#[test]
fn width() {
    for (dialect, most) in [
        ("apl360", 130),
        ("aplsv", 390),
        ("star", 65_535),
        ("aplsf", 390),
        ("dyalog", 32_767),
    ] {
        let set = if dialect == "dyalog" {
            "⎕PW←"
        } else {
            ")WIDTH "
        };
        let run = run(
            dialect,
            &format!("{set}{most}\n{set}{}\n65535⍴'X'", most + 1),
        );
        let widest = run.out.lines().map(|line| line.chars().count()).max();
        assert_eq!((widest, run.status), (Some(most), Some(1)), "{dialect}");
    }
}

#[test]
fn a_long_line_is_taken_and_an_endless_one_is_not() {
    assert!(
        run("dyalog", &format!("{}1", "1+".repeat(20_000)))
            .out
            .starts_with("20001\n")
    );
    assert!(run("aplsv", &"1+".repeat(134)).err.contains("266"));
    assert!(run("aplsf", &"1+".repeat(196)).err.contains("390"));
    let endless = Site::new().run_limited(CAP, &[], &"1".repeat((64 << 20) + 1));
    assert!(endless.status == Some(2) && endless.err.contains("64 MiB"));
}

#[test]
fn a_huge_file_is_refused_unread() {
    let site = Site::new();
    std::fs::write(site.work().join("huge"), "∇F\n∇\n".repeat(10_000)).unwrap();
    let file = std::fs::File::options()
        .write(true)
        .open(site.work().join("huge"));
    file.unwrap().set_len(1 << 34).unwrap();
    for arguments in [
        &["huge"][..],
        &["/dev/zero"],
        &["inspect", "huge"],
        &["--load", "huge"],
        &["print", "huge", "-o", "out.pdf"],
        &[
            "convert", "huge", "--from", "unicode", "--to", "tty", "-o", "out",
        ],
    ] {
        let run = site.run_limited(CAP, arguments, "");
        assert!(
            run.status == Some(2) && run.err.contains("is over"),
            "{arguments:?}: {run:?}"
        );
    }
}

#[test]
fn more_memory_than_there_is() {
    let lines = "⍴2.5E8⍴1 2\n⍴1E9⍴'AB'\n⍴(⍳2E4)∘.+⍳1.2E4\n'ALIVE'\n";
    let run = Site::new().run_limited(CAP, &["--dialect", "dyalog"], lines);
    assert_eq!(run.out.matches("WS FULL").count(), 3, "{run:?}");
    assert!(run.out.ends_with("ALIVE\n") && run.err.contains("no more memory"));
}

#[test]
fn recursion_that_uses_up_the_memory_can_be_left() {
    let lines = "∇R←F X\nR←1+F X\n∇\nF 1\n→\n'ALIVE'\n";
    let run = Site::new().run_limited("-v 524288", &["--dialect", "aplsv"], lines);
    assert!(
        run.err.contains("no more memory") && run.out.ends_with("ALIVE\n"),
        "{run:?}"
    );
}

#[test]
fn ten_thousand_functions_are_saved_loaded_and_copied() {
    let define = |number| format!("∇R←F{number}\nR←{number}\n∇\n");
    let lines = String::from_iter((0..10_000).map(define));
    let lines = lines + ")SAVE W\n)LOAD W\n)COPY W\nF9999+F1\n";
    let run = Site::new().run_limited(CAP, &["--dialect", "dyalog"], &lines);
    assert!(run.out.ends_with("\n10000\n"), "{run:?}");
}

#[test]
fn a_workspace_full_of_calls_of_an_edited_function_loads() {
    let site = Site::new();
    let run =
        |size: &str, lines: &str| site.run(&["--dialect", "dyalog", "--ws-size", size], lines);
    let padding = "⍝ PADDING".repeat(100);
    run(
        "100K",
        &format!("∇F\nF\n{padding}\n∇\nF\n⎕EX 'F'\n)SAVE W\n"),
    );
    assert_eq!(run("120K", ")LOAD W\n").status, Some(0));
}
