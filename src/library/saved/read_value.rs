//! Reads a value: its type, its shape if that is not plain from the elements, and the elements.
//!
//! Storage grows with what the file really holds, so a false shape allocates nothing.

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::scanner::Scanner;
use super::{FLOATS, meaning_of};
use crate::array::{Bits, Data, Kind, MOST_DEPTH, Nested, Shape, Value, room};
use crate::charset::NEWLINE;
use crate::library::refusal::{Result, unreadable};
use crate::library::values::{count_of, is_float};
use crate::number::{self, Format};

/// The arrays that later values may refer to, by their tags.
#[derive(Default)]
pub struct Values {
    shared: FxHashMap<u64, Value>,
}

impl Values {
    pub fn read(&mut self, scanner: &mut Scanner) -> Result<Value> {
        self.value(scanner, 0)
    }

    fn value(&mut self, scanner: &mut Scanner, depth: usize) -> Result<Value> {
        let tag = scanner.accept(|word| word.strip_prefix('@')?.parse::<u64>().ok())?;
        if let Some(tag) = tag
            && matches!(scanner.peek()?, None | Some(')'))
        {
            let known = self.shared.get(&tag).cloned();
            return known.ok_or_else(|| unreadable(format!("no value above is tagged @{tag}")));
        }
        let value = if scanner.keyword("rows")? {
            rows(scanner)?
        } else if scanner.keyword("namespace")? {
            Value::Space(crate::array::SpaceId(
                scanner.parse("a namespace's number")?,
            ))
        } else {
            self.array(scanner, depth)?
        };
        self.shared.extend(tag.map(|tag| (tag, value.clone())));
        Ok(value)
    }

    fn array(&mut self, scanner: &mut Scanner, depth: usize) -> Result<Value> {
        let kind = scanner.accept(kind_named)?;
        let kind = kind.ok_or_else(|| scanner.expected("a type such as `integer` or `text`"))?;
        let mut shape = None;
        if scanner.mark('[')? {
            shape = Some(Shape::from_vec(scanner.counts()?));
            scanner.require(']')?;
        }
        let count = shape.as_deref().map(count_of).transpose()?;
        let data = match kind {
            Kind::Bit => Data::Bits(bits(scanner, count)?),
            Kind::Int => Data::Ints(numbers(scanner, kind, integer)?),
            Kind::Float(format) => {
                Data::Floats(format, numbers(scanner, kind, |word| float(format, word))?)
            }
            Kind::Decimal => Data::Decimals(numbers(scanner, kind, number::Quad::parse)?),
            Kind::Complex => Data::Complexes(numbers(scanner, kind, complex)?),
            Kind::Char => Data::Chars(text(scanner)?),
            Kind::Nested => Data::Nested(self.nested(scanner, depth)?),
        };
        if !matches!(scanner.peek()?, None | Some(')')) {
            return Err(scanner.expected("an element of the type named"));
        }
        let found = data.elements().len();
        if let Some(count) = count.filter(|&count| count != found) {
            return Err(unreadable(format!(
                "the shape calls for {count} elements, and there are {found}"
            )));
        }
        room::require_array(kind, found)?;
        let plain = || Shape::from_iter(Some(found).filter(|&found| found != 1));
        Ok(Value::new(shape.unwrap_or_else(plain), data))
    }

    fn nested(&mut self, scanner: &mut Scanner, depth: usize) -> Result<Nested> {
        let mut items = Vec::new();
        while scanner.peek()? == Some('(') {
            room::require_array(Kind::Nested, items.len())?;
            items.push(self.item(scanner, depth)?);
        }
        let prototype = scanner
            .keyword("prototype")?
            .then(|| self.item(scanner, depth))
            .transpose()?;
        Ok(Nested { items, prototype })
    }

