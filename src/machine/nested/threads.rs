//! The scheduling of threads, which are switched between lines and whenever one must wait.
//!
//! A thread that waits simply tries again at its next turn. When every thread has had a turn
//! and none has moved, time must pass, or else they are deadlocked.

use std::time::Duration;

use super::loops::damaged_loop;
use crate::array::Value;
use crate::dialect::vocabulary::ThreadService;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::system::Reply;
use crate::primitive::numeric;
use crate::workspace::{Activity, Callable, Indicator, Loop, Operand};

/// How many lines a thread runs before another has its turn.
const SLICE: u32 = 1000;
/// How long the machine rests when all that its threads wait for is the clock.
const REST: Duration = Duration::from_millis(2);
const DEADLOCK: ErrorKind = ErrorKind::Event(1008);

#[derive(Debug, Default)]
pub struct Scheduler {
    lines: u32,
    /// How many turns in a row have found their thread unable to move.
    idle: usize,
}

impl Scheduler {
    pub(super) fn note_progress(&mut self) {
        self.idle = 0;
    }
}

/// The operands of the loop of this kind in which a thread waits, if it does.
pub(super) fn waiting_in(indicator: &Indicator, wanted: Loop) -> Option<&[Operand]> {
    let top = indicator.levels.last()?;
    matches!(top.activity, Activity::Loop { kind, .. } if kind == wanted)
        .then(|| &indicator.operands[top.operands..])
}

impl Machine {
    /// Makes a thread the running one, and puts its namespace and settings in force.
    pub fn switch_thread(&mut self, id: u32) {
        self.workspace.switch_thread(id);
        self.follow_space(true);
    }

    /// Makes a thread the one that typed lines go to, if it is suspended or can be.
    pub fn attend_thread(&mut self, id: u32) -> bool {
        let threads = &self.workspace.threads;
        let Some(thread) = threads.get(id) else {
            return id == threads.current.id;
        };
        let top = thread.indicator.levels.last();
        let is_between_lines =
            top.is_some_and(|top| top.is_function() && top.code.is_some() && top.next == 0);
        if !is_between_lines && top.is_some_and(|top| !top.is_suspended()) {
            return false;
        }
        self.switch_thread(id);
        self.workspace.threads.session = id;
        if is_between_lines {
            self.halt();
        }
        true
    }

    fn next_thread(&mut self) {
        if let Some(next) = self.workspace.threads.others.front() {
            self.switch_thread(next.descent.id);
        }
    }

    /// Counts a line, and says whether another thread now has its turn.
    pub(in crate::machine) fn slice_has_ended(&mut self) -> bool {
        self.scheduler.lines += 1;
        let has_ended = self.scheduler.lines > SLICE;
        if has_ended {
            self.scheduler = Scheduler::default();
            self.next_thread();
        }
        has_ended
    }

    /// The running thread has nothing to run. Says whether the user is to be asked for a line.
    pub(in crate::machine) fn rest(&mut self) -> bool {
        let id = self.workspace.threads.current.id;
        if id != 0 && self.top().is_none() {
            self.next_thread();
            self.workspace.remove_thread(id);
            self.scheduler.note_progress();
            return false;
        }
        if self.workspace.indicator.awaits_input() {
            self.workspace.threads.session = id;
        }
        let is_session = id == self.workspace.threads.session;
        if !is_session {
            self.scheduler.idle += 1;
            self.next_thread();
        }
        is_session
    }

    /// Gives the others their turns.
    pub(super) fn wait(&mut self) -> Result<()> {
        self.scheduler.idle += 1;
        let others = &self.workspace.threads.others;
        if self.scheduler.idle > others.len() + 1 {
            self.scheduler.note_progress();
            let mut indicators = others
                .iter()
                .map(|thread| &thread.indicator)
                .chain([&self.workspace.indicator]);
            if !indicators.any(|indicator| {
                waiting_in(indicator, Loop::Delay).is_some()
                    || super::tokens::wait_will_end(indicator)
            }) {
                return Err(DEADLOCK.because("every thread waits for another, or is suspended"));
            }
            self.console.delay(REST);
        }
        self.next_thread();
        Ok(())
    }

    /// Waits, and then runs the present instruction again.
    pub(super) fn wait_and_repeat(&mut self) -> Result<()> {
        let id = self.workspace.threads.current.id;
        self.wait()?;
        let thread = self
            .workspace
            .threads
            .others
            .iter_mut()
            .find(|thread| thread.descent.id == id);
        let indicator = thread.map_or(&mut self.workspace.indicator, |thread| {
            &mut thread.indicator
        });
        indicator
            .levels
            .last_mut()
            .into_iter()
            .for_each(|level| level.next -= 1);
        Ok(())
    }

    pub(super) fn spawn(
        &mut self,
        function: &Callable,
        left: Option<Value>,
        right: Value,
    ) -> Result<()> {
        let mut indicator = Indicator::default();
        let frame = self.top().and_then(|level| level.frame.clone());
        indicator.push(
            Activity::Loop {
                kind: Loop::Thread,
                turn: 0,
            },
            self.workspace.names.current,
            frame,
        )?;
        indicator.operands.extend([
            Operand::Function(function.clone()),
            left.into(),
            Operand::Value(right),
        ]);
        let id = self.workspace.spawn(indicator);
        self.scheduler.lines = 0;
        self.deliver(Operand::Value(Value::Int(id.into())), true)
    }

