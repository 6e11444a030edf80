//! How a session starts at the screen: the greetings, and the CONTINUE that the last one left.

use crate::screen_seat::*;
use crate::support::Site;

#[test]
fn aplsf_asks_what_the_terminal_is() {
    let site = Site::new();
    let mut seat = Seat::new(&site, &["--dialect", "aplsf", "--speed", "max"], &[]);
    seat.wait_for("terminal..");
    seat.press("40\r");
    seat.wait_for("TYPE H FOR HELP");
    seat.press("h\r");
    seat.wait_for("TTY       ANY TERMINAL NOT HAVING APL FONT");
    seat.press("la\r");
    seat.wait_for("APL-20 DECSYSTEM-20 APLSF");
    seat.wait_for("│ la36 │");
    seat.wait_for_prompt();
    seat.expect("`lTT\r", &["      ⎕TT", "2"]);
}

#[test]
fn a_chosen_system_leaves_continue_waiting_and_a_hang_up_spares_it() {
    let site = Site::new();
    site.run(&[], "OLD←1\n)CONTINUE\n");
    let mut seat = Seat::ready(&site, &["--dialect", "star"]);
    seat.wait_for("APL*STAR V1.1");
    seat.wait_for(")LOAD CONTINUE");
    seat.expect("NEW`[2\r", &["      NEW←2"]);
    seat.wait_for_prompt();
    seat.signal("HUP");
    seat.wait_for_exit();
    let paper = site
        .run(&[], ")COPY CONTINUE1\n)COPY CONTINUE\nOLD,NEW\n")
        .out;
    assert!(paper.ends_with("\n1  2\n"), "{paper}");
}

#[test]
fn contin_is_loaded_in_place_of_a_clear_workspace() {
    let site = Site::new();
    let listed = site
        .run(&["--dialect", "aplsf"], "X←7\n)SAVE CONTIN\n)LIB\n")
        .out;
    assert!(listed.ends_with("DSK:\nCONTIN\n"), "{listed}");
    let mut seat = Seat::ready(&site, &["--dialect", "aplsf", "--terminal", "key"]);
    seat.wait_for("SAVED");
    seat.expect("X\r", &["      X", "7"]);
}

#[test]
fn no_name_of_a_workspace_leads_out_of_the_library() {
    let site = Site::new();
    let outside = site.work().join("OUT");
    let lines = format!(
        ")SAVE ../../OUT\n)SAVE {}\n⎕SAVE'../x y'\n",
        outside.display()
    );
    assert_eq!(site.run(&["--dialect", "dyalog"], lines).status, Some(0));
    let count = |folder: std::path::PathBuf| {
        let paths = folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path());
        paths
            .filter(|path| path.extension().is_some_and(|own| own == "tbws"))
            .count()
    };
    assert_eq!(
        [site.library().join("1001"), site.root().into(), site.work()].map(count),
        [3, 0, 0]
    );
}
