//! Runs the trials of one target on a thread that another watches.
//!
//! A fault is a panic, even one that the session catches; a broken promise; or work that ATTN
//! cannot stop. A run goes on past a fault, and reports each place once.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

use super::random::Random;
use crate::array::room;
use crate::attention::Attention;
use crate::terminal::session_thread;

/// How long a line runs before ATTN is pressed.
const MOMENT: Duration = Duration::from_millis(150);
/// A step is stuck after so much of the processor's time in a long run, or of the clock's in any.
const STUCK: (Duration, Duration) = (Duration::from_secs(10), Duration::from_secs(300));
const SHOWN: usize = 3000;

/// Each is the name of a thread, where it failed, and why.
static PANICS: Mutex<Vec<(String, String, String)>> = Mutex::new(Vec::new());

#[derive(Default)]
struct Progress {
    seed: u64,
    input: Vec<u8>,
    inputs: u64,
    steps: u64,
    attention: Attention,
}

/// The worker's way to tell the watcher what it is doing.
#[derive(Clone, Default)]
pub struct Watch(Arc<Mutex<Progress>>);

impl Watch {
    /// Starts the clock again, for work that this signal should stop.
    pub fn step(&self, attention: &Attention) {
        let mut progress = self.0.lock().unwrap();
        progress.steps += 1;
        progress.attention = attention.clone();
    }

    fn describe(&self) -> String {
        let progress = self.0.lock().unwrap();
        let input = &progress.input[..progress.input.len().min(SHOWN)];
        let shown = |character: char| match character.is_control() && character != '\n' {
            true => character.escape_default().to_string(),
            false => character.to_string(),
        };
        let input: String = String::from_utf8_lossy(input).chars().map(shown).collect();
        format!("TYPEBALL_FUZZ_SEED={}\n{input}", progress.seed)
    }
}

pub struct Trial {
    pub random: Random,
    pub watch: Watch,
    /// The start of the names of the threads whose panics are this target's.
    threads: Vec<String>,
    /// A long run keeps its input here, since a stack overflow leaves no time to print it.
    keepsake: Option<PathBuf>,
    faults: BTreeMap<String, u64>,
}

impl Trial {
    /// Records what is about to be tried, and how many inputs it counts as.
    pub fn note(&self, input: &[u8], count: usize) {
        self.watch.step(&Attention::default());
        let mut progress = self.watch.0.lock().unwrap();
        progress.input = input.to_vec();
        progress.inputs += count as u64;
        if let Some(path) = &self.keepsake {
            std::fs::write(
                path,
                [format!("{}\n", progress.seed).as_bytes(), input].concat(),
            )
            .unwrap();
        }
    }

    pub fn answer_for(&mut self, threads: &str) {
        self.threads.push(threads.to_owned());
    }

    /// Does some work, and gives the place and cause of its first panic.
    pub fn attempt(&mut self, work: &mut dyn FnMut(&mut Self)) -> Option<(String, String)> {
        drop(panic::catch_unwind(AssertUnwindSafe(|| work(self))));
        let mut panics = PANICS.lock().unwrap();
        let is_own = |name: &str| self.threads.iter().any(|own| name.starts_with(own));
        let own: Vec<_> = panics.extract_if(.., |(name, ..)| is_own(name)).collect();
        own.into_iter().next().map(|(_, place, why)| (place, why))
    }

    pub fn is_known(&self, place: &str) -> bool {
        self.faults.contains_key(place)
    }

    pub fn report(&mut self, (place, cause): (String, String)) {
        if !self.is_known(&place) {
            println!("FAULT at {place}: {cause}\n{}\n", self.watch.describe());
        }
        *self.faults.entry(place).or_default() += 1;
    }
}

fn record_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let name = thread::current().name().unwrap_or("unnamed").to_owned();
        if !name.starts_with("fuzz ") || std::env::var_os("RUST_BACKTRACE").is_some() {
            usual(panic);
        }
        let place = panic.location().map(ToString::to_string);
        let cause = panic.payload_as_str().unwrap_or_default().to_owned();
        PANICS
            .lock()
            .unwrap()
            .push((name, place.unwrap_or_default(), cause));
    }));
}

fn setting(name: &str) -> Option<u64> {
    Some(std::env::var(name).ok()?.parse().expect(name))
}

fn processor_time() -> Duration {
    crate::machine::time_used(libc::CLOCK_PROCESS_CPUTIME_ID)
}

/// Makes so many trials, or as many as a long run has time for.
pub fn run(name: &str, trials: u64, mut target: Box<dyn FnMut(&mut Trial) + Send>) {
    static HOOK: Once = Once::new();
    HOOK.call_once(record_panics);
    let length = setting("TYPEBALL_FUZZ_SECONDS").map(Duration::from_secs);
    let first = setting("TYPEBALL_FUZZ_SEED").unwrap_or(1);
    let (watch, start, own) = (Watch::default(), Instant::now(), format!("fuzz {name}."));
    let mut trial = Trial {
        random: Random(0),
        watch: watch.clone(),
        threads: vec![own.clone()],
        keepsake: length.map(|_| std::env::temp_dir().join(format!("typeball-fuzz-{name}"))),
        faults: BTreeMap::new(),
    };
    let (sender, finished) = mpsc::channel();
    let work = move || {
        for made in 1.. {
            let seed = first + made - 1;
            (trial.random, trial.watch.0.lock().unwrap().seed) = (Random(seed), seed);
            room::refund(usize::MAX);
            if let Some(fault) = trial.attempt(&mut target) {
                trial.report(fault);
            }
            if length.map_or(made == trials, |length| start.elapsed() > length) {
                drop((trial.keepsake.map(std::fs::remove_file), target));
                return drop(sender.send((made, trial.faults)));
            }
        }
    };
    session_thread().name(own).spawn(work).unwrap();
    let mut step = (0, Instant::now(), processor_time());
    let (made, faults) = loop {
        match finished.recv_timeout(MOMENT / 4) {
            Err(RecvTimeoutError::Timeout) => {}
            outcome => break outcome.unwrap(),
        }
        let progress = watch.0.lock().unwrap();
        if progress.steps != step.0 {
            step = (progress.steps, Instant::now(), processor_time());
        } else if step.1.elapsed() > MOMENT {
            progress.attention.press();
            progress.attention.press();
        }
        drop(progress);
        let is_busy = length.is_some() && processor_time() - step.2 > STUCK.0;
        if is_busy || step.1.elapsed() > STUCK.1 {
            panic!("FAULT: ATTN does not stop it\n{}", watch.describe());
        }
    };
    let inputs = watch.0.lock().unwrap().inputs;
    println!(
        "{name}: {made} trials, {inputs} inputs, {:.0?}, {:.0?} of the processor",
        start.elapsed(),
        processor_time()
    );
    assert!(faults.is_empty(), "{faults:#?}");
}
