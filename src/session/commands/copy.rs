//! `)COPY` and `)PCOPY`.
//!
//! What is wanted is picked out of the saved workspace's image, which is then loaded as a whole.

use rustc_hash::FxHashSet;

use super::workspaces::lock;
use super::{Named, Refused, Reply, Words, damage};
use crate::array::{Value, room};
use crate::dialect::vocabulary::Setting;
use crate::dialect::{Complaint, Leftovers};
use crate::session::Session;
use crate::syntax::{Slot, canonical};
use crate::workspace::{
    Binding, Definition, Image, Object, Particulars, SavedOperand, Workspace, numbered,
};

#[derive(Clone, Copy, Default)]
pub struct Copying {
    pub protects: bool,
    /// Only what went wrong is told.
    pub is_quiet: bool,
    /// It replaces what the names mean now, and a name that is missing is an error.
    pub is_local: bool,
}

/// Roughly what the objects take in a workspace.
fn weight(image: &Image) -> usize {
    let of = |(_, object): &(String, Object)| match object {
        Object::Variable(value) => room::size_of_array(value.kind(), value.rank(), value.len()),
        Object::Function(definition) => definition.lines.iter().map(String::len).sum(),
        _ => 0,
    };
    image.objects.iter().map(of).sum()
}

fn object<'a>(image: &'a Image, name: &str) -> Option<&'a Object> {
    image
        .objects
        .iter()
        .find(|(own, _)| own == name)
        .map(|(_, object)| object)
}

/// The object at a dotted name, and that name's last word. A namespace gets a new parent.
fn pick<'a>(image: &mut Image, path: &'a str) -> Option<(&'a str, Object)> {
    let mut words = path.strip_prefix("#.").unwrap_or(path).split('.');
    let (last, mut prefix) = (words.next_back()?, String::new());
    for word in words {
        let Object::Variable(Value::Space(space)) = object(image, &format!("{prefix}{word}"))?
        else {
            return None;
        };
        prefix = if space.0 == 0 {
            String::new()
        } else {
            format!("#{}.", space.0)
        };
    }
    let found = object(image, &format!("{prefix}{last}"))?.clone();
    if let Object::Variable(Value::Space(space)) = found {
        let own = image.records.iter_mut().find(|record| {
            record.tag == "space"
                && record.number(0) == Ok(space.0)
                && record.text(2).is_ok_and(|name| name == last)
        });
        if let Some(record) = own {
            record.fields[1] = SavedOperand::number(0);
        }
    }
    Some((last, found))
}

impl Session {
    pub(in crate::session) fn copy_command(&mut self, mut words: Words, copying: Copying) -> Reply {
        self.require_closed_definition()?;
        let (named, names) = (
            self.workspace_name(&mut words)?,
            self.names_of_objects(words)?,
        );
        if names.len() > 1 && !self.workspace_rules().copies_several {
            return Err(Refused::incorrect(
                "this system copies one name, or all; a group brings several",
            ));
        }
        self.copy(&named, &names, copying)
    }

    /// Copies the named objects, or all if none is named.
    pub(in crate::session) fn copy(
        &mut self,
        named: &Named,
        names: &[String],
        copying: Copying,
    ) -> Reply {
        let (id, mut image) = self.fetch(named, lock(named.key.as_deref()))?;
        if Particulars::of(&image)?
            .sealer
            .is_some_and(|sealer| sealer != self.account())
        {
            return Err(Refused::new(
                Complaint::Sealed,
                "the workspace is sealed: it can be loaded, but not copied from",
            ));
        }
        let facts = [
            self.spelled(&id),
            self.stamp(image.saved.as_ref()),
            self.core_pages(weight(&image)).to_string(),
        ];
        let missing = self.select(&mut image, names, copying)?;
        if let Some(name) = missing
            .first()
            .filter(|_| copying.is_local || !self.workspace_rules().copies_several)
        {
            return Err(Refused::new(
                Complaint::ObjectNotFound,
                format!("that workspace has no global {name}"),
            ));
        }
        let brought = self.bring(image, copying);
        self.machine.workspace.collect();
        self.machine.refresh_settings();
        let (protected, damaged) = brought?;

        let wording = self.wording();
        let reply = |session: &mut Self| {
            let template = if copying.is_quiet { "" } else { wording.copied };
            session.reply_with(
                template,
                &[
                    ("name", &facts[0]),
                    ("stamp", &facts[1]),
                    ("core", &facts[2]),
                ],
            );
        };
        let replies_last = self.dialect().session.lists.leftovers == Leftovers::Below;
        if !replies_last {
            reply(self);
        }
        self.list_leftovers(wording.missing, &missing);
        self.list_leftovers(wording.protected, &protected);
        if replies_last {
            reply(self);
        }
        damage(damaged)
    }

