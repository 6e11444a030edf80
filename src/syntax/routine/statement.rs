//! Turns the instructions of one statement into operations.
//!
//! It follows the operand stack, holding for each operand the way to compute it. Operations are
//! emitted only when an effect needs a value, or must not come before one.

use std::rc::Rc;

use super::assembly::Assembly;
use super::formula::Formula;
use super::{Element, Held, Invocation, LEFT, Line, Op, RIGHT, Resume, TEMPORARIES, Term};
use crate::array::{Single, Sort};
use crate::dialect::vocabulary::Meaning;
use crate::dialect::{Along, Dyadic, DyadicScalar, Monadic};
use crate::syntax::{
    Assumption, Class, Code, Destination, Ending, Instruction, Keyword, Position, Role, Slot, Step,
};

/// Longer statements are not worth the points that they would need.
const LONGEST: usize = 256;
const ASSIGNED: Instruction = Instruction::Finish(Ending::Assigned);

enum Operand {
    Value(Formula),
    /// A variable that is read when it is used.
    Late(Slot),
    Function(Slot),
}

pub(super) struct Translation<'a, 'b> {
    assembly: &'a mut Assembly<'b>,
    code: &'a Rc<Code>,
    position: Position,
    operands: Vec<Operand>,
    free: u8,
    /// The register that the accumulator is known to equal.
    mirrored: Option<u8>,
}

impl<'a, 'b> Translation<'a, 'b> {
    pub fn new(assembly: &'a mut Assembly<'b>, code: &'a Rc<Code>, position: Position) -> Self {
        Self {
            free: assembly.first_free(),
            assembly,
            code,
            position,
            operands: Vec::new(),
            mirrored: None,
        }
    }

    /// `None` as soon as an instruction is not of the kind that a routine runs.
    pub fn run(&mut self, first: usize) -> Option<()> {
        let code = self.code;
        (code.instructions.len() <= LONGEST).then_some(())?;
        for at in first..code.instructions.len() {
            let is_end = match self.assembly.given {
                Some(_) => self.end_in_dfn(at)?,
                None => self.end_in_function(at)?,
            };
            if is_end {
                return Some(());
            }
            self.instruction(at)?;
        }
        None
    }

    fn instruction(&mut self, at: usize) -> Option<()> {
        let formula = match self.code.instructions[at] {
            Instruction::Constant(index) => {
                let constant = &self.code.constants[index as usize];
                let Single { sort, word } = Single::of(constant, self.assembly.reader.floats)?;
                Term::Constant(sort, word).into()
            }
            Instruction::Refer(slot) | Instruction::Fetch(slot)
                if self.assembly.line_of(slot).is_some() =>
            {
                Term::Label(slot).into()
            }
            Instruction::Refer(slot) => return self.push(Operand::Late(slot)),
            Instruction::Fetch(slot) => Formula::variable(slot),
            Instruction::Step(Step::Lookup(slot)) => match self.class(slot)? {
                Class::Value => self.name_in_dfn(slot)?.into(),
                Class::Function | Class::Niladic => return self.push(Operand::Function(slot)),
                _ => return None,
            },
            Instruction::Scalar(function) => {
                let (left, right) = (self.pop()?, self.pop()?);
                match left.bare() {
                    Some(term) => right.applied(function, term),
                    None => right.combined(function, left, self.register()?),
                }
            }
            Instruction::Monadic {
                function,
                axis: false,
            } => match function {
                Monadic::Scalar(function) => self.pop()?.then(Op::Monadic(function)),
                Monadic::Shape => Term::Length(self.pop()?.name()?).into(),
                _ => return None,
            },
            Instruction::Index(count) => {
                let array = self.pop()?.name()?;
                let (subscripts, element) = self.subscripts(array, count)?;
                subscripts.then(Op::Index(element))
            }
            Instruction::Bury(depth) => {
                let first = self.operands.len().checked_sub(depth as usize + 1)?;
                self.operands[first..].rotate_right(1);
                return Some(());
            }
            Instruction::Assign(slot) if self.assembly.given.is_none() => {
                let value = self.pop()?;
                self.settle()?;
                let register = self.keep(value)?;
                self.assembly.emit(Op::Store(slot));
                self.push(Operand::Value(Term::Register(register).into()))?;
                return self.add_point(at + 1);
            }
            Instruction::Step(Step::AssignLocal(slot)) => self.assign_local(slot, at)?,
            Instruction::Step(Step::DefaultLeft) => {
                let next = self.mark_after(1);
                self.assembly.emit(Op::JumpIfLeft(next));
                return Some(());
            }
            Instruction::Call {
                slot,
                arguments,
                weight,
            } => return self.call(slot, arguments, weight, at),
            Instruction::Step(Step::Apply(arguments)) => {
                let place = self
                    .operands
                    .len()
                    .checked_sub(1 + usize::from(arguments == 2))?;
                let Operand::Function(slot) = self.operands.remove(place) else {
                    return None;
                };
                return self.call(slot, arguments, 0, at);
            }
            // The call before it has seen to that.
            Instruction::Require => return Some(()),
            _ => return None,
        };
        self.push(Operand::Value(formula))
    }

