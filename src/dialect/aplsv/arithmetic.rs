use crate::dialect::{ArithmeticRules, Comparison, apl360};

pub const RULES: ArithmeticRules = ArithmeticRules {
    comparison: Comparison::Relative,
    ..apl360::arithmetic::RULES
};
