//! A person at `typeball connect`, and at `typeball --authentic`.

use crate::host_calls::*;
use crate::screen_seat::*;
use crate::support::Site;

#[test]
fn a_distant_terminal_locks_corrects_and_interrupts() {
    let site = club();
    let host = Host::start(&site, &[]);
    let mut bob = host.sign_on(BOB);
    let mut seat = Seat::new(&site, &["connect", &host.address, "--speed", "max"], &[]);
    seat.wait_for("NOT SIGNED ON");
    seat.wait_for(")NUMBER:LOCK");
    seat.expect(")1234:secret\r", &["   A P L \\ 3 6 0"]);
    let corrected = ["      3+4×5", "         ∨", "         -1", "6"];
    seat.expect(&format!("3+4×5{LEFT}{LEFT}{ATTENTION}-1\r"), &corrected);
    seat.expect("1 2+1 2 3\r", &["LENGTH ERROR"]);
    seat.wait_for("items");

    bob.type_line(")MSGN 2 HELLO");
    seat.wait_for("a message is waiting");
    seat.expect("\r", &["001: HELLO"]);
    assert_eq!(bob.answer(), "SENT");

    seat.press("∇F\r'MORE'\r→1\r∇\rF\r");
    seat.wait_for_rows(&["MORE", "MORE"]);
    seat.press(ATTENTION);
    seat.wait_for("F[");
    seat.wait_for_prompt();
    seat.press("\u{4}");
    seat.wait_for_exit();
    assert_eq!(host.sign_on(ANN).enter(")FNS"), "F");
}

#[test]
fn the_period_keyboard_is_locked_while_the_host_works() {
    let site = club();
    let host = Host::start(&site, &[]);
    let mut ann = host.sign_on(ANN);
    ann.define("F", &["'GO'", "→2"]);
    drop(ann);
    let arguments = [
        "connect",
        &host.address,
        "--speed",
        "max",
        "--keyboard",
        "period",
    ];
    let mut seat = Seat::new(&site, &arguments, &[]);
    seat.wait_for("NOT SIGNED ON");
    seat.press(&format!("\x1b[200~{ANN}\rF\r\x1b[201~"));
    seat.wait_for_rows(&["GO"]);
    seat.press("9");
    seat.wait_for("the keyboard is locked");
    seat.expect(ATTENTION, &["F[2]"]);
    host.stop();
    seat.wait_for_exit();
}

#[test]
fn authentic_starts_with_the_dial_and_ends_with_the_bill() {
    let site = Site::new();
    let mut seat = Seat::new(&site, &["--authentic"], &[]);
    seat.wait_for("NOT SIGNED ON │ 2741 │ 14.8 cps");
    seat.wait_for(")NUMBER");
    seat.press(F2);
    seat.press("\x1b[200~)1798\r)OFF\r\x1b[201~");
    seat.wait_for_exit();
    assert!(seat.rows().iter().any(|row| row.starts_with("CPU TIME")));
}

#[test]
fn a_new_lock_is_asked_for_twice_and_never_shown() {
    let site = Site::new();
    let mut seat = Seat::new(&site, &["account", "add", "1234", "ANN"], &[]);
    for prompt in ["Lock:", "Again:"] {
        seat.wait_for(prompt);
        seat.press(&format!("secrex{BACKSPACE}t\r"));
    }
    seat.wait_for_exit();
    assert!(!seat.rows().concat().contains("secre"));
    Host::start(&site, &[]).sign_on(ANN);
}
