//! A line's evaluation, step by step.
//!
//! The real evaluator runs the line in a trial, and pauses between its instructions. Beside
//! its stack of operands is kept one of the tokens that each came from.

use std::ops::Range;

use super::lookup;
use super::page::{self, wrap};
use super::trial::Bench;
use crate::array::Value;
use crate::dialect::vocabulary::{Meaning, Operator};
use crate::dialect::{Dialect, Dyadic, DyadicScalar};
use crate::display;
use crate::machine::{Machine, Observer};
use crate::syntax::{Code, Instruction, Step};
use crate::workspace::{Binding, Callable, Operand, Operation};

const INDENT: &str = "     ";
const MOST_ROWS: usize = 16;
/// A larger array is described, and not drawn.
const MOST_DRAWN: usize = 10_000;

/// Gives the steps, and then what the line itself printed.
pub fn explain(bench: &Bench, line: &str, width: usize) -> Result<Vec<String>, String> {
    let printed = bench.run_prepared(bench.dialect, &[line], &mut |machine| {
        machine.observer = Some(Box::new(Narrator {
            width,
            ..Narrator::default()
        }));
    })?;
    let mut lines = Vec::from_iter(printed.rows().map(str::to_owned));
    for cause in printed.error.iter().chain(&printed.cut) {
        lines.extend(wrap(&format!("It stops here: {cause}"), 2, width));
    }
    if lines.is_empty() {
        lines.push("There is nothing to evaluate.".into());
    }
    Ok(lines)
}

#[derive(Default)]
struct Narrator {
    width: usize,
    steps: usize,
    /// The tokens of each operand.
    spans: Vec<Range<usize>>,
    /// The name of the step that is being taken, if it is worth telling.
    doing: Option<String>,
}

impl Observer for Narrator {
    fn observe(&mut self, machine: &mut Machine, code: &Code, at: usize) {
        let indicator = &machine.workspace.indicator;
        let base = indicator.levels.last().map_or(0, |level| level.operands);
        let depth = indicator.operands.len().saturating_sub(base);
        match at.checked_sub(1) {
            Some(done) => self.follow(code, done, depth),
            None => self.spans.clear(),
        }
        let next = code.instructions[at + 1];
        let is_bare = self.steps == 0 && matches!(next, Instruction::Finish(_)) && depth > 0;
        if let Some(name) = self.doing.take().or(is_bare.then(|| "constant".into())) {
            self.tell(machine, code, &name);
        }
        if let Instruction::Finish(_) = next
            && depth > 0
        {
            let is_shown = next != Instruction::Finish(crate::syntax::Ending::Assigned);
            (machine.console).line(if is_shown {
                "The result:"
            } else {
                "An assignment prints nothing."
            });
        }
        self.doing = name_of_step(next, machine);
    }
}

impl Narrator {
    /// Does to the spans what an instruction has done to the operands.
    fn follow(&mut self, code: &Code, done: usize, depth: usize) {
        let own = code.marks[done].own as usize;
        match code.instructions[done] {
            Instruction::Bury(beneath) => {
                let first = self.spans.len().saturating_sub(beneath as usize + 1);
                if let Some(moved @ [_, ..]) = self.spans.get_mut(first..) {
                    moved.rotate_right(1);
                }
            }
            Instruction::Require | Instruction::RefuseCharacters(_) => {}
            Instruction::Step(Step::Discard) => self.spans.truncate(depth),
            instruction => {
                let start = match instruction {
                    Instruction::Reduce { .. }
                    | Instruction::Scan { .. }
                    | Instruction::Assign(_) => own.min(code.marks[done].taken as usize),
                    _ => own,
                };
                let taken = self
                    .spans
                    .split_off(depth.saturating_sub(1).min(self.spans.len()));
                let span = taken.iter().fold(start..own + 1, |span, other| {
                    span.start.min(other.start)..span.end.max(other.end)
                });
                self.spans.resize(depth, span);
            }
        }
    }

    fn tell(&mut self, machine: &mut Machine, code: &Code, name: &str) {
        let value = match machine.workspace.indicator.operands.last() {
            Some(Operand::Value(value)) => Some(value.clone()),
            Some(Operand::Variable(slot)) => match machine.workspace.names.get(*slot) {
                Binding::Variable(value) => Some(value.clone()),
                _ => return,
            },
            Some(Operand::Omitted) => None,
            _ => return,
        };
        self.steps += 1;
        let text = self
            .spans
            .last()
            .map_or(String::new(), |span| text_of(code, span));
        let kind = value.as_ref().map_or("no value".into(), describe);
        let (heading, account) = (
            format!("{:2}.  {text}", self.steps),
            format!("{name}: {kind}"),
        );
        let mut lines = match format!("{heading}    {account}") {
            line if page::columns(&line) <= self.width => vec![line],
            _ => [
                vec![heading],
                wrap(&format!("{INDENT}{account}"), INDENT.len(), self.width),
            ]
            .concat(),
        };
        if let Some(value) = value.filter(|value| value.len() <= MOST_DRAWN) {
            let picture = machine.styled(|style| display::boxed(&value, style));
            let picture = picture.unwrap_or_else(|error| vec![format!("({})", error.cause())]);
            let rows = picture.iter().map(String::as_str);
            let rows = page::clip(rows, MOST_ROWS, self.width - INDENT.len());
            lines.extend(rows.iter().map(|row| format!("{INDENT}{row}")));
        }
        lines.iter().for_each(|line| machine.console.line(line));
    }
}

