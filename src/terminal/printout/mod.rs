//! The paper as fanfold pages, at ten characters and six lines to the inch.
//!
//! Every strike is placed in its cell by itself, so an overstrike, legal or not, comes out as it
//! did under the ball. This file lays the pages out, in points from the top left corner; `pdf`
//! and `svg` only write them down.

mod font;
mod pdf;
mod svg;

use std::collections::BTreeSet;
use std::path::Path;

use self::font::{Glyph, Typeface};
use super::TerminalError;
use crate::charset::{Cell, Row, overstrike, without_underscore};
use crate::library::{LARGEST_TEXT, read_whole};

const CELL_WIDTH: f32 = 7.2;
const LINE_HEIGHT: f32 = 12.0;
/// The common pin-feed form: 14⅞ by 11 inches.
const PAGE_WIDTH: f32 = 1071.0;
const PAGE_HEIGHT: f32 = 792.0;
const COLUMNS: usize = 132;
/// Of the form's 66 lines, three are left clear on each side of the fold.
const LINES: usize = 60;
const TOP: f32 = 3.0 * LINE_HEIGHT;
const LEFT: f32 = 60.0;
const BASELINE: f32 = 9.0;
/// The width of the strip with the holes, and the distance from one hole to the next.
const STRIP: f32 = 36.0;

type Colour = [u8; 3];
const INK: Colour = [0x1C, 0x1C, 0x24];
const PAPER: Colour = [0xFF, 0xFE, 0xF8];
const GREEN_BAR: Colour = [0xDF, 0xF0, 0xDC];
const SHADOW: Colour = [0xD0, 0xD0, 0xCC];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pdf,
    Svg,
}

#[derive(Clone, Copy, Debug)]
pub struct Style<'a> {
    pub format: Format,
    /// A TrueType or OpenType file. The built-in font supplies what it lacks.
    pub font: Option<&'a Path>,
    pub green_bar: bool,
}

pub struct Printout {
    pub bytes: Vec<u8>,
    /// The characters that no font has, and that were printed as boxes.
    pub missing: BTreeSet<char>,
}

/// A glyph, at the left end of its baseline.
struct Strike {
    glyph: Glyph,
    x: f32,
    y: f32,
}

/// What is on a form before anything is typed.
enum Shape {
    Bar {
        x: f32,
        y: f32,
        width: f32,
        height: f32,
        colour: Colour,
    },
    Hole {
        x: f32,
        y: f32,
        radius: f32,
    },
}

pub fn print(
    rows: &mut dyn Iterator<Item = &Row>,
    style: Style,
) -> Result<Printout, TerminalError> {
    let failed =
        |path: &Path, cause: String| TerminalError(format!("the font {}: {cause}", path.display()));
    let file = match style.font {
        Some(path) => {
            Some(read_whole(path, LARGEST_TEXT).map_err(|error| failed(path, error.to_string()))?)
        }
        None => None,
    };
    let unusable = |cause| failed(style.font.unwrap_or(Path::new("DejaVu Sans Mono")), cause);
    let mut typeface = Typeface::new(file.as_deref()).map_err(unusable)?;
    let pages = lay_out(rows, &mut typeface);
    let form = form(style.green_bar);
    let bytes = match style.format {
        Format::Pdf => pdf::write(&pages, &form, &typeface).map_err(unusable)?,
        Format::Svg => svg::write(&pages, &form, &typeface).into_bytes(),
    };
    let missing = typeface.missing;
    Ok(Printout { bytes, missing })
}

fn lay_out(rows: &mut dyn Iterator<Item = &Row>, typeface: &mut Typeface) -> Vec<Vec<Strike>> {
    let mut pages = vec![Vec::new()];
    let mut line = 0;
    for row in rows {
        let blank = row.cells.is_empty().then_some(&[][..]);
        for cells in row.cells.chunks(COLUMNS).chain(blank) {
            let page = line / LINES;
            pages.resize_with(page + 1, Vec::new);
            let y = TOP + (line % LINES) as f32 * LINE_HEIGHT + BASELINE;
            for (column, cell) in cells.iter().enumerate() {
                for character in impressions(cell, typeface) {
                    let glyph = typeface.glyph(character);
                    let x = LEFT + (column as f32 + 0.5) * CELL_WIDTH - typeface.width(glyph) / 2.0;
                    let y = y - glyph.lift();
                    pages[page].push(Strike { glyph, x, y });
                }
            }
            line += 1;
        }
    }
    pages
}

/// The marks in a cell. A glyph that came whole is printed whole if a font has it, because
/// a font's own `⍟` is clearer than its `○` under its `*`.
fn impressions(cell: &Cell, typeface: &Typeface) -> Vec<char> {
    let parts = |&strike: &char| match overstrike::strikes(strike) {
        Some(parts) if without_underscore(strike).is_some() || typeface.find(strike).is_none() => {
            parts
        }
        _ => [strike, ' '],
    };
    let strikes = cell.strikes().iter().flat_map(parts);
    strikes.filter(|&strike| strike != ' ').collect()
}

fn form(green_bar: bool) -> Vec<Shape> {
    let bar = |x, y, width, height, colour| Shape::Bar {
        x,
        y,
        width,
        height,
        colour,
    };
    let mut shapes = vec![bar(0.0, 0.0, PAGE_WIDTH, PAGE_HEIGHT, PAPER)];
    for line in (0..LINES).step_by(6).filter(|_| green_bar) {
        let y = TOP + line as f32 * LINE_HEIGHT;
        shapes.push(bar(
            STRIP,
            y,
            PAGE_WIDTH - 2.0 * STRIP,
            3.0 * LINE_HEIGHT,
            GREEN_BAR,
        ));
    }
    shapes.push(bar(0.0, PAGE_HEIGHT - 0.5, PAGE_WIDTH, 0.5, SHADOW));
    for (tear, x) in [
        (STRIP, STRIP / 2.0),
        (PAGE_WIDTH - STRIP, PAGE_WIDTH - STRIP / 2.0),
    ] {
        shapes.push(bar(tear, 0.0, 0.4, PAGE_HEIGHT, SHADOW));
        let holes = (0..(PAGE_HEIGHT / STRIP) as usize).map(|hole| (hole as f32 + 0.5) * STRIP);
        shapes.extend(holes.map(|y| Shape::Hole { x, y, radius: 5.6 }));
    }
    shapes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strikes_share_their_cell_and_pages_hold_sixty_lines() {
        let mut rows = vec![Row::default(); LINES];
        rows.push(Row::printed(" ○\u{8}|Ⓐ"));
        let mut typeface = Typeface::new(None).unwrap();
        let pages = lay_out(&mut rows.iter(), &mut typeface);
        let placed = |strike: &Strike| {
            (
                strike.glyph.character,
                ((strike.x - LEFT) / CELL_WIDTH).round(),
                strike.y,
            )
        };
        let y = TOP + BASELINE;
        let expected = [
            ('○', 1.0, y),
            ('|', 1.0, y),
            ('A', 2.0, y),
            ('_', 2.0, y - 1.25),
        ];
        assert_eq!(pages[1].iter().map(placed).collect::<Vec<_>>(), expected);
        assert_ne!(
            pages[1][2].glyph.face, pages[1][0].glyph.face,
            "letters are italic"
        );
    }
}
