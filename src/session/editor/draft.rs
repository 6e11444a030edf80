//! A definition while it is open: lines under fractional numbers.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::request::Range;
use crate::dialect::EditorRules;
use crate::syntax::{Header, Name, Slot, dfn_name, open_braces};
use crate::workspace::{Binding, Definition, Names};

pub type Number = Decimal;

pub struct Draft {
    /// The name that was opened and what it meant, unless this is a new function.
    pub original: Option<(Slot, Binding)>,
    pub current: Number,
    pub locked: bool,
    pub is_changed: bool,
    /// How many of its lines have been refused.
    pub errors: usize,
    pub rules: &'static EditorRules,
    /// The header is line 0.
    lines: BTreeMap<Number, DraftLine>,
}

#[derive(Default)]
struct DraftLine {
    text: String,
    traced: bool,
    stopped: bool,
}

/// The name that a first line gives: a header's, or a dfn's.
pub fn name_in(first: &str) -> Option<Name> {
    let header = Header::parse(first).map(|header| header.name);
    header.or_else(|| Some(dfn_name(first)?.0))
}

impl Draft {
    pub fn new(
        definition: Definition,
        original: Option<(Slot, Binding)>,
        locked: bool,
        rules: &'static EditorRules,
    ) -> Self {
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
            is_changed: original.is_none() || locked,
            original,
            current,
            locked,
            errors: 0,
            rules,
            lines: lines.collect(),
        }
    }

    /// The lines, numbered from 1. Locking clears the marks.
    pub fn definition(&self) -> Definition {
        let marked = |mark: fn(&DraftLine) -> bool| {
            let lines = self.lines.values().enumerate();
            lines
                .filter(|(_, line)| mark(line) && !self.locked && self.rules.keeps_marks)
                .map(|(number, _)| number)
                .collect()
        };
        Definition {
            lines: self.lines.values().map(|line| line.text.clone()).collect(),
            locked: self.locked,
            traced: marked(|line| line.traced),
            stopped: marked(|line| line.stopped),
            ..Definition::default()
        }
    }

    pub fn name(&self) -> Option<Name> {
        name_in(self.text(Number::ZERO)?)
    }

    /// Whether it was opened on the function of this name.
    pub fn replaces(&self, slot: Slot) -> bool {
        self.original.as_ref().is_some_and(|(own, _)| *own == slot)
    }

    /// Whether this is the name that it had, or else the one that it will have.
    pub fn is_of(&self, slot: Slot, names: &Names) -> bool {
        self.replaces(slot)
            || self.original.is_none() && self.name().as_ref() == Some(names.spelling(slot))
    }

    pub fn text(&self, number: Number) -> Option<&str> {
        self.lines.get(&number).map(|line| line.text.as_str())
    }

    pub fn numbers_in(&self, range: Range) -> Vec<Number> {
        let (first, last) = range.bounds();
        self.lines
            .range(first..=last)
            .map(|(&number, _)| number)
            .collect()
    }

    pub fn last(&self) -> Number {
        self.lines.keys().next_back().copied().unwrap_or_default()
    }

    /// How many braces the lines before the current one leave open.
    pub fn open_braces(&self) -> isize {
        self.lines
            .range(..self.current)
            .map(|(_, line)| open_braces(&line.text))
            .sum()
    }

    pub fn replace(&mut self, number: Number, text: String) {
        self.lines.entry(number).or_default().text = text;
        self.is_changed = true;
    }

    pub fn delete(&mut self, number: Number) {
        self.is_changed |= self.lines.remove(&number).is_some();
    }

    fn current_as_shown(&self) -> Number {
        if self.rules.keeps_zeros {
            self.current
        } else {
            self.current.normalize()
        }
    }

    /// `[n]`, padded to six columns with at least one blank.
    pub fn prompt(&self) -> String {
        format!("{:5} ", format!("[{}]", self.current_as_shown()))
    }

    /// Adds one in the last decimal place.
    pub fn advance(&mut self) {
        let current = self.current_as_shown();
        let greatest = Decimal::from(self.rules.line_limit) - Decimal::new(1, self.rules.places);
        self.current = (current + Decimal::new(1, current.scale())).min(greatest);
    }
}
