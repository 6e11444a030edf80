//! What an algorithm needs of a number, whether that is a [`Float`] of one word or a decimal.
//!
//! The scalar functions, tolerance, `⊥`, `⊤` and `⌹` are written once, on this trait. Only the
//! loops that work on words need a [`Float`], where the methods of the same names are described.

use std::fmt::Debug;

use super::{Elementary, Float, Format, Hex, elementary};

pub trait Real: Copy + PartialEq + Debug {
    const ZERO: Self;
    const ONE: Self;
    const HALF: Self;
    const EPSILON: Self;
    const NATIVE: bool = false;

    fn is_valid(self) -> bool;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn over(self, other: Self) -> Self;
    fn below(self, other: Self) -> bool;
    fn is_negative(self) -> bool;
    fn negated(self) -> Self;
    fn magnitude(self) -> Self;
    fn whole_part(self) -> Self;
    fn round_down(self) -> Self;
    fn is_odd(self) -> bool;
    fn from_int(int: i64) -> Self;
    fn to_int(self) -> i64;
    fn from_f64(number: f64) -> Option<Self>;
    fn to_f64(self) -> f64;

    // These give `None` for a result out of range. The caller has tested the domain.
    fn elementary(self, function: Elementary) -> Option<Self>;
    fn pi_times(self) -> Option<Self>;
    /// Of a positive base.
    fn power(self, exponent: Self) -> Option<Self>;
    /// Of positive numbers, with a base other than 1.
    fn logarithm(self, base: Self) -> Option<Self>;
    /// The exact remainder of one positive number on division by another.
    fn remainder(self, divisor: Self) -> Option<Self>;
    fn factorial(self) -> Option<Self>;
    fn binomial(self, total: Self) -> Option<Self>;

    /// This number as a [`Hex`], if it is one. XM6 defines its fuzz and its residue by
    /// hexadecimal digits, which other systems don't have.
    #[inline(always)]
    fn as_hex(self) -> Option<Hex> {
        None
    }

    /// The way back from [`as_hex`](Self::as_hex).
    fn from_hex(hex: Hex) -> Self {
        Self::from_f64(Float::to_f64(hex)).unwrap_or(Self::ZERO)
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    #[inline(always)]
    fn is_whole(self) -> bool {
        self.whole_part() == self
    }

    #[inline(always)]
    fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if self.below(other) { other } else { self }
    }

    #[inline(always)]
    fn smaller(self, other: Self) -> Self {
        if other.below(self) { other } else { self }
    }

    /// The nearest whole number, with halves going up.
    #[inline(always)]
    fn nearest_whole(self) -> Self {
        let floor = self.round_down();
        if self.minus(floor).below(Self::HALF) {
            floor
        } else {
            floor.plus(Self::ONE)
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
}

/// Defines methods as the functions of the same names in a trait or a module.
macro_rules! delegate {
    ($owner:ident: $(fn $name:ident($($other:ident)?) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $other: Self)?) -> $result {
            $owner::$name(self $(, $other)?)
        }
    )*};
}

impl<F: Float> Real for F {
    const ZERO: Self = <F as Float>::ZERO;
    const ONE: Self = <F as Float>::ONE;
    const HALF: Self = <F as Float>::HALF;
    const EPSILON: Self = <F as Float>::EPSILON;
    const NATIVE: bool = <F as Float>::NATIVE;

    delegate! { Float:
        fn is_valid() -> bool;
        fn plus(other) -> Self;
        fn minus(other) -> Self;
        fn times(other) -> Self;
        fn over(other) -> Self;
        fn below(other) -> bool;
        fn is_negative() -> bool;
        fn negated() -> Self;
        fn magnitude() -> Self;
        fn whole_part() -> Self;
        fn round_down() -> Self;
        fn is_odd() -> bool;
        fn to_int() -> i64;
        fn to_f64() -> f64;
        fn as_hex() -> Option<Hex>;
    }

    delegate! { elementary:
        fn pi_times() -> Option<Self>;
        fn power(exponent) -> Option<Self>;
        fn remainder(divisor) -> Option<Self>;
        fn factorial() -> Option<Self>;
        fn binomial(total) -> Option<Self>;
    }

    #[inline(always)]
    fn from_int(int: i64) -> Self {
        Float::from_int(int)
    }

    #[inline(always)]
    fn from_f64(number: f64) -> Option<Self> {
        Float::from_f64(number)
    }

    #[inline(always)]
    fn from_hex(hex: Hex) -> Self {
        debug_assert_eq!(F::FORMAT, Format::Hex);
        F::from_word(hex.0)
    }

    #[inline(always)]
    fn elementary(self, function: Elementary) -> Option<Self> {
        function.of(self)
    }

    fn logarithm(self, base: Self) -> Option<Self> {
        elementary::logarithm(base, self)
    }
}
