//! System/360 long floating point, as revised in 1968: a sign, an exponent of 16 in excess 64,
//! and 14 hexadecimal digits. Nothing is rounded, and addition keeps one guard digit.
//!
//! Every operation is straight-line integer code, whose choices compile to conditional moves.

use bytemuck::{Pod, Zeroable};

use super::float::SIGN;
use super::{Float, Format, Wide};

const FRACTION: u64 = (1 << 56) - 1;
const HALF_FRACTION: u64 = (1 << 28) - 1;
const EXCESS: i64 = 64;
/// The fuzz of XM6's test for an integer, which `SETFUZZ` does not change.
const INTEGER_FUZZ: i64 = 1023;

/// Always normalised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Hex(pub u64);

/// Of an integer below 2*52. Unlike a cast, it vectorises.
#[inline(always)]
fn exact_double(int: u64) -> f64 {
    const BIAS: f64 = (1_u64 << 52) as f64;
    f64::from_bits(BIAS.to_bits() | int) - BIAS
}

impl Hex {
    /// The power of 16, in excess 64.
    #[inline(always)]
    fn characteristic(self) -> i64 {
        (self.0 >> 56 & 0x7F) as i64
    }

    #[inline(always)]
    fn fraction(self) -> u64 {
        self.0 & FRACTION
    }

    #[inline(always)]
    fn pack(sign: u64, characteristic: i64, fraction: u64) -> Self {
        let word = sign | (characteristic as u64) << 56 | fraction;
        let word = if characteristic > 127 { SIGN } else { word };
        Self(if (characteristic < 0) | (fraction == 0) {
            0
        } else {
            word
        })
    }

    /// Normalises a fraction of 16 digits, and keeps 14.
    #[inline(always)]
    fn normalise(sign: u64, characteristic: i64, digits: u64) -> Self {
        let zeros = (digits | 1).leading_zeros() & !3;
        Self::pack(
            sign,
            characteristic - i64::from(zeros / 4),
            digits << zeros >> 8,
        )
    }

    /// `count` × 16 to the `power`.
    #[inline(always)]
    pub fn scaled(count: u64, power: i64) -> Self {
        Self::normalise(0, EXCESS + 16 + power, count)
    }

    /// The sum of the operands as they are cut for addition: its sign, the larger
    /// characteristic, and 15 digits with a carry above them.
    #[inline(always)]
    fn aligned_sum(self, other: Self) -> (u64, i64, u64) {
        let swap = self.0 << 1 < other.0 << 1;
        let exchange = (self.0 ^ other.0) & u64::from(swap).wrapping_neg();
        let (large, small) = (Self(self.0 ^ exchange), Self(other.0 ^ exchange));
        let shift = ((large.characteristic() - small.characteristic()) * 4).min(63);
        let addend = small.fraction() << 4 >> shift;
        let opposed = ((self.0 ^ other.0) as i64 >> 63) as u64;
        let sum = (large.fraction() << 4).wrapping_add((addend ^ opposed).wrapping_sub(opposed));
        (large.0 & SIGN, large.characteristic(), sum)
    }

    /// The first six digits, which make a short float.
    #[inline(always)]
    pub fn short(self) -> Self {
        Self(self.0 & !0xFFFF_FFFF)
    }

    /// So many units of this number's last digit.
    #[inline(always)]
    pub fn units(self, count: i64) -> Self {
        Self::normalise(0, self.characteristic() + 2, count as u64)
    }

    /// XM6's equality: the difference is at most `fuzz` units of the last digit.
    #[inline(always)]
    pub fn within(self, other: Self, fuzz: i64) -> bool {
        let (_, _, difference) = self.aligned_sum(Self(other.0 ^ SIGN));
        let units = difference >> if difference >> 60 == 0 { 4 } else { 8 };
        (units as i64 <= fuzz) & (self.is_zero() == other.is_zero())
    }

    /// XM6's floor.
    #[inline]
    pub fn fuzzy_floor(self, fuzz: i64) -> Self {
        let small = !Self::HALF.below(self.magnitude());
        if small && fuzz == 0 {
            return self.round_down();
        }
        let slack = if small { Self::HALF } else { self }.units(fuzz);
        let raised = if slack.below(Self::HALF) {
            self.plus(slack)
        } else {
            self
        };
        if Self::ZERO.below(raised) {
            raised.whole_part()
        } else {
            raised.minus(Self(0x40FF_FFFF_FFFF_FFFF)).whole_part()
        }
    }

    /// The integer that XM6 takes this number for, where it needs one.
    #[inline]
    pub fn fuzzy_integer(self) -> Option<Self> {
        let magnitude = self.magnitude();
        let slack = magnitude.units(INTEGER_FUZZ);
        let whole = magnitude.add(slack)?.whole_part();
        if !slack.below(magnitude.minus(whole).magnitude()) {
            Some(whole.negated_if(self.is_negative()))
        } else {
            (!Self::HALF.units(INTEGER_FUZZ).below(magnitude)).then_some(Self::ZERO)
        }
    }
}

