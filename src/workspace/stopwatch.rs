//! The counts and times of `⎕MONITOR` and `⎕PROFILE`.
//!
//! The stopwatch is told when a watched call reaches a line and when it returns. A call that
//! an error has cut away says nothing, so any news from a level also ends all calls above it.

use std::rc::Rc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::Function;
use crate::syntax::Name;

/// A profile stops growing here. Its storage is not the workspace's.
const MOST_NODES: usize = 1 << 20;

/// A reading of both clocks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moment {
    pub processor: Duration,
    pub elapsed: Duration,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub count: u64,
    pub time: Moment,
}

impl Tally {
    fn add(&mut self, start: Moment, end: Moment) {
        self.time.processor += end.processor.saturating_sub(start.processor);
        self.time.elapsed += end.elapsed.saturating_sub(start.elapsed);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timer {
    Processor,
    Elapsed,
}

impl Timer {
    pub fn of(self, moment: Moment) -> Duration {
        match self {
            Self::Processor => moment.processor,
            Self::Elapsed => moment.elapsed,
        }
    }
}

/// A function, or one of its lines, at one place in the tree of calls.
#[derive(Debug)]
pub struct Node {
    /// It comes before its children.
    pub parent: Option<usize>,
    pub name: Name,
    pub line: Option<usize>,
    /// The time includes that of its children.
    pub tally: Tally,
}

#[derive(Debug)]
pub struct Profile {
    pub timer: Timer,
    /// What it costs to read the timer, and its smallest step.
    pub calibration: [Duration; 2],
    pub nodes: Vec<Node>,
    places: FxHashMap<(Option<usize>, Name, Option<usize>), usize>,
}

impl Profile {
    pub fn new(timer: Timer, calibration: [Duration; 2]) -> Self {
        Self {
            timer,
            calibration,
            nodes: Vec::new(),
            places: FxHashMap::default(),
        }
    }

    fn visit(&mut self, parent: Option<usize>, name: Name, line: Option<usize>) -> Option<usize> {
        let key = (parent, name.clone(), line);
        if !self.places.contains_key(&key) && self.nodes.len() < MOST_NODES {
            self.places.insert(key.clone(), self.nodes.len());
            self.nodes.push(Node {
                parent,
                name,
                line,
                tally: Tally::default(),
            });
        }
        let place = *self.places.get(&key)?;
        self.nodes[place].tally.count += 1;
        Some(place)
    }
}

/// A call or a line that is being timed.
#[derive(Clone, Copy, Debug)]
struct Lap {
    line: usize,
    start: Moment,
    node: Option<usize>,
}

#[derive(Debug)]
struct Timed {
    /// The index of its level.
    level: usize,
    monitored: Option<Rc<Function>>,
    whole: Lap,
    line: Option<Lap>,
}

#[derive(Debug, Default)]
pub struct Stopwatch {
    pub is_profiling: bool,
    pub profile: Option<Profile>,
    /// For each thread, outermost first.
    calls: FxHashMap<u32, Vec<Timed>>,
}

fn end_lap(lap: Lap, monitored: Option<&Rc<Function>>, profile: &mut Option<Profile>, now: Moment) {
    if let Some(function) = monitored {
        let mut tally = function.tally(lap.line).get();
        tally.add(lap.start, now);
        function.tally(lap.line).set(tally);
    }
    if let Some(node) = profile
        .as_mut()
        .and_then(|own| own.nodes.get_mut(lap.node?))
    {
        node.tally.add(lap.start, now);
    }
}

impl Stopwatch {
    /// Ends the timing of a thread's calls from this level up.
    pub fn leave(&mut self, thread: u32, level: usize, now: Moment) {
        let Some(calls) = self.calls.get_mut(&thread) else {
            return;
        };
        while let Some(call) = calls.pop_if(|call| call.level >= level) {
            for lap in call.line.into_iter().chain([call.whole]) {
                end_lap(lap, call.monitored.as_ref(), &mut self.profile, now);
            }
        }
        if calls.is_empty() {
            self.calls.remove(&thread);
        }
    }

    /// Notes that a call has reached a line. One that was not being timed counts as made now.
    pub fn reach(
        &mut self,
        thread: u32,
        level: usize,
        line: usize,
        monitored: Option<&Rc<Function>>,
        name: impl FnOnce() -> Name,
        now: Moment,
    ) {
        self.leave(thread, level + 1, now);
        let calls = self.calls.entry(thread).or_default();
        let count = |line: usize| {
            if let Some(tally) = monitored.map(|function| function.tally(line)) {
                tally.update(|old| Tally {
                    count: old.count + 1,
                    ..old
                });
            }
        };
        if calls.last().is_none_or(|call| call.level != level) {
            count(0);
            let parent = calls.last().and_then(|caller| caller.line?.node);
            let profile = self.profile.as_mut().filter(|_| self.is_profiling);
            let node = profile.and_then(|profile| profile.visit(parent, name(), None));
            let whole = Lap {
                line: 0,
                start: now,
                node,
            };
            calls.push(Timed {
                level,
                monitored: monitored.cloned(),
                whole,
                line: None,
            });
        }
        let Some(call) = calls.last_mut() else { return };
        if let Some(lap) = call.line.take() {
            end_lap(lap, call.monitored.as_ref(), &mut self.profile, now);
        }
        // The function may have been edited while it was suspended.
        call.monitored = monitored.cloned();
        count(line);
        let node = call
            .whole
            .node
            .zip(self.profile.as_mut())
            .and_then(|(whole, profile)| {
                let name = profile.nodes.get(whole)?.name.clone();
                profile.visit(Some(whole), name, Some(line))
            });
        call.line = Some(Lap {
            line,
            start: now,
            node,
        });
    }

    /// Starts or stops the profile. The calls in progress take no further part in it as they are.
    pub fn set_profiling(&mut self, on: bool, now: Moment) {
        for calls in self.calls.values_mut() {
            for call in &mut *calls {
                for lap in call.line.iter_mut().chain([&mut call.whole]) {
                    end_lap(*lap, None, &mut self.profile, now);
                    lap.node = None;
                }
            }
            calls.retain(|call| call.monitored.is_some());
        }
        self.is_profiling = on;
    }
}
