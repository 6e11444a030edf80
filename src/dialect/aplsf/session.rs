pub use crate::dialect::aplsv::session::RULES;
