//! The APL of the mainframe years, at an emulated IBM 2741.
//!
//! To run APL inside another program, see [`Session`].
//!
//! The modules are declared in layers: each uses only those before it.
//! `manuals/architecture.md` gives the design.

mod error;

mod attention;

mod charset;

mod number;

mod array;

mod dialect;

mod primitive;

mod display;

mod syntax;

mod workspace;

mod library;

mod machine;

mod session;

mod terminal;

mod teach;

mod host;

mod ui;

mod cli;

mod embed;

#[cfg(test)]
mod fuzz;

pub use cli::main;
pub use embed::{Error, Options, Reply, Session};
