//! The flow of control: calls, the passage from line to line, branches and returns.

use std::rc::Rc;

use super::{Machine, line_prefix};
use crate::array::Value;
use crate::error::{ErrorKind, Result};
use crate::primitive::numeric;
use crate::syntax::{Code, Ending, Instruction, Slot};
use crate::workspace::{Activity, Binding, Call, Function, Level, Names, Operand};

impl Machine {
    #[inline]
    pub(super) fn top(&self) -> Option<&Level> {
        self.workspace.indicator.levels.last()
    }

    #[inline]
    pub(super) fn push_level(&mut self, activity: Activity, code: Option<Rc<Code>>) -> Result<()> {
        let mut depth = 0;
        if let Some(size) = self.dialect().evaluation.parser_stack {
            depth = self.top().map_or(0, Level::depth_above);
            if depth > size && !matches!(activity, Activity::Typed) {
                return Err(
                    ErrorKind::Depth.because("the calls nest deeper than this system allowed")
                );
            }
        }
        self.workspace.indicator.push(activity, code, depth)
    }

    #[inline]
    pub(super) fn pop_level(&mut self) {
        let level = self.workspace.indicator.pop(&mut self.workspace.names);
        if level
            .as_ref()
            .and_then(Level::call)
            .is_some_and(|call| call.function.localises_settings)
        {
            self.refresh_settings();
        }
    }

    /// Starts a line in the top level.
    #[inline]
    pub(super) fn begin(&mut self, code: Rc<Code>) {
        if let Some(level) = self.workspace.indicator.levels.last_mut() {
            level.code = Some(code);
            level.next = 0;
        }
    }

    /// Drops the top level's line. A function is then suspended, and `⎕` asks again.
    pub(super) fn halt(&mut self) {
        let indicator = &mut self.workspace.indicator;
        let Some(level) = indicator.levels.last_mut() else {
            return;
        };
        indicator.operands.truncate(level.operands);
        level.code = None;
        match &mut level.activity {
            Activity::Call(call) => call.suspended = true,
            Activity::Input => {}
            Activity::Typed | Activity::Execute => self.pop_level(),
        }
    }

    pub(super) fn call(&mut self, slot: Slot, arguments: u8) -> Result<()> {
        let function = self.workspace.names.get(slot).function().cloned();
        let Some(function) = function.filter(|function| function.arguments() == arguments) else {
            let name = self.workspace.names.spelling(slot);
            let wanted = if arguments == 2 {
                "takes no left argument"
            } else {
                "needs a left argument"
            };
            return Err(ErrorKind::Syntax.because(format!("{name} {wanted}")));
        };
        let left = if arguments == 2 {
            Some(self.pop_value()?)
        } else {
            None
        };
        let right = if arguments > 0 {
            Some(self.pop_value()?)
        } else {
            None
        };
        let call = Call {
            function: function.clone(),
            line: 0,
            suspended: false,
            damaged: false,
        };
        self.push_level(Activity::Call(call), None)?;
        self.hide_locals(&function, [left, right]);
        self.start_line(1, true)
    }

    /// Hides from the right, so that the leftmost use of a repeated name wins.
    #[inline]
    fn hide_locals(&mut self, function: &Function, arguments: [Option<Value>; 2]) {
        let first = usize::from(function.result.is_some());
        let mut arguments = arguments.into_iter().flatten();
        let places = first..first + usize::from(function.arguments());
        for (place, &(slot, label)) in function.locals.iter().enumerate().rev() {
            let binding = match label {
                Some(line) => Binding::Label(line),
                None if places.contains(&place) => arguments
                    .next_back()
                    .map_or(Binding::Free, Binding::Variable),
                None => Names::as_setting(slot).map_or(Binding::Free, |own| self.localised(own)),
            };
            self.workspace
                .indicator
                .hide(&mut self.workspace.names, slot, binding);
        }
        if function.localises_settings {
            self.refresh_settings();
        }
    }

