//! Files from elsewhere: mounting, loading, importing, inspecting and converting them.

use std::fs;

use crate::support::Site;

const PERIOD: &str = include_str!("../samples/period.tbws");
const LISTING: &str = "A title\n∇R←DOUBLE X\nR←2×X\n∇\nV←DOUBLE ⍳3\n)ORIGIN 0\nW←⍳2\n'NOT RUN'\n";

fn site() -> Site {
    let site = Site::new();
    fs::write(site.work().join("period.tbws"), PERIOD).unwrap();
    fs::write(site.work().join("double.txt"), LISTING).unwrap();
    succeed(&site, "convert period.tbws -o tape.aws");
    site
}

fn succeed(site: &Site, arguments: &str) -> String {
    let run = site.run(&Vec::from_iter(arguments.split(' ')), "");
    assert_eq!(run.status, Some(0), "{run:?}");
    run.out
}

#[test]
fn a_mounted_tape_is_listed_loaded_and_resumed_but_not_changed() {
    let lines =
        ")LIB 7\n)LOAD 7 PERIOD\n)DROP 7 PERIOD\n)LOAD 7 PERIOD:KEY\n)SI\nX\nNOTYET←0\n→2\n⍴KEPT\n";
    let expected =
        "PERIOD\nWS LOCKED\nIMPROPER LIBRARY REFERENCE\nSAVED   9.00.15 28/04/69\nHALF[2] *\n8\n";
    let site = site();
    let run = site.run(&["--mount", "tape.aws"], lines);
    assert!(
        run.out.starts_with(expected) && run.out.ends_with("\n4\n"),
        "{run:?}"
    );
    assert_eq!(
        site.run(&[], format!(")MOUNT tape.aws\n{lines}")).out,
        run.out
    );
    assert!(
        site.run(&["--sandbox"], ")MOUNT tape.aws\n")
            .err
            .contains("in the sandbox")
    );
}

#[test]
fn a_tape_goes_to_text_and_back() {
    let site = site();
    succeed(&site, "convert tape.aws -o text/ --to listing");
    succeed(&site, "convert text -o again.aws");
    let objects = |tape: &str| {
        succeed(&site, &format!("convert {tape} -o out.tbws --force"));
        let text = fs::read_to_string(site.work().join("out.tbws")).unwrap();
        let entries = text
            .split("\n\n")
            .skip(1)
            .filter(|entry| !entry.starts_with("level"));
        std::collections::BTreeSet::from_iter(entries.map(str::to_owned))
    };
    assert_eq!(objects("again.aws"), objects("tape.aws"));
    assert_eq!(objects("again.aws").len(), 11);
}

#[test]
fn a_listing_is_loaded_imported_or_mounted() {
    let site = site();
    let run = site.run(&["--load", "double.txt"], "V,W\n");
    assert_eq!(run.out, "2  4  6  0  1\n");
    assert!(run.err.contains("not run: lines 1, 8"), "{run:?}");
    assert_eq!(
        site.run(&[], "K←1\n)IMPORT double.txt\nK,DOUBLE V,⍳1\n")
            .out,
        "1  4  8  12  2\n"
    );
    assert!(
        site.run(&["--mount", "."], ")COPY DOUBLE V\nV\n")
            .out
            .ends_with("\n2  4  6\n")
    );
}

#[test]
fn a_loaded_file_does_not_take_the_name_of_a_saved_workspace() {
    let site = site();
    assert!(
        site.run(&["--load", "period.tbws"], ")SAVE\n")
            .out
            .ends_with(" 7 PERIOD\n")
    );
    assert!(site.run(&[], ")LOAD 7 PERIOD\n").out.starts_with("SAVED"));
    assert_eq!(
        site.run(&["--load", "period.tbws"], ")SAVE\n").out,
        "NOT SAVED, THIS WS IS CLEAR WS\n"
    );
}

#[test]
fn an_export_comes_back_and_overwrites_only_when_told() {
    let site = site();
    for file in ["'my file.apl'", "w.tap", "w.tbws"] {
        let run = site.run(&[], format!("X←÷3\n)EXPORT {file}\nX←0\n)EXPORT {file}\n)IMPORT {file}\nX-÷3\n)EXPORT {file} REPLACE\n"));
        assert_eq!(run.out, "INCORRECT COMMAND\n0\n", "{run:?}");
    }
    assert_eq!(
        site.run(&["convert", "double.txt", "-o", "tape.aws"], "")
            .status,
        Some(2)
    );
}

#[test]
fn a_failed_load_leaves_the_workspace_as_it_was() {
    let site = site();
    fs::write(site.work().join("cut.tbws"), &PERIOD[..PERIOD.len() - 5]).unwrap();
    let run = site.run(&["--mount", "."], "X←7\n)IMPORT cut.tbws\n)LOAD CUT\nX\n");
    assert_eq!(run.out, "WS NOT FOUND\nWS NOT FOUND\n7\n");
    assert!(run.err.contains("cut short"), "{run:?}");
    assert_eq!(site.run(&["--load", "cut.tbws"], "").status, Some(2));
}

#[test]
fn an_assignment_that_fails_or_asks_for_input_is_named() {
    let site = site();
    fs::write(
        site.work().join("bad"),
        "∇R←F;C\nR←1 2+1 2 3\n∇\nA←F\nB←⎕\nB←⍞\nC←5\n",
    )
    .unwrap();
    let run = site.run(&["--load", "bad"], ")SI\n)VARS\n");
    assert_eq!(
        (run.out.trim(), run.err.matches("is not assigned").count()),
        ("C", 3),
        "{run:?}"
    );
}

#[test]
fn inspect_lists_names_and_executes_nothing() {
    let site = site();
    fs::write(site.work().join("loop"), "∇R←F\n→1⍵1\n∇\nX←F\n").unwrap();
    let report: serde_json::Value =
        serde_json::from_str(&succeed(&site, "inspect loop --json")).unwrap();
    let workspace = &report["workspaces"][0];
    assert_eq!(
        (
            &report["format"],
            &workspace["functions"][0],
            &workspace["variables"][0]
        ),
        (&"listing".into(), &"F".into(), &"X".into())
    );
    assert!(
        workspace["warnings"][0]
            .as_str()
            .unwrap()
            .contains("dyadic ⍵")
    );
    assert!(
        succeed(&site, "inspect tape.aws").contains("  variables  BITS COUNTS THIRD̲ WHOLES X\n")
    );
}

#[test]
fn a_folder_of_source_is_one_workspace() {
    let site = site();
    fs::create_dir_all(site.work().join("app/text")).unwrap();
    fs::write(site.work().join("app/Run.aplf"), " Run\n 1\n").unwrap();
    fs::write(
        site.work().join("app/text/Trim.aplf"),
        " Trim←{\n ⍵~' '\n }\n",
    )
    .unwrap();
    assert!(succeed(&site, "inspect app").contains("  functions  Run text.Trim\n"));
}

#[test]
fn a_tapes_second_codes_print_as_the_terminal_took_them() {
    let site = Site::new();
    let file = "typeball workspace 1\nvariable X text '‹E117›‹E118›‹E1A1›‹E19D›O‹E1A2›_⍙'\nend\n";
    fs::write(site.work().join("codes"), file).unwrap();
    assert_eq!(site.run(&["--load", "codes"], "X\n").out, "E¯O̲∆̲\n");
    assert_eq!(site.run(&["--dialect", "dyalog"], "'⍙'\n").out, "⍙\n");
}
