//! Arrays as text: printing and the format functions.

mod sheet;

pub use sheet::Sheet;
