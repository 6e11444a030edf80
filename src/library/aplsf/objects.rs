//! The symbol table, and the variables, functions and groups that it points at.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::tokens;
use super::words::{self, Words, left, right};
use crate::array::{Kind, Shape, Value};
use crate::library::Refusal;
use crate::library::refusal::{Result, unreadable};
use crate::library::values::{charged, count_of};
use crate::number::Format;
use crate::syntax::is_name;
use crate::workspace::{Definition, Object};

/// The word at which the symbol table starts, and the one that holds its size.
pub const TABLE: usize = 0o307;
const TABLE_SIZE: usize = 0o23;
/// A longer name is in the heap.
const SHORT_NAME: usize = 10;
const KINDS: [Kind; 4] = [Kind::Float(Format::Pdp), Kind::Int, Kind::Bit, Kind::Char];
const LOCKED: usize = 0o002000;
const TRACED: usize = 0o400000;
const STOPPED: usize = 0o200000;
/// An image has no more words, and its blocks do not overlap.
const MOST_WORDS: usize = 1 << 18;

pub struct Symbols<'a> {
    pub words: &'a Words,
    /// By symbol number, each name and the number of the word that says what it means.
    pub table: BTreeMap<usize, (String, usize)>,
    pub settings: Vec<(String, Object)>,
    words_read: Cell<usize>,
}

pub fn damaged(what: &str) -> Refusal {
    unreadable(format!("{what} is damaged"))
}

impl<'a> Symbols<'a> {
    pub fn read(words: &'a Words) -> Result<Self> {
        let mut symbols = Self {
            words,
            table: BTreeMap::new(),
            settings: Vec::new(),
            words_read: Cell::new(0),
        };
        for number in (4..right(words.get(TABLE_SIZE)?)).step_by(4) {
            let entry = words.range(TABLE + number, 4)?;
            let length = left(entry[0]) >> 10 & 0o37;
            let spelling = match length {
                0 => continue,
                1..=SHORT_NAME => &entry[1..],
                _ => &symbols.block(TABLE + number + 1)?.1[2..],
            };
            let name: String = words::text(words::bytes(spelling).take(length)).collect();
            let name = Some(name)
                .filter(|name| is_name(name))
                .ok_or_else(|| damaged("a name"))?;
            symbols.table.insert(number, (name, TABLE + number));
        }
        Ok(symbols)
    }

    pub fn block(&self, owner: usize) -> Result<(usize, &'a [u64])> {
        let (at, block) = self.words.block(owner)?;
        self.words_read.set(self.words_read.get() + block.len());
        if self.words_read.get() > 2 * MOST_WORDS {
            Err(damaged("its heap"))
        } else {
            Ok((at, block))
        }
    }

    pub fn name(&self, number: usize) -> Result<String> {
        Ok(self
            .table
            .get(&number)
            .ok_or_else(|| damaged("a reference to a name"))?
            .0
            .clone())
    }

    pub fn object(&self, owner: usize) -> Result<Object> {
        let word = self.words.get(owner)?;
        Ok(match left(word) & 0o700 {
            _ if right(word) == 0 => Object::Free,
            0o000 => Object::Free,
            0o100 => Object::Group(self.members(owner)?),
            0o200 | 0o400 => Object::Function(self.function(owner)?),
            0o300 => match self.value(owner)? {
                Value::Int(line) => Object::Label(line),
                _ => return Err(damaged("a label")),
            },
            0o500 => Object::Variable(self.value(owner)?),
            _ => return Err(damaged("its class")),
        })
    }

    pub fn value(&self, owner: usize) -> Result<Value> {
        let [_, heading, _, rest @ ..] = self.block(owner)?.1 else {
            return Err(damaged("its length"));
        };
        let kind = *KINDS
            .get(left(*heading))
            .ok_or_else(|| damaged("its type"))?;
        let (lengths, elements) = rest
            .split_at_checked(right(*heading))
            .ok_or_else(|| damaged("its rank"))?;
        let shape: Shape = lengths.iter().map(|&length| length as usize).collect();
        let count = count_of(&shape)?;
        let bytes: Vec<u16> = words::bytes(elements).collect();
        let bytes = bytes
            .get(..words::size_of(kind, count))
            .ok_or_else(|| damaged("its shape"))?;
        charged(shape, words::decode(kind, count, bytes))
    }

    fn members(&self, owner: usize) -> Result<Vec<String>> {
        let block = self.block(owner)?.1;
        let numbers = block[2..]
            .iter()
            .flat_map(|&word| [left(word), right(word)]);
        numbers
            .take(right(block[1]))
            .map(|number| self.name(number))
            .collect()
    }

    pub fn line(&self, owner: usize) -> Result<String> {
        tokens::spell(self.block(owner)?.1, &|number| self.name(number))
    }

    fn function(&self, owner: usize) -> Result<Definition> {
        let (at, block) = self.block(owner)?;
        let lines = block
            .get(4..4 + right(block[1]))
            .filter(|lines| !lines.is_empty());
        let mut definition = Definition {
            locked: left(block[1]) & LOCKED != 0,
            ..Definition::default()
        };
        for (number, &line) in lines
            .ok_or_else(|| damaged("its length"))?
            .iter()
            .enumerate()
        {
            definition.lines.push(self.line(at + 4 + number)?);
            definition
                .traced
                .extend((left(line) & TRACED != 0).then_some(number));
            definition
                .stopped
                .extend((left(line) & STOPPED != 0).then_some(number));
        }
        Ok(definition)
    }
}
