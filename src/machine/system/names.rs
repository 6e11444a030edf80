//! The system functions that look at names and change them. Unlike the commands, they act on
//! the meanings now in force, local or not.

use std::rc::Rc;

use super::text;
use crate::array::{Data, Value};
use crate::dialect::Dialect;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::numeric;
use crate::syntax::{Class, Header, Name, Slot, Token, canonical, name_order};
use crate::workspace::{Binding, Definition, Dfn, Function};

const LABEL: i64 = 1;
const FUNCTION: i64 = 3;
const OPERATOR: i64 = 4;
const NAMESPACE: i64 = 9;

fn class_number(binding: &Binding, dialect: &Dialect) -> i64 {
    match (binding, binding.class()) {
        (Binding::Free, _) => 0,
        (Binding::Label(_), _) => LABEL,
        (Binding::Variable(Value::Space(_)), _) => NAMESPACE,
        (Binding::Variable(_) | Binding::Shared(_), _) => 2,
        (_, Class::Niladic | Class::Function | Class::Hybrid) => FUNCTION,
        (_, Class::MonadicOperator | Class::DyadicOperator) => OPERATOR,
        _ => unusable(dialect),
    }
}

/// The class of a group, and of what is no name.
fn unusable(dialect: &Dialect) -> i64 {
    if dialect.is_nested() { -1 } else { OPERATOR }
}

impl Machine {
    /// The slot of a name, dotted or not. Text that is not a name has none.
    pub(super) fn slot_named(&mut self, name: &str) -> Option<Slot> {
        let last = name
            .rsplit('.')
            .next()
            .filter(|_| self.dialect().is_nested())
            .unwrap_or(name);
        let is_given = matches!(last, "⍺" | "⍵" | "⍺⍺" | "⍵⍵") && self.dialect().is_nested();
        let is_new = self.workspace.names.size(self.dialect()).is_some()
            && self.workspace.names.find(name).is_none();
        ((self.dialect().syntax.is_name(last) || is_given) && !is_new)
            .then(|| self.workspace.resolve(name))?
    }

    /// What a name means now. Text that is not a name has no meaning, not even a free one.
    pub(super) fn meaning(&mut self, name: &str) -> Option<Binding> {
        let is_name = self.dialect().syntax.is_name(name);
        self.slot_named(name)
            .map(|slot| self.workspace.meaning(slot))
            .or(is_name.then_some(Binding::Free))
    }

    /// Gives a name a new meaning, among the running dfn's locals if it is one of them.
    pub(super) fn rebind(&mut self, slot: Slot, binding: Binding) {
        let frame = self.top().and_then(|level| level.frame.as_ref());
        if frame
            .and_then(|frame| frame.with(slot, |local| *local = binding.clone()))
            .is_none()
        {
            self.workspace.names.bind(slot, binding);
        }
    }

    /// A scalar for a single name, in a system that tells one from a list.
    fn per_name(&self, names: &Value, data: Data) -> Value {
        let is_single = self.dialect().is_nested() && names.rank() < 2 && names.depth() < 2;
        if is_single {
            data.elements().item(0)
        } else {
            Value::vector(data)
        }
    }

    /// Where functions are values, one that is running outlives its name.
    fn is_halted(&self, function: &Rc<Function>) -> bool {
        !self.dialect().is_nested() && self.workspace.indicator.calls_of(function).next().is_some()
    }

    pub(super) fn name_classes(&mut self, names: &Value) -> Result<Value> {
        let dialect = self.dialect();
        let class = |name: &String| {
            self.meaning(name)
                .map_or(unusable(dialect), |own| class_number(&own, dialect))
        };
        let classes = text::names(names)?.iter().map(class).collect();
        Ok(self.per_name(names, Data::Ints(classes)))
    }

