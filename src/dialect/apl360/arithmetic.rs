use crate::dialect::{ArithmeticRules, Comparison, IntegerTest};
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Hex,
    integers: -(1 << 31)..=(1 << 31) - 1,
    comparison: Comparison::LastDigit,
    integer_test: IntegerTest::LastDigit,
};
