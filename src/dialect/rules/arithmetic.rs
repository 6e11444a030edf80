//! How a system computes.

use std::ops::RangeInclusive;

use crate::number::Format;

#[derive(Debug)]
pub struct ArithmeticRules {
    /// The floats of `--arithmetic period`.
    pub floats: Format,
    /// The numbers that can be stored as integers. A result beyond them is a float.
    pub integers: RangeInclusive<i64>,
    pub comparison: Comparison,
    pub integer_test: IntegerTest,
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
