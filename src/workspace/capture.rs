//! From the live workspace to its image.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::settings::dialect_of;
use super::{
    Activity, Binding, Block, BlockKind, Call, Callable, Callee, Frame, Image, Level, Locals, Loop,
    Object, Operand, Operation, Record, SavedActivity, SavedLevel, SavedOperand, SavedStatement,
    Space, Workspace,
};
use crate::array::SpaceId;
use crate::dialect::vocabulary::{Extent, Setting};
use crate::error::Result;
use crate::syntax::Slot;

use SavedOperand as Field;

struct Capture<'a> {
    workspace: &'a Workspace,
    /// What each name means at the level being captured, from the innermost outwards.
    meanings: Vec<&'a Binding>,
    records: Vec<Record>,
    /// The record of each frame and function already captured, by its address.
    known: FxHashMap<usize, usize>,
    /// Frames whose locals are still to be captured, with their records.
    frames: Vec<(usize, Rc<Frame>)>,
}

impl Workspace {
    /// Only the running thread is kept. It fails only if a shared variable's value does not fit.
    pub fn capture(&self) -> Result<Image> {
        self.capture_with(false)
    }

    /// The session namespace is no part of a workspace, so it is captured only when asked for.
    pub(super) fn capture_with(&self, session: bool) -> Result<Image> {
        let mut capture = Capture::new(self);
        let mut spaces: Vec<SpaceId> = self.names.spaces.keys().copied().collect();
        spaces.sort_by_key(|space| space.0);
        spaces.iter().for_each(|&space| capture.space(space));
        let levels = (0..self.indicator.levels.len())
            .rev()
            .map(|index| capture.level(index));
        let mut levels = levels.collect::<Result<Vec<_>>>()?;
        levels.reverse();

        let level = self.names.setting_in(Space::ROOT, Setting::Level);
        let mut image = Image {
            dialect: dialect_of(capture.meanings[level.0 as usize]),
            saved: self.saved.clone(),
            lock: self.lock,
            symbols: self.names.capacity,
            levels,
            ..Image::empty()
        };
        for space in spaces
            .into_iter()
            .filter(|&space| space != Space::NULL && (session || space != Space::SESSION))
        {
            capture.objects(space, &mut image)?;
        }
        for (kind, value) in &self.threads.tokens {
            capture.add("token", [Field::number(*kind), Field::Value(value.clone())]);
        }
        image.records = capture.into_records();
        image.records.extend(self.particulars.records());
        Ok(image)
    }

    /// The image of one meaning of a name, with the namespaces that it reaches short of the
    /// root. Its first object is a reference to `top`, which has no record and stands for
    /// wherever the image is put. The meaning follows, unless it is `top` itself with all its names.
    pub fn capture_part(&self, top: SpaceId, only: Option<(Slot, &Binding)>) -> Result<Image> {
        let (mut capture, mut image) = (Capture::new(self), Image::empty());
        image.objects.push((
            "#".into(),
            Object::Variable(crate::array::Value::Space(top)),
        ));
        match only {
            Some((slot, binding)) => {
                let name = self.names.spelling(slot).to_string();
                image.objects.push((name, capture.object(binding, slot)?));
            }
            None => {
                capture.source(top);
                capture.objects(top, &mut image)?;
            }
        }
        let spaces = self.reached_from(top, only.map(|(_, binding)| binding));
        for &space in &spaces {
            let parent = self
                .names
                .space(space)
                .parent
                .filter(|parent| spaces.binary_search_by_key(&parent.0, |own| own.0).is_ok());
            capture.space_in(space, parent.unwrap_or(top));
            capture.objects(space, &mut image)?;
        }
        image.records = capture.into_records();
        Ok(image)
    }
}

impl<'a> Capture<'a> {
    fn new(workspace: &'a Workspace) -> Self {
        Self {
            workspace,
            meanings: workspace
                .names
                .all_slots()
                .map(|slot| workspace.names.get(slot))
                .collect(),
            records: Vec::new(),
            known: FxHashMap::default(),
            frames: Vec::new(),
        }
    }

