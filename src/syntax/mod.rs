//! From the text of a line to tokens, back to a listing, and on to instructions.

mod code;
mod flat;
mod header;
mod listing;
mod token;
mod tokenize;

pub use code::{Assumption, Class, Code, Ending, Instruction, Mark, Place, Scope, Slot};
pub use header::{Header, label_of};
pub use listing::{Fold, Listing, canonical};
pub use token::{Control, Name, Token, TokenKind, continues_name, is_name, name_order};
pub use tokenize::{Reader, Tokens, number_end};
