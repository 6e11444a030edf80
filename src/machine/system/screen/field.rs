//! The fields of `⎕SM`: how they are checked, drawn and typed in.
//!
//! The Language Reference gives the columns. The codes for types, behaviour and video are in a
//! manual that was not found, so a field's contents alone decide its type.

use std::borrow::Cow;

use super::draft::scrolled;
use super::event;
use crate::array::{Kind, Value};
use crate::display::{self, Style};
use crate::error::{ErrorKind, Result};
use crate::machine::system::text;
use crate::machine::{Keystroke, Picture};
use crate::primitive::numeric;
use crate::syntax::{Reader, TokenKind};

const CONTENTS_RANK: u16 = 52;
const TOO_MANY_COLUMNS: u16 = 53;
const POSITION: u16 = 54;
const SIZE: u16 = 55;
const MISMATCH: u16 = 56;
const UNRECOGNISED: u16 = 57;
const VIDEO_RANK: u16 = 58;
const VIDEO_LENGTH: u16 = 59;

/// Columns of `⎕SM`, from 0, and what the ones that are left out hold.
const VIDEO: usize = 7;
pub const HOME: usize = 9;
const DEFAULTS: [i64; 13] = [0, 0, 0, 0, 0, 0, 0, 0, -1, 1, 1, 0, 0];
/// No position or size is greater.
const FARTHEST: i64 = 32767;
const REVERSED: u8 = 2;

pub struct Field {
    /// Its row in `⎕SM`, and then in each sub-form, from 0.
    pub path: Vec<usize>,
    contents: Value,
    pub rows: Vec<Vec<char>>,
    corner: [usize; 2],
    pub window: [usize; 2],
    pub behaviour: i64,
    /// One for the whole field, or one for each element.
    video: Vec<i64>,
    active_video: i64,
    /// The first row and column in view.
    pub home: [usize; 2],
    pub groups: [i64; 2],
}

/// Checks a form, and gives its fields, with those of a sub-form in its place.
pub fn fields_of(form: &Value, style: &Style) -> Result<Vec<Field>> {
    let width = match *form.shape() {
        [0] | [0, _] => return Ok(Vec::new()),
        [width] | [_, width] => width,
        _ => return Err(ErrorKind::Rank.because("⎕SM is a matrix, with a row for each field")),
    };
    if !(3..=DEFAULTS.len()).contains(&width) {
        return Err(ErrorKind::Length.because("⎕SM has from 3 to 13 columns"));
    }
    let mut fields = Vec::new();
    for row in 0..form.len() / width {
        style.context.attention.poll()?;
        let cells = Vec::from_iter((0..width).map(|column| form.item(row * width + column)));
        let field = Field::new(row, &cells, style)?;
        if field.contents.depth() < 2 {
            fields.push(field);
            continue;
        }
        for mut inner in fields_of(&field.contents, style)? {
            inner.path.insert(0, row);
            inner.corner = [0, 1].map(|axis| inner.corner[axis] + field.corner[axis]);
            fields.push(inner);
        }
    }
    Ok(fields)
}

/// The text of a field's contents, a number to a row if they are a matrix of numbers.
fn rows_of(contents: &Value, style: &Style) -> Result<Vec<String>> {
    let is_text = contents.kind() == Kind::Char;
    match (contents.depth(), contents.shape()) {
        (2.., [_, _]) => Ok(Vec::new()),
        (2.., _) | (_, [_, _, _, ..]) => Err(event(
            CONTENTS_RANK,
            "a field is a scalar, vector or matrix, and a sub-form a matrix",
        )),
        _ if is_text => text::padded_rows(contents),
        _ if !contents.kind().is_numeric() => Err(event(
            MISMATCH,
            "a field holds numbers or characters, not both",
        )),
        (_, [_, (2..)]) => Err(event(
            TOO_MANY_COLUMNS,
            "a matrix of numbers may have only one column",
        )),
        _ => text::rows(&display::format(contents, style)?),
    }
}

impl Field {
    fn new(row: usize, cells: &[Value], style: &Style) -> Result<Self> {
        let whole = |column: usize, least: i64, fault: u16| {
            let number = cells.get(column).map_or(Some(DEFAULTS[column]), |cell| {
                numeric::integer(cell, style.context)
                    .ok()
                    .filter(|_| cell.len() == 1)
            });
            number
                .filter(|number| (least..=FARTHEST).contains(number))
                .ok_or_else(|| {
                    let column = column + 1;
                    event(
                        fault,
                        format!(
                            "column {column} of ⎕SM takes a whole number from {least} to {FARTHEST}"
                        ),
                    )
                })
        };
        let pair = |column, least, fault| -> Result<[usize; 2]> {
            let pair = [
                whole(column, least, fault)?,
                whole(column + 1, least, fault)?,
            ];
            Ok(pair.map(|number| (number - least) as usize))
        };
        let contents = cells[0].clone();
        let video = match cells.get(VIDEO) {
            None => Cow::Borrowed(&[0][..]),
            Some(video) if video.rank() == 0 || video.shape() == contents.shape() => {
                numeric::integers(video, style.context)?
            }
            Some(video) => {
                let fault = if video.rank() == contents.rank() {
                    VIDEO_LENGTH
                } else {
                    VIDEO_RANK
                };
                return Err(event(
                    fault,
                    "video attributes are a scalar, or have the field's shape",
                ));
            }
        };
        whole(5, 0, UNRECOGNISED)?;
        let rows = Vec::from_iter(
            rows_of(&contents, style)?
                .iter()
                .map(|row| Vec::from_iter(row.chars())),
        );
        let natural = [rows.len(), rows.iter().map(Vec::len).max().unwrap_or(0)];
        let asked = pair(3, 0, SIZE)?;
        Ok(Self {
            path: vec![row],
            corner: pair(1, 1, POSITION)?,
            window: [0, 1].map(|axis| {
                if asked[axis] == 0 {
                    natural[axis].max(1)
                } else {
                    asked[axis]
                }
            }),
            behaviour: whole(6, 0, UNRECOGNISED)?,
            video: video.into_owned(),
            active_video: whole(8, -1, UNRECOGNISED)?,
            home: pair(HOME, 1, POSITION)?,
            groups: [whole(11, 0, UNRECOGNISED)?, whole(12, 0, UNRECOGNISED)?],
            contents,
            rows,
        })
    }

