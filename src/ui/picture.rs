//! Draws what the session shows in place of the paper: Dyalog's editor, or a form.

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use super::canvas::{Canvas, width};
use crate::machine::Picture;

/// In the order of their bits.
const VIDEO: [Modifier; 3] = [Modifier::BOLD, Modifier::REVERSED, Modifier::UNDERLINED];

/// Gives the place of the cursor, if it can be seen.
pub fn draw(canvas: &mut Canvas, area: Rect, picture: &Picture) -> Option<Position> {
    canvas.fill(area, Style::reset());
    for (y, row) in picture.rows.iter().enumerate() {
        let mut x = 0;
        for &(glyph, video) in row {
            let modifiers = (0..VIDEO.len()).filter(|bit| video >> bit & 1 == 1);
            let style = modifiers.fold(Style::new(), |style, bit| style.add_modifier(VIDEO[bit]));
            canvas.put(area, x, y, glyph, style);
            x += width(glyph);
        }
    }
    let [y, column] = picture.cursor?;
    let before = picture.rows.get(y)?.iter().take(column);
    let x: usize = before.map(|cell| width(cell.0)).sum();
    let place = Position::new(x.try_into().ok()?, y.try_into().ok()?);
    area.contains(place).then_some(place)
}
