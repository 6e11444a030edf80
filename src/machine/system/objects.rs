//! `⎕OR`: a function or a namespace as a scalar, which holds its image in the saved format.

use super::representation::listing;
use super::text;
use crate::array::{SpaceId, Value, room};
use crate::error::{ErrorKind, Result};
use crate::library;
use crate::machine::Machine;
use crate::syntax::Slot;
use crate::workspace::{Binding, Image, Object, Space};

/// The title of a function starts with this, and that of a namespace does not.
const DEL: char = '∇';

fn pack(title: &str, listing: &str, image: &Image) -> Result<Value> {
    let bytes =
        library::pack(image).map_err(|error| ErrorKind::Domain.because(error.to_string()))?;
    Value::pack(title, listing, &bytes)
}

/// The image in a value, and whether it is that of a function.
fn unpack(value: &Value) -> Result<Option<(Image, bool)>> {
    let Some(packed) = value.as_packed() else {
        return Ok(None);
    };
    // The text of a number is several times the size of the number.
    let image =
        library::unpack(&packed.contents(), room::free().saturating_mul(4)).map_err(|refusal| {
            ErrorKind::Domain.because(format!(
                "the object representation cannot be read: {refusal}"
            ))
        })?;
    Ok(Some((image, packed.title.first() == Some(&DEL))))
}

impl Machine {
    pub(super) fn object_representation(&mut self, name: &Value) -> Result<Value> {
        let name = text::vector(name)?;
        let name = name.trim();
        if let Some(slot) = self.slot_named(name) {
            match self.workspace.meaning(slot) {
                Binding::Variable(Value::Space(space)) if space != Space::NULL => {
                    return self.pack_space(space);
                }
                Binding::Shared(_) => return self.read(slot),
                binding if let Some(value) = self.contents(slot, &binding)? => return Ok(value),
                _ => {}
            }
        } else if let Some(space) = self.workspace.resolve_space(name) {
            return self.pack_space(space);
        }
        Err(ErrorKind::Value.because(format!("{name} has no value")))
    }

    /// A meaning of a name as a value: a function is packed.
    pub(super) fn contents(&self, slot: Slot, binding: &Binding) -> Result<Option<Value>> {
        let function = match binding {
            Binding::Variable(value) => return Ok(Some(value.clone())),
            Binding::Label(line) => return Ok(Some(Value::Int(*line))),
            Binding::Shared(shared) => return shared.latest(),
            _ if let Some(function) = binding.callable() => function,
            _ => return Ok(None),
        };
        let names = &self.workspace.names;
        let name = names.spelling(slot);
        let (image, shown) = match function.definition(name) {
            // Two functions match if they would list and run alike, wherever and whenever they were fixed.
            Some(mut definition) => {
                definition.attributes.fixed = None;
                let shown = if definition.locked {
                    String::new()
                } else {
                    listing(&definition.lines, self.reader()).join("\n")
                };
                let objects = vec![
                    ("#".into(), Object::Variable(Value::Space(Space::ROOT))),
                    (name.to_string(), Object::Function(definition)),
                ];
                (
                    Image {
                        objects,
                        ..Image::empty()
                    },
                    shown,
                )
            }
            None => (
                self.workspace
                    .capture_part(names.space_of(slot), Some((slot, binding)))?,
                function.spelling(),
            ),
        };
        pack(&format!("{DEL}{name}"), &shown, &image).map(Some)
    }

    fn pack_space(&self, space: SpaceId) -> Result<Value> {
        pack(
            &self.workspace.names.path(space),
            "",
            &self.workspace.capture_part(space, None)?,
        )
    }

    /// The function in a value, as it would be in the namespace in force. It is not given its name.
    pub(super) fn unpack_function(&mut self, value: &Value) -> Result<Option<(Slot, Binding)>> {
        match unpack(value)? {
            Some((image, true)) => {
                self.workspace
                    .restore_part(&image, self.workspace.names.current, false)
            }
            Some(_) => {
                Err(ErrorKind::Domain.because("this is a packed namespace, which ⎕NS unpacks"))
            }
            None => Ok(None),
        }
    }

    /// Adds to a namespace what a value holds, if it is packed.
    pub(super) fn unpack_into(&mut self, space: SpaceId, value: &Value) -> Result<()> {
        if let Some((image, is_function)) = unpack(value)?
            && let Some((slot, function)) =
                self.workspace.restore_part(&image, space, !is_function)?
        {
            self.workspace.names.bind(slot, function);
        }
        Ok(())
    }
}
