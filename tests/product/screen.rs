//! A person at the 2741, and at the line editor.

use crate::screen_seat::*;
use crate::support::Site;

#[test]
fn the_first_screen_says_what_to_try_and_two_and_two_make_four() {
    let site = Site::new();
    let mut seat = Seat::new(&site, &[], &[]);
    for text in [
        "Try:  2+2",
        ")OFF",
        "APL\\360 │ CLEAR WS │ 2741 │ 14.8 cps",
        "F1 help",
    ] {
        seat.wait_for(text);
    }
    seat.expect("2+2\r", &["      2+2", "4"]);
    seat.press(F2);
    seat.wait_for("full speed");
    seat.press(F1);
    seat.wait_for("│r ⍴ │");
    seat.wait_for("⌽ is ○ |");
    seat.press(")off\r");
    seat.wait_for_exit();
    assert!(seat.rows().iter().any(|row| row.starts_with("CPU TIME")));
}

#[test]
fn glyphs_come_by_overstrike_prefix_and_name() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    seat.expect(&format!("○{LEFT}|`i3\r"), &["      ⌽⍳3", "3  2  1"]);
    seat.expect(&format!("``rho\t1 2x{BACKSPACE}\r"), &["      ⍴1 2", "2"]);
    seat.expect(&format!("{UP} 3\r"), &["      ⍴1 2 3", "3"]);
    seat.expect(&format!("'a{LEFT}_1'\r"), &["A1"]);
    let cell = |column| seat.screen().cell(7, column).unwrap();
    assert!(cell(0).underline() && cell(0).italic() && !cell(1).underline() && !cell(1).italic());
}

#[test]
fn attention_corrects_and_a_bad_character_is_explained() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    let corrected = ["      3+4×5", "         ∨", "         -1", "6"];
    seat.expect(&format!("3+4×5{LEFT}{LEFT}{ATTENTION}-1\r"), &corrected);
    seat.expect("2+⍎\r", &["CHARACTER ERROR", "      2+", "        ∧"]);
    seat.wait_for("U+234E");
}

#[test]
fn an_endless_loop_is_interrupted_and_resumed() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    seat.expect(
        "\x1b[200~∇f\n'GO'\n→2×a\n'DONE'\n∇\na←1\n\x1b[201~",
        &["      A←1"],
    );
    seat.expect("∇f[2]→2+~a∇\r", &["      ∇F[2]→2+~A∇"]);
    seat.press("f\r");
    seat.wait_for_rows(&["GO"]);
    seat.expect(ATTENTION, &["GO", "", "F[2]"]);
    seat.expect("a←0\r→2\r", &["      →2", "DONE"]);
}

#[test]
fn attention_cuts_printing_short_and_a_second_stops_a_long_primitive() {
    let site = Site::new();
    let mut seat = Seat::new(&site, &[], &[]);
    seat.press("⍳100000\r");
    seat.wait_for("1  2");
    seat.press(ATTENTION);
    seat.wait_for_prompt();
    seat.press(&format!("{F2}a←2000 2000⍴0.5\r⍴a⌈.*a+⎕←7\r"));
    seat.wait_for_rows(&["7"]);
    seat.press(ATTENTION);
    seat.wait_for("Ctrl-C again");
    seat.expect(ATTENTION, &["INTERRUPT"]);
}

#[test]
fn o_u_t_escapes_from_character_input() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    seat.press(&format!("∇f\r→1,⍴⍞∇\rf\rhello\ro{LEFT}u{LEFT}t\r1+1\r"));
    seat.wait_for_rows(&["HELLO", "T", "      1+1", "2"]);
}

#[test]
fn the_period_keyboard_is_by_position_and_locks() {
    let site = Site::new();
    let mut seat = Seat::new(&site, &["--speed", "max"], &[]);
    seat.wait_for_prompt();
    seat.press(F3);
    seat.expect(&format!("O{BACKSPACE}M2=I3\r"), &["      ⌽2×⍳3", "6  4  2"]);
    seat.press(&format!("{F2}I9999\r"));
    seat.wait_for("LOCKED");
    seat.press("777");
    seat.wait_for("the keyboard is locked");
    seat.press(&format!("{F2}{ATTENTION}"));
    seat.wait_for_prompt();
}

#[test]
fn a_saved_workspace_loads_in_the_next_session() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    seat.press("x←6×7\r)save keep\r)off\r");
    seat.wait_for_exit();
    let mut seat = Seat::ready(&site, &[]);
    seat.expect(")load keep\rx\r", &["      X", "42"]);
    seat.wait_for("│ KEEP │");
}

#[test]
fn every_way_of_hanging_up_keeps_the_work() {
    for way in ["\x04", "TERM", "HUP"] {
        let site = Site::new();
        let mut seat = Seat::ready(&site, &[]);
        seat.press("x←6×7\r∇f\r'GO'\r→2∇\rf\r");
        seat.wait_for_rows(&["GO"]);
        match way {
            "\x04" => seat.press(way),
            signal => seat.signal(signal),
        }
        seat.wait_for_exit();
        let mut seat = Seat::ready(&site, &[]);
        seat.wait_for("SAVED");
        seat.expect("x\r", &["      X", "42"]);
    }
}

#[test]
fn the_paper_scrolls_pans_and_survives_resizing() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &["--log", "paper.txt"]);
    seat.expect(
        "'FIRST'\r40 1⍴7\r(110⍴'-'),'END'\r",
        &[&("-".repeat(79) + "»")],
    );
    seat.press(&SHIFT_RIGHT.repeat(2));
    seat.wait_for("--END");
    seat.resize(3, 5);
    seat.press("2+2\r");
    seat.resize(30, 130);
    seat.wait_for_rows(&[&("-".repeat(110) + "END"), "      2+2", "4"]);
    seat.press(PAGE_UP);
    seat.wait_for_rows(&["      'FIRST'", "FIRST"]);
    seat.press("\x04");
    seat.wait_for_exit();
    let log = std::fs::read_to_string(site.work().join("paper.txt")).unwrap();
    assert!(log.starts_with("      'FIRST'\nFIRST\n") && log.ends_with("END\n      2+2\n4\n"));
}

#[test]
fn a_long_burst_of_keys_is_taken_whole() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    seat.expect(
        &format!("a←0\r{}a\r", "a←a+1\r".repeat(400)),
        &["      A", "400"],
    );
}

#[test]
fn text_cannot_send_controls_to_the_users_terminal() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    seat.expect(
        "\x1b[200~1\x1b]0;x\n\x1b[201~",
        &["      1␛]0;X", "CHARACTER ERROR"],
    );
}

#[test]
fn the_line_editor_sends_no_escape_sequence() {
    for (arguments, term) in [(&["--line"][..], "xterm"), (&[], "dumb")] {
        let site = Site::new();
        let mut seat = Seat::new(&site, arguments, &[("TERM", term)]);
        seat.wait_for_prompt();
        seat.expect(
            &format!("`o{LEFT}|`i34{BACKSPACE}\r"),
            &["      ⌽⍳3", "3  2  1"],
        );
        seat.expect(&format!("{UP}{LEFT}1+\r"), &["      ⌽⍳1+3", "4  3  2  1"]);
        seat.press("\x04");
        seat.wait_for_exit();
        assert!(!seat.bytes.contains(&0x1B));
    }
}
