//! APLSF's errors: three numbered lines, which `⎕ERROR` keeps and `⎕TRAP` may hold back.
//!
//! An error passes outwards through executed text. Each `⍎` reports it and raises EXECUTE ERROR
//! in its caller; an `∊` reports it and ends the matter, with the number in its result's shape.

use super::marked::MOST_CALLERS;
use super::report::{INDENT, is_transparent, unsuspendable};
use super::system::{Reply, text};
use super::{Machine, line_prefix};
use crate::array::{Data, Value};
use crate::charset::NEWLINE;
use crate::dialect::vocabulary::{DecService, Service, Setting};
use crate::error::{Error, ErrorKind, Result};
use crate::primitive::numeric;
use crate::syntax::{Code, Fold, Instruction, Listing, Place, Role, Source, lines_of};
use crate::workspace::{Activity, Binding, Level, Operand};

const EXECUTE_ERROR: ErrorKind = ErrorKind::Event(25);
const OUTSIDE_FUNCTION: ErrorKind = ErrorKind::Event(79);
/// The most characters that `⎕ERROR` holds.
const LONGEST_REPORT: usize = 384;
const UNQUOTE: Service = Service::Dec(DecService::Unquote);

/// The token that the caret marks, and how far to the right of its start.
fn caret(code: &Code, next: usize, kind: ErrorKind) -> (usize, usize) {
    use Instruction::*;
    let last = next.saturating_sub(1);
    let mark = code.marks[last];
    let (token, offset) = match code.instructions[last] {
        Fetch(_) | Setting(_) | Assign(_) | AssignSetting(_) if kind != EXECUTE_ERROR => {
            (mark.taken, 1)
        }
        Fail(_) if mark.own != mark.taken => (mark.own, 1),
        Reduce { .. } | Scan { .. } => (mark.own, 0),
        _ => (mark.taken, 0),
    };
    (token as usize, offset)
}

impl Level {
    /// Whether its line waits for the value of `∊` or `⊥`.
    pub fn awaits_unquote(&self) -> bool {
        let call = || {
            self.code
                .as_ref()?
                .instructions
                .get(self.next.checked_sub(1)?)
        };
        matches!(
            call(),
            Some(Instruction::Service {
                service: UNQUOTE,
                ..
            })
        )
    }
}

impl Machine {
    pub(super) fn awaits_unquote(&self) -> bool {
        self.top().is_some_and(Level::awaits_unquote)
    }

    /// Whether the top level is the text of `∊`, rather than of `⍎`.
    fn is_unquoted(&self) -> bool {
        matches!(&self.workspace.indicator.levels[..], [.., caller, top]
            if matches!(top.activity, Activity::Execute) && caller.awaits_unquote())
    }

    fn echoes(&self) -> bool {
        !self.workspace.particulars.terse
    }

    pub(super) fn report_numbered(&mut self, error: &Error) {
        let is_executed = |top: &Activity| matches!(top, Activity::Execute);
        let interrupts = error.kind() == ErrorKind::Interrupt;
        if interrupts {
            self.leave_transparent();
        }
        let (mut raised, mut report) = (error.clone(), Vec::new());
        while self.top_is(is_executed) {
            let is_unquoted = self.is_unquoted();
            if is_unquoted || report.len() < 3 * MOST_CALLERS {
                report.extend(self.three_lines(&raised, if is_unquoted { "∊ " } else { "⍎ " }));
            }
            if is_unquoted {
                return self.end_unquote(error, &raised, &report);
            }
            self.pop_level();
            raised = EXECUTE_ERROR.because("the executed text failed");
        }
        let inner = report.len();
        report.extend(self.three_lines(&raised, ""));
        self.keep_report(&report);
        if !interrupts && self.spring_trap() {
            return;
        }
        self.explain(error);
        let shown = if self.echoes() {
            &report[..]
        } else {
            &report[inner..=inner]
        };
        shown.iter().for_each(|line| self.console.line(line));
        self.suspend();
    }

    /// The program goes on, so the run has not failed unless the error is printed.
    fn end_unquote(&mut self, first: &Error, raised: &Error, report: &[String]) {
        self.keep_report(report);
        if self.echoes() {
            self.explain(first);
            report.iter().for_each(|line| self.console.line(line));
        }
        self.pop_level();
        let number = (self.dialect().evaluation.event_number)(raised.kind());
        let result = Value::new([0, number.into()].as_slice().into(), Data::Ints(Vec::new()));
        if let Err(error) = self.deliver(Operand::Value(result), false) {
            self.report(&error);
        }
    }

    fn three_lines(&self, error: &Error, origin: &str) -> Vec<String> {
        let number = (self.dialect().evaluation.event_number)(error.kind());
        let mut lines = vec![format!("{number:3} {origin}{}", self.message(error))];
        lines.extend(self.numbered_line(error.kind()));
        lines
    }

    /// Puts the lines of a report in `⎕ERROR`.
    pub fn keep_report(&mut self, lines: &[String]) {
        let text: String = lines.iter().map(|line| line.clone() + "\n").collect();
        let text = text
            .replace(NEWLINE, "\r\u{b}")
            .chars()
            .take(LONGEST_REPORT)
            .collect();
        self.bind_setting(
            Setting::Report,
            Binding::Variable(Value::vector(Data::Chars(text))),
        );
    }

