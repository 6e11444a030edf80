//! From an image to a live workspace. An image comes from a file, so nothing in it is trusted.

use std::rc::Rc;

use super::{
    Activity, Arithmetic, Block, BlockKind, Call, Callee, DfnCall, Function, Image, Level, Loader,
    Loop, Object, Record, SavedActivity, SavedLevel, SavedStatement, Space, Workspace,
};
use crate::dialect::Dialect;
use crate::error::{Error, ErrorKind, Result};
use crate::syntax::{Code, Instruction, Place, Source};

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
        workspace.particulars = super::Particulars::of(image)?;
        workspace.saved.clone_from(&image.saved);
        workspace.names.capacity = image.symbols;
        let mut loader = Loader::new(&mut workspace, image, Space::ROOT)?;
        for (name, object) in &image.objects {
            let slot = loader.slot(name)?;
            let binding = loader.binding(object, slot)?;
            if let Some(function) = binding.function() {
                loader.workspace.enter_names_of(function);
            }
            loader.workspace.names.bind(slot, binding);
        }
        for name in &image.spent_names {
            loader.slot(name)?;
        }
        if let Some(home) = image.records.iter().find(|record| record.tag == "home") {
            loader.workspace.home = loader.space(home, 0)?;
        }
        for record in &image.records {
            match record.tag.as_str() {
                "token" => {
                    let token = (record.number(0)?, loader.value(record.value(1)?)?);
                    loader.workspace.threads.tokens.push_back(token);
                }
                "display" if let Some(root) = loader.workspace.names.space_mut(Space::ROOT) => {
                    root.display = Some(record.text(0)?.into());
                }
                _ => {}
            }
        }
        for (index, level) in image.levels.iter().enumerate() {
            loader.level(level, image.levels.get(index + 1))?;
        }
        workspace.names.current = workspace.space();
        workspace.names.make_room(workspace.dialect());
        Ok(workspace)
    }

    /// A listing does not say which names its functions have spent.
    fn enter_names_of(&mut self, function: &Function) {
        let reader = self.reader();
        let lines = function
            .texts()
            .filter(|_| reader.dialect.evaluation.symbols.is_some());
        for token in lines.flat_map(|line| reader.tokenize(line).tokens) {
            if let Some(name) = token.name() {
                self.names.slot_in(function.space, name);
            }
        }
    }

    fn resume_with(&mut self, code: Rc<Code>, next: usize) {
        if let Some(level) = self.indicator.levels.last_mut() {
            level.code = Some(code);
            level.next = next;
        }
    }

    /// A tape does not say how far a pendent line had come. That is known all the same if the
    /// line makes the call in just one place, with nothing evaluated to the right of it.
    fn recover_statement(&mut self, inner: &SavedLevel) -> Option<()> {
        let call = self
            .indicator
            .levels
            .last()?
            .call()
            .filter(|call| call.function.has_line(call.line))?;
        let (function, line) = (call.function.clone(), call.line);
        let code = function
            .script(line)
            .code(0, self.reader(), &mut self.view())?;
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
        let next = places
            .next()
            .filter(|&next| places.next().is_none() && code.operands_waiting(next) == 0)?;
        self.resume_with(code, next);
        Some(())
    }
}

