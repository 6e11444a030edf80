//! IEEE 754 decimal128, by IBM's decNumber.
//!
//! A number is kept without trailing zeros, and zero without a sign, so equal numbers have equal
//! bits. A binary float converts to the shortest decimal that reads back as the same float.

use std::fmt;

use dec::{Context, Decimal128, Rounding};

use super::quad_series::{self, Long};
use super::{Digits, Elementary, Format, Real};

/// A decimal float of 34 digits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Quad([u8; 16]);

impl Quad {
    pub const DIGITS: usize = 34;
    pub const MAX: Self = Self::from_bits(0x77FF_CFF3_FCFF_3FCF_F3FC_FF3F_CFF3_FCFF);
    /// The exponent of the last digit of the least number, negated.
    const BIAS: i32 = 6176;

    const fn from_bits(bits: u128) -> Self {
        Self(bits.to_ne_bytes())
    }

    /// Of a coefficient from 0 to 7, which densely packed decimal leaves as it is.
    const fn small(coefficient: u128, exponent: i32) -> Self {
        let biased = (exponent + Self::BIAS) as u128;
        Self::from_bits(biased >> 12 << 125 | (biased & 0xFFF) << 110 | coefficient)
    }

    pub(super) fn new(number: Decimal128) -> Self {
        if number.is_zero() {
            return Self::ZERO;
        }
        Self(context().reduce(number).to_ne_bytes())
    }

    pub(super) fn get(self) -> Decimal128 {
        Decimal128::from_ne_bytes(self.0)
    }

    /// Densely packed decimal, the least significant byte first.
    pub fn to_le_bytes(self) -> [u8; 16] {
        self.get().to_le_bytes()
    }

    /// `None` for an infinity or a NaN.
    pub fn from_le_bytes(bytes: [u8; 16]) -> Option<Self> {
        Self::new(Decimal128::from_le_bytes(bytes).canonical()).checked()
    }

    /// Reads a number with either kind of minus sign. `None` if it is too large, or is no number.
    pub fn parse(text: &str) -> Option<Self> {
        Self::new(context().parse(text.replace('¯', "-")).ok()?).checked()
    }

    /// `None` if the float is too large, as only STAR's can be.
    pub fn from_float(format: Format, word: u64) -> Option<Self> {
        match format {
            Format::Double | Format::Pdp => Self::from_f64(f64::from_bits(word)),
            Format::Hex | Format::Star => Self::parse(&super::spell_exact(format, word)),
        }
    }

    /// `None` if it is too large for the format.
    pub fn to_float(self, format: Format) -> Option<u64> {
        let spelling = self.to_string();
        // XM6's reader takes the largest number for any beyond it.
        if format == Format::Hex {
            super::from_f64(format, self.to_f64())?;
        }
        super::parse(format, &spelling)
    }

    /// The magnitude, as an integer and a power of ten.
    fn parts(self) -> (u128, i32) {
        let digits = self.get().coefficient_digits().into_iter();
        let coefficient = digits.fold(0, |sum, digit| sum * 10 + u128::from(digit));
        (coefficient, self.get().exponent())
    }

    /// The number, if it is whole and an `i128` holds it.
    pub fn to_whole(self) -> Option<i128> {
        let (coefficient, exponent) = self.parts();
        let sign = if self.is_negative() { -1 } else { 1 };
        (sign * coefficient as i128).checked_mul(10_i128.checked_pow(exponent.try_into().ok()?)?)
    }

    /// All its digits.
    pub fn digits(self) -> Digits {
        let (coefficient, exponent) = self.parts();
        let digits = coefficient.to_string();
        Digits {
            negative: self.is_negative(),
            exponent: exponent + digits.len() as i32 - 1,
            digits: digits.bytes().collect(),
        }
    }

    /// An integer that is ordered as the numbers are, and goes up by 1 with the 34th digit.
    pub fn key(self) -> i128 {
        let (coefficient, exponent) = self.parts();
        let Some(places) = coefficient.checked_ilog10() else {
            return 0;
        };
        let decade = i128::from(exponent + places as i32 + Self::BIAS);
        let magnitude =
            decade * 9 * 10_i128.pow(33) + coefficient as i128 * 10_i128.pow(33 - places);
        if self.is_negative() {
            -magnitude
        } else {
            magnitude
        }
    }

    fn rounded(self, rounding: Rounding) -> Self {
        let mut context = context();
        context.set_rounding(rounding);
        Self::new(context.round(self.get()))
    }
}

fn context() -> Context<Decimal128> {
    Context::default()
}

/// In APL's spelling, with every digit, and with a point or an `E`.
impl fmt::Display for Quad {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (coefficient, exponent) = self.parts();
        out.write_str(&match coefficient {
            0 => "0.0".into(),
            _ => super::decimal::spell(self.is_negative(), coefficient, exponent),
        })
    }
}

