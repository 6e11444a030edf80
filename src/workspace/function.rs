//! A defined function: its text, and what has been worked out from it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Definition, Names};
use crate::array::room;
use crate::error::{ErrorKind, Result};
use crate::syntax::{Code, Control, Header, Name, Place, Reader, Scope, Slot, label_of};

/// What a line takes in the workspace, besides its characters.
const LINE_OVERHEAD: usize = 16;

#[derive(Debug)]
pub struct Function {
    pub header: Header,
    pub locked: bool,
    pub slot: Slot,
    pub result: Option<Slot>,
    pub left: Option<Slot>,
    pub right: Option<Slot>,
    /// What a call hides, in the order of `)SIV`, each with its line if it is a label.
    /// Where a name is repeated, the first use is the one that counts.
    pub locals: Vec<(Slot, Option<i64>)>,
    pub localises_settings: bool,
    /// The header comes first, so that a line's index is its number.
    lines: Vec<Line>,
    size: usize,
}

#[derive(Debug)]
struct Line {
    text: Rc<str>,
    traced: Cell<bool>,
    stopped: Cell<bool>,
    code: RefCell<Option<Rc<Code>>>,
}

impl Function {
    pub fn new(definition: &Definition, names: &mut Names) -> Result<Self> {
        let first = definition.lines.first().map_or("", String::as_str);
        let header = Header::parse(first)
            .ok_or_else(|| ErrorKind::Syntax.because(format!("{first} is not a header")))?;
        let size = definition
            .lines
            .iter()
            .map(|line| line.chars().count() + LINE_OVERHEAD)
            .sum();
        room::require(size)?;
        room::charge(size);

        // A system variable that cannot be set is not hidden either.
        let hidden = |name: &&Name| !name.starts_with('⎕') || names.find(name).is_some();
        let listed: Vec<Name> = header.names().filter(hidden).cloned().collect();
        let mut locals: Vec<_> = listed.iter().map(|name| (names.slot(name), None)).collect();
        for (number, line) in definition.lines.iter().enumerate().skip(1) {
            locals.extend(label_of(line).map(|label| (names.slot(&label), Some(number as i64))));
        }
        let lines = definition
            .lines
            .iter()
            .enumerate()
            .map(|(number, text)| Line {
                text: text.as_str().into(),
                traced: Cell::new(definition.traced.contains(&number)),
                stopped: Cell::new(definition.stopped.contains(&number)),
                code: RefCell::default(),
            });
        let mut slot_of = |name: &Option<Name>| name.as_ref().map(|name| names.slot(name));
        Ok(Self {
            locked: definition.locked,
            result: slot_of(&header.result),
            left: slot_of(&header.left),
            right: slot_of(&header.right),
            slot: names.slot(&header.name),
            localises_settings: locals
                .iter()
                .any(|&(slot, _)| Names::as_setting(slot).is_some()),
            locals,
            lines: lines.collect(),
            header,
            size,
        })
    }

    pub fn definition(&self) -> Definition {
        let marked = |mark: fn(&Line) -> &Cell<bool>| {
            (0..self.lines.len())
                .filter(|&number| mark(&self.lines[number]).get())
                .collect()
        };
        Definition {
            lines: self.texts().map(str::to_owned).collect(),
            locked: self.locked,
            traced: marked(|line| &line.traced),
            stopped: marked(|line| &line.stopped),
        }
    }

    #[inline]
    pub fn arguments(&self) -> u8 {
        u8::from(self.left.is_some()) + u8::from(self.right.is_some())
    }

    /// The header and the lines.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(|line| &*line.text)
    }

    #[inline]
    pub fn has_line(&self, number: usize) -> bool {
        (1..self.lines.len()).contains(&number)
    }

    /// The labels in the order of their lines, with their values.
    pub fn labels(&self) -> impl Iterator<Item = (Slot, i64)> {
        self.locals
            .iter()
            .filter_map(|&(slot, line)| Some((slot, line?)))
    }

    #[inline]
    pub fn is_traced(&self, number: usize) -> bool {
        self.lines.get(number).is_some_and(|line| line.traced.get())
    }

    #[inline]
    pub fn is_stopped(&self, number: usize) -> bool {
        self.lines[number].stopped.get()
    }

    /// Replaces the set of traced or stopped lines.
    pub fn set_control(&self, control: Control, numbers: &[i64]) {
        let mark = |number: usize, on: bool| match control {
            Control::Trace => self.lines[number].traced.set(on),
            Control::Stop => self.lines[number].stopped.set(on),
        };
        (0..self.lines.len()).for_each(|number| mark(number, false));
        let numbers = numbers
            .iter()
            .filter_map(|&number| usize::try_from(number).ok());
        numbers
            .filter(|&number| self.has_line(number))
            .for_each(|number| mark(number, true));
    }

    /// The code of a line, compiled again if a name's class or the dialect has changed.
    #[inline]
    pub fn code(&self, number: usize, reader: Reader, names: &mut Names) -> Rc<Code> {
        let line = &self.lines[number];
        if let Some(code) = &*line.code.borrow()
            && code.verified.get() == names.epoch()
        {
            return code.clone();
        }
        line.revise(reader, names)
    }
}

impl Line {
    #[cold]
    fn revise(&self, reader: Reader, names: &mut Names) -> Rc<Code> {
        let kept = self
            .code
            .take()
            .filter(|code| code.reader == reader && code.assumptions_hold(names));
        let code = kept.unwrap_or_else(|| {
            Rc::new(Code::compile(
                self.text.clone(),
                reader,
                Place::Statement,
                names,
                &[],
            ))
        });
        code.verified.set(names.epoch());
        self.code.replace(Some(code.clone()));
        code
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        room::refund(self.size);
    }
}
