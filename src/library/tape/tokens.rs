//! From a code string to the text of a line, and back; and the elements of arrays.
//!
//! A code string can be parsed only from the right. Its text is spaced as XM6 listed it, but
//! keeps what a listing lost: every bit of a float, and the point that makes it one.

use std::io;

use byteorder::{BigEndian, ByteOrder};

use crate::array::{Data, Elements, Kind, Value};
use crate::library::literal::{cannot_hold, numbers, quoted};
use crate::library::refusal::{Result, unreadable};
use crate::library::values::{is_float, unpack_bits};
use crate::library::zcode::{code_of, text_of};
use crate::number::{self, Float, Format, Hex};
use crate::syntax::{Control, Header, Reader, TokenKind};

const START: u8 = 1;
const LABELLED: u8 = 2;
/// It stands for the arrow of a header that has no result.
const NO_RESULT: u8 = 3;
/// A constant that was malformed when it was typed, before April 1969.
const FAULTY: u8 = 9;
/// This and a type is the code of a constant.
const CONSTANT: u8 = 9;
const LAMP: u8 = 70;
const TRACE: u8 = 84;
const STOP: u8 = 85;
/// Characters whose code as a token is not their code as data.
const SECOND_CODES: [(u8, char); 4] = [(7, ':'), (8, '.'), (23, 'E'), (24, '¯')];

const KINDS: [Kind; 4] = [Kind::Bit, Kind::Int, Kind::Float(Format::Hex), Kind::Char];

pub fn kind_of(code: u8) -> Option<Kind> {
    KINDS.get(usize::from(code).wrapping_sub(1)).copied()
}

pub fn size_of(kind: Kind, count: usize) -> usize {
    match kind {
        Kind::Bit => count.div_ceil(8),
        Kind::Int => count.saturating_mul(4),
        Kind::Char => count,
        _ => count.saturating_mul(8),
    }
}

/// `bytes` must be as many as [`size_of`] says.
pub fn decode(kind: Kind, count: usize, bytes: &[u8]) -> Data {
    // The machine's arithmetic took a float that was not normalised; ours expects none.
    let normal = |bits: u64| match is_float(Format::Hex, bits) {
        true => bits,
        false => {
            Hex::scaled(bits << 8 >> 8, (bits >> 56 & 0x7F) as i64 - 78)
                .negated_if(bits >> 63 == 1)
                .0
        }
    };
    match kind {
        Kind::Bit => unpack_bits(bytes, count),
        Kind::Int => Data::Ints(
            bytes
                .chunks_exact(4)
                .map(|int| BigEndian::read_i32(int).into())
                .collect(),
        ),
        Kind::Char => Data::Chars(text_of(bytes).collect()),
        _ => Data::Floats(
            Format::Hex,
            bytes
                .chunks_exact(8)
                .map(BigEndian::read_u64)
                .map(normal)
                .collect(),
        ),
    }
}

pub fn codes(characters: impl Iterator<Item = char>) -> io::Result<Vec<u8>> {
    let lacking =
        |character: char| cannot_hold(format!("{character:?} (U+{:04X})", character as u32));
    characters
        .map(|character| code_of(character).ok_or_else(|| lacking(character)))
        .collect()
}

/// The code of the type, and the elements.
pub fn encode(elements: Elements) -> io::Result<(u8, Vec<u8>)> {
    let floats = |words: Option<Vec<u64>>| {
        let words = words.ok_or_else(|| cannot_hold("a number beyond 7E75"))?;
        Ok((
            3,
            words.iter().flat_map(|word| word.to_be_bytes()).collect(),
        ))
    };
    match elements {
        Elements::Bits(bits) => Ok((
            1,
            bits.words()
                .iter()
                .flat_map(|word| word.reverse_bits().to_be_bytes())
                .take(bits.len().div_ceil(8))
                .collect(),
        )),
        Elements::Ints(ints) if ints.iter().all(|&int| i32::try_from(int).is_ok()) => Ok((
            2,
            ints.iter()
                .flat_map(|&int| (int as i32).to_be_bytes())
                .collect(),
        )),
        Elements::Ints(ints) => floats(
            ints.iter()
                .map(|&int| Some(number::from_int(Format::Hex, int)))
                .collect(),
        ),
        Elements::Floats(format, words) => floats(
            words
                .iter()
                .map(|&bits| number::convert(format, Format::Hex, bits))
                .collect(),
        ),
        Elements::Chars(characters) => Ok((4, codes(characters.iter().copied())?)),
        _ => Err(cannot_hold("a nested, mixed or complex array")),
    }
}

/// A token, as far as the blanks around it depend on its kind.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Name,
    Number,
    Vector,
    Text,
    Symbol(char),
    /// `T∆` or `S∆`, which is joined to the name after it.
    Prefix,
}

impl Spacing {
    pub fn of(constant: &Data) -> (Self, String) {
        match constant.elements() {
            Elements::Chars(characters) => (Self::Text, quoted(characters)),
            elements if elements.len() == 0 => (Self::Text, "''".into()),
            elements if elements.len() == 1 => (Self::Number, numbers(elements)),
            elements => (Self::Vector, numbers(elements)),
        }
    }
}

/// Joins tokens, with the blanks that keep them apart when the line is read again.
pub fn join(tokens: impl Iterator<Item = (Spacing, String)>) -> String {
    use Spacing::*;
    let mut text = String::new();
    let mut left = Symbol('(');
    for (right, spelling) in tokens {
        let blank = match (left, right) {
            (Symbol('(' | '[') | Prefix, _) | (_, Symbol('(' | '[' | ')' | ']' | 'E' | '¯')) => {
                false
            }
            (Vector, _) | (_, Vector) | (Number, Symbol('.')) => true,
            (Symbol('.' | '¯' | 'E'), Number) | (Symbol('⎕'), Name | Prefix) => true,
            (_, Symbol(_)) => false,
            (Symbol(symbol), _) => matches!(symbol, ')' | ']'),
            _ => true,
        };
        text.extend(blank.then_some(' '));
        text += &spelling;
        left = right;
    }
    text
}

