//! Error reports: the message, the line, the caret, and what is left suspended.

use std::rc::Rc;

use super::Machine;
use crate::charset::NEWLINE;
use crate::dialect::vocabulary::elsewhere;
use crate::dialect::{Dialect, LockedError, ReportStyle};
use crate::error::{Error, ErrorKind};
use crate::syntax::{Code, Fold, Instruction, Listing, Name, Place, Source, TokenKind};
use crate::workspace::{Activity, Call, Level, Loop};

pub(super) const INDENT: &str = "      ";

/// How a line of a function is introduced in a report, a trace and `)SI`.
pub fn line_prefix(call: &Call, dialect: &Dialect) -> String {
    let name = &call.function.header.name;
    match (dialect.evaluation.report, name.chars().count()) {
        _ if call.damaged => INDENT.to_owned(),
        (ReportStyle::Numbered, _) => format!("{:6} ", format!("{name}[{}]", call.line)),
        (ReportStyle::Redisplayed, 1) => format!("{name}[{}]  ", call.line),
        _ => format!("{name}[{}] ", call.line),
    }
}

/// The token that the caret marks, for an error in the instruction before `next`.
fn marked_token(code: &Code, next: usize, kind: ErrorKind) -> usize {
    let last = next.saturating_sub(1);
    let mark = code.marks[last];
    (match (kind, code.instructions[last]) {
        (ErrorKind::Syntax, _) => mark.seen,
        // XM6 had backed up over the name by the time it found its stack full.
        (ErrorKind::Depth, Instruction::Call { arguments: 1, .. }) => mark.own + 1,
        _ => mark.taken,
    }) as usize
}

/// Says so if the line holds a `⎕` name that only other systems have.
fn foreign_name(source: &Source) -> Option<String> {
    source.tokens.iter().enumerate().find_map(|(index, token)| {
        let quad = index.checked_sub(1).map(|before| &source.tokens[before]);
        let name = match &token.kind {
            TokenKind::System(name) => name.to_string(),
            TokenKind::Name(name)
                if quad.is_some_and(|quad| quad.is('⎕') && quad.end == token.start) =>
            {
                format!("⎕{name}")
            }
            _ => return None,
        };
        let has = |dialect: &Dialect| dialect.system_name(&name).is_known();
        elsewhere(&name, has).filter(|_| !has(source.reader.dialect))
    })
}

/// The function that cannot be suspended, if this level is the call of one.
pub(super) fn unsuspendable(level: &Level) -> Option<Name> {
    match &level.activity {
        Activity::Call(call) if !call.function.is_suspendable() => {
            Some(call.function.header.name.clone())
        }
        Activity::Dfn(call) => {
            let dfn = call.dfn.as_dfn().filter(|dfn| !dfn.is_suspendable())?;
            Some(dfn.name.clone().unwrap_or_else(|| "{}".into()))
        }
        _ => None,
    }
}

/// Whether an error in this level is its caller's to answer for.
pub(super) fn is_transparent(level: &Level) -> bool {
    matches!(level.activity, Activity::Execute | Activity::Loop { .. })
}

impl Machine {
    /// The words for an error.
    pub fn message(&self, error: &Error) -> String {
        let rules = &self.dialect().evaluation;
        match error.message().unwrap_or((rules.messages)(error.kind())) {
            "" if error.message().is_none() => {
                format!("ERROR NUMBER {}", (rules.event_number)(error.kind()))
            }
            message => message.to_owned(),
        }
    }

    /// Deals with an error in the top level: by a trap, or else by a report and a halt.
    #[cold]
    pub(super) fn report(&mut self, error: &Error) {
        if self.console.attention.is_hung_up() || self.console.attention.is_abandoned() {
            return self.abandon_line();
        }
        let was_pressed =
            self.console.attention.is_pending() && error.kind() != ErrorKind::Interrupt;
        self.console.attention.clear();
        self.trap_or_report(error);
        // If the program goes on, as after a trap, ATTN has still to be acted on.
        if was_pressed && self.top().is_some_and(|top| top.code.is_some()) {
            self.console.attention.press();
        }
    }

