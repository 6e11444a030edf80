//! Builds a workspace's image for a tape.
//!
//! The heap is laid out with the symbol table at the top of a workspace of the usual size. If
//! it does not fit, it is laid out again in a larger one.

use std::io::{self, Result};

use rustc_hash::FxHashMap;

use super::layout::{self, class, frame, tag};
use super::memory::{ADDRESS_LIMIT, Bounds, Memory};
use super::tokens::{self, codes};
use crate::array::Value;
use crate::library::Entry;
use crate::library::atf::ebcdic;
use crate::library::literal::cannot_hold;
use crate::number;
use crate::syntax::{Header, is_name, label_of};
use crate::workspace::{
    Callee, Definition, Image, Object, SavedActivity, SavedLevel, fuzz_of_tolerance,
};

const USUAL_TOP: usize = 35_000;
/// A name's token is 16 bits, and counts words.
const MOST_SLOTS: usize = 16_379;
/// The step from one slot to the next that is tried. `)SYMBOLS` keeps the count prime to it.
const STEP: usize = 21;
const LONGEST_NAME: usize = 77;
/// The account of a workspace that has no library of its own.
const LONE_USER: u32 = 1001;
/// Constants that the interpreter expects in the header: 1E¯13, and 1 less that.
const TOLERANCES: [(usize, u64); 2] = [(304, 0x361C_25C2_6849_7682), (320, 0x40FF_FFFF_FFFF_E3DA)];

/// Also says what was left out.
pub fn compose(entry: &Entry) -> Result<(Memory, Vec<String>)> {
    let mut slots = entry
        .image
        .symbols
        .unwrap_or(layout::CLEAR_SLOTS)
        .clamp(STEP + 1, MOST_SLOTS);
    let mut top = USUAL_TOP;
    loop {
        if slots.is_multiple_of(3) || slots.is_multiple_of(7) {
            slots = (slots + 1).next_multiple_of(STEP) - 1;
        }
        top = top.max(8 * slots + USUAL_TOP / 4).next_multiple_of(8);
        let mut composer = Composer::new(top, slots);
        match composer.workspace(entry) {
            Ok(()) => {
                let mut warnings = std::mem::take(&mut composer.warnings);
                let size = top + layout::SCRATCH;
                warnings.extend(
                    (top > USUAL_TOP).then(|| format!("it needs a workspace of {size} bytes")),
                );
                return Ok((composer.finish(), warnings));
            }
            Err(_) if composer.slots.len() == slots && slots < MOST_SLOTS => {
                slots = (2 * slots).min(MOST_SLOTS)
            }
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory && 2 * top < ADDRESS_LIMIT => {
                top *= 2
            }
            Err(error) => return Err(error),
        }
    }
}

struct Composer {
    bytes: Vec<u8>,
    bounds: Bounds,
    slots: FxHashMap<String, usize>,
    warnings: Vec<String>,
}

impl Composer {
    fn new(top: usize, slots: usize) -> Self {
        let bottom = top - 8 * slots;
        Self {
            bytes: vec![0; top + layout::SCRATCH],
            bounds: Bounds {
                heap_end: layout::HEAP,
                stack_start: bottom - 4,
                bottom,
                top,
            },
            slots: FxHashMap::default(),
            warnings: Vec::new(),
        }
    }

    fn put(&mut self, at: usize, bytes: &[u8]) {
        self.bytes[at..at + bytes.len()].copy_from_slice(bytes);
    }

    fn put_number(&mut self, at: usize, size: usize, number: u64) {
        self.put(at, &number.to_be_bytes()[8 - size..]);
    }

    fn put_word(&mut self, at: usize, tag: u8, pointer: usize) {
        self.put_number(at, 4, u64::from(tag) << 24 | pointer as u64);
    }

    fn require(&self, length: usize) -> Result<()> {
        if self.bounds.heap_end + length + 8 > self.bounds.stack_start {
            return Err(io::Error::new(
                io::ErrorKind::OutOfMemory,
                "it is too large for a 24-bit address",
            ));
        }
        Ok(())
    }

    /// Appends a heap entry, and makes the word at `owner` point at it.
    fn append(&mut self, owner: usize, tag: u8, flags: u8, content: &[u8]) -> Result<usize> {
        let (at, length) = (self.bounds.heap_end, 8 + content.len().next_multiple_of(4));
        self.require(length)?;
        self.bounds.heap_end += length;
        self.put_word(owner, tag, at);
        self.put_word(at, flags, owner);
        self.put_number(at + 4, 4, length as u64);
        self.put(at + 8, content);
        Ok(at)
    }

