use crate::dialect::{ArithmeticRules, Comparison, IntegerTest};
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Double,
    integers: -(1 << 31)..=(1 << 31) - 1,
    comparison: Comparison::Relative,
    integer_test: IntegerTest::Relative(1e-14),
};