    /// Translates the rest of a defined function's statement, if it is one of the ways to end.
    fn end_in_function(&mut self, at: usize) -> Option<bool> {
        use self::Step::{Modify, Primitive, StoreIndexed, Target};
        use Instruction::{Assign, AssignIndexed, Branch, Finish, Scalar, Step};
        let code = self.code;
        match code.instructions[at..] {
            [Finish(Ending::Nothing)] => {}
            [Finish(Ending::Returned)] => {
                self.pop()?;
                self.assembly.emit(Op::Discard);
            }
            [Assign(slot), ASSIGNED] => self.end_with(Op::Store(slot))?,
            [AssignIndexed(array, count), ASSIGNED] => self.amend(array, count)?,
            [Step(Target(array)), Step(StoreIndexed(count)), ASSIGNED] if self.is_name(at) => {
                self.amend(array, count)?
            }
            [
                Instruction::Dyadic {
                    function: Dyadic::Catenate(along),
                    axis: false,
                },
                Assign(slot),
                ASSIGNED,
            ] => {
                (self.pop()?.name()? == slot).then_some(())?;
                self.end_with(Op::Append(slot, along))?;
            }
            [
                Step(Primitive(function)),
                Step(Target(slot)),
                Step(Modify { indexed: false }),
                ASSIGNED,
            ] if self.is_name(at + 1) => match code.primitives[function as usize].senses.dyadic? {
                Meaning::Dyadic(Dyadic::Catenate(along)) => {
                    self.end_with(Op::Append(slot, along))?
                }
                Meaning::Dyadic(Dyadic::Scalar(function)) => {
                    let changed = self
                        .pop()?
                        .applied(function, Formula::variable(slot).bare()?);
                    self.compute(changed)?;
                    self.assembly.emit(Op::Store(slot));
                }
                _ => return None,
            },
            [Branch] => {
                let line = self.pop()?.loosened();
                if line.bare().is_some() {
                    self.branch_if(Term::Constant(Sort::Bit, 1).into(), line)?;
                } else {
                    self.compute(line)?;
                    self.assembly.emit(Op::Branch);
                }
            }
            [
                Instruction::Dyadic {
                    function: Dyadic::Compress(Along::Last) | Dyadic::Reshape,
                    axis: false,
                },
                Branch,
            ] => {
                let (condition, line) = (self.pop()?, self.pop()?);
                self.branch_if(condition, line)?;
            }
            // →L×⍳C
            [
                Instruction::Monadic {
                    function: Monadic::Interval,
                    axis: false,
                },
                _,
                Scalar(DyadicScalar::Multiply),
                Branch,
            ] => {
                let condition = self.pop()?;
                self.instruction(at + 1)?;
                let line = self.pop()?;
                self.assembly.emit(Op::CheckOrigin);
                self.branch_if(condition, line)?;
            }
            [Step(self::Step::Keyword(keyword))] => self.keyword(keyword)?,
            _ => return Some(false),
        }
        // With an operand left over, the statement is one that the instructions find fault with.
        self.operands.is_empty().then_some(true)
    }

    /// The same for a dfn.
    fn end_in_dfn(&mut self, at: usize) -> Option<bool> {
        let code = self.code;
        match code.instructions[at..] {
            [ASSIGNED] if !code.is_last && code.role() == Role::Plain => drop(self.pop()?),
            [Instruction::Finish(ending)] => self.end_with(Op::Return {
                shy: (ending != Ending::Returned).then_some(ending == Ending::Assigned),
            })?,
            [Instruction::Step(Step::Guard)] => {
                let marks = [self.mark_after(2), self.mark_after(1)];
                self.end_with(Op::Test(marks))?;
            }
            _ => return Some(false),
        }
        self.operands.is_empty().then_some(true)
    }

