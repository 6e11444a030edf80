//! Functions and operators as values, and the local names of a dfn's call.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use smallvec::{SmallVec, smallvec};

use super::{Binding, Definition, Function, Names, Operand};
use crate::array::{MOST_DEPTH, SpaceId, Value};
use crate::charset::NEWLINE;
use crate::error::{ErrorKind, Result};
use crate::syntax::{Class, Name, Place, Primitive, Script, Slot, dfn_name, whole_dfn};

#[derive(Clone, Debug)]
pub struct Callable(Rc<Node>);

#[derive(Debug)]
struct Node {
    operation: Operation,
    class: Class,
    depth: usize,
}

#[derive(Debug)]
pub enum Operation {
    /// It runs in the namespace where it was written.
    Primitive(Rc<Primitive>, SpaceId),
    Defined(Rc<Function>),
    Dfn(Dfn),
    /// An operand is a value or a function. An outer product's left one is omitted.
    Derived {
        operator: Callable,
        left: Operand,
        right: Option<Operand>,
    },
    Axis(Callable, Vec<Option<Value>>),
    /// A function that runs in each of an array of namespaces.
    Distributed(Value, Callable),
    /// Whatever this name means in the namespace where it runs.
    Member(Name),
    /// An expression, evaluated in the namespace where it runs.
    Text(Rc<str>),
}

#[derive(Clone, Debug)]
pub struct Dfn {
    pub script: Rc<Script>,
    pub name: Option<Name>,
    pub space: SpaceId,
    /// The call in which it was written. A dfn cannot be returned, so that call outlives it,
    /// and a weak reference spares us the cycle through a local function.
    pub outer: Weak<Frame>,
    /// Its lock, stops and attributes, as a definition without lines. Most have none.
    pub marks: Option<Rc<Definition>>,
}

impl Callable {
    /// One that is made of no others.
    pub fn simple(operation: Operation, class: Class) -> Self {
        Self(Rc::new(Node {
            operation,
            class,
            depth: 1,
        }))
    }

    /// A function that is made of others. Like arrays, they nest only so deep that any code
    /// may recurse over them.
    pub fn compound(operation: Operation) -> Result<Self> {
        let depth = 1 + operation
            .parts()
            .map(|part| part.0.depth)
            .max()
            .unwrap_or(0);
        if depth > MOST_DEPTH {
            return Err(ErrorKind::Limit
                .because(format!("derived functions nest at most {MOST_DEPTH} deep")));
        }
        Ok(Self(Rc::new(Node {
            operation,
            class: Class::Function,
            depth,
        })))
    }

    pub fn primitive(primitive: Rc<Primitive>, space: SpaceId) -> Self {
        let class = primitive.senses.class();
        Self::simple(Operation::Primitive(primitive, space), class)
    }

    #[inline]
    pub fn operation(&self) -> &Operation {
        &self.0.operation
    }

    #[inline]
    pub fn class(&self) -> Class {
        self.0.class
    }

    /// What tells it from any other that lives at the same time.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub fn as_primitive(&self) -> Option<&Primitive> {
        match self.operation() {
            Operation::Primitive(primitive, _) => Some(primitive),
            _ => None,
        }
    }

    pub fn as_dfn(&self) -> Option<&Dfn> {
        match self.operation() {
            Operation::Dfn(dfn) => Some(dfn),
            _ => None,
        }
    }

    /// The text of a defined function or operator, or of a dfn under this name.
    pub fn definition(&self, name: &str) -> Option<Definition> {
        match self.operation() {
            Operation::Defined(function) => Some(function.definition()),
            Operation::Dfn(dfn) => Some(dfn.definition(name)),
            _ => None,
        }
    }

    /// How it could be written, with only the shapes of arrays. A long one is cut short.
    pub fn spelling(&self) -> String {
        let mut text = String::new();
        self.spell(&mut text);
        text
    }

    fn spell(&self, text: &mut String) {
        const LONGEST: usize = 1 << 16;
        let operand = |operand: &Operand, text: &mut String| match operand {
            Operand::Function(function) => function.spell(text),
            Operand::Value(Value::Int(number)) => *text += &number.to_string().replace('-', "¯"),
            Operand::Value(Value::Bit(bit)) => *text += if *bit { "1" } else { "0" },
            Operand::Value(value) => *text += &format!("{:?}", value.shape()),
            _ => text.push('∘'),
        };
        match self.operation() {
            _ if text.len() > LONGEST => {}
            Operation::Primitive(primitive, _) => *text += &primitive.spelling,
            Operation::Defined(function) => *text += &format!("∇{}", function.header.name),
            Operation::Dfn(dfn) if dfn.is_locked() => text.push('∇'),
            Operation::Dfn(dfn) => *text += &dfn.script.text,
            Operation::Derived {
                operator,
                left,
                right,
            } => {
                operand(left, text);
                operator.spell(text);
                right.iter().for_each(|right| operand(right, text));
            }
            Operation::Axis(function, _) | Operation::Distributed(_, function) => {
                function.spell(text)
            }
            Operation::Member(name) | Operation::Text(name) => *text += name,
        }
    }

    /// A dfn takes the first name that it is given.
    /// It lives in the namespace of that name.
    pub fn named(self, name: &Name, space: SpaceId) -> Self {
        match self.as_dfn().filter(|dfn| dfn.name.is_none()) {
            Some(dfn) => Dfn {
                name: Some(name.clone()),
                space,
                outer: if space == dfn.space {
                    dfn.outer.clone()
                } else {
                    Weak::new()
                },
                ..dfn.clone()
            }
            .into(),
            None => self,
        }
    }
}

