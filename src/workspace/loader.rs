//! Turns the objects and records of an image into live ones, for a load or for a copy.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::{
    Binding, Callable, Definition, Dfn, Frame, Function, Image, Locals, Object, Operand, Operation,
    Record, SavedOperand, Space, Workspace,
};
use crate::array::{Elements, SpaceId, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::syntax::{Class, Primitive, Slot};

pub struct Loader<'a> {
    pub workspace: &'a mut Workspace,
    /// What has become of each of the image's namespaces, by its number there.
    spaces: FxHashMap<u32, SpaceId>,
    renumbers: bool,
    /// By the index of their records.
    frames: FxHashMap<usize, Rc<Frame>>,
    callables: FxHashMap<usize, Callable>,
    /// The functions that no name means any more, but that calls are still in.
    pub(super) unnamed: Vec<(Definition, Rc<Function>)>,
}

fn missing(what: &str) -> Error {
    ErrorKind::Nonce.because(format!("it refers to a {what} that it does not hold"))
}

/// The number of the namespace in a name such as `#3.COUNT`, and the rest of the name.
pub fn numbered(name: &str) -> Option<(u32, &str)> {
    let (number, rest) = name.strip_prefix('#')?.split_once('.')?;
    Some((number.parse().ok()?, rest))
}

impl<'a> Loader<'a> {
    /// Makes the image's namespaces, still empty, with `root` in place of its root.
    pub fn new(workspace: &'a mut Workspace, image: &Image, root: SpaceId) -> Result<Self> {
        Self::placing(workspace, image, 0, root)
    }

    /// The same, with a namespace that exists in place of the one that has this number.
    pub fn placing(
        workspace: &'a mut Workspace,
        image: &Image,
        number: u32,
        space: SpaceId,
    ) -> Result<Self> {
        let mut loader = Self {
            unnamed: Vec::new(),
            workspace,
            spaces: [
                (0, Space::ROOT),
                (1, Space::SESSION),
                (2, Space::NULL),
                (number, space),
            ]
            .into_iter()
            .collect(),
            renumbers: number != 0 || space != Space::ROOT,
            frames: FxHashMap::default(),
            callables: FxHashMap::default(),
        };
        for record in image.records.iter().filter(|record| record.tag == "space") {
            loader.add_space(record)?;
        }
        for (index, record) in image.records.iter().enumerate() {
            match record.tag.as_str() {
                "space" | "home" | "display" | "token" | super::particulars::TAG => {}
                "source" => loader.add_source(record)?,
                "frame" => {
                    let outer = loader.frame(record, 0)?;
                    loader.frames.insert(
                        index,
                        Rc::new(Frame {
                            locals: RefCell::default(),
                            outer,
                        }),
                    );
                }
                _ => {
                    let callable = loader.operation(record)?;
                    loader.callables.insert(index, callable);
                }
            }
        }
        for (index, frame) in loader.frames.clone() {
            frame
                .locals
                .replace(loader.locals(&image.records[index], 1)?);
        }
        Ok(loader)
    }

    fn add_space(&mut self, record: &Record) -> Result<()> {
        let (number, parent) = (record.number(0)?, self.space(record, 1)?);
        let names = &mut self.workspace.names;
        if !self.renumbers {
            // Keeping the numbers spares a walk through every nested value.
            names.next_space = names.next_space.max(number);
        }
        let id = names.new_space(parent, record.optional_text(2)?.map(Into::into))?;
        if let Some(space) = names.space_mut(id) {
            space.display = record.optional_text(3)?.map(Into::into);
        }
        self.renumbers |= id.0 != number;
        self.spaces.insert(number, id);
        Ok(())
    }

    /// The namespace is given by its number, or by its dotted name.
    fn add_source(&mut self, record: &Record) -> Result<()> {
        let space = match record.text(0) {
            Ok(path) => self.workspace.names.make_space(self.spaces[&0], &path)?,
            Err(_) => self.space(record, 0)?,
        };
        if let Some(space) = self.workspace.names.space_mut(space) {
            space.source = Some(record.value(1)?.clone());
        }
        Ok(())
    }