    pub(super) fn name_list(&self, initials: Option<&Value>, classes: &Value) -> Result<Value> {
        let initials = initials.map(text::vector).transpose()?;
        if classes.rank() > 1 {
            return Err(ErrorKind::Rank.because("the classes must be a scalar or a vector"));
        }
        let classes = numeric::integers(classes, &self.context)?;
        if !classes.iter().all(|class| {
            (LABEL..=if self.dialect().is_nested() {
                NAMESPACE
            } else {
                FUNCTION
            })
                .contains(class)
        }) {
            return Err(
                ErrorKind::Domain.because("the classes are 1, labels; 2, variables; 3, functions")
            );
        }
        let names = &self.workspace.names;
        let mut listed: Vec<&str> = names
            .user_slots()
            .filter(|&slot| {
                classes.contains(&class_number(&self.workspace.meaning(slot), self.dialect()))
            })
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
        let freed = text::names(names)?.into_iter().map(|name| {
            let erasable = match self.meaning(&name) {
                Some(Binding::Function(function)) => !self.is_halted(&function),
                meaning => !matches!(meaning, None | Some(Binding::Label(_) | Binding::Group(_))),
            };
            if let Some(slot) = self.slot_named(&name).filter(|_| erasable) {
                self.rebind(slot, Binding::Free);
            }
            erasable
        });
        let freed = freed.collect();
        Ok(self.per_name(names, Data::Bits(freed)))
    }

    pub(super) fn representation(&mut self, name: &Value) -> Result<Value> {
        let name = text::vector(name)?;
        let definition = match self.meaning(name.trim()) {
            Some(Binding::Function(function)) => Some(function.definition()),
            Some(Binding::Operation(callable)) => {
                callable.as_dfn().map(|dfn| dfn.definition(name.trim()))
            }
            _ => None,
        };
        let lines = definition
            .filter(|own| !own.locked)
            .into_iter()
            .flat_map(|own| own.lines);
        text::matrix(
            &lines
                .map(|line| canonical(&line, self.reader()))
                .collect::<Vec<_>>(),
        )
    }

    /// Gives the function's name, or else the index of the faulty row.
    pub(super) fn fix(&mut self, rows: &Value) -> Result<Value> {
        if rows.rank() != 2 && !self.dialect().is_nested() {
            return Err(ErrorKind::Rank.because("a function is fixed from a character matrix"));
        }
        let definition = Definition {
            lines: text::names(rows)?,
            ..Definition::default()
        };
        let name = match self.checked_name(&definition)? {
            Ok(name) => name,
            Err(row) => return Ok(Value::Int(self.context.origin()? + row as i64)),
        };
        let binding = self
            .workspace
            .define(&definition, self.workspace.names.current)?;
        let slot = self.workspace.names.slot(&name);
        self.rebind(slot, binding);
        Ok(Value::text(&name))
    }

    /// The name that a definition gives, or else its first faulty row.
    fn checked_name(
        &mut self,
        definition: &Definition,
    ) -> Result<std::result::Result<Name, usize>> {
        let dialect = self.dialect();
        let header = definition
            .lines
            .first()
            .and_then(|line| Header::parse(line));
        let name = match Dfn::defined(definition, self.workspace.names.current) {
            Some(dfn) => dfn.name.filter(|_| dialect.is_nested()),
            None => header
                .filter(|header| header.suits(dialect))
                .map(|header| header.name),
        };
        let is_free = |name: &Name| match self.meaning(name) {
            Some(Binding::Function(function)) => !self.is_halted(&function),
            meaning => matches!(meaning, Some(Binding::Free | Binding::Operation(_))),
        };
        let Some(name) = name.filter(is_free) else {
            return Ok(Err(0));
        };
        for (row, line) in definition
            .lines
            .iter()
            .enumerate()
            .filter(|_| !dialect.is_nested())
        {
            let read = self.reader().tokenize(line);
            if read.tokens.is_empty() || read.open_quote || read.tokens.iter().any(Token::is_del) {
                return Ok(Err(row));
            }
            self.workspace
                .names
                .enter_all(&read.tokens, dialect)
                .map_err(|(_, error)| error)?;
        }
        Ok(Ok(name))
    }
}
