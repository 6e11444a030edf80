//! Each workspace of library 1, from start to end, with right answers and wrong ones.

use crate::host_calls::{ANN, BOB, Host, club};
use crate::support::{Site, run};

const SYSTEMS: [&str; 5] = ["apl360", "aplsv", "star", "aplsf", "dyalog"];
const NAMES: [&str; 12] = [
    "LEARN", "HISTORY", "DRILL", "TYPING", "PLOT", "STATS", "WSFNS", "DISPLAY", "LIFE", "LANDER",
    "HUNT", "SHARE",
];

/// What is printed after the load, with single blanks. No error may be reported.
#[track_caller]
fn play(system: &str, workspace: &str, lines: &[&str]) -> String {
    let input = format!(")LOAD 1 {workspace}\n{}\n", lines.join("\n"));
    let played = run(&["--dialect", system], input);
    assert_eq!(
        played.status,
        Some(0),
        "{system} {workspace}: {}{}",
        played.out,
        played.err
    );
    let rows = played.out.lines().skip(1);
    String::from_iter(rows.map(|row| Vec::from_iter(row.split_whitespace()).join(" ") + "\n"))
}

#[track_caller]
fn assert_has(paper: &str, pieces: &[&str]) {
    let mut rest = paper;
    for piece in pieces {
        let found = rest.split_once(piece);
        rest = found
            .unwrap_or_else(|| panic!("{piece:?} is not in its place in:\n{paper}"))
            .1;
    }
}

fn source(name: &str) -> String {
    let folder = env!("CARGO_MANIFEST_DIR");
    std::fs::read_to_string(format!("{folder}/workspaces/{name}.tbws")).unwrap()
}

#[test]
fn every_system_lists_and_describes_them_all() {
    for system in SYSTEMS {
        let listed = run(&["--dialect", system], ")LIB 1\n").out;
        for name in NAMES {
            assert!(
                listed.split_whitespace().any(|own| own == name),
                "{system}: {listed}"
            );
            assert!(play(system, name, &["DESCRIBE"]).lines().count() > 3);
        }
    }
}

#[test]
fn a_saved_workspace_hides_a_built_in_one_until_it_is_dropped() {
    let site = Site::new();
    let refused = site.run(&[], ")DROP 1 LIFE\n");
    assert_eq!(refused.out, "IMPROPER LIBRARY REFERENCE\n");
    site.run(&[], "BLINKER←7\n)SAVE 1 LIFE\n");
    let paper = site.run(
        &[],
        ")LOAD 1 LIFE\nBLINKER\n)DROP 1 LIFE\n)LOAD 1 LIFE\n⍴BLINKER\n",
    );
    assert_has(&paper.out, &["\n7\n", "\n1  3\n"]);
}

#[test]
fn the_line_that_is_shown_is_the_line_that_is_run() {
    for name in NAMES.into_iter().filter(|&name| name != "DRILL") {
        let text = source(name);
        for (row, next) in text.lines().zip(text.lines().skip(1)) {
            if let Some(shown) = row
                .strip_prefix("  SHOW '")
                .and_then(|row| row.strip_suffix('\''))
            {
                assert_eq!(shown.replace("''", "'"), next.trim_start());
            }
        }
    }
}

#[test]
fn learn_takes_every_model_answer_and_refuses_a_wrong_one() {
    let text = source("LEARN");
    let mut lines = vec!["∇R←SPREAD X", "R←(⌈/X)-⌊/X", "∇"];
    let (mut lessons, mut exercises) = (0, 0);
    for row in text.lines() {
        if row.starts_with("function PART") {
            lines.push(if lessons == 0 { "START" } else { "NEXT" });
            lessons += 1;
        } else if let Some((model, _)) = row
            .strip_prefix("  →'")
            .and_then(|row| row.split_once("' ASK "))
        {
            let answer = if model == "(⌈/V)-⌊/V" {
                "SPREAD V"
            } else {
                model
            };
            lines.extend(["¯1", "'NO'", "2 2⍴0", "⍳0", "HINT", answer]);
            exercises += 1;
        }
    }
    assert!(lessons >= 10 && exercises >= 2 * lessons);
    for system in SYSTEMS {
        let paper = play(system, "LEARN", &lines);
        assert_eq!(paper.matches("\nRIGHT.\n").count(), exercises, "{paper}");
        assert_eq!(paper.matches("NOT YET").count(), 4 * exercises);
        assert_has(&paper, &["THAT WAS THE LAST LESSON"]);
    }
}

