use crate::dialect::ArithmeticRules;
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Hex,
};
