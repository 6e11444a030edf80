//! The scalar functions on single elements: the plain path, which defines every result and error.
//!
//! An integer result that overflows is found again in floats. As integers convert exactly, an
//! array of such results, raised to one type, is the whole primitive redone in floats.

use std::cmp::Ordering;

use num_complex::Complex64;

use super::coerce::{boolean_at, complex_at, float_at, not_numeric};
use super::fault::{Fault, Outcome, ranged};
use super::stored::{Stored, with_real};
use super::tolerance::{Tolerance, equal};
use super::unboxed::quick;
use super::{complex, real, scalar};
use crate::array::{Elements, Kind, Value};
use crate::dialect::{Demotion, DyadicScalar as Dyadic, MonadicScalar as Monadic, Residue};
use crate::error::Result;
use crate::number::{self, Elementary, Quad, Real, with_float};
use crate::primitive::Context;

/// What a relation gives when the left is less, equal and greater.
#[inline(always)]
pub fn relation(function: Dyadic) -> Option<[bool; 3]> {
    Some(match function {
        Dyadic::Less => [true, false, false],
        Dyadic::LessOrEqual => [true, true, false],
        Dyadic::Equal => [false, true, false],
        Dyadic::GreaterOrEqual => [false, true, true],
        Dyadic::Greater => [false, false, true],
        Dyadic::NotEqual => [true, false, true],
        _ => return None,
    })
}

/// What a relation or a logical function gives for `0 0`, `0 1`, `1 0` and `1 1`.
#[inline(always)]
pub(super) fn truth_table(function: Dyadic) -> Option<[bool; 4]> {
    match function {
        Dyadic::And => Some([false, false, false, true]),
        Dyadic::Or => Some([false, true, true, true]),
        Dyadic::Nand => Some([true, true, true, false]),
        Dyadic::Nor => Some([true, false, false, false]),
        _ => relation(function).map(|[less, equal, greater]| [equal, less, greater, equal]),
    }
}

#[inline(always)]
fn holds(relation: [bool; 3], order: Ordering) -> Value {
    Value::Bit(relation[(order as i8 + 1) as usize])
}

