//! What a name can mean.

use std::fmt::Debug;
use std::rc::Rc;

use super::{Callable, Function, Operand, Operation};
use crate::array::Value;
use crate::attention::Attention;
use crate::error::Result;
use crate::syntax::{Class, Slot};

#[derive(Clone, Debug, Default)]
pub enum Binding {
    #[default]
    Free,
    Variable(Value),
    Label(i64),
    Function(Rc<Function>),
    /// A function or an operator that was given its name by assignment.
    Operation(Callable),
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
            Self::Function(function) => function.class,
            Self::Operation(callable) => callable.class(),
            Self::Group(_) => Class::Group,
            _ => Class::Value,
        }
    }

    /// Whether its class is that of a variable.
    #[inline]
    pub fn is_value(&self) -> bool {
        !matches!(
            self,
            Self::Function(_) | Self::Operation(_) | Self::Group(_)
        )
    }

    /// The function or operator that it is, of whatever kind.
    pub fn callable(&self) -> Option<Callable> {
        match self {
            Self::Function(function) => Some(Callable::simple(
                Operation::Defined(function.clone()),
                function.class,
            )),
            Self::Operation(callable) => Some(callable.clone()),
            _ => None,
        }
    }

    /// What an operand's name means.
    pub fn of_operand(operand: &Operand) -> Self {
        match operand {
            Operand::Value(value) => Self::Variable(value.clone()),
            Operand::Function(callable) => Self::Operation(callable.clone()),
            _ => Self::Free,
        }
    }

    /// Whether it is a function or an operator that `⎕PATH` may find.
    pub fn is_exported(&self) -> bool {
        self.callable()
            .is_some_and(|callable| match callable.operation() {
                Operation::Defined(function) => !function.attributes().private,
                Operation::Dfn(dfn) => dfn
                    .marks
                    .as_ref()
                    .is_none_or(|marks| !marks.attributes.private),
                _ => true,
            })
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
