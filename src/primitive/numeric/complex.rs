//! The scalar functions of complex numbers, with principal values.
//!
//! No part is ever a negative zero, so a number on a branch cut is on its upper side.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64 as Complex;

use super::fault::{Fault, LOGARITHM_OF_ZERO, NEEDS_REAL, Outcome, POLE, ZERO_DIVISOR};
use super::real;
use super::tolerance::equal_complex;
use crate::dialect::{DyadicScalar, MonadicScalar};
use crate::error::Result;
use crate::primitive::Context;

const ZERO: Complex = Complex::ZERO;
const ONE: Complex = Complex::ONE;
const I: Complex = Complex::I;

pub(super) fn monadic(function: MonadicScalar, number: Complex, cx: &Context) -> Result<Complex> {
    Ok(finite(match function {
        MonadicScalar::Identity => number.conj(),
        MonadicScalar::Negate => -number,
        MonadicScalar::Signum if number == ZERO => ZERO,
        MonadicScalar::Signum => {
            let scaled = number / number.re.abs().max(number.im.abs());
            scaled / scaled.norm()
        }
        MonadicScalar::Reciprocal => divide(ONE, number, cx)?,
        MonadicScalar::Ceiling => -floor(-number, cx.tolerance()?),
        MonadicScalar::Floor => floor(number, cx.tolerance()?),
        MonadicScalar::Exponential => exp(number),
        MonadicScalar::Logarithm => ln(number)?,
        MonadicScalar::Magnitude => number.norm().into(),
        MonadicScalar::Factorial => ln_factorial(number)?.exp(),
        MonadicScalar::PiTimes => number * PI,
        MonadicScalar::Not => return Err(NEEDS_REAL.into()),
    })?)
}

/// Of the functions that give numbers, not truth values.
pub(super) fn dyadic(
    function: DyadicScalar,
    left: Complex,
    right: Complex,
    cx: &Context,
) -> Result<Complex> {
    Ok(finite(match function {
        DyadicScalar::Add => left + right,
        DyadicScalar::Subtract => left - right,
        DyadicScalar::Multiply => left * right,
        DyadicScalar::Divide => divide(left, right, cx)?,
        DyadicScalar::Power => power(left, right)?,
        DyadicScalar::Logarithm => divide(ln(right)?, ln(left)?, cx)?,
        DyadicScalar::Residue => residue(left, right, cx.tolerance()?),
        DyadicScalar::Binomial => binomial(left, right)?,
        DyadicScalar::Circle if left.im == 0.0 => circle(real::circle_number(left.re, cx)?, right),
        DyadicScalar::Or => common_divisor(left, right, cx)?,
        DyadicScalar::And if left == ZERO || right == ZERO => ZERO,
        DyadicScalar::And => left * nearest(quotient(right, common_divisor(left, right, cx)?)),
        _ => return Err(NEEDS_REAL.into()),
    })?)
}

pub(super) fn finite(number: Complex) -> Outcome<Complex> {
    if number.is_finite() {
        Ok(number + ZERO)
    } else {
        Err(Fault::Overflow)
    }
}

/// Scaled by a power of two, so that the square of the divisor neither overflows nor rounds more.
pub(super) fn quotient(dividend: Complex, divisor: Complex) -> Complex {
    const EXPONENT: u64 = 0x7FF << 52;
    if divisor.im == 0.0 {
        return dividend / divisor.re + ZERO;
    }
    let size = divisor
        .re
        .abs()
        .max(divisor.im.abs())
        .max(f64::MIN_POSITIVE);
    let scale = f64::from_bits(size.to_bits() & EXPONENT);
    (dividend / scale) / (divisor / scale) + ZERO
}

fn divide(dividend: Complex, divisor: Complex, cx: &Context) -> Outcome<Complex> {
    if divisor == ZERO {
        real::divide(dividend.l1_norm(), 0.0, cx).map(Complex::from)
    } else {
        Ok(quotient(dividend, divisor))
    }
}

/// Exact at whole quarter turns, so that `*○0J1` is ¯1.
fn exp(number: Complex) -> Complex {
    let quarters = number.im / FRAC_PI_2;
    if quarters.fract() == 0.0 && quarters.abs() < 1e6 {
        [ONE, I, -ONE, -I][(quarters as i64 & 3) as usize] * number.re.exp()
    } else {
        number.exp()
    }
}

fn ln(number: Complex) -> Outcome<Complex> {
    if number == ZERO {
        Err(LOGARITHM_OF_ZERO)
    } else {
        Ok(number.ln())
    }
}

/// By algebra, which is exact for a perfect square where the polar form is not.
fn sqrt(number: Complex) -> Complex {
    if number == ZERO {
        return ZERO;
    }
    let greater = ((number * 0.5).norm() + number.re.abs() * 0.5).sqrt();
    let lesser = number.im.abs() / (2.0 * greater);
    let (re, im) = if number.re >= 0.0 {
        (greater, lesser)
    } else {
        (lesser, greater)
    };
    Complex::new(re, if number.im < 0.0 { -im } else { im })
}

fn power(base: Complex, exponent: Complex) -> Outcome<Complex> {
    let whole = exponent.im == 0.0 && exponent.re.fract() == 0.0 && exponent.re.abs() <= 1e9;
    Ok(match exponent.re {
        _ if exponent == ZERO => ONE,
        re if base == ZERO && re > 0.0 => ZERO,
        _ if base == ZERO => return Err(ZERO_DIVISOR),
        0.5 if exponent.im == 0.0 => sqrt(base),
        re if whole && re > 0.0 => base.powu(re as u32),
        re if whole => quotient(ONE, base).powu(-re as u32),
        _ => exp(exponent * base.ln()),
    })
}

