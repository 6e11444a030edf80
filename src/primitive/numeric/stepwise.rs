//! XM6's algorithms for residue, power, logarithm, factorial and binomial, step for step.
//!
//! Every step truncates, so the order of the steps decides the last digit. The caller has tested
//! the domain; `None` is overflow.

use crate::number::{self, Elementary, Float, Hex};

const ONE: Hex = Hex::ONE;

/// The remainder of two positive numbers, and whether it must be taken from the divisor.
pub(super) fn remainder(dividend: Hex, divisor: Hex) -> Option<(Hex, bool)> {
    let head = divisor.short();
    let tail = divisor.minus(head);
    let (mut rest, mut flipped) = (dividend, false);
    while !rest.below(divisor) {
        let quotient = rest.div(divisor)?.whole_part().short();
        let reduced = rest.sub(head.mul(quotient)?)?.sub(tail.mul(quotient)?)?;
        rest = reduced.magnitude();
        flipped ^= reduced.is_negative();
    }
    Some((rest, flipped))
}

/// The count of multiplications that a positive exponent is taken for. Only six digits are
/// looked at, so `2*2.0000005` is 4.
pub(super) fn small_exponent(exponent: Hex) -> Option<i64> {
    let short = exponent.short();
    (short.is_whole() && short.to_int() <= 1534).then(|| short.to_int())
}

pub(super) fn repeated_product(mut base: Hex, mut count: i64) -> Option<Hex> {
    let mut product = ONE;
    loop {
        if count & 1 == 1 {
            product = product.mul(base)?;
        }
        count >>= 1;
        if count == 0 {
            return Some(product);
        }
        base = base.mul(base)?;
    }
}

/// Of a positive base.
pub(super) fn power(base: Hex, exponent: Hex) -> Option<Hex> {
    Elementary::Exp.of(Elementary::Ln.of(base)?.mul(exponent)?)
}

pub(super) fn logarithm(base: Hex, number: Hex) -> Option<Hex> {
    let divisor = if base == Hex::from_int(2) {
        Hex(0x40B1_7217_F7D1_CF7A)
    } else if base == Hex::from_int(10) {
        Hex(0x4124_D763_776A_AA2B)
    } else {
        Elementary::Ln.of(base)?
    };
    Elementary::Ln.of(number)?.div(divisor)
}

pub(super) fn factorial(number: Hex) -> Option<Hex> {
    let (mut factor, mut product) = (number, ONE);
    if number.is_negative() {
        while factor.is_negative() {
            factor = factor.plus(ONE);
            product = product.mul(factor)?;
        }
        return number::factorial(factor)?.mul(ONE.div(product)?);
    }
    while ONE.below(factor) {
        product = product.mul(factor)?;
        factor = factor.minus(ONE);
    }
    product.mul(number::factorial(factor)?)
}

/// `chosen!total`, where neither of them, nor their difference, is a negative integer.
pub(super) fn binomial(chosen: Hex, mut total: Hex) -> Option<Hex> {
    let mut many = chosen.larger(total.sub(chosen)?);
    if chosen.is_whole() && total.is_whole() {
        let mut steps = (1..=total.minus(many).to_int()).map(Hex::from_int);
        return steps.try_fold(ONE, |result, step| result.mul(many.plus(step))?.div(step));
    }
    if many.larger(total).to_int() >= 100_000 {
        return None;
    }
    let mut ratio = ONE;
    while many.larger(total).to_int() >= 55 {
        ratio = ratio.mul(total)?.div(many)?;
        total = total.minus(ONE);
        many = many.minus(ONE);
    }
    let leading = factorial(total)?.div(factorial(many)?)?;
    leading.mul(ratio.div(factorial(total.minus(many))?)?)
}
