//! Dyalog's editor, forms and function keys, through a pseudo-terminal and without one.

use crate::screen_seat::{ATTENTION, BACKSPACE, DOWN, F1, Seat};
use crate::support::{Site, run};

const DYALOG: [&str; 2] = ["--dialect", "dyalog"];
const ESCAPE: &str = "\x1b";
const END: &str = "\x05";

fn enter(seat: &mut Seat, line: &str) {
    seat.expect(&format!("{line}\r"), &[&format!("      {line}")]);
}

fn close(seat: &mut Seat, key: &str) {
    seat.press(key);
    seat.wait_for_prompt();
}

#[test]
fn the_editor_makes_and_changes_functions_dfns_and_text() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &DYALOG);
    seat.press(&format!(")ED f\rr`[{END} x\rr`[x`-22{BACKSPACE}"));
    seat.wait_for_rows(&[" f: function", "[0]  r←f x", "[1]  r←x×2"]);
    close(&mut seat, ESCAPE);
    seat.expect("f 4\r", &["      f 4", "8"]);

    seat.press(&format!(")ED g\r{END}←{{\r⍵+1"));
    seat.wait_for("[1]  ⍵+1");
    seat.press(ESCAPE);
    seat.wait_for("not saved");
    seat.press("\r}");
    seat.wait_for("[2]  }");
    close(&mut seat, ESCAPE);
    seat.expect("g 4\r", &["      g 4", "5"]);

    seat.press(&format!(")ED f\r{DOWN}oops"));
    seat.wait_for("[1]  oopsr←x×2");
    seat.press(ATTENTION);
    seat.wait_for("again throws");
    close(&mut seat, ATTENTION);
    seat.expect("f 5\r", &["      f 5", "10"]);

    seat.press("⎕←'-'⎕ED'm'\rab\rcde");
    seat.wait_for("[1]  cde");
    seat.expect(ESCAPE, &["      ⎕←'-'⎕ED'm'", "m"]);
    seat.expect("⍴m\r", &["      ⍴m", "2 3"]);
}

#[test]
fn a_hang_up_loses_no_edit() {
    for (typed, check, kept) in [("←{⍵×3}", "f 2", "6"), ("←{⍵×3", "⊃f_draft", "f←{⍵×3")]
    {
        let site = Site::new();
        let mut seat = Seat::ready(&site, &DYALOG);
        seat.press(&format!(")ED f\r{END}{typed}"));
        seat.wait_for(&format!("[0]  f{typed}"));
        seat.signal("HUP");
        seat.wait_for_exit();
        let after = site.run(&DYALOG, format!(")LOAD CONTINUE\n{check}\n")).out;
        assert_eq!(after.lines().last(), Some(kept), "{after}");
    }
}

#[test]
fn a_form_is_filled_in() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &DYALOG);
    enter(
        &mut seat,
        "⎕SM←4 5⍴'Name' 2 3 0 0 '' 2 9 1 6 'Age' 3 3 0 0 0 3 9 1 4",
    );
    seat.press("c←⎕SR 2 4\rAda\t3x\r");
    seat.wait_for("3x is not a number");
    seat.wait_for_rows(&["", "  Name  Ada", "  Age   3x"]);
    seat.expect(
        &format!("{BACKSPACE}6\rc\r"),
        &["      c", "4 1 3  ER  0  1 1"],
    );
    seat.expect("⎕SM[2 4;1]≡'Ada' 36\r", &["      ⎕SM[2 4;1]≡'Ada' 36", "1"]);
    seat.press("4⊃(,⊂'F1')(2 1 2)⎕SR 2 4\r");
    seat.wait_for("To end: F1");
    seat.expect(&format!("v{F1}"), &["F1"]);
    seat.expect("⊃⎕SM[2;1]\r", &["Ava"]);
}

#[test]
fn a_programmed_key_types_a_line() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &DYALOG);
    enter(&mut seat, "x←('⎕SD',⊂'ER')⎕PFKEY 1");
    seat.expect(F1, &["      ⎕SD", "23 80"]);
}

#[test]
fn without_a_screen_there_are_defaults_and_clear_errors() {
    let lines = "⎕SD\n⎕KL 'RC' 'F13'\n⍴⎕PFKEY 3\n'ab'⎕PFKEY 3\n⎕PFKEY 3\n⍴⎕SM\n⎕SM←'a' 1 1\n⎕SM\n";
    assert_eq!(
        run(&DYALOG, lines).out,
        "24 80\n Right  Shift-F1\n0\nab\nab\n0 13\na 1 1\n"
    );
    for line in [")ED f", "⎕ED 'f'", "⎕SM←'a' 1 1 ⋄ ⎕SR 1"] {
        assert!(
            run(&DYALOG, format!("{line}\n"))
                .err
                .contains("needs the full screen"),
            "{line}"
        );
    }
    for (form, report) in [
        ("(2 2 2⍴'a') 1 1", "FIELD CONTENTS RANK ERROR"),
        ("(2 2⍴1) 1 1", "FIELD CONTENTS TOO MANY COLUMNS"),
        ("'a' 0 1", "FIELD POSITION ERROR"),
        ("'a' 1 1 ¯1 1", "FIELD SIZE ERROR"),
        ("'ab' 1 1 0 0 0 0 (1 2 3)", "FIELD ATTRIBUTES LENGTH ERROR"),
        ("1 2", "LENGTH ERROR"),
    ] {
        assert!(
            run(&DYALOG, format!("⎕SM←{form}\n"))
                .out
                .starts_with(report),
            "{form}"
        );
    }
}
