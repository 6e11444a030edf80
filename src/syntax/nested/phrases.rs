//! Strands, the binding of operators, and the application of functions.

use super::items::Taken;
use super::parser::{Kind, Parsed, Parser};
use crate::dialect::vocabulary::{Meaning, Operator};
use crate::dialect::{Dyadic, Monadic};
use crate::primitive::Selector;
use crate::syntax::code::lacking;
use crate::syntax::{Instruction, Step, TokenKind};

impl Parser<'_> {
    /// Reads leftwards as far as one value goes, and leaves it on the stack.
    pub(super) fn expression(&mut self) -> Parsed<Kind> {
        let first = self.phrase()?;
        self.push(first);
        let kind = first.kind();
        loop {
            if self.advance_if('←') {
                self.assignment(kind)?;
            } else if self.peek()? == Kind::Edge {
                return Ok(kind);
            } else if kind == Kind::Array {
                self.application()?;
            } else {
                return Err(self.syntax("a function has no right argument"));
            }
        }
    }

    /// A function and any left argument, to the left of the right argument.
    fn application(&mut self) -> Parsed<()> {
        let function = self.phrase()?;
        let selector = self.selector;
        if !matches!(function.kind(), Kind::Function | Kind::Hybrid) {
            return Err(self.syntax("a function is needed here"));
        }
        let mut arguments = 1;
        if self.peek()? == Kind::Array {
            let (own, last) = (self.taken, self.strand()?.token());
            if self.peek()? == Kind::DyadicOperator {
                self.hold(Kind::Array, last);
                self.taken = own;
            } else {
                arguments = 2;
            }
        }
        self.selector = selector;
        self.apply(function, arguments)
    }

    fn apply(&mut self, function: Taken, arguments: u8) -> Parsed<()> {
        let own = function.token();
        let Taken::Primitive { senses, .. } = function else {
            self.beneath(u32::from(arguments) + 1, |parser| {
                parser.emit_for(own, Instruction::Step(Step::Apply(arguments)));
                parser.require();
            });
            return Ok(());
        };
        let sense = |senses: crate::dialect::vocabulary::Senses| {
            if arguments == 1 {
                senses.monadic
            } else {
                senses.dyadic
            }
        };
        let instruction = match (sense(senses), &self.tokens[own].kind) {
            (Some(Meaning::Monadic(function)), _) => Instruction::Monadic {
                function,
                axis: false,
            },
            (Some(Meaning::Dyadic(Dyadic::Scalar(function))), _) => Instruction::Scalar(function),
            (Some(Meaning::Dyadic(function)), _) => Instruction::Dyadic {
                function,
                axis: false,
            },
            (Some(Meaning::Service(service, arguments)), _) => {
                Instruction::Service { service, arguments }
            }
            (_, &TokenKind::Symbol(glyph)) => {
                let valence = if arguments == 1 { "monadic" } else { "dyadic" };
                return Err(lacking(&format!("{valence} {glyph}"), |other| {
                    sense(other.glyph(glyph)).is_some()
                }));
            }
            _ if arguments == 1 => return Err(self.syntax("the function needs a left argument")),
            _ => return Err(self.syntax("the function takes no left argument")),
        };
        self.beneath(arguments.into(), |parser| {
            parser.emit_for(own, instruction);
            if matches!(instruction, Instruction::Service { .. }) {
                parser.require();
            }
        });
        Ok(())
    }

    /// Arrays side by side. The numbers of a constant are items each.
    pub(super) fn strand(&mut self) -> Parsed<Taken> {
        let is_numbers = |parser: &Self, item: Taken| matches!(&parser.tokens[item.token()].kind, TokenKind::Numbers(numbers) if numbers.rank() > 0);
        let was_held = self.is_holding();
        let first = self.take();
        let (mut spreads, mut count) = (!was_held && is_numbers(self, first), 1);
        loop {
            let more = self.peek()? == Kind::Array;
            if spreads && (more || count > 1) {
                self.beneath(1, |parser| parser.step(Step::Spread));
            }
            if !more {
                break;
            }
            let item = self.take();
            (spreads, count) = (is_numbers(self, item), count + 1);
        }
        if count > 1 {
            self.beneath(count, |parser| parser.step(Step::Strand(count)));
        }
        Ok(first)
    }

    /// A strand, or a function with all the operators that make it.
    pub(super) fn phrase(&mut self) -> Parsed<Taken> {
        let right = match self.peek()? {
            Kind::Edge => return Err(self.unexpected()),
            Kind::Array => self.strand()?,
            Kind::Function => self.take(),
            kind => {
                let operator = self.take();
                match (kind, self.peek()?) {
                    (Kind::Hybrid, Kind::DyadicOperator) => operator,
                    (Kind::Axis, Kind::Edge) => {
                        return Err(
                            self.syntax("brackets need an array or a function on their left")
                        );
                    }
                    (_, Kind::Edge) => return Ok(operator),
                    (Kind::DyadicOperator, _) => {
                        return Err(self.syntax("an operator has no right operand"));
                    }
                    _ => return self.nested(|parser| parser.derive_monadic(operator)),
                }
            }
        };
        self.selector = Selector {
            discloses: matches!(right, Taken::Primitive { senses, .. }
                if senses.monadic == Some(Meaning::Monadic(Monadic::First)) || senses.dyadic == Some(Meaning::Dyadic(Dyadic::Pick))),
            eaches: 0,
        };
        if self.peek()? == Kind::DyadicOperator {
            self.nested(|parser| parser.derive_dyadic(right))
        } else {
            Ok(right)
        }
    }

    fn derive_monadic(&mut self, operator: Taken) -> Parsed<Taken> {
        let (own, left) = (self.taken, self.phrase()?);
        if (operator.kind(), left.kind()) == (Kind::Hybrid, Kind::Array) {
            self.hold(Kind::Array, left.token());
            self.taken = own;
            self.selector = Selector::default();
            return Ok(operator);
        }
        self.push(left);
        match operator {
            Taken::Pushed {
                kind: Kind::Axis, ..
            } => self.beneath(2, |parser| parser.step(Step::DeriveAxis)),
            Taken::Primitive { senses, .. } if senses.operator == Some(Operator::Each) => {
                self.selector.eaches += 1;
                self.derive(operator, false);
            }
            _ => self.derive(operator, false),
        }
        Ok(Taken::Pushed {
            kind: Kind::Function,
            token: operator.token(),
        })
    }

    fn derive_dyadic(&mut self, right: Taken) -> Parsed<Taken> {
        self.push(right);
        let operator = self.take();
        // An outer product has no left operand, and the jot stands in its place.
        if self.tokens[operator.token()].is('.') && self.advance_if('∘') {
            self.emit(Instruction::Omitted);
        } else {
            let left = self.phrase()?;
            self.push(left);
        }
        self.derive(operator, true);
        Ok(Taken::Pushed {
            kind: Kind::Function,
            token: right.token(),
        })
    }

    fn derive(&mut self, operator: Taken, dyadic: bool) {
        let (operands, step) = match operator {
            Taken::Primitive { token, senses } => (
                1,
                Step::Derive {
                    operator: self.primitive(token, senses),
                    dyadic,
                },
            ),
            Taken::Pushed { .. } => (2, Step::DeriveDefined { dyadic }),
        };
        self.beneath(operands + u32::from(dyadic), |parser| parser.step(step));
    }
}
