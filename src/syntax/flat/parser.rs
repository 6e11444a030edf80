//! The parser's place in the line, and what it has emitted.

use crate::dialect::Dialect;
use crate::dialect::vocabulary::elsewhere;
use crate::error::{Error, ErrorKind};
use crate::syntax::{
    Assumption, Class, Code, Ending, Instruction, Mark, Name, Scope, Slot, Token, TokenKind,
};

/// The most parentheses and brackets that may be open at once.
const DEEPEST_NESTING: u16 = 1000;

/// A failure is the fault that the line will raise when it gets so far.
pub(super) type Parsed<T> = Result<T, Error>;

pub(super) struct Parser<'a> {
    pub code: &'a mut Code,
    tokens: &'a [Token],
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
        tokens: &'a [Token],
        scope: &'a mut dyn Scope,
        settled: &'a [(usize, Class)],
    ) -> Self {
        Self {
            code,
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
        self.code.reader.dialect
    }

    /// Looks at the next token to the left.
    pub fn peek(&mut self) -> Option<&'a TokenKind> {
        self.peeked = true;
        Some(&self.tokens[self.taken.checked_sub(1)?].kind)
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
        match &self.tokens[..self.taken] {
            [] => true,
            [label, colon] => label.name().is_some() && colon.is(':'),
            _ => false,
        }
    }

    /// Classifies the name that was just peeked at.
    pub fn classify(&mut self, name: &Name) -> (Slot, Class) {
        let token = self.taken as u32 - 1;
        if let Some(known) = self
            .code
            .assumptions
            .last()
            .filter(|known| known.token == token)
        {
            return (known.slot, known.class);
        }
        let slot = self.scope.slot(name);
        let position = self.tokens[token as usize].start;
        let class = match self.settled.iter().find(|(at, _)| *at == position) {
            Some(&(_, class)) => class,
            None => self.scope.class(slot),
        };
        self.code
            .assumptions
            .push(Assumption { token, slot, class });
        (slot, class)
    }

    /// Parses what stands inside parentheses, brackets or a list.
    pub fn nested<T>(
        &mut self,
        weight: u16,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.nesting == DEEPEST_NESTING {
            let cause = format!("parentheses and brackets nest at most {DEEPEST_NESTING} deep");
            return Err(ErrorKind::Depth.because(cause).notable());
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
        self.code.instructions.push(instruction);
        self.code.marks.push(Mark {
            own: own as u32,
            taken: self.taken as u32,
            seen: seen as u32,
        });
        self.ending = Ending::Shown;
    }

    /// Emits a call, which may give no value only if it is the whole statement.
    pub fn emit_call(&mut self, own: usize, instruction: Instruction) {
        self.emit_for(own, instruction);
        if self.nesting == 0 && self.is_at_start() {
            self.ending = Ending::Returned;
        } else {
            self.emit_for(own, Instruction::Require);
        }
    }

    pub fn fail(&mut self, fault: Error) {
        self.code.faults.push(fault);
        self.emit(Instruction::Fail(self.code.faults.len() as u32 - 1));
    }

    pub fn syntax(&self, cause: impl Into<String>) -> Error {
        ErrorKind::Syntax.because(cause.into())
    }

    /// A syntax error, which says so if another system has what was wanted.
    pub fn lacking(&self, what: &str, has: impl Fn(&Dialect) -> bool) -> Error {
        match elsewhere(what, has) {
            Some(advice) => self.syntax(advice).notable(),
            None => self.syntax(format!("there is no {what}")),
        }
    }

    /// The syntax error for a next token that fits no rule.
    pub fn unexpected(&mut self) -> Error {
        match self.peek() {
            None => self.syntax("something is missing at the left"),
            Some(&TokenKind::Symbol(glyph)) => {
                let has = |dialect: &Dialect| dialect.glyph(glyph).is_known();
                let advice = elsewhere(&glyph.to_string(), has).filter(|_| !has(self.dialect()));
                match advice {
                    Some(advice) => self.syntax(advice).notable(),
                    None => self.syntax(format!("{glyph} cannot stand here")),
                }
            }
            Some(TokenKind::Name(name) | TokenKind::System(name)) => self.syntax(format!(
                "{name} cannot stand here: is a function missing or undefined?"
            )),
            Some(_) => self.syntax("two values stand side by side, with no function between them"),
        }
    }
}