/// The text of a code string. `name` gives the name at so many words from the top.
pub fn spell(mut code: &[u8], name: &dyn Fn(i16) -> Result<String>) -> Result<String> {
    let cut = || unreadable("a line's tokens are damaged");
    let mut tokens = Vec::new();
    let mut last_constant = None;
    while let [before @ .., last] = code {
        let symbol = last >> 1;
        if last & 1 == 0 {
            let (before, offset) = code.split_last_chunk().ok_or_else(cut)?;
            code = before;
            if let offset @ ..0 = i16::from_be_bytes(*offset) {
                tokens.push((Spacing::Name, name(offset)?));
            }
            continue;
        }
        code = before;
        tokens.push(match (symbol, kind_of(symbol.wrapping_sub(CONSTANT))) {
            (_, Some(kind)) => {
                let (before, count) = code.split_last_chunk().ok_or_else(cut)?;
                let count = u16::from_be_bytes(*count).into();
                let elements;
                (code, elements) = before.split_at(
                    before
                        .len()
                        .checked_sub(size_of(kind, count))
                        .ok_or_else(cut)?,
                );
                last_constant = Some(elements);
                Spacing::of(&decode(kind, count, elements))
            }
            (LAMP, _) if code.is_empty() && tokens.len() == 1 => {
                return Ok("⍝"
                    .chars()
                    .chain(text_of(last_constant.ok_or_else(cut)?))
                    .collect());
            }
            (START | LABELLED | NO_RESULT, _) => continue,
            // It gave DOMAIN ERROR when it was reached.
            (FAULTY, _) => (Spacing::Symbol(')'), "(1÷0)".into()),
            (TRACE, _) => (Spacing::Prefix, "T∆".into()),
            (STOP, _) => (Spacing::Prefix, "S∆".into()),
            _ => {
                let second = SECOND_CODES
                    .iter()
                    .find(|(code, _)| *code == symbol)
                    .map(|&(_, glyph)| glyph);
                let glyph = second
                    .or_else(|| text_of(&[symbol]).next())
                    .ok_or_else(cut)?;
                (Spacing::Symbol(glyph), glyph.into())
            }
        });
    }
    Ok(join(tokens.into_iter().rev()))
}

/// Gives a name's offset from the top, in words.
pub type Offsets<'a> = &'a mut dyn FnMut(&str) -> io::Result<i16>;

fn symbol(code: u8) -> u8 {
    code << 1 | 1
}

fn glyph(glyph: char) -> io::Result<u8> {
    let second = SECOND_CODES
        .iter()
        .find(|(_, own)| *own == glyph)
        .map(|&(code, _)| code);
    let code = second.or_else(|| code_of(glyph).filter(|code| (14..TRACE).contains(code)));
    code.map(symbol)
        .ok_or_else(|| cannot_hold(format!("{glyph} outside quotes")))
}

fn push_constant(code: &mut Vec<u8>, value: &Value) -> io::Result<()> {
    let (kind, elements) = encode(value.elements())?;
    let count =
        u16::try_from(value.len()).map_err(|_| cannot_hold("a constant of over 65535 elements"))?;
    code.extend(
        elements
            .into_iter()
            .chain(count.to_be_bytes())
            .chain([symbol(CONSTANT + kind)]),
    );
    Ok(())
}

pub fn compile(line: &str, offset: Offsets) -> io::Result<Vec<u8>> {
    let tokens = Reader::period(super::dialect()).tokenize(line).tokens;
    let mut code = vec![match &tokens[..] {
        [label, colon, ..] if label.name().is_some() && colon.is(':') => symbol(LABELLED),
        [first] if matches!(first.kind, TokenKind::Comment(_)) => symbol(LAMP),
        _ => symbol(START),
    }];
    for token in &tokens {
        match &token.kind {
            TokenKind::Name(name) => code.extend(offset(name)?.to_be_bytes()),
            TokenKind::Numbers(value) | TokenKind::Text(value) => push_constant(&mut code, value)?,
            TokenKind::Comment(comment) => push_constant(&mut code, &Value::text(comment))?,
            TokenKind::Symbol(own) => code.push(glyph(*own)?),
            TokenKind::Control(control) => code.push(symbol(if *control == Control::Trace {
                TRACE
            } else {
                STOP
            })),
            _ => {
                return Err(cannot_hold(
                    line.chars()
                        .take(token.end)
                        .skip(token.start)
                        .collect::<String>(),
                ));
            }
        }
    }
    Ok(code)
}

/// A header has a place for every part, whether the function has it or not.
pub fn compile_header(header: &Header, offset: Offsets) -> io::Result<Vec<u8>> {
    let mut name = |name: Option<&str>| name.map_or(Ok(0), &mut *offset).map(i16::to_be_bytes);
    let mut code = vec![symbol(START)];
    code.extend(name(header.result.as_deref())?);
    code.push(if header.result.is_some() {
        glyph('←')?
    } else {
        symbol(NO_RESULT)
    });
    for part in [
        header.left.as_deref(),
        Some(&header.name),
        header.right.as_deref(),
    ] {
        code.extend(name(part)?);
    }
    for local in &header.locals {
        code.push(glyph(';')?);
        code.extend(name(Some(local))?);
    }
    Ok(code)
}
