//! `)COPY` and `)PCOPY`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Refused, Reply, Words};
use crate::session::{Session, stamp};
use crate::syntax::canonical;
use crate::workspace::{Definition, Image, Object};

/// What became of the names that were asked for.
#[derive(Default)]
pub(in crate::session) struct Copied {
    missing: Vec<String>,
    protected: Vec<String>,
    damaged: bool,
}

impl Session {
    pub(super) fn copy(&mut self, mut words: Words, protects: bool) -> Reply {
        self.require_closed_definition()?;
        let (id, lock, names) = (
            self.workspace_id(&mut words)?,
            words.optional_lock(),
            words.names()?,
        );
        let several = self.dialect().session.copies_several;
        if names.len() > 1 && !several {
            return Err(Refused::incorrect(
                "this system copies one name, or all; a group brings several",
            ));
        }
        let image = self.fetch(&id, lock)?;
        let mut copied = Copied::default();
        let outcome = self.copy_objects(&image, &names, protects, &mut copied);
        if outcome.is_ok() {
            if !several && !copied.missing.is_empty() {
                return Err(Refused::ObjectNotFound);
            }
            self.say(&format!(
                "SAVED{}",
                image
                    .saved
                    .as_ref()
                    .map_or_else(String::new, stamp::of_save)
            ));
            for (heading, names) in [
                ("NOT FOUND", &copied.missing),
                ("NOT COPIED", &copied.protected),
            ] {
                if several && !names.is_empty() {
                    self.say(&format!("{heading}: {}", names.join(" ")));
                }
            }
        }
        self.report_damage(copied.damaged);
        outcome
    }

    /// Copies the named objects, or all if none is named. A group brings its members.
    pub(in crate::session) fn copy_objects(
        &mut self,
        image: &Image,
        names: &[String],
        protects: bool,
        copied: &mut Copied,
    ) -> Reply {
        let objects = image
            .objects
            .iter()
            .filter(|(name, _)| !name.starts_with('⎕'));
        let by_name: FxHashMap<&String, &Object> =
            objects.clone().map(|(name, own)| (name, own)).collect();
        let mut wanted = FxHashSet::default();
        for name in names {
            match by_name.get(name) {
                Some(Object::Group(members)) => wanted.extend(members),
                Some(_) => {}
                None => copied.missing.push(name.clone()),
            }
            wanted.insert(name);
        }
        let is_native = image
            .dialect
            .is_none_or(|dialect| dialect == self.dialect());
        for (name, object) in objects.filter(|(name, _)| names.is_empty() || wanted.contains(name))
        {
            let slot = self.enter_name(name)?;
            if protects && !self.machine.workspace.global(slot).is_free() {
                copied.protected.push(name.clone());
                continue;
            }
            let object = match object {
                Object::Function(definition) => {
                    &Object::Function(self.retyped(definition, is_native)?)
                }
                other => other,
            };
            let binding = self.machine.workspace.binding_of(object)?;
            copied.damaged |= self.machine.workspace.set_global(slot, binding);
        }
        Ok(())
    }

    /// XM6 copied a function by listing it and reading the listing, so `1.0` came back as a
    /// bit and the trace and stop marks were lost. Another system's text is left as it is.
    fn retyped(&mut self, definition: &Definition, is_native: bool) -> Result<Definition, Refused> {
        let reader = self.machine.reader();
        let mut lines = Vec::with_capacity(definition.lines.len());
        for line in &definition.lines {
            let tokens = reader.tokenize(line).tokens;
            self.machine
                .workspace
                .names
                .enter_all(&tokens, reader.dialect)
                .map_err(|(_, error)| error)?;
            lines.push(if is_native {
                canonical(line, reader)
            } else {
                line.clone()
            });
        }
        Ok(Definition {
            lines,
            locked: definition.locked,
            ..Definition::default()
        })
    }
}
