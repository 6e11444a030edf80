//! The scalar functions of real floats: their domains and special cases, in any format.

use super::coerce::near_integer;
use super::fault::{EVEN_ROOT, Fault, LOGARITHM_OF_ZERO, Outcome, POLE, ZERO_DIVISOR, ranged};
use super::stepwise;
use crate::dialect::Residue;
use crate::error::ErrorKind;
use crate::number::{Elementary, Hex, Real};
use crate::primitive::Context;

/// The result of an algorithm for hexadecimal floats, which `F` is known to be.
#[inline(always)]
fn from_hex<F: Real>(result: Option<Hex>) -> Outcome<F> {
    ranged(result).map(F::from_hex)
}

fn indeterminate<F: Real>(cause: &'static str, cx: &Context) -> Outcome<F> {
    if cx.dialect.arithmetic.indeterminate_is_one {
        Ok(F::ONE)
    } else {
        Err(Fault::Undefined(cause))
    }
}

#[inline(always)]
pub(super) fn signum<F: Real>(number: F) -> F {
    if number.is_zero() {
        F::ZERO
    } else {
        F::ONE.negated_if(number.is_negative())
    }
}

#[inline]
pub(super) fn divide<F: Real>(dividend: F, divisor: F, cx: &Context) -> Outcome<F> {
    if !divisor.is_zero() {
        ranged(dividend.div(divisor))
    } else if cx.zero_quotient {
        Ok(F::ZERO)
    } else if dividend.is_zero() {
        indeterminate("0÷0 has no value", cx)
    } else {
        Err(ZERO_DIVISOR)
    }
}

/// A `tolerance` of 0 gives the exact residue.
pub(super) fn residue<F: Real>(modulus: F, number: F, tolerance: f64, cx: &Context) -> Outcome<F> {
    let signed = cx.dialect.arithmetic.residue != Residue::NonNegative;
    if modulus.is_zero() {
        return if signed || !number.is_negative() {
            Ok(number)
        } else {
            Err(NEGATIVE_RESIDUE)
        };
    }
    let (divisor, dividend) = (modulus.magnitude(), number.magnitude());
    let (rest, flipped) = match (dividend.as_hex(), divisor.as_hex()) {
        (Some(dividend), Some(divisor)) => {
            let (rest, flipped) = ranged(stepwise::remainder(dividend, divisor))?;
            (F::from_hex(rest), flipped)
        }
        _ => (ranged(dividend.remainder(divisor))?, false),
    };
    let negative = signed && modulus.is_negative();
    let opposed = (number.is_negative() != negative) != flipped;
    let result = if opposed && !rest.is_zero() {
        divisor.minus(rest)
    } else {
        rest
    };
    if tolerance > 0.0 {
        let distance = rest.smaller(divisor.minus(rest));
        if !fraction_of(dividend, tolerance).below(distance) || result == divisor {
            return Ok(F::ZERO);
        }
    }
    Ok(result.negated_if(negative))
}

#[inline]
fn fraction_of<F: Real>(number: F, fraction: f64) -> F {
    F::from_f64(fraction).map_or(F::ZERO, |fraction| fraction.times(number))
}

pub(super) const NEGATIVE_RESIDUE: Fault =
    Fault::Undefined("a negative number has no residue modulo 0");

#[inline]
pub(super) fn power<F: Real>(mut base: F, mut exponent: F, cx: &Context) -> Outcome<F> {
    if exponent.is_zero() {
        return if base.is_zero() {
            indeterminate("0*0 has no value", cx)
        } else {
            Ok(F::ONE)
        };
    }
    if base.is_zero() {
        return if exponent.is_negative() {
            Err(ZERO_DIVISOR)
        } else {
            Ok(F::ZERO)
        };
    }
    if exponent.is_negative() && base.as_hex().is_some() {
        (base, exponent) = (ranged(F::ONE.div(base))?, exponent.negated());
    }
    if exponent == F::HALF {
        return root(base);
    }
    if exponent == F::from_int(2) {
        return ranged(base.mul(base));
    }
    let hex = base.as_hex().zip(exponent.as_hex());
    if let Some((base, exponent)) = hex
        && let Some(count) = stepwise::small_exponent(exponent)
    {
        return from_hex(stepwise::repeated_product(base, count));
    }
    let negative = base.is_negative() && keeps_sign(exponent.magnitude(), cx)?;
    let magnitude = match hex {
        Some((base, exponent)) => from_hex(stepwise::power(base.magnitude(), exponent))?,
        None => ranged(base.magnitude().power(exponent))?,
    };
    Ok(magnitude.negated_if(negative))
}

