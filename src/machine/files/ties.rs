//! A table of tied files, in the order of their tying.

use super::events;
use crate::error::{Error, ErrorKind, Result};

/// Each tie is an open file, and the users of a host share the process's allowance of those.
const MOST_TIES: usize = 256;

pub struct Tie<T> {
    pub number: i64,
    /// As it was given.
    pub name: String,
    pub file: T,
}

pub struct Ties<T> {
    /// 1 if the numbers are positive, ¯1 if they are negative.
    sign: i64,
    ties: Vec<Tie<T>>,
}

impl<T> Ties<T> {
    pub fn new(sign: i64) -> Self {
        let ties = Vec::new();
        Self { sign, ties }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Tie<T>> {
        self.ties.iter()
    }

    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.ties.iter_mut().map(|tie| &mut tie.file)
    }

    fn position(&self, number: i64) -> Option<usize> {
        self.ties.iter().position(|tie| tie.number == number)
    }

    /// The number for a new tie. For 0 it is the free one nearest to 0.
    pub fn vacancy(&self, mut number: i64) -> Result<i64> {
        if number.signum() == -self.sign || i32::try_from(number).is_err() {
            let cause = "a native file's tie number is negative, and a component file's positive";
            return Err(ErrorKind::Domain.because(cause));
        }
        if self.position(number).is_some() {
            return Err(events::TIE.because(format!("the tie number {number} is in use")));
        }
        if self.ties.len() >= MOST_TIES {
            return Err(events::TIE_QUOTA.because(format!("at most {MOST_TIES} can be tied")));
        }
        while number == 0 || self.position(number).is_some() {
            number += self.sign;
        }
        Ok(number)
    }

    pub fn add(&mut self, number: i64, name: String, file: T) {
        self.ties.push(Tie { number, name, file });
    }

    pub fn get(&mut self, number: i64) -> Result<&mut Tie<T>> {
        let position = self.position(number).ok_or_else(|| untied(number))?;
        Ok(&mut self.ties[position])
    }

    /// The file of a tie, which must have been made with just this name.
    pub fn named(&mut self, number: i64, name: &str) -> Result<&mut T> {
        let tie = self.get(number)?;
        if tie.name != name {
            return Err(events::NAME.because(format!("the file was tied as {}", tie.name)));
        }
        Ok(&mut tie.file)
    }

    pub fn remove(&mut self, number: i64) -> Option<T> {
        Some(self.ties.remove(self.position(number)?).file)
    }

    /// Unties those of the numbers that are tied, and gives them. Each file is synced first,
    /// and with no numbers all are.
    pub fn untie(
        &mut self,
        numbers: &[i64],
        sync: fn(&mut T) -> std::io::Result<()>,
    ) -> Result<Vec<i64>> {
        let concerned = |tie: &&mut Tie<T>| numbers.is_empty() || numbers.contains(&tie.number);
        let synced =
            (self.ties.iter_mut().filter(concerned)).try_for_each(|tie| sync(&mut tie.file));
        let numbers = numbers.iter().copied();
        let untied = numbers.filter(|&number| self.remove(number).is_some());
        let untied = untied.collect();
        synced.map(|()| untied).map_err(events::of)
    }
}

fn untied(number: i64) -> Error {
    events::TIE.because(format!("no file is tied to {number}"))
}
