//! Take and drop. Each is a window on every axis; the last axes that are kept whole are copied
//! as one run.

use smallvec::SmallVec;

use super::limits::{at_most_vector, product, within};
use super::output::{Output, padding};
use super::walk::strides;
use crate::array::{Elements, Shape, Value};
use crate::error::{ErrorKind, Result};
use crate::primitive::axis::axis_list;
use crate::primitive::{Context, Subscripts, numeric};

/// What becomes of one axis: fills, then `kept` cells from `start` on, then fills.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    before: usize,
    start: usize,
    kept: usize,
    after: usize,
}

pub(super) type Windows = SmallVec<[Window; 2]>;

impl Window {
    pub fn take(amount: i64, length: usize) -> Self {
        let wanted = amount.unsigned_abs() as usize;
        let kept = wanted.min(length);
        let (before, start, after) = match amount {
            0.. => (0, 0, wanted - kept),
            _ => (wanted - kept, length - kept, 0),
        };
        Self {
            before,
            start,
            kept,
            after,
        }
    }

    pub fn drop(amount: i64, length: usize) -> Self {
        let kept = length.saturating_sub(amount.unsigned_abs() as usize) as i64;
        Self::take(if amount > 0 { -kept } else { kept }, length)
    }

    fn len(&self) -> usize {
        self.before + self.kept + self.after
    }
}

pub fn take(left: &Value, right: Value, axes: Option<&Subscripts>, cx: &Context) -> Result<Value> {
    cut(Window::take, left, right, axes, cx)
}

pub fn drop(left: &Value, right: Value, axes: Option<&Subscripts>, cx: &Context) -> Result<Value> {
    cut(Window::drop, left, right, axes, cx)
}

fn cut(
    window: fn(i64, usize) -> Window,
    left: &Value,
    right: Value,
    axes: Option<&Subscripts>,
    cx: &Context,
) -> Result<Value> {
    let rules = &cx.dialect.structure;
    at_most_vector(left, "the left argument")?;
    let rank = match right.rank() {
        0 => left.len(),
        rank => rank,
    };
    let axes = axes.map(|axes| axis_list(axes, rank, cx)).transpose()?;
    let needed = axes.as_ref().map_or(rank, Shape::len);
    let may_be_short = rules.short_left_arguments && axes.is_none();
    if left.len() > needed || left.len() < needed && !may_be_short {
        let cause = format!(
            "the left argument has {} elements for {needed} axes",
            left.len()
        );
        let kind = if may_be_short {
            ErrorKind::Rank
        } else {
            ErrorKind::Length
        };
        return Err(kind.because(cause));
    }
    within(rank, rules.take_rank, "axes in take and drop")?;
    within(rank, rules.rank, "axes")?;

    let mut own = Shape::from_slice(right.shape());
    own.resize(rank, 1);
    let mut windows: Windows = own.iter().map(|&length| Window::drop(0, length)).collect();
    for (at, &amount) in numeric::integers(left, cx)?.iter().enumerate() {
        let axis = axes.as_ref().map_or(at, |axes| axes[at]);
        windows[axis] = window(amount, own[axis]);
    }
    let shape: Shape = windows.iter().map(Window::len).collect();
    if right.shape() == &shape[..] {
        return Ok(right);
    }
    Output::build(&right, shape, cx, |output| {
        copy_through(output, &right, &own, &windows, cx)
    })
}

/// Appends what some windows show of an array, taken to have this shape. None may be empty.
pub(super) fn copy_through(
    output: &mut Output,
    source: &Value,
    shape: &[usize],
    windows: &[Window],
    cx: &Context,
) -> Result<()> {
    let pads = windows.iter().any(|window| window.kept < window.len());
    let fill = if pads {
        padding(source, cx)?
    } else {
        Value::Bit(false)
    };
    let lengths: Shape = windows.iter().map(Window::len).collect();
    if source.is_empty() {
        return output.fill(&fill, product(&lengths));
    }
    let Some(last_cut) = shape
        .iter()
        .zip(&lengths)
        .rposition(|(old, new)| old != new)
    else {
        return output.copy(source.elements(), 0..source.len());
    };
    let cutting = Cutting {
        source: source.elements(),
        windows: &windows[..=last_cut],
        source_strides: &strides(shape),
        result_strides: &strides(&lengths),
        fill: &fill,
    };
    cutting.copy(output, 0, 0)
}

struct Cutting<'a> {
    source: Elements<'a>,
    windows: &'a [Window],
    source_strides: &'a [usize],
    result_strides: &'a [usize],
    fill: &'a Value,
}

impl Cutting<'_> {
    fn copy(&self, output: &mut Output, axis: usize, base: usize) -> Result<()> {
        let window = self.windows[axis];
        let stride = self.source_strides[axis];
        let first = base + window.start * stride;
        output.fill(self.fill, window.before * self.result_strides[axis])?;
        if axis + 1 == self.windows.len() {
            output.copy(self.source, first..first + window.kept * stride)?;
        } else {
            for cell in 0..window.kept {
                self.copy(output, axis + 1, first + cell * stride)?;
            }
        }
        output.fill(self.fill, window.after * self.result_strides[axis])
    }
}
