//! Lays words out in lines, and writes values.
//!
//! An array that several places share is written once and tagged. Otherwise a workspace
//! could be saved that would no longer fit when it was loaded.

use std::fmt::Write as _;
use std::io::{Result, Write};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{FLOATS, escape, keyword_of};
use crate::array::{Array, Data, Elements, Kind, Value};
use crate::charset::NEWLINE;
use crate::library::values::spell_float;
use crate::number::Format;

/// A line that has this many bytes takes no further word.
const FULL_LINE: usize = 80;
/// Nobody reads an array longer than this, so it is written in the way that is quickest.
const LONG: usize = 10_000;
/// A name's own value is tagged from this length on.
const WORTH_SHARING: usize = 1000;
/// The most characters in one piece of text.
const PIECE: usize = 200;

pub struct Writer<'a> {
    out: &'a mut dyn Write,
    line: String,
    tags: FxHashMap<*const Array, usize>,
    /// Every level of a recursion may hold the same short array, so in levels all are tagged.
    pub in_levels: bool,
}

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        let (line, tags) = Default::default();
        Self {
            out,
            line,
            tags,
            in_levels: false,
        }
    }

    pub fn end_line(&mut self) -> Result<()> {
        if !self.line.is_empty() {
            self.line.push('\n');
            self.out.write_all(self.line.as_bytes())?;
            self.line.clear();
        }
        Ok(())
    }

    pub fn gap(&mut self) -> Result<()> {
        self.end_line()?;
        self.out.write_all(b"\n")
    }

    pub fn entry(&mut self, start: &str) -> Result<()> {
        self.end_line()?;
        self.attach(start);
        Ok(())
    }

    pub fn indent(&mut self) -> Result<()> {
        self.entry("  ")
    }

    pub fn attach(&mut self, text: &str) {
        self.line.push_str(text);
    }

    #[inline]
    fn separate(&mut self) -> Result<()> {
        if self.line.len() >= FULL_LINE {
            self.indent()?;
        } else if !self.line.ends_with([' ', '(']) {
            self.line.push(' ');
        }
        Ok(())
    }

    pub fn word(&mut self, word: &str) -> Result<()> {
        self.separate()?;
        self.attach(word);
        Ok(())
    }

    pub fn quoted(&mut self, characters: &mut dyn Iterator<Item = char>) -> Result<()> {
        self.word("'")?;
        for character in characters {
            escape::push_character(&mut self.line, character);
            if character == '\'' {
                self.line.push(character);
            }
        }
        self.line.push('\'');
        Ok(())
    }

    pub fn value(&mut self, value: &Value) -> Result<()> {
        self.tagged(
            value,
            self.in_levels || value.len() >= WORTH_SHARING || value.kind() == Kind::Nested,
        )
    }

    fn tagged(&mut self, value: &Value, worth_sharing: bool) -> Result<()> {
        if let Value::Array(array) = value
            && worth_sharing
            && Rc::strong_count(array) > 1
        {
            let next = self.tags.len() + 1;
            let tag = *self.tags.entry(Rc::as_ptr(array)).or_insert(next);
            self.word(&format!("@{tag}"))?;
            if tag != next {
                return Ok(());
            }
        }
        self.word(match value.kind() {
            _ if let Value::Space(space) = value => {
                return self.word(&format!("namespace {}", space.0));
            }
            Kind::Bit => "bit",
            Kind::Int => "integer",
            Kind::Float(format) => keyword_of(&FLOATS, &format)?,
            Kind::Decimal => "decimal",
            Kind::Complex => "complex",
            Kind::Char => "text",
            Kind::Nested => "nested",
        })?;
        if value.rank() > 0 {
            let lengths: Vec<String> = value.shape().iter().map(usize::to_string).collect();
            self.attach(&format!("[{}]", lengths.join(" ")));
        }
        self.elements(value)
    }

    fn elements(&mut self, value: &Value) -> Result<()> {
        let long = value.len() > LONG;
        let row = value.shape().last().copied().unwrap_or(1).max(1);
        match value.elements() {
            Elements::Bits(bits) if long => {
                bits.words().iter().try_for_each(|&word| self.raw(word))
            }
            Elements::Floats(_, floats) if long => {
                floats.iter().try_for_each(|&word| self.raw(word))
            }
            Elements::Bits(bits) => bits
                .iter()
                .try_for_each(|bit| self.word(if bit { "1" } else { "0" })),
            Elements::Ints(ints) => ints.iter().try_for_each(|&int| {
                self.word(if int < 0 { "¯" } else { "" })?;
                write!(self.line, "{}", int.unsigned_abs()).map_err(std::io::Error::other)
            }),
            Elements::Floats(format, floats) => floats
                .iter()
                .try_for_each(|&bits| self.word(&float(format, bits))),
            Elements::Decimals(numbers) => numbers
                .iter()
                .try_for_each(|number| self.word(&number.to_string())),
            Elements::Complexes(numbers) => numbers.iter().try_for_each(|number| {
                let part = |part: f64| float(Format::Double, (part + 0.0).to_bits());
                self.word(&format!("{}J{}", part(number.re), part(number.im)))
            }),
            Elements::Chars(characters) if value.rank() > 1 => {
                characters.chunks(row).try_for_each(|row| {
                    self.indent()?;
                    self.pieces(row)
                })
            }
            Elements::Chars(characters) => self.text(characters),
            Elements::Nested(items) => {
                items.iter().try_for_each(|item| self.item(item))?;
                self.prototype(value)
            }
        }
    }

    fn item(&mut self, item: &Value) -> Result<()> {
        self.word("(")?;
        self.tagged(item, true)?;
        self.close();
        Ok(())
    }

    pub fn close(&mut self) {
        self.attach(if self.line.is_empty() { "  )" } else { ")" });
    }

    fn prototype(&mut self, value: &Value) -> Result<()> {
        if let Value::Array(array) = value
            && let Data::Nested(nested) = array.data()
            && let Some(prototype) = &nested.prototype
        {
            self.word("prototype")?;
            self.item(prototype)?;
        }
        Ok(())
    }

    fn raw(&mut self, word: u64) -> Result<()> {
        self.word("#")?;
        let digit =
            |place: u32| char::from(b"0123456789ABCDEF"[(word >> (4 * place)) as usize & 15]);
        self.line.extend((0..16).rev().map(digit));
        Ok(())
    }

    /// A text of several lines is laid out as it prints.
    fn text(&mut self, characters: &[char]) -> Result<()> {
        let lines = || characters.split(|&character| character == NEWLINE);
        if lines().nth(1).is_none() || lines().any(|line| line.len() > PIECE) {
            return self.pieces(characters);
        }
        for line in lines() {
            self.entry("  |")?;
            if !line.is_empty() {
                self.attach(&escape::line(&String::from_iter(line)));
            }
        }
        // A bar takes the rest of its line, so a closing parenthesis needs another.
        self.end_line()
    }

    fn pieces(&mut self, characters: &[char]) -> Result<()> {
        characters
            .chunks(PIECE)
            .try_for_each(|piece| self.quoted(&mut piece.iter().copied()))
    }
}

fn float(format: Format, bits: u64) -> String {
    spell_float(format, bits).unwrap_or_else(|| format!("#{bits:016X}"))
}
