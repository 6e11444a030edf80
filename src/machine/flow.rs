//! The passage from one statement to the next, and branches.

use std::rc::Rc;

use super::{Machine, line_prefix};
use crate::array::Value;
use crate::dialect::{ExecutedBranch, InputEscape, ReportStyle};
use crate::error::{ErrorKind, Result};
use crate::primitive::numeric;
use crate::syntax::{Code, Ending, Instruction, Place, Position, Source};
use crate::workspace::{Activity, Function, Level, Operand};

/// The events of a stop and of a single ATTN, where they can be trapped.
pub(super) const STOP_EVENT: u16 = 1001;
const ATTENTION_EVENT: u16 = 1002;

/// The work that APLSF charged for. Only typed and executed statements are counted, since
/// counting the lines of functions would slow every system down.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub statements: i64,
    pub operations: i64,
}

impl Machine {
    /// Starts a statement in the top level.
    #[inline]
    pub(super) fn begin(&mut self, code: Rc<Code>) {
        code.verified.set(self.workspace.names.epoch());
        if let Some(level) = self.top_mut() {
            level.code = Some(code);
            level.next = 0;
        }
    }

    /// Starts a statement of a text that is run just once.
    pub(super) fn begin_source(&mut self, source: Rc<Source>, part: usize) {
        let code = Code::compile(source, part, &mut self.workspace.view(), &[]);
        self.tally.statements += 1;
        self.tally.operations += code
            .instructions
            .iter()
            .filter(|own| own.is_operation())
            .count() as i64;
        self.begin(Rc::new(code));
    }

    pub(super) fn source(&self, text: &str, place: Place) -> Rc<Source> {
        Rc::new(Source::new(text.into(), self.reader(), place))
    }

    /// Goes to a statement of the top function, or returns from it if there is no such line.
    #[inline]
    pub(super) fn go_to(&mut self, (line, part): Position, may_stop: bool) -> Result<()> {
        if self
            .top()
            .is_some_and(|level| level.blocks < self.workspace.indicator.blocks.len())
        {
            self.leave_blocks((line, part));
        }
        match may_stop.then(|| self.routine_at((line, part))).flatten() {
            Some((routine, entry)) => self.run_function_routine(routine, entry),
            None => self.arrive((line, part), may_stop),
        }
    }

    /// Begins a statement of the top function with its instructions.
    #[inline]
    pub(super) fn arrive(&mut self, (line, part): Position, may_stop: bool) -> Result<()> {
        let workspace = &mut self.workspace;
        let Some(level) = workspace.indicator.levels.last_mut() else {
            return Ok(());
        };
        let Activity::Call(call) = &mut level.activity else {
            return Ok(());
        };
        if !call.function.has_line(line) || call.damaged {
            if call.function.is_watched(0) {
                return self.leave_watched(may_stop);
            }
            return self.leave();
        }
        let from = std::mem::replace(&mut call.line, line);
        call.suspended = false;
        if part == 0 && call.function.is_watched(line) || self.console.attention.is_pending() {
            return self.go_to_watched(from, (line, part), may_stop);
        }
        match call.function.script(line).kept(part) {
            Some(code)
                if code.verified.get() == workspace.names.epoch() && code.space == level.space =>
            {
                (level.code, level.next) = (Some(code), 0);
                Ok(())
            }
            _ => {
                let function = call.function.clone();
                self.compile_and_go_to(&function, (line, part), may_stop)
            }
        }
    }

    pub(super) fn compile_and_go_to(
        &mut self,
        function: &Function,
        (line, part): Position,
        may_stop: bool,
    ) -> Result<()> {
        match function
            .script(line)
            .code(part, self.reader(), &mut self.workspace.view())
        {
            Some(code) => self.begin(code),
            None => return self.go_to((line + 1, 0), may_stop),
        }
        Ok(())
    }

