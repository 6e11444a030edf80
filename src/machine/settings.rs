//! Reading, assigning and localising the settings.

use std::rc::Rc;

use super::Machine;
use super::nested::{no_traps, trap_definitions};
use crate::array::{Data, Kind, Value, room};
use crate::dialect::vocabulary::Setting;
use crate::dialect::{ALL, Dialect, ReportStyle};
use crate::error::{Error, ErrorKind, Result};
use crate::number::{self, Format};
use crate::primitive::numeric;
use crate::syntax::Slot;
use crate::workspace::{Binding, WorkspaceId};

impl Machine {
    /// Brings the context into step with the workspace.
    pub fn refresh_settings(&mut self) {
        let reader = self.reader();
        self.context = self.workspace.context(self.console.attention.clone());
        self.console.dialect = self.context.dialect;
        let names = &mut self.workspace.names;
        let has_path = matches!(names.get(names.setting(Setting::Path)), Binding::Variable(path) if !path.is_empty());
        if std::mem::replace(&mut names.has_path, has_path) || has_path {
            names.invalidate_code();
        }
        if self.reader() != reader {
            self.workspace.names.invalidate_code();
            self.workspace.names.make_room(self.context.dialect);
        }
        if self.grows && self.dialect() != reader.dialect {
            let own = self.dialect().session.workspaces.size;
            room::set_size(room::size().max(own.map_or(room::DEFAULT_SIZE, |size| size.clear)));
        }
    }

    /// Stores the link that a roll or a deal has advanced.
    pub(super) fn keep_link(&mut self) {
        if let Some(link) = self.context.link.get() {
            let names = &mut self.workspace.names;
            names.bind(
                names.setting(Setting::Link),
                Binding::Variable(Value::Int(link)),
            );
        }
    }

    /// What a setting starts as, in a function that localises it.
    pub(super) fn localised(&self, setting: Setting, slot: Slot) -> Binding {
        match setting {
            Setting::Trap if self.dialect().is_nested() => Binding::Clear,
            _ if setting == Setting::Level || self.dialect().settings.inherited => {
                self.workspace.names.get(slot).clone()
            }
            _ => Binding::Free,
        }
    }

    pub fn setting(&self, setting: Setting) -> Result<Value> {
        let slot = self.workspace.names.setting(setting);
        let value = match (setting, self.workspace.names.get(slot)) {
            (_, Binding::Improper(value)) => Some((**value).clone()),
            (Setting::Level, _) => Some(Value::Int(self.dialect().level)),
            (Setting::Identity, _) => Some(Value::text(
                &self
                    .workspace
                    .id
                    .as_ref()
                    .map_or(WorkspaceId::UNNAMED.into(), ToString::to_string),
            )),
            // Two systems have a `⎕TRAP`, and neither sees what was assigned under the other.
            (Setting::Trap, Binding::Variable(value))
                if (value.kind() == Kind::Char) != self.traps_by_text() =>
            {
                Some(self.clear_trap()?)
            }
            (Setting::Prompt | Setting::Report, Binding::Variable(value)) => Some(value.clone()),
            (Setting::Prompt, Binding::Clear) => Some(Value::text("⎕:\r\u{b}      ")),
            (Setting::Report, Binding::Clear) => Some(Value::text("")),
            (Setting::Latent | Setting::Path | Setting::Trap, Binding::Variable(value)) => {
                Some(value.clone())
            }
            (Setting::Form, Binding::Variable(form)) => Some(form.clone()),
            (Setting::Form, _) => Some(Value::new(
                [0, 13].as_slice().into(),
                Data::Ints(Vec::new()),
            )),
            (Setting::ThreadName, Binding::Variable(name)) => Some(name.clone()),
            (Setting::ThreadName, _) => Some(Value::text("")),
            (Setting::Using, _) => Some(Value::empty([0].as_slice().into(), &Value::text(""))?),
            (Setting::Codes, _) => Some(Value::ints(self.atomic_vector().map(|own| own as i64))),
            (Setting::Trap, Binding::Clear) => Some(self.clear_trap()?),
            (Setting::Latent | Setting::Path, Binding::Clear) => Some(Value::text("")),
            (Setting::Tolerance | Setting::DecimalTolerance, _) => self
                .workspace
                .tolerance_setting(setting)
                .map(|tolerance| self.float(tolerance)),
            _ => self.workspace.whole_setting(setting).map(Value::Int),
        };
        value.ok_or_else(|| self.no_value(slot))
    }

    fn traps_by_text(&self) -> bool {
        self.dialect().evaluation.report == ReportStyle::Numbered
    }

    fn clear_trap(&self) -> Result<Value> {
        if self.traps_by_text() {
            Ok(Value::text(""))
        } else {
            no_traps()
        }
    }

    /// A number in the floats in force, as if its decimal digits had been typed.
    pub(super) fn float(&self, number: f64) -> Value {
        let format = self.context.floats;
        let spelling = number::spell_exact(Format::Double, number.to_bits());
        if let Some(Some(decimal)) = self.context.decimal.then(|| number::Quad::parse(&spelling)) {
            return Value::decimal(decimal);
        }
        number::parse(format, &spelling)
            .map_or(Value::double(number), |bits| Value::Float(format, bits))
    }

