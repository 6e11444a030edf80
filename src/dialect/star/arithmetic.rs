use crate::dialect::{ArithmeticRules, apl360};

pub const RULES: ArithmeticRules = ArithmeticRules {
    ..apl360::arithmetic::RULES
};
