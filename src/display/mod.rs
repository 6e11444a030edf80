//! Arrays as text: printing and the format functions.
//!
//! A number becomes digits in `decimal`, and text in `notation` (as many digits as it needs)
//! or `edit` (as many as were asked for). A `layout` gives each element of an array its
//! field. `print` folds those fields onto a [`Sheet`] and `format` gathers them in an array,
//! so the two cannot disagree.

mod boxed;
mod columns;
mod common;
mod decimal;
mod edit;
mod fields;
mod format;
mod layout;
mod nested;
mod notation;
mod phrases;
mod print;
mod sheet;
#[cfg(test)]
mod tests;
mod text;

pub use boxed::boxed;
pub use fields::format_with;
pub use format::{format, page, quote};
pub use notation::number;
pub use phrases::{dollar, report};
pub use print::{print, show};
pub use sheet::Sheet;

use crate::array::SpaceId;
use crate::dialect::DisplayRules;
use crate::error::Result;
use crate::primitive::Context;

/// Everything besides a value that decides how it looks.
pub struct Style<'a> {
    pub context: &'a Context,
    pub space_name: &'a dyn Fn(SpaceId) -> String,
    /// The sign of a negative number: `¯`, except on APLSF's Teletype.
    pub minus: char,
}

impl Style<'_> {
    fn rules(&self) -> &'static DisplayRules {
        &self.context.dialect.display
    }

    #[inline]
    fn poll(&self) -> Result<()> {
        self.context.attention.poll()
    }
}
