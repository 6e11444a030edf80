//! Real numbers as decimal digits, with no allocation.
//!
//! A count of significant digits is left to the float's own conversion, whose rounding is part
//! of the period. A count of decimal places is rounded here, in decimal, half away from zero.

use crate::array::{Elements, Value};
use crate::number::{self, Format, Quad};

/// Enough for any integer and any float.
const CAPACITY: usize = 40;

/// The digits of a float that are taken as its decimal value.
fn trusted_digits(format: Format) -> usize {
    if format == Format::Star { 14 } else { 16 }
}

/// One real element of an array.
#[derive(Clone, Copy, Debug)]
pub enum Real {
    Int(i64),
    Float(Format, u64),
    Quad(Quad),
}

/// The real and imaginary parts of an element, if it is a number.
#[inline]
pub fn parts(elements: Elements, index: usize) -> Option<(Real, Option<Real>)> {
    let double = |part: f64| Real::Float(Format::Double, part.to_bits());
    Some(match elements {
        Elements::Bits(bits) => (Real::Int(bits.get(index).into()), None),
        Elements::Ints(ints) => (Real::Int(ints[index]), None),
        Elements::Floats(format, floats) => (Real::Float(format, floats[index]), None),
        Elements::Decimals(numbers) => (Real::Quad(numbers[index]), None),
        Elements::Complexes(numbers) => {
            let number = numbers[index];
            let imaginary = (number.im != 0.0).then(|| double(number.im));
            (double(number.re), imaginary)
        }
        Elements::Chars(_) => return None,
        Elements::Nested(items) => return scalar_parts(&items[index]),
    })
}

fn scalar_parts(item: &Value) -> Option<(Real, Option<Real>)> {
    match item.elements() {
        Elements::Nested(_) => None,
        elements => (item.rank() == 0).then(|| parts(elements, 0))?,
    }
}

impl Real {
    /// The element, if it is a real number.
    #[inline]
    pub fn at(elements: Elements, index: usize) -> Option<Self> {
        match parts(elements, index)? {
            (real, None) => Some(real),
            _ => None,
        }
    }

    pub fn to_f64(self) -> f64 {
        match self {
            Self::Int(int) => int as f64,
            Self::Quad(quad) => number::Real::to_f64(quad),
            Self::Float(format, bits) => number::to_f64(format, bits),
        }
    }

    /// Rounded to so many significant digits, or to as many as its format has.
    pub fn significant(self, count: usize) -> Decimal {
        match self {
            Self::Int(_) | Self::Quad(_) => self.in_full().keep(count as i64),
            Self::Float(format, bits) => {
                // The PDP-10 had 18 digits, so a double's 17th would show an error it never made.
                let most = trusted_digits(format) + usize::from(format == Format::Double);
                let converted = number::digits(format, bits, count.clamp(1, most));
                Decimal::new(converted.negative, &converted.digits, converted.exponent)
            }
        }
    }

    /// With every digit that can be trusted.
    pub fn in_full(self) -> Decimal {
        match self {
            Self::Int(int) => Decimal::whole(int),
            Self::Quad(quad) => {
                let all = quad.digits();
                Decimal::new(all.negative, &all.digits, all.exponent)
            }
            Self::Float(format, _) => self.significant(trusted_digits(format)),
        }
    }

    /// Rounded to so many decimal places.
    #[inline]
    pub fn rounded(self, places: i64) -> Decimal {
        match self.in_units(places) {
            Some(units) => Decimal::whole(units).scale(-(places as i32)),
            None => self.in_full().round(places),
        }
    }

    /// Rounded, in units of its last decimal place, if that is short and nowhere near a tie.
    /// It spares a float its conversion.
    #[inline]
    pub fn in_units(self, places: i64) -> Option<i64> {
        const POWERS: [f64; 10] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
        let scaled = self.to_f64() * POWERS.get(usize::try_from(places).ok()?)?;
        let magnitude = scaled.abs();
        let nearest = (magnitude + 0.5) as i64;
        let is_clear = magnitude < 1e11 && (magnitude - nearest as f64).abs() < 0.49;
        let signed = if scaled < 0.0 { -nearest } else { nearest };
        is_clear.then_some(signed)
    }
}

/// The digits of a number, without trailing zeros. Zero has none, and is never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub negative: bool,
    /// The power of ten of the first digit.
    pub exponent: i32,
    len: u8,
    digits: [u8; CAPACITY],
}

/// The digits of an integer's magnitude, at the end of the buffer.
#[inline]
fn integer_digits(int: i64, buffer: &mut [u8; 20]) -> &[u8] {
    let mut rest = int.unsigned_abs();
    let mut start = buffer.len();
    loop {
        start -= 1;
        buffer[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            return &buffer[start..];
        }
    }
}

impl Decimal {
    #[inline]
    fn new(negative: bool, digits: &[u8], exponent: i32) -> Self {
        let last = digits.iter().rposition(|&digit| digit != b'0');
        let len = last.map_or(0, |last| last + 1);
        let mut decimal = Self {
            negative: negative && len > 0,
            exponent: if len > 0 { exponent } else { 0 },
            len: len as u8,
            digits: [b'0'; CAPACITY],
        };
        decimal.digits[..len].copy_from_slice(&digits[..len]);
        decimal
    }

    #[inline]
    pub fn whole(int: i64) -> Self {
        let mut buffer = [0; 20];
        let digits = integer_digits(int, &mut buffer);
        Self::new(int < 0, digits, digits.len() as i32 - 1)
    }

    pub fn is_zero(&self) -> bool {
        self.len == 0
    }

    /// The digits that it takes in scaled form.
    pub fn significant_len(&self) -> usize {
        usize::from(self.len).max(1)
    }

    /// The digits before the point, a lone zero included.
    pub fn whole_len(&self) -> usize {
        self.exponent.max(0) as usize + 1
    }

    pub fn fraction_len(&self) -> usize {
        (i32::from(self.len) - 1 - self.exponent).max(0) as usize
    }

    /// How far after the first digit the one for this power of ten comes.
    #[inline]
    pub fn position(&self, power: i64) -> i64 {
        i64::from(self.exponent) - power
    }

    /// The digit at a position, which is zero outside the number.
    #[inline]
    pub fn digit(&self, position: i64) -> char {
        let digit = self.digits.get(position as usize);
        digit.map_or('0', |&digit| digit.into())
    }

    /// Multiplied by a power of ten.
    #[inline]
    pub fn scale(mut self, power: i32) -> Self {
        if !self.is_zero() {
            self.exponent += power;
        }
        self
    }

    fn round(self, places: i64) -> Self {
        self.keep(self.position(-places) + 1)
    }

    /// Rounded to its first `count` digits.
    pub fn keep(mut self, count: i64) -> Self {
        if count >= self.len.into() {
            return self;
        }
        let rounds_up = self.digit(count) >= '5';
        let kept = &mut self.digits[..count.max(0) as usize];
        if !rounds_up {
            return Self::new(self.negative, kept, self.exponent);
        }
        match kept.iter().rposition(|&digit| digit != b'9') {
            Some(last) => {
                kept[last] += 1;
                Self::new(self.negative, &kept[..=last], self.exponent)
            }
            None => Self::new(self.negative, b"1", self.exponent + 1),
        }
    }
}
