//! The grammar of the systems before nested arrays.
//!
//! XM6 parsed a statement while it ran, from the right, a token at a time and without backing
//! up. This parser makes the same moves ahead of time: each action becomes an instruction at
//! the moment its last token is taken, and a syntax error is an instruction at the point
//! where the original would have met it. Comments here give rules in the order of reading,
//! from right to left.

mod functions;
mod operands;
mod parser;
mod statements;

use super::{Class, Code, Ending, Instruction, Place, Role, Scope, TokenKind};
use parser::{Parsed, Parser};

pub(super) fn compile(code: &mut Code, scope: &mut dyn Scope, settled: &[(usize, Class)]) {
    let source = code.source.clone();
    let (role, unreadable) = (code.role(), source.unreadable(code.part));
    let mut parser = Parser::new(code, &source, scope, settled);
    let parsed = if let Some((_, fault)) = unreadable {
        Err(fault)
    } else if role == Role::Request {
        parser.request()
    } else if source.open_quote && parser.code.is_last {
        parser.take();
        Err(parser.syntax("a quote is not closed"))
    } else {
        parser.statement()
    };
    if let Err(fault) = parsed {
        parser.fail(fault);
    }
}

impl Parser<'_> {
    /// statement = `→` start | expression ( start | `→` start | `;` list start )
    fn statement(&mut self) -> Parsed<()> {
        // Where a line is not read late, it may hold a label alone.
        if self.peek().is_none() || self.is_at_start() && !self.dialect().syntax.reads_late {
            self.emit(Instruction::Finish(Ending::Nothing));
            return Ok(());
        }
        let rules = &self.dialect().syntax;
        let last = if rules.semicolons_separate && self.code.source.place == Place::Statement {
            self.statements()?
        } else if self.take_if('→') {
            Instruction::Escape
        } else {
            self.expression()?;
            if self.take_if('→') {
                Instruction::Branch
            } else if self.code.source.place == Place::Statement && self.peek_is(';') {
                self.nested(0, |parser| {
                    let count = parser.rest_of_list()?;
                    parser.emit(Instruction::List(count));
                    Ok(())
                })?;
                Instruction::Finish(Ending::Shown)
            } else {
                Instruction::Finish(self.ending)
            }
        };
        self.start()?;
        self.emit(last);
        Ok(())
    }

    /// start = the beginning of the line | `:` preceded by nothing but a name
    fn start(&mut self) -> Parsed<()> {
        if self.peek().is_none() || self.is_at_start() {
            return Ok(());
        }
        if self.take_if(':') && matches!(self.peek(), Some(TokenKind::Name(_))) {
            self.take();
            self.peek();
        }
        Err(self.unexpected())
    }
}
