//! The numbers of the CDC STAR-100: 47 significant bits, and magnitudes from 2*¯28626 to 2*28718.
//!
//! They are packed as a sign, 16 bits of exponent and a normalised fraction, which is not the
//! machine's own layout. A result is the exact one, cut toward zero.

use bytemuck::{Pod, Zeroable};

use super::float::SIGN;
use super::{Float, Format, Wide};

const BITS: i64 = 47;
const FRACTION: u64 = (1 << BITS) - 1;
const EXCESS: i64 = 28625;
const GREATEST_EXPONENT: i64 = 28718;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Star(u64);

impl Star {
    /// The machine's two's complement reaches one step further on the negative side.
    const MIN: Self = Self(SIGN | Self::power_of_two(GREATEST_EXPONENT).0);

    const fn power_of_two(power: i64) -> Self {
        Self(((power + 1 + EXCESS) as u64) << BITS | 1 << (BITS - 1))
    }

    #[inline(always)]
    fn exponent(self) -> i64 {
        (self.0 << 1 >> (BITS + 1)) as i64 - EXCESS
    }

    #[inline(always)]
    fn fraction(self) -> u64 {
        self.0 & FRACTION
    }

    /// The number `bits` ÷ 2*64 × 2*`exponent`.
    #[inline(always)]
    fn normalise(sign: u64, exponent: i64, bits: u64) -> Self {
        let zeros = (bits | 1).leading_zeros();
        let biased = exponent - i64::from(zeros) + EXCESS;
        if bits == 0 || biased < 0 {
            return Self::ZERO;
        }
        let biased = biased.min(GREATEST_EXPONENT + EXCESS + 2) as u64;
        Self(sign | biased << BITS | bits << zeros >> (64 - BITS))
    }
}

impl Float for Star {
    const FORMAT: Format = Format::Star;
    const ZERO: Self = Self(0);
    const ONE: Self = Self::power_of_two(0);
    const HALF: Self = Self::power_of_two(-1);
    const MAX: Self = Self(((GREATEST_EXPONENT + EXCESS) as u64) << BITS | FRACTION);
    const EPSILON: Self = Self::power_of_two(1 - BITS);

    #[inline(always)]
    fn is_valid(self) -> bool {
        self.0 & !SIGN <= Self::MAX.0 || self == Self::MIN
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        let (large, small) = if self.0 << 1 < other.0 << 1 {
            (other, self)
        } else {
            (self, other)
        };
        let shift = (large.exponent() - small.exponent()).min(63);
        let (augend, addend) = (large.fraction() << 16, small.fraction() << 16);
        let sum = if (self.0 ^ other.0) & SIGN == 0 {
            augend + (addend >> shift)
        } else {
            augend - addend.div_ceil(1 << shift)
        };
        Self::normalise(large.0 & SIGN, large.exponent() + 1, sum)
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        let product =
            (u128::from(self.fraction()) * u128::from(other.fraction())) >> (2 * BITS - 64);
        let exponent = self.exponent() + other.exponent();
        Self::normalise((self.0 ^ other.0) & SIGN, exponent, product as u64)
    }

    #[inline]
    fn over(self, other: Self) -> Self {
        if other.fraction() == 0 {
            return Self(!SIGN);
        }
        let quotient = (u128::from(self.fraction()) << 63) / u128::from(other.fraction());
        let exponent = self.exponent() - other.exponent() + 1;
        Self::normalise((self.0 ^ other.0) & SIGN, exponent, quotient as u64)
    }

    #[inline]
    fn whole_part(self) -> Self {
        match self.exponent() {
            ..=0 => Self::ZERO,
            places => Self(self.0 & !(FRACTION >> places.min(BITS))),
        }
    }

    #[inline]
    fn from_int(int: i64) -> Self {
        Self::normalise(int as u64 & SIGN, 64, int.unsigned_abs())
    }

    #[inline]
    fn to_int(self) -> i64 {
        self.to_wide().to_int()
    }

    #[inline]
    fn to_wide(self) -> Wide {
        let power = self.exponent() - BITS;
        Wide::new(self.is_negative(), self.fraction().into(), power as i32)
    }

    #[inline]
    fn from_wide(wide: Wide) -> Option<Self> {
        let sign = u64::from(wide.negative) << 63;
        Self::normalise(sign, wide.exponent.into(), (wide.fraction >> 64) as u64).checked()
    }
}
