//! Runs the sessions of `tests/cases/`, whose README gives the format.

use std::path::Path;

use regex::Regex;

use crate::support::run;

#[derive(Default)]
struct Case {
    name: String,
    options: Vec<String>,
    exact: bool,
    typed: String,
    expected: Vec<String>,
}

fn read_cases(path: &Path) -> Vec<Case> {
    let mut options = Vec::new();
    let mut cases: Vec<Case> = Vec::new();
    for line in std::fs::read_to_string(path).unwrap().split('\n') {
        if let Some(title) = line.strip_prefix("=== ") {
            cases.push(Case {
                name: format!("{}: {title}", path.display()),
                options: options.clone(),
                exact: title.ends_with("| exact"),
                ..Case::default()
            });
        } else if let Some(case) = cases.last_mut() {
            match line.strip_prefix("> ").or((line == ">").then_some("")) {
                Some(typed) => case.typed += &format!("{typed}\n"),
                None => case
                    .expected
                    .push(line.strip_prefix("| ").unwrap_or(line).to_owned()),
            }
        } else if let Some(words) = line.strip_prefix("#!") {
            options.extend(words.split_whitespace().map(str::to_owned));
        }
    }
    cases
}

fn tidy(text: &str, exact: bool) -> Vec<String> {
    if exact {
        text.trim_end()
            .lines()
            .map(|line| line.trim_end().to_owned())
            .collect()
    } else {
        let squeezed = text
            .lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
        squeezed.filter(|line| !line.is_empty()).collect()
    }
}

fn matches(case: &Case, output: &str) -> bool {
    let (expected, printed) = (
        tidy(&case.expected.join("\n"), case.exact),
        tidy(output, case.exact),
    );
    if expected == printed {
        return true;
    }
    let pattern = expected.iter().map(|line| match line.as_str() {
        "..." => r"(?:.*\n)*?".to_owned(),
        line => {
            line.split("{*}")
                .map(regex::escape)
                .collect::<Vec<_>>()
                .join(".*")
                + "\n"
        }
    });
    let printed: String = printed.iter().flat_map(|line| [line, "\n"]).collect();
    Regex::new(&format!(r"\A{}\z", pattern.collect::<String>()))
        .unwrap()
        .is_match(&printed)
}

fn check_folder(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .join(name);
    let files = std::fs::read_dir(folder).unwrap();
    let cases: Vec<Case> = files
        .flat_map(|file| read_cases(&file.unwrap().path()))
        .collect();
    assert!(!cases.is_empty());
    let failure = |case: &Case| {
        let options: Vec<&str> = case.options.iter().map(String::as_str).collect();
        let done = run(&options, &case.typed);
        let passed = matches!(done.status, Some(0 | 1)) && matches(case, &done.out);
        let expected = case.expected.join("\n");
        (!passed).then(|| {
            format!(
                "{}\n-- expected\n{expected}\n-- got\n{}{}",
                case.name, done.out, done.err
            )
        })
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(
        failures.is_empty(),
        "{} of {} failed:\n{}",
        failures.len(),
        cases.len(),
        failures.join("\n")
    );
}

#[test]
fn sessions_recorded_from_apl360() {
    check_folder("apl360-recorded");
}

#[test]
fn sessions_of_our_own() {
    check_folder("own");
}
