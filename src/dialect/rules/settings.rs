//! The settings of a workspace: their clear values and their ranges.

#[derive(Clone, Debug)]
pub struct SettingRules {
    pub digits: Bounded,
    pub width: Bounded,
    pub link: Bounded,
    pub tolerance: f64,
    pub greatest_tolerance: f64,
    /// The clear value of `⎕DCT`, in a system that has decimal floats.
    pub decimal_tolerance: Option<f64>,
    /// The tolerance is kept in fixed point, as a multiple of this.
    pub tolerance_unit: Option<f64>,
    /// Any value may be assigned, and a bad one is IMPLICIT ERROR when it is needed.
    /// Otherwise it is refused at once.
    pub checked_on_use: bool,
    /// A localised setting starts with the outer value. Otherwise it starts with none.
    pub inherited: bool,
}

/// A whole-number setting.
#[derive(Clone, Copy, Debug)]
pub struct Bounded {
    pub clear: i64,
    pub least: i64,
    pub most: i64,
}

impl Bounded {
    pub const fn new(clear: i64, least: i64, most: i64) -> Self {
        Self { clear, least, most }
    }

    pub fn admits(self, value: i64) -> bool {
        (self.least..=self.most).contains(&value)
    }
}
