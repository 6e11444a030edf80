//! The parser's place in the line, and what it has emitted.

use crate::dialect::Dialect;
use crate::error::{Error, ErrorKind};
use crate::syntax::code::{DEEPEST_NESTING, misplaced, too_deep};
use crate::syntax::{
    Class, Code, Ending, Instruction, Name, Scope, Slot, Source, Token, TokenKind,
};

/// A failure is the fault that the line will raise when it gets so far.
pub(super) type Parsed<T> = Result<T, Error>;

pub(super) struct Parser<'a> {
    pub code: &'a mut Code,
    /// Through the end of the statement, which starts at `first`.
    tokens: &'a [Token],
    first: usize,
    /// The token that was found to fit no rule.
    culprit: Option<usize>,
    scope: &'a mut dyn Scope,
    settled: &'a [(usize, Class)],
    /// The leftmost token taken.
    pub taken: usize,
    peeked: bool,
    nesting: u16,
    /// What the open parentheses and brackets take on XM6's parser stack.
    pub weight: u16,
    /// What the last action makes of the statement's value.
    pub ending: Ending,
}

impl<'a> Parser<'a> {
    pub fn new(
        code: &'a mut Code,
        source: &'a Source,
        scope: &'a mut dyn Scope,
        settled: &'a [(usize, Class)],
    ) -> Self {
        let statement = source.parts[code.part].tokens.clone();
        let tokens = &source.tokens[..statement.end];
        Self {
            code,
            first: statement.start,
            culprit: None,
            tokens,
            scope,
            settled,
            taken: tokens.len(),
            peeked: false,
            nesting: 0,
            weight: 0,
            ending: Ending::Shown,
        }
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.code.source.reader.dialect
    }

    /// Looks at the next token to the left.
    pub fn peek(&mut self) -> Option<&'a TokenKind> {
        self.peeked = true;
        Some(&self.tokens[self.first..self.taken].last()?.kind)
    }

    pub fn peek_is(&mut self, symbol: char) -> bool {
        matches!(self.peek(), Some(TokenKind::Symbol(next)) if *next == symbol)
    }

    /// Consumes the token to the left, and gives its index.
    pub fn take(&mut self) -> usize {
        self.peeked = false;
        self.taken -= 1;
        self.taken
    }

    pub fn take_if(&mut self, symbol: char) -> bool {
        let found = self.peek_is(symbol);
        if found {
            self.take();
        }
        found
    }

    pub fn expect(&mut self, symbol: char) -> Parsed<()> {
        if self.take_if(symbol) {
            Ok(())
        } else if self.is_at_start() {
            Err(self.syntax(format!("a {symbol} is missing")))
        } else {
            Err(self.unexpected())
        }
    }

    /// Whether nothing is left but a label.
    pub fn is_at_start(&self) -> bool {
        match &self.tokens[self.first..self.taken] {
            [] => true,
            [label, colon] => label.name().is_some() && colon.is(':'),
            _ => false,
        }
    }

    /// Classifies the name that was just peeked at.
    pub fn classify(&mut self, name: &Name) -> (Slot, Class) {
        self.code
            .classify(self.taken - 1, name, self.scope, self.settled)
    }

    /// Parses what stands inside parentheses, brackets or a list.
    pub fn nested<T>(
        &mut self,
        weight: u16,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.nesting == DEEPEST_NESTING {
            return Err(too_deep());
        }
        self.nesting += 1;
        self.weight += weight;
        let parsed = parse(self);
        self.nesting -= 1;
        self.weight -= weight;
        self.ending = Ending::Shown;
        parsed
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.emit_for(self.taken, instruction);
    }

    /// Emits the instruction that stands for the token at this index.
    pub fn emit_for(&mut self, own: usize, instruction: Instruction) {
        let seen = match self.taken.checked_sub(1) {
            // A constant that was only peeked at is not marked, but the token to its right.
            Some(next) if self.peeked && self.tokens[next].constant().is_none() => next,
            _ => self.taken,
        };
        self.code.emit(instruction, own, self.taken, seen);
        self.ending = Ending::Shown;
    }

    /// Emits a call, which may give no value only if it is the whole statement.
    pub fn emit_call(&mut self, own: usize, instruction: Instruction) {
        self.emit_for(own, instruction);
        if self.nesting == 0 && self.is_at_start() {
            self.ending = Ending::Returned;
        } else if !self.null_follows() {
            self.emit_for(own, Instruction::Require);
        }
    }

    /// APL*STAR's `A∘B` needs no value from B.
    fn null_follows(&mut self) -> bool {
        self.dialect().glyph('∘').is_function() && self.peek_is('∘')
    }

    pub fn fail(&mut self, fault: Error) {
        self.code.faults.push(fault);
        let fail = Instruction::Fail(self.code.faults.len() as u32 - 1);
        self.emit_for(self.culprit.unwrap_or(self.taken), fail);
    }

    pub fn syntax(&self, cause: impl Into<String>) -> Error {
        ErrorKind::Syntax.because(cause.into())
    }

    /// The error for a next token that fits no rule.
    pub fn unexpected(&mut self) -> Error {
        // Where a variable is fetched as soon as it is reached, one without a value fails first.
        if !self.dialect().syntax.reads_late
            && let Some(TokenKind::Name(name)) = self.peek()
            && let (slot, Class::Value) = self.classify(name)
        {
            let own = self.taken - 1;
            self.code.emit(Instruction::Fetch(slot), own, own, own);
        }
        self.blame_next();
        misplaced(self.peek(), self.dialect())
    }

    pub fn blame_next(&mut self) {
        self.culprit = self.peek().map(|_| self.taken - 1);
    }
}
