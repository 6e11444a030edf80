use crate::dialect::{
    ArithmeticRules, Comparison, Deal, Demotion, IntegerTest, RandomRules, Residue,
};
use crate::error::ErrorKind;
use crate::number::Format;

pub const RULES: ArithmeticRules = ArithmeticRules {
    floats: Format::Hex,
    integers: -(1 << 31)..=(1 << 31) - 1,
    comparison: Comparison::LastDigit,
    integer_test: IntegerTest::LastDigit,
    demotion: Demotion::Never,
    complex: false,
    pervasive: false,
    any_singleton_extends: true,
    shapes_before_types: false,
    character_order: None,
    plus_takes_anything: false,
    residue: Residue::NonNegative,
    indeterminate_is_one: true,
    odd_roots: true,
    tangent_has_fuzzy_poles: false,
    divisors_and_multiples: false,
    scalar_lacks_first_axis: true,
    unit_axis_extends: true,
    decode_floats_negatives: true,
    domino_takes_vectors: false,
    random: RandomRules {
        multiplier: 16807,
        increment: 0,
        modulus: (1 << 31) - 1,
        divisor: 1 << 31,
        first_link: 0,
        two_links_above: Some((1 << 31) - 1),
        deal: Deal::SwapOnce,
        several_to_deal: ErrorKind::Rank,
    },
};
