//! How a system computes.

use std::ops::RangeInclusive;

use crate::error::ErrorKind;
use crate::number::Format;

#[derive(Clone, Debug)]
pub struct ArithmeticRules {
    /// The floats of `--arithmetic period`.
    pub floats: Format,
    /// The numbers that can be stored as integers. A result beyond them is a float.
    pub integers: RangeInclusive<i64>,
    pub comparison: Comparison,
    pub integer_test: IntegerTest,
    pub demotion: Demotion,
    /// Numbers may be complex, so a root or logarithm of a negative number has a value.
    pub complex: bool,
    /// Scalar functions reach into nested arrays, and take an empty array of any type.
    pub pervasive: bool,
    /// A one-element array of any rank extends as a scalar does. Otherwise only a vector does.
    pub any_singleton_extends: bool,
    /// A scalar function compares the shapes of its arguments before it looks at their types.
    pub shapes_before_types: bool,
    /// The place of each character in their order, if `<` and its kin take them.
    pub character_order: Option<fn(char) -> usize>,
    /// Monadic `+` takes characters.
    pub plus_takes_anything: bool,
    pub residue: Residue,
    /// `0÷0`, `0*0` and `1⍟1` are 1, and not errors.
    pub indeterminate_is_one: bool,
    /// A negative number has a real root if the exponent looks like a fraction with an odd
    /// denominator.
    pub odd_roots: bool,
    /// The tangent is refused within the comparison tolerance of a pole.
    pub tangent_has_fuzzy_poles: bool,
    /// `∨` and `∧` are the greatest common divisor and the least common multiple.
    pub divisors_and_multiples: bool,
    /// A scalar has no first axis, so `+⌿5` is an error although `+/5` is not.
    pub scalar_lacks_first_axis: bool,
    /// In an inner product any common axis of length 1 extends, not only that of a singleton.
    pub unit_axis_extends: bool,
    /// `⊥` of integers gives floats if any of its products is negative.
    pub decode_floats_negatives: bool,
    /// `⌹` takes a scalar or a vector as a matrix of one column.
    pub domino_takes_vectors: bool,
    /// The generator of random numbers, and how roll and deal use it.
    pub random: RandomRules,
}

/// Which results with whole values are stored as integers, besides floors and ceilings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demotion {
    Never,
    /// A factorial or binomial coefficient of integers.
    Counts,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Residue {
    /// The sign of the modulus is ignored, and the result is never negative.
    NonNegative,
    /// The result has the sign of the modulus.
    Signed,
    /// As `Signed`, but 0 if the quotient is within the comparison tolerance of an integer.
    Tolerant,
}

/// A linear congruential generator, and what roll and deal make of its links.
#[derive(Clone, Copy, Debug)]
pub struct RandomRules {
    pub multiplier: u64,
    pub increment: u64,
    pub modulus: u64,
    /// What a link is divided by, to make a fraction.
    pub divisor: u64,
    /// What a link of 0 is replaced by.
    pub first_link: u64,
    /// A roll of a float above this takes two links, for more digits than one link has.
    pub two_links_above: Option<i64>,
    pub deal: Deal,
    /// The report for an argument of deal that is a vector of several numbers, or none.
    pub several_to_deal: ErrorKind,
}

/// How `A?B` is dealt. Every system rolls and discards repeats when `A` is small enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deal {
    AlwaysDiscard,
    /// From 64 cards or a sixteenth of the pack, each place in `⌽⍳B` is swapped with a later one.
    SwapOnce,
    /// From half of the pack, `⍳B` is shuffled three times over.
    ShuffleThrice,
}

/// When two floats are equal, and with that how floor and ceiling are fuzzed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// They differ by at most FUZZ units of the last hexadecimal digit. With other floats than
    /// hexadecimal, this is `Relative`.
    LastDigit,
    /// They differ by at most the tolerance times the larger magnitude.
    Relative,
    /// As `Relative`, but a magnitude below 1 counts as 1. Floor also allows the integer test.
    RelativeAboveOne,
    /// They differ by at most the tolerance times the right one, even if they are integers.
    /// Floor takes the tolerance as absolute.
    RelativeToRight,
}

/// When a float passes for an integer: as a count, an index or a Boolean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum IntegerTest {
    /// Within 1023 units of its last hexadecimal digit, and in the range of integers.
    LastDigit,
    /// Within this fraction of its magnitude, or of 1 if that is more.
    Relative(f64),
    /// Within this distance.
    Absolute(f64),
    /// Within the comparison tolerance, taken as a distance.
    Tolerance,
}
