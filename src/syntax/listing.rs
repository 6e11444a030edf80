//! Prints a line back from its tokens, for the editor and for error reports.
//!
//! The old systems kept only tokens, so blanks and the spelling of numbers are their own.
//! A long line is cut into segments by room reserved for each piece, not by its true length.

use super::{Control, Reader, Token, TokenKind};
use crate::array::{Kind, Value};
use crate::charset::NEWLINE;
use crate::dialect::ListingStyle;
use crate::display;

/// Where a listed line is cut.
#[derive(Clone, Copy, Debug)]
pub struct Fold {
    pub width: usize,
    /// The columns that count as used at the start of the first segment, and of later ones.
    pub first: usize,
    pub later: usize,
}

impl Fold {
    pub const NONE: Self = Self {
        width: usize::MAX,
        first: 0,
        later: 0,
    };
}

#[derive(Debug)]
pub struct Listing {
    /// The text, without any prefix or indent.
    pub segments: Vec<String>,
    /// For each token, the segment and the column in it under which a caret marks it.
    pub carets: Vec<(usize, usize)>,
}

/// What a listing takes from the workspace and the terminal, in the styles that take anything.
pub struct Lettering<'a> {
    /// The digits to which floats are rounded. Without them, numbers stay as they were typed.
    pub digits: Option<usize>,
    /// The columns that a character takes on the paper.
    pub columns: &'a dyn Fn(char) -> usize,
}

/// A line as it is listed, uncut, and with nothing lost of its constants.
pub fn canonical(text: &str, reader: Reader) -> String {
    let lettering = Lettering {
        digits: None,
        columns: &|_| 1,
    };
    Listing::lettered(
        text,
        &reader.tokenize(text).tokens,
        reader,
        Fold::NONE,
        &lettering,
    )
    .segments
    .join("\n")
}

impl Listing {
    pub fn new(text: &str, tokens: &[Token], reader: Reader, fold: Fold) -> Self {
        let digits = Some(reader.dialect.syntax.listed_digits);
        Self::lettered(
            text,
            tokens,
            reader,
            fold,
            &Lettering {
                digits,
                columns: &|_| 1,
            },
        )
    }

    pub fn lettered(
        text: &str,
        tokens: &[Token],
        reader: Reader,
        fold: Fold,
        lettering: &Lettering,
    ) -> Self {
        match reader.dialect.syntax.listing {
            ListingStyle::Respelled => Self::respelled(tokens, reader, fold),
            ListingStyle::Tight => Self::tight(text, tokens, reader),
            ListingStyle::Padded | ListingStyle::Compact => {
                Self::respaced(text, tokens, reader, fold, lettering)
            }
        }
    }

    fn respelled(tokens: &[Token], reader: Reader, fold: Fold) -> Self {
        let mut lister = Lister {
            reader,
            fold,
            done: Vec::new(),
            segment: String::new(),
            column: 0,
        };
        let mut carets = Vec::with_capacity(tokens.len());
        for (index, token) in tokens.iter().enumerate() {
            let spaced = index > 0 && has_blank_between(&tokens[index - 1], token);
            let dropped = spaced && lister.make_room(1);
            if spaced && !dropped {
                lister.push(" ");
            }
            let after_blank = lister.position();
            let caret = lister.token(token);
            carets.push(if dropped { after_blank } else { caret });
        }
        lister.done.push(lister.segment);
        Self {
            segments: lister.done,
            carets,
        }
    }

    /// Whether the line stands one column to the left of the others.
    pub fn is_outdented(tokens: &[Token], reader: Reader) -> bool {
        match tokens {
            [label, colon, ..] => label.name().is_some() && colon.is(':'),
            [only] => {
                matches!(only.kind, TokenKind::Comment(_))
                    && reader.dialect.syntax.outdents_comments
            }
            [] => false,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Word,
    Vector,
    Symbol,
    Opening,
    Closing,
}

fn spacing(token: &Token) -> Spacing {
    match &token.kind {
        TokenKind::Numbers(numbers) if numbers.rank() > 0 => Spacing::Vector,
        TokenKind::Name(_)
        | TokenKind::System(_)
        | TokenKind::Numbers(_)
        | TokenKind::OutOfRange(_)
        | TokenKind::Text(_) => Spacing::Word,
        TokenKind::Symbol('(' | '[') => Spacing::Opening,
        TokenKind::Symbol(')' | ']') => Spacing::Closing,
        _ => Spacing::Symbol,
    }
}

fn has_blank_between(left: &Token, right: &Token) -> bool {
    use Spacing::{Closing, Symbol, Vector, Word};
    matches!(
        (spacing(left), spacing(right)),
        (Word | Closing, Word | Vector) | (Vector, Word | Vector | Symbol) | (Symbol, Vector)
    )
}

struct Lister {
    reader: Reader,
    fold: Fold,
    done: Vec<String>,
    segment: String,
    column: usize,
}

impl Lister {
    fn position(&self) -> (usize, usize) {
        (self.done.len(), self.column)
    }

    fn cut(&mut self) {
        self.done.push(std::mem::take(&mut self.segment));
        self.column = 0;
    }

    /// Cuts the line unless so many columns are left, and says whether it did.
    fn make_room(&mut self, columns: usize) -> bool {
        let used = if self.done.is_empty() {
            self.fold.first
        } else {
            self.fold.later
        };
        let full = used + self.column + columns >= self.fold.width;
        if full {
            self.cut();
        }
        full
    }

    fn push(&mut self, text: &str) {
        self.segment.push_str(text);
        self.column += text.chars().count();
    }

    /// Lists something that is not cut, and gives its place.
    fn piece(&mut self, text: &str) -> (usize, usize) {
        self.make_room(text.chars().count());
        let start = self.position();
        self.push(text);
        start
    }

    fn character(&mut self, character: char) -> (usize, usize) {
        if character == NEWLINE {
            self.cut();
            return self.position();
        }
        self.piece(character.encode_utf8(&mut [0; 4]))
    }

    /// Lists a token, and gives the place of its caret: just after it, if it is a constant.
    fn token(&mut self, token: &Token) -> (usize, usize) {
        match &token.kind {
            TokenKind::Name(name) | TokenKind::System(name) | TokenKind::Braces(name) => {
                return self.piece(name);
            }
            TokenKind::OutOfRange(spelling) => return self.piece(spelling),
            TokenKind::Keyword(keyword) => return self.piece(&keyword.spelling()),
            TokenKind::Symbol(symbol) => return self.character(*symbol),
            TokenKind::Control(Control::Trace) => return self.piece("T∆"),
            TokenKind::Control(Control::Stop) => return self.piece("S∆"),
            TokenKind::Numbers(numbers) => self.numbers(numbers),
            TokenKind::Text(text) => {
                self.character('\'');
                for &character in text.chars().unwrap_or_default() {
                    self.character(character);
                    if character == '\'' {
                        self.character(character);
                    }
                }
                self.character('\'');
            }
            TokenKind::Comment(comment) => {
                for character in "⍝".chars().chain(comment.chars()) {
                    self.character(character);
                }
            }
        }
        self.make_room(0);
        self.position()
    }

    fn numbers(&mut self, numbers: &Value) {
        let dialect = self.reader.dialect;
        let reserve = match numbers.kind() {
            Kind::Bit => 1,
            Kind::Int => 10,
            _ => 23,
        };
        for (index, number) in numbers.items().enumerate() {
            if index > 0 {
                self.character(' ');
            }
            self.make_room(reserve);
            self.push(&display::number(
                &number,
                dialect.syntax.listed_digits,
                &dialect.display,
            ));
        }
    }
}