    pub fn is_numeric(&self) -> bool {
        self.contents.kind() != Kind::Char
    }

    /// How many characters a row can hold. A matrix of characters keeps its shape.
    pub fn length(&self) -> usize {
        match (self.is_numeric(), self.contents.shape()) {
            (false, []) => 1,
            (false, &[_, columns]) => columns,
            _ => self
                .rows
                .iter()
                .map(Vec::len)
                .fold(self.window[1], usize::max),
        }
    }

    /// Scrolls to a place, and gives where that is on the screen.
    pub fn reveal(&mut self, place: [usize; 2]) -> [usize; 2] {
        self.home = [0, 1].map(|axis| scrolled(self.home[axis], self.window[axis], place[axis]));
        [0, 1].map(|axis| self.corner[axis] + place[axis] - self.home[axis])
    }

    pub fn draw(&self, picture: &mut Picture, is_active: bool) {
        let length = self.length();
        for (y, line) in picture
            .rows
            .iter_mut()
            .skip(self.corner[0])
            .take(self.window[0])
            .enumerate()
        {
            let row = self.home[0] + y;
            let characters = self.rows.get(row).map_or(&[][..], Vec::as_slice);
            // Numbers stand at the right, unless they are being typed.
            let indent = match self.is_numeric() && !is_active {
                true => self.window[1].saturating_sub(characters.len()),
                false => 0,
            };
            for (x, cell) in line
                .iter_mut()
                .skip(self.corner[1])
                .take(self.window[1])
                .enumerate()
            {
                let column = self.home[1] + x;
                let element = if self.is_numeric() {
                    row
                } else {
                    row * length + column
                };
                let own = *self.video.get(element).or(self.video.first()).unwrap_or(&0) as u8;
                let video = match (is_active, self.active_video) {
                    (false, _) => own,
                    (true, -1) => own ^ REVERSED,
                    (true, active) => active as u8,
                };
                let character = column.checked_sub(indent).and_then(|at| characters.get(at));
                *cell = (character.copied().unwrap_or(' '), video);
            }
        }
    }

    /// Types a key at a place, over what is there, and gives whether the text has changed.
    pub fn press(&mut self, key: Keystroke, [row, column]: &mut [usize; 2]) -> bool {
        let (length, is_numeric) = (self.length(), self.is_numeric());
        let Some(line) = self.rows.get_mut(*row) else {
            return false;
        };
        let before = line.clone();
        match key {
            Keystroke::Character(character) if *column < length => {
                if is_numeric && *column == 0 {
                    line.clear();
                }
                line.resize(line.len().max(*column + 1), ' ');
                line[*column] = character;
                *column += 1;
            }
            Keystroke::Backspace if *column > 0 => {
                *column -= 1;
                line.drain((*column).min(line.len())..(*column + 1).min(line.len()));
            }
            Keystroke::Delete if *column < line.len() => _ = line.remove(*column),
            Keystroke::Insert if *column < line.len() => {
                line.insert(*column, ' ');
                line.pop_if(|last| *last == ' ');
                if line.len() > length {
                    line.remove(*column);
                }
            }
            Keystroke::DeleteLine => (*line, *column) = (Vec::new(), 0),
            Keystroke::Left => *column = (*column).min(length.saturating_sub(1)).saturating_sub(1),
            Keystroke::Right => *column = (*column + 1).min(length.saturating_sub(1)),
            Keystroke::Home => *column = 0,
            Keystroke::End => {
                *column = line
                    .iter()
                    .rposition(|&own| own != ' ')
                    .map_or(0, |last| last + 1)
            }
            _ => {}
        }
        *line != before
    }

    /// What the text now stands for. It fails if a numeric field holds no numbers.
    pub fn value(&self, reader: Reader) -> Result<Value> {
        let shape = self.contents.shape();
        let mut items = Vec::new();
        for row in &self.rows {
            let start = items.len();
            if self.is_numeric() {
                let typed = String::from_iter(row).replace('-', "¯");
                match &reader.tokenize(&typed).tokens[..] {
                    [] => {}
                    [token]
                        if let TokenKind::Numbers(numbers) = &token.kind
                            && (shape.len() == 1 || numbers.len() == 1) =>
                    {
                        items.extend(numbers.items());
                    }
                    _ => return Err(event(MISMATCH, format!("{} is not a number", typed.trim()))),
                }
                items.extend((items.len() == start && shape.len() != 1).then_some(Value::Int(0)));
            } else {
                items.extend(row.iter().copied().map(Value::Char));
                let length = shape.last().map_or(1, |&length| length.max(row.len()));
                items.resize(start + length, Value::Char(' '));
            }
        }
        match (shape, items.len()) {
            ([_], 0) if self.is_numeric() => Ok(Value::ints([])),
            (_, 0) => Ok(self.contents.clone()),
            ([_], length) => Value::from_items([length].as_slice().into(), items),
            _ => Value::from_items(shape.into(), items),
        }
    }
}