    /// Goes to a line of the top function, or returns from it if there is no such line.
    #[inline]
    fn start_line(&mut self, number: i64, may_stop: bool) -> Result<()> {
        let reader = self.reader();
        let workspace = &mut self.workspace;
        let Some(level) = workspace.indicator.levels.last_mut() else {
            return Ok(());
        };
        let Activity::Call(call) = &mut level.activity else {
            return Ok(());
        };
        let number = usize::try_from(number).unwrap_or(0);
        if !call.function.has_line(number) || call.damaged {
            return self.leave();
        }
        call.line = number;
        call.suspended = false;
        if may_stop && (call.function.is_stopped(number) || self.console.attention.is_pending()) {
            return self.stop();
        }
        level.code = Some(call.function.code(number, reader, &mut workspace.names));
        level.next = 0;
        Ok(())
    }

    /// Suspends the top function before its line, for a stop or a single ATTN.
    #[cold]
    fn stop(&mut self) -> Result<()> {
        self.console.attention.clear();
        self.console.line("");
        match self.top().and_then(Level::call) {
            Some(call) if !call.function.locked => {
                let prefix = line_prefix(call);
                self.console.line(prefix.trim_end());
                self.halt();
                Ok(())
            }
            _ => Err(ErrorKind::Interrupt.because("a locked function cannot be suspended")),
        }
    }

    /// Returns from the top function, and from any damaged ones beneath it.
    fn leave(&mut self) -> Result<()> {
        loop {
            let slot = self
                .top()
                .and_then(Level::call)
                .and_then(|call| call.function.result);
            let result = match slot.map(|slot| self.workspace.names.get(slot)) {
                Some(Binding::Variable(value)) => Some(value.clone()),
                Some(Binding::Shared(shared)) => shared.latest()?,
                _ => None,
            };
            self.pop_level();
            if !self
                .top()
                .and_then(Level::call)
                .is_some_and(|caller| caller.damaged)
            {
                return self.deliver(result.map_or(Operand::Omitted, Operand::Value), false);
            }
        }
    }

    /// Hands the result of a call to the line that waits for it.
    #[inline]
    pub(super) fn deliver(&mut self, result: Operand, shy: bool) -> Result<()> {
        let Some(code) = self.top().and_then(|level| level.code.as_ref()) else {
            return self.deliver_to_no_line(result);
        };
        if code.verified.get() != self.workspace.names.epoch() {
            self.revise_line()?;
        }
        self.push_operand(result);
        self.shy = shy;
        Ok(())
    }

    /// A workspace from a tape does not say how far its pendent lines had come.
    #[cold]
    fn deliver_to_no_line(&mut self, result: Operand) -> Result<()> {
        match self.top() {
            Some(level) if level.call().is_some_and(|call| !call.suspended) => {
                let cause = "the file that this workspace came from does not say how far this line \
                             had come; branch to it to run it again";
                Err(ErrorKind::Nonce.because(cause).notable())
            }
            top => {
                if top.is_some_and(|level| matches!(level.activity, Activity::Typed)) {
                    self.pop_level();
                }
                match result {
                    Operand::Omitted => Ok(()),
                    result => self.show("", result),
                }
            }
        }
    }

    /// A call may have changed what the names further left mean. The line is then compiled
    /// again, with the classes of the names already passed left as they were.
    #[cold]
    fn revise_line(&mut self) -> Result<()> {
        let reader = self.reader();
        let names = &mut self.workspace.names;
        let Some(level) = self.workspace.indicator.levels.last_mut() else {
            return Ok(());
        };
        let Some(code) = &level.code else {
            return Ok(());
        };
        if code.assumptions_hold(names) {
            if code.reader == reader {
                code.verified.set(names.epoch());
            }
            return Ok(());
        }
        let settled = code.settled_before(level.next);
        let revised = Code::compile(code.text.clone(), code.reader, code.place, names, &settled);
        level.next = revised
            .after_call(code.call_before(level.next))
            .ok_or_else(|| ErrorKind::Syntax.because("a name changed its meaning in mid-line"))?;
        level.code = Some(Rc::new(revised));
        Ok(())
    }

