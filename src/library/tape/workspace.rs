//! Decodes one workspace's image: its names, their meanings, its settings and its stack.

use std::collections::BTreeMap;

use byteorder::{BigEndian, ByteOrder};
use jiff::civil::{Date, Time};

use super::layout::{self, class, frame, tag};
use super::memory::{Memory, Word};
use super::tokens;
use crate::array::{Shape, Value};
use crate::library::refusal::{Result, unreadable};
use crate::library::values::{charged, count_of};
use crate::library::zcode::text_of;
use crate::library::{Entry, Refusal, levels};
use crate::workspace::{
    Callee, Definition, Image, Object, SavedActivity, Stamp, tolerance_of_fuzz,
};

/// Two-digit years before this one are taken to be of the twenty-first century.
const FIRST_YEAR: i16 = 60;

pub fn read(memory: &Memory) -> Result<Entry> {
    let id = memory
        .id()
        .ok_or_else(|| unreadable("a workspace's name is damaged"))?;
    let mut entry = Entry::new(id, Image::empty());
    let mut decoder = Decoder {
        memory,
        starts: memory.entry_starts()?,
        slots: BTreeMap::new(),
    };
    decoder.read_names()?;
    let levels = decoder.unwind()?;
    for (name, word) in decoder.slots.values() {
        match decoder.object(*word).map_err(|refusal| refusal.at(name))? {
            Object::Free => entry.image.spent_names.push(name.clone()),
            object => entry.define(name, object),
        }
        if word.tag >= class::PRIMITIVE {
            entry.warn(format!(
                "{name} stood for a primitive, and is left without a meaning"
            ));
        }
    }
    read_heading(memory, &mut entry)?;
    levels::install(&mut entry, super::dialect(), levels);
    Ok(entry)
}

fn read_heading(memory: &Memory, entry: &mut Entry) -> Result<()> {
    for (name, at, size, clear) in layout::SETTINGS {
        let value = memory.number(at, size)? as i64;
        if value != clear {
            entry.define(name, Object::Variable(Value::Int(value)));
        }
    }
    let fuzz = BigEndian::read_i64(memory.bytes(layout::FUZZ, 8)?).max(0);
    if fuzz != layout::CLEAR_FUZZ {
        entry.define(
            "⎕CT",
            Object::Variable(Value::double(tolerance_of_fuzz(fuzz))),
        );
    }
    entry.saver = Some(memory.number(layout::SAVER, 4)? as u32);
    let image = &mut entry.image;
    image.dialect = Some(super::dialect());
    image.lock =
        Some(BigEndian::read_u64(memory.bytes(layout::LOCK, 8)?)).filter(|&hash| hash != 0);
    image.symbols = Some((memory.bounds.top - memory.bounds.bottom) / 8)
        .filter(|&slots| slots != layout::CLEAR_SLOTS);
    image.saved = Some(stamp(
        text_of(memory.bytes(layout::DATE, 8)?).collect(),
        memory.number(layout::TIME, 4)?,
    ));
    Ok(())
}

/// The date is only text, and some sites put the day first.
fn stamp(text: String, ticks: usize) -> Stamp {
    let date = |order: [usize; 2]| {
        let parts: Vec<i8> = text
            .split('/')
            .map(|part| part.parse().ok())
            .collect::<Option<_>>()?;
        let year = i16::from(*parts.get(2)?);
        Date::new(
            year + if year < FIRST_YEAR { 2000 } else { 1900 },
            parts[order[0]],
            parts[order[1]],
        )
        .ok()
    };
    let day = date([0, 1])
        .or_else(|| date([1, 0]))
        .unwrap_or(Date::constant(1970, 1, 1));
    let seconds =
        ((ticks + layout::TICKS_PER_SECOND / 2) / layout::TICKS_PER_SECOND).min(24 * 3600 - 1);
    let time = Time::midnight().wrapping_add(jiff::SignedDuration::from_secs(seconds as i64));
    let odd_date = (text != day.strftime("%m/%d/%y").to_string()).then_some(text);
    Stamp {
        time: day.to_datetime(time),
        odd_date,
    }
}

struct Decoder<'a> {
    memory: &'a Memory,
    /// Where the heap's entries start.
    starts: Vec<usize>,
    /// By its address, each name and the word that says what it means.
    slots: BTreeMap<usize, (String, Word)>,
}

fn damaged(what: &str) -> Refusal {
    unreadable(format!("{what} is damaged"))
}

