//! Reads a transfer file. Any byte may occur inside a record, so records are counted off, and
//! never split at line ends.

use super::coding::Coding;
use super::{CONTENT, RECORD};
use crate::array::{Data, Shape};
use crate::library::format::Source;
use crate::library::listing::function_name;
use crate::library::refusal::{Result, unreadable};
use crate::library::values::{array_of, charged, count_of, parse_number};
use crate::library::{Contents, Entry, Refusal, entry};

/// What ends a file from DOS.
const CONTROL_Z: u8 = 0x1A;

/// The first record starts an object or a comment, and the next starts where it should.
pub fn recognise(coding: Coding, source: &Source) -> bool {
    let Some((first, rest)) = source.bytes.split_at_checked(RECORD) else {
        return false;
    };
    let start = [0, 1].map(|column| coding.character(first[column]));
    let is_record = |rest: &[u8]| {
        rest.first()
            .is_none_or(|&code| code == CONTROL_Z || " X*".contains(coding.character(code)))
    };
    // A listing's first line can be 80 bytes long too, but would be UTF-8 with an arrow or a del.
    let is_listing = source.head().contains(['←', '∇', '⍝']);
    matches!(start, ['*', _] | [' ' | 'X', 'N' | 'C' | 'A' | 'F'])
        && !is_listing
        && (rest.is_empty()
            || coding
                .separators()
                .iter()
                .filter_map(|end| rest.strip_prefix(*end))
                .any(is_record))
}

pub fn read(source: &Source) -> Result<Contents> {
    let coding = if matches!(source.bytes, [0x40 | 0x5C | 0xE7, ..]) {
        Coding::Ebcdic
    } else {
        Coding::Pc
    };
    let mut entry = source.entry();
    entry.image.dialect = entry::apl2();
    let (mut rest, mut object, mut number, mut blanks) = (source.bytes, String::new(), 0, 0);
    while !matches!(rest, [] | [CONTROL_Z, ..] | [b'\n' | b'\r']) {
        let place = format!("at byte {}", source.bytes.len() - rest.len());
        let record = rest
            .split_off(..RECORD)
            .ok_or_else(|| unreadable("the file is cut short").at(&place))?;
        let separators = coding
            .separators()
            .iter()
            .filter(|end| rest.starts_with(end));
        rest = &rest[separators.map(|end| end.len()).max().unwrap_or(0)..];
        number += 1;
        let kind = coding.character(record[0]);
        match kind {
            '*' => continue,
            ' ' | 'X' => object.extend(
                record[1..=CONTENT]
                    .iter()
                    .map(|&code| coding.character(code)),
            ),
            _ => return Err(unreadable("a record does not start with a blank, X or *").at(place)),
        }
        if kind == 'X' {
            match read_object(coding, &object, number, &mut entry) {
                _ if object.trim() == "A" => blanks += 1,
                Err(Refusal::Unreadable(cause)) => entry.warn(format!(
                    "the object that ends in record {number} is left out: {cause}"
                )),
                outcome => outcome?,
            }
            object.clear();
        }
    }
    if !object.is_empty() {
        return Err(unreadable(
            "the file is cut short: its last object has no X record",
        ));
    }
    if blanks > 0 {
        entry.warn(format!(
            "{blanks} variables have neither name nor value, as some versions of GNU APL write them"
        ));
    }
    Ok(entry.into())
}

