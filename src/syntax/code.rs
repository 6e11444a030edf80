//! A compiled statement: instructions for a stack of operands, each remembering its tokens.
//!
//! What a statement means depends on the classes of its names, so the code records what it
//! assumed, and is compiled again when that no longer holds.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::braces::class_of_dfn;
use super::routine::Shelf;
use super::{Instruction, Name, Place, Reader, Role, Source, TokenKind, flat, nested};
use crate::array::{SpaceId, Value};
use crate::dialect::vocabulary::{Senses, elsewhere};
use crate::dialect::{Dialect, Grammar};
use crate::error::{Error, ErrorKind};

/// The most parentheses, brackets and operators that may be open at once.
pub(super) const DEEPEST_NESTING: u16 = 1000;

/// A name, by its number in the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u32);

/// What a name is to the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A variable, a label, or nothing yet.
    Value,
    Niladic,
    Function,
    /// A function or an operator, by what stands to its left, as `/` is.
    Hybrid,
    MonadicOperator,
    DyadicOperator,
    Group,
}

/// The names among which a statement is compiled.
pub trait Scope {
    fn space(&self) -> SpaceId;
    fn slot(&mut self, name: &Name) -> Slot;
    fn class(&self, slot: Slot) -> Class;
    /// Whether the statement is in a dfn, whose assignments are local.
    fn is_lexical(&self) -> bool;
    /// The function that a free name finds along `⎕PATH`.
    fn on_path(&self, slot: Slot) -> Option<Slot>;
    /// The class that a dotted name has now.
    fn class_of_path(&self, path: &[&str]) -> Class;
}

/// A glyph or a system name, as the dialect reads it.
#[derive(Debug)]
pub struct Primitive {
    pub spelling: Name,
    pub senses: Senses,
}

impl Primitive {
    pub fn named(spelling: &str, dialect: &Dialect) -> Option<Self> {
        let senses = spelling.parse().map_or_else(
            |_| dialect.system_name(spelling),
            |glyph| dialect.glyph(glyph),
        );
        (senses.is_function() || senses.operator.is_some()).then(|| Self {
            spelling: spelling.into(),
            senses,
        })
    }
}

impl Senses {
    pub fn class(&self) -> Class {
        match self.operator {
            None => Class::Function,
            Some(_) if self.is_function() => Class::Hybrid,
            Some(operator) if operator.is_dyadic() => Class::DyadicOperator,
            Some(_) => Class::MonadicOperator,
        }
    }
}

/// How far the parser had come at an instruction, as indices of tokens.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    /// The function or name that the instruction stands for.
    pub own: u32,
    /// The leftmost token taken, which most errors mark.
    pub taken: u32,
    /// The token that a syntax error marks.
    pub seen: u32,
    /// How many of the assumptions had been made.
    assumed: u32,
}

/// The class that a name had when it was compiled.
#[derive(Clone, Copy, Debug)]
pub struct Assumption {
    pub token: u32,
    /// A dotted name has none: its class is checked when it is reached.
    pub slot: Option<Slot>,
    pub class: Class,
}

#[derive(Debug)]
pub struct Code {
    pub source: Rc<Source>,
    /// Which of the source's statements this is.
    pub part: usize,
    pub is_last: bool,
    pub space: SpaceId,
    pub instructions: Vec<Instruction>,
    pub marks: Vec<Mark>,
    /// Where a control structure enters it, when it does not start from the beginning.
    pub entry: usize,
    pub constants: Vec<Value>,
    pub primitives: Vec<Rc<Primitive>>,
    pub dfns: Vec<Rc<Script>>,
    pub faults: Vec<Error>,
    pub assumptions: Vec<Assumption>,
    /// It found a name along `⎕PATH`, so it is good for one run only.
    volatile: bool,
    /// The workspace's count of class changes when the assumptions last held.
    pub verified: Cell<u64>,
}

impl Code {
    /// Compiles a statement. `settled` gives the classes of names, by position in the text,
    /// that a half-evaluated one has already passed; the others are looked up in the scope.
    pub fn compile(
        source: Rc<Source>,
        part: usize,
        scope: &mut dyn Scope,
        settled: &[(usize, Class)],
    ) -> Self {
        let expected = source.parts[part].tokens.len() + 1;
        let mut code = Self {
            is_last: part + 1 == source.parts.len(),
            source,
            part,
            space: scope.space(),
            instructions: Vec::with_capacity(expected),
            marks: Vec::with_capacity(expected),
            entry: 0,
            constants: Vec::new(),
            primitives: Vec::new(),
            dfns: Vec::new(),
            faults: Vec::new(),
            assumptions: Vec::new(),
            volatile: false,
            verified: Cell::new(0),
        };
        match code.source.reader.dialect.syntax.grammar {
            Grammar::Flat => flat::compile(&mut code, scope, settled),
            Grammar::Nested => nested::compile(&mut code, scope, settled),
        }
        if code.source.is_observed {
            code.insert_pauses();
        }
        code
    }

