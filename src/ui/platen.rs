//! The window on the paper: scrolling back, panning, and the storage tube that does neither.
//!
//! A row that is longer than the terminal's line is shown folded. The paper keeps it whole.

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use super::canvas::{Canvas, width};
use crate::charset::{Cell, Row};
use crate::terminal::{Console, Medium};

/// The window follows the carrier in jumps of this many columns.
const JUMP: usize = 20;
/// A tube keeps all that is drawn, but only this many layers make a difference here.
const LAYERS: usize = 3;

#[derive(Debug, Default)]
pub struct Platen {
    /// The number of the row at the bottom of the window, if it has been scrolled back.
    bottom: Option<usize>,
    /// The first column in the window, if it has been panned by hand.
    left: Option<usize>,
    /// As last drawn.
    followed: usize,
    height: usize,
    widest: usize,
}

/// What drawing the paper found.
#[derive(Debug, Default)]
pub struct Drawn {
    pub carrier: Option<Position>,
    /// How many rows of the window the paper has reached.
    pub rows: usize,
    pub advice: Option<&'static str>,
}

/// One line of the terminal: a row of the paper, or a fold of one.
struct Fold<'a> {
    number: usize,
    cells: &'a [Cell],
    /// Where the carrier is, if it is on this line.
    carrier: Option<usize>,
}

fn folds(
    number: usize,
    row: &Row,
    carrier: Option<usize>,
    columns: usize,
) -> impl DoubleEndedIterator<Item = Fold<'_>> {
    let inked = row
        .cells
        .iter()
        .rposition(|cell| cell.glyph != ' ')
        .unwrap_or(0);
    (0..=inked.max(carrier.unwrap_or(0)) / columns).map(move |fold| {
        let rest = row.cells.get(fold * columns..).unwrap_or_default();
        Fold {
            number,
            cells: &rest[..rest.len().min(columns)],
            carrier: carrier
                .filter(|carrier| carrier / columns == fold)
                .map(|carrier| carrier % columns),
        }
    })
}

impl Fold<'_> {
    /// The place on the screen of a column, which differs when there are wide characters.
    fn offset(&self, column: usize) -> usize {
        let cells = self.cells.iter().take(column);
        cells.map(|cell| width(cell.glyph)).sum::<usize>() + column.saturating_sub(self.cells.len())
    }

    /// Draws the marks, from `start` columns right of the paper's edge. Gives where they end.
    fn draw(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        y: usize,
        start: usize,
        left: usize,
        style: Style,
    ) -> usize {
        let (mut x, mut end) = (start, 0);
        for cell in self.cells {
            if cell.glyph != ' ' {
                if let Some(x) = x.checked_sub(left) {
                    canvas.put(area, x, y, cell.glyph, style.patch(canvas.look.ink(cell)));
                }
                end = x + width(cell.glyph);
            }
            x += width(cell.glyph);
        }
        end
    }
}

impl Platen {
    pub fn scroll(&mut self, rows: isize, console: &Console) {
        let paper = &console.paper;
        let highest = (paper.first() + self.height.saturating_sub(1)).min(paper.end());
        let bottom = self
            .bottom
            .unwrap_or(paper.end())
            .saturating_add_signed(rows);
        self.bottom = (rows < 0 || bottom < paper.end()).then(|| bottom.max(highest));
    }

    pub fn page(&mut self, screens: isize, console: &Console) {
        self.scroll(
            screens * self.height.saturating_sub(2).max(1) as isize,
            console,
        );
    }

    pub fn pan(&mut self, columns: isize) {
        let left = self
            .left
            .unwrap_or(self.followed)
            .saturating_add_signed(columns);
        self.left = Some(left.min(self.widest.saturating_sub(1) / JUMP * JUMP));
    }

