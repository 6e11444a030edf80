//! From the text of a line to tokens, back to a listing, and on to instructions.

mod braces;
mod code;
mod constants;
mod flat;
mod header;
mod indentation;
mod instruction;
mod keyword;
mod lines;
mod listing;
mod nested;
mod outline;
mod respaced;
pub mod routine;
mod source;
mod tight;
mod token;
mod tokenize;

pub use braces::{open_braces, whole_dfn};
pub use code::{Assumption, Class, Code, Primitive, Scope, Script, Slot};
pub use constants::number_end;
pub use header::{Header, dfn_name, label_of};
pub use indentation::indented;
pub use instruction::{Ending, Instruction, Step};
pub use keyword::Keyword;
pub use lines::lines_of;
pub use listing::{Fold, Lettering, Listing, canonical};
pub use outline::{Clause, Destination, Outline, Position};
pub use source::{Place, Role, Source};
pub use token::{Control, Name, Token, TokenKind, continues_name, is_name, name_order};
pub use tokenize::{Reader, Tokens};