/// McDonnell's floor, which is never as far as 1 from the number.
fn floor(number: Complex, tolerance: f64) -> Complex {
    if equal_complex(number, nearest(number), tolerance) {
        return nearest(number);
    }
    let corner = Complex::new(number.re.floor(), number.im.floor());
    let part = number - corner;
    match part.re + part.im {
        sum if sum < 1.0 - tolerance => corner,
        _ if part.re > part.im => corner + ONE,
        _ => corner + I,
    }
}

fn nearest(number: Complex) -> Complex {
    Complex::new(number.re.round(), number.im.round())
}

pub(super) fn residue(modulus: Complex, number: Complex, tolerance: f64) -> Complex {
    if modulus == ZERO {
        return number;
    }
    let ratio = quotient(number, modulus);
    if equal_complex(ratio, nearest(ratio), tolerance) {
        ZERO
    } else {
        number - modulus * floor(ratio, tolerance)
    }
}

/// Euclid's algorithm. Of the four associates, the result is that in the first quadrant.
fn common_divisor(mut left: Complex, mut right: Complex, cx: &Context) -> Result<Complex> {
    let whole = left == nearest(left) && right == nearest(right);
    let tolerance = if whole { 0.0 } else { cx.tolerance()? };
    let slack = tolerance * left.norm().max(right.norm());
    while right != ZERO {
        cx.attention.poll()?;
        let rest = finite(left - right * nearest(quotient(left, right)))?;
        (left, right) = (right, if rest.norm() <= slack { ZERO } else { rest });
    }
    let associates = [left, left * I, -left, left * -I];
    Ok(associates
        .into_iter()
        .find(|number| number.re > 0.0 && number.im >= 0.0)
        .unwrap_or(ZERO))
}

fn is_pole(number: Complex) -> bool {
    number.im == 0.0 && number.re < 0.0 && number.re.fract() == 0.0
}

/// Some logarithm of the factorial: Stirling's series, reflected for the left half-plane.
fn ln_factorial(number: Complex) -> Outcome<Complex> {
    const STIRLING: [f64; 6] = [12.0, -360.0, 1260.0, -1680.0, 1188.0, -360_360.0 / 691.0];
    if is_pole(number) {
        return Err(POLE);
    }
    if number.re < -1.0 {
        return Ok(quotient(PI.into(), (-number * PI).sin()).ln() - ln_factorial(-number - ONE)?);
    }
    let (mut raised, mut product) = (number + ONE, ONE);
    while raised.l1_norm() < 16.0 {
        product *= raised;
        raised += ONE;
    }
    let inverse = quotient(ONE, raised);
    let series = STIRLING.iter().rfold(ZERO, |sum, divisor| {
        sum * inverse * inverse + divisor.recip()
    });
    Ok((raised - 0.5) * raised.ln() - raised + TAU.ln() / 2.0 + series * inverse - product.ln())
}

fn binomial(chosen: Complex, total: Complex) -> Outcome<Complex> {
    let rest = total - chosen;
    let is_count =
        |few: &Complex| few.im == 0.0 && few.re.fract() == 0.0 && (0.0..=100.0).contains(&few.re);
    if let Some(few) = [chosen, rest].into_iter().find(is_count) {
        let steps = (1..=few.re as u32).map(f64::from);
        return Ok(steps.fold(ONE, |result, step| result * (total - few + step) / step));
    }
    let above = ln_factorial(total)?;
    if is_pole(chosen) || is_pole(rest) {
        return Ok(ZERO);
    }
    Ok((above - ln_factorial(chosen)? - ln_factorial(rest)?).exp())
}

/// Built from two roots, as Kahan advises, so that nothing cancels far from the origin.
fn asin(number: Complex) -> Complex {
    let (below, above) = (sqrt(ONE - number), sqrt(ONE + number));
    let re = number.re.atan2((below * above).re);
    Complex::new(re, (below.conj() * above).im.asinh())
}

fn tanh(number: Complex) -> Complex {
    if number.re.abs() > 300.0 {
        number.re.signum().into()
    } else {
        number.tanh()
    }
}

fn atanh(number: Complex) -> Complex {
    quotient(ONE + number, ONE - number).ln() / 2.0
}

fn circle(function: i64, number: Complex) -> Complex {
    let square = number * number;
    match function {
        0 => sqrt(ONE - square),
        1 => number.sin(),
        2 => number.cos(),
        3 => -I * tanh(I * number),
        4 => sqrt(ONE + square),
        5 => number.sinh(),
        6 => number.cosh(),
        7 => tanh(number),
        8 => sqrt(-ONE - square),
        9 => number.re.into(),
        10 => number.norm().into(),
        11 => number.im.into(),
        12 => number.arg().into(),
        -1 => asin(number),
        -2 => FRAC_PI_2 - asin(number),
        -3 => -I * atanh(I * number),
        -4 if number == -ONE => ZERO,
        -4 => (number + ONE) * sqrt(quotient(number - ONE, number + ONE)),
        -5 => -I * asin(I * number),
        -6 => {
            let (below, above) = (sqrt(number - ONE), sqrt(number + ONE));
            Complex::new(
                (below.conj() * above).re.asinh(),
                2.0 * below.im.atan2(above.re),
            )
        }
        -7 => atanh(number),
        -8 => -sqrt(-ONE - square),
        -9 => number,
        -10 => number.conj(),
        -11 => number * I,
        _ => exp(number * I),
    }
}
