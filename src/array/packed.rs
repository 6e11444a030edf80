//! A function or a namespace that has been packed into a scalar, as by Dyalog's `⎕OR`.
//!
//! It is the enclosure of a character vector that starts with a noncharacter. So it can be
//! moved, compared, saved and filed as any array is, and it refers to nothing outside itself.
//! Only the displays and the functions that would open it need to know.

use super::{Data, Elements, Kind, Value, room};
use crate::error::Result;

/// Unicode sets it aside for a program's own use. One precedes each of the three parts.
const MARK: char = '\u{FDD0}';

pub struct Packed<'a> {
    /// How it is shown as an item of an array.
    pub title: &'a [char],
    /// How it is shown alone, if not by its title: lines with `NEWLINE` between them.
    pub listing: &'a [char],
    contents: &'a [char],
}

impl Packed<'_> {
    pub fn contents(&self) -> Vec<u8> {
        self.contents.iter().map(|&own| own as u8).collect()
    }
}

impl Value {
    pub fn pack(title: &str, listing: &str, contents: &[u8]) -> Result<Self> {
        let mut characters =
            room::allocate(Kind::Char, 3 + title.len() + listing.len() + contents.len())?;
        for part in [title, listing] {
            characters.push(MARK);
            characters.extend(part.chars().filter(|&own| own != MARK));
        }
        characters.push(MARK);
        characters.extend(contents.iter().map(|&byte| char::from(byte)));
        Self::vector(Data::Chars(characters)).enclose()
    }

    /// The parts of a packed object, or of the vector inside one, which a ravel leaves as an item.
    pub fn as_packed(&self) -> Option<Packed<'_>> {
        let characters = match (self.rank(), self.elements()) {
            (0, Elements::Nested([inside])) => inside.chars()?,
            (1, Elements::Chars(characters)) => characters,
            _ => return None,
        };
        let mut parts = characters
            .strip_prefix(&[MARK])?
            .splitn(3, |&own| own == MARK);
        Some(Packed {
            title: parts.next()?,
            listing: parts.next()?,
            contents: parts.next()?,
        })
    }
}