/// Whether a negative number stays negative under a positive exponent. XM6 expands the exponent
/// as a continued fraction until what is left is within its error; an irrational counts as odd.
fn keeps_sign<F: Real>(exponent: F, cx: &Context) -> Outcome<bool> {
    if exponent.is_whole() {
        return Ok(exponent.is_odd());
    }
    if !cx.dialect.arithmetic.odd_roots {
        return Err(EVEN_ROOT);
    }
    let proper = exponent.below(F::ONE);
    // Whether the numerator and the denominator are odd, in the last two convergents.
    let (mut earlier, mut latest) = ((proper, !proper), (!proper, proper));
    let (mut rest, mut error) = (exponent, F::EPSILON);
    for step in 0..10 {
        let mut value = exponent;
        if proper || step > 0 {
            value = ranged(F::ONE.div(rest))?;
            error = ranged(error.mul(value))?;
        }
        error = ranged(error.mul(value))?.plus(F::EPSILON);
        let term = value.whole_part();
        rest = value.minus(term);
        let odd = term.is_odd();
        (earlier, latest) = (
            latest,
            (earlier.0 ^ (odd & latest.0), earlier.1 ^ (odd & latest.1)),
        );
        if !error.below(rest) {
            return if latest.1 {
                Ok(latest.0)
            } else {
                Err(EVEN_ROOT)
            };
        }
    }
    Ok(true)
}

#[inline]
fn root<F: Real>(number: F) -> Outcome<F> {
    if number.is_negative() {
        Err(EVEN_ROOT)
    } else {
        ranged(number.elementary(Elementary::Sqrt))
    }
}

#[inline]
fn positive<F: Real>(number: F) -> Outcome<F> {
    if number.is_zero() {
        Err(LOGARITHM_OF_ZERO)
    } else if number.is_negative() {
        Err(Fault::NotReal(
            ErrorKind::Domain,
            "a negative number has no logarithm",
        ))
    } else {
        Ok(number)
    }
}

#[inline]
pub(super) fn natural_logarithm<F: Real>(number: F) -> Outcome<F> {
    ranged(positive(number)?.elementary(Elementary::Ln))
}

pub(super) fn logarithm<F: Real>(base: F, number: F, cx: &Context) -> Outcome<F> {
    let (base, number) = (positive(base)?, positive(number)?);
    match (base.as_hex(), number.as_hex()) {
        _ if base == F::ONE && number == F::ONE => indeterminate("1⍟1 has no value", cx),
        _ if base == F::ONE => Err(Fault::Undefined("1 is no base for a logarithm")),
        (Some(base), Some(number)) => from_hex(stepwise::logarithm(base, number)),
        _ => ranged(number.logarithm(base)),
    }
}

fn is_pole<F: Real>(number: F) -> bool {
    number.is_negative() && number.is_whole()
}

pub(super) fn factorial<F: Real>(number: F) -> Outcome<F> {
    match number.as_hex() {
        _ if is_pole(number) => Err(POLE),
        Some(hex) => from_hex(stepwise::factorial(hex)),
        None => ranged(number.factorial()),
    }
}

pub(super) fn binomial<F: Real>(chosen: F, total: F) -> Outcome<F> {
    let hex = chosen.as_hex().zip(total.as_hex());
    if hex.is_some() && chosen.magnitude().larger(total.magnitude()).to_int() >= 1 << 55 {
        return Err(Fault::Overflow);
    }
    let rest = ranged(total.sub(chosen))?;
    // At a pole of the numerator the value is a limit, which reflects to a positive total.
    let reflected = |chosen: F, other: F| {
        Ok(binomial(chosen, other.negated().minus(F::ONE))?.negated_if(chosen.is_odd()))
    };
    match (is_pole(chosen), is_pole(total), is_pole(rest)) {
        (_, true, _) if !chosen.is_whole() => Err(POLE),
        (false, true, _) => reflected(chosen, rest),
        (true, true, false) => reflected(rest, chosen),
        (true, _, _) | (_, _, true) => Ok(F::ZERO),
        (false, false, false) => match hex {
            Some((chosen, total)) => from_hex(stepwise::binomial(chosen, total)),
            None => ranged(chosen.binomial(total)),
        },
    }
}

