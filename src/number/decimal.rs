//! Reading and writing floats in decimal.

use smallvec::{SmallVec, smallvec};

use super::{Float, Format, Hex, Star, Wide, from_f64, hex_decimal, to_wide};

/// A power of ten beyond the range of every format.
const FAR: i64 = 20_000;
/// The precision, in bits, that survives scaling by a power of ten.
const SCALING_PRECISION: i32 = 110;

/// A number in scientific form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digits {
    pub negative: bool,
    /// In ASCII. The point belongs after the first, which is `0` only for zero.
    pub digits: SmallVec<[u8; 64]>,
    pub exponent: i32,
}

/// Reads a well-formed APL number. `None` if it is too large; but XM6 then takes the largest.
pub fn parse(format: Format, text: &str) -> Option<u64> {
    let negative = text.starts_with('¯');
    match format {
        Format::Hex => {
            let (digits, power) = significand(text, hex_decimal::DIGITS_LIMIT);
            let magnitude = hex_decimal::from_decimal(digits as u64, power).unwrap_or(Hex::MAX);
            Some(magnitude.negated_if(negative).to_word())
        }
        Format::Star => {
            let (digits, power) = significand(text, u128::MAX / 10);
            let exact = Wide::new(negative, digits, 0) * Wide::power_of_ten(power);
            Star::from_wide(exact.nudged(SCALING_PRECISION)).map(Star::to_word)
        }
        Format::Double | Format::Pdp => from_f64(format, text.replace('¯', "-").parse().ok()?),
    }
}

/// The leading digits as an integer, which takes no more once it reaches `limit`, and the power
/// of ten that goes with them.
fn significand(text: &str, limit: u128) -> (u128, i32) {
    let (mantissa, exponent) = text.split_once(['E', 'e']).unwrap_or((text, ""));
    let written = exponent
        .bytes()
        .filter(u8::is_ascii_digit)
        .fold(0, |power: i64, digit| {
            (power * 10 + i64::from(digit - b'0')).min(1 << 48)
        });
    let mut power = if exponent.starts_with('¯') {
        -written
    } else {
        written
    };
    let (mut digits, mut in_fraction) = (0, false);
    for byte in mantissa.bytes() {
        match byte {
            b'.' => in_fraction = true,
            b'0'..=b'9' if digits < limit => {
                digits = digits * 10 + u128::from(byte - b'0');
                power -= i64::from(in_fraction);
            }
            b'0'..=b'9' => power += i64::from(!in_fraction),
            _ => {}
        }
    }
    (
        digits,
        if digits == 0 {
            0
        } else {
            power.clamp(-FAR, FAR) as i32
        },
    )
}

/// The first `count` digits, by the format's own conversion. Those beyond its precision are zeros.
pub fn digits(format: Format, bits: u64, count: usize) -> Digits {
    let wide = to_wide(format, bits);
    let mut digits = smallvec![b'0'; count];
    if wide.is_zero() {
        return Digits {
            negative: false,
            digits,
            exponent: 0,
        };
    }
    let precision = match format {
        Format::Hex => 16,
        Format::Star => 15,
        Format::Double | Format::Pdp => 17,
    };
    let significant = count.clamp(1, precision);
    let (mut whole, exponent) = match format {
        Format::Hex => hex_decimal::to_decimal(Hex(bits).magnitude(), significant as u32),
        _ => rounded(wide, significant as u32),
    };
    for digit in digits.iter_mut().take(significant).rev() {
        *digit += (whole % 10) as u8;
        whole /= 10;
    }
    Digits {
        negative: wide.negative,
        digits,
        exponent,
    }
}

/// Up to 19 digits of a number that is not zero, with halves rounded away from zero, and the
/// exponent of the first.
fn rounded(number: Wide, count: u32) -> (u64, i32) {
    let estimate = f64::from(number.exponent - 1) * std::f64::consts::LOG10_2;
    let mut exponent = estimate.floor() as i32;
    loop {
        let scaled = number.abs() * Wide::power_of_ten(count as i32 - 1 - exponent);
        let whole = scaled
            .nudged(SCALING_PRECISION)
            .scaled(1)
            .whole_magnitude()
            .div_ceil(2);
        if whole < 10_u128.pow(count) {
            return (whole as u64, exponent);
        }
        exponent += 1;
    }
}

/// The shortest spelling that [`parse`] reads back as the same bits. It has a point or an `E`.
pub fn spell_exact(format: Format, bits: u64) -> String {
    let wide = to_wide(format, bits);
    if wide.is_zero() {
        return "0.0".into();
    }
    // Any shorter spelling is found as this many digits, ending in zeros.
    let safe = if format == Format::Star { 13 } else { 15 };
    let mut spelling = String::new();
    for count in safe..=19 {
        let (whole, exponent) = rounded(wide, count);
        // A reader that truncates needs the decimal above the number, not the nearest.
        for whole in [whole, whole + 1] {
            spelling = spell(wide.negative, whole.into(), exponent + 1 - count as i32);
            if parse(format, &spelling) == Some(bits) {
                return spelling;
            }
        }
    }
    spelling
}

/// Spells `whole` × 10*`power`.
pub(super) fn spell(negative: bool, whole: u128, power: i32) -> String {
    let digits = whole.to_string();
    let exponent = power + digits.len() as i32 - 1;
    let digits = digits.trim_end_matches('0');
    let magnitude = match exponent {
        -4..=-1 => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..=9 => {
            let places = exponent as usize + 1;
            let padded = format!("{digits:0<width$}", width = places + 1);
            format!("{}.{}", &padded[..places], &padded[places..])
        }
        _ if digits.len() == 1 => format!("{digits}E{exponent}"),
        _ => format!("{}.{}E{exponent}", &digits[..1], &digits[1..]),
    };
    format!("{}{magnitude}", if negative { "-" } else { "" }).replace('-', "¯")
}