impl Loader<'_> {
    fn level(&mut self, level: &SavedLevel, inner: Option<&SavedLevel>) -> Result<()> {
        let (mut space, mut frame) = (Space::ROOT, None);
        if let Some(record) = level.records.iter().find(|record| record.tag == "in") {
            (space, frame) = (self.space(record, 0)?, self.frame(record, 1)?);
        }
        self.workspace.names.current = space;
        let (activity, locals) = self.activity(&level.activity)?;
        let place = match activity {
            Activity::Input => Place::Answer,
            Activity::Dfn(_) if frame.is_none() => return Err(damaged("a dfn has no locals")),
            Activity::Dfn(_) => Place::Dfn,
            _ => Place::Statement,
        };
        let indicator = &mut self.workspace.indicator;
        let depth = indicator.levels.last().map_or(0, Level::depth_above);
        let pushed = indicator.push(activity, space, frame)?;
        (pushed.depth, pushed.hides_settings) = (depth, !locals.is_empty());
        let is_request = matches!(
            pushed.activity,
            Activity::Loop {
                kind: Loop::Request,
                ..
            }
        );
        let waits = pushed.is_suspended() || place == Place::Answer;
        for (name, object) in locals.iter().rev() {
            let slot = self.slot(name)?;
            let binding = self.binding(object, slot)?;
            self.workspace
                .indicator
                .hide(&mut self.workspace.names, slot, binding);
        }
        for record in level.records.iter().filter(|record| record.tag != "in") {
            let block = self.block(record)?;
            self.workspace.indicator.blocks.push(block);
        }
        match (&level.statement, inner, &level.activity) {
            (None, _, SavedActivity::Loop { operands, .. }) if inner.is_some() || is_request => {
                let operands = self.operands(operands)?;
                self.workspace.indicator.operands.extend(operands);
            }
            (Some(statement), Some(_), _) => self.statement(statement, place)?,
            (None, ..) if waits => {}
            (None, Some(inner), _) => _ = self.workspace.recover_statement(inner),
            (_, None, _) => {
                return Err(damaged("the last level waits for a call that is not there"));
            }
        }
        Ok(())
    }

    fn activity<'a>(
        &mut self,
        saved: &'a SavedActivity,
    ) -> Result<(Activity, &'a [(String, Object)])> {
        Ok(match *saved {
            SavedActivity::Typed => (Activity::Typed, &[]),
            SavedActivity::Execute => (Activity::Execute, &[]),
            SavedActivity::Input => (Activity::Input, &[]),
            SavedActivity::Call {
                ref callee,
                line,
                suspended,
                damaged,
                ref locals,
            } => {
                let function = self.callee(callee)?;
                (
                    Activity::Call(Call {
                        function,
                        line,
                        suspended,
                        damaged,
                    }),
                    locals,
                )
            }
            SavedActivity::Dfn {
                dfn,
                part,
                suspended,
                ref locals,
            } => (
                Activity::Dfn(DfnCall {
                    dfn: self.callable(dfn)?,
                    part,
                    suspended,
                }),
                locals,
            ),
            SavedActivity::Loop { ref kind, turn, .. } => {
                let known = Loop::ALL.iter().find(|(_, name, _)| name == kind);
                let &(kind, ..) =
                    known.ok_or_else(|| damaged(format!("there is no loop called {kind}")))?;
                (Activity::Loop { kind, turn }, &[])
            }
        })
    }

    fn callee(&mut self, callee: &Callee) -> Result<Rc<Function>> {
        match callee {
            Callee::Own(definition) => {
                // The calls of a recursion shared one copy, and may not fit with one each.
                const RECENT: usize = 64;
                let names = &mut self.workspace.names;
                let mut recent = self.unnamed.iter().rev().take(RECENT);
                if let Some((_, known)) =
                    recent.find(|(text, known)| known.space == names.current && text == definition)
                {
                    return Ok(known.clone());
                }
                let function = Rc::new(Function::new(definition, names)?);
                self.unnamed.push((definition.clone(), function.clone()));
                Ok(function)
            }
            Callee::Named(name) => {
                let slot = self.slot(name)?;
                let function = self.workspace.names.get(slot).function().cloned();
                function.ok_or_else(|| damaged(format!("{name} is not a function")))
            }
        }
    }

    fn block(&mut self, record: &Record) -> Result<Block> {
        let kind = match record.tag.as_str() {
            "for" => BlockKind::For {
                items: self.value(record.value(1)?)?,
                next: record.number(2)?,
            },
            "select" => BlockKind::Select(self.value(record.value(1)?)?),
            "trap" => BlockKind::Trap(record.numbers(1)?),
            "with" => BlockKind::With(self.space(record, 1)?),
            "hold" => BlockKind::Hold(record.texts(1)?),
            "guard" => BlockKind::Guard {
                events: record.numbers(1)?,
                locals: Box::new(self.locals(record, 2)?),
            },
            _ => return Err(record.malformed()),
        };
        let extent = record
            .numbers(0)?
            .into_iter()
            .map(|index| index.max(0) as usize);
        match extent.collect::<Vec<_>>()[..] {
            [line, part, last_line, last_part] => Ok(Block {
                start: (line, part),
                end: (last_line, last_part),
                kind,
            }),
            _ => Err(record.malformed()),
        }
    }

    fn statement(&mut self, statement: &SavedStatement, place: Place) -> Result<()> {
        let SavedStatement {
            text,
            dialect,
            call,
            classes,
            operands,
        } = statement;
        let reader = self.workspace.reader_of(dialect);
        let source = Rc::new(Source::new(text.as_str().into(), reader, place));
        let token = source.tokens.iter().position(|token| token.start == *call);
        let part = source
            .parts
            .iter()
            .position(|part| token.is_some_and(|token| part.tokens.contains(&token)));
        let code = Code::compile(
            source,
            part.unwrap_or(0),
            &mut self.workspace.view(),
            classes,
        );
        let next = code.after_call(*call, operands.len());
        let next = next.ok_or_else(|| damaged(format!("it does not fit the line {text}")))?;
        let operands = self.operands(operands)?;
        self.workspace.indicator.operands.extend(operands);
        self.workspace.resume_with(Rc::new(code), next);
        Ok(())
    }
}
