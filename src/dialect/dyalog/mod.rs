//! Dyalog APL 13.0, of 2011.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod structure;
pub(super) mod typing;

use super::Dialect;

pub static DIALECT: Dialect = Dialect {
    name: "dyalog",
    title: "Dyalog 13",
    level: 0,
    typing: typing::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
