//! The grammar of nested APL.
//!
//! A statement is read from the right, and operands are pushed as they are met. The class of a
//! name is known beforehand, but that of a group in parentheses or of a dotted name is known
//! only once it has been read. Such an item is therefore *held*: its code is emitted when it
//! is first looked at, and whatever must be done to its right is then done beneath it. So no
//! instruction depends on anything further left than the parser has looked, and a statement
//! can be compiled again in mid-course when a name turns out to be something else.

mod assignment;
mod dotted;
mod items;
mod parser;
mod phrases;

use super::{Class, Code, Ending, Instruction, Keyword, Role, Scope, Step, TokenKind};
use parser::{Kind, Parsed, Parser};

pub(super) fn compile(code: &mut Code, scope: &mut dyn Scope, settled: &[(usize, Class)]) {
    let source = code.source.clone();
    let part = source.parts[code.part].clone();
    let ends_in_quote = source.open_quote && part.tokens.end == source.tokens.len();
    let mut parser = Parser::new(code, &source.tokens, part.tokens, scope, settled);
    let parsed = match part.role {
        _ if ends_in_quote => Err(parser.syntax("a quote is not closed")),
        Role::Keyword(keyword) => parser.clause(keyword),
        Role::Guard => parser.whole_value(Instruction::Step(Step::Guard)),
        Role::ErrorGuard => parser.whole_value(Instruction::Step(Step::ErrorGuard)),
        Role::Plain | Role::Guarded | Role::Request => parser.statement(),
    };
    if let Err(fault) = parsed {
        parser.fail(fault);
    }
}

impl Parser<'_> {
    fn statement(&mut self) -> Parsed<()> {
        match &self.tokens[self.floor..self.at] {
            [] => self.emit(Instruction::Finish(Ending::Nothing)),
            [only] if only.is('→') => self.emit(Instruction::Escape),
            [first, ..] if first.is('→') => {
                self.floor += 1;
                self.whole_value(Instruction::Branch)?;
            }
            tokens => {
                if matches!(tokens, [left, arrow, ..] if arrow.is('←') && left.name().is_some_and(|name| &**name == "⍺"))
                {
                    self.step(Step::DefaultLeft);
                }
                self.may_lack_value = true;
                self.expression()?;
                self.end()?;
                self.emit(Instruction::Finish(self.ending));
            }
        }
        Ok(())
    }

    /// An array that takes up the rest of the statement, and the instruction that uses it.
    fn whole_value(&mut self, last: Instruction) -> Parsed<()> {
        if self.expression()? != Kind::Array {
            return Err(self.syntax("an array is needed here, not a function"));
        }
        self.end()?;
        self.emit(last);
        Ok(())
    }

    fn end(&mut self) -> Parsed<()> {
        if self.at == self.floor && !self.is_holding() {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    /// A statement that starts with a keyword.
    fn clause(&mut self, keyword: Keyword) -> Parsed<()> {
        self.floor += 1;
        if keyword.divides() {
            self.step(Step::EndSegment);
            self.code.entry = 1;
        }
        match keyword {
            Keyword::For => self.for_clause(),
            Keyword::GoTo => self.whole_value(Instruction::Branch),
            _ if keyword.takes_expression() => {
                self.whole_value(Instruction::Step(Step::Keyword(keyword)))
            }
            _ => self.end().map(|()| self.step(Step::Keyword(keyword))),
        }
    }

    /// The array is evaluated once. Each turn then enters at the assignment of its item.
    fn for_clause(&mut self) -> Parsed<()> {
        let names = self.floor;
        let joint = (names..self.at).find_map(|at| match self.tokens[at].kind {
            TokenKind::Keyword(word @ (Keyword::In | Keyword::InEach)) => Some((at, word)),
            _ => None,
        });
        let (joint, word) = joint.ok_or_else(|| self.syntax(":For needs :In or :InEach"))?;
        self.floor = joint + 1;
        self.whole_value(Instruction::Step(Step::Keyword(word)))?;
        self.code.entry = self.code.instructions.len();
        (self.floor, self.at) = (names, joint);
        self.targets(Kind::Array)?;
        self.end()?;
        self.step(Step::Discard);
        self.step(Step::Proceed);
        Ok(())
    }
}
