//! Tolerant comparison, and the floor that goes with it.

use std::cmp::Ordering;

use num_complex::Complex64;

use super::coerce::{complex_at, float_at};
use super::element::stored_integer;
use super::stored::with_real;
use crate::array::{Kind, Value};
use crate::dialect::{Comparison, IntegerTest};
use crate::error::Result;
use crate::number::Real;
use crate::primitive::Context;

/// The tolerance in force, made ready for a loop over floats of one type.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance<F> {
    rule: Comparison,
    fuzz: i64,
    relative: F,
    /// The least magnitude that the tolerance is taken of.
    least_scale: F,
    /// What floor allows, however small the number.
    absolute: F,
}

/// Two numbers that are equal differ by less than `relative` times the sum of `floor` and the
/// larger magnitude.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    pub relative: f64,
    pub floor: f64,
}

impl<F: Real> Tolerance<F> {
    /// Fails if the tolerance has no valid value.
    #[inline]
    pub fn of(cx: &Context) -> Result<Self> {
        let rules = &cx.dialect.arithmetic;
        let mut tolerance = Self {
            rule: rules.comparison,
            fuzz: cx.fuzz.max(0),
            relative: F::ZERO,
            least_scale: F::ZERO,
            absolute: F::ZERO,
        };
        if tolerance.counts_digits() {
            return Ok(tolerance);
        }
        tolerance.relative = F::from_f64(cx.tolerance()?).unwrap_or(F::ZERO);
        tolerance.absolute = tolerance.relative;
        if rules.comparison == Comparison::RelativeAboveOne {
            tolerance.least_scale = F::ONE;
            if let IntegerTest::Absolute(distance) = rules.integer_test {
                tolerance.absolute = F::from_f64(distance).unwrap_or(F::ZERO);
            }
        }
        Ok(tolerance)
    }

    pub fn spread(&self) -> Spread {
        /// Far above the differences that underflow in any format.
        const LEAST_FLOOR: f64 = 1.0 / (1_u128 << 70) as f64;
        let relative = if self.counts_digits() {
            self.fuzz as f64 * f64::EPSILON
        } else {
            self.relative.to_f64()
        };
        Spread {
            relative: relative + 16.0 * F::EPSILON.to_f64(),
            floor: self.least_scale.to_f64().max(LEAST_FLOOR),
        }
    }

    #[inline(always)]
    fn counts_digits(&self) -> bool {
        F::ZERO.as_hex().is_some() && self.rule == Comparison::LastDigit
    }

    /// Under a relative tolerance, the numbers that equal a given one form an interval around it.
    /// Under XM6's fuzz there may be a second, from the next power of 16, where the fuzz is wider.
    #[inline(always)]
    pub fn equal(&self, left: F, right: F) -> bool {
        if let (true, Some(left), Some(right)) =
            (self.counts_digits(), left.as_hex(), right.as_hex())
        {
            return left.within(right, self.fuzz);
        }
        let one_sided = self.rule == Comparison::RelativeToRight;
        let scale = if one_sided { F::ZERO } else { left.magnitude() };
        let scale = scale.larger(right.magnitude()).larger(self.least_scale);
        let difference = left.minus(right);
        difference.is_valid() & !self.relative.times(scale).below(difference.magnitude())
    }

    #[inline(always)]
    pub(super) fn order(&self, left: F, right: F) -> Ordering {
        if self.equal(left, right) {
            Ordering::Equal
        } else if left.below(right) {
            Ordering::Less
        } else {
            Ordering::Greater
        }
    }

    #[inline(always)]
    pub(super) fn floor(&self, number: F) -> F {
        if let (true, Some(number)) = (self.counts_digits(), number.as_hex()) {
            return F::from_hex(number.fuzzy_floor(self.fuzz));
        }
        let floor = number.round_down();
        let next = floor.plus(F::ONE);
        let gap = next.minus(number);
        let rises = if self.rule == Comparison::RelativeToRight {
            !self.absolute.below(gap)
        } else {
            let slack = self
                .relative
                .times(number.magnitude())
                .larger(self.absolute);
            !slack.smaller(F::HALF).below(gap)
        };
        if rises & (floor != number) {
            next
        } else {
            floor
        }
    }
}

pub(super) fn equal_complex(left: Complex64, right: Complex64, tolerance: f64) -> bool {
    // Halving keeps the magnitudes of the largest numbers finite.
    let (left, right) = (left * 0.5, right * 0.5);
    (left - right).norm() <= tolerance * left.norm().max(right.norm())
}

/// Whether integers of up to this magnitude are equal only when they are the same.
#[inline]
pub fn integers_are_exact(magnitude: impl FnOnce() -> u64, cx: &Context) -> bool {
    cx.dialect.arithmetic.comparison != Comparison::RelativeToRight
        || cx
            .tolerance
            .is_some_and(|tolerance| tolerance * (magnitude() as f64) < 0.5)
}

/// The tolerant `=` of two simple scalars.
pub fn equal(left: &Value, right: &Value, cx: &Context) -> Result<bool> {
    if let (Some(left), Some(right)) = (stored_integer(left), stored_integer(right))
        && integers_are_exact(|| right.unsigned_abs(), cx)
    {
        return Ok(left == right);
    }
    let (left_elements, right_elements) = (left.elements(), right.elements());
    Ok(match (left.kind(), right.kind()) {
        (Kind::Char | Kind::Nested, _) | (_, Kind::Char | Kind::Nested) => left == right,
        (Kind::Complex, _) | (_, Kind::Complex) => equal_complex(
            complex_at(left_elements, 0)?,
            complex_at(right_elements, 0)?,
            cx.tolerance()?,
        ),
        _ => with_real!(cx, F => {
            Tolerance::<F>::of(cx)?.equal(float_at(left_elements, 0)?, float_at(right_elements, 0)?)
        }),
    })
}
