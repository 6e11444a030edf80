//! Levels: the call of a defined function, its return, and the way back to the caller's line.

use std::rc::Rc;

use super::Machine;
use crate::array::{SpaceId, Value};
use crate::dialect::LockedError;
use crate::error::{ErrorKind, Result};
use crate::primitive;
use crate::syntax::{Class, Code, Slot};
use crate::workspace::{Activity, Binding, Call, Frame, Function, Level, Operand};

impl Machine {
    #[inline]
    pub(super) fn top(&self) -> Option<&Level> {
        self.workspace.indicator.levels.last()
    }

    #[inline]
    pub(super) fn top_mut(&mut self) -> Option<&mut Level> {
        self.workspace.indicator.levels.last_mut()
    }

    #[inline]
    pub(super) fn top_is(&self, test: impl FnOnce(&Activity) -> bool) -> bool {
        self.top().is_some_and(|level| test(&level.activity))
    }

    /// Adds a level that sees the same names as the one beneath it.
    pub(super) fn push_level(&mut self, activity: Activity) -> Result<()> {
        let frame = self.top().and_then(|level| level.frame.clone());
        self.push_level_in(activity, self.workspace.names.current, frame)
    }

    #[inline(always)]
    pub(super) fn push_level_in(
        &mut self,
        activity: Activity,
        space: SpaceId,
        frame: Option<Rc<Frame>>,
    ) -> Result<()> {
        let mut depth = 0;
        if let Some(size) = self.dialect().evaluation.parser_stack {
            depth = self.top().map_or(0, Level::depth_above);
            if depth > size && !matches!(activity, Activity::Typed) {
                return Err(
                    ErrorKind::Depth.because("the calls nest deeper than this system allowed")
                );
            }
        }
        self.workspace.indicator.push(activity, space, frame)?.depth = depth;
        self.follow_space(false);
        Ok(())
    }

    #[inline]
    pub(super) fn pop_level(&mut self) {
        let hid_settings = self.workspace.indicator.pop(&mut self.workspace.names);
        self.follow_space(hid_settings);
    }

    /// Puts the top level's namespace in force, and its settings.
    #[inline]
    pub(super) fn follow_space(&mut self, settings_changed: bool) {
        let space = self.workspace.space();
        if space != self.workspace.names.current || settings_changed {
            self.workspace.names.current = space;
            self.refresh_settings();
        }
    }

    /// Gives a name a meaning of its own in the top level.
    pub(super) fn localise(&mut self, slot: Slot) {
        let setting = self.workspace.names.as_setting(slot);
        let binding = setting.map_or(Binding::Free, |setting| self.localised(setting, slot));
        self.workspace
            .indicator
            .hide(&mut self.workspace.names, slot, binding);
        if let Some(level) = self.top_mut().filter(|_| setting.is_some()) {
            level.hides_settings = true;
        }
    }