    /// A single number, of any type.
    pub fn real(value: &Value) -> Result<f64> {
        let only = value.items().next().filter(|_| value.len() == 1);
        only.and_then(|item| item.to_f64())
            .ok_or_else(|| ErrorKind::Domain.because("a single number is needed"))
    }

    pub(super) fn assign_setting(&mut self, setting: Setting, value: Value) -> Result<()> {
        match self.change_setting(setting, &value) {
            Err(error) if setting != Setting::Level && self.dialect().settings.checked_on_use => {
                self.console.terminal.hint(error.cause());
                self.bind_setting(setting, Binding::Improper(Rc::new(value)));
                Ok(())
            }
            changed => changed,
        }
    }

    /// Sets a setting, if the value is a valid one.
    pub fn change_setting(&mut self, setting: Setting, value: &Value) -> Result<()> {
        if setting == Setting::Form {
            self.show_form(value)?;
            self.bind_setting(setting, Binding::Variable(value.clone()));
            return Ok(());
        }
        if setting == Setting::Identity {
            let name = super::system::text::vector(value)?;
            // Its own name may have a library's number, and must keep it.
            if self.setting(setting)? != Value::text(&name) {
                self.workspace.id =
                    WorkspaceId::of_path(&name).filter(|id| id.name != WorkspaceId::UNNAMED);
            }
            return Ok(());
        }
        let value = self
            .proper(setting, value)
            .ok_or_else(|| self.improper(setting, value))?;
        self.bind_setting(setting, Binding::Variable(value));
        Ok(())
    }

    pub(super) fn bind_setting(&mut self, setting: Setting, binding: Binding) {
        let names = &mut self.workspace.names;
        names.bind(names.setting(setting), binding);
        self.refresh_settings();
    }

    /// The value in the form that its slot keeps.
    fn proper(&self, setting: Setting, value: &Value) -> Option<Value> {
        if value.rank() > 1 {
            return None;
        }
        let whole = || {
            numeric::integer(value, &self.context)
                .ok()
                .filter(|_| value.len() == 1)
        };
        match setting {
            Setting::ThreadName => super::system::text::vector(value)
                .ok()
                .map(|name| Value::text(&name)),
            Setting::Using => value.is_empty().then(|| value.clone()),
            Setting::Codes => super::system::characters::code_table(value, &self.context),
            Setting::Trap if !self.traps_by_text() => trap_definitions(value, &self.context),
            Setting::Trap | Setting::Prompt | Setting::Report => super::system::text::vector(value)
                .ok()
                .map(|text| Value::text(&text)),
            Setting::Latent | Setting::Path if value.is_empty() => Some(Value::text("")),
            Setting::Latent | Setting::Path => (value.kind() == Kind::Char).then(|| value.clone()),
            _ if value.is_empty() => None,
            Setting::Level => Dialect::at_level(whole()?).map(|dialect| Value::Int(dialect.level)),
            Setting::Tolerance | Setting::DecimalTolerance => {
                let valid = 0.0..=self.dialect().settings.greatest_tolerance;
                Self::real(value)
                    .ok()
                    .filter(|number| valid.contains(number))
                    .map(|number| {
                        let unit = self.dialect().settings.tolerance_unit;
                        Value::double(unit.map_or(number, |unit| (number / unit).floor() * unit))
                    })
            }
            Setting::Representation => {
                let bounds = setting.bounds(self.dialect())?;
                whole()
                    .filter(|code| [bounds.least, bounds.most].contains(code))
                    .map(Value::Int)
            }
            _ => {
                let bounds = setting.bounds(self.dialect())?;
                whole()
                    .filter(|&number| bounds.admits(number))
                    .map(Value::Int)
            }
        }
    }

    fn improper(&self, setting: Setting, value: &Value) -> Error {
        let name = setting.spelling();
        let valid = match (setting, setting.bounds(self.dialect())) {
            (Setting::Representation, Some(bounds)) => {
                format!("{} or {}", bounds.least, bounds.most)
            }
            (_, Some(bounds)) => format!("a whole number from {} to {}", bounds.least, bounds.most),
            (Setting::Level, _) => {
                let levels = ALL
                    .iter()
                    .map(|dialect| format!("{} for {}", dialect.level, dialect.title));
                let cause = format!("{name} is {}", levels.collect::<Vec<_>>().join(", "));
                return ErrorKind::Domain.because(cause).notable();
            }
            (Setting::Tolerance | Setting::DecimalTolerance, _) => {
                format!(
                    "a number from 0 to {}",
                    self.dialect().settings.greatest_tolerance
                )
            }
            (Setting::Using, _) => {
                return super::system::absent(crate::dialect::vocabulary::Absent::DotNet);
            }
            (Setting::Codes, _) => "256 code points".to_owned(),
            (Setting::Trap, _) if !self.traps_by_text() => {
                "definitions, each of events, an action (C, E, N or S) and a text".to_owned()
            }
            _ => "a character vector".to_owned(),
        };
        let is_number = match setting {
            Setting::Tolerance => Self::real(value).is_ok(),
            Setting::Link | Setting::Digits | Setting::Width | Setting::Backup | Setting::Gag => {
                value.len() == 1 && numeric::integer(value, &self.context).is_ok()
            }
            _ => false,
        };
        let kind = if is_number {
            ErrorKind::Range
        } else {
            ErrorKind::Domain
        };
        kind.because(format!("{name} must be {valid}"))
    }
}
