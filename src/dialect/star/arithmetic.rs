use crate::dialect::{ArithmeticRules, Comparison, IntegerTest};
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Star,
    integers: -(1 << 47)..=(1 << 47) - 1,
    comparison: Comparison::RelativeToRight,
    integer_test: IntegerTest::Tolerance,
};
