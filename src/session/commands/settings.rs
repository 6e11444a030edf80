//! The commands that change a setting of the workspace.

use super::{Refused, Reply, Words};
use crate::array::{Value, room};
use crate::dialect::vocabulary::Setting;
use crate::dialect::{ALL, Dialect};
use crate::display;
use crate::session::Session;
use crate::syntax::{Token, TokenKind};

/// XM6 stepped through its symbol table by this much, so a size is one short of a multiple.
const HASH_STEP: usize = 21;
const FEWEST_SYMBOLS: usize = 26;
/// The greatest whole number of APL*STAR's.
const MOST_COUNT: f64 = ((1_u64 << 47) - 1) as f64;

impl Session {
    /// Gives the old value of something, which has or has not been changed.
    pub(super) fn tell(&mut self, old: &str, is_changed: bool) {
        let wording = self.wording();
        self.reply_with(
            wording
                .told
                .filter(|_| !is_changed)
                .unwrap_or(wording.changed),
            &[("it", old)],
        );
    }

    /// The number that ends a command, if there is one or must be.
    fn parameter(&self, mut words: Words) -> Result<Option<Value>, Refused> {
        if words.is_done() && self.wording().told.is_some() {
            return Ok(None);
        }
        if !self.dialect().session.numeric_settings {
            let number = words.number()?;
            return words.end().map(|()| Some(Value::Int(number.into())));
        }
        match &self.machine.reader().tokenize(words.rest()).tokens[..] {
            [
                Token {
                    kind: TokenKind::Numbers(number),
                    ..
                },
            ] if number.len() == 1 => Ok(Some(number.clone())),
            _ => Err(Refused::incorrect("one number is needed")),
        }
    }

    fn count(&self, words: Words) -> Result<Option<usize>, Refused> {
        let whole = |number: f64| {
            (number.fract() == 0.0 && (0.0..=MOST_COUNT).contains(&number))
                .then_some(number as usize)
        };
        let count = |value: Value| {
            real(&value)
                .and_then(whole)
                .ok_or_else(|| Refused::incorrect("a whole number is needed"))
        };
        self.parameter(words)?.map(count).transpose()
    }

    /// An old value as it is told. A program that asked is given the number itself, if that is the rule.
    fn spelled_number(&mut self, old: Option<Value>) -> String {
        let (dialect, digits) = (
            self.dialect(),
            self.machine.workspace.whole_setting(Setting::Digits),
        );
        if let Some(service) = self
            .service
            .as_mut()
            .filter(|_| dialect.session.numeric_settings)
        {
            service.number.clone_from(&old);
        }
        match old {
            Some(Value::Int(old)) if !dialect.session.numeric_settings => old.to_string(),
            Some(old) => display::number(&old, digits.unwrap_or(1) as usize, &dialect.display),
            None => String::new(),
        }
    }

    pub(super) fn set(&mut self, setting: Setting, words: Words) -> Reply {
        let new = self.parameter(words)?;
        let old = match setting {
            Setting::Tolerance => self.machine.setting(setting).ok(),
            _ => self
                .machine
                .workspace
                .whole_setting(setting)
                .map(Value::Int),
        };
        let mut old = self.spelled_number(old);
        if let Some(new) = &new {
            let (number, limits) = (
                real(new).unwrap_or(0.0),
                self.dialect().session.least_by_command,
            );
            if let Some((_, least)) = limits
                .iter()
                .find(|&&(own, least)| own == setting && number < least as f64)
            {
                return Err(Refused::incorrect(format!("the least is {least}")));
            }
            if setting == Setting::Tolerance && number >= 1.0 {
                return Err(Refused::incorrect("the fuzz is less than 1"));
            }
            self.change(setting, new)?;
            if self.narrow_tabs() {
                old.push('*');
            }
        }
        self.tell(&old, new.is_some());
        Ok(())
    }

    /// Brings the tab stops within the width, and says whether they were beyond it.
    pub(in crate::session) fn narrow_tabs(&mut self) -> bool {
        let tabs = self.tabs.min(self.machine.width());
        std::mem::replace(&mut self.tabs, tabs) > tabs
    }

    fn change(&mut self, setting: Setting, value: &Value) -> Reply {
        let changed = self.machine.change_setting(setting, value);
        changed.map_err(|error| Refused::incorrect(error.cause()))
    }

    fn tell_count(&mut self, old: usize, is_changed: bool) {
        let old = self.spelled_number(Some(Value::Int(old as i64)));
        self.tell(&old, is_changed);
    }

    /// `)LINES`.
    pub(super) fn set_lines(&mut self, words: Words) -> Reply {
        let (old, new) = (self.machine.console.pager.lines, self.count(words)?);
        self.tell_count(old, new.is_some());
        self.machine.console.pager.lines = new.unwrap_or(old);
        Ok(())
    }

    /// APL*STAR's `)SIZE`.
    pub(super) fn set_size(&mut self, words: Words) -> Reply {
        let (old, new) = (room::size(), self.count(words)?);
        if let Some(new) = new {
            self.resize(new.next_multiple_of(self.size_rules().unit))?;
        }
        self.tell_count(old, new.is_some());
        Ok(())
    }

    pub(super) fn symbols(&mut self, mut words: Words) -> Reply {
        self.require_closed_definition()?;
        let old = self
            .machine
            .workspace
            .names
            .size(self.dialect())
            .unwrap_or(0);
        if words.is_done() && self.dialect().session.tells_symbols {
            self.say(&format!("IS {old}"));
            return Ok(());
        }
        let size = words.number()? as usize;
        words.end()?;
        let names = &mut self.machine.workspace.names;
        if size < FEWEST_SYMBOLS || names.user_slots().len() > 0 {
            return Err(Refused::incorrect(
                "the size is 26 or more, and is set only in a clear workspace",
            ));
        }
        names.capacity = Some(HASH_STEP * (1 + size / HASH_STEP) - 1);
        self.say(&format!("WAS {old}"));
        Ok(())
    }

    /// `)DIALECT` takes a system's name, as `--dialect` or its maker spells it, or its `⎕ML`.
    pub(super) fn switch_dialect(&mut self, words: Words) -> Reply {
        let old = self.dialect();
        let describe = |dialect: &Dialect| {
            format!(
                "{:8}{:11}⎕ML←{}",
                dialect.name.to_uppercase(),
                dialect.title.to_uppercase(),
                dialect.level
            )
        };
        if words.is_done() {
            self.say(&format!("IS {}", describe(old)));
            for other in ALL.iter().filter(|other| other.name != old.name) {
                self.say(&format!("   {}", describe(other)));
            }
            return Ok(());
        }
        let name = words.rest();
        let new = Dialect::named(name)
            .or_else(|| {
                ALL.iter()
                    .copied()
                    .find(|dialect| dialect.title.eq_ignore_ascii_case(name))
            })
            .or_else(|| Dialect::at_level(name.parse().ok()?))
            .ok_or_else(|| Refused::advice(format!("{name} is no system; )DIALECT lists them")))?;
        self.change(Setting::Level, &Value::Int(new.level))?;
        self.say(&format!("WAS {}", old.name.to_uppercase()));
        Ok(())
    }
}

fn real(value: &Value) -> Option<f64> {
    crate::machine::Machine::real(value).ok()
}
