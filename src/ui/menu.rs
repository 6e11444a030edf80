//! The menu behind F4, and the choices that also have function keys of their own.

use std::fs::File;
use std::io::Write;
use std::time::Duration;

use super::keys::Command;
use super::{Keep, status};
use crate::charset::to_unicode;
use crate::terminal::printout::{self, Format, Style};
use crate::terminal::{
    Console, DEVICES, Device, Keyboard, Medium, Speed, TerminalError, Underscores, word_for,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item {
    Terminal(&'static Device),
    Speed,
    Keyboard,
    Codes,
    RedInput,
    Underscores,
    WrongBall,
    Printout,
    Text,
    Keep,
}

pub fn items() -> Vec<Item> {
    let rest = [
        Item::Speed,
        Item::Keyboard,
        Item::Codes,
        Item::RedInput,
        Item::Underscores,
        Item::WrongBall,
        Item::Printout,
        Item::Text,
        Item::Keep,
    ];
    DEVICES.iter().map(Item::Terminal).chain(rest).collect()
}

impl Item {
    pub fn label(self, console: &Console) -> String {
        let preferences = console.preferences();
        let switch = |on| if on { "on" } else { "off" }.to_owned();
        let (name, value) = match self {
            Self::Terminal(device) => {
                let mark = if device == preferences.device {
                    '*'
                } else {
                    ' '
                };
                return format!("({mark}) {:<11}{}", device.name, device.title);
            }
            Self::Speed => ("Speed (F2)", status::speed(console)),
            Self::Keyboard => ("Keyboard (F3)", word_for(&preferences.keyboard)),
            Self::Codes => ("Line codes (F5)", switch(console.passed.is_some())),
            Self::RedInput => ("Red input", switch(preferences.red_input)),
            Self::Underscores => ("Underscored letters", word_for(&preferences.underscores)),
            Self::WrongBall => ("Wrong typeball (2741)", switch(preferences.wrong_ball)),
            Self::Printout => ("Save the paper as a PDF (F6)", String::new()),
            Self::Text => ("Save the paper as text", String::new()),
            Self::Keep => ("Keep these choices for next time", String::new()),
        };
        format!("{name:<24}{value}")
    }
}

/// Makes the choices. It remembers the speed that F2 goes back to.
pub struct Chooser {
    keep: Option<Keep>,
    paced: Speed,
}

impl Default for Chooser {
    fn default() -> Self {
        Self {
            keep: None,
            paced: Speed::Period,
        }
    }
}

impl Chooser {
    pub fn keeping(keep: Keep) -> Self {
        Self {
            keep: Some(keep),
            ..Self::default()
        }
    }

    /// Does what needs no view: the terminal's keys, and the function keys that make a choice.
    pub fn obey(&mut self, command: Command, console: &mut Console, now: Duration) {
        match command {
            Command::Key(key) => console.press(key, now),
            Command::Paste(text) => console.paste(&text, now),
            Command::Speed => self.choose(Item::Speed, console),
            Command::Keyboard => self.choose(Item::Keyboard, console),
            Command::Codes => self.choose(Item::Codes, console),
            Command::NextDialect => console.step_dialect(now),
            Command::Compare => console.hint("the panel needs the full screen; use )COMPARE"),
            Command::Printout => self.choose(Item::Printout, console),
            _ => {}
        }
    }

    pub fn choose(&mut self, item: Item, console: &mut Console) {
        let mut preferences = console.preferences().clone();
        match item {
            Item::Terminal(device) => preferences.device = device,
            Item::Speed if preferences.speed == Speed::Max => preferences.speed = self.paced,
            Item::Speed => self.paced = std::mem::replace(&mut preferences.speed, Speed::Max),
            Item::Keyboard => {
                preferences.keyboard = match preferences.keyboard {
                    Keyboard::Modern => Keyboard::Period,
                    Keyboard::Period => Keyboard::Modern,
                }
            }
            Item::Codes => console.passed = console.passed.is_none().then(Default::default),
            Item::RedInput => preferences.red_input ^= true,
            Item::Underscores => {
                preferences.underscores = match preferences.underscores {
                    Underscores::Attribute => Underscores::Combining,
                    Underscores::Combining => Underscores::Circled,
                    Underscores::Circled => Underscores::Attribute,
                }
            }
            Item::WrongBall => preferences.wrong_ball ^= true,
            Item::Printout => report(print(console).and_then(|pdf| save("pdf", &pdf)), console),
            Item::Text => report(save("txt", text(console).as_bytes()), console),
            Item::Keep => {
                if let Some(keep) = self.keep {
                    report(keep(&preferences), console);
                }
            }
        }
        console.prefer(preferences);
    }
}

fn report(saved: Result<String, TerminalError>, console: &mut Console) {
    console.warn(saved.map_or_else(|error| error.0, |name| format!("saved {name}")));
}

fn print(console: &Console) -> Result<Vec<u8>, TerminalError> {
    let preferences = console.preferences();
    let style = Style {
        format: Format::Pdf,
        font: preferences.font.as_deref(),
        green_bar: preferences.device.medium == Medium::GreenBar,
    };
    let (last, _) = console.carrier_row();
    Ok(printout::print(&mut console.paper.rows_from(0).chain([&*last]), style)?.bytes)
}

fn text(console: &Console) -> String {
    console
        .paper
        .rows_from(0)
        .map(|row| to_unicode(&row.text()) + "\n")
        .collect()
}

/// Writes a new file in the current directory, named for the time.
fn save(extension: &str, bytes: &[u8]) -> Result<String, TerminalError> {
    let time = jiff::ZonedDateTime::now().strftime("%Y%m%d-%H%M%S");
    let name = format!("typeball-{time}.{extension}");
    let written = File::create_new(&name).and_then(|mut file| file.write_all(bytes));
    written.map_err(TerminalError::about(format!("cannot write {name}")))?;
    Ok(name)
}
