//! Dyalog's system functions that leave the workspace, and the reading of their arguments.

mod component;
mod data;
mod devices;
mod holds;
mod ibeam;
mod native;
mod process;
mod programs;
mod properties;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::{Reply, text};
use crate::array::Value;
use crate::dialect::vocabulary::OutsideService;
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::files::store::Keeper;
use crate::machine::files::ties::Ties;
use crate::machine::files::{element, events};
use crate::machine::operands::no_result;
use crate::primitive::numeric;

pub use process::count_signal;

impl Machine {
    pub(super) fn outside_service(
        &mut self,
        service: OutsideService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        use OutsideService::*;
        match (service, left, right) {
            (Native(service), ..) => self.native_service(service, left, right),
            (Component(service), ..) => self.component_service(service, left, right),
            (_, _, None) => Err(no_result()),
            (Representation, None, Some(array)) => Ok(Reply::Value(data::type_code(array))),
            (Representation, Some(types), Some(array)) => {
                self.represent(types, array).map(Reply::Value)
            }
            (Map, _, Some(file)) => self.map(left, file).map(Reply::Value),
            (External, _, Some(name)) => self.external(left, name),
            (Shell, _, Some(command)) => self.shell_service(left, command),
            (Associate, _, Some(declaration)) => self.associate(left, declaration).map(Reply::Shy),
            (RawInput, _, Some(prompt)) => self.raw_input(left, prompt).map(Reply::Value),
            (RawOutput, _, Some(codes)) => self.raw_output(left, codes).map(|()| Reply::Nothing),
        }
    }

    pub(in crate::machine) fn keeper(&self) -> Keeper {
        Keeper {
            allowance: self.files.allowance.clone(),
            attention: self.console.attention.clone(),
        }
    }

    /// The integers of a scalar or a vector, of which there must be so many.
    pub(super) fn integer_list(
        &self,
        value: &Value,
        counts: RangeInclusive<usize>,
    ) -> Result<Vec<i64>> {
        if value.rank() > 1 {
            return Err(ErrorKind::Rank.because("a scalar or a vector of integers is needed"));
        }
        let integers = numeric::integers(value, &self.context)?;
        if !counts.contains(&integers.len()) {
            let (least, most, given) = (counts.start(), counts.end(), integers.len());
            let wanted = if least == most {
                least.to_string()
            } else {
                format!("{least} to {most}")
            };
            return Err(
                ErrorKind::Length.because(format!("{wanted} integers are needed, not {given}"))
            );
        }
        Ok(integers.into_owned())
    }

    /// The same, as an array in which those that are left out are 0.
    fn padded<const N: usize>(&self, value: &Value, least: usize) -> Result<[i64; N]> {
        let given = self.integer_list(value, least..=N)?;
        Ok(std::array::from_fn(|index| {
            given.get(index).copied().unwrap_or(0)
        }))
    }

    /// A file's name as it was given, and where it leads.
    fn locate(&self, name: &Value) -> Result<(String, PathBuf)> {
        let name = file_name(name)?;
        if name.is_empty() {
            return Err(events::NAME.because("a file must be named"));
        }
        let path = self.world.reach(Path::new(&name))?;
        Ok((name, path))
    }
}

/// Trailing blanks do not count, so that a row of `⎕FNAMES` will serve.
fn file_name(name: &Value) -> Result<String> {
    Ok(text::vector(name)?.trim_end_matches(' ').to_owned())
}

fn given(argument: Option<&Value>) -> Result<&Value> {
    argument.ok_or_else(no_result)
}

fn unsigned(number: i64, what: &str) -> Result<u64> {
    u64::try_from(number)
        .map_err(|_| ErrorKind::Domain.because(format!("{what} cannot be negative")))
}

fn shy(number: impl Into<i128>) -> Reply {
    Reply::Shy(element::number(number))
}

/// A tie's number is shown if it was the system that chose it.
fn new_tie(asked: i64, number: i64) -> Reply {
    if asked == 0 {
        Reply::Value(Value::Int(number))
    } else {
        shy(number)
    }
}

fn tied_names<T>(ties: &Ties<T>) -> Result<Reply> {
    let names: Vec<&String> = ties.iter().map(|tie| &tie.name).collect();
    text::matrix(&names).map(Reply::Value)
}

fn tied_numbers<T>(ties: &Ties<T>) -> Reply {
    Reply::Value(Value::ints(ties.iter().map(|tie| tie.number)))
}
