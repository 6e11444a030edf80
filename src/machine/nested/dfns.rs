//! Dfns: their calls, guards and results.

use std::rc::Rc;

use crate::array::Value;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::numeric;
use crate::syntax::{Code, Ending, Instruction, Role, Slot};
use crate::workspace::{
    Activity, Binding, Block, BlockKind, Callable, DfnCall, Frame, Level, Names, Operand, Operation,
};

impl Machine {
    /// The locals that a call starts with. The function is a dfn, or is derived by one.
    fn frame_for(
        function: &Callable,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Result<(Callable, Rc<Frame>)> {
        let dfn = match function.operation() {
            Operation::Derived { operator, .. } => operator,
            _ => function,
        };
        let outer = dfn
            .as_dfn()
            .ok_or_else(|| ErrorKind::Syntax.because("an operator is needed here"))?
            .outer
            .upgrade();
        Ok((
            dfn.clone(),
            Rc::new(Frame::new(function, left, right, outer)),
        ))
    }

    pub(super) fn call_dfn(
        &mut self,
        function: &Callable,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Result<()> {
        if let Some(done) = self.run_dfn_routine(function, &left, &right) {
            return done;
        }
        let (dfn, frame) = Self::frame_for(function, left, right)?;
        self.enter_dfn(dfn, frame)
    }

    /// A tail call: the callee takes the caller's level.
    pub(super) fn call_in_place(
        &mut self,
        function: &Callable,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Result<()> {
        self.check_attention()?;
        // The callee may have been written in the caller, whose locals it still needs.
        let _outer = self.top().and_then(|level| level.frame.clone());
        self.pop_level();
        self.call_dfn(function, left, right)
    }

    /// A newly derived function may have operands that were written in the caller, and that
    /// need its locals to stay.
    #[inline]
    pub(super) fn is_tail_call(&self, function: &Callable, code: &Code) -> bool {
        let indicator = &self.workspace.indicator;
        let Some(
            level @ Level {
                activity: Activity::Dfn(_),
                frame: Some(frame),
                ..
            },
        ) = self.top()
        else {
            return false;
        };
        let is_self = |own: &mut Binding| matches!(own, Binding::Operation(own) if own.address() == function.address());
        code.instructions[level.next] == Instruction::Finish(Ending::Returned)
            && level.blocks == indicator.blocks.len()
            && level.shadows == indicator.shadows.len()
            && (function.as_dfn().is_some() || frame.with(Names::SELF, is_self) == Some(true))
    }

    fn enter_dfn(&mut self, dfn: Callable, frame: Rc<Frame>) -> Result<()> {
        self.check_attention()?;
        let space = dfn
            .as_dfn()
            .map_or(self.workspace.names.current, |dfn| dfn.space);
        self.push_level_in(
            Activity::Dfn(DfnCall {
                dfn,
                part: 0,
                suspended: false,
            }),
            space,
            Some(frame),
        )?;
        if !self.dialect().is_nested() {
            self.pop_level();
            return Err(ErrorKind::Syntax
                .because("this system has no dfns; ⎕ML←0 switches to one that has")
                .notable());
        }
        self.note_call();
        self.go_to_part(0)
    }

    /// Where there are no lines to stop between, a single ATTN interrupts.
    #[inline]
    pub(super) fn check_attention(&self) -> Result<()> {
        if self.console.attention.is_pending() {
            Err(ErrorKind::Interrupt.because("ATTN was pressed"))
        } else {
            Ok(())
        }
    }

    /// Goes to a statement of the top dfn, or returns from it if there is none.
    #[inline]
    pub(in crate::machine) fn go_to_part(&mut self, part: usize) -> Result<()> {
        let Some(Level {
            activity: Activity::Dfn(call),
            ..
        }) = self.top_mut()
        else {
            return Ok(());
        };
        let from = (call.part, call.suspended);
        (call.part, call.suspended) = (part, false);
        let (dfn, reader) = (call.dfn.clone(), self.reader());
        let mut view = self.workspace.view();
        let code = dfn.as_dfn().and_then(|dfn| {
            let is_current =
                |code: &Rc<Code>| code.space == view.names.current && code.source.reader == reader;
            let kept = dfn
                .script
                .kept(part)
                .filter(|code| is_current(code) && code.assumptions_hold(&view));
            kept.or_else(|| {
                (!dfn.script.is_watched()).then(|| dfn.script.code(part, reader, &mut view))?
            })
        });
        match code {
            Some(code) => self.begin(code),
            None if let Some(dfn) = dfn.as_dfn().filter(|dfn| dfn.script.is_watched()) => {
                return self.go_to_watched_part(dfn, from, part);
            }
            None => return self.return_from_dfn(Operand::Omitted, false),
        }
        Ok(())
    }

    /// Resumes a suspended dfn at the first statement on or after a line.
    pub(in crate::machine) fn resume_dfn(&mut self, line: usize) -> Result<()> {
        let Some(Level {
            activity: Activity::Dfn(call),
            ..
        }) = self.top()
        else {
            return Ok(());
        };
        let source = call
            .dfn
            .as_dfn()
            .map(|dfn| dfn.script.source(self.reader()));
        let part = source
            .and_then(|source| (0..source.parts.len()).find(|&part| source.row_of(part) >= line));
        self.go_to_part(part.unwrap_or(usize::MAX))
    }

    pub(in crate::machine) fn return_from_dfn(&mut self, result: Operand, shy: bool) -> Result<()> {
        if self.workspace.stopwatch.is_profiling {
            self.note_return();
        }
        self.pop_level();
        self.deliver(
            if matches!(result, Operand::Function(_)) {
                Operand::Omitted
            } else {
                result
            },
            shy,
        )
    }

    /// The first statement that is not an assignment gives the result, and so does the last.
    #[inline]
    pub(in crate::machine) fn finish_in_dfn(
        &mut self,
        result: Operand,
        ending: Ending,
        shy: bool,
        code: &Code,
    ) -> Result<()> {
        if ending == Ending::Assigned && !code.is_last && code.role() == Role::Plain {
            return self.go_to_part(code.part + 1);
        }
        if ending != Ending::Assigned && result.callable().is_some() {
            return Err(ErrorKind::Syntax.because("a dfn cannot give a function as its result"));
        }
        self.return_from_dfn(result, shy)
    }

    /// The single Boolean that a guard or a control structure tests.
    #[inline]
    pub(in crate::machine) fn condition(&self, value: &Value) -> Result<bool> {
        match (value, value.len()) {
            (&Value::Bit(bit), _) => Ok(bit),
            (_, 1) if let Ok(bit @ (0 | 1)) = numeric::integer(value, &self.context) => {
                Ok(bit == 1)
            }
            (_, 1) => Err(ErrorKind::Domain.because("a condition must be 0 or 1")),
            (_, count) => {
                Err(ErrorKind::Length.because(format!("a condition must be one item, not {count}")))
            }
        }
    }

    #[inline]
    pub(super) fn guard(&mut self, code: &Code) -> Result<()> {
        let value = self.pop_value()?;
        self.go_to_part(code.part + if self.condition(&value)? { 1 } else { 2 })
    }

    pub(super) fn set_error_guard(&mut self, code: &Code) -> Result<()> {
        let events = self.pop_value()?;
        let events = numeric::integers(&events, &self.context)?.into_owned();
        let locals = self
            .top()
            .and_then(|level| Some(level.frame.as_ref()?.locals.borrow().clone()));
        let kind = BlockKind::Guard {
            events,
            locals: Box::new(locals.unwrap_or_default()),
        };
        self.workspace.indicator.blocks.push(Block {
            start: (0, code.part),
            end: (0, code.part),
            kind,
        });
        self.go_to_part(code.part + 2)
    }

    pub(super) fn default_left(&mut self, code: &Code) -> Result<()> {
        if self.workspace.meaning(Names::LEFT).is_free() {
            Ok(())
        } else {
            self.advance(code)
        }
    }

    #[inline]
    pub(super) fn assign_local(&mut self, slot: Slot) -> Result<()> {
        let value = self.top_value()?;
        match self.top().and_then(|level| level.frame.as_ref()) {
            Some(frame) => frame.assign(slot, Binding::Variable(value)),
            None => return self.store(slot, value),
        }
        Ok(())
    }

    /// A setting that a dfn assigns is local to it.
    pub(in crate::machine) fn localise_in_dfn(&mut self, slot: Slot) {
        let indicator = &self.workspace.indicator;
        let top = indicator.levels.len().saturating_sub(1);
        if self.top_is(|top| matches!(top, Activity::Dfn(_)))
            && indicator.shadows_of(top).all(|shadow| shadow.slot != slot)
        {
            self.localise(slot);
        }
    }
}
