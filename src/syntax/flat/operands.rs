//! The rules for values: operands, subscripts, lists, and the targets of assignment.

use super::parser::{Parsed, Parser};
use crate::dialect::vocabulary::Meaning;
use crate::syntax::{Class, Ending, Instruction, TokenKind};

/// What a pair of parentheses or brackets takes on XM6's parser stack.
const PAIR: u16 = 3;
/// The same for the brackets of an axis, a left argument or an assignment.
pub(super) const LIGHT_PAIR: u16 = 2;

impl Parser<'_> {
    /// Whether the next token is a simple operand or a closing parenthesis.
    pub(super) fn base_follows(&mut self) -> bool {
        match self.peek() {
            Some(TokenKind::Numbers(_) | TokenKind::Text(_)) => true,
            Some(TokenKind::Symbol(symbol)) => {
                matches!(symbol, '⎕' | '⍞' | ')') || self.dialect().glyph(*symbol).niladic.is_some()
            }
            Some(TokenKind::Name(name)) => {
                matches!(self.classify(name).1, Class::Value | Class::Niladic)
            }
            Some(TokenKind::System(name)) => self.dialect().system_name(name).niladic.is_some(),
            _ => false,
        }
    }

    /// operand = simple | `)` list `(` | `]` list `[` base
    pub(super) fn operand(&mut self) -> Parsed<()> {
        if self.take_if(']') {
            let count = self.brackets(PAIR)?;
            self.indexed(count)
        } else {
            self.base(self.dialect().syntax.parenthesised_lists)
        }
    }

    /// Whether brackets stand to the left of those just read, and may.
    pub(super) fn index_follows(&mut self) -> bool {
        self.dialect().syntax.repeated_indexing && self.peek_is(']')
    }

    /// The array to the left of so many subscripts.
    pub(super) fn indexed(&mut self, subscripts: u32) -> Parsed<()> {
        if self.index_follows() {
            self.nested(0, Self::operand)?;
        } else {
            self.base(false)?;
        }
        self.peek();
        self.emit(Instruction::Index(subscripts));
        Ok(())
    }

    /// base = variable | constant | `⎕` | `⍞` | niladic function | `)` expression `(`
    fn base(&mut self, may_be_list: bool) -> Parsed<()> {
        if !self.base_follows() {
            return Err(match self.peek() {
                Some(&TokenKind::Symbol(glyph)) if self.dialect().glyph(glyph).is_function() => {
                    self.blame_next();
                    self.syntax(format!("{glyph} has no right argument"))
                }
                _ => self.unexpected(),
            });
        }
        let weight = self.weight + 1;
        let instruction = match self.peek() {
            Some(TokenKind::Numbers(constant) | TokenKind::Text(constant)) => {
                self.code.constants.push(constant.clone());
                Instruction::Constant(self.code.constants.len() as u32 - 1)
            }
            Some(TokenKind::Name(name)) => match self.classify(name) {
                (slot, Class::Niladic) => {
                    let own = self.take();
                    self.emit_call(
                        own,
                        Instruction::Call {
                            slot,
                            arguments: 0,
                            weight,
                        },
                    );
                    return Ok(());
                }
                (slot, _) if self.dialect().syntax.reads_late => Instruction::Refer(slot),
                (slot, _) => Instruction::Fetch(slot),
            },
            Some(TokenKind::System(name)) => match self.dialect().system_name(name).niladic {
                Some(Meaning::Setting(setting)) => Instruction::Setting(setting),
                Some(Meaning::Service(service, arguments)) => {
                    Instruction::Service { service, arguments }
                }
                _ => return Err(self.unexpected()),
            },
            Some(TokenKind::Symbol('⎕')) => Instruction::EvaluatedInput { weight },
            Some(TokenKind::Symbol('⍞')) => Instruction::CharacterInput,
            Some(&TokenKind::Symbol(glyph))
                if let Some(Meaning::Service(service, arguments)) =
                    self.dialect().glyph(glyph).niladic =>
            {
                Instruction::Service { service, arguments }
            }
            _ => return self.parentheses(may_be_list),
        };
        self.take();
        self.emit(instruction);
        Ok(())
    }

    fn parentheses(&mut self, may_be_list: bool) -> Parsed<()> {
        self.take();
        self.nested(PAIR, |parser| {
            if !may_be_list || parser.peek_is('(') {
                parser.expression()?;
                return parser.expect('(');
            }
            let count = parser.list()?;
            parser.expect('(')?;
            if count > 1 {
                parser.emit(Instruction::List(count));
            }
            Ok(())
        })
    }

    /// What follows a closing bracket, through the opening one. Gives the number of items.
    pub(super) fn brackets(&mut self, weight: u16) -> Parsed<u32> {
        self.nested(weight, |parser| {
            let count = parser.list()?;
            parser.expect('[')?;
            Ok(count)
        })
    }

    /// list = [expression] { `;` [expression] }
    fn list(&mut self) -> Parsed<u32> {
        self.item()?;
        self.rest_of_list()
    }

    pub(super) fn rest_of_list(&mut self) -> Parsed<u32> {
        let mut count = 1;
        while self.take_if(';') {
            self.item()?;
            count += 1;
        }
        Ok(count)
    }

    fn item(&mut self) -> Parsed<()> {
        if self.base_follows() || self.peek_is(']') {
            self.expression()
        } else {
            self.emit(Instruction::Omitted);
            Ok(())
        }
    }

    /// target = variable | `⎕` | `⍞` | `]` list `[` variable | function ( `T∆` | `S∆` )
    pub(super) fn assignment(&mut self) -> Parsed<()> {
        let subscripts = if self.take_if(']') {
            Some(self.brackets(LIGHT_PAIR)?)
        } else {
            None
        };
        let instruction = match (self.peek(), subscripts) {
            (Some(&TokenKind::Symbol(quad @ ('⎕' | '⍞'))), None) => Some(Instruction::Output {
                bare: quad == '⍞',
            }),
            (Some(TokenKind::Symbol('⍔')), None) if self.dialect().glyph('⍔').is_known() => {
                Some(Instruction::Output { bare: true })
            }
            (Some(TokenKind::Name(name)), _) => match (self.classify(name), subscripts) {
                ((slot, Class::Value), None) => Some(Instruction::Assign(slot)),
                ((slot, Class::Value), Some(count)) => {
                    Some(Instruction::AssignIndexed(slot, count))
                }
                ((slot, Class::Niladic | Class::Function), None) => {
                    self.take();
                    match self.peek() {
                        Some(&TokenKind::Control(control)) => {
                            Some(Instruction::Control(control, slot))
                        }
                        _ => return Err(self.syntax(format!("{name} is a function"))),
                    }
                }
                _ => return Err(self.syntax(format!("{name} is not a variable"))),
            },
            (Some(TokenKind::System(name)), _) => {
                match (self.dialect().system_name(name).niladic, subscripts) {
                    (Some(Meaning::Setting(setting)), None) => {
                        Some(Instruction::AssignSetting(setting))
                    }
                    (Some(Meaning::Setting(setting)), Some(count)) => {
                        Some(Instruction::AssignSettingIndexed(setting, count))
                    }
                    // The system sets its own variables again at once.
                    (Some(_), None) => None,
                    _ => return Err(self.syntax(format!("{name} cannot be assigned"))),
                }
            }
            _ => return Err(self.syntax("← needs a name on its left")),
        };
        self.take();
        if let Some(instruction) = instruction {
            self.emit(instruction);
        }
        self.ending = Ending::Assigned;
        Ok(())
    }
}
