//! An argument as the type that a primitive needs: integers, Booleans or floats.
//!
//! An argument that already has the type is borrowed. An empty one passes, whatever its type.

use std::borrow::Cow;

use num_complex::Complex64;

use super::fault::NEEDS_REAL;
use super::stored::Stored;
use crate::array::{Bits, Data, Elements, Kind, Value, room};
use crate::dialect::IntegerTest;
use crate::error::{Error, ErrorKind, Result};
use crate::number::{self, Real, with_float};
use crate::primitive::Context;

/// How many elements of quick work may pass between two looks at ATTN.
pub(super) const POLL_INTERVAL: usize = 1 << 14;
/// About what 1023 units of a last hexadecimal digit come to, for floats that have no such digit.
const LAST_DIGIT_FRACTION: f64 = 1e-13;

/// The first element, which must pass the dialect's test for an integer.
#[inline]
pub fn integer(value: &Value, cx: &Context) -> Result<i64> {
    match *value {
        Value::Int(int) => Ok(int),
        _ if value.is_empty() => {
            Err(ErrorKind::Length.because("an integer is needed, and the array is empty"))
        }
        _ => integer_at(value.elements(), 0, cx),
    }
}

/// One element, which must pass the dialect's test for an integer.
pub fn integer_at(elements: Elements, index: usize, cx: &Context) -> Result<i64> {
    let (format, word) = match elements {
        Elements::Bits(bits) => return Ok(bits.get(index).into()),
        Elements::Ints(ints) => return Ok(ints[index]),
        Elements::Floats(format, words) => (format, words[index]),
        Elements::Decimals(numbers) => {
            let number = numbers[index];
            return near_integer(number, cx).ok_or_else(|| not_integer(&number.to_string()));
        }
        Elements::Complexes(numbers) => (
            number::Format::Double,
            nearly_real(numbers[index], cx)?.to_bits(),
        ),
        Elements::Nested(items) if is_real_scalar(&items[index]) => {
            return integer(&items[index], cx);
        }
        Elements::Chars(_) | Elements::Nested(_) => return Err(not_numeric(elements.kind())),
    };
    with_float!(format, F => near_integer(<F as number::Float>::from_word(word), cx))
        .ok_or_else(|| not_integer(&number::spell_exact(format, word)))
}

#[cold]
fn not_integer(number: &str) -> Error {
    ErrorKind::Domain.because(format!("an integer within range is needed, not {number}"))
}

/// The integer that a float passes for, if any.
#[inline]
pub(super) fn near_integer<F: Real>(number: F, cx: &Context) -> Option<i64> {
    let rules = &cx.dialect.arithmetic;
    let limited = rules.integer_test == IntegerTest::LastDigit;
    if limited && number.magnitude().to_int() > *rules.integers.end() {
        return None;
    }
    if number.is_whole() {
        return Some(number.to_int());
    }
    let scale = || number.to_f64().abs().max(1.0);
    let slack = match (rules.integer_test, number.as_hex()) {
        (IntegerTest::LastDigit, Some(hex)) => return hex.fuzzy_integer().map(Real::to_int),
        (IntegerTest::LastDigit, None) => LAST_DIGIT_FRACTION * scale(),
        (IntegerTest::Relative(fraction), _) => fraction * scale(),
        (IntegerTest::Absolute(distance), _) => distance,
        (IntegerTest::Tolerance, _) => cx.tolerance.unwrap_or(0.0),
    };
    let nearest = number.nearest_whole();
    (number.minus(nearest).to_f64().abs() <= slack).then(|| nearest.to_int())
}

/// The ravel, every element of which must pass the dialect's test for an integer.
pub fn integers<'a>(value: &'a Value, cx: &Context) -> Result<Cow<'a, [i64]>> {
    match value.elements() {
        Elements::Ints(ints) => Ok(Cow::Borrowed(ints)),
        elements => collect(Kind::Int, elements.len(), cx, |index| {
            integer_at(elements, index, cx)
        })
        .map(Cow::Owned),
    }
}

