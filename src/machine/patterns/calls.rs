//! Transformation by a function, as a loop with a turn for each match.
//!
//! No match depends on what an earlier one became, so all are found first. The loop's state is
//! then only arrays, and it can be suspended and saved like any other.

use std::rc::Rc;

use smallvec::smallvec;

use super::Search;
use super::document::{Buffer, Document, FORMS, characters};
use super::encoding::ENCODINGS;
use super::engine::Pattern;
use super::matching::{Match, for_each_match};
use super::options::Options;
use super::results::{Results, Sink};
use crate::array::{Kind, Value, room};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::nested::damaged_loop;
use crate::machine::system::text;
use crate::workspace::{Binding, Callable, Loop, Operand};

const FUNCTION: usize = 0;
const NAMESPACE: usize = 1;
/// Whether it replaces, the document's form, and then any tie number with its implied encoding.
const MANNER: usize = 2;
const VARIANTS: usize = 3;
const DOCUMENT: usize = 4;
/// The text of each pattern, and the names of its groups.
const PATTERNS: usize = 5;
const MATCHES: usize = 6;
/// The block of the latest match, which is not copied again for the next.
const BLOCK: usize = 7;
const RESULTS: usize = 8;

fn list(items: Vec<Value>) -> Operand {
    Operand::list(items.into_iter().map(Operand::Value).collect())
}

impl Machine {
    pub(super) fn start_matches(
        &mut self,
        function: &Callable,
        search: Search,
        patterns: &[Rc<Pattern>],
    ) -> Result<()> {
        let Search {
            variants,
            options,
            document,
            sink,
        } = search;
        let mut matches = Vec::new();
        for_each_match(
            &document,
            patterns,
            &options,
            &self.context.attention,
            &mut |found| {
                matches.push(found.to_value());
                room::require_array(Kind::Nested, 2 * matches.len())
            },
        )?;
        let described = |own: &Rc<Pattern>| {
            Value::nested(
                smallvec![2],
                vec![Value::text(&own.text), text::list(&own.names)?],
            )
        };
        let described = patterns.iter().map(described).collect::<Result<_>>()?;
        let manner = [options.replaces.into(), document.form as i64]
            .into_iter()
            .chain(
                sink.into_iter()
                    .flat_map(|own| [own.tie, own.implied as i64]),
            );
        let names = &mut self.workspace.names;
        let operands = [
            Operand::Function(function.clone()),
            Operand::Value(Value::Space(names.new_space(names.current, None)?)),
            Operand::Value(Value::ints(manner)),
            list(variants),
            Operand::Value(document.text),
            list(described),
            list(matches),
            Operand::Omitted,
        ];
        self.start_loop(Loop::Matches, operands)?;
        self.workspace.collect_if_due();
        Ok(())
    }

    fn own_list(&self, place: usize) -> Result<&[Operand]> {
        match self.own(place)? {
            Operand::List(items) => Ok(&items.0),
            _ => Err(damaged_loop()),
        }
    }

    fn own_match(&self, number: usize, document: &Document) -> Result<Option<Match>> {
        let read = |own: &Operand| Match::from_value(own.value()?, document.characters().len());
        self.own_list(MATCHES)?
            .get(number)
            .map(|own| read(own).ok_or_else(damaged_loop))
            .transpose()
    }

    /// Whether it replaces, the document, and where the results go.
    fn own_manner(&self) -> Option<(bool, Document, Option<Sink>)> {
        let &[replaces, form, ref sink @ ..] = self.own_numbers(MANNER).ok()? else {
            return None;
        };
        let document = Document {
            text: self.own_value(DOCUMENT).ok()??,
            form: *FORMS.get(form as usize)?,
        };
        let sink = match *sink {
            [tie, implied] => Some(Sink {
                tie,
                implied: ENCODINGS.get(implied as usize)?.1,
            }),
            _ => None,
        };
        Some((replaces == 1, document, sink))
    }

    pub(in crate::machine) fn match_turn(&mut self, turn: usize) -> Result<()> {
        let (replaces, document, sink) = self.own_manner().ok_or_else(damaged_loop)?;
        let text_only = replaces || sink.is_some();
        let mut last_block = None;
        if let Some(last) = turn.checked_sub(1) {
            last_block = self.own_match(last, &document)?.map(|own| own.block);
            match self.own(RESULTS + last)?.value() {
                Some(result) if text_only => {
                    _ = characters(result, "the result of the transformation function")?
                }
                None if replaces => {
                    return Err(
                        ErrorKind::Value.because("the transformation function gave no result")
                    );
                }
                _ => {}
            }
        }
        let Some(found) = self.own_match(turn, &document)? else {
            return self.gather_matches(replaces, &document, sink);
        };
        let block = match self.own_value(BLOCK)? {
            Some(block) if last_block.as_ref() == Some(&found.block) => block,
            _ => Buffer::of(&document.characters()[found.block.clone()])?,
        };
        let first = self.top().map_or(0, |level| level.operands);
        self.workspace.indicator.operands[first + BLOCK] = Operand::Value(block.clone());
        let pattern = self
            .own_list(PATTERNS)?
            .get(found.pattern)
            .and_then(Operand::value);
        let pattern = pattern
            .filter(|own| own.len() == 2)
            .ok_or_else(damaged_loop)?;
        let each_group = |measure: &dyn Fn(&std::ops::Range<usize>) -> usize| {
            Value::ints(
                found
                    .groups
                    .iter()
                    .map(|group| group.as_ref().map_or(-1, |own| measure(own) as i64)),
            )
        };
        let members = [
            ("Block", block),
            ("BlockNum", Value::Int(found.block_number as i64)),
            ("Pattern", pattern.item(0)),
            ("PatternNum", Value::Int(found.pattern as i64)),
            ("Match", Buffer::of(&document.characters()[found.whole()])?),
            (
                "Offsets",
                each_group(&|own| own.start.saturating_sub(found.block.start)),
            ),
            ("Lengths", each_group(&|own| own.len())),
            ("Names", pattern.item(1)),
            ("ReplaceMode", Value::Bit(replaces)),
            ("TextOnly", Value::Bit(text_only)),
        ];
        let namespace = self.own_value(NAMESPACE)?.ok_or_else(damaged_loop)?;
        let space = self.referent(&namespace)?;
        for (name, value) in members {
            let slot = self.workspace.names.slot_in(space, &name.into());
            self.workspace.names.bind(slot, Binding::Variable(value));
        }
        self.apply(&self.own_function(FUNCTION)?, None, Some(namespace))
    }

    fn gather_matches(
        &mut self,
        replaces: bool,
        document: &Document,
        sink: Option<Sink>,
    ) -> Result<()> {
        let variants = Vec::from_iter(
            self.own_list(VARIANTS)?
                .iter()
                .filter_map(Operand::value)
                .cloned(),
        );
        let options = Options::new(replaces, &variants, &self.context)?;
        let mut results = Results::new(document, &options, sink);
        let mut number = 0;
        while let Some(found) = self.own_match(number, document)? {
            if let Some(result) = self.own_value(RESULTS + number)? {
                results.add(&found, result)?;
            }
            number += 1;
        }
        let result = results.finish(self)?;
        self.pop_level();
        self.deliver(result, false)
    }
}