    fn trap_or_report(&mut self, error: &Error) {
        while self.top_is(|top| matches!(top, Activity::Loop { kind, .. } if *kind != Loop::Thread))
        {
            self.pop_level();
        }
        if self.dialect().evaluation.report == ReportStyle::Numbered {
            return self.report_numbered(error);
        }
        let number = (self.dialect().evaluation.event_number)(error.kind());
        let mut lines = self.describe(&self.message(error), error.kind());
        // A trap that fails itself is given up, and the first error is reported.
        if self.trap(number, lines.clone()).unwrap_or(false) {
            return;
        }
        self.explain(error);
        if let Some(name) = self.unwind_locked() {
            self.console
                .terminal
                .hint(&format!("in the locked function {name}"));
            let rules = &self.dialect().evaluation;
            let message = match (error.kind(), rules.locked_error) {
                (ErrorKind::WsFull | ErrorKind::Interrupt | ErrorKind::Event(_), _) => {
                    self.message(error)
                }
                (_, LockedError::Named) => format!("{name} ERROR"),
                (_, LockedError::Domain | LockedError::Located) => {
                    (rules.messages)(ErrorKind::Domain).to_owned()
                }
            };
            lines = self.describe(&message, ErrorKind::Domain);
            self.workspace.event.report.clone_from(&lines);
        }
        lines
            .iter()
            .for_each(|line| self.console.line(line.trim_end_matches(' ')));
        if self.dialect().evaluation.report == ReportStyle::Marked {
            self.mark_callers();
        }
        if self.leave_transparent()
            && self.dialect().evaluation.report == ReportStyle::Redisplayed
            && self.top().is_some_and(Level::is_function)
        {
            self.faulty_line(ErrorKind::Domain)
                .iter()
                .for_each(|line| self.console.line(line.trim_end_matches(' ')));
        }
        self.halt();
    }

    /// Tells the cause of an error, off the paper.
    pub(super) fn explain(&mut self, error: &Error) {
        self.console.explain(error);
        let source = self
            .top()
            .and_then(|level| Some(&*level.code.as_ref()?.source));
        let may_be_foreign = matches!(
            error.kind(),
            ErrorKind::Syntax | ErrorKind::Value | ErrorKind::Event(_)
        );
        if let Some(advice) = source.filter(|_| may_be_foreign).and_then(foreign_name) {
            self.console.terminal.warn(&advice);
        }
    }

    /// Stops as an error does, but without a word: the user has gone.
    pub fn abandon_line(&mut self) {
        self.workspace.end_threads();
        self.follow_space(true);
        if self
            .top()
            .is_some_and(|level| level.code.is_some() || is_transparent(level))
        {
            self.suspend();
        }
    }

    /// Gives up the line in progress, and suspends the nearest function that may be.
    pub(super) fn suspend(&mut self) {
        self.unwind_locked();
        self.leave_transparent();
        self.halt();
    }

    /// Leaves the levels that are never suspended: `⍎`, loops, and dfns of a single line.
    /// Says whether there were any.
    pub(super) fn leave_transparent(&mut self) -> bool {
        let is_brief = |level: &Level| matches!(&level.activity, Activity::Dfn(call) if call.dfn.as_dfn().is_some_and(|dfn| !dfn.script.text.contains(NEWLINE)));
        let before = self.workspace.indicator.levels.len();
        while self
            .top()
            .is_some_and(|level| is_transparent(level) || is_brief(level))
        {
            self.pop_level();
        }
        self.workspace.indicator.levels.len() < before
    }

    /// Leaves the locked functions at the top, and gives the innermost.
    pub(super) fn unwind_locked(&mut self) -> Option<Name> {
        let mut innermost = None;
        loop {
            let levels = &self.workspace.indicator.levels;
            let owner = levels.iter().rposition(|level| !is_transparent(level));
            let Some((owner, name)) =
                owner.and_then(|owner| Some((owner, unsuspendable(&levels[owner])?)))
            else {
                return innermost;
            };
            innermost.get_or_insert(name);
            while self.workspace.indicator.levels.len() > owner
                || self.top_is(|top| matches!(top, Activity::Loop { .. }))
            {
                self.pop_level();
            }
        }
    }