impl fmt::Debug for Quad {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Real for Quad {
    const ZERO: Self = Self::small(0, 0);
    const ONE: Self = Self::small(1, 0);
    const HALF: Self = Self::small(5, -1);
    const EPSILON: Self = Self::small(1, -33);

    fn is_valid(self) -> bool {
        self.get().is_finite()
    }

    fn plus(self, other: Self) -> Self {
        Self::new(self.get() + other.get())
    }

    fn minus(self, other: Self) -> Self {
        Self::new(self.get() - other.get())
    }

    fn times(self, other: Self) -> Self {
        Self::new(self.get() * other.get())
    }

    fn over(self, other: Self) -> Self {
        Self::new(self.get() / other.get())
    }

    fn below(self, other: Self) -> bool {
        self.get() < other.get()
    }

    fn is_negative(self) -> bool {
        self.get().is_negative()
    }

    fn negated(self) -> Self {
        Self::new(-self.get())
    }

    fn magnitude(self) -> Self {
        self.negated_if(self.is_negative())
    }

    fn whole_part(self) -> Self {
        self.rounded(Rounding::Down)
    }

    fn round_down(self) -> Self {
        self.rounded(Rounding::Floor)
    }

    fn is_odd(self) -> bool {
        matches!(self.parts(), (coefficient, 0) if coefficient % 2 == 1)
    }

    fn from_int(int: i64) -> Self {
        Self::new(int.into())
    }

    fn to_int(self) -> i64 {
        let (coefficient, exponent) = self.whole_part().parts();
        let magnitude = coefficient.saturating_mul(10_u128.saturating_pow(exponent as u32));
        let magnitude = i64::try_from(magnitude).unwrap_or(i64::MAX);
        if self.is_negative() {
            -magnitude
        } else {
            magnitude
        }
    }

    fn from_f64(number: f64) -> Option<Self> {
        Self::parse(&format!("{number:e}"))
    }

    fn to_f64(self) -> f64 {
        let number: f64 = self.get().to_string().parse().unwrap_or(0.0);
        number.clamp(f64::MIN, f64::MAX) + 0.0
    }

    fn elementary(self, function: Elementary) -> Option<Self> {
        quad_series::elementary(function, self.into()).shortened()
    }

    fn pi_times(self) -> Option<Self> {
        (Long::from(self) * quad_series::pi()).shortened()
    }

    fn power(self, exponent: Self) -> Option<Self> {
        Long::from(self).power(exponent.into()).shortened()
    }

    fn logarithm(self, base: Self) -> Option<Self> {
        (Long::from(self).ln() / Long::from(base).ln()).shortened()
    }

    /// decNumber's own fails when the quotient has more than 34 digits.
    fn remainder(self, divisor: Self) -> Option<Self> {
        if self.below(divisor) {
            return Some(self);
        }
        let ((dividend, mut above), (divisor, below)) = (self.parts(), divisor.parts());
        let modulus = divisor.checked_mul(10_u128.checked_pow((below - above).max(0) as u32)?)?;
        let mut rest = dividend.checked_rem(modulus)?;
        while above > below {
            let step = (above - below).min(4);
            rest = rest * 10_u128.pow(step as u32) % modulus;
            above -= step;
        }
        Self::parse(&format!("{rest}E{above}"))
    }

    fn factorial(self) -> Option<Self> {
        quad_series::factorial(self.into()).shortened()
    }

    fn binomial(self, total: Self) -> Option<Self> {
        quad_series::binomial(self.into(), total.into()).shortened()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quad(text: &str) -> Quad {
        Quad::parse(text).expect("a decimal")
    }

    #[test]
    fn constants_have_the_bits_of_their_spellings() {
        let largest = format!("{}E6111", "9".repeat(34));
        let spellings = ["¯0E9", "1.000", "0.50", "1E¯33", &largest];
        let constants = [Quad::ZERO, Quad::ONE, Quad::HALF, Quad::EPSILON, Quad::MAX];
        assert_eq!(spellings.map(quad), constants);
        assert_eq!(["1E6145", "NaN", "Inf", "1\0"].map(Quad::parse), [None; 4]);
    }

    #[test]
    fn keys_spellings_and_bytes_keep_every_number_apart() {
        let rising = "¯1E6144 ¯10 ¯9.5 ¯1E¯6176 0 1E¯6176 9E¯6176 1E¯6175 1 \
                      1.000000000000000000000000000000001 10 1E6144";
        let numbers: Vec<Quad> = rising.split(' ').map(quad).chain([Quad::MAX]).collect();
        assert!(numbers.is_sorted_by(|one, next| one.key() < next.key() && one.below(*next)));
        for number in numbers {
            assert_eq!(quad(&number.to_string()), number);
            assert_eq!(Quad::from_le_bytes(number.to_le_bytes()), Some(number));
        }
    }

    #[test]
    fn a_remainder_is_exact_however_large_the_quotient() {
        assert_eq!(quad("1E6001").remainder(quad("7")), Some(quad("3")));
        assert_eq!(quad("123.45").remainder(quad("20")), Some(quad("3.45")));
    }
}
