//! Compare, explain, help and replay.

use crate::screen_seat::Seat;
use crate::support::{Site, run};

const F7: &str = "\x1b[18~";
const F8: &str = "\x1b[19~";

fn compare(line: &str) -> String {
    let compared = run(&["compare", line], "");
    assert_eq!((compared.status, &*compared.err), (Some(0), ""));
    assert!(
        compared.out.lines().all(|row| row.chars().count() <= 80),
        "{}",
        compared.out
    );
    compared.out
}

#[test]
fn compare_names_the_rule_that_differs() {
    for (line, named, innocent) in [
        ("¯3|7", "Rule: residue", "gap"),
        ("+\\⍳4", "APL\\360, APL*STAR: no scan", "residue"),
        ("⍴⍉2 3 4⍴0", "Rule: transpose reverses axes", "residue"),
        ("0÷0", "Rule: indeterminate is one", "Rule: report"),
        ("(1 2)(3 4)", "Rule: grammar", "Rule: report"),
        ("4∨6", "Rule: divisors and multiples", "gap"),
        ("(A←5)+A←1", "All five systems agree", "Rule"),
        ("⎕ML", "⎕ML itself", "Rule"),
        ("⍳100", "Rule: vector gap", "residue"),
    ] {
        let report = compare(line);
        assert!(
            report.contains(named) && !report.contains(innocent),
            "{report}"
        );
    }
}

#[test]
fn json_holds_what_each_system_prints() {
    for line in ["2 2⍴÷⍳4", "0÷0", "⍎'1'", "'\"'"] {
        let json: serde_json::Value =
            serde_json::from_str(&run(&["compare", "--json", line], "").out).unwrap();
        let outputs = json.as_object().unwrap();
        assert_eq!(outputs.len(), 5);
        for (system, output) in outputs {
            let piped = run(&["--dialect", system, "-e", line], "").out;
            assert_eq!(
                output.as_str().unwrap().trim_end(),
                piped.trim_end(),
                "{system} {line}"
            );
        }
    }
}

#[test]
fn a_comparison_sees_the_workspace_and_changes_nothing() {
    let site = Site::new();
    let lines = "∇R←F X\nR←X|7\n∇\nA←¯3\n)COMPARE F A←A-1\n)COMPARE )SAVE MINE\n)COMPARE )EXPORT OUT\nA\n)LIB\n";
    let paper = site.run(&[], lines).out;
    assert!(
        paper.contains("3       │ ¯1") && paper.ends_with("\n¯3\n"),
        "{paper}"
    );
    assert!(!site.library().exists() && site.work().read_dir().unwrap().next().is_none());
}

#[test]
fn a_line_that_never_ends_or_asks_is_stopped() {
    let paper = run(
        &["--dialect", "dyalog"],
        ")COMPARE {∇⍵}1\n)COMPARE ⍞\n)EXPLAIN 1+⎕\n2+2\n",
    )
    .out;
    assert!(
        paper.contains("stopped after") && paper.ends_with("\n4\n"),
        "{paper}"
    );
    assert!(paper.contains("(it asks for input)") && paper.contains("here: it asks for input"));
}

#[test]
fn a_question_may_hold_glyphs_that_the_system_lacks() {
    let paper = run(&[], ")COMPARE {⍵+1}2\n)HELP ⍣\n").out;
    assert!(
        paper.contains("Rule: grammar") && paper.contains("but in Dyalog 13"),
        "{paper}"
    );
}

#[test]
fn explain_goes_from_right_to_left() {
    let wanted = " 1.  ⍳3    index generator: a vector of shape 3
     ┌3──────┐
     │1  2  3│
     └~──────┘
 2.  +/⍳3    plus reduce: a scalar
     6
 3.  1+1    plus: a scalar
     2
 4.  (1+1)×+/⍳3    times: a scalar
     12
The result:
12
";
    assert_eq!(run(&["explain", "(1+1)×+/⍳3"], "").out, wanted);
    let nested = run(&["explain", "--dialect", "dyalog", "⍳¨1 2"], "").out;
    assert!(
        nested.contains("index generator each: a nested vector of shape 2")
            && nested.contains("││1│ │1 2││")
    );
    assert!(
        run(&["explain", "1 2+⍳3"], "")
            .out
            .ends_with("here: left has 2 items, right has 3\n")
    );
}

#[test]
fn help_finds_a_glyph_by_any_of_its_names() {
    let by_glyph = run(&[], ")HELP ⍴\n").out;
    assert!(
        by_glyph.contains("` then r") && by_glyph.contains("      2 3⍴1 2 3 4\n  1  2  3\n"),
        "{by_glyph}"
    );
    for topic in ["rho", "RESHAPE", ".RO", "$RO"] {
        assert_eq!(run(&[], format!(")HELP {topic}\n")).out, by_glyph);
    }
    assert!(
        run(&["--terminal", "tty"], ")HELP RHO\n")
            .out
            .contains("IS TYPED AS .RO")
    );
    assert!(
        run(&[], ")HELP )SAVE\n)HELP IO\n")
            .out
            .contains("⎕IO: index origin. Not here, but in APLSV")
    );
    let unknown = run(&[], ")HELP XYZZY\n");
    assert_eq!(unknown.out, "INCORRECT COMMAND\n");
    assert!(unknown.err.contains("is called XYZZY"));
}

#[test]
fn f7_switches_the_system_and_keeps_the_half_typed_line() {
    let mut seat = Seat::ready(&Site::new(), &[]);
    seat.press(&format!("`23`m7{F7}"));
    seat.wait_for_rows(&["      )DIALECT APLSV", "WAS APL360", "      ¯3|7"]);
    seat.expect("\r", &["      ¯3|7", "¯2"]);
}

#[test]
fn f8_compares_each_line_beside_the_paper() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    seat.wait_for(")LOAD 1 LEARN");
    seat.press(F8);
    seat.wait_for("Each line that you enter");
    seat.press("`23`m7\r");
    seat.wait_for("Differs by: residue");
    seat.press(F8);
    seat.wait_for_rows(&["      ¯3|7", "1"]);
}

#[test]
fn a_replay_waits_for_a_key_at_each_line() {
    let site = Site::new();
    std::fs::write(site.work().join("lesson"), "2×3\n⍳2\n").unwrap();
    let mut seat = Seat::new(&site, &["--speed", "300", "--replay", "lesson"], &[]);
    seat.wait_for("a key enters");
    assert_eq!(seat.rows()[..2], ["      2×3", ""]);
    seat.press(" ");
    seat.wait_for_rows(&["6", "      ⍳2"]);
    seat.press("\x1b");
    seat.wait_for("paused");
    seat.expect("7\r", &["6", "      7", "7"]);
    seat.press("\x1b");
    seat.wait_for_rows(&["7", "      ⍳2"]);
    seat.expect("\r", &["      ⍳2", "1  2"]);
    assert_eq!(
        site.run(&["--replay", "lesson"], "").out,
        "      2×3\n6\n      ⍳2\n1  2\n"
    );
}
