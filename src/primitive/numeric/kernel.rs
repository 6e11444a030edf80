//! The inner loops. Each takes a block of one type, and says only whether all went well.
//!
//! They have no exits, so the compiler vectorises them, and each is compiled a second time for
//! AVX2. The function is chosen outside the loop, and so is every rule of the dialect.

use super::element::{of_float, of_floats, of_integer};
use super::tolerance::Tolerance;
use crate::array::vectors::vectorised;
use crate::dialect::{DyadicScalar as Dyadic, MonadicScalar as Monadic, Residue};
use crate::number::Float;
use crate::primitive::Context;

/// An argument shorter than the results is one number, repeated so many times.
pub(super) const REPEATS: usize = 128;

/// The part of an argument that goes with the results from `start` on.
#[inline(always)]
fn from<T>(argument: &[T], start: usize) -> &[T] {
    &argument[if argument.len() > REPEATS { start } else { 0 }..]
}

/// Fills `out`, and gives the union of the marks of trouble that came with the results.
#[inline(always)]
fn fill<T: Copy>(
    left: &[T],
    right: &[T],
    out: &mut [T],
    function: impl Fn(T, T) -> (T, u64),
) -> u64 {
    let mut trouble = 0;
    for (index, out) in out.chunks_mut(REPEATS).enumerate() {
        let (left, right) = (from(left, index * REPEATS), from(right, index * REPEATS));
        for ((slot, &left), &right) in out.iter_mut().zip(left).zip(right) {
            let (result, mark) = function(left, right);
            *slot = result;
            trouble |= mark;
        }
    }
    trouble
}

#[inline(always)]
fn marked<F: Float>(result: F) -> (F, u64) {
    (result, result.trouble())
}

/// Not zero if the integer is outside `-half..half`, where that is a power of two.
#[inline(always)]
pub(super) fn excess(int: i64, half: i64) -> u64 {
    (int.wrapping_add(half) & (-2 * half)) as u64
}

/// The bound of the dialect's integers.
#[inline(always)]
pub(super) fn half_range(cx: &Context) -> i64 {
    -cx.dialect.arithmetic.integers.start()
}

pub(super) fn integers(
    function: Dyadic,
    left: &[i64],
    right: &[i64],
    out: &mut [i64],
    cx: &Context,
) -> bool {
    const SHORT: i64 = 1 << 31;
    let half = half_range(cx);
    let ranged = move |int| (int, excess(int, half));
    let signed = cx.dialect.arithmetic.residue != Residue::NonNegative;
    0 == vectorised!(match function {
        Dyadic::Add => fill(left, right, out, |left, right| ranged(
            left.wrapping_add(right)
        )),
        Dyadic::Subtract => fill(left, right, out, |left, right| ranged(
            left.wrapping_sub(right)
        )),
        Dyadic::Maximum => fill(left, right, out, |left, right| ranged(left.max(right))),
        Dyadic::Minimum => fill(left, right, out, |left, right| ranged(left.min(right))),
        Dyadic::Multiply => fill(left, right, out, |left, right| {
            let product = i64::from(left as i32) * i64::from(right as i32);
            (
                product,
                excess(product, half) | excess(left, SHORT) | excess(right, SHORT),
            )
        }),
        Dyadic::Residue => fill(left, right, out, |modulus, number| {
            let rest = residue_in_doubles(modulus, number);
            let unusual = if signed { modulus == 0 } else { modulus <= 0 };
            (
                rest,
                excess(modulus, half) | excess(number, half) | u64::from(unusual),
            )
        }),
        _ => 1,
    })
}

/// The residue of positive short integers by one modulus, which a multiplication divides by.
pub(super) fn residue_by(modulus: i64, numbers: &[i64], out: &mut [i64]) -> bool {
    let Ok(modulus @ 1..0x8000_0000) = u32::try_from(modulus) else {
        return false;
    };
    let shift = 31 + modulus.next_power_of_two().ilog2();
    let reciprocal = (1_u64 << shift).div_ceil(modulus.into()) as u32;
    // Narrowing tells the compiler that the processor's short multiplication will do.
    let product = |one: u64, other: u32| u64::from(one as u32) * u64::from(other);
    0 == vectorised!(fill(numbers, numbers, out, |number, _| {
        let quotient = product(number as u64, reciprocal) >> shift;
        (
            number.wrapping_sub(product(quotient, modulus) as i64),
            number as u64 >> 31,
        )
    }))
}

/// Processors have no vector division of integers, and doubles are exact below 2*51. Adding the
/// bias to such an integer puts it in the low bits of a double, and back.
#[inline(always)]
fn residue_in_doubles(modulus: i64, number: i64) -> i64 {
    const BIAS: f64 = (3_u64 << 51) as f64;
    let double = |int: i64| f64::from_bits(BIAS.to_bits().wrapping_add(int as u64)) - BIAS;
    let (modulus, number) = (double(modulus), double(number));
    let rest = number - modulus * (number / modulus).floor();
    (rest + BIAS).to_bits().wrapping_sub(BIAS.to_bits()) as i64
}

