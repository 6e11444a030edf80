//! The system functions that look at names and change them. Unlike the commands, they act on
//! the meanings now in force, local or not.

use std::rc::Rc;

use super::text;
use crate::array::{Data, Value};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::numeric;
use crate::syntax::{Header, Scope, Token, canonical, is_name, name_order};
use crate::workspace::{Binding, Definition, Function};

const LABEL: i64 = 1;
const FUNCTION: i64 = 3;
const UNUSABLE: i64 = 4;

fn class_number(binding: &Binding) -> i64 {
    match binding {
        Binding::Free => 0,
        Binding::Label(_) => LABEL,
        Binding::Variable(_) | Binding::Shared(_) => 2,
        Binding::Function(_) => FUNCTION,
        Binding::Group(_) | Binding::Clear | Binding::Improper(_) => UNUSABLE,
    }
}

impl Machine {
    /// What a name means now. Text that is not a name has no meaning, not even a free one.
    fn meaning(&self, name: &str) -> Option<&Binding> {
        let names = &self.workspace.names;
        is_name(name).then(|| {
            names
                .find(name)
                .map_or(&Binding::Free, |slot| names.get(slot))
        })
    }

    fn is_halted(&self, function: &Rc<Function>) -> bool {
        self.workspace.indicator.calls_of(function).next().is_some()
    }

    pub(super) fn name_classes(&self, names: &Value) -> Result<Value> {
        let class = |name: &String| self.meaning(name).map_or(UNUSABLE, class_number);
        Ok(Value::ints(text::rows(names)?.iter().map(class)))
    }

    pub(super) fn name_list(&self, initials: Option<&Value>, classes: &Value) -> Result<Value> {
        let initials = initials.map(text::vector).transpose()?;
        if classes.rank() > 1 {
            return Err(ErrorKind::Rank.because("the classes must be a scalar or a vector"));
        }
        let classes = numeric::integers(classes, &self.context)?;
        if !classes
            .iter()
            .all(|class| (LABEL..=FUNCTION).contains(class))
        {
            return Err(
                ErrorKind::Domain.because("the classes are 1, labels; 2, variables; 3, functions")
            );
        }
        let names = &self.workspace.names;
        let mut listed: Vec<&str> = names
            .user_slots()
            .filter(|&slot| classes.contains(&class_number(names.get(slot))))
            .map(|slot| &**names.spelling(slot))
            .filter(|name| {
                initials
                    .as_ref()
                    .is_none_or(|initials| name.starts_with(|c| initials.contains(c)))
            })
            .collect();
        listed.sort_by(|left, right| name_order(left, right));
        text::matrix(&listed)
    }

    pub(super) fn expunge(&mut self, names: &Value) -> Result<Value> {
        let freed = text::rows(names)?.into_iter().map(|name| {
            let erasable = match self.meaning(&name) {
                Some(Binding::Function(function)) => !self.is_halted(function),
                Some(binding) => binding.is_free() || binding.is_variable(),
                None => false,
            };
            if let Some(slot) = self.workspace.names.find(&name).filter(|_| erasable) {
                self.workspace.names.bind(slot, Binding::Free);
            }
            erasable
        });
        Ok(Value::vector(Data::Bits(freed.collect())))
    }

    pub(super) fn representation(&self, name: &Value) -> Result<Value> {
        let function = self
            .meaning(text::vector(name)?.trim())
            .and_then(Binding::function);
        let lines = function
            .filter(|function| !function.locked)
            .into_iter()
            .flat_map(|own| own.texts());
        text::matrix(
            &lines
                .map(|line| canonical(line, self.reader()))
                .collect::<Vec<_>>(),
        )
    }

    /// Gives the function's name, or else the index of the faulty row.
    pub(super) fn fix(&mut self, rows: &Value) -> Result<Value> {
        if rows.rank() != 2 {
            return Err(ErrorKind::Rank.because("a function is fixed from a character matrix"));
        }
        let lines = text::rows(rows)?;
        if let Some(row) = self.faulty_row(&lines)? {
            return Ok(Value::Int(self.context.origin()? + row as i64));
        }
        let definition = Definition {
            lines,
            ..Definition::default()
        };
        let function = Function::new(&definition, &mut self.workspace.names)?;
        let name = function.header.name.clone();
        let slot = self.workspace.names.slot(&name);
        self.workspace
            .names
            .bind(slot, Binding::Function(Rc::new(function)));
        Ok(Value::text(&name))
    }

    fn faulty_row(&mut self, lines: &[String]) -> Result<Option<usize>> {
        let header = lines.first().and_then(|line| Header::parse(line));
        let is_free = |header: &Header| match self.meaning(&header.name) {
            Some(Binding::Function(function)) => !self.is_halted(function),
            meaning => meaning.is_some_and(Binding::is_free),
        };
        if !header.is_some_and(|header| header.suits(self.dialect()) && is_free(&header)) {
            return Ok(Some(0));
        }
        for (row, line) in lines.iter().enumerate() {
            let read = self.reader().tokenize(line);
            if read.tokens.is_empty() || read.open_quote || read.tokens.iter().any(Token::is_del) {
                return Ok(Some(row));
            }
            self.workspace
                .names
                .enter_all(&read.tokens, self.context.dialect)
                .map_err(|(_, error)| error)?;
        }
        Ok(None)
    }
}
