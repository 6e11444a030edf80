//! The elementary functions of decimals, found to 60 digits so that they are rounded only once.
//!
//! decNumber has the exponential, logarithm, power and root. The rest are series. The caller has
//! tested the domain, and a result out of range is an infinity.

use std::cell::Cell;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dec::{Context, Decimal, Decimal128};

use super::series::STIRLING;
use super::{Elementary, Quad, Real};

/// In units of three digits.
const UNITS: usize = 20;
/// Enough to find where in its turn the largest angle lies.
const HUGE_UNITS: usize = 2100;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Long(Decimal<UNITS>);

fn context<const N: usize>(digits: usize) -> Context<Decimal<N>> {
    let mut context = Context::<Decimal<N>>::default();
    // decNumber's logarithm refuses a wider range.
    let set = context.set_precision(digits).is_ok()
        && context.set_max_exponent(999_999).is_ok()
        && context.set_min_exponent(-999_999).is_ok();
    assert!(set, "the digits fit the type");
    context
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Long {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.apply(|context, own| context.$method(own, &other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Long {
    type Output = Self;

    fn neg(self) -> Self {
        self.apply(|context, own| context.minus(own))
    }
}

impl From<Quad> for Long {
    fn from(number: Quad) -> Self {
        Self(number.get().into())
    }
}

fn int(int: i64) -> Long {
    Long(int.into())
}

impl Long {
    fn apply(
        mut self,
        change: impl FnOnce(&mut Context<Decimal<UNITS>>, &mut Decimal<UNITS>),
    ) -> Self {
        change(&mut context(3 * UNITS), &mut self.0);
        self
    }

    pub fn shortened(self) -> Option<Quad> {
        Quad::new(Context::<Decimal128>::default().from_decimal(&self.0)).checked()
    }

    pub fn ln(self) -> Self {
        self.apply(|context, own| context.ln(own))
    }

    pub fn power(self, exponent: Self) -> Self {
        self.apply(|context, own| context.pow(own, &exponent.0))
    }

    fn exp(self) -> Self {
        self.apply(|context, own| context.exp(own))
    }

    fn sqrt(self) -> Self {
        self.apply(|context, own| context.sqrt(own))
    }

    fn abs(self) -> Self {
        self.apply(|context, own| context.abs(own))
    }

    fn is_negative(self) -> bool {
        self < int(0)
    }

    fn negated_if(self, negate: bool) -> Self {
        if negate { -self } else { self }
    }

    /// The power of ten of its first digit.
    fn decade(self) -> i32 {
        self.0.exponent() + self.0.digits() as i32 - 1
    }

    /// The number, if it is a whole one from 0 to `most`.
    fn count(self, most: i64) -> Option<i64> {
        let count = self.shortened()?.to_int();
        ((0..=most).contains(&count) && int(count) == self).then_some(count)
    }
}

/// To at least so many digits, by Machin's formula. The longest that has been needed is kept.
fn huge_pi(digits: usize) -> Decimal<HUGE_UNITS> {
    thread_local! {
        static KNOWN: Cell<Option<Box<(usize, Decimal<HUGE_UNITS>)>>> = const { Cell::new(None) };
    }
    let known = KNOWN.take().filter(|known| known.0 >= digits);
    let known = known.unwrap_or_else(|| {
        let (mut context, mut sum) = (context::<HUGE_UNITS>(digits + 6), Decimal::zero());
        for (weight, base) in [(16, 5), (-4, 239)] {
            let mut power = Decimal::<HUGE_UNITS>::from(weight);
            context.div(&mut power, &int(base).0);
            for odd in (1..).step_by(2) {
                let mut term = power;
                context.div(&mut term, &int(odd).0);
                context.add(&mut sum, &term);
                context.div(&mut power, &int(-base * base).0);
                if power.exponent() + (power.digits() as i32) < -(digits as i32) - 3 {
                    break;
                }
            }
        }
        Box::new((digits, sum))
    });
    let pi = known.1;
    KNOWN.set(Some(known));
    pi
}

pub(super) fn pi() -> Long {
    Long(context(3 * UNITS).to_width(huge_pi(3 * UNITS)))
}

/// Adds terms until they make no difference.
fn sum(terms: impl Iterator<Item = Long>) -> Long {
    let mut sum = int(0);
    for term in terms {
        let next = sum + term;
        if next == sum {
            break;
        }
        sum = next;
    }
    sum
}

/// The sine of an angle and so many quarter turns.
fn sine(angle: Long, quarters: i64) -> Long {
    let digits = angle.decade().max(0) as usize + 2 * 3 * UNITS;
    let mut context = context::<HUGE_UNITS>(digits);
    let (pi, mut rest) = (huge_pi(digits), context.to_width(angle.0));
    let (mut turn, mut phase) = (pi, pi);
    context.mul(&mut turn, &int(2).0);
    context.mul(&mut phase, &(int(quarters) / int(2)).0);
    context.add(&mut rest, &phase);
    context.rem_near(&mut rest, &turn);
    let within_turn = rest;
    context.rem_near(&mut rest, &pi);
    let reduced = Long(self::context(3 * UNITS).to_width(rest));
    small_sine(reduced).negated_if(rest != within_turn)
}

/// Of an angle of at most a quarter turn.
fn small_sine(angle: Long) -> Long {
    sum((1..).scan(angle, |next, step| {
        let term = *next;
        *next = term * angle * angle / int(-2 * step * (2 * step + 1));
        Some(term)
    }))
}

/// Each halving of the angle makes the series shorter.
fn arctangent(mut tangent: Long) -> Long {
    const HALVINGS: u32 = 4;
    for _ in 0..HALVINGS {
        tangent = tangent / (int(1) + (int(1) + tangent * tangent).sqrt());
    }
    let terms = (1..).step_by(2).scan(tangent, |power, odd| {
        let term = *power / int(odd);
        *power = -*power * tangent * tangent;
        Some(term)
    });
    sum(terms) * int(1 << HALVINGS)
}

pub(super) fn elementary(function: Elementary, number: Long) -> Long {
    use Elementary::*;
    let (one, two, size) = (int(1), int(2), number.abs());
    let signed = |magnitude: Long| magnitude.negated_if(number.is_negative());
    match function {
        Exp => number.exp(),
        Ln => number.ln(),
        Sqrt => number.sqrt(),
        Cos => sine(number, 1),
        Acos if number == -one => pi(),
        Acos => two * arctangent(((one - number) / (one + number)).sqrt()),
        Cosh => (size.exp() + (-size).exp()) / two,
        Acosh => (size + ((size - one) * (size + one)).sqrt()).ln(),
        // The rest are odd functions, which leave a tiny argument as it is.
        _ if size.decade() < -19 => number,
        Sin => sine(number, 0),
        Tan => sine(number, 0) / sine(number, 1),
        Asin => two * arctangent(number / (one + ((one - size) * (one + size)).sqrt())),
        Atan => arctangent(number),
        Sinh => (number.exp() - (-number).exp()) / two,
        Tanh => {
            let decay = (-two * size).exp();
            signed((one - decay) / (one + decay))
        }
        Asinh => signed((size + (size * size + one).sqrt()).ln()),
        Atanh => ((one + number) / (one - number)).ln() / two,
    }
}

/// The logarithm of the magnitude of `!number`, and whether that is negative.
fn ln_factorial(number: Long) -> (Long, bool) {
    const LEAST_FOR_STIRLING: i64 = 500;
    let mut raised = number + int(1);
    if raised.is_negative() {
        let remainder = |by| (-number).apply(|context, own| context.rem_near(own, &int(by).0));
        let sine = small_sine(pi() * remainder(1)).negated_if(remainder(1) != remainder(2));
        let logarithm = (pi() / sine.abs()).ln() - ln_factorial(-raised).0;
        return (logarithm, sine.is_negative());
    }
    let mut product = int(1);
    while raised < int(LEAST_FOR_STIRLING) {
        (product, raised) = (product * raised, raised + int(1));
    }
    let series = STIRLING.iter().rfold(int(0), |sum, &(above, below)| {
        sum / (raised * raised) + int(above) / int(below)
    });
    let factor = (int(2) * pi() / raised).sqrt() / product;
    (
        raised * raised.ln() - raised + series / raised + factor.ln(),
        false,
    )
}

pub(super) fn factorial(number: Long) -> Long {
    /// A little past the greatest factorial that is in range.
    const MOST_FACTORS: i64 = 2200;
    if let Some(count) = number.count(MOST_FACTORS) {
        return (1..=count).map(int).fold(int(1), Mul::mul);
    }
    let (logarithm, negative) = ln_factorial(number);
    logarithm.exp().negated_if(negative)
}

/// `chosen!total`, where neither of them, nor their difference, is a negative integer.
pub(super) fn binomial(chosen: Long, total: Long) -> Long {
    const MOST_FACTORS: i64 = 1000;
    let rest = total - chosen;
    let (few, many) = if rest < chosen {
        (rest, chosen)
    } else {
        (chosen, rest)
    };
    if let Some(count) = few.count(MOST_FACTORS) {
        let factors = (1..=count).map(int);
        return factors.fold(int(1), |result, factor| result * (many + factor) / factor);
    }
    let (ln_few, few_negative) = ln_factorial(few);
    if !total.is_negative() && total.decade() > few.decade().max(0) + 20 {
        // Two such logarithms would cancel, and the factors of their ratio are all but equal.
        let middle = total - (few - int(1)) / int(2);
        return (few * middle.ln() - ln_few).exp().negated_if(few_negative);
    }
    let [(above, total_negative), (below, many_negative)] = [total, many].map(ln_factorial);
    let negative = few_negative ^ total_negative ^ many_negative;
    (above - below - ln_few).exp().negated_if(negative)
}