    fn end_with(&mut self, op: Op) -> Option<()> {
        let value = self.pop()?;
        self.compute(value)?;
        self.assembly.emit(op);
        Some(())
    }

    fn amend(&mut self, array: Slot, count: u32) -> Option<()> {
        let (subscripts, element) = self.subscripts(array, count)?;
        let value = self.pop()?;
        let register = self.keep(value)?;
        self.compute(subscripts)?;
        self.assembly.emit(Op::Amend(element, register));
        Some(())
    }

    fn branch_if(&mut self, condition: Formula, line: Formula) -> Option<()> {
        let line = line.loosened();
        let line = match line.bare() {
            Some(term) => term,
            None => Term::Register(self.keep(line)?),
        };
        self.compute(condition.loosened())?;
        let op = self.known_line(line).map_or(Op::BranchIf(line), Op::JumpIf);
        self.assembly.emit(op);
        Some(())
    }

    fn known_line(&mut self, term: Term) -> Option<Line> {
        let (label, number) = match term {
            Term::Label(slot) => (Some(slot), self.assembly.line_of(slot)?),
            Term::Constant(sort, word) => (None, Single { sort, word }.whole()?),
            _ => return None,
        };
        let number = u32::try_from(number).ok()?;
        let line = if number == 0 {
            usize::MAX
        } else {
            number as usize
        };
        Some(Line {
            label,
            number,
            target: self.assembly.mark(Destination::Start((line, 0))),
        })
    }

    /// The words of the structures that keep no block, and the turn of a `:For`.
    fn keyword(&mut self, keyword: Keyword) -> Option<()> {
        use Keyword::*;
        let (outline, position) = (self.assembly.outline?, self.position);
        let clause = outline.clause(position)?;
        let op = match (keyword, outline.clause(clause.opener)?.keyword) {
            (If | ElseIf | While | Until | AndIf | OrIf, _) => {
                let condition = self.pop()?.loosened();
                self.compute(condition)?;
                let ways = [false, true].map(|holds| outline.after_test(position, holds));
                Op::Test([self.assembly.mark(ways[0]?), self.assembly.mark(ways[1]?)])
            }
            (Repeat, _) | (Else | End | EndIf, If) => return Some(()),
            (End | EndWhile | EndRepeat, While | Repeat) => {
                Op::Jump(self.assembly.mark(Destination::Start(clause.opener)))
            }
            (Return, _) => Op::Jump(self.assembly.mark(Destination::Start((usize::MAX, 0)))),
            (End | EndFor, For) => {
                let (line, part) = clause.opener;
                Op::NextItem {
                    slot: self.assembly.counter_of(clause.opener)?,
                    opener: [line as u32, part as u32],
                    body: self.assembly.mark(Destination::Start((line, part + 1))),
                }
            }
            _ => return None,
        };
        self.assembly.emit(op);
        Some(())
    }

    fn call(&mut self, slot: Slot, arguments: u8, weight: u16, at: usize) -> Option<()> {
        let leftmost = (arguments > 0).then(|| self.pop());
        let right = (arguments > 1).then(|| self.pop());
        self.settle()?;
        let right = right.map_or(Some(RIGHT), |right| self.keep(right?))?;
        leftmost.map_or(Some(()), |leftmost| self.compute(leftmost?))?;
        let is_whole = self.code.instructions[at + 1] == Instruction::Finish(Ending::Returned);
        let register = self.register()?;
        self.assembly.emit(Op::Call(Invocation {
            slot,
            arguments,
            right,
            weight,
            is_tail: is_whole && self.assembly.given.is_some(),
        }));
        self.push(Operand::Value(Term::Register(register).into()))?;
        self.add_point(at + 1)?;
        self.assembly.emit(Op::Receive {
            register,
            is_needed: !is_whole,
        });
        self.mirrored = Some(register);
        Some(())
    }