    fn insert_pauses(&mut self) {
        let paused = |(&instruction, at): (_, u32)| [Instruction::Pause(2 * at), instruction];
        self.instructions = self.instructions.iter().zip(0..).flat_map(paused).collect();
        self.marks = self.marks.iter().flat_map(|&mark| [mark; 2]).collect();
        self.entry *= 2;
    }

    #[inline]
    pub fn role(&self) -> Role {
        self.source.parts[self.part].role
    }

    pub(super) fn emit(&mut self, instruction: Instruction, own: usize, taken: usize, seen: usize) {
        let [own, taken, seen, assumed] =
            [own, taken, seen, self.assumptions.len()].map(|index| index as u32);
        self.instructions.push(instruction);
        self.marks.push(Mark {
            own,
            taken,
            seen,
            assumed,
        });
    }

    /// The class that a half-evaluated statement had found for the name at this token.
    pub(super) fn settled(&self, token: usize, settled: &[(usize, Class)]) -> Option<Class> {
        let position = self.source.tokens[token].start;
        settled
            .iter()
            .rfind(|(at, _)| *at == position)
            .map(|&(_, class)| class)
    }

    /// Looks up the name at this token, and records what was assumed of it.
    pub(super) fn classify(
        &mut self,
        token: usize,
        name: &Name,
        scope: &mut dyn Scope,
        settled: &[(usize, Class)],
    ) -> (Slot, Class) {
        if let Some(&Assumption {
            token: known,
            slot: Some(slot),
            class,
        }) = self.assumptions.last()
            && known as usize == token
        {
            return (slot, class);
        }
        let own = scope.slot(name);
        let found = scope.on_path(own);
        self.volatile |= found.is_some();
        let slot = found.unwrap_or(own);
        let class = self
            .settled(token, settled)
            .unwrap_or_else(|| scope.class(slot));
        self.assumptions.push(Assumption {
            token: token as u32,
            slot: Some(slot),
            class,
        });
        (slot, class)
    }

    #[inline]
    pub fn assumptions_hold(&self, scope: &(impl Scope + ?Sized)) -> bool {
        let holds = |slot, class| scope.class(slot) == class && scope.on_path(slot).is_none();
        self.assumptions
            .iter()
            .all(|name| name.slot.is_none_or(|slot| holds(slot, name.class)))
    }

    /// The position in the text of the call that precedes this instruction.
    pub fn call_before(&self, next: usize) -> usize {
        let own = self.marks[next.saturating_sub(1)].own as usize;
        self.source.tokens.get(own).map_or(0, |token| token.start)
    }

    /// The instruction that follows the call at this position in the text, for which so many
    /// operands wait.
    pub fn after_call(&self, position: usize, waiting: usize) -> Option<usize> {
        (1..self.instructions.len()).find(|&next| {
            self.instructions[next - 1].can_wait()
                && self.call_before(next) == position
                && self.operands_waiting(next) == waiting
        })
    }

    /// The classes of the names that the parser had met before this instruction.
    pub fn settled_before(&self, next: usize) -> Vec<(usize, Class)> {
        let met = &self.assumptions[..self.marks[next.saturating_sub(1)].assumed as usize];
        met.iter()
            .map(|name| (self.source.tokens[name.token as usize].start, name.class))
            .collect()
    }

    /// How many operands wait beneath the result of the call before this instruction.
    pub fn operands_waiting(&self, next: usize) -> usize {
        let operands: i64 = self.instructions[..next]
            .iter()
            .map(|step| step.effect())
            .sum();
        usize::try_from(operands - 1).unwrap_or(0)
    }
}

/// A line of a function, or a dfn: a text that keeps the code of its statements.
#[derive(Debug)]
pub struct Script {
    pub text: Rc<str>,
    place: Place,
    /// Whether its constants are decimals, if that was settled when it was fixed.
    pub decimal: Option<bool>,
    class: OnceCell<Class>,
    source: RefCell<Option<Rc<Source>>>,
    codes: RefCell<Vec<Option<Rc<Code>>>>,
    /// The code of a watched dfn is kept here, where the evaluator's quick path does not find it.
    watched: RefCell<Option<Vec<Option<Rc<Code>>>>>,
    /// The routine of a dfn.
    pub shelf: Shelf,
}

