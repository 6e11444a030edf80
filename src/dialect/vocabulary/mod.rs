//! Every glyph, system name and command: what it means, and which systems have it.
//!
//! The tokenizer, the compiler, the commands and the hints all read these tables, so a word
//! is added to a system here and nowhere else.

mod channels;
mod commands;
mod dec_names;
mod glyphs;
mod introspection;
mod outside;
mod screen_names;
mod system_names;
mod workspace_names;

pub use channels::ChannelService;
pub use commands::{COMMANDS, Command, Listed, Particular, Privileged, Teaching};
pub use dec_names::DecService;
pub use glyphs::{GLYPHS, Operator};
pub use introspection::{
    Absent, CharacterService, Form, FunctionService, ScriptService, StackService, TokenService,
};
pub use outside::{ComponentService, NativeService, OutsideService};
pub use screen_names::ScreenService;
pub use system_names::{
    EventService, Extent, Service, Setting, SpaceService, ThreadService, system_names,
};
pub use workspace_names::WorkspaceService;

use super::{ALL, Dialect, Dyadic, Monadic};

/// A set of systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Systems(u8);

impl Systems {
    pub(super) const APL360: Self = Self(1);
    pub(super) const APLSV: Self = Self(2);
    pub(super) const STAR: Self = Self(4);
    pub(super) const APLSF: Self = Self(8);
    const DYALOG: Self = Self(0xF0);
    const ALL: Self = Self(0xFF);
    const IBM: Self = Self::APL360.and(Self::APLSV);

    /// Dyalog at one value of `⎕ML`.
    pub(super) const fn migration_level(level: u8) -> Self {
        Self(0x10 << level)
    }

    /// Dyalog from this value of `⎕ML` up.
    const fn from_migration_level(level: u8) -> Self {
        Self(0xF0 << level)
    }

    const fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    const fn but(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn include(self, dialect: &Dialect) -> bool {
        self.0 & dialect.system.0 != 0
    }
}

/// One meaning of one spelling.
#[derive(Debug)]
pub struct Word<Spelling, Meaning> {
    pub spelling: Spelling,
    pub meaning: Meaning,
    /// What it is called, in lower case.
    pub name: &'static str,
    pub systems: Systems,
}

const fn word<S, M>(spelling: S, meaning: M, name: &'static str, systems: Systems) -> Word<S, M> {
    Word {
        spelling,
        meaning,
        name,
        systems,
    }
}

/// What a glyph or a system name does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Monadic(Monadic),
    Dyadic(Dyadic),
    /// Something that needs the workspace or the world, with so many arguments.
    Service(Service, u8),
    Operator(Operator),
    Setting(Setting),
}

impl Meaning {
    /// The number of arguments, if this is a function.
    pub fn arguments(self) -> Option<u8> {
        match self {
            Self::Monadic(_) => Some(1),
            Self::Dyadic(_) => Some(2),
            Self::Service(_, arguments) => Some(arguments),
            Self::Operator(_) | Self::Setting(_) => None,
        }
    }
}

/// A glyph or a system name, with all that it means in one dialect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Senses {
    /// As a value: a setting, or a service without arguments.
    pub niladic: Option<Meaning>,
    pub monadic: Option<Meaning>,
    pub dyadic: Option<Meaning>,
    pub operator: Option<Operator>,
}

impl Senses {
    fn of<'a, S: PartialEq + 'a>(
        table: impl IntoIterator<Item = &'a Word<S, Meaning>>,
        spelling: S,
        dialect: &Dialect,
    ) -> Self {
        let mut senses = Self::default();
        for word in table {
            if word.spelling == spelling && word.systems.include(dialect) {
                match (word.meaning, word.meaning.arguments()) {
                    (Meaning::Operator(operator), _) => senses.operator = Some(operator),
                    (meaning, Some(1)) => senses.monadic = Some(meaning),
                    (meaning, Some(2)) => senses.dyadic = Some(meaning),
                    (meaning, _) => senses.niladic = Some(meaning),
                }
            }
        }
        senses
    }

    pub fn is_function(&self) -> bool {
        self.monadic.is_some() || self.dyadic.is_some()
    }

    pub fn is_known(&self) -> bool {
        *self != Self::default()
    }
}

/// For each low byte of a glyph, the part of the table that has all its meanings.
static GLYPH_ROWS: [std::ops::Range<usize>; 256] = {
    let mut ranges = [const { 0..0 }; 256];
    let mut row = 0;
    while row < GLYPHS.len() {
        let range = &mut ranges[GLYPHS[row].spelling as u8 as usize];
        if range.end == 0 {
            range.start = row;
        }
        row += 1;
        range.end = row;
    }
    ranges
};

impl Dialect {
    pub fn glyph(&self, glyph: char) -> Senses {
        let rows = GLYPH_ROWS[glyph as u8 as usize].clone();
        Senses::of(&GLYPHS[rows], glyph, self)
    }

    /// The name is spelled with its `⎕`.
    pub fn system_name(&self, name: &str) -> Senses {
        Senses::of(
            system_names().map(|word| -> &Word<&str, Meaning> { word }),
            name,
            self,
        )
    }
}

/// Says which systems have something that the one in force lacks, and how to get there.
pub fn elsewhere(what: &str, has: impl Fn(&Dialect) -> bool) -> Option<String> {
    let systems: Vec<&Dialect> = ALL.iter().copied().filter(|dialect| has(dialect)).collect();
    let first = systems.first()?;
    let titles: Vec<&str> = systems.iter().map(|dialect| dialect.title).collect();
    Some(format!(
        "{what} is in {}; ⎕ML←{} switches to {}",
        titles.join(", "),
        first.level,
        first.title
    ))
}
