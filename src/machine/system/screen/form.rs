//! `⎕SR`, which lets the user fill in the form of `⎕SM`.

use std::time::Instant;

use super::field::{Field, HOME, fields_of};
use super::key_code;
use crate::array::{Data, Value};
use crate::dialect::vocabulary::Setting;
use crate::error::{ErrorKind, Result};
use crate::machine::{Keystroke, Machine, Picture};
use crate::primitive::numeric;
use crate::workspace::Binding;

/// Behaviours, which are also the codes of their events.
const MODIFIED: i64 = 2;
const BUTTON: i64 = 64;
const TIMEOUT: u16 = 1006;

/// A reading in progress.
struct Visit {
    fields: Vec<Field>,
    /// The fields that the argument names, and whether each has been changed.
    named: Vec<(usize, bool)>,
    /// Which of those has the cursor, and where.
    current: usize,
    place: [usize; 2],
    exits: Vec<Keystroke>,
}

impl Visit {
    fn field(&mut self) -> &mut Field {
        &mut self.fields[self.named[self.current].0]
    }

    fn is_open(&self, index: usize) -> bool {
        self.fields[self.named[index].0].behaviour & BUTTON == 0
    }

    /// The next field that the cursor may enter, round the form in either direction.
    fn neighbour(&self, forwards: bool) -> usize {
        let count = self.named.len();
        let mut others = (1..count)
            .map(|step| (self.current + if forwards { step } else { count - step }) % count);
        others
            .find(|&index| self.is_open(index))
            .unwrap_or(self.current)
    }

    /// The field and the row that a key moves to, if it leaves the row.
    fn destination(&mut self, key: Keystroke) -> Option<(usize, usize)> {
        let (row, field) = (self.place[0], self.field());
        let (last, page) = (field.rows.len().saturating_sub(1), field.window[0]);
        Some(match key {
            Keystroke::Down | Keystroke::Enter if row < last => (self.current, row + 1),
            Keystroke::Up if row > 0 => (self.current, row - 1),
            Keystroke::PageDown => (self.current, last.min(row + page)),
            Keystroke::PageUp => (self.current, row.saturating_sub(page)),
            Keystroke::Tab | Keystroke::Down | Keystroke::Enter => (self.neighbour(true), 0),
            Keystroke::BackTab | Keystroke::Up => (self.neighbour(false), 0),
            _ => return None,
        })
    }

    /// Scrolls the cursor into view, with the fields of the same groups, and gives where it is.
    fn reveal(&mut self) -> [usize; 2] {
        let ([row, column], field) = (self.place, self.field());
        let cursor = field.reveal([row, column.min(field.length().saturating_sub(1))]);
        let (home, groups) = (field.home, field.groups);
        for other in &mut self.fields {
            for axis in [0, 1] {
                if groups[axis] != 0 && other.groups[axis] == groups[axis] {
                    other.home[axis] = home[axis];
                }
            }
        }
        cursor
    }
}

/// A form with one cell of a field replaced, if it has that column.
fn amended(form: &Value, path: &[usize], column: usize, value: Value) -> Result<Value> {
    let width = form.shape().last().copied().unwrap_or(0);
    let mut cells = Vec::from_iter(form.items());
    match *path {
        [row] if column < width => cells[row * width + column] = value,
        [row, _, ..] => {
            cells[row * width] = amended(&cells[row * width], &path[1..], column, value)?
        }
        _ => {}
    }
    Value::from_items(form.shape().into(), cells)
}

impl Machine {
    /// The forms that a local `⎕SM` hides, which show from beneath it.
    fn backdrop(&mut self) -> Result<Picture> {
        let [rows, columns] = self.screen()?.size();
        let mut picture = Picture {
            rows: vec![vec![(' ', 0); columns]; rows],
            ..Picture::default()
        };
        let slot = self.workspace.names.setting(Setting::Form);
        for shadow in &self.workspace.indicator.shadows {
            if let (true, Binding::Variable(form)) = (shadow.slot == slot, &shadow.outer) {
                let fields = self.styled(|style| fields_of(form, style))?;
                fields
                    .iter()
                    .for_each(|field| field.draw(&mut picture, false));
            }
        }
        Ok(picture)
    }

