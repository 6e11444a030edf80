use crate::dialect::{ArithmeticRules, Comparison, IntegerTest};
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Pdp,
    integers: -(1 << 35)..=(1 << 35) - 1,
    comparison: Comparison::RelativeAboveOne,
    integer_test: IntegerTest::Absolute(1e-7),
};
