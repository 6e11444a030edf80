//! The commands that change a setting of the workspace.

use super::{Refused, Reply, Words};
use crate::array::Value;
use crate::dialect::vocabulary::Setting;
use crate::dialect::{ALL, Dialect};
use crate::session::Session;

/// XM6 stepped through its symbol table by this much, so a size is one short of a multiple.
const HASH_STEP: usize = 21;
const FEWEST_SYMBOLS: usize = 26;

impl Session {
    pub(super) fn set(&mut self, setting: Setting, mut words: Words) -> Reply {
        let number = words.number()?;
        words.end()?;
        let old = self.machine.workspace.whole_setting(setting);
        self.change(setting, number.into())?;
        self.say(
            old.map_or_else(|| "WAS".to_owned(), |old| format!("WAS {old}"))
                .as_str(),
        );
        Ok(())
    }

    fn change(&mut self, setting: Setting, number: i64) -> Reply {
        let changed = self.machine.change_setting(setting, &Value::Int(number));
        changed.map_err(|error| Refused::incorrect(error.cause()))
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
            .ok_or_else(|| Refused::Foreign(format!("{name} is no system; )DIALECT lists them")))?;
        self.change(Setting::Level, new.level)?;
        self.say(&format!("WAS {}", old.name.to_uppercase()));
        Ok(())
    }
}
