//! The slow way from one line to the next, for the lines that are watched: those with a stop,
//! a return that has a stop or a trace, and all lines under a monitor or the profiler.

use std::rc::Rc;

use super::system::text;
use super::{Machine, line_prefix};
use crate::array::Value;
use crate::display;
use crate::error::Result;
use crate::primitive;
use crate::syntax::{Name, Position};
use crate::workspace::{Activity, Dfn, Function, Level, Moment, Operand};

impl Machine {
    pub(super) fn moment(&self) -> Moment {
        Moment {
            processor: self.world.processor_time(),
            elapsed: self.world.connect_time(),
        }
    }

    /// Watches a function for the profiler, until it finds that the profiler has stopped.
    #[cold]
    pub(super) fn profile_level(level: &Level) {
        match &level.activity {
            Activity::Call(call) => call.function.watch(true),
            Activity::Dfn(call) => call
                .dfn
                .as_dfn()
                .into_iter()
                .for_each(|dfn| dfn.script.watch(true)),
            _ => {}
        }
    }

    /// The top level has just been called.
    #[inline]
    pub(super) fn note_call(&mut self) {
        if self.workspace.stopwatch.is_profiling {
            self.note_return();
            self.top().into_iter().for_each(Self::profile_level);
        }
    }

    /// Ends the timing of the top level, or of whatever had its place before.
    #[cold]
    pub(super) fn note_return(&mut self) {
        let (now, workspace) = (self.moment(), &mut self.workspace);
        let level = workspace.indicator.levels.len().saturating_sub(1);
        workspace
            .stopwatch
            .leave(workspace.threads.current.id, level, now);
    }

    fn note_line(&mut self, line: usize, monitored: Option<&Rc<Function>>) {
        let (now, workspace) = (self.moment(), &mut self.workspace);
        let levels = &workspace.indicator.levels;
        let name = || {
            Name::from(
                levels
                    .last()
                    .and_then(|level| level.path(&workspace.names))
                    .unwrap_or_default(),
            )
        };
        let (thread, level) = (workspace.threads.current.id, levels.len().saturating_sub(1));
        workspace
            .stopwatch
            .reach(thread, level, line, monitored, name, now);
    }

    /// The top function has come to a statement, `from` another line or from its call.
    #[cold]
    pub(super) fn go_to_watched(
        &mut self,
        from: usize,
        (line, part): Position,
        may_stop: bool,
    ) -> Result<()> {
        let Some(function) = self
            .top()
            .and_then(Level::call)
            .map(|call| call.function.clone())
        else {
            return Ok(());
        };
        if may_stop && part == 0 && function.is_stopped(line) || self.console.attention.is_pending()
        {
            return self.stop();
        }
        let monitored = Some(&function).filter(|own| !own.attributes().monitored.is_empty());
        if monitored.is_none() && !self.workspace.stopwatch.is_profiling {
            function.watch(false);
        } else if part == 0 {
            if from == 0 {
                self.note_return();
            }
            self.note_line(line, monitored);
        }
        self.compile_and_go_to(&function, (line, part), may_stop)
    }

    /// The same for the top dfn. `from` is the statement that it was at, and whether suspended there.
    #[cold]
    pub(super) fn go_to_watched_part(
        &mut self,
        dfn: &Dfn,
        (from, resumes): (usize, bool),
        part: usize,
    ) -> Result<()> {
        let reader = self.reader();
        let Some(code) = dfn
            .script
            .watched_code(part, reader, &mut self.workspace.view())
        else {
            return self.return_from_dfn(Operand::Omitted, false);
        };
        let line = code.source.row_of(part);
        let starts_line = resumes || part == 0 || code.source.row_of(from) != line;
        let stops = dfn
            .marks
            .as_ref()
            .map(|marks| &marks.stopped)
            .filter(|stops| !stops.is_empty());
        if starts_line
            && !(resumes && from == part)
            && stops.is_some_and(|stops| stops.contains(&line))
        {
            return self.stop_dfn(dfn, line);
        }
        if !self.workspace.stopwatch.is_profiling {
            dfn.script.watch(stops.is_some());
        } else if starts_line {
            self.note_line(line, None);
        }
        self.begin(code);
        Ok(())
    }

    /// Shows a traced value with all its rows to the right of the prefix.
    pub(super) fn show_beside(&mut self, prefix: &str, value: &Value) -> Result<()> {
        let rows = text::padded_rows(&self.styled(|style| display::page(value, style))?)?;
        let (mut rows, margin) = (rows.iter(), " ".repeat(prefix.chars().count()));
        let first = format!("{prefix}{}", rows.next().map_or("", String::as_str));
        for line in [first]
            .into_iter()
            .chain(rows.map(|row| format!("{margin}{row}")))
        {
            self.show("", Operand::Value(Value::text(line.trim_end())))?;
        }
        Ok(())
    }

    fn stop_dfn(&mut self, dfn: &Dfn, line: usize) -> Result<()> {
        if !self.trap(super::flow::STOP_EVENT, Vec::new())? {
            self.console.line("");
            self.console.line(&format!(
                "{}[{line}]",
                dfn.name.as_deref().unwrap_or_default()
            ));
            self.halt();
        }
        Ok(())
    }

    #[cold]
    pub(super) fn leave_watched(&mut self, may_stop: bool) -> Result<()> {
        let dialect = self.dialect();
        let Some(call) = self
            .top_mut()
            .and_then(Level::call_mut)
            .filter(|call| !call.damaged)
        else {
            return self.leave();
        };
        let was_at_exit = std::mem::replace(&mut call.line, 0) == 0 && call.suspended;
        let (function, prefix) = (call.function.clone(), line_prefix(call, dialect));
        if may_stop && !was_at_exit && function.is_stopped(0) {
            return self.stop();
        }
        if function.is_traced(0) {
            let mut items = Vec::new();
            for &slot in &function.result {
                items.extend(self.result_in(slot)?.value().cloned());
            }
            let result = match items.len() {
                0 | 1 => items.pop().into(),
                _ => Operand::Value(primitive::strand(items)?),
            };
            self.show(&prefix, result)?;
        }
        self.note_return();
        self.leave()
    }
}
