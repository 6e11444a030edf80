//! IBM APLSV, of 1973.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod language;
pub(super) mod session;
pub(super) mod structure;
pub(super) mod typing;

use super::{Dialect, Systems};

pub static DIALECT: Dialect = Dialect {
    name: "aplsv",
    title: "APLSV",
    level: 1973,
    system: Systems::APLSV,
    typing: typing::RULES,
    syntax: language::SYNTAX,
    evaluation: language::EVALUATION,
    settings: language::SETTINGS,
    session: session::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
