//! `⎕R` and `⎕S`, the operators that replace and search by regular expression, and the variant
//! operator that gives them their options.
//!
//! The `document` is cut into blocks, `matching` walks the patterns through them, each match is
//! transformed by a `template`, by codes or by `calls` of a function, and `results` gathers them.

mod calls;
mod document;
mod encoding;
mod engine;
mod matching;
mod options;
mod results;
mod template;

use std::io::Seek;
use std::rc::Rc;

use document::{Document, characters};
use encoding::Encoding;
use engine::Pattern;
use matching::{Match, for_each_match};
use options::{Options, option_error};
use results::{Results, Sink};
use template::Template;

use super::Machine;
use super::system::text;
use crate::array::{Data, Value, room};
use crate::dialect::vocabulary::Operator;
use crate::error::{ErrorKind, Result};
use crate::primitive::numeric;
use crate::workspace::{Operand, Operation};

type Operands<'a> = (&'a Operand, Option<&'a Operand>);

/// One application, apart from its patterns and their transformation.
struct Search {
    variants: Vec<Value>,
    options: Options,
    document: Document,
    sink: Option<Sink>,
}

enum Transformation<'a> {
    /// One for all the patterns, or one for each.
    Templates(Vec<Template>),
    /// With the shape that they give each result.
    Codes(Vec<i64>, &'a [usize]),
}

/// A character vector, or each of a vector of them.
fn texts(value: &Value, what: &str) -> Result<Vec<String>> {
    if value.rank() > 1 {
        return Err(ErrorKind::Rank.because(format!("{what} must be a vector")));
    }
    let items = if value.depth() < 2 {
        vec![value.clone()]
    } else {
        value.items().collect()
    };
    items
        .iter()
        .map(|item| characters(item, what).map(String::from_iter))
        .collect()
}

/// Looks through the variant operators to the search beneath, and gives their operands, innermost first.
fn beneath_variants<'a>(
    mut operator: Operator,
    mut operands: Operands<'a>,
) -> Result<(Operator, Operands<'a>, Vec<Value>)> {
    let mut variants = Vec::new();
    while operator == Operator::Variant {
        let (Some(function), Some(options)) =
            (operands.0.callable(), operands.1.and_then(Operand::value))
        else {
            return Err(ErrorKind::Syntax
                .because("⍠ has a function on its left and its options on its right"));
        };
        variants.push(options.clone());
        (operator, operands) = match function.operation() {
            Operation::Derived {
                operator,
                left,
                right,
            } if let Some(own @ (Operator::Replace | Operator::Search | Operator::Variant)) =
                operator.as_primitive().and_then(|own| own.senses.operator) =>
            {
                (own, (left, right.as_ref()))
            }
            _ => return Err(option_error("only what ⎕R and ⎕S derive has options")),
        };
    }
    variants.reverse();
    Ok((operator, operands, variants))
}

impl Transformation<'_> {
    fn of(&self, found: &Match, names: &[String], document: &Document) -> Result<Value> {
        match self {
            Self::Templates(all) => {
                all[found.pattern % all.len()].fill(found, names, document.characters())
            }
            Self::Codes(codes, shape) => {
                let whole = found.whole();
                let facts = [
                    whole.start - found.block.start,
                    whole.len(),
                    found.block_number,
                    found.pattern,
                ];
                Ok(Value::new(
                    (*shape).into(),
                    Data::Ints(
                        codes
                            .iter()
                            .map(|&code| facts[code as usize] as i64)
                            .collect(),
                    ),
                ))
            }
        }
    }
}