#[test]
fn learn_lets_a_student_skip_stop_and_ask() {
    let lines = [
        "LESSON 99",
        "LESSON 3",
        ")EXPLAIN PRICE×2",
        "PRICE+PRICE",
        "SKIP",
        "STOP",
        "NEXT",
        "STOP",
    ];
    let pieces = [
        "ARE 1 TO 12",
        "variable",
        "RIGHT.",
        "ONE ANSWER IS PRICE×SOLD\n36 50 30 32",
        "STOPPED",
        "LESSON 3",
    ];
    assert_has(&play("apl360", "LEARN", &lines), &pieces);
}

#[test]
fn history_visits_each_system_and_comes_home() {
    let paper = play("dyalog", "HISTORY", &["START", "", "", "", "", "⎕ML"]);
    assert_eq!(paper.matches("\n3 4 8 9 14\n").count(), 5);
    assert_eq!(paper.matches("\n3 5 4\n").count(), 5);
    assert_has(
        &paper,
        &[
            "¯3|7\n1\n",
            "¯3|7\n¯2\n",
            "E6020",
            "14.00",
            "0J2",
            "OVER",
            "\n1970\n",
        ],
    );
    let paper = play("apl360", "HISTORY", &["START", "STOP", "VISIT 1066"]);
    assert!(!paper.contains("APLSV") && paper.contains("THE STOPS ARE"));
}

#[test]
fn drill_keeps_the_score_and_shows_what_it_evaluates() {
    for system in SYSTEMS {
        let answers = [&["DRILL 30", "99", "'X'", "SKIP", "99"][..], &["WANT"; 28]].concat();
        assert_has(
            &play(system, "DRILL", &answers),
            &["ONCE MORE", "IT IS", "IT IS", "28 RIGHT OUT OF 30"],
        );
    }
    let posed = Vec::from_iter((1..=26).map(|kind| format!("POSE {kind}")));
    let paper = play(
        "apl360",
        "DRILL",
        &Vec::from_iter(posed.iter().map(String::as_str)),
    );
    let questions = Vec::from_iter(paper.lines().step_by(2));
    let answers = Vec::from_iter(paper.lines().skip(1).step_by(2));
    assert_eq!(
        Vec::from_iter(play("apl360", "DRILL", &questions).lines()),
        answers
    );
}

#[test]
fn typing_points_at_a_slip_and_takes_overstrikes() {
    let struck = ["○|", "○\\", "○-", "○*", "∆|", "∇|", "/-", "⎕÷", "⎕'", "∩∘"];
    let struck = struck.map(|pair| Vec::from_iter(pair.chars().map(String::from)).join("\u{8}"));
    let mut lines = vec![
        "START",
        "A TYPEBELL",
        "A TYPEBALL HAS 88 CHARACTERS",
        "2+3×4-5÷6",
    ];
    lines.extend([""; 6]);
    lines.extend(struck.iter().map(String::as_str));
    lines.extend(["SYMBOLS", "STOP"]);
    let paper = play("apl360", "TYPING", &lines);
    assert_eq!(paper.matches("GOOD.").count(), 12, "{paper}");
    assert_has(
        &paper,
        &[
            "∧ THE FIRST SLIP",
            "COPIED: 47 LINES WITH A SLIP: 1",
            "COPIED: 0",
        ],
    );
}

#[test]
fn plot_scales_any_data() {
    for system in SYSTEMS {
        let lines = [
            "SIZE←3 5",
            "PLOT 0 10 20 VS ¯1 0 1",
            "PLOT 7",
            "PLOT 1E20 3E20",
            "BARS 0 ¯1",
            "1 FIXED ¯12.34 0.04",
            "START",
        ];
        let pieces = [
            "20.0| *\n10.0| *\n0.0|*\n+-----\n¯1.00 1.00",
            "7.00|*",
            "3.00E20|",
            "¯1.00|\n",
            "¯12.3\n0.0\n",
        ];
        assert_has(&play(system, "PLOT", &lines), &pieces);
    }
    let draw = |origin| {
        play(
            "apl360",
            "PLOT",
            &[origin, "PLOT 3 1 2 VS 1 2 3", "BARS 1 2"],
        )
    };
    assert_eq!(draw(")ORIGIN 0"), draw(")ORIGIN 1"));
}

#[test]
fn stats_gives_known_values() {
    let lines = [
        "X←2 4 4 4 5 5 7 9",
        "(MEAN X),(MEDIAN X),(MODE X),(RANGE X),7×VARIANCE X",
        "FREQUENCY 3 1 3",
        "1 2 3 CORRELATION 6 4 2",
        "⌊0.5+1 2 3 LINE 5 7 9",
        "2 BINOMIAL 0.5",
        "START",
    ];
    let wanted = "5 4.5 4 7 32\n1 1\n3 2\n¯1\n3 2\n0.25 0.5 0.25\n";
    for system in SYSTEMS {
        assert_has(&play(system, "STATS", &lines), &[wanted, "57.25 66 76.25"]);
    }
    assert_has(
        &play("apl360", "STATS", &[&[")ORIGIN 0"], &lines[..]].concat()),
        &[wanted],
    );
}

