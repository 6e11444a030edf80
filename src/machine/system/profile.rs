//! `⎕PROFILE`: the control of the profiler, and its reports.

use std::time::Duration;

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::{Reply, text};
use crate::array::{Kind, Value, room};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive;
use crate::workspace::{Node, Profile, Timer};

/// How many times a timer is read to calibrate it. Dyalog took a second over this.
const READINGS: u32 = 1000;

fn milliseconds(time: Duration) -> Value {
    Value::double(time.as_secs_f64() * 1000.0)
}

/// A row of a report. Of each pair, the first leaves out what was called and the second does not.
#[derive(Clone, Copy, Default)]
struct Figures {
    count: u64,
    times: [Duration; 2],
    readings: [u64; 2],
}

/// For each node. What a function's own lines take is the function's too.
fn figures(profile: &Profile) -> Vec<Figures> {
    let own = |node: &Node| Figures {
        count: node.tally.count,
        times: [profile.timer.of(node.tally.time); 2],
        readings: [node.tally.count; 2],
    };
    let mut rows: Vec<Figures> = profile.nodes.iter().map(own).collect();
    for (place, node) in profile.nodes.iter().enumerate().rev() {
        let Some(parent) = node.parent else { continue };
        let (child, parent) = (rows[place], &mut rows[parent]);
        let (called, readings) = match node.line {
            Some(_) => (
                child.times[1].saturating_sub(child.times[0]),
                child.readings[0],
            ),
            None => (child.times[1], child.count),
        };
        parent.times[0] = parent.times[0].saturating_sub(called);
        parent.readings[0] += readings;
        parent.readings[1] += child.readings[1];
    }
    rows
}

/// The nodes with their depths, each followed by what is beneath it.
fn in_tree_order(profile: &Profile) -> Vec<(usize, usize)> {
    let mut children: FxHashMap<Option<usize>, Vec<usize>> = FxHashMap::default();
    for (place, node) in profile.nodes.iter().enumerate() {
        children.entry(node.parent).or_default().push(place);
    }
    let mut beneath = |parent, depth: usize| {
        let mut places = children.remove(&parent).unwrap_or_default();
        places.sort_by_key(|&place| profile.nodes[place].line);
        places.into_iter().rev().map(move |place| (place, depth))
    };
    let (mut waiting, mut order) = (Vec::from_iter(beneath(None, 0)), Vec::new());
    while let Some((place, depth)) = waiting.pop() {
        order.push((place, depth));
        waiting.extend(beneath(Some(place), depth + 1));
    }
    order
}

/// One row for each function and line. Recursive calls are inside the outermost one's time already.
fn flattened(profile: &Profile) -> Vec<(usize, Figures)> {
    let figures = figures(profile);
    let (mut rows, mut places, mut functions) =
        (Vec::new(), FxHashMap::default(), FxHashMap::default());
    let (mut path, mut open): (Vec<usize>, Vec<usize>) = Default::default();
    for (place, depth) in in_tree_order(profile) {
        let node = &profile.nodes[place];
        let first = *functions.entry(&node.name).or_insert(rows.len());
        let row = *places.entry((&node.name, node.line)).or_insert_with(|| {
            rows.push(((first, node.line), place, Figures::default()));
            open.push(0);
            rows.len() - 1
        });
        path.drain(depth..).for_each(|left| open[left] -= 1);
        let (sum, own) = (&mut rows[row].2, figures[place]);
        sum.count += own.count;
        for side in 0..if open[row] == 0 { 2 } else { 1 } {
            sum.times[side] += own.times[side];
            sum.readings[side] += own.readings[side];
        }
        path.push(row);
        open[row] += 1;
    }
    rows.sort_by_key(|row| row.0);
    rows.into_iter()
        .map(|(_, place, sum)| (place, sum))
        .collect()
}

fn row(node: &Node, figures: Figures) -> [Value; 7] {
    [
        Value::text(&node.name),
        node.line
            .map_or_else(|| Value::ints([]), |line| Value::Int(line as i64)),
        Value::Int(figures.count as i64),
        milliseconds(figures.times[0]),
        milliseconds(figures.times[1]),
        Value::Int(figures.readings[0] as i64),
        Value::Int(figures.readings[1] as i64),
    ]
}

