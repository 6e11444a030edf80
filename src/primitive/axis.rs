//! The axis in brackets: from what was written to the number of an axis, counted from 0.

use super::{Axis, Context, Subscripts, numeric};
use crate::array::{Shape, Value};
use crate::dialect::Along;
use crate::error::{Error, ErrorKind, Result};

/// A number in brackets, less the origin. It may name no axis at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Written {
    Axis(i64),
    /// A fraction, by the number of axes that lie before it.
    Gap(i64),
}

impl<'a> Axis<'a> {
    pub fn new(along: Along, brackets: Option<&'a Subscripts>) -> Self {
        Self { along, brackets }
    }

    /// The axis of an array of this rank. Without brackets, a scalar counts as a vector.
    #[inline]
    pub fn resolve(self, rank: usize, cx: &Context) -> Result<usize> {
        self.place(self.written(cx)?, rank, cx)
    }

    /// The number in brackets, if there are brackets. Anything but one number is an error.
    #[inline]
    pub(super) fn written(self, cx: &Context) -> Result<Option<Written>> {
        let Some(brackets) = self.brackets else {
            return Ok(None);
        };
        let value = only_item(brackets)?;
        if value.rank() > 1 || value.len() != 1 || !value.kind().is_numeric() {
            return Err(ErrorKind::Rank.because("the axis must be one number"));
        }
        let origin = cx.origin()?;
        Ok(Some(match (numeric::integer(value, cx), value.item(0)) {
            (Ok(axis), _) => Written::Axis(axis.saturating_sub(origin)),
            (_, item) if let Some(number) = item.to_f64() => {
                let floor = number.floor() as i64;
                Written::Gap(floor.saturating_add(1 - origin))
            }
            (Err(error), _) => return Err(error),
        }))
    }

    /// As [`written`](Self::written), for compress and expand.
    #[inline]
    pub(super) fn written_for_mask(self, cx: &Context) -> Result<Option<Written>> {
        match self.brackets {
            Some(brackets) if cx.dialect.structure.parser_tests_compress_axis => match brackets {
                [None] => Err(ErrorKind::Value.because("the brackets hold no axis")),
                [Some(value)] if value.len() == 1 => {
                    let axis = numeric::integer(value, cx)?;
                    Ok(Some(Written::Axis(axis.saturating_sub(cx.origin()?))))
                }
                _ => Err(ErrorKind::Syntax.because("the brackets must hold one axis")),
            },
            _ => self.written(cx),
        }
    }

    /// The axis that a written number names, which must exist.
    #[inline]
    pub(super) fn place(
        self,
        written: Option<Written>,
        rank: usize,
        cx: &Context,
    ) -> Result<usize> {
        match (written, self.along) {
            (None, Along::First) => Ok(0),
            (None, Along::Last) => Ok(rank.saturating_sub(1)),
            (Some(Written::Axis(axis)), _) => {
                let least = usize::from(cx.dialect.structure.scalar_has_axis);
                let found = self.among(axis, rank.max(least), cx);
                found.ok_or_else(|| missing(rank))
            }
            (Some(Written::Gap(_)), _) => {
                Err(ErrorKind::Index.because("the axis must be an integer"))
            }
        }
    }

    /// Where a new axis goes in an array of this rank.
    pub(super) fn place_gap(self, gap: i64, rank: usize, cx: &Context) -> Result<usize> {
        self.among(gap, rank + 1, cx).ok_or_else(|| missing(rank))
    }

    fn among(self, number: i64, count: usize, cx: &Context) -> Option<usize> {
        let number = usize::try_from(number).ok().filter(|&at| at < count)?;
        let mirrored = cx.dialect.structure.mirrored_axes && self.along == Along::First;
        Some(if mirrored { count - 1 - number } else { number })
    }
}

/// Any number of different axes of an array of this rank, in the order written.
pub fn axis_list(brackets: &Subscripts, rank: usize, cx: &Context) -> Result<Shape> {
    let value = only_item(brackets)?;
    if value.rank() > 1 {
        return Err(ErrorKind::Rank.because("the axes must be a scalar or a vector"));
    }
    let mut axes = Shape::new();
    for item in value.items() {
        let axis = Axis::new(Along::Last, Some(&[Some(item)])).resolve(rank, cx)?;
        if axis >= rank {
            return Err(missing(rank));
        }
        if axes.contains(&axis) {
            return Err(ErrorKind::Index.because("an axis is named twice"));
        }
        axes.push(axis);
    }
    Ok(axes)
}

/// The place of a new axis, if the brackets hold one fraction and not a list of axes.
pub(super) fn axis_gap(brackets: &Subscripts, rank: usize, cx: &Context) -> Result<Option<usize>> {
    let axis = Axis::new(Along::Last, Some(brackets));
    match axis.written(cx) {
        Ok(Some(Written::Gap(gap))) => axis.place_gap(gap, rank, cx).map(Some),
        _ => Ok(None),
    }
}

fn only_item(brackets: &Subscripts) -> Result<&Value> {
    match brackets {
        [Some(value)] => Ok(value),
        _ => Err(ErrorKind::Domain.because("the brackets of an axis must hold one value")),
    }
}

#[cold]
fn missing(rank: usize) -> Error {
    let cause = format!("an array of rank {rank} has no such axis");
    ErrorKind::Index.because(cause)
}
