//! Compress and expand, by a mask or by counts. A mask along the last axis is read a word at a
//! time; otherwise its runs of ones are copied whole.

use std::borrow::Cow;

use smallvec::smallvec;

use super::limits::{at_most_vector, is_single};
use super::output::{Frame, Output, in_blocks, padding, vector_shape, with_length};
use crate::array::{BitSlice, Bits, Data, Elements, Kind, Value, room};
use crate::error::{Error, ErrorKind, Result};
use crate::primitive::{Axis, Context, numeric};

/// The left argument.
enum Pattern<'a> {
    Mask(BitSlice<'a>),
    Counts(&'a [i64]),
}

/// The right argument, seen from the axis.
struct Cells<'a> {
    source: &'a Value,
    axis: usize,
    frame: Frame,
    /// One cell in each block stands for as many as are needed.
    extends: bool,
    cx: &'a Context,
}

pub fn compress(left: &Value, right: &Value, axis: Axis, cx: &Context) -> Result<Value> {
    let rules = &cx.dialect.structure;
    with_arguments(left, right, axis, cx, |pattern, mut cells| {
        cells.extends |= rules.counts && rules.unit_axis_extends && cells.frame.length == 1;
        match pattern {
            Pattern::Mask(mask) if mask.len() == 1 => cells.repeat_each(mask.get(0).into()),
            Pattern::Counts(&[count]) => cells.repeat_each(count),
            Pattern::Mask(mask) => cells.compress(mask),
            Pattern::Counts(counts) => cells.replicate(counts),
        }
    })
}

pub fn expand(left: &Value, right: &Value, axis: Axis, cx: &Context) -> Result<Value> {
    with_arguments(left, right, axis, cx, |pattern, mut cells| {
        cells.extends |= cx.dialect.structure.unit_axis_extends && cells.frame.length == 1;
        match pattern {
            Pattern::Mask(mask) => cells.expand(mask),
            Pattern::Counts(counts) => {
                cells.check_length(counts.iter().filter(|&&count| count > 0).count())?;
                let counts = counts
                    .iter()
                    .map(|&count| if count == 0 { -1 } else { count });
                cells.spread(counts, false)
            }
        }
    })
}

/// The elements of a scalar or vector for which a mask of the same length has a 1.
pub(super) fn kept(source: &Value, mask: BitSlice, cx: &Context) -> Result<Value> {
    Output::build(source, smallvec![mask.count_ones()], cx, |output| {
        output.compress(source.elements(), 0, mask)
    })
}

/// The positions of the ones in a Boolean vector.
pub fn where_ones(right: &Value, cx: &Context) -> Result<Value> {
    at_most_vector(right, "the argument")?;
    let (mask, origin) = (mask(right, cx)?, cx.origin()?);
    let mut positions = room::allocate(Kind::Int, mask.as_slice().count_ones())?;
    for run in mask.as_slice().runs() {
        in_blocks(run, cx, |block| {
            positions.extend(block.map(|at| at as i64 + origin));
            Ok(())
        })?;
    }
    Ok(Value::vector(Data::Ints(positions)))
}

/// A fraction is outside the range of a mask just as 2 is.
pub(super) fn mask<'a>(value: &'a Value, cx: &Context) -> Result<Cow<'a, Bits>> {
    numeric::booleans(value, cx).map_err(|error| match error.kind() {
        ErrorKind::Domain if value.kind().is_numeric() => {
            ErrorKind::Range.because("0 or 1 is needed")
        }
        _ => error,
    })
}

fn with_arguments(
    left: &Value,
    right: &Value,
    axis: Axis,
    cx: &Context,
    apply: impl FnOnce(Pattern, Cells) -> Result<Value>,
) -> Result<Value> {
    let written = axis.written_for_mask(cx)?;
    if !is_single(left, cx) {
        at_most_vector(left, "the left argument")?;
    }
    let (bits, ints);
    let pattern = match left.elements() {
        Elements::Bits(bits) => Pattern::Mask(bits),
        _ if cx.dialect.structure.counts => {
            ints = numeric::integers(left, cx)?;
            Pattern::Counts(&ints)
        }
        _ => {
            bits = mask(left, cx)?;
            Pattern::Mask(bits.as_slice())
        }
    };
    let shape = vector_shape(right);
    let untested = right.rank() == 0 && cx.dialect.structure.parser_tests_compress_axis;
    let axis = if untested {
        0
    } else {
        axis.place(written, shape.len(), cx)?
    };
    let cells = Cells {
        source: right,
        axis,
        frame: Frame::new(shape, axis),
        extends: is_single(right, cx),
        cx,
    };
    apply(pattern, cells)
}

