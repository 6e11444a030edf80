//! APL*STAR's reports, which have no caret: a marker stands in the line where the scan stopped.

use super::report::unsuspendable;
use super::{Machine, line_prefix};
use crate::charset::BAD;
use crate::syntax::{Fold, Instruction, Listing, TokenKind};
use crate::workspace::Activity;

const MARKER: &str = "$: ";
/// Of a long chain of executes, only so many lines are shown.
pub(super) const MOST_CALLERS: usize = 50;

impl Machine {
    /// The top level's line, in canonical form.
    pub(super) fn marked_line(&self) -> Option<String> {
        let level = self.top().filter(|top| unsuspendable(top).is_none())?;
        let code = level.code.as_ref()?;
        let (source, last) = (&code.source, level.next.saturating_sub(1));
        let mark = code.marks[last];
        // The scan passes a token that is itself the fault.
        let is_passed = matches!(code.instructions[last], Instruction::Fail(_))
            && source.tokens.get(mark.own as usize).is_some_and(|own| {
                matches!(own.kind, TokenKind::Symbol(BAD) | TokenKind::OutOfRange(_))
            });
        let token = if is_passed { mark.own } else { mark.taken } as usize;
        let listing = Listing::new(&source.text, &source.tokens, source.reader, Fold::NONE);
        let mut line: Vec<char> = listing.segments.concat().chars().collect();
        let column = listing
            .carets
            .get(token)
            .map_or(line.len(), |&(_, own)| own);
        line.splice(column..column, MARKER.chars());
        let prefix = level.call().map(|call| line_prefix(call, self.dialect()));
        Some(prefix.unwrap_or_default() + &String::from_iter(line))
    }

    /// Leaves executed text, and shows each line that had called for it.
    pub(super) fn mark_callers(&mut self) {
        let is_executed = |top: &Activity| matches!(top, Activity::Execute);
        let mut shown = 0;
        while self.top_is(is_executed) {
            self.pop_level();
            shown += 1;
            if (shown < MOST_CALLERS || !self.top_is(is_executed))
                && let Some(line) = self.marked_line()
            {
                self.console.line(line.trim_end());
            }
        }
    }
}
