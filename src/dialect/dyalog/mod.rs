//! Dyalog APL 13.0, of 2011.

pub(super) mod arithmetic;
pub(super) mod display;
mod events;
pub(super) mod language;
pub(super) mod session;
pub(super) mod structure;
pub(super) mod typing;

use super::{Dialect, Systems};

/// `⎕ML` 0 to 3 differ only in the meanings of a few glyphs, which the vocabulary gives.
pub static LEVELS: [Dialect; 4] = [at_level(0), at_level(1), at_level(2), at_level(3)];

const fn at_level(level: u8) -> Dialect {
    Dialect {
        name: "dyalog",
        title: "Dyalog 13",
        level: level as i64,
        system: Systems::migration_level(level),
        typing: typing::RULES,
        syntax: language::SYNTAX,
        evaluation: language::EVALUATION,
        settings: language::SETTINGS,
        session: session::RULES,
        arithmetic: arithmetic::RULES,
        structure: structure::RULES,
        display: display::RULES,
    }
}