fn read_object(coding: Coding, object: &str, number: usize, entry: &mut Entry) -> Result<()> {
    let mut characters = object.chars();
    match (characters.next(), characters.as_str()) {
        (Some(kind @ ('N' | 'C')), text) => {
            let (name, shape, rest) =
                heading(text).ok_or_else(|| unreadable("its rank or shape is not proper"))?;
            let count = count_of(&shape)?;
            let value = if kind == 'N' {
                let numbers = rest
                    .split_whitespace()
                    .map(parse_number)
                    .collect::<Option<_>>();
                array_of(
                    shape,
                    numbers.ok_or_else(|| unreadable(format!("{name} has a malformed number")))?,
                )?
            } else {
                let characters: Vec<char> = rest.chars().take(count).collect();
                if characters.len() < count {
                    return Err(unreadable(format!(
                        "{name} has fewer characters than its shape calls for"
                    )));
                }
                charged(shape, Data::Chars(characters))?
            };
            entry.define_variable(&coding.meant(name), value);
        }
        (Some('A'), text) => {
            let text = with_code_points(coding, &coding.meant(text.trim()));
            let name = text
                .split_once('←')
                .ok_or_else(|| unreadable("it is no assignment"))?
                .0
                .trim();
            if !entry.is_foreign_setting(name) {
                entry.assign(name.into(), number, text.clone());
            }
        }
        (Some('F'), text) => {
            let found = text.find("⎕FX").or_else(|| text.find("⎕fx"));
            let (before, rest) = text.split_at(
                found.ok_or_else(|| unreadable("it is an external name, or has no ⎕FX"))?,
            );
            let lines = lines(coding, &rest["⎕FX".len()..])
                .ok_or_else(|| unreadable("its lines are not proper constants"))?;
            // APLX leaves garbage where the name should be, so the header is asked.
            let name = lines
                .first()
                .and_then(|header| function_name(header))
                .ok_or_else(|| unreadable("it has no proper header"))?;
            let locked = before.split_whitespace().nth(1) == Some("1");
            entry.define_function(name.to_owned(), lines, locked);
        }
        _ => return Err(unreadable("it is of no known kind")),
    }
    Ok(())
}

/// The name, the rank and the shape, each followed by one blank; and the rest.
fn heading(text: &str) -> Option<(&str, Shape, &str)> {
    let mut rest = text;
    let mut word = || {
        let word;
        (word, rest) = rest.split_once(' ').unwrap_or((rest, ""));
        word
    };
    let name = word();
    let rank: usize = word().parse().ok()?;
    let shape = (0..rank)
        .map(|_| word().parse().ok())
        .collect::<Option<_>>()?;
    Some((name, shape, rest))
}

/// The characters of a call of `⎕UCS` or `⎕AF` on plain numbers, and what follows it.
fn coded(coding: Coding, text: &str) -> Option<(Vec<char>, &str)> {
    let (is_unicode, text) = text
        .strip_prefix("⎕UCS")
        .map(|rest| (true, rest))
        .or_else(|| Some((false, text.strip_prefix("⎕AF")?)))?;
    let (numbers, rest) = text.split_at(
        text.find(|digit: char| !digit.is_ascii_digit() && digit != ' ')
            .unwrap_or(text.len()),
    );
    let character = |code: u32| match u8::try_from(code) {
        Ok(code) if !is_unicode => Some(coding.character(code)),
        _ => char::from_u32(code),
    };
    let characters = numbers
        .split_whitespace()
        .map(|code| character(code.parse().ok()?));
    Some((characters.collect::<Option<_>>()?, rest))
}

/// No system here has `⎕AF`, so its calls become calls of `⎕UCS`.
fn with_code_points(coding: Coding, mut rest: &str) -> String {
    let (mut text, mut in_quotes) = (String::new(), false);
    while let Some(character) = rest.chars().next() {
        in_quotes ^= character == '\'';
        if let Some((characters, after)) = coded(coding, rest).filter(|_| !in_quotes) {
            text += "⎕UCS";
            text.extend(
                characters
                    .iter()
                    .map(|&character| format!(" {}", character as u32)),
            );
            rest = after;
        } else {
            text.push(character);
            rest = &rest[character.len_utf8()..];
        }
    }
    text
}

/// A strand of constants. Pieces that a comma joins are one line, whatever APL would make of them.
fn lines(coding: Coding, mut rest: &str) -> Option<Vec<String>> {
    let mut lines: Vec<String> = Vec::new();
    let (mut joins, mut follows_piece) = (false, false);
    loop {
        rest = rest.trim_start_matches([' ', ')']);
        let mut piece = String::new();
        match rest.chars().next() {
            None => return Some(lines.iter().map(|line| coding.meant(line)).collect()),
            Some(mark @ ('(' | ',')) => {
                joins |= mark == ',' && follows_piece;
                (rest, follows_piece) = (&rest[1..], false);
                continue;
            }
            Some('\'') => {
                while let Some(inside) = rest.strip_prefix('\'') {
                    let part;
                    (part, rest) = inside.split_once('\'')?;
                    piece += part;
                    piece.extend(rest.starts_with('\'').then_some('\''));
                }
            }
            Some(_) => {
                let characters;
                (characters, rest) = coded(coding, rest)?;
                piece.extend(characters);
            }
        }
        match lines.last_mut() {
            Some(line) if joins => *line += &piece,
            _ => lines.push(piece),
        }
        (joins, follows_piece) = (false, true);
    }
}
