use crate::dialect::{
    ArithmeticRules, Comparison, Deal, Demotion, IntegerTest, RandomRules, aplsv,
};
use crate::error::ErrorKind;
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Star,
    // The system had one type of number. These are the ones that it held exactly.
    integers: -(1 << 47)..=(1 << 47) - 1,
    comparison: Comparison::RelativeToRight,
    integer_test: IntegerTest::Tolerance,
    demotion: Demotion::Always,
    any_singleton_extends: false,
    shapes_before_types: true,
    indeterminate_is_one: false,
    odd_roots: false,
    tangent_has_fuzzy_poles: true,
    scalar_lacks_first_axis: false,
    decode_floats_negatives: false,
    // A reconstruction: the manual gives only the range of the seed.
    random: RandomRules {
        multiplier: 84_000_335_758_957,
        increment: 0,
        modulus: 1 << 47,
        divisor: 1 << 47,
        first_link: 1,
        two_links_above: None,
        deal: Deal::SwapOnce,
        several_to_deal: ErrorKind::Length,
    },
    ..aplsv::arithmetic::RULES
};
