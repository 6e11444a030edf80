//! Character arrays as lines, and the storage for making them.

use crate::array::{Data, Kind, Shape, Value, room};
use crate::dialect::DisplayRules;
use crate::error::{ErrorKind, Result};

/// Working storage up to this size is not the workspace's: a 36,000-byte one must still print.
const FREE_SCRATCH: usize = 1 << 20;

#[inline]
pub fn blanks(text: &mut Vec<char>, count: usize) {
    text.resize(text.len() + count, ' ');
}

/// Makes room for `more` characters of a result.
pub fn grow(text: &mut Vec<char>, more: usize) -> Result<()> {
    room::require_array(Kind::Char, text.len().saturating_add(more))?;
    reserve(text, more)
}

/// An empty vector with room for `len` items of working storage.
pub fn scratch<T>(len: usize) -> Result<Vec<T>> {
    let bytes = len.saturating_mul(size_of::<T>());
    room::require(bytes.saturating_sub(FREE_SCRATCH))?;
    let mut storage = Vec::new();
    reserve(&mut storage, len)?;
    Ok(storage)
}

fn reserve<T>(storage: &mut Vec<T>, more: usize) -> Result<()> {
    storage.try_reserve(more).map_err(|_| {
        ErrorKind::WsFull
            .because("the computer has no memory for so much text")
            .notable()
    })
}

/// As [`blank_matrix`], for one that may be far larger than what it shows, with an eye on ATTN.
pub fn blank_page(height: usize, width: usize, style: &super::Style) -> Result<Vec<char>> {
    const BATCH: usize = 1 << 16;
    let len = height.saturating_mul(width);
    let mut text = room::allocate(Kind::Char, len)?;
    for done in (0..len).step_by(BATCH) {
        style.poll()?;
        blanks(&mut text, BATCH.min(len - done));
    }
    Ok(text)
}

/// The storage of a blank matrix.
pub fn blank_matrix(height: usize, width: usize) -> Result<Vec<char>> {
    let len = height.saturating_mul(width);
    let mut text = room::allocate(Kind::Char, len)?;
    blanks(&mut text, len);
    Ok(text)
}

/// Text whose rows are those of an array of this shape. A scalar gives a vector.
pub fn with_rows(shape: &[usize], width: usize, text: Vec<char>) -> Result<Value> {
    let mut shape = Shape::from_slice(leading(shape));
    shape.push(width);
    if shape.iter().any(|&axis| i64::try_from(axis).is_err()) {
        return Err(ErrorKind::WsFull.because("an axis of the result is too long"));
    }
    Ok(Value::new(shape, Data::Chars(text)))
}

pub fn matrix(height: usize, width: usize, text: Vec<char>) -> Result<Value> {
    with_rows(&[height, width], width, text)
}

/// A vector, or a matrix if the text has several lines.
pub fn stacked(text: &[char]) -> Result<Value> {
    let lines = text.split(|&character| character == crate::charset::NEWLINE);
    let (height, width) = (
        lines.clone().count(),
        lines.clone().map(<[char]>::len).max().unwrap_or(0),
    );
    let mut page = blank_matrix(height, width)?;
    for (target, line) in page.chunks_mut(width.max(1)).zip(lines) {
        target[..line.len()].copy_from_slice(line);
    }
    with_rows(&[height, width][usize::from(height == 1)..], width, page)
}

fn leading(shape: &[usize]) -> &[usize] {
    &shape[..shape.len().saturating_sub(1)]
}

pub fn row_count(shape: &[usize]) -> usize {
    leading(shape)
        .iter()
        .fold(1, |rows, &axis| rows.saturating_mul(axis))
}

pub fn column_count(shape: &[usize]) -> usize {
    shape.last().copied().unwrap_or(1)
}

/// The blank lines before a row: one for each higher axis along which it starts afresh.
pub fn gap_before(shape: &[usize], row: usize, rules: &DisplayRules) -> usize {
    let mut rest = row;
    let mut gap = 0;
    for &axis in leading(shape).iter().rev() {
        if rest == 0 || !rest.is_multiple_of(axis) {
            break;
        }
        rest /= axis;
        gap += 1;
    }
    gap.min(rules.most_plane_gap)
}

/// The rows of a character array, with an empty one for each blank line between planes.
pub fn lines<'a>(text: &'a Value, rules: &'a DisplayRules) -> impl Iterator<Item = &'a [char]> {
    (0..row_count(text.shape())).flat_map(move |index| {
        let gap = gap_before(text.shape(), index, rules);
        std::iter::repeat_n(&[][..], gap).chain([row(text, index)])
    })
}

/// One row of a character array, or nothing if it has too few.
pub fn row(text: &Value, index: usize) -> &[char] {
    let width = column_count(text.shape());
    let chars = text.chars().unwrap_or_default();
    chars.get(index * width..(index + 1) * width).unwrap_or(&[])
}

/// How many [`lines`] an array of this shape has.
pub fn line_count(shape: &[usize], rules: &DisplayRules) -> usize {
    let rows = row_count(shape);
    if rows == 0 {
        return 0;
    }
    (2..shape.len())
        .rev()
        .take(rules.most_plane_gap)
        .map(|rank| row_count(&shape[..rank]) - 1)
        .fold(rows, usize::saturating_add)
}

/// A character array with its planes set one below another, so that its rank is at most 2.
pub fn flatten(text: Value, rules: &DisplayRules) -> Result<Value> {
    if text.rank() <= 2 {
        return Ok(text);
    }
    let (height, width) = (line_count(text.shape(), rules), column_count(text.shape()));
    let mut flat = blank_matrix(height, width)?;
    for (target, line) in flat.chunks_mut(width.max(1)).zip(lines(&text, rules)) {
        target[..line.len()].copy_from_slice(line);
    }
    matrix(height, width, flat)
}
