//! Dyalog APL 13.0, of 2011.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod language;
pub(super) mod session;
pub(super) mod structure;
pub(super) mod typing;

use super::{Dialect, Systems};

pub static DIALECT: Dialect = Dialect {
    name: "dyalog",
    title: "Dyalog 13",
    level: 0,
    system: Systems::DYALOG,
    typing: typing::RULES,
    syntax: language::SYNTAX,
    evaluation: language::EVALUATION,
    settings: language::SETTINGS,
    session: session::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
