//! The two systems that the host's own doubles serve: IEEE 754, and a stand-in for the PDP-10.

use bytemuck::{Pod, Zeroable};

use super::{Float, Format, Wide};

/// Adding zero turns a negative zero into the only zero that APL has.
impl Float for f64 {
    const FORMAT: Format = Format::Double;
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const HALF: Self = 0.5;
    const MAX: Self = f64::MAX;
    const EPSILON: Self = f64::EPSILON;
    const NATIVE: bool = true;

    #[inline(always)]
    fn is_valid(self) -> bool {
        self.abs() <= f64::MAX
    }

    /// Only the exponent of an infinity or a NaN carries into the sign.
    #[inline(always)]
    fn trouble(self) -> u64 {
        (self.to_bits().wrapping_add(1 << 52) ^ self.to_bits()) >> 63
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self * other + 0.0
    }

    #[inline(always)]
    fn over(self, other: Self) -> Self {
        self / other + 0.0
    }

    #[inline(always)]
    fn below(self, other: Self) -> bool {
        self < other
    }

    #[inline(always)]
    fn whole_part(self) -> Self {
        self.trunc() + 0.0
    }

    #[inline(always)]
    fn round_down(self) -> Self {
        self.floor()
    }

    #[inline(always)]
    fn from_int(int: i64) -> Self {
        int as f64
    }

    #[inline(always)]
    fn to_int(self) -> i64 {
        (self as i64).max(-i64::MAX)
    }

    fn to_wide(self) -> Wide {
        Wide::from_f64(self)
    }

    fn from_wide(wide: Wide) -> Option<Self> {
        Self::from_f64(wide.to_f64())
    }

    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }

    #[inline(always)]
    fn from_f64(number: f64) -> Option<Self> {
        (number + 0.0).checked()
    }
}

/// A double with the PDP-10's magnitudes, 2*¯129 up to 2*127. The machine had 62 bits, not 53.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Pdp(f64);

impl Pdp {
    #[inline(always)]
    fn flushed(number: f64) -> Self {
        const LEAST: f64 = f64::from_bits((1023 - 129) << 52);
        Self(if number.abs() < LEAST { 0.0 } else { number })
    }
}

impl Float for Pdp {
    const FORMAT: Format = Format::Pdp;
    const ZERO: Self = Self(0.0);
    const ONE: Self = Self(1.0);
    const HALF: Self = Self(0.5);
    const MAX: Self = Self(f64::from_bits(((1023 + 127) << 52) - 1));
    const EPSILON: Self = Self(f64::EPSILON);
    const NATIVE: bool = true;

    #[inline(always)]
    fn is_valid(self) -> bool {
        self.0.abs() <= Self::MAX.0
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self::flushed(self.0 + other.0)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self::flushed(self.0 * other.0)
    }

    #[inline(always)]
    fn over(self, other: Self) -> Self {
        Self::flushed(self.0 / other.0)
    }

    #[inline(always)]
    fn whole_part(self) -> Self {
        Self(self.0.whole_part())
    }

    #[inline(always)]
    fn from_int(int: i64) -> Self {
        Self(int as f64)
    }

    #[inline(always)]
    fn to_int(self) -> i64 {
        self.0.to_int()
    }

    fn to_wide(self) -> Wide {
        self.0.to_wide()
    }

    fn from_wide(wide: Wide) -> Option<Self> {
        Self::from_f64(wide.to_f64())
    }

    #[inline(always)]
    fn to_f64(self) -> f64 {
        self.0
    }

    #[inline(always)]
    fn from_f64(number: f64) -> Option<Self> {
        Self::flushed(number).checked()
    }
}
