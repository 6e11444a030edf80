//! Saved workspaces, from one process to the next.

use std::fs;

use crate::support::Site;

#[test]
fn the_first_version_of_the_format_loads_and_resumes() {
    let site = Site::new();
    fs::create_dir_all(site.library().join("1001")).unwrap();
    fs::write(
        site.library().join("1001/SAMPLE.tbws"),
        include_str!("../samples/version-1.tbws"),
    )
    .unwrap();
    let run = site.run(
        &[],
        ")LIB\n)LOAD SAMPLE:KEY\n)SI\nT∆FACTORIAL←S∆FACTORIAL←⍳0\n→2\n",
    );
    assert_eq!(
        run.out,
        "SAMPLE\nSAVED   9.00.15 28/04/69\nFACTORIAL[2] *\n6\n"
    );
}

#[test]
fn a_newer_version_is_refused_by_name() {
    let site = Site::new();
    fs::write(site.work().join("new"), "typeball workspace 99\nend\n").unwrap();
    let run = site.run(&["--load", "new"], "");
    assert!(
        run.status == Some(2) && run.err.contains("version 99"),
        "{run:?}"
    );
}

#[test]
fn a_save_clears_away_what_a_crash_left() {
    let site = Site::new();
    site.run(&[], "X←1\n)SAVE A̲\n");
    let leftover = site.library().join("1001/.unfinished-123456");
    fs::write(&leftover, "typeball workspace 1\nvariable X int").unwrap();
    assert!(
        site.run(&[], ")LOAD A̲\nX\n)SAVE A\n)LIB\n")
            .out
            .ends_with("\nA̲\nA\n")
    );
    assert!(!leftover.exists());
}
