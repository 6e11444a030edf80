//! A definition while it is open: lines under fractional numbers.

use std::collections::BTreeMap;
use std::rc::Rc;

use rust_decimal::Decimal;

use crate::syntax::{Header, Slot};
use crate::workspace::{Definition, Function, Names};

pub type Number = Decimal;

/// The decimal places of a line number.
pub const PLACES: u32 = 4;
pub const LEAST_LINE: Number = Decimal::from_parts(1, 0, 0, false, PLACES);
pub const GREATEST_LINE: Number = Decimal::from_parts(99_999_999, 0, 0, false, PLACES);

/// `[n]`, padded to six columns with at least one blank.
pub fn prompt(number: Number) -> String {
    format!("{:5} ", format!("[{}]", number.normalize()))
}

pub struct Draft {
    /// The function that was opened, unless this is a new one.
    pub original: Option<Rc<Function>>,
    pub current: Number,
    pub locked: bool,
    /// The header is line 0.
    lines: BTreeMap<Number, DraftLine>,
}

#[derive(Default)]
struct DraftLine {
    text: String,
    traced: bool,
    stopped: bool,
}

impl Draft {
    pub fn new(header: &Header, locked: bool) -> Self {
        let definition = Definition {
            lines: vec![header.to_string()],
            ..Definition::default()
        };
        Self::from_definition(definition, locked)
    }

    pub fn of(function: &Rc<Function>, locked: bool) -> Self {
        Self {
            original: Some(function.clone()),
            ..Self::from_definition(function.definition(), locked)
        }
    }

    fn from_definition(definition: Definition, locked: bool) -> Self {
        let Definition {
            lines,
            traced,
            stopped,
            ..
        } = definition;
        let current = lines.len().into();
        let lines = lines.into_iter().enumerate().map(|(number, text)| {
            let (traced, stopped) = (traced.contains(&number), stopped.contains(&number));
            (
                number.into(),
                DraftLine {
                    text,
                    traced,
                    stopped,
                },
            )
        });
        Self {
            original: None,
            current,
            locked,
            lines: lines.collect(),
        }
    }

    /// The lines, numbered from 1. Locking clears the marks.
    pub fn definition(&self) -> Definition {
        let marked = |mark: fn(&DraftLine) -> bool| {
            let lines = self.lines.values().enumerate();
            lines
                .filter(|(_, line)| mark(line) && !self.locked)
                .map(|(number, _)| number)
                .collect()
        };
        Definition {
            lines: self.lines.values().map(|line| line.text.clone()).collect(),
            locked: self.locked,
            decimal: None,
            traced: marked(|line| line.traced),
            stopped: marked(|line| line.stopped),
            ..Definition::default()
        }
    }

    /// Whether it was opened on the function of this name.
    pub fn replaces(&self, slot: Slot) -> bool {
        self.original
            .as_ref()
            .is_some_and(|function| function.slot == slot)
    }

    /// Whether this is the name that it had, or else the one that it will have.
    pub fn is_of(&self, slot: Slot, names: &Names) -> bool {
        let header = self
            .text(Number::ZERO)
            .and_then(Header::parse)
            .filter(|_| self.original.is_none());
        self.replaces(slot) || header.is_some_and(|header| header.name == *names.spelling(slot))
    }

    pub fn text(&self, number: Number) -> Option<&str> {
        self.lines.get(&number).map(|line| line.text.as_str())
    }

    pub fn numbers_from(&self, first: Number) -> Vec<Number> {
        self.lines
            .range(first..)
            .map(|(&number, _)| number)
            .collect()
    }

    pub fn replace_current(&mut self, text: String) {
        self.lines.entry(self.current).or_default().text = text;
        self.advance();
    }

    pub fn delete_current(&mut self) {
        self.lines.remove(&self.current);
        self.advance();
    }

    /// Adds one in the last decimal place that is not zero.
    pub fn advance(&mut self) {
        let current = self.current.normalize();
        self.current = (current + Decimal::new(1, current.scale())).min(GREATEST_LINE);
    }
}
