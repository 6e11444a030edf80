//! Cuts a line into tokens. Nothing is refused here: what fits no rule is a symbol, and
//! fails when execution reaches it.

use super::braces::dfn_length;
use super::{Control, Keyword, Name, Token, TokenKind};
use crate::array::{Data, Value};
use crate::charset::{LINE_FEED, NEWLINE};
use crate::dialect::{Dialect, LineEnd, SyntaxRules};
use crate::number::Format;

/// The rules under which text is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reader {
    pub dialect: &'static Dialect,
    pub floats: Format,
    /// Constants that are not integers are decimals instead.
    pub decimal: bool,
}

#[derive(Debug)]
pub struct Tokens {
    pub tokens: Vec<Token>,
    /// The last token is a quoted constant that has not been closed.
    pub open_quote: bool,
}

impl Reader {
    /// Reads with the system's own floats.
    pub fn period(dialect: &'static Dialect) -> Self {
        Self {
            dialect,
            floats: dialect.arithmetic.floats,
            decimal: false,
        }
    }

    /// Reads decimals if they are wanted and the system has them.
    pub fn with_decimals(self, wanted: bool) -> Self {
        let decimal = wanted && self.dialect.settings.decimal_tolerance.is_some();
        Self { decimal, ..self }
    }

    pub fn tokenize(self, text: &str) -> Tokens {
        self.scan(&text.chars().collect::<Vec<_>>(), false)
    }

    /// The tokens between the braces of a dfn, at their positions in the whole of it.
    pub fn tokenize_dfn(self, text: &str) -> Tokens {
        let mut text: Vec<char> = text.chars().collect();
        text.pop();
        self.scan(&text, true)
    }

    pub(super) fn scan(self, text: &[char], in_braces: bool) -> Tokens {
        let mut scanner = Scanner {
            reader: self,
            rules: &self.dialect.syntax,
            text,
            at: usize::from(in_braces).min(text.len()),
            in_braces,
            read: Tokens {
                tokens: Vec::new(),
                open_quote: false,
            },
        };
        scanner.scan();
        scanner.read
    }
}

/// Executed text has not been through a terminal, which folds the look-alikes of what is typed.
fn usual_form(glyph: char) -> char {
    match glyph {
        '^' => '∧',
        '∈' => '∊',
        '∣' => '|',
        '∼' => '~',
        '⋆' => '*',
        '−' => '-',
        '◊' => '⋄',
        _ => glyph,
    }
}

struct Scanner<'a> {
    reader: Reader,
    rules: &'static SyntaxRules,
    text: &'a [char],
    at: usize,
    in_braces: bool,
    read: Tokens,
}

