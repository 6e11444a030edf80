//! A result in the making. It asks for room first, looks at ATTN between blocks, and ends in the
//! narrowest storage or with the right prototype.

use std::ops::Range;

use smallvec::smallvec;

use super::limits::{count, product};
use crate::array::{BitSlice, Data, Elements, Kind, Positions, Shape, Value};
use crate::dialect::Items;
use crate::error::Result;
use crate::number::Format;
use crate::primitive::Context;

/// How many elements may be moved between two looks at ATTN. A multiple of 64.
pub(super) const BLOCK: usize = 1 << 14;

/// The most elements that are rearranged in place, which cannot be interrupted.
pub(super) const MOST_IN_PLACE: usize = 1 << 22;

/// Does some work for each block of a range, and looks at ATTN before each.
#[inline]
pub(super) fn in_blocks(
    range: Range<usize>,
    cx: &Context,
    mut work: impl FnMut(Range<usize>) -> Result<()>,
) -> Result<()> {
    let mut start = range.start;
    while start < range.end {
        cx.attention.poll()?;
        let end = range.end.min(start + BLOCK);
        work(start..end)?;
        start = end;
    }
    Ok(())
}

/// An array seen from one axis: `outer` blocks, each of `length` cells of `inner` elements.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub outer: usize,
    pub length: usize,
    pub inner: usize,
}

impl Frame {
    #[inline]
    pub fn new(shape: &[usize], axis: usize) -> Self {
        Self {
            outer: product(&shape[..axis]),
            length: shape[axis],
            inner: product(&shape[axis + 1..]),
        }
    }

    /// The positions of some cells of one block.
    #[inline]
    pub fn cells(self, block: usize, cells: Range<usize>) -> Range<usize> {
        let first = block * self.length;
        (first + cells.start) * self.inner..(first + cells.end) * self.inner
    }
}

pub(super) struct Output<'a> {
    shape: Shape,
    len: usize,
    pub data: Data,
    cx: &'a Context,
}

impl<'a> Output<'a> {
    #[inline]
    pub fn new(kind: Kind, shape: Shape, cx: &'a Context) -> Result<Self> {
        let len = count(&shape, cx)?;
        let data = Data::with_room(kind, len)?;
        Ok(Self {
            shape,
            len,
            data,
            cx,
        })
    }

    /// An array of the source's kind, made by a function that is not called if it is empty.
    #[inline]
    pub fn build(
        source: &Value,
        shape: Shape,
        cx: &'a Context,
        make: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Value> {
        let mut output = Self::new(source.kind(), shape, cx)?;
        if output.len > 0 {
            make(&mut output)?;
        }
        output.finish(source)
    }

    /// The number of elements that the result will have.
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn copy(&mut self, source: Elements, run: Range<usize>) -> Result<()> {
        in_blocks(run, self.cx, |block| self.data.extend(source, block))
    }

    #[inline]
    pub fn fill(&mut self, item: &Value, count: usize) -> Result<()> {
        in_blocks(0..count, self.cx, |block| self.data.fill(item, block.len()))
    }

    /// Appends `count` elements, going round and round a run that is not empty.
    pub fn cycle(&mut self, source: Elements, run: Range<usize>, count: usize) -> Result<()> {
        if run.len() == 1 {
            return self.fill(&source.item(run.start), count);
        }
        let start = self.data.elements().len();
        let mut done = run.len().min(count);
        self.copy(source, run.start..run.start + done)?;
        while done < count {
            let more = done.min(count - done);
            in_blocks(start..start + more, self.cx, |block| {
                self.data.extend_from_within(block);
                Ok(())
            })?;
            done += more;
        }
        Ok(())
    }

    /// Appends the elements from `start` on for which the mask has a 1.
    pub fn compress(&mut self, source: Elements, start: usize, mask: BitSlice) -> Result<()> {
        in_blocks(0..mask.len(), self.cx, |block| {
            let words = &mask.words()[block.start / 64..block.end.div_ceil(64)];
            self.data.compress(source, start + block.start, words);
            Ok(())
        })
    }

    /// Appends the elements at a block's worth of positions, or fewer.
    #[inline]
    pub fn gather(&mut self, source: Elements, positions: Positions) -> Result<()> {
        self.data.gather(source, positions);
        self.cx.attention.poll()
    }

    /// The result. If it is empty, it takes the prototype of `like`.
    #[inline]
    pub fn finish(self, like: &Value) -> Result<Value> {
        let narrows = self.cx.dialect.structure.items == Items::Nested;
        match self.data {
            Data::Nested(_) if narrows && self.len == 0 => {
                Value::empty(self.shape, &like.prototype()?)
            }
            Data::Nested(nested) if narrows => Value::from_items(self.shape, nested.items),
            Data::Complexes(numbers) if numbers.iter().all(|number| number.im == 0.0) => {
                let reals = numbers.iter().map(|number| (number.re + 0.0).to_bits());
                let data = Data::Floats(Format::Double, reals.collect());
                Ok(Value::new(self.shape, data))
            }
            data => Ok(Value::new(self.shape, data)),
        }
    }
}

/// The item that pads an array. For a list it is an empty list.
pub(super) fn padding(source: &Value, cx: &Context) -> Result<Value> {
    match (source.kind(), cx.dialect.structure.items) {
        (Kind::Nested, Items::Lists) => Value::nested(smallvec![0], Vec::new()),
        _ => source.prototype(),
    }
}

/// A shape with another length for one axis.
pub(super) fn with_length(shape: &[usize], axis: usize, length: usize) -> Shape {
    let mut shape = Shape::from_slice(shape);
    shape[axis] = length;
    shape
}

/// The shape of an array, where a scalar stands for a vector of one element.
#[inline]
pub(super) fn vector_shape(value: &Value) -> &[usize] {
    match value.shape() {
        [] => &[1],
        shape => shape,
    }
}
