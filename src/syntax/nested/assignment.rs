//! What can stand to the left of `←`.
//!
//! A target must not be evaluated as an item would be, so its extent is found from the tokens
//! before anything is emitted.

use super::parser::{Kind, Parsed, Parser};
use crate::array::Value;
use crate::dialect::Dyadic;
use crate::dialect::vocabulary::Meaning;
use crate::primitive::Selector;
use crate::syntax::{Class, Ending, Instruction, Step, TokenKind};

impl Parser<'_> {
    /// Follows the arrow, with a value of this kind on the stack.
    pub(super) fn assignment(&mut self, kind: Kind) -> Parsed<()> {
        let arrow = self.at;
        match (kind == Kind::Array)
            .then(|| self.modifier_start())
            .flatten()
        {
            Some(start) => self.modified(start, arrow)?,
            None => self.targets(kind)?,
        }
        self.ending = Ending::Assigned;
        Ok(())
    }

    /// What the item that ends here is, judged by its last token.
    fn kind_before(&mut self, end: usize) -> Kind {
        match (self.floor..end).rfind(|&at| !self.tokens[at].is(')')) {
            Some(last) if self.tokens[last].is(']') => Kind::Axis,
            Some(last) if self.namespace_dot(last + 1).is_some() => Kind::Array,
            Some(last) if last + 1 < end && self.is_right_operand(last) => Kind::Function,
            Some(last) => self.kind_of(last),
            None => Kind::Edge,
        }
    }

    fn is_right_operand(&mut self, token: usize) -> bool {
        token > self.floor && self.kind_of(token - 1) == Kind::DyadicOperator
    }

    fn item_start(&self, end: usize) -> Option<usize> {
        let last = self.before(end)?;
        if last.is(')') || last.is(']') {
            self.opening(end)
        } else {
            Some(end - 1)
        }
    }

    /// Where the function of a modified assignment starts, if this is one.
    fn modifier_start(&mut self) -> Option<usize> {
        // In a dfn, a name before the arrow is always what is assigned.
        if self.scope.is_lexical() && self.before(self.at)?.name().is_some() {
            return None;
        }
        let mut start = self.at;
        let mut is_operand = false;
        loop {
            let kind = self.kind_before(start);
            let is_axis = kind == Kind::Axis && self.is_before(start, ']');
            start = self.item_start(start)?;
            let next = self.kind_before(start);
            let follows_function =
                matches!(next, Kind::Function | Kind::Hybrid | Kind::MonadicOperator);
            match kind {
                Kind::Axis if is_axis && follows_function => continue,
                Kind::MonadicOperator => continue,
                Kind::Hybrid if follows_function => continue,
                Kind::Function | Kind::Hybrid => {}
                Kind::Array if is_operand || next == Kind::DyadicOperator => {}
                _ => return None,
            }
            if next != Kind::DyadicOperator {
                return matches!(next, Kind::Array | Kind::Axis).then_some(start);
            }
            (start, is_operand) = (start - 1, true);
            if self.tokens[start].is('.') && self.is_before(start, '∘') {
                return Some(start - 1);
            }
        }
    }

    /// Runs a parser over the tokens from `start` up to the present place, and no others.
    fn within<T>(&mut self, start: usize, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let floor = std::mem::replace(&mut self.floor, start);
        let parsed = self.nested(parse)?;
        if self.at > start || self.is_holding() {
            return Err(self.unexpected());
        }
        self.floor = floor;
        Ok(parsed)
    }

    fn modified(&mut self, start: usize, arrow: usize) -> Parsed<()> {
        self.within(start, Self::expression)?;
        let indexed = self.is_before(self.at, ']');
        let (names, first) = self.names_before(self.at, Kind::Array);
        if indexed {
            let count = self.subscripts()?;
            self.emit(Instruction::List(count));
        }
        if indexed || names == 1 && !self.is_before(self.at, ')') {
            self.target()?;
            self.emit_for(arrow, Instruction::Step(Step::Modify { indexed }));
            return Ok(());
        }
        // The targets are read twice: for their values, and then to be assigned.
        let first = if names > 0 {
            Some(first)
        } else {
            self.item_start(start)
        };
        let first = first.ok_or_else(|| self.no_target())?;
        self.step(Step::Copy(1));
        self.step(Step::Copy(1));
        self.within(first, Self::expression)?;
        self.emit_for(arrow, Instruction::Step(Step::Apply(2)));
        self.emit(Instruction::Require);
        self.at = start;
        self.targets(Kind::Array)?;
        self.step(Step::Discard);
        self.step(Step::Discard);
        Ok(())
    }

    /// Assigns the value on the stack, and leaves it there.
    pub(super) fn targets(&mut self, kind: Kind) -> Parsed<()> {
        let (names, _) = self.names_before(self.at, kind);
        match self.before(self.at).map(|token| &token.kind) {
            Some(TokenKind::Symbol(']')) if kind == Kind::Array => {
                let count = self.subscripts()?;
                self.target()?;
                self.step(Step::StoreIndexed(count));
            }
            Some(&TokenKind::Symbol(quad @ ('⎕' | '⍞'))) => {
                self.advance();
                self.emit(Instruction::Output {
                    bare: quad == '⍞'
                });
            }
            Some(TokenKind::Symbol(')')) if names == 0 && kind == Kind::Array => {
                self.selective()?
            }
            _ if names == 0 => return Err(self.no_target()),
            _ => self.names(names, kind)?,
        }
        Ok(())
    }

    fn no_target(&self) -> crate::error::Error {
        self.syntax("← needs a name on its left that can take this value")
    }

    /// How many targets stand side by side before this index, and where the first starts.
    fn names_before(&mut self, end: usize, kind: Kind) -> (u32, usize) {
        let (mut count, mut start) = (0, end);
        while let Some(next) = self.target_start(start, kind, count == 0) {
            (count, start) = (count + 1, next);
            if kind != Kind::Array {
                break;
            }
        }
        (count, start)
    }

    /// Where the name, or the list of names in parentheses, that ends here starts.
    fn target_start(&mut self, end: usize, kind: Kind, is_rightmost: bool) -> Option<usize> {
        let last = self.before(end)?;
        if let Some(mut dot) = self
            .namespace_dot(end)
            .filter(|_| !self.senses(end - 1).is_function())
        {
            loop {
                while self.is_before(dot, ']') {
                    dot = self.opening(dot)?;
                }
                match self.namespace_dot(dot) {
                    Some(earlier) => dot = earlier,
                    None => return self.item_start(dot),
                }
            }
        }
        let is_target = match &last.kind {
            TokenKind::Symbol(')') => {
                let opening = self.opening(end)?;
                let inside = self
                    .nested(|parser| Ok(parser.names_before_all(end - 1)))
                    .ok()?;
                return (inside == opening + 1 && inside < end - 1).then_some(opening);
            }
            TokenKind::Name(name) if name.starts_with(['⍺', '⍵', '∇']) => {
                &**name == "⍺" && is_rightmost
            }
            TokenKind::Name(_)
                if is_rightmost && (kind != Kind::Array || self.scope.is_lexical()) =>
            {
                true
            }
            TokenKind::Name(_) => self.classify(end - 1)?.1 == Class::Value,
            _ => matches!(self.senses(end - 1).niladic, Some(Meaning::Setting(_))),
        };
        is_target.then(|| end - 1)
    }

    /// Where the targets before this index start, if none of them may be a function now.
    fn names_before_all(&mut self, mut end: usize) -> usize {
        while let Some(next) = self.target_start(end, Kind::Array, false) {
            end = next;
        }
        end
    }

    /// Assigns to so many targets: the whole value to one, or an item to each.
    fn names(&mut self, count: u32, kind: Kind) -> Parsed<()> {
        if count == 1 {
            return self.name(kind);
        }
        self.step(Step::Unpack(count));
        for _ in 0..count {
            self.name(kind)?;
            self.step(Step::Discard);
        }
        Ok(())
    }

    fn name(&mut self, kind: Kind) -> Parsed<()> {
        let last = self.at - 1;
        let is_dotted = self.namespace_dot(self.at).is_some();
        match self.tokens[last].name() {
            Some(name) if kind == Kind::Array && !is_dotted => {
                let slot = self.scope.slot(name);
                self.advance();
                let local = Instruction::Step(Step::AssignLocal(slot));
                self.emit(if self.scope.is_lexical() {
                    local
                } else {
                    Instruction::Assign(slot)
                });
            }
            None if self.tokens[last].is(')') && !is_dotted => {
                self.advance();
                let (count, _) = self.names_before(self.at, kind);
                self.nested(|parser| parser.names(count, kind))?;
                self.expect('(')?;
            }
            _ => {
                self.target()?;
                self.emit_for(last, Instruction::Step(Step::Store { local: !is_dotted }));
            }
        }
        Ok(())
    }

    /// Pushes the name that ends here, dotted or not, as a target.
    fn target(&mut self) -> Parsed<()> {
        let spelling = |kind: &TokenKind| match kind {
            TokenKind::Name(name) | TokenKind::System(name) => Some(name.clone()),
            _ => None,
        };
        if let Some(dot) = self.namespace_dot(self.at) {
            let words = self.tokens[dot + 1..self.at]
                .iter()
                .filter(|token| !token.is('(') && !token.is(')'));
            let names: Option<Vec<_>> = words.map(|token| spelling(&token.kind)).collect();
            let names = names
                .filter(|names| !names.is_empty())
                .ok_or_else(|| self.no_target())?;
            let names = self.constant(Value::text(&names.join(" ")));
            self.namespaces(dot)?;
            self.step(Step::TargetIn(names));
            return Ok(());
        }
        let name = self
            .before(self.at)
            .and_then(|token| spelling(&token.kind))
            .ok_or_else(|| self.no_target())?;
        let is_setting = matches!(self.senses(self.at - 1).niladic, Some(Meaning::Setting(_)));
        if name.starts_with(['⎕', '#']) && !is_setting {
            return Err(self.no_target());
        }
        let slot = self.scope.slot(&name);
        self.advance();
        self.step(Step::Target(slot));
        Ok(())
    }

    /// The expression in parentheses selects from its rightmost name.
    fn selective(&mut self) -> Parsed<()> {
        let mut end = self.at;
        while self.is_before(end, ')') || self.is_before(end, ']') {
            end = if self.is_before(end, ')') {
                end - 1
            } else {
                self.opening(end).ok_or_else(|| self.no_target())?
            };
        }
        let outer = self
            .selecting
            .replace(end.checked_sub(1).ok_or_else(|| self.no_target())?);
        self.selector = Selector::default();
        let (first, last) = (self.code.instructions.len(), self.at - 1);
        self.group()?;
        self.selecting = outer;
        let is_pick = end == last && self.take_back_pick(first, end - 1);
        let (start, Selector { discloses, eaches }) =
            (std::mem::replace(&mut self.at, end), self.selector);
        self.target()?;
        (self.at, self.taken) = (start, start);
        let eaches = eaches as u16;
        self.step(if is_pick {
            Step::StorePicked
        } else {
            Step::StoreSelected { discloses, eaches }
        });
        Ok(())
    }

    /// `(P⊃A)←B` needs no stand-in for the whole of `A`. If that is what has been emitted from
    /// this instruction on, for this name, it is left as the array and the path.
    fn take_back_pick(&mut self, first: usize, name: usize) -> bool {
        let code = &mut *self.code;
        let is_pick = matches!(
            code.instructions[first..],
            [
                _,
                Instruction::Step(Step::Places),
                ..,
                Instruction::Dyadic {
                    function: Dyadic::Pick,
                    axis: false
                }
            ]
        ) && code
            .marks
            .last()
            .is_some_and(|mark| mark.own as usize + 1 == name);
        if is_pick {
            code.instructions[first + 1] = Instruction::Require;
            code.instructions.pop();
            code.marks.pop();
        }
        is_pick
    }
}
