//! XM6's conversions between decimal and hexadecimal floating point, step for step.
//!
//! Both scale by powers of ten in a pair of floats. Neither rounds quite correctly, and the
//! difference shows on paper: at two digits 1.25 prints as 1.2.

use super::{Float, Hex};

const TEN: Hex = Hex(0x41A0_0000_0000_0000);
const MILLION: Hex = Hex(0x45F4_2400_0000_0000);
/// 16*14, which keeps the low part of a small number clear of underflow.
const LIFT: Hex = Hex(0x4F10_0000_0000_0000);
/// A digit is dropped once those before it reach this.
pub(super) const DIGITS_LIMIT: u128 = 429_496_729 << 32;
/// The first roundings were assembled as short floats, and are not quite halves.
const SHORT_ROUNDINGS: [i64; 7] = [
    0,
    499_999_959_941_120,
    49_999_995_994_112,
    5_000_000_438_272,
    500_000_030_720,
    49_999_998_976,
    4_999_999_488,
];

#[derive(Clone, Copy)]
struct Pair {
    high: Hex,
    low: Hex,
}

impl Pair {
    fn times(self, factor: Hex) -> Option<Self> {
        let tail = self.high.minus(self.high.short());
        Some(Self {
            high: self.high.minus(tail).mul(factor)?,
            low: self.low.add(tail)?.mul(factor)?,
        })
    }

    fn over(self, divisor: Hex) -> Self {
        let high = self.high.over(divisor);
        let head = high.short();
        let excess = (head.times(divisor).minus(self.high)).plus(high.minus(head).times(divisor));
        Self {
            high,
            low: self.low.minus(excess).over(divisor),
        }
    }

    fn rounded(self) -> Option<Hex> {
        let sum = self.high.add(self.low)?;
        let rest = self.high.minus(sum).plus(self.low);
        sum.add(rest.times(Hex::from_int(2)))
    }
}

/// `digits` × 10*`power`, or `None` on overflow.
pub(super) fn from_decimal(digits: u64, power: i32) -> Option<Hex> {
    let high = Hex::scaled(digits, 0);
    let low = Hex::scaled(digits - high.to_wide().whole_magnitude() as u64, 0);
    let factors = |count: i32| {
        let millions = (0..count / 6).map(|_| MILLION);
        millions.chain((0..count % 6).map(|_| TEN))
    };
    if power >= 0 {
        factors(power)
            .try_fold(Pair { high, low }, Pair::times)?
            .rounded()
    } else {
        let lifted = Pair {
            high: high.times(LIFT),
            low: low.times(LIFT),
        };
        factors((-power).min(100))
            .fold(lifted, Pair::over)
            .rounded()?
            .div(LIFT)
    }
}

/// The first `count` digits of a positive number, from 1 to 16, and the exponent of the first.
pub(super) fn to_decimal(number: Hex, count: u32) -> (u64, i32) {
    let paired = count >= 14;
    let mut pair = Pair {
        high: number,
        low: Hex::ZERO,
    };
    let mut power = 0;
    for (limit, divisor, places) in [
        (Hex::scaled(0x18_34A1, 13), MILLION, 6),
        (Hex::scaled(0xFE_3940, 8), TEN, 1),
    ] {
        while !pair.high.below(limit) {
            pair = if paired {
                pair.over(divisor)
            } else {
                Pair {
                    high: pair.high.over(divisor),
                    ..pair
                }
            };
            power += places;
        }
    }
    if power == 0 {
        for (limit, factor, places) in [
            (Hex::scaled(0x10_A92A, 4), MILLION, 6),
            (Hex::scaled(0x19_6C20, 8), TEN, 1),
        ] {
            while pair.high.below(limit) && !pair.high.is_zero() {
                pair = (paired.then(|| pair.times(factor)).flatten()).unwrap_or(Pair {
                    high: pair.high.times(factor),
                    ..pair
                });
                power -= places;
            }
        }
    }
    let place = count - u32::from(!pair.high.below(Hex::from_int(10_i64.pow(16))));
    let rounding = match place {
        0..=6 => Hex::from_int(SHORT_ROUNDINGS[place as usize]),
        7..=15 => Hex::from_int(5 * 10_i64.pow(15 - place)),
        _ => Hex::HALF,
    };
    let whole = pair.high.plus(pair.low.plus(rounding)).to_int().max(1) as u64;
    let length = whole.ilog10() + 1;
    (
        whole / 10_u64.pow(length.saturating_sub(count)),
        power + length as i32 - 1,
    )
}
