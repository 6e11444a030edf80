//! Works out formulas, and runs a function's simple statements one after another.
//!
//! Nothing here is needed for a right answer: whatever is given up is done again by the
//! ordinary instructions (see `syntax::formula`).

use smallvec::SmallVec;

use crate::array::Value;
use crate::dialect::vocabulary::Meaning;
use crate::dialect::{Dyadic, DyadicScalar};
use crate::primitive::{self, Context, numeric};
use crate::syntax::{Formula, MOST_SAVED, Move, Position, Simple, Term};
use crate::workspace::{Binding, Frame, Names, Operand};

use super::Machine;

/// A scalar that travels in two registers, as a `Value` does not.
#[derive(Clone, Copy)]
struct Number {
    kind: Kind,
    word: i64,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Bit,
    Int,
    /// In the floats in force.
    Float,
}

impl Number {
    #[inline(always)]
    fn of(value: &Value, cx: &Context) -> Option<Self> {
        let (kind, word) = match *value {
            Value::Int(int) => (Kind::Int, int),
            Value::Bit(bit) => (Kind::Bit, bit.into()),
            Value::Float(format, bits) if format == cx.floats => (Kind::Float, bits.cast_signed()),
            _ => return None,
        };
        Some(Self { kind, word })
    }

    #[inline(always)]
    fn value(self, cx: &Context) -> Value {
        match self.kind {
            Kind::Int => Value::Int(self.word),
            Kind::Bit => Value::Bit(self.word != 0),
            Kind::Float => Value::Float(cx.floats, self.word.cast_unsigned()),
        }
    }

    fn whole(self) -> Option<i64> {
        (self.kind != Kind::Float).then_some(self.word)
    }
}

#[inline(always)]
fn apply(function: DyadicScalar, left: Number, right: Number, cx: &Context) -> Option<Number> {
    if left.kind != Kind::Float
        && right.kind != Kind::Float
        && let Some(result) = numeric::quick(
            function,
            &Value::Int(left.word),
            &Value::Int(right.word),
            cx,
        )
    {
        return Number::of(&std::mem::ManuallyDrop::new(result), cx);
    }
    apply_in_floats(function, left, right, cx)
}

#[inline(never)]
fn apply_in_floats(
    function: DyadicScalar,
    left: Number,
    right: Number,
    cx: &Context,
) -> Option<Number> {
    let (left, right) = (left.value(cx), right.value(cx));
    let quick = numeric::quick(function, &left, &right, cx);
    Number::of(
        &quick.or_else(|| numeric::dyadic(function, left, right, cx).ok())?,
        cx,
    )
}

/// The names and settings with which a formula is worked out.
struct Reckoner<'a> {
    names: &'a Names,
    frame: Option<&'a Frame>,
    cx: &'a Context,
}

