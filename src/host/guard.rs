//! The checking of locks, which is made slow for whoever guesses.
//!
//! Argon2 needs 19 MB, so one thread does all of it in turn, and a crowd that signs on at once
//! takes neither the memory nor more than one processor. The wait between guesses belongs to
//! the number, so that more connections guess no faster.

use std::io;
use std::sync::Mutex;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::{Accounts, lock};
use crate::attention::Attention;
use crate::machine::Denial;

const FIRST_DELAY: Duration = Duration::from_millis(250);
const LONGEST_DELAY: Duration = Duration::from_secs(16);
/// Wrong guesses are forgotten after so long without one.
const MEMORY: Duration = Duration::from_secs(15 * 60);

pub struct Guard {
    jobs: Sender<Box<dyn FnOnce() + Send>>,
    guesses: Mutex<Guesses>,
}

/// For each number, how many guesses have not been right, and when the next may be made.
#[derive(Default)]
struct Guesses(FxHashMap<u32, (u32, Instant)>);

impl Guesses {
    /// Takes the turn to guess, which counts as wrong until it is known to be right. Gives the
    /// time of the next turn either way.
    fn claim(&mut self, number: u32, now: Instant) -> Result<Instant, Instant> {
        self.0.retain(|_, (_, next)| now < *next + MEMORY);
        let (wrong, next) = self.0.entry(number).or_insert((0, now));
        if now < *next {
            return Err(*next);
        }
        *next = now + LONGEST_DELAY.min(FIRST_DELAY * (1 << (*wrong).min(16)));
        *wrong += 1;
        Ok(*next)
    }
}

impl Guard {
    pub fn start() -> io::Result<Self> {
        let (jobs, queue) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        thread::Builder::new().spawn(move || queue.into_iter().for_each(|job| job()))?;
        Ok(Self {
            jobs,
            guesses: Mutex::default(),
        })
    }

    fn in_turn<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Denial> {
        let (sender, outcome) = mpsc::channel();
        drop(self.jobs.send(Box::new(move || drop(sender.send(job())))));
        outcome
            .recv()
            .map_err(|_| Denial::Failed("locks cannot be checked".into()))
    }

    pub fn hash(&self, lock: Option<&str>) -> Result<Option<String>, Denial> {
        let hash = |lock: String| self.in_turn(move || Accounts::hash(&lock))?;
        lock.map(str::to_owned).map(hash).transpose()
    }

    /// Fails, after a delay, unless the account exists and this is its key.
    pub fn check(
        &self,
        accounts: &Accounts,
        number: u32,
        key: Option<&str>,
        caller: &Attention,
    ) -> Result<(), Denial> {
        let wait_until = |time| match caller.wait(Some(time), || caller.is_hung_up().then_some(()))
        {
            Some(()) => Err(Denial::Unknown),
            None => Ok(()),
        };
        let next = loop {
            let claim = lock(&self.guesses).claim(number, Instant::now());
            match claim {
                Ok(next) => break next,
                Err(next) => wait_until(next)?,
            }
        };
        let account = accounts.find(number);
        let fits = match (account.as_ref().map(|own| own.lock.clone()), key) {
            (Ok(None), None) => true,
            (Ok(Some(hash)), Some(key)) => {
                let key = key.to_owned();
                self.in_turn(move || Accounts::fits(&key, &hash))?
            }
            _ => false,
        };
        if fits {
            lock(&self.guesses).0.remove(&number);
            return Ok(());
        }
        // The reply comes at the same time whether or not there is such an account.
        wait_until(next)?;
        account.and(Err(Denial::Unknown))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_wrong_guess_doubles_the_wait_for_that_number() {
        let (mut guesses, mut now) = (Guesses::default(), Instant::now());
        for expected in [250, 500, 1000, 2000, 4000, 8000, 16_000, 16_000] {
            let next = guesses.claim(1234, now).unwrap();
            assert_eq!((next - now).as_millis(), expected);
            assert_eq!(guesses.claim(1234, now), Err(next));
            now = next;
        }
        assert_eq!(guesses.claim(5678, now), Ok(now + FIRST_DELAY));
        now += MEMORY;
        assert_eq!(guesses.claim(1234, now), Ok(now + FIRST_DELAY));
    }
}