impl Machine {
    pub(super) fn search(
        &mut self,
        operator: Operator,
        operands: Operands,
        left: Option<Value>,
        right: Value,
    ) -> Result<()> {
        let (operator, (patterns, transformation), variants) =
            beneath_variants(operator, operands)?;
        let options = Options::new(operator == Operator::Replace, &variants, &self.context)?;
        let patterns = patterns
            .value()
            .ok_or_else(|| ErrorKind::Domain.because("the left operand must be patterns"))?;
        let patterns = texts(patterns, "a pattern")?;
        let patterns: Vec<Rc<Pattern>> = patterns
            .iter()
            .map(|own| Pattern::new(own, options.flags))
            .collect::<Result<_>>()?;
        let transformation = match transformation {
            Some(Operand::Function(function)) => {
                let search = self.open_search(variants, options, left, &right)?;
                return self.start_matches(function, search, &patterns);
            }
            Some(Operand::Value(value)) => {
                self.transformation(value, patterns.len(), options.replaces || left.is_some())?
            }
            _ => return Err(ErrorKind::Syntax.because("the transformation is missing")),
        };
        let Search {
            options,
            document,
            sink,
            ..
        } = self.open_search(variants, options, left, &right)?;
        let mut results = Results::new(&document, &options, sink);
        for_each_match(
            &document,
            &patterns,
            &options,
            &self.context.attention,
            &mut |found| {
                results.add(
                    &found,
                    transformation.of(&found, &patterns[found.pattern].names, &document)?,
                )
            },
        )?;
        let result = results.finish(self)?;
        self.deliver(result, false)
    }

    fn transformation<'a>(
        &self,
        value: &'a Value,
        patterns: usize,
        text_only: bool,
    ) -> Result<Transformation<'a>> {
        if value.kind().is_numeric() && !(value.is_empty() && text_only) {
            let codes = numeric::integers(value, &self.context)?.into_owned();
            if text_only || value.rank() > 1 || !codes.iter().all(|code| (0..=3).contains(code)) {
                return Err(ErrorKind::Domain.because(
                    "transformation codes are 0 to 3, and only for ⎕S without a file to write to",
                ));
            }
            return Ok(Transformation::Codes(codes, value.shape()));
        }
        let texts = texts(value, "a transformation pattern")?;
        if ![1, patterns].contains(&texts.len()) {
            return Err(ErrorKind::Length.because(format!(
                "there are {} transformations for {patterns} patterns",
                texts.len()
            )));
        }
        texts
            .iter()
            .map(|own| Template::new(own))
            .collect::<Result<_>>()
            .map(Transformation::Templates)
    }

    /// The tie number of a native file, if that is what a value is.
    fn stream(&mut self, value: &Value) -> Result<Option<i64>> {
        if value.len() != 1 || !value.kind().is_numeric() {
            return Ok(None);
        }
        let tie = numeric::integer(value, &self.context)?;
        self.files.native.get(tie).map(|_| Some(tie))
    }

    /// Reads from the file's position to its end.
    fn read_stream(&mut self, tie: i64, assumed: Encoding) -> Result<(Value, Encoding)> {
        let file = &mut self.files.native.get(tie)?.file;
        let is_at_start = file.input()?.stream_position().unwrap_or(0) == 0;
        let bytes = file.read(None, usize::MAX)?;
        room::require(bytes.len())?;
        let (encoding, bytes) = Encoding::declared(&bytes)
            .filter(|_| is_at_start)
            .unwrap_or((assumed, &bytes));
        Ok((text::checked(&encoding.decode(bytes)?)?, encoding))
    }

    fn open_search(
        &mut self,
        variants: Vec<Value>,
        options: Options,
        left: Option<Value>,
        right: &Value,
    ) -> Result<Search> {
        let input = self.stream(right)?;
        let output = match left.map(|left| self.stream(&left)).transpose()? {
            Some(tie) if tie.is_none() || tie == input => {
                return Err(ErrorKind::Domain.because("the left argument is the tie number of a native file, other than the one that is read"));
            }
            output => output.flatten(),
        };
        let (source, implied) = match input {
            Some(tie) => self.read_stream(tie, options.input)?,
            None => (right.clone(), Encoding::Utf8),
        };
        let document = Document::new(&source, input.is_some(), &options)?;
        Ok(Search {
            variants,
            options,
            document,
            sink: output.map(|tie| Sink { tie, implied }),
        })
    }
}
