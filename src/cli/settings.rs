//! The settings file: `settings.toml` in the user's configuration directory.
//!
//! The command line overrides it. When the menu keeps its choices, only their own lines are
//! rewritten, so the user's comments and key map stay as they were.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use toml::{Table, Value};

use crate::charset;
use crate::dialect::{self, Dialect};
use crate::library;
use crate::terminal::{Device, Preferences, TerminalError, word_for};

#[derive(Debug, Default)]
pub struct Settings {
    pub dialect: Option<&'static Dialect>,
    pub preferences: Preferences,
}

fn path() -> Option<PathBuf> {
    let usual = || {
        let directories = directories::ProjectDirs::from("", "", "typeball")?;
        Some(directories.config_dir().join("settings.toml"))
    };
    std::env::var_os("TYPEBALL_SETTINGS")
        .map(PathBuf::from)
        .or_else(usual)
}

/// The text of the file, which is empty if there is none.
fn read(path: &Path) -> Result<String, TerminalError> {
    match std::fs::read(path) {
        Ok(bytes) => charset::decode(&bytes).map_err(TerminalError::about(path.display())),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(String::new())
        }
        Err(error) => Err(TerminalError::about(path.display())(error)),
    }
}

impl Settings {
    pub fn load() -> Result<Self, TerminalError> {
        path().map_or(Ok(Self::default()), |path| {
            Self::parse(&read(&path)?).map_err(TerminalError::about(path.display()))
        })
    }

    fn parse(text: &str) -> Result<Self, String> {
        let table: Table = text
            .parse()
            .map_err(|error: toml::de::Error| error.to_string())?;
        let mut settings = Self::default();
        for (name, value) in &table {
            settings
                .set(name, value)
                .map_err(|cause| format!("{name}: {cause}"))?;
        }
        Ok(settings)
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let preferences = &mut self.preferences;
        let switch = || value.as_bool().ok_or("it must be true or false");
        match name {
            "dialect" => self.dialect = Some(dialect_named(&word(value)?)?),
            "terminal" => preferences.device = Device::named(&word(value)?)?,
            "speed" => preferences.speed = word(value)?.parse()?,
            "keyboard" => preferences.keyboard = choice(value)?,
            "underscores" => preferences.underscores = choice(value)?,
            "prefix" => preferences.prefix = one_key(&word(value)?)?,
            "red-input" => preferences.red_input = switch()?,
            "wrong-ball" => preferences.wrong_ball = switch()?,
            "font" => preferences.font = Some(word(value)?.into()),
            "keys" => preferences.keys = key_map(value)?,
            "prefixed" => preferences.prefixed = key_map(value)?,
            _ => {
                return Err("there is no such setting; there are dialect, terminal, speed, keyboard, underscores, \
                            prefix, red-input, wrong-ball, font, [keys] and [prefixed]".into());
            }
        }
        Ok(())
    }
}

/// A value as the command line would have it. `terminal = 2741` needs no quotes.
fn word(value: &Value) -> Result<String, String> {
    match value {
        Value::String(word) => Ok(word.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        _ => Err("it must be text in quotes".into()),
    }
}

fn dialect_named(name: &str) -> Result<&'static Dialect, String> {
    let names: Vec<_> = dialect::ALL.iter().map(|dialect| dialect.name).collect();
    Dialect::named(name).ok_or_else(|| format!("choose {}", names.join(", ")))
}

fn choice<T: ValueEnum>(value: &Value) -> Result<T, String> {
    let words: Vec<_> = T::value_variants().iter().map(word_for).collect();
    T::from_str(&word(value)?, true).map_err(|_| format!("choose {}", words.join(", ")))
}

pub fn one_key(text: &str) -> Result<char, String> {
    let key = text
        .parse()
        .ok()
        .filter(|key: &char| !key.is_control() && *key != ' ');
    key.ok_or_else(|| format!("\"{text}\" is not one printing key"))
}

fn key_map(value: &Value) -> Result<BTreeMap<char, String>, String> {
    let table = value
        .as_table()
        .ok_or("it must be a table of keys and what they type")?;
    let binding =
        |(key, text): (&String, &Value)| Ok((one_key(key)?, charset::from_unicode(&word(text)?)));
    table.iter().map(binding).collect()
}

/// Writes what the menu can change into the file, and gives its name.
pub fn keep(preferences: &Preferences) -> Result<String, TerminalError> {
    let path = path()
        .ok_or_else(|| TerminalError("there is no home directory for the settings".into()))?;
    // The file may be a link into a collection of the user's.
    let path = path.canonicalize().unwrap_or(path);
    let text = with_choices(&read(&path)?, preferences);
    Settings::parse(&text).map_err(TerminalError::about(path.display()))?;
    let directory = path.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(directory).map_err(TerminalError::about(directory.display()))?;
    library::replace(&path, &mut |file| file.write_all(text.as_bytes()))
        .map_err(|refusal| TerminalError(refusal.to_string()))?;
    Ok(path.display().to_string())
}

fn with_choices(text: &str, preferences: &Preferences) -> String {
    let quoted = |word: String| format!("\"{word}\"");
    let choices = [
        ("terminal", quoted(preferences.device.name.into())),
        ("speed", quoted(preferences.speed.to_string())),
        ("keyboard", quoted(word_for(&preferences.keyboard))),
        ("underscores", quoted(word_for(&preferences.underscores))),
        ("red-input", preferences.red_input.to_string()),
        ("wrong-ball", preferences.wrong_ball.to_string()),
    ];
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    for (name, value) in choices {
        let tables = lines
            .iter()
            .position(|line| line.trim_start().starts_with('['));
        let end = tables.unwrap_or(lines.len());
        let sets_it = |line: &String| line.split('=').next().is_some_and(|key| key.trim() == name);
        match lines[..end].iter().position(sets_it) {
            Some(index) => {
                let comment = lines[index]
                    .find('#')
                    .map(|start| format!(" {}", &lines[index][start..]));
                lines[index] = format!("{name} = {value}{}", comment.unwrap_or_default());
            }
            None => lines.insert(end, format!("{name} = {value}")),
        }
    }
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terminal::Speed;

    #[test]
    fn keeping_the_choices_leaves_the_rest_of_the_file() {
        let text = "# mine\nterminal = 4013 # green\nprefix = '§'\n[prefixed]\nr = '⍴⍴'\n";
        let mut preferences = Settings::parse(text).unwrap().preferences;
        assert_eq!(preferences.after_prefix('r').as_deref(), Some("⍴⍴"));
        preferences.device = Device::named("tty").unwrap();
        preferences.speed = Speed::PerSecond(14.5);
        let kept = with_choices(text, &preferences);
        assert!(kept.starts_with("# mine\nterminal = \"tty\" # green\n"));
        assert_eq!(Settings::parse(&kept).unwrap().preferences, preferences);
    }

    #[test]
    fn a_bad_setting_is_named() {
        let error = |text| Settings::parse(text).unwrap_err();
        assert_eq!(
            error("keyboard = 'qwerty'"),
            "keyboard: choose modern, period"
        );
        assert!(error("colour = 1").starts_with("colour: there is no such setting"));
        assert!(error("\nspeed = ").contains("line 2"));
    }
}
