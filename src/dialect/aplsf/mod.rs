//! DEC APLSF version 2, of 1979.

pub(super) mod arithmetic;
pub(super) mod display;
mod errors;
pub(super) mod language;
pub(super) mod session;
pub(super) mod structure;
pub(super) mod typing;

use super::{Dialect, Systems};

pub static DIALECT: Dialect = Dialect {
    name: "aplsf",
    title: "APLSF",
    level: 1979,
    system: Systems::APLSF,
    typing: typing::RULES,
    syntax: language::SYNTAX,
    evaluation: language::EVALUATION,
    settings: language::SETTINGS,
    session: session::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
