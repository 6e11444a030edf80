//! The symbol table: a slot for each name, and what it means now.

use std::fmt::Debug;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Function;
use crate::array::Value;
use crate::attention::Attention;
use crate::dialect::Dialect;
use crate::dialect::vocabulary::Setting;
use crate::error::{ErrorKind, Result};
use crate::syntax::{Class, Name, Scope, Slot, Token};

#[derive(Clone, Debug, Default)]
pub enum Binding {
    #[default]
    Free,
    Variable(Value),
    Label(i64),
    Function(Rc<Function>),
    Group(Rc<Vec<Slot>>),
    /// A setting that the user has not changed: it has each system's clear value in turn.
    Clear,
    /// A value that was assigned to a setting, and is not a valid one.
    Improper(Rc<Value>),
    Shared(Rc<Box<dyn SharedVariable>>),
}

/// This side of a variable that is offered to another processor. Dropping it retracts the offer.
pub trait SharedVariable: Debug + std::any::Any {
    /// Uses the value, waiting for as long as the access control says.
    fn fetch(&self, attention: &Attention) -> Result<Option<Value>>;
    /// Sets the value, waiting likewise.
    fn store(&self, value: &Value, attention: &Attention) -> Result<()>;
    /// The latest value, without counting as a use.
    fn latest(&self) -> Result<Option<Value>>;
}

impl Binding {
    #[inline]
    pub fn class(&self) -> Class {
        match self {
            Self::Function(function) if function.arguments() == 0 => Class::Niladic,
            Self::Function(_) => Class::Function,
            Self::Group(_) => Class::Group,
            _ => Class::Value,
        }
    }

    pub fn is_free(&self) -> bool {
        matches!(self, Self::Free)
    }

    pub fn is_variable(&self) -> bool {
        matches!(self, Self::Variable(_) | Self::Shared(_))
    }

    pub fn function(&self) -> Option<&Rc<Function>> {
        match self {
            Self::Function(function) => Some(function),
            _ => None,
        }
    }
}

/// The first slots are those of the settings.
#[derive(Debug)]
pub struct Names {
    slots: FxHashMap<Name, Slot>,
    spellings: Vec<Name>,
    bindings: Vec<Binding>,
    /// How many names fit, in a system whose table does not grow.
    pub capacity: Option<usize>,
    epoch: u64,
}

impl Names {
    pub(super) fn new(dialect: &'static Dialect) -> Self {
        let mut names = Self {
            slots: FxHashMap::default(),
            spellings: Vec::new(),
            bindings: Vec::new(),
            capacity: None,
            epoch: 1,
        };
        for setting in Setting::ALL {
            let slot = names.slot(&setting.spelling().into());
            names.bind(slot, Binding::Clear);
        }
        names.bind(
            Self::setting(Setting::Level),
            Binding::Variable(Value::Int(dialect.level)),
        );
        names
    }

    pub fn setting(setting: Setting) -> Slot {
        Slot(setting as u32)
    }

    pub fn as_setting(slot: Slot) -> Option<Setting> {
        Setting::ALL.get(slot.0 as usize).copied()
    }

    pub fn find(&self, name: &str) -> Option<Slot> {
        self.slots.get(name).copied()
    }

    pub fn spelling(&self, slot: Slot) -> &Name {
        &self.spellings[slot.0 as usize]
    }

    /// The slots of the user's names, without the settings.
    pub fn user_slots(&self) -> impl ExactSizeIterator<Item = Slot> + use<> {
        (Setting::ALL.len() as u32..self.bindings.len() as u32).map(Slot)
    }

    pub fn all_slots(&self) -> impl Iterator<Item = Slot> + use<> {
        (0..self.bindings.len() as u32).map(Slot)
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> &Binding {
        &self.bindings[slot.0 as usize]
    }

    /// The value of an ordinary variable, to be changed in place.
    #[inline]
    pub fn variable(&mut self, slot: Slot) -> Option<&mut Value> {
        match &mut self.bindings[slot.0 as usize] {
            Binding::Variable(value) => Some(value),
            _ => None,
        }
    }

    /// Gives a name a new meaning, and returns the old one.
    #[inline]
    pub fn bind(&mut self, slot: Slot, binding: Binding) -> Binding {
        let class = binding.class();
        let old = std::mem::replace(&mut self.bindings[slot.0 as usize], binding);
        if old.class() != class {
            self.epoch += 1;
        }
        old
    }

    /// A count that rises whenever compiled lines may have become wrong.
    #[inline]
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    pub fn invalidate_code(&mut self) {
        self.epoch += 1;
    }

    /// The size of the symbol table under this system's rules.
    pub fn size(&self, dialect: &Dialect) -> Option<usize> {
        dialect
            .evaluation
            .symbols
            .map(|clear| self.capacity.unwrap_or(clear))
    }

    /// Makes the table large enough for the names in it, which came from where it could grow.
    pub fn make_room(&mut self, dialect: &Dialect) {
        let used = self.user_slots().len();
        if let Some(size) = self.size(dialect).filter(|&size| size < used) {
            self.capacity = Some(used + size);
        }
    }

    /// Enters a name, if there is room for it.
    pub fn enter(&mut self, name: &Name, dialect: &Dialect) -> Result<Slot> {
        let full = self
            .size(dialect)
            .filter(|&size| self.user_slots().len() >= size);
        match (self.find(name), full) {
            (Some(slot), _) => Ok(slot),
            (None, None) => Ok(self.slot(name)),
            (None, Some(size)) => Err(ErrorKind::SymbolTableFull
                .because(format!(
                    "the symbol table holds {size} names; )SAVE, )CLEAR, )SYMBOLS {} and )COPY make it larger",
                    size * 4
                ))
                .notable()),
        }
    }

    /// Enters the names of a line. A failure gives the token that did not fit.
    pub fn enter_all<'a>(
        &mut self,
        tokens: &'a [Token],
        dialect: &Dialect,
    ) -> std::result::Result<(), (&'a Token, crate::error::Error)> {
        for token in tokens {
            if let Some(name) = token.name() {
                self.enter(name, dialect).map_err(|error| (token, error))?;
            }
        }
        Ok(())
    }
}

impl Scope for Names {
    fn slot(&mut self, name: &Name) -> Slot {
        self.find(name).unwrap_or_else(|| {
            let slot = Slot(self.bindings.len() as u32);
            self.slots.insert(name.clone(), slot);
            self.spellings.push(name.clone());
            self.bindings.push(Binding::Free);
            slot
        })
    }

    #[inline]
    fn class(&self, slot: Slot) -> Class {
        self.get(slot).class()
    }
}
