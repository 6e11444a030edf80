//! From the keys that were pressed to the glyphs that they mean: layouts, the prefix, and names.

use super::{Keyboard, Preferences};
use crate::charset::layout;
use crate::machine::Keystroke;

/// A key, or what some keys came to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Key {
    /// A printing key, before any layout has been applied.
    Character(char),
    /// A printing key with Alt, which is as good as the prefix.
    Alternate(char),
    /// Starts the name of a glyph.
    Name,
    /// Glyphs from the prefix, a name or the user's own map, which a Teletype must spell.
    Glyphs(String),
    /// Text that is typed as it stands. It holds no line ending.
    Text(String),
    Return,
    LineFeed,
    Tab,
    Escape,
    Backspace,
    Delete,
    Insert,
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    Attention,
    KillLine,
    Retype,
    DiscardOutput,
    /// Hangs up, once what was typed ahead has been done.
    Leave,
    /// One that only a picture has a use for.
    Other(Keystroke),
}

/// How far the typist has got with a glyph that takes several keys.
#[derive(Debug, Default, PartialEq, Eq)]
pub enum Composer {
    #[default]
    Idle,
    Prefix,
    Name(String),
}

impl Composer {
    /// Takes a key. Gives what is to be done, or the reason why nothing is.
    pub fn take(&mut self, key: Key, preferences: &Preferences) -> Result<Vec<Key>, String> {
        let modern = preferences.keyboard == Keyboard::Modern;
        let is_prefix = modern && key == Key::Character(preferences.prefix);
        match (std::mem::take(self), key) {
            (Self::Name(name), key) => return self.name(name, key, preferences),
            (Self::Idle, _) if is_prefix => *self = Self::Prefix,
            (Self::Prefix, _) if is_prefix => *self = Self::Name(String::new()),
            (_, Key::Name) => *self = Self::Name(String::new()),
            (Self::Prefix, Key::Character(' ')) => {
                return Ok(vec![Key::Text(preferences.prefix.into())]);
            }
            (Self::Prefix, Key::Character(key)) | (_, Key::Alternate(key)) => {
                let glyphs = preferences.after_prefix(key);
                let missing = || {
                    format!(
                        "no glyph is on {}{key}; F1 shows the keys",
                        preferences.prefix
                    )
                };
                return Ok(vec![Key::Glyphs(glyphs.ok_or_else(missing)?)]);
            }
            (Self::Prefix, Key::Backspace | Key::Escape | Key::Attention) => {}
            (Self::Idle, Key::Character(key)) => return Ok(vec![plain(key, preferences)?]),
            (_, key) => return Ok(vec![key]),
        }
        Ok(Vec::new())
    }

    fn name(
        &mut self,
        mut name: String,
        key: Key,
        preferences: &Preferences,
    ) -> Result<Vec<Key>, String> {
        match key {
            Key::Escape | Key::Attention => return Ok(Vec::new()),
            Key::Backspace if name.is_empty() => return Ok(Vec::new()),
            Key::Leave => return Ok(vec![key]),
            Key::Backspace => drop(name.pop()),
            // The prefix key's own glyph takes three presses, because two start a name.
            Key::Character(key) if key == preferences.prefix && name.is_empty() => {
                return Ok(preferences
                    .after_prefix(key)
                    .map(Key::Glyphs)
                    .into_iter()
                    .collect());
            }
            Key::Character(letter) if letter.is_ascii_alphabetic() => {
                name.push(letter.to_ascii_lowercase());
            }
            key => {
                let found = layout::named(&name);
                match found.as_slice() {
                    [] => return Err(format!("no glyph is named {name}; F1 lists the names")),
                    [(glyph, whole), rest @ ..] if rest.is_empty() || *whole == name => {
                        let mut keys = vec![Key::Glyphs(glyph.to_string())];
                        if !matches!(key, Key::Tab | Key::Return | Key::Character(' ')) {
                            keys.extend(self.take(key, preferences)?);
                        }
                        return Ok(keys);
                    }
                    [(_, first), ..] => {
                        let is_shared = |&length: &usize| {
                            found
                                .iter()
                                .all(|(_, name)| name.starts_with(&first[..length]))
                        };
                        let shared = (0..=first.len()).rfind(is_shared).unwrap_or(0);
                        *self = Self::Name(first[..shared].into());
                        return Err(choices(&first[..shared]));
                    }
                }
            }
        }
        *self = Self::Name(name);
        Ok(Vec::new())
    }

    /// What to tell the typist, while a glyph is unfinished.
    pub fn guidance(&self, prefix: char) -> Option<String> {
        match self {
            Self::Idle => None,
            Self::Prefix => Some(format!("{prefix} and a key, or {prefix} again and a name")),
            Self::Name(name) if name.is_empty() => {
                Some("type a name, such as rho, then Tab".into())
            }
            Self::Name(name) => Some(choices(name)),
        }
    }
}

fn choices(name: &str) -> String {
    const SHOWN: usize = 6;
    let found = layout::named(name);
    let shown = found
        .iter()
        .take(SHOWN)
        .map(|(glyph, name)| format!("  {glyph} {name}"));
    let more = match found.len() {
        0 => "  no such name",
        1..=SHOWN => "",
        _ => " …",
    };
    format!("{name}:{}{more}", shown.collect::<String>())
}

fn plain(key: char, preferences: &Preferences) -> Result<Key, String> {
    if let Some(glyphs) = preferences.keys.get(&key) {
        return Ok(Key::Glyphs(glyphs.clone()));
    }
    match preferences.keyboard {
        Keyboard::Modern => Ok(Key::Character(key)),
        Keyboard::Period => (preferences.period_key(key).map(Key::Character))
            .ok_or_else(|| format!("this keyboard has no key where {key} is; F1 shows it")),
    }
}
