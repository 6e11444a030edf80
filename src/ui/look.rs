//! How each medium looks. The colours are from the 256 that nearly every terminal has.

use ratatui::style::{Color, Modifier, Style};

use crate::charset::{Cell, is_italic, without_underscore};
use crate::terminal::{Medium, Preferences, Underscores};

const INK: Color = Color::Indexed(234);
const RED_INK: Color = Color::Indexed(160);
const PHOSPHOR: Color = Color::Indexed(46);

#[derive(Clone, Copy, Debug)]
pub struct Look {
    medium: Medium,
    coloured: bool,
    italic: bool,
    red_input: bool,
    pub underscores: Underscores,
}

/// Whether the user wants colour, and has a terminal whose colours are more than eight loud ones.
pub fn has_colour() -> bool {
    let variable = |name| std::env::var(name).unwrap_or_default();
    let term = variable("TERM");
    variable("NO_COLOR").is_empty() && term != "linux" && !term.starts_with("vt")
}

impl Look {
    pub fn new(preferences: &Preferences, coloured: bool) -> Self {
        let device = preferences.device;
        Self {
            medium: device.medium,
            coloured,
            italic: device.code().is_some(),
            red_input: preferences.red_input,
            underscores: preferences.underscores,
        }
    }

    fn colours(self, ink: Color, ground: u8) -> Style {
        if self.coloured && self.medium != Medium::Glass {
            Style::new().fg(ink).bg(Color::Indexed(ground))
        } else {
            Style::new()
        }
    }

    /// The blank paper of the row with this number.
    pub fn ground(self, row: usize) -> Style {
        match self.medium {
            Medium::GreenBar if row % 6 < 3 => self.colours(INK, 194),
            Medium::GreenBar => self.colours(INK, 231),
            Medium::Roll => self.colours(INK, 229),
            Medium::Tube(_) => self.colours(PHOSPHOR, 16),
            Medium::Paper | Medium::Glass => self.colours(INK, 230),
        }
    }

    /// What lies beyond the edge of the paper.
    pub fn desk(self) -> Style {
        self.colours(Color::Indexed(250), 238)
    }

    /// The whole of a storage tube lights up to erase itself.
    pub fn flash(self) -> Style {
        self.ground(0).add_modifier(Modifier::REVERSED)
    }

    /// The emulator's own words, which must not be taken for printing.
    pub fn panel(self) -> Style {
        self.colours(Color::Indexed(255), 236)
    }

    pub fn status(self) -> Style {
        match self.colours(INK, 250) {
            plain if plain == Style::new() => plain.add_modifier(Modifier::REVERSED),
            coloured => coloured,
        }
    }

    pub fn ink(self, cell: &Cell) -> Style {
        let mut style = Style::new();
        if self.italic && is_italic(cell.glyph) {
            style = style.add_modifier(Modifier::ITALIC);
        }
        // A screen cannot pile strikes up, so the last is shown, marked.
        if cell.bad {
            style = style.add_modifier(Modifier::REVERSED);
        }
        match (cell.typed && self.red_input, self.coloured) {
            (true, true) => style.fg(RED_INK),
            (true, false) => style.add_modifier(Modifier::BOLD),
            (false, _) => style,
        }
    }

    /// What is sent to the user's terminal for a character, and whether it is to be underlined.
    /// Nothing that could act on that terminal is ever sent.
    pub fn symbol(underscores: Underscores, glyph: char) -> (String, bool) {
        use unicode_width::UnicodeWidthChar;
        let symbol = match (without_underscore(glyph), underscores, glyph) {
            (Some(letter), Underscores::Attribute, _) => return (letter.into(), true),
            (Some(letter), Underscores::Combining, _) => format!("{letter}\u{332}"),
            // The control pictures start at U+2400.
            (_, _, ..' ') => char::from_u32(0x2400 + glyph as u32).into_iter().collect(),
            (_, _, '\u{300}'..='\u{36f}') => format!("◌{glyph}"),
            _ if glyph.width().unwrap_or(0) == 0 => char::REPLACEMENT_CHARACTER.into(),
            _ => glyph.into(),
        };
        (symbol, false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_character_reaches_the_users_terminal_as_a_control() {
        for glyph in ('\0'..='\u{a0}').chain(['\u{202e}', '\u{200d}']) {
            let (symbol, _) = Look::symbol(Underscores::Attribute, glyph);
            assert!(
                !symbol.contains(|c: char| c.is_control() || c == '\u{202e}'),
                "{glyph:?}"
            );
        }
    }
}
