//! Error reports: the message, the line redisplayed, the caret, and what is left suspended.

use std::rc::Rc;

use super::Machine;
use crate::dialect::vocabulary::elsewhere;
use crate::dialect::{Dialect, LockedError};
use crate::error::{Error, ErrorKind};
use crate::syntax::{Code, Fold, Instruction, Listing, Name, Place, TokenKind};
use crate::workspace::{Activity, Call, Level};

const INDENT: &str = "      ";

/// How a line of a function is introduced in a report, a trace and `)SI`.
pub fn line_prefix(call: &Call) -> String {
    let name = &call.function.header.name;
    match name.chars().count() {
        _ if call.damaged => INDENT.to_owned(),
        1 => format!("{name}[{}]  ", call.line),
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
fn foreign_name(code: &Code) -> Option<String> {
    code.tokens.iter().enumerate().find_map(|(index, token)| {
        let quad = index.checked_sub(1).map(|before| &code.tokens[before]);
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
        elsewhere(&name, has).filter(|_| !has(code.reader.dialect))
    })
}

impl Machine {
    /// Reports an error in the top level's line, and drops the line.
    #[cold]
    pub(super) fn report(&mut self, error: &Error) {
        if self.console.attention.is_hung_up() || self.console.attention.is_abandoned() {
            return self.abandon_line();
        }
        self.console.attention.clear();
        self.console.explain(error);
        let rules = &self.dialect().evaluation;
        let (kind, message) = (error.kind(), (rules.messages)(error.kind()));
        if let Some(name) = self.unwind_locked() {
            self.console
                .terminal
                .hint(&format!("in the locked function {name}"));
            match (kind, rules.locked_error) {
                (ErrorKind::WsFull | ErrorKind::Interrupt, _) => self.console.line(message),
                (_, LockedError::Named) => self.console.line(&format!("{name} ERROR")),
                (_, LockedError::Domain) => self.console.line((rules.messages)(ErrorKind::Domain)),
            }
            self.show_line(ErrorKind::Domain);
        } else {
            let code = self.top().and_then(|level| level.code.as_deref());
            if matches!(kind, ErrorKind::Syntax | ErrorKind::Value)
                && let Some(advice) = code.and_then(foreign_name)
            {
                self.console.terminal.warn(&advice);
            }
            let origin = if self.is_executing() { "⍎ " } else { "" };
            self.console.line(&format!("{origin}{message}"));
            self.show_line(kind);
        }
        if self.is_executing() {
            self.leave_executes();
            if self.top().is_some_and(|level| level.call().is_some()) {
                self.show_line(ErrorKind::Domain);
            }
        }
        self.halt();
    }

    /// Stops as an error does, but without a word: the user has gone.
    pub fn abandon_line(&mut self) {
        if self.top().is_some_and(|level| level.code.is_some()) {
            self.unwind_locked();
            self.leave_executes();
            self.halt();
        }
    }

    fn is_executing(&self) -> bool {
        self.top()
            .is_some_and(|level| matches!(level.activity, Activity::Execute))
    }

    fn leave_executes(&mut self) {
        while self.is_executing() {
            self.pop_level();
        }
    }

    /// Leaves the locked functions at the top, which are never suspended. Gives the innermost.
    fn unwind_locked(&mut self) -> Option<Name> {
        let mut innermost = None;
        loop {
            let levels = &self.workspace.indicator.levels;
            let owner = levels
                .iter()
                .rposition(|level| !matches!(level.activity, Activity::Execute));
            let call = owner.and_then(|owner| levels[owner].call());
            let Some(call) = call.filter(|call| call.function.locked) else {
                return innermost;
            };
            innermost.get_or_insert_with(|| call.function.header.name.clone());
            self.leave_executes();
            self.pop_level();
        }
    }

    /// The top level's line, and the token that an error of this kind marks in it.
    fn faulty_line(&mut self, kind: ErrorKind) -> Option<(Rc<Code>, usize)> {
        let level = self.top()?;
        if let Some(code) = &level.code {
            return Some((code.clone(), marked_token(code, level.next, kind)));
        }
        let call = level.call().filter(|call| !call.suspended)?;
        let text = call.function.texts().nth(call.line)?.to_owned();
        Some((self.compile(&text, Place::Statement), 0))
    }

    /// Prints the segment of the line that holds the caret, and the caret.
    fn show_line(&mut self, kind: ErrorKind) {
        let Some((code, token)) = self.faulty_line(kind) else {
            return;
        };
        let mut prefix = self
            .top()
            .and_then(Level::call)
            .map_or(INDENT.to_owned(), line_prefix);
        if Listing::is_outdented(&code.tokens, code.reader) {
            prefix.pop();
        }
        let indent = prefix.chars().count();
        let fold = Fold {
            width: self.width(),
            first: indent,
            later: indent + 1,
        };
        let listing = Listing::new(&code.tokens, code.reader, fold);
        let (segment, column) = listing.carets.get(token).copied().unwrap_or((0, 0));
        if segment > 0 {
            self.console.line(prefix.trim_end());
            prefix = " ".repeat(indent);
        }
        let mut characters = listing.segments[segment].chars();
        prefix.extend(characters.by_ref().take(column));
        self.console.caret(&prefix, characters.as_str());
    }
}