impl Operation {
    /// The functions and operators that it is made of.
    pub fn parts(&self) -> impl Iterator<Item = &Callable> {
        let parts = match self {
            Self::Derived {
                operator,
                left,
                right,
            } => [
                Some(operator),
                left.callable(),
                right.as_ref().and_then(Operand::callable),
            ],
            Self::Axis(function, _) | Self::Distributed(_, function) => {
                [Some(function), None, None]
            }
            _ => [None; 3],
        };
        parts.into_iter().flatten()
    }
}

pub type Locals = SmallVec<[(Slot, Binding); 4]>;

/// The names of one call of a dfn. A name is local once it has been assigned; until then it is
/// looked for in the calls around it in the text, and last in the namespace.
#[derive(Debug)]
pub struct Frame {
    pub locals: RefCell<Locals>,
    pub outer: Option<Rc<Frame>>,
}

impl Frame {
    /// For a call of a dfn, or of a function that one derives.
    #[inline]
    pub fn new(
        function: &Callable,
        left: Option<Value>,
        right: Option<Value>,
        outer: Option<Rc<Frame>>,
    ) -> Self {
        let argument = |value: Option<Value>| value.map_or(Binding::Free, Binding::Variable);
        let mut locals: Locals = smallvec![
            (Names::RIGHT, argument(right)),
            (Names::LEFT, argument(left)),
            (Names::SELF, Binding::Operation(function.clone())),
        ];
        if let Operation::Derived {
            operator,
            left,
            right,
        } = function.operation()
        {
            locals.push((Names::LEFT_OPERAND, Binding::of_operand(left)));
            locals.extend(
                right
                    .iter()
                    .map(|right| (Names::RIGHT_OPERAND, Binding::of_operand(right))),
            );
            locals.push((Names::SELF_OPERATOR, Binding::Operation(operator.clone())));
        }
        Self {
            locals: RefCell::new(locals),
            outer,
        }
    }

    /// Acts on the nearest local of this name, if there is one.
    #[inline]
    pub fn with<T>(&self, slot: Slot, act: impl FnOnce(&mut Binding) -> T) -> Option<T> {
        let mut frame = self;
        loop {
            if let Some((_, binding)) = frame
                .locals
                .borrow_mut()
                .iter_mut()
                .find(|local| local.0 == slot)
            {
                return Some(act(binding));
            }
            frame = frame.outer.as_deref()?;
        }
    }

    /// Makes a name local here.
    #[inline]
    pub fn assign(&self, slot: Slot, binding: Binding) {
        let mut locals = self.locals.borrow_mut();
        match locals.iter_mut().find(|local| local.0 == slot) {
            Some(local) => local.1 = binding,
            None => locals.push((slot, binding)),
        }
    }
}

impl Dfn {
    /// The dfn of a definition that starts `name←{`.
    pub fn defined(definition: &Definition, space: SpaceId) -> Option<Self> {
        let whole = definition
            .lines
            .first()
            .and_then(|first| dfn_name(first))
            .map(|_| definition.lines.join("\n"))?;
        let (name, rest) = dfn_name(&whole)?;
        Some(Self {
            script: Self::script_for(whole_dfn(rest)?.into(), definition),
            name: Some(name),
            space,
            outer: Weak::new(),
            marks: Self::marks_of(definition),
        })
    }

    /// A script of its own, which is watched if the definition has stops.
    pub fn script_for(text: Rc<str>, definition: &Definition) -> Rc<Script> {
        let script = Script::new(text, Place::Dfn).with_decimals(definition.decimal);
        script.watch(!definition.stopped.is_empty());
        Rc::new(script)
    }

    pub fn marks_of(definition: &Definition) -> Option<Rc<Definition>> {
        let marks = Definition {
            lines: Vec::new(),
            ..definition.clone()
        };
        (marks != Definition::default()).then(|| Rc::new(marks))
    }

    pub fn is_locked(&self) -> bool {
        self.marks.as_ref().is_some_and(|marks| marks.locked)
    }

    pub fn is_suspendable(&self) -> bool {
        self.marks
            .as_ref()
            .is_none_or(|marks| marks.is_suspendable())
    }

    pub fn definition(&self, name: &str) -> Definition {
        let lines = format!("{name}←{}", self.script.text)
            .split(NEWLINE)
            .map(str::to_owned)
            .collect();
        Definition {
            lines,
            decimal: self.script.decimal,
            ..self.marks.as_deref().cloned().unwrap_or_default()
        }
    }
}

impl From<Dfn> for Callable {
    fn from(dfn: Dfn) -> Self {
        let class = dfn.script.class();
        Self::simple(Operation::Dfn(dfn), class)
    }
}
