use crate::dialect::{
    ArithmeticRules, Comparison, Deal, Demotion, IntegerTest, RandomRules, aplsv,
};
use crate::error::ErrorKind;
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Pdp,
    integers: -(1 << 35)..=(1 << 35) - 1,
    comparison: Comparison::RelativeAboveOne,
    integer_test: IntegerTest::Absolute(1e-7),
    demotion: Demotion::Counts,
    character_order: Some(crate::charset::aplsf_code),
    scalar_lacks_first_axis: false,
    decode_floats_negatives: false,
    random: RandomRules {
        multiplier: 30_517_578_125,
        increment: 7_261_067_085,
        modulus: 1 << 35,
        divisor: 1 << 35,
        first_link: 30_517_578_125,
        two_links_above: None,
        deal: Deal::ShuffleThrice,
        several_to_deal: ErrorKind::Length,
    },
    ..aplsv::arithmetic::RULES
};
