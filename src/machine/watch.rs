//! The slow way from one line to the next, for the lines that a function says are watched:
//! those with a stop, and the return of a function that has a stop or a trace on line 0.

use super::{Machine, line_prefix};
use crate::error::Result;
use crate::primitive;
use crate::syntax::Position;
use crate::workspace::{Level, Operand};

impl Machine {
    /// The top function has come to a statement, `from` another line or from its call.
    #[cold]
    pub(super) fn go_to_watched(
        &mut self,
        _from: usize,
        (line, part): Position,
        may_stop: bool,
    ) -> Result<()> {
        let call = self.top().and_then(Level::call);
        let is_stopped = part == 0 && call.is_some_and(|call| call.function.is_stopped(line));
        if may_stop && (is_stopped || self.console.attention.is_pending()) {
            return self.stop();
        }
        self.compile_and_go_to((line, part), may_stop)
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
        self.leave()
    }
}
