//! The arrays of a GNU APL workspace, which refer to each other by number.

use rustc_hash::FxHashMap;

use super::tags::Tag;
use crate::array::{Data, Kind, Nested, Shape, Value};
use crate::library::refusal::{Result, unreadable};
use crate::library::values::{array_of, count_of, parse_number};

const MARKS: [char; 9] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸'];
/// GNU APL's own limits are 8 and 256.
const GREATEST_RANK: usize = 64;
const DEEPEST: usize = 256;

pub enum Cell {
    Simple(Value),
    Array(u32),
}

/// Each cell is opened by a superscript digit.
pub fn cells(text: &str) -> Result<Vec<Cell>> {
    let mut cells = Vec::new();
    let mut rest = text.trim_start();
    while let Some(mark) = rest.chars().next() {
        rest = &rest[mark.len_utf8()..];
        let end = if mark == '²' {
            rest.find(['⁰', '\n', '\r'])
        } else {
            rest.find(MARKS)
        };
        let item;
        (item, rest) = rest.split_at(end.unwrap_or(rest.len()));
        rest = rest.trim_start();
        let word = item.trim();
        let simple = match mark {
            '²' => {
                cells.extend(
                    item.chars()
                        .map(|character| Cell::Simple(Value::Char(character))),
                );
                continue;
            }
            '⁰' => continue,
            '¹' => u32::from_str_radix(word, 16)
                .ok()
                .and_then(char::from_u32)
                .map(Value::Char),
            '³' | '⁴' | '⁵' => parse_number(word),
            '⁸' => quotient(word),
            _ => None,
        };
        let array = || word.parse().ok().filter(|_| mark == '⁶').map(Cell::Array);
        let unknown = || {
            unreadable(format!(
                "its element {mark}{} cannot be read",
                String::from_iter(word.chars().take(30))
            ))
        };
        cells.push(
            simple
                .map(Cell::Simple)
                .or_else(array)
                .ok_or_else(unknown)?,
        );
    }
    Ok(cells)
}

fn quotient(word: &str) -> Option<Value> {
    let (numerator, denominator) = word.split_once('÷')?;
    let quotient =
        numerator.trim().parse::<f64>().ok()? / denominator.trim().parse::<f64>().ok()?;
    quotient.is_finite().then(|| Value::double(quotient + 0.0))
}

#[derive(Default)]
pub struct Arrays<'a> {
    shapes: FxHashMap<u32, &'a Tag<'a>>,
    ravels: FxHashMap<u32, &'a Tag<'a>>,
    /// An array is here as a failure while it is being built, so a cycle ends at once.
    built: FxHashMap<u32, Result<Value>>,
}

impl<'a> Arrays<'a> {
    pub fn new(tags: &'a [Tag<'a>]) -> Result<Self> {
        let mut arrays = Self::default();
        for tag in tags {
            match tag.name {
                "Value" => arrays.shapes.insert(tag.number("vid")?, tag),
                "Ravel" => arrays.ravels.insert(tag.number("vid")?, tag),
                _ => None,
            };
        }
        Ok(arrays)
    }

    pub fn get(&mut self, number: u32, depth: usize) -> Result<Value> {
        if let Some(known) = self.built.get(&number) {
            return known.clone();
        }
        self.built
            .insert(number, Err(unreadable("it contains itself")));
        let value = self.build(number, depth);
        self.built.insert(number, value.clone());
        value
    }

    fn build(&mut self, number: u32, depth: usize) -> Result<Value> {
        let missing = || unreadable(format!("its array {number} is missing"));
        let (declared, ravel) = self
            .shapes
            .get(&number)
            .zip(self.ravels.get(&number))
            .ok_or_else(missing)?;
        let rank: usize = declared.number("rk")?;
        if rank > GREATEST_RANK || depth > DEEPEST {
            return Err(unreadable("its rank or its depth is too great"));
        }
        let shape: Shape = (0..rank)
            .map(|axis| declared.number(&format!("sh-{axis}")))
            .collect::<Result<_>>()?;
        let text = ravel
            .get("cells")
            .ok_or_else(|| unreadable("its elements are packed in a way that is not known"))?;
        let item = |cell| match cell {
            Cell::Simple(value) => Ok(value),
            Cell::Array(inner) => self.get(inner, depth + 1),
        };
        let items: Vec<Value> = cells(text)?.into_iter().map(item).collect::<Result<_>>()?;
        match (count_of(&shape)?, items.first()) {
            // An empty array has one cell, which is its prototype.
            (0, Some(first)) => Ok(Value::new(
                shape,
                match first.kind_as_item() {
                    Kind::Char => Data::Chars(Vec::new()),
                    Kind::Nested => Data::Nested(Nested {
                        items: Vec::new(),
                        prototype: Some(first.clone()),
                    }),
                    _ => Data::Ints(Vec::new()),
                },
            )),
            _ => array_of(shape, items),
        }
    }
}