    /// Checks a new value of `⎕SM`, and shows it if there is a screen.
    pub(in crate::machine) fn show_form(&mut self, form: &Value) -> Result<()> {
        let fields = self.styled(|style| fields_of(form, style))?;
        if let Ok(mut picture) = self.backdrop() {
            fields
                .iter()
                .for_each(|field| field.draw(&mut picture, false));
            self.screen()?.show(picture);
        }
        Ok(())
    }

    fn field_named(&self, fields: &[Field], name: &Value) -> Result<usize> {
        let (path, origin) = (
            numeric::integers(name, &self.context)?,
            self.context.origin()?,
        );
        let is_named = |field: &Field| {
            path.iter()
                .copied()
                .eq(field.path.iter().map(|&row| row as i64 + origin))
        };
        (fields.iter().position(is_named))
            .ok_or_else(|| ErrorKind::Index.because("⎕SM has no such field"))
    }

    /// Also gives the first keystroke, if the initial context has one.
    fn begin_visit(
        &self,
        left: Option<&Value>,
        names: &Value,
    ) -> Result<(Visit, Option<Keystroke>)> {
        if names.rank() > 1 || left.is_some_and(|left| left.rank() > 1 || left.len() > 2) {
            return Err(ErrorKind::Rank
                .because("⎕SR takes a vector of fields, and exit keys with or without a context"));
        }
        let fields = self.styled(|style| fields_of(&self.setting(Setting::Form)?, style))?;
        let named = names
            .items()
            .map(|name| Ok((self.field_named(&fields, &name)?, false)));
        let mut arguments = left.into_iter().flat_map(Value::items);
        let mut visit = Visit {
            named: named.collect::<Result<_>>()?,
            fields,
            current: 0,
            place: [0; 2],
            exits: match arguments.next() {
                None => vec![Keystroke::Enter, Keystroke::Exit, Keystroke::Quit],
                Some(code) if code.depth() < 2 && !code.is_empty() => vec![key_code(&code)?],
                Some(codes) => codes
                    .items()
                    .map(|code| key_code(&code))
                    .collect::<Result<_>>()?,
            },
        };
        let context = arguments
            .next()
            .map_or(Vec::new(), |context| context.items().collect());
        if let 1 | 2 = context.len() {
            return Err(
                ErrorKind::Length.because("a context starts with a field, a row and a column")
            );
        }
        let first = (context
            .first()
            .map(|name| self.field_named(&visit.fields, name)))
        .transpose()?;
        let is_first = |&index: &usize| {
            visit.is_open(index) && first.is_none_or(|first| visit.named[index].0 == first)
        };
        visit.current = ((0..visit.named.len()).find(is_first)).ok_or_else(|| {
            ErrorKind::Domain.because("the cursor needs one of the fields, and not a button")
        })?;
        let extent = [visit.field().rows.len(), visit.field().length()];
        for (axis, place) in context.iter().skip(1).take(2).enumerate() {
            let place =
                numeric::integer(place, &self.context)?.clamp(1, extent[axis].max(1) as i64);
            visit.place[axis] = place as usize - 1;
        }
        if let Some(flags) = context.get(5) {
            let flags = numeric::integers(flags, &self.context)?;
            (visit.named.iter_mut().zip(flags.iter().cycle()))
                .for_each(|(own, &flag)| own.1 = flag != 0);
        }
        let is_key = |code: &&Value| code.items().any(|own| own != Value::Char(' '));
        Ok((
            visit,
            context.get(3).filter(is_key).map(key_code).transpose()?,
        ))
    }

    fn store_field(&mut self, field: &Field, column: usize, value: Value) -> Result<()> {
        let form = amended(&self.setting(Setting::Form)?, &field.path, column, value)?;
        let slot = self.workspace.names.setting(Setting::Form);
        self.workspace.names.bind(slot, Binding::Variable(form));
        Ok(())
    }

