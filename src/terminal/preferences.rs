//! What a person at a live terminal can choose, by option, by settings file or from the menu.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use super::{Device, IBM_2741};
use crate::charset::{Position, layout};

#[derive(Clone, Debug, PartialEq)]
pub struct Preferences {
    pub device: &'static Device,
    pub speed: Speed,
    pub keyboard: Keyboard,
    pub prefix: char,
    /// The user's own keys: what each types by itself, and what after the prefix.
    pub keys: BTreeMap<char, String>,
    pub prefixed: BTreeMap<char, String>,
    /// Input is red, as it was on an IBM 1050.
    pub red_input: bool,
    pub underscores: Underscores,
    /// A 2741 has the typeball that was made for the other line code.
    pub wrong_ball: bool,
    /// The font of printouts, if not the built-in one.
    pub font: Option<PathBuf>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            device: &IBM_2741,
            speed: Speed::Period,
            keyboard: Keyboard::Modern,
            prefix: '`',
            keys: BTreeMap::new(),
            prefixed: BTreeMap::new(),
            red_input: false,
            underscores: Underscores::Attribute,
            wrong_ball: false,
            font: None,
        }
    }
}

impl Preferences {
    /// Characters a second, or `None` for full speed.
    pub fn pace(&self) -> Option<f64> {
        match self.speed {
            Speed::Period => self.device.speed,
            Speed::Max => None,
            Speed::PerSecond(pace) => Some(pace),
        }
    }

    /// What a key types after the prefix.
    pub fn after_prefix(&self, key: char) -> Option<String> {
        let usual = || layout::prefixed(key).map(String::from);
        self.prefixed.get(&key).cloned().or_else(usual)
    }

    /// The key that gives a glyph. On the modern keyboard it follows the prefix.
    pub fn key_of(&self, glyph: char) -> Option<char> {
        let mut keys = layout::PC_ROWS.iter().flatten().flat_map(|row| row.chars());
        keys.find(|&key| match self.keyboard {
            Keyboard::Modern => self.after_prefix(key) == Some(glyph.into()),
            Keyboard::Period => self.period_key(key) == Some(glyph),
        })
    }

    /// The same in words, which hold even if they are printed in capitals.
    pub fn way_to_type(&self, glyph: char) -> Option<String> {
        let key = self.key_of(glyph).map(|key| match key {
            'A'..='Z' => format!("Shift-{key}"),
            _ => key.to_string(),
        });
        match (self.keyboard, key) {
            (Keyboard::Period, key) => key.map(|key| format!("your {key} key")),
            _ if glyph.is_ascii() => Some("itself".into()),
            (_, Some(key)) => Some(format!("{} then {key}", self.prefix)),
            (_, None) => {
                let (_, names) = layout::names().iter().find(|row| row.0 == glyph)?;
                Some(format!("Ctrl-G, {}, Tab", names[0]))
            }
        }
    }

    /// What the terminal's own keyboard has in the place of a key.
    pub fn period_key(&self, key: char) -> Option<char> {
        match self.device.code() {
            // The user's system has an APL layout of its own, and means what it sends.
            _ if key == ' ' || !key.is_ascii() => Some(key),
            _ if self.device.is_teletype() => Some(key.to_ascii_uppercase()),
            Some(code) if !code.is_six_bit() => code.glyph(Position {
                number: key as u8,
                shifted: false,
            }),
            _ => layout::selectric(key),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Keyboard {
    /// Keys type what is on them, and a prefix gives the APL glyphs
    Modern,
    /// The terminal's own layout and habits
    Period,
}

/// How an underscored letter is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Underscores {
    /// The letter, underlined
    Attribute,
    /// The letter and U+0332, which survives copying
    Combining,
    /// A circled letter, which APL385 and its kin draw underscored
    Circled,
}

/// The word by which the command line and the settings file know a choice.
pub fn word_for(choice: &impl clap::ValueEnum) -> String {
    let value = choice.to_possible_value();
    value.map_or_else(String::new, |value| value.get_name().into())
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    Period,
    Max,
    PerSecond(f64),
}

impl FromStr for Speed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match (text, text.parse()) {
            ("period", _) => Ok(Self::Period),
            ("max", _) => Ok(Self::Max),
            (_, Ok(pace @ 1.0..=1e6)) => Ok(Self::PerSecond(pace)),
            _ => Err("the speed is period, max, or 1 to 1000000 characters a second".into()),
        }
    }
}

impl fmt::Display for Speed {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Period => formatter.write_str("period"),
            Self::Max => formatter.write_str("max"),
            Self::PerSecond(pace) => pace.fmt(formatter),
        }
    }
}
