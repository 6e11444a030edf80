//! IBM APL\360, program 5734-XM6, of 1970.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod structure;
pub(super) mod typing;

use super::Dialect;

pub static DIALECT: Dialect = Dialect {
    name: "apl360",
    title: "APL\\360",
    level: 1970,
    typing: typing::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
