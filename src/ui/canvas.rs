//! Drawing inner text into ratatui's buffer, clipped and made harmless.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use unicode_width::UnicodeWidthChar;

use super::look::Look;

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub look: Look,
}

/// The columns of the user's screen that a character takes.
pub fn width(glyph: char) -> usize {
    glyph.width().unwrap_or(1).max(1)
}

impl Canvas<'_> {
    /// Blanks an area.
    pub fn fill(&mut self, area: Rect, style: Style) {
        for position in area.intersection(self.buffer.area).positions() {
            self.buffer[position].reset();
            self.buffer[position].set_style(style);
        }
    }

    /// Draws a character at a place within an area, on whatever ground is there.
    pub fn put(&mut self, area: Rect, x: usize, y: usize, glyph: char, mut style: Style) {
        if x + width(glyph) > area.width.into() || y >= area.height.into() {
            return;
        }
        let (symbol, underlined) = Look::symbol(self.look.underscores, glyph);
        if underlined {
            style = style.add_modifier(Modifier::UNDERLINED);
        }
        if let Some(cell) = self.buffer.cell_mut((area.x + x as u16, area.y + y as u16)) {
            cell.set_symbol(&symbol).set_style(style);
        }
    }

    /// Draws text, and gives the column after it.
    pub fn write(&mut self, area: Rect, mut x: usize, y: usize, text: &str, style: Style) -> usize {
        for glyph in text.chars() {
            self.put(area, x, y, glyph, style);
            x += width(glyph);
        }
        x
    }

    /// Draws the emulator's own text over an area, with a margin of one column.
    pub fn panel(&mut self, area: Rect, lines: &[String]) {
        self.fill(area, self.look.panel());
        for (y, line) in lines.iter().enumerate() {
            self.write(area, 1, y, line, Style::new());
        }
    }
}

/// Takes so many rows from the bottom of an area.
pub fn take_bottom(area: &mut Rect, rows: usize) -> Rect {
    let height = rows.min(area.height.into()) as u16;
    area.height -= height;
    Rect {
        y: area.bottom(),
        height,
        ..*area
    }
}

/// Fills lines of at most `columns` with the pieces, with a gap between them.
pub fn flow(pieces: &mut dyn Iterator<Item = String>, gap: usize, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.chars().count() + gap + piece.chars().count() <= columns => {
                *line += &" ".repeat(gap);
                *line += &piece;
            }
            _ => lines.push(piece),
        }
    }
    lines
}
