//! Runs every session that is printed in the README and the manual.
//!
//! A session is a fenced block marked `apl`, with perhaps a dialect or options after that word.
//! It is the paper as `--echo` prints it. An `…` stands for the rest of a row that varies.

use std::path::Path;

use regex::Regex;

use crate::support::run;

fn agrees(written: &str, printed: &str) -> bool {
    match written.strip_suffix('…') {
        Some(start) => printed.starts_with(start),
        None => written.trim_end() == printed.trim_end(),
    }
}

/// Whichever row comes next, once the interpreter has printed all it will, must have been typed.
fn check(mark: &str, rows: &[&str]) -> Result<(), String> {
    let mut arguments = vec!["--echo"];
    arguments.extend(
        mark.trim_start()
            .starts_with(char::is_alphabetic)
            .then_some("--dialect"),
    );
    arguments.extend(mark.split_whitespace());
    let prompt = Regex::new(r"^(\[[0-9.]+\] *| {6})").unwrap();
    let (mut input, mut typed) = (String::new(), 0);
    loop {
        let paper = run(&arguments, &input).out;
        let printed = Vec::from_iter(paper.lines());
        let same = rows
            .iter()
            .zip(&printed)
            .take_while(|(row, own)| agrees(row, own))
            .count();
        if same < typed || printed[same..].iter().any(|row| !row.trim().is_empty()) {
            return Err(format!("row {} differs from:\n{paper}", same + 1));
        }
        let Some(row) = rows.get(same) else {
            return Ok(());
        };
        input += &(prompt.replace(row, "") + "\n");
        typed = same + 1;
    }
}

#[test]
fn every_printed_session_is_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = root
        .join("manuals")
        .read_dir()
        .unwrap()
        .map(|page| page.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|extension| extension == "md"));
    let (mut count, mut failures) = (0, Vec::new());
    for page in pages.chain([root.join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let mut lines = text.lines().zip(1..);
        while let Some((line, number)) = lines.next() {
            if let Some(mark) = line.strip_prefix("```apl") {
                let rows = lines
                    .by_ref()
                    .map(|line| line.0)
                    .take_while(|&row| row != "```");
                let failure = check(mark, &Vec::from_iter(rows)).err();
                failures.extend(failure.map(|why| format!("{}:{number}: {why}", page.display())));
                count += 1;
            }
        }
    }
    assert!(
        count >= 20 && failures.is_empty(),
        "{}",
        failures.join("\n")
    );
}

#[test]
fn a_false_session_is_caught() {
    assert!(check("", &["      2+2", "4"]).is_ok());
    for rows in [
        &["      2+2", "5"][..],
        &["      2+2"],
        &["      2+2", "4", "4"],
    ] {
        assert!(check("", rows).is_err(), "{rows:?}");
    }
}
