//! The listings of APLSF and APL*STAR, which print numbers as they display them, and cut a line
//! wherever it reaches the width.

use super::{Fold, Lettering, Listing, Reader, Token, TokenKind};
use crate::array::Value;
use crate::charset::NEWLINE;
use crate::dialect::ListingStyle;
use crate::display;

/// The columns of one of DEC's keywords, such as `.IO`.
const KEYWORD: usize = 3;
/// Enough digits to tell any two floats apart.
const EXACT_DIGITS: usize = 17;

impl Listing {
    pub(super) fn respaced(
        text: &str,
        tokens: &[Token],
        reader: Reader,
        fold: Fold,
        lettering: &Lettering,
    ) -> Self {
        let text: Vec<char> = text.chars().collect();
        let is_padded = reader.dialect.syntax.listing == ListingStyle::Padded;
        let mut segments = vec![String::new()];
        let mut carets = Vec::with_capacity(tokens.len());
        let (mut used, mut length) = (fold.first, 0);
        for (index, token) in tokens.iter().enumerate() {
            let spaced = index.checked_sub(1).is_some_and(|before| {
                let left = &tokens[before];
                would_join(left, token, reader)
                    || is_padded && is_padded_between(left, token, lettering)
            });
            let spelling = spell(token, &text, reader, lettering);
            let blank = spaced.then_some((' ', false));
            let marked = spelling.chars().enumerate().map(|(at, own)| (own, at == 0));
            for (character, is_first) in blank.into_iter().chain(marked) {
                let columns = (lettering.columns)(character);
                if character == NEWLINE {
                    used = 0;
                } else if used + columns > fold.width && length > 0 {
                    segments.push(String::new());
                    (used, length) = (INDENT + columns, 0);
                } else {
                    used += columns;
                }
                let last = segments.len() - 1;
                carets.extend(is_first.then_some((last, length)));
                segments[last].push(character);
                length += 1;
            }
        }
        Self { segments, carets }
    }
}

/// What a continuation line starts with.
const INDENT: usize = 6;

fn is_word(token: &Token) -> bool {
    use TokenKind::{Name, Numbers, OutOfRange, System};
    matches!(token.kind, Name(_) | System(_) | Numbers(_) | OutOfRange(_))
}

fn is_text(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Text(_))
}

fn is_number(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Numbers(_))
}

/// Whether the two would be read otherwise without a blank between them.
fn would_join(left: &Token, right: &Token, reader: Reader) -> bool {
    let is_system = |name| reader.dialect.system_name(&format!("⎕{name}")).is_known();
    let is_part = |token: &Token| token.is('.') || token.is('¯') || token.is('_');
    is_word(left) && is_word(right)
        || is_text(left) && is_text(right)
        || left.is('⎕') && right.name().is_some_and(is_system)
        || left.end < right.start
            && (is_part(left) && is_number(right) || is_word(left) && is_part(right))
}

fn is_padded_between(left: &Token, right: &Token, lettering: &Lettering) -> bool {
    let is_vector =
        |token: &Token| matches!(&token.kind, TokenKind::Numbers(own) if own.rank() > 0);
    let is_item = |token: &Token| is_word(token) || is_text(token);
    let is_keyword =
        matches!(left.kind, TokenKind::Symbol(own) if (lettering.columns)(own) == KEYWORD);
    is_item(left) && (is_item(right) || matches!(right.kind, TokenKind::Control(_)))
        || left.is('⎕')
        || is_keyword && is_word(right) && !matches!(right.kind, TokenKind::System(_))
        || is_vector(left) && !")[]".chars().any(|own| right.is(own))
        || is_vector(right) && !left.is('(') && !left.is('[')
}

fn spell(token: &Token, text: &[char], reader: Reader, lettering: &Lettering) -> String {
    let typed = || String::from_iter(&text[token.start..token.end]);
    let shown = |number: &Value, digits| display::number(number, digits, &reader.dialect.display);
    match (&token.kind, reader.dialect.syntax.listing, lettering.digits) {
        (TokenKind::Numbers(numbers), ListingStyle::Compact, _) => {
            let least = reader.dialect.syntax.listed_digits;
            let typed = typed();
            let exact = |(number, typed): (Value, &str)| {
                let mut spellings = (least..=EXACT_DIGITS).map(|digits| shown(&number, digits));
                let reads_back = |own: &String| read(own, reader) == read(typed, reader);
                spellings
                    .find(reads_back)
                    .unwrap_or_else(|| typed.to_owned())
            };
            let spellings: Vec<String> = numbers
                .items()
                .zip(typed.split_whitespace())
                .map(exact)
                .collect();
            spellings.join(" ")
        }
        (TokenKind::Numbers(numbers), _, Some(digits)) => {
            let spellings: Vec<String> = numbers.items().map(|own| shown(&own, digits)).collect();
            spellings.join(" ")
        }
        (TokenKind::Numbers(_), ..) => typed().split_whitespace().collect::<Vec<_>>().join(" "),
        (TokenKind::Name(name) | TokenKind::System(name), ..) => name.to_string(),
        (TokenKind::Symbol(symbol), ..) => symbol.to_string(),
        _ => typed().replace("\r\u{b}", "\n"),
    }
}

fn read(spelling: &str, reader: Reader) -> Option<Value> {
    reader
        .number_at(&spelling.chars().collect::<Vec<_>>(), 0)?
        .0
}
