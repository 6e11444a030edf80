//! The text of a function in Dyalog's three forms, the way back from them, and `⎕REFS`.

use std::collections::BTreeSet;

use super::text;
use crate::array::Value;
use crate::dialect::vocabulary::Form;
use crate::error::Result;
use crate::machine::Machine;
use crate::primitive;
use crate::syntax::{Name, Reader, TokenKind, indented, is_name};
use crate::workspace::{Callable, Definition, Operand, Operation};

/// The lines between two dels, with their numbers.
pub(super) fn listing(lines: &[String], reader: Reader) -> Vec<String> {
    let mut listing = indented(lines, reader);
    for (number, line) in listing.iter_mut().enumerate() {
        let prefix = if number == 0 {
            "     ∇".to_owned()
        } else {
            format!("{:6}", format!("[{number}]"))
        };
        line.insert_str(0, &prefix);
    }
    listing.push("     ∇".into());
    listing
}

/// The lines of a function from any of its forms, without dels and line numbers.
pub(super) fn lines_in(value: &Value) -> Result<Vec<String>> {
    let mut lines = text::names(value)?;
    if value.rank() < 2 && value.depth() < 2 {
        let whole = lines.concat().replace("\r\n", "\r");
        lines = whole
            .trim_end()
            .split(['\r', '\n'])
            .map(|line| line.trim().to_owned())
            .collect();
    }
    if let Some(header) = lines.first().and_then(|first| first.strip_prefix('∇')) {
        lines[0] = header.trim_start().to_owned();
        lines.pop_if(|last| last == "∇");
        for line in lines.iter_mut().skip(1) {
            if let Some((number, rest)) =
                line.strip_prefix('[').and_then(|rest| rest.split_once(']'))
                && number.parse::<usize>().is_ok()
            {
                *line = rest.trim_start().to_owned();
            }
        }
    }
    Ok(lines)
}

impl Machine {
    /// The function that a value names or holds packed, and its name.
    fn function_given(&mut self, value: &Value) -> Result<Option<(Name, Callable)>> {
        let found = match self.unpack_function(value)? {
            Some(found) => Some(found),
            None => self
                .slot_named(text::vector(value)?.trim())
                .map(|slot| (slot, self.workspace.meaning(slot))),
        };
        Ok(found.and_then(|(slot, binding)| {
            Some((
                self.workspace.names.spelling(slot).clone(),
                binding.callable()?,
            ))
        }))
    }

    pub(super) fn text_in_form(&mut self, form: Form, name: &Value) -> Result<Value> {
        let Some((name, function)) = self.function_given(name)? else {
            return self.lines_in_form(form, &[]);
        };
        let text = self.function_in_form(form, &function, Some(&name))?;
        match function.as_primitive() {
            Some(_) => primitive::strand(vec![text]),
            None => Ok(text),
        }
    }

    fn lines_in_form(&self, form: Form, lines: &[String]) -> Result<Value> {
        match form {
            Form::Matrix => text::matrix(&indented(lines, self.reader())),
            Form::Lines => text::list(&indented(lines, self.reader())),
            Form::Listing if lines.is_empty() => Ok(Value::text("")),
            Form::Listing => text::checked(&listing(lines, self.reader()).join("\r")),
        }
    }

    /// A derived function is the vector of its parts, in which a glyph is a scalar.
    fn function_in_form(
        &self,
        form: Form,
        function: &Callable,
        name: Option<&str>,
    ) -> Result<Value> {
        self.context.attention.poll()?;
        let part = |part: &Callable| self.function_in_form(form, part, None);
        let operand = |operand: &Operand| match operand {
            Operand::Function(function) => part(function),
            _ => Ok(operand.value().cloned().unwrap_or(Value::Char('∘'))),
        };
        let shown =
            |own: Definition| self.lines_in_form(form, if own.locked { &[] } else { &own.lines });
        let parts = match function.operation() {
            Operation::Primitive(own, _) => {
                return Ok(own
                    .spelling
                    .parse()
                    .map_or_else(|_| Value::text(&own.spelling), Value::Char));
            }
            Operation::Member(text) | Operation::Text(text) => return text::checked(text),
            Operation::Defined(function) => return shown(function.definition()),
            Operation::Dfn(dfn) => {
                let name = name.or(dfn.name.as_deref());
                let mut definition = dfn.definition(name.unwrap_or_default());
                if name.is_none() {
                    definition.lines[0].remove(0);
                }
                return shown(definition);
            }
            Operation::Derived {
                operator,
                left,
                right,
            } => [operand(left), part(operator)]
                .into_iter()
                .chain(right.iter().map(operand))
                .collect::<Result<_>>()?,
            Operation::Axis(function, axis) => {
                let axis = axis.iter().flatten().cloned();
                [part(function)?, Value::Char('[')]
                    .into_iter()
                    .chain(axis)
                    .chain([Value::Char(']')])
                    .collect()
            }
            Operation::Distributed(spaces, function) => {
                vec![spaces.clone(), Value::Char('.'), part(function)?]
            }
        };
        primitive::strand(parts)
    }

    pub(super) fn references(&mut self, name: &Value) -> Result<Value> {
        let function = self.function_given(name)?;
        let mut found = BTreeSet::new();
        match function.and_then(|(name, function)| Some((function.definition(&name)?, name))) {
            Some((definition, name)) if definition.locked => _ = found.insert(name),
            Some((definition, _)) => {
                for line in &definition.lines {
                    // With brackets for its braces, a dfn is cut into tokens like the rest.
                    let tokens = self
                        .reader()
                        .tokenize(&line.replace(['{', '}'], "("))
                        .tokens;
                    found.extend(tokens.into_iter().filter_map(|token| match token.kind {
                        TokenKind::Name(name) if is_name(&name) => Some(name),
                        _ => None,
                    }));
                }
            }
            None => {}
        }
        let mut found = Vec::from_iter(found.iter().map(|name| &**name));
        self.sort_names(&mut found);
        text::matrix(&found)
    }
}
