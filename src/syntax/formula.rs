//! Formulas: a second form of the parts of a statement that only compute with single numbers.
//!
//! Most of a loop is such parts. A formula works them out in an accumulator, with no operand
//! stack and no effect until it is done. If it meets anything else (an array, an error, a name
//! with no value) it is simply given up, and the ordinary instructions run in its place. So a
//! formula changes no result and reports nothing.

use super::{Code, Ending, Instruction, Slot, Step};
use crate::array::Value;
use crate::dialect::vocabulary::Meaning;
use crate::dialect::{Along, Dyadic, DyadicScalar, Monadic, MonadicScalar};
use crate::number::Format;

/// How many numbers a formula can set aside while it works out another.
pub const MOST_SAVED: usize = 4;

#[derive(Clone, Copy, Debug)]
pub enum Term {
    Bit(bool),
    Int(i64),
    Float(Format, u64),
    Variable(Slot),
    /// A name that may be a dfn's local.
    Local(Slot),
    /// `⍴V`. That is a vector, so it is a term only in a branch, where it makes no difference.
    Length(Slot),
}

#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Sets the accumulator aside, and loads it.
    Load(Term),
    /// The term is the left argument.
    Apply(DyadicScalar, Term),
    /// The number last set aside is the right argument.
    Combine(DyadicScalar),
    Monadic(MonadicScalar),
    /// Indexes a variable by the accumulator, and for a matrix by the number last set aside.
    Index {
        array: Term,
        is_matrix: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Formula {
    pub first: Term,
    pub moves: Vec<Move>,
}

/// A formula in the middle of a statement. It takes the place of its first instruction.
#[derive(Debug)]
pub struct Shortcut {
    pub formula: Formula,
    pub replaced: Instruction,
    /// The instruction after its last.
    pub end: usize,
}

/// A whole statement that is formulas and one effect.
#[derive(Debug)]
pub enum Simple {
    Assign(Slot, Formula),
    Amend {
        array: Slot,
        index: Formula,
        value: Formula,
    },
    Append(Slot, Along, Formula),
    Branch {
        condition: Option<Formula>,
        line: Formula,
        /// It is `→L×⍳C`.
        needs_origin_1: bool,
    },
}

/// A run of instructions that leaves one operand.
struct Run {
    start: usize,
    end: usize,
    formula: Formula,
    saved: usize,
    /// It has a [`Term::Length`].
    is_vector: bool,
}

fn term(code: &Code, instruction: Instruction) -> Option<Term> {
    Some(match instruction {
        Instruction::Refer(slot) | Instruction::Fetch(slot) => Term::Variable(slot),
        Instruction::Step(Step::Lookup(slot)) => Term::Local(slot),
        Instruction::Constant(index) => match code.constants[index as usize] {
            Value::Bit(bit) => Term::Bit(bit),
            Value::Int(int) => Term::Int(int),
            Value::Float(format, bits) => Term::Float(format, bits),
            _ => return None,
        },
        _ => return None,
    })
}

impl Run {
    /// Goes on with another run, while this one's number is set aside.
    fn then(&mut self, other: Self) -> Option<()> {
        self.saved = self.saved.max(other.saved + 1);
        self.formula.moves.push(Move::Load(other.formula.first));
        self.formula.moves.extend(other.formula.moves);
        (self.saved <= MOST_SAVED).then_some(())
    }
}

/// The run that this instruction makes of the latest ones, if it makes one.
fn extended(runs: &mut Vec<Run>, instruction: Instruction, at: usize) -> Option<()> {
    if let (
        Instruction::Monadic {
            function: Monadic::Shape,
            axis: false,
        },
        Some(run),
    ) = (instruction, runs.last_mut())
        && let (Term::Variable(slot), [], true) =
            (run.formula.first, &run.formula.moves[..], run.end == at)
    {
        (run.formula.first, run.is_vector, run.end) = (Term::Length(slot), true, at + 1);
        return Some(());
    }
    let operands = match instruction {
        Instruction::Monadic {
            function: Monadic::Scalar(_),
            axis: false,
        } => 1,
        Instruction::Scalar(_) | Instruction::Index(1) => 2,
        Instruction::Index(2) => 3,
        _ => return None,
    };
    let first = runs.len().checked_sub(operands)?;
    let is_whole = runs[first..]
        .windows(2)
        .all(|pair| pair[0].end == pair[1].start)
        && runs.last()?.end == at;
    let leftmost = runs.last().filter(|_| is_whole)?;
    let bare = leftmost
        .formula
        .moves
        .is_empty()
        .then_some(leftmost.formula.first);
    let fits = runs[first + 1..].iter().all(|run| run.saved < MOST_SAVED);
    let is_vector = runs[first..].iter().any(|run| run.is_vector);
    let (last, combines) = match (instruction, bare) {
        _ if !fits => return None,
        (
            Instruction::Monadic {
                function: Monadic::Scalar(function),
                ..
            },
            _,
        ) => (Move::Monadic(function), false),
        (Instruction::Scalar(function), Some(term)) => (Move::Apply(function, term), false),
        (Instruction::Scalar(function), None) => (Move::Combine(function), true),
        (_, Some(array @ (Term::Variable(_) | Term::Local(_)))) if !is_vector => (
            Move::Index {
                array,
                is_matrix: operands == 3,
            },
            operands == 3,
        ),
        _ => return None,
    };
    let second = runs.drain(first + 1..).next();
    let run = &mut runs[first];
    if combines {
        run.then(second?)?;
    }
    run.formula.moves.push(last);
    (run.end, run.is_vector) = (at + 1, is_vector);
    Some(())
}

fn simple(code: &Code, runs: &[Run]) -> Option<Simple> {
    use super::Step::{Modify, Primitive, StoreIndexed, Target};
    use Instruction::*;
    let formula = |run: &Run| run.formula.clone();
    if let [condition @ Run { start: 0, .. }, line] = runs
        && let [
            Monadic {
                function: self::Monadic::Interval,
                axis: false,
            },
        ] = code.instructions[condition.end..line.start]
        && let [Scalar(DyadicScalar::Multiply), Branch] = code.instructions[line.end..]
    {
        return Some(Simple::Branch {
            condition: Some(formula(condition)),
            line: formula(line),
            needs_origin_1: true,
        });
    }
    let is_leading =
        runs.first()?.start == 0 && runs.windows(2).all(|pair| pair[0].end == pair[1].start);
    let rest = &code.instructions[runs.last().filter(|_| is_leading)?.end..];
    if runs.iter().any(|run| run.is_vector) && rest.last() != Some(&Branch) {
        return None;
    }
    Some(match (runs, rest) {
        ([value], &[Assign(slot), Finish(Ending::Assigned)]) => {
            Simple::Assign(slot, formula(value))
        }
        (
            [value, index],
            &[AssignIndexed(array, 1), Finish(Ending::Assigned)]
            | &[
                Step(Target(array)),
                Step(StoreIndexed(1)),
                Finish(Ending::Assigned),
            ],
        ) => Simple::Amend {
            array,
            index: formula(index),
            value: formula(value),
        },
        (
            [
                value,
                Run {
                    formula:
                        Formula {
                            first: Term::Variable(own),
                            moves,
                        },
                    ..
                },
            ],
            &[
                Dyadic {
                    function: self::Dyadic::Catenate(along),
                    axis: false,
                },
                Assign(slot),
                Finish(Ending::Assigned),
            ],
        ) if *own == slot && moves.is_empty() => Simple::Append(slot, along, formula(value)),
        (
            [value],
            &[
                Step(Primitive(function)),
                Step(Target(slot)),
                Step(Modify { indexed: false }),
                Finish(Ending::Assigned),
            ],
        ) => {
            // A setting must be checked as it is assigned.
            code.source.tokens[code.marks[value.end + 1].own as usize].name()?;
            match code.primitives[function as usize].senses.dyadic? {
                Meaning::Dyadic(self::Dyadic::Catenate(along)) => {
                    Simple::Append(slot, along, formula(value))
                }
                Meaning::Dyadic(self::Dyadic::Scalar(function)) => {
                    let mut formula = formula(value);
                    formula
                        .moves
                        .push(Move::Apply(function, Term::Variable(slot)));
                    Simple::Assign(slot, formula)
                }
                _ => return None,
            }
        }
        ([line], [Branch]) => Simple::Branch {
            condition: None,
            line: formula(line),
            needs_origin_1: false,
        },
        (
            [line, condition],
            [
                Dyadic {
                    function: self::Dyadic::Compress(Along::Last) | self::Dyadic::Reshape,
                    axis: false,
                },
                Branch,
            ],
        ) => Simple::Branch {
            condition: Some(formula(condition)),
            line: formula(line),
            needs_origin_1: false,
        },
        _ => return None,
    })
}

impl Code {
    /// Finds the formulas. It pays only for a statement that may run again.
    pub(super) fn add_formulas(&mut self) {
        let mut runs: Vec<Run> = Vec::new();
        for (at, &instruction) in self.instructions.iter().enumerate() {
            if let Some(first) = term(self, instruction) {
                runs.push(Run {
                    start: at,
                    end: at + 1,
                    formula: Formula {
                        first,
                        moves: Vec::new(),
                    },
                    saved: 0,
                    is_vector: false,
                });
            } else {
                extended(&mut runs, instruction, at);
            }
        }
        self.simple = simple(self, &runs);
        for Run {
            start,
            end,
            formula,
            ..
        } in runs
            .into_iter()
            .filter(|run| !run.is_vector && !run.formula.moves.is_empty())
        {
            let shortcut = Instruction::Shortcut(self.shortcuts.len() as u32);
            let replaced = std::mem::replace(&mut self.instructions[start], shortcut);
            self.shortcuts.push(Shortcut {
                formula,
                replaced,
                end,
            });
        }
    }
}