    /// Suspends the top function before its line, for a stop or a single ATTN.
    #[cold]
    pub(super) fn stop(&mut self) -> Result<()> {
        let event = if self.console.attention.is_pending() {
            ATTENTION_EVENT
        } else {
            STOP_EVENT
        };
        self.console.attention.clear();
        if self.trap(event, Vec::new())? {
            return Ok(());
        }
        match self.dialect().evaluation.report {
            ReportStyle::Numbered if event == ATTENTION_EVENT => {
                self.top_mut()
                    .into_iter()
                    .for_each(|level| level.code = None);
                return Err(ErrorKind::Interrupt.because("ATTN was pressed"));
            }
            ReportStyle::Numbered | ReportStyle::Marked => {}
            ReportStyle::Redisplayed | ReportStyle::AsTyped => self.console.line(""),
        }
        match self.top().and_then(Level::call) {
            Some(call) if call.function.is_suspendable() => {
                let prefix = line_prefix(call, self.dialect());
                self.console.line(prefix.trim_end());
                self.halt();
                Ok(())
            }
            _ => Err(ErrorKind::Interrupt.because("a locked function cannot be suspended")),
        }
    }

    /// What introduces the value of the top line, if it is traced.
    #[inline]
    pub(super) fn trace_prefix(&self) -> Option<String> {
        let call = self
            .top()?
            .call()
            .filter(|call| call.function.is_traced(call.line))?;
        Some(line_prefix(call, self.dialect()))
    }

    /// Ends a statement that is not a branch.
    #[inline]
    pub(super) fn finish(&mut self, ending: Ending, code: &Code) -> Result<()> {
        if ending == Ending::Assigned
            && let Some(call) = self.top().and_then(Level::call)
            && !call.function.is_traced(call.line)
        {
            self.workspace.indicator.discard();
            return self.advance(code);
        }
        let result = if ending == Ending::Nothing {
            Operand::Omitted
        } else {
            self.pop()
        };
        let shy = ending == Ending::Assigned || ending == Ending::Returned && self.shy;
        let has_value = !matches!(result, Operand::Omitted);
        match self.top().map(|level| &level.activity) {
            Some(Activity::Dfn(_)) => return self.finish_in_dfn(result, ending, shy, code),
            Some(Activity::Execute) if code.is_last => return self.end_execute(result, shy),
            Some(Activity::Input) if code.is_last && has_value => return self.answer(result),
            _ => {}
        }
        match self.trace_prefix().filter(|_| ending != Ending::Nothing) {
            Some(prefix) => self.show(&prefix, result)?,
            None if has_value && !shy => self.show("", result)?,
            None => {}
        }
        self.advance(code)
    }

    /// Goes on to the statement after this one.
    #[inline]
    pub(super) fn advance(&mut self, code: &Code) -> Result<()> {
        match self.top().map(|level| &level.activity) {
            Some(Activity::Call(call)) if code.is_last => self.go_to((call.line + 1, 0), true),
            Some(Activity::Call(call)) => self.go_to((call.line, code.part + 1), true),
            Some(Activity::Dfn(_)) => self.go_to_part(code.part + 1),
            _ if !code.is_last => {
                // An earlier statement may have switched the dialect.
                let source = Some(code.source.clone())
                    .filter(|source| source.reader.dialect == self.dialect());
                let reread = || Some(self.source(&code.source.text, code.source.place));
                let source = source
                    .or_else(reread)
                    .filter(|source| source.parts.len() == code.source.parts.len());
                self.begin_source(source.unwrap_or_else(|| code.source.clone()), code.part + 1);
                Ok(())
            }
            Some(Activity::Execute) => self.end_execute(Operand::Omitted, false),
            _ => {
                self.halt();
                Ok(())
            }
        }
    }

    /// Hands the value of executed text to the line that executed it.
    fn end_execute(&mut self, mut result: Operand, shy: bool) -> Result<()> {
        if self.dialect().syntax.executes_lines && matches!(result, Operand::List(_)) {
            self.show("", std::mem::replace(&mut result, Operand::Omitted))?;
            self.pop_level();
            let result = self.awaits_unquote().then(|| Value::ints([]));
            return self.deliver(result.into(), true);
        }
        self.pop_level();
        if matches!(result, Operand::Omitted) && self.awaits_unquote() {
            result = Operand::Value(Value::ints([]));
        }
        self.deliver(result, shy)
    }

