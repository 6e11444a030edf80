//! What arithmetic needs of a number system.
//!
//! The four operations come twice. `plus` and its kin never branch out: a result beyond the
//! range is a marker that `is_valid` rejects, so a loop can test a whole block at once. `add`
//! and its kin test at once, for the algorithms that take many steps. Underflow gives zero.

use std::fmt::Debug;

use bytemuck::Pod;

use super::{Format, Wide};

pub(super) const SIGN: u64 = 1 << 63;

/// The provided methods assume a word of sign and magnitude, ordered as its bits are.
pub trait Float: Pod + PartialEq + Debug {
    const FORMAT: Format;
    const ZERO: Self;
    const ONE: Self;
    const HALF: Self;
    const MAX: Self;
    /// The distance from 1 to the next number.
    const EPSILON: Self;
    /// Whether the numbers are the host's doubles, so that its libraries can compute with them.
    const NATIVE: bool = false;

    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// Not valid if the divisor is zero.
    fn over(self, other: Self) -> Self;
    /// Drops the fraction.
    fn whole_part(self) -> Self;
    fn from_int(int: i64) -> Self;
    /// The whole part, saturating.
    fn to_int(self) -> i64;
    fn to_wide(self) -> Wide;
    /// Shortens a number in the system's own way. `None` if it is too large.
    fn from_wide(wide: Wide) -> Option<Self>;

    #[inline(always)]
    fn is_valid(self) -> bool {
        self.to_word() != SIGN
    }

    /// Zero if it is valid. A loop gathers these more cheaply than truth values.
    #[inline(always)]
    fn trouble(self) -> u64 {
        u64::from(!self.is_valid()).wrapping_neg()
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    /// The sum of the terms and this number, which stands to their right, taken from the right.
    #[inline(always)]
    fn sum_onto(self, terms: &[Self]) -> Option<Self> {
        terms.iter().try_rfold(self, |sum, term| term.add(sum))
    }

    fn to_f64(self) -> f64 {
        self.to_wide().to_f64().clamp(f64::MIN, f64::MAX)
    }

    fn from_f64(number: f64) -> Option<Self> {
        number
            .is_finite()
            .then(|| Self::from_wide(Wide::from_f64(number)))?
    }

    #[inline(always)]
    fn from_word(word: u64) -> Self {
        bytemuck::cast(word)
    }

    #[inline(always)]
    fn to_word(self) -> u64 {
        bytemuck::cast(self)
    }

    /// An integer that is ordered as the numbers are.
    #[inline(always)]
    fn key(self) -> i64 {
        let word = self.to_word() as i64;
        let magnitude = word & i64::MAX;
        if word < 0 { -magnitude } else { magnitude }
    }

    #[inline(always)]
    fn below(self, other: Self) -> bool {
        self.key() < other.key()
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    #[inline(always)]
    fn is_negative(self) -> bool {
        self.to_word() > SIGN
    }

    #[inline(always)]
    fn negated(self) -> Self {
        if self.is_zero() {
            Self::ZERO
        } else {
            Self::from_word(self.to_word() ^ SIGN)
        }
    }

    #[inline(always)]
    fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    #[inline(always)]
    fn magnitude(self) -> Self {
        Self::from_word(self.to_word() & !SIGN)
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if self.below(other) { other } else { self }
    }

    #[inline(always)]
    fn smaller(self, other: Self) -> Self {
        if other.below(self) { other } else { self }
    }

    #[inline(always)]
    fn is_whole(self) -> bool {
        self.whole_part() == self
    }

    /// Of a whole number.
    fn is_odd(self) -> bool {
        self.to_wide().is_odd()
    }

    /// The floor, without tolerance.
    #[inline(always)]
    fn round_down(self) -> Self {
        let whole = self.whole_part();
        if self.below(whole) {
            whole.minus(Self::ONE)
        } else {
            whole
        }
    }

    #[inline(always)]
    fn checked(self) -> Option<Self> {
        self.is_valid().then_some(self)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Option<Self> {
        self.plus(other).checked()
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Option<Self> {
        self.minus(other).checked()
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Option<Self> {
        self.times(other).checked()
    }

    #[inline(always)]
    fn div(self, other: Self) -> Option<Self> {
        self.over(other).checked()
    }

    /// This number as a [`Hex`](super::Hex), if it is one. XM6 defines its fuzz and its residue
    /// by hexadecimal digits, which other systems don't have.
    #[inline(always)]
    fn as_hex(self) -> Option<super::Hex> {
        (Self::FORMAT == Format::Hex).then(|| super::Hex::from_word(self.to_word()))
    }
}