    /// Drops what the top level's line has evaluated and not used.
    pub(super) fn drop_operands(&mut self) {
        let own = self.top().map_or(0, |level| level.operands);
        self.workspace.indicator.operands.truncate(own);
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
            Activity::Dfn(call) => call.suspended = true,
            Activity::Input => {}
            Activity::Typed | Activity::Execute | Activity::Loop { .. } => self.pop_level(),
            Activity::Trap => {
                self.pop_level();
                // A trap's text that does not branch must not leave a locked function suspended.
                if self.dialect().evaluation.locked_error == LockedError::Located {
                    self.suspend();
                }
            }
        }
    }

    pub(super) fn call(&mut self, slot: Slot, arguments: u8) -> Result<()> {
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
        match self.workspace.names.get(slot) {
            Binding::Function(function) => self.call_defined(function.clone(), left, right, &[]),
            binding => {
                let callable = binding.callable().ok_or_else(|| self.no_value(slot))?;
                self.apply(&callable, left, right)
            }
        }
    }

    #[inline(always)]
    pub(super) fn call_defined(
        &mut self,
        function: Rc<Function>,
        left: Option<Value>,
        right: Option<Value>,
        operands: &[&Operand],
    ) -> Result<()> {
        let rules = &self.dialect().evaluation;
        let arguments = u8::from(left.is_some()) + u8::from(right.is_some());
        if function.arguments != arguments
            && !(rules.ambivalent && arguments == 1 && function.arguments == 2)
        {
            let wanted = if arguments == 2 {
                "takes no left argument"
            } else {
                "needs a left argument"
            };
            return Err(ErrorKind::Syntax.because(format!("{} {wanted}", function.header.name)));
        }
        if let Some(right) = right.as_ref().filter(|_| function.right.len() > 1) {
            super::nested::check_distribution(right, function.right.len())?;
        }
        // Its name and this call hold it, besides the calls that are active.
        if Rc::strong_count(&function) - 1 > rules.most_calls {
            let cause = format!("a function has at most {} active calls", rules.most_calls);
            return Err(ErrorKind::Depth.because(cause));
        }
        let call = Call {
            function: function.clone(),
            line: 0,
            suspended: false,
            damaged: false,
        };
        self.push_level_in(Activity::Call(call), function.space, None)?;

        // From the right, so that the leftmost use of a repeated name wins.
        for &(slot, label) in function.locals.iter().rev() {
            match label {
                None if function.localises_settings => self.localise(slot),
                _ => self.workspace.indicator.hide(
                    &mut self.workspace.names,
                    slot,
                    label.map_or(Binding::Free, Binding::Label),
                ),
            }
        }
        let names = &mut self.workspace.names;
        match (&function.right[..], right) {
            (&[slot], Some(right)) => _ = names.bind(slot, Binding::Variable(right)),
            (slots, Some(right)) => {
                for (place, &slot) in slots.iter().enumerate() {
                    names.bind(slot, Binding::Variable(right.item(place % right.len())));
                }
            }
            _ => {}
        }
        for (&slot, operand) in function.operands.iter().zip(operands) {
            names.bind(slot, Binding::of_operand(operand));
        }
        if let (Some(slot), Some(left)) = (function.left, left) {
            names.bind(slot, Binding::Variable(left));
        }
        if let (&[slot], false) = (&function.result[..], rules.result_takes_argument) {
            names.bind(slot, Binding::Free);
        }
        if function.localises_settings {
            self.refresh_settings();
        }
        self.note_call();
        self.go_to((1, 0), true)
    }

    #[inline(always)]
    pub(super) fn result_in(&self, slot: Slot) -> Result<Operand> {
        Ok(match self.workspace.names.get(slot) {
            Binding::Variable(value) => Operand::Value(value.clone()),
            Binding::Shared(shared) => shared.latest()?.into(),
            _ => Operand::Omitted,
        })
    }

    /// Returns from the top function, and from any damaged ones beneath it.
    pub(super) fn leave(&mut self) -> Result<()> {
        loop {
            let function = self.top().and_then(Level::call).map(|call| &call.function);
            let shy = function.is_some_and(|function| function.header.shy);
            let result = match function.map_or(&[][..], |function| &function.result) {
                [] => Operand::Omitted,
                &[slot] => self.result_in(slot)?,
                slots => {
                    let item = |&slot: &Slot| {
                        self.result_in(slot)?
                            .value()
                            .cloned()
                            .ok_or_else(|| self.no_value(slot))
                    };
                    Operand::Value(primitive::strand(
                        slots.iter().map(item).collect::<Result<_>>()?,
                    )?)
                }
            };
            self.pop_level();
            if !self
                .top()
                .and_then(Level::call)
                .is_some_and(|caller| caller.damaged)
            {
                return self.deliver(result, shy);
            }
        }
    }

    /// Hands the result of a call to the line or the loop that waits for it.
    #[inline(always)]
    pub(super) fn deliver(&mut self, result: Operand, shy: bool) -> Result<()> {
        match self.top() {
            Some(Level {
                code: Some(code), ..
            }) if code.verified.get() == self.workspace.names.epoch() => {}
            Some(Level { code: Some(_), .. }) => self.revise_line(None)?,
            Some(Level {
                activity: Activity::Loop { .. },
                ..
            }) => {}
            _ => return self.deliver_to_no_line(result),
        }
        self.push_operand(result);
        self.shy = shy;
        Ok(())
    }

    /// A workspace from a tape does not say how far its pendent lines had come.
    #[cold]
    fn deliver_to_no_line(&mut self, result: Operand) -> Result<()> {
        if self
            .top()
            .is_some_and(|level| level.is_function() && !level.is_suspended())
        {
            let cause = "the file that this workspace came from does not say how far this line \
                         had come; branch to it to run it again";
            return Err(ErrorKind::Nonce.because(cause).notable());
        }
        while self.top_is(|top| matches!(top, Activity::Typed | Activity::Execute)) {
            self.pop_level();
        }
        match result {
            Operand::Omitted => Ok(()),
            result => self.show("", result),
        }
    }

    /// A call may have changed what the names further left mean, or a dotted name may have
    /// been `found` to be of another class than was guessed. The statement is then compiled
    /// again, with the classes of the names already passed left as they were.
    #[cold]
    pub(super) fn revise_line(&mut self, found: Option<Class>) -> Result<()> {
        let Some((code, next)) = self
            .top()
            .and_then(|level| Some((level.code.clone()?, level.next)))
        else {
            return Ok(());
        };
        // A statement that has changed namespace goes on with the names that it began with.
        let current = std::mem::replace(&mut self.workspace.names.current, code.space);
        let revised =
            (found.is_some() || !code.assumptions_hold(&self.workspace.view())).then(|| {
                let mut settled = code.settled_before(next);
                settled.extend(found.map(|class| (code.call_before(next), class)));
                Code::compile(
                    code.source.clone(),
                    code.part,
                    &mut self.workspace.view(),
                    &settled,
                )
            });
        self.workspace.names.current = current;
        let Some(revised) = revised else {
            if code.source.reader == self.reader() {
                code.verified.set(self.workspace.names.epoch());
            }
            return Ok(());
        };
        let resumed = revised.after_call(code.call_before(next), code.operands_waiting(next));
        let resumed = resumed
            .ok_or_else(|| ErrorKind::Syntax.because("a name changed its meaning in mid-line"))?;
        if let Some(level) = self.top_mut() {
            (level.code, level.next) = (Some(Rc::new(revised)), resumed);
        }
        Ok(())
    }
}
