//! The elementary functions, in any format. A result is `None` if it is out of range.
//!
//! Doubles use the host's library where it has the function. Otherwise the true value is found
//! as a [`Wide`] and then shortened. The caller has tested the domain.

use super::series::{self, PI};
use super::{Float, Hex, Wide};

/// The precision, in bits, that an exact result is sure to be calculated with.
const PRECISION: i32 = 92;
const ONE: Wide = Wide::ONE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elementary {
    Exp,
    Ln,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

impl Elementary {
    #[inline]
    pub fn of<F: Float>(self, number: F) -> Option<F> {
        if F::NATIVE {
            return F::from_f64(self.of_double(number.to_f64()));
        }
        match self {
            Self::Sin | Self::Cos => {
                // The period's residues, such as `1○○1`, come from this one short division.
                let octants = number.magnitude().div(F::from_wide(PI.scaled(-2))?)?;
                let octants = Some(octants.to_wide()).filter(|octants| octants.exponent <= 52)?;
                let phase = if self == Self::Cos {
                    octants + ONE.scaled(1)
                } else {
                    octants
                };
                let result: F = shorten(series::sine_of_octants(phase))?;
                Some(result.negated_if(self == Self::Sin && number.is_negative()))
            }
            Self::Tan => Self::Sin.of(number)?.div(Self::Cos.of(number)?),
            // The one function that XM6 rounded.
            Self::Sqrt if number.as_hex().is_some() => {
                let root = series::sqrt(number.to_wide());
                let last_bit = ((root.exponent + 3) & !3) - 56;
                F::from_wide(root + ONE.scaled(last_bit - 1))
            }
            _ => shorten(self.of_wide(number.to_wide())),
        }
    }

    #[inline]
    fn of_double(self, number: f64) -> f64 {
        match self {
            Self::Exp => number.exp(),
            Self::Ln => number.ln(),
            Self::Sqrt => number.sqrt(),
            Self::Sin => number.sin(),
            Self::Cos => number.cos(),
            Self::Tan => number.tan(),
            Self::Asin => number.asin(),
            Self::Acos => number.acos(),
            Self::Atan => number.atan(),
            Self::Sinh => number.sinh(),
            Self::Cosh => number.cosh(),
            Self::Tanh => number.tanh(),
            // The host's formulas overflow on the largest numbers, and lose digits near ¯1.
            Self::Asinh | Self::Acosh | Self::Atanh => self.of_wide(number.to_wide()).to_f64(),
        }
    }

    /// Of all but the sine, cosine and tangent.
    fn of_wide(self, number: Wide) -> Wide {
        let size = number.abs();
        let signed = |magnitude: Wide| {
            if number.negative {
                -magnitude
            } else {
                magnitude
            }
        };
        let cosine = || series::sqrt((ONE - size) * (ONE + size));
        match self {
            Self::Exp => series::exp(number),
            Self::Ln => series::ln(number),
            Self::Sqrt => series::sqrt(number),
            Self::Acos if number.negative => PI - series::angle(cosine(), size),
            Self::Acos => series::angle(cosine(), size),
            Self::Cosh => (series::exp(size) + series::exp(-size)).scaled(-1),
            Self::Acosh => series::ln(size + series::sqrt((size - ONE) * (size + ONE))),
            // The rest are odd functions, which leave a tiny argument as it is.
            _ if size.exponent < -36 => number,
            Self::Asin => signed(series::angle(size, cosine())),
            Self::Atan => signed(series::angle(size, ONE)),
            Self::Sinh => (series::exp(number) - series::exp(-number)).scaled(-1),
            Self::Tanh if size.to_f64() > 18.3684 => signed(ONE),
            Self::Tanh => {
                let growth = series::exp(number.scaled(1));
                (growth - ONE) / (growth + ONE)
            }
            Self::Asinh => signed(series::ln(size + series::sqrt(size * size + ONE))),
            _ => signed(series::ln((ONE + size) / (ONE - size)).scaled(-1)),
        }
    }
}

fn shorten<F: Float>(true_value: Wide) -> Option<F> {
    F::from_wide(true_value.nudged(PRECISION))
}

pub fn pi_times<F: Float>(number: F) -> Option<F> {
    match number.as_hex() {
        // XM6 had only the reciprocal among its constants.
        Some(hex) => hex
            .div(Hex(0x4051_7CC1_B727_220B))
            .map(|hex| F::from_word(hex.0)),
        None => number.mul(F::from_wide(PI)?),
    }
}

/// Of a positive base.
#[inline]
pub fn power<F: Float>(base: F, exponent: F) -> Option<F> {
    if F::NATIVE {
        F::from_f64(base.to_f64().powf(exponent.to_f64()))
    } else {
        shorten(series::exp(series::ln(base.to_wide()) * exponent.to_wide()))
    }
}

/// Of positive numbers, with a base other than 1. A whole result is exact.
pub fn logarithm<F: Float>(base: F, number: F) -> Option<F> {
    shorten(series::ln(number.to_wide()) / series::ln(base.to_wide()))
}

/// The exact remainder of one positive number on division by another.
#[inline]
pub fn remainder<F: Float>(dividend: F, divisor: F) -> Option<F> {
    if F::NATIVE {
        return F::from_f64(dividend.to_f64() % divisor.to_f64());
    }
    if dividend.below(divisor) {
        return Some(dividend);
    }
    let (dividend, divisor) = (dividend.to_wide(), divisor.to_wide());
    let modulus = divisor.fraction >> 64;
    let mut rest = (dividend.fraction >> 64) % modulus;
    let mut shift = dividend.exponent - divisor.exponent;
    while shift > 0 {
        rest = (rest << shift.min(64)) % modulus;
        shift -= 64;
    }
    F::from_wide(Wide::new(false, rest, divisor.exponent - 64))
}

/// Of any number but a negative integer.
pub fn factorial<F: Float>(number: F) -> Option<F> {
    /// The greatest factorial that a `u128` holds.
    const MOST_EXACT: i64 = 34;

    if number.is_whole() && number.to_int() <= MOST_EXACT {
        return F::from_wide(Wide::new(false, (1..=number.to_int() as u128).product(), 0));
    }
    let (logarithm, negative) = series::ln_factorial(number.to_wide());
    Some(shorten::<F>(series::exp(logarithm))?.negated_if(negative))
}

/// `chosen!total`, where neither of them, nor their difference, is a negative integer.
pub fn binomial<F: Float>(chosen: F, total: F) -> Option<F> {
    /// Up to here a product is quicker than three logarithms of factorials.
    const MOST_FACTORS: i64 = 100;

    let (chosen, total) = (chosen.to_wide(), total.to_wide());
    let rest = total - chosen;
    let (few, many) = if (rest - chosen).negative {
        (rest, chosen)
    } else {
        (chosen, rest)
    };
    let count = few.to_int();
    if (0..=MOST_FACTORS).contains(&count) && few == Wide::from_int(count) {
        let factors = (1..=count).map(Wide::from_int);
        let (above, below) = factors.fold((ONE, ONE), |(above, below), factor| {
            (above * (many + factor), below * factor)
        });
        return shorten(above / below);
    }
    let (ln_few, few_negative) = series::ln_factorial(few);
    let (ratio, negative) = if !total.negative && total.exponent > few.exponent.max(0) + 36 {
        // Two such logarithms would cancel, and the factors of their ratio are all but equal.
        (few * series::ln(total - (few - ONE).scaled(-1)), false)
    } else {
        let ((above, above_negative), (below, below_negative)) =
            (series::ln_factorial(total), series::ln_factorial(many));
        (above - below, above_negative != below_negative)
    };
    Some(shorten::<F>(series::exp(ratio - ln_few))?.negated_if(negative != few_negative))
}