    /// Leaves in the image's root just what is wanted, and gives the names that it lacks.
    fn select(
        &self,
        image: &mut Image,
        names: &[String],
        copying: Copying,
    ) -> Result<Vec<String>, Refused> {
        let workspace = &self.machine.workspace;
        if image
            .objects
            .iter()
            .any(|(name, _)| name.contains('.') && numbered(name).is_none())
        {
            // A text names its namespaces, where a saved workspace numbers them.
            let _room = self.spare_room();
            let Image {
                objects, records, ..
            } = Workspace::restore(image, self.dialect(), workspace.arithmetic)?.capture()?;
            (image.objects, image.records) = (objects, records);
        }
        let (mut picked, mut missing) = (Vec::new(), Vec::new());
        let mut wanted = FxHashSet::default();
        for name in names {
            let is_in_use = || {
                workspace
                    .names
                    .find(name)
                    .is_some_and(|slot| !workspace.global(slot).is_free())
            };
            let setting = Setting::ALL
                .into_iter()
                .find(|own| own.spelling() == name.to_ascii_uppercase())
                .filter(|&own| own != Setting::Identity);
            match (object(image, name), setting) {
                (_, Some(Setting::Level)) => {
                    let level = image
                        .dialect
                        .filter(|own| own.name == self.dialect().name)
                        .unwrap_or(self.dialect())
                        .level;
                    picked.push((
                        Setting::Level.spelling().to_owned(),
                        Object::Variable(Value::Int(level)),
                    ));
                }
                (_, Some(setting)) => {
                    let own = object(image, setting.spelling()).cloned();
                    picked.push((setting.spelling().to_owned(), own.unwrap_or(Object::Clear)));
                }
                (Some(Object::Group(members)), _)
                    if !copying.protects
                        || self.workspace_rules().copies_members_alone
                        || !is_in_use() =>
                {
                    wanted.extend(members.iter().chain([name]).cloned());
                }
                (Some(_), _) => _ = wanted.insert(name.clone()),
                (None, _) => match pick(image, name) {
                    Some((last, object)) => picked.push((last.to_owned(), object)),
                    None => missing.push(name.clone()),
                },
            }
        }
        image.objects.retain(|(name, _)| {
            numbered(name).is_some()
                || wanted.contains(name)
                || names.is_empty() && !name.starts_with('⎕')
        });
        image.objects.extend(picked);
        image.levels.clear();
        Ok(missing)
    }

    /// Gives the names that were left alone, and whether the state indicator was damaged.
    fn bring(
        &mut self,
        mut image: Image,
        copying: Copying,
    ) -> Result<(Vec<String>, bool), Refused> {
        // The values were read with room to spare, and now count beside those already here.
        room::require(1)?;
        let is_native = image
            .dialect
            .is_none_or(|dialect| dialect == self.dialect());
        for (name, object) in image
            .objects
            .iter_mut()
            .filter(|(name, _)| !name.contains('.'))
        {
            self.enter_name(name)?;
            if let Object::Function(definition) = object
                && !self.dialect().is_nested()
            {
                self.retype(definition, is_native && self.workspace_rules().copy_retypes)?;
            }
        }
        let (mut protected, mut damaged) = (Vec::new(), false);
        for (slot, binding) in self.machine.workspace.bindings_from(&image, |_| true)? {
            let names = &self.machine.workspace.names;
            if copying.is_local && matches!(names.get(slot), Binding::Label(_)) {
                return Err(Refused::incorrect(format!(
                    "{} is a label",
                    names.spelling(slot)
                )));
            } else if copying.is_local {
                self.machine.workspace.names.bind(slot, binding);
            } else if self.is_spared(slot, copying) {
                protected.push(names.spelling(slot).to_string());
            } else {
                damaged |= self.replace_global(slot, binding);
            }
        }
        Ok((protected, damaged))
    }

    fn is_spared(&self, slot: Slot, copying: Copying) -> bool {
        let workspace = &self.machine.workspace;
        let is_busy = || {
            self.is_pendent(workspace.global(slot))
                || self
                    .draft
                    .as_ref()
                    .is_some_and(|draft| draft.is_of(slot, &workspace.names))
        };
        copying.protects && !workspace.global(slot).is_free()
            || self.workspace_rules().copy_spares_pendent && is_busy()
    }

    /// The trace and stop marks stay behind. XM6 copied a function by listing it and reading the
    /// listing, so that `1.0` came back as a bit.
    fn retype(&mut self, definition: &mut Definition, respells: bool) -> Reply {
        let reader = self.machine.reader();
        for line in &mut definition.lines {
            let tokens = reader.tokenize(line).tokens;
            self.machine
                .workspace
                .names
                .enter_all(&tokens, reader.dialect)
                .map_err(|(_, error)| error)?;
            if respells {
                *line = canonical(line, reader);
            }
        }
        definition.traced.clear();
        definition.stopped.clear();
        Ok(())
    }
}
