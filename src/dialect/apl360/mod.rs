//! IBM APL\360, program 5734-XM6, of 1970.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod language;
pub(super) mod session;
pub(super) mod structure;
pub(super) mod typing;

use super::{Dialect, Systems};

pub static DIALECT: Dialect = Dialect {
    name: "apl360",
    title: "APL\\360",
    level: 1970,
    system: Systems::APL360,
    typing: typing::RULES,
    syntax: language::SYNTAX,
    evaluation: language::EVALUATION,
    settings: language::SETTINGS,
    session: session::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
