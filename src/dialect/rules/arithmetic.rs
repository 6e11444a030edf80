//! How a system computes.

use crate::number::Format;

#[derive(Debug)]
pub struct ArithmeticRules {
    /// The floats of `--arithmetic period`.
    pub floats: Format,
}