#[inline(always)]
pub(super) fn stored_integer(value: &Value) -> Option<i64> {
    match *value {
        Value::Int(int) => Some(int),
        Value::Bit(bit) => Some(bit.into()),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn integer_residue(modulus: i64, number: i64, rule: Residue) -> Option<i64> {
    let signed = rule != Residue::NonNegative;
    if modulus == 0 {
        return (signed || number >= 0).then_some(number);
    }
    // A short division is much the quicker on many processors.
    if let (Ok(modulus), Ok(number)) = (u32::try_from(modulus), u32::try_from(number)) {
        return Some((number % modulus).into());
    }
    let rest = number.checked_rem_euclid(modulus)?;
    Some(if signed && modulus < 0 && rest != 0 {
        rest + modulus
    } else {
        rest
    })
}

/// `None` for a function that gives truth values, or that lacks a setting.
#[inline(always)]
pub(super) fn of_floats<F: Real>(
    function: Dyadic,
    left: F,
    right: F,
    cx: &Context,
) -> Option<Outcome<F>> {
    Some(match function {
        Dyadic::Add => ranged(left.add(right)),
        Dyadic::Subtract => ranged(left.sub(right)),
        Dyadic::Multiply => ranged(left.mul(right)),
        Dyadic::Divide => real::divide(left, right, cx),
        Dyadic::Maximum => Ok(left.larger(right)),
        Dyadic::Minimum => Ok(left.smaller(right)),
        Dyadic::Power => real::power(left, right, cx),
        Dyadic::Logarithm => real::logarithm(left, right, cx),
        Dyadic::Binomial => real::binomial(left, right),
        Dyadic::Circle => real::circle(left, right, cx),
        Dyadic::Residue if cx.dialect.arithmetic.residue == Residue::Tolerant => {
            real::residue(left, right, cx.tolerance?, cx)
        }
        Dyadic::Residue => real::residue(left, right, 0.0, cx),
        _ => return None,
    })
}

/// The integer that holds a float exactly, if the dialect has one.
#[inline(always)]
pub(super) fn as_integer<F: Real>(number: F, cx: &Context) -> Option<i64> {
    let int = number.to_int();
    (int.abs() <= *cx.dialect.arithmetic.integers.end() && F::from_int(int) == number)
        .then_some(int)
}

#[inline(always)]
fn stored<F: Stored>(number: F, demote: bool, cx: &Context) -> Value {
    match demote.then(|| as_integer(number, cx)).flatten() {
        Some(int) => Value::Int(int),
        None => number.into_value(),
    }
}

#[inline(always)]
pub(super) fn float_result<F: Stored>(number: F, cx: &Context) -> Value {
    stored(
        number,
        cx.dialect.arithmetic.demotion == Demotion::Always,
        cx,
    )
}

fn complex_result(number: Complex64, cx: &Context) -> Value {
    if number.im != 0.0 {
        Value::complex(number)
    } else if let Some(Some(decimal)) = cx.decimal.then(|| Quad::from_f64(number.re)) {
        float_result(decimal, cx)
    } else {
        float_result(number.re, cx)
    }
}

fn boolean(value: &Value, cx: &Context) -> Result<bool> {
    boolean_at(value.elements(), 0, cx)
}

/// An element of a complex array is real if its imaginary part is zero.
fn is_complex(value: &Value, cx: &Context) -> bool {
    cx.dialect.arithmetic.complex
        && matches!(value.elements(), Elements::Complexes([number]) if number.im != 0.0)
}

/// A function of two items, which it pervades if they are arrays.
#[inline]
pub(super) fn dyadic(function: Dyadic, left: &Value, right: &Value, cx: &Context) -> Result<Value> {
    if let Some(result) = quick(function, left, right, cx) {
        Ok(result)
    } else if left.depth() == 0 && right.depth() == 0 {
        of_scalars(function, left, right, cx)
    } else {
        scalar::dyadic(function, left.clone(), right.clone(), cx)
    }
}

#[inline(never)]
fn of_scalars(function: Dyadic, left: &Value, right: &Value, cx: &Context) -> Result<Value> {
    let rules = &cx.dialect.arithmetic;
    if let Some(relation) = relation(function) {
        return Ok(holds(relation, order(relation, left, right, cx)?));
    }
    let is_divisibility =
        rules.divisors_and_multiples && matches!(function, Dyadic::And | Dyadic::Or);
    if let Some(table) = truth_table(function).filter(|_| !is_divisibility) {
        let index = 2 * usize::from(boolean(left, cx)?) + usize::from(boolean(right, cx)?);
        return Ok(Value::Bit(table[index]));
    }
    if !is_complex(left, cx) && !is_complex(right, cx) {
        let counts = stored_integer(left).and(stored_integer(right)).is_some()
            && function == Dyadic::Binomial;
        let demote = demotes(counts, cx);
        let outcome = with_real!(cx, F => {
            let (left, right) = (float_at::<F>(left.elements(), 0)?, float_at(right.elements(), 0)?);
            let outcome = match (of_floats(function, left, right, cx), function) {
                (Some(outcome), _) => outcome,
                (None, Dyadic::Or) => real::common_divisor(left, right, cx.tolerance()?),
                (None, Dyadic::And) => real::common_multiple(left, right, cx.tolerance()?),
                (None, _) => real::residue(left, right, cx.tolerance()?, cx),
            };
            outcome.map(|number| stored(number, demote, cx))
        });
        if !needs_complex(&outcome, cx) {
            return Ok(outcome?);
        }
    }
    let (left, right) = (
        complex_at(left.elements(), 0)?,
        complex_at(right.elements(), 0)?,
    );
    Ok(complex_result(
        complex::dyadic(function, left, right, cx)?,
        cx,
    ))
}

/// Whether a whole result is stored as an integer, given whether it is a count.
pub(super) fn demotes(counts: bool, cx: &Context) -> bool {
    match cx.dialect.arithmetic.demotion {
        Demotion::Never => false,
        Demotion::Counts => counts,
        Demotion::Always => true,
    }
}

fn needs_complex(outcome: &Outcome<Value>, cx: &Context) -> bool {
    cx.dialect.arithmetic.complex && matches!(outcome, Err(Fault::NotReal(..)))
}

/// The tolerant order of two simple scalars, as far as the relation needs it.
fn order(
    [less, _, greater]: [bool; 3],
    left: &Value,
    right: &Value,
    cx: &Context,
) -> Result<Ordering> {
    if less == greater {
        return Ok(if equal(left, right, cx)? {
            Ordering::Equal
        } else {
            Ordering::Less
        });
    }
    if let (Value::Char(left), Value::Char(right), Some(order)) =
        (left, right, cx.dialect.arithmetic.character_order)
    {
        return Ok(order(*left).cmp(&order(*right)));
    }
    with_real!(cx, F => {
        let (left, right) = (float_at::<F>(left.elements(), 0)?, float_at(right.elements(), 0)?);
        Ok(Tolerance::of(cx)?.order(left, right))
    })
}

/// A function of one item, which it pervades if that is an array.
pub(super) fn monadic(function: Monadic, value: &Value, cx: &Context) -> Result<Value> {
    if value.depth() == 0 {
        of_scalar(function, value, cx)
    } else {
        scalar::monadic(function, value.clone(), cx)
    }
}

#[inline(never)]
fn of_scalar(function: Monadic, value: &Value, cx: &Context) -> Result<Value> {
    let rules = &cx.dialect.arithmetic;
    let int = stored_integer(value);
    if let Some(result) = int
        .and_then(|int| of_integer(function, int))
        .filter(|int| rules.integers.contains(int))
    {
        return Ok(Value::Int(result));
    }
    match (function, value.kind()) {
        (Monadic::Not, _) => return Ok(Value::Bit(!boolean(value, cx)?)),
        (Monadic::Identity, Kind::Char | Kind::Nested) if rules.plus_takes_anything => {
            return Ok(value.clone());
        }
        (_, kind @ (Kind::Char | Kind::Nested)) => return Err(not_numeric(kind)),
        _ => {}
    }
    if !is_complex(value, cx) {
        let demote = match function {
            Monadic::Floor | Monadic::Ceiling => true,
            _ => demotes(function == Monadic::Factorial && int.is_some(), cx),
        };
        let outcome = with_real!(cx, F => {
            let number = float_at::<F>(value.elements(), 0)?;
            let outcome = match function {
                Monadic::Floor => Ok(Tolerance::of(cx)?.floor(number)),
                Monadic::Ceiling => Ok(Tolerance::of(cx)?.floor(number.negated()).negated()),
                _ => of_float(function, number, cx),
            };
            outcome.map(|number| stored(number, demote, cx))
        });
        if !needs_complex(&outcome, cx) {
            return Ok(outcome?);
        }
    }
    Ok(complex_result(
        complex::monadic(function, complex_at(value.elements(), 0)?, cx)?,
        cx,
    ))
}

/// `None` for a function that does not give integers.
#[inline(always)]
pub(super) fn of_integer(function: Monadic, int: i64) -> Option<i64> {
    match function {
        Monadic::Identity | Monadic::Floor | Monadic::Ceiling => Some(int),
        Monadic::Negate => Some(int.wrapping_neg()),
        Monadic::Signum => Some(int.signum()),
        Monadic::Magnitude => Some(int.wrapping_abs()),
        _ => None,
    }
}

/// Of the functions that need no tolerance and give no truth value.
#[inline(always)]
pub(super) fn of_float<F: Real>(function: Monadic, number: F, cx: &Context) -> Outcome<F> {
    match function {
        Monadic::Negate => ranged(number.negated().checked()),
        Monadic::Signum => Ok(real::signum(number)),
        Monadic::Reciprocal => real::divide(F::ONE, number, cx),
        Monadic::Exponential => ranged(number.elementary(Elementary::Exp)),
        Monadic::Logarithm => real::natural_logarithm(number),
        Monadic::Magnitude => ranged(number.magnitude().checked()),
        Monadic::Factorial => real::factorial(number),
        Monadic::PiTimes => ranged(number.pi_times()),
        Monadic::Identity | Monadic::Floor | Monadic::Ceiling | Monadic::Not => Ok(number),
    }
}

/// The largest float.
pub(super) fn largest(negated: bool, cx: &Context) -> Value {
    match cx.binary() {
        Some(format) => {
            with_float!(format, F => <F as number::Float>::MAX.negated_if(negated).into_value())
        }
        None => Quad::MAX.negated_if(negated).into_value(),
    }
}
