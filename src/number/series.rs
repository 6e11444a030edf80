//! The elementary functions of [`Wide`] numbers, good to about 110 bits (the gamma function, 70).
//!
//! The exponential, sine and cosine are Taylor series in fixed point. Their inverses correct the
//! host's double-precision answer by one step.

use std::sync::LazyLock;

use super::Wide;
use super::wide::high_product;

pub(super) const PI: Wide = Wide::new(false, 0xC90F_DAA2_2168_C234_C4C6_628B_80DC_1CD1, -126);
const LN_2: Wide = Wide::new(false, 0xB172_17F7_D1CF_79AB_C9E3_B398_03F2_F6AF, -128);
const HALF_LN_TWO_PI: Wide = Wide::new(false, 0xEB3F_8E43_25F5_A534_94BC_9001_4419_2023, -128);
const ONE: Wide = Wide::ONE;

/// The coefficients of Stirling's series.
pub(super) const STIRLING: [(i64, i64); 7] = [
    (1, 12),
    (-1, 360),
    (1, 1260),
    (-1, 1680),
    (1, 1188),
    (-691, 360_360),
    (1, 156),
];

/// `÷!N` as a fraction of 128 bits, from `N` of 2 on.
const INVERSE_FACTORIALS: [u128; 32] = {
    let mut table = [u128::MAX; 32];
    let mut index = 2;
    while index < table.len() {
        table[index] = table[index - 1] / index as u128;
        index += 1;
    }
    table
};

/// `2*(⍳256)÷256`, in origin 0.
static ROOTS_OF_TWO: LazyLock<[Wide; 256]> = LazyLock::new(|| {
    std::array::from_fn(|index| exp_series(LN_2 * Wide::new(false, index as u128, -8), 31))
});

/// The magnitude of a number below 1, as a fraction of 128 bits.
fn fixed(number: Wide) -> u128 {
    number
        .fraction
        .unbounded_shr(number.exponent.unsigned_abs())
}

/// Of a number from 0 to `⍟2`, as far as the term of degree `last`.
fn exp_series(number: Wide, last: usize) -> Wide {
    let factor = fixed(number);
    let terms = INVERSE_FACTORIALS[2..=last].iter();
    let tail = terms.rfold(0, |sum, term| term + high_product(sum, factor));
    ONE + (number + number * number * Wide::new(false, tail, -128))
}

/// A huge argument is cut back to one whose result is still out of every format's range.
pub(super) fn exp(number: Wide) -> Wide {
    if number.exponent > 16 {
        return ONE.scaled(if number.negative { -(1 << 17) } else { 1 << 17 });
    }
    let step = LN_2.scaled(-8);
    let mut steps = (number.to_f64() * (256.0 / std::f64::consts::LN_2)).floor() as i64;
    let mut rest = number - step * Wide::from_int(steps);
    if rest.negative {
        steps -= 1;
        rest = rest + step;
    }
    (ROOTS_OF_TWO[(steps & 255) as usize] * exp_series(rest, 10)).scaled((steps >> 8) as i32)
}

/// Of a positive number.
pub(super) fn ln(number: Wide) -> Wide {
    let ln_1p = |small: Wide| small - (small * small).scaled(-1);
    let excess = number - ONE;
    if excess.exponent < -40 {
        return ln_1p(excess);
    }
    let leading = number.scaled(-number.exponent).to_f64();
    let guess = Wide::from_f64(leading.ln() + f64::from(number.exponent) * std::f64::consts::LN_2);
    guess + ln_1p(number * exp(-guess) - ONE)
}

/// Of a number that is not negative.
pub(super) fn sqrt(number: Wide) -> Wide {
    if number.is_zero() {
        return number;
    }
    let odd = number.exponent & 1;
    let guess = Wide::new(
        false,
        (number.fraction >> odd).isqrt(),
        (number.exponent + odd) / 2 - 64,
    );
    (guess + number / guess).scaled(-1)
}

/// `1 - z÷!first - z÷!first+2 ...`, where z is the square of an angle of at most `○÷4`.
fn alternating_series(angle: Wide, first: usize) -> Wide {
    let square = angle * angle;
    let factor = fixed(square);
    let terms = INVERSE_FACTORIALS[first..28].iter().step_by(2);
    let tail = terms.rfold(0, |sum, term| term - high_product(sum, factor));
    ONE - square * Wide::new(false, tail, -128)
}

/// The sine of so many eighths of a turn, from 0 to 2*62.
pub(super) fn sine_of_octants(octants: Wide) -> Wide {
    let whole = octants.to_int();
    let part = octants - Wide::from_int(whole);
    let angle = if whole & 1 == 0 { part } else { ONE - part } * PI.scaled(-2);
    let magnitude = match whole & 3 {
        0 | 3 => angle * alternating_series(angle, 3),
        _ => alternating_series(angle, 2),
    };
    if whole & 4 == 0 {
        magnitude
    } else {
        -magnitude
    }
}

/// The angle of the point (`run`, `rise`), neither of which is negative.
pub(super) fn angle(rise: Wide, run: Wide) -> Wide {
    if (run - rise).negative {
        return PI.scaled(-1) - angle(run, rise);
    }
    let guess = Wide::from_f64((rise / run).to_f64().atan());
    let (sine, cosine) = (
        guess * alternating_series(guess, 3),
        alternating_series(guess, 2),
    );
    guess + (rise * cosine - run * sine) / (run * cosine + rise * sine)
}

/// The logarithm of the magnitude of `!number`, and whether that is negative. The number is not
/// a negative integer.
pub(super) fn ln_factorial(number: Wide) -> (Wide, bool) {
    const LEAST_FOR_STIRLING: i64 = 25;

    if (number + ONE).negative {
        let sine = sine_of_octants(-number.scaled(2));
        return (
            ln(PI / sine.abs()) - ln_factorial(-number - ONE).0,
            sine.negative,
        );
    }
    let (mut raised, mut product) = (number + ONE, ONE);
    while raised.to_int() < LEAST_FOR_STIRLING {
        product = product * raised;
        raised = raised + ONE;
    }
    let inverse_square = ONE / (raised * raised);
    let series = STIRLING.iter().rfold(Wide::ZERO, |sum, &(above, below)| {
        sum * inverse_square + Wide::from_int(above) / Wide::from_int(below)
    });
    let leading = (raised - ONE.scaled(-1)) * ln(raised) - raised + HALF_LN_TWO_PI;
    (leading + series / raised - ln(product), false)
}
