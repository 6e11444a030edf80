//! The parser's place in the statement, the items that it holds, and what it has emitted.

use std::ops::Range;

use crate::array::Value;
use crate::dialect::Dialect;
use crate::error::{Error, ErrorKind};
use crate::primitive::Selector;
use crate::syntax::code::{DEEPEST_NESTING, misplaced, too_deep};
use crate::syntax::{Class, Code, Ending, Instruction, Scope, Slot, Step, Token};

/// A failure is the fault that the statement will raise when it gets so far.
pub(super) type Parsed<T> = Result<T, Error>;

/// What an item is to the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Array,
    Function,
    Hybrid,
    MonadicOperator,
    DyadicOperator,
    /// Brackets that follow a function.
    Axis,
    /// Punctuation, or the start of the statement.
    Edge,
}

impl From<Class> for Kind {
    fn from(class: Class) -> Self {
        match class {
            Class::Value | Class::Niladic => Self::Array,
            Class::Function => Self::Function,
            Class::Hybrid => Self::Hybrid,
            Class::MonadicOperator => Self::MonadicOperator,
            Class::DyadicOperator => Self::DyadicOperator,
            Class::Group => Self::Edge,
        }
    }
}

/// An item that has been pushed, and not yet taken.
#[derive(Clone, Copy, Debug)]
pub(super) struct Held {
    pub kind: Kind,
    /// Its leftmost and rightmost tokens.
    pub first: usize,
    pub last: usize,
}

pub(super) struct Parser<'a> {
    pub code: &'a mut Code,
    pub tokens: &'a [Token],
    pub scope: &'a mut dyn Scope,
    pub settled: &'a [(usize, Class)],
    /// The tokens still to be read lie from `floor` up to `at`.
    pub floor: usize,
    pub at: usize,
    /// The leftmost token of the last item taken.
    pub taken: usize,
    /// The next to be taken is the last here, and the deepest on the stack.
    pub held: Vec<Held>,
    nesting: u16,
    /// The index after each closing parenthesis or bracket, in order, with that of its opening.
    openings: Vec<(usize, usize)>,
    /// The statement is one whose last call need give no value.
    pub may_lack_value: bool,
    pub ending: Ending,
    /// In a selective assignment, the token of the array that is selected from.
    pub selecting: Option<usize>,
    /// How the function that was applied last selects.
    pub selector: Selector,
}

impl<'a> Parser<'a> {
    pub fn new(
        code: &'a mut Code,
        tokens: &'a [Token],
        part: Range<usize>,
        scope: &'a mut dyn Scope,
        settled: &'a [(usize, Class)],
    ) -> Self {
        let (mut open, mut openings) = (Vec::new(), Vec::new());
        for (at, token) in part.clone().zip(&tokens[part.clone()]) {
            if token.is('(') || token.is('[') {
                open.push(at);
            } else if token.is(')') || token.is(']') {
                openings.extend(open.pop().map(|opening| (at + 1, opening)));
            }
        }
        Self {
            openings,
            code,
            tokens,
            scope,
            settled,
            floor: part.start,
            at: part.end,
            taken: part.end.saturating_sub(1),
            held: Vec::new(),
            nesting: 0,
            may_lack_value: false,
            ending: Ending::Shown,
            selecting: None,
            selector: Selector::default(),
        }
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.code.source.reader.dialect
    }

    /// The token that ends just before this index, unless the statement starts there.
    pub fn before(&self, index: usize) -> Option<&'a Token> {
        (index > self.floor).then(|| &self.tokens[index - 1])
    }

    pub fn is_before(&self, index: usize, symbol: char) -> bool {
        self.before(index).is_some_and(|token| token.is(symbol))
    }

    pub fn is_holding(&self) -> bool {
        !self.held.is_empty()
    }

    /// Consumes the next token, and gives its index.
    pub fn advance(&mut self) -> usize {
        self.at -= 1;
        self.taken = self.at;
        self.at
    }

    pub fn advance_if(&mut self, symbol: char) -> bool {
        let found = !self.is_holding() && self.is_before(self.at, symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, symbol: char) -> Parsed<()> {
        match self.advance_if(symbol) {
            true => Ok(()),
            false if self.at == self.floor => Err(self.syntax(format!("a {symbol} is missing"))),
            false => Err(self.unexpected()),
        }
    }

    /// The index of the parenthesis or bracket that the one before this index closes.
    pub fn opening(&self, index: usize) -> Option<usize> {
        let found = self.openings.binary_search_by_key(&index, |&(end, _)| end);
        Some(self.openings[found.ok()?].1).filter(|&opening| opening >= self.floor)
    }

    pub fn classify(&mut self, token: usize) -> Option<(Slot, Class)> {
        let name = self.tokens[token].name()?;
        Some(self.code.classify(token, name, self.scope, self.settled))
    }

    /// Parses something that can nest without end.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == DEEPEST_NESTING {
            return Err(too_deep());
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.emit_for(self.taken, instruction);
    }

    pub fn step(&mut self, step: Step) {
        self.emit(Instruction::Step(step));
    }

    pub fn emit_for(&mut self, own: usize, instruction: Instruction) {
        self.code.emit(instruction, own, self.taken, self.taken);
        self.ending = Ending::Shown;
    }

    /// Emits, beneath the held items, what turns so many operands into one.
    pub fn beneath(&mut self, operands: u32, emit: impl FnOnce(&mut Self)) {
        let held = self.held.len() as u32;
        for _ in 0..if operands > 0 { held } else { 0 } {
            self.emit(Instruction::Bury(operands + held - 1));
        }
        emit(self);
        if held > 0 {
            self.emit(Instruction::Bury(held));
        }
    }

    /// After a call, which may give no value only if it is the whole statement.
    pub fn require(&mut self) {
        if self.may_lack_value && self.nesting == 0 && self.at == self.floor && !self.is_holding() {
            self.ending = Ending::Returned;
        } else {
            self.emit(Instruction::Require);
        }
    }

    pub fn constant(&mut self, value: Value) -> u32 {
        self.code.constants.push(value);
        self.code.constants.len() as u32 - 1
    }

    pub fn fail(&mut self, fault: Error) {
        self.code.faults.push(fault);
        self.emit(Instruction::Fail(self.code.faults.len() as u32 - 1));
    }

    pub fn syntax(&self, cause: impl Into<String>) -> Error {
        ErrorKind::Syntax.because(cause.into())
    }

    /// The error for a next item that fits no rule.
    pub fn unexpected(&mut self) -> Error {
        let next = self.held.last().map_or(self.at, |held| held.last + 1);
        let token = self.before(next);
        if token.is_some() {
            self.taken = next - 1;
        }
        misplaced(token.map(|token| &token.kind), self.dialect())
    }
}
