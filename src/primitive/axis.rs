//! The axis in brackets: from what was written to the number of an axis, counted from 0.

use super::{Axis, Context};
use crate::array::Value;
use crate::dialect::Along;
use crate::error::{ErrorKind, Result};

impl Axis<'_> {
    /// The axis of an array of this rank. Without brackets, a scalar counts as a vector.
    pub fn resolve(self, rank: usize, cx: &Context) -> Result<usize> {
        let written = match (self.brackets, self.along) {
            (None, Along::First) => return Ok(0),
            (None, Along::Last) => return Ok(rank.saturating_sub(1)),
            (Some([Some(written)]), _) => written,
            _ => return Err(ErrorKind::Domain.because("the brackets must hold one axis")),
        };
        if written.rank() > 1 || written.len() != 1 || written.chars().is_some() {
            return Err(ErrorKind::Rank.because("the axis must be one number"));
        }
        let axis = match written.item(0) {
            Value::Bit(bit) => i64::from(bit),
            Value::Int(int) => int,
            _ => -1,
        };
        usize::try_from(axis.saturating_sub(cx.origin()?))
            .ok()
            .filter(|&axis| axis < rank)
            .ok_or_else(|| ErrorKind::Index.because(format!("rank {rank} has no such axis")))
    }
}