    fn assign_local(&mut self, slot: Slot, at: usize) -> Option<Formula> {
        let (given, code) = (self.assembly.given?, self.code);
        let value = self.pop()?;
        if code.instructions[0] == Instruction::Step(Step::DefaultLeft) {
            // The statement may be skipped, so it can make no other local.
            (slot == given.left && code.instructions[at + 1..] == [ASSIGNED]).then_some(())?;
            self.compute(value)?;
            self.assembly.emit(Op::Keep(LEFT));
            return Some(Term::Register(LEFT).into());
        }
        let is_given = [given.right, given.left, given.itself].contains(&slot);
        let is_function = |own: &Assumption| own.slot == Some(slot) && own.class != Class::Value;
        (!is_given && !code.assumptions.iter().any(is_function)).then_some(())?;
        let register = self.keep(value)?;
        self.assembly.locals.retain(|local| local.0 != slot);
        self.assembly.locals.push((slot, register));
        Some(Term::Register(register).into())
    }

    fn name_in_dfn(&self, slot: Slot) -> Option<Term> {
        let given = self.assembly.given?;
        let local = self.assembly.locals.iter().find(|local| local.0 == slot);
        Some(match local {
            Some(local) => Term::Register(local.1),
            None if slot == given.right => Term::Register(RIGHT),
            None if slot == given.left => Term::Local(LEFT),
            None => Term::Outer(slot),
        })
    }

    /// Whether a target is one of the user's names. A setting must be checked as it is assigned.
    fn is_name(&self, at: usize) -> bool {
        let token = self.code.marks[at].own as usize;
        self.code.source.tokens[token].name().is_some()
    }

    /// What the code takes a name for.
    fn class(&self, slot: Slot) -> Option<Class> {
        let mut assumptions = self.code.assumptions.iter();
        Some(assumptions.find(|own| own.slot == Some(slot))?.class)
    }

    /// Takes the subscripts of a vector or a matrix.
    fn subscripts(&mut self, array: Slot, count: u32) -> Option<(Formula, Element)> {
        let row = self.pop()?.scalar()?;
        let (formula, column) = match count {
            1 => (row, None),
            2 => {
                let register = self.register()?;
                (row.after(self.pop()?.scalar()?, register), Some(register))
            }
            _ => return None,
        };
        Some((formula, Element { array, column }))
    }

    fn push(&mut self, operand: Operand) -> Option<()> {
        self.operands.push(operand);
        Some(())
    }

    fn pop(&mut self) -> Option<Formula> {
        match self.operands.pop()? {
            Operand::Value(formula) => Some(formula),
            Operand::Late(slot) => Some(Formula::variable(slot)),
            Operand::Function(_) => None,
        }
    }

    fn register(&mut self) -> Option<u8> {
        self.free += 1;
        (usize::from(self.free) <= TEMPORARIES).then_some(self.free - 1)
    }

    fn mark_after(&mut self, statements: usize) -> u32 {
        let (line, part) = self.position;
        self.assembly
            .mark(Destination::Start((line, part + statements)))
    }

    /// Emits what leaves a scalar in the accumulator.
    fn compute(&mut self, formula: Formula) -> Option<()> {
        for op in formula.scalar()?.into_ops(self.mirrored.take()) {
            self.assembly.emit(op);
        }
        Some(())
    }

    /// The same, and gives a new register that holds it.
    fn keep(&mut self, formula: Formula) -> Option<u8> {
        let register = self.register()?;
        self.compute(formula)?;
        self.assembly.emit(Op::Keep(register));
        self.mirrored = Some(register);
        Some(register)
    }

    /// Before an effect, computes the operands that wait, as the instructions would have.
    fn settle(&mut self) -> Option<()> {
        for operand in std::mem::take(&mut self.operands) {
            let settled = match operand {
                Operand::Value(formula) if formula.held().is_none() => {
                    Operand::Value(Term::Register(self.keep(formula)?).into())
                }
                Operand::Late(slot) => {
                    self.assembly
                        .emit(Op::Check(Formula::variable(slot).bare()?));
                    operand
                }
                _ => operand,
            };
            self.operands.push(settled);
        }
        Some(())
    }

    /// After an effect, which the operands were settled for.
    fn add_point(&mut self, next: usize) -> Option<()> {
        let held = |operand: &Operand| match *operand {
            Operand::Value(ref formula) => formula.held(),
            Operand::Late(slot) => Some(Held::Variable(slot)),
            Operand::Function(slot) => Some(Held::Function(slot)),
        };
        let resume = Resume::Within {
            code: self.code.clone(),
            next,
            operands: self.operands.iter().map(held).collect::<Option<_>>()?,
        };
        self.assembly.add_point(self.position, resume);
        Some(())
    }
}
