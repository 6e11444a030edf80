//! IBM APLSV, of 1973.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod structure;
pub(super) mod typing;

use super::Dialect;

pub static DIALECT: Dialect = Dialect {
    name: "aplsv",
    title: "APLSV",
    level: 1973,
    typing: typing::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