    fn slot(&mut self, name: &str) -> Result<usize> {
        if let Some(&slot) = self.slots.get(name) {
            return Ok(slot);
        }
        let spelling = counted(name, LONGEST_NAME)?;
        let count = (self.bounds.top - self.bounds.bottom) / 8;
        let mut tried = (0..count)
            .map(|turn| self.bounds.bottom + 8 * ((hash(&spelling[1..]) + turn * STEP) % count));
        let slot = tried
            .find(|slot| self.bytes[slot + 4] == 0)
            .ok_or_else(|| cannot_hold("so many names"))?;
        self.slots.insert(name.into(), slot);
        self.put_word(slot, class::VARIABLE, 0);
        if spelling.len() <= 4 {
            self.put(slot + 4, &spelling);
        } else {
            self.append(slot + 4, spelling[0], 0, &spelling)?;
        }
        Ok(slot)
    }

    fn workspace(&mut self, entry: &Entry) -> Result<()> {
        self.heading(entry)?;
        for (name, object) in &entry.image.objects {
            if name.starts_with('⎕') {
                self.setting(name, object);
                continue;
            }
            self.bind(name, object)
                .map_err(|error| io::Error::new(error.kind(), format!("{name}: {error}")))?;
        }
        for name in entry
            .image
            .spent_names
            .iter()
            .filter(|name| counted(name, LONGEST_NAME).is_ok())
        {
            self.slot(name)?;
        }
        self.stack(&entry.image)
    }

    fn heading(&mut self, entry: &Entry) -> Result<()> {
        let Entry { id, image, .. } = entry;
        let name: String = entry
            .typable_id()
            .name
            .to_ascii_uppercase()
            .chars()
            .take(layout::LONGEST_WORKSPACE_NAME)
            .collect();
        self.warnings
            .extend((name != id.name).then(|| format!("on the tape its name is {name}")));
        if let Some(dialect) = image.dialect.filter(|&dialect| dialect != super::dialect()) {
            self.warnings.push(format!(
                "it is a workspace of {}, and will load as one of APL\\360",
                dialect.title
            ));
        }
        let now = || jiff::ZonedDateTime::now().datetime();
        let time = image.saved.as_ref().map_or_else(now, |stamp| stamp.time);
        let odd_date = image
            .saved
            .as_ref()
            .and_then(|stamp| stamp.odd_date.clone());
        let date = odd_date.unwrap_or_else(|| time.strftime("%m/%d/%y").to_string());
        let seconds = time
            .time()
            .duration_since(jiff::civil::Time::midnight())
            .as_secs();
        self.put(layout::VERSION, &ebcdic("V1M1"));
        self.put(
            layout::NAME,
            &counted(&name, layout::LONGEST_WORKSPACE_NAME)?,
        );
        self.put(layout::DATE, &codes(date.chars().take(8))?);
        self.put_number(
            layout::TIME,
            4,
            seconds as u64 * layout::TICKS_PER_SECOND as u64,
        );
        self.put_number(layout::LIBRARY, 4, id.library.unwrap_or(LONE_USER).into());
        self.put_number(layout::SAVER, 4, entry.saver.unwrap_or(LONE_USER).into());
        self.put_number(layout::LOCK, 8, image.lock.unwrap_or(0));
        self.put_number(layout::FUZZ, 8, layout::CLEAR_FUZZ as u64);
        TOLERANCES
            .iter()
            .for_each(|&(at, bits)| self.put_number(at, 8, bits));
        layout::SETTINGS
            .iter()
            .for_each(|&(_, at, size, clear)| self.put_number(at, size, clear as u64));
        Ok(())
    }

    fn setting(&mut self, name: &str, object: &Object) {
        match (
            layout::SETTINGS.iter().find(|setting| setting.0 == name),
            object,
        ) {
            (Some(&(_, at, size, _)), &Object::Variable(Value::Int(value)))
                if value >> (8 * size - 1) == 0 =>
            {
                self.put_number(at, size, value as u64);
            }
            (_, &Object::Variable(Value::Float(format, bits))) if name == "⎕CT" => {
                self.put_number(
                    layout::FUZZ,
                    8,
                    fuzz_of_tolerance(number::to_f64(format, bits)) as u64,
                );
            }
            (_, Object::Variable(value)) if value.is_empty() => {}
            _ => self.warnings.push(format!("{name} is left out")),
        }
    }

