//! The faces of a printout: the user's if there is one, and DejaVu Sans Mono with its Oblique.

use std::collections::BTreeSet;

use ttf_parser::GlyphId;

use super::CELL_WIDTH;

const UPRIGHT: usize = 0;
const OBLIQUE: usize = 1;
const USERS: usize = 2;

pub struct Face<'a> {
    pub data: &'a [u8],
    pub tables: ttf_parser::Face<'a>,
    /// Points to each of the font's units, at the size that makes a digit one cell wide.
    pub scale: f32,
}

impl<'a> Face<'a> {
    fn parse(data: &'a [u8]) -> Result<Self, String> {
        let tables = ttf_parser::Face::parse(data, 0)
            .map_err(|error| format!("it is not a TrueType or OpenType font ({error})"))?;
        let digit = tables
            .glyph_index('0')
            .and_then(|id| tables.glyph_hor_advance(id));
        let digit = digit
            .filter(|&advance| advance > 0)
            .ok_or("it has no digits")?;
        let scale = CELL_WIDTH / f32::from(digit);
        Ok(Self {
            data,
            tables,
            scale,
        })
    }

    /// A glyph's advance, in the font's units.
    pub fn advance(&self, id: u16) -> f32 {
        self.tables
            .glyph_hor_advance(GlyphId(id))
            .unwrap_or(0)
            .into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Glyph {
    pub face: usize,
    pub id: u16,
    pub character: char,
}

impl Glyph {
    /// The points by which to raise it. At six lines to the inch, DejaVu's underscore would
    /// seem to be a bar over the line below.
    pub fn lift(self) -> f32 {
        if (self.face, self.character) == (UPRIGHT, '_') {
            1.25
        } else {
            0.0
        }
    }
}

pub struct Typeface<'a> {
    pub faces: Vec<Face<'a>>,
    pub used: BTreeSet<Glyph>,
    pub missing: BTreeSet<char>,
}

impl<'a> Typeface<'a> {
    pub fn new(users: Option<&'a [u8]>) -> Result<Self, String> {
        let built_in = [dejavu::sans_mono::regular(), dejavu::sans_mono::oblique()];
        let faces = built_in.into_iter().chain(users).map(Face::parse);
        Ok(Self {
            faces: faces.collect::<Result<_, _>>()?,
            used: BTreeSet::new(),
            missing: BTreeSet::new(),
        })
    }

    /// A font that is made for APL slants its own letters, so the user's is taken as it is.
    pub fn find(&self, character: char) -> Option<(usize, u16)> {
        let built_in = if character.is_ascii_alphabetic() {
            OBLIQUE
        } else {
            UPRIGHT
        };
        [USERS, built_in]
            .into_iter()
            .find_map(|face| Some((face, self.faces.get(face)?.tables.glyph_index(character)?.0)))
    }

    /// The glyph for a character, which is then counted among those to embed.
    pub fn glyph(&mut self, character: char) -> Glyph {
        let (face, id) = self.find(character).unwrap_or_else(|| {
            self.missing.insert(character);
            (UPRIGHT, 0)
        });
        let glyph = Glyph {
            face,
            id,
            character,
        };
        self.used.insert(glyph);
        glyph
    }

    /// In points.
    pub fn width(&self, glyph: Glyph) -> f32 {
        let face = &self.faces[glyph.face];
        face.advance(glyph.id) * face.scale
    }
}
