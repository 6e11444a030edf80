//! The primitive functions and operators.

use super::dec_names::dec;
use super::{DecService, Meaning, Service, Systems, Word, word};
use crate::dialect::Along::{self, First, Last};
use crate::dialect::{Dyadic as D, DyadicScalar as Two, Monadic as M, MonadicScalar as One};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Reduce(Along),
    Scan(Along),
    Product,
    Each,
    Commute,
    Compose,
    Power,
    Spawn,
    Replace,
    Search,
    Variant,
    IBeam,
}

impl Operator {
    /// Whether it has a right operand as well as a left one.
    pub fn is_dyadic(self) -> bool {
        matches!(
            self,
            Self::Product
                | Self::Compose
                | Self::Power
                | Self::Replace
                | Self::Search
                | Self::Variant
        )
    }
}

const ALL: Systems = Systems::ALL;
const LATER: Systems = ALL.but(Systems::APL360);
const SCANNING: Systems = LATER.but(Systems::STAR);
const NESTED: Systems = Systems::DYALOG;
const LEVEL_1: Systems = Systems::from_migration_level(1);
const LEVEL_2: Systems = Systems::from_migration_level(2);
const LEVEL_3: Systems = Systems::from_migration_level(3);

const fn monadic(function: M) -> Meaning {
    Meaning::Monadic(function)
}

const fn dyadic(function: D) -> Meaning {
    Meaning::Dyadic(function)
}

const fn each(function: One) -> Meaning {
    monadic(M::Scalar(function))
}

const fn pairs(function: Two) -> Meaning {
    dyadic(D::Scalar(function))
}

const fn operator(operator: Operator) -> Meaning {
    Meaning::Operator(operator)
}

