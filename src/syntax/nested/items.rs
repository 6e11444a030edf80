//! Items: single tokens, groups in parentheses, and what brackets follow.

use std::rc::Rc;

use super::parser::{Held, Kind, Parsed, Parser};
use crate::array::Value;
use crate::dialect::vocabulary::{Meaning, Senses};
use crate::syntax::braces::class_of_dfn;
use crate::syntax::{Class, Instruction, Place, Primitive, Script, Step, TokenKind};

/// An item or a phrase that has been taken.
#[derive(Clone, Copy, Debug)]
pub(super) enum Taken {
    /// A primitive is not pushed unless it turns out to be needed as a value.
    Primitive {
        token: usize,
        senses: Senses,
    },
    Pushed {
        kind: Kind,
        token: usize,
    },
}

impl Taken {
    pub fn kind(self) -> Kind {
        match self {
            Self::Primitive { senses, .. } => senses.class().into(),
            Self::Pushed { kind, .. } => kind,
        }
    }

    /// Its rightmost token.
    pub fn token(self) -> usize {
        let (Self::Primitive { token, .. } | Self::Pushed { token, .. }) = self;
        token
    }
}

impl Parser<'_> {
    pub(super) fn senses(&self, token: usize) -> Senses {
        match &self.tokens[token].kind {
            &TokenKind::Symbol(glyph) => self.dialect().glyph(glyph),
            TokenKind::System(name) => self.dialect().system_name(name),
            _ => Senses::default(),
        }
    }

    /// What a token is on its own.
    pub(super) fn kind_of(&mut self, token: usize) -> Kind {
        match &self.tokens[token].kind {
            TokenKind::Numbers(_) | TokenKind::Text(_) | TokenKind::Symbol('⍬' | '⎕' | '⍞') => {
                Kind::Array
            }
            TokenKind::Name(_) => self
                .classify(token)
                .map_or(Kind::Edge, |(_, class)| class.into()),
            TokenKind::Braces(text) => class_of_dfn(text).into(),
            _ => match self.senses(token) {
                senses if senses.niladic.is_some() => Kind::Array,
                senses if senses.is_known() => senses.class().into(),
                _ => Kind::Edge,
            },
        }
    }

    /// What the next item is. One that must be read to tell is read, and held.
    pub(super) fn peek(&mut self) -> Parsed<Kind> {
        if let Some(held) = self.held.last() {
            return Ok(held.kind);
        }
        let Some(token) = self.before(self.at) else {
            return Ok(Kind::Edge);
        };
        let (last, taken) = (self.at - 1, self.taken);
        let kind = if let Some(dot) = self.namespace_dot(self.at) {
            self.dotted(dot)?
        } else if token.is(')') {
            self.group()?
        } else if token.is(']') {
            self.bracketed(false)?
        } else {
            return Ok(self.kind_of(last));
        };
        if self.selecting == Some(last) {
            self.step(Step::Places);
        }
        // Brackets may have looked at one more item, which then lies beyond this one.
        let first = self.held.last().map_or(self.at, |beyond| beyond.last + 1);
        self.held.push(Held { kind, first, last });
        self.taken = taken;
        Ok(kind)
    }

    /// Takes the item that was just peeked at.
    pub(super) fn take(&mut self) -> Taken {
        if let Some(Held { kind, first, last }) = self.held.pop() {
            self.taken = first;
            return Taken::Pushed { kind, token: last };
        }
        let kind = self.kind_of(self.at - 1);
        let token = self.advance();
        let instruction = match &self.tokens[token].kind {
            TokenKind::Numbers(value) | TokenKind::Text(value) => {
                Instruction::Constant(self.constant(value.clone()))
            }
            TokenKind::Symbol('⍬') => Instruction::Constant(self.constant(Value::ints([]))),
            TokenKind::Symbol('⎕') => Instruction::EvaluatedInput { weight: 0 },
            TokenKind::Symbol('⍞') => Instruction::CharacterInput,
            TokenKind::Braces(text) => {
                let decimal = self.code.source.reader.decimal;
                self.code.dfns.push(Rc::new(
                    Script::new(text.clone(), Place::Dfn).with_decimals(Some(decimal)),
                ));
                Instruction::Step(Step::Braces(self.code.dfns.len() as u32 - 1))
            }
            _ => match (self.classify(token), self.senses(token)) {
                (Some((slot, Class::Value)), _) if !self.scope.is_lexical() => {
                    Instruction::Fetch(slot)
                }
                (Some((slot, class)), _) => {
                    self.step(Step::Lookup(slot));
                    if class == Class::Niladic {
                        self.step(Step::Apply(0));
                        self.require();
                    }
                    return self.pushed(kind, token);
                }
                (
                    None,
                    Senses {
                        niladic: Some(Meaning::Setting(setting)),
                        ..
                    },
                ) => Instruction::Setting(setting),
                (
                    None,
                    Senses {
                        niladic: Some(Meaning::Service(service, arguments)),
                        ..
                    },
                ) => {
                    self.emit(Instruction::Service { service, arguments });
                    self.require();
                    return self.pushed(kind, token);
                }
                (None, senses) => return Taken::Primitive { token, senses },
            },
        };
        self.emit(instruction);
        self.pushed(kind, token)
    }

    fn pushed(&mut self, kind: Kind, token: usize) -> Taken {
        if self.selecting == Some(token) {
            self.step(Step::Places);
        }
        Taken::Pushed { kind, token }
    }

    /// Gives back an item that has been taken and pushed.
    pub(super) fn hold(&mut self, kind: Kind, last: usize) {
        self.held.push(Held {
            kind,
            first: self.taken,
            last,
        });
    }

    /// The index, among the code's primitives, of the one at this token.
    pub(super) fn primitive(&mut self, token: usize, senses: Senses) -> u32 {
        let spelling = match &self.tokens[token].kind {
            TokenKind::System(name) => name.clone(),
            TokenKind::Symbol(glyph) => glyph.to_string().into(),
            _ => "".into(),
        };
        self.code
            .primitives
            .push(Rc::new(Primitive { spelling, senses }));
        self.code.primitives.len() as u32 - 1
    }

    /// Makes sure that what was taken is on the stack.
    pub(super) fn push(&mut self, taken: Taken) {
        if let Taken::Primitive { token, senses } = taken {
            let index = self.primitive(token, senses);
            self.beneath(0, |parser| parser.step(Step::Primitive(index)));
        }
    }

    /// `)` expression `(`
    pub(super) fn group(&mut self) -> Parsed<Kind> {
        self.advance();
        let kind = self.nested(Self::expression)?;
        self.expect('(')?;
        self.ending = crate::syntax::Ending::Shown;
        Ok(kind)
    }

    /// What follows a closing bracket, through the opening one. Gives the number of items.
    pub(super) fn subscripts(&mut self) -> Parsed<u32> {
        self.advance();
        let mut count = 0;
        loop {
            count += 1;
            if self.is_before(self.at, ';') || self.is_before(self.at, '[') {
                self.emit(Instruction::Omitted);
            } else if self.nested(Self::expression)? != Kind::Array {
                return Err(self.syntax("a subscript must be an array"));
            }
            if !self.advance_if(';') {
                return self.expect('[').map(|()| count);
            }
        }
    }

    /// Brackets index the strand to their left, or before a dot only the item; or else they are
    /// the axis of a function.
    pub(super) fn bracketed(&mut self, before_dot: bool) -> Parsed<Kind> {
        let count = self.subscripts()?;
        self.nested(|parser| {
            if parser.peek()? != Kind::Array {
                parser.beneath(count, |parser| parser.emit(Instruction::List(count)));
                return Ok(Kind::Axis);
            }
            if before_dot {
                parser.take();
            } else {
                parser.strand()?;
            }
            parser.beneath(count + 1, |parser| parser.emit(Instruction::Index(count)));
            Ok(Kind::Array)
        })
    }
}
