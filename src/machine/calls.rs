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
        let depth = self.parser_depth(!matches!(activity, Activity::Typed))?;
        self.workspace.indicator.push(activity, space, frame)?.depth = depth;
        self.follow_space(false);
        Ok(())
    }

    /// How much of XM6's parser stack lies beneath a new level, which may have to fit in it.
    #[inline(always)]
    fn parser_depth(&self, must_fit: bool) -> Result<u32> {
        let Some(size) = self.dialect().evaluation.parser_stack else {
            return Ok(0);
        };
        let depth = self.top().map_or(0, Level::depth_above);
        if depth > size && must_fit {
            return Err(ErrorKind::Depth.because("the calls nest deeper than this system allowed"));
        }
        Ok(depth)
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
        // Arguments are read before their names can be hidden.
        let count = self.workspace.indicator.operands.len();
        for at in (count.saturating_sub(arguments.into())..count).rev() {
            if !matches!(self.workspace.indicator.operands[at], Operand::Value(_)) {
                let operand =
                    std::mem::replace(&mut self.workspace.indicator.operands[at], Operand::Omitted);
                self.workspace.indicator.operands[at] = Operand::Value(self.value_of(operand)?);
            }
        }
        match self.workspace.names.get(slot) {
            Binding::Function(function) => self.enter_defined(&function.clone(), arguments, &[]),
            binding => {
                let callable = binding.callable().ok_or_else(|| self.no_value(slot))?;
                let left = (arguments == 2).then(|| self.pop_value()).transpose()?;
                let right = (arguments > 0).then(|| self.pop_value()).transpose()?;
                self.apply(&callable, left, right)
            }
        }
    }

    pub(super) fn call_defined(
        &mut self,
        function: Rc<Function>,
        left: Option<Value>,
        right: Option<Value>,
        operands: &[&Operand],
    ) -> Result<()> {
        let arguments = u8::from(left.is_some()) + u8::from(right.is_some());
        right
            .into_iter()
            .chain(left)
            .for_each(|argument| self.push(argument));
        self.enter_defined(&function, arguments, operands)
    }

    #[inline(always)]
    fn check_call(&self, function: &Rc<Function>, arguments: u8) -> Result<()> {
        let rules = &self.dialect().evaluation;
        if !function.takes(arguments, rules) {
            let wanted = if arguments == 2 {
                "takes no left argument"
            } else {
                "needs a left argument"
            };
            return Err(ErrorKind::Syntax.because(format!("{} {wanted}", function.header.name)));
        }
        if function.right.len() > 1
            && let Some(Operand::Value(right)) = self
                .workspace
                .indicator
                .operands
                .iter()
                .nth_back(usize::from(arguments == 2))
        {
            super::nested::check_distribution(right, function.right.len())?;
        }
        if function.is_called_too_often(1, rules) {
            let cause = format!("a function has at most {} active calls", rules.most_calls);
            return Err(ErrorKind::Depth.because(cause));
        }
        Ok(())
    }

    /// Starts a function whose arguments are the values on top of the stack.
    #[inline(never)]
    fn enter_defined(
        &mut self,
        function: &Rc<Function>,
        arguments: u8,
        operands: &[&Operand],
    ) -> Result<()> {
        let pushed = self.check_call(function, arguments).and_then(|()| {
            let depth = self.parser_depth(true)?;
            self.workspace
                .indicator
                .push_call(function, arguments.into(), depth)
        });
        if pushed.is_err() {
            (0..arguments).for_each(|_| self.workspace.indicator.discard());
            return pushed;
        }
        self.follow_space(false);
        // From the right, so that the leftmost use of a repeated name wins.
        for &(slot, label) in function.locals.iter().rev() {
            let (indicator, names) = (&mut self.workspace.indicator, &mut self.workspace.names);
            match label {
                None if function.localises_settings => self.localise(slot),
                None => indicator.clear(names, slot),
                Some(line) => indicator.hide(names, slot, Binding::Label(line)),
            }
        }
        if let (2, [.., right, left]) = (arguments, &mut self.workspace.indicator.operands[..]) {
            std::mem::swap(right, left);
        }
        match function.right[..] {
            _ if arguments == 0 => {}
            [slot] => self.bind_top(slot)?,
            ref slots => {
                let right = self.pop_value()?;
                for (place, &slot) in slots.iter().enumerate() {
                    self.workspace
                        .names
                        .bind(slot, Binding::Variable(right.item(place % right.len())));
                }
            }
        }
        for (&slot, operand) in function.operands.iter().zip(operands) {
            self.workspace
                .names
                .bind(slot, Binding::of_operand(operand));
        }
        if let (Some(slot), 2) = (function.left, arguments) {
            self.bind_top(slot)?;
        }
        let names = &mut self.workspace.names;
        if let [slot] = function.result[..]
            && !names.get(slot).is_free()
            && !self.context.dialect.evaluation.result_takes_argument
        {
            names.bind(slot, Binding::Free);
        }
        if function.localises_settings {
            self.refresh_settings();
        }
        self.note_call();
        self.go_to((1, 0), true)
    }

    /// Moves the value on top of the stack to a name.
    #[inline(always)]
    fn bind_top(&mut self, slot: Slot) -> Result<()> {
        if let Some(&Operand::Value(Value::Int(int))) = self.workspace.indicator.operands.last()
            && let Some(binding) = self.workspace.names.unbound_or_variable(slot)
        {
            *binding = Binding::Variable(Value::Int(int));
            self.workspace.indicator.discard();
            return Ok(());
        }
        let value = self.pop_value()?;
        self.workspace.names.bind(slot, Binding::Variable(value));
        Ok(())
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
        // The commonest return, without moving a whole value (see `Indicator::push_with`).
        if let [.., caller, level] = &self.workspace.indicator.levels[..]
            && let Some(Call { function, .. }) = level.call()
            && let [slot] = function.result[..]
            && let &Binding::Variable(Value::Int(int)) = self.workspace.names.get(slot)
            && caller.code.is_some()
            && caller.call().is_some_and(|caller| !caller.damaged)
        {
            let shy = function.header.shy;
            self.pop_level();
            self.check_line()?;
            self.workspace
                .indicator
                .push_with(|| Operand::Value(Value::Int(int)));
            self.shy = shy;
            return Ok(());
        }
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
            Some(Level { code: Some(_), .. }) => self.check_line()?,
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

    /// Makes sure that the top line still means what it did.
    #[inline(always)]
    fn check_line(&mut self) -> Result<()> {
        match self.top().and_then(|level| level.code.as_ref()) {
            Some(code) if code.verified.get() == self.workspace.names.epoch() => Ok(()),
            _ => self.revise_line(None),
        }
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
