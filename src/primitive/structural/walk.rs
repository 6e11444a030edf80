//! A walk over the elements of an array, by a list of offsets or a stride for each axis.
//!
//! Indexing, transposition and reversal are all walks. Axes that continue one another are merged,
//! so that whole cells are copied as one run, and a transposition goes in bands.

use smallvec::SmallVec;

use super::output::{BLOCK, Output, in_blocks};
use crate::array::{Positions, Shape, Value};
use crate::error::Result;
use crate::primitive::Context;

/// The rows of a transposition that are written together.
const BAND: usize = 32;

#[derive(Debug)]
enum Steps {
    Strided { step: isize, len: usize },
    Listed(Vec<usize>),
}

impl Steps {
    fn from(&self, base: usize, first: usize, len: usize) -> Positions<'_> {
        match *self {
            Self::Strided { step, .. } => {
                let start = base.wrapping_add_signed(step * first as isize);
                Positions::Strided { start, step, len }
            }
            Self::Listed(ref offsets) => {
                let offsets = &offsets[first..first + len];
                Positions::Listed { base, offsets }
            }
        }
    }

    fn len(&self) -> usize {
        match self {
            Self::Strided { len, .. } => *len,
            Self::Listed(offsets) => offsets.len(),
        }
    }
}

/// The axes are added from first to last. None may be empty.
#[derive(Debug, Default)]
pub(super) struct Walk {
    base: usize,
    axes: SmallVec<[Steps; 2]>,
}

impl Walk {
    /// Moves the whole walk on by so many elements.
    pub fn skip(&mut self, offset: usize) {
        self.base += offset;
    }

    pub fn stride(&mut self, step: isize, len: usize) {
        match self.axes.last_mut() {
            _ if len == 1 => {}
            Some(Steps::Strided {
                step: outer,
                len: blocks,
            }) if *outer == step * len as isize => {
                (*outer, *blocks) = (step, *blocks * len);
            }
            _ => self.axes.push(Steps::Strided { step, len }),
        }
    }

    pub fn list(&mut self, offsets: Vec<usize>) {
        self.axes.push(Steps::Listed(offsets));
    }

    /// The same positions, from last to first.
    pub fn reverse(&mut self) {
        for steps in &mut self.axes {
            match steps {
                Steps::Listed(offsets) => offsets.reverse(),
                Steps::Strided { step, len } => {
                    self.base = self.base.wrapping_add_signed(*step * (*len as isize - 1));
                    *step = -*step;
                }
            }
        }
    }

    /// Visits every position, a row or a block of one at a time.
    pub fn visit(
        &self,
        cx: &Context,
        visit: &mut dyn FnMut(Positions) -> Result<()>,
    ) -> Result<()> {
        let Some((last, outer)) = self.axes.split_last() else {
            let (base, offsets) = (self.base, &[0]);
            return visit(Positions::Listed { base, offsets });
        };
        each_base(self.base, outer, &mut |base| {
            in_blocks(0..last.len(), cx, |block| {
                visit(last.from(base, block.start, block.len()))
            })
        })
    }

    /// The elements on the walk, as an array of this shape.
    pub fn select(&self, source: &Value, shape: Shape, cx: &Context) -> Result<Value> {
        let elements = source.elements();
        Output::build(source, shape, cx, |output| match &self.axes[..] {
            [
                outer @ ..,
                Steps::Strided { step: 1, len },
                last @ Steps::Strided { .. },
            ] if last.len() <= BLOCK * 8 => each_base(self.base, outer, &mut |base| {
                (0..*len).step_by(BAND).try_for_each(|row| {
                    let first = last.from(base + row, 0, last.len());
                    output
                        .data
                        .gather_band(elements, first, BAND.min(len - row));
                    cx.attention.poll()
                })
            }),
            _ => self.visit(cx, &mut |positions| output.gather(elements, positions)),
        })
    }
}

fn each_base(
    base: usize,
    axes: &[Steps],
    visit: &mut dyn FnMut(usize) -> Result<()>,
) -> Result<()> {
    let Some((first, rest)) = axes.split_first() else {
        return visit(base);
    };
    let bases = first.from(base, 0, first.len());
    (0..first.len()).try_for_each(|at| each_base(bases.get(at), rest, visit))
}

/// How far apart the elements lie along each axis. Of an empty array they mean nothing.
pub(super) fn strides(shape: &[usize]) -> Shape {
    let mut strides = Shape::from_elem(usize::from(!shape.contains(&0)), shape.len());
    for axis in (1..shape.len()).rev() {
        strides[axis - 1] = strides[axis] * shape[axis];
    }
    strides
}
