//! Decode and encode. Each is written once, for any type of number: it is tried in integers,
//! and redone in floats if one overflows.

use num_complex::Complex64;

use super::coerce::{POLL_INTERVAL, complexes, floats, integers, not_numeric};
use super::element::integer_residue;
use super::fault::{Fault, Outcome, ranged};
use super::product::Pairing;
use super::real::{self, NEGATIVE_RESIDUE};
use super::scalar::{kind_of, require_numbers};
use super::stored::{Stored, with_real};
use super::{complex, results};
use crate::array::{Bits, Data, Kind, Shape, Value, room};
use crate::error::Result;
use crate::number::Real;
use crate::primitive::{Context, structural};

/// The type that a computation on both arguments starts in.
pub(super) fn common_kind(left: &Value, right: &Value, cx: &Context) -> Result<Kind> {
    let mut common = Kind::Int;
    for argument in [left, right] {
        require_numbers(argument, cx)?;
        common = match kind_of(argument) {
            kind @ (Kind::Char | Kind::Nested) => return Err(not_numeric(kind)),
            Kind::Complex if cx.dialect.arithmetic.complex => Kind::Complex,
            Kind::Float(_) | Kind::Decimal | Kind::Complex if common == Kind::Int => {
                cx.float_kind()
            }
            _ => common,
        };
    }
    Ok(common)
}

pub fn decode(radices: &Value, digits: &Value, cx: &Context) -> Result<Value> {
    let rules = &cx.dialect.arithmetic;
    let kind = common_kind(radices, digits, cx)?;
    let pairing = Pairing::of(radices, digits, true, cx)?;
    if pairing.common == 0 {
        let zeros = Bits::from_words(room::allocate(Kind::Bit, pairing.len)?, pairing.len);
        return Ok(Value::new(pairing.shape, Data::Bits(zeros)));
    }
    if kind == Kind::Int {
        let in_range = |int: Option<i64>| ranged(int.filter(|int| rules.integers.contains(int)));
        let step = |radix: i64, value, digit: i64| {
            let product = radix
                .checked_mul(value)
                .filter(|&product| product >= 0 || !rules.decode_floats_negatives);
            in_range(digit.checked_add(in_range(product)?))
        };
        if let Ok(ints) = evaluate(
            &integers(radices, cx)?,
            &integers(digits, cx)?,
            &pairing,
            kind,
            cx,
            step,
        )? {
            return Ok(Value::new(pairing.shape, Data::Ints(ints)));
        }
    }
    let data = if kind == Kind::Complex {
        let step = |radix: Complex64, value: Complex64, digit: Complex64| {
            complex::finite(digit + radix * value)
        };
        Data::Complexes(evaluate(
            &complexes(radices, cx)?,
            &complexes(digits, cx)?,
            &pairing,
            kind,
            cx,
            step,
        )??)
    } else {
        with_real!(cx, F => {
            let step = |radix: F, value, digit: F| ranged(digit.add(ranged(radix.mul(value))?));
            F::into_data(evaluate(&floats(radices, cx)?, &floats(digits, cx)?, &pairing, F::KIND, cx, step)??)
        })
    };
    results::finish(pairing.shape, data, cx)
}

/// Horner's rule, for all the columns of digits at once.
fn evaluate<T: Copy>(
    radices: &[T],
    digits: &[T],
    pairing: &Pairing,
    kind: Kind,
    cx: &Context,
    step: impl Fn(T, T, T) -> Outcome<T>,
) -> Result<Outcome<Vec<T>>> {
    let mut values = room::allocate(kind, pairing.len)?;
    for row in 0..pairing.rows {
        for first in (0..pairing.columns).step_by(POLL_INTERVAL) {
            cx.attention.poll()?;
            let start = values.len();
            values.extend_from_slice(&digits[first..pairing.columns.min(first + POLL_INTERVAL)]);
            for place in 1..pairing.common {
                cx.attention.poll()?;
                let radix = radices[pairing.left_index(row, place)];
                for (value, &digit) in values[start..]
                    .iter_mut()
                    .zip(&digits[pairing.right_index(place, first)..])
                {
                    match step(radix, *value, digit) {
                        Ok(next) => *value = next,
                        Err(fault) => return Ok(Err(fault)),
                    }
                }
            }
        }
    }
    Ok(Ok(values))
}

pub fn encode(radices: &Value, numbers: &Value, cx: &Context) -> Result<Value> {
    let rules = &cx.dialect.arithmetic;
    let kind = common_kind(radices, numbers, cx)?;
    let shape: Shape = radices
        .shape()
        .iter()
        .chain(numbers.shape())
        .copied()
        .collect();
    if structural::count(&shape, cx)? == 0 {
        return Ok(results::empty(shape, kind));
    }
    let places = radices.shape().first().copied().unwrap_or(1);
    if kind == Kind::Int {
        let split = |radix, number: i64| {
            let digit = integer_residue(radix, number, rules.residue).ok_or(NEGATIVE_RESIDUE)?;
            let in_range =
                |int: Option<i64>| ranged(int.filter(|int| rules.integers.contains(int)));
            let rest = in_range(number.checked_sub(digit))?;
            Ok((
                digit,
                if radix == 0 {
                    0
                } else {
                    in_range(rest.checked_div(radix))?
                },
            ))
        };
        match represent(
            &integers(radices, cx)?,
            places,
            &integers(numbers, cx)?,
            kind,
            cx,
            split,
        )? {
            Err(Fault::Overflow) => {}
            outcome => return Ok(Value::new(shape, Data::Ints(outcome?))),
        }
    }
    let data = if kind == Kind::Complex {
        let split = |radix, number| {
            let digit = complex::finite(complex::residue(radix, number, 0.0))?;
            let rest = if radix == Complex64::ZERO {
                radix
            } else {
                complex::quotient(number - digit, radix)
            };
            Ok((digit, complex::finite(rest)?))
        };
        Data::Complexes(represent(
            &complexes(radices, cx)?,
            places,
            &complexes(numbers, cx)?,
            kind,
            cx,
            split,
        )??)
    } else {
        with_real!(cx, F => {
            let split = |radix: F, number: F| {
                if radix.is_zero() {
                    return Ok((number, radix));
                }
                let digit = real::residue(radix, number, 0.0, cx)?;
                Ok((digit, ranged(ranged(number.sub(digit))?.div(radix))?))
            };
            F::into_data(represent(&floats(radices, cx)?, places, &floats(numbers, cx)?, F::KIND, cx, split)??)
        })
    };
    results::finish(shape, data, cx)
}

/// The digits of every number in every system. `split` gives a digit and what is left.
fn represent<T: Copy>(
    radices: &[T],
    places: usize,
    numbers: &[T],
    kind: Kind,
    cx: &Context,
    split: impl Fn(T, T) -> Outcome<(T, T)>,
) -> Result<Outcome<Vec<T>>> {
    let systems = radices.len() / places;
    let mut digits = room::allocate(kind, radices.len() * numbers.len())?;
    for _ in radices {
        cx.attention.poll()?;
        digits.extend_from_slice(numbers);
    }
    for system in 0..systems {
        for (index, &number) in numbers.iter().enumerate() {
            let mut rest = number;
            for place in (0..places).rev().map(|place| place * systems + system) {
                cx.attention.poll()?;
                match split(radices[place], rest) {
                    Ok(parts) => (digits[place * numbers.len() + index], rest) = parts,
                    Err(fault) => return Ok(Err(fault)),
                }
            }
        }
    }
    Ok(Ok(digits))
}
