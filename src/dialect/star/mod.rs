//! CDC APL*STAR 1.1, of 1974.

pub(super) mod arithmetic;
pub(super) mod display;
pub(super) mod language;
pub(super) mod session;
pub(super) mod structure;
pub(super) mod typing;

use super::{Dialect, Systems};

pub static DIALECT: Dialect = Dialect {
    name: "star",
    title: "APL*STAR",
    level: 1974,
    system: Systems::STAR,
    typing: typing::RULES,
    syntax: language::SYNTAX,
    evaluation: language::EVALUATION,
    settings: language::SETTINGS,
    session: session::RULES,
    arithmetic: arithmetic::RULES,
    structure: structure::RULES,
    display: display::RULES,
};
