//! Good input, from which bad input is made: the transcripts' typed lines, and sample files.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::random::Random;
use crate::dialect::Dialect;

pub struct Case {
    pub dialect: &'static Dialect,
    pub lines: Vec<String>,
}

/// The files under a folder, in order of name.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let within = |path: PathBuf| match path.is_dir() {
        true => files_under(&path),
        false => vec![path],
    };
    let mut files: Vec<_> = entries.flat_map(|entry| within(entry.path())).collect();
    files.sort();
    files
}

/// The files of one of the project's folders, and of the corpus that a long run names.
pub fn files(own: &str) -> Vec<PathBuf> {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join(own);
    let more = std::env::var_os("TYPEBALL_FUZZ_CORPUS").unwrap_or_default();
    let folders = std::iter::once(own).chain(std::env::split_paths(&more));
    folders.flat_map(|folder| files_under(&folder)).collect()
}

pub fn is_cases(path: &Path) -> bool {
    path.extension().is_some_and(|own| own == "cases")
}

fn cases_in(text: &str) -> Vec<Case> {
    let options = text.lines().filter(|line| line.starts_with("#!"));
    let dialect = options
        .flat_map(str::split_whitespace)
        .find_map(Dialect::named);
    let case = |text: &str| Case {
        dialect: dialect.unwrap_or(Dialect::default()),
        lines: (text.lines().filter_map(|line| line.strip_prefix("> ")))
            .map(str::to_owned)
            .collect(),
    };
    let cases = text.split("\n=== ").map(case);
    cases.filter(|case| !case.lines.is_empty()).collect()
}

/// A file is chosen first, so that a topic with few cases has its turn.
pub fn case(random: &mut Random) -> &'static Case {
    static TOPICS: LazyLock<Vec<Vec<Case>>> = LazyLock::new(|| {
        let paths = files("tests/cases")
            .into_iter()
            .filter(|path| is_cases(path));
        let topics = paths.map(|path| cases_in(&std::fs::read_to_string(path).unwrap()));
        topics.filter(|cases| !cases.is_empty()).collect()
    });
    let topic = random.pick(&TOPICS);
    random.pick(topic)
}

/// A case of this dialect, if one turns up soon.
pub fn case_in(dialect: &Dialect, random: &mut Random) -> &'static Case {
    let found = (0..20)
        .map(|_| case(random))
        .find(|own| own.dialect == dialect);
    found.unwrap_or_else(|| case(random))
}
