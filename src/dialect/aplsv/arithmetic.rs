use crate::dialect::{ArithmeticRules, Comparison, RandomRules, Residue, apl360};

pub const RULES: ArithmeticRules = ArithmeticRules {
    comparison: Comparison::Relative,
    residue: Residue::Signed,
    domino_takes_vectors: true,
    random: RandomRules {
        divisor: (1 << 31) - 1,
        // The manual's `?4 5⍴8E5` takes two links an element, and its `?4 4⍴2` takes one.
        two_links_above: Some(0),
        ..apl360::arithmetic::RULES.random
    },
    ..apl360::arithmetic::RULES
};