    fn bind(&mut self, name: &str, object: &Object) -> Result<()> {
        let slot = self.slot(name)?;
        match object {
            Object::Variable(value) => self.value(slot, class::VARIABLE, value),
            Object::Label(line) => self.value(slot, class::LABEL, &Value::Int(*line)),
            Object::Function(definition) => self.function(slot, definition),
            Object::Group(members) => {
                let mut content = [halfword(12)?, halfword(members.len())?].concat();
                for member in members {
                    content.extend(
                        (u32::from(tag::SLOT) << 24 | self.slot(member)? as u32).to_be_bytes(),
                    );
                }
                self.append(slot, class::GROUP, tag::LIST, &content)
                    .map(drop)
            }
            _ => {
                if matches!(object, Object::Operation(_)) {
                    self.warnings.push(format!(
                        "{name} is a function without a text of its own, and is left out"
                    ));
                }
                self.put_word(slot, class::VARIABLE, 0);
                Ok(())
            }
        }
    }

    fn value(&mut self, slot: usize, class: u8, value: &Value) -> Result<()> {
        let (kind, elements) = tokens::encode(value.elements())?;
        let mut content = [[kind, 0], halfword(4 * value.rank())?].concat();
        for &length in value.shape() {
            content.extend(
                i32::try_from(length)
                    .map_err(|_| cannot_hold("so long an axis"))?
                    .to_be_bytes(),
            );
        }
        content.extend(elements);
        self.append(slot, class, 0, &content).map(drop)
    }

    fn offset(&mut self, name: &str) -> Result<i16> {
        Ok(((self.slot(name)? as isize - self.bounds.top as isize) / 4) as i16)
    }

    fn function(&mut self, slot: usize, definition: &Definition) -> Result<()> {
        let lines = &definition.lines;
        let header = lines
            .first()
            .and_then(|line| Header::parse(line))
            .ok_or_else(|| cannot_hold("such a header"))?;
        let arguments = usize::from(header.left.is_some()) + usize::from(header.right.is_some());
        let labels = lines[1..].iter().filter_map(|line| label_of(line)).count();
        let counts = [
            16,
            lines.len(),
            header.locals.len(),
            16 * labels + arguments,
        ]
        .map(halfword);
        let mut content = counts.into_iter().collect::<Result<Vec<_>>>()?.concat();
        content.resize(8 + 4 * lines.len(), 0);
        let class = if arguments == 0 {
            class::NILADIC
        } else {
            class::FUNCTION
        };
        let at = self.append(
            slot,
            class,
            tag::LIST | if definition.locked { tag::LOCKED } else { 0 },
            &content,
        )?;
        for (number, line) in lines.iter().enumerate() {
            let code = match number {
                0 => tokens::compile_header(&header, &mut |name| self.offset(name))?,
                _ => tokens::compile(line, &mut |name| self.offset(name))?,
            };
            let traced = u8::from(definition.traced.contains(&number)) * tag::TRACED;
            let stopped = u8::from(definition.stopped.contains(&number)) * tag::STOPPED;
            self.code_string(at + 16 + 4 * number, tag::LINE | traced | stopped, &code)?;
        }
        Ok(())
    }

    fn code_string(&mut self, owner: usize, tag: u8, code: &[u8]) -> Result<()> {
        self.append(owner, tag, 0, &[&halfword(code.len())?, code].concat())
            .map(drop)
    }

    /// Pushes a frame with room for so many locals, and gives its address.
    fn frame(&mut self, outer: usize, state: u8, locals: usize) -> Result<usize> {
        let length = frame::LOCALS + 8 * locals;
        self.require(length)?;
        self.bounds.stack_start -= length;
        let at = self.bounds.stack_start + 4;
        self.put_word(at, 0, outer);
        self.put(at + frame::STATE, &[state]);
        self.put_word(layout::INNERMOST_FRAME, 0, at);
        Ok(at)
    }

