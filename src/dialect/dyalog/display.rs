use crate::dialect::{DisplayRules, apl360};

pub const RULES: DisplayRules = DisplayRules {
    ..apl360::display::RULES
};
