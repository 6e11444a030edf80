//! Times the real binary: `cargo bench --bench workloads [-- NAME…]`.
//!
//! First come the scripts in `workloads/`, each of which must print its checksum. Then each entry
//! of `growth.txt` is run at two sizes, to show that nothing is quadratic.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 3;
/// Ten times the size may take this many times as long: it outgrows the caches, and a sort has
/// its logarithm. A quadratic method would take a hundred.
const MOST_GROWTH: f64 = 30.0;
/// Shorter times than this are mostly noise.
const LEAST_MILLISECONDS: f64 = 5.0;

struct Run {
    milliseconds: f64,
    megabytes: f64,
    output: String,
}

fn run_once(dialect: &str, script: &str) -> Result<Run> {
    let folder = tempfile::tempdir()?;
    let (input, output) = (folder.path().join("in"), folder.path().join("out"));
    fs::write(&input, script)?;
    let start = Instant::now();
    let child = Command::new(env!("CARGO_BIN_EXE_typeball"))
        .args(["--dialect", dialect, "--arithmetic", "ieee", "--library"])
        .args([folder.path(), &input])
        .stdin(Stdio::null())
        .stdout(File::create(&output)?)
        .spawn()?
        .id();
    let mut status = 0;
    // SAFETY: zeros are a valid `rusage`, and `wait4` writes only through the two references.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.cast_signed(), &mut status, 0, &mut usage);
        usage
    };
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    if status != 0 {
        return Err(format!("this script failed:\n{script}").into());
    }
    Ok(Run {
        milliseconds,
        megabytes: usage.ru_maxrss as f64 / 1024.0,
        output: fs::read_to_string(output)?,
    })
}

fn median_run(dialect: &str, script: &str) -> Result<Run> {
    let runs = (0..ROUNDS).map(|_| run_once(dialect, script));
    let mut runs = runs.collect::<Result<Vec<_>>>()?;
    runs.sort_by(|one, other| one.milliseconds.total_cmp(&other.milliseconds));
    Ok(runs.swap_remove(ROUNDS / 2))
}

fn time_workloads(is_wanted: impl Fn(&str) -> bool) -> Result<bool> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads");
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut all_well = true;
    println!("{:<22}{:>9}{:>7}", "workload", "ms", "MB");
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        if !is_wanted(&name) {
            continue;
        }
        let script = fs::read_to_string(&path)?;
        let note = |key: &str| script.lines().find_map(|line| line.strip_prefix(key));
        let run = median_run(note("⍝ DIALECT ").unwrap_or("aplsv"), &script)?;
        print!("{name:<22}{:>9.1}{:>7.0}", run.milliseconds, run.megabytes);
        let printed = run.output.lines().last();
        if printed != note("⍝ CHECKSUM ") {
            print!("  wrong checksum: {}", printed.unwrap_or_default());
            all_well = false;
        }
        println!();
    }
    Ok(all_well)
}

fn time_growth(is_wanted: impl Fn(&str) -> bool) -> Result<bool> {
    let mut all_well = true;
    println!(
        "\n{:<22}{:>9}{:>9}{:>9}",
        "at ten times the size", "ms", "time", "memory"
    );
    for entry in include_str!("growth.txt").lines().skip(1) {
        let [name, dialect, size, lines @ ..] = &entry.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("too few fields in {entry}").into());
        };
        if !is_wanted(name) {
            continue;
        }
        let lines = lines.join("\n");
        let small = median_run(dialect, &format!("N←{size}\n{lines}\n"))?;
        let large = run_once(dialect, &format!("N←10×{size}\n{lines}\n"))?;
        let time = large.milliseconds / small.milliseconds.max(LEAST_MILLISECONDS);
        let memory = large.megabytes / small.megabytes;
        let is_linear = time.max(memory) <= MOST_GROWTH;
        let verdict = if is_linear { "" } else { "  too steep" };
        println!(
            "{name:<22}{:>9.0}{time:>8.1}×{memory:>8.1}×{verdict}",
            large.milliseconds
        );
        all_well &= is_linear;
    }
    Ok(all_well)
}

fn main() -> Result<ExitCode> {
    let names = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"));
    let names: Vec<String> = names.collect();
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|own| own == name);
    let all_well = time_workloads(is_wanted)? & time_growth(is_wanted)?;
    Ok(ExitCode::from(u8::from(!all_well)))
}
