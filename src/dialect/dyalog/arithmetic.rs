use crate::dialect::{ArithmeticRules, Deal, Demotion, IntegerTest, RandomRules, Residue, aplsv};
use crate::error::ErrorKind;
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Double,
    integer_test: IntegerTest::Relative(1e-14),
    demotion: Demotion::Always,
    complex: true,
    pervasive: true,
    plus_takes_anything: true,
    residue: Residue::Tolerant,
    odd_roots: false,
    divisors_and_multiples: true,
    scalar_lacks_first_axis: false,
    unit_axis_extends: false,
    decode_floats_negatives: false,
    random: RandomRules {
        two_links_above: Some((1 << 31) - 1),
        deal: Deal::AlwaysDiscard,
        several_to_deal: ErrorKind::Length,
        ..aplsv::arithmetic::RULES.random
    },
    ..aplsv::arithmetic::RULES
};
