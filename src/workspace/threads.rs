//! Threads: a state indicator each, of which one is in the workspace's hands at a time.
//!
//! Binding is shallow, so a switch takes the old thread's locals out of their slots and puts
//! the new one's in. A thread also sees the locals that its ancestors had when it was spawned.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Binding, Indicator, Names, Operand, Shadow, Workspace};
use crate::array::Value;
use crate::dialect::vocabulary::Setting;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Descent {
    pub id: u32,
    pub parent: u32,
    /// How many of its parent's shadows it sees.
    inherited: usize,
}

#[derive(Debug)]
pub struct Thread {
    pub descent: Descent,
    pub indicator: Indicator,
    /// Its `⎕TNAME`.
    pub name: Binding,
}

#[derive(Debug, Default)]
pub struct Threads {
    /// The one that is running. The base thread is 0.
    pub current: Descent,
    /// In the order of their turns.
    pub others: VecDeque<Thread>,
    /// The one that typed lines go to.
    pub session: u32,
    /// What threads have returned, until those that wait for them have taken it.
    pub results: FxHashMap<u32, Operand>,
    /// The pool of tokens, oldest first, each with its type.
    pub tokens: VecDeque<(i64, Value)>,
    last_id: u32,
}

impl Threads {
    pub fn all(&self) -> impl Iterator<Item = Descent> {
        self.others
            .iter()
            .map(|thread| thread.descent)
            .chain([self.current])
    }

    pub fn get(&self, id: u32) -> Option<&Thread> {
        self.others.iter().find(|thread| thread.descent.id == id)
    }

    /// The ancestors of the running thread from its parent up, each by its place among the
    /// others and with the number of its shadows that are seen.
    fn ancestry(&self) -> Vec<(usize, usize)> {
        let mut ancestry = Vec::new();
        let mut child = self.current;
        while child.id != 0
            && let Some(place) = self
                .others
                .iter()
                .position(|thread| thread.descent.id == child.parent)
        {
            ancestry.push((
                place,
                child
                    .inherited
                    .min(self.others[place].indicator.shadows.len()),
            ));
            child = self.others[place].descent;
        }
        ancestry
    }
}

fn exchange<'a>(names: &mut Names, shadows: impl Iterator<Item = &'a mut Shadow>) {
    for shadow in shadows {
        shadow.outer = names.bind(shadow.slot, std::mem::take(&mut shadow.outer));
    }
}

impl Workspace {
    /// Adds a thread that is a child of the running one, and gives its number.
    pub fn spawn(&mut self, indicator: Indicator) -> u32 {
        let threads = &mut self.threads;
        threads.last_id += 1;
        let descent = Descent {
            id: threads.last_id,
            parent: threads.current.id,
            inherited: self.indicator.shadows.len(),
        };
        threads.others.push_back(Thread {
            descent,
            indicator,
            name: Binding::Clear,
        });
        descent.id
    }

    /// Runs something while every slot holds its global meaning.
    fn with_locals_out(&mut self, act: impl FnOnce(&mut Threads, &mut Indicator, &mut Names)) {
        exchange(&mut self.names, self.indicator.shadows.iter_mut().rev());
        for (place, seen) in self.threads.ancestry() {
            exchange(
                &mut self.names,
                self.threads.others[place].indicator.shadows[..seen]
                    .iter_mut()
                    .rev(),
            );
        }
        act(&mut self.threads, &mut self.indicator, &mut self.names);
        for (place, seen) in self.threads.ancestry().into_iter().rev() {
            exchange(
                &mut self.names,
                self.threads.others[place].indicator.shadows[..seen].iter_mut(),
            );
        }
        exchange(&mut self.names, self.indicator.shadows.iter_mut());
    }

    /// Makes another thread the running one. The present one goes to the end of the queue.
    pub fn switch_thread(&mut self, id: u32) {
        let Some(place) = self
            .threads
            .others
            .iter()
            .position(|thread| thread.descent.id == id)
        else {
            return;
        };
        self.with_locals_out(|threads, indicator, names| {
            if let Some(mut thread) = threads.others.remove(place) {
                std::mem::swap(&mut thread.descent, &mut threads.current);
                std::mem::swap(&mut thread.indicator, indicator);
                thread.name = names.bind(names.setting(Setting::ThreadName), thread.name);
                threads.others.push_back(thread);
            }
        });
    }

    /// Ends a thread that is not running. Its children become its parent's.
    pub fn remove_thread(&mut self, id: u32) {
        let Some(place) = self
            .threads
            .others
            .iter()
            .position(|thread| thread.descent.id == id)
        else {
            return;
        };
        self.with_locals_out(|threads, _, _| {
            let Some(Thread { descent: ended, .. }) = threads.others.remove(place) else {
                return;
            };
            let descents = threads.others.iter_mut().map(|thread| &mut thread.descent);
            for child in descents
                .chain([&mut threads.current])
                .filter(|child| child.parent == id)
            {
                (child.parent, child.inherited) = (ended.parent, ended.inherited);
            }
            if threads.session == id {
                threads.session = 0;
            }
        });
    }

    /// Ends every thread but the base, which is then the running one.
    pub fn end_threads(&mut self) {
        self.switch_thread(0);
        self.threads = Threads {
            tokens: std::mem::take(&mut self.threads.tokens),
            ..Threads::default()
        };
    }
}
