//! Finds, by experiment, the rules that make two systems answer a line differently.
//!
//! The older system takes the newer one's rules one at a time, until it is the newer one. The
//! line is run in these halfway systems, which are searched by bisection, and a rule is blamed
//! if the answer changes where it is taken. So no line has to be foreseen.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::rules::{RULES, Rule};
use super::trial::{Bench, Printed};
use crate::dialect::Dialect;

/// The order in which a line meets the rules. Those of any other aspect come after these.
const ASPECTS: [&str; 7] = [
    "typing",
    "syntax",
    VOCABULARY,
    "structure",
    "arithmetic",
    "settings",
    "display",
];
const VOCABULARY: &str = "vocabulary";

#[derive(Clone, Copy)]
pub enum Cause {
    Rule(&'static Rule),
    /// The meanings of glyphs, system names and commands.
    Vocabulary,
    /// The line reads `⎕ML`.
    Level,
    /// The line gives another answer each time.
    Chance,
    /// The search ran out of time.
    Unfinished,
}

impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rule(one), Self::Rule(other)) => std::ptr::eq(*one, *other),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// Each change that leads from one system to another, with the system that it makes.
type Path = [(Cause, Dialect)];

/// Dialects live for ever, so each of the few paths is made once.
fn path(from: &'static Dialect, to: &'static Dialect) -> &'static Path {
    static PATHS: Mutex<Vec<([i64; 2], &Path)>> = Mutex::new(Vec::new());
    let mut paths = PATHS.lock().unwrap_or_else(PoisonError::into_inner);
    let ends = [from.level, to.level];
    if let Some(&(_, path)) = paths.iter().find(|known| known.0 == ends) {
        return path;
    }
    let rules = RULES.iter().filter(|rule| rule.differs(from, to));
    let mut changes: Vec<_> = rules.map(Cause::Rule).chain([Cause::Vocabulary]).collect();
    changes.sort_by_key(|change| {
        let aspect = match change {
            Cause::Rule(rule) => rule.aspect(),
            _ => VOCABULARY,
        };
        let place = ASPECTS.iter().position(|&known| known == aspect);
        place.unwrap_or(ASPECTS.len())
    });
    let mut halfway = from.clone();
    let mut path = Vec::new();
    for change in changes {
        match change {
            Cause::Rule(rule) => (rule.adopt)(&mut halfway, to),
            _ => halfway.system = to.system,
        }
        path.push((change, halfway.clone()));
    }
    path.push((Cause::Level, to.clone()));
    let path = &*path.leak();
    paths.push((ends, path));
    path
}

/// One system, and what it printed.
pub type Answer<'a> = (&'static Dialect, &'a Printed);

struct Search<'a> {
    bench: &'a Bench,
    line: &'a str,
    path: &'static Path,
    deadline: Instant,
    /// Whether the look of an error's report is part of the difference.
    minds_reports: bool,
    causes: Vec<Cause>,
}

pub fn blame(bench: &Bench, line: &str, old: Answer, new: Answer) -> Result<Vec<Cause>, String> {
    if [old, new].iter().any(|answer| answer.1.cut.is_some()) {
        return Ok(vec![Cause::Unfinished]);
    }
    if bench.run(old.0, &[line])? != *old.1 {
        return Ok(vec![Cause::Chance]);
    }
    let mut search = Search {
        bench,
        line,
        path: path(old.0, new.0),
        deadline: Instant::now() + bench.limit,
        minds_reports: old.1.error.is_some() && old.1.error == new.1.error,
        causes: Vec::new(),
    };
    search.between((0, old.1), (search.path.len(), new.1))?;
    Ok(search.causes)
}

impl Search<'_> {
    /// Each end is a number of changes, and the answer after so many.
    fn between(&mut self, low: (usize, &Printed), high: (usize, &Printed)) -> Result<(), String> {
        let is_same = match (&low.1.error, &high.1.error) {
            (Some(one), Some(other)) if !self.minds_reports => gist(one) == gist(other),
            _ => low.1.text == high.1.text,
        };
        if is_same {
            return Ok(());
        }
        let middle = low.0.midpoint(high.0);
        if middle == low.0 {
            self.causes.push(self.path[middle].0);
        } else if Instant::now() > self.deadline {
            self.causes.push(Cause::Unfinished);
        } else {
            let printed = self.bench.run(&self.path[middle - 1].1, &[self.line])?;
            self.between(low, (middle, &printed))?;
            self.between((middle, &printed), high)?;
        }
        Ok(())
    }
}

/// A cause without the advice that follows it.
fn gist(cause: &str) -> &str {
    cause.split(';').next().unwrap_or(cause)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialect::ALL;
    use crate::workspace::Arithmetic;

    #[test]
    fn every_halfway_system_can_run() {
        let lines = [
            "5?52",
            "?1E9",
            "2 2⍴÷⍳4",
            "⍕¯1E20 0.5",
            "+/¨(1 2)(3 4)",
            "⊂'AB'",
            "0÷0",
            "⍎'1+'",
            ")SI",
            "⎕CT",
        ];
        let bench = Bench::clear(ALL[0], Arithmetic::Period);
        for (from, to) in ALL.iter().zip(&ALL[1..]) {
            for (_, halfway) in path(from, to) {
                assert_eq!(bench.run(halfway, &lines).unwrap().cut, None);
            }
        }
    }
}
