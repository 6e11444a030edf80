//! CDC APL*STAR 1.1, of 1974.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod structure;
pub(super) mod typing;

use super::Dialect;

pub static DIALECT: Dialect = Dialect {
    name: "star",
    title: "APL*STAR",
    level: 1974,
    typing: typing::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
