//! The rules for functions and operators: the steps that extend an expression leftwards.

use super::operands::LIGHT_PAIR;
use super::parser::{Parsed, Parser};
use crate::dialect::vocabulary::{Meaning, Operator, Senses};
use crate::dialect::{Dialect, Dyadic, DyadicScalar, Monadic};
use crate::error::Error;
use crate::syntax::code::lacking;
use crate::syntax::{Class, Instruction, Slot, TokenKind};

/// A function that has been taken, and waits to learn whether it has a left argument.
#[derive(Clone, Copy)]
struct Pending<'a> {
    function: Function<'a>,
    token: usize,
    axis: bool,
}

#[derive(Clone, Copy)]
enum Function<'a> {
    Primitive(char, Senses),
    System(&'a str, Senses),
    Defined(Slot),
}

fn is_slash(glyph: char) -> bool {
    matches!(glyph, '/' | '⌿' | '\\' | '⍀')
}

fn scalar(senses: Senses) -> Option<DyadicScalar> {
    match senses.dyadic {
        Some(Meaning::Dyadic(Dyadic::Scalar(function))) => Some(function),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    /// expression = operand { step }
    pub(super) fn expression(&mut self) -> Parsed<()> {
        self.operand()?;
        let mut axis = false;
        loop {
            if !axis && self.take_if(']') {
                let count = self.brackets(LIGHT_PAIR)?;
                self.emit(Instruction::List(count));
                axis = true;
            }
            let function = match self.peek() {
                Some(&TokenKind::Symbol(glyph)) if is_slash(glyph) => {
                    self.slash(glyph, axis)?;
                    axis = false;
                    continue;
                }
                Some(TokenKind::Symbol('←')) if !axis => {
                    self.take();
                    self.assignment()?;
                    continue;
                }
                Some(TokenKind::Name(name)) if !axis => match self.classify(name) {
                    (slot, Class::Function) => Some(Function::Defined(slot)),
                    _ => None,
                },
                Some(TokenKind::System(name)) if !axis => {
                    let senses = self.dialect().system_name(name);
                    senses
                        .is_function()
                        .then_some(Function::System(name, senses))
                }
                _ => self
                    .primitive()
                    .map(|(glyph, senses)| Function::Primitive(glyph, senses)),
            };
            let Some(function) = function else {
                return if axis { Err(self.unexpected()) } else { Ok(()) };
            };
            let token = self.take();
            axis = self.after(Pending {
                function,
                token,
                axis,
            })?;
        }
    }

    /// The next token, if it is a primitive function.
    fn primitive(&mut self) -> Option<(char, Senses)> {
        match self.peek() {
            Some(&TokenKind::Symbol(glyph)) if !is_slash(glyph) => {
                let senses = self.dialect().glyph(glyph);
                senses.is_function().then_some((glyph, senses))
            }
            _ => None,
        }
    }

    /// after = `]` list `[` base | operand | `.` ( primitive | `∘` ) operand | nothing
    ///
    /// Says whether it has read the axis of the next function.
    fn after(&mut self, pending: Pending<'a>) -> Parsed<bool> {
        if self.take_if(']') {
            let count = self.brackets(LIGHT_PAIR)?;
            if !self.base_follows() && !self.index_follows() {
                self.emit(Instruction::List(count));
                self.emit(Instruction::Bury(1 + u32::from(pending.axis)));
                self.apply(pending, 1)?;
                self.emit(Instruction::Bury(1));
                return Ok(true);
            }
            self.indexed(count)?;
            self.apply(pending, 2)?;
        } else if self.base_follows() {
            self.operand()?;
            self.apply(pending, 2)?;
        } else if self.take_if('.') {
            self.product(pending)?;
        } else {
            self.apply(pending, 1)?;
        }
        Ok(false)
    }

    fn apply(&mut self, pending: Pending<'a>, arguments: u8) -> Parsed<()> {
        let Pending {
            function,
            token,
            axis,
        } = pending;
        let sense = |senses: Senses| {
            if arguments == 1 {
                senses.monadic
            } else {
                senses.dyadic
            }
        };
        let senses = match function {
            Function::Primitive(_, senses) | Function::System(_, senses) => senses,
            Function::Defined(slot) => {
                let weight = self.weight;
                self.emit_call(
                    token,
                    Instruction::Call {
                        slot,
                        arguments,
                        weight,
                    },
                );
                return Ok(());
            }
        };
        let instruction = match sense(senses) {
            Some(Meaning::Monadic(function)) => Instruction::Monadic { function, axis },
            Some(Meaning::Dyadic(Dyadic::Scalar(function))) if !axis => {
                Instruction::Scalar(function)
            }
            Some(Meaning::Dyadic(Dyadic::Left)) if !axis => {
                self.discard_beneath(1);
                return Ok(());
            }
            Some(Meaning::Dyadic(function)) => Instruction::Dyadic { function, axis },
            Some(Meaning::Service(service, arguments)) if !axis || service.takes_axis() => {
                if service.takes_axis() && !axis {
                    self.emit(Instruction::Omitted);
                    self.emit(Instruction::Bury(u32::from(arguments) - 1));
                }
                self.emit_call(token, Instruction::Service { service, arguments });
                return Ok(());
            }
            Some(_) => return Err(self.syntax("this function takes no axis")),
            None if let Some(missing) =
                scalar(senses).filter(|_| self.dialect().syntax.reads_late) =>
            {
                use DyadicScalar::{And, Nand, Nor, Or};
                let is_logical = matches!(missing, And | Or | Nand | Nor);
                let function = if is_logical {
                    Monadic::MissingLogical
                } else {
                    Monadic::MissingScalar
                };
                Instruction::Monadic { function, axis }
            }
            None => {
                if matches!(
                    senses.dyadic,
                    Some(Meaning::Dyadic(Dyadic::Decode | Dyadic::Encode))
                ) {
                    self.emit(Instruction::RefuseCharacters(u8::from(axis)));
                }
                let valence = if arguments == 1 { "monadic" } else { "dyadic" };
                return Err(match function {
                    Function::Primitive(glyph, _) => {
                        lacking(&format!("{valence} {glyph}"), |dialect| {
                            sense(dialect.glyph(glyph)).is_some()
                        })
                    }
                    Function::System(name, _) => lacking(&format!("{valence} {name}"), |dialect| {
                        sense(dialect.system_name(name)).is_some()
                    }),
                    Function::Defined(_) => self.unexpected(),
                });
            }
        };
        self.emit_for(token, instruction);
        Ok(())
    }

    /// slash ( primitive | operand ): reduction or scan; compress or expand.
    fn slash(&mut self, glyph: char, axis: bool) -> Parsed<()> {
        let token = self.take();
        let senses = self.dialect().glyph(glyph);
        let Some((_, operand)) = self.primitive() else {
            self.operand()?;
            let function = Function::Primitive(glyph, senses);
            return self.apply(
                Pending {
                    function,
                    token,
                    axis,
                },
                2,
            );
        };
        self.take();
        let instruction = match (senses.operator, scalar(operand)) {
            (Some(Operator::Reduce(along)), Some(function)) => Instruction::Reduce {
                function,
                along,
                axis,
            },
            (Some(Operator::Scan(along)), Some(function)) => Instruction::Scan {
                function,
                along,
                axis,
            },
            (operator, function) => {
                let fault = self.bad_operand(function, &[u8::from(axis)]);
                let scans = |dialect: &Dialect| dialect.glyph(glyph).operator.is_some();
                return Err(if operator.is_none() {
                    lacking("scan", scans)
                } else {
                    fault
                });
            }
        };
        self.emit_for(token, instruction);
        Ok(())
    }

    /// What follows the dot of an inner or outer product.
    fn product(&mut self, pending: Pending<'a>) -> Parsed<()> {
        let Function::Primitive(_, senses) = pending.function else {
            return Err(self.syntax("an operator takes only primitive scalar functions"));
        };
        let reduction = if self.peek_is('∘') {
            None
        } else {
            let (_, senses) = self.primitive().ok_or_else(|| self.unexpected())?;
            Some(scalar(senses))
        };
        self.take();
        self.operand()?;
        let instruction = match (reduction, scalar(senses), pending.axis) {
            (None, Some(function), false) => Instruction::Outer(function),
            (Some(Some(reduction)), Some(function), false) => {
                Instruction::Inner(reduction, function)
            }
            (_, function, axis) => return Err(self.bad_operand(function, &[0, 1 + u8::from(axis)])),
        };
        self.emit_for(pending.token, instruction);
        Ok(())
    }

    /// XM6 tests an operator's arguments for characters before it looks at the operands.
    fn bad_operand(&mut self, function: Option<DyadicScalar>, arguments: &[u8]) -> Error {
        if !matches!(function, Some(DyadicScalar::Equal | DyadicScalar::NotEqual)) {
            for &depth in arguments {
                self.emit(Instruction::RefuseCharacters(depth));
            }
        }
        self.syntax("an operator takes only primitive scalar functions, and a product no axis")
    }
}