impl Decoder<'_> {
    fn entry(&self, word: Word) -> Result<&[u8]> {
        self.starts
            .binary_search(&word.pointer)
            .map_err(|_| damaged("a pointer into the heap"))?;
        self.memory.entry(word)
    }

    fn read_names(&mut self) -> Result<()> {
        let memory = self.memory;
        for slot in (memory.bounds.bottom..memory.bounds.top).step_by(8) {
            let spelling = memory.word(slot + 4)?;
            let name = match spelling.tag {
                0 => continue,
                1..=3 => memory.name(slot + 4),
                _ => self
                    .entry(spelling)
                    .map(|_| memory.name(spelling.pointer + 8))?,
            };
            self.slots.insert(
                slot,
                (name.ok_or_else(|| damaged("a name"))?, memory.word(slot)?),
            );
        }
        Ok(())
    }

    fn name(&self, slot: usize) -> Result<String> {
        Ok(self
            .slots
            .get(&slot)
            .ok_or_else(|| damaged("a pointer to a name"))?
            .0
            .clone())
    }

    fn object(&self, word: Word) -> Result<Object> {
        Ok(match word.tag {
            _ if word.pointer == 0 => Object::Free,
            class::PRIMITIVE.. => Object::Free,
            class::VARIABLE => Object::Variable(self.value(word)?),
            class::LABEL => match self.value(word)? {
                Value::Int(line) => Object::Label(line),
                Value::Bit(line) => Object::Label(line.into()),
                _ => return Err(damaged("a label")),
            },
            class::FUNCTION | class::NILADIC => Object::Function(self.function(word)?),
            class::GROUP => Object::Group(
                self.list(word)?
                    .iter()
                    .map(|member| self.name(member.pointer))
                    .collect::<Result<_>>()?,
            ),
            _ => return Err(damaged("its class")),
        })
    }

    fn value(&self, word: Word) -> Result<Value> {
        let entry = self.entry(word)?;
        let kind = tokens::kind_of(entry[8]).ok_or_else(|| damaged("its type"))?;
        let rank = usize::from(BigEndian::read_u16(&entry[10..])) / 4;
        let (lengths, rest) = entry[12..]
            .split_at_checked(4 * rank)
            .ok_or_else(|| damaged("its rank"))?;
        let shape: Shape = lengths
            .chunks_exact(4)
            .map(|length| BigEndian::read_u32(length) as usize)
            .collect();
        let count = count_of(&shape)?;
        let elements = rest
            .get(..tokens::size_of(kind, count))
            .ok_or_else(|| damaged("its shape"))?;
        charged(shape, tokens::decode(kind, count, elements))
    }

    /// The words of a function or a group.
    fn list(&self, word: Word) -> Result<Vec<Word>> {
        let entry = self.entry(word)?;
        let [start, count] = [8, 10].map(|at| usize::from(BigEndian::read_u16(&entry[at..])));
        if start + 4 * count > entry.len() {
            return Err(damaged("its length"));
        }
        (0..count)
            .map(|index| self.memory.word(word.pointer + start + 4 * index))
            .collect()
    }

    fn function(&self, word: Word) -> Result<Definition> {
        let locked = self.entry(word)?[0] & tag::LOCKED != 0;
        let mut definition = Definition {
            locked,
            ..Definition::default()
        };
        for (number, line) in self.list(word)?.into_iter().enumerate() {
            definition.lines.push(self.line(line)?);
            definition
                .traced
                .extend((line.tag & tag::TRACED != 0).then_some(number));
            definition
                .stopped
                .extend((line.tag & tag::STOPPED != 0).then_some(number));
        }
        if definition.lines.is_empty() {
            Err(damaged("its header"))
        } else {
            Ok(definition)
        }
    }

    fn line(&self, word: Word) -> Result<String> {
        let entry = self.entry(word)?;
        let code = entry[10..]
            .get(..BigEndian::read_u16(&entry[8..]).into())
            .ok_or_else(|| damaged("a line"))?;
        tokens::spell(code, &|offset| {
            self.name(
                self.memory
                    .bounds
                    .top
                    .wrapping_add_signed(4 * isize::from(offset)),
            )
        })
    }

    /// Walks the stack outwards, giving the slots back what each call hid. The levels come
    /// outermost first.
    fn unwind(&mut self) -> Result<Vec<(SavedActivity, Option<String>)>> {
        let memory = self.memory;
        let mut levels = Vec::new();
        let mut at = memory.word(layout::INNERMOST_FRAME)?.pointer;
        let mut is_innermost = true;
        loop {
            let outer = memory.word(at)?.pointer;
            if at < memory.bounds.stack_start || outer != 0 && outer < at + frame::LOCALS {
                return Err(damaged("its stack"));
            }
            let state = memory.bytes(at + frame::STATE, 1)?[0];
            let typed = memory.word(at + frame::TYPED_LINE)?;
            let text = if typed.pointer == 0 || is_innermost {
                None
            } else {
                self.line(typed).ok()
            };
            if state & frame::AWAITS_INPUT != 0 {
                levels.push((SavedActivity::Input, text));
            } else {
                let suspended = state & frame::SUSPENDED != 0;
                if suspended && !is_innermost {
                    levels.push((SavedActivity::Typed, text));
                }
                if outer != 0 {
                    levels.push((self.call(at, outer, suspended)?, None));
                }
            }
            if outer == 0 {
                levels.reverse();
                return Ok(levels);
            }
            (at, is_innermost) = (outer, false);
        }
    }

    fn call(&mut self, at: usize, outer: usize, suspended: bool) -> Result<SavedActivity> {
        let memory = self.memory;
        let mut function = memory.word(at + frame::FUNCTION)?.pointer;
        let mut locals = Vec::new();
        for pair in (at + frame::LOCALS..outer).step_by(8) {
            let local = memory.word(pair)?;
            if local.tag != tag::LOCAL {
                break;
            }
            // A function that hides its own name is found by the word that was saved.
            if function == pair + 4 {
                function = local.pointer;
            }
            if local.pointer != 0 {
                let (name, meaning) = self
                    .slots
                    .get_mut(&local.pointer)
                    .ok_or_else(|| damaged("a local"))?;
                let (name, inner) = (
                    name.clone(),
                    std::mem::replace(meaning, memory.word(pair + 4)?),
                );
                locals.push((name, self.object(inner)?));
            }
        }
        let name = self.name(function).ok();
        let damaged = name.is_none();
        let callee = name.map_or_else(levels::erased, Callee::Named);
        Ok(SavedActivity::Call {
            callee,
            line: memory.number(at + frame::LINE, 2)?,
            suspended,
            damaged,
            locals,
        })
    }
}
