//! Copying objects from one namespace to another.

use super::{Binding, Dfn, Image, Loader, Object, Space, Workspace, numbered};
use crate::array::{MOST_DEPTH, SpaceId, Value};
use crate::dialect::vocabulary::{Extent, Setting};
use crate::error::{ErrorKind, Result};
use crate::syntax::Slot;

impl Workspace {
    /// What the wanted names of an image would mean in the namespace in force. The namespaces
    /// that they refer to are made; the names themselves are left for the caller to bind.
    pub fn bindings_from(
        &mut self,
        image: &Image,
        wanted: impl Fn(&str) -> bool,
    ) -> Result<Vec<(Slot, Binding)>> {
        let root = self.names.current;
        let mut loader = Loader::new(self, image, root)?;
        let mut bindings = Vec::new();
        for (name, object) in &image.objects {
            let is_inner = numbered(name).is_some();
            if is_inner || wanted(name.split('.').next().unwrap_or(name)) {
                let slot = loader.slot(name)?;
                let binding = loader.binding(object, slot)?;
                if is_inner {
                    loader.workspace.names.bind(slot, binding);
                } else {
                    bindings.push((slot, binding));
                }
            }
        }
        Ok(bindings)
    }

    /// Puts the image of a namespace, from [`capture_part`](Self::capture_part), into `space`.
    /// The image of a single meaning is given back instead, with its name.
    pub fn restore_part(
        &mut self,
        image: &Image,
        space: SpaceId,
        is_whole: bool,
    ) -> Result<Option<(Slot, Binding)>> {
        let Some(((_, Object::Variable(Value::Space(top))), mut objects)) =
            image.objects.split_first()
        else {
            return Err(ErrorKind::Domain.because("the object representation is damaged"));
        };
        let mut loader = Loader::placing(self, image, top.0, space)?;
        let mut only = None;
        if !is_whole && let Some(((name, object), rest)) = objects.split_first() {
            let slot = loader.workspace.names.slot_in(space, &name.as_str().into());
            (only, objects) = (Some((slot, loader.binding(object, slot)?)), rest);
        }
        for (name, object) in objects {
            let slot = loader.slot(name)?;
            let setting = loader.workspace.names.as_setting(slot);
            if setting.is_none_or(|setting| setting.extent() == Extent::Namespace) {
                let binding = loader.binding(object, slot)?;
                loader.workspace.names.bind(slot, binding);
            }
        }
        Ok(only)
    }

    /// Takes over `⎕SE` from the workspace that this one replaces, with all that it reaches.
    pub fn adopt_session_space(&mut self, old: &Self) -> Result<()> {
        let mut slots = old.names.slots_in(Space::SESSION);
        if slots.all(|slot| old.global(slot).is_free()) {
            return Ok(());
        }
        let image = old.capture_with(true)?;
        let current = std::mem::replace(&mut self.names.current, Space::ROOT);
        let adopted = self.bindings_from(&image, |_| false);
        self.names.current = current;
        self.collect();
        adopted.map(drop)
    }

    /// Gives a namespace a name that means what this slot does. A function becomes the
    /// namespace's own, and a namespace that was made under that name is copied with all it holds.
    pub fn copy_into(&mut self, space: SpaceId, source: Slot) -> Result<()> {
        self.copy_at_depth(space, source, 0)
    }

    fn copy_at_depth(&mut self, space: SpaceId, source: Slot, depth: usize) -> Result<()> {
        let (name, holder) = (
            self.names.spelling(source).clone(),
            self.names.space_of(source),
        );
        let binding = match self.meaning(source) {
            Binding::Free | Binding::Label(_) => return Ok(()),
            Binding::Function(function) => self.define(&function.definition(), space)?,
            Binding::Operation(ref callable) if let Some(dfn) = callable.as_dfn() => {
                Binding::Operation(
                    Dfn {
                        space,
                        ..dfn.clone()
                    }
                    .into(),
                )
            }
            Binding::Variable(Value::Space(child))
                if self.names.space(child).parent == Some(holder)
                    && self.names.space(child).name.as_ref() == Some(&name) =>
            {
                if depth == MOST_DEPTH || self.names.lineage(space).any(|around| around == child) {
                    return Err(
                        ErrorKind::Domain.because(format!("{name} cannot be copied into itself"))
                    );
                }
                let copy = self.names.new_space(space, Some(name.clone()))?;
                let model = self.names.space(child);
                let (display, source) = (model.display.clone(), model.source.clone());
                if let Some(copy) = self.names.space_mut(copy) {
                    (copy.display, copy.source) = (display, source);
                }
                let own = Setting::ALL
                    .into_iter()
                    .filter(|setting| setting.extent() == Extent::Namespace);
                let settings = own.map(|setting| self.names.setting_in(child, setting));
                for slot in settings
                    .chain(self.names.slots_in(child))
                    .collect::<Vec<_>>()
                {
                    self.copy_at_depth(copy, slot, depth + 1)?;
                }
                Binding::Variable(Value::Space(copy))
            }
            other => other,
        };
        let target = self.names.slot_in(space, &name);
        self.names.bind(target, binding);
        Ok(())
    }
}
