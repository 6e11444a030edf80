//! `)COPY` and `)PCOPY`.

use rustc_hash::FxHashSet;

use super::{Refused, Reply, Words};
use crate::session::{Session, stamp};
use crate::syntax::canonical;
use crate::workspace::{Definition, Image, Object};

/// What became of the names that were asked for.
#[derive(Default)]
struct Copied {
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
        let mut image = self.fetch(&id, lock)?;
        let mut copied = Copied::default();
        let outcome = self.copy_objects(&mut image, &names, protects, &mut copied);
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
    fn copy_objects(
        &mut self,
        image: &mut Image,
        names: &[String],
        protects: bool,
        copied: &mut Copied,
    ) -> Reply {
        let mut wanted = FxHashSet::default();
        for name in names {
            match image
                .objects
                .iter()
                .find(|(own, _)| own.split('.').next() == Some(name))
            {
                Some((_, Object::Group(members))) => wanted.extend(members.iter().cloned()),
                Some(_) => {}
                None => copied.missing.push(name.clone()),
            }
            wanted.insert(name.clone());
        }
        let is_wanted =
            |name: &str| !name.starts_with('⎕') && (names.is_empty() || wanted.contains(name));
        let is_native = image
            .dialect
            .is_none_or(|dialect| dialect == self.dialect());
        for (name, object) in image
            .objects
            .iter_mut()
            .filter(|(name, _)| is_wanted(name) && !name.contains('.'))
        {
            self.enter_name(name)?;
            if let Object::Function(definition) = object {
                *definition = self.retyped(definition, is_native && !self.dialect().is_nested())?;
            }
        }
        let workspace = &mut self.machine.workspace;
        for (slot, binding) in workspace.bindings_from(image, is_wanted)? {
            if protects && !workspace.global(slot).is_free() {
                copied
                    .protected
                    .push(workspace.names.spelling(slot).to_string());
            } else {
                copied.damaged |= workspace.set_global(slot, binding);
            }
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
            decimal: definition.decimal,
            ..Definition::default()
        })
    }
}
