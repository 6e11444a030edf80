//! Character arrays as the arguments and results of system functions.

use smallvec::smallvec;

use crate::array::{Data, Kind, Value, room};
use crate::error::{ErrorKind, Result};

/// The characters of an array of at most this rank. Any empty array has none.
fn characters(value: &Value, greatest_rank: usize) -> Result<&[char]> {
    if value.rank() > greatest_rank {
        let wanted = if greatest_rank == 1 {
            "vector"
        } else {
            "vector or matrix"
        };
        return Err(ErrorKind::Rank.because(format!("a character {wanted} is needed")));
    }
    let characters = value.chars().or(value.is_empty().then_some(&[]));
    characters.ok_or_else(|| ErrorKind::Domain.because("characters are needed, not numbers"))
}

/// The text of a character scalar or vector.
pub fn vector(value: &Value) -> Result<String> {
    Ok(characters(value, 1)?.iter().collect())
}

/// The rows of a character matrix, or a vector as one row, without their outer blanks.
pub fn rows(value: &Value) -> Result<Vec<String>> {
    Ok(padded_rows(value)?
        .iter()
        .map(|row| row.trim_matches(' ').to_owned())
        .collect())
}

/// The same, with their blanks.
pub fn padded_rows(value: &Value) -> Result<Vec<String>> {
    let characters = characters(value, 2)?;
    let (count, width) = match *value.shape() {
        [count, width] => (count, width),
        _ => (1, characters.len()),
    };
    room::require(count.saturating_mul(size_of::<String>()))?;
    let row = |index: usize| String::from_iter(&characters[index * width..][..width]);
    Ok((0..count).map(row).collect())
}

/// The same, or the items of a vector of character vectors.
pub fn names(value: &Value) -> Result<Vec<String>> {
    if value.depth() < 2 {
        return rows(value);
    }
    value
        .items()
        .map(|item| Ok(vector(&item)?.trim_matches(' ').to_owned()))
        .collect()
}

/// Lines as a vector of character vectors.
pub fn list(lines: &[impl AsRef<str>]) -> Result<Value> {
    if lines.is_empty() {
        return Value::empty(smallvec![0], &Value::text(""));
    }
    let items = lines.iter().map(|line| checked(line.as_ref()));
    Value::nested(smallvec![lines.len()], items.collect::<Result<_>>()?)
}

/// A character vector, if the workspace has room for it.
pub fn checked(text: &str) -> Result<Value> {
    room::require_array(Kind::Char, text.chars().count())?;
    Ok(Value::text(text))
}

/// Lines as a matrix, padded with blanks.
pub fn matrix(lines: &[impl AsRef<str>]) -> Result<Value> {
    let width = lines
        .iter()
        .map(|line| line.as_ref().chars().count())
        .max()
        .unwrap_or(0);
    let mut characters = room::allocate(Kind::Char, width.saturating_mul(lines.len()))?;
    for (index, line) in lines.iter().enumerate() {
        characters.extend(line.as_ref().chars());
        characters.resize((index + 1) * width, ' ');
    }
    Ok(Value::new(
        smallvec![lines.len(), width],
        Data::Chars(characters),
    ))
}