    fn stack(&mut self, image: &Image) -> Result<()> {
        let mut at = self.frame(0, frame::SUSPENDED, 0)?;
        if !image.levels.iter().all(has_frame) {
            self.warnings.push(
                "the state indicator is left out, since a tape cannot hold one like it".into(),
            );
            return Ok(());
        }
        for SavedLevel {
            activity,
            statement,
            ..
        } in &image.levels
        {
            match activity {
                SavedActivity::Call {
                    callee,
                    line,
                    suspended,
                    locals,
                    ..
                } => {
                    at = self.frame(at, u8::from(*suspended) * frame::SUSPENDED, locals.len())?;
                    self.put(at + frame::LINE, &halfword(*line)?);
                    if let Callee::Named(name) = callee {
                        let slot = self.slot(name)?;
                        self.put_word(at + frame::FUNCTION, tag::SLOT, slot);
                    }
                    for (index, (name, object)) in locals.iter().enumerate().rev() {
                        self.hide(at + frame::LOCALS + 8 * index, name)?;
                        self.bind(name, object)?;
                    }
                    continue;
                }
                SavedActivity::Input => {
                    at = self.frame(at, frame::SUSPENDED | frame::AWAITS_INPUT, 0)?
                }
                _ => {}
            }
            if let Some(statement) = statement {
                let code = tokens::compile(&statement.text, &mut |name| self.offset(name))?;
                self.code_string(at + frame::TYPED_LINE, tag::LINE, &code)?;
            }
        }
        if image
            .levels
            .iter()
            .filter_map(|level| level.statement.as_ref())
            .any(|line| !line.operands.is_empty())
        {
            self.warnings
                .push("the values of half-evaluated lines are left out".into());
        }
        Ok(())
    }

    /// Moves what a name means to a pair on the stack.
    fn hide(&mut self, pair: usize, name: &str) -> Result<()> {
        let slot = self.slot(name)?;
        self.put_word(pair, tag::LOCAL, slot);
        self.bytes.copy_within(slot..slot + 4, pair + 4);
        let entry = self.bytes[slot + 1..slot + 4]
            .iter()
            .fold(0, |address, &byte| address << 8 | usize::from(byte));
        if entry != 0 {
            self.put_number(entry + 1, 3, pair as u64 + 4);
        }
        Ok(())
    }

    fn finish(mut self) -> Memory {
        let bounds @ Bounds {
            heap_end,
            stack_start,
            bottom,
            top,
        } = self.bounds;
        let places = [
            layout::HEAP_END,
            layout::FIRST_GARBAGE,
            layout::STACK_START,
            layout::BOTTOM,
            layout::TOP,
        ];
        for (at, address) in places
            .into_iter()
            .zip([heap_end, heap_end, stack_start, bottom, top])
        {
            self.put_word(at, 0, address);
        }
        let (low, high) = (
            self.bytes[..heap_end.next_multiple_of(8)].to_vec(),
            self.bytes[stack_start..].to_vec(),
        );
        Memory { bounds, low, high }
    }
}

/// Whether APL\360 could have had such a level.
fn has_frame(level: &SavedLevel) -> bool {
    match &level.activity {
        SavedActivity::Call {
            callee,
            damaged,
            locals,
            ..
        } => {
            (*damaged || matches!(callee, Callee::Named(_)))
                && locals.iter().all(|(name, _)| is_name(name))
        }
        activity => matches!(activity, SavedActivity::Typed | SavedActivity::Input),
    }
}

fn halfword(count: usize) -> Result<[u8; 2]> {
    u16::try_from(count)
        .map(u16::to_be_bytes)
        .map_err(|_| cannot_hold("a count of over 65535"))
}

/// A name's length, then its Z-codes.
fn counted(name: &str, longest: usize) -> Result<Vec<u8>> {
    let spelling = codes(name.chars())
        .ok()
        .filter(|codes| is_name(name) && codes.len() <= longest);
    let spelling = spelling.ok_or_else(|| cannot_hold(format!("the name {name}")))?;
    Ok([&[spelling.len() as u8], &spelling[..]].concat())
}

/// Where XM6 first looks for a name.
fn hash(spelling: &[u8]) -> usize {
    let word = |first: usize| {
        (first..first + 4).fold(0, |word, at| {
            word << 8 | u32::from(*spelling.get(at).unwrap_or(&0))
        })
    };
    let sum = word(0)
        .wrapping_add(word(4).wrapping_mul(16))
        .wrapping_add(spelling.len() as u32);
    let product = i64::from(sum as i32) * 0x4020_1008;
    ((product >> 32) as u32).wrapping_add(product as u32) as usize >> 3
}