    /// Goes back to the carrier.
    pub fn follow(&mut self) {
        (self.bottom, self.left) = (None, None);
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, console: &Console) -> Drawn {
        let device = console.preferences().device;
        let columns = device.columns.unwrap_or(usize::MAX);
        let paper = &console.paper;
        let (row, carrier) = console.carrier_row();
        let folded = |number: usize| match paper.row(number) {
            Some(row) => folds(number, row, None, columns),
            None => folds(number, &row, Some(carrier), columns),
        };
        self.height = area.height.into();
        let (shown, lines) = match (device.medium, self.bottom) {
            (Medium::Tube(lines), None) => {
                let page = paper.page.max(paper.first())..=paper.end();
                (
                    page.flat_map(folded).collect(),
                    Some(lines.min(self.height).max(1)),
                )
            }
            _ => {
                let rows = paper.first()..=self.bottom.unwrap_or(paper.end()).max(paper.first());
                let mut shown: Vec<Fold> = rows.flat_map(folded).rev().take(self.height).collect();
                shown.reverse();
                (shown, None)
            }
        };
        // On a tube a line's place is its margin and its row; on paper there is one margin.
        let place = |index: usize| match lines {
            Some(lines) => (index / lines % 2 * (columns / 2), index % lines),
            None => (0, index),
        };
        let carrier = shown.iter().enumerate().rev().find_map(|(index, fold)| {
            let (start, y) = place(index);
            Some((start + fold.offset(fold.carrier?), y))
        });
        let hidden = carrier.map_or(0, |(x, _)| (x + 1).saturating_sub(area.width.into()));
        self.followed = hidden.div_ceil(JUMP) * JUMP;
        let left = self.left.unwrap_or(self.followed);

        canvas.fill(area, canvas.look.desk());
        // A line at the right margin of a tube is let run past the edge of the glass.
        let reach = if lines.is_some() {
            usize::MAX
        } else {
            columns.saturating_sub(left)
        };
        for y in 0..lines.unwrap_or(self.height).min(self.height) {
            let last = shown.last().map_or(0, |fold| fold.number + 1);
            let number = shown
                .get(y)
                .map_or(last + y.saturating_sub(shown.len()), |fold| fold.number);
            let sheet = Rect::new(
                area.x,
                area.y + y as u16,
                reach.min(area.width.into()) as u16,
                1,
            );
            canvas.fill(sheet, canvas.look.ground(number));
        }

        let mut drawn = Drawn {
            rows: shown.len(),
            ..Drawn::default()
        };
        let layer = lines.map_or(usize::MAX, |lines| 2 * lines);
        self.widest = 0;
        let oldest = shown.len().saturating_sub(layer.saturating_mul(LAYERS));
        for (index, fold) in shown.iter().enumerate().skip(oldest) {
            let (start, y) = place(index);
            let is_written_over = index / layer < (shown.len() - 1) / layer;
            let style = if is_written_over {
                Style::new().add_modifier(Modifier::DIM)
            } else {
                Style::new().remove_modifier(Modifier::DIM)
            };
            if index >= layer {
                // A cell holds one glyph, so old marks between the new ones would only mislead.
                let blanks = " ".repeat(
                    (start + fold.offset(fold.cells.len()) + 1).saturating_sub(left.max(start)),
                );
                canvas.write(area, start.saturating_sub(left), y, &blanks, style);
            }
            let end = fold.draw(canvas, area, y, start, left, style);
            self.widest = self.widest.max(end);
            if end > left + usize::from(area.width) {
                let edge = usize::from(area.width).saturating_sub(1);
                canvas.put(
                    area,
                    edge,
                    y,
                    '»',
                    Style::new().add_modifier(Modifier::REVERSED),
                );
                drawn.advice = Some("Shift-Right pans");
            }
        }
        if self.bottom.is_some() {
            drawn.advice = Some("PgDn or any key returns");
        } else if shown.len() > layer {
            drawn.advice = Some("Ctrl-L erases the page");
        }
        drawn.carrier = carrier.and_then(|(x, y)| {
            let x = u16::try_from(x.checked_sub(left)?)
                .ok()
                .filter(|&x| x < area.width)?;
            Some(Position::new(area.x + x, area.y + y as u16))
        });
        drawn
    }
}