/// The text of some tokens, widened until its parentheses and brackets are in pairs.
fn text_of(code: &Code, span: &Range<usize>) -> String {
    let tokens = &code.source.tokens;
    let nesting = |at: usize| match &tokens[at] {
        token if token.is('(') || token.is('[') => 1,
        token if token.is(')') || token.is(']') => -1,
        _ => 0,
    };
    let (mut start, mut end) = (span.start, span.end.min(tokens.len()));
    if start >= end {
        return String::new();
    }
    let (mut unopened, mut unclosed) = (0, 0);
    for at in start..end {
        unclosed += nesting(at);
        if unclosed < 0 {
            (unopened, unclosed) = (unopened + 1, 0);
        }
    }
    while unopened > 0 && start > 0 {
        start -= 1;
        unopened -= nesting(start);
    }
    while unclosed > 0 && end < tokens.len() {
        unclosed += nesting(end);
        end += 1;
    }
    let text = code.source.text.chars().take(tokens[end - 1].end);
    text.skip(tokens[start].start).collect()
}

fn describe(value: &Value) -> String {
    let nested = if value.depth() > 1 { "nested " } else { "" };
    let shape = Vec::from_iter(value.shape().iter().map(usize::to_string)).join(" ");
    match value.rank() {
        0 => format!("a {nested}scalar"),
        1 => format!("a {nested}vector of shape {shape}"),
        2 => format!("a {nested}matrix of shape {shape}"),
        _ => format!(
            "{} array of shape {shape}",
            if nested.is_empty() { "an" } else { "a nested" }
        ),
    }
}

/// What an instruction is about to do, unless it only prepares for another.
fn name_of_step(instruction: Instruction, machine: &Machine) -> Option<String> {
    let dialect = machine.dialect();
    let name = |meaning| lookup::name_of(meaning, dialect).to_owned();
    let scalar = |function: DyadicScalar| name(Meaning::Dyadic(Dyadic::Scalar(function)));
    let derived =
        |function, operator| format!("{} {}", scalar(function), name(Meaning::Operator(operator)));
    Some(match instruction {
        Instruction::Refer(_) | Instruction::Fetch(_) | Instruction::Step(Step::Lookup(_)) => {
            "variable".into()
        }
        Instruction::Setting(setting) => name(Meaning::Setting(setting)),
        Instruction::Monadic { function, .. } => name(Meaning::Monadic(function)),
        Instruction::Dyadic { function, .. } => name(Meaning::Dyadic(function)),
        Instruction::Scalar(function) => scalar(function),
        Instruction::Reduce {
            function, along, ..
        } => derived(function, Operator::Reduce(along)),
        Instruction::Scan {
            function, along, ..
        } => derived(function, Operator::Scan(along)),
        Instruction::Inner(outer, inner) => {
            format!("{} {} inner product", scalar(outer), scalar(inner))
        }
        Instruction::Outer(function) => format!("{} outer product", scalar(function)),
        Instruction::Index(_) => "indexing".into(),
        Instruction::Service { service, arguments } => name(Meaning::Service(service, arguments)),
        Instruction::Call { .. } => "defined function".into(),
        Instruction::Assign(_)
        | Instruction::AssignIndexed(..)
        | Instruction::AssignSetting(_)
        | Instruction::AssignSettingIndexed(..)
        | Instruction::Step(
            Step::Store { .. }
            | Step::StoreIndexed(_)
            | Step::StoreSelected { .. }
            | Step::Modify { .. },
        ) => "assignment".into(),
        Instruction::Step(Step::Strand(_)) => "strand".into(),
        Instruction::Step(Step::Member(_) | Step::Within(_)) => "in a namespace".into(),
        Instruction::Step(Step::Apply(arguments)) => {
            let operands = &machine.workspace.indicator.operands;
            let function = operands.iter().nth_back(usize::from(arguments == 2))?;
            name_of_function(function.callable()?, arguments == 2, dialect)
        }
        _ => return None,
    })
}

fn name_of_function(function: &Callable, dyadic: bool, dialect: &Dialect) -> String {
    match function.operation() {
        Operation::Primitive(primitive, _) => {
            let senses = [primitive.senses.monadic, primitive.senses.dyadic];
            let sense = senses[usize::from(dyadic)].or(senses[usize::from(!dyadic)]);
            sense
                .map_or("primitive", |sense| lookup::name_of(sense, dialect))
                .into()
        }
        Operation::Derived {
            operator,
            left,
            right,
        } => {
            let Some(operator) = operator.as_primitive().and_then(|own| own.senses.operator) else {
                return "defined operator".into();
            };
            let name = |operand: &Operand, dyadic| match operand {
                Operand::Function(function) => name_of_function(function, dyadic, dialect),
                _ => "an array".into(),
            };
            let own = lookup::name_of(Meaning::Operator(operator), dialect);
            match (operator, left, right) {
                (Operator::Product, Operand::Omitted, Some(right)) => {
                    format!("{} outer product", name(right, true))
                }
                (Operator::Product, _, Some(right)) => {
                    format!("{} {} inner product", name(left, true), name(right, true))
                }
                (Operator::Compose, _, Some(right)) => {
                    let is_bound = left.value().or(right.value()).is_some();
                    let (left, right) = (name(left, dyadic || is_bound), name(right, is_bound));
                    format!("{left} composed with {right}")
                }
                (Operator::Reduce(_) | Operator::Scan(_) | Operator::Commute, ..) => {
                    format!("{} {own}", name(left, true))
                }
                _ => format!("{} {own}", name(left, dyadic)),
            }
        }
        Operation::Axis(function, _) | Operation::Distributed(_, function) => {
            name_of_function(function, dyadic, dialect)
        }
        Operation::Dfn(_) => "dfn".into(),
        _ => "defined function".into(),
    }
}