    pub(super) fn space(&self, record: &Record, field: usize) -> Result<SpaceId> {
        self.spaces
            .get(&record.number(field)?)
            .copied()
            .ok_or_else(|| missing("namespace"))
    }

    pub(super) fn frame(&self, record: &Record, field: usize) -> Result<Option<Rc<Frame>>> {
        let frame = || {
            self.frames
                .get(&record.number(field)?)
                .cloned()
                .ok_or_else(|| missing("frame"))
        };
        record.has(field).then(frame).transpose()
    }

    pub(super) fn callable(&self, record: usize) -> Result<Callable> {
        self.callables
            .get(&record)
            .cloned()
            .ok_or_else(|| missing("function"))
    }

    /// The slot of one of the image's names. A dotted name makes the namespaces on its way.
    pub fn slot(&mut self, name: &str) -> Result<Slot> {
        let (number, path) = numbered(name).unwrap_or((0, name));
        let start = *self
            .spaces
            .get(&number)
            .ok_or_else(|| missing("namespace"))?;
        let names = &mut self.workspace.names;
        let (space, name) = match path.rsplit_once('.') {
            Some((spaces, name)) => (names.make_space(start, spaces)?, name),
            None => (start, path),
        };
        Ok(names.slot_in(space, &name.into()))
    }

    /// What an object becomes, as the meaning of this slot.
    pub fn binding(&mut self, object: &Object, slot: Slot) -> Result<Binding> {
        let space = self.workspace.names.space_of(slot);
        Ok(match object {
            Object::Free => Binding::Free,
            Object::Variable(value) => Binding::Variable(self.value(value)?),
            Object::Label(line) => Binding::Label(*line),
            Object::Function(definition) => {
                // It was fixed before it was saved, so `⎕FR` has no more say in its constants.
                let decimal = definition.decimal.or(Some(false));
                self.workspace.define(
                    &Definition {
                        decimal,
                        ..definition.clone()
                    },
                    space,
                )?
            }
            Object::Operation(record) => Binding::Operation(self.callable(*record)?),
            Object::Group(members) => Binding::Group(Rc::new(
                members
                    .iter()
                    .map(|member| self.slot(member))
                    .collect::<Result<_>>()?,
            )),
            Object::Clear => Binding::Clear,
            Object::Improper(value) => Binding::Improper(Rc::new(value.clone())),
        })
    }

    pub(super) fn value(&self, value: &Value) -> Result<Value> {
        if self.renumbers {
            self.renumbered(value, &mut FxHashMap::default())
        } else {
            Ok(value.clone())
        }
    }

    /// Shared items stay shared, by their addresses in `done`.
    fn renumbered(&self, value: &Value, done: &mut FxHashMap<usize, Value>) -> Result<Value> {
        match (value, value.elements()) {
            (Value::Space(space), _) => Ok(Value::Space(
                self.spaces.get(&space.0).copied().unwrap_or(Space::NULL),
            )),
            (Value::Array(array), Elements::Nested(items @ [_, ..])) => {
                let address = Rc::as_ptr(array).addr();
                if let Some(known) = done.get(&address) {
                    return Ok(known.clone());
                }
                let items = items
                    .iter()
                    .map(|item| self.renumbered(item, done))
                    .collect::<Result<_>>()?;
                let renumbered = Value::nested(value.shape().into(), items)?;
                done.insert(address, renumbered.clone());
                Ok(renumbered)
            }
            _ => Ok(value.clone()),
        }
    }

