//! The keys of the user's own keyboard.

use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::machine::{FUNCTION_KEYS, Keystroke};
use crate::terminal::{Console, Key};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// A key of the emulated terminal.
    Key(Key),
    Paste(String),
    /// A function key, whose meaning is not yet settled.
    Function(u8),
    Help,
    Speed,
    Keyboard,
    Menu,
    Codes,
    Printout,
    NextDialect,
    /// Opens or closes the panel that compares each line.
    Compare,
    /// By so many rows; less than zero is back.
    Scroll(isize),
    /// By so many screens.
    Page(isize),
    /// By so many columns.
    Pan(isize),
    /// The PAGE key of a storage tube. Elsewhere it draws the screen afresh.
    Erase,
    /// The window has changed size, which may have wiped it even if it has changed back.
    Resized,
}

const PAN_STEP: isize = 20;

pub fn command(event: KeyEvent) -> Option<Command> {
    let control = event.modifiers.contains(KeyModifiers::CONTROL);
    let alt = event.modifiers.contains(KeyModifiers::ALT);
    let moves_paper = !event.modifiers.is_empty();
    Some(match event.code {
        KeyCode::F(number) if event.modifiers.contains(KeyModifiers::SHIFT) => {
            Command::Function(number.saturating_add(FUNCTION_KEYS))
        }
        KeyCode::F(number) => Command::Function(number),
        KeyCode::BackTab => Command::Key(Key::Other(Keystroke::BackTab)),
        KeyCode::PageUp => Command::Page(-1),
        KeyCode::PageDown => Command::Page(1),
        KeyCode::Up if moves_paper => Command::Scroll(-1),
        KeyCode::Down if moves_paper => Command::Scroll(1),
        KeyCode::Left if moves_paper => Command::Pan(-PAN_STEP),
        KeyCode::Right if moves_paper => Command::Pan(PAN_STEP),
        KeyCode::Char('l') if control && !alt => Command::Erase,
        KeyCode::Char(letter) if control && !alt => Command::Key(control_key(letter)?),
        KeyCode::Char(key) if alt && !control => Command::Key(Key::Alternate(key)),
        code => Command::Key(plain_key(code)?),
    })
}

/// What a command comes to, once the session has had the keys that it asked for.
pub fn resolve(command: Command, console: &mut Console, now: Duration) -> Option<Command> {
    let number = match command {
        Command::Function(number) if console.press_function_key(number, now) => return None,
        Command::Function(number) => number,
        Command::Page(screens) if console.window().takes_keys() => {
            let key = if screens < 0 {
                Keystroke::PageUp
            } else {
                Keystroke::PageDown
            };
            return Some(Command::Key(Key::Other(key)));
        }
        command => return Some(command),
    };
    Some(match number {
        1 => Command::Help,
        2 => Command::Speed,
        3 => Command::Keyboard,
        4 => Command::Menu,
        5 => Command::Codes,
        6 => Command::Printout,
        7 => Command::NextDialect,
        8 => Command::Compare,
        _ => return None,
    })
}

fn control_key(letter: char) -> Option<Key> {
    Some(match letter {
        'a' => Key::Home,
        'b' => Key::Left,
        'c' => Key::Attention,
        'd' => Key::Leave,
        'e' => Key::End,
        'f' => Key::Right,
        'g' => Key::Name,
        'h' => Key::Backspace,
        'j' => Key::LineFeed,
        'n' => Key::Down,
        'o' => Key::DiscardOutput,
        'p' => Key::Up,
        'r' => Key::Retype,
        'u' => Key::KillLine,
        _ => return None,
    })
}

fn plain_key(code: KeyCode) -> Option<Key> {
    Some(match code {
        KeyCode::Char(key) => Key::Character(key),
        KeyCode::Enter => Key::Return,
        KeyCode::Tab => Key::Tab,
        KeyCode::Esc => Key::Escape,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        KeyCode::Insert => Key::Insert,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        _ => return None,
    })
}