/// The ravel as Booleans. An integer other than 0 and 1 is a range error.
pub fn booleans<'a>(value: &'a Value, cx: &Context) -> Result<Cow<'a, Bits>> {
    if let Value::Array(array) = value
        && let Data::Bits(bits) = array.data()
    {
        return Ok(Cow::Borrowed(bits));
    }
    let (elements, len) = (value.elements(), value.len());
    let mut words = room::allocate(Kind::Bit, len)?;
    for first in (0..len).step_by(64) {
        cx.attention.poll()?;
        let mut word = 0;
        for place in 0..(len - first).min(64) {
            word |= u64::from(boolean_at(elements, first + place, cx)?) << place;
        }
        words.push(word);
    }
    Ok(Cow::Owned(Bits::from_words(words, len)))
}

#[inline]
pub(super) fn boolean_at(elements: Elements, index: usize, cx: &Context) -> Result<bool> {
    let int = match elements {
        Elements::Ints(ints) => ints[index],
        _ => integer_at(elements, index, cx)?,
    };
    if int & !1 == 0 {
        Ok(int == 1)
    } else {
        Err(not_boolean(int))
    }
}

/// The ravel as floats of one type.
pub fn floats<'a, F: Stored>(value: &'a Value, cx: &Context) -> Result<Cow<'a, [F]>> {
    let elements = value.elements();
    match F::borrow(elements) {
        Some(numbers) => Ok(Cow::Borrowed(numbers)),
        None => collect(F::KIND, elements.len(), cx, |index| {
            float_at(elements, index)
        })
        .map(Cow::Owned),
    }
}

#[inline]
pub fn float_at<F: Stored>(elements: Elements, index: usize) -> Result<F> {
    let converted = match elements {
        Elements::Bits(bits) => Some(if bits.get(index) { F::ONE } else { F::ZERO }),
        Elements::Ints(ints) => Some(F::from_int(ints[index])),
        Elements::Floats(format, words) => F::from_float(format, words[index]),
        Elements::Decimals(numbers) => F::from_decimal(numbers[index]),
        Elements::Complexes(numbers) => F::from_f64(real(numbers[index])?),
        Elements::Nested(items) if is_real_scalar(&items[index]) => {
            return float_at(items[index].elements(), 0);
        }
        Elements::Chars(_) | Elements::Nested(_) => return Err(not_numeric(elements.kind())),
    };
    converted.ok_or_else(|| {
        ErrorKind::Domain.because("a number made with other floats is too large for those in force")
    })
}

pub(super) fn complexes<'a>(value: &'a Value, cx: &Context) -> Result<Cow<'a, [Complex64]>> {
    match value.elements() {
        Elements::Complexes(numbers) => Ok(Cow::Borrowed(numbers)),
        elements => collect(Kind::Complex, elements.len(), cx, |index| {
            complex_at(elements, index)
        })
        .map(Cow::Owned),
    }
}

pub(super) fn complex_at(elements: Elements, index: usize) -> Result<Complex64> {
    match elements {
        Elements::Complexes(numbers) => Ok(numbers[index]),
        _ => float_at::<f64>(elements, index).map(Complex64::from),
    }
}

/// The elements of a new array, made one by one.
#[inline]
pub(super) fn collect<T>(
    kind: Kind,
    len: usize,
    cx: &Context,
    mut element: impl FnMut(usize) -> Result<T>,
) -> Result<Vec<T>> {
    let mut elements = room::allocate(kind, len)?;
    for index in 0..len {
        if index % 1024 == 0 {
            cx.attention.poll()?;
        }
        elements.push(element(index)?);
    }
    Ok(elements)
}

fn is_real_scalar(value: &Value) -> bool {
    value.depth() == 0 && value.kind().is_numeric() && value.kind() != Kind::Complex
}

fn real(number: Complex64) -> Result<f64> {
    if number.im == 0.0 {
        Ok(number.re)
    } else {
        Err(NEEDS_REAL.into())
    }
}

/// The real part of a number whose imaginary part is within the tolerance of nothing.
fn nearly_real(number: Complex64, cx: &Context) -> Result<f64> {
    let slack = cx.tolerance.unwrap_or(0.0) * number.re.abs().max(1.0);
    if number.im.abs() <= slack {
        Ok(number.re)
    } else {
        real(number)
    }
}

#[cold]
pub(super) fn not_numeric(kind: Kind) -> Error {
    ErrorKind::Domain.because(match kind {
        Kind::Char => "numbers are needed, not characters",
        _ => "a simple array of numbers is needed",
    })
}

#[cold]
fn not_boolean(int: i64) -> Error {
    ErrorKind::Range.because(format!("0 or 1 is needed, not {int}").replace('-', "¯"))
}