    fn into_records(mut self) -> Vec<Record> {
        while let Some((record, frame)) = self.frames.pop() {
            let locals = self.locals(&frame.locals.borrow());
            self.records[record].fields.extend(locals);
        }
        self.records
    }

    /// Outside the root, a name follows the number of its namespace: `#3.COUNT`.
    fn name(&self, slot: Slot) -> String {
        let names = &self.workspace.names;
        match names.space_of(slot) {
            Space::ROOT => names.spelling(slot).to_string(),
            SpaceId(space) => format!("#{space}.{}", names.spelling(slot)),
        }
    }

    fn add(&mut self, tag: &str, fields: impl IntoIterator<Item = Field>) -> usize {
        self.records.push(Record::new(tag, fields));
        self.records.len() - 1
    }

    fn source(&mut self, id: SpaceId) {
        if let Some(lines) = &self.workspace.names.space(id).source {
            self.add("source", [Field::number(id.0), Field::Value(lines.clone())]);
        }
    }

    fn space_in(&mut self, id: SpaceId, parent: SpaceId) {
        let space = self.workspace.names.space(id);
        let [name, display] =
            [&space.name, &space.display].map(|text| Field::optional_text(text.as_deref()));
        self.add(
            "space",
            [Field::number(id.0), Field::number(parent.0), name, display],
        );
        self.source(id);
    }

    fn space(&mut self, id: SpaceId) {
        let space = self.workspace.names.space(id);
        match (space.parent, &space.display) {
            (Some(parent), _) => self.space_in(id, parent),
            (None, Some(display)) if id == Space::ROOT => {
                _ = self.add("display", [Field::text(display)])
            }
            _ => {}
        }
        if id == self.workspace.home && id != Space::ROOT {
            self.add("home", [Field::number(id.0)]);
        }
    }

    fn objects(&mut self, space: SpaceId, image: &mut Image) -> Result<()> {
        let names = &self.workspace.names;
        let is_own = |setting: &Setting| match space {
            Space::ROOT => *setting != Setting::Level,
            _ => setting.extent() == Extent::Namespace,
        };
        let settings = Setting::ALL
            .into_iter()
            .filter(is_own)
            .map(|setting| names.setting_in(space, setting));
        let mut slots: Vec<Slot> = settings.chain(names.slots_in(space)).collect();
        slots.sort_by_key(|slot| slot.0);
        for slot in slots {
            match self.object(self.meanings[slot.0 as usize], slot)? {
                Object::Free if names.as_setting(slot).is_none() => {
                    image
                        .spent_names
                        .extend((space == Space::ROOT).then(|| self.name(slot)));
                }
                Object::Clear if space == Space::ROOT => {}
                object => image.objects.push((self.name(slot), object)),
            }
        }
        Ok(())
    }

    fn object(&mut self, binding: &Binding, slot: Slot) -> Result<Object> {
        let names = &self.workspace.names;
        Ok(match binding {
            Binding::Free => Object::Free,
            Binding::Variable(value) => Object::Variable(value.clone()),
            Binding::Label(line) => Object::Label(*line),
            Binding::Function(function) => Object::Function(function.definition()),
            Binding::Operation(callable) => match callable.as_dfn() {
                Some(dfn) if dfn.space == names.space_of(slot) && dfn.outer.strong_count() == 0 => {
                    Object::Function(dfn.definition(names.spelling(slot)))
                }
                _ => Object::Operation(self.callable(callable)),
            },
            Binding::Group(members) => {
                Object::Group(members.iter().map(|&member| self.name(member)).collect())
            }
            Binding::Clear => Object::Clear,
            Binding::Improper(value) => Object::Improper((**value).clone()),
            Binding::Shared(shared) => shared.latest()?.map_or(Object::Free, Object::Variable),
        })
    }

