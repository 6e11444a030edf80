//! The settings in force, worked out from their slots and the dialect's rules.
//!
//! A slot keeps what the user assigned, whatever `⎕ML` becomes. A system with a narrower
//! range uses the nearest value that it has, so switching there and back loses nothing.

use std::cell::Cell;

use super::{Binding, Names, Workspace, fuzz_of_tolerance};
use crate::array::Value;
use crate::attention::Attention;
use crate::dialect::vocabulary::Setting;
use crate::dialect::{Bounded, Dialect};
use crate::number::{self, Format};
use crate::primitive::Context;
use crate::syntax::Reader;

/// The two values of `⎕FR`.
const BINARY: i64 = 645;
const DECIMAL: i64 = 1287;

/// Which floats are used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Arithmetic {
    /// Each system's own.
    #[default]
    Period,
    Ieee,
}

impl Arithmetic {
    pub fn reader(self, dialect: &'static Dialect) -> Reader {
        match self {
            Self::Period => Reader::period(dialect),
            Self::Ieee => Reader {
                floats: Format::Double,
                ..Reader::period(dialect)
            },
        }
    }
}

impl Setting {
    /// The range of a setting that is a whole number.
    pub fn bounds(self, dialect: &Dialect) -> Option<Bounded> {
        match self {
            Self::Origin => Some(Bounded::new(1, 0, 1)),
            Self::Division => Some(Bounded::new(0, 0, 1)),
            Self::ResponseLimit => Some(Bounded::new(0, 0, 32767)),
            Self::Exposure => Some(Bounded::new(1, 0, 3)),
            Self::Codes | Self::ThreadName | Self::Using | Self::Form => None,
            Self::Link => Some(dialect.settings.link),
            Self::Digits => Some(dialect.settings.digits),
            Self::Width => Some(dialect.settings.width),
            Self::Representation => Some(Bounded::new(BINARY, BINARY, DECIMAL)),
            Self::Level
            | Self::Tolerance
            | Self::DecimalTolerance
            | Self::Latent
            | Self::Identity
            | Self::Trap
            | Self::Path => None,
            Self::Backup | Self::Gag => Some(Bounded::new(0, 0, 1)),
            Self::TimeLimit => Some(Bounded::new(0, -1, 0o777777)),
            Self::Prompt | Self::Report => None,
        }
    }
}

pub(super) fn dialect_of(binding: &Binding) -> Option<&'static Dialect> {
    match *binding {
        Binding::Variable(Value::Int(level)) => Dialect::at_level(level),
        _ => None,
    }
}

impl Names {
    /// Whether `⎕FR` is 1287, whatever the dialect.
    pub(super) fn asks_for_decimals(&self) -> bool {
        let binding = self.get(self.setting(Setting::Representation));
        matches!(binding, Binding::Variable(Value::Int(DECIMAL)))
    }
}

impl Workspace {
    pub fn dialect(&self) -> &'static Dialect {
        match dialect_of(self.names.get(self.names.setting(Setting::Level))) {
            Some(dialect) if dialect == self.native => self.native,
            dialect => dialect.unwrap_or(Dialect::default()),
        }
    }

    pub fn reader(&self) -> Reader {
        self.reader_of(self.dialect())
    }

    pub(super) fn reader_of(&self, dialect: &'static Dialect) -> Reader {
        self.arithmetic
            .reader(dialect)
            .with_decimals(self.names.asks_for_decimals())
    }

    /// What the user assigned, `None` for the clear value, or else that there is no valid one.
    fn assigned(&self, setting: Setting) -> Result<Option<&Value>, ()> {
        match self.names.get(self.names.setting(setting)) {
            Binding::Variable(value) => Ok(Some(value)),
            Binding::Clear => Ok(None),
            _ if self.dialect().settings.checked_on_use => Err(()),
            _ => Ok(None),
        }
    }

    /// The value of a whole-number setting, if it has a valid one.
    pub fn whole_setting(&self, setting: Setting) -> Option<i64> {
        let bounds = setting.bounds(self.dialect())?;
        Some(match self.assigned(setting).ok()? {
            // A link from a longer generator must not stick at the end of this one's range.
            Some(&Value::Int(link)) if setting == Setting::Link && link > bounds.most => {
                (link % bounds.most).max(bounds.least)
            }
            Some(&Value::Int(value)) => value.clamp(bounds.least, bounds.most),
            _ => bounds.clear,
        })
    }

    pub fn tolerance(&self) -> Option<f64> {
        self.tolerance_setting(Setting::Tolerance)
    }

    /// The value of `⎕CT` or `⎕DCT`, if it has a valid one.
    pub fn tolerance_setting(&self, setting: Setting) -> Option<f64> {
        let rules = &self.dialect().settings;
        let tolerance = match self.assigned(setting).ok()? {
            Some(&Value::Float(format, bits)) => number::to_f64(format, bits),
            _ if setting == Setting::DecimalTolerance => rules.decimal_tolerance?,
            _ => rules.tolerance,
        };
        Some(tolerance.clamp(0.0, rules.greatest_tolerance))
    }

    pub fn context(&self, attention: Attention) -> Context {
        let Reader {
            dialect,
            floats,
            decimal,
        } = self.reader();
        let tolerance = if decimal {
            self.tolerance_setting(Setting::DecimalTolerance)
        } else {
            self.tolerance()
        };
        let count = |setting| self.whole_setting(setting).map(|value| value as usize);
        Context {
            dialect,
            floats,
            decimal,
            origin: self.whole_setting(Setting::Origin),
            tolerance,
            fuzz: tolerance.map_or(0, fuzz_of_tolerance),
            link: Cell::new(self.whole_setting(Setting::Link)),
            digits: count(Setting::Digits),
            width: count(Setting::Width),
            zero_quotient: self.whole_setting(Setting::Division) == Some(1)
                && dialect.system_name(Setting::Division.spelling()).is_known(),
            attention,
        }
    }
}