pub(super) fn floats<F: Float>(
    function: Dyadic,
    left: &[F],
    right: &[F],
    out: &mut [F],
    cx: &Context,
) -> bool {
    0 == vectorised!(match function {
        Dyadic::Add => fill(left, right, out, |left, right| marked(left.plus(right))),
        Dyadic::Subtract => fill(left, right, out, |left, right| marked(left.minus(right))),
        Dyadic::Multiply => fill(left, right, out, |left, right| marked(left.times(right))),
        Dyadic::Divide => fill(left, right, out, |left, right| marked(left.over(right))),
        Dyadic::Maximum => fill(left, right, out, |left, right| (left.larger(right), 0)),
        Dyadic::Minimum => fill(left, right, out, |left, right| (left.smaller(right), 0)),
        Dyadic::Power if right.iter().all(|&exponent| exponent == F::from_int(2)) => {
            fill(left, left, out, |left, right| marked(left.times(right)))
        }
        // A binomial coefficient may take too long for a whole block to pass without a look at ATTN.
        Dyadic::Binomial => 1,
        _ => fill(left, right, out, |left, right| {
            match of_floats(function, left, right, cx) {
                Some(Ok(result)) => (result, 0),
                _ => (F::ZERO, 1),
            }
        }),
    })
}

pub(super) fn monadic_integers(
    function: Monadic,
    ints: &[i64],
    out: &mut [i64],
    cx: &Context,
) -> bool {
    let half = half_range(cx);
    0 == vectorised!(fill(ints, ints, out, |int, _| {
        of_integer(function, int).map_or((0, 1), |result| (result, excess(result, half)))
    }))
}

pub(super) fn monadic_floats<F: Float>(
    function: Monadic,
    numbers: &[F],
    out: &mut [F],
    cx: &Context,
) -> bool {
    0 == vectorised!(match function {
        Monadic::Negate => fill(numbers, numbers, out, |number, _| marked(number.negated())),
        Monadic::Magnitude => fill(numbers, numbers, out, |number, _| marked(
            number.magnitude()
        )),
        Monadic::Reciprocal => fill(numbers, numbers, out, |number, _| marked(
            F::ONE.over(number)
        )),
        Monadic::Floor | Monadic::Ceiling => Tolerance::of(cx).map_or(
            1,
            #[inline(always)]
            |tolerance| {
                let up = function == Monadic::Ceiling;
                fill(numbers, numbers, out, |number, _| {
                    (tolerance.floor(number.negated_if(up)).negated_if(up), 0)
                })
            }
        ),
        _ => fill(numbers, numbers, out, |number, _| {
            of_float(function, number, cx).map_or((F::ZERO, 1), |result| (result, 0))
        }),
    })
}

/// Packs the truth of a test, 64 pairs to a word.
#[inline(always)]
fn pack<'a, T: Copy>(
    left: &'a [T],
    right: &'a [T],
    out: &mut [u64],
    invert: bool,
    test: impl Fn(T, T) -> bool,
) {
    let flip = u64::from(invert).wrapping_neg();
    let len = left.len().max(right.len());
    for (word, start) in out.iter_mut().zip((0..len).step_by(64)) {
        let part = |argument: &'a [T]| &argument[if argument.len() < len { 0 } else { start }..];
        let (left, right) = (part(left), part(right));
        let mut packed = 0;
        if let (Some(left), Some(right)) = (left.first_chunk::<64>(), right.first_chunk::<64>()) {
            for (place, (&left, &right)) in left.iter().zip(right).enumerate() {
                packed |= u64::from(test(left, right)) << place;
            }
        } else {
            for (&left, &right) in left.iter().zip(right).rev() {
                packed = packed << 1 | u64::from(test(left, right));
            }
        }
        *word = packed ^ flip;
    }
}

/// Every relation is `=`, `<` or `>`, or the negation of one.
pub(super) fn compare_integers(
    [less, equal, greater]: [bool; 3],
    left: &[i64],
    right: &[i64],
    out: &mut [u64],
) {
    let (lower, upper) = if less == equal {
        (right, left)
    } else {
        (left, right)
    };
    vectorised!(if less == greater {
        pack(left, right, out, less, |left, right| left == right);
    } else {
        pack(lower, upper, out, equal, |lower, upper| lower < upper);
    });
}

pub(super) fn compare_floats<F: Float>(
    [less, equal, greater]: [bool; 3],
    left: &[F],
    right: &[F],
    out: &mut [u64],
    tolerance: Tolerance<F>,
) {
    vectorised!(pack(
        left,
        right,
        out,
        equal,
        #[inline(always)]
        |left, right| {
            let unequal = if left.below(right) { less } else { greater };
            (unequal != equal) & !tolerance.equal(left, right)
        }
    ));
}

/// Any function of two Booleans, a word at a time.
pub(super) fn logic(table: [bool; 4], left: &[u64], right: &[u64], out: &mut [u64]) {
    let [neither, only_right, only_left, both] = table.map(|bit| u64::from(bit).wrapping_neg());
    vectorised!(fill(left, right, out, |left, right| {
        let word = left & (right & both | !right & only_left)
            | !left & (right & only_right | !right & neither);
        (word, 0)
    }));
}

/// Folds in sixteen interleaved parts, which vectorises. `neutral` starts each part.
#[inline(always)]
pub(super) fn fold_apart<T: Copy>(items: &[T], neutral: T, function: impl Fn(T, T) -> T) -> T {
    let (chunks, rest) = items.as_chunks::<16>();
    let mut parts = [neutral; 16];
    for chunk in chunks {
        for (part, &item) in parts.iter_mut().zip(chunk) {
            *part = function(*part, item);
        }
    }
    parts
        .iter()
        .chain(rest)
        .fold(neutral, |result, &item| function(result, item))
}