    pub(super) fn operand(&mut self, saved: &SavedOperand) -> Result<Operand> {
        Ok(match saved {
            SavedOperand::Value(value) => Operand::Value(self.value(value)?),
            SavedOperand::Variable(name) => Operand::Variable(self.slot(name)?),
            SavedOperand::Function(record) => Operand::Function(self.callable(*record)?),
            SavedOperand::Omitted => Operand::Omitted,
            SavedOperand::List(items) => Operand::list(self.operands(items)?),
        })
    }

    pub(super) fn operands(&mut self, saved: &[SavedOperand]) -> Result<Vec<Operand>> {
        saved.iter().map(|operand| self.operand(operand)).collect()
    }

    /// Pairs of a name and its meaning, from this field on.
    pub(super) fn locals(&mut self, record: &Record, from: usize) -> Result<Locals> {
        let fields = self.operands(record.fields.get(from..).unwrap_or_default())?;
        let local = |pair: &[Operand]| match pair {
            [Operand::Variable(slot), meaning] => Ok((*slot, Binding::of_operand(meaning))),
            _ => Err(record.malformed()),
        };
        fields.chunks(2).map(local).collect()
    }

    fn operation(&mut self, record: &Record) -> Result<Callable> {
        let reader = self.workspace.reader();
        match record.tag.as_str() {
            "primitive" => {
                let spelling = record.text(1)?;
                let dialects = [reader.dialect]
                    .into_iter()
                    .chain(crate::dialect::ALL.iter().rev().copied());
                let mut found = dialects
                    .filter(|own| own.is_nested())
                    .filter_map(|own| Primitive::named(&spelling, own));
                let primitive = found.next().ok_or_else(|| record.malformed())?;
                Ok(Callable::primitive(
                    Rc::new(primitive),
                    self.space(record, 0)?,
                ))
            }
            "defined" => {
                let definition = Definition {
                    lines: record.texts(2)?,
                    ..record.marks(1)?
                };
                let space = self.space(record, 0)?;
                self.workspace
                    .define(&definition, space)?
                    .callable()
                    .ok_or_else(|| record.malformed())
            }
            "dfn" => Ok(Dfn {
                space: self.space(record, 0)?,
                marks: Dfn::marks_of(&record.marks(1)?),
                outer: self
                    .frame(record, 2)?
                    .as_ref()
                    .map_or_else(Weak::new, Rc::downgrade),
                name: record.optional_text(3)?.map(Into::into),
                script: Dfn::script_for(record.text(4)?.into(), &record.marks(1)?),
            }
            .into()),
            "member" => Ok(Callable::simple(
                Operation::Member(record.text(0)?.into()),
                Class::Function,
            )),
            "expression" => Ok(Callable::simple(
                Operation::Text(record.text(0)?.into()),
                Class::Function,
            )),
            tag => {
                let mut fields = self.operands(&record.fields)?.into_iter();
                let first = fields
                    .next()
                    .and_then(|own| own.callable().cloned())
                    .ok_or_else(|| record.malformed())?;
                Callable::compound(match (tag, fields.next()) {
                    ("derived", Some(left)) => Operation::Derived {
                        operator: first,
                        left,
                        right: fields.next(),
                    },
                    ("distributed", Some(Operand::Value(spaces))) => {
                        Operation::Distributed(spaces, first)
                    }
                    ("axis", axis) => Operation::Axis(
                        first,
                        axis.into_iter()
                            .chain(fields)
                            .map(|own| own.value().cloned())
                            .collect(),
                    ),
                    _ => return Err(record.malformed()),
                })
            }
        }
    }
}

impl Workspace {
    /// The function, operator or dfn of this text, as it would be in a namespace.
    pub fn define(&mut self, definition: &Definition, space: SpaceId) -> Result<Binding> {
        if let Some(dfn) = Dfn::defined(definition, space) {
            return Ok(Binding::Operation(dfn.into()));
        }
        let current = std::mem::replace(&mut self.names.current, space);
        let function = Function::new(definition, &mut self.names);
        self.names.current = current;
        Ok(Binding::Function(Rc::new(function?)))
    }
}
