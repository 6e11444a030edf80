//! A printout as one SVG picture, with its pages unfolded one below another.
//!
//! Each glyph is embedded once as an outline, so the picture needs no font to be seen.

use ttf_parser::{GlyphId, OutlineBuilder};

use super::font::Typeface;
use super::{Colour, INK, PAGE_HEIGHT, PAGE_WIDTH, SHADOW, Shape, Strike};

pub fn write(pages: &[Vec<Strike>], form: &[Shape], typeface: &Typeface) -> String {
    let height = PAGE_HEIGHT * pages.len() as f32;
    let mut lines = vec![format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{PAGE_WIDTH}pt' height='{height}pt' \
         viewBox='0 0 {PAGE_WIDTH} {height}' fill='{}'>\n<defs>\n<g id='form'>",
        hex(INK)
    )];
    lines.extend(form.iter().map(|shape| match *shape {
        Shape::Bar {
            x,
            y,
            width,
            height,
            colour,
        } => {
            format!(
                "<rect x='{x}' y='{y}' width='{width}' height='{height}' fill='{}'/>",
                hex(colour)
            )
        }
        Shape::Hole { x, y, radius } => {
            format!(
                "<circle cx='{x}' cy='{y}' r='{radius}' fill='{}'/>",
                hex(SHADOW)
            )
        }
    }));
    lines.push("</g>".into());
    for glyph in &typeface.used {
        let face = &typeface.faces[glyph.face];
        let mut path = Outline(String::new());
        face.tables.outline_glyph(GlyphId(glyph.id), &mut path);
        let (id, scale, path) = (glyph.character as u32, face.scale, path.0);
        lines.push(format!(
            "<path id='u{id:X}' transform='scale({scale} -{scale})' d='{path}'/>"
        ));
    }
    lines.push("</defs>".into());
    for (number, page) in pages.iter().enumerate() {
        let top = PAGE_HEIGHT * number as f32;
        lines.push(format!(
            "<g transform='translate(0 {top})'><use href='#form'/>"
        ));
        lines.extend(page.iter().map(|Strike { glyph, x, y }| {
            format!(
                "<use href='#u{:X}' x='{x:.1}' y='{y}'/>",
                glyph.character as u32
            )
        }));
        lines.push("</g>".into());
    }
    lines.push("</svg>\n".into());
    lines.join("\n")
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

struct Outline(String);

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0 += &format!("M{x} {y}");
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0 += &format!("L{x} {y}");
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0 += &format!("Q{x1} {y1} {x} {y}");
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0 += &format!("C{x1} {y1} {x2} {y2} {x} {y}");
    }

    fn close(&mut self) {
        self.0.push('Z');
    }
}