    /// Gives the index of its record, which follows those of its parts.
    fn callable(&mut self, callable: &Callable) -> usize {
        if let Some(&record) = self.known.get(&callable.address()) {
            return record;
        }
        let (tag, fields) = match callable.operation() {
            Operation::Primitive(primitive, space) => (
                "primitive",
                vec![Field::number(space.0), Field::text(&primitive.spelling)],
            ),
            Operation::Defined(function) => {
                let definition = function.definition();
                let head = [Field::number(function.space.0), definition.marks_field()];
                (
                    "defined",
                    head.into_iter()
                        .chain(definition.lines.iter().map(|line| Field::text(line)))
                        .collect(),
                )
            }
            Operation::Dfn(dfn) => {
                let outer = self.frame(dfn.outer.upgrade().as_ref());
                let (name, text) = (
                    Field::optional_text(dfn.name.as_deref()),
                    Field::text(&dfn.script.text),
                );
                (
                    "dfn",
                    vec![
                        Field::number(dfn.space.0),
                        dfn.definition("").marks_field(),
                        outer,
                        name,
                        text,
                    ],
                )
            }
            Operation::Derived {
                operator,
                left,
                right,
            } => {
                let operator = Field::Function(self.callable(operator));
                let operands = [left]
                    .into_iter()
                    .chain(right)
                    .map(|operand| self.operand(operand));
                ("derived", [operator].into_iter().chain(operands).collect())
            }
            Operation::Axis(function, axis) => {
                let axis = axis
                    .iter()
                    .map(|item| item.clone().map_or(Field::Omitted, Field::Value));
                (
                    "axis",
                    [Field::Function(self.callable(function))]
                        .into_iter()
                        .chain(axis)
                        .collect(),
                )
            }
            Operation::Distributed(spaces, function) => (
                "distributed",
                vec![
                    Field::Function(self.callable(function)),
                    Field::Value(spaces.clone()),
                ],
            ),
            Operation::Member(name) => ("member", vec![Field::text(name)]),
            Operation::Text(text) => ("expression", vec![Field::text(text)]),
        };
        let record = self.add(tag, fields);
        self.known.insert(callable.address(), record);
        record
    }

    /// Its locals are added last, since they may be functions that were written in it.
    fn frame(&mut self, frame: Option<&Rc<Frame>>) -> Field {
        let Some(frame) = frame else {
            return Field::Omitted;
        };
        let address = Rc::as_ptr(frame).addr();
        if !self.known.contains_key(&address) {
            let outer = self.frame(frame.outer.as_ref());
            let record = self.add("frame", [outer]);
            self.known.insert(address, record);
            self.frames.push((record, frame.clone()));
        }
        Field::number(self.known[&address])
    }

    /// A name and its meaning, for each.
    fn locals(&mut self, locals: &Locals) -> Vec<Field> {
        let pairs = locals.iter().map(|(slot, local)| {
            let meaning = match local {
                Binding::Variable(value) => Field::Value(value.clone()),
                _ => local.callable().map_or(Field::Omitted, |callable| {
                    Field::Function(self.callable(&callable))
                }),
            };
            [Field::Variable(self.name(*slot)), meaning]
        });
        pairs.flatten().collect()
    }

