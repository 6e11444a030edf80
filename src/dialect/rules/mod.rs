//! The questions that a dialect answers, a file for each aspect of the language.

mod arithmetic;
mod display;
mod editor;
mod evaluation;
mod session;
mod settings;
mod structure;
mod syntax;
mod typing;
mod wording;

pub use arithmetic::*;
pub use display::*;
pub use editor::*;
pub use evaluation::*;
pub use session::*;
pub use settings::*;
pub use structure::*;
pub use syntax::*;
pub use typing::*;
pub use wording::*;