    pub(super) fn branch(&mut self, code: &Code) -> Result<()> {
        let value = self.pop_value()?;
        if self.workspace.indicator.awaits_input() {
            return self.answer(Operand::Value(value));
        }
        let target = self.target(value)?;
        self.jump(target, code)
    }

    /// The line that a branch goes to, which is shown if it is traced.
    #[inline]
    pub(super) fn target(&mut self, mut value: Value) -> Result<Option<i64>> {
        if value.rank() > 1 {
            return Err(ErrorKind::Rank.because("a branch needs a scalar or a vector"));
        }
        let target = if value.is_empty() {
            None
        } else {
            Some(numeric::integer(&value, &self.context)?)
        };
        if let Some(mut prefix) = self.trace_prefix() {
            match self.dialect().evaluation.report {
                ReportStyle::AsTyped => prefix.push('→'),
                ReportStyle::Numbered => value = Value::ints(target),
                _ => {}
            }
            self.show(&prefix, Operand::Value(value))?;
        }
        Ok(target)
    }

    /// Branches to a line, or goes on if there is none.
    #[inline]
    pub(super) fn jump(&mut self, target: Option<i64>, code: &Code) -> Result<()> {
        match (target, self.top().map(|level| &level.activity)) {
            (Some(line @ 0..), Some(Activity::Call(_))) => self.go_to((line as usize, 0), true),
            (None, Some(Activity::Typed)) if self.dialect().evaluation.empty_branch_resumes => {
                self.pop_level();
                self.top()
                    .and_then(Level::call)
                    .map(|call| call.line)
                    .map_or(Ok(()), |line| self.go_to((line + 1, 0), true))
            }
            (None, _) => self.advance(code),
            (Some(line), _) => self.jump_from_outside(line),
        }
    }

    /// A branch in a typed line resumes the suspended function. One under `⍎` is its caller's.
    fn jump_from_outside(&mut self, target: i64) -> Result<()> {
        let rules = &self.dialect().evaluation;
        if target < 0 && rules.refuses_negative_branch {
            return Err(ErrorKind::Domain.because("no line has a negative number"));
        }
        while self.top_is(|top| matches!(top, Activity::Execute)) {
            self.pop_level();
            if self.awaits_unquote() {
                return self.deliver(Operand::Value(Value::ints([])), false);
            }
            let next = self
                .top()
                .and_then(|level| level.code.as_ref()?.instructions.get(level.next));
            if rules.executed_branch == ExecutedBranch::Always {
                self.drop_operands();
            } else if !matches!(next, Some(Instruction::Finish(_))) {
                return self.deliver(Operand::Omitted, false);
            }
        }
        let line = usize::try_from(target).unwrap_or(0);
        match self.top().map(|level| &level.activity) {
            Some(Activity::Call(_)) => self.go_to((line, 0), true),
            Some(Activity::Input) => self.answer(Operand::Value(Value::Int(target))),
            Some(Activity::Dfn(_)) => {
                Err(ErrorKind::Syntax.because("a dfn has guards, and no branches"))
            }
            _ => {
                self.pop_level();
                match self.top().map(|level| &level.activity) {
                    Some(Activity::Call(call)) => self.go_to((line, 0), line != call.line),
                    Some(Activity::Dfn(_)) => self.resume_dfn(line),
                    _ => Ok(()),
                }
            }
        }
    }

    /// `→` alone abandons what was begun since the last suspension. Typed at one, it
    /// abandons that too.
    pub(super) fn escape(&mut self) {
        while self.top_is(|top| matches!(top, Activity::Execute)) {
            self.pop_level();
        }
        let suspends = self.dialect().evaluation.input_escape == InputEscape::Suspends;
        if suspends && self.workspace.indicator.awaits_input() {
            self.pop_level();
            return self.suspend();
        }
        if self.top_is(|top| matches!(top, Activity::Typed | Activity::Trap)) {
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

    /// Empties the state indicator, and ends every thread but the base.
    pub fn reset(&mut self) {
        self.request = None;
        self.workspace.end_threads();
        while self.top().is_some() {
            self.pop_level();
        }
        self.follow_space(true);
    }
}