    fn item(&mut self, scanner: &mut Scanner, depth: usize) -> Result<Value> {
        if depth >= MOST_DEPTH {
            return Err(unreadable(format!("arrays nest at most {MOST_DEPTH} deep")));
        }
        scanner.require('(')?;
        let item = self.value(scanner, depth + 1)?;
        scanner.require(')')?;
        crate::array::check_depth(item.depth() + 1)?;
        Ok(item)
    }
}

fn kind_named(word: &str) -> Option<Kind> {
    Some(match word {
        "bit" => Kind::Bit,
        "integer" => Kind::Int,
        "decimal" => Kind::Decimal,
        "complex" => Kind::Complex,
        "text" => Kind::Char,
        "nested" => Kind::Nested,
        _ => Kind::Float(meaning_of(&FLOATS, word)?),
    })
}

fn numbers<T>(
    scanner: &mut Scanner,
    kind: Kind,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Vec<T>> {
    let mut numbers = Vec::new();
    while let Some(number) = scanner.accept(&parse)? {
        room::require_array(kind, numbers.len())?;
        numbers.push(number);
    }
    numbers.shrink_to_fit();
    Ok(numbers)
}

fn raw_word(word: &str) -> Option<u64> {
    u64::from_str_radix(word.strip_prefix('#')?, 16).ok()
}

fn integer(word: &str) -> Option<i64> {
    match word.strip_prefix('¯') {
        Some(digits) => 0_i64.checked_sub_unsigned(digits.parse().ok()?),
        None => word.parse().ok(),
    }
}

fn float(format: Format, word: &str) -> Option<u64> {
    if word.starts_with('#') {
        return raw_word(word).filter(|&bits| is_float(format, bits));
    }
    crate::library::values::parse_float(format, word)
}

fn complex(word: &str) -> Option<Complex64> {
    let (real, imaginary) = word.split_once('J').unwrap_or((word, "0"));
    let part = |text| Some(number::to_f64(Format::Double, float(Format::Double, text)?));
    Some(Complex64::new(part(real)?, part(imaginary)?))
}

fn bits(scanner: &mut Scanner, count: Option<usize>) -> Result<Bits> {
    if scanner.peek()? == Some('#') {
        let words = numbers(scanner, Kind::Float(Format::Double), raw_word)?;
        let whole = words.len() * 64;
        let count = count.filter(|count| count.div_ceil(64) == words.len());
        return Ok(Bits::from_words(words, count.unwrap_or(whole)));
    }
    let mut bits = Bits::default();
    let is_bits = |word: &str| word.bytes().all(|digit| matches!(digit, b'0' | b'1'));
    while scanner
        .accept(|word| {
            is_bits(word).then(|| word.bytes().for_each(|digit| bits.push(digit == b'1')))
        })?
        .is_some()
    {
        room::require_array(Kind::Bit, bits.as_slice().len())?;
    }
    Ok(bits)
}

/// Pieces are joined, with a new line between two that follow bars.
fn text(scanner: &mut Scanner) -> Result<Vec<char>> {
    let mut characters = Vec::new();
    let mut previous = None;
    while let opening @ Some('\'' | '|') = scanner.peek()? {
        if opening == Some('|') && previous == opening {
            characters.push(NEWLINE);
        }
        scanner.text_into(&mut characters)?;
        room::require_array(Kind::Char, characters.len())?;
        previous = opening;
    }
    characters.shrink_to_fit();
    Ok(characters)
}

/// A character matrix, a piece to a row, padded with blanks.
fn rows(scanner: &mut Scanner) -> Result<Value> {
    let mut rows = Vec::new();
    while let Some('\'' | '|') = scanner.peek()? {
        rows.push(scanner.text()?);
    }
    let width = rows
        .iter()
        .map(|row| row.chars().count())
        .max()
        .unwrap_or(0);
    let shape = Shape::from_slice(&[rows.len(), width]);
    let mut characters = room::allocate(Kind::Char, count_of(&shape)?)?;
    for row in rows {
        characters.extend(row.chars().chain(std::iter::repeat(' ')).take(width));
    }
    Ok(Value::new(shape, Data::Chars(characters)))
}