#[test]
fn wsfns_changes_settings_and_gives_the_old_ones() {
    let lines = [
        "ORIGIN 0",
        "⍳2",
        "DIGITS 3",
        "÷3",
        "WIDTH 72",
        "SETLINK 5",
        "SETLINK 5",
        "SETFUZZ 0",
        "1=1+1E¯14",
        "DELAY 0.01",
    ];
    for system in ["apl360", "aplsv"] {
        assert_eq!(
            play(system, "WSFNS", &lines),
            "1\n0 1\n10\n0.333\n120\n16807\n5\n10\n0\n"
        );
    }
}

#[test]
fn display_draws_nesting_types_and_prototypes() {
    let paper = play(
        "apl360",
        "DISPLAY",
        &[
            "DISPLAY 1 'ab'",
            "DISPLAY 1 'a'",
            "DISPLAY 0⍴⊂'ab'",
            "DISPLAY 5",
            "START",
        ],
    );
    let nested = "┌2─────┐\n│1 ┌2─┐│\n│ │ab││\n│ └'─┘│\n└∊─────┘\n";
    assert_has(
        &paper,
        &[nested, "└+──┘", "┌0───┐\n│┌2─┐│\n││ ││", "\n5\n", "┌2 2─"],
    );
}

#[test]
fn life_moves_a_glider_one_cell_in_four_steps() {
    let lines = [
        "B←6 6 FIELD GLIDER",
        "∧/,(¯1⌽¯1⊖B)=STEP STEP STEP STEP B",
        "⍴SOUP 3 4",
        "2 RUN 5 5 FIELD BLINKER",
        "START",
    ];
    for system in SYSTEMS {
        assert_has(
            &play(system, "LIFE", &lines),
            &["1\n3 4\n", "..... ..⎕..\n.⎕⎕⎕. ..⎕..\n"],
        );
    }
}

#[test]
fn the_lander_can_be_landed_crashed_and_called_off() {
    let lines = [
        "START",
        "21",
        "'X'",
        "1 2",
        "0\n0\n14\n20\n7\n12\n8",
        "START",
        "0",
        "0",
        "0",
        "0",
        "START",
        "STOP",
        "START",
        "20",
        "20",
        "20",
        "20",
    ];
    let pieces = [
        "ONE NUMBER",
        "ONE NUMBER",
        "ONE NUMBER",
        "PERFECT",
        "CRATER",
        "CALLED OFF",
        "EMPTY",
        "CRATER",
    ];
    for system in SYSTEMS {
        assert_has(&play(system, "LANDER", &lines), &pieces);
    }
}

#[test]
fn the_hunt_can_be_won_and_lost() {
    let won = [
        "GALAXY 1",
        "PROBE 0 3",
        "PROBE 9 9",
        "MAP",
        "FIRE 5 5",
        "FIRE 1 1",
        "PROBE 1 9",
    ];
    let lines = [
        &won[..],
        &["FIRE RAIDERS[1;]"; 2],
        &["GALAXY 2"],
        &["PROBE 5 5"; 16],
        &["START", "STOP"],
    ]
    .concat();
    let pieces = [
        "GIVE AN ORDER",
        "IS 10 AWAY",
        "9 . . . . . . . . .",
        "A MISS",
        "A HIT",
        "JUMP",
        "SAFE",
        "LOST",
        "LOST",
    ];
    for system in SYSTEMS {
        assert_has(&play(system, "HUNT", &lines), &pieces);
    }
}

#[test]
fn share_writes_reads_and_leaves_nothing() {
    let paper = play("apl360", "SHARE", &["START", "START", "TALK 1002"]);
    assert_eq!(paper.matches("\nANY ARRAY IS A RECORD\n").count(), 2);
    assert_has(
        &paper,
        &[
            "'NOTE'\n1\n",
            "'CTL'\n2\n",
            "CTL\n2 3 5 7\n",
            "NEEDS ANOTHER USER",
        ],
    );
}

#[test]
fn share_lets_two_users_of_a_host_talk() {
    let site = club();
    let host = Host::start(&site, &[]);
    let (mut ann, mut bob) = (host.sign_on(ANN), host.sign_on(BOB));
    for (caller, line) in [(&mut ann, "TALK 5678"), (&mut bob, "TALK 1234")] {
        caller.enter(")LOAD 1 SHARE");
        caller.type_line(line);
        caller.until("GIVES UP A WAIT.");
    }
    ann.until("YOUR TURN:");
    ann.type_line("HELLO");
    assert!(bob.until("YOUR TURN:").contains("1234: HELLO"));
    bob.type_line("");
    ann.until("THE OTHER SIDE HAS ENDED.");
}