    #[inline]
    pub(super) fn is_tracing(&self) -> bool {
        self.top()
            .and_then(Level::call)
            .is_some_and(|call| call.function.is_traced(call.line))
    }

    /// Ends a statement that is not a branch.
    #[inline]
    pub(super) fn finish(&mut self, ending: Ending) -> Result<()> {
        let result = if ending == Ending::Nothing {
            Operand::Omitted
        } else {
            self.pop()
        };
        let shy = ending == Ending::Assigned || ending == Ending::Returned && self.shy;
        let has_value = !matches!(result, Operand::Omitted);
        match self.top().map(|level| &level.activity) {
            Some(Activity::Call(call)) => {
                let line = call.line as i64;
                if call.function.is_traced(call.line) && ending != Ending::Nothing {
                    self.show(&line_prefix(call), result)?;
                } else if has_value && !shy {
                    self.show("", result)?;
                }
                self.start_line(line + 1, true)
            }
            Some(Activity::Execute) => {
                self.pop_level();
                self.deliver(result, shy)
            }
            Some(Activity::Input) if has_value => self.answer(result),
            _ => {
                if has_value && !shy {
                    self.show("", result)?;
                }
                self.halt();
                Ok(())
            }
        }
    }

    pub(super) fn branch(&mut self) -> Result<()> {
        let value = self.pop_value()?;
        if self.workspace.indicator.awaits_input() {
            return self.answer(Operand::Value(value));
        }
        if value.rank() > 1 {
            return Err(ErrorKind::Rank.because("a branch needs a scalar or a vector"));
        }
        let target = if value.is_empty() {
            None
        } else {
            Some(numeric::integer(&value, &self.context)?)
        };
        if let Some(call) = self
            .top()
            .and_then(Level::call)
            .filter(|_| self.is_tracing())
        {
            self.show(&line_prefix(call), Operand::Value(value))?;
        }
        self.jump(target)
    }

    /// Branches to a line, or goes on if there is none.
    #[inline]
    pub(super) fn jump(&mut self, target: Option<i64>) -> Result<()> {
        match self.top().and_then(Level::call) {
            Some(call) => self.start_line(target.unwrap_or(call.line as i64 + 1), true),
            None => self.jump_from_outside(target),
        }
    }

    /// A branch in a typed line resumes the suspended function. One under `⍎` is its caller's.
    fn jump_from_outside(&mut self, target: Option<i64>) -> Result<()> {
        while self
            .top()
            .is_some_and(|level| matches!(level.activity, Activity::Execute))
        {
            self.pop_level();
            let next = self
                .top()
                .and_then(|level| level.code.as_ref()?.instructions.get(level.next));
            if target.is_none() || !matches!(next, Some(Instruction::Finish(_))) {
                return self.deliver(Operand::Omitted, false);
            }
        }
        match self.top().map(|level| &level.activity) {
            Some(Activity::Call(_)) => self.jump(target),
            Some(Activity::Input) => self.answer(Operand::Value(Value::ints(target))),
            _ => {
                self.pop_level();
                match self.top().and_then(Level::call) {
                    Some(call) => {
                        let resumed = call.line as i64;
                        let line = target.unwrap_or(resumed + 1);
                        self.start_line(line, line != resumed)
                    }
                    None => Ok(()),
                }
            }
        }
    }

    /// `→` alone abandons what was begun since the last suspension. Typed at one, it
    /// abandons that too.
    pub(super) fn escape(&mut self) {
        while self
            .top()
            .is_some_and(|level| matches!(level.activity, Activity::Execute))
        {
            self.pop_level();
        }
        if self
            .top()
            .is_some_and(|level| matches!(level.activity, Activity::Typed))
        {
            self.pop_level();
            self.pop_level();
        }
        self.unwind();
    }

    /// Abandons every level above the last suspension.
    pub fn unwind(&mut self) {
        while self.top().is_some_and(|level| !level.is_suspended()) {
            self.pop_level();
        }
    }
}
