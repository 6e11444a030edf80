use crate::dialect::{Limit, StructureRules};
use crate::error::ErrorKind;

pub const RULES: StructureRules = StructureRules {
    elements: Limit::new((1 << 24) - 1, ErrorKind::WsFull),
    rank: Limit::new(64, ErrorKind::Rank),
};
