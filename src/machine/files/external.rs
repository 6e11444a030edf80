//! An external variable. Its value is the first component of a share-tied component file.

use std::any::Any;
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use super::component::{ComponentFile, Settings, permission};
use super::events;
use super::locks::Mode;
use super::store::Keeper;
use crate::array::Value;
use crate::attention::Attention;
use crate::error::Result;
use crate::workspace::{Binding, SharedVariable};

#[derive(Debug)]
pub struct External {
    /// The file's name, as it was given. Without one, the file goes when the variable does.
    pub name: String,
    /// A forked child has none.
    file: RefCell<Option<ComponentFile>>,
}

impl External {
    pub fn open(name: String, path: &Path, user: u32, keeper: Keeper) -> Result<Self> {
        if name.is_empty() || !path.exists() {
            let mut settings = Settings::new(user, 64, 0);
            settings.access.push([0, -1, 0]);
            let made = ComponentFile::create(path, settings, None, keeper.clone());
            // Another process may have been quicker.
            if name.is_empty() || !path.exists() {
                made?;
            }
        }
        let file = ComponentFile::tie(path, Mode::Shared, (user, 0), keeper)?;
        let file = RefCell::new(Some(file));
        Ok(Self { name, file })
    }

    pub fn of(binding: &Binding) -> Option<Rc<Self>> {
        match binding {
            Binding::Shared(shared) => (&***shared as &dyn Any).downcast_ref().cloned(),
            _ => None,
        }
    }

    pub fn with<T>(&self, act: impl FnOnce(&mut ComponentFile) -> Result<T>) -> Result<T> {
        let lost = || events::TIE.because("a forked process has no external variables");
        act(self.file.borrow_mut().as_mut().ok_or_else(lost)?)
    }

    pub fn release(&self) {
        self.file
            .borrow_mut()
            .iter_mut()
            .for_each(ComponentFile::release);
    }

    pub fn disown(&self) {
        self.file.take().iter_mut().for_each(ComponentFile::disown);
    }
}

fn first(file: &ComponentFile) -> Option<i64> {
    file.numbers().next().map(|number| number as i64)
}

impl SharedVariable for Rc<External> {
    fn fetch(&self, _: &Attention) -> Result<Option<Value>> {
        self.latest()
    }

    fn store(&self, value: &Value, _: &Attention) -> Result<()> {
        let mut write = |file: &mut ComponentFile| file.write(first(file), value).map(drop);
        self.with(|file| file.with(permission::REPLACE, 0, &mut write))
    }

    fn latest(&self) -> Result<Option<Value>> {
        let mut read = |file: &mut ComponentFile| first(file).map(|own| file.read(own)).transpose();
        self.with(|file| file.with(permission::READ, 0, &mut read))
    }
}

impl Drop for External {
    fn drop(&mut self) {
        if let Some(file) = self
            .file
            .get_mut()
            .as_mut()
            .filter(|_| self.name.is_empty())
        {
            drop(file.store().delete());
        }
    }
}
