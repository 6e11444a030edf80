//! Each terminal on screen, the menu, and the settings.

use vt100::Color;

use crate::screen_seat::*;
use crate::support::Site;

fn ground(seat: &Seat, row: u16, column: u16) -> Color {
    seat.screen().cell(row, column).unwrap().bgcolor()
}

#[test]
fn each_terminal_has_its_own_keyboard_speed_and_paper() {
    let terminals = [
        ("2741", "2=I3", "      2×⍳3", "14.8 cps", Color::Idx(230)),
        (
            "2741-ebcd",
            "2=I3",
            "      2×⍳3",
            "14.8 cps",
            Color::Idx(230),
        ),
        ("bit", "2^I3", "      2×⍳3", "30 cps", Color::Idx(230)),
        ("key", "2=I3", "      2×⍳3", "30 cps", Color::Idx(230)),
        ("la36", "2=I3", "      2×⍳3", "30 cps", Color::Idx(194)),
        ("4013", "2=I3", "      2×⍳3", "120 cps", Color::Idx(16)),
        ("4015", "2=I3", "      2×⍳3", "120 cps", Color::Idx(16)),
        ("tty", "2#.io3", "      2#.IO3", "10 cps", Color::Idx(229)),
        (
            "unicode",
            "2=I3",
            "      2×⍳3",
            "full speed",
            Color::Default,
        ),
    ];
    for (name, keys, typed, speed, paper) in terminals {
        let site = Site::new();
        let mut seat = Seat::new(&site, &["--terminal", name, "--keyboard", "period"], &[]);
        seat.wait_for(&format!("│ {name} │ {speed} │"));
        seat.press(F2);
        seat.wait_for_prompt();
        seat.expect(&format!("{keys}\r"), &[typed, "2  4  6"]);
        assert_eq!(ground(&seat, 0, 0), paper, "{name}");
    }
}

#[test]
fn an_ascii_terminal_corrects_by_line_feed_and_rubout() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &["--terminal", "key", "--keyboard", "period"]);
    let paper = [
        "      9⊃⊃⊃",
        "      12⊢",
        "      134",
        "        ∨",
        "        5",
        "135",
    ];
    seat.expect(&format!("9\x1512{DELETE}\x1234{BACKSPACE}\n5\r"), &paper);
}

#[test]
fn a_tube_goes_on_at_its_second_margin_until_the_page_is_erased() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &["--terminal", "4013"]);
    seat.press("30 1⍴'X'\r");
    seat.wait_for_rows(&[&format!("{:37}X", "      30 1⍴'X'")]);
    seat.press("30 1⍴'Y'\r");
    seat.wait_for("Ctrl-L erases");
    seat.press("\x0c2+2\r");
    seat.wait_until(|seat| seat.rows()[..3] == ["      2+2", "4", ""]);
}

#[test]
fn a_teletype_has_a_narrow_roll_and_its_caret_follows_the_spelling() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &["--terminal", "tty"]);
    seat.expect(
        "`r`i1%0\r",
        &["DOMAIN ERROR", "      .RO.IO1%0", "             ^"],
    );
    seat.expect("75@r'A'\r", &[&"A".repeat(72), "AAA"]);
    assert_ne!(ground(&seat, 0, 71), ground(&seat, 0, 72));
}

#[test]
fn the_wrong_ball_prints_a_cipher_and_the_codes_can_be_watched() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &["--wrong-ball"]);
    seat.expect(&format!("{F5}2+2\r"), &["      2.2", "8"]);
    seat.wait_for("02 3B 02 2D 08 2D");
}

#[test]
fn no_color_is_honoured_and_input_can_be_red() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &["--red-input", "--underscores", "circled"]);
    seat.expect("'Ⓐ'\r", &["      'Ⓐ'", "Ⓐ"]);
    let ink = |row, column| seat.screen().cell(row, column).unwrap().fgcolor();
    assert_eq!([ink(0, 7), ink(1, 0)], [Color::Idx(160), Color::Idx(234)]);

    let mut seat = Seat::new(&site, &["--terminal", "4013"], &[("NO_COLOR", "1")]);
    seat.expect("2+2\r", &["4"]);
    assert!(!String::from_utf8_lossy(&seat.bytes).contains(";5;"));
}

#[test]
fn the_menu_changes_the_terminal_in_mid_line_and_keeps_the_choice() {
    let site = Site::new();
    let settings = site.root().join("settings.toml");
    std::fs::write(
        &settings,
        "dialect = 'aplsv'\nprefix = '§'\n[keys]\n'ß' = '⍴'\n",
    )
    .unwrap();
    let environment = [("TYPEBALL_SETTINGS", settings.to_str().unwrap())];
    let mut seat = Seat::new(&site, &["--speed", "max"], &environment);
    seat.wait_for_prompt();
    seat.press(&format!("ß§i{F4}{}\r7\r", DOWN.repeat(7)));
    seat.wait_for_rows(&["      .RO.IO7", "7"]);
    seat.press(&format!("{F4}{}\r", UP.repeat(8)));
    seat.wait_for("saved");
    Seat::new(&site, &[], &environment).wait_for("APLSV │ CLEAR WS │ tty │ full speed");
}

#[test]
fn a_key_makes_a_printout() {
    let site = Site::new();
    let mut seat = Seat::ready(&site, &[]);
    seat.expect("2+2\r", &["4"]);
    seat.press(F6);
    seat.wait_for(".pdf");
    let file = std::fs::read_dir(site.work())
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert!(std::fs::read(file.path()).unwrap().starts_with(b"%PDF"));
}