    fn store_contents(&mut self, field: &Field) -> Result<()> {
        self.store_field(field, 0, field.value(self.reader())?)
    }

    /// Takes keys until one ends the reading, and gives it with the event that it caused.
    /// A field is stored whenever the cursor leaves a row of it.
    fn fill_in(
        &mut self,
        visit: &mut Visit,
        mut first: Option<Keystroke>,
    ) -> Result<(Keystroke, i64)> {
        let deadline = self
            .response_limit()
            .and_then(|limit| Instant::now().checked_add(limit));
        let exits = Vec::from_iter(visit.exits.iter().map(|key| key.label()));
        let usual = format!("Tab goes to the next field. To end: {}", exits.join(", "));
        let (mut advice, mut is_unstored, mut is_modified) = (usual.clone(), false, false);
        loop {
            let mut picture = self.backdrop()?;
            picture.cursor = Some(visit.reveal());
            picture.takes_function_keys = true;
            picture.advice = std::mem::replace(&mut advice, usual.clone());
            for (index, field) in visit.fields.iter().enumerate() {
                field.draw(&mut picture, index == visit.named[visit.current].0);
            }
            let screen = self.screen()?;
            screen.show(picture);
            let key = first.take().or_else(|| screen.key(deadline));
            let destination = key.and_then(|key| visit.destination(key));
            let is_exit = key.is_some_and(|key| visit.exits.contains(&key));
            let is_abrupt = matches!(key, None | Some(Keystroke::Quit));
            if is_unstored && (is_exit || is_abrupt || destination.is_some()) {
                match self.store_contents(visit.field()) {
                    Ok(()) => (visit.named[visit.current].1, is_modified) = (true, true),
                    Err(_) if is_abrupt => {}
                    Err(error) => {
                        advice = error.cause().into();
                        continue;
                    }
                }
                is_unstored = false;
            }
            let event = if is_modified {
                visit.field().behaviour & MODIFIED
            } else {
                0
            };
            match (key, destination) {
                (None, _) if !self.console.attention.is_hung_up() => {
                    return Err(super::event(
                        TIMEOUT,
                        "the time that ⎕RTL allows has run out",
                    ));
                }
                (Some(key), _) if is_exit => return Ok((key, event)),
                (None | Some(Keystroke::Quit), _) => {
                    return Err(ErrorKind::Interrupt.because("the form was given up"));
                }
                (Some(key), Some((next, row))) => {
                    let leaves =
                        next != visit.current || matches!(key, Keystroke::Tab | Keystroke::BackTab);
                    if leaves && event != 0 {
                        return Ok((key, event));
                    }
                    is_modified &= !leaves;
                    (visit.current, visit.place) = (next, [row, 0]);
                }
                (Some(key), None) => {
                    is_unstored |=
                        visit.fields[visit.named[visit.current].0].press(key, &mut visit.place);
                }
            }
        }
    }

    pub(super) fn read_form(&mut self, left: Option<&Value>, names: &Value) -> Result<Value> {
        let (mut visit, first) = self.begin_visit(left, names)?;
        let homes = Vec::from_iter(visit.fields.iter().map(|field| field.home));
        let ended = self.fill_in(&mut visit, first);
        for (field, _) in (visit.fields.iter().zip(homes)).filter(|(field, old)| field.home != *old)
        {
            for axis in [0, 1] {
                self.store_field(field, HOME + axis, Value::Int(field.home[axis] as i64 + 1))?;
            }
        }
        self.show_form(&self.setting(Setting::Form)?)?;
        let (key, event) = ended?;
        let column = visit.place[1].min(visit.field().length().saturating_sub(1));
        let flags = Value::vector(Data::Bits(visit.named.iter().map(|own| own.1).collect()));
        crate::primitive::strand(vec![
            names.item(visit.current),
            Value::Int(visit.place[0] as i64 + 1),
            Value::Int(column as i64 + 1),
            Value::text(&key.code()),
            Value::Int(event),
            if names.rank() == 0 {
                flags.item(0)
            } else {
                flags
            },
        ])
    }
}