#[rustfmt::skip]
pub static GLYPHS: &[Word<char, Meaning>] = &[
    word('+', each(One::Identity), "identity", ALL),
    word('+', pairs(Two::Add), "plus", ALL),
    word('-', each(One::Negate), "negate", ALL),
    word('-', pairs(Two::Subtract), "minus", ALL),
    word('×', each(One::Signum), "signum", ALL),
    word('×', pairs(Two::Multiply), "times", ALL),
    word('÷', each(One::Reciprocal), "reciprocal", ALL),
    word('÷', pairs(Two::Divide), "divide", ALL),
    word('⌈', each(One::Ceiling), "ceiling", ALL),
    word('⌈', pairs(Two::Maximum), "maximum", ALL),
    word('⌊', each(One::Floor), "floor", ALL),
    word('⌊', pairs(Two::Minimum), "minimum", ALL),
    word('*', each(One::Exponential), "exponential", ALL),
    word('*', pairs(Two::Power), "power", ALL),
    word('⍟', each(One::Logarithm), "natural logarithm", ALL),
    word('⍟', pairs(Two::Logarithm), "logarithm", ALL),
    word('|', each(One::Magnitude), "magnitude", ALL),
    word('|', pairs(Two::Residue), "residue", ALL),
    word('!', each(One::Factorial), "factorial", ALL),
    word('!', pairs(Two::Binomial), "binomial", ALL),
    word('○', each(One::PiTimes), "pi times", ALL),
    word('○', pairs(Two::Circle), "circle", ALL),
    word('~', each(One::Not), "not", ALL),
    word('∧', pairs(Two::And), "and", ALL),
    word('∨', pairs(Two::Or), "or", ALL),
    word('⍲', pairs(Two::Nand), "nand", ALL),
    word('⍱', pairs(Two::Nor), "nor", ALL),
    word('<', pairs(Two::Less), "less", ALL),
    word('≤', pairs(Two::LessOrEqual), "less or equal", ALL),
    word('=', pairs(Two::Equal), "equal", ALL),
    word('≥', pairs(Two::GreaterOrEqual), "greater or equal", ALL),
    word('>', pairs(Two::Greater), "greater", ALL),
    word('≠', pairs(Two::NotEqual), "not equal", ALL),
    word('?', monadic(M::Roll), "roll", ALL),
    word('?', dyadic(D::Deal), "deal", ALL),
    word('⍳', monadic(M::Interval), "index generator", ALL),
    word('⍳', dyadic(D::IndexOf), "index of", ALL),
    word('∊', dyadic(D::Member), "membership", ALL),
    word('⍴', monadic(M::Shape), "shape", ALL),
    word('⍴', dyadic(D::Reshape), "reshape", ALL),
    word(',', monadic(M::Ravel), "ravel", ALL),
    word(',', dyadic(D::Catenate(Last)), "catenate", ALL),
    word('↑', dyadic(D::Take), "take", ALL),
    word('↓', dyadic(D::Drop), "drop", ALL),
    word('⌽', monadic(M::Reverse(Last)), "reverse", ALL),
    word('⌽', dyadic(D::Rotate(Last)), "rotate", ALL),
    word('⊖', monadic(M::Reverse(First)), "reverse first", ALL),
    word('⊖', dyadic(D::Rotate(First)), "rotate first", ALL),
    word('⍉', monadic(M::Transpose), "transpose", ALL),
    word('⍉', dyadic(D::Transpose), "dyadic transpose", ALL),
    word('⍋', monadic(M::GradeUp), "grade up", ALL),
    word('⍒', monadic(M::GradeDown), "grade down", ALL),
    word('⊥', dyadic(D::Decode), "decode", ALL),
    word('⊤', dyadic(D::Encode), "encode", ALL),
    word('⌹', monadic(M::MatrixInverse), "matrix inverse", ALL),
    word('⌹', dyadic(D::MatrixDivide), "matrix divide", ALL),
    word('/', dyadic(D::Compress(Last)), "compress", ALL),
    word('⌿', dyadic(D::Compress(First)), "compress first", ALL),
    word('\\', dyadic(D::Expand(Last)), "expand", ALL),
    word('⍀', dyadic(D::Expand(First)), "expand first", ALL),
    word('/', operator(Operator::Reduce(Last)), "reduce", ALL),
    word('⌿', operator(Operator::Reduce(First)), "reduce first", ALL),
    word('\\', operator(Operator::Scan(Last)), "scan", SCANNING),
    word('⍀', operator(Operator::Scan(First)), "scan first", SCANNING),
    word('.', operator(Operator::Product), "inner or outer product", ALL),
    word('⌶', Meaning::Service(Service::IBeam, 1), "i-beam", Systems::IBM),
    word('⌶', Meaning::Service(Service::IBeam, 2), "dyadic i-beam", Systems::IBM),
    word('⌶', Meaning::Service(Service::CdcIBeam, 1), "i-beam", Systems::STAR),
    word('⌶', Meaning::Service(Service::CdcIBeam, 2), "dyadic i-beam", Systems::STAR),
    word('⌶', dec(DecService::IBeam, 1), "i-beam", Systems::APLSF),
    word('⍎', Meaning::Service(Service::Execute, 1), "execute", LATER.but(Systems::APLSF)),
    word('⍎', dec(DecService::Execute, 1), "execute", Systems::APLSF),
    word('∊', dec(DecService::Unquote, 1), "unquote", Systems::APLSF),
    word('⊥', dec(DecService::Unquote, 1), "unquote", Systems::APLSF),
    word('⊤', dec(DecService::Quote, 1), "quote", Systems::APLSF),
    word('⍔', dec(DecService::RawInput, 0), "unedited input", Systems::APLSF),
    word('⍵', monadic(M::Where), "where", Systems::APLSF),
    word('⊂', monadic(M::Imbed), "imbed", Systems::STAR),
    word('∘', dyadic(D::Left), "null", Systems::STAR),
    word('⍕', Meaning::Service(Service::Format, 1), "format", LATER),
    word('⍕', Meaning::Service(Service::Format, 2), "dyadic format", LATER.but(Systems::STAR)),
    word('$', Meaning::Service(Service::Dollar, 2), "dollar format", Systems::APLSF),
    word('⍇', Meaning::Service(Service::ChannelInput, 1), "file input", Systems::APLSF),
    word('⍈', Meaning::Service(Service::ChannelOutput, 2), "file output", Systems::APLSF),
    word('⊂', monadic(M::Enclose), "enclose", NESTED),
    word('⊂', dyadic(D::PartitionedEnclose), "partitioned enclose", NESTED.but(LEVEL_3)),
    word('⊂', dyadic(D::Partition), "partition", LEVEL_3),
    word('⊃', monadic(M::First), "first", NESTED.but(LEVEL_2)),
    word('⊃', monadic(M::Mix), "mix", LEVEL_2),
    word('↑', monadic(M::Mix), "mix", NESTED.but(LEVEL_2)),
    word('↑', monadic(M::First), "first", LEVEL_2),
    word('⊃', dyadic(D::Pick), "pick", NESTED),
    word('↓', monadic(M::Split), "split", NESTED),
    word('∊', monadic(M::Type), "type", NESTED.but(LEVEL_1)),
    word('∊', monadic(M::Enlist), "enlist", LEVEL_1),
    word('≡', monadic(M::SignedDepth), "depth", NESTED.but(LEVEL_2)),
    word('≡', monadic(M::Depth), "depth", LEVEL_2),
    word('≡', dyadic(D::Match), "match", NESTED),
    word('≢', dyadic(D::NotMatch), "not match", NESTED),
    word('∪', monadic(M::Unique), "unique", NESTED),
    word('∪', dyadic(D::Union), "union", NESTED),
    word('∩', dyadic(D::Intersection), "intersection", NESTED),
    word('~', dyadic(D::Without), "without", NESTED),
    word('⍷', dyadic(D::Find), "find", NESTED),
    word('⌷', monadic(M::Same), "materialise", NESTED),
    word('⌷', dyadic(D::Index), "index", NESTED),
    word('⍪', monadic(M::Table), "table", NESTED),
    word('⍪', dyadic(D::Catenate(First)), "catenate first", NESTED.and(Systems::STAR)),
    word('⊣', monadic(M::Same), "same", NESTED),
    word('⊣', dyadic(D::Left), "left", NESTED),
    word('⊢', monadic(M::Same), "same", NESTED),
    word('⊢', dyadic(D::Right), "right", NESTED),
    word('⍋', dyadic(D::GradeUp), "grade up by a sequence", NESTED),
    word('⍒', dyadic(D::GradeDown), "grade down by a sequence", NESTED),
    word('⍎', Meaning::Service(Service::Execute, 2), "execute in a namespace", NESTED),
    word('¨', operator(Operator::Each), "each", NESTED),
    word('⍨', operator(Operator::Commute), "commute", NESTED),
    word('∘', operator(Operator::Compose), "compose", NESTED),
    word('⍣', operator(Operator::Power), "power operator", NESTED),
    word('⌶', operator(Operator::IBeam), "i-beam", NESTED),
    word('&', operator(Operator::Spawn), "spawn", NESTED),
    word('⍠', operator(Operator::Variant), "variant", NESTED),
];
