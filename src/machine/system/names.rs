//! The system functions that look at names and change them. Unlike the commands, they act on
//! the meanings now in force, local or not.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::representation::lines_in;
use super::text;
use crate::array::{Data, Value};
use crate::dialect::Dialect;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::numeric;
use crate::syntax::{Class, Header, Name, Slot, Token, canonical, name_order};
use crate::workspace::{Binding, Callable, Definition, Dfn, Function, Operation};

const LABEL: i64 = 1;
const FUNCTION: i64 = 3;
const OPERATOR: i64 = 4;
const NAMESPACE: i64 = 9;

pub(super) fn class_number(binding: &Binding, dialect: &Dialect) -> i64 {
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

/// Ten times its class, and a digit for its kind: 1, traditional; 2, a dfn; 3, primitive or derived.
fn subclass(binding: &Binding, dialect: &Dialect) -> i64 {
    let class = class_number(binding, dialect);
    let kind = match binding.callable().as_ref().map(Callable::operation) {
        _ if class <= LABEL => 0,
        None | Some(Operation::Defined(_)) => 1,
        Some(Operation::Dfn(_)) => 2,
        Some(_) => 3,
    };
    10 * class + kind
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
    pub(super) fn per_name(&self, names: &Value, data: Data) -> Value {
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
        if names.depth() > 1 {
            let class = |name: &String| match self
                .meaning(name)
                .map_or(-10, |own| subclass(&own, dialect))
            {
                tenths if tenths % 10 == 0 => Value::Int(tenths / 10),
                tenths => self.float(tenths as f64 / 10.0),
            };
            return Value::from_items(
                names.shape().into(),
                text::names(names)?.iter().map(class).collect(),
            );
        }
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
        let tenths = self.listed_classes(classes)?;
        let is_wanted = |own: i64| {
            tenths
                .iter()
                .any(|wanted| [own, own - own % 10].contains(&wanted.abs()))
        };
        let names = &self.workspace.names;
        let mut listed: Vec<&str> = names
            .user_slots()
            .filter(|&slot| is_wanted(subclass(&self.workspace.meaning(slot), self.dialect())))
            .map(|slot| &**names.spelling(slot))
            .filter(|name| {
                initials
                    .as_ref()
                    .is_none_or(|initials| name.starts_with(|c| initials.contains(c)))
            })
            .collect();
        self.sort_names(&mut listed);
        if tenths.iter().any(|&class| class < 0) {
            text::list(&listed)
        } else {
            text::matrix(&listed)
        }
    }

    /// Ten times each class. A negative one asks for a vector of names.
    fn listed_classes(&self, classes: &Value) -> Result<Vec<i64>> {
        if !self.dialect().is_nested() {
            let classes = numeric::integers(classes, &self.context)?;
            let tenths = |class: &i64| (LABEL..=FUNCTION).contains(class).then(|| class * 10);
            let tenths = classes.iter().map(tenths).collect::<Option<_>>();
            return tenths.ok_or_else(|| {
                ErrorKind::Domain.because("the classes are 1, labels; 2, variables; 3, functions")
            });
        }
        let tenths = |class: Value| {
            let tenths = Self::real(&class).ok()? * 10.0;
            let is_class = (tenths - tenths.round()).abs() < 1e-9
                && [1, 2, 3, 4, 8, 9].contains(&(tenths.round().abs() as i64 / 10));
            is_class.then_some(tenths.round() as i64)
        };
        let tenths = classes.items().map(tenths).collect::<Option<_>>();
        tenths.ok_or_else(|| ErrorKind::Domain.because("the classes are 1, labels; 2, variables; 3, functions; 4, operators; 9, namespaces"))
    }

    /// In the order of the system's own character set.
    pub fn sort_names(&self, names: &mut [&str]) {
        if !self.dialect().is_nested() {
            return names.sort_by(|left, right| name_order(left, right));
        }
        let places: FxHashMap<char, usize> = self.atomic_vector().zip(0..).collect();
        let place = |own: char| {
            places
                .get(&own)
                .copied()
                .unwrap_or(places.len() + own as usize)
        };
        names.sort_by(|left, right| left.chars().map(place).cmp(right.chars().map(place)));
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
        let mut definition = match self.unpack_function(rows)? {
            Some((slot, binding)) => {
                let name = self.workspace.names.spelling(slot).clone();
                match binding.callable().and_then(|own| own.definition(&name)) {
                    Some(definition) => definition,
                    None if self.may_be_fixed(&name) => {
                        self.rebind(slot, binding);
                        return Ok(Value::text(&name));
                    }
                    None => return Ok(Value::Int(self.context.origin()?)),
                }
            }
            None => Definition {
                lines: if self.dialect().is_nested() {
                    lines_in(rows)?
                } else {
                    text::names(rows)?
                },
                ..Definition::default()
            },
        };
        self.stamp(&mut definition);
        let name = match self.checked_name(&definition)? {
            Ok(name) => name,
            Err(row) => return Ok(Value::Int(self.context.origin()? + row as i64)),
        };
        let binding = self
            .workspace
            .define(&definition, self.workspace.names.current)?;
        let slot = self.workspace.names.slot(&name);
        if let (Binding::Function(old), Binding::Function(new)) =
            (self.workspace.meaning(slot), &binding)
        {
            self.refit_suspended(&old, new);
        }
        self.rebind(slot, binding);
        Ok(Value::text(&name))
    }

    /// A suspended call goes on in the new text, if its locals, labels and structures allow.
    fn refit_suspended(&mut self, old: &Rc<Function>, new: &Rc<Function>) {
        let indicator = &mut self.workspace.indicator;
        for index in (0..indicator.levels.len()).filter(|_| old.locals == new.locals) {
            if indicator.blocks_of(index).is_empty()
                && let Some(call) = indicator.levels[index].call_mut()
                && call.suspended
                && Rc::ptr_eq(&call.function, old)
            {
                call.function = new.clone();
            }
        }
    }

    fn may_be_fixed(&mut self, name: &str) -> bool {
        match self.meaning(name) {
            Some(Binding::Function(function)) => !self.is_halted(&function),
            meaning => matches!(meaning, Some(Binding::Free | Binding::Operation(_))),
        }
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
        let Some(name) = name.filter(|name| self.may_be_fixed(name)) else {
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
