//! The file readers: foreign formats, and what typeball itself keeps in a library.

use std::sync::LazyLock;

use super::campaign::{Trial, run};
use super::typist::{DAMAGE, Script};
use super::{corpus, evaluator};
use crate::array::room;
use crate::dialect::ALL;
use crate::library::{self, FORMATS, Format};
use crate::syntax::Reader;

const LARGEST_SAMPLE: u64 = 40_000;
/// What is typed once a damaged file has been loaded.
const PROBES: &str = ")FNS¶)VARS¶)SIV¶∇F[⎕]∇¶A¶X¶→⎕LC¶→1¶F 1¶→";

/// A format, and good files in it.
type Samples = (&'static Format, Vec<Vec<u8>>);

static SAMPLES: LazyLock<Vec<Samples>> = LazyLock::new(|| {
    let paths = corpus::files("tests/samples").into_iter();
    let paths = paths
        .filter(|path| !corpus::is_cases(path) && path.metadata().unwrap().len() < LARGEST_SAMPLE);
    let mut files = library::tests::samples();
    files.extend(paths.map(|path| std::fs::read(path).unwrap()));
    let of = |format: &&'static Format| {
        let is_own = |file: &&Vec<u8>| library::tests::format_of(file) == Some(format.name);
        let own: Vec<_> = files.iter().filter(is_own).cloned().collect();
        assert!(!own.is_empty(), "{} has no sample", format.name);
        (*format, own)
    };
    FORMATS.iter().map(of).collect()
});

fn read_a_file(trial: &mut Trial) {
    room::set_size(1 << 22);
    let (format, files) = trial.random.pick(&SAMPLES);
    let mut bytes = trial.random.pick(files).clone();
    trial.random.damage(&mut bytes);
    trial.note(&bytes, 1);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(trial.random.word("w w w w.apla w.aplf"));
    std::fs::write(&path, bytes).unwrap();
    let from = Some(*format).filter(|_| trial.random.one_in(2));
    let dialect = *trial.random.pick(ALL);
    let reader = Reader::period(dialect);
    let Ok((_, contents)) = library::read_path(&path, from, reader) else {
        return;
    };
    let to = trial.random.pick(FORMATS);
    drop(library::write_file(
        &folder.path().join("out"),
        to,
        &contents.workspaces,
        reader,
    ));
    drop(contents);
    let lines = PROBES.split('¶').map(str::to_owned).collect();
    let script = Script::new(dialect, lines, &mut trial.random);
    script.session(folder.path(), &trial.watch, &|session| {
        drop(session.load_file(&path, from))
    });
}

#[test]
fn foreign_files() {
    run("files", 150, Box::new(read_a_file));
}

/// Workspaces, component files and data sets are damaged while a session uses them.
fn damage_the_library(trial: &mut Trial) {
    let random = &mut trial.random;
    let case = corpus::case(random);
    let mut script = match random.one_in(2) {
        true => evaluator::script(case.dialect, random),
        false => Script::new(case.dialect, case.lines.clone(), random),
    };
    let lines = &mut script.lines;
    lines.insert(
        random.below(lines.len()),
        format!("{DAMAGE}{}", random.next()),
    );
    lines.extend([")SAVE W", ")WSID W"].map(String::from));
    for _ in 0..6 {
        let again = format!(
            ")WSID W¶)SAVE¶{DAMAGE}{}¶)COPY W¶)LOAD W¶)SIV¶→⎕LC",
            random.next()
        );
        lines.extend(again.split('¶').map(str::to_owned));
    }
    lines.extend(PROBES.split('¶').map(str::to_owned));
    script.try_out(trial);
}

#[test]
fn library_files() {
    run("library", 12, Box::new(damage_the_library));
}