    /// A result goes to the threads that wait for it, or else to the paper.
    pub(super) fn end_thread(&mut self) -> Result<()> {
        let (result, id) = (self.pop(), self.workspace.threads.current.id);
        self.pop_level();
        if self.is_awaited(id) {
            self.workspace.threads.results.insert(id, result);
        } else if result.value().is_some() && !self.shy {
            self.show("", result)?;
        }
        Ok(())
    }

    fn is_awaited(&self, id: u32) -> bool {
        let waits = self
            .workspace
            .threads
            .others
            .iter()
            .filter_map(|thread| waiting_in(&thread.indicator, Loop::Synchronise));
        waits
            .filter_map(|operands| operands.first()?.value())
            .any(|ids| ids.items().any(|own| own == Value::Int(id.into())))
    }

    /// Starts a delay during which other threads run. Its operands are its start and its length.
    pub(in crate::machine) fn start_delay(&mut self, time: Duration) -> Result<()> {
        let times = [self.world.connect_time(), time]
            .map(|time| Operand::Value(Value::double(time.as_secs_f64())));
        self.start_loop(Loop::Delay, times)
    }

    pub(super) fn delay_turn(&mut self) -> Result<()> {
        let seconds = |place| Self::real(self.own(place)?.value().ok_or_else(damaged_loop)?);
        let waited = self.world.connect_time().as_secs_f64() - seconds(0)?;
        if waited < seconds(1)? {
            return self.wait();
        }
        self.scheduler.note_progress();
        self.pop_level();
        self.deliver(
            Operand::Value(self.float((waited * 1000.0).round() / 1000.0)),
            true,
        )
    }

    pub(super) fn synchronise_turn(&mut self) -> Result<()> {
        let ids = self.own_value(0)?.ok_or_else(damaged_loop)?;
        let numbers = self.thread_numbers(&ids)?;
        if self
            .workspace
            .threads
            .all()
            .any(|thread| numbers.contains(&thread.id))
        {
            return self.wait();
        }
        self.scheduler.note_progress();
        let results = &self.workspace.threads.results;
        let values: Option<Vec<Value>> = numbers
            .iter()
            .map(|id| results.get(id)?.value().cloned())
            .collect();
        self.pop_level();
        for id in numbers {
            if !self.is_awaited(id) {
                self.workspace.threads.results.remove(&id);
            }
        }
        let result = match values {
            Some(mut only) if ids.rank() == 0 => only.pop(),
            values => values
                .map(|values| Value::from_items(ids.shape().into(), values))
                .transpose()?,
        };
        self.deliver(result.into(), false)
    }

    pub(super) fn thread_numbers(&self, ids: &Value) -> Result<Vec<u32>> {
        let number = |&id: &i64| {
            u32::try_from(id)
                .map_err(|_| ErrorKind::Domain.because("a thread's number is not negative"))
        };
        numeric::integers(ids, &self.context)?
            .iter()
            .map(number)
            .collect()
    }

    pub(in crate::machine) fn thread_service(
        &mut self,
        service: ThreadService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        let ids = right
            .map(|ids| self.thread_numbers(ids))
            .transpose()?
            .unwrap_or_default();
        let threads = &self.workspace.threads;
        let mut numbers: Vec<u32> = match service {
            ThreadService::Identity => {
                return Ok(Reply::Value(Value::Int(threads.current.id.into())));
            }
            ThreadService::Numbers => threads.all().map(|thread| thread.id).collect(),
            ThreadService::Children => threads
                .all()
                .filter(|own| own.id != 0 && ids.contains(&own.parent))
                .map(|own| own.id)
                .collect(),
            ThreadService::Synchronise => {
                let shape = right.map(|ids| ids.shape().into()).unwrap_or_default();
                let ids = Value::new(
                    shape,
                    crate::array::Data::Ints(ids.into_iter().map(i64::from).collect()),
                );
                return self
                    .start_loop(Loop::Synchronise, [Operand::Value(ids)])
                    .map(|()| Reply::Pending);
            }
            ThreadService::Kill => {
                return self.kill(ids, left.map_or(Ok(true), |left| self.condition(left))?);
            }
        };
        numbers.sort_unstable();
        Ok(Reply::Value(Value::ints(
            numbers.into_iter().map(i64::from),
        )))
    }

    fn kill(&mut self, mut doomed: Vec<u32>, with_descendants: bool) -> Result<Reply> {
        let mut threads: Vec<_> = self
            .workspace
            .threads
            .all()
            .filter(|thread| thread.id != 0)
            .collect();
        // A child's number is higher than its parent's.
        threads.sort_by_key(|thread| thread.id);
        threads.retain(|thread| {
            let dies =
                doomed.contains(&thread.id) || with_descendants && doomed.contains(&thread.parent);
            doomed.extend(dies.then_some(thread.id));
            dies
        });
        threads
            .iter()
            .for_each(|thread| self.workspace.remove_thread(thread.id));
        self.follow_space(true);
        if threads
            .iter()
            .any(|thread| thread.id == self.workspace.threads.current.id)
        {
            while self.top().is_some() {
                self.pop_level();
            }
            return Ok(Reply::Pending);
        }
        Ok(Reply::Shy(Value::ints(
            threads.iter().map(|thread| thread.id.into()),
        )))
    }
}
