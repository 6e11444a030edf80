//! The bounds that a dialect sets on the shape of a result.

use crate::dialect::Limit;
use crate::error::Result;
use crate::primitive::Context;

/// The number of elements in an array of this shape, if the dialect allows such an array.
pub fn count(shape: &[usize], cx: &Context) -> Result<usize> {
    let rules = &cx.dialect.structure;
    within(shape.len(), rules.rank, "axes")?;
    let product = shape.iter().copied().fold(1, usize::saturating_mul);
    within(product, rules.elements, "elements")
}

#[inline]
pub fn within(number: usize, limit: Limit, things: &str) -> Result<usize> {
    if number <= limit.most {
        return Ok(number);
    }
    let cause = format!("this system allows at most {} {things}", limit.most);
    Err(limit.error.because(cause).notable())
}