impl Script {
    pub fn new(text: Rc<str>, place: Place) -> Self {
        Self {
            text,
            place,
            decimal: None,
            class: OnceCell::new(),
            source: RefCell::default(),
            codes: RefCell::default(),
            watched: RefCell::default(),
            shelf: Shelf::default(),
        }
    }

    pub fn with_decimals(self, decimal: Option<bool>) -> Self {
        Self { decimal, ..self }
    }

    /// What it is, if it is a dfn.
    pub fn class(&self) -> Class {
        *self.class.get_or_init(|| class_of_dfn(&self.text))
    }

    pub fn source(&self, reader: Reader) -> Rc<Source> {
        let reader = reader.with_decimals(self.decimal.unwrap_or(reader.decimal));
        let kept = self
            .source
            .borrow()
            .clone()
            .filter(|source| source.reader == reader);
        kept.unwrap_or_else(|| {
            let source = Rc::new(Source::new(self.text.clone(), reader, self.place));
            self.codes.replace(vec![None; source.parts.len()]);
            self.source.replace(Some(source.clone()));
            source
        })
    }

    pub fn is_watched(&self) -> bool {
        self.watched.borrow().is_some()
    }

    /// While it is watched, nothing is [kept](Self::kept).
    pub fn watch(&self, on: bool) {
        if on != self.is_watched() {
            self.watched.replace(on.then(Vec::new));
            self.codes.borrow_mut().fill(None);
            self.shelf.clear();
        }
    }

    /// As [`code`](Self::code), while it is watched.
    pub fn watched_code(
        &self,
        part: usize,
        reader: Reader,
        scope: &mut dyn Scope,
    ) -> Option<Rc<Code>> {
        let source = self.source(reader);
        let mut aside = self.watched.take().unwrap_or_default();
        aside.resize(source.parts.len(), None);
        if let Some(code) = aside.get_mut(part) {
            code.take_if(|code| !Rc::ptr_eq(&code.source, &source));
        }
        let empty = self.codes.replace(aside);
        let code = self.code(part, reader, scope);
        self.watched.replace(Some(self.codes.replace(empty)));
        code
    }

    /// The code of a statement as it was last compiled, which may be out of date.
    #[inline]
    pub fn kept(&self, part: usize) -> Option<Rc<Code>> {
        self.codes.borrow().get(part)?.clone()
    }

    /// The code of a statement, compiled again if a name's class or the dialect has changed.
    /// `None` if there are not so many statements.
    pub fn code(&self, part: usize, reader: Reader, scope: &mut dyn Scope) -> Option<Rc<Code>> {
        let source = Some(self.source(reader)).filter(|source| part < source.parts.len())?;
        let kept = self
            .kept(part)
            .filter(|code| code.space == scope.space() && code.assumptions_hold(scope));
        Some(kept.unwrap_or_else(|| {
            let code = Rc::new(Code::compile(source, part, scope, &[]));
            self.codes.borrow_mut()[part] = (!code.volatile).then(|| code.clone());
            code
        }))
    }
}

pub(super) fn too_deep() -> Error {
    let cause = format!("parentheses, brackets and operators nest at most {DEEPEST_NESTING} deep");
    ErrorKind::Depth.because(cause).notable()
}

/// A syntax error, which says so if another system has what was wanted.
pub(super) fn lacking(what: &str, has: impl Fn(&Dialect) -> bool) -> Error {
    match elsewhere(what, has) {
        Some(advice) => ErrorKind::Syntax.because(advice).notable(),
        None => ErrorKind::Syntax.because(format!("there is no {what}")),
    }
}

/// The error for a token that fits no rule where it stands.
pub(super) fn misplaced(token: Option<&TokenKind>, dialect: &Dialect) -> Error {
    ErrorKind::Syntax.because(match token {
        None => "something is missing at the left".to_owned(),
        Some(&TokenKind::Symbol(glyph)) => {
            let has = |dialect: &Dialect| dialect.glyph(glyph).is_known();
            match elsewhere(&glyph.to_string(), has).filter(|_| !has(dialect)) {
                Some(advice) => return ErrorKind::Syntax.because(advice).notable(),
                None => format!("{glyph} cannot stand here"),
            }
        }
        Some(TokenKind::OutOfRange(numbers)) => {
            return ErrorKind::Domain.because(format!("{numbers} is beyond this system's range"));
        }
        Some(TokenKind::Name(name) | TokenKind::System(name)) => {
            format!("{name} cannot stand here: is a function missing or undefined?")
        }
        Some(_) => "two values stand side by side, with no function between them".to_owned(),
    })
}