impl Reckoner<'_> {
    #[inline(always)]
    fn with<T>(&self, term: Term, read: impl Fn(&Binding) -> Option<T>) -> Option<T> {
        match (term, self.frame) {
            (Term::Local(slot), Some(frame))
                if let Some(local) = frame.with(slot, |local| read(local)) =>
            {
                local
            }
            (Term::Variable(slot) | Term::Local(slot), _) => read(self.names.get(slot)),
            _ => None,
        }
    }

    #[inline(always)]
    fn load(&self, term: Term) -> Option<Number> {
        match term {
            Term::Int(word) => Some(Number {
                kind: Kind::Int,
                word,
            }),
            Term::Bit(bit) => Some(Number {
                kind: Kind::Bit,
                word: bit.into(),
            }),
            Term::Float(format, bits) => (format == self.cx.floats).then_some(Number {
                kind: Kind::Float,
                word: bits.cast_signed(),
            }),
            Term::Length(slot) => match self.names.get(slot) {
                Binding::Variable(value)
                    if let &[length] = value.shape()
                        && value.depth() == 1 =>
                {
                    Some(Number {
                        kind: Kind::Int,
                        word: length as i64,
                    })
                }
                _ => None,
            },
            _ => self.with(term, |binding| match binding {
                Binding::Variable(value) => Number::of(value, self.cx),
                &Binding::Label(word) => Some(Number {
                    kind: Kind::Int,
                    word,
                }),
                _ => None,
            }),
        }
    }

    #[inline(always)]
    fn work_out(&self, formula: &Formula) -> Option<Number> {
        let first = self.load(formula.first)?;
        if formula.moves.is_empty() {
            Some(first)
        } else {
            self.make_moves(first, &formula.moves)
        }
    }

    fn make_moves(&self, mut number: Number, moves: &[Move]) -> Option<Number> {
        let (mut saved, mut count) = ([number; MOST_SAVED], 0);
        for &step in moves {
            let (function, left, right) = match step {
                Move::Apply(function, term) => (function, self.load(term)?, number),
                Move::Combine(function) => {
                    count -= 1;
                    (function, number, saved[count])
                }
                Move::Load(term) => {
                    (saved[count], number) = (number, self.load(term)?);
                    count += 1;
                    continue;
                }
                Move::Monadic(function) => {
                    number = Number::of(
                        &numeric::monadic(function, number.value(self.cx), self.cx).ok()?,
                        self.cx,
                    )?;
                    continue;
                }
                Move::Index { array, is_matrix } => {
                    count -= usize::from(is_matrix);
                    let column = if is_matrix {
                        Some(saved[count].whole()?)
                    } else {
                        None
                    };
                    number = self.element(array, number.whole()?, column)?;
                    continue;
                }
            };
            number = apply(function, left, right, self.cx)?;
        }
        Some(number)
    }

    #[inline(always)]
    fn element(&self, array: Term, row: i64, column: Option<i64>) -> Option<Number> {
        self.with(array, |binding| {
            let Binding::Variable(array) = binding else {
                return None;
            };
            let place = match (array.shape(), column) {
                (&[length], None) => offset(row, length, self.cx)?,
                (&[rows, columns], Some(column)) => {
                    offset(row, rows, self.cx)? * columns + offset(column, columns, self.cx)?
                }
                _ => return None,
            };
            match array.elements() {
                crate::array::Elements::Ints(ints) => Some(Number {
                    kind: Kind::Int,
                    word: ints[place],
                }),
                _ if array.kind().is_numeric() => Number::of(&array.item(place), self.cx),
                _ => None,
            }
        })
    }
}

#[inline(always)]
fn offset(index: i64, length: usize, cx: &Context) -> Option<usize> {
    Some(index.wrapping_sub(cx.origin?) as usize).filter(|&offset| offset < length)
}

/// Runs a statement, and gives the line that it branches to, if any.
#[inline(always)]
fn run_simple(simple: &Simple, names: &mut Names, cx: &Context) -> Option<Option<usize>> {
    let reckoner = Reckoner {
        names,
        frame: None,
        cx,
    };
    match simple {
        Simple::Assign(slot, formula) => {
            let number = reckoner.work_out(formula)?;
            match (names.unbound_or_variable(*slot)?, number.kind) {
                (Binding::Variable(Value::Int(own)), Kind::Int) => *own = number.word,
                (binding, Kind::Int) => *binding = Binding::Variable(Value::Int(number.word)),
                (binding, _) => *binding = Binding::Variable(number.value(cx)),
            }
        }
        Simple::Branch {
            needs_origin_1: true,
            ..
        } if cx.origin != Some(1) => return None,
        Simple::Branch {
            condition, line, ..
        } => {
            let line = usize::try_from(reckoner.work_out(line)?.whole()?).ok()?;
            return match condition
                .as_ref()
                .map_or(Some(1), |own| reckoner.work_out(own)?.whole())?
            {
                0 => Some(None),
                1 => Some(Some(line)),
                _ => None,
            };
        }
        Simple::Amend {
            array,
            index,
            value,
        } => {
            let (value, index) = (
                reckoner.work_out(value)?,
                reckoner.work_out(index)?.whole()?,
            );
            let array = names.variable(*array).filter(|array| array.rank() == 1)?;
            let place = offset(index, array.len(), cx)?;
            array
                .unshared()?
                .try_set(place, &value.value(cx))
                .then_some(())?;
        }
        Simple::Append(slot, along, value) => {
            let (number, target) = (reckoner.work_out(value)?, names.variable(*slot)?);
            let is_plain =
                number.kind == Kind::Int && target.len() < cx.dialect.structure.elements.most;
            if !(is_plain
                && target
                    .unshared()
                    .is_some_and(|array| array.try_push(number.word)))
            {
                primitive::append(target, &number.value(cx), *along, cx).ok()?;
            }
        }
    }
    Some(None)
}

