//! Spells values as APL, such that reading the text gives the same types and the same bits.

use std::io;

use super::values::spell_float;
use crate::array::{Elements, Kind, Value};
use crate::number::{self, Format};

/// Sharing lets a small workspace hold an array whose spelling would fill any disk.
const LONGEST: usize = 1 << 30;
/// Whole numbers below this are exact, and are integers, in every system.
const SMALL: f64 = 1e9;

/// The error of a writer that has met something its format lacks.
pub(super) fn cannot_hold(what: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("this format cannot hold {what}"))
}

pub(super) fn integer(int: i64) -> String {
    int.to_string().replace('-', "¯")
}

fn float(format: Format, bits: u64) -> String {
    spell_float(format, bits).unwrap_or_else(|| number::spell_exact(format, bits))
}

/// The elements of a numeric array, with blanks between. One point is enough to make them all
/// floats, so whole ones go without.
pub(super) fn numbers(elements: Elements) -> String {
    let words: Vec<String> = match elements {
        Elements::Bits(bits) => bits.iter().map(|bit| integer(bit.into())).collect(),
        Elements::Ints(ints) => ints.iter().map(|&int| integer(int)).collect(),
        Elements::Floats(format, floats) => {
            let whole = |&bits: &u64| {
                let number = number::to_f64(format, bits);
                Some(number as i64)
                    .filter(|&int| number.abs() < SMALL && number::from_int(format, int) == bits)
            };
            let all_whole = floats.iter().all(|bits| whole(bits).is_some());
            let word = |(index, bits): (usize, &u64)| match whole(bits) {
                Some(int) if all_whole && index == 0 => integer(int) + ".0",
                Some(int) => integer(int),
                None => float(format, *bits),
            };
            floats.iter().enumerate().map(word).collect()
        }
        Elements::Decimals(numbers) => numbers.iter().map(ToString::to_string).collect(),
        Elements::Complexes(numbers) => {
            let part = |part: f64| float(Format::Double, (part + 0.0).to_bits());
            numbers
                .iter()
                .map(|number| format!("{}J{}", part(number.re), part(number.im)))
                .collect()
        }
        Elements::Chars(_) | Elements::Nested(_) => Vec::new(),
    };
    words.join(" ")
}

pub(super) fn quoted(characters: &[char]) -> String {
    format!("'{}'", String::from_iter(characters).replace('\'', "''"))
}

pub(super) fn lengths(shape: &[usize]) -> String {
    Vec::from_iter(shape.iter().map(usize::to_string)).join(" ")
}

/// An expression for a value. `text` spells one character as a scalar, and others as a vector.
pub(super) fn expression(value: &Value, text: &dyn Fn(&[char]) -> String) -> io::Result<String> {
    let mut out = String::new();
    push_expression(&mut out, value, text)?;
    Ok(out)
}

fn push_expression(
    out: &mut String,
    value: &Value,
    text: &dyn Fn(&[char]) -> String,
) -> io::Result<()> {
    if out.len() > LONGEST {
        return Err(cannot_hold("an array whose spelling is over 1 GiB long"));
    }
    // Integers that are all 0 or 1 would be read as bits, so a 2 follows for reshape to drop.
    let needs_spare = matches!(value.elements(), Elements::Ints(ints) if ints.iter().all(|int| matches!(int, 0 | 1)));
    let is_plain =
        value.rank() == 1 && (value.len() > 1 || value.is_empty() && value.kind() == Kind::Char);
    match value.rank() {
        0 if needs_spare => out.push_str("(⍳0)⍴"),
        1.. if needs_spare || !is_plain => *out += &(lengths(value.shape()) + "⍴"),
        _ => {}
    }
    match value.elements() {
        _ if matches!(value, Value::Space(_)) => return Err(cannot_hold("a namespace")),
        Elements::Chars(characters) => *out += &text(characters),
        Elements::Nested([]) => {
            let prototype = value
                .prototype()
                .map_err(|error| cannot_hold(error.cause()))?;
            out.push('⊂');
            push_expression(out, &prototype, text)?;
        }
        Elements::Nested([only]) => {
            out.push('⊂');
            push_expression(out, only, text)?;
        }
        Elements::Nested(items) => {
            for item in items {
                out.push('(');
                push_expression(out, item, text)?;
                out.push(')');
            }
        }
        Elements::Ints(_) if needs_spare => *out += (numbers(value.elements()) + " 2").trim_start(),
        Elements::Floats(_, []) | Elements::Decimals([]) => out.push_str("0.5"),
        _ if value.is_empty() => out.push('0'),
        elements => *out += &numbers(elements),
    }
    Ok(())
}
