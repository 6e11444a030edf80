//! From an image to a live workspace. An image comes from a file, so nothing in it is trusted.

use std::rc::Rc;

use super::{
    Activity, Arithmetic, Binding, Call, Callee, Function, Image, Object, Operand, SavedActivity,
    SavedLevel, SavedOperand, SavedStatement, Workspace,
};
use crate::dialect::Dialect;
use crate::error::{Error, ErrorKind, Result};
use crate::syntax::{Code, Instruction, Place, Scope, Slot};

fn damaged(cause: impl Into<String>) -> Error {
    ErrorKind::Nonce.because(format!("its state indicator is damaged: {}", cause.into()))
}

impl Workspace {
    /// `dialect` serves for an image that names none. The script is left to the caller.
    pub fn restore(
        image: &Image,
        dialect: &'static Dialect,
        arithmetic: Arithmetic,
    ) -> Result<Self> {
        let mut workspace = Self::clear(image.dialect.unwrap_or(dialect), arithmetic);
        workspace.lock = image.lock;
        workspace.saved.clone_from(&image.saved);
        workspace.names.capacity = image.symbols;
        for (name, object) in &image.objects {
            let slot = workspace.slot(name);
            let binding = workspace.binding_of(object)?;
            if let Some(function) = binding.function() {
                workspace.enter_names_of(function);
            }
            workspace.names.bind(slot, binding);
        }
        for name in &image.spent_names {
            workspace.slot(name);
        }
        for (index, level) in image.levels.iter().enumerate() {
            workspace.restore_level(level, image.levels.get(index + 1))?;
        }
        workspace.names.make_room(workspace.dialect());
        Ok(workspace)
    }

    fn slot(&mut self, name: &str) -> Slot {
        self.names.slot(&name.into())
    }

    /// A listing does not say which names its functions have spent.
    fn enter_names_of(&mut self, function: &Function) {
        let reader = self.reader();
        for token in function
            .texts()
            .flat_map(|line| reader.tokenize(line).tokens)
        {
            if let Some(name) = token.name() {
                self.names.slot(name);
            }
        }
    }

    fn restore_level(&mut self, level: &SavedLevel, inner: Option<&SavedLevel>) -> Result<()> {
        let depth = self
            .indicator
            .levels
            .last()
            .map_or(0, super::Level::depth_above);
        let mut place = Place::Statement;
        match &level.activity {
            SavedActivity::Typed => self.indicator.push(Activity::Typed, None, depth)?,
            SavedActivity::Execute => self.indicator.push(Activity::Execute, None, depth)?,
            SavedActivity::Input => {
                place = Place::Answer;
                self.indicator.push(Activity::Input, None, depth)?;
            }
            &SavedActivity::Call {
                ref callee,
                line,
                suspended,
                damaged,
                ref locals,
            } => {
                let function = self.callee(callee)?;
                let call = Call {
                    function,
                    line,
                    suspended,
                    damaged,
                };
                self.indicator.push(Activity::Call(call), None, depth)?;
                self.restore_locals(locals)?;
            }
        }
        let waits = self.indicator.awaits_input()
            || self
                .indicator
                .levels
                .last()
                .is_some_and(super::Level::is_suspended);
        match (&level.statement, inner) {
            (Some(statement), Some(_)) => self.restore_statement(statement, place),
            (None, _) if waits => Ok(()),
            (None, Some(inner)) => {
                self.recover_statement(inner);
                Ok(())
            }
            (_, None) => Err(damaged("the last level waits for a call that is not there")),
        }
    }

    fn callee(&mut self, callee: &Callee) -> Result<Rc<Function>> {
        match callee {
            Callee::Own(definition) => Ok(Rc::new(Function::new(definition, &mut self.names)?)),
            Callee::Named(name) => {
                let slot = self.slot(name);
                let function = self.names.get(slot).function().cloned();
                function.ok_or_else(|| damaged(format!("{name} is not a function")))
            }
        }
    }

    fn restore_locals(&mut self, locals: &[(String, Object)]) -> Result<()> {
        for (name, object) in locals.iter().rev() {
            let slot = self.slot(name);
            let binding: Binding = self.binding_of(object)?;
            self.indicator.hide(&mut self.names, slot, binding);
        }
        Ok(())
    }

    fn restore_statement(&mut self, statement: &SavedStatement, place: Place) -> Result<()> {
        let SavedStatement {
            text,
            dialect,
            call,
            classes,
            operands,
        } = statement;
        let reader = self.arithmetic.reader(dialect);
        let code = Code::compile(
            text.as_str().into(),
            reader,
            place,
            &mut self.names,
            classes,
        );
        let next = code
            .after_call(*call)
            .filter(|&next| code.operands_waiting(next) == operands.len())
            .ok_or_else(|| damaged(format!("it does not fit the line {text}")))?;
        for operand in operands {
            let operand = self.operand(operand);
            self.indicator.operands.push(operand);
        }
        self.resume_with(Rc::new(code), next);
        Ok(())
    }

    fn resume_with(&mut self, code: Rc<Code>, next: usize) {
        if let Some(level) = self.indicator.levels.last_mut() {
            level.code = Some(code);
            level.next = next;
        }
    }

    /// A tape does not say how far a pendent line had come. That is known all the same if the
    /// line makes the call in just one place, with nothing evaluated to the right of it.
    fn recover_statement(&mut self, inner: &SavedLevel) {
        let Some(call) = self.indicator.levels.last().and_then(super::Level::call) else {
            return;
        };
        let (function, line) = (call.function.clone(), call.line);
        if !function.has_line(line) {
            return;
        }
        let code = function.code(line, self.reader(), &mut self.names);
        let is_the_call = |instruction: Instruction| match (instruction, &inner.activity) {
            (Instruction::EvaluatedInput { .. }, SavedActivity::Input) => true,
            (
                Instruction::Call { slot, .. },
                SavedActivity::Call {
                    callee: Callee::Named(name),
                    ..
                },
            ) => **self.names.spelling(slot) == **name,
            _ => false,
        };
        let mut places =
            (1..code.instructions.len()).filter(|&next| is_the_call(code.instructions[next - 1]));
        if let (Some(next), None) = (places.next(), places.next())
            && code.operands_waiting(next) == 0
        {
            self.resume_with(code, next);
        }
    }

    fn operand(&mut self, saved: &SavedOperand) -> Operand {
        match saved {
            SavedOperand::Value(value) => Operand::Value(value.clone()),
            SavedOperand::Variable(name) => Operand::Variable(self.slot(name)),
            SavedOperand::Omitted => Operand::Omitted,
            SavedOperand::List(items) => {
                Operand::list(items.iter().map(|item| self.operand(item)).collect())
            }
        }
    }
}
