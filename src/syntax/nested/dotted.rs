//! The namespace dot, which binds tightest of all.

use super::parser::{Kind, Parsed, Parser};
use crate::array::Value;
use crate::syntax::{Assumption, Class, Instruction, Step, TokenKind};

impl Parser<'_> {
    /// The dot before the token or the group that ends here, unless it makes a product.
    pub(super) fn namespace_dot(&mut self, end: usize) -> Option<usize> {
        let start = match self.before(end)?.kind {
            TokenKind::Symbol(')') => self.opening(end)?,
            TokenKind::Symbol(_) if !self.senses(end - 1).is_function() => return None,
            TokenKind::Symbol(_)
            | TokenKind::Name(_)
            | TokenKind::System(_)
            | TokenKind::Braces(_) => end - 1,
            _ => return None,
        };
        let dot = self.is_before(start, '.').then(|| start - 1)?;
        let left = (self.floor..dot).rfind(|&at| !self.tokens[at].is(')'))?;
        let is_member = self.is_before(left, '.') && self.tokens[left].name().is_some();
        (self.tokens[left].is(']') || is_member || self.kind_of(left) == Kind::Array).then_some(dot)
    }

    /// Pushes the namespaces to the left of a dot.
    pub(super) fn namespaces(&mut self, dot: usize) -> Parsed<()> {
        self.at = dot;
        let kind = self.nested(|parser| {
            if parser.is_before(dot, ']') {
                return parser.bracketed(true);
            }
            parser.peek()?;
            Ok(parser.take().kind())
        })?;
        if kind == Kind::Array && !self.is_holding() {
            Ok(())
        } else {
            Err(self.syntax("a namespace is needed before the dot"))
        }
    }

    /// The text of these tokens.
    fn text(&self, first: usize, last: usize) -> Value {
        let (start, end) = (self.tokens[first].start, self.tokens[last].end);
        Value::text(
            &self
                .code
                .source
                .text
                .chars()
                .take(end)
                .skip(start)
                .collect::<String>(),
        )
    }

    pub(super) fn dotted(&mut self, dot: usize) -> Parsed<Kind> {
        let last = self.at - 1;
        let senses = self.senses(last);
        if senses.is_function() {
            let index = self.primitive(last, senses);
            self.step(Step::Primitive(index));
            self.namespaces(dot)?;
            self.step(Step::Qualify);
            return Ok(Kind::Function);
        }
        self.namespaces(dot)?;
        let text = self.constant(self.text(dot + 1, last));
        let step = if self.tokens[last].name().is_some() {
            Step::Member(text)
        } else {
            Step::Within(text)
        };
        self.emit_for(last, Instruction::Step(step));

        let class = self
            .code
            .settled(last, self.settled)
            .unwrap_or_else(|| self.guess(last));
        self.emit_for(last, Instruction::Step(Step::Expect(class)));
        self.code.assumptions.push(Assumption {
            token: last as u32,
            slot: None,
            class,
        });
        if class == Class::Niladic {
            self.emit_for(dot, Instruction::Step(Step::Apply(0)));
        }
        if Kind::from(class) == Kind::Array {
            self.require();
        }
        Ok(class.into())
    }

    /// What the dotted item just read will most likely be. A wrong guess costs only time.
    fn guess(&mut self, last: usize) -> Class {
        let words = self.tokens[self.at..=last]
            .iter()
            .filter(|token| !token.is('.'));
        let path = words.map(|token| match &token.kind {
            TokenKind::Name(name) | TokenKind::System(name) => Some(&**name),
            _ => None,
        });
        path.collect::<Option<Vec<_>>>()
            .map_or(Class::Value, |path| self.scope.class_of_path(&path))
    }
}
