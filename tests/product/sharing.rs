//! TSIO's data sets, from one process to the next.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;

use crate::support::Site;

const APLSV: &[&str] = &["--dialect", "aplsv"];
const OFFER: &str = "Z←370 ⎕SVO 2 3⍴'CTLDAT'\n";
const WRITE: &str = "CTL←'SW DSN=MY.NOTES,DISP=NEW,SPACE=(TRK,(5,1)),BLKSIZE=500'\nCTL\n\
                     CTL←2 3⍴⍳6\nCTL\nCTL←'TEXT'\nCTL\nCTL←○1\nCTL\nCTL←⍳0\nCTL\n";

/// What the lines print, with a slash between lines.
fn tsio(site: &Site, lines: &str) -> String {
    let run = site.run(APLSV, format!("{OFFER}{lines}"));
    assert_eq!(run.status, Some(0), "{run:?}");
    run.out.lines().map(str::trim).collect::<Vec<_>>().join("/")
}

fn written() -> (Site, PathBuf) {
    let site = Site::new();
    assert_eq!(tsio(&site, WRITE), "0/0/0/0/0");
    let file = site.library().join("1001/tsio/MY%2E%NOTES.tbds");
    (site, file)
}

fn read(site: &Site, uses: usize) -> String {
    tsio(
        site,
        &format!("CTL←'SR DSN=MY.NOTES'\n{}", "CTL\n".repeat(uses)),
    )
}

#[test]
fn a_data_set_is_read_back_in_another_process() {
    let (site, _) = written();
    assert_eq!(read(&site, 6), "0/1 2 3/4 5 6/TEXT/3.141592654//0");
}

#[test]
fn records_are_read_and_written_by_number() {
    let (site, file) = written();
    let rewrite = "DAT←1000⍴2\nCTL←1 0\n".repeat(20);
    let update = format!(
        "CTL←'IRW DSN=MY.NOTES'\nCTL\nCTL←0 1\nCTL\nDAT\n{rewrite}DAT←'NEW'\n\
         CTL←1 0\nCTL\nCTL←1 3\nCTL\nCTL←1 5\nCTL\nCTL←0 4\nCTL\nCTL←2 0\nCTL\n"
    );
    assert_eq!(tsio(&site, &update), "0/0/TEXT/0/0/8/8/7");
    assert_eq!(read(&site, 7), "0/NEW/TEXT/3.141592654/NEW//0");
    assert!(fs::metadata(file).unwrap().len() < 1000);
    assert_eq!(
        tsio(&site, "CTL←'IR DSN=MY.NOTES'\nDAT←1\nCTL←1 0\nCTL\n"),
        "7"
    );
}

#[test]
fn each_failure_has_its_code() {
    let (site, _) = written();
    for (command, code) in [
        ("XX DSN=A", "1"),
        ("SR", "2"),
        ("SW DSN=../A", "2"),
        ("SW DSN=A,COLOR=RED", "2"),
        ("SR DSN=ABSENT", "3"),
        ("SW DSN=MY.NOTES", "4"),
        ("RENAME DSN=MY.NOTES,NEWNAME=MY.NOTES", "4"),
        ("RENAME DSN=MY.NOTES,NEWNAME=B", "0"),
        ("DELETE DSN=MY.NOTES", "3"),
        ("DELETE DSN=B", "0"),
    ] {
        assert_eq!(
            tsio(&site, &format!("CTL←'{command}'\nCTL\n")),
            code,
            "{command}"
        );
    }
    let second = "CTL←'SW DSN=A,CODE=C'\nCTL←1 2\nCTL\n370 ⎕SVO 'C CTL2'\n\
                  C←'SR DSN=A'\nC\nC←'IR DSN=A'\nC\n370 ⎕SVO 'OTHER'\n";
    assert_eq!(tsio(&site, second), "9/2/5/6/1");
}

#[test]
fn an_unfinished_record_is_dropped_and_damage_is_told() {
    let (site, file) = written();
    let whole = fs::read(&file).unwrap();
    let add = "CTL←'SW DSN=MY.NOTES,DISP=MOD'\nCTL←9\nCTL\n";
    for missing in [1, 12, 33] {
        fs::write(&file, &whole[..whole.len() - missing]).unwrap();
        assert_eq!(tsio(&site, add), "0");
        assert_eq!(read(&site, 6), "0/1 2 3/4 5 6/TEXT/9//0");
    }
    for (place, reading) in [(25, "11"), (whole.len() - 1, "0/1 2 3/4 5 6/TEXT//11")] {
        let mut changed = whole.clone();
        changed[place] ^= 1;
        fs::write(&file, changed).unwrap();
        assert_eq!(read(&site, if place == 25 { 1 } else { 5 }), reading);
    }
}

#[test]
fn a_writer_that_is_killed_leaves_the_old_data_set() {
    let (site, _) = written();
    let mut writer = site.command(APLSV).spawn().unwrap();
    let lines = format!("{OFFER}CTL←'SW DSN=MY.NOTES,DISP=OLD'\nCTL←7\nCTL\n");
    writer
        .stdin
        .as_ref()
        .unwrap()
        .write_all(lines.as_bytes())
        .unwrap();
    let mut answers = BufReader::new(writer.stdout.take().unwrap()).lines();
    assert_eq!(answers.next().unwrap().unwrap(), "0");
    assert_eq!(read(&site, 1), "5");
    writer.kill().unwrap();
    writer.wait().unwrap();
    assert_eq!(read(&site, 3), "0/1 2 3/4 5 6/TEXT");

    assert_eq!(
        tsio(&site, "CTL←'SW DSN=MY.NOTES,DISP=OLD'\nCTL←7\n⎕SVR 'CTL'\n"),
        "2"
    );
    assert_eq!(read(&site, 4), "0/7//0");
}
