//! The panel behind F8, beside the paper, in which the session compares each line.

use ratatui::layout::Rect;

use super::canvas::{Canvas, flow};
use crate::terminal::Console;

const NARROWEST: u16 = 34;
const WAITING: &str = "Each line that you enter is also run here, in all five systems, on a copy \
                       of the workspace. F7 switches the system, and F8 closes this. (Through a \
                       host, use )COMPARE.)";

/// Takes the panel from the right of an area, if it is open.
pub fn draw(canvas: &mut Canvas, area: &mut Rect, console: &Console, is_open: bool) {
    let mut window = console.window();
    if !is_open {
        window.panel_width = None;
        window.panel.clear();
        return;
    }
    let width = (area.width / 3).max(NARROWEST).min(area.width / 2);
    area.width -= width;
    let panel = Rect {
        x: area.right(),
        width,
        ..*area
    };
    let inside = usize::from(width).saturating_sub(2);
    window.panel_width = Some(inside);
    if window.panel.is_empty() {
        canvas.panel(
            panel,
            &flow(&mut WAITING.split(' ').map(String::from), 1, inside),
        );
    } else {
        canvas.panel(panel, &window.panel);
    }
}
