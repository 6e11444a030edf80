//! APLSF's passages between text and what it stands for: quote, `⎕CR`, `⎕FX`, `⎕NL`, `⎕FI`, `⎕VI`.

use super::text;
use crate::array::{Data, Kind, Value};
use crate::display;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::syntax::{Fold, Lettering, Listing, TokenKind};
use crate::workspace::{Binding, Function};

const NEW_LINE: &str = "\r\u{b}";

impl Machine {
    fn named(&self, name: &Value) -> Result<Binding> {
        let name = text::vector(name)?;
        let name: String = name
            .trim()
            .chars()
            .take(self.dialect().syntax.longest_name)
            .collect();
        let names = &self.workspace.names;
        let slot = names
            .find(&name)
            .filter(|_| self.dialect().syntax.is_name(&name));
        Ok(slot.map_or(Binding::Free, |slot| names.get(slot).clone()))
    }

    /// Each line as it is listed, and whether it stands to the left of the others.
    fn listed(&self, function: &Function) -> Vec<(String, bool)> {
        let reader = self.reader();
        let lettering = Lettering {
            digits: self.context.digits,
            columns: &|_| 1,
        };
        let list = |line: &str| {
            let tokens = reader.tokenize(line).tokens;
            let listing = Listing::lettered(line, &tokens, reader, Fold::NONE, &lettering);
            (
                listing.segments.concat().replace('\n', NEW_LINE),
                Listing::is_outdented(&tokens, reader),
            )
        };
        function.texts().map(list).collect()
    }

    pub(super) fn quote(&self, right: &Value) -> Result<Value> {
        let shown = |value: &Value| self.styled(|style| display::quote(value, style));
        if right.kind() != Kind::Char {
            return shown(right);
        }
        match self.named(right)? {
            Binding::Variable(value) => shown(&value),
            Binding::Label(line) => shown(&Value::Int(line)),
            Binding::Function(function) if function.locked => {
                Err(ErrorKind::Domain.because("the function is locked"))
            }
            Binding::Function(function) => {
                let indented = |(line, outdented)| {
                    format!("{}{line}{NEW_LINE}", if outdented { "" } else { " " })
                };
                let lines: String = self.listed(&function).into_iter().map(indented).collect();
                Ok(Value::text(&format!("∇{lines}∇")))
            }
            _ => Ok(Value::text("")),
        }
    }

    pub(super) fn listed_matrix(&self, name: &Value) -> Result<Value> {
        let binding = self.named(name)?;
        let function = binding.function().filter(|function| !function.locked);
        let lines = function
            .map(|function| self.listed(function))
            .unwrap_or_default();
        text::matrix(&lines.into_iter().map(|(line, _)| line).collect::<Vec<_>>())
    }

    /// A faulty line is given by its number, whatever the origin.
    pub(super) fn fix_from_line_0(&mut self, rows: &Value) -> Result<Value> {
        Ok(match self.fix(rows)? {
            Value::Int(index) => Value::Int(index - self.context.origin()?),
            name => name,
        })
    }

    pub(super) fn collated_names(
        &mut self,
        initials: Option<&Value>,
        classes: &Value,
    ) -> Result<Value> {
        let mut names = text::rows(&self.name_list(initials, classes)?)?;
        let rules = &self.dialect().structure;
        names.sort_by_cached_key(|name| {
            name.chars()
                .map(|own| rules.weight(own))
                .collect::<Vec<_>>()
        });
        text::matrix(&names)
    }

    /// For each word, its value or 0; or else whether it is a number.
    pub(super) fn numbers_in(&self, words: &Value, validates: bool) -> Result<Value> {
        let single = words.items().next().filter(|_| words.len() == 1);
        let (words, reader) = (
            text::vector(single.as_ref().unwrap_or(words))?,
            self.reader(),
        );
        let number = |word: &str| {
            let word = word.strip_prefix('+').unwrap_or(word);
            match &reader.tokenize(word).tokens[..] {
                [only] if matches!(only.kind, TokenKind::Numbers(_)) => only.constant().cloned(),
                _ => None,
            }
        };
        let numbers = words.split_whitespace().map(number);
        if validates {
            return Ok(Value::vector(Data::Bits(
                numbers.map(|own| own.is_some()).collect(),
            )));
        }
        let numbers = numbers
            .map(|own| own.unwrap_or(Value::Bit(false)))
            .collect();
        reader
            .vector(numbers)
            .ok_or_else(|| ErrorKind::WsFull.because("there is no room for the numbers"))
    }
}
