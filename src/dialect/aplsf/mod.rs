//! DEC APLSF version 2, of 1979.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod structure;
pub(super) mod typing;

use super::Dialect;

pub static DIALECT: Dialect = Dialect {
    name: "aplsf",
    title: "APLSF",
    level: 1979,
    typing: typing::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