/// The number of a circle function, from the left argument of `○`.
#[inline]
pub(super) fn circle_number<F: Real>(selector: F, cx: &Context) -> Outcome<i64> {
    let whole = match selector.as_hex() {
        _ if selector.is_whole() => Some(selector.to_int()),
        Some(hex) => {
            let nearest = hex.nearest_whole();
            (!Hex::HALF.units(1023).below(hex.minus(nearest).magnitude())).then(|| nearest.to_int())
        }
        None => near_integer(selector, cx),
    };
    let most = if cx.dialect.arithmetic.complex { 12 } else { 7 };
    match whole {
        Some(whole) if whole.abs() <= most => Ok(whole),
        Some(_) => Err(Fault::Outside("there is no circle function of that number")),
        None => Err(Fault::Undefined(
            "the left argument of ○ must be an integer",
        )),
    }
}

pub(super) fn circle<F: Real>(selector: F, number: F, cx: &Context) -> Outcome<F> {
    const NOT_REAL: Fault = Fault::NotReal(
        ErrorKind::Range,
        "this circle function has no real value there",
    );
    let rules = &cx.dialect.arithmetic;
    let (one, size) = (F::ONE, number.magnitude());
    let function = match circle_number(selector, cx)? {
        -2..=0 | -7 if one.below(size) => return Err(NOT_REAL),
        -4 if size.below(one) => return Err(NOT_REAL),
        -6 if number.below(one) => return Err(NOT_REAL),
        -7 if size == one => return Err(Fault::Outside("¯7○ is infinite at 1 and ¯1")),
        0 => return root(one.minus(number).times(one.plus(number))),
        function @ (4 | -4) => {
            let side = match function {
                _ if size.to_int() >= 80_000_000_000_000_000 => size,
                4 => root(one.minus(number).plus(number.times(one.plus(number))))?,
                _ => root(number.minus(one).times(number.plus(one)))?,
            };
            return Ok(side.negated_if(function == -4 && rules.complex && number.is_negative()));
        }
        3 if rules.tangent_has_fuzzy_poles && is_near_pole(number, cx) => {
            return Err(Fault::Undefined("the tangent is infinite there"));
        }
        9 | -9 | -10 => return Ok(number),
        10 => return Ok(size),
        12 if number.is_negative() => return ranged(one.pi_times()),
        11 | 12 => return Ok(F::ZERO),
        1 => Elementary::Sin,
        2 => Elementary::Cos,
        3 => Elementary::Tan,
        5 => Elementary::Sinh,
        6 => Elementary::Cosh,
        7 => Elementary::Tanh,
        -1 => Elementary::Asin,
        -2 => Elementary::Acos,
        -3 => Elementary::Atan,
        -5 => Elementary::Asinh,
        -6 => Elementary::Acosh,
        -7 => Elementary::Atanh,
        _ => return Err(NOT_REAL),
    };
    ranged(number.elementary(function))
}

fn is_near_pole<F: Real>(angle: F, cx: &Context) -> bool {
    let slack = cx.tolerance.unwrap_or(0.0) * std::f64::consts::FRAC_PI_2;
    angle
        .elementary(Elementary::Cos)
        .is_some_and(|cosine| cosine.to_f64().abs() <= slack)
}

/// Euclid's algorithm. Unless both are whole, a remainder within the tolerance ends it.
pub(super) fn common_divisor<F: Real>(left: F, right: F, tolerance: f64) -> Outcome<F> {
    let greater = left.magnitude().larger(right.magnitude());
    let (mut divisor, mut rest) = (greater, left.magnitude().smaller(right.magnitude()));
    let exact = left.is_whole() && right.is_whole();
    let slack = fraction_of(greater, if exact { 0.0 } else { tolerance });
    while !rest.is_zero() {
        let next = ranged(divisor.remainder(rest))?;
        let next = next.smaller(rest.minus(next));
        (divisor, rest) = (rest, if slack.below(next) { next } else { F::ZERO });
    }
    // The remainders have gathered the error of the arguments, which one division takes out.
    let parts = greater.div(divisor).filter(|_| !exact);
    Ok(parts.map_or(divisor, |parts| greater.over(parts.nearest_whole())))
}

pub(super) fn common_multiple<F: Real>(left: F, right: F, tolerance: f64) -> Outcome<F> {
    if left.is_zero() || right.is_zero() {
        return Ok(F::ZERO);
    }
    let parts = ranged(right.div(common_divisor(left, right, tolerance)?))?;
    ranged(left.mul(parts.nearest_whole()))
}
