//! Tests of the numeric primitives, and what they share.

mod fast_paths;
mod rules;

use super::*;
use crate::array::{Data, Shape, Value};
use crate::dialect::{self, Along, DyadicScalar as Dyadic, MonadicScalar as Monadic};
use crate::error::{ErrorKind, Result};
use crate::number::Format;
use crate::primitive::{Axis, Context};

fn contexts() -> impl Iterator<Item = Context> {
    let ieee = Context {
        floats: Format::Double,
        ..Context::sample("apl360")
    };
    dialect::ALL
        .iter()
        .map(|dialect| Context::sample(dialect.name))
        .chain([ieee])
}

fn along(along: Along) -> Axis<'static> {
    Axis {
        along,
        brackets: None,
    }
}