impl Cells<'_> {
    fn check_length(&self, needed: usize) -> Result<()> {
        if self.extends || needed == self.frame.length {
            Ok(())
        } else {
            Err(wrong_length(needed, self.frame.length))
        }
    }

    /// A result with `length` cells in each block, made block by block.
    fn build(
        &self,
        length: usize,
        mut make: impl FnMut(&mut Output, usize) -> Result<()>,
    ) -> Result<Value> {
        let shape = with_length(vector_shape(self.source), self.axis, length);
        Output::build(self.source, shape, self.cx, |output| {
            (0..self.frame.outer).try_for_each(|block| make(output, block))
        })
    }

    fn repeat(&self, output: &mut Output, block: usize, cell: usize, count: usize) -> Result<()> {
        let cell = if self.extends { 0 } else { cell };
        let run = self.frame.cells(block, cell..cell + 1);
        output.cycle(self.source.elements(), run, count * self.frame.inner)
    }

    /// Appends `count` cells from `first` on.
    fn copy(&self, output: &mut Output, block: usize, first: usize, count: usize) -> Result<()> {
        if self.extends {
            return self.repeat(output, block, 0, count);
        }
        output.copy(
            self.source.elements(),
            self.frame.cells(block, first..first + count),
        )
    }

    fn repeat_each(&self, count: i64) -> Result<Value> {
        if count == 1 && self.source.rank() > 0 {
            return Ok(self.source.clone());
        }
        let times = count.unsigned_abs() as usize;
        let length = self.frame.length.saturating_mul(times);
        self.build(length, |output, block| match count {
            ..0 => output.fill(&padding(self.source, self.cx)?, length * self.frame.inner),
            _ => {
                (0..self.frame.length).try_for_each(|cell| self.repeat(output, block, cell, times))
            }
        })
    }

    fn compress(&self, mask: BitSlice) -> Result<Value> {
        self.check_length(mask.len())?;
        self.build(mask.count_ones(), |output, block| {
            if self.frame.inner == 1 && !self.extends {
                return output.compress(self.source.elements(), block * self.frame.length, mask);
            }
            mask.runs()
                .try_for_each(|run| self.copy(output, block, run.start, run.len()))
        })
    }

    fn expand(&self, mask: BitSlice) -> Result<Value> {
        self.check_length(mask.count_ones())?;
        let fill = padding(self.source, self.cx)?;
        self.build(mask.len(), |output, block| {
            let (mut used, mut written) = (0, 0);
            for run in mask.runs() {
                output.fill(&fill, (run.start - written) * self.frame.inner)?;
                self.copy(output, block, used, run.len())?;
                (used, written) = (used + run.len(), run.end);
            }
            output.fill(&fill, (mask.len() - written) * self.frame.inner)
        })
    }

    /// A negative count stands in place of a cell, or else, as in APL2, between cells.
    fn replicate(&self, counts: &[i64]) -> Result<Value> {
        let replaces = self.check_length(counts.len());
        if replaces.is_err()
            && counts.iter().filter(|&&count| count >= 0).count() != self.frame.length
        {
            replaces.clone()?;
        }
        self.spread(counts.iter().copied(), replaces.is_ok())
    }

    /// Repeats each cell by its count. A negative count gives fills, which may use up a cell.
    fn spread(
        &self,
        counts: impl Iterator<Item = i64> + Clone,
        fills_replace: bool,
    ) -> Result<Value> {
        let sizes = counts.clone().map(|count| count.unsigned_abs() as usize);
        let fill = padding(self.source, self.cx)?;
        self.build(sizes.fold(0, usize::saturating_add), |output, block| {
            let mut cell = 0;
            for count in counts.clone() {
                let times = count.unsigned_abs() as usize;
                match count {
                    ..0 => output.fill(&fill, times * self.frame.inner)?,
                    0 => {}
                    _ => self.repeat(output, block, cell, times)?,
                }
                cell += usize::from(count >= 0 || fills_replace);
            }
            Ok(())
        })
    }
}

#[cold]
pub(super) fn wrong_length(needed: usize, length: usize) -> Error {
    let cause = format!("the left argument calls for {needed} items, and the axis has {length}");
    ErrorKind::Length.because(cause)
}
