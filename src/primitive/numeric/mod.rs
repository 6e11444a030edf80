//! The primitives that compute with numbers.
//!
//! `element` defines each scalar function on single elements, under any rules: that is the
//! plain path, and it alone reports errors. `engine` applies a function along arrays a block at
//! a time, by a loop from `kernel` if there is one, and by the plain path if there is none or if
//! it meets trouble. The scalar functions and their operators are built on the engine.

mod bytes;
mod coerce;
mod complex;
mod domino;
mod element;
mod engine;
mod fault;
mod kernel;
mod lane;
mod matrix_product;
mod product;
mod radix;
mod random;
mod real;
mod reduce;
mod results;
mod scalar;
mod scan;
#[cfg(target_arch = "x86_64")]
mod short_product;
mod stepwise;
mod stored;
#[cfg(test)]
mod tests;
mod tile;
mod tolerance;
mod unboxed;

pub use coerce::{booleans, float_at, floats, integer, integer_at, integers};
pub use domino::{matrix_divide, matrix_inverse};
pub use element::relation;
pub use product::{inner, outer};
pub use radix::{decode, encode};
pub use random::{deal, roll};
pub use reduce::{identity, reduce, reduce_windows};
pub use scalar::{dyadic, dyadic_along, missing_logical, missing_monadic, monadic};
pub use scan::scan;
pub use tolerance::{Spread, Tolerance, equal, integers_are_exact};
pub use unboxed::{of_integers, of_singles, quick};