impl Float for Hex {
    const FORMAT: Format = Format::Hex;
    const ZERO: Self = Self(0);
    const ONE: Self = Self(0x4110_0000_0000_0000);
    const HALF: Self = Self(0x4080_0000_0000_0000);
    const MAX: Self = Self(!SIGN);
    const EPSILON: Self = Self(0x3410_0000_0000_0000);

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let (sign, characteristic, sum) = self.aligned_sum(other);
        Self::normalise(sign, characteristic + 1, sum)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.plus(Self(other.0 ^ SIGN))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let product = ((u128::from(self.0 << 8) * u128::from(other.0 << 8)) >> 64) as u64;
        let short = product >> 60 == 0;
        Self::pack(
            (self.0 ^ other.0) & SIGN,
            self.characteristic() + other.characteristic() - EXCESS - i64::from(short),
            product >> (8 - 4 * u32::from(short)),
        )
    }

    #[inline(always)]
    fn over(self, other: Self) -> Self {
        if other.fraction() == 0 {
            return Self(SIGN);
        }
        let long = self.fraction() >= other.fraction();
        let dividend = u128::from(self.fraction() << (4 - 4 * u32::from(long))) << 52;
        Self::pack(
            (self.0 ^ other.0) & SIGN,
            self.characteristic() - other.characteristic() + EXCESS + i64::from(long),
            (dividend / u128::from(other.fraction())) as u64,
        )
    }

    /// Most terms of a long sum leave its sign and characteristic alone. They take one integer
    /// addition each, and need not wait for the term before to be normalised.
    #[inline(always)]
    fn sum_onto(mut self, terms: &[Self]) -> Option<Self> {
        let mut digits = self.fraction() << 4;
        for &term in terms.iter().rev() {
            let places = self.characteristic() - term.characteristic();
            let opposed = ((self.0 ^ term.0) as i64 >> 63) as u64;
            let addend = term.fraction() << 4 >> (4 * places as u8 as u32).min(63);
            let sum = digits.wrapping_add((addend ^ opposed).wrapping_sub(opposed));
            if places >= 0 && (1 << 56..1 << 60).contains(&sum) {
                digits = sum & !0xF;
            } else {
                std::hint::cold_path();
                self = term.add(Self(self.0 & !FRACTION | digits >> 4))?;
                digits = self.fraction() << 4;
            }
        }
        Some(Self(self.0 & !FRACTION | digits >> 4))
    }

    #[inline(always)]
    fn whole_part(self) -> Self {
        let places = self.characteristic() - EXCESS;
        let whole = self.0 & !(FRACTION >> (4 * places.clamp(0, 14)));
        Self(if places > 0 { whole } else { 0 })
    }

    #[inline(always)]
    fn from_int(int: i64) -> Self {
        Self::normalise(int as u64 & SIGN, EXCESS + 16, int.unsigned_abs())
    }

    #[inline(always)]
    fn to_int(self) -> i64 {
        let magnitude = match self.characteristic() - EXCESS {
            ..=0 => 0,
            places @ 1..=16 => (self.0 << 8 >> (64 - 4 * places)).min(!SIGN) as i64,
            _ => i64::MAX,
        };
        if self.is_negative() {
            -magnitude
        } else {
            magnitude
        }
    }

    /// The halves of the fraction are exact as doubles, so only their sum is rounded.
    #[inline(always)]
    fn to_f64(self) -> f64 {
        let high = exact_double(self.fraction() >> 28) * f64::from(1 << 28);
        let scale = (4 * (self.characteristic() - EXCESS) - 56 + 1023) as u64;
        (high + exact_double(self.0 & HALF_FRACTION)) * f64::from_bits(self.0 & SIGN | scale << 52)
            + 0.0
    }

    #[inline(always)]
    fn from_f64(number: f64) -> Option<Self> {
        let word = number.to_bits();
        let power = (word >> 52 & 0x7FF) as i64 + 1;
        let fraction = (word & ((1 << 52) - 1) | 1 << 52) << (power & 3);
        Self::pack(word & SIGN, (power >> 2) - 255 + EXCESS, fraction).checked()
    }

    #[inline]
    fn to_wide(self) -> Wide {
        let power = 4 * (self.characteristic() - EXCESS) - 56;
        Wide::new(self.is_negative(), self.fraction().into(), power as i32)
    }

    #[inline]
    fn from_wide(wide: Wide) -> Option<Self> {
        let places = (i64::from(wide.exponent) + 3) >> 2;
        let fraction = wide.fraction >> (72 + 4 * places - i64::from(wide.exponent));
        Self::pack(
            u64::from(wide.negative) << 63,
            places + EXCESS,
            fraction as u64,
        )
        .checked()
    }
}