    /// The lines of a report.
    fn describe(&mut self, message: &str, kind: ErrorKind) -> Vec<String> {
        let origin = match self.dialect().evaluation.report {
            _ if !self.top_is(|top| matches!(top, Activity::Execute)) => "",
            ReportStyle::Redisplayed => "⍎ ",
            ReportStyle::AsTyped => "⍎",
            ReportStyle::Numbered | ReportStyle::Marked => "",
        };
        let thread = match self.workspace.threads.current.id {
            0 => String::new(),
            id => format!("{id}:"),
        };
        let mut lines = vec![format!("{thread}{origin}{message}")];
        lines.extend(self.faulty_line(kind));
        lines
    }

    /// The top level's line, and the token that an error of this kind marks in it.
    fn fault(&self, kind: ErrorKind) -> Option<(Rc<Source>, usize)> {
        let level = self.top()?;
        if let Some(code) = &level.code {
            return Some((code.source.clone(), marked_token(code, level.next, kind)));
        }
        let call = level.call().filter(|call| !call.suspended)?;
        Some((
            self.source(call.function.texts().nth(call.line)?, Place::Statement),
            0,
        ))
    }

    /// The part of the line that holds the fault, and a caret beneath it. A locked function's
    /// lines are not shown.
    fn faulty_line(&self, kind: ErrorKind) -> Vec<String> {
        let Some((source, token)) = self
            .fault(kind)
            .filter(|_| !self.top().is_some_and(Level::is_locked))
        else {
            return Vec::new();
        };
        let mut lines = Vec::new();
        let (prefix, text, column) = match self.dialect().evaluation.report {
            ReportStyle::Redisplayed => self.redisplayed(&source, token, &mut lines),
            ReportStyle::AsTyped => self.as_typed(&source, token),
            ReportStyle::Numbered => return self.numbered_line(kind),
            ReportStyle::Marked => return self.marked_line().into_iter().collect(),
        };
        let before: String = prefix.chars().chain(text.chars().take(column)).collect();
        lines.extend([prefix + &text, self.console.caret_under(&before)]);
        lines
    }

    /// Only the segment with the caret is shown. If it is not the first, the prefix stands alone.
    fn redisplayed(
        &self,
        source: &Source,
        token: usize,
        lines: &mut Vec<String>,
    ) -> (String, String, usize) {
        let call = self.top().and_then(Level::call);
        let mut prefix = call.map_or(INDENT.to_owned(), |call| line_prefix(call, self.dialect()));
        if Listing::is_outdented(&source.tokens, source.reader) {
            prefix.pop();
        }
        let indent = prefix.chars().count();
        let fold = Fold {
            width: self.width(),
            first: indent,
            later: indent + 1,
        };
        let mut listing = Listing::new(&source.text, &source.tokens, source.reader, fold);
        let (segment, column) = listing.carets.get(token).copied().unwrap_or((0, 0));
        if segment > 0 {
            lines.push(std::mem::replace(&mut prefix, " ".repeat(indent)));
        }
        (prefix, listing.segments.swap_remove(segment), column)
    }

    fn as_typed(&self, source: &Source, token: usize) -> (String, String, usize) {
        let (row, column) = source.locate(token);
        let text = source
            .text
            .split(NEWLINE)
            .nth(row)
            .unwrap_or_default()
            .to_owned();
        let owner = self
            .workspace
            .indicator
            .levels
            .iter()
            .rfind(|level| !is_transparent(level));
        match owner.map(|level| &level.activity) {
            Some(Activity::Call(call))
                if self.top().is_some_and(Level::is_function) && !source.text.contains(NEWLINE) =>
            {
                let mut listing =
                    Listing::new(&source.text, &source.tokens, source.reader, Fold::NONE);
                let column = listing.carets.get(token).map_or(0, |&(_, column)| column);
                (
                    line_prefix(call, self.dialect()),
                    listing.segments.swap_remove(0),
                    column,
                )
            }
            Some(Activity::Call(call)) => (line_prefix(call, self.dialect()), text, column),
            Some(Activity::Dfn(call)) => {
                match call.dfn.as_dfn().and_then(|dfn| dfn.name.as_ref()) {
                    Some(name) if row == 0 && source.place == Place::Dfn => {
                        (format!("{name}[0] {name}←"), text, column)
                    }
                    Some(name) => (format!("{name}[{row}] "), text, column),
                    None => (INDENT.to_owned(), text, column),
                }
            }
            _ => (INDENT.to_owned(), text, column),
        }
    }
}