    /// The top level's statement, and a caret. Of a locked function there is only the place.
    pub(super) fn numbered_line(&self, kind: ErrorKind) -> Vec<String> {
        let Some(level) = self.top() else {
            return Vec::new();
        };
        let prefix = level.call().map(|call| line_prefix(call, self.dialect()));
        let code = level
            .code
            .as_ref()
            .filter(|_| unsuspendable(level).is_none());
        let Some(code) = code else {
            return Vec::from_iter(prefix.map(|prefix| prefix.trim_end().to_owned()));
        };
        let (source, range) = (&code.source, code.source.parts[code.part].tokens.clone());
        let unreadable = source.unreadable(code.part).map(|(token, _)| token);
        if prefix.is_none() && (unreadable.is_some() || code.role() == Role::Request) {
            return self.as_read(source, range.start, unreadable.unwrap_or(range.start));
        }
        let tokens = &source.tokens[range.clone()];
        let mut line = prefix.unwrap_or(format!("{INDENT} "));
        if Listing::is_outdented(tokens, source.reader) {
            line.pop();
        }
        let (token, offset) =
            unreadable.map_or_else(|| caret(code, level.next, kind), |own| (own, 0));
        let listing = self.listing(&source.text, tokens, Fold::NONE);
        let place = listing.carets.get(token.saturating_sub(range.start));
        let text = listing.segments.concat();
        let column = place.map_or(text.chars().count(), |&(_, column)| column);
        let before = line.clone() + &String::from_iter(text.chars().take(column));
        let before =
            before.rsplit(NEWLINE).next().unwrap_or_default().to_owned() + &" ".repeat(offset);
        vec![
            (line + &text).trim_end().to_owned(),
            self.console.caret_under(&before),
        ]
    }

    /// A line that never became tokens is echoed as it stands.
    fn as_read(&self, source: &Source, first: usize, faulty: usize) -> Vec<String> {
        let [start, fault] = [first, faulty].map(|token| source.tokens[token].start);
        let text: Vec<char> = source.text.chars().skip(start).collect();
        let line = lines_of(&text).into_iter().next().unwrap_or_default();
        let before = String::from_iter(&text[..fault - start]);
        vec![
            format!("{INDENT}{line}"),
            self.console.caret_under(&format!("{INDENT}{before}")),
        ]
    }

    /// Suspends the function that has failed and starts the text of `⎕TRAP`, if there is any.
    fn spring_trap(&mut self) -> bool {
        let text = self
            .setting(Setting::Trap)
            .and_then(|own| text::vector(&own));
        let Some(text) = text.ok().filter(|text| !text.is_empty()) else {
            return false;
        };
        // What a trap's text calls is not caught by that same trap, which would never end.
        let (indicator, slot) = (
            &self.workspace.indicator,
            self.workspace.names.setting(Setting::Trap),
        );
        let nearest = indicator
            .levels
            .iter()
            .enumerate()
            .rev()
            .find(|(index, level)| {
                matches!(level.activity, Activity::Trap | Activity::Typed)
                    || indicator
                        .shadows_of(*index)
                        .any(|shadow| shadow.slot == slot)
            });
        let is_sprung = nearest.is_some_and(|(_, level)| matches!(level.activity, Activity::Trap));
        if is_sprung || self.top().and_then(Level::call).is_none() {
            return false;
        }
        self.halt();
        let pushed = self.push_level(Activity::Trap).is_ok();
        if pushed {
            self.begin_source(self.source(&text, Place::Statement), 0);
        }
        pushed
    }

    /// The index of the function in whose name the top line runs, unless that is under `∊`.
    fn acting_function(&self) -> Option<usize> {
        let levels = &self.workspace.indicator.levels;
        let index = levels.iter().rposition(|level| {
            level.awaits_unquote()
                || !is_transparent(level) && !matches!(level.activity, Activity::Trap)
        })?;
        (levels[index].is_function() && !levels[index].awaits_unquote()).then_some(index)
    }

    fn keep_levels(&mut self, count: usize) {
        while self.workspace.indicator.levels.len() > count {
            self.pop_level();
        }
    }

    /// `⎕SIGNAL`: the error is raised in the caller's line.
    pub(super) fn signal_numbered(
        &mut self,
        message: Option<&Value>,
        number: &Value,
    ) -> Result<Reply> {
        let message = message.map(text::vector).transpose()?;
        let number = Some(number)
            .filter(|own| own.len() == 1)
            .map(|own| numeric::integer(own, &self.context));
        let kind = number
            .transpose()?
            .and_then(|own| u16::try_from(own).ok())
            .map(ErrorKind::Event);
        let kind = kind.filter(|&kind| !(self.dialect().evaluation.messages)(kind).is_empty());
        let kind = kind.ok_or_else(|| {
            ErrorKind::Domain.because("the number must be that of an error, or from 500 to 999")
        })?;
        let mut error = kind.because("it was signalled with ⎕SIGNAL");
        if let (ErrorKind::Event(500..), Some(message)) =
            (kind, message.filter(|own| !own.is_empty()))
        {
            error = error.with_message(message);
        }
        if let Some(index) = self.acting_function() {
            self.keep_levels(index);
        }
        Err(error)
    }

    /// `⎕BREAK`.
    pub(super) fn break_with(&mut self, value: &Value) -> Result<Reply> {
        let index = self.acting_function();
        let index =
            index.ok_or_else(|| OUTSIDE_FUNCTION.because("only a function can be suspended"))?;
        self.show("", Operand::Value(value.clone()))?;
        self.keep_levels(index + 1);
        self.suspend();
        Ok(Reply::Pending)
    }
}
