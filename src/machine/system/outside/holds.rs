//! `⎕XT` and `⎕FHOLD`.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustc_hash::FxHashSet;

use super::{Reply, file_name, text};
use crate::array::{Kind, Value};
use crate::error::{ErrorKind, Result};
use crate::machine::files::component::{ComponentFile, permission};
use crate::machine::files::external::External;
use crate::machine::files::{events, locks};
use crate::machine::{Capability, Machine};
use crate::primitive::numeric;
use crate::workspace::Binding;

const MOST_EXTERNALS: usize = 256;

enum Held {
    /// With its pass number.
    Tie(i64, i64),
    External(Rc<External>),
}

impl Machine {
    fn external_named(&mut self, name: &Value) -> Result<Option<Rc<External>>> {
        let binding = self.meaning(text::vector(name)?.trim());
        Ok(binding.as_ref().and_then(External::of))
    }

    pub(super) fn external(&mut self, file: Option<&Value>, variable: &Value) -> Result<Reply> {
        let Some(file) = file else {
            let external = self.external_named(variable)?;
            return Ok(Reply::Value(Value::text(
                external.as_ref().map_or("", |own| &own.name),
            )));
        };
        let variable = text::vector(variable)?;
        let slot =
            self.slot_named(variable.trim())
                .filter(|&slot| match self.workspace.meaning(slot) {
                    Binding::Variable(Value::Space(_)) => false,
                    meaning => meaning.is_free() || meaning.is_variable(),
                });
        let slot = slot
            .ok_or_else(|| ErrorKind::Domain.because(format!("{variable} cannot be a variable")))?;
        self.files.externals.retain(|own| own.strong_count() > 0);
        if self.files.externals.len() >= MOST_EXTERNALS {
            return Err(events::TIE_QUOTA.because(format!(
                "at most {MOST_EXTERNALS} variables can be external"
            )));
        }
        let (name, path) = match file_name(file)?.is_empty() {
            true => (String::new(), self.temporary_path()?),
            false => self.locate(file)?,
        };
        let external = Rc::new(External::open(
            name,
            &path,
            self.world.user().account,
            self.keeper(),
        )?);
        self.files.externals.push(Rc::downgrade(&external));
        self.workspace
            .names
            .bind(slot, Binding::Shared(Rc::new(Box::new(external))));
        Ok(Reply::Nothing)
    }

    fn temporary_path(&self) -> Result<PathBuf> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let (process, count) = (std::process::id(), COUNT.fetch_add(1, Relaxed));
        let folder = self
            .world
            .permit(Capability::Process)
            .map(|()| std::env::temp_dir());
        let name = format!(
            "typeball-{process}-{count}-{}",
            self.world.now().subsec_nanosecond()
        );
        self.world.reach(&folder.unwrap_or_default().join(name))
    }

    fn wanted_holds(&mut self, wanted: &Value) -> Result<Vec<Held>> {
        if let [rows, columns] = *wanted.shape() {
            if !(1..=2).contains(&rows) {
                return Err(
                    ErrorKind::Length.because("the rows are tie numbers, then pass numbers")
                );
            }
            let numbers = numeric::integers(wanted, &self.context)?;
            let pass = |column: usize| numbers.get(columns + column).copied().unwrap_or(0);
            return Ok((0..columns)
                .map(|column| Held::Tie(numbers[column], pass(column)))
                .collect());
        }
        if wanted.rank() > 2 {
            return Err(ErrorKind::Rank.because("what is held is at most a matrix"));
        }
        let one = |item: Value| match item.kind() {
            Kind::Char => (self.external_named(&item)?.map(Held::External))
                .ok_or_else(|| events::TIE.because("that is not the name of an external variable")),
            _ => self.padded(&item, 1).map(|[tie]| Held::Tie(tie, 0)),
        };
        wanted.items().map(one).collect()
    }

    fn with_held(
        &mut self,
        held: &Held,
        act: &mut dyn FnMut(&mut ComponentFile, i64) -> Result<bool>,
    ) -> Result<bool> {
        match *held {
            Held::Tie(tie, pass) => act(self.component_file(tie)?, pass),
            Held::External(ref external) => external.with(|file| act(file, 0)),
        }
    }

    /// All are taken or none is, so two who wait never stand in each other's way.
    pub(super) fn hold_files(&mut self, wanted: &Value) -> Result<Value> {
        self.files.release_holds();
        let (wanted, mut identities, mut distinct) =
            (self.wanted_holds(wanted)?, FxHashSet::default(), Vec::new());
        for held in &wanted {
            // One file may be tied twice.
            let is_new = self.with_held(held, &mut |file, pass| {
                file.with(permission::HOLD, pass, &mut |_| Ok(()))?;
                Ok(identities.insert(file.store().identity().map_err(events::of)?))
            })?;
            distinct.extend(is_new.then_some(held));
        }
        let (attention, mut failure) = (self.console.attention.clone(), Ok(()));
        let mut attempt = || {
            for held in &distinct {
                let is_had =
                    self.with_held(held, &mut |file, _| file.try_hold().map_err(events::of));
                if is_had != Ok(true) {
                    self.files.release_holds();
                    self.console.terminal.flush();
                    failure = is_had.map(drop);
                    return Ok(failure.is_err());
                }
            }
            Ok(true)
        };
        locks::persist(&attention, None, &mut attempt).map_err(events::of)?;
        let number = |held: &Held| match *held {
            Held::Tie(tie, _) => Some(tie),
            Held::External(_) => None,
        };
        failure.map(|()| Value::ints(wanted.iter().filter_map(number)))
    }
}