impl Machine {
    /// Pushes a formula's number, and says whether it could.
    #[inline(always)]
    pub(super) fn push_formula(&mut self, formula: &Formula) -> bool {
        let indicator = &mut self.workspace.indicator;
        let frame = indicator
            .levels
            .last()
            .and_then(|level| level.frame.as_deref());
        let reckoner = Reckoner {
            names: &self.workspace.names,
            frame,
            cx: &self.context,
        };
        let Some(number) = reckoner.work_out(formula) else {
            return false;
        };
        match number.kind {
            Kind::Int => indicator.push_with(|| Operand::Value(Value::Int(number.word))),
            _ => indicator.push_with(|| Operand::Value(number.value(&self.context))),
        }
        true
    }

    /// The value of a text that is only single numbers and dyadic scalar functions. Most of what
    /// is executed is a number that was typed or formatted, and is not worth compiling.
    pub(super) fn reckon_text(&mut self, text: &Value) -> Option<Value> {
        let text = text.chars().filter(|_| text.rank() <= 1)?;
        let (reader, cx) = (self.reader(), &self.context);
        let skip = |at: usize| at + text[at..].iter().take_while(|&&own| own == ' ').count();
        let mut waiting: SmallVec<[(Number, DyadicScalar); MOST_SAVED]> = SmallVec::new();
        let mut at = skip(0);
        let mut number = loop {
            let (number, end) = reader.number_at(text, at)?;
            let (number, next) = (Number::of(&number?, cx)?, skip(end));
            match text.get(next).map(|&glyph| cx.dialect.glyph(glyph).dyadic) {
                None => break number,
                Some(Some(Meaning::Dyadic(Dyadic::Scalar(function))))
                    if waiting.len() < MOST_SAVED =>
                {
                    waiting.push((number, function));
                }
                _ => return None,
            }
            at = skip(next + 1);
        };
        for &(left, function) in waiting.iter().rev() {
            number = apply(function, left, number, cx)?;
        }
        self.tally.statements += 1;
        self.tally.operations += waiting.len() as i64;
        Some(number.value(cx))
    }

    /// Runs the top function's statements from this one for as long as they are simple and
    /// nothing else needs a turn. Gives the first that has not been run.
    #[inline]
    pub(super) fn run_simple_statements(&mut self, (mut line, mut part): Position) -> Position {
        let workspace = &mut self.workspace;
        let Some(level) = workspace.indicator.levels.last() else {
            return (line, part);
        };
        let Some(call) = level.call().filter(|call| !call.damaged) else {
            return (line, part);
        };
        // A branch may leave a block, or loop for longer than another thread should wait.
        let may_branch =
            level.blocks == workspace.indicator.blocks.len() && workspace.threads.others.is_empty();
        let (function, names) = (&*call.function, &mut workspace.names);
        while function.is_plain_line(line) && !self.console.attention.is_pending() {
            let next = function.script(line).with_kept(part, |code| {
                let simple = code
                    .simple
                    .as_ref()
                    .filter(|simple| may_branch || !matches!(simple, Simple::Branch { .. }))?;
                if code.verified.get() != names.epoch() || code.space != level.space {
                    return None;
                }
                Some(match run_simple(simple, names, &self.context)? {
                    Some(target) => (target, 0),
                    None if code.is_last => (line + 1, 0),
                    None => (line, part + 1),
                })
            });
            let Some(next) = next else { break };
            (line, part) = next;
        }
        (line, part)
    }
}