    /// Also moves `meanings` to just outside the level.
    fn level(&mut self, index: usize) -> Result<SavedLevel> {
        let indicator = &self.workspace.indicator;
        let level = &indicator.levels[index];
        let mut locals = Vec::new();
        for shadow in indicator.shadows_of(index) {
            let inner =
                std::mem::replace(&mut self.meanings[shadow.slot.0 as usize], &shadow.outer);
            locals.push((self.name(shadow.slot), self.object(inner, shadow.slot)?));
        }
        let operands = indicator
            .operands_of(index)
            .iter()
            .map(|operand| self.operand(operand))
            .collect();
        let mut records = Vec::new();
        if level.space != Space::ROOT || level.frame.is_some() {
            records.push(Record::new(
                "in",
                [
                    Field::number(level.space.0),
                    self.frame(level.frame.as_ref()),
                ],
            ));
        }
        records.extend(
            indicator
                .blocks_of(index)
                .iter()
                .map(|block| self.block(block)),
        );
        let (activity, statement) = match &level.activity {
            Activity::Typed | Activity::Trap => {
                (SavedActivity::Typed, Self::statement(level, operands))
            }
            Activity::Execute => (SavedActivity::Execute, Self::statement(level, operands)),
            Activity::Input => (SavedActivity::Input, Self::statement(level, operands)),
            Activity::Call(call) => (self.call(call, locals), Self::statement(level, operands)),
            Activity::Dfn(call) => {
                let dfn = self.callable(&call.dfn);
                let activity = SavedActivity::Dfn {
                    dfn,
                    part: call.part,
                    suspended: call.suspended,
                    locals,
                };
                (activity, Self::statement(level, operands))
            }
            &Activity::Loop { kind, turn } => {
                let name = Loop::ALL
                    .iter()
                    .find(|(own, ..)| *own == kind)
                    .map_or("", |(_, name, _)| name);
                (
                    SavedActivity::Loop {
                        kind: name.to_owned(),
                        turn,
                        operands,
                    },
                    None,
                )
            }
        };
        Ok(SavedLevel {
            activity,
            statement,
            records,
        })
    }

    fn call(&mut self, call: &Call, locals: Vec<(String, Object)>) -> SavedActivity {
        let function = &call.function;
        let callee = match self.meanings[function.slot.0 as usize].function() {
            // The names of `⎕SE` are not saved.
            Some(named) if Rc::ptr_eq(named, function) && named.space != Space::SESSION => {
                Callee::Named(self.name(named.slot))
            }
            _ => Callee::Own(function.definition()),
        };
        SavedActivity::Call {
            callee,
            line: call.line,
            suspended: call.suspended,
            damaged: call.damaged,
            locals,
        }
    }

    fn block(&mut self, block: &Block) -> Record {
        let (tag, fields) = match &block.kind {
            BlockKind::For { items, next } => (
                "for",
                vec![Field::Value(items.clone()), Field::number(*next)],
            ),
            BlockKind::Select(value) => ("select", vec![Field::Value(value.clone())]),
            BlockKind::Trap(events) => ("trap", vec![Field::numbers(events.clone())]),
            BlockKind::With(space) => ("with", vec![Field::number(space.0)]),
            BlockKind::Hold(tokens) => (
                "hold",
                tokens.iter().map(|token| Field::text(token)).collect(),
            ),
            BlockKind::Guard { events, locals } => (
                "guard",
                [Field::numbers(events.clone())]
                    .into_iter()
                    .chain(self.locals(locals))
                    .collect(),
            ),
        };
        let extent =
            [block.start.0, block.start.1, block.end.0, block.end.1].map(|index| index as i64);
        Record::new(tag, [Field::numbers(extent)].into_iter().chain(fields))
    }

    fn statement(level: &Level, operands: Vec<SavedOperand>) -> Option<SavedStatement> {
        let code = level.code.as_ref()?;
        Some(SavedStatement {
            text: code.source.text.to_string(),
            dialect: code.source.reader.dialect,
            call: code.call_before(level.next),
            classes: code.settled_before(level.next),
            operands,
        })
    }

    fn operand(&mut self, operand: &Operand) -> SavedOperand {
        match operand {
            Operand::Value(value) => SavedOperand::Value(value.clone()),
            Operand::Variable(slot) => SavedOperand::Variable(self.name(*slot)),
            Operand::Function(callable) => SavedOperand::Function(self.callable(callable)),
            Operand::Omitted => SavedOperand::Omitted,
            Operand::List(items) => {
                SavedOperand::List(items.0.iter().map(|item| self.operand(item)).collect())
            }
        }
    }
}