fn report(profile: Option<&Profile>, as_tree: bool) -> Result<Value> {
    let (columns, mut items) = (7 + usize::from(as_tree), Vec::new());
    if let Some(profile) = profile {
        room::require_array(Kind::Nested, 2 * columns * profile.nodes.len())?;
        if as_tree {
            let figures = figures(profile);
            for (place, depth) in in_tree_order(profile) {
                items.push(Value::Int(depth as i64));
                items.extend(row(&profile.nodes[place], figures[place]));
            }
        } else {
            items.extend(
                flattened(profile)
                    .into_iter()
                    .flat_map(|(place, sum)| row(&profile.nodes[place], sum)),
            );
        }
    }
    Value::from_items(smallvec![items.len() / columns, columns], items)
}

impl Machine {
    pub(super) fn profile(&mut self, request: &Value) -> Result<Reply> {
        let words: Vec<String> = text::names(request)?
            .iter()
            .map(|word| word.to_lowercase())
            .collect();
        let present = self.workspace.stopwatch.profile.as_ref();
        let timer = present.map(|own| own.timer);
        match Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["start"] => self.start_profile(timer.unwrap_or(Timer::Processor))?,
            ["start", "cpu"] => self.start_profile(Timer::Processor)?,
            ["start", "elapsed"] => self.start_profile(Timer::Elapsed)?,
            [action @ ("stop" | "clear")] => {
                let (now, stopwatch) = (self.moment(), &mut self.workspace.stopwatch);
                stopwatch.set_profiling(false, now);
                stopwatch.profile.take_if(|_| action == "clear");
            }
            ["calibrate"] => {
                let timer = timer.ok_or_else(|| ErrorKind::Domain.because("no timer has been started"))?;
                let measured = self.calibration(timer);
                if let Some(profile) = &mut self.workspace.stopwatch.profile {
                    profile.calibration = [0, 1].map(|side| profile.calibration[side].min(measured[side]));
                }
            }
            ["state"] => {}
            [form @ ("data" | "tree")] => return report(present, form == "tree").map(Reply::Value),
            _ => return Err(ErrorKind::Domain.because("the actions are start (with CPU or elapsed), stop, clear, calibrate, state, data and tree")),
        }
        let stopwatch = &self.workspace.stopwatch;
        let (timer, calibration) = match &stopwatch.profile {
            Some(own) if own.timer == Timer::Processor => ("CPU", own.calibration),
            Some(own) => ("elapsed", own.calibration),
            None => ("", Default::default()),
        };
        let words = [
            if stopwatch.is_profiling {
                "active"
            } else {
                "inactive"
            },
            timer,
        ]
        .map(Value::text);
        primitive::strand(
            words
                .into_iter()
                .chain(calibration.map(milliseconds))
                .collect(),
        )
        .map(Reply::Value)
    }

    fn start_profile(&mut self, timer: Timer) -> Result<()> {
        match &self.workspace.stopwatch.profile {
            None => {
                self.workspace.stopwatch.profile =
                    Some(Profile::new(timer, self.calibration(timer)))
            }
            Some(own) if own.timer == timer => {}
            Some(_) => {
                return Err(
                    ErrorKind::Domain.because("the profile has another timer; clear it first")
                );
            }
        }
        let (now, workspace) = (self.moment(), &mut self.workspace);
        if !workspace.stopwatch.is_profiling {
            workspace.stopwatch.set_profiling(true, now);
        }
        let indicators = workspace
            .threads
            .others
            .iter()
            .map(|thread| &thread.indicator);
        indicators
            .chain([&workspace.indicator])
            .flat_map(|own| &own.levels)
            .for_each(Self::profile_level);
        Ok(())
    }

    /// The mean time from one reading to the next, and the least step that was seen.
    fn calibration(&self, timer: Timer) -> [Duration; 2] {
        let readings: Vec<Duration> = (0..=READINGS).map(|_| timer.of(self.moment())).collect();
        let steps = readings
            .windows(2)
            .map(|pair| pair[1].saturating_sub(pair[0]));
        [
            steps.clone().sum::<Duration>() / READINGS,
            steps
                .filter(|step| !step.is_zero())
                .min()
                .unwrap_or_default(),
        ]
    }
}
