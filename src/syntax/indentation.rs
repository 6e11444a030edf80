//! The lines of a function as Dyalog gives them back: tidied, and indented by their structure.

use super::{Fold, Keyword, Listing, Reader, Token, TokenKind, open_braces};

/// For each control structure or dfn that is open.
const STEP: usize = 4;
/// Deeper lines go no further right, so that a listing stays in proportion to its text.
const DEEPEST: usize = 64;

/// A comment keeps the blanks before it, which line it up with others.
fn tidied(text: &str, tokens: &[Token], reader: Reader) -> String {
    let list = |tokens| {
        Listing::new(text, tokens, reader, Fold::NONE)
            .segments
            .concat()
    };
    match tokens {
        [
            code @ ..,
            Token {
                kind: TokenKind::Comment(comment),
                start,
                ..
            },
        ] => {
            let gap = code.last().map_or(0, |last| start - last.end);
            format!("{}{}⍝{comment}", list(code), " ".repeat(gap))
        }
        _ => list(tokens),
    }
}

#[derive(Default)]
struct Structures {
    open: usize,
    /// The last keyword was `:Until`, whose condition may go on outside the loop.
    after_until: bool,
}

impl Structures {
    /// Takes a keyword, and gives the depth at which it stands.
    fn pass(&mut self, keyword: Keyword) -> usize {
        let continues = matches!(keyword, Keyword::AndIf | Keyword::OrIf);
        if continues && self.after_until {
            return self.open;
        }
        self.after_until = keyword == Keyword::Until;
        if self.after_until || keyword.spelling().starts_with(":End") {
            self.open = self.open.saturating_sub(1);
        } else if keyword.closer().is_some() {
            self.open += 1;
            return self.open - 1;
        }
        self.open
            .saturating_sub(usize::from(continues || keyword.divides()))
    }
}

/// Each line starts with a blank, except one with a label or with only a comment.
pub fn indented(lines: &[String], reader: Reader) -> Vec<String> {
    let (mut structures, mut braces) = (Structures::default(), 0_usize);
    let lay_out = |line: &String| {
        let (text, tokens) = if braces > 0 {
            let text = format!("{{{line}}}");
            let tokens = reader.tokenize_dfn(&text).tokens;
            (text, tokens)
        } else {
            (line.clone(), reader.tokenize(line).tokens)
        };
        let mut depth = structures.open;
        for (place, token) in tokens.iter().enumerate() {
            if let TokenKind::Keyword(keyword) = token.kind {
                let own = structures.pass(keyword);
                depth = if place == 0 { own } else { depth };
            }
        }
        depth += braces.saturating_sub(usize::from(
            tokens.first().is_some_and(|first| first.is('}')),
        ));
        let indent = STEP * depth.min(DEEPEST);
        let indent = match &tokens[..] {
            [] => 0,
            [
                Token {
                    kind: TokenKind::Comment(_),
                    ..
                },
            ] => indent,
            [label, colon, ..] if braces == 0 && label.name().is_some() && colon.is(':') => 0,
            _ => indent + 1,
        };
        braces = braces.saturating_add_signed(open_braces(line));
        " ".repeat(indent) + &tidied(&text, &tokens, reader)
    };
    lines.iter().map(lay_out).collect()
}
