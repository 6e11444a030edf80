//! A float of 128 bits with an exponent to spare. It holds a number of any format exactly, so
//! conversions pass through it, and it is the working precision of the elementary functions.
//!
//! Operations truncate, and are good to a few units of the last bit.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The number `fraction` ÷ 2*128 × 2*`exponent`. Unless it is zero, the top bit is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wide {
    pub(super) negative: bool,
    pub(super) exponent: i32,
    pub(super) fraction: u128,
}

/// The upper half of a product, to within two units.
#[inline(always)]
pub(super) const fn high_product(left: u128, right: u128) -> u128 {
    let (left_high, left_low) = (left >> 64, left as u64 as u128);
    let (right_high, right_low) = (right >> 64, right as u64 as u128);
    left_high * right_high + ((left_high * right_low) >> 64) + ((left_low * right_high) >> 64)
}

impl Wide {
    /// Its exponent is below every other, so that addition needs no case for it.
    pub const ZERO: Self = Self {
        negative: false,
        exponent: -(1 << 28),
        fraction: 0,
    };
    pub const ONE: Self = Self::new(false, 1, 0);

    /// The number `count` × 2*`power`.
    #[inline(always)]
    pub const fn new(negative: bool, count: u128, power: i32) -> Self {
        if count == 0 {
            return Self::ZERO;
        }
        let zeros = count.leading_zeros();
        Self {
            negative,
            exponent: power + 128 - zeros as i32,
            fraction: count << zeros,
        }
    }

    #[inline]
    pub const fn from_int(int: i64) -> Self {
        Self::new(int < 0, int.unsigned_abs() as u128, 0)
    }

    /// Of a finite double.
    #[inline]
    pub fn from_f64(number: f64) -> Self {
        let bits = number.to_bits();
        let biased = (bits >> 52 & 0x7FF) as i32;
        let count = bits & ((1 << 52) - 1) | u64::from(biased != 0) << 52;
        Self::new(number < 0.0, count.into(), biased.max(1) - 1075)
    }

    /// The nearest double, which may be infinite.
    #[inline]
    pub fn to_f64(self) -> f64 {
        let power_of_two = |power: i32| f64::from_bits(((power + 1023) as u64) << 52);
        let leading = (self.fraction >> 65) as i64 | i64::from(self.fraction << 63 != 0);
        let power = (self.exponent - 63).clamp(-2000, 2000);
        let magnitude = leading as f64 * power_of_two(power / 2) * power_of_two(power - power / 2);
        if self.negative {
            0.0 - magnitude
        } else {
            magnitude
        }
    }

    /// The whole part, saturating.
    #[inline]
    pub fn to_int(self) -> i64 {
        let magnitude = self.whole_magnitude().min(i64::MAX as u128) as i64;
        if self.negative { -magnitude } else { magnitude }
    }

    /// The magnitude of the whole part, saturating.
    #[inline]
    pub(super) fn whole_magnitude(self) -> u128 {
        match self.exponent {
            ..=0 => 0,
            places @ 1..=128 => self.fraction >> (128 - places),
            _ => u128::MAX,
        }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.fraction == 0
    }

    /// Of a whole number.
    pub(super) fn is_odd(self) -> bool {
        self.exponent <= 128 && self.whole_magnitude() & 1 == 1
    }

    /// The powers of two that bound the number's bits: it is a multiple of the first, and is
    /// smaller than the second. `None` for zero.
    #[inline]
    pub fn bit_span(self) -> Option<(i32, i32)> {
        let lowest = self.exponent - 128 + self.fraction.trailing_zeros() as i32;
        (!self.is_zero()).then_some((lowest, self.exponent))
    }

    #[inline]
    pub fn abs(self) -> Self {
        Self {
            negative: false,
            ..self
        }
    }

    /// Times 2*`power`.
    #[inline]
    pub fn scaled(self, power: i32) -> Self {
        if self.is_zero() {
            self
        } else {
            Self {
                exponent: self.exponent + power,
                ..self
            }
        }
    }

    /// Enlarged by one part in 2*`bits`, so that a result which should be exact, and fell short
    /// by the error of its calculation, is not then truncated to the number below.
    #[inline]
    pub(super) fn nudged(self, bits: i32) -> Self {
        self + self.scaled(-bits)
    }

    pub(super) fn power_of_ten(power: i32) -> Self {
        let mut base = if power < 0 {
            Self::new(false, u128::MAX / 5 * 4 + 1, -131)
        } else {
            Self::from_int(10)
        };
        let (mut result, mut rest) = (Self::ONE, power.unsigned_abs());
        while rest != 0 {
            if rest & 1 == 1 {
                result = result * base;
            }
            base = base * base;
            rest >>= 1;
        }
        result
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            negative: !self.negative && !self.is_zero(),
            ..self
        }
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let swap = (self.exponent, self.fraction) < (other.exponent, other.fraction);
        let (large, small) = if swap { (other, self) } else { (self, other) };
        let shift = (large.exponent - small.exponent) as u32 + 1;
        let (augend, addend) = (large.fraction >> 1, small.fraction.unbounded_shr(shift));
        let sum = if self.negative == other.negative {
            augend + addend
        } else {
            augend - addend
        };
        Self::new(large.negative, sum, large.exponent - 127)
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = high_product(self.fraction, other.fraction);
        Self::new(
            self.negative != other.negative,
            product,
            self.exponent + other.exponent - 128,
        )
    }
}

impl Div for Wide {
    type Output = Self;

    /// The divisor is not zero. One step of Newton's method doubles the 63 bits of a first guess.
    #[inline]
    fn div(self, other: Self) -> Self {
        let guess = u128::MAX / (other.fraction >> 64).max(1);
        let reciprocal = Self::new(other.negative, guess, -64 - other.exponent);
        let quotient = self * reciprocal;
        quotient + (self - quotient * other) * reciprocal
    }
}
