pub use crate::dialect::aplsv::language::{EVALUATION, SETTINGS, SYNTAX};