impl Scanner<'_> {
    fn scan(&mut self) {
        loop {
            self.at = self.skip(self.at, |character| matches!(character, ' ' | '\t'));
            let start = self.at;
            let Some(first) = self.get(start) else { return };
            let nested = self.reader.dialect.is_nested();
            let kind = nested
                .then(|| self.nested_token(first))
                .flatten()
                .unwrap_or_else(|| self.token(first));
            let end = self.at;
            self.read.tokens.push(Token { kind, start, end });
        }
    }

    fn token(&mut self, first: char) -> TokenKind {
        let touches_number = matches!(
            self.read.tokens.last(),
            Some(Token { kind: TokenKind::Numbers(_), end, .. }) if *end == self.at
        );
        match first {
            // XM6 leaves the remains of a malformed number as tokens of their own.
            '.' | '¯' | 'E' if touches_number && !self.reader.dialect.is_nested() => {
                self.symbol(first)
            }
            '.' if touches_number => self.symbol(first),
            '\'' => self.quoted(),
            '⍝' if self.read.tokens.is_empty() || self.rules.trailing_comments => {
                let start = self.at + 1;
                self.at = self.skip(start, |character| character != NEWLINE);
                TokenKind::Comment(self.text[start..self.at].iter().collect())
            }
            '⎕' => self.system_name().unwrap_or_else(|| self.symbol(first)),
            'T' | 'S' if self.rules.control_prefixes && self.get(self.at + 1) == Some('∆') => {
                self.at += 2;
                TokenKind::Control(if first == 'T' {
                    Control::Trace
                } else {
                    Control::Stop
                })
            }
            _ if self.rules.starts_name(first) => {
                let start = self.at;
                self.at = self.name_end(start);
                TokenKind::Name(self.name(start, self.at))
            }
            _ => self
                .numbers()
                .unwrap_or_else(|| self.symbol(usual_form(first))),
        }
    }

    /// The tokens that only the nested grammar has.
    fn nested_token(&mut self, first: char) -> Option<TokenKind> {
        let start = self.at;
        let doubled = start + 1 + usize::from(self.get(start + 1) == Some(first));
        let (kind, end) = match first {
            '⍺' | '⍵' => (TokenKind::Name(self.name(start, doubled)), doubled),
            '∇' if self.in_braces => (TokenKind::Name(self.name(start, doubled)), doubled),
            '#' => (TokenKind::System(self.name(start, doubled)), doubled),
            '{' => {
                let end = start + dfn_length(self.text[start..].iter().copied())?;
                (
                    TokenKind::Braces(String::from_iter(&self.text[start..end]).into()),
                    end,
                )
            }
            ':' if !self.in_braces => {
                let end = self.name_end(start + 1);
                let keyword = Keyword::named(&String::from_iter(&self.text[start + 1..end]))?;
                let starts = self
                    .read
                    .tokens
                    .last()
                    .is_none_or(|last| last.is('⋄') || last.is(':'));
                let in_loop = || {
                    self.read
                        .tokens
                        .iter()
                        .any(|own| own.kind == TokenKind::Keyword(Keyword::For))
                };
                (starts || matches!(keyword, Keyword::In | Keyword::InEach) && in_loop())
                    .then_some((TokenKind::Keyword(keyword), end))?
            }
            _ => return None,
        };
        self.at = end;
        Some(kind)
    }

    fn get(&self, position: usize) -> Option<char> {
        self.text.get(position).copied()
    }

    fn skip(&self, from: usize, skipped: impl Fn(char) -> bool) -> usize {
        from + self.text[from..]
            .iter()
            .take_while(|&&character| skipped(character))
            .count()
    }

    fn symbol(&mut self, symbol: char) -> TokenKind {
        self.at += 1;
        TokenKind::Symbol(symbol)
    }

    fn name_end(&self, start: usize) -> usize {
        self.skip(start, |character| self.rules.continues_name(character))
    }

    fn name(&self, start: usize, end: usize) -> Name {
        self.text[start..end]
            .iter()
            .take(self.rules.longest_name)
            .collect::<String>()
            .into()
    }

    fn system_name(&mut self) -> Option<TokenKind> {
        self.get(self.at + 1)
            .filter(|&first| self.rules.starts_name(first))?;
        let end = self.name_end(self.at + 1);
        let mut name = self.name(self.at, end);
        if self.rules.ignores_case {
            name = name.to_ascii_uppercase().into();
        }
        (self.rules.reserves_quad_names || self.reader.dialect.system_name(&name).is_known()).then(
            || {
                self.at = end;
                TokenKind::System(name)
            },
        )
    }

    fn quoted(&mut self) -> TokenKind {
        let mut characters = Vec::new();
        self.at += 1;
        loop {
            let Some(character) = self.get(self.at) else {
                self.read.open_quote = true;
                break;
            };
            self.at += 1;
            if character == '\'' {
                if self.get(self.at) != Some('\'') {
                    break;
                }
                self.at += 1;
            }
            if character == NEWLINE
                && self.reader.dialect.display.line_end == LineEnd::ReturnAndFeed
            {
                characters.extend(['\r', LINE_FEED]);
            } else {
                characters.push(character);
            }
        }
        TokenKind::Text(match characters[..] {
            [only] => Value::Char(only),
            _ => Value::vector(Data::Chars(characters)),
        })
    }

    fn numbers(&mut self) -> Option<TokenKind> {
        let mut numbers = Vec::new();
        let (first, mut start) = (self.at, self.at);
        while let Some((number, end)) = self.reader.number_at(self.text, start) {
            numbers.push(number);
            self.at = end;
            start = self.skip(end, |character| character == ' ');
            if start == end {
                break;
            }
        }
        let constant = match numbers.len() {
            0 => return None,
            1 => numbers.pop().flatten(),
            _ => numbers
                .into_iter()
                .collect::<Option<_>>()
                .and_then(|all| self.reader.vector(all)),
        };
        let spelling = || TokenKind::OutOfRange(self.text[first..self.at].iter().collect());
        Some(constant.map_or_else(spelling, TokenKind::Numbers))
    }
}
