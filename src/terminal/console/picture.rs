//! The keys, while the session shows a picture in place of the paper; and programmed keys.

use std::time::Duration;

use super::Console;
use crate::machine::Keystroke;
use crate::terminal::Key;

/// Programmed keys may press one another, but only so many times in all.
const MOST_EXPANSIONS: usize = 64;

/// The keys that mean the same on paper and in a picture.
const KEYS: [(Key, Keystroke); 14] = [
    (Key::Return, Keystroke::Enter),
    (Key::Escape, Keystroke::Exit),
    (Key::Attention, Keystroke::Quit),
    (Key::Left, Keystroke::Left),
    (Key::Right, Keystroke::Right),
    (Key::Up, Keystroke::Up),
    (Key::Down, Keystroke::Down),
    (Key::Home, Keystroke::Home),
    (Key::End, Keystroke::End),
    (Key::Tab, Keystroke::Tab),
    (Key::Backspace, Keystroke::Backspace),
    (Key::Delete, Keystroke::Delete),
    (Key::KillLine, Keystroke::DeleteLine),
    (Key::Insert, Keystroke::Insert),
];

fn keystrokes(key: Key) -> Vec<Keystroke> {
    match key {
        Key::Character(character) => vec![Keystroke::Character(character)],
        Key::Glyphs(text) | Key::Text(text) => text.chars().map(Keystroke::Character).collect(),
        Key::LineFeed => vec![Keystroke::Enter],
        Key::Other(keystroke) => vec![keystroke],
        key => Vec::from_iter(KEYS.iter().find(|pair| pair.0 == key).map(|pair| pair.1)),
    }
}

impl Console {
    /// Passes on a key that was typed ahead, if the session waits for one.
    pub(super) fn feed_picture(&mut self) {
        while self.window().wants_key
            && let Some(key) = self.ahead.pop_front()
        {
            if key == Key::Leave {
                return self.hang_up();
            }
            let keys = self
                .composer
                .take(key, &self.preferences)
                .unwrap_or_default();
            let mut window = self.link.window();
            window
                .keystrokes
                .extend(keys.into_iter().flat_map(keystrokes));
            window.wants_key = window.keystrokes.is_empty();
            self.link.attention.wake();
        }
    }

    /// Presses a function key, if it has been programmed or a picture takes it. Gives whether so.
    pub fn press_function_key(&mut self, number: u8, now: Duration) -> bool {
        let window = self.link.window();
        let (programs, takes_keys) = (window.function_keys.clone(), window.takes_keys());
        let is_raw = window
            .picture
            .as_ref()
            .is_some_and(|picture| picture.takes_function_keys);
        drop(window);
        if is_raw {
            self.press(Key::Other(Keystroke::Function(number)), now);
            return true;
        }
        if !(programs.contains_key(&number) && self.dialect().is_nested()) {
            return takes_keys && number != 1;
        }
        let (mut rest, mut expansions) = (vec![Keystroke::Function(number)], 0..MOST_EXPANSIONS);
        while let Some(keystroke) = rest.pop() {
            match (keystroke, KEYS.iter().find(|pair| pair.1 == keystroke)) {
                (Keystroke::Function(number), _) => {
                    let program = expansions.next().and(programs.get(&number));
                    rest.extend(program.into_iter().flatten().rev());
                }
                (Keystroke::Character(glyph), _) => self.press(Key::Glyphs(glyph.into()), now),
                (_, Some((key, _))) => self.press(key.clone(), now),
                (_, None) => self.press(Key::Other(keystroke), now),
            }
        }
        true
    }
}
